//! The dual simplex: from a basis whose potentials are optimal to one whose flows are feasible too.

mod flips;
mod queue;
mod row;
mod sizes;

use gainflow_basis::forest::{BasicArc, MarginalChange};
use gainflow_model::{ArcStatus, FarkasCertificate, HUGE_BOUND};

use crate::control::{Halt, Mechanism, Monitor, Phase, work};
use crate::state::{Adjacency, State, TemporaryCosts, bound_met};
use crate::tolerances::{DUAL_ZERO, INFEASIBLE_GAP};
use flips::Excesses;
use queue::{Leaving, Queue};
use row::Row;
use sizes::Sizes;

/// As [`run`], from any basis, which it first makes optimal for its potentials: an arc that violates
/// optimality goes to its other bound or, if that is huge, has its cost shifted for the duration.
pub(crate) fn run_from_any_basis(
    state: &mut State,
    adjacency: &Adjacency,
    monitor: &mut Monitor<'_>,
) -> Result<Option<FarkasCertificate>, Halt> {
    state.close_artificials();
    let state = &mut TemporaryCosts::new(state);
    for arc in 0..state.table().arc_count() {
        let reduced = state.reduced_cost(arc);
        let (status, best) = (state.statuses()[arc], bound_met(-reduced));
        if state.weights()[arc] == 0.0 || status == best || reduced == 0.0 || !reduced.is_finite() {
            continue;
        }
        let bound = state.table().bounds[arc][usize::from(best == ArcStatus::AtUpper)];
        if bound.abs() < HUGE_BOUND && reduced.abs() > DUAL_ZERO * state.table().costs[arc].abs() {
            state.place(arc, best);
        } else {
            state.shift_to_break_even(arc);
        }
    }
    let infeasible = state.infeasible_nodes();
    run(state, adjacency, &infeasible, monitor)
}

/// Pivots until the flows are within their bounds, which at first all are but those of the
/// `infeasible` nodes' predecessor arcs.
///
/// If all the arcs of a pivot row together cannot bring its arc to its bound, that row of the basis
/// inverse is a Farkas proof, which is returned unchecked. A row that falls short by very little is
/// left to the primal phases.
pub(crate) fn run(
    state: &mut TemporaryCosts<'_>,
    adjacency: &Adjacency,
    infeasible: &[u32],
    monitor: &mut Monitor<'_>,
) -> Result<Option<FarkasCertificate>, Halt> {
    monitor.begin(Phase::Dual);
    state.settle_all();
    let (mut pivots, mut row) = (DualPivots::new(state, infeasible), Row::new(state));
    while let Some(leaving) = pivots.queue.pop(state) {
        monitor.spend(row.compute(state, adjacency, &leaving))?;
        for (arc, shift) in row.take_shifts() {
            monitor.note(Mechanism::PerturbedCost);
            state.set(arc, state.table().costs[arc] + shift);
        }
        let entering = match row.ratio_test(state, leaving.shortfall) {
            Ok(entering) => entering,
            Err(left)
                if left > INFEASIBLE_GAP * (leaving.bound.abs() + state.traits().flow_unit) =>
            {
                return Ok(Some(row.farkas_weights(state, &leaving)));
            }
            Err(_) => continue,
        };
        // A single flip's paths end where they join, which makes a few flips faster one by one.
        if row.has_many_flips() {
            pivots.flip_together(state, &row, monitor)?;
        } else {
            for (arc, rests) in row.flips() {
                monitor.tick(|| state.objective())?;
                pivots.flip(state, arc, rests);
                monitor.add_work(pivots.path_work());
            }
        }
        monitor.tick(|| state.objective())?;
        monitor.note(Mechanism::DualPivot);
        pivots.exchange(state, entering, &leaving);
        monitor.add_work(pivots.path_work());
        #[cfg(test)]
        state.validate();
    }
    Ok(None)
}

/// What is kept up to date from pivot to pivot.
struct DualPivots {
    sizes: Sizes,
    queue: Queue,
    change: MarginalChange,
    excesses: Excesses,
}

impl DualPivots {
    fn new(state: &State, infeasible: &[u32]) -> DualPivots {
        let sizes = Sizes::new(state.forest());
        DualPivots {
            queue: Queue::new(state, &sizes, infeasible),
            sizes,
            excesses: Excesses::default(),
            change: MarginalChange::with_capacity(state.table().node_count()),
        }
    }

    /// The last paths were walked three times: for the change, the flows and the queue.
    fn path_work(&self) -> u64 {
        3 * work::PATH_ARC * self.change.changes().len() as u64
    }

    /// Moves an arc outside the basis to its other bound.
    #[inline]
    fn flip(&mut self, state: &mut State, arc: usize, rests: ArcStatus) {
        let before = state.resting_arc(arc);
        state.rest(&before, rests);
        let amount = state.resting_arc(arc).flow() - before.flow();
        state.push_flow(&before, amount, &mut self.change);
        self.queue.review(state, &self.sizes, &self.change);
    }

    /// Makes the row's flips, as far as the limits allow, and then moves the basic flows once.
    fn flip_together(
        &mut self,
        state: &mut State,
        row: &Row,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let ticked = row.flips().try_for_each(|(arc, rests)| {
            monitor.tick(|| state.objective())?;
            let arc = state.resting_arc(arc);
            let (amount, forest) = (state.flip_alone(&arc, rests), state.forest());
            self.excesses.add(forest, arc.tail(), -amount);
            self.excesses.add(forest, arc.head(), arc.gain() * amount);
            Ok(())
        });
        let mut arcs = 0;
        self.excesses.drain(|node, amount| {
            if node == 0 || amount == 0.0 {
                return None;
            } else if state.forest().is_on_cycle(node) {
                state.push_flow(&BasicArc::artificial(node), -amount, &mut self.change);
                self.queue.review(state, &self.sizes, &self.change);
                arcs += self.change.changes().len() as u64;
                return None;
            }
            let arrived = state.carry_to_parent(node, amount);
            self.queue.file(state, &self.sizes, node);
            arcs += 1;
            Some((state.forest().parent(node), arrived))
        });
        monitor.add_work(3 * work::PATH_ARC * arcs);
        ticked
    }

    /// Moves the entering arc's flow until the leaving arc is on its bound, and exchanges the two.
    /// Nothing happens if their paths cancel but for rounding.
    #[inline]
    fn exchange(&mut self, state: &mut State, entering: usize, leaving: &Leaving) {
        let entering = state.resting_arc(entering);
        state.marginal_change(&entering, 1.0, &mut self.change);
        let mut changes = self.change.changes().iter();
        let Some(&pivot) = changes.find(|change| change.node() == leaving.node) else {
            return;
        };
        let arc = state.forest().predecessor(leaving.node);
        let amount = (leaving.bound - arc.flow()) / (pivot.excess() * arc.rate());
        state.advance(&self.change, amount);
        self.sizes.remove(state.forest(), leaving.node);
        state.exchange(
            entering.moved_by(amount),
            pivot,
            leaving.rests,
            state.eager_update(),
        );
        self.sizes.insert(state.forest(), &entering);
        self.queue.review(state, &self.sizes, &self.change);
    }
}
