//! Judging from a basis's violations which way to the optimum is the least work.
//!
//! The constants were fitted to the bulk edits of `cargo xtask bench --suite warm`.

use gainflow_model::Network;

use crate::control::work;
use crate::phases::Violations;

/// An infeasible basic arc takes about this many times the work of an improving arc.
const INFEASIBLE_WEIGHT: usize = 4;

/// With more weighted violations a node than this, a start from nothing is the faster. A larger number
/// gains on some large edits and loses more on others.
const MOST_VIOLATIONS_A_NODE: f64 = 0.6;

/// A repair in place may use one part in this many of a cold solve's work. A larger share lets more
/// repairs finish, and wastes more on those that do not.
const COLD_WORK_A_REPAIR: u64 = 6;

/// Every repair gets at least this many short pivots. That is too little time to matter, and it serves
/// networks so small that one violation is a large share.
const LEAST_PIVOTS: u64 = 300;

/// How far a basis is from optimal.
pub(super) struct Distance {
    /// Whether a start from nothing is likely to be faster than one from the basis.
    pub is_far: bool,
    /// The work that a repair in place may take, unless the violations alone would need more.
    pub repair_budget: Option<u64>,
}

impl Distance {
    /// `cold_work` is that of the last cold solve. It says little if the network `is_another` now, which
    /// may be many times faster to solve.
    pub fn of(
        violations: &Violations,
        network: &Network,
        cold_work: Option<u64>,
        is_another: bool,
    ) -> Distance {
        let (nodes, arcs) = (network.node_count() as u64, network.arc_count() as u64);
        let count = (INFEASIBLE_WEIGHT * violations.infeasible_count()
            + violations.improving_count()) as u64;
        let is_far = is_another || count as f64 > MOST_VIOLATIONS_A_NODE * nodes as f64;
        // A low guess: four short pivots a node, and four passes.
        let cold_work = cold_work.unwrap_or(4 * (work::PIVOT * nodes + work::BUILT_ARC * arcs));
        let budget = LEAST_PIVOTS * work::PIVOT
            + if is_far {
                0
            } else {
                cold_work / COLD_WORK_A_REPAIR
            };
        Distance {
            is_far,
            // Each takes a pivot or two, with their paths and their pricing.
            repair_budget: (4 * work::PIVOT * count <= budget).then_some(budget),
        }
    }
}
