//! Accepting a proof of infeasibility that was found without a phase 1.

use gainflow_model::{FarkasCertificate, Network, Outcome};

use super::answer::{Proven, checked};
use crate::control::{Monitor, Phase};
use crate::tolerances::{DUAL_ZERO, INFEASIBLE_GAP};

/// The verdict, if the weights prove a gap that no change of the data within the tolerance could
/// close. A smaller gap may be the data's rounding, which only phase 1 can measure.
pub(crate) fn prove_plainly_infeasible(
    network: &Network,
    proof: FarkasCertificate,
    monitor: &mut Monitor<'_>,
) -> Option<Proven> {
    let weights = proof.weights();
    let (mut gap, mut terms) = (0.0, 0.0);
    for (weight, supply) in weights.iter().zip(network.supplies()) {
        (gap, terms) = (
            gap + weight * supply,
            terms + weight.abs() * (1.0 + supply.abs()),
        );
    }
    for arc in network.arcs() {
        let (out, into) = (
            arc.tail().value_in(weights),
            arc.gain() * arc.head().value_in(weights),
        );
        if (out == 0.0) & (into == 0.0) {
            continue;
        }
        let flow = match out - into {
            net if net.abs() <= DUAL_ZERO * out.abs() => arc.lower().max(0.0).min(arc.upper()),
            net if net > 0.0 => arc.upper(),
            _ => arc.lower(),
        };
        (gap, terms) = (
            gap - (out - into) * flow,
            terms + (out.abs() + into.abs()) * flow.abs(),
        );
    }
    let tolerance = monitor.settings.tolerance().value();
    let is_plain = gap > INFEASIBLE_GAP.max(10.0 * tolerance) * terms;
    is_plain.then(|| monitor.begin(Phase::Check))?;
    checked(network, Outcome::Infeasible(proof), monitor).ok()
}
