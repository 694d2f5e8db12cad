//! Finds the network in a program, by taking entries away from *crowded* columns: those with
//! more than two.
//!
//! No more is folded than needs to be, so that a row which can be a node stays one, and a column
//! that is merely closed can be opened by an edit.

use super::limits::{Limits, Offset};
use crate::error::{Error, ErrorKind, Result};
use crate::matrix::{self, Matrix};
use crate::program::{Program, blame};
use crate::row::WRITTEN_PRECISION;

/// A row is compared with this many others that begin with the same column. With more than two
/// that column is crowded anyway, so the rest serve only to count crowded columns rightly.
const MOST_COMPARED: usize = 8;

/// What a row becomes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Role {
    Node,
    /// A node that stands for its parallel rows too. Its sum is the flow on its range arc.
    Lead,
    /// Bounds on its lead's sum, of which its own is a multiple.
    #[cfg_attr(feature = "serde", serde(rename = "Twin"))]
    Parallel {
        lead: usize,
        factor: f64,
    },
    /// Bounds on its one column that is not constant.
    Bound {
        column: usize,
        factor: f64,
    },
    /// Nothing, since it has no limit.
    Free,
}

impl Role {
    pub(super) fn is_node(self) -> bool {
        matches!(self, Role::Node | Role::Lead)
    }
}

pub(super) struct Folding {
    pub(super) roles: Vec<Role>,
    /// The fixed columns that count as constants. Each one's value follows from those before it.
    pub(super) constants: Vec<usize>,
}

/// # Errors
/// The program is no network.
pub(super) fn fold(program: &Program, columns: &Matrix) -> Result<Folding> {
    let count = columns.keys();
    let mut crowded: Vec<usize> = (0..count).filter(|&at| columns.get(at).len() > 2).collect();
    if crowded.is_empty() {
        let (roles, constants) = (vec![Role::Node; program.rows.len()], Vec::new());
        return Ok(Folding { roles, constants });
    }
    let mut folder = Folder::new(program, columns);
    let mut roles = Vec::new();
    for reach in [Reach::Bounds, Reach::NearbyConstants, Reach::AllConstants] {
        folder.fold_single_rows(&folder.within(reach, &crowded), reach != Reach::Bounds);
        roles = folder.with_parallel_rows();
        crowded.retain(|&column| folder.nodes_of(column, &roles).count() > 2);
        if crowded.is_empty() {
            let constants = folder.constants;
            return Ok(Folding { roles, constants });
        }
    }
    Err(folder.refusal(&crowded, &roles))
}

/// How far an attempt goes.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// The one-entry rows of crowded columns.
    Bounds,
    /// Also the fixed columns that share a row with a crowded one.
    NearbyConstants,
    AllConstants,
}

struct Folder<'a> {
    program: &'a Program,
    columns: &'a Matrix,
    rows: Matrix,
    /// Without parallel rows, which each attempt finds anew.
    roles: Vec<Role>,
    constants: Vec<usize>,
    is_constant: Vec<bool>,
    /// Each row's number of entries that are not constant.
    widths: Vec<usize>,
    offsets: Vec<Offset>,
}

