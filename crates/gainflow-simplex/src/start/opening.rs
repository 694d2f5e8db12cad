//! Choosing how to begin, from a network's shape.

use std::cell::LazyCell;

use super::links::Links;
use super::regions::{self, Line, Numbering};
use super::{crash, shortage, shortest, shortlist};
use crate::control::{Algorithm, Halt, Monitor, Pricing, Regions, Settings, Threads};
use crate::dual;
use crate::state::{Adjacency, State, Table};

/// A way to a starting basis that is faster than the primal phases at first.
pub(super) enum Opening {
    Regions(Line),
    Shortlist,
    Dual,
    ShortestPaths,
    Crash,
}

impl Opening {
    pub fn choose(table: &Table, settings: &Settings) -> Opening {
        let links = LazyCell::new(|| Links::new(table));
        let is_free =
            settings.pricing() == Pricing::Auto && settings.algorithm() != Algorithm::Dual;
        let line = match settings.regions() {
            Regions::Auto if is_free && !shortlist::suits(table) && Line::may_be_long(table) => {
                Line::if_long(&links)
            }
            Regions::Always => Line::of_any(&links),
            _ => None,
        };
        match (line, settings.algorithm()) {
            (Some(line), _) => Opening::Regions(line),
            (None, Algorithm::Dual) => Opening::Dual,
            _ if is_free && shortlist::suits(table) => Opening::Shortlist,
            (None, Algorithm::Auto) if is_free && is_like_shortest_paths(table) => {
                match is_compact(&links) {
                    true => Opening::Dual,
                    false => Opening::ShortestPaths,
                }
            }
            _ => Opening::Crash,
        }
    }

    /// The starting basis, and the way back to the table's own numbers if it has new ones.
    pub fn play(
        self,
        table: Table,
        threads: &Threads,
        monitor: &mut Monitor<'_>,
    ) -> Result<(State, Option<Numbering>), Halt> {
        monitor.check_clock()?;
        let state = match self {
            Opening::Regions(line) => {
                let (state, numbering) =
                    threads.enter(|| regions::approach(table, line, threads, monitor))?;
                return Ok((state, Some(numbering)));
            }
            Opening::Shortlist => shortlist::approach(table, monitor)?,
            Opening::ShortestPaths => shortest::approach(table, monitor)?,
            Opening::Dual => {
                let adjacency = Adjacency::new(&table);
                let mut state = crash::anchored(table);
                dual::run_from_any_basis(&mut state, &adjacency, monitor)?;
                state
            }
            Opening::Crash => {
                let mut state = crash::from_slack_arcs(table);
                shortage::ease_in_shortage_prices(&mut state, monitor)?;
                state
            }
        };
        Ok((state, None))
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
fn is_compact(links: &Links) -> bool {
    links.huddle_within(2 * links.size.ilog2() as usize)
}
