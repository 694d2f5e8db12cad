//! Pricing a segment of arcs without a branch.

use std::ops::Range;

use crate::state::State;
use crate::tolerances::DUAL_ZERO;

/// The `f32` violations in one AVX2 register.
pub(super) const LANES: usize = 8;

/// The most violating arc so far in each lane. An arc's lane is its index modulo [`LANES`].
#[derive(Clone, Copy, Default)]
pub(super) struct Candidates {
    /// 0 where a lane has no arc. Single precision is enough to rank by.
    pub violations: [f32; LANES],
    pub arcs: [u32; LANES],
}

impl Candidates {
    #[inline]
    pub fn any(&self) -> bool {
        self.violations
            .iter()
            .fold(false, |any, &violation| any | (violation > 0.0))
    }

    /// Takes the most violating arc out of its lane.
    #[inline]
    pub fn take_best(&mut self) -> Option<usize> {
        // Violations are not negative, so their bits rank as they do.
        let key = |lane: usize| u64::from(self.violations[lane].to_bits()) << 8 | lane as u64;
        let best = (0..LANES).map(key).max()? as usize % LANES;
        (std::mem::take(&mut self.violations[best]) > 0.0).then_some(self.arcs[best] as usize)
    }
}

/// Equally long paths of the arcs' arrays, and every potential.
pub(super) struct Segment<'a> {
    /// The first arc's index, a multiple of [`LANES`].
    pub start: usize,
    pub tails: &'a [u32],
    pub heads: &'a [u32],
    pub gains: &'a [f64],
    pub costs: &'a [f64],
    pub weights: &'a [f32],
    pub potentials: &'a [f64],
}

/// How much an arc violates optimality: at most 0 if it does not, or only by rounding.
#[inline]
pub(super) fn violation(cost: f64, out: f64, into: f64, weight: f32) -> f32 {
    let reduced = cost + out - into;
    // However small a real violation is, single precision must not lose it.
    let size = if reduced.abs() > DUAL_ZERO * out.abs() {
        reduced.abs() + LEAST_VIOLATION
    } else {
        0.0
    };
    size.copysign(reduced) as f32 * weight
}

/// Added to every real violation, so that it survives as an `f32` even with a small weight.
pub(super) const LEAST_VIOLATION: f64 = 1e-20;

impl<'a> Segment<'a> {
    #[inline]
    pub fn new(state: &'a State, arcs: Range<usize>) -> Segment<'a> {
        Segment {
            start: arcs.start,
            tails: &state.table().tails[arcs.clone()],
            heads: &state.table().heads[arcs.clone()],
            gains: &state.table().gains[arcs.clone()],
            costs: &state.table().costs[arcs.clone()],
            weights: &state.weights()[arcs],
            potentials: state.forest().potentials(),
        }
    }

    /// Prices the arcs from position `first` on, one at a time.
    #[inline]
    pub fn price_from(&self, first: usize, candidates: &mut Candidates) {
        for at in first..self.tails.len() {
            let out = self.potentials[self.tails[at] as usize];
            let into = self.gains[at] * self.potentials[self.heads[at] as usize];
            let violation = violation(self.costs[at], out, into, self.weights[at]);
            if violation > candidates.violations[at % LANES] {
                candidates.violations[at % LANES] = violation;
                candidates.arcs[at % LANES] = (self.start + at) as u32;
            }
        }
    }
}
