//! What the gainflow crates share. It is not part of the stable interface, so each of them depends
//! on this crate's exact version.

mod clock;
mod disjoint_sets;
mod groups;
pub mod large;
mod prefetch;
pub mod tolerances;
mod wide;

pub use clock::Instant;
pub use disjoint_sets::DisjointSets;
pub use groups::Groups;
pub use prefetch::prefetch;
pub use wide::{Wide, accurate_sum};
