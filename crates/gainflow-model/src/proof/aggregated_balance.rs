//! The balance equations of single nodes, and their sums over the groups that large flows join.
//!
//! A large flow is known only to its rounding, so a node that it passes can be short by that much
//! unseen. But within a group of nodes that holds both its ends, the flow cancels. So a circulation,
//! however large, hides nothing from the balance of its group.

use super::allowance::Allowance;
use super::feasible::exact_imbalances;
use super::larger;
use super::partition::{Partition, gain_roundings, joined_by, joins_nodes};
use crate::support::Wide;
use crate::{HUGE_BOUND, Network};

/// Each round of groups takes in flows this many times smaller than the largest not yet inside one.
/// So a flow hides at most this many times the rounding of those that leave its group.
const BAND: f64 = 1e3;

/// The balance of a node or a group, in the unit of its first node.
#[derive(Clone, Copy, Default)]
pub(super) struct AggregatedBalance {
    /// With each cycle whose gain is 1 but for rounding taken at exactly 1, as its decimals would be.
    sum: Wide,
    /// With the gains as they are in binary. A ray has none: it could sell what rounding gains.
    binary_sum: Option<f64>,
    /// The magnitudes of the units, the supplies and the ordinary bounds that flows rest on.
    pub data: f64,
    /// The magnitudes of the flows in and out, and of what cycles inside gain or lose.
    pub net: f64,
    /// The rest of the flow round those cycles.
    pub cancelled: f64,
    /// `Σ |y|`.
    pub weights: f64,
    /// `γ`: how far from 1 the gain of a cycle inside can be by rounding alone.
    gain_rounding: f64,
}

impl AggregatedBalance {
    pub fn imbalance(&self) -> f64 {
        let decimal = self.sum.value().abs();
        self.binary_sum
            .map_or(decimal, |sum| decimal.min(sum.abs()))
    }

    /// `|e| ≤ allowed + γ·cancelled`.
    pub fn is_within(&self, allowed: f64) -> bool {
        let allowed = allowed + self.gain_rounding * self.cancelled;
        self.imbalance() <= allowed && allowed.is_finite()
    }
}

/// Flows, or the entries of a ray, with what they are to balance.
pub(super) struct AggregatedBalances<'a> {
    network: &'a Network,
    allowance: &'a Allowance,
    flows: &'a [f64],
    /// A ray has no supplies to meet and no bounds to rest on.
    is_ray: bool,
    /// `e` by node index; empty for a ray.
    imbalances: Vec<f64>,
}

impl<'a> AggregatedBalances<'a> {
    pub fn of_flows(network: &'a Network, flows: &'a [f64], allowance: &'a Allowance) -> Self {
        let nodes: Vec<usize> = (0..network.node_count()).collect();
        AggregatedBalances {
            network,
            allowance,
            flows,
            is_ray: false,
            imbalances: exact_imbalances(network, flows, &nodes),
        }
    }

    pub fn of_ray(network: &'a Network, ray: &'a [f64], allowance: &'a Allowance) -> Self {
        AggregatedBalances {
            network,
            allowance,
            flows: ray,
            is_ray: true,
            imbalances: Vec::new(),
        }
    }

    /// Shows `passes` the balance of each node, and of each group that flows above one unit join.
    /// Returns the index of the first node whose balance, or whose group's, does not pass.
    pub fn check_each(
        &self,
        mut passes: impl FnMut(&AggregatedBalance) -> bool,
    ) -> Result<(), usize> {
        let unit = if self.is_ray {
            0.0
        } else {
            self.allowance.flow_unit
        };
        let moving: Vec<u32> = (0..self.flows.len() as u32)
            .filter(|&arc| self.flows[arc as usize] != 0.0)
            .collect();
        let mut partition: Partition = (0..=self.network.node_count() as u32)
            .map(|node| (node, 1.0))
            .collect();
        let mut threshold = f64::INFINITY;
        loop {
            let balances = self.by_group(&moving, &partition);
            if let Some(index) = balances[1..].iter().position(|sum| !passes(sum)) {
                return Err(index);
            }
            let sizes = moving.iter().map(|&arc| self.inner_size(arc));
            let largest = sizes.filter(|&size| size < threshold).fold(0.0, larger);
            if largest <= unit {
                return Ok(());
            }
            threshold = largest / BAND;
            let is_large =
                |arc: &u32| self.inner_size(*arc) > 0.0 && self.inner_size(*arc) >= threshold;
            partition = joined_by(
                self.network,
                &moving.iter().copied().filter(is_large).collect::<Vec<_>>(),
            );
        }
    }

    /// The magnitude of an arc's flow if it joins two ordinary nodes, and otherwise 0.
    fn inner_size(&self, index: u32) -> f64 {
        let arc = &self.network.arcs()[index as usize];
        if joins_nodes(arc) {
            self.flows[index as usize].abs()
        } else {
            0.0
        }
    }

    fn by_group(&self, moving: &[u32], partition: &Partition) -> Vec<AggregatedBalance> {
        let empty = |gain_rounding| AggregatedBalance {
            gain_rounding,
            ..AggregatedBalance::default()
        };
        let roundings = gain_roundings(partition, self.allowance);
        let mut balances: Vec<_> = roundings.into_iter().map(empty).collect();
        for &(group, weight) in partition {
            balances[group as usize].weights += weight.abs();
        }
        let nodes = self.network.supplies().iter().zip(&self.imbalances);
        for (&(group, weight), (supply, imbalance)) in partition[1..].iter().zip(nodes) {
            let balance = &mut balances[group as usize];
            balance.sum.add(-weight * supply);
            *balance.binary_sum.get_or_insert(0.0) += weight * imbalance;
            balance.data += weight.abs() * (self.allowance.flow_unit + supply.abs());
        }
        for index in moving.iter().map(|&arc| arc as usize) {
            let (arc, flow) = (&self.network.arcs()[index], self.flows[index]);
            let ((from, out), (to, into)) = (
                partition[arc.tail().number()],
                partition[arc.head().number()],
            );
            let (out, into) = (out * flow, into * arc.gain() * flow);
            let rests = (flow == arc.lower() || flow == arc.upper()) && flow.abs() < HUGE_BOUND;
            let data_share = match (self.is_ray, rests) {
                (true, _) => 0.0,
                (false, true) => 1.0,
                (false, false) => (arc.least_flow() / flow).abs().min(1.0),
            };
            let gain_rounding = balances[from as usize].gain_rounding;
            let mut enter = |group: u32, term: f64, whole: f64| {
                let balance = &mut balances[group as usize];
                balance.sum.add(term);
                balance.data += data_share * whole;
                balance.net += term.abs();
                balance.cancelled += larger(whole - term.abs(), 0.0);
            };
            // An arc inside a group adds nothing unless it closes a cycle whose gain is not 1.
            let cancels = (out - into).abs() <= gain_rounding * out.abs() && out.is_finite();
            if from != to {
                enter(from, out, out.abs());
                enter(to, -into, into.abs());
            } else if !cancels {
                enter(from, out - into, larger(out.abs(), into.abs()));
            }
        }
        balances
    }
}
