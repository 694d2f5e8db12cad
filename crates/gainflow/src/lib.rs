//! Generalized minimum-cost flow: networks whose arcs gain or lose flow.
//!
//! This crate gathers the layers under one name and adds the modeller's tools. The problem itself is
//! stated in [`model`].
//!
//! ```
//! use gainflow::{Arc, NetworkBuilder, NodeId, Settings, solve};
//!
//! let mut builder = NetworkBuilder::new();
//! let farm = builder.add_named_node("farm", -12.0)?;
//! let source = Arc::new(NodeId::SLACK, farm);
//! let canal = builder.add_arc(source.with_upper(10.0).with_cost(1.0).with_gain(0.75))?;
//! let well = builder.add_arc(source.with_cost(4.0))?;
//!
//! let report = solve(&builder.build(), &Settings::default())?;
//! let plan = report.outcome().solution().expect("the well has no limit");
//! assert_eq!((plan.flow(canal), plan.flow(well)), (10.0, 4.5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `decomposition` | yes | `gainflow::program`: linear programs and their presolve; `gainflow::decomposition`: the solver for networks with a few side columns and rows |
//! | `io` | yes | `gainflow::io`: the file formats; `gainflow::account`: results in an input's terms |
//! | `reference` | yes | `gainflow::reference`: the dense solver, on nalgebra |
//! | `petgraph` | yes | `gainflow::model::graph`: conversion from and to petgraph |
//! | `serde` | no | `Serialize` and `Deserialize` for networks, outcomes, bases and problems |

#[cfg(feature = "io")]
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
#[cfg(feature = "io")]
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

/// Runs the Rust code of the README and the manual with the other examples.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/cli.md")]
#[doc = include_str!("../../../docs/what-if.md")]
struct Manual;
