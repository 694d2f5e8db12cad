//! An unbranched path of the basis forest, as one arc.

use std::hint::select_unpredictable;

use gainflow_basis::forest::BasicArc;
use gainflow_model::{ArcStatus, HUGE_BOUND};

use super::parent_forest::ParentForest;
use crate::state::bound_met;
use crate::tolerances::is_moderate_gain;

/// The predecessor arcs from a node up to an ancestor. Its flow is the excess sent up from that
/// node, beyond what is sent now.
pub(super) struct ContractedPath {
    bottom: u32,
    length: u32,
    /// The positions of the arcs that first meet a bound when the flow falls, and when it rises.
    tightest: [u32; 2],
}

/// The flow on a node's predecessor arc for a unit of excess there, and what that unit becomes above.
#[inline]
fn rate_and_multiplier(arc: &BasicArc, node: u32) -> (f64, f64) {
    // Along a path the direction is as good as random, so there is no branch on it.
    let inverse = 1.0 / arc.gain();
    select_unpredictable(arc.tail() == node, (1.0, arc.gain()), (-inverse, inverse))
}

impl ContractedPath {
    /// Climbs from `bottom` until `stops` says so of a node, or the gain grows too wide. Returns the
    /// path, its top, and its gain, cost and bounds.
    #[inline]
    pub fn climb(
        basis: &ParentForest,
        bottom: u32,
        stops: impl Fn(u32) -> bool,
    ) -> (ContractedPath, u32, [f64; 4]) {
        let mut path = ContractedPath {
            bottom,
            length: 0,
            tightest: [0; 2],
        };
        let (mut node, mut reach, mut cost, mut rooms) = (bottom, 1.0_f64, 0.0, [f64::INFINITY; 2]);
        loop {
            let arc = &basis.links[node as usize];
            let (rate, multiplier) = rate_and_multiplier(arc, node);
            let rate = rate * reach;
            let slowness = 1.0 / rate.abs();
            // A huge bound must stay one in the path's own unit.
            let [down, up] = [-rate, rate].map(|change| match arc.room(change) {
                room if room < HUGE_BOUND / 2.0 => room * slowness,
                _ => f64::INFINITY,
            });
            // Ties go as in the ratio test: the last arc rootwards, and the first the other way.
            if down < rooms[0] {
                (rooms[0], path.tightest[0]) = (down, path.length);
            }
            if up <= rooms[1] {
                (rooms[1], path.tightest[1]) = (up, path.length);
            }
            cost += arc.cost() * rate;
            (node, reach) = (basis.parents[node as usize], reach * multiplier);
            path.length += 1;
            if stops(node) || !is_moderate_gain(reach) {
                return (
                    path,
                    node,
                    [reach, cost, -rooms[0].max(0.0), rooms[1].max(0.0)],
                );
            }
        }
    }

    pub fn bottom(&self) -> u32 {
        self.bottom
    }

    /// Sends `amount` along the path, and returns its first arc, which the caller may link again.
    ///
    /// The nodes in between get their own arcs back if the path still hangs from its top. If it has
    /// left the basis they hang from the nearer end, and if `is_turned` from the bottom; in that case
    /// the last arc is returned instead.
    pub fn write_back(
        &self,
        basis: &mut ParentForest,
        amount: f64,
        status: ArcStatus,
        is_turned: bool,
    ) -> BasicArc {
        let first = basis.links[self.bottom as usize];
        if amount == 0.0 && status == ArcStatus::Basic && !is_turned {
            return first;
        }
        let turned = match status {
            ArcStatus::Basic => {
                if is_turned {
                    self.length - 1
                } else {
                    0
                }
            }
            rests => self.tightest[usize::from(rests == ArcStatus::AtUpper)],
        };
        let (mut node, mut reach, mut carried) = (self.bottom, 1.0, first);
        for position in 0..self.length {
            let (arc, parent) = (basis.links[node as usize], basis.parents[node as usize]);
            let (rate, multiplier) = rate_and_multiplier(&arc, node);
            let flow = (arc.flow() + amount * reach * rate)
                .max(arc.lower())
                .min(arc.upper());
            let moved = arc.with_flow(arc.lower(), flow, arc.upper());
            if position > turned {
                basis.links[node as usize] = moved;
            } else {
                if position > 0 {
                    basis.link(node, carried);
                }
                carried = moved;
            }
            if position == turned && status != ArcStatus::Basic {
                let towards = if status == ArcStatus::AtUpper {
                    1.0
                } else {
                    -1.0
                };
                basis.statuses[arc.id() as usize] = bound_met(towards * reach * rate);
            }
            (node, reach) = (parent, reach * multiplier);
        }
        carried
    }
}
