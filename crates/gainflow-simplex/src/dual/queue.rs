//! Choosing the arc that leaves the basis in the dual simplex.

use gainflow_basis::forest::MarginalChange;
use gainflow_model::ArcStatus;

use super::sizes::Sizes;
use crate::state::State;

/// A score's bucket is its exponent as an `f32`; bucket 0 is for feasible arcs.
const BUCKETS: usize = 256;

/// A basic arc beyond one of its bounds.
pub(super) struct Leaving {
    pub node: u32,
    pub bound: f64,
    pub rests: ArcStatus,
    /// How far the flow is from `bound`.
    pub shortfall: f64,
}

/// The infeasible basic arcs, by the square of their infeasibility for each node below them. One
/// factor of the subtree's size stands for dual steepest edge, the other for what the pivot costs.
/// Scores within a factor of two count as equal and the latest goes first, which keeps work local.
pub(super) struct Queue {
    buckets: Vec<Vec<u32>>,
    /// Where each node belongs; an entry in any other bucket is out of date.
    bucket_of: Vec<u8>,
    top: usize,
}

impl Queue {
    pub fn new(state: &State, sizes: &Sizes, infeasible: &[u32]) -> Queue {
        let bucket_of = vec![0; state.table().supplies.len()];
        let mut queue = Queue {
            buckets: vec![Vec::new(); BUCKETS],
            bucket_of,
            top: 0,
        };
        for &node in infeasible.iter().rev() {
            queue.file(state, sizes, node);
        }
        queue
    }

    /// Files anew the arcs whose flows have moved.
    #[inline]
    pub fn review(&mut self, state: &State, sizes: &Sizes, change: &MarginalChange) {
        for change in change.changes() {
            self.file(state, sizes, change.node());
        }
    }

    pub fn pop(&mut self, state: &State) -> Option<Leaving> {
        while self.top > 0 {
            let Some(node) = self.buckets[self.top].pop() else {
                self.top -= 1;
                continue;
            };
            if usize::from(self.bucket_of[node as usize]) == self.top {
                self.bucket_of[node as usize] = 0;
                if let Some(leaving) = infeasibility(state, node) {
                    return Some(leaving);
                }
            }
        }
        None
    }

    #[inline]
    pub fn file(&mut self, state: &State, sizes: &Sizes, node: u32) {
        let bucket = infeasibility(state, node).map_or(0, |leaving| {
            let rate = state.forest().predecessor(node).rate();
            let scaled = leaving.shortfall / rate * f64::from(state.scales()[node as usize]);
            let share = scaled / f64::from(sizes.of(node));
            let score = share * share;
            ((score as f32).to_bits() >> 23).clamp(1, 255) as u8
        });
        if bucket != self.bucket_of[node as usize] {
            self.bucket_of[node as usize] = bucket;
            if bucket > 0 {
                self.buckets[usize::from(bucket)].push(node);
                self.top = self.top.max(bucket.into());
            }
        }
    }
}

#[inline]
fn infeasibility(state: &State, node: u32) -> Option<Leaving> {
    let arc = state.forest().predecessor(node);
    if (arc.lower()..=arc.upper()).contains(&arc.flow()) {
        return None;
    }
    let (bound, rests) = match arc.flow() < arc.lower() {
        true => (arc.lower(), ArcStatus::AtLower),
        false => (arc.upper(), ArcStatus::AtUpper),
    };
    let shortfall = (arc.flow() - bound).abs();
    (state.is_beyond(arc.flow(), bound) && shortfall.is_finite()).then_some(Leaving {
        node,
        bound,
        rests,
        shortfall,
    })
}