impl<'a> Folder<'a> {
    fn new(program: &'a Program, columns: &'a Matrix) -> Folder<'a> {
        let count = program.rows.len();
        let rows = matrix::by_row(columns, count);
        Folder {
            program,
            columns,
            widths: (0..count).map(|row| rows.get(row).len()).collect(),
            rows,
            roles: vec![Role::Node; count],
            constants: Vec::new(),
            is_constant: vec![false; columns.keys()],
            offsets: vec![Offset::default(); count],
        }
    }

    /// The entries of a column that would be its arc's ends.
    fn nodes_of(&self, column: usize, roles: &[Role]) -> impl Iterator<Item = usize> {
        let rows = self.columns.get(column).iter().map(|entry| entry.0);
        rows.filter(move |&row| !self.is_constant[column] && roles[row].is_node())
    }

    fn variables_of(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let entries = self.rows.get(row).iter().copied();
        entries.filter(|entry| !self.is_constant[entry.0])
    }

    /// Which columns an attempt may fold rows into.
    fn within(&self, reach: Reach, crowded: &[usize]) -> Vec<bool> {
        let mut is_within = vec![reach == Reach::AllConstants; self.columns.keys()];
        crowded.iter().for_each(|&column| is_within[column] = true);
        if reach == Reach::NearbyConstants {
            let is_near = |row: &usize| self.rows.get(*row).iter().any(|entry| is_within[entry.0]);
            let near: Vec<usize> = (0..self.rows.keys()).filter(is_near).collect();
            let entries = near.iter().flat_map(|&row| self.rows.get(row));
            entries.for_each(|entry| is_within[entry.0] = true);
        }
        is_within
    }

    /// A constant can leave another row with one entry, which can fix another column, and so on.
    fn fold_single_rows(&mut self, is_within: &[bool], makes_constants: bool) {
        let mut all_limits = Vec::new();
        for (column, &takes_rows) in is_within.iter().enumerate() {
            let mut limits = Limits::new(self.program.columns[column].bounds);
            for &(row, factor) in self.columns.get(column) {
                let is_new = self.roles[row] == Role::Node && self.widths[row] == 1;
                if is_new && takes_rows && !self.is_constant[column] {
                    self.roles[row] = Role::Bound { column, factor };
                }
                if makes_constants && self.roles[row] == (Role::Bound { column, factor }) {
                    limits.tighten(
                        row,
                        self.program.rows[row].sides(),
                        factor,
                        self.offsets[row],
                    );
                }
            }
            all_limits.extend(makes_constants.then_some(limits));
        }
        let mut pending: Vec<usize> = (0..all_limits.len()).filter(|&at| is_within[at]).collect();
        while let Some(column) = pending.pop() {
            if self.is_constant[column] || !all_limits[column].is_fixed() {
                continue;
            }
            self.is_constant[column] = true;
            self.constants.push(column);
            let value = all_limits[column].bounds.lower;
            for &(row, entry) in self.columns.get(column) {
                if self.roles[row] != Role::Node {
                    continue;
                }
                self.widths[row] -= 1;
                self.offsets[row] = self.offsets[row].plus(entry * value);
                let last = (self.widths[row] == 1).then(|| self.variables_of(row).next());
                if let Some((column, factor)) = last.flatten().filter(|last| is_within[last.0]) {
                    self.roles[row] = Role::Bound { column, factor };
                    let sides = self.program.rows[row].sides();
                    all_limits[column].tighten(row, sides, factor, self.offsets[row]);
                    pending.push(column);
                }
            }
        }
    }

    /// The roles once the rows of crowded columns that repeat another, or limit nothing, are gone.
    fn with_parallel_rows(&self) -> Vec<Role> {
        let mut roles = self.roles.clone();
        let is_crowded: Vec<bool> = (0..self.columns.keys())
            .map(|column| self.nodes_of(column, &self.roles).count() > 2)
            .collect();
        let mut beginning_with = vec![Vec::new(); self.columns.keys()];
        for row in (0..roles.len()).filter(|&row| self.roles[row] == Role::Node) {
            let mut columns = self.variables_of(row).map(|entry| entry.0);
            let first = columns.clone().next();
            let Some(first) = first.filter(|_| columns.any(|column| is_crowded[column])) else {
                continue;
            };
            let earlier: &mut Vec<usize> = &mut beginning_with[first];
            let parallel = earlier
                .iter()
                .find_map(|&lead| Some((lead, self.factor(row, lead)?)));
            if let Some((lead, factor)) = parallel {
                (roles[lead], roles[row]) = (Role::Lead, Role::Parallel { lead, factor });
            } else if earlier.len() < MOST_COMPARED {
                earlier.push(row);
            }
        }
        let is_in_the_way = |row: usize| {
            let mut columns = self.variables_of(row);
            self.program.rows[row].is_free() && columns.any(|entry| is_crowded[entry.0])
        };
        for (row, role) in roles.iter_mut().enumerate() {
            if *role == Role::Node && is_in_the_way(row) {
                *role = Role::Free;
            }
        }
        roles
    }

    /// What the lead's entries must be multiplied by to give the row's.
    fn factor(&self, row: usize, lead: usize) -> Option<f64> {
        let mut pairs = self.variables_of(row).zip(self.variables_of(lead));
        let factor = pairs.clone().next().map(|(own, leads)| own.1 / leads.1)?;
        let is_multiple = self.widths[row] == self.widths[lead]
            && pairs.all(|((column, own), (other, leads))| {
                column == other && (own - factor * leads).abs() <= WRITTEN_PRECISION * own.abs()
            });
        is_multiple.then_some(factor)
    }

    /// Blames the most crowded column.
    fn refusal(&self, crowded: &[usize], roles: &[Role]) -> Error {
        let size = |column: usize| self.nodes_of(column, roles).count();
        let worst = crowded
            .iter()
            .rev()
            .copied()
            .max_by_key(|&at| size(at))
            .unwrap_or(0);
        let rows = self.nodes_of(worst, roles).take(3);
        let rows: Vec<_> = rows
            .map(|row| self.program.row_names.mention(row))
            .collect();
        let (rows, size) = (rows.join(", "), size(worst));
        let more = if size > 3 { ", ..." } else { "" };
        let others = match crowded.len() {
            1 => "1 column has".to_owned(),
            count => format!("{count} columns have"),
        };
        let cause = format_args!(
            "is in {size} rows ({rows}{more}), so the model is not a network: \
             {others} more than two entries, bounds and repeated rows aside"
        );
        blame(&self.program.column_names, worst, cause).with_kind(ErrorKind::NotANetwork)
    }
}
