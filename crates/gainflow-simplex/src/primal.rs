//! The primal simplex: from a feasible basis to an optimal one.

mod pricing;
mod profit;
mod ratio;
mod stall;

use gainflow_basis::forest::{MarginalChange, Update};
use gainflow_model::ArcStatus;

use crate::control::{Halt, Mechanism, Monitor, work};
use crate::state::State;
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
    let pricer = &mut Pricer::new(state, monitor.settings);
    let mut pivots = PrimalPivots::new(state, false);
    loop {
        let before = monitor.iterations();
        let stop = pivots.run(pricer, state, monitor);
        // Later pivots may have made a rejected arc truly profitable.
        let is_final = pivots.rejected.is_empty() || monitor.iterations() == before;
        pivots.restore_rejected(state);
        if is_final || !matches!(stop, Ok(Stop::Optimal)) {
            return stop;
        }
    }
}

/// Pivots towards the optimum of provisional costs, or of a subproblem.
///
/// A loop that is profitable for them may truly break even, so no step is taken that only a
/// huge bound would end.
pub(crate) fn run_without_huge_steps(
    mut pricer: Pricer,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let mut pivots = PrimalPivots::new(state, true);
    let stop = pivots.run(&mut pricer, state, monitor);
    pivots.restore_rejected(state);
    stop.map(drop)
}

/// Gives each of these superbasic arcs, which carry these flows outside the basis, a place in it or on
/// a bound. One that no real bound would stop either way goes to the flow that its status says.
pub(crate) fn push_superbasics(
    superbasics: &[(usize, f64)],
    state: &mut State,
    monitor: &mut Monitor<'_>,
) {
    #[cfg(test)]
    state.supply_superbasics(superbasics);
    let (mut ratio_test, mut change) =
        (RatioTest::new(superbasics.len()), MarginalChange::default());
    for &(index, flow) in superbasics {
        // A limit does not stop this, or the basis would lose its flow. It is heard right after.
        let _ = monitor.tick(|| state.objective());
        let arc = state.table().arc(index, ArcStatus::Basic).moved_by(flow);
        let downhill = -state.reduced_cost(index).signum();
        let pushed = [downhill, -downhill].into_iter().find_map(|sign| {
            let mut entering = Entering { arc, sign };
            let path = ratio_test.walk(state, &entering, false);
            (matches!(path, Path::Blocked(_)) || !ratio_test.is_huge(state, &entering))
                .then_some(())?;
            let step = ratio_test.pass_breakpoints(path, state, &mut entering, None, false)?;
            Some(ratio_test.pivot(&step, state, &entering, state.eager_update()))
        });
        if pushed.is_none() {
            state.push_flow(&arc, state.resting_arc(index).flow() - flow, &mut change);
        }
    }
    #[cfg(test)]
    state.validate();
}

struct PrimalPivots {
    ratio_test: RatioTest,
    guard: StallGuard,
    avoids_huge_steps: bool,
    /// Arcs kept from pricing, because their reduced costs were rounding error or their steps huge.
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

    fn run(
        &mut self,
        pricer: &mut Pricer,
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
            } else if self.guard.confirms_profit() {
                monitor.note(Mechanism::ConfirmedPivot);
            }
            let Some(step) =
                self.ratio_test
                    .pass_breakpoints(path, state, &mut entering, Some(update), bland)
            else {
                return Ok(Stop::Unblocked(entering));
            };
            let before = state.forest().work();
            let left = self.ratio_test.pivot(&step, state, &entering, update);
            self.guard.note(step.length, [entering.arc.id(), left])?;
            let updated = if update == Update::Lazy {
                0
            } else {
                state.forest().work() - before
            };
            pricer.note_pivot(self.ratio_test.path_length(), updated as usize);
            monitor.add_work(self.new_work(pricer, state));
            #[cfg(test)]
            state.validate();
        }
        monitor.add_work(self.new_work(pricer, state));
        Ok(Stop::Optimal)
    }

    /// The work since this was last asked, in which one path was walked.
    #[inline]
    fn new_work(&mut self, pricer: &Pricer, state: &State) -> u64 {
        let total = work::POTENTIAL * state.forest().work() + work::PRICED_ARC * pricer.priced();
        let path = work::PATH_ARC * self.ratio_test.path_length() as u64;
        path + total - std::mem::replace(&mut self.counted, total)
    }

    /// The next arc that lowers the cost, and what lies along its paths. Those before it that only
    /// seemed to are rejected.
    #[inline]
    fn choose_entering(
        &mut self,
        pricer: &mut Pricer,
        state: &mut State,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<(Entering, Path)>, Halt> {
        loop {
            let Some(arc) = pricer.select(state, self.guard.is_bland()) else {
                return Ok(None);
            };
            let entering = Entering::new(state, arc);
            let path = self
                .ratio_test
                .walk(state, &entering, self.guard.confirms_profit());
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
            state.reject(arc);
            self.rejected.push(arc);
        }
    }
}
