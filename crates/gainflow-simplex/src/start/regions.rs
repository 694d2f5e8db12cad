//! Pivoting in one region of a long network at a time, with the rest of the forest contracted.
//!
//! A region is the exact problem in its own arcs, so each of its pivots is a pivot of the whole, on
//! paths that are short and in cache. `docs/method.md` has the outline.

mod blocks;
mod cut;
mod line;
mod numbering;
mod order;
mod paths;
mod region;
mod rounds;
mod schedule;
mod skeleton;
mod stretch;
mod tilt;

use gainflow_model::support::Groups;

use super::crash;
use crate::control::{Halt, Monitor, Phase, Threads};
use crate::phases::dearest_cost;
use crate::state::{State, Table};

pub(super) use line::Line;
pub(super) use numbering::Numbering;
use rounds::Rounds;
use skeleton::owner;
use tilt::Tilt;

/// A basis near the optimum, of the table numbered anew, and the way back to its own numbers.
pub(super) fn approach(
    mut table: Table,
    line: Line,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> Result<(State, Numbering), Halt> {
    let numbering = Numbering::apply(&mut table, line.nodes, arcs_by_owner);
    let mut state = crash::from_slack_arcs(table);
    if state.open_anchors().is_err() {
        return Ok((state, numbering));
    }
    monitor.begin(Phase::Penalty);
    let dearest = dearest_cost(&state);
    let mut rounds = Rounds::new(state, numbering, threads);
    let tilt = Tilt::impose(&mut rounds.whole, &mut rounds.skeleton, dearest);
    monitor.partially(|monitor| schedule::run(&mut rounds, &tilt, line.sizes, monitor))?;
    tilt.lift(&mut rounds.whole);
    Ok(rounds.skeleton.into_state(rounds.whole))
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

    use super::Line;
    use crate::control::{Monitor, Regions, Settings, Threads};
    use crate::start::links::Links;
    use crate::state::Table;

    /// The phases would mend what a cut lost, so no answer shows it.
    #[test]
    fn cuts_and_stretches_keep_the_flow_feasible() {
        for (family, threads) in [
            (Family::Storage, 1),
            (Family::Reservoir, 1),
            (Family::Reservoir, 2),
        ] {
            let settings = Settings::default()
                .with_regions(Regions::Always)
                .with_threads(threads);
            let table = Table::new(&family.generate(1280, 1));
            let (line, threads) = (
                Line::of_any(&Links::new(&table)).unwrap(),
                Threads::new(&settings, 0),
            );
            let (mut state, _) =
                super::approach(table, line, &threads, &mut Monitor::new(&settings)).unwrap();
            assert!(state.solve_flows(), "{family:?}");
        }
    }
}
