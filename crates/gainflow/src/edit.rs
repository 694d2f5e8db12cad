//! Applies edits that come as data, such as those of a table of changes.

use gainflow_model::{Edit, ModelError};
use gainflow_simplex::Solver;

/// As [`Solver::apply`], which makes all the edits or none, but keeps those before a refused one.
///
/// # Errors
/// The network refuses an edit. Those before it stay made.
pub fn apply_edits(solver: &mut Solver, edits: &[Edit]) -> Result<(), ModelError> {
    let one_by_one = |solver: &mut Solver| edits.chunks(1).try_for_each(|edit| solver.apply(edit));
    solver.apply(edits).or_else(|_| one_by_one(solver))
}
