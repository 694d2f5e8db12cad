//! The big-M method: pivoting on the true costs plus a penalty `M` on artificial flow, for rising `M`.

use crate::control::{Halt, Mechanism, Monitor, Phase};
use crate::primal::{self, Pricer};
use crate::state::{State, TemporaryCosts};

/// The usual first `M`, as a multiple of the greatest cost. A low one keeps the true costs in play
/// from the first pivot, and takes a tenth fewer pivots than the last would; it is less often enough.
const FIRST_FACTOR: f64 = 4.0;

/// The last `M` of a schedule, as a multiple of the first. More spares a phase 1 more often, but
/// leaves the true costs fewer digits.
const LAST_OVER_FIRST: f64 = 4096.0;

/// The values of `M`, each a cost for one scaled unit of flow.
pub(crate) struct BigM {
    first: f64,
    last: f64,
    /// Whether `M` only doubles, and each stage ends as soon as improving arcs get rare. At a high `M`
    /// every way to meet a demand looks equally good, and most pivots go into undoing the first
    /// choices. At a rising one the cheap ways are taken first.
    is_gradual: bool,
    /// The network's own penalty arcs with their costs. They are charged no more than `M / 2`.
    penalty_arcs: Vec<(usize, f64)>,
}

impl BigM {
    /// The `M` that is usually enough for this network. With no costs at all, any makes a phase 1.
    pub fn usual(state: &State) -> f64 {
        match greatest_cost(state) {
            0.0 => 1.0,
            cost => FIRST_FACTOR * cost,
        }
    }

    /// The usual `M`, and two steps up from it.
    pub fn standard(state: &State) -> BigM {
        let first = BigM::usual(state);
        BigM {
            first,
            last: LAST_OVER_FIRST * first,
            is_gradual: false,
            penalty_arcs: Vec::new(),
        }
    }

    /// Doubling from the greatest cost, which pays for a path of one arc.
    pub fn gradual(state: &State) -> BigM {
        let first = BigM::usual(state) / FIRST_FACTOR;
        BigM {
            first,
            last: LAST_OVER_FIRST * first,
            is_gradual: true,
            penalty_arcs: Vec::new(),
        }
    }

    /// Doubling from a typical cost to that of the network's penalty arcs, if many nodes have one.
    pub fn for_penalty_arcs(state: &State) -> Option<BigM> {
        let table = state.table();
        let (typical, threshold) = (table.typical_cost(), table.penalty_threshold());
        let arcs = (0..table.arc_count()).filter(|&arc| table.is_penalty_arc(arc, threshold));
        let penalty_arcs: Vec<_> = arcs.map(|arc| (arc, table.costs[arc])).collect();
        let last = (penalty_arcs.iter()).fold(0.0, |most, &(_, cost)| cost.max(most));
        let lowest = typical.max(last / LAST_OVER_FIRST);
        (penalty_arcs.len() > table.node_count() / 8).then(|| BigM {
            first: 2.0
                * if state.traits().is_whole {
                    lowest.ceil()
                } else {
                    lowest
                },
            last,
            is_gradual: true,
            penalty_arcs,
        })
    }

    /// Pivots under each `M` in turn, until no flow is left that a greater one would charge more.
    /// Says whether it came to that, and so to a feasible flow.
    pub fn run(&self, state: &mut State, monitor: &mut Monitor<'_>) -> Result<bool, Halt> {
        let is_final = self.penalty_arcs.is_empty();
        if state.open_artificials()? && is_final {
            return Ok(true);
        }
        monitor.begin(Phase::Penalty);
        let growth = if self.is_gradual {
            2.0
        } else {
            LAST_OVER_FIRST.sqrt()
        };
        let stages = std::iter::successors(Some(self.first), |big_m| Some(big_m * growth));
        let state = &mut TemporaryCosts::new(state);
        for big_m in stages.take_while(|&big_m| big_m <= self.last && big_m.is_finite()) {
            for &(arc, cost) in &self.penalty_arcs {
                state.set(arc, cost.min(big_m / 2.0));
            }
            pivot_under(big_m, self.is_gradual, state, monitor)?;
            let is_feasible = match self.is_gradual {
                true => is_final && !state.has_artificial_flow(),
                false => {
                    (state.refresh_flows() && !state.has_artificial_flow())
                        || state.open_artificials()?
                }
            };
            if is_feasible {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Pivots under the usual `M` alone, and returns the potentials under it.
    pub fn prices(state: &mut State, monitor: &mut Monitor<'_>) -> Result<Vec<f64>, Halt> {
        state.open_artificials()?;
        monitor.begin(Phase::Penalty);
        let (big_m, state) = (BigM::usual(state), &mut TemporaryCosts::new(state));
        pivot_under(big_m, false, state, monitor)?;
        state.settle_all();
        Ok(state.forest().potentials().to_vec())
    }
}

fn pivot_under(
    big_m: f64,
    is_gradual: bool,
    state: &mut TemporaryCosts<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    state.load(big_m);
    let mut pricer = Pricer::new(state, monitor.settings);
    if is_gradual {
        monitor.note(Mechanism::GradualPenalty);
        pricer = pricer.stopping_early();
    }
    primal::run_without_huge_steps(pricer, state, monitor)
}

/// The greatest cost of a scaled unit on any arc.
fn greatest_cost(state: &State) -> f64 {
    let costs = state.table().costs.iter().enumerate();
    costs.fold(0.0, |most, (arc, cost)| {
        let cost = cost.abs() * f64::from(state.weight_of(arc));
        if cost > most { cost } else { most }
    })
}
