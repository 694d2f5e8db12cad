//! The generalized minimum-cost flow problem, its outcomes, and the check of their proofs.
//!
//! # The problem
//!
//! Minimise `Σ cost·x` with `lower ≤ x ≤ upper` on every arc and, at every node,
//!
//! ```text
//! Σ x (arcs out) − Σ gain·x (arcs in) = supply
//! ```
//!
//! Flow, cost and bounds are measured at an arc's tail; the head receives `gain·x`.
//! The slack node, [`NodeId::SLACK`], has no equation and potential 0.
//!
//! An arc's reduced cost is `cost + π(tail) − gain·π(head)`, so the potential `π` of a node is the
//! cost of one more unit of demand there. A feasible flow is optimal when every arc above its lower
//! bound has a reduced cost `≤ 0` and every arc below its upper bound has a reduced cost `≥ 0`.
//!
//! This crate knows no solver and no file format.
//!
//! # Example
//!
//! ```
//! use gainflow_model::{Arc, NetworkBuilder, NodeId, Outcome, Solution, Tolerance, check};
//!
//! let mut builder = NetworkBuilder::new();
//! let farm = builder.add_named_node("farm", -9.0)?;
//! builder.add_arc(Arc::new(NodeId::SLACK, farm).with_cost(1.8).with_gain(0.9))?;
//! let network = builder.build();
//!
//! // Ten units are sent so that nine arrive, and one more at the farm would cost 2.
//! let claim = Outcome::Optimal(Solution::new(&network, vec![10.0], vec![2.0]));
//! check(&network, &claim, Tolerance::default())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! - `petgraph`: conversion from and to petgraph graphs, in the `graph` module.
//! - `serde`: `Serialize` and `Deserialize` for networks, outcomes and bases.

mod arc;
mod builder;
mod edit;
mod error;
#[cfg(feature = "petgraph")]
pub mod graph;
mod ids;
mod names;
mod network;
mod outcome;
mod proof;
#[cfg(feature = "serde")]
mod serialization;
mod status;

#[doc(hidden)]
pub mod support;
mod text_table;
mod tolerance;

pub use arc::{Arc, FlowArc};
pub use builder::{NetworkBuilder, PiecewiseArc};
pub use edit::Edit;
pub use error::{ArcFault, ModelError};
pub use ids::{ArcId, MAX_ARCS, MAX_NODES, NodeId};
pub use network::Network;
pub use outcome::{FarkasCertificate, Limit, Outcome, Solution, UnboundedRay};
pub use proof::{ProofError, Residuals, check};
pub use status::{ArcStatus, BasisStatus};
pub use support::accurate_sum;
pub use text_table::TextTable;
pub use tolerance::{HUGE_BOUND, STAND_IN, Tolerance};
