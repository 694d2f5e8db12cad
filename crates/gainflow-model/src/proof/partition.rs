//! The groups of nodes that some arcs join, each measured in one unit.

use super::allowance::Allowance;
use crate::support::Groups;
use crate::support::tolerances::ROUND_OFF;
use crate::{Arc, Network};

/// A group stops growing where the units of its nodes differ by more than this, to avoid overflow.
const WIDEST_WEIGHT: f64 = 1e60;

/// Each node's group, named by its first node, and the weight that converts to that node's unit.
/// Group 0 is everything outside.
pub(super) type Partition = Vec<(u32, f64)>;

/// The groups that these arcs join, each of which [`joins_nodes`].
/// The weights agree across a spanning forest of them: `weight(tail) = gain·weight(head)`.
pub(super) fn joined_by(network: &Network, joining: &[u32]) -> Partition {
    let (arcs, size) = (network.arcs(), network.node_count() + 1);
    let ends = |&arc: &u32| {
        [arcs[arc as usize].tail(), arcs[arc as usize].head()].map(|end| (end.number(), arc))
    };
    let at_node = Groups::new(size, joining.iter().flat_map(ends));
    let (mut partition, mut waiting) = (vec![(0, 0.0); size], Vec::new());
    for (first, _) in joining.iter().flat_map(ends) {
        if partition[first].0 == 0 {
            partition[first] = (first as u32, 1.0);
            waiting.push(first);
        }
        while let Some(node) = waiting.pop() {
            for arc in at_node.get(node).iter().map(|&arc| &arcs[arc as usize]) {
                let (other, weight): (usize, f64) = match arc.tail().number() == node {
                    true => (arc.head().number(), partition[node].1 / arc.gain()),
                    false => (arc.tail().number(), partition[node].1 * arc.gain()),
                };
                let is_tame = (1.0 / WIDEST_WEIGHT..WIDEST_WEIGHT).contains(&weight.abs());
                if partition[other].0 == 0 && is_tame {
                    partition[other] = (first as u32, weight);
                    waiting.push(other);
                }
            }
        }
    }
    partition
}

/// Whether an arc takes flow from one ordinary node to another, or to the same.
pub(super) fn joins_nodes(arc: &Arc) -> bool {
    !arc.tail().is_slack() && !arc.head().is_slack() && arc.gain() != 0.0
}

/// `γ` by group: how far from 1 the gain of a loop in it can be by the rounding of its arcs alone.
pub(super) fn gain_roundings(partition: &Partition, allowance: &Allowance) -> Vec<f64> {
    let mut roundings = vec![ROUND_OFF; partition.len()];
    for &(group, _) in partition {
        let rounding = &mut roundings[group as usize];
        *rounding = (*rounding + ROUND_OFF).min(allowance.dual_rounding);
    }
    roundings
}
