//! Pricing the arcs whose reduced costs drown in large potentials.

use std::ops::Range;

use gainflow_model::ArcStatus;

use super::{Select, violation};
use crate::state::State;

/// A reduced cost is in doubt if its rounding error could be this share of the smallest cost. A
/// smaller share walks more paths; this one starts where potentials are ten million times that
/// cost.
const MATTERS: f64 = 1e-6;

/// Where nearly every arc ties, walking all their paths would take quadratic time, for profits that
/// the proof check cannot see. So the walks end after this many steps an arc, about a tenth of a
/// solve, and a further number that lets a small network have them all.
const STEPS_AN_ARC: usize = 8;
const LEAST_STEPS: usize = 100_000;

/// Below an arc that costs 2e10, potentials cannot resolve a cost of 1e-6. The cost along an arc's
/// paths can, since what they share cancels exactly. So this offers every arc in doubt to the ratio
/// test, which shelves those that bring no profit.
pub(crate) struct DoubtfulPricer {
    coarse: f64,
    next: usize,
    /// The free arc last offered and its weight, if it has yet to be offered the other way.
    one_way: Option<(usize, f32)>,
    /// Until a pivot is made no arc plainly violates optimality, and only coarse tails need a look.
    has_pivoted: bool,
    /// How many more basic arcs may be walked for doubts.
    steps_left: usize,
    priced: u64,
}

impl DoubtfulPricer {
    /// `None` if no potential is coarse enough to matter.
    pub fn new(state: &mut State) -> Option<DoubtfulPricer> {
        state.settle_all();
        let coarse = coarse(state);
        let is_any = state
            .forest()
            .potentials()
            .iter()
            .any(|potential| potential.abs() > coarse);
        is_any.then_some(DoubtfulPricer {
            coarse,
            next: 0,
            one_way: None,
            has_pivoted: false,
            steps_left: LEAST_STEPS + STEPS_AN_ARC * state.table().arc_count(),
            priced: 0,
        })
    }

    fn first_in(&mut self, state: &mut State, mut arcs: Range<usize>) -> Option<usize> {
        loop {
            if !self.has_pivoted {
                let is_coarse =
                    |&tail: &u32| state.forest().potentials()[tail as usize].abs() > self.coarse;
                arcs.start += state.table().tails[arcs.clone()]
                    .iter()
                    .position(is_coarse)?;
            }
            let arc = arcs.next()?;
            self.priced += 1;
            super::turn_if_free(state, arc);
            if (self.steps_left > 0 && is_in_doubt(state, arc))
                || (self.has_pivoted && violation(state, arc) > 0.0)
            {
                return Some(arc);
            }
        }
    }
}

/// Potentials above this are too coarse.
fn coarse(state: &State) -> f64 {
    if state.traits().is_whole {
        f64::INFINITY
    } else {
        MATTERS * state.traits().smallest_cost / state.precision().dual
    }
}

/// Whether an arc that could move has a reduced cost too coarse to tell its sign.
fn is_in_doubt(state: &mut State, arc: usize) -> bool {
    let out = state.potential(state.table().tails[arc]).abs();
    out > coarse(state)
        && state.weights()[arc] != 0.0
        && state.reduced_cost(arc).abs() <= state.precision().dual * out
}

impl Select for DoubtfulPricer {
    const IS_GUESSING: bool = true;

    fn select(&mut self, state: &mut State, bland: bool) -> Option<usize> {
        if let Some((arc, weight)) = self
            .one_way
            .take()
            .filter(|&(arc, _)| state.statuses()[arc] == ArcStatus::AtZero)
        {
            state.point(arc, weight);
            return Some(arc);
        }
        let start = if bland { 0 } else { self.next };
        let arc = self
            .first_in(state, start..state.table().arc_count())
            .or_else(|| self.first_in(state, 0..start))?;
        (self.next, self.one_way) = (arc + 1, Some((arc, state.weights()[arc])));
        Some(arc)
    }

    fn note_rejected(&mut self, arcs: usize) {
        self.steps_left = self.steps_left.saturating_sub(arcs);
    }

    fn note_path(&mut self, _arcs: usize) {
        self.has_pivoted = true;
    }

    fn priced(&self) -> u64 {
        self.priced
    }
}
