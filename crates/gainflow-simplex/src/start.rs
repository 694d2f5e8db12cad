//! A basis for the phases to begin from, as near the optimum as cheaper means can bring it.
//!
//! Nothing here reaches a verdict, so a fault in it costs time and never correctness. Nothing fails
//! either: where a limit or rounding ends the work, the basis so far is the result.

mod components;
mod crash;
mod index_map;
mod neighbours;
mod presolve;
mod regions;
mod shortest;
mod sifting;
mod strategy;
mod trees;

use gainflow_model::Network;

use crate::control::{Mechanism, Monitor, Stage, Threads};
use crate::phases;
use crate::state::{Snapshot, State, Table};
use components::Components;
pub(crate) use crash::all_artificial;
use presolve::presolve;
pub(crate) use sifting::is_dense;
use strategy::StartStrategy;

/// Where a start leaves a network.
pub(crate) enum Start {
    /// The state of the network itself, for the primal phases to go on with.
    State(Box<State>),
    /// A basis that is optimal, or nearly, or as far as a limit allowed.
    Basis(Snapshot),
    /// A basis that suggests that the network is infeasible. Its potentials are optimal or nearly, so
    /// the dual simplex is soon blocked.
    SeemsInfeasible(Snapshot),
}

/// Presolves the network, splits it into components, and starts each in the way that suits it, from
/// its share of the `given` basis if there is one.
pub(crate) fn find_basis(
    network: &Network,
    mut given: Option<Snapshot>,
    monitor: &mut Monitor<'_>,
) -> Start {
    let (mut table, settings) = (Table::new(network), monitor.settings);
    let threads = &Threads::new(settings, table.arc_count());
    let has_time = monitor.spend_pass(2 * table.arc_count()).is_ok();
    // A dense network has nothing to merge.
    let is_reduced =
        has_time && settings.presolve() && !is_dense(table.node_count(), table.arc_count());
    let postsolve = is_reduced.then(|| presolve(&mut table, monitor)).flatten();
    if let Some(given) = &mut given {
        given.artificial_nodes.sort_unstable();
        if let Some(postsolve) = &postsolve {
            *given = postsolve.map.project(given);
        }
    }
    let is_split = settings.presolve() && monitor.stopped_in().is_none();
    let start = match is_split.then(|| Components::find(&table)).flatten() {
        Some(components) => start_each(&table, &components, given.as_ref(), threads, monitor),
        None => StartStrategy::start(table, given, threads, monitor),
    };
    let Some(mut postsolve) = postsolve else {
        return start;
    };
    let (reduced, seems_infeasible) = start.finish(monitor);
    postsolve.map.restore(&reduced, &mut postsolve.basis);
    Start::of(postsolve.basis, seems_infeasible)
}

impl Start {
    fn of(basis: Snapshot, seems_infeasible: bool) -> Start {
        match seems_infeasible {
            true => Start::SeemsInfeasible(basis),
            false => Start::Basis(basis),
        }
    }

    /// The last basis of a subproblem, and whether it seems infeasible.
    fn finish(self, monitor: &mut Monitor<'_>) -> (Snapshot, bool) {
        match self {
            Start::State(mut state) => {
                monitor.stage = Stage::Presolved;
                // What rounding has spoiled here, the original data may yet decide.
                let _ = phases::solve_subproblem(&mut state, monitor);
                (state.into_snapshot(), false)
            }
            Start::Basis(basis) => (basis, false),
            Start::SeemsInfeasible(basis) => (basis, true),
        }
    }
}

fn start_each(
    whole: &Table,
    components: &Components,
    given: Option<&Snapshot>,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> Start {
    let starts = monitor.map(threads, components.maps(), |map, monitor| {
        monitor.note(Mechanism::Component);
        let (table, given) = (
            components.table(whole, map),
            given.map(|basis| map.project(basis)),
        );
        (
            map,
            StartStrategy::start(table, given, threads, monitor).finish(monitor),
        )
    });
    let (mut joined, mut seems_infeasible) = (Snapshot::from(whole.idle_statuses()), false);
    for (map, (basis, is_infeasible)) in starts {
        map.restore(&basis, &mut joined);
        seems_infeasible |= is_infeasible;
    }
    Start::of(joined, seems_infeasible)
}
