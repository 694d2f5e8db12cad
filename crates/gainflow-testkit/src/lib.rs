//! Seeded networks and edits for tests and benchmarks.

mod bulk;
pub mod calvin;
mod draft;
mod edits;
mod families;
mod forgery;
pub mod gmin;
mod long;
mod planted;
pub mod programs;
mod small;
mod transform;
mod tree_shape;

pub use bulk::{BulkEdit, Field};
pub use edits::{Mutation, garbage_basis, nudge};
pub use families::Family;
pub use forgery::Forgery;
pub use long::long_network;
pub use planted::{Planted, PlantedFamily, PlantedSequence, beside_huge_numbers, edits_between};
pub use small::SmallFamily;
pub use transform::{Transform, assemble, side_by_side};
pub use tree_shape::TreeShape;

/// Runs the Rust code of the README and the manual as examples. A published crate could not reach them.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/cli.md")]
#[doc = include_str!("../../../docs/what-if.md")]
struct Manual;
