//! A node's supply and capacity, which an added arc carries where they are limits or have a price.

use std::collections::HashMap;

use gainflow_model::{Arc, ArcId, Edit, NodeId};

use super::Problem;
use super::change::Records;
use crate::error::{Result, quoted, refuse};
use crate::range_arc::add_range_arc;

/// One end of the range of a node's supply or demand.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum RangeEnd {
    Least,
    Most,
}

impl Problem {
    /// Lets a node supply anything from 0 to `most`, which may be infinite, as the row of a cost
    /// matrix does. The arc that this adds is none of the input's own.
    ///
    /// # Errors
    /// The node is unknown, `most` is not 0 or more, or the problem is a linear program.
    pub fn limit_supply(&mut self, node: NodeId, most: f64) -> Result<()> {
        if self.is_linear_program() || !(1..=self.node_count()).contains(&node.number()) {
            refuse!("there is no node {node} whose supply could be a limit");
        }
        if most.is_nan() || most < 0.0 {
            refuse!("a limit on a supply cannot be {most}");
        }
        if most.is_finite() {
            add_range_arc(&mut self.network, Arc::new(node, NodeId::SLACK))?;
            return Ok(self.network.set_supply(node, most)?);
        }
        let arc = add_range_arc(&mut self.network, Arc::new(NodeId::SLACK, node))?;
        self.supply_arcs.insert(node, arc);
        Ok(self.network.set_supply(node, 0.0)?)
    }

    /// The end of the node's range that a [`Change::Supply`](super::Change) moves, negative for a
    /// demand. It is `None` for a node without a range.
    pub fn supply_limit(&self, node: NodeId) -> Option<f64> {
        let (_, arc) = self.supply_arc(node)?;
        let amount = match self.range_end(node, arc)? {
            RangeEnd::Least => arc.lower(),
            RangeEnd::Most => arc.upper(),
        };
        Some(if arc.head() == node {
            amount
        } else {
            0.0 - amount
        })
    }

    pub(super) fn amount_edit(
        &self,
        node: NodeId,
        supply: f64,
        records: &mut Records,
    ) -> Result<Edit> {
        let label = || quoted(&self.node_label(node));
        let moved = self.supply_arc(node);
        let end = moved.and_then(|(_, arc)| self.range_end(node, arc));
        if supply.is_nan() || (supply.is_infinite() && end != Some(RangeEnd::Most)) {
            refuse!("the supply of node {} cannot be {supply}", label());
        }
        let Some((id, arc)) = moved else {
            return Ok(Edit::Supply(node, supply));
        };
        let amount = if arc.head() == node {
            supply
        } else {
            0.0 - supply
        };
        if amount < 0.0 {
            let reason = if end.is_some() { "range" } else { "price" };
            refuse!(
                "node {} has a {reason}, so its supply cannot change sign",
                label()
            );
        }
        records.range_ends.extend(end.map(|end| (node, end)));
        match end {
            None => Ok(Edit::Bounds(id, amount, amount)),
            Some(RangeEnd::Least) => self.range_edit(node, id, amount, arc.upper()),
            Some(RangeEnd::Most) => self.range_edit(node, id, arc.lower(), amount),
        }
    }

    /// `throughput_arc` is the node's among the [`throughput_arcs`](Self::throughput_arcs).
    pub(super) fn capacity_edit(
        &self,
        node: NodeId,
        throughput_arc: Option<ArcId>,
        most: f64,
        records: &mut Records,
    ) -> Result<Edit> {
        let label = || quoted(&self.node_label(node));
        if most.is_nan() || most < 0.0 {
            refuse!("the capacity of node {} cannot be {most}", label());
        }
        if let Some(id) = throughput_arc {
            return Ok(Edit::Bounds(id, 0.0, most));
        }
        let moved = self.supply_arc(node);
        let Some(((id, arc), end)) = moved.zip(moved.and_then(|it| self.range_end(node, it.1)))
        else {
            refuse!(
                "node {} has no capacity and no range; change its supply instead",
                label()
            );
        };
        records.range_ends.push((node, end));
        self.range_edit(node, id, arc.lower(), most)
    }

    /// For each node that is split in two, the added arc between its halves.
    pub(super) fn throughput_arcs(&self) -> HashMap<NodeId, ArcId> {
        let added = self.all_arcs().skip(self.own_arcs);
        let joining = added.filter_map(|(id, _)| {
            let (tail, head) = self.ends(id);
            (tail == head && !tail.is_slack()).then_some((tail, id))
        });
        joining.collect()
    }

    fn range_edit(&self, node: NodeId, id: ArcId, least: f64, most: f64) -> Result<Edit> {
        if least > most {
            let label = quoted(&self.node_label(node));
            refuse!("node {label}: the minimum {least} exceeds the maximum {most}");
        }
        Ok(Edit::Bounds(id, least, most))
    }

    fn supply_arc(&self, node: NodeId) -> Option<(ArcId, &Arc)> {
        let id = *self.supply_arcs.get(&node)?;
        Some((id, self.network.arc(id)?))
    }

    /// `None` for an exact amount, which has an arc only for its price.
    fn range_end(&self, node: NodeId, arc: &Arc) -> Option<RangeEnd> {
        let has_only_minimum = arc.lower() > 0.0 && arc.upper().is_infinite();
        let shown = if has_only_minimum {
            RangeEnd::Least
        } else {
            RangeEnd::Most
        };
        let recorded = self.range_ends.get(&node).copied();
        recorded.or((arc.lower() != arc.upper()).then_some(shown))
    }
}
