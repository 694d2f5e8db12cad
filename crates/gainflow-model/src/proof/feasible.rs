//! Bounds and balance: (P1) to (P4).

use super::aggregated_balance::AggregatedBalances;
use super::allowance::Allowance;
use super::{ProofError, Residuals, arc_label, larger, node_label};
use crate::support::Wide;
use crate::support::tolerances::ROUND_OFF;
use crate::{Arc, Network};

/// One node's balance equation, in `f64`.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// `e`.
    pub imbalance: f64,
    /// `t`.
    pub largest_term: f64,
}

/// The rows of the supplies alone, by node number.
pub(super) fn supply_rows(network: &Network) -> Vec<Row> {
    let supplies = std::iter::once(&0.0).chain(network.supplies());
    let row = |supply: &f64| Row {
        imbalance: -supply,
        largest_term: supply.abs(),
    };
    supplies.map(row).collect()
}

#[inline(always)]
pub(super) fn add_flow(rows: &mut [Row], arc: &Arc, flow: f64) {
    for (node, coefficient) in arc.column() {
        let (row, term) = (&mut rows[node.number()], coefficient * flow);
        row.imbalance += term;
        row.largest_term = larger(row.largest_term, term.abs());
    }
}

/// Checks that finite flows, one an arc, are feasible.
pub(super) fn check_feasible(
    network: &Network,
    flows: &[f64],
    allowance: &Allowance,
) -> Result<Residuals, ProofError> {
    let mut rows = supply_rows(network);
    for (arc, &flow) in network.arcs().iter().zip(flows) {
        add_flow(&mut rows, arc, flow);
    }
    Ok(Residuals {
        bounds: check_bounds(network, flows, 0..flows.len(), allowance)?,
        balance: check_balance(network, flows, &rows, allowance)?,
        slackness: 0.0,
    })
}

/// (P1) on the arcs at these indices. Returns the worst relative breach.
pub(super) fn check_bounds(
    network: &Network,
    flows: &[f64],
    indices: impl IntoIterator<Item = usize>,
    allowance: &Allowance,
) -> Result<f64, ProofError> {
    let mut worst = 0.0;
    for index in indices {
        let (arc, flow) = (&network.arcs()[index], flows[index]);
        let bound = flow.clamp(arc.lower(), arc.upper());
        let relative = (flow - bound).abs() / (allowance.flow_unit + flow.abs());
        if (flow - bound).abs() > allowance.at_bound(bound) {
            return Err(ProofError::Bounds(arc_label(network, index), relative));
        }
        worst = larger(worst, relative);
    }
    Ok(worst)
}

/// (P2), then (P3) or else (P4). Returns the worst relative imbalance.
pub(super) fn check_balance(
    network: &Network,
    flows: &[f64],
    rows: &[Row],
    allowance: &Allowance,
) -> Result<f64, ProofError> {
    let (tolerance, unit) = (allowance.tolerance, allowance.flow_unit);
    let on_supply = |supply: f64| tolerance * (unit + supply.abs());
    let (mut worst, mut unresolved) = (0.0, Vec::new());
    for (node, (row, &supply)) in rows[1..].iter().zip(network.supplies()).enumerate() {
        let (imbalance, scale) = (row.imbalance.abs(), unit + row.largest_term);
        // (P2). Only a new worst needs the division.
        if imbalance > worst * scale {
            worst = imbalance / scale;
            if worst > tolerance {
                return Err(ProofError::Balance(node_label(network, node), worst));
            }
        }
        // (P3), where `f64` can tell.
        let is_balanced = imbalance + ROUND_OFF * row.largest_term <= on_supply(supply);
        if !is_balanced {
            unresolved.push(node);
        }
    }
    if unresolved.is_empty() {
        return Ok(worst);
    }

    // (P3) in double length, which loses a little too.
    let lost = ROUND_OFF * ROUND_OFF * flows.len() as f64;
    let exact = exact_imbalances(network, flows, &unresolved);
    let is_balanced = |(&node, imbalance): (&usize, f64)| {
        imbalance.abs() + lost * rows[node + 1].largest_term <= on_supply(network.supplies()[node])
    };
    if unresolved.iter().zip(exact).all(is_balanced) {
        return Ok(worst);
    }

    // (P4).
    let mut relative = 0.0;
    AggregatedBalances::of_flows(network, flows, allowance)
        .check_each(|sum| {
            relative = sum.imbalance() / larger(sum.data, sum.net + sum.cancelled);
            sum.is_within(tolerance * sum.data + allowance.primal_rounding * sum.net)
        })
        .map_err(|node| ProofError::Balance(node_label(network, node), relative))?;
    Ok(worst)
}

/// `e` at the nodes with these indices, summed in double length.
pub(super) fn exact_imbalances(network: &Network, flows: &[f64], nodes: &[usize]) -> Vec<f64> {
    // Slot 0 stands for all other nodes.
    let mut slots = vec![0_u32; network.node_count() + 1];
    let mut sums = vec![Wide::default()];
    for &node in nodes {
        slots[node + 1] = sums.len() as u32;
        sums.push(Wide::from(-network.supplies()[node]));
    }
    for (arc, &flow) in network.arcs().iter().zip(flows) {
        let [tail, head] = [arc.tail(), arc.head()].map(|end| slots[end.number()] as usize);
        if (tail | head != 0) & (flow != 0.0) {
            sums[tail].add(flow);
            sums[head].add(Wide::from(-flow).times(arc.gain()));
        }
    }
    sums[1..].iter().map(|sum| sum.value()).collect()
}
