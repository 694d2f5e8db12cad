//! The proof of unboundedness: a feasible flow, a ray, and (R1) to (R3).

use super::aggregated_balance::AggregatedBalances;
use super::allowance::Allowance;
use super::feasible::check_feasible;
use super::{ProofError, Residuals, arc_label, check_shape, larger, node_label, normalised};
use crate::support::tolerances::{ROUND_OFF, UNDERFLOW};
use crate::{Network, UnboundedRay};

pub(super) fn check_unbounded(
    network: &Network,
    proof: &UnboundedRay,
    allowance: &Allowance,
) -> Result<Residuals, ProofError> {
    check_shape("flows", proof.flows(), network.arc_count())?;
    let residuals = check_feasible(network, proof.flows(), allowance)?;
    check_shape("entries of the ray", proof.ray(), network.arc_count())?;

    // (R1).
    let blocked = network
        .arcs()
        .iter()
        .zip(proof.ray())
        .position(|(arc, &change)| {
            (change > 0.0 && arc.upper().is_finite()) || (change < 0.0 && arc.lower().is_finite())
        });
    if let Some(arc) = blocked {
        return Err(ProofError::RayBlocked(arc_label(network, arc)));
    }

    // (R2), and `σ`: the share by which the ray could have to change to balance, whichever way the
    // gains were rounded. A cycle that nearly breaks even magnifies it.
    let (ray, mut correction) = (normalised(proof.ray()), 0.0);
    AggregatedBalances::of_ray(network, &ray, allowance)
        .check_each(|sum| {
            if sum.net > UNDERFLOW * sum.weights {
                let error = sum.imbalance() + ROUND_OFF / 2.0 * sum.cancelled;
                correction = larger(correction, error / sum.net);
            }
            sum.is_within(allowance.primal_rounding * sum.net + f64::MIN_POSITIVE * sum.weights)
        })
        .map_err(|node| ProofError::RayBalance(node_label(network, node)))?;

    // (R3). Along a chain of lossy arcs a true ray underflows, and (R2) cannot see such entries.
    // So the profit must then come from entries far above them.
    let (mut gross_cost, mut dearest, mut underflows) = (0.0, 0.0, false);
    for (arc, &change) in network.arcs().iter().zip(&ray) {
        if change != 0.0 {
            gross_cost += (arc.cost() * change).abs();
            dearest = larger(dearest, arc.cost().abs());
            underflows |= change.abs() < UNDERFLOW
                || (arc.gain() != 0.0 && (arc.gain() * change).abs() < UNDERFLOW);
        }
    }
    let unseen = if underflows {
        UNDERFLOW.sqrt() * dearest
    } else {
        0.0
    };
    if -network.cost_of(&ray) > (ROUND_OFF + correction) * gross_cost + unseen + f64::MIN_POSITIVE {
        Ok(residuals)
    } else {
        Err(ProofError::RayCost)
    }
}
