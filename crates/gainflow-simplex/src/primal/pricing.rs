//! Choosing the arc that enters the basis.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod scan;
mod scanner;

use gainflow_model::ArcStatus;
use gainflow_model::support::prefetch;

use crate::control::{PotentialUpdates, Pricing, Settings};
use crate::state::State;
use block::BlockSize;
use scan::{Candidates, LANES, Segment};
use scanner::Scanner;

/// Arcs priced in a row. Shorter segments take fewer pivots, but wait longer on memory.
const SEGMENT: usize = 64;

/// A search that stops early ends after this many blocks without a candidate. Fewer leave more to the next
/// stage, and more pay for pivots that it will undo.
const EARLY_STOP_BLOCKS: usize = 16;

/// Prices the runners-up of the last pivot, if the rule keeps them, and then segments of arcs until a
/// block has been seen and holds a candidate.
pub(crate) struct Pricer {
    scanner: Scanner,
    candidates: Candidates,
    rule: Pricing,
    block: BlockSize,
    /// The last arc chosen.
    last: usize,
    segment: usize,
    segments: usize,
    /// The most segments to price in one search.
    patience: usize,
    /// The step from one segment to the next.
    stride: usize,
    /// The next segment, or for the first-eligible rule the next arc.
    next: usize,
    priced: u64,
}

impl Pricer {
    pub fn new(state: &State, settings: &Settings) -> Pricer {
        let (rule, arcs) = (settings.pricing(), state.table().arc_count());
        let root = arcs.isqrt();
        let (block, segment) = match rule {
            Pricing::MostViolated => (BlockSize::fixed(arcs), arcs),
            Pricing::Auto => (BlockSize::adaptive(state, SEGMENT), SEGMENT),
            _ => (BlockSize::fixed(root), root),
        };
        let segment = segment.max(1).next_multiple_of(LANES);
        let segments = arcs.div_ceil(segment);
        Pricer {
            scanner: Scanner::new(settings.simd()),
            candidates: Candidates::default(),
            rule,
            block,
            last: 0,
            segment,
            segments,
            patience: segments,
            stride: if rule == Pricing::Auto {
                scattering_stride(segments)
            } else {
                1
            },
            next: 0,
            priced: 0,
        }
    }

    /// As [`Pricer::new`], for a subproblem that is small enough to stay in cache.
    pub fn in_cache(state: &State, settings: &Settings) -> Pricer {
        let mut pricer = Pricer::new(state, settings);
        // A caller who names the kind of update gets the same pivots with either.
        if settings.potential_updates() == PotentialUpdates::Auto {
            pricer.block.follow_subtrees();
        }
        pricer
    }

    /// Gives up once violating arcs get rare, for costs that are about to change anyway.
    pub fn stopping_early(self) -> Pricer {
        Pricer {
            patience: self
                .segments
                .min(EARLY_STOP_BLOCKS * self.block.usual_limit().div_ceil(self.segment).max(1)),
            ..self
        }
    }

    fn search(&mut self, state: &mut State) -> Option<usize> {
        match self.rule {
            Pricing::FirstEligible => {
                let mut arcs = (self.next..state.table().arc_count()).chain(0..self.next);
                let found = arcs.find(|&arc| violation(state, arc) > 0.0)?;
                self.next = found + 1;
                return Some(found);
            }
            Pricing::MostViolated | Pricing::BlockSearch => self.candidates = Candidates::default(),
            Pricing::CandidateList => self.review(state),
            Pricing::Auto => return self.search_ahead(state),
        }
        self.price_at_least(self.block.get(), state);
        self.price_until_any(state);
        self.candidates.take_best()
    }

    /// Prices the first segment of the next pivot's block while this one's paths come from memory. That
    /// takes as many pivots, and up to a sixth less time.
    #[inline]
    fn search_ahead(&mut self, state: &mut State) -> Option<usize> {
        self.review(state);
        self.price_at_least(self.block.get().saturating_sub(self.segment), state);
        self.price_until_any(state);
        let best = self.candidates.take_best()?;
        self.last = best;
        let table = state.table();
        state
            .forest()
            .prefetch_paths([table.tails[best], table.heads[best]]);
        self.price_next_segment(state);
        for arc in self.candidates.arcs.map(|arc| arc as usize) {
            prefetch(&state.table().bounds, arc);
            prefetch(state.statuses(), arc);
        }
        Some(best)
    }

    #[inline]
    fn price_at_least(&mut self, arcs: usize, state: &mut State) {
        let enough = self.priced + arcs as u64;
        while self.priced < enough {
            self.price_next_segment(state);
        }
    }

