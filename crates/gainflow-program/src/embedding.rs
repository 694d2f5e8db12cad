//! How a program lies in its network, and the network's numbers that follow from the program's.
//!
//! Every row has its node. That of a folded row has no arcs, and a supply only if the row
//! contradicts another bound, which makes the network infeasible. Each arc carries a *quantity*:
//! a column's value, a row's slack, or the sum of a lead row.
//!
//! | Step | Module |
//! |---|---|
//! | Fold rows and columns away until no column has more than two entries | `folding` |
//! | Give each row the sign that makes flow run forwards | `orientation` |
//! | Make the network, and keep the way back | `build`, `column`, `limits` |
//! | Carry prices back, and changes forwards | `duals`, `range_map`, `revision` |

mod build;
mod column;
mod duals;
mod folding;
mod limits;
mod orientation;
mod range_map;
mod revision;
#[cfg(feature = "serde")]
mod stored;

use std::collections::HashMap;

use gainflow_model::support::Groups;
use gainflow_model::{ArcId, NodeId};

use crate::row::{Interval, Row};
use folding::Role;
use limits::{Limits, Offset};

pub use duals::Duals;
pub use range_map::{Carrier, RangeMap};
pub use revision::Revision;

/// The way between a program and the network in which column `j` is arc `j` and row `i` is node `i`.
///
/// Its methods take the network that [`new`](Self::new) returned, and answers for that network;
/// with those of another they may panic.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(from = "stored::Stored", into = "stored::Stored")
)]
pub struct Embedding {
    /// Each column's own bounds.
    columns: Vec<Interval>,
    rows: Vec<Row>,
    roles: Vec<Role>,
    signs: Vec<f64>,
    /// Each arc's flow for one unit of its quantity.
    scales: Vec<f64>,
    /// The row of each range arc, in order. They follow the columns' arcs.
    ranged_rows: Vec<usize>,
    /// For each arc, the rows that bound its quantity, and the quantity's factor in them.
    limiting_rows: Groups<(usize, f64)>,
    constants: Vec<Constant>,
    /// The place among the constants, by column.
    constant_places: HashMap<usize, usize>,
    /// For each row, the places of the constants that it does not bound, and their entries.
    constant_entries: Groups<(usize, f64)>,
    /// For an arc whose own bounds cross, the node added to say so.
    crossed: HashMap<usize, NodeId>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Constant {
    column: usize,
    value: f64,
    /// Its entries in rows that do not bound it.
    entries: Vec<(usize, f64)>,
}

/// Numbers that stand in for some of an embedding's own.
#[derive(Debug, Default)]
struct Overlay {
    rows: HashMap<usize, Row>,
    columns: HashMap<usize, Interval>,
    /// Values, by place.
    constants: HashMap<usize, f64>,
}

impl Embedding {
    /// The flow for one unit of a column; 1 for any other arc.
    pub fn column_scale(&self, arc: ArcId) -> f64 {
        self.scales[..self.columns.len()]
            .get(arc.index())
            .copied()
            .unwrap_or(1.0)
    }

    /// What the node's row was multiplied by.
    pub fn sign(&self, node: NodeId) -> f64 {
        node.index()
            .and_then(|row| self.signs.get(row).copied())
            .unwrap_or(1.0)
    }

    /// The right-hand side of the node's row.
    pub fn right_hand_side(&self, node: NodeId) -> Option<f64> {
        Some(self.rows.get(node.index()?)?.rhs)
    }

    /// The node that holds the row's balance: its own, its lead's, or none.
    pub fn balance_node(&self, node: NodeId) -> Option<NodeId> {
        match node.index().and_then(|row| self.roles.get(row)) {
            Some(&Role::Parallel { lead, .. }) => Some(NodeId::from_index(lead)),
            Some(Role::Bound { .. } | Role::Free) => None,
            _ => Some(node),
        }
    }

    /// The rows that set the arc's lower and upper bound in the network.
    pub fn bounding_rows(&self, arc: ArcId) -> [Option<NodeId>; 2] {
        let Some(&scale) = self.scales.get(arc.index()) else {
            return [None; 2];
        };
        let [lower, upper] = self.limits(arc.index(), &Overlay::default()).rows;
        let rows = if scale < 0.0 {
            [upper, lower]
        } else {
            [lower, upper]
        };
        rows.map(|row| row.map(NodeId::from_index))
    }

