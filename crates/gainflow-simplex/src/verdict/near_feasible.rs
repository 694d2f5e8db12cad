//! Accepting a network that is infeasible by less than the tolerance.

use gainflow_basis::forest::BasicArc;
use gainflow_model::{ArcStatus, FarkasCertificate, Network, NodeId};

use crate::control::{Halt, Monitor};
use crate::phases::{self, Verdict};
use crate::state::{Snapshot, State, Table, nearest_zero, resting_flow};
use crate::tolerances::{DUAL_ZERO, SUPPLY_CHANGE};

/// A feasible state with slightly different supplies, if an infeasible one has such a neighbour.
///
/// A node's supply may change by the tolerance times the largest of its supply, the flows its bounds
/// force, and the bounds that `proof` finds binding, plus `unit`. Other flows do not count, since a
/// huge circulation must not hide a real gap. The change goes where it is relatively smallest.
pub(crate) fn nearest_feasible(
    network: &Network,
    state: &State,
    proof: &FarkasCertificate,
    unit: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<State>, Halt> {
    let weight = |node: u32| NodeId::from_number(node as usize).value_in(proof.weights());
    let tolerance = SUPPLY_CHANGE * monitor.settings.tolerance().value();
    let allowances: Vec<f64> = largest_terms(network, state, weight)
        .iter()
        .map(|term| tolerance * (term + unit))
        .collect();
    let nodes = state.forest().nodes();
    let gap: f64 = state
        .artificial_nodes()
        .iter()
        .map(|&node| weight(node) * state.forest().predecessor(node).flow())
        .sum();
    let could_close = gap
        <= nodes
            .clone()
            .map(|node| weight(node).abs() * allowances[node as usize])
            .sum();
    if !could_close {
        return Ok(None);
    }

    let arcs = state.table().arc_count();
    let mut elastic = elastic_copy(state, &allowances);
    if !matches!(phases::conclude(&mut elastic, monitor)?, Verdict::Optimal) {
        return Ok(None);
    }
    let flows = elastic.flows();
    let mut basis = elastic.into_snapshot();
    let mut table = state.table().clone();
    for (node, arc) in nodes.zip((arcs..).step_by(2)) {
        table.supplies[node as usize] += flows[arc + 1] - flows[arc];
        if basis.statuses[arc..arc + 2].contains(&ArcStatus::Basic) {
            basis.artificial_nodes.push(node);
        }
    }
    basis.statuses.truncate(arcs);
    let mut relaxed = State::new(table, basis);
    relaxed.rounds_huge_flows = state.rounds_huge_flows;
    Ok(Some(relaxed))
}

fn largest_terms(network: &Network, state: &State, weight: impl Fn(u32) -> f64) -> Vec<f64> {
    let mut terms: Vec<f64> = state
        .table()
        .supplies
        .iter()
        .map(|supply| supply.abs())
        .collect();
    for arc in (0..state.table().arc_count()).map(|arc| state.resting_arc(arc)) {
        let (out, bounds) = (weight(arc.tail()), [arc.lower(), arc.upper()]);
        let is_binding = (out - arc.gain() * weight(arc.head())).abs() > DUAL_ZERO * out.abs();
        let flow = if is_binding {
            arc.flow()
        } else {
            resting_flow(nearest_zero(bounds), bounds)
        };
        // A self-loop's flow leaves its node too, though the column shows only what is left of it.
        let tail = network.arcs()[arc.id() as usize].tail().number() as u32;
        for (node, term) in [(tail, flow), (arc.head(), arc.gain() * flow)] {
            terms[node as usize] = terms[node as usize].max(term.abs());
        }
    }
    terms
}

/// The same basis with no costs, and for each node an arc out and an arc in that carry up to its
/// allowance and cost 1 when full.
fn elastic_copy(state: &State, allowances: &[f64]) -> State {
    let mut table = Table {
        costs: vec![0.0; state.table().arc_count()],
        ..state.table().clone()
    };
    for node in state.forest().nodes() {
        let allowance = allowances[node as usize];
        let cost = if allowance > 1e-200 {
            1.0 / allowance
        } else {
            0.0
        };
        for (tail, head) in [(node, 0), (0, node)] {
            table.push(
                &BasicArc::new(0, tail, head, 1.0)
                    .with_cost(cost)
                    .with_flow(0.0, 0.0, allowance),
            );
        }
    }
    let mut statuses = state.statuses().to_vec();
    statuses.resize(table.arc_count(), ArcStatus::AtLower);
    let mut elastic = State::new(
        table,
        Snapshot {
            statuses,
            artificial_nodes: state.artificial_nodes(),
        },
    );
    elastic.rounds_huge_flows = state.rounds_huge_flows;
    elastic
}
