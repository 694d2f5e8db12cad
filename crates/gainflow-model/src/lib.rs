#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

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
