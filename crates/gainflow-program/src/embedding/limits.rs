//! The bounds that several rows leave to one quantity.

use crate::row::{Interval, WRITTEN_PRECISION};

/// What the constant columns add to a row's sum.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offset {
    pub(super) sum: f64,
    size: f64,
}

impl Offset {
    pub(super) fn plus(self, term: f64) -> Offset {
        Offset {
            sum: self.sum + term,
            size: self.size + term.abs(),
        }
    }

    /// What is left of a side for the other columns. Mere round-off would be a supply of its own.
    pub(super) fn taken_from(self, side: f64) -> f64 {
        let rest = side - self.sum;
        if rest.abs() <= 4.0 * f64::EPSILON * self.size {
            0.0
        } else {
            rest
        }
    }
}

/// Bounds that never cross, and where each comes from.
#[derive(Clone, Debug)]
pub(super) struct Limits {
    pub(super) bounds: Interval,
    /// The row that gives the lower and the upper bound; `None` for the quantity's own.
    pub(super) rows: [Option<usize>; 2],
    /// How far the quantity's own bounds cross.
    pub(super) own_gap: f64,
    /// Each row that cannot hold, and how far its side is from the nearest sum it can have.
    pub(super) clashes: Vec<(usize, f64)>,
}

impl Limits {
    pub(super) fn new(own: Interval) -> Limits {
        let gap = own.lower - own.upper;
        Limits {
            bounds: Interval::new(own.lower.min(own.upper), own.upper),
            rows: [None; 2],
            own_gap: if gap > WRITTEN_PRECISION * own.lower.abs() {
                gap
            } else {
                0.0
            },
            clashes: Vec::new(),
        }
    }

    /// Takes in a row whose sum is `factor` times the quantity, plus the offset.
    pub(super) fn tighten(&mut self, row: usize, sides: Interval, factor: f64, offset: Offset) {
        let wanted = sides.map(factor, |side| offset.taken_from(side) / factor);
        let mut miss = |wanted: f64, nearest: f64| {
            let gap = (wanted - nearest) * factor;
            if gap.abs() > WRITTEN_PRECISION * ((nearest * factor).abs() + offset.size) {
                self.clashes.push((row, gap));
            }
            nearest
        };
        let Interval { lower, upper } = &mut self.bounds;
        if wanted.lower > *lower {
            *lower = if wanted.lower > *upper {
                miss(wanted.lower, *upper)
            } else {
                wanted.lower
            };
            self.rows[0] = Some(row);
        }
        if wanted.upper < *upper {
            *upper = if wanted.upper < *lower {
                miss(wanted.upper, *lower)
            } else {
                wanted.upper
            };
            self.rows[1] = Some(row);
        }
    }

    /// Whether one value is left, give or take its last bits.
    pub(super) fn is_fixed(&self) -> bool {
        let Interval { lower, upper } = self.bounds;
        lower.is_finite() && upper - lower <= 8.0 * f64::EPSILON * lower.abs()
    }
}
