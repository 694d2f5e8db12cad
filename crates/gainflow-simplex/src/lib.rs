#![doc = include_str!("../README.md")]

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
