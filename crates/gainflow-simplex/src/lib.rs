//! The generalized network simplex: primal and dual, with presolve and warm re-solving.
//!
//! [`solve`] answers one network. A [`Solver`] keeps its basis, so that after a few edits it needs
//! only a few pivots. Every verdict has passed [`gainflow_model::check`] on the original data; where
//! `f64` cannot produce one that does, the result is [`SolveError::Undecided`].
//!
//! ```
//! use gainflow_model::{Arc, NetworkBuilder, NodeId};
//! use gainflow_simplex::{Settings, solve};
//!
//! let mut builder = NetworkBuilder::new();
//! let farm = builder.add_named_node("farm", -12.0)?;
//! let source = Arc::new(NodeId::SLACK, farm);
//! let canal = builder.add_arc(source.with_upper(10.0).with_cost(1.0).with_gain(0.75))?;
//! builder.add_arc(source.with_cost(4.0))?;
//!
//! let report = solve(&builder.build(), &Settings::default())?;
//! let solution = report.outcome().solution().expect("the well has no limit");
//! assert_eq!((solution.objective(), solution.flow(canal)), (28.0, 10.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// From the top down: each module uses only those in the groups after its own.
pub mod ranging;
mod solver;

mod estimate;
mod report;

mod pipeline;

mod verdict;

mod start;

mod phases;

mod dual;
mod primal;

mod state;

mod control;
mod tolerances;

pub use control::{Algorithm, Phase, PotentialUpdates, Pricing, Progress, Regions, Settings};
pub use estimate::{Estimate, UncheckedSolution};
pub use report::{BasisMismatch, Report, SolveError};
pub use solver::{Solver, solve};
