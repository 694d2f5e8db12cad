//! Finding an optimal basis, or one very near it, from nothing.

use gainflow_model::Network;

use super::components::Parts;
use super::opening::Opening;
use super::presolve::{Census, presolve};
use super::regions::Numbering;
use super::{crash, shortlist};
use crate::control::{Halt, Monitor, Settings, Threads};
use crate::phases;
use crate::state::{Snapshot, State, Table};

/// A network in the solver's form, after presolve's first look at it.
pub(crate) struct Survey<'a> {
    network: &'a Network,
    table: Table,
    /// `None` without presolve, which has nothing to merge in a dense network.
    census: Option<Census>,
}

impl<'a> Survey<'a> {
    pub fn new(network: &'a Network, settings: &Settings) -> Survey<'a> {
        let table = Table::new(network);
        let census =
            (settings.presolve() && !shortlist::suits(&table)).then(|| Census::new(&table));
        Survey {
            network,
            table,
            census,
        }
    }

    /// See [`Census::overload`].
    pub fn overload(&self) -> Option<(u32, f64)> {
        self.census.as_ref()?.overload(&self.table)
    }

    /// The basis of artificial arcs alone.
    pub fn into_anchored(self) -> State {
        crash::anchored(self.table)
    }

    /// A basis of the network as given, for the primal phases to finish.
    pub fn find_basis(self, monitor: &mut Monitor<'_>) -> Result<State, Halt> {
        let (network, mut table, settings) = (self.network, self.table, monitor.settings);
        let postsolve = self.census.and_then(|census| presolve(&mut table, census));
        monitor.check_clock()?;
        let threads = &Threads::new(settings, network.arc_count());
        let mut basis = match settings.presolve().then(|| Parts::find(&table)).flatten() {
            Some(parts) => solve_parts(table, &parts, threads, monitor)?,
            None => match Opening::choose(&table, settings).play(table, threads, monitor)? {
                (state, None) if postsolve.is_none() => return Ok(state),
                (state, numbering) => finish(state, numbering, monitor)?,
            },
        };
        if let Some(postsolve) = postsolve {
            basis = postsolve.restore(&basis);
        }
        Ok(State::new(Table::new(network), basis))
    }
}

/// Carries the state's basis over to the presolved network, if there is one, and back from its optimum.
pub(crate) fn improve_presolved(
    network: &Network,
    state: &mut State,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let mut table = state.table().clone();
    let census = monitor.settings.presolve().then(|| Census::new(&table));
    if let Some(postsolve) = census.and_then(|census| presolve(&mut table, census)) {
        let presolved = State::new(table, postsolve.project(state.statuses()));
        let basis = finish(presolved, None, monitor)?;
        *state = State::new(Table::new(network), postsolve.restore(&basis));
    }
    Ok(())
}

fn solve_parts(
    whole: Table,
    parts: &Parts,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> Result<Snapshot, Halt> {
    let tally = monitor.tally();
    let bases = threads.map(parts.count(), |part| {
        let (table, monitor) = (parts.table(&whole, part), &mut monitor.for_part(&tally));
        let (state, numbering) =
            Opening::choose(&table, monitor.settings).play(table, threads, monitor)?;
        finish(state, numbering, monitor)
    });
    monitor.iterations = tally.into_inner();
    Ok(parts.join(&whole, &bases.into_iter().collect::<Result<Vec<_>, _>>()?))
}

/// The final basis, whatever the verdict, in the numbers from before any `numbering`.
fn finish(
    mut state: State,
    numbering: Option<Numbering>,
    monitor: &mut Monitor<'_>,
) -> Result<Snapshot, Halt> {
    match phases::approach(&mut state, monitor) {
        // What rounding has spoiled here, the original data may yet decide.
        Ok(()) | Err(Halt::Breakdown(_)) => {}
        Err(limit) => return Err(limit),
    }
    let basis = state.into_snapshot();
    Ok(match numbering {
        Some(numbering) => numbering.restore(&basis),
        None => basis,
    })
}
