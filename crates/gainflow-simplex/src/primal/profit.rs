//! Telling a real profit from the rounding of the data.

use gainflow_basis::forest::{BasicArc, MarginalChange};
use gainflow_model::support::Wide;

use crate::state::State;
use crate::tolerances::DATA_ROUNDING;

/// What rounding can add to the cost of a unit of flow on an arc. A gain's rounding makes or loses
/// flow, which counts at its price. The potentials at the arc's ends must be settled.
#[inline]
pub(crate) fn cost_rounding(arc: &BasicArc, potentials: &[f64]) -> f64 {
    let delivered = if arc.gain() == 1.0 {
        0.0
    } else {
        arc.gain() * potentials[arc.head() as usize]
    };
    DATA_ROUNDING * (arc.cost().abs() + delivered.abs())
}

/// Whether moving `entering` the way of `sign` lowers the cost by more than rounding could.
#[cold]
pub(super) fn is_real(
    state: &State,
    entering: &BasicArc,
    sign: f64,
    change: &MarginalChange,
) -> bool {
    let (forest, potentials) = (state.forest(), state.forest().potentials());
    let (mut slope, mut rounding) = (
        Wide::from(sign * entering.cost()),
        cost_rounding(entering, potentials),
    );
    for change in change.changes() {
        let arc = forest.predecessor(change.node());
        let rate = change.excess() * arc.rate();
        slope.add(arc.cost() * rate);
        rounding += cost_rounding(arc, potentials) * rate.abs();
    }
    slope.value() < -rounding
}
