//! Restoring a basis that is nearly optimal: its flows by the dual simplex, then its potentials by
//! the primal.

use std::sync::OnceLock;

use gainflow_model::FarkasCertificate;

use crate::control::{Algorithm, Halt, Monitor, Phase, Settings};
use crate::dual;
use crate::primal::{self, Stop};
use crate::state::{Adjacency, State, TemporaryCosts};

/// What keeps a basis from being optimal.
pub(crate) struct Violations {
    /// The nodes whose predecessor arcs are beyond a bound.
    infeasible: Vec<u32>,
    /// The arcs whose reduced costs have the wrong sign.
    improving: Vec<u32>,
}

/// How a repair ended. The flows were only updated, so none of these is a verdict.
pub(crate) enum Repair {
    Optimal,
    /// These weights seem to prove the network infeasible.
    Infeasible(FarkasCertificate),
    /// The primal phases have to go on.
    Unfinished,
}

impl Violations {
    /// Finds them in one pass over the nodes and one over the arcs.
    pub fn of(state: &mut State, settings: &Settings) -> Violations {
        Violations {
            infeasible: state.infeasible_nodes(),
            improving: primal::improving_arcs(state, settings),
        }
    }

    pub fn infeasible_count(&self) -> usize {
        self.infeasible.len()
    }

    pub fn improving_count(&self) -> usize {
        self.improving.len()
    }

    /// Pivots until none is left. While the dual simplex runs, the improving arcs have their costs
    /// shifted so that they break even. If it uses up the `dual_budget`, the repair is unfinished.
    pub fn repair(
        &self,
        state: &mut State,
        adjacency: &OnceLock<Adjacency>,
        dual_budget: Option<u64>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Repair, Halt> {
        let mut may_improve = !self.improving.is_empty();
        if !self.infeasible.is_empty() {
            if monitor.settings.algorithm() == Algorithm::Primal {
                return Ok(Repair::Unfinished);
            }
            let adjacency = adjacency.get_or_init(|| Adjacency::new(state.table()));
            let shifted = &mut TemporaryCosts::new(state);
            for arc in self.improving.iter().map(|&arc| arc as usize) {
                shifted.shift_to_break_even(arc);
            }
            let run = |monitor: &mut Monitor<'_>| {
                dual::run(shifted, adjacency, &self.infeasible, monitor)
            };
            match monitor.within(dual_budget, run) {
                Ok(Some(proof)) => return Ok(Repair::Infeasible(proof)),
                Ok(None) if shifted.infeasible_nodes().is_empty() => {}
                Ok(None) | Err(Halt::OverBudget) => {
                    return monitor.check_limits().map(|()| Repair::Unfinished);
                }
                Err(halt) => return Err(halt),
            }
            may_improve |= shifted.has_replaced();
        }
        if !may_improve {
            return Ok(Repair::Optimal);
        }
        monitor.begin(Phase::Optimality);
        Ok(match primal::run(state, monitor)? {
            Stop::Optimal => Repair::Optimal,
            Stop::Unblocked(_) => Repair::Unfinished,
        })
    }
}
