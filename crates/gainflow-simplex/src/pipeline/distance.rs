//! Judging from a basis's violations which way to the optimum is the least work.
//!
//! The constants were fitted to the bulk edits of `cargo xtask bench --suite warm`.

use gainflow_model::Network;

use super::Goal;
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

/// An estimate is one of many, whose sum counts and not the worst. So its repair may use the work of this
/// many cold solves, most of it in the primal simplex. That halves the time of the planning models.
const COLD_SOLVES_AN_ESTIMATE: u64 = 3;

/// Every repair gets at least this many short pivots. That is too little time to matter, and it serves
/// networks so small that one violation is a large share.
const LEAST_PIVOTS: u64 = 300;

/// The work that a repair in place may take.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub total: u64,
    /// The part for the dual simplex, after which the primal takes over.
    pub dual: u64,
}

/// How far a basis is from optimal.
pub(super) struct Distance {
    /// Whether a start from nothing is likely to be faster than one from the basis.
    pub is_far: bool,
    /// The work that a repair in place may take, unless the violations alone would need more.
    pub repair_budget: Option<Budget>,
}

impl Distance {
    /// `cold_work` is that of the last cold solve. It says little if the network `is_another` now, which
    /// may be many times faster to solve.
    pub fn of(
        violations: &Violations,
        network: &Network,
        cold_work: Option<u64>,
        is_another: bool,
        goal: Goal,
    ) -> Distance {
        let (nodes, arcs) = (network.node_count() as u64, network.arc_count() as u64);
        let count = (INFEASIBLE_WEIGHT * violations.infeasible_count()
            + violations.improving_count()) as u64;
        let is_far = is_another || count as f64 > MOST_VIOLATIONS_A_NODE * nodes as f64;
        // A low guess: four short pivots a node, and four passes.
        let cold_work = cold_work.unwrap_or(4 * (work::PIVOT * nodes + work::BUILT_ARC * arcs));
        let long = COLD_SOLVES_AN_ESTIMATE * cold_work;
        let [dual, total] = match goal {
            Goal::Estimate => [long / COLD_WORK_A_REPAIR, long],
            Goal::Verdict if is_far => [0; 2],
            Goal::Verdict => [cold_work / COLD_WORK_A_REPAIR; 2],
        }
        .map(|work| LEAST_PIVOTS * work::PIVOT + work);
        Distance {
            is_far,
            // Each takes a pivot or two, with their paths and their pricing.
            repair_budget: (4 * work::PIVOT * count <= total).then_some(Budget { total, dual }),
        }
    }
}
