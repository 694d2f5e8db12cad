//! Pivoting in one region of a long network at a time, with the rest of the forest contracted.
//!
//! A region is the exact problem in its own arcs, so each of its pivots is a pivot of the whole, on
//! paths that are short and in cache. `docs/method.md` has the outline.

mod blocks;
mod contracted_path;
mod cut;
mod long_paths;
mod ordering;
mod parent_forest;
mod perturbation;
mod region;
mod rounds;
mod schedule;
mod seriation;

use gainflow_model::ArcStatus;
use gainflow_model::support::Groups;

use super::index_map::IndexMap;
use super::{Start, crash};
use crate::control::{Monitor, Phase, Threads};
use crate::phases::BigM;
use crate::state::{Snapshot, State, Table};
use blocks::Pattern;
pub(super) use ordering::NodeOrdering;
use parent_forest::owner;
use perturbation::PenaltyPerturbation;
use rounds::Rounds;

/// Improves the `given` basis or a crash basis, region by region and then on the whole table.
pub(super) fn solve(
    table: Table,
    given: Option<Snapshot>,
    ordering: NodeOrdering,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> Snapshot {
    let mut basis = Snapshot::from(vec![ArcStatus::AtLower; table.arc_count()]);
    let (table, reached, map) = run_rounds(table, given, ordering, threads, monitor);
    let reached = match monitor.spend_pass(table.arc_count()) {
        Ok(()) => {
            Start::State(Box::new(State::new(table, reached)))
                .finish(monitor)
                .0
        }
        Err(_) => reached,
    };
    map.restore(&reached, &mut basis);
    basis
}

/// The table numbered anew, a basis near its optimum, and the way back to its own numbers.
fn run_rounds(
    mut table: Table,
    given: Option<Snapshot>,
    ordering: NodeOrdering,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> (Table, Snapshot, IndexMap) {
    let mut map = IndexMap::identity(&table);
    map.reorder_nodes(&mut table, &ordering.nodes);
    let order = arcs_by_owner(&table);
    map.reorder_arcs(&mut table, &order);
    drop(order);
    let given = given.map(|mut basis| {
        basis.artificial_nodes.sort_unstable();
        map.project(&basis)
    });
    if monitor.spend_pass(4 * table.arc_count()).is_err() {
        let basis = given.unwrap_or_else(|| table.idle_statuses().into());
        return (table, basis, map);
    }
    let mut state = match given {
        Some(basis) => State::new(table, basis),
        None => crash::from_own_arcs(table, monitor),
    };
    if state.open_artificials().is_err() {
        let basis = state.snapshot();
        return (state.into_parts().table, basis, map);
    }
    monitor.begin(Phase::Penalty);
    let (big_m, drainage) = (BigM::usual(&state), drainage(&state, ordering.sizes.region));
    let mut rounds = Rounds::new(state, map, threads);
    let perturbation = PenaltyPerturbation::apply(&mut rounds.whole, &mut rounds.basis, big_m);
    let _ = monitor.partially(|monitor| {
        schedule::run(
            &mut rounds,
            &perturbation,
            ordering.sizes,
            drainage,
            monitor,
        )
    });
    perturbation.remove(&mut rounds.whole);
    if monitor.stopped_in().is_none() {
        rounds.basis.renumber_along_paths(&mut rounds.whole);
    }
    (
        rounds.whole.table,
        rounds.basis.into_snapshot(),
        rounds.whole.map,
    )
}

/// The way in which the basis sends surpluses, if it sends those of an eighth of the nodes further than a region.
///
/// A sweep that way always has the unspoilt rest of those paths before it, to take what its regions
/// leave. A sweep the other way would fill them to their bounds, and then stall.
fn drainage(state: &State, region: usize) -> Option<Pattern> {
    let (forest, mut top, mut balance) = (state.forest(), 0, 0_i64);
    for node in forest.subtree(0).skip(1) {
        top = if forest.parent(node) == 0 { node } else { top };
        if top.abs_diff(node) as usize > region {
            balance += if top > node { 1 } else { -1 };
        }
    }
    let direction = if balance > 0 {
        Pattern::Forwards
    } else {
        Pattern::Backwards
    };
    (8 * balance.unsigned_abs() > forest.node_count() as u64).then_some(direction)
}

/// The arcs in the order of their owners, with the pieces of each cost side by side.
fn arcs_by_owner(table: &Table) -> Vec<u32> {
    let arcs = (0..table.arc_count()).map(|arc| (owner(table, arc), arc as u32));
    let groups = Groups::new(table.supplies.len(), arcs);
    (0..groups.keys())
        .flat_map(|node| groups.get(node))
        .copied()
        .collect()
}

#[cfg(test)]
mod tests {
    use gainflow_testkit::Family;

    use super::NodeOrdering;
    use crate::control::{Monitor, Regions, Settings, Threads};
    use crate::start::neighbours::Neighbours;
    use crate::state::{State, Table};

    /// The phases would mend what a cut lost, so no answer shows it.
    #[test]
    fn cuts_and_contracted_paths_keep_the_flow_feasible() {
        for (family, threads) in [
            (Family::Storage, 1),
            (Family::Reservoir, 1),
            (Family::Reservoir, 2),
        ] {
            let settings = Settings::default()
                .with_regions(Regions::Always)
                .with_threads(threads);
            let table = Table::new(&family.generate(1280, 1));
            let (ordering, threads) = (
                NodeOrdering::of_any(&Neighbours::new(&table)).unwrap(),
                Threads::new(&settings, 0),
            );
            let monitor = &mut Monitor::new(&settings);
            let (table, basis, _) = super::run_rounds(table, None, ordering, &threads, monitor);
            let mut state = State::new(table, basis);
            assert!(state.solve_flows(), "{family:?}");
        }
    }
}
