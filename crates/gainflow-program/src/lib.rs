//! Linear programs, whatever their syntax, and the networks in them.
//!
//! A [`Program`] is made from a [`Draft`]. If each of its rows is a node or a bound as it stands,
//! [`Embedding::new`] gives its network and the way back. Otherwise a [`Reduction`] presolves it
//! and finds a [`NearNetwork`]: a network with a few side columns and rows. [`check`] tests a
//! [`Verdict`] on the program as it was given.
//!
//! # Features
//!
//! - `serde`: an [`Embedding`] can be stored in a format that names its fields.

mod compaction;
mod embedding;
mod error;
mod matrix;
mod names;
mod near_network;
mod presolve;
mod program;
mod proof;
mod reduction;
mod row;

pub use compaction::Compaction;
pub use embedding::{Carrier, Duals, Embedding, RangeMap, Revision};
pub use error::{Error, ErrorKind};
pub use names::Names;
pub use near_network::{LinkingRow, MOST_SIDES, NearNetwork, SideColumn};
pub use program::{Column, Draft, Entry, Program};
pub use proof::{Gap, ProofError, Verdict, check};
pub use reduction::Reduction;
pub use row::{Interval, Relation, Row, UNLIMITED};
