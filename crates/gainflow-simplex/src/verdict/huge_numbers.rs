//! Solving again from a final basis, without the huge numbers that keep its proof from holding.
//!
//! The pivots cannot see a few units beside a flow of 2^63, so their basis can leave a demand unmet.
//! With the huge flows as the origin, those cancel in double length and only the few units remain.
//!
//! Nor can they see a few cents beside a potential of 1e18, which a penalty arc causes if it stays in
//! the basis without any flow. Degenerate arcs therefore leave, and return only if they are needed.

use gainflow_model::support::Wide;
use gainflow_model::{ArcStatus, HUGE_BOUND, Network, Outcome, UnboundedRay};

use super::answer::{self, Proven, prove_optimal};
use crate::control::{Halt, Mechanism, Monitor};
use crate::phases::{self, Verdict};
use crate::state::{Snapshot, State};

/// A proof, whose basis the state takes on, or else the `fault` of the state's own proof.
pub(super) fn prove_without_huge_numbers(
    network: &Network,
    state: &mut State,
    fault: Halt,
    monitor: &mut Monitor<'_>,
) -> Result<Proven, Halt> {
    monitor.note(Mechanism::WithoutHugeNumbers);
    // What a cycle of decimal gains loses in binary may be more than the network can supply.
    for rounds_gains in [false, true] {
        let (mut shifted, origin) = without_huge_numbers(state, rounds_gains);
        match prove_shifted(network, &mut shifted, &origin, monitor) {
            Ok(Some(proven)) => {
                let rounds_huge_flows = state.rounds_huge_flows;
                *state = State::new(state.table().clone(), shifted.into_snapshot());
                state.rounds_huge_flows = rounds_huge_flows;
                state.solve_flows();
                return Ok(proven);
            }
            Ok(None) | Err(Halt::Breakdown(_)) => {}
            Err(halt) => return Err(halt),
        }
        if origin.iter().all(|&flow| flow == 0.0) {
            break;
        }
    }
    Err(fault)
}

/// The state with its flows measured from an origin, and that origin.
fn without_huge_numbers(state: &State, rounds_gains: bool) -> (State, Vec<f64>) {
    let (mut table, mut statuses) = (state.table().clone(), state.statuses().to_vec());
    let mut supplies: Vec<Wide> = table.supplies.iter().copied().map(Wide::from).collect();
    let mut origin = state.flows();
    for (arc, flow) in origin.iter_mut().enumerate() {
        let [lower, upper] = table.bounds[arc];
        if flow.abs() >= HUGE_BOUND {
            supplies[table.tails[arc] as usize].add(-*flow);
            let arriving = Wide::from(*flow).times(table.gains[arc]);
            supplies[table.heads[arc] as usize].add(match rounds_gains {
                true => Wide::from(arriving.value()),
                false => arriving,
            });
            table.bounds[arc] = [lower - *flow, upper - *flow];
            continue;
        }
        statuses[arc] = match statuses[arc] {
            ArcStatus::Basic if *flow == lower => ArcStatus::AtLower,
            ArcStatus::Basic if *flow == upper => ArcStatus::AtUpper,
            status => status,
        };
        *flow = 0.0;
    }
    table.supplies = supplies.into_iter().map(Wide::value).collect();
    let basis = Snapshot {
        statuses,
        artificial_nodes: state.artificial_nodes(),
    };
    (State::new(table, basis), origin)
}

/// `None` if the shifted state proves infeasible.
fn prove_shifted(
    network: &Network,
    shifted: &mut State,
    origin: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<Option<Proven>, Halt> {
    let verdict = phases::conclude(shifted, monitor)?;
    let changes = origin.iter().zip(shifted.flows());
    let flows = changes.map(|(origin, change)| origin + change).collect();
    match verdict {
        Verdict::Optimal => {
            prove_optimal(network, flows, answer::potentials(shifted), monitor).map(Some)
        }
        Verdict::Unbounded(entering) => {
            let proof = UnboundedRay::new(flows, answer::ray(shifted, &entering));
            answer::checked(network, Outcome::Unbounded(proof), monitor).map(Some)
        }
        Verdict::Infeasible(_) => Ok(None),
    }
}
