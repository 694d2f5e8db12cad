//! From any basis to a verdict, by the primal simplex.

mod big_m;
mod repair;

use gainflow_model::FarkasCertificate;

use crate::control::{Halt, Mechanism, Monitor, Phase};
use crate::primal::{self, Entering, Pricer, Stop};
use crate::state::{MOST_RESOLVES, State, TemporaryCosts};
use crate::tolerances::UNDERFLOW;

pub(crate) use big_m::BigM;
pub(crate) use repair::{Repair, Violations};

/// What a basis shows. Its flows are free of drift.
pub(crate) enum Verdict {
    Optimal,
    Infeasible(FarkasCertificate),
    Unbounded(Entering),
}

/// Runs the phases that the basis needs.
///
/// A penalty on artificial flow usually reaches the optimum in one go, but no penalty is large enough
/// for every set of gains, so only a true phase 1 may call a network infeasible.
pub(crate) fn conclude(state: &mut State, monitor: &mut Monitor<'_>) -> Result<Verdict, Halt> {
    let mut is_feasible = state.open_artificials()?;
    for round in 0..MOST_RESOLVES {
        if !is_feasible {
            let is_done = round == 0 && BigM::standard(state).run(state, monitor)?;
            if !is_done && let Some(certificate) = phase_one(state, monitor)? {
                return Ok(Verdict::Infeasible(certificate));
            }
        }
        state.close_artificials();
        monitor.begin(Phase::Optimality);
        let stop = primal::run(state, monitor)?;
        is_feasible = state.refresh_flows();
        match stop {
            _ if !is_feasible => {}
            Stop::Optimal => return Ok(Verdict::Optimal),
            Stop::Unblocked(entering) => return Ok(Verdict::Unbounded(entering)),
        }
    }
    Err(unstable())
}

/// Brings a subproblem near its optimum, or to the end of phase 1.
pub(crate) fn solve_subproblem(state: &mut State, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
    let is_feasible = state.open_artificials()?
        || BigM::standard(state).run(state, monitor)?
        || phase_one(state, monitor)?.is_none();
    if is_feasible {
        state.close_artificials();
        monitor.begin(Phase::Optimality);
        primal::run_without_huge_steps(Pricer::new(state, monitor.settings), state, monitor)?;
    }
    Ok(())
}

fn unstable() -> Halt {
    Halt::Breakdown("the basis is so near singular that its flows keep leaving their bounds".into())
}

/// Minimises the artificial flow, and returns the potentials' proof if some remains.
pub(crate) fn phase_one(
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<Option<FarkasCertificate>, Halt> {
    for _ in 0..MOST_RESOLVES {
        if state.open_artificials()? {
            return Ok(None);
        }
        let state = &mut TemporaryCosts::new(state);
        let zeros = vec![0.0; state.table().arc_count()];
        state.set_all(zeros);
        state.load(1.0);
        monitor.begin(Phase::Feasibility);
        monitor.note(Mechanism::PhaseOne);
        if matches!(primal::run(state, monitor)?, Stop::Optimal) && state.refresh_flows() {
            return Ok(state.has_artificial_flow().then(|| farkas_weights(state)));
        }
    }
    Err(unstable())
}

/// Phase 1's potentials, negated. Only the trees below artificial arcs have any. Along a long lossy path they
/// are kept from underflowing, since a weight of 0 would claim that the rest of the path is no use.
fn farkas_weights(state: &State) -> FarkasCertificate {
    let forest = &state.forest();
    let mut weights = vec![0.0; forest.node_count() + 1];
    for top in state.artificial_nodes() {
        weights[top as usize] = forest.predecessor(top).cost();
        for node in forest.subtree(top).skip(1) {
            let weight = forest.multiplier(node) * weights[forest.parent(node) as usize];
            weights[node as usize] = weight.abs().max(UNDERFLOW).copysign(weight);
        }
    }
    FarkasCertificate::new(weights.split_off(1))
}
