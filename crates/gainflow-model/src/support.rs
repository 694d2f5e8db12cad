//! Plain data structures that the gainflow crates share. They are not part of the stable interface.

mod disjoint_sets;
mod groups;
pub mod large;
mod prefetch;
pub mod tolerances;
mod wide;

pub use disjoint_sets::DisjointSets;
pub use groups::Groups;
pub use prefetch::prefetch;
pub use wide::{Wide, accurate_sum};
