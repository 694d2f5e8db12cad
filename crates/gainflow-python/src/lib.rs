//! `gainflow._native`, the private module beneath the Python package.
//!
//! It moves data between NumPy and the library, and runs long work where Ctrl-C can stop it. The
//! package's Python files check arguments and give the results their public form.

#![cfg(feature = "python")]

mod answer;
mod arrays;
mod building;
mod error;
mod model;
mod near_network;
mod program;
mod reading;
mod running;
mod solver;
mod stored;
mod tools;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{
        answer::{Answer, Basis},
        building::from_arrays,
        model::Model,
        near_network::NearModel,
        program::from_program,
        reading::{from_tables, read},
        solver::{Solver, solve},
        tools::{elastic, maximum_flow},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
