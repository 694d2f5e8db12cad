//! The Harris ratio test, with long steps past breakpoints: how far the entering arc's flow moves, and which arc stops it.

use std::ops::ControlFlow::{Break, Continue};

use gainflow_basis::forest::{BasicArc, Change, MarginalChange, Update};
use gainflow_model::{ArcStatus, HUGE_BOUND};

use super::profit;
use crate::state::{Breakpoints, State, bound_met};
use crate::tolerances::{LARGE_FLOW, PRIMAL_ZERO, SMALL_PIVOT, TIE};

/// An arc on its way into the basis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entering {
    pub arc: BasicArc,
    /// 1 if its flow rises, −1 if it falls.
    pub sign: f64,
}

impl Entering {
    pub(super) fn new(state: &State, arc: usize) -> Entering {
        Entering {
            arc: state.resting_arc(arc),
            sign: -f64::from(state.weights()[arc].signum()),
        }
    }
}

/// A step that ends when the arc at `leaving`, or else the entering arc, `rests` on a bound.
pub(super) struct Step {
    pub length: f64,
    /// The part of `length` that the entering arc carries; earlier pieces carry the rest.
    pub entered: f64,
    pub leaving: Option<Change>,
    pub rests: ArcStatus,
}

/// What a walk along the entering arc's paths found.
pub(super) enum Path {
    /// An arc has no room at all. The walk broke off there, as it does in most pivots.
    Blocked(Step),
    /// The cost falls at this slope.
    Open(f64),
    /// The cost does not fall: the reduced cost was rounding error.
    Profitless,
}

pub(super) struct RatioTest {
    change: MarginalChange,
    /// For each changing arc, the step at which it meets a bound.
    ends: Vec<f64>,
    /// The longest step that takes no arc beyond a bound by more than is negligible.
    limit: f64,
}

impl RatioTest {
    pub fn new(nodes: usize) -> RatioTest {
        RatioTest {
            change: MarginalChange::with_capacity(nodes),
            ends: Vec::with_capacity(nodes),
            limit: 0.0,
        }
    }

    /// Computes the marginal change, and where each arc would block it. A walk that `confirms` the
    /// profit goes all the way, so that no pivot is made on a reduced cost that is rounding error.
    #[inline]
    pub fn walk(&mut self, state: &mut State, entering: &Entering, confirms: bool) -> Path {
        let (negligible, ends) = (state.negligible_flow(), &mut self.ends);
        let (mut slope, mut terms) = (
            entering.sign * entering.arc.cost(),
            entering.arc.cost().abs(),
        );
        let mut limit = f64::INFINITY;
        ends.clear();
        let visit = |change: Change, arc: &BasicArc, breakpoints: &Breakpoints| {
            let rate = change.excess() * arc.rate();
            let mut room = arc.room(rate);
            if room <= 0.0 {
                // Nothing further on can block sooner or win the tie.
                if change.excess().abs() >= SMALL_PIVOT
                    && !confirms
                    && !breakpoints.touches(arc.id() as usize, rate)
                {
                    return Break(Step {
                        length: 0.0,
                        entered: 0.0,
                        leaving: Some(change),
                        rests: bound_met(rate),
                    });
                }
                room = 0.0;
            }
            let slowness = 1.0 / rate.abs();
            ends.push(room * slowness);
            limit = smaller((room + negligible) * slowness, limit);
            slope += arc.cost() * rate;
            terms += (arc.cost() * rate).abs();
            Continue(())
        };
        if let Break(step) =
            state.visit_marginal_change(&entering.arc, entering.sign, &mut self.change, visit)
        {
            return Path::Blocked(step);
        }
        self.limit = limit;
        // A slope well above the rounding of its terms needs no second look.
        let is_plain = !confirms && slope < -TIE * terms;
        if is_plain || profit::is_real(state, &entering.arc, entering.sign, &self.change) {
            Path::Open(slope)
        } else {
            Path::Profitless
        }
    }

    /// Whether the step along an open path would end only at a huge bound, or never.
    #[inline]
    pub fn is_huge(&self, state: &State, entering: &Entering) -> bool {
        let own_end = entering.arc.room(entering.sign);
        let bound_of = |arc: &BasicArc, rate: f64| {
            if rate > 0.0 {
                arc.upper()
            } else {
                -arc.lower()
            }
        };
        if own_end <= self.limit {
            return bound_of(&entering.arc, entering.sign) >= HUGE_BOUND;
        }
        // A short step cannot matter, whatever stops it.
        self.limit > HUGE_BOUND / LARGE_FLOW
            && self
                .ends
                .iter()
                .zip(self.change.changes())
                .any(|(&end, change)| {
                    let arc = state.forest().predecessor(change.node());
                    end <= self.limit && bound_of(arc, change.excess() * arc.rate()) >= HUGE_BOUND
                })
    }

