//! Choosing how to begin, from a network's shape.

use std::cell::LazyCell;

use super::neighbours::Neighbours;
use super::regions::{self, NodeOrdering};
use super::trees::{self, Elimination};
use super::{Start, crash, shortest, sifting};
use crate::control::{
    Algorithm, Mechanism, Monitor, Pricing, Regions, Settings, Stage, Threads, work,
};
use crate::dual;
use crate::phases::BigM;
use crate::state::{Adjacency, Snapshot, State, Table};

/// A way to a starting basis that is faster than the primal phases at first.
pub(super) enum StartStrategy {
    Regions(NodeOrdering),
    Sifting,
    Dual,
    ShortestPaths,
    Crash,
}

impl StartStrategy {
    /// Starts the table in the way that suits it. A `given` basis takes the place of a crash basis; the
    /// other strategies are faster without it, unless it is their own from a solve that was stopped.
    pub fn start(
        table: Table,
        given: Option<Snapshot>,
        threads: &Threads,
        monitor: &mut Monitor<'_>,
    ) -> Start {
        if monitor.spend_pass(table.arc_count()).is_err() {
            return Start::Basis(given.unwrap_or_else(|| table.idle_statuses().into()));
        }
        if monitor.stage > Stage::Start {
            return StartStrategy::Crash.run(table, given, threads, monitor);
        }
        let settings = monitor.settings;
        let is_for_trees = has_free_choice(settings)
            && settings.presolve()
            && settings.regions() != Regions::Always
            && !sifting::is_dense(table.node_count(), table.arc_count());
        if let Some(elimination) = is_for_trees.then(|| Elimination::find(&table)).flatten() {
            let solve_core = |core: Table, monitor: &mut Monitor<'_>| {
                let strategy = StartStrategy::choose(&core, settings);
                monitor.stage = Stage::Presolved;
                strategy.run(core, None, threads, monitor).finish(monitor)
            };
            if let Some(start) = trees::start(&table, &elimination, monitor, solve_core) {
                return start;
            } else if monitor.stopped_in().is_some() {
                return StartStrategy::start(table, given, threads, monitor);
            }
        }
        StartStrategy::choose(&table, settings).run(table, given, threads, monitor)
    }

    fn choose(table: &Table, settings: &Settings) -> StartStrategy {
        let neighbours = LazyCell::new(|| Neighbours::new(table));
        let is_dense = sifting::is_dense(table.node_count(), table.arc_count());
        let is_free = has_free_choice(settings);
        let ordering = match settings.regions() {
            Regions::Auto if is_free && !is_dense && NodeOrdering::may_be_long(table) => {
                NodeOrdering::if_long(&neighbours)
            }
            Regions::Always => NodeOrdering::of_any(&neighbours),
            _ => None,
        };
        match (ordering, settings.algorithm()) {
            (Some(ordering), _) => StartStrategy::Regions(ordering),
            (None, Algorithm::Dual) => StartStrategy::Dual,
            _ if is_free && is_dense => StartStrategy::Sifting,
            (None, Algorithm::Auto) if is_free && is_like_shortest_paths(table) => {
                match is_compact(&neighbours) {
                    true => StartStrategy::Dual,
                    false => StartStrategy::ShortestPaths,
                }
            }
            _ => StartStrategy::Crash,
        }
    }

    fn run(
        self,
        table: Table,
        given: Option<Snapshot>,
        threads: &Threads,
        monitor: &mut Monitor<'_>,
    ) -> Start {
        if !matches!(self, StartStrategy::Regions(_)) {
            monitor.stage = Stage::Presolved;
        }
        let state = match (self, given) {
            (StartStrategy::Regions(ordering), given) => {
                let run = || regions::solve(table, given, ordering, threads, monitor);
                return Start::Basis(threads.enter(run));
            }
            (StartStrategy::Crash, Some(given)) => State::new(table, given),
            (StartStrategy::Sifting, _) => sifting::sift(table, monitor),
            (StartStrategy::ShortestPaths, _) => shortest::start(table, monitor),
            (StartStrategy::Dual, _) => return start_by_dual(table, monitor),
            (StartStrategy::Crash, None) => {
                let mut state = crash::from_own_arcs(table, monitor);
                if let Some(schedule) = BigM::for_penalty_arcs(&state) {
                    let _ = schedule.run(&mut state, monitor);
                }
                state
            }
        };
        Start::State(Box::new(state))
    }
}

/// Whether the caller has left it to the solver how to pivot.
fn has_free_choice(settings: &Settings) -> bool {
    settings.pricing() == Pricing::Auto && settings.algorithm() != Algorithm::Dual
}

/// The dual simplex from artificial arcs alone. If its subtrees grow so large that it has done about
/// the work of a whole primal solve, the primal simplex takes over.
fn start_by_dual(table: Table, monitor: &mut Monitor<'_>) -> Start {
    monitor.note(Mechanism::DualStart);
    let passes = 20 + table.node_count().isqrt() / 2;
    let budget = work::BUILT_ARC * passes as u64 * table.arc_count() as u64;
    let adjacency = Adjacency::new(&table);
    let mut state = crash::all_artificial(table);
    let run = |monitor: &mut Monitor<'_>| dual::run_from_any_basis(&mut state, &adjacency, monitor);
    match monitor.within(Some(budget), run) {
        Ok(Some(_)) => Start::SeemsInfeasible(state.into_snapshot()),
        _ => Start::State(Box::new(state)),
    }
}

/// Whether the network is pure, optimal with no flow at all, and has few supplies and demands.
fn is_like_shortest_paths(table: &Table) -> bool {
    let terminals = table.supplies[1..]
        .iter()
        .filter(|&&supply| supply != 0.0)
        .count();
    let is_idle = |arc: usize| table.costs[arc] >= 0.0 && table.bounds[arc][0] == 0.0;
    terminals <= table.node_count() / 16
        && table.gains.iter().all(|&gain| gain == 1.0)
        && (0..table.arc_count()).all(is_idle)
}

/// Whether most nodes are a few steps apart, as in a random network. Then the dual simplex joins
/// supplies to demands while its subtrees are small, and takes half the primal's time. On a map they
/// grow to whole districts, and it is the slower.
fn is_compact(neighbours: &Neighbours) -> bool {
    neighbours.are_most_within(2 * neighbours.size.ilog2() as usize)
}
