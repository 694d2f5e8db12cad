//! Reading delimited rows.

use std::io::Read;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::limits::LONGEST_ROW;
use super::lines::Lines;
use super::number::Decimals;
use super::sheet::{self, MERGED, Worksheet};
use crate::error::{Error, Result, refuse};

pub(crate) const DELIMITERS: [u8; 4] = *b",;\t|";
/// How far down a header is looked for.
const TITLE_LINES: usize = 100;
/// A spreadsheet takes a cell that begins with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A heading in lower case, with single blanks and without a unit in brackets.
pub(crate) fn heading(cell: &str) -> String {
    let words = cell.split(['(', '[']).next().unwrap_or("").to_lowercase();
    let words = words.split(|c: char| c.is_whitespace() || "_-.#\u{feff}".contains(c));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Gives text that looks the same one spelling, so that no node is split in two unseen.
pub(crate) fn as_seen(text: &str) -> String {
    let visible = text
        .chars()
        .filter(|c| !matches!(c, '\u{200b}' | '\u{feff}'));
    visible
        .map(|c| if c == '\u{a0}' { ' ' } else { c })
        .nfc()
        .collect()
}

/// One row's cells, trimmed.
#[derive(Default)]
pub(crate) struct Row {
    text: String,
    cells: Vec<Range<usize>>,
    pub(crate) line: usize,
    /// Made on the first quote: building it costs more than splitting a line.
    unquoter: Option<Box<csv_core::Reader>>,
}

impl Row {
    /// A cell; empty past the row's end.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        trimmed(self.raw_cell(column))
    }

    #[inline]
    pub(super) fn raw_cell(&self, column: usize) -> &str {
        let range = self.cells.get(column);
        range
            .and_then(|range| self.text.get(range.clone()))
            .unwrap_or("")
    }

    /// Becomes a row of so many cells, of which these are filled.
    pub(super) fn fill<'a>(
        &mut self,
        line: usize,
        length: usize,
        filled: impl Iterator<Item = (usize, &'a str)>,
    ) {
        self.line = line;
        self.text.clear();
        self.cells.clear();
        self.cells.resize(length, 0..0);
        for (column, text) in filled {
            self.cells[column] = self.text.len()..self.text.len() + text.len();
            self.text.push_str(text);
        }
    }

    /// Whether it is neither blank nor a comment.
    #[inline]
    pub(crate) fn has_data(&self) -> bool {
        let width = self.width();
        width > 1 || (width == 1 && !self.cell(0).starts_with('#'))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        (0..self.len())
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Splits `text`; false if it ends inside quotes.
    #[inline]
    fn split(&mut self, delimiter: u8) -> bool {
        self.cells.clear();
        let mut start = 0;
        for (at, &byte) in self.text.as_bytes().iter().enumerate() {
            if byte == delimiter {
                self.cells.push(start..at);
                start = at + 1;
            } else if byte == b'"' {
                return self.split_quoted(delimiter);
            }
        }
        self.cells.push(start..self.text.len());
        true
    }

    fn split_quoted(&mut self, delimiter: u8) -> bool {
        let input = without_blanks_before_quotes(&self.text, delimiter) + "\n";
        let reader = self.unquoter.get_or_insert_with(|| {
            Box::new(csv_core::ReaderBuilder::new().delimiter(delimiter).build())
        });
        reader.reset();
        let (mut output, mut ends) = (vec![0; input.len() + 1], vec![0; input.len() + 1]);
        let (state, _, length, cells) =
            reader.read_record(input.as_bytes(), &mut output, &mut ends);
        self.cells.clear();
        if state != csv_core::ReadRecordResult::Record {
            return false;
        }
        let starts = std::iter::once(&0).chain(&ends);
        self.cells
            .extend(starts.zip(&ends[..cells]).map(|(&start, &end)| start..end));
        self.text = String::from_utf8_lossy(&output[..length]).into_owned();
        true
    }
}

/// A cell without the blanks around it.
#[inline]
pub(super) fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'('..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | [] => cell,
        _ => {
            let cell = cell.trim();
            // The apostrophe that `CsvWriter::text` puts before a would-be formula.
            cell.strip_prefix('\'')
                .filter(|rest| is_formula(rest))
                .unwrap_or(cell)
        }
    }
}

/// People type `a, "b, c"`, where CSV proper would not see a quoted cell.
fn without_blanks_before_quotes(text: &str, delimiter: u8) -> String {
    let pieces = text.split('"').enumerate().map(|(index, piece)| {
        let trimmed = piece.trim_end_matches(' ');
        let opens = trimmed.ends_with(char::from(delimiter)) || (index == 0 && trimmed.is_empty());
        if index % 2 == 0 && opens {
            trimmed
        } else {
            piece
        }
    });
    pieces.collect::<Vec<_>>().join("\"")
}

pub(super) fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Where a table starts and what separates its cells.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) delimiter: u8,
    pub(crate) lines_above: usize,
}

