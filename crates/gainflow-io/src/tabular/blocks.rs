//! Finds the tables on a sheet or in a text: side by side, or one below the other.
//!
//! An empty row or column alone parts nothing, since tables have such gaps. A table ends where
//! another header begins. Cells in no table are *loose*: titles, remarks and single figures.

mod headers;

use std::collections::HashSet;
use std::ops::Range;

use self::headers::HeaderSearch;
use super::cells::{is_missing, is_numeric, is_total, is_unlimited, is_value};
use super::choices::Choices;
use super::meaning::{amount_role, names_quantity};
use super::sample::{Sample, has_margin_column};
use crate::error::{Error, Result};
use crate::text::Grid;

const MOST_TABLES: usize = 100;
/// So many rows show what a column holds, and so many may be titles.
const FIRST_ROWS: usize = 100;
const ALL: Range<usize> = 0..usize::MAX;

/// What a header's words alone say.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HeaderKind {
    Ends,
    Amounts,
    Unknown,
}

/// A table's place in a [`Grid`].
pub(crate) struct Block {
    pub(crate) kind: HeaderKind,
    /// The rows of its header and of its end.
    pub(crate) header: usize,
    pub(crate) last: usize,
    /// With one more than has a heading, to catch cells that have shifted.
    pub(crate) columns: Range<usize>,
    pub(crate) headings: Vec<String>,
    pub(crate) has_numbers: bool,
    /// The loose text above it, each cell with its line.
    pub(crate) titles: Vec<(usize, String)>,
}

#[derive(Clone)]
pub(crate) struct LooseCell {
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) text: String,
}

impl Block {
    pub(crate) fn sample(&self, grid: &Grid, has_last_rows: bool) -> Sample {
        let is_filled = |&row: &usize| grid.cells(row, &self.columns).next().is_some();
        let rows: Vec<usize> = (self.header + 1..=self.last).filter(is_filled).collect();
        let cell = |row: usize, place| grid.cell(rows[row], self.columns.start + place).to_owned();
        Sample::new(self.headings.clone(), rows.len(), has_last_rows, cell)
    }

    fn has_heading(&self, column: usize) -> bool {
        let place = column.checked_sub(self.columns.start);
        place
            .and_then(|place| self.headings.get(place))
            .is_some_and(|heading| !heading.is_empty())
    }

    fn overlaps(&self, columns: &Range<usize>) -> bool {
        self.columns.start < columns.end && columns.start < self.columns.end - 1
    }
}

/// A table that the rows to come may still belong to.
struct OpenBlock {
    block: Block,
    /// The columns that have had a number.
    numeric: HashSet<usize>,
    /// Whether an empty row or a remark has come since its last row.
    is_interrupted: bool,
    /// The rows since its last that look like remarks. A further row of data makes them its own.
    remarks: Vec<usize>,
}

impl OpenBlock {
    /// Until it has a number, a header that names no ends may be a title.
    fn is_tentative(&self) -> bool {
        self.block.kind != HeaderKind::Ends && self.numeric.is_empty()
    }

    fn may_end(&self) -> bool {
        self.is_interrupted
            || self.is_tentative()
            || self.block.last == self.block.header
            || self.block.kind == HeaderKind::Unknown
    }

