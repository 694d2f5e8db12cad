#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "io-text")]
pub mod account;
mod budget;
pub mod draw;
mod edit;
pub mod elastic;
mod error;
pub mod explain;
pub mod info;
pub mod maximum;
mod rounded;
pub mod sweep;
mod topology;
pub mod trace;

pub use gainflow_basis as basis;
#[cfg(feature = "decomposition")]
pub use gainflow_decomposition as decomposition;
#[cfg(feature = "io-text")]
pub use gainflow_io as io;
pub use gainflow_model as model;
#[cfg(feature = "decomposition")]
pub use gainflow_program as program;
#[cfg(feature = "reference")]
pub use gainflow_reference as reference;
pub use gainflow_simplex as simplex;

pub use edit::apply_edits;
pub use error::Error;
pub use gainflow_model::{
    Arc, ArcId, Edit, FlowArc, Limit, ModelError, Network, NetworkBuilder, NodeId, Outcome,
    Solution, Tolerance, check,
};
pub use gainflow_simplex::{Estimate, Report, Settings, SolveError, Solver, solve};
pub use rounded::Rounded;
