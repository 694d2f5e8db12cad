//! What each step of a solve counts for, in units of roughly a nanosecond.
//!
//! Choices between methods go by this count and never by a clock, so a solve is repeatable. The
//! weights were fitted to the benchmarks' times; only their ratios matter.

/// A pivot or bound flip, without the terms below.
pub(crate) const PIVOT: u64 = 150;

/// A basic arc on a pivot's paths.
pub(crate) const PATH_ARC: u64 = 8;

/// A potential that is computed or dropped.
pub(crate) const POTENTIAL: u64 = 4;

/// An arc that is priced in sequence.
pub(crate) const PRICED_ARC: u64 = 1;

/// An arc that is copied into another form or reached through its node.
pub(crate) const BUILT_ARC: u64 = 10;

/// An arc in the dynamic program for trees.
pub(crate) const TREE_ARC: u64 = 80;
