//! Iterative refinement: deciding between routes that break even, where the choice matters.
//!
//! Decimal data that breaks even misses by its rounding in binary, and the pivots leave such ties as
//! they find them. That can leave a huge flow on a loop that earns nothing, or potentials whose
//! error a cycle of gain 0.999 has magnified. Then the problem is solved once more from its optimal
//! basis, with the exact reduced costs as costs, so that `f64` has all its digits for the ties. A
//! perturbation a little above each cost's rounding decides every tie for the lesser flow.

use gainflow_model::{ArcStatus, HUGE_BOUND, Network, Outcome, Solution, UnboundedRay};

use super::answer::{self, Proven, prove, prove_optimal};
use super::huge_numbers::prove_without_huge_numbers;
use crate::control::{Halt, Mechanism, Monitor};
use crate::phases::{self, Verdict};
use crate::primal::cost_rounding;
use crate::state::{Snapshot, State};
use crate::tolerances::{DATA_ROUNDING, PRIMAL_ZERO, TIE, UPDATED_FLOW};

/// Proves a verdict, after refining its basis if the proof fails or ties have been left badly.
pub(super) fn prove_refined(
    network: &Network,
    state: &mut State,
    verdict: &Verdict,
    monitor: &mut Monitor<'_>,
) -> Result<Proven, Halt> {
    let first = prove(network, state, verdict, monitor);
    let is_sound = first
        .as_ref()
        .is_ok_and(|proven| !needs_refinement(network, state, proven));
    if is_sound || matches!(verdict, Verdict::Infeasible(_)) {
        return first;
    }
    match refine(network, state, monitor) {
        Ok((proven, refined)) => {
            *state = refined;
            Ok(proven)
        }
        Err(Halt::Breakdown(_)) => {
            first.or_else(|fault| prove_without_huge_numbers(network, state, fault, monitor))
        }
        Err(halt) => Err(halt),
    }
}

