//! The operations that a pivot is made of.

use std::ops::ControlFlow;

use gainflow_basis::forest::{BasicArc, Change, MarginalChange, Update};
use gainflow_model::ArcStatus;

use super::State;
use super::breakpoints::Breakpoints;
use super::table::bound_met;
use crate::control::PotentialUpdates;
use crate::tolerances::PRIMAL_ZERO;

impl State {
    /// Keeps an arc from being priced until [`State::accept_again`].
    #[inline]
    pub fn reject(&mut self, arc: usize) {
        self.weights[arc] = 0.0;
    }

    /// Lets a rejected arc be priced.
    pub fn accept_again(&mut self, arc: usize) {
        self.set_status(arc, self.statuses[arc]);
    }

    /// Prices an arc that rests between its bounds in the direction of `sign`.
    #[inline]
    pub fn point(&mut self, arc: usize, sign: f32) {
        self.weights[arc] = self.weights[arc].copysign(-sign);
    }

    /// How the basic flows answer a change of `amount` in an arc's flow.
    #[inline]
    pub fn marginal_change(&mut self, arc: &BasicArc, amount: f64, into: &mut MarginalChange) {
        self.forest.marginal_change(arc, amount, into);
    }

    /// As [`State::marginal_change`], but shows each change to `visit`, which may break off.
    #[inline]
    pub fn visit_marginal_change<B>(
        &mut self,
        arc: &BasicArc,
        amount: f64,
        into: &mut MarginalChange,
        mut visit: impl FnMut(Change, &BasicArc, &Breakpoints) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let breakpoints = &self.breakpoints;
        self.forest
            .visit_marginal_change(arc, amount, into, |change, arc| {
                visit(change, arc, breakpoints)
            })
    }

    /// Moves the basic flows `step` times along a marginal change.
    #[inline]
    pub fn advance(&mut self, change: &MarginalChange, step: f64) {
        self.drift += step.abs();
        self.forest.advance(change, step, PRIMAL_ZERO);
    }

    /// Makes `next`, the next piece of a node's predecessor arc, basic in its place.
    #[inline]
    pub fn pass_breakpoint(&mut self, node: u32, next: BasicArc, update: Update) {
        self.mark_basic(&next);
        self.forest.replace(node, next, update);
    }

    /// Tells the choice between eager and lazy potentials that a new run of pivots begins.
    pub fn begin_pivots(&mut self, setting: PotentialUpdates, priced: u64) {
        self.update_policy.resume(setting, &mut self.forest, priced);
    }

    /// Lets the basic flows answer a change of `amount` in the flow of an arc outside the basis.
    #[inline]
    pub fn push_flow(&mut self, arc: &BasicArc, amount: f64, change: &mut MarginalChange) {
        self.forest.marginal_change(arc, 1.0, change);
        self.advance(change, amount);
    }

    /// Puts an arc outside the basis on its other bound, and returns the change of its flow. The caller
    /// has to carry that from its ends to the roots.
    #[inline]
    pub fn flip_alone(&mut self, arc: &BasicArc, rests: ArcStatus) -> f64 {
        self.rest(arc, rests);
        let amount = self.resting_arc(arc.id() as usize).flow() - arc.flow();
        self.drift += amount.abs();
        amount
    }

    /// Moves an excess at a node over its predecessor arc, and returns what arrives at the parent.
    #[inline]
    pub fn carry_to_parent(&mut self, node: u32, excess: f64) -> f64 {
        self.forest.carry_to_parent(node, excess, PRIMAL_ZERO)
    }

    /// The piece that takes over when `arc`'s flow, moving at `rate`, reaches its bound.
    #[inline]
    pub fn next_piece(&self, arc: &BasicArc, rate: f64) -> Option<BasicArc> {
        let id = arc.id() as usize;
        // An artificial arc's id is the largest that a 32-bit `usize` holds.
        let next = if rate > 0.0 {
            id.wrapping_add(1)
        } else {
            id.wrapping_sub(1)
        };
        let is_waiting =
            self.breakpoints.touches(id, rate) && self.statuses[next] == bound_met(-rate);
        let is_dearer = |next: &BasicArc| (next.cost() - arc.cost()) * rate >= 0.0;
        is_waiting.then(|| self.resting_arc(next)).filter(is_dearer)
    }

    /// Puts an arc on a bound. Unlike [`State::place`] it reads nothing of the arc from memory.
    #[inline]
    pub fn rest(&mut self, arc: &BasicArc, rests: ArcStatus) {
        let weight = [-1.0, 1.0][usize::from(rests == ArcStatus::AtUpper)]
            * self.weight_at(arc.tail(), arc.head());
        self.statuses[arc.id() as usize] = rests;
        self.weights[arc.id() as usize] = if arc.lower() == arc.upper() {
            0.0
        } else {
            weight
        };
    }

    #[inline]
    fn mark_basic(&mut self, arc: &BasicArc) {
        self.statuses[arc.id() as usize] = ArcStatus::Basic;
        self.weights[arc.id() as usize] = 0.0;
    }

    /// Exchanges `entering` for the arc at `leaving`, which then `rests` on a bound.
    #[inline]
    pub fn exchange(
        &mut self,
        entering: BasicArc,
        leaving: Change,
        rests: ArcStatus,
        update: Update,
    ) {
        self.mark_basic(&entering);
        self.drift += f64::MIN_POSITIVE;
        let left = self.forest.exchange(entering, leaving, update);
        match left.is_artificial() {
            true => self.artificial_count -= 1,
            false => self.rest(&left, rests),
        }
    }

    /// How the next pivot is to update potentials.
    #[inline]
    pub fn choose_update(&mut self, setting: PotentialUpdates, priced: u64) -> Update {
        match self.update_policy.choose(setting, &mut self.forest, priced) {
            Update::Lazy => Update::Lazy,
            _ => self.eager_update(),
        }
    }

    #[inline]
    pub fn eager_update(&self) -> Update {
        if self.traits.is_whole {
            Update::Shift
        } else {
            Update::Eager
        }
    }
}