    /// Once violations are rare, the last pivot is the likeliest cause of one. So the default rule also
    /// searches outwards from its arc.
    #[inline]
    fn price_until_any(&mut self, state: &mut State) {
        let centre = self.last / self.segment;
        for step in 0..self.patience {
            if self.candidates.any() {
                return;
            }
            self.price_next_segment(state);
            if let (Pricing::Auto, Some(step)) = (self.rule, step.checked_sub(2)) {
                let near = [centre + step / 2, centre.wrapping_sub(step / 2 + 1)][step % 2];
                if near < self.segments {
                    self.price_segment(near, 0, state);
                }
            }
        }
    }

    #[inline]
    fn price_next_segment(&mut self, state: &mut State) {
        let number = self.next;
        self.next = self.after(number);
        self.price_segment(
            number,
            self.after(self.next) as isize - number as isize,
            state,
        );
    }

    /// Prices one segment, while the one so many segments `ahead` is fetched from memory.
    #[inline]
    fn price_segment(&mut self, number: usize, ahead: isize, state: &mut State) {
        let start = number * self.segment;
        let arcs = start..state.table().arc_count().min(start + self.segment);
        state.settle_ends(arcs.clone());
        self.scanner.price(
            &Segment::new(state, arcs),
            ahead * self.segment as isize,
            &mut self.candidates,
        );
        self.priced += self.segment as u64;
    }

    #[inline]
    fn after(&self, segment: usize) -> usize {
        let next = segment + self.stride;
        if next >= self.segments {
            next - self.segments
        } else {
            next
        }
    }

    /// Prices the runners-up again.
    #[inline]
    fn review(&mut self, state: &mut State) {
        for (known, &arc) in self
            .candidates
            .violations
            .iter_mut()
            .zip(&self.candidates.arcs)
        {
            if *known > 0.0 {
                let violation = violation(state, arc as usize);
                *known = if violation > 0.0 { violation } else { 0.0 };
            }
        }
    }

    /// An arc that violates optimality; its weight tells which way its flow should move. Under Bland's
    /// rule it is the one with the lowest index.
    #[inline]
    pub fn select(&mut self, state: &mut State, bland: bool) -> Option<usize> {
        if bland {
            turn_free_arcs(state);
            return (0..state.table().arc_count()).find(|&arc| violation(state, arc) > 0.0);
        }
        self.search(state)
            .or_else(|| turn_free_arcs(state).then(|| self.search(state))?)
    }

    /// Hears how many basic arcs the last pivot walked, and how many potentials it updated at once.
    #[inline]
    pub fn note_pivot(&mut self, path: usize, potentials: usize) {
        self.block.note(path, potentials);
    }

    /// The number of arcs priced so far.
    #[inline]
    pub fn priced(&self) -> u64 {
        self.priced
    }
}

/// Every arc that violates optimality.
pub(crate) fn improving_arcs(state: &mut State, settings: &Settings) -> Vec<u32> {
    state.settle_all();
    turn_free_arcs(state);
    let (scanner, count) = (Scanner::new(settings.simd()), state.table().arc_count());
    let mut arcs = Vec::new();
    for start in (0..count).step_by(SEGMENT) {
        let (segment, mut found) = (start..count.min(start + SEGMENT), Candidates::default());
        scanner.price(&Segment::new(state, segment.clone()), 0, &mut found);
        if found.any() {
            arcs.extend(
                segment
                    .filter(|&arc| violation(state, arc) > 0.0)
                    .map(|arc| arc as u32),
            );
        }
    }
    arcs
}

#[inline(always)]
fn violation(state: &mut State, arc: usize) -> f32 {
    let out = state.potential(state.table().tails[arc]);
    let head = state.potential(state.table().heads[arc]);
    let (table, into) = (state.table(), state.table().gains[arc] * head);
    scan::violation(table.costs[arc], out, into, state.weights()[arc])
}

/// Points an arc that rests between its bounds the way that lowers the cost. Says if it turned.
fn turn_if_free(state: &mut State, arc: usize) -> bool {
    let turns = state.statuses()[arc] == ArcStatus::AtZero && violation(state, arc) < 0.0;
    if turns {
        state.point(arc, state.weights()[arc]);
    }
    turns
}

fn turn_free_arcs(state: &mut State) -> bool {
    let has_any = state
        .statuses()
        .iter()
        .fold(false, |any, &status| any | (status == ArcStatus::AtZero));
    has_any
        && (0..state.statuses().len())
            .filter(|&arc| turn_if_free(state, arc))
            .count()
            > 0
}

/// A step that visits every segment once a round, each far from the last few. Neighbouring arcs tend to
/// be mended by the same pivot, so this takes up to half the pivots of going in order.
fn scattering_stride(segments: usize) -> usize {
    let is_coprime = |&stride: &usize| {
        let (mut a, mut b) = (segments, stride);
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a == 1
    };
    ((segments as f64 * 0.618) as usize..segments)
        .find(is_coprime)
        .unwrap_or(1)
}
