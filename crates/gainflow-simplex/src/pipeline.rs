//! The one way from a network, with or without a basis, to an answer.
//!
//! A basis that is nearly optimal is repaired in place, within a budget of work. Otherwise the network
//! goes through presolve and the starts, from that basis if it is near enough and else from nothing.
//! Either way the same phases, refinement and check give the verdict.

mod distance;
mod memory;

use gainflow_model::{Limit, Network};

use crate::control::{Halt, Mechanism, Monitor, Phase, Stage};
use crate::phases::{self, Repair, Verdict, Violations};
use crate::start::{self, Start};
use crate::state::{Snapshot, State};
use crate::verdict::{self, Proven};
use distance::{Budget, Distance};
pub(crate) use memory::Memory;

/// What the caller wants of an optimum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Verdict,
    Estimate,
}

/// A verdict, or `None` for an optimum that was not checked.
pub(crate) type Ending = Result<Option<Proven>, Halt>;

/// One solve, from what the last one left in `memory`. Returns how it ended, and after how many attempts.
pub(crate) fn run(
    network: &Network,
    memory: &mut Memory,
    goal: Goal,
    monitor: &mut Monitor<'_>,
) -> (Ending, usize) {
    Pipeline {
        network,
        memory,
        monitor,
        goal,
    }
    .run()
}

struct Pipeline<'a, 'b> {
    network: &'a Network,
    memory: &'a mut Memory,
    monitor: &'a mut Monitor<'b>,
    goal: Goal,
}

/// What came of judging the latest basis.
enum Judged {
    Repaired(Option<Proven>),
    /// The basis to start from, unless it is too far from the optimum to help.
    StartFrom(Option<Snapshot>),
}

impl Pipeline<'_, '_> {
    fn run(mut self) -> (Ending, usize) {
        let (mut ending, mut attempts) = (self.attempt(), 1);
        if let Err(Halt::Breakdown(_)) = ending {
            self.memory.forget_latest();
            attempts += 1;
            match verdict::retry(self.network, self.monitor) {
                // The first cause is the one to report.
                (Err(Halt::Breakdown(_)), _) => {}
                (result, state) => {
                    self.memory.keep_state(state);
                    ending = result.map(Some);
                }
            }
        }
        if is_optimum(&ending) {
            self.memory.note_optimum();
        }
        (ending, attempts)
    }

    fn attempt(&mut self) -> Ending {
        self.monitor.check_limits()?;
        let is_screened = self.memory.is_worth_screening(self.network);
        if is_screened && let Some(proven) = self.prove_overload() {
            return Ok(Some(proven));
        }
        self.monitor.check_limits()?;
        self.memory.take_changes(self.network);
        self.monitor.check_limits()?;
        let given = match self.memory.stopped_in {
            _ if !self.memory.has_basis() => None,
            Some(Stage::Original) => return self.conclude(None, None),
            Some(stage) => {
                self.monitor.stage = stage;
                self.memory.basis()
            }
            None => match self.repair()? {
                Judged::Repaired(proven) => return Ok(proven),
                Judged::StartFrom(given) => given,
            },
        };
        if !is_screened && let Some(proven) = self.prove_overload() {
            return Ok(Some(proven));
        }
        self.start(given)
    }

    fn prove_overload(&mut self) -> Option<Proven> {
        self.monitor.begin(Phase::Presolve);
        let is_wanted = self.monitor.settings.presolve()
            && !start::is_dense(self.network.node_count(), self.network.arc_count());
        let proof = is_wanted.then(|| verdict::find_overload(self.network))??;
        let proven = verdict::prove_plainly_infeasible(self.network, proof, self.monitor)?;
        self.monitor.note(Mechanism::OverloadedNode);
        self.memory.keep_or_make_basis(self.network);
        Some(proven)
    }

    /// Repairs the latest basis in place if that is little work.
    fn repair(&mut self) -> Result<Judged, Halt> {
        let (cold_work, is_another) = (self.memory.cold_work, self.memory.is_another_network);
        let state = self.memory.state_of(self.network, self.monitor)?;
        let violations = Violations::of(state, self.monitor.settings);
        let distance = Distance::of(&violations, self.network, cold_work, is_another, self.goal);
        let mut given = (!distance.is_far).then(|| state.snapshot());
        if let Some(budget) = distance.repair_budget {
            self.monitor.note(Mechanism::RepairInPlace);
            let ending = self.conclude(Some(violations), Some(budget));
            match ending {
                Err(Halt::Breakdown(_)) => given = None,
                // Primal pivots are progress. Dual pivots may have led far from any feasible flow.
                Err(Halt::OverBudget) => {
                    let state = self.memory.state_of(self.network, self.monitor)?;
                    if let Some(given) = given
                        .as_mut()
                        .filter(|_| state.infeasible_nodes().is_empty())
                    {
                        *given = state.snapshot();
                    }
                }
                ending => {
                    // If this was stopped, the next solve chooses again, with a new budget.
                    self.memory.stopped_in = None;
                    return ending.map(Judged::Repaired);
                }
            }
            self.monitor.stage = Stage::Start;
        }
        Ok(Judged::StartFrom(given))
    }

