//! A basis for the phases to begin from, as near the optimum as cheaper means can bring it.
//!
//! Nothing here reaches a verdict, so a fault in it costs time and never correctness.

mod cold;
mod components;
mod crash;
mod links;
mod opening;
mod presolve;
mod regions;
mod shortage;
mod shortest;
mod shortlist;

pub(crate) use cold::{Survey, improve_presolved};
pub(crate) use crash::anchored;
