#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod answer;
mod basis;
mod error;
mod export;
mod file;
mod format;
mod formats;
mod integrality;
mod model;
mod problem;
mod program;
mod range_arc;
mod reader;
mod results;
mod scenarios;
mod tabular;
mod text;
mod warnings;

pub use answer::{Answer, read_answer};
pub use basis::{LoadedBasis, read_basis, write_basis};
pub use error::Error;
pub use file::{open, would_overwrite, write_file};
pub use format::Format;
pub use formats::write_problem;
pub use gainflow_model::Edit;
/// The released name of [`RangeMap`].
#[doc(hidden)]
pub use gainflow_program::RangeMap as Leeway;
pub use gainflow_program::{Carrier, RangeMap};
pub use integrality::Integrality;
pub use model::Model;
pub use problem::{ArcResult, Change, ColumnReading, Problem};
pub use program::{LinearProgram, LoadedProgram};
pub use reader::Reader;
pub use results::{write_dimacs_solution, write_flows, write_potentials};
pub use scenarios::{Scenario, Scenarios};
pub use tabular::{Role, Table};
