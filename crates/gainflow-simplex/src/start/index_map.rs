//! The way between a network and a subproblem made from it.

use gainflow_model::support::large;

use crate::state::{Snapshot, Table, pick};

/// For each node and arc of a subproblem, its number in the network that it was made from.
pub(super) struct IndexMap {
    /// The slack node comes first.
    pub nodes: Vec<u32>,
    pub arcs: Vec<u32>,
}

impl IndexMap {
    pub fn identity(table: &Table) -> IndexMap {
        IndexMap {
            nodes: large::collect(0..table.supplies.len() as u32),
            arcs: large::collect(0..table.arc_count() as u32),
        }
    }

    /// The subproblem as a network of its own. `numbers` has each of its nodes' number in it.
    pub fn extract(&self, whole: &Table, numbers: &[u32]) -> Table {
        let ends = |ends: &[u32]| {
            large::collect(
                self.arcs
                    .iter()
                    .map(|&arc| numbers[ends[arc as usize] as usize]),
            )
        };
        Table {
            tails: ends(&whole.tails),
            heads: ends(&whole.heads),
            gains: pick(&whole.gains, &self.arcs),
            costs: pick(&whole.costs, &self.arcs),
            bounds: pick(&whole.bounds, &self.arcs),
            supplies: pick(&whole.supplies, &self.nodes),
            constant_cost: 0.0,
        }
    }

    /// Puts the subproblem's arcs in this order.
    pub fn reorder_arcs(&mut self, table: &mut Table, order: &[u32]) {
        self.arcs = pick(&self.arcs, order);
        table.reorder(order);
    }

    /// Puts the subproblem's nodes in this order, and returns each one's new number.
    pub fn reorder_nodes(&mut self, table: &mut Table, order: &[u32]) -> Vec<u32> {
        let numbers = positions(order);
        for end in table.tails.iter_mut().chain(&mut table.heads) {
            *end = numbers[*end as usize];
        }
        table.supplies = pick(&table.supplies, order);
        self.nodes = pick(&self.nodes, order);
        numbers
    }

    /// The subproblem's share of a basis, whose artificial nodes are in order.
    pub fn project(&self, whole: &Snapshot) -> Snapshot {
        let is_artificial = |node: &u32| whole.artificial_nodes.binary_search(node).is_ok();
        let nodes = (0..)
            .zip(&self.nodes)
            .filter(|(_, node)| is_artificial(node));
        Snapshot {
            statuses: pick(&whole.statuses, &self.arcs),
            artificial_nodes: nodes.map(|(own, _)| own).collect(),
        }
    }

    /// Writes the subproblem's basis into that of the whole.
    pub fn restore(&self, part: &Snapshot, whole: &mut Snapshot) {
        for (&origin, &status) in self.arcs.iter().zip(&part.statuses) {
            whole.statuses[origin as usize] = status;
        }
        (whole.artificial_nodes).extend(pick(&self.nodes, &part.artificial_nodes));
    }
}

/// Where each of the numbers from 0 stands in `order`.
pub(super) fn positions(order: &[u32]) -> Vec<u32> {
    let mut positions = vec![0; order.len()];
    for (position, &item) in (0..).zip(order) {
        positions[item as usize] = position;
    }
    positions
}
