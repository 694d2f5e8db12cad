//! The proof of an optimum: a feasible flow, potentials that no arc can improve on, and no gap
//! between the flow's cost and the least cost that the potentials prove.

use super::allowance::Allowance;
use super::arc_sums::ArcSums;
use super::duality_gap::DualityGap;
use super::feasible::{check_balance, check_bounds};
use super::{ProofError, Residuals, arc_label, check_shape, larger, price_terms, wanted_bound};
use crate::support::large;
use crate::support::tolerances::ROUND_OFF;
use crate::{Network, Solution, Tolerance};

pub(super) fn check_optimal(
    network: &Network,
    solution: &Solution,
    allowance: &Allowance,
) -> Result<Residuals, ProofError> {
    let (flows, stored) = (solution.flows(), solution.reduced_costs());
    let potentials = by_node_number(network, flows, solution.potentials())?;
    let mut misstated = None;
    let sums = ArcSums::new(
        network,
        (flows, &potentials),
        allowance,
        &mut |first, batch| {
            let stored = stored.get(first..first + batch.len()).unwrap_or(batch);
            let pairs = || stored.iter().zip(batch);
            if pairs().fold(false, |any, (stored, found)| any | (stored != found)) {
                let arcs = (first..).zip(&network.arcs()[first..]);
                let wrong = arcs.zip(pairs()).find(|&((_, arc), (stored, found))| {
                    let rounding = allowance.dual_rounding * price_terms(arc, &potentials);
                    let agrees = (stored - found).abs() <= allowance.on_cost(arc.cost()) + rounding;
                    !agrees
                });
                misstated = misstated.or(wrong.map(|((index, _), _)| index));
            }
        },
    );
    let derived_figures = || {
        check_shape("reduced costs", stored, network.arc_count())?;
        misstated.map_or(Ok(()), |arc| {
            Err(ProofError::ReducedCost(arc_label(network, arc)))
        })
    };
    let claim = Claim {
        network,
        flows,
        potentials: &potentials,
        objective: solution.objective(),
        sums,
        allowance,
    };
    match claim.check() {
        Ok(residuals) if misstated.is_none() && stored.len() == flows.len() => Ok(residuals),
        // Stale reduced costs are the likelier cause of a wrong objective.
        result @ (Ok(_) | Err(ProofError::Objective(..) | ProofError::Gap(..))) => {
            derived_figures().and(result)
        }
        fault => fault,
    }
}

impl Solution {
    /// [`Solution::new`] and [`check`](crate::check) together, in one pass over the arcs instead of two.
    ///
    /// # Errors
    /// The flows and potentials do not prove an optimum.
    pub fn checked(
        network: &Network,
        flows: Vec<f64>,
        potentials: Vec<f64>,
        tolerance: Tolerance,
    ) -> Result<(Solution, Residuals), ProofError> {
        let allowance = &Allowance::new(network, &flows, tolerance);
        let numbered = by_node_number(network, &flows, &potentials)?;
        let mut reduced_costs = large::with_room(network.arc_count());
        let sums = ArcSums::new(network, (&flows, &numbered), allowance, &mut |_, batch| {
            reduced_costs.extend_from_slice(batch);
        });
        let objective = sums.cost;
        let claim = Claim {
            network,
            flows: &flows,
            potentials: &numbered,
            objective,
            sums,
            allowance,
        };
        let residuals = claim.check()?;
        let solution = Solution {
            objective,
            flows,
            potentials,
            reduced_costs,
        };
        Ok((solution, residuals))
    }
}

/// The potentials after the slack node's, if they and the flows are as many as they should be.
fn by_node_number(
    network: &Network,
    flows: &[f64],
    potentials: &[f64],
) -> Result<Vec<f64>, ProofError> {
    if flows.len() != network.arc_count() || potentials.len() != network.node_count() {
        check_shape("flows", flows, network.arc_count())?;
        check_shape("potentials", potentials, network.node_count())?;
    }
    Ok([&[0.0], potentials].concat())
}

/// A claimed optimum.
pub(super) struct Claim<'a> {
    pub network: &'a Network,
    pub flows: &'a [f64],
    /// By node number.
    pub potentials: &'a [f64],
    pub objective: f64,
    pub sums: ArcSums,
    pub allowance: &'a Allowance,
}

impl Claim<'_> {
    fn check(&self) -> Result<Residuals, ProofError> {
        let (network, flows, allowance) = (self.network, self.flows, self.allowance);
        let is_proved = self.sums.prove(self.objective, self.potentials, allowance);
        if !is_proved {
            check_shape("flows", flows, network.arc_count())?;
            check_shape("potentials", &self.potentials[1..], network.node_count())?;
        }
        let out_of_bounds = self.sums.out_of_bounds.iter().copied();
        let mut residuals = Residuals {
            bounds: check_bounds(network, flows, out_of_bounds, allowance)?,
            balance: check_balance(network, flows, &self.sums.rows, allowance)?,
            slackness: 0.0,
        };
        if !is_proved {
            residuals.slackness = self.check_slackness()?;
            self.check_objective()?;
            DualityGap::new(self).check()?;
        }
        Ok(residuals)
    }

    /// (D1). Returns the worst relative breach that is more than rounding.
    fn check_slackness(&self) -> Result<f64, ProofError> {
        let (allowance, mut worst) = (self.allowance, 0.0);
        for (index, (arc, &flow)) in self.network.arcs().iter().zip(self.flows).enumerate() {
            let reduced = arc.reduced_cost(&self.potentials[1..]);
            let (price, wanted) = (
                price_terms(arc, self.potentials),
                wanted_bound(arc, reduced),
            );
            let terms = larger(arc.cost().abs(), price);
            let is_rounding = reduced.abs() <= allowance.dual_rounding * terms;
            if reduced.is_finite() & (is_rounding | (flow == wanted)) {
                continue;
            }
            let (room, relative) = (
                (flow - wanted).abs(),
                reduced.abs() / (allowance.cost_unit + terms),
            );
            let rests = room <= allowance.at_bound(wanted) && wanted.is_finite();
            let is_small =
                reduced.abs() <= allowance.on_cost(arc.cost()) + allowance.tolerance * price;
            if !(reduced.is_finite() && (rests || is_small)) {
                let error = relative.min(f64::INFINITY);
                return Err(ProofError::Slackness(arc_label(self.network, index), error));
            }
            worst = larger(
                worst,
                relative.min(room / (allowance.flow_unit + flow.abs())),
            );
        }
        Ok(worst)
    }

    /// (D2).
    fn check_objective(&self) -> Result<(), ProofError> {
        let cost = self.sums.cost;
        let allowed = self.allowance.on_objective(cost) + ROUND_OFF * self.sums.gross_cost;
        if (self.objective - cost).abs() <= allowed && allowed.is_finite() {
            Ok(())
        } else {
            Err(ProofError::Objective(self.objective, cost))
        }
    }
}