    /// Whether this header ends the table, and is not one of its rows.
    fn is_ended_by(&self, grid: &Grid, next: &OpenBlock) -> bool {
        let (row, columns) = (next.block.header, &next.block.columns);
        let is_known = next.block.kind != HeaderKind::Unknown;
        let (own, headings) = (&self.block, &next.block.headings);
        let cells = || grid.cells(row, columns);
        let has_numbers = cells().any(|cell| is_numeric(cell.1));
        // A matrix may have `Source`, `Destination` and `Supply` in a row above its names.
        let is_new_heading = |(column, _): (usize, &str)| {
            column > columns.start
                && !own.has_heading(column)
                && is_numeric(grid.cell(grid.row_after(row), column))
        };
        let has_corner = own.kind != HeaderKind::Ends
            || grid.cell(row, own.columns.start).is_empty() && headings[0].is_empty();
        if own.header + 1 == row && has_corner && cells().any(is_new_heading) {
            return true;
        }
        if self.is_tentative() {
            // Rising numbers under headings are a first row.
            let is_row =
                has_numbers && cells().all(|cell| !is_numeric(cell.1) || own.has_heading(cell.0));
            return is_known || !is_row && (own.kind == HeaderKind::Unknown || self.is_interrupted);
        }
        if !self.is_interrupted {
            return is_known && own.kind == HeaderKind::Unknown;
        }
        let is_titled = !self.remarks.is_empty();
        if *headings == own.headings {
            // A long list repeats its header, and a matrix is followed by its plan.
            return is_titled
                || own.kind == HeaderKind::Unknown
                || own.kind == HeaderKind::Amounts
                    && has_margin_column(headings)
                    && self.numeric.len() > 2;
        }
        let is_figure = |(column, text): (usize, &str)| {
            is_unlimited(text)
                || is_numeric(text)
                    && (next.block.kind == HeaderKind::Ends || !columns.contains(&column))
        };
        if grid.cells(row, &own.columns).any(is_figure) {
            return false;
        }
        let is_new_table = match has_numbers && !is_known {
            // A matrix may number its columns.
            true => {
                is_titled && headings.len() > 3
                    || own.kind != HeaderKind::Ends && headings[0].is_empty()
            }
            false => cells().any(|(column, text)| match self.numeric.contains(&column) {
                true => !is_value(text),
                false => !is_numeric(text) && is_numeric(grid.cell(grid.row_after(row), column)),
            }),
        };
        let rows = own.header + 1..=own.last.min(own.header + FIRST_ROWS);
        let is_data = |(column, text): (usize, &str)| {
            !is_numeric(text) && rows.clone().any(|row| grid.cell(row, column) == text)
        };
        let is_whole = || {
            headings[1..].iter().all(|text| !is_missing(text))
                && headings.iter().collect::<HashSet<_>>().len() == headings.len()
        };
        is_new_table
            && match next.block.kind {
                HeaderKind::Amounts => true,
                HeaderKind::Ends => !cells().any(is_data),
                HeaderKind::Unknown => !rows.is_empty() && is_whole() && !cells().any(is_data),
            }
    }

    /// Adds the last column of a matrix whose `Supply` stands a row above its other headings.
    fn with_margin_above(mut self, grid: &Grid) -> OpenBlock {
        let (row, column) = (self.block.header, self.block.columns.end - 1);
        let above = grid.cell(row.wrapping_sub(1), column);
        if self.block.kind == HeaderKind::Unknown
            && amount_role(above).is_some()
            && is_numeric(grid.cell(grid.row_after(row), column))
        {
            self.block.headings.push(above.to_owned());
            self.block.columns.end += 1;
            self.block.kind = HeaderKind::Amounts;
        }
        self
    }

    fn take(&mut self, grid: &Grid, row: usize) {
        let cells = grid.cells(row, &self.block.columns);
        let mut first = cells.clone().map(|cell| cell.1);
        let is_remark = match (first.next(), first.next(), first.next()) {
            (None, ..) => return self.is_interrupted = true,
            (Some(text), None, _) => {
                !is_numeric(text) && (self.is_interrupted || is_sentence(text))
            }
            (Some(label), Some(figure), None) => {
                let is_phrase =
                    || label.contains(' ') && names_quantity(label) && amount_role(label).is_none();
                self.is_interrupted && is_numeric(figure) && (is_total(label) || is_phrase())
            }
            _ => false,
        };
        self.is_interrupted = is_remark;
        if is_remark {
            return self.remarks.push(row);
        }
        let is_early = row <= self.block.header + FIRST_ROWS || self.numeric.is_empty();
        if is_early && cells.clone().nth(1).is_some() {
            (self.numeric).extend(cells.filter(|cell| is_numeric(cell.1)).map(|cell| cell.0));
        }
        self.block.last = row;
        self.remarks.clear();
    }

    /// In an arc table, what looked like a remark is a row after all if it begins with a name that
    /// the table has, or is a mere name that nothing follows.
    fn close(mut self, grid: &Grid) -> Block {
        let block = &mut self.block;
        if block.kind == HeaderKind::Ends && !self.remarks.is_empty() {
            let cells = |row| grid.cells(row, &block.columns).map(|cell| cell.1);
            let names: HashSet<&str> = (block.header + 1..=block.last).flat_map(cells).collect();
            let is_last = |row: usize| {
                (row + 1..grid.row_count())
                    .take(FIRST_ROWS)
                    .all(|row| cells(row).next().is_none())
            };
            let is_row = |&&row: &&usize| {
                cells(row).take(1).any(|text| {
                    names.contains(text)
                        || cells(row).count() == 1 && !is_sentence(text) && is_last(row)
                })
            };
            block.last = *self.remarks.iter().rfind(is_row).unwrap_or(&block.last);
        }
        block.has_numbers = !self.numeric.is_empty();
        self.block
    }
}

