//! Finds the headers in one row, of which tables side by side have several.

use std::collections::HashSet;
use std::ops::Range;

use super::{Block, FIRST_ROWS, HeaderKind, MOST_TABLES, OpenBlock};
use crate::tabular::cells::{is_numeric, is_value};
use crate::tabular::meaning::{Meaning, amount_role};
use crate::tabular::text_records::MOST_COLUMNS;
use crate::tabular::{Choices, Role, Subject, has_ends, has_margin_column};
use crate::text::Grid;

/// Looks for headers in one row.
pub(super) struct HeaderSearch<'a> {
    pub(super) grid: &'a Grid,
    pub(super) row: usize,
    pub(super) choices: &'a Choices,
    /// Whether any number may be among the headings. Elsewhere only rising whole numbers may.
    pub(super) may_have_numbers: bool,
}

impl HeaderSearch<'_> {
    pub(super) fn among(&self, cells: &[(usize, &str)]) -> Vec<OpenBlock> {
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
                let kind = |it: &Option<OpenBlock>| {
                    it.as_ref().map_or(HeaderKind::Unknown, |it| it.block.kind)
                };
                let is_joined = kind(&joined) == HeaderKind::Ends
                    || kind(&joined) == HeaderKind::Amounts && kind(&own) == HeaderKind::Unknown;
                found.extend(if is_joined { joined } else { own });
                let is_data = self
                    .grid
                    .cells(self.row, &run)
                    .any(|cell| is_numeric(cell.1));
                pending = pending
                    .or(has_body.then_some(run.start))
                    .filter(|_| !is_data);
                continue;
            };
            let joined = self.header(last.block.columns.start..run.end);
            let has_ends = |it: &OpenBlock| it.block.kind == HeaderKind::Ends;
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
            HeaderKind::Ends => self.below(&other.block.columns).any(|cell| is_name(cell.1)),
            _ => first.iter().any(|text| !is_value(text)),
        };
        own.block.kind == HeaderKind::Ends
            || has_names
            || corner.is_empty() && other.block.kind != HeaderKind::Ends
            || names_nodes && own.block.kind == HeaderKind::Amounts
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
            _ if has_ends(&headings) || is_counted && has_ends(&with_margin()) => HeaderKind::Ends,
            _ if has_amounts() => HeaderKind::Amounts,
            _ if !has_numbers && headings[1..].iter().any(|text| !is_value(text))
                || is_numbered() =>
            {
                HeaderKind::Unknown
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
