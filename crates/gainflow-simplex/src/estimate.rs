//! An optimum without its proof, for a caller that solves hundreds of times.

use gainflow_model::{ArcId, Network, NodeId};

use crate::report::Report;

/// What [`Solver::estimate`](crate::Solver::estimate) found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Estimate<'a> {
    /// The pivots ended at what seems to be an optimum.
    Unchecked(UncheckedSolution<'a>),
    /// Anything else, as [`Solver::solve`](crate::Solver::solve) reports it: a verdict whose proof has
    /// been checked, or a limit. That verdict can be an optimum, where rounding called for care.
    Report(Report),
}

/// Flows and potentials that the solver lends until its next call. **They are no verdict:** nothing
/// has checked them, and ties between huge numbers have not been refined.
#[derive(Clone, Copy, Debug)]
pub struct UncheckedSolution<'a> {
    pub(crate) network: &'a Network,
    pub(crate) flows: &'a [f64],
    pub(crate) potentials: &'a [f64],
    pub(crate) iterations: u64,
}

impl<'a> UncheckedSolution<'a> {
    /// The network that was solved.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// Every flow, by [`ArcId::index`].
    pub fn flows(&self) -> &'a [f64] {
        self.flows
    }

    /// Every ordinary node's potential, by [`NodeId::index`].
    pub fn potentials(&self) -> &'a [f64] {
        self.potentials
    }

    /// One node's potential; 0 for the slack node.
    pub fn potential(&self, node: NodeId) -> f64 {
        node.value_in(self.potentials)
    }

    /// An arc's reduced cost, if the network has the arc.
    pub fn reduced_cost(&self, arc: ArcId) -> Option<f64> {
        Some(self.network.arc(arc)?.reduced_cost(self.potentials))
    }

    /// `Σ cost·flow`, in time linear in the arcs.
    pub fn cost(&self) -> f64 {
        self.network.cost_of(self.flows)
    }

    /// The number of pivots and bound flips.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }
}
