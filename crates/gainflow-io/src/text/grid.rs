//! The filled cells of a sheet or a text, for finding the tables among them.

use std::io::Read;
use std::ops::Range;

use super::lines::Lines;
use super::rows::{Row, Rows, trimmed};
use super::sheet::MERGED;
use crate::error::Result;

/// How far the next row is looked for.
const MOST_COMMENTS: usize = 100;

/// Holds no blank row and no empty cell, so memory follows what is filled.
pub(crate) struct Grid {
    pub(crate) delimiter: u8,
    /// A workbook stores no empty cell at a row's end.
    pub(crate) is_sheet: bool,
    /// Whether the last row has no line end, as in a file that was cut off.
    pub(crate) is_unterminated: bool,
    text: String,
    /// Each with its column.
    cells: Vec<(usize, Range<usize>)>,
    rows: Vec<GridRow>,
}

struct GridRow {
    line: usize,
    /// The number of cells as written, the empty ones included.
    length: usize,
    /// Whether it is one cell that begins with `#`.
    is_comment: bool,
    cells: Range<usize>,
}

impl Grid {
    /// Reads at most so many rows. With an error, the grid has the rows before it.
    pub(crate) fn read(
        lines: &mut Lines<impl Read>,
        delimiter: u8,
        most_rows: usize,
    ) -> (Grid, Result<()>) {
        let mut grid = Grid {
            delimiter,
            is_sheet: lines.is_sheet(),
            is_unterminated: false,
            text: String::new(),
            cells: Vec::new(),
            rows: Vec::new(),
        };
        let mut rows = Rows::new(delimiter);
        while grid.rows.len() < most_rows {
            match rows.advance_to_any(lines) {
                Ok(true) => grid.push(&rows.row),
                Ok(false) => break,
                Err(error) => return (grid, Err(lines.locate(error))),
            }
            grid.is_unterminated = lines.is_unterminated();
        }
        (grid, Ok(()))
    }

    fn push(&mut self, row: &Row) {
        let first = self.cells.len();
        for column in (0..row.len()).filter(|&column| !row.cell(column).is_empty()) {
            let start = self.text.len();
            self.text.push_str(row.raw_cell(column));
            self.cells.push((column, start..self.text.len()));
        }
        self.rows.push(GridRow {
            line: row.line,
            length: row.len(),
            is_comment: !row.has_data(),
            cells: first..self.cells.len(),
        });
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn line(&self, row: usize) -> usize {
        self.rows[row].line
    }

    pub(crate) fn comment(&self, row: usize) -> Option<&str> {
        let row = Some(&self.rows[row]).filter(|row| row.is_comment)?;
        Some(&self.text[self.cells[row.cells.start].1.clone()])
    }

    /// The next row that is no comment, which may be past the last.
    pub(crate) fn row_after(&self, row: usize) -> usize {
        let mut rows = (row + 1..self.rows.len()).take(MOST_COMMENTS);
        rows.find(|&row| !self.rows[row].is_comment)
            .unwrap_or(self.rows.len())
    }

    fn stored(&self, row: usize, columns: &Range<usize>) -> &[(usize, Range<usize>)] {
        let row = self.rows.get(row).filter(|row| !row.is_comment);
        let all = row.map_or(0..0, |row| row.cells.clone());
        let all = &self.cells[all];
        let before = |column| all.partition_point(|cell| cell.0 < column);
        &all[before(columns.start)..before(columns.end.max(columns.start))]
    }

    /// The cells that show something in these columns, each with its column. A comment has none,
    /// nor has a row past the last.
    pub(crate) fn cells(
        &self,
        row: usize,
        columns: &Range<usize>,
    ) -> impl Iterator<Item = (usize, &str)> + Clone + use<'_> {
        let cells = self.stored(row, columns).iter();
        cells
            .map(|(column, range)| (*column, trimmed(&self.text[range.clone()])))
            .filter(|cell| cell.1 != MERGED)
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        let cell = self.cells(row, &(column..column + 1)).next();
        cell.map_or("", |cell| cell.1)
    }

    /// Makes `out` the part of a row that lies in these columns.
    pub(crate) fn copy_row(&self, row: usize, columns: &Range<usize>, out: &mut Row) {
        let GridRow { line, length, .. } = self.rows[row];
        let cells = self.stored(row, columns).iter();
        out.fill(
            line,
            length.min(columns.end).saturating_sub(columns.start),
            cells.map(|(column, range)| (column - columns.start, &self.text[range.clone()])),
        );
    }
}
