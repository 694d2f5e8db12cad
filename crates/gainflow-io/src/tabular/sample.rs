//! What a table lists, judged from its headings and some of its rows.

use std::collections::HashSet;

use super::cells::{is_numeric, is_total, is_value};
use super::choices::{Choices, TableChoices};
use super::columns::has_ends;
use super::heading::Heading;
use super::meaning::{Meaning, Subject, amount_role};
use super::role::Role;
use crate::text::heading;

/// How many cells are looked at, beyond those of the first and last few rows.
const MOST_CELLS: usize = 6000;
/// A matrix has its margin and its sums within so many rows of either end.
const EDGE_ROWS: usize = 4;

pub(crate) struct Sample {
    pub(crate) headings: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    /// Whether the table's last rows are among them.
    has_last_rows: bool,
}

/// Whether these are the headings of a table of changes.
pub(crate) fn lists_changes(headings: &[String]) -> bool {
    let has = |name: &str| headings.iter().any(|cell| heading(cell) == name);
    ["scenario", "field", "value"].into_iter().all(has)
}

/// Whether a heading after the first names a supply, a demand or a capacity, and stands where a
/// matrix has its margin: last, or next to the names.
pub(crate) fn has_margin_column(headings: &[String]) -> bool {
    let corner = headings.iter().position(|heading| !heading.is_empty());
    let (Some(corner), last @ 2..) = (corner, headings.len().saturating_sub(1)) else {
        return false;
    };
    let is_margin =
        |place: usize| (1..=last).contains(&place) && amount_role(&headings[place]).is_some();
    [last, corner + 1, corner].into_iter().any(is_margin)
}

/// Whether the name is that of a quantity, such as `Total` or `Production cost`, and not of a place.
pub(super) fn is_sum_or_money(name: &str) -> bool {
    let is_money = |word| matches!(Meaning::of(word, Subject::Arcs), Meaning::Role(role, _) if role.is_money());
    is_total(name) || name.split([' ', '_']).take(20).any(is_money)
}

impl Sample {
    pub(crate) fn new(
        headings: Vec<String>,
        row_count: usize,
        has_last_rows: bool,
        cell: impl Fn(usize, usize) -> String,
    ) -> Sample {
        let first = (EDGE_ROWS + MOST_CELLS / headings.len().max(1)).min(row_count);
        let rows = (0..first).chain(row_count.saturating_sub(EDGE_ROWS).max(first)..row_count);
        let row = |row| {
            (0..headings.len())
                .map(|column| cell(row, column))
                .collect()
        };
        Sample {
            rows: rows.map(row).collect(),
            headings,
            has_last_rows,
        }
    }

    pub(super) fn places(&self) -> std::ops::Range<usize> {
        0..self.headings.len()
    }

    /// The cells of a column that are not empty.
    pub(super) fn column(&self, place: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.rows.iter().map(move |row| row[place].as_str());
        cells.filter(|cell| !cell.is_empty())
    }

    pub(super) fn has_numbers(&self, place: usize) -> bool {
        self.column(place).any(is_numeric)
    }

    /// Whether it has words, and no number.
    pub(super) fn is_text(&self, place: usize) -> bool {
        !self.has_numbers(place) && !self.column(place).all(is_value)
    }

    /// How many different cells of a column are `known`.
    pub(super) fn count_known(&self, place: usize, known: impl Fn(&str) -> bool) -> usize {
        let cells: HashSet<&str> = self.column(place).collect();
        cells.into_iter().filter(|cell| known(cell)).count()
    }

    fn has_repeats(&self, place: usize) -> bool {
        self.count_known(place, |_| true) < self.column(place).count()
    }

    /// The column that names the rows of a matrix. Columns before it are blank, or hold a caption
    /// such as `From` or a data frame's index.
    pub(super) fn label_place(&self) -> usize {
        let is_caption = |place: usize| {
            let captions = self.count_known(place, |_| true);
            let is_before_names = || place + 1 < self.headings.len() && self.is_text(place + 1);
            let is_blank = Heading::new(&self.headings[place]).is_blank();
            is_blank && captions == 0
                || (captions <= 1 && self.rows.len() > 1 || is_blank && !self.is_text(place))
                    && is_before_names()
        };
        self.places().find(|&place| !is_caption(place)).unwrap_or(0)
    }

    /// The columns that could be the places across the top of a matrix.
    fn matrix_columns(&self) -> impl Iterator<Item = &str> {
        let places = self.places().skip(self.label_place() + 1);
        let headings = places
            .filter(|&place| !self.is_text(place))
            .map(|place| self.headings[place].as_str());
        headings.filter(|heading| !heading.is_empty() && amount_role(heading).is_none())
    }

    pub(crate) fn has_margin_row(&self) -> bool {
        let label = self.label_place();
        let edges = self
            .rows
            .iter()
            .take(EDGE_ROWS)
            .chain(self.rows.iter().rev().take(EDGE_ROWS));
        let is_margin = |row: &Vec<String>| {
            row.get(label)
                .is_some_and(|label| amount_role(label).is_some())
                && row[label + 1..].iter().take(1).all(|cell| is_value(cell))
        };
        edges.into_iter().any(is_margin) && self.matrix_columns().next().is_some()
    }