fn is_sentence(text: &str) -> bool {
    text.starts_with('*') || text.contains(": ") || text.split(' ').count() > 3
}

/// The tables in the order of their headers, and the loose cells.
pub(crate) fn find_blocks(grid: &Grid, choices: &Choices) -> Result<(Vec<Block>, Vec<LooseCell>)> {
    let (mut open, mut blocks) = (Vec::<OpenBlock>::new(), Vec::new());
    for row in 0..grid.row_count() {
        if row > 0 && grid.line(row) > grid.line(row - 1) + 1 {
            open.iter_mut().for_each(|it| it.is_interrupted = true);
        }
        let is_free = |column: usize| {
            (open.iter()).all(|it| it.may_end() || !it.block.columns.contains(&column))
        };
        let free: Vec<_> = grid
            .cells(row, &ALL)
            .filter(|cell| is_free(cell.0))
            .collect();
        let may_have_numbers =
            row < FIRST_ROWS && open.iter().all(|it| it.block.kind != HeaderKind::Ends);
        let headers = HeaderSearch {
            grid,
            row,
            choices,
            may_have_numbers,
        };
        for next in headers.among(&free) {
            let overlaps = |it: &OpenBlock| {
                it.block
                    .overlaps(&(next.block.columns.start..next.block.columns.end - 1))
            };
            if open
                .iter()
                .filter(|it| overlaps(it))
                .all(|it| it.is_ended_by(grid, &next))
            {
                let ended = open.extract_if(.., |it| overlaps(it));
                blocks.extend(
                    ended
                        .filter(|it| !it.is_tentative() && it.block.header + 1 < row)
                        .map(|it| it.close(grid)),
                );
                open.push(next.with_margin_above(grid));
            }
        }
        if open.len() + blocks.len() > MOST_TABLES {
            let cause = format!("more than {MOST_TABLES} tables begin on one sheet or in one file");
            return Err(Error::new(cause).at(grid.line(row)));
        }
        for it in open.iter_mut().filter(|it| it.block.header < row) {
            it.take(grid, row);
        }
    }
    let is_table = |it: &OpenBlock| !it.is_tentative() || it.block.kind == HeaderKind::Amounts;
    blocks.extend(open.into_iter().filter(is_table).map(|it| it.close(grid)));
    blocks.sort_by_key(|block| (block.header, block.columns.start));
    let loose = loose_cells(grid, &mut blocks);
    // `#3` counts from the sheet's edge, unless another table stands between.
    if let [block] = &mut blocks[..]
        && loose.iter().all(|cell| cell.line < grid.line(block.header))
    {
        let blanks = std::iter::repeat_n(String::new(), block.columns.start);
        block.headings.splice(..0, blanks);
        block.columns.start = 0;
    }
    Ok((blocks, loose))
}

/// Gives each block its titles too.
fn loose_cells(grid: &Grid, blocks: &mut [Block]) -> Vec<LooseCell> {
    let mut loose = Vec::new();
    for row in 0..grid.row_count() {
        if let Some(comment) = grid.comment(row)
            && let Some(first) = blocks.first_mut().filter(|it| row < it.header)
        {
            first.titles.push((grid.line(row), comment.to_owned()));
        }
        for (column, text) in grid.cells(row, &ALL) {
            let holds =
                |it: &Block| (it.header..=it.last).contains(&row) && it.columns.contains(&column);
            if blocks.iter().any(holds) {
                continue;
            }
            let (line, is_first) = (
                grid.line(row),
                blocks.first().is_some_and(|it| row < it.header),
            );
            let is_below = |it: &&mut Block| {
                it.header > row
                    && (it.columns.start.saturating_sub(1)..it.columns.end).contains(&column)
            };
            let below = blocks.iter_mut().find(is_below).map(|it| it.header);
            let titled = blocks.iter_mut().find(|it| match below {
                Some(header) => it.header == header && column < it.columns.end,
                None => is_first,
            });
            if let Some(block) = titled.filter(|_| !is_numeric(text)) {
                block.titles.push((line, text.to_owned()));
            }
            loose.push(LooseCell {
                line,
                column,
                text: text.to_owned(),
            });
        }
    }
    loose
}
