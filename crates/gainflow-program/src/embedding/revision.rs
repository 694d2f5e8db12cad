//! Carries new right-hand sides and bounds into the network.

use std::collections::BTreeSet;

use gainflow_model::{ArcId, Edit, Network, NodeId};

use super::folding::Role;
use super::{Embedding, Overlay};
use crate::error::{Result, refuse};
use crate::names::quoted;
use crate::row::Interval;

/// New numbers for a program that has its network already.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Revision(Overlay);

/// The arcs and nodes whose numbers must be worked out again.
#[derive(Default)]
struct Stale {
    /// Each arc after its place among the constants, which come first and in their order.
    arcs: BTreeSet<(usize, usize)>,
    nodes: BTreeSet<usize>,
}

impl Embedding {
    /// Changes a row's right-hand side.
    ///
    /// # Errors
    /// The row has no single right-hand side, or cannot take this one.
    #[doc(hidden)]
    pub fn revise_row(&self, revision: &mut Revision, node: NodeId, rhs: f64) -> Result<()> {
        let Some(index) = node.index().filter(|&row| row < self.rows.len()) else {
            refuse!("there is no row {node}");
        };
        let row = self.rows[index].with_rhs(rhs)?;
        if self.roles[index] == Role::Free && !row.is_free() {
            refuse!("with a limit on it, the model is not a network");
        }
        revision.0.rows.insert(index, row);
        Ok(())
    }

    /// Changes a column's own bounds. The rows that bound it still hold.
    ///
    /// # Errors
    /// The column is unknown, or the bounds are unusable or cross.
    #[doc(hidden)]
    pub fn revise_column(
        &self,
        revision: &mut Revision,
        arc: ArcId,
        (lower, upper): (Option<f64>, Option<f64>),
    ) -> Result<()> {
        let Some(old) = self.columns.get(arc.index()) else {
            refuse!("there is no column {arc}");
        };
        let new = Interval::written(lower.unwrap_or(old.lower), upper.unwrap_or(old.upper))?;
        if new.lower > new.upper {
            refuse!(
                "lower bound {} exceeds upper bound {}",
                new.lower,
                new.upper
            );
        }
        revision.0.columns.insert(arc.index(), new);
        Ok(())
    }

    /// Whether the column is fixed and left out of the network's balances.
    pub fn is_constant(&self, arc: ArcId) -> bool {
        self.constant_places.contains_key(&arc.index())
    }

    /// The supplies and bounds that follow, some of them unchanged.
    ///
    /// # Errors
    /// A constant would no longer be fixed.
    #[doc(hidden)]
    pub fn edits(&self, revision: &mut Revision, network: &Network) -> Result<Vec<Edit>> {
        let (overlay, mut stale, mut edits) = (&mut revision.0, Stale::default(), Vec::new());
        overlay
            .rows
            .keys()
            .for_each(|&row| self.touch_row(row, &mut stale));
        overlay
            .columns
            .keys()
            .for_each(|&arc| self.touch_arc(arc, &mut stale));
        while let Some((place, arc)) = stale.arcs.pop_first() {
            let (id, limits) = (ArcId::from_index(arc), self.limits(arc, overlay));
            if let Some(constant) = self.constants.get(place) {
                if !limits.is_fixed() {
                    let name = quoted(&network.arc_label(id));
                    refuse!("column {name} must stay fixed, or the model is not a network");
                }
                if limits.bounds.lower != constant.value {
                    overlay.constants.insert(place, limits.bounds.lower);
                    constant
                        .entries
                        .iter()
                        .for_each(|entry| self.touch_row(entry.0, &mut stale));
                }
            }
            let bounds = self.arc_bounds(arc, &limits);
            edits.push(Edit::Bounds(id, bounds.lower, bounds.upper));
            edits.extend(
                self.crossed
                    .get(&arc)
                    .map(|&node| Edit::Supply(node, limits.own_gap)),
            );
            for &(row, _) in self.limiting_rows.get(arc) {
                let clash = limits.clashes.iter().find(|clash| clash.0 == row);
                edits.push(Edit::Supply(
                    NodeId::from_index(row),
                    clash.map_or(0.0, |clash| clash.1),
                ));
            }
        }
        let supply =
            |&row: &usize| Edit::Supply(NodeId::from_index(row), self.supply(row, overlay));
        edits.extend(stale.nodes.iter().map(supply));
        Ok(edits)
    }

    /// Makes the revision's numbers the program's own, once its edits are known.
    #[doc(hidden)]
    pub fn adopt(&mut self, Revision(overlay): Revision) {
        overlay
            .rows
            .into_iter()
            .for_each(|(at, row)| self.rows[at] = row);
        overlay
            .columns
            .into_iter()
            .for_each(|(at, bounds)| self.columns[at] = bounds);
        overlay
            .constants
            .into_iter()
            .for_each(|(at, value)| self.constants[at].value = value);
    }

    fn touch_arc(&self, arc: usize, stale: &mut Stale) {
        let place = self.constant_places.get(&arc).copied();
        stale.arcs.insert((place.unwrap_or(usize::MAX), arc));
    }

    fn touch_row(&self, row: usize, stale: &mut Stale) {
        if self.roles[row] == Role::Node {
            stale.nodes.insert(row);
        }
        let limited = self.limited_arc(row).map(|(arc, _)| arc);
        if let Some(arc) = limited.or_else(|| self.range_arc(row)) {
            self.touch_arc(arc, stale);
        }
    }
}