/// Proves an optimum with flows that were only updated, unless solving them anew or refining the basis
/// could give a better one.
pub(crate) fn prove_updated_optimum(
    network: &Network,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Option<Proven> {
    let proven = prove(network, state, &Verdict::Optimal, monitor).ok()?;
    let (residuals, solution) = (proven.residuals, proven.outcome.solution()?);
    // Solving them anew takes a speck of flow off a penalty arc, where at 2e10 it would show.
    let largest = |values: &[f64]| {
        values.iter().fold(0.0, |most, value| {
            if value.abs() > most {
                value.abs()
            } else {
                most
            }
        })
    };
    let speck =
        PRIMAL_ZERO * (largest(network.supplies()) + state.drift() + state.traits().flow_unit);
    let is_as_solved = speck * largest(solution.potentials())
        <= TIE * (1.0 + solution.objective().abs())
        && residuals.bounds() == 0.0
        && residuals.balance().max(residuals.slackness()) <= UPDATED_FLOW
        && (residuals.balance() == 0.0 || !state.table().has_whole_flows());
    (is_as_solved && !needs_refinement(network, state, &proven)).then_some(proven)
}

/// Whether an optimum has left ties badly. One pass finds the two signs of that.
fn needs_refinement(network: &Network, state: &State, proven: &Proven) -> bool {
    let Some(solution) = proven.outcome.solution() else {
        return false;
    };
    // In lanes, since one sum would wait for each addition.
    let (mut terms, mut has_huge_flows) = ([0.0; 8], false);
    for (costs, flows) in state
        .table()
        .costs
        .chunks(8)
        .zip(solution.flows().chunks(8))
    {
        for (sum, (cost, flow)) in terms.iter_mut().zip(costs.iter().zip(flows)) {
            *sum += (cost * flow).abs();
            has_huge_flows |= flow.abs() >= HUGE_BOUND;
        }
    }
    // A route that buys and sells at 2e10 may tie with one that costs cents, and only that one has the
    // objective to nine digits. Costs and supplies add a few roundings each.
    let has_cancellation =
        16.0 * DATA_ROUNDING * terms.iter().sum::<f64>() > TIE * (1.0 + solution.objective().abs());
    has_cancellation || (has_huge_flows && has_idle_circulation(network, solution))
}

/// Whether an optimum has an arc filled to a huge bound that it gains nothing from.
fn has_idle_circulation(network: &Network, solution: &Solution) -> bool {
    network.arc_ids().zip(network.arcs()).any(|(id, arc)| {
        let flow = solution.flow(id);
        let is_filled = (flow >= HUGE_BOUND && flow == arc.upper())
            || (flow <= -HUGE_BOUND && flow == arc.lower());
        let terms = arc.cost().abs() + solution.potential(arc.tail()).abs();
        is_filled && arc.lower() < arc.upper() && solution.reduced_cost(id).abs() <= TIE * terms
    })
}

fn refine(
    network: &Network,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<(Proven, State), Halt> {
    monitor.note(Mechanism::Refinement);
    let coarse = answer::potentials(state);
    let (mut residual, halves) = residual_problem(state);
    let verdict = phases::conclude(&mut residual, monitor)?;
    let flows = halves.join(residual.flows());
    let basis = Snapshot {
        statuses: halves.join_statuses(residual.statuses()),
        artificial_nodes: residual.artificial_nodes(),
    };
    let mut refined = State::new(state.table().clone(), basis);
    refined.rounds_huge_flows = state.rounds_huge_flows;
    let is_feasible = refined.solve_flows();
    let proven = match verdict {
        Verdict::Optimal => {
            // The basis's own flows and potentials are the neater ones, if they serve.
            let own = answer::potentials(&mut refined);
            let with_own = |flows| prove_optimal(network, flows, own.clone(), monitor);
            let simplest = is_feasible
                .then(|| with_own(refined.flows()).ok())
                .flatten();
            simplest
                .map_or_else(|| with_own(flows.clone()), Ok)
                .or_else(|_| {
                    let fine = answer::potentials(&mut residual);
                    prove_optimal(
                        network,
                        flows,
                        coarse
                            .iter()
                            .zip(fine)
                            .map(|(coarse, fine)| coarse + fine)
                            .collect(),
                        monitor,
                    )
                })
        }
        Verdict::Unbounded(entering) => {
            let ray = halves.join(answer::ray(&mut residual, &entering));
            answer::checked(
                network,
                Outcome::Unbounded(UnboundedRay::new(flows, ray)),
                monitor,
            )
        }
        Verdict::Infeasible(_) => Err(Halt::Breakdown("a feasible basis was lost".into())),
    };
    Ok((proven?, refined))
}

/// The state under its perturbed reduced costs. Its potentials must be settled.
fn residual_problem(state: &State) -> (State, Halves) {
    let (mut table, mut statuses) = (state.table().clone(), state.statuses().to_vec());
    let (potentials, flows) = (state.forest().potentials(), state.flows());
    let least_perturbation = f64::EPSILON * state.traits().smallest_cost.min(1.0);
    let mut split = Vec::new();
    for (index, &flow) in flows.iter().enumerate() {
        let arc = state.resting_arc(index);
        let (out, head) = (
            potentials[arc.tail() as usize],
            potentials[arc.head() as usize],
        );
        let reduced = head.mul_add(-arc.gain(), out) + arc.cost();
        // It has to outweigh the cost's rounding, and stay far below what the proof check forgives.
        let perturbation = 2.0 * cost_rounding(&arc, potentials) + least_perturbation;
        table.costs[index] = reduced
            + if arc.upper() > 0.0 {
                perturbation
            } else {
                -perturbation
            };
        if arc.lower() < 0.0 && arc.upper() > 0.0 {
            table.bounds[index][0] = 0.0;
            table.push(
                &arc.with_cost(reduced - perturbation)
                    .with_flow(arc.lower(), 0.0, 0.0),
            );
            let (forth, back) = match statuses[index] {
                ArcStatus::AtZero => (ArcStatus::AtLower, ArcStatus::AtUpper),
                status if flow < 0.0 => (ArcStatus::AtLower, status),
                status => (status, ArcStatus::AtUpper),
            };
            statuses[index] = forth;
            statuses.push(back);
            split.push(index);
        }
    }
    let mut residual = State::new(
        table,
        Snapshot {
            statuses,
            artificial_nodes: state.artificial_nodes(),
        },
    );
    residual.rounds_huge_flows = state.rounds_huge_flows;
    (residual, Halves(split))
}

/// The arcs that can flow either way. The perturbation opposes both, so each one's negative half is an arc
/// of its own, after all the others.
struct Halves(Vec<usize>);

impl Halves {
    fn join(&self, mut amounts: Vec<f64>) -> Vec<f64> {
        let negative = amounts.split_off(amounts.len() - self.0.len());
        for (&arc, amount) in self.0.iter().zip(negative) {
            amounts[arc] += amount;
        }
        amounts
    }

    fn join_statuses(&self, statuses: &[ArcStatus]) -> Vec<ArcStatus> {
        let (positive, negative) = statuses.split_at(statuses.len() - self.0.len());
        let mut joined = positive.to_vec();
        for (&arc, &back) in self.0.iter().zip(negative) {
            joined[arc] = match (joined[arc], back) {
                (ArcStatus::AtLower, ArcStatus::AtUpper) => ArcStatus::AtZero,
                (ArcStatus::AtLower, status) | (status, _) => status,
            };
        }
        joined
    }
}
