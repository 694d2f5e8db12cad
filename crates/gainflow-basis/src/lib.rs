#![doc = include_str!("../README.md")]

mod basis;
mod error;
pub mod forest;
mod link;

pub use basis::{Basis, Direction, Step};
pub use error::BasisError;
pub use link::{FlowChange, Link, Member};