impl Layout {
    /// Finds the first line that, split by some delimiter, `is_start` accepts.
    pub(crate) fn find(head: &str, is_start: impl Fn(&Row) -> bool) -> Option<Layout> {
        let lines = head.lines().flat_map(|line| line.split('\r'));
        let mut rows = DELIMITERS.map(|delimiter| (delimiter, Row::default()));
        for (lines_above, line) in lines
            .take(TITLE_LINES)
            .take_while(|line| line.len() <= LONGEST_ROW)
            .enumerate()
        {
            for (delimiter, row) in &mut rows {
                line.clone_into(&mut row.text);
                if row.split(*delimiter) && is_start(row) {
                    return Some(Layout {
                        delimiter: *delimiter,
                        lines_above,
                    });
                }
            }
        }
        None
    }
}

/// The rows of a table, without blank ones and comments.
pub(crate) struct Rows {
    delimiter: u8,
    pub(crate) row: Row,
    /// A line above the first row with too many cells to be surely a title.
    pub(crate) wide_title: Option<usize>,
    pub(crate) decimals: Decimals,
}

impl Rows {
    pub(crate) fn new(delimiter: u8) -> Rows {
        Rows {
            delimiter,
            row: Row::default(),
            wide_title: None,
            decimals: Decimals::new(delimiter),
        }
    }

    /// Passes over the title and stands on the first row; `expected` describes that row.
    pub(crate) fn start(
        lines: &mut Lines<impl Read>,
        is_start: impl Fn(&Row) -> bool,
        expected: &str,
    ) -> Result<Rows> {
        lines.check_sheet()?;
        let Some(layout) = Layout::find(lines.head(), is_start) else {
            let cause = format!("found no {expected}, separated by commas, semicolons or tabs");
            return Err(Error::new(cause).at(1));
        };
        Rows::start_at(lines, layout)
    }

    /// Passes over the title and stands on the first row.
    pub(crate) fn start_at(lines: &mut Lines<impl Read>, layout: Layout) -> Result<Rows> {
        let mut rows = Rows::new(layout.delimiter);
        let row = &mut rows.row;
        for _ in 0..layout.lines_above {
            let Some((text, line)) = lines.next()? else {
                break;
            };
            text.clone_into(&mut row.text);
            if row.split(layout.delimiter)
                && row
                    .cells()
                    .filter(|cell| !["", MERGED].contains(cell))
                    .count()
                    >= 5
                && !row.cell(0).starts_with('#')
            {
                rows.wide_title = Some(line);
            }
        }
        rows.advance(lines)?;
        Ok(rows)
    }

    /// Moves to the next row; false at the end.
    #[inline]
    pub(crate) fn advance(&mut self, lines: &mut Lines<impl Read>) -> Result<bool> {
        self.advance_to(lines, Row::has_data)
    }

    /// As [`advance`](Self::advance), but stops at a comment too.
    pub(super) fn advance_to_any(&mut self, lines: &mut Lines<impl Read>) -> Result<bool> {
        self.advance_to(lines, |row| row.width() > 0)
    }

    #[inline]
    fn advance_to(
        &mut self,
        lines: &mut Lines<impl Read>,
        is_wanted: impl Fn(&Row) -> bool,
    ) -> Result<bool> {
        while let Some((text, line)) = lines.next()? {
            if text.len() > LONGEST_ROW {
                refuse!("the row is longer than {} MiB", LONGEST_ROW >> 20);
            }
            text.clone_into(&mut self.row.text);
            if !text.is_ascii() {
                self.row.text = as_seen(text);
            }
            self.row.line = line;
            while !self.row.split(self.delimiter) {
                self.join_quoted_lines(lines)
                    .map_err(|error| error.at(line))?;
            }
            if is_wanted(&self.row) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn join_quoted_lines(&mut self, lines: &mut Lines<impl Read>) -> Result<()> {
        const LONGEST_CELL: usize = 1 << 15;
        while let Some((more, _)) = lines.next()?
            && self.row.text.len() < LONGEST_CELL
            && more.len() <= LONGEST_ROW
        {
            self.row.text.extend([" ", &as_seen(more)]);
            if more.contains('"') {
                return Ok(());
            }
        }
        refuse!("a quote opens here and never closes")
    }

    /// The number in a column that the table may lack, or `None` for an empty cell.
    #[inline]
    pub(crate) fn number(&mut self, column: Option<usize>, what: &str) -> Result<Option<f64>> {
        let text = column.map_or("", |column| self.row.cell(column));
        self.decimals.read(text, what, self.row.line)
    }

    /// The text in a column that the table may lack.
    pub(crate) fn text(&self, column: Option<usize>) -> &str {
        column.map_or("", |column| self.row.cell(column))
    }
}

/// The first sheet with such a header.
pub(crate) fn find_sheet(sheets: &[Worksheet], is_header: impl Fn(&Row) -> bool) -> Option<usize> {
    sheet::first(sheets, |sheet| {
        Layout::find(&sheet.text, &is_header).is_some()
    })
}
