//! What a solve returns.

use std::time::Duration;

use gainflow_model::{BasisStatus, NodeId, Outcome, Residuals};

use crate::control::Uses;

/// An outcome, and what it took to reach it.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) outcome: Outcome,
    pub(crate) residuals: Option<Residuals>,
    pub(crate) basis: Option<BasisStatus>,
    pub(crate) cycle_count: usize,
    pub(crate) iterations: u64,
    pub(crate) attempts: usize,
    pub(crate) solve_time: Duration,
    pub(crate) uses: Box<Uses>,
}

impl Report {
    /// The verdict with its checked proof, or the limit that stopped the solve.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The outcome, without a copy.
    pub fn into_outcome(self) -> Outcome {
        self.outcome
    }

    /// What the proof check measured; `None` without a verdict.
    pub fn residuals(&self) -> Option<Residuals> {
        self.residuals
    }

    /// The final basis, on the network as given; `None` without a verdict.
    pub fn basis(&self) -> Option<&BasisStatus> {
        self.latest_basis().filter(|_| self.residuals.is_some())
    }

    /// The final basis, or the one at which a limit stopped the solve; `None` if it had none yet.
    /// [`Solver::load_basis`](crate::Solver::load_basis) goes on from it.
    pub fn latest_basis(&self) -> Option<&BasisStatus> {
        self.basis.as_ref()
    }

    /// The number of 1-trees in the final basis.
    pub fn cycle_count(&self) -> usize {
        self.cycle_count
    }

    /// The number of pivots and bound flips.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// 1, or 2 if rounding spoiled an answer and the solver tried again more cautiously.
    pub fn attempts(&self) -> usize {
        self.attempts
    }

    /// Wall time from the call to the checked answer.
    pub fn solve_time(&self) -> Duration {
        self.solve_time
    }

    /// Each of the solver's mechanisms, such as `"presolve"` or `"dual pivot"`, and how often this solve
    /// used it. This is for diagnosis and tests: the mechanisms and their names may change in any release.
    pub fn mechanisms(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        self.uses.named()
    }
}

/// Why a solve has no outcome.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// No attempt gave an answer that passes the proof check.
    #[error("cannot decide in 64-bit floating point: {cause}")]
    #[non_exhaustive]
    Undecided {
        /// What went wrong in the first attempt.
        cause: String,
    },
}

/// Why a basis does not fit a network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BasisMismatch {
    /// The basis and the network differ in their numbers of arcs.
    #[error("the basis has {basis} arcs, but the network has {network}")]
    #[non_exhaustive]
    ArcCount {
        /// The number of arcs in the basis.
        basis: usize,
        /// The number of arcs in the network.
        network: usize,
    },
    /// The basis anchors something that is not an ordinary node of the network.
    #[error("the basis anchors node {0}, which the network does not have")]
    UnknownAnchor(NodeId),
}
