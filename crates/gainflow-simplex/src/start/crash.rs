//! Crash bases: found without a pivot.

use gainflow_model::support::Groups;
use gainflow_model::{ArcStatus, HUGE_BOUND};

use crate::control::{Mechanism, Monitor};
use crate::state::{State, Table, resting_flow};

/// Every arc as near zero as it can be, and every node on its artificial arc.
pub(crate) fn all_artificial(table: Table) -> State {
    let statuses = table.idle_statuses();
    State::new(table, statuses.into())
}

/// As [`all_artificial`], but a surplus drains over unlimited arcs if they lead out of the network, and
/// any other node hangs from the cheapest of its own slack arcs that can balance it.
pub(super) fn from_own_arcs(table: Table, monitor: &mut Monitor<'_>) -> State {
    let mut statuses = table.idle_statuses();
    let mut excesses = table.supplies.clone();
    table.for_each_resting(&statuses, |arc, flow| {
        excesses[table.tails[arc] as usize] -= flow;
        excesses[table.heads[arc] as usize] += flow * table.gains[arc];
    });
    let mut best = vec![(f64::INFINITY, usize::MAX); excesses.len()];
    for (node, arc) in drains(&table).into_iter().rev() {
        let (node, arc) = (node as usize, arc as usize);
        if excesses[node] >= 0.0 && !table.is_slack_arc(arc) {
            monitor.note(Mechanism::DrainedNode);
            excesses[table.heads[arc] as usize] += table.gains[arc] * excesses[node];
            best[node] = (f64::NEG_INFINITY, arc);
        }
    }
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

/// The nodes that can send any surplus to the slack node over unlimited arcs and at no penalty, from the
/// nearest on, each with the first arc of the best of its shortest ways.
fn drains(table: &Table) -> Vec<(u32, u32)> {
    let threshold = table.penalty_threshold();
    let is_open = |&arc: &usize| {
        let [lower, upper] = table.bounds[arc];
        upper >= HUGE_BOUND
            && lower >= 0.0
            && table.tails[arc] != 0
            && table.gains[arc] > 0.0
            && !table.is_penalty_arc(arc, threshold)
    };
    let open: Vec<u32> = (0..table.arc_count())
        .filter(is_open)
        .map(|arc| arc as u32)
        .collect();
    if open.iter().all(|&arc| table.heads[arc as usize] != 0) {
        return Vec::new();
    }
    let by_head = open
        .iter()
        .map(|&arc| (table.heads[arc as usize] as usize, arc));
    let arriving = Groups::new(table.supplies.len(), by_head);
    // By node: its place among the drains, and what a unit there is worth.
    let mut found = vec![(usize::MAX, 0.0); table.supplies.len()];
    let (mut drains, mut next, mut head) = (Vec::<(u32, u32)>::new(), 0, 0);
    loop {
        for &arc in arriving.get(head) {
            let tail = table.tails[arc as usize];
            let worth = table.gains[arc as usize] * found[head].1 - table.costs[arc as usize];
            match found[tail as usize] {
                (usize::MAX, _) => {
                    found[tail as usize] = (drains.len(), worth);
                    drains.push((tail, arc));
                }
                // A node that others already drain to keeps its way, so that no ring can form.
                (place, known) if place >= next && worth > known => {
                    (found[tail as usize].1, drains[place].1) = (worth, arc);
                }
                _ => {}
            }
        }
        let Some(&(node, _)) = drains.get(next) else {
            return drains;
        };
        (head, next) = (node as usize, next + 1);
    }
}
