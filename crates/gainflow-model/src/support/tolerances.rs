//! Every tolerance of the proof check. `docs/guarantees.md` uses the same symbols.
//!
//! *Primal* tolerances apply to flows, *dual* ones to costs and potentials. A solver that must meet
//! the check derives its own from these.

/// `τ`, unless the caller chooses another. Primal and dual; relative to the data plus one unit.
pub const DEFAULT_TOLERANCE: f64 = 1e-9;

/// `ρx`. Primal, relative: the share of a flow that thousands of updates can lose.
pub const PRIMAL_ROUNDING: f64 = 1e-12;

/// `ρ`. Dual, relative: the share of a cost or potential that a long path can lose.
/// At a price of 2e10 it is still under a cent.
pub const DUAL_ROUNDING: f64 = 2e-13;

/// `ε`. Primal and dual, relative: what a few operations on a number can lose.
pub const ROUND_OFF: f64 = 2.0 * f64::EPSILON;

/// Primal and dual, absolute: terms this small may have lost digits to underflow.
pub const UNDERFLOW: f64 = 1e-290;

/// Dual, relative to the unit of cost: a cost so small that rounding could hide it whole.
pub(crate) const TINY_COST: f64 = 1e-6;

/// Dual, relative to a tiny cost: the most rounding that is forgiven beside it. Less sends more
/// proofs to refinement.
pub(crate) const TINY_COST_SHARE: f64 = 1e-3;

/// Dual, in tolerances: how far an objective may be below the dual objective. A network that is
/// infeasible by less than the tolerance needs it, as its supplies are worth a few objectives.
pub(crate) const UNDERSHOOT: f64 = 10.0;
