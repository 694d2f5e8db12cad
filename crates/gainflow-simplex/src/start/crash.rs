//! Crash bases: found without a pivot.

use gainflow_model::ArcStatus;

use crate::state::{State, Table, resting_flow};

/// Every arc as near zero as it can be, and every node on its artificial arc.
pub(crate) fn all_artificial(table: Table) -> State {
    let statuses = table.idle_statuses();
    State::new(table, statuses.into())
}

/// As [`all_artificial`], but a node hangs from the cheapest of its own slack arcs that can balance it.
pub(crate) fn from_slack_arcs(table: Table) -> State {
    let mut statuses = table.idle_statuses();
    let mut excesses = table.supplies.clone();
    table.for_each_resting(&statuses, |arc, flow| {
        excesses[table.tails[arc] as usize] -= flow;
        excesses[table.heads[arc] as usize] += flow * table.gains[arc];
    });
    let mut best = vec![(f64::INFINITY, usize::MAX); excesses.len()];
    for (arc, &status) in statuses.iter().enumerate() {
        let (node, rate) = match (table.tails[arc] as usize, table.heads[arc] as usize) {
            (0, 0) => continue,
            (tail, 0) => (tail, 1.0),
            (0, head) => (head, -1.0 / table.gains[arc]),
            _ => continue,
        };
        let [lower, upper] = table.bounds[arc];
        let flow = resting_flow(status, [lower, upper]) + excesses[node] * rate;
        // Room towards the root keeps the basis strongly convergent. An idle source lacks it, but is
        // far nearer the optimum than an artificial arc.
        let has_room = rate < 0.0 || flow < upper;
        let cost = table.costs[arc] * rate * if excesses[node] < 0.0 { -1.0 } else { 1.0 };
        if (lower..=upper).contains(&flow) && has_room && cost < best[node].0 {
            best[node] = (cost, arc);
        }
    }
    for (_, arc) in best.into_iter().filter(|&(_, arc)| arc != usize::MAX) {
        statuses[arc] = ArcStatus::Basic;
    }
    State::new(table, statuses.into())
}
