//! Which neighbouring arcs are pieces of one piecewise-linear cost.

use std::ops::Range;

use super::table::Table;

/// Holds `k` if arcs `k` and `k + 1` have the same column.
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
    let repeats = |ends: &[u32]| {
        let pairs = ends[arcs.clone()].windows(2).rev();
        pairs.fold(0, |bits, pair| bits << 1 | u64::from(pair[0] == pair[1]))
    };
    // In most networks the ends alone rule out a whole word.
    let mut word = repeats(&table.heads);
    if word != 0 {
        word &= repeats(&table.tails);
    }
    let mut left = word;
    while left != 0 {
        let place = left.trailing_zeros();
        let arc = arcs.start + place as usize;
        let follows = table.gains[arc] == table.gains[arc + 1];
        word ^= u64::from(!follows) << place;
        left &= left - 1;
    }
    word
}
