//! Getting to an answer that passes the proof check, and trying again if one does not.

use gainflow_model::{Network, Tolerance};

use super::answer::Proven;
use super::near_feasible::nearest_feasible;
use super::refinement::prove_refined;
use crate::control::{Halt, Monitor};
use crate::phases::{self, Verdict};
use crate::start;
use crate::state::{State, Table};

/// Tries once more after an attempt broke down: from artificial arcs alone, and with no big-M phase, so
/// that no cost can drive flows before phase 1 ends. Also returns the state that it ended at.
pub(crate) fn retry(network: &Network, monitor: &mut Monitor<'_>) -> (Result<Proven, Halt>, State) {
    let mut state = start::all_artificial(Table::new(network));
    state.rounds_huge_flows = true;
    let result = phases::phase_one(&mut state, monitor).and_then(|proof| {
        let verdict = match proof {
            Some(proof) => Verdict::Infeasible(proof),
            None => phases::conclude(&mut state, monitor)?,
        };
        prove_or_relax(network, &mut state, verdict, monitor)
    });
    state.rounds_huge_flows = false;
    (result, state)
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