    /// Where all the headings name amounts, as in `,Load,Supply`, the columns that are places even
    /// so: the last row gives each the amount that its heading names, and a row above has a cost
    /// there beside an amount of the other side.
    pub(super) fn places_named_as_amounts(&self) -> Vec<usize> {
        let label = self.label_place();
        let is_demand = |text: &str| amount_role(text).map(Role::is_demand);
        let Some((last, rows)) = self.rows.split_last() else {
            return Vec::new();
        };
        let side = last.get(label).and_then(|name| is_demand(name));
        let Some(side) = side.filter(|_| self.matrix_columns().next().is_none()) else {
            return Vec::new();
        };
        let columns = |side: bool| {
            let places = self.places().skip(label + 1);
            places.filter(move |&place| is_demand(&self.headings[place]) == Some(side))
        };
        let has_number = |row: &[String], side: bool| {
            columns(side).any(|place| is_numeric(&row[place]) && row[place].parse() != Ok(0.0))
        };
        let has_costs = (rows.iter()).any(|row| has_number(row, side) && has_number(row, !side));
        let places = columns(side).filter(|&place| has_costs && is_numeric(&last[place]));
        places.collect()
    }

    /// Whether the headings name an arc's ends. In `From,To A,To B,Supply` above a row of demands
    /// they do not.
    pub(super) fn has_headed_ends(&self, choices: TableChoices) -> bool {
        let is_of_nodes = |place: usize| {
            let heading = &self.headings[place];
            amount_role(heading).is_some()
                && !matches!(Meaning::of(heading, Subject::Arcs), Meaning::Role(..))
                && !choices.ignores(place, heading)
        };
        let is_matrix = || {
            choices.all.roles.is_empty()
                && self.places().any(is_of_nodes)
                && !self.headings[1..].iter().any(|cell| is_sum_or_money(cell))
                && !self
                    .places()
                    .skip(self.label_place() + 1)
                    .any(|place| self.is_text(place))
                && (self.has_margin_row() || !self.has_last_rows && self.is_like_matrix())
        };
        has_ends(&self.headings, choices) && !is_matrix()
    }

    /// Whether it is a block of numbers with different names down its side, and two or more names
    /// of places across its top.
    pub(crate) fn is_like_matrix(&self) -> bool {
        let label = self.label_place();
        let is_place = |heading: &str| {
            !matches!(
                Meaning::of(heading, Subject::Arcs),
                Meaning::Role(role, _) if !matches!(role, Role::From | Role::To)
            )
        };
        self.matrix_columns().nth(1).is_some()
            && !self.rows.is_empty()
            && !is_numeric(&self.headings[label])
            && !self.has_repeats(label)
            && self.matrix_columns().all(is_place)
    }

    /// Whether it is a matrix by its margins, or because its headings are `known` as names in the
    /// model's other tables.
    pub(super) fn is_matrix(&self, known: impl Fn(&str) -> bool) -> bool {
        let has_margins = self.has_margin_row()
            && (has_margin_column(&self.headings) || self.rows.len() == 1 || self.is_like_matrix());
        let own = || self.column(self.label_place()).collect::<HashSet<_>>();
        has_margins || {
            let own = own();
            let names: Vec<_> = self.matrix_columns().take(100).collect();
            let known = names
                .iter()
                .filter(|name| known(name) || own.contains(*name));
            2 * known.count() > names.len() && !self.has_repeats(self.label_place())
        }
    }

    /// The two columns whose cells are all `known` as names, if just two are and the rows are
    /// no list of nodes.
    pub(super) fn ends_by_names(&self, known: impl Fn(&str) -> bool) -> Option<(usize, usize)> {
        let has_names = |&place: &usize| {
            let is_number = matches!(
                Meaning::of(&self.headings[place], Subject::Arcs),
                Meaning::Role(role, _) if !matches!(role, Role::From | Role::To)
            );
            let count = self.count_known(place, &known);
            !is_number
                && amount_role(&self.headings[place]).is_none()
                && count > 0
                && 2 * count >= self.count_known(place, |_| true)
        };
        let mut places: Vec<usize> = self.places().filter(has_names).collect();
        // Small costs may happen to be the numbers of nodes.
        if places.len() > 2 && places.iter().any(|&place| self.is_text(place)) {
            places.retain(|&place| self.is_text(place));
        }
        let [from, to] = places[..] else { return None };
        let differs = self.rows.iter().any(|row| row[from] != row[to]);
        (differs && (self.has_repeats(from) || self.has_repeats(to))).then_some((from, to))
    }

    /// Whether a heading, or the user, gives a column a node's amount.
    pub(super) fn has_amounts(&self, choices: &Choices, label: &str) -> bool {
        let choices = choices.for_table(Subject::Nodes, Some(label));
        self.headings.iter().enumerate().any(|(place, heading)| {
            let role = choices
                .role(place, heading)
                .or_else(|| amount_role(heading));
            role.is_some_and(Role::is_amount)
        })
    }

    /// All that could be a node's name: the headings, the first column and the columns of words.
    pub(super) fn names(&self, ends: Option<(usize, usize)>) -> HashSet<&str> {
        let label = self.label_place();
        let has_names = |&place: &usize| match ends {
            Some((from, to)) => place == from || place == to,
            None => place == label || self.is_text(place),
        };
        let cells = self
            .places()
            .filter(has_names)
            .flat_map(|place| self.column(place));
        let headings = self.headings.iter().skip(label + 1).map(String::as_str);
        let is_matrix = ends.is_none()
            && (self.rows.len() == 1 && self.has_margin_row() || self.is_like_matrix());
        cells.chain(headings.filter(|_| is_matrix)).collect()
    }
}
