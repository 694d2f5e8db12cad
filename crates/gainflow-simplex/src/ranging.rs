//! How far one cost, supply or bound can move before an optimal basis stops being optimal.
//!
//! Within a [`Range`] the optimal cost is linear in that one number. Where the optimum is
//! degenerate, it may stay linear further than the range says, but never less far.
//!
//! ```
//! use gainflow_model::{Arc, NetworkBuilder, NodeId, Tolerance};
//! use gainflow_simplex::ranging::Sensitivity;
//! use gainflow_simplex::{Settings, solve};
//!
//! let mut builder = NetworkBuilder::new();
//! let town = builder.add_named_node("town", -6.0)?;
//! let inflow = Arc::new(NodeId::SLACK, town);
//! let canal = builder.add_arc(inflow.with_cost(1.0).with_gain(0.5).with_upper(20.0))?;
//! builder.add_arc(inflow.with_cost(5.0))?;
//! let network = builder.build();
//!
//! let report = solve(&network, &Settings::default())?;
//! let basis = report.basis().expect("every verdict has a basis");
//! let mut sensitivity = Sensitivity::new(&network, basis, Tolerance::default())?;
//!
//! // The canal is the cheaper way until it costs 2.5, and it can deliver up to 10.
//! assert_eq!(sensitivity.cost_range(canal).unwrap().high(), 2.5);
//! assert_eq!(sensitivity.supply_range(town).unwrap().low(), -10.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod costs;
mod optimality;
mod range;
mod supplies;

use gainflow_basis::{Basis, BasisError, Direction, FlowChange};
use gainflow_model::{ArcId, BasisStatus, Network, Outcome, ProofError, Tolerance, check};

pub use bounds::Bound;
pub use range::Range;

/// Why there are no ranges.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RangingError {
    /// The status is no basis of the network.
    #[error("cannot range: {0}")]
    Basis(BasisError),
    /// The basic solution fails the proof check.
    #[error("cannot range a basis that is not optimal: {0}")]
    NotOptimal(ProofError),
}

// The messages hold their causes, so naming those as sources too would print them twice.
impl From<BasisError> for RangingError {
    fn from(cause: BasisError) -> RangingError {
        RangingError::Basis(cause)
    }
}

impl From<ProofError> for RangingError {
    fn from(cause: ProofError) -> RangingError {
        RangingError::NotOptimal(cause)
    }
}

/// The ranges of one optimal basis, computed when asked for.
///
/// Methods take `&mut self` only to reuse a buffer.
#[derive(Clone, Debug)]
pub struct Sensitivity<'a> {
    basis: Basis<'a>,
    flows: Vec<f64>,
}

impl<'a> Sensitivity<'a> {
    /// Prepares to range a basis, usually a [report's](crate::Report::basis), in nearly linear time.
    ///
    /// A basis whose own solution misses the proof check, as at the edge of feasibility, costs a
    /// further solve of its basic arcs. If that fails too, the whole network is solved from scratch.
    /// Neither solve has a limit or can be cancelled.
    ///
    /// # Errors
    /// It is no basis of this network, or its solution is not optimal within the tolerance.
    pub fn new(
        network: &'a Network,
        basis: &BasisStatus,
        tolerance: Tolerance,
    ) -> Result<Sensitivity<'a>, RangingError> {
        let mut basis = Basis::from_status(network, basis)?;
        let flows = match check(network, &Outcome::Optimal(basis.solution()), tolerance) {
            Ok(_) => basis.flows(),
            Err(fault) => optimality::flows_within_tolerance(&mut basis, tolerance).ok_or(fault)?,
        };
        Ok(Sensitivity { basis, flows })
    }

    /// How the basic flows answer a unit more on an arc; nothing if it is basic.
    fn marginal_change(&mut self, arc: ArcId) -> Vec<FlowChange> {
        let changes = self.basis.marginal_change(arc, Direction::Increase);
        changes.unwrap_or_default()
    }
}
