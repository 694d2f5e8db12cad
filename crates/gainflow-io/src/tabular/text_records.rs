//! The rows of delimited text, or of a sheet.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;
use std::rc::Rc;

use super::cells::{is_numeric, is_value};
use super::choices::Choices;
use super::columns::has_ends;
use super::meaning::{Subject, amount_role};
use super::phrases::bare_statement;
use super::records::{Records, Source};
use crate::error::{Result, quoted, refuse};
use crate::text::{Grid, Layout, Lines, Row, Rows};

/// As many as a spreadsheet has.
pub(super) const MOST_COLUMNS: usize = 1 << 14;

/// A table in a file.
pub(crate) struct FileTable<R> {
    pub(crate) headings: Vec<String>,
    pub(crate) body: Body<R>,
}

pub(crate) enum Body<R> {
    /// The only table of a text, which is read as it streams by.
    Whole(Box<Lines<R>>, Layout),
    /// The rows from its header on, and its columns.
    Block(Rc<Grid>, Range<usize>, Range<usize>),
}

impl<R: Read> Source for FileTable<R> {
    fn records(&mut self) -> Result<impl Records> {
        let rows = match &mut self.body {
            Body::Whole(lines, layout) => Rows::start_at(lines, *layout)?,
            Body::Block(grid, rows, columns) => {
                let mut first = Rows::new(grid.delimiter);
                grid.copy_row(rows.start, columns, &mut first.row);
                rows.start += 1;
                first
            }
        };
        Ok(TextRecords {
            is_sheet: matches!(&self.body, Body::Block(grid, ..) if grid.is_sheet),
            table: &mut self.body,
            header_cells: rows.row.len().max(self.headings.len()),
            headings: std::mem::take(&mut self.headings),
            rows,
            oddities: Vec::new(),
            warnings: Vec::new(),
        })
    }
}

struct TextRecords<'a, R> {
    table: &'a mut Body<R>,
    is_sheet: bool,
    rows: Rows,
    headings: Vec<String>,
    /// With the empty ones at its end.
    header_cells: usize,
    oddities: Vec<&'static str>,
    warnings: Vec<String>,
}

/// A row's cells, if it is a header, up to the last that is not empty.
pub(crate) fn headings(row: &Row) -> Vec<String> {
    row.cells()
        .take(row.width().min(MOST_COLUMNS))
        .map(str::to_owned)
        .collect()
}

/// Refuses a row with cells beyond the header, whose others have probably shifted.
pub(crate) fn check_width(row: &Row, header: usize) -> Result<()> {
    if row.len() > header && row.width() > header {
        let width = row.width();
        refuse!(
            "the row has {width} cells where the header has {header}; quote a cell that holds the separator"
        );
    }
    Ok(())
}

impl<R: Read> TextRecords<'_, R> {
    /// Reports the first row with this oddity.
    fn warn_once(&mut self, oddity: &'static str) {
        if !self.oddities.contains(&oddity) {
            self.oddities.push(oddity);
            self.warnings
                .push(format!("line {} {oddity}", self.rows.row.line));
        }
    }

    #[inline]
    fn next_row(&mut self) -> Result<bool> {
        match self.table {
            Body::Whole(lines, _) => {
                let previous = self.rows.row.line;
                let has_row = self.rows.advance(lines)?;
                if has_row && self.rows.row.line > previous + 1 {
                    self.refuse_second_table()?;
                }
                Ok(has_row)
            }
            Body::Block(grid, rows, columns) => Ok(rows.any(|row| {
                grid.copy_row(row, columns, &mut self.rows.row);
                self.rows.row.has_data()
            })),
        }
    }

    /// Tables are looked for in the first lines of a long text, so one further down is caught here.
    fn refuse_second_table(&self) -> Result<()> {
        let row = &self.rows.row;
        let is_far = matches!(&*self.table, Body::Whole(lines, _) if lines.is_past_head());
        if is_far && !row.cells().any(is_numeric) && !row.cells().take(row.width()).any(is_value) {
            let (cells, choices) = (headings(row), Choices::default());
            let is_header = cells.len() > 2
                && has_ends(&cells, choices.for_table(Subject::Arcs, None))
                || cells.iter().skip(1).any(|cell| amount_role(cell).is_some());
            if is_header && cells != self.headings {
                refuse!(
                    "another table seems to begin here; in so long a file, give it a file of its own"
                );
            }
        }
        Ok(())
    }

    /// Words beyond the header are a remark, unless a separator within a cell may have pushed
    /// them there.
    fn check_beyond_header(&self) -> Result<()> {
        let (row, expected) = (&self.rows.row, self.headings.len());
        let is_apart =
            self.is_sheet || row.len() <= self.header_cells || row.cell(expected).is_empty();
        if !is_apart {
            return check_width(row, expected);
        }
        let matters = |text: &&str| is_numeric(text) || bare_statement(text).is_some();
        match row.cells().skip(expected).find(matters) {
            Some(text) => refuse!(
                "{} has no heading above it, but could change the answer; give it one, or delete it",
                quoted(text)
            ),
            None => Ok(()),
        }
    }

    fn is_cut_off(&self) -> bool {
        match &*self.table {
            Body::Whole(lines, _) => lines.is_unterminated(),
            Body::Block(grid, rows, _) => grid.is_unterminated && rows.start == grid.row_count(),
        }
    }
}

impl<R: Read> Records for TextRecords<'_, R> {
    fn headings(&self) -> &[String] {
        &self.headings
    }

    /// Passes over a repeated header, and refuses a row that might be something other than data.
    fn advance(&mut self) -> Result<bool> {
        while self.next_row()? {
            let (row, expected) = (&self.rows.row, self.headings.len());
            let cells = row.len();
            if cells > expected {
                self.check_beyond_header()?;
                if row.cells().take(expected).all(str::is_empty) {
                    continue;
                }
            }
            if row.cells().take(expected).eq(&self.headings) {
                continue;
            }
            if row.cell(0).starts_with('#') {
                self.warn_once("begins with #, but is read as data");
            }
            // A workbook stores no empty cell at a row's end.
            if self.is_sheet {
                return Ok(true);
            }
            if cells > self.header_cells {
                self.warn_once("has more separators than the header: has a comma split a number?");
            }
            if cells < expected {
                if cells == 1 || self.is_cut_off() {
                    refuse!(
                        "the row has {cells} of the header's {expected} cells: is it a note, or is the file cut off?"
                    );
                }
                self.warn_once(
                    "has fewer cells than the header; the missing ones are read as empty",
                );
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn line(&self) -> usize {
        self.rows.row.line
    }

    #[inline]
    fn text(&self, column: usize) -> Cow<'_, str> {
        self.rows.row.cell(column).into()
    }

    #[inline]
    fn number(&mut self, column: usize, what: &str) -> Result<Option<f64>> {
        self.rows.number(Some(column), what)
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        self.rows.decimals.check()?;
        if let Body::Whole(lines, _) = self.table {
            self.warnings.splice(..0, lines.warnings());
        }
        Ok(std::mem::take(&mut self.warnings))
    }
}
