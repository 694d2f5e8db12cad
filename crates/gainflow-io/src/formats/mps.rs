//! Linear programs in fixed or free MPS.

mod batch;
mod bounds;
mod dialect;
mod fields;
mod read;
mod record;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The sections that make a model more than a plain linear program.
const EXTENSIONS: [&str; 13] = [
    "QUADOBJ",
    "QMATRIX",
    "QSECTION",
    "QCMATRIX",
    "CSECTION",
    "SOS",
    "SETS",
    "INDICATORS",
    "GENCONS",
    "PWLOBJ",
    "PWLNAM",
    "USERCUTS",
    "SCENARIOS",
];

fn is_among(keywords: &[&str], word: &str) -> bool {
    keywords
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn has_rows(head: &str) -> bool {
    head.split(['\n', '\r']).any(|line| line.trim() == "ROWS")
}
