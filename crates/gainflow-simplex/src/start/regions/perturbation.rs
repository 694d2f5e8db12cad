//! Making a surplus cheaper to leave late, and a shortage cheaper to meet early.
//!
//! At one penalty for all periods a surplus is dumped wherever it arises, the stores between stay out
//! of the basis, and no region can reach it. Under a penalty that falls along the node ordering, it
//! travels on until some region has a use for it.

use gainflow_basis::forest::BasicArc;
use gainflow_model::HUGE_BOUND;

use super::parent_forest::{OrderedNetwork, ParentForest, owner};

/// The share by which a penalty differs from end to end. It has to outweigh the cost of storing, and
/// the last pivots have to undo it; anything from 0.001 to 0.1 works alike.
const SPREAD: f64 = 0.02;

/// The true costs of the penalty arcs, while they have others.
pub(super) struct PenaltyPerturbation {
    replaced: Vec<(u32, f64)>,
    threshold: f64,
}

impl PenaltyPerturbation {
    /// Charges artificial flow `big_m`, and perturbs that and the costs of the penalty arcs.
    pub fn apply(
        whole: &mut OrderedNetwork,
        basis: &mut ParentForest,
        big_m: f64,
    ) -> PenaltyPerturbation {
        let (table, is_whole) = (&mut whole.table, whole.traits.is_whole);
        let nodes = table.node_count();
        let perturbed = |cost: f64, node: usize, is_surplus: bool| {
            let distance = if is_surplus { nodes - node } else { node };
            let extra = cost * SPREAD * distance as f64 / nodes as f64;
            cost + if is_whole { extra.floor() } else { extra }
        };
        let (mut replaced, threshold) = (Vec::new(), table.penalty_threshold());
        for arc in 0..table.arc_count() {
            if table.is_penalty_arc(arc, threshold) {
                let cost = table.costs[arc];
                replaced.push((arc as u32, cost));
                table.costs[arc] = perturbed(cost, owner(table, arc), table.heads[arc] == 0);
            }
        }
        for (node, link) in basis.links.iter_mut().enumerate().skip(1) {
            let cost = big_m * f64::from(whole.scales[node]);
            *link = link.with_cost(match link.is_artificial() {
                true if link.lower() < 0.0 => -perturbed(cost, node, false),
                true => perturbed(cost, node, true),
                false => table.costs[link.id() as usize],
            });
        }
        PenaltyPerturbation {
            replaced,
            threshold,
        }
    }

    /// The shortages and surpluses that are paying a penalty.
    pub fn penalised_flow(&self, basis: &ParentForest) -> f64 {
        let is_penalised = |arc: &&BasicArc| {
            arc.is_artificial()
                || (arc.cost() > self.threshold
                    && arc.upper() >= HUGE_BOUND
                    && arc.tail().min(arc.head()) == 0)
        };
        basis
            .links
            .iter()
            .filter(is_penalised)
            .map(|arc| arc.flow().abs())
            .sum()
    }

    pub fn remove(self, whole: &mut OrderedNetwork) {
        for (arc, cost) in self.replaced {
            whole.table.costs[arc as usize] = cost;
        }
    }
}
