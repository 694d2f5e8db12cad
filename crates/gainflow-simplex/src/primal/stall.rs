//! Making sure that the primal simplex ends.

use crate::control::Halt;
use crate::state::State;

/// How much care pivots take, from the fastest way to the one that must make progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Caution {
    None,
    /// Even a degenerate pivot is first shown to be more than rounding error.
    Confirm,
    /// That, and Bland's rule.
    Bland,
}

/// The ratio test's tie rule prevents cycling only for positive gains in exact arithmetic. So caution
/// rises whenever a run of degenerate pivots meets a basis again or gets very long, until the flow
/// moves. Should rounding defeat that too, the attempt is given up after more pivots than any sound
/// run comes near.
pub(super) struct StallGuard {
    caution: Caution,
    degenerate_run: u64,
    /// A hash of the basic arcs, and its value when the run's length was last a power of two.
    basis: u64,
    remembered: u64,
    patience: u64,
    pivots_left: u64,
    /// What a pivot under Bland's rule, which may price every arc, counts for.
    bland_cost: u64,
}

impl StallGuard {
    pub fn new(state: &State) -> StallGuard {
        let size = (state.table().node_count() + state.table().arc_count()) as u64;
        StallGuard {
            caution: Caution::None,
            degenerate_run: 0,
            basis: 0,
            remembered: 0,
            // Sound runs take a few pivots for each node and arc in all, and fewer in one stall.
            patience: 100 + 4 * size,
            pivots_left: 2_000 + 200 * size,
            // An ordinary pivot prices about √size arcs.
            bland_cost: 1 + size.isqrt() / 4,
        }
    }

    #[inline]
    pub fn confirms_profit(&self) -> bool {
        self.caution != Caution::None
    }

    #[inline]
    pub fn is_bland(&self) -> bool {
        self.caution == Caution::Bland
    }

    /// Counts a pivot with this step, in which these arcs entered and left.
    #[inline]
    pub fn note(&mut self, step: f64, arcs: [u32; 2]) -> Result<(), Halt> {
        let hash = |arc: u32| {
            let spread = (u64::from(arc) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (spread ^ spread >> 29).wrapping_mul(spread)
        };
        self.basis ^= hash(arcs[0]) ^ hash(arcs[1]);
        self.degenerate_run += 1;
        if step > 0.0 {
            (self.caution, self.degenerate_run) = (Caution::None, 0);
        } else if self.basis == self.remembered || self.degenerate_run > self.patience {
            self.caution = if self.caution == Caution::None {
                Caution::Confirm
            } else {
                Caution::Bland
            };
            self.degenerate_run = 0;
        }
        if self.degenerate_run & self.degenerate_run.wrapping_sub(1) == 0 {
            self.remembered = self.basis;
        }
        let cost = if self.is_bland() { self.bland_cost } else { 1 };
        self.pivots_left = self.pivots_left.saturating_sub(cost);
        match self.pivots_left {
            0 => Err(Halt::Breakdown(
                "rounding keeps the pivots from making progress".into(),
            )),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Caution, StallGuard};

    fn guard(pivots_left: u64) -> StallGuard {
        StallGuard {
            caution: Caution::None,
            degenerate_run: 0,
            basis: 0,
            remembered: 0,
            patience: 1000,
            pivots_left,
            bland_cost: 1,
        }
    }

    #[test]
    fn a_cycle_raises_caution_until_the_flow_moves() {
        let mut guard = guard(1000);
        (100..150).for_each(|arc| guard.note(0.0, [arc, arc + 100]).unwrap());
        let mut seen = vec![guard.caution];
        for arcs in [[1, 2], [3, 1], [2, 3]].into_iter().cycle().take(60) {
            guard.note(0.0, arcs).unwrap();
            seen.push(guard.caution);
        }
        guard.note(1.0, [1, 2]).unwrap();
        seen.push(guard.caution);
        seen.dedup();
        assert_eq!(
            seen,
            [
                Caution::None,
                Caution::Confirm,
                Caution::Bland,
                Caution::None
            ]
        );
    }

    #[test]
    fn even_moving_pivots_run_out() {
        let mut guard = guard(3);
        assert_eq!(
            [(); 3].map(|()| guard.note(1.0, [1, 2]).is_ok()),
            [true, true, false]
        );
    }
}
