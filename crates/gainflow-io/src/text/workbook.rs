//! Reads the sheets of an xlsx workbook as their user sees them.

mod cells;

use std::io::{self, Cursor, Read};

use calamine::{Data, DataRef, Reader, SheetVisible, Xlsx, XlsxError, XlsxFormulaMetadata};

use super::limits::{FREELY_UNPACKED, MOST_INFLATION, TOO_COMPRESSED};
use super::sheet::Worksheet;
use crate::error::{Error, Result, refuse};
use cells::{ByteBudget, Place, SheetCells};

type Workbook = Xlsx<Cursor<Vec<u8>>>;

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("not a readable xlsx workbook: {cause}"))
}

pub(super) fn read(mut input: impl Read) -> Result<Vec<Worksheet>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let (unpacked, wants_calculation) = inspect(&bytes)?;
    let mut budget = ByteBudget::for_workbook(unpacked);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let Some((mut cells, formulas)) = read_cells(&mut workbook, &sheet.name, &mut budget)?
        else {
            continue;
        };
        show_percentages(&mut workbook, &sheet.name, &mut cells).map_err(unreadable)?;
        for region in workbook
            .merge_cells_by_sheet_name(&sheet.name)
            .map_err(unreadable)?
        {
            cells.merge(region.start, region.end, &mut budget)?;
        }
        sheets.push(Worksheet {
            name: sheet.name,
            text: cells.into_text(&mut budget)?,
            is_hidden: sheet.visible != SheetVisible::Visible,
            fault: formulas.fault(wants_calculation),
        });
    }
    if sheets.is_empty() {
        refuse!("the workbook has no sheet");
    }
    Ok(sheets)
}

/// The size of its parts, which their headers could lie about, and whether the workbook asks to
/// be calculated when it is opened.
fn inspect(bytes: &[u8]) -> Result<(u64, bool)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let most = FREELY_UNPACKED.max(MOST_INFLATION * bytes.len() as u64);
    let (mut unpacked, mut settings) = (0, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let is_settings = part
            .name_raw()
            .to_ascii_lowercase()
            .ends_with(b"workbook.xml");
        let out: &mut dyn io::Write = if is_settings {
            &mut settings
        } else {
            &mut io::sink()
        };
        unpacked += io::copy(&mut part.take(most - unpacked + 1), out).map_err(unreadable)?;
        if unpacked > most {
            refuse!("{TOO_COMPRESSED}; if that is right, save the sheets as CSV");
        }
    }
    let settings = String::from_utf8_lossy(&settings);
    let value = settings
        .split_once("fullCalcOnLoad")
        .map_or("", |(_, rest)| rest);
    Ok((
        unpacked,
        value
            .trim_start_matches(['=', ' ', '"', '\''])
            .starts_with(['1', 't']),
    ))
}

/// The first formula of each kind whose stored result may be no result.
#[derive(Default)]
struct Formulas {
    without_result: Option<Place>,
    zero: Option<Place>,
    /// Empty, as its text allows.
    blank: Option<Place>,
    empty_text: Option<Place>,
    has_true_result: bool,
}

impl Formulas {
    fn note(&mut self, place: Place, formula: &XlsxFormulaMetadata, result: &DataRef) {
        let may_be_blank =
            matches!(formula, XlsxFormulaMetadata::Normal { formula } if formula.contains("\"\""));
        let first = match result {
            DataRef::Empty if may_be_blank => &mut self.blank,
            DataRef::Empty => &mut self.without_result,
            DataRef::Float(0.0) | DataRef::Int(0) => &mut self.zero,
            DataRef::String(text) if text.is_empty() => &mut self.empty_text,
            _ => return self.has_true_result = true,
        };
        first.get_or_insert(place);
    }

    /// A script stores a formula without a result or with 0, and leaves the rest to whoever opens it.
    fn fault(&self, wants_calculation: bool) -> Option<Error> {
        let blank = self.blank.or(self.empty_text.filter(|_| wants_calculation));
        let doubtful = [
            self.without_result,
            self.zero.filter(|_| wants_calculation),
            blank.filter(|_| !self.has_true_result),
        ];
        let place = doubtful.into_iter().flatten().min()?;
        let cause = format!(
            "the formula in {} has no true result stored; open the workbook in a spreadsheet program, recalculate and save it",
            cells::reference(place)
        );
        Some(Error::new(cause).at(place.0 as usize + 1))
    }
}

/// `None` for a chart or the like.
fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    budget: &mut ByteBudget,
) -> Result<Option<(SheetCells, Formulas)>> {
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(None),
        reader => reader.map_err(unreadable)?,
    };
    let (mut cells, mut formulas) = (SheetCells::default(), Formulas::default());
    // This call leaves shared formulas unexpanded, so the range they claim costs nothing.
    while let Some(cell) = reader
        .next_cell_with_formula_metadata()
        .map_err(unreadable)?
    {
        if let Some(formula) = &cell.formula {
            formulas.note(cell.pos, formula, &cell.value);
        }
        let text = match Data::from(cell.value) {
            Data::String(words) if !words.is_empty() => in_quotes(words),
            // A number that the spreadsheet took for a date must not pass for its serial number.
            Data::DateTime(date) => format!("date {date}"),
            other => other.to_string(),
        };
        cells.insert(cell.pos, text, budget)?;
    }
    Ok(Some((cells, formulas)))
}

fn in_quotes(mut words: String) -> String {
    if memchr::memchr3(b'"', b'\n', b'\r', words.as_bytes()).is_some() {
        words = words.replace('"', "\"\"").replace(['\n', '\r'], " ");
    }
    format!("\"{words}\"")
}

/// A cell that shows 4% stores 0.04, which under the heading `loss (%)` would be read as 0.04%.
fn show_percentages(
    workbook: &mut Workbook,
    name: &str,
    cells: &mut SheetCells,
) -> std::result::Result<(), XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let is_percent = |style: &calamine::Style| {
        let code = style
            .number_format
            .as_ref()
            .map_or("", |format| &format.format_code);
        // In quotes or after a backslash, the sign is mere text.
        code.replace("\\%", "")
            .split('"')
            .step_by(2)
            .any(|part| part.contains('%'))
    };
    let is_percent: Vec<bool> = reader.styles().iter().map(is_percent).collect();
    while is_percent.contains(&true)
        && let Some((cell, style)) = reader.next_cell_with_style_id()?
    {
        if let (Some(true), DataRef::Float(value)) = (is_percent.get(style), cell.get_value()) {
            // Moving the point in the text rounds nothing.
            let percent = format!("{value}e2").parse().unwrap_or(*value);
            cells.replace(cell.get_position(), format!("{percent}%"));
        }
    }
    Ok(())
}
