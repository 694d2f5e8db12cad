//! Reading the arcs' statuses off the pieces that are taken and dropped.
//!
//! As more is sent to the parent, an arc's flow runs from one bound, its *start*, to the other, its
//! *end*. The piece that begins at the start carries the arc's start mark, and the piece that finishes
//! at the end its end mark. If the first is dropped the arc rests at its start; if the second is taken
//! it rests at its end; otherwise it is basic. Each cut makes one piece into two, so the basic arcs
//! come out as many as the nodes, however prices tie.

use gainflow_model::{ArcStatus, HUGE_BOUND};

use crate::state::nearest_zero;

/// An arc's place in [`Marks`].
pub(super) type Mark = u32;

/// The mark of no arc.
pub(super) const NO_MARK: Mark = 0;

const AT_START: u8 = 1;
const AT_END: u8 = 2;
const STARTS_AT_UPPER: u8 = 4;
const IS_IDLE: u8 = 8;

/// What has become of each arc, in each lap round a ring.
pub(super) struct Marks {
    flags: Vec<u8>,
    arcs: usize,
}

impl Marks {
    pub fn new(arcs: usize, laps: usize) -> Marks {
        Marks {
            flags: vec![0; 1 + laps * arcs],
            arcs,
        }
    }

    #[inline]
    pub fn of(&self, arc: usize, lap: usize) -> Mark {
        (1 + lap * self.arcs + arc) as Mark
    }

    #[inline]
    pub fn start_at_upper(&mut self, mark: Mark) {
        self.flags[mark as usize] |= STARTS_AT_UPPER;
    }

    /// Leaves an arc as near zero as it can be.
    #[inline]
    pub fn leave_idle(&mut self, mark: Mark) {
        self.flags[mark as usize] |= IS_IDLE;
    }

    /// The piece with this start mark is dropped.
    #[inline]
    pub fn drop(&mut self, starts: Mark) {
        self.flags[starts as usize] |= AT_START;
    }

    /// The piece with this end mark is taken.
    #[inline]
    pub fn take(&mut self, ends: Mark) {
        self.flags[ends as usize] |= AT_END;
    }

    #[inline]
    pub fn status(&self, mark: Mark, bounds: [f64; 2]) -> ArcStatus {
        let flags = self.flags[mark as usize];
        // An arc without bounds has both its marks at zero.
        let is_free = bounds[0] <= -HUGE_BOUND && bounds[1] >= HUGE_BOUND;
        match flags & (AT_START | AT_END) {
            _ if flags & IS_IDLE != 0 => nearest_zero(bounds),
            0 => ArcStatus::Basic,
            AT_START | AT_END if is_free => ArcStatus::Basic,
            _ if is_free => ArcStatus::AtZero,
            place if (place == AT_END) == (flags & STARTS_AT_UPPER != 0) => ArcStatus::AtLower,
            _ => ArcStatus::AtUpper,
        }
    }
}
