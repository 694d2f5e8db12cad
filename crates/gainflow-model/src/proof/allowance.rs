//! The tolerances in the units of one network. No number of a claim can widen them.

use super::larger;
use crate::support::tolerances::{DEFAULT_TOLERANCE, DUAL_ROUNDING, PRIMAL_ROUNDING, UNDERFLOW};
use crate::{Arc, HUGE_BOUND, Network, Tolerance};

pub(super) struct Allowance {
    /// `τ`.
    pub tolerance: f64,
    /// `X₁`: 1, or the largest amount if all are smaller.
    pub flow_unit: f64,
    /// `C₁`: 1, or the largest cost if all are smaller.
    pub cost_unit: f64,
    /// `ρx`.
    pub primal_rounding: f64,
    /// `ρ`.
    pub dual_rounding: f64,
}

impl Allowance {
    /// The claimed `flows` can only make it smaller: if they and the supplies are tiny, so is its unit.
    pub fn new(network: &Network, flows: &[f64], tolerance: Tolerance) -> Allowance {
        let tolerance = tolerance.value();
        // A looser tolerance is for answers with fewer digits, so it loosens rounding in step.
        let rounding =
            |share: f64| (share * (tolerance / DEFAULT_TOLERANCE).max(1.0)).min(tolerance);
        let bounds = network
            .arcs()
            .iter()
            .flat_map(|arc| [arc.lower(), arc.upper()])
            .filter(|bound| bound.abs() < HUGE_BOUND);
        let supplies = || network.supplies().iter().copied();
        Allowance {
            tolerance,
            flow_unit: unit_of(bounds, supplies()).min(unit_of(flows.iter().copied(), supplies())),
            cost_unit: unit_of(network.arcs().iter().map(Arc::cost), std::iter::empty()),
            primal_rounding: rounding(PRIMAL_ROUNDING),
            dual_rounding: rounding(DUAL_ROUNDING),
        }
    }

    /// The right side of (P1): how far from a bound a flow may be, and still count as on it.
    #[inline]
    pub fn at_bound(&self, bound: f64) -> f64 {
        let share = if bound.abs() < HUGE_BOUND {
            self.tolerance
        } else {
            self.primal_rounding
        };
        self.tolerance * self.flow_unit + share * bound.abs()
    }

    /// `τ·(C₁ + |c|)`: how far an arc's cost may be off.
    #[inline]
    pub fn on_cost(&self, cost: f64) -> f64 {
        self.tolerance * (self.cost_unit + cost.abs())
    }

    /// `τ·Z`: how far an objective may be off.
    pub fn on_objective(&self, objective: f64) -> f64 {
        self.tolerance * (self.cost_unit * self.flow_unit + objective.abs())
    }
}

/// 1, or the largest magnitude if all are smaller. Either list may be long and all zeros, so they
/// are read by turns.
fn unit_of(mut one: impl Iterator<Item = f64>, mut other: impl Iterator<Item = f64>) -> f64 {
    let mut unit = UNDERFLOW;
    while unit < 1.0 {
        let next = [one.next(), other.next()];
        if next == [None, None] {
            return unit;
        }
        for value in next.into_iter().flatten() {
            unit = larger(value.abs(), unit);
        }
    }
    1.0
}
