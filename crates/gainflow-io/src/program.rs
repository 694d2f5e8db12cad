//! A linear program, whatever its syntax, and the network in it: a row is a node, a column an arc.
//!
//! | Step | Module |
//! |---|---|
//! | Gather the entries by column | `matrix` |
//! | Fold rows and columns away until no column has more than two entries | `folding` |
//! | Give each row the sign that makes flow run forwards | `orientation` |
//! | Make the network, and keep the way back | `build`, `embedding`, `limits` |
//! | Carry prices back, and changes forwards | `duals`, `leeway`, `revision` |

mod build;
mod column;
mod duals;
mod embedding;
mod folding;
mod leeway;
mod limits;
mod matrix;
mod model;
mod names;
mod orientation;
mod revision;
mod row;

pub(crate) use build::embed;
pub(crate) use embedding::Embedding;
pub use leeway::{Carrier, Leeway};
pub use model::LinearProgram;
pub(crate) use names::BATCH;
pub(crate) use revision::Revision;
pub(crate) use row::{Interval, Relation, Row, UNLIMITED};
