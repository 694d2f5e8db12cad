//! `μ`: the errors in a reduced cost that are both rounding and too small to matter.

use super::allowance::Allowance;
use super::arc_sums::ArcSums;
use super::optimal::Claim;
use super::{larger, smaller};
use crate::HUGE_BOUND;
use crate::support::tolerances::{TINY_COST, TINY_COST_SHARE};

/// `μ = min(least + share·P, most + share·|c|)`.
pub(super) struct SmallErrors {
    /// A potential near 0 can be the difference of two of the usual size.
    pub least: f64,
    share: f64,
    /// More would show in the objective if every unit of flow paid it, or beside a tiny cost.
    pub most: f64,
}

impl SmallErrors {
    /// The errors of plain rounding.
    pub fn of_rounding(sums: &ArcSums, allowance: &Allowance) -> SmallErrors {
        let rounding = allowance.dual_rounding;
        let mean = mean_cost(sums, sums.total_flow, allowance);
        let mut most = allowance.tolerance * mean;
        if has_tiny_cost(sums, allowance) {
            most = smaller(most, TINY_COST_SHARE * sums.smallest_cost);
        }
        SmallErrors {
            least: rounding * mean,
            share: rounding,
            most,
        }
    }

    /// The same, or in a network with gains and no tiny cost, rounding magnified up to the tolerance.
    pub fn of_claim(claim: &Claim<'_>) -> SmallErrors {
        let (network, sums, allowance) = (claim.network, &claim.sums, claim.allowance);
        let plain = SmallErrors::of_rounding(sums, allowance);
        let is_pure = || network.arcs().iter().all(|arc| arc.gain().abs() == 1.0);
        if has_tiny_cost(sums, allowance) || is_pure() {
            return plain;
        }
        // Beyond the supplies, a huge flow only circulates, and says nothing of what a unit costs.
        let supplies: f64 = network.supplies().iter().map(|supply| supply.abs()).sum();
        let counted = |flow: &f64| match flow.abs() {
            size if size < HUGE_BOUND => size,
            size => smaller(size, supplies),
        };
        let total_flow = claim.flows.iter().map(counted).sum();
        SmallErrors {
            share: allowance.tolerance,
            most: allowance.tolerance * mean_cost(sums, total_flow, allowance),
            ..plain
        }
    }

    pub fn at(&self, cost: f64, price: f64) -> f64 {
        smaller(
            self.least + self.share * price,
            self.most + self.share * cost.abs(),
        )
    }
}

/// `c̄`.
fn mean_cost(sums: &ArcSums, total_flow: f64, allowance: &Allowance) -> f64 {
    let objective = allowance.cost_unit * allowance.flow_unit + sums.cost.abs();
    larger(
        objective / (allowance.flow_unit + total_flow),
        sums.smallest_cost,
    )
}

/// Whether some cost is so small that an error which the objective would not show could hide it whole.
fn has_tiny_cost(sums: &ArcSums, allowance: &Allowance) -> bool {
    sums.smallest_cost <= TINY_COST * allowance.cost_unit
}
