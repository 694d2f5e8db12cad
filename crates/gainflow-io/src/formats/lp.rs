//! Linear programs as CPLEX LP text, in the dialects that modelling tools write.

mod dialect;
mod expression;
mod keyword;
mod read;
mod terms;
mod tokens;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

use keyword::Keyword;

/// The first line that is not blank or a comment, and the lines after it.
fn statements(head: &str) -> impl Iterator<Item = &str> {
    let lines = head.split(['\n', '\r']).map(str::trim_start);
    lines.filter(|line| !line.is_empty() && !line.starts_with('\\'))
}

/// Whether the text begins as LP text does, or as lp_solve's, so that it is refused by name.
pub(crate) fn has_objective(head: &str) -> bool {
    statements(head).next().is_some_and(|line| {
        let is_sense = matches!(
            Keyword::at_start(line),
            Some((Keyword::Minimize | Keyword::Maximize, _))
        );
        let is_comment = line.starts_with("/*") || line.starts_with("//");
        is_sense || is_comment && head.contains(';')
    })
}

/// Whether it goes on as no table's title does.
pub(crate) fn is_certain(head: &str) -> bool {
    let is_heading = |line| matches!(Keyword::at_start(line), Some((Keyword::Rows, rest)) if rest.trim().is_empty());
    has_objective(head) && statements(head).any(is_heading)
}
