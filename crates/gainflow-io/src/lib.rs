//! Reads and writes generalized minimum-cost flow problems and their results.
//!
//! A [`Reader`] turns a file of any [`Format`] into a [`Problem`]: the network that a solver
//! minimises, and the way back to the file's own names, units and objective sense.
//!
//! ```
//! use gainflow_io::{Format, Reader, write_problem};
//!
//! let table = "from,to,cost,capacity,gain\n,dam,1,20,\ndam,town,2,,0.9\ntown,,-9,12,\n";
//! let problem = Reader::new().read("canal.csv", table.as_bytes())?;
//! assert_eq!(problem.network().node_count(), 2);
//!
//! let mut text = Vec::new();
//! write_problem(&problem, Format::Gmin, &mut text)?;
//! assert!(text.starts_with(b"p gmin 2 3\n"));
//! # Ok::<(), gainflow_io::Error>(())
//! ```
//!
//! # Features
//!
//! - `xlsx` (default): arc and node tables in Excel workbooks.
//! - `serde`: a [`Problem`], all but its `columns`, can be stored in a format that names its fields.
//!   Only its network is checked when it is read, so read nothing that this crate did not write.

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