    /// The step along a path just walked, or `None` if no bound is ever met. The pieces that it passes
    /// change their statuses at once; the flows move in [`RatioTest::pivot`].
    ///
    /// When a piece of a piecewise cost blocks, the next piece can take its place, in the basis or as
    /// the entering arc, without changing the paths. So the step goes on past breakpoints for as long
    /// as the cost still falls, which saves a whole pivot for each. `long_steps` allows that, and
    /// says how to update potentials.
    #[inline]
    pub fn pass_breakpoints(
        &mut self,
        path: Path,
        state: &mut State,
        entering: &mut Entering,
        long_steps: Option<Update>,
        bland: bool,
    ) -> Option<Step> {
        let mut slope = match path {
            Path::Blocked(step) => return Some(step),
            Path::Open(slope) => slope,
            Path::Profitless => 0.0,
        };
        // What is left of the slope need only exceed rounding: a step that ends early costs one more pivot.
        let (least_slope, mut entered_at) = (TIE * slope, 0.0);
        loop {
            let own_end = entered_at + entering.arc.room(entering.sign);
            let limit = smaller(own_end, self.limit);
            let limit = limit + PRIMAL_ZERO * smaller(limit, LARGE_FLOW);
            if limit == f64::INFINITY {
                return None;
            }
            let position = self.first_to_block(state, limit, own_end <= limit, bland);
            let leaving = position.map(|position| self.change.changes()[position]);
            let arc = leaving.map_or(&entering.arc, |change| {
                state.forest().predecessor(change.node())
            });
            let rate = leaving.map_or(entering.sign, |change| change.excess() * arc.rate());
            let length = position.map_or(own_end, |position| self.ends[position]);

            let next = state.next_piece(arc, rate).filter(|next| {
                slope += (next.cost() - arc.cost()) * rate;
                // Beyond an unlimited piece the step might not end, and could not be taken back.
                !bland && slope < least_slope && next.room(rate).is_finite()
            });
            let Some((next, update)) = next.zip(long_steps) else {
                return Some(Step {
                    length,
                    entered: length - entered_at,
                    leaving,
                    rests: bound_met(rate),
                });
            };
            state.rest(&{ *arc }, bound_met(rate));
            match position.zip(leaving) {
                None => (entering.arc, entered_at) = (next, length),
                Some((position, change)) => {
                    self.ends[position] = length + next.room(rate) / rate.abs();
                    self.limit = self
                        .ends
                        .iter()
                        .fold(f64::INFINITY, |least, &end| smaller(end, least));
                    // The whole step is added to every flow in the end, so this one starts short.
                    state.pass_breakpoint(change.node(), next.moved_by(-length * rate), update);
                }
            }
        }
    }

    /// Moves the flows, and then flips the entering arc or exchanges it. Returns the arc that blocked.
    #[inline]
    pub fn pivot(
        &self,
        step: &Step,
        state: &mut State,
        entering: &Entering,
        update: Update,
    ) -> u32 {
        if step.length > 0.0 {
            state.advance(&self.change, step.length);
        }
        let Some(leaving) = step.leaving else {
            state.rest(&entering.arc, step.rests);
            return entering.arc.id();
        };
        let left = state.forest().predecessor(leaving.node()).id();
        let entered = entering.arc.moved_by(entering.sign * step.entered);
        state.exchange(entered, leaving, step.rests, update);
        left
    }

    /// The number of basic arcs that the last walk passed.
    #[inline]
    pub fn path_length(&self) -> usize {
        self.change.changes().len()
    }

    /// The position of the arc that leaves, among those that block by `limit`; `None` for the entering arc.
    ///
    /// Ties keep the basis strongly convergent, with room for more flow towards every root: the last
    /// arc whose change is rootward leaves, else the entering arc, else the first arc. Under `bland`
    /// the lowest index leaves instead.
    #[inline]
    fn first_to_block(
        &self,
        state: &State,
        limit: f64,
        entering_ties: bool,
        bland: bool,
    ) -> Option<usize> {
        let (mut ties, mut last) = (0, 0);
        for (position, &end) in self.ends.iter().enumerate() {
            ties += usize::from(end <= limit);
            last = if end <= limit { position } else { last };
        }
        if ties + usize::from(entering_ties) <= 1 {
            return (ties == 1).then_some(last);
        }
        let changes = self.change.changes();
        let speed = |position: usize| changes[position].excess().abs();
        let tied = (0..=last).filter(|&position| self.ends[position] <= limit);
        let fastest = tied
            .clone()
            .map(speed)
            .fold(f64::from(u8::from(entering_ties)), f64::max);
        let mut tied = tied.filter(|&position| speed(position) >= SMALL_PIVOT * fastest);
        if bland {
            let id = |&position: &usize| {
                state
                    .forest()
                    .predecessor(changes[position].node())
                    .id()
                    .wrapping_add(1)
            };
            return tied.min_by_key(id).filter(|_| !entering_ties);
        }
        let rootward = tied
            .clone()
            .rfind(|&position| changes[position].excess() > 0.0);
        rootward.or_else(|| tied.next().filter(|_| !entering_ties))
    }
}

/// The smaller of the two, and `least` if `value` is NaN.
#[inline]
fn smaller(value: f64, least: f64) -> f64 {
    if value < least { value } else { least }
}
