//! A start from shortest paths, for a pure network in which no cost is negative.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gainflow_model::ArcStatus;

use crate::control::{Mechanism, Monitor};
use crate::phases::BigM;
use crate::state::{Adjacency, Snapshot, State, Table};

/// Starts from the forest of shortest paths, and mends it under a penalty that doubles from a low
/// value, so that the borders between the terminals' trees move a little at a time.
pub(super) fn start(table: Table, monitor: &mut Monitor<'_>) -> State {
    monitor.note(Mechanism::ShortestPathStart);
    let mut state = forest(table);
    let _ = BigM::gradual(&state).run(&mut state, monitor);
    state
}

/// Each node hangs from its nearest supply, or from its nearest demand if those are fewer. The
/// potentials are then optimal, and only capacities and the shares of the terminals are left to mend.
fn forest(table: Table) -> State {
    let adjacency = Adjacency::new(&table);
    let terminals = |sign: f64| -> Vec<u32> {
        let nodes = 1..table.supplies.len() as u32;
        nodes
            .filter(|&node| sign * table.supplies[node as usize] > 0.0)
            .collect()
    };
    let (sources, sinks) = (terminals(1.0), terminals(-1.0));
    let (artificial_nodes, arcs_at) =
        match sinks.is_empty() || (1..=sinks.len()).contains(&sources.len()) {
            true => (sources, &adjacency.outgoing),
            false => (sinks, &adjacency.incoming),
        };
    // Distances are not negative, so their bits rank as they do.
    let mut best = vec![(u64::MAX, None); table.supplies.len()];
    let mut queue: BinaryHeap<_> = artificial_nodes
        .iter()
        .map(|&node| Reverse((0, node)))
        .collect();
    for &node in [0].iter().chain(&artificial_nodes) {
        best[node as usize].0 = 0;
    }
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance > best[node as usize].0 {
            continue;
        }
        for step in arcs_at.get(node as usize) {
            let further = (f64::from_bits(distance) + table.costs[step.arc as usize]).to_bits();
            if further < best[step.other as usize].0 && table.bounds[step.arc as usize][1] > 0.0 {
                best[step.other as usize] = (further, Some(step.arc));
                queue.push(Reverse((further, step.other)));
            }
        }
    }
    let mut statuses = vec![ArcStatus::AtLower; table.arc_count()];
    for arc in best.into_iter().filter_map(|(_, arc)| arc) {
        statuses[arc as usize] = ArcStatus::Basic;
    }
    State::new(
        table,
        Snapshot {
            statuses,
            artificial_nodes,
        },
    )
}
