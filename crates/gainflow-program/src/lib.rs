#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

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
