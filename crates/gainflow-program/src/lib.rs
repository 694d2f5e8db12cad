//! Linear programs, whatever their syntax, and the networks in them.
//!
//! A [`Program`] is made from a [`Draft`]. If each of its rows is a node or a bound as it stands,
//! [`Embedding::new`] gives its network and the way back.
//!
//! # Features
//!
//! - `serde`: an [`Embedding`] can be stored in a format that names its fields.

mod embedding;
mod error;
mod matrix;
mod names;
mod program;
mod row;

pub use embedding::{Carrier, Duals, Embedding, RangeMap, Revision};
pub use error::{Error, ErrorKind};
pub use names::Names;
pub use program::{Column, Draft, Entry, Program};
pub use row::{Interval, Relation, Row, UNLIMITED};
