//! Every tolerance of the solver. They derive from those of the proof check, which has the last word.
//!
//! Each says whether it is *primal* (on flows), *dual* (on costs and potentials) or for *pivots* (on the
//! rates at which flows move), and what it is relative to. Nearly all are relative, so that a node's
//! unit does not matter.

use gainflow_model::support::tolerances::{DEFAULT_TOLERANCE, PRIMAL_ROUNDING, ROUND_OFF};
pub(crate) use gainflow_model::support::tolerances::{DUAL_ROUNDING, UNDERFLOW};

/// Dual, relative to its largest term: a smaller reduced cost is zero. That is well within what the
/// check forgives.
pub(crate) const DUAL_ZERO: f64 = DUAL_ROUNDING / 2.0;

/// Primal, relative to its terms: a flow this near a bound is on it.
pub(crate) const PRIMAL_ZERO: f64 = PRIMAL_ROUNDING / 100.0;

/// Primal, relative to the network's typical flow: how far the Harris ratio test lets a flow pass a
/// bound. It only passes over the arcs at the far end of a long lossy path, which barely move.
pub(crate) const HARRIS: f64 = 1e-40;

/// Primal and dual, relative: what a number loses on its way from decimal, through a reciprocal and a
/// product, with room for one more operation in the user's own script.
pub(crate) const DATA_ROUNDING: f64 = 2.0 * ROUND_OFF;

/// Primal, relative to its terms: how far a flow that was only updated may be from a solved one.
pub(crate) const UPDATED_FLOW: f64 = PRIMAL_ROUNDING;

/// Dual or pivot, relative to its terms: a smaller sum may be a tie that rounding has broken. That
/// covers a cycle of gain 0.999 and a path of thousands of arcs, and the check would pass it as a tie.
pub(crate) const TIE: f64 = DEFAULT_TOLERANCE;

/// Pivot, relative: a rate this far below another costs six of the sixteen digits. So no such arc wins a
/// tie in the ratio test, and no arcs are merged whose gains multiply to less or to more than its
/// reciprocal. A larger share keeps more digits, but overrules the tie rule and merges less.
pub(crate) const SMALL_PIVOT: f64 = 1e-6;

/// Dual, relative to the smallest cost: the reduced cost that the dual simplex gives an arc that breaks
/// even. A larger one leaves more for the primal simplex to undo, and a smaller one drowns in rounding.
pub(crate) const COST_PERTURBATION: f64 = 1000.0 * TIE;

/// Primal, absolute: a larger flow is forgiven no more than this one, or the rounding of a flow of 1e12
/// would pass over a whole unit.
pub(crate) const LARGE_FLOW: f64 = 1.0 / SMALL_PIVOT;

/// Primal, relative to its terms plus one unit: a smaller gap is left to phase 1, which can tell
/// whether the tolerance closes it.
pub(crate) const INFEASIBLE_GAP: f64 = 1000.0 * DEFAULT_TOLERANCE;

/// Primal, relative to the check's tolerance: how far a supply may change to make a network feasible.
/// More accepts wider gaps, and leaves less for the rounding of the flows.
pub(crate) const SUPPLY_CHANGE: f64 = 0.9;

/// Whether arcs whose gains multiply to this may be merged into one.
#[inline]
pub(crate) fn is_moderate_gain(gain: f64) -> bool {
    (SMALL_PIVOT..1.0 / SMALL_PIVOT).contains(&gain.abs())
}
