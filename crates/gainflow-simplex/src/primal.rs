//! The primal simplex: from a feasible basis to an optimal one.

mod pricing;
mod profit;
mod ratio;
mod stall;

use gainflow_model::ArcStatus;

use crate::control::{Halt, Mechanism, Monitor, work};
use crate::state::State;
use pricing::{DoubtfulPricer, Select};
pub(crate) use pricing::{Pricer, improving_arcs};
pub(crate) use profit::cost_rounding;
pub(crate) use ratio::Entering;
use ratio::{Path, RatioTest};
use stall::StallGuard;

/// How a run of pivots ended. The flows have drifted, so neither is a verdict yet.
pub(crate) enum Stop {
    Optimal,
    Unblocked(Entering),
}

/// Pivots until no arc violates optimality, under the costs that the state holds.
pub(crate) fn run(state: &mut State, monitor: &mut Monitor<'_>) -> Result<Stop, Halt> {
    run_with(&mut Pricer::new(state, monitor.settings), state, monitor)
}

/// Goes on from an apparent optimum, if its potentials are too large to show every violation.
pub(crate) fn resolve_doubts(
    stop: Stop,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<Stop, Halt> {
    match (stop, DoubtfulPricer::new(state)) {
        (Stop::Optimal, Some(mut pricer)) => run_with(&mut pricer, state, monitor),
        (stop, _) => Ok(stop),
    }
}

/// Pivots until `pricer` finds no arc.
fn run_with<S: Select>(
    pricer: &mut S,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<Stop, Halt> {
    let mut run = PrimalPivots::new(state, false);
    loop {
        let before = monitor.iterations();
        let stop = run.pivot(pricer, state, monitor);
        // Later pivots may have made a rejected arc truly profitable.
        let is_final = run.rejected.is_empty() || monitor.iterations() == before;
        run.restore_rejected(state);
        if is_final || !matches!(stop, Ok(Stop::Optimal)) {
            return stop;
        }
    }
}

/// Pivots towards the optimum of costs or arcs that only stand in for the true ones.
///
/// A loop that is profitable for them may truly break even, so no step is taken that only a
/// stand-in bound would end.
pub(crate) fn run_without_huge_steps(
    mut pricer: Pricer,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let mut run = PrimalPivots::new(state, true);
    let stop = run.pivot(&mut pricer, state, monitor);
    run.restore_rejected(state);
    stop.map(drop)
}

/// Gives each of these arcs, which carry these flows outside the basis, a place in it or on a bound.
///
/// One that no real bound would stop either way keeps its status, and its flow is lost.
pub(crate) fn push_superbasics(
    superbasics: &[(usize, f64)],
    state: &mut State,
    monitor: &mut Monitor<'_>,
) {
    let mut ratio_test = RatioTest::new(superbasics.len());
    for &(index, flow) in superbasics {
        // A limit does not stop this, or the basis would lose its flow. It is heard right after.
        let _ = monitor.tick(|| state.objective());
        let arc = state.table().arc(index, ArcStatus::Basic).moved_by(flow);
        let downhill = -state.reduced_cost(index).signum();
        for sign in [downhill, -downhill] {
            let mut entering = Entering { arc, sign };
            let path = ratio_test.walk(state, &entering, false);
            if (matches!(path, Path::Blocked(_)) || !ratio_test.is_huge(state, &entering))
                && let Some(step) = ratio_test.step(path, state, &mut entering, None, false)
            {
                ratio_test.take(&step, state, &entering, state.eager_update());
                break;
            }
        }
    }
    #[cfg(test)]
    state.balance_supplies();
}

struct PrimalPivots {
    ratio_test: RatioTest,
    guard: StallGuard,
    avoids_huge_steps: bool,
    /// Arcs kept from pricing, because their reduced costs were rounding error or their steps vast.
    rejected: Vec<usize>,
    /// How much of the forest's and the pricer's work the monitor has heard of.
    counted: u64,
}

impl PrimalPivots {
    fn new(state: &State, avoids_huge_steps: bool) -> PrimalPivots {
        PrimalPivots {
            ratio_test: RatioTest::new(state.table().node_count()),
            guard: StallGuard::new(state),
            avoids_huge_steps,
            rejected: Vec::new(),
            counted: work::POTENTIAL * state.forest().work(),
        }
    }

    fn restore_rejected(&mut self, state: &mut State) {
        for arc in self.rejected.drain(..) {
            state.accept_again(arc);
        }
    }

    fn pivot<S: Select>(
        &mut self,
        pricer: &mut S,
        state: &mut State,
        monitor: &mut Monitor<'_>,
    ) -> Result<Stop, Halt> {
        let updates = monitor.settings.potential_updates();
        state.begin_pivots(updates, pricer.priced());
        while let Some((mut entering, path)) = self.choose_entering(pricer, state, monitor)? {
            monitor.tick(|| state.objective())?;
            let update = state.choose_update(updates, pricer.priced());
            let bland = self.guard.is_bland();
            if bland {
                monitor.note(Mechanism::BlandPivot);
            }
            let Some(step) = self
                .ratio_test
                .step(path, state, &mut entering, Some(update), bland)
            else {
                return Ok(Stop::Unblocked(entering));
            };
            let left = self.ratio_test.take(&step, state, &entering, update);
            self.guard.note(step.length, [entering.arc.id(), left])?;
            pricer.note_path(self.ratio_test.path_length());
            monitor.add_work(self.new_work(pricer, state));
            #[cfg(test)]
            state.validate();
        }
        monitor.add_work(self.new_work(pricer, state));
        Ok(Stop::Optimal)
    }

    /// The work since this was last asked, in which one path was walked.
    #[inline]
    fn new_work(&mut self, pricer: &impl Select, state: &State) -> u64 {
        let total = work::POTENTIAL * state.forest().work() + work::PRICED_ARC * pricer.priced();
        let path = work::PATH_ARC * self.ratio_test.path_length() as u64;
        path + total - std::mem::replace(&mut self.counted, total)
    }

    /// The next arc that lowers the cost, and what lies along its paths. Those before it that only
    /// seemed to are rejected.
    #[inline]
    fn choose_entering<S: Select>(
        &mut self,
        pricer: &mut S,
        state: &mut State,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<(Entering, Path)>, Halt> {
        loop {
            let Some(arc) = pricer.select(state, self.guard.is_bland()) else {
                return Ok(None);
            };
            let entering = Entering::new(state, arc);
            let path =
                self.ratio_test
                    .walk(state, &entering, S::IS_GUESSING || self.guard.is_wary());
            let is_wanted = match path {
                Path::Blocked(_) => true,
                Path::Open(_) => {
                    !(self.avoids_huge_steps && self.ratio_test.is_huge(state, &entering))
                }
                Path::Profitless => false,
            };
            if is_wanted {
                return Ok(Some((entering, path)));
            }
            monitor.note(Mechanism::RejectedArc);
            monitor.spend(self.new_work(pricer, state))?;
            pricer.note_rejected(self.ratio_test.path_length());
            state.reject(arc);
            self.rejected.push(arc);
        }
    }
}
