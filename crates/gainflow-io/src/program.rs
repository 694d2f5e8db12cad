//! A linear program while it is read or built, with the look-up of its names.

mod loaded;
mod model;
mod name_index;
mod results;

pub(crate) use gainflow_program::{Interval, Relation, Row, UNLIMITED};
pub use loaded::LoadedProgram;
pub use model::LinearProgram;
pub(crate) use name_index::BATCH;