    /// For a node whose supply stands for a contradiction: the arc that is in dispute, and the
    /// other row in the dispute, unless that is the arc's own bound.
    pub fn dispute(&self, node: NodeId) -> Option<(ArcId, Option<NodeId>)> {
        if let Some((&arc, _)) = self.crossed.iter().find(|(_, added)| **added == node) {
            return Some((ArcId::from_index(arc), None));
        }
        let row = node.index().filter(|&row| row < self.rows.len())?;
        let (arc, factor) = self.limited_arc(row)?;
        let limits = self.limits(arc, &Overlay::default());
        let &(_, gap) = limits.clashes.iter().find(|clash| clash.0 == row)?;
        let other = limits.rows[usize::from(gap / factor > 0.0)];
        Some((ArcId::from_index(arc), other.map(NodeId::from_index)))
    }

    fn empty() -> Embedding {
        Embedding {
            columns: Vec::new(),
            rows: Vec::new(),
            roles: Vec::new(),
            signs: Vec::new(),
            scales: Vec::new(),
            ranged_rows: Vec::new(),
            limiting_rows: Groups::new(0, std::iter::empty()),
            constants: Vec::new(),
            constant_places: HashMap::new(),
            constant_entries: Groups::new(0, std::iter::empty()),
            crossed: HashMap::new(),
        }
    }

    /// Works out the three look-up tables from the other fields.
    fn indexed(mut self) -> Embedding {
        let constants = self.constants.iter().enumerate();
        self.constant_places = (constants.clone())
            .map(|(place, constant)| (constant.column, place))
            .collect();
        let entries = constants.flat_map(|(place, constant)| {
            let entries = constant.entries.iter();
            entries.map(move |&(row, entry)| (row, (place, entry)))
        });
        self.constant_entries = Groups::new(self.roles.len(), entries);
        let limiting = (0..self.rows.len()).filter_map(|row| {
            let (arc, factor) = self.limited_arc(row)?;
            Some((arc, (row, factor)))
        });
        self.limiting_rows = Groups::new(self.scales.len(), limiting);
        self
    }

    fn range_arc(&self, row: usize) -> Option<usize> {
        Some(self.columns.len() + self.ranged_rows.binary_search(&row).ok()?)
    }

    /// The arc whose quantity the row bounds, and that quantity's factor in the row.
    fn limited_arc(&self, row: usize) -> Option<(usize, f64)> {
        match self.roles[row] {
            Role::Bound { column, factor } => Some((column, factor)),
            Role::Parallel { lead, factor } => Some((self.range_arc(lead)?, factor)),
            Role::Lead => Some((self.range_arc(row)?, 1.0)),
            Role::Node | Role::Free => None,
        }
    }

    fn row(&self, row: usize, overlay: &Overlay) -> Row {
        *overlay.rows.get(&row).unwrap_or(&self.rows[row])
    }

    fn offset(&self, row: usize, overlay: &Overlay) -> Offset {
        let entries = self.constant_entries.get(row).iter();
        entries.fold(Offset::default(), |offset, (place, entry)| {
            let value = overlay.constants.get(place);
            offset.plus(entry * value.unwrap_or(&self.constants[*place].value))
        })
    }

    /// The bounds of the arc's quantity before any folded row has its say.
    fn own_bounds(&self, arc: usize, overlay: &Overlay) -> Interval {
        match arc
            .checked_sub(self.columns.len())
            .map(|at| self.ranged_rows[at])
        {
            None => *overlay.columns.get(&arc).unwrap_or(&self.columns[arc]),
            Some(row) if self.roles[row] == Role::Lead => Interval::ANY,
            Some(row) => self.row(row, overlay).slack(),
        }
    }

    fn limits(&self, arc: usize, overlay: &Overlay) -> Limits {
        self.limits_from(self.own_bounds(arc, overlay), arc, overlay, |_| true)
    }

    /// What is left of `own` by those of the arc's limiting rows that count.
    fn limits_from(
        &self,
        own: Interval,
        arc: usize,
        overlay: &Overlay,
        counts: impl Fn(usize) -> bool,
    ) -> Limits {
        let mut limits = Limits::new(own);
        for &(row, factor) in self.limiting_rows.get(arc).iter().filter(|at| counts(at.0)) {
            let sides = self.row(row, overlay).sides();
            limits.tighten(row, sides, factor, self.offset(row, overlay));
        }
        limits
    }

    /// The arc's bounds in the network.
    fn arc_bounds(&self, arc: usize, limits: &Limits) -> Interval {
        let (scale, Interval { lower, upper }) = (self.scales[arc], limits.bounds);
        let upper = if self.constant_places.contains_key(&arc) {
            lower
        } else {
            upper
        };
        Interval::new(lower, upper).map(scale, |bound| bound * scale)
    }

    /// The supply of a row whose role is [`Role::Node`].
    fn supply(&self, row: usize, overlay: &Overlay) -> f64 {
        let rest = self
            .offset(row, overlay)
            .taken_from(self.row(row, overlay).base());
        self.signs[row] * rest + 0.0
    }
}
