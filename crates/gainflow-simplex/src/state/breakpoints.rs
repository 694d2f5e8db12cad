//! Which neighbouring arcs are pieces of one piecewise-linear cost.

use std::ops::Range;

use super::table::{Table, pack};

/// Holds `k` if arcs `k` and `k + 1` have the same column, and the second cost no less when this was made.
/// Edits of costs do not renew it, so a long step compares the costs again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Breakpoints {
    words: Vec<u64>,
}

impl Breakpoints {
    pub fn new(table: &Table) -> Breakpoints {
        let count = table.arc_count();
        let word = |first: usize| breakpoints_among(table, first..count.min(first + 65));
        Breakpoints {
            words: (0..count).step_by(64).map(word).collect(),
        }
    }

    #[inline]
    fn contains(&self, arc: usize) -> bool {
        self.words
            .get(arc / 64)
            .is_some_and(|word| word >> (arc % 64) & 1 == 1)
    }

    /// Whether another piece follows this arc in the direction of `rate`.
    #[inline]
    pub fn touches(&self, arc: usize, rate: f64) -> bool {
        self.contains(arc.wrapping_sub(usize::from(rate < 0.0)))
    }
}

/// A bit for each of these arcs but the last, at most 64, set if the next arc is its next piece.
fn breakpoints_among(table: &Table, arcs: Range<usize>) -> u64 {
    // One comparison of each kind an arc, into bytes, is a loop that the compiler can vectorise.
    let mut is_followed = [0_u8; 64];
    let (tails, heads) = (&table.tails[arcs.clone()], &table.heads[arcs.clone()]);
    let ends = tails
        .iter()
        .zip(&tails[1..])
        .zip(heads.iter().zip(&heads[1..]));
    let (gains, costs) = (&table.gains[arcs.clone()], &table.costs[arcs]);
    let data = (gains.iter().zip(&gains[1..])).zip(costs.iter().zip(&costs[1..]));
    for (flag, ((tail, head), (gain, cost))) in is_followed.iter_mut().zip(ends.zip(data)) {
        let is_parallel = (tail.0 == tail.1) & (head.0 == head.1) & (gain.0 == gain.1);
        *flag = u8::from(is_parallel & (cost.0 <= cost.1));
    }
    pack(is_followed)
}
