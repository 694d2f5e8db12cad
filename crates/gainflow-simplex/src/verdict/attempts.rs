//! Getting to an answer that passes the proof check, with more caution each time one does not.

use gainflow_model::{Network, Tolerance};

use super::answer::Proven;
use super::near_feasible::nearest_feasible;
use super::refinement::prove_refined;
use crate::control::{Halt, Monitor};
use crate::phases::{self, Verdict};
use crate::start;
use crate::state::{State, Table};
use crate::tolerances::Precision;

/// The attempts after the first, each from an all-artificial basis.
const RETRIES: [Precision; 3] = [
    Precision {
        rounds_huge_flows: true,
        ..Precision::SHARP
    },
    Precision {
        dual: 1e-12,
        primal: 1e-12,
        negligible: 1e-14,
        rounds_huge_flows: true,
    },
    Precision {
        dual: 1e-10,
        primal: 1e-11,
        negligible: 1e-11,
        rounds_huge_flows: true,
    },
];

/// Tries again after an attempt broke down for this `cause`. Returns the result, the state that it
/// ended at unless all broke down, and the number of attempts with the first.
pub(crate) fn retry(
    network: &Network,
    cause: &str,
    monitor: &mut Monitor<'_>,
) -> (Result<Proven, Halt>, Option<State>, usize) {
    for (attempts, precision) in (2..).zip(RETRIES) {
        let mut state = start::all_artificial(Table::new(network));
        state.set_precision(precision);
        let result = attempt_in_two_phases(network, &mut state, monitor);
        state.set_precision(Precision::SHARP);
        if !matches!(result, Err(Halt::Breakdown(_))) {
            return (result, Some(state), attempts);
        }
    }
    (
        Err(Halt::Breakdown(cause.to_owned())),
        None,
        1 + RETRIES.len(),
    )
}

/// Goes to a proven verdict with no big-M phase, so that no cost can drive flows before phase 1 ends.
fn attempt_in_two_phases(
    network: &Network,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<Proven, Halt> {
    let verdict = match phases::phase_one(state, monitor)? {
        Some(proof) => Verdict::Infeasible(proof),
        None => phases::conclude(state, monitor)?,
    };
    prove_or_relax(network, state, verdict, monitor)
}

/// Proves a verdict, or the feasible one that takes its place if the gap is within the tolerance.
pub(crate) fn prove_or_relax(
    network: &Network,
    state: &mut State,
    verdict: Verdict,
    monitor: &mut Monitor<'_>,
) -> Result<Proven, Halt> {
    let proven = prove_refined(network, state, &verdict, monitor);
    let Verdict::Infeasible(proof) = &verdict else {
        return proven;
    };
    // A sound proof of infeasibility yields only to a gap that is small for the data around it, and
    // with whole numbers not at all, unless the caller asks for a looser tolerance.
    let is_lenient = proven.is_err() || monitor.settings.tolerance() > Tolerance::default();
    if !is_lenient && state.table().has_whole_flows() {
        return proven;
    }
    let mut relax = || {
        let unit = if is_lenient {
            state.traits().flow_unit
        } else {
            0.0
        };
        let Some(mut relaxed) = nearest_feasible(network, state, proof, unit, monitor)? else {
            return Ok(None);
        };
        let verdict = phases::conclude(&mut relaxed, monitor)?;
        Ok(Some((
            prove_refined(network, &mut relaxed, &verdict, monitor)?,
            relaxed,
        )))
    };
    match relax() {
        Ok(Some((proven, relaxed))) => {
            *state = relaxed;
            Ok(proven)
        }
        Ok(None) | Err(Halt::Breakdown(_)) => proven,
        Err(halt) => Err(halt),
    }
}
