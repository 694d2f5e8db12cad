//! How many arcs to price for each pivot. Dearer pivots repay a longer search.

use crate::state::State;

/// The number of pivots that their cost is averaged over: enough to hide single dear ones, and few
/// against the thousands over which they grow dearer.
const MEMORY: usize = 64;

/// The size of a pricing block, as a sum of two terms that each have a limit.
pub(super) struct BlockSize {
    /// The recent average of each term, times `MEMORY`.
    averages: [usize; 2],
    limits: [usize; 2],
    least: usize,
}

impl BlockSize {
    pub fn fixed(arcs: usize) -> BlockSize {
        BlockSize {
            averages: [0; 2],
            limits: [0; 2],
            least: arcs,
        }
    }

    /// A block of at least `least` arcs that grows with the pivots' paths.
    pub fn adaptive(state: &State, least: usize) -> BlockSize {
        let (root, traits) = (state.table().arc_count().isqrt(), state.traits());
        let block = BlockSize {
            averages: [0; 2],
            limits: [root * 2 / 5, 0],
            least: least.min(root * 2 / 5),
        };
        // Pure networks are so degenerate that the choice matters, unless all costs are alike, and so
        // are all violations.
        match traits.is_whole && state.table().typical_cost() > traits.smallest_cost {
            true => BlockSize::fixed(2 * root),
            false => block,
        }
    }

    /// Lets large subtrees lengthen the search too. That pays where the arcs are in cache.
    pub fn follow_subtrees(&mut self) {
        self.limits[1] = 5 * self.limits[0];
    }

    #[inline]
    pub fn get(&self) -> usize {
        // Up to the work of about a hundred priced arcs, the least block is best.
        let term = |at: usize| {
            (self.averages[at] / MEMORY)
                .saturating_sub(100)
                .min(self.limits[at])
        };
        (term(0) + term(1)).max(self.least)
    }

    /// The most that it can come to for long paths alone.
    pub fn usual_limit(&self) -> usize {
        self.limits[0].max(self.least)
    }

    /// Hears that a pivot walked so many arcs, and updated so many potentials at once.
    #[inline]
    pub fn note(&mut self, path: usize, potentials: usize) {
        for (average, term) in self.averages.iter_mut().zip([8 * path, 2 * potentials]) {
            *average = *average - *average / MEMORY + term;
        }
    }
}
