//! Pivoting with a penalty on artificial flow, which finds a feasible flow that is nearly optimal.

use crate::control::{Halt, Monitor, Phase};
use crate::primal::{self, Pricer};
use crate::state::{State, TemporaryCosts};

/// The costs tried for artificial flow, as multiples of the dearest arc's. A low one keeps the true
/// costs in play from the first pivot: 4 takes a tenth fewer pivots than 10,000.
pub(crate) const ARTIFICIAL_COSTS: [f64; 3] = [4.0, 100.0, 1e4];

/// Minimises the true cost plus a penalty on the flow of open anchors. Says whether none is left.
pub(super) fn drive_out_artificials(
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Halt> {
    let dearest = dearest_cost(state);
    monitor.begin(Phase::Penalty);
    let state = &mut TemporaryCosts::new(state);
    for factor in ARTIFICIAL_COSTS.into_iter().filter(|_| dearest > 0.0) {
        state.load(factor * dearest);
        primal::approach(Pricer::new(state, monitor.settings), state, monitor)?;
        if (state.refresh_flows() && !state.has_artificial_flow()) || state.open_anchors()? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Minimises the true cost plus the lowest penalty on artificial flow, and returns the potentials.
pub(crate) fn price_under_penalty(
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<Vec<f64>, Halt> {
    state.open_anchors()?;
    let dearest = dearest_cost(state);
    monitor.begin(Phase::Penalty);
    let state = &mut TemporaryCosts::new(state);
    state.load(ARTIFICIAL_COSTS[0] * dearest);
    primal::approach(Pricer::new(state, monitor.settings), state, monitor)?;
    state.settle_all();
    Ok(state.forest().potentials().to_vec())
}

/// The greatest cost of a scaled unit on any arc.
pub(crate) fn dearest_cost(state: &State) -> f64 {
    let costs = state.table().costs.iter().enumerate();
    costs.fold(0.0, |most, (arc, cost)| {
        let cost = cost.abs() * f64::from(state.weight_of(arc));
        if cost > most { cost } else { most }
    })
}