    /// Goes through presolve and the starts, from the `given` basis or from nothing.
    fn start(&mut self, given: Option<Snapshot>) -> Ending {
        let (monitor, is_cold) = (&mut *self.monitor, given.is_none());
        monitor.note(if is_cold {
            Mechanism::ColdStart
        } else {
            Mechanism::StartFromBasis
        });
        monitor.begin(Phase::Presolve);
        // The old state goes first, so that two are never in memory together.
        self.memory.drop_state();
        let (work, iterations) = (monitor.work(), monitor.iterations());
        let start = start::find_basis(self.network, given, monitor);
        let stopped_in = monitor.stopped_in();
        if stopped_in.is_some() && monitor.iterations() == iterations {
            let stop = monitor.check_limits();
            // If the time does not even cover the set-up, only pivots in place can go on.
            if self.memory.stopped_in.is_some() && matches!(stop, Err(Halt::Limit(Limit::Time))) {
                self.memory.stopped_in = Some(Stage::Original);
            }
            return stop.map(|()| None);
        }
        let seems_infeasible = matches!(start, Start::SeemsInfeasible(_));
        match start {
            Start::State(state) => self.memory.keep_state(*state),
            Start::Basis(basis) | Start::SeemsInfeasible(basis) => self.memory.keep_basis(basis),
        }
        self.memory.stopped_in = stopped_in;
        monitor.check_limits()?;
        self.memory.stopped_in = Some(Stage::Original);
        let state = self.memory.state_of(self.network, monitor)?;
        let violations = seems_infeasible.then(|| Violations::of(state, monitor.settings));
        let ending = self.conclude(violations, None);
        if is_cold && is_optimum(&ending) {
            self.memory.cold_work = Some(self.monitor.work() - work);
        }
        ending
    }

    /// Goes on from the latest basis on the network as given: first to repair its `violations`, if they
    /// are known, and then through the phases.
    fn conclude(&mut self, violations: Option<Violations>, budget: Option<Budget>) -> Ending {
        let (network, memory, goal) = (self.network, &mut *self.memory, self.goal);
        self.monitor.stage = Stage::Original;
        let ending = self
            .monitor
            .within(budget.map(|budget| budget.total), |monitor| {
                let adjacency = memory.adjacency();
                let state = memory.state_of(network, monitor)?;
                let dual_budget = budget.map(|budget| budget.dual);
                let repair =
                    violations.map(|found| found.repair(state, &adjacency, dual_budget, monitor));
                run_phases(network, state, repair.transpose()?, goal, monitor)
            });
        self.memory.stopped_in = self.monitor.stopped_in();
        ending
    }
}

/// Takes the end of a `repair` as the answer if that holds, and else goes on with the primal phases.
fn run_phases(
    network: &Network,
    state: &mut State,
    repair: Option<Repair>,
    goal: Goal,
    monitor: &mut Monitor<'_>,
) -> Ending {
    match repair {
        Some(Repair::Optimal) if state.has_little_drift() => {
            if goal == Goal::Estimate {
                return Ok(None);
            } else if let Some(proven) = verdict::prove_updated_optimum(network, state, monitor) {
                return Ok(Some(proven));
            }
        }
        Some(Repair::Infeasible(proof)) => {
            if let Some(proven) = verdict::prove_plainly_infeasible(network, proof, monitor) {
                monitor.note(Mechanism::BlockedRow);
                return Ok(Some(proven));
            }
        }
        _ => {}
    }
    match (phases::conclude(state, monitor)?, goal) {
        (Verdict::Optimal, Goal::Estimate) => Ok(None),
        (verdict, _) => verdict::prove_or_relax(network, state, verdict, monitor).map(Some),
    }
}

fn is_optimum(ending: &Ending) -> bool {
    let has_solution = |proven: &Proven| proven.outcome.solution().is_some();
    (ending.as_ref()).is_ok_and(|proven| proven.as_ref().is_none_or(has_solution))
}
