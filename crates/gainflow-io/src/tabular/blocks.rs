//! Finds the tables on a sheet or in a text: side by side, or one below the other.
//!
//! An empty row or column alone parts nothing, since tables have such gaps. A table ends where
//! another header begins. Cells in no table are *loose*: titles, remarks and single figures.

use std::collections::HashSet;
use std::ops::Range;

use super::cells::{is_missing, is_numeric, is_total, is_unlimited, is_value};
use super::choices::Choices;
use super::columns::has_ends;
use super::meaning::{Meaning, Subject, amount_role, names_quantity};
use super::role::Role;
use super::sample::{Sample, has_margin_column};
use super::text_records::MOST_COLUMNS;
use crate::error::{Error, Result};
use crate::text::Grid;

const MOST_TABLES: usize = 100;
/// So many rows show what a column holds, and so many may be titles.
const FIRST_ROWS: usize = 100;
const ALL: Range<usize> = 0..usize::MAX;

/// What a header's words alone say.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Header {
    Ends,
    Amounts,
    Unknown,
}

/// A table's place in a [`Grid`].
pub(crate) struct Block {
    pub(crate) kind: Header,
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
        self.block.kind != Header::Ends && self.numeric.is_empty()
    }

    fn may_end(&self) -> bool {
        self.is_interrupted || self.is_tentative() || self.block.kind == Header::Unknown
    }

    /// Whether this header ends the table, and is not one of its rows.
    fn is_ended_by(&self, grid: &Grid, next: &OpenBlock) -> bool {
        let (row, columns) = (next.block.header, &next.block.columns);
        let is_known = next.block.kind != Header::Unknown;
        let (own, headings) = (&self.block, &next.block.headings);
        let cells = || grid.cells(row, columns);
        let has_numbers = cells().any(|cell| is_numeric(cell.1));
        if self.is_tentative() {
            // Rising numbers under headings are a first row.
            let is_row = has_numbers
                && cells()
                    .all(|cell| !is_numeric(cell.1) || !grid.cell(own.header, cell.0).is_empty());
            return is_known || !is_row && (own.kind == Header::Unknown || self.is_interrupted);
        }
        if !self.is_interrupted {
            return is_known && own.kind == Header::Unknown;
        }
        let is_titled = !self.remarks.is_empty();
        if *headings == own.headings {
            // A long list repeats its header, and a matrix is followed by its plan.
            return is_titled
                || own.kind == Header::Unknown
                || own.kind == Header::Amounts
                    && has_margin_column(headings)
                    && self.numeric.len() > 2;
        }
        let is_figure = |(column, text): (usize, &str)| {
            is_unlimited(text)
                || is_numeric(text)
                    && (next.block.kind == Header::Ends || !columns.contains(&column))
        };
        if grid.cells(row, &own.columns).any(is_figure) {
            return false;
        }
        let is_new_table = match has_numbers && !is_known {
            // A matrix may number its columns.
            true => {
                is_titled && headings.len() > 3
                    || own.kind != Header::Ends && headings[0].is_empty()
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
                Header::Amounts => true,
                Header::Ends => !cells().any(is_data),
                Header::Unknown => !rows.is_empty() && is_whole() && !cells().any(is_data),
            }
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
        if block.kind == Header::Ends && !self.remarks.is_empty() {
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
            row < FIRST_ROWS && open.iter().all(|it| it.block.kind != Header::Ends);
        let headers = Headers {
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
                        .filter(|it| !it.is_tentative())
                        .map(|it| it.close(grid)),
                );
                open.push(next);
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
    let is_table = |it: &OpenBlock| !it.is_tentative() || it.block.kind == Header::Amounts;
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

/// Looks for headers in one row.
struct Headers<'a> {
    grid: &'a Grid,
    row: usize,
    choices: &'a Choices,
    /// Whether any number may be among the headings. Elsewhere only rising whole numbers may.
    may_have_numbers: bool,
}

impl Headers<'_> {
    fn among(&self, cells: &[(usize, &str)]) -> Vec<OpenBlock> {
        if cells.is_empty() || !self.may_have_numbers && !self.could_be_headings(cells) {
            return Vec::new();
        }
        // `pending` is where columns begin that are no table on their own.
        let (mut found, mut pending) = (Vec::<OpenBlock>::new(), None::<usize>);
        for run in self.runs(cells).into_iter().take(MOST_TABLES) {
            let has_body = self.below(&run).next().is_some();
            let own = self.header(run.clone());
            let Some(last) = found.last() else {
                let joined = pending.and_then(|start| self.header(start..run.end));
                found.extend(joined.filter(|it| it.block.kind != Header::Unknown).or(own));
                pending = pending.or(has_body.then_some(run.start));
                continue;
            };
            let joined = self.header(last.block.columns.start..run.end);
            let has_ends = |it: &OpenBlock| it.block.kind == Header::Ends;
            let is_apart = own
                .as_ref()
                .is_some_and(|own| match (has_ends(last), has_ends(own)) {
                    (false, true) => self.stands_alone(last, own),
                    (false, false) if joined.as_ref().is_some_and(has_ends) => false,
                    _ => self.stands_alone(own, last),
                });
            if is_apart {
                found.extend(own);
            } else if joined.as_ref().is_some_and(|it| {
                has_ends(it) && !has_ends(last) || has_body && !self.is_single_figure(&run)
            }) {
                // Further columns of the table, past an empty one.
                found.pop();
                found.extend(joined);
            }
        }
        found
    }

    /// A quick test, which most rows of data fail.
    fn could_be_headings(&self, cells: &[(usize, &str)]) -> bool {
        let numbers = cells.iter().filter(|cell| is_numeric(cell.1));
        let numbers: Vec<_> = numbers.map(|cell| cell.1.parse::<u32>().ok()).collect();
        numbers.len() != 1
            && numbers.iter().all(Option::is_some)
            && numbers.is_sorted_by(|a, b| a < b)
            || cells
                .windows(2)
                .any(|pair| pair[1].0 > pair[0].0 + 1 && !is_numeric(pair[1].1))
    }

    /// The stretches of columns in which this row or the next has a cell, and this row has one.
    fn runs(&self, cells: &[(usize, &str)]) -> Vec<Range<usize>> {
        let is_filled = |column| {
            !self
                .grid
                .cell(self.grid.row_after(self.row), column)
                .is_empty()
        };
        let mut runs: Vec<Range<usize>> = Vec::new();
        for &(column, _) in cells.iter().take(MOST_COLUMNS) {
            let from = runs.last().map_or(0, |run| run.end);
            let start = (from..column)
                .rev()
                .take_while(|&it| is_filled(it))
                .last()
                .unwrap_or(column);
            match runs.last_mut().filter(|run| run.end == start) {
                Some(run) => run.end = column + 1,
                None => runs.push(start..column + 1),
            }
        }
        runs
    }

    fn below(&self, columns: &Range<usize>) -> impl Iterator<Item = (usize, &str)> {
        let rows = self.row + 1..self.row + FIRST_ROWS;
        rows.flat_map(|row| self.grid.cells(row, columns))
    }

    /// As `Total cost`, with its number beside or below it.
    fn is_single_figure(&self, run: &Range<usize>) -> bool {
        let mut cells = self.grid.cells(self.row, run).map(|cell| cell.1);
        let is_of_arcs = |text: &str| matches!(Meaning::of(text, Subject::Arcs), Meaning::Role(..));
        cells.clone().any(is_numeric) && run.len() == 2
            || self.below(run).nth(1).is_none()
                && !cells.any(|text| is_of_arcs(text) || amount_role(text).is_some())
    }

    /// Whether a header past an empty column from another has a table of its own: it has a column of names,
    /// and beside arcs those are nodes.
    fn stands_alone(&self, own: &OpenBlock, other: &OpenBlock) -> bool {
        let start = own.block.columns.start;
        let first: Vec<&str> = self.below(&(start..start + 1)).map(|cell| cell.1).collect();
        let corner = own.block.headings[0].as_str();
        let names_nodes = matches!(
            Meaning::of(corner, Subject::Nodes),
            Meaning::Role(Role::Node, ..=1)
        );
        let is_name = |text: &str| !is_value(text) && first.contains(&text);
        let has_names = match other.block.kind {
            Header::Ends => self.below(&other.block.columns).any(|cell| is_name(cell.1)),
            _ => first.iter().any(|text| !is_value(text)),
        };
        own.block.kind == Header::Ends
            || has_names
            || corner.is_empty() && other.block.kind != Header::Ends
            || names_nodes && own.block.kind == Header::Amounts
    }

    fn header(&self, columns: Range<usize>) -> Option<OpenBlock> {
        let cells: Vec<_> = self.grid.cells(self.row, &columns).collect();
        // A data frame's index has no heading, and leaves one for the amounts.
        let is_beside_index = || {
            matches!(cells[..], [(column, text)] if column > columns.start
                && is_value(self.grid.cell(self.grid.row_after(self.row), column))
                && (amount_role(text).is_some() || self.row == 0 && !is_numeric(text) && columns.len() == 2))
        };
        if cells.len() < 2 && !is_beside_index() || columns.len() > MOST_COLUMNS {
            return None;
        }
        let mut headings = vec![String::new(); columns.len()];
        cells
            .iter()
            .for_each(|&(column, text)| headings[column - columns.start] = text.to_owned());
        let has_numbers = cells.iter().any(|cell| is_numeric(cell.1));
        let is_numbered = || {
            let numbers: Vec<_> = headings[1..]
                .iter()
                .map(|text| text.parse::<u32>().ok())
                .collect();
            !is_numeric(&headings[0])
                && amount_role(&headings[0]).is_none()
                && numbers.len() > 1
                && numbers[0].is_some()
                && numbers.is_sorted_by(|a, b| a < b)
        };
        let has_amounts = || {
            let chosen = self.choices.for_table(Subject::Nodes, None);
            let is_amount = |(place, text): (usize, &String)| {
                chosen
                    .role(place, text)
                    .or_else(|| amount_role(text))
                    .is_some_and(Role::is_amount)
            };
            match has_numbers {
                // In the row `mill,supply,5`, the word is no heading.
                true => {
                    let heads_numbers = |&(column, text): &(usize, &str)| {
                        amount_role(text).is_some()
                            && self
                                .below(&(column..column + 1))
                                .take(2)
                                .any(|cell| is_numeric(cell.1))
                    };
                    has_margin_column(&headings)
                        && !is_numeric(&headings[0])
                        && cells.iter().any(heads_numbers)
                }
                false => headings.iter().enumerate().any(is_amount),
            }
        };
        // A choice such as `from=#3` counts the empty columns to the left too.
        let with_margin = || [vec![String::new(); columns.start], headings.clone()].concat();
        let has_ends =
            |headings: &[String]| has_ends(headings, self.choices.for_table(Subject::Arcs, None));
        let is_counted =
            !self.choices.roles.is_empty() && (1..MOST_COLUMNS).contains(&columns.start);
        let kind = match () {
            _ if has_ends(&headings) || is_counted && has_ends(&with_margin()) => Header::Ends,
            _ if has_amounts() => Header::Amounts,
            _ if !has_numbers && headings[1..].iter().any(|text| !is_value(text))
                || is_numbered() =>
            {
                Header::Unknown
            }
            _ => return None,
        };
        Some(OpenBlock {
            block: Block {
                kind,
                header: self.row,
                last: self.row,
                columns: columns.start..columns.end + 1,
                headings,
                has_numbers: false,
                titles: Vec::new(),
            },
            numeric: HashSet::new(),
            is_interrupted: false,
            remarks: Vec::new(),
        })
    }
}
