//! Solving a dense network on a shortlist of its arcs, which grows until no other could help.

use std::ops::Range;

use gainflow_model::ArcStatus;

use super::crash;
use crate::control::{Halt, Monitor, Threads};
use crate::phases;
use crate::state::{Snapshot, State, Table};

/// With fewer arcs a node, the rounds' extra pivots cost more than the shorter searches save, as on
/// assignments with 80 machines.
const LEAST_DEGREE: usize = 100;

/// The arcs that each node adds in a round. More take fewer rounds, but dearer pivots.
const PICKS: usize = 8;

/// Rounds end after this many, however many arcs could still help.
const MOST_ROUNDS: usize = 16;

/// Whether there are arcs enough.
pub(super) fn suits(table: &Table) -> bool {
    table.arc_count() >= LEAST_DEGREE * table.node_count().max(100)
}

/// A basis of the whole table that is optimal for the last shortlist.
pub(super) fn approach(
    table: Table,
    threads: &Threads,
    monitor: &mut Monitor<'_>,
) -> Result<State, Halt> {
    let mut list = Shortlist::new(&table);
    let (mut potentials, mut basis) = (vec![0.0; table.supplies.len()], None);
    for round in 0..MOST_ROUNDS {
        // The first list needs arcs at every node, whether they pay or not.
        let bar = if round == 0 { f64::INFINITY } else { 0.0 };
        let best_of = |arcs| Picks::among(&table, arcs, &potentials, &list.is_listed, bar);
        let middle = table.arc_count() / 2;
        let (first, second) =
            threads.join(|| best_of(0..middle), || best_of(middle..table.arc_count()));
        if !list.grow(&table, first.merge(second)) && round > 0 {
            break;
        }
        let mut state = match basis {
            None => crash::from_slack_arcs(list.table.clone()),
            Some(Snapshot {
                mut statuses,
                anchors,
            }) => {
                statuses.resize(list.arcs.len(), ArcStatus::AtLower);
                State::new(list.table.clone(), Snapshot { statuses, anchors })
            }
        };
        potentials =
            monitor.partially(|monitor| phases::price_under_penalty(&mut state, monitor))?;
        basis = Some(state.into_snapshot());
    }
    let (mut statuses, mut anchors) = (vec![ArcStatus::AtLower; table.arc_count()], Vec::new());
    if let Some(basis) = basis {
        for (&arc, &status) in list.arcs.iter().zip(&basis.statuses) {
            statuses[arc as usize] = status;
        }
        anchors = basis.anchors;
    }
    Ok(State::new(table, Snapshot { statuses, anchors }))
}

/// The listed arcs: their indices in the whole table, and a table of their own.
struct Shortlist {
    arcs: Vec<u32>,
    is_listed: Vec<bool>,
    table: Table,
}

impl Shortlist {
    /// The slack arcs, and those that cannot be left out at a lower bound of 0.
    fn new(whole: &Table) -> Shortlist {
        let mut list = Shortlist {
            arcs: Vec::new(),
            is_listed: vec![false; whole.arc_count()],
            table: Table {
                supplies: whole.supplies.clone(),
                ..Table::default()
            },
        };
        let arcs = (0..).zip(whole.tails.iter().zip(&whole.heads).zip(&whole.bounds));
        let needed = arcs
            .filter(|&(_, ((&tail, &head), bounds))| (tail.min(head) == 0) | (bounds[0] != 0.0));
        list.grow(whole, needed.map(|(arc, _)| arc));
        list
    }

    /// Lists these arcs too, and says whether any was new.
    fn grow(&mut self, whole: &Table, arcs: impl Iterator<Item = u32>) -> bool {
        let before = self.arcs.len();
        self.arcs.extend(
            arcs.filter(|&arc| !std::mem::replace(&mut self.is_listed[arc as usize], true)),
        );
        for &arc in &self.arcs[before..] {
            self.table.push(&whole.arc(arc as usize, ArcStatus::Basic));
        }
        self.arcs.len() > before
    }
}

/// By node: its unlisted arcs with the least reduced costs, each beside that cost, the worst first.
struct Picks(Vec<[(f64, u32); PICKS]>);

impl Picks {
    /// The best of these `arcs` whose reduced costs are below `bar`.
    fn among(
        table: &Table,
        arcs: Range<usize>,
        potentials: &[f64],
        is_listed: &[bool],
        bar: f64,
    ) -> Picks {
        let mut picks = Picks(vec![[(bar, u32::MAX); PICKS]; potentials.len()]);
        // By node: its potential, and what an arc has to beat.
        let mut nodes: Vec<_> = potentials
            .iter()
            .map(|&potential| (potential, bar))
            .collect();
        let ends = table.tails[arcs.clone()]
            .iter()
            .zip(&table.heads[arcs.clone()]);
        let data = table.costs[arcs.clone()]
            .iter()
            .zip(&table.gains[arcs.clone()]);
        for (arc, ((&tail, &head), (cost, gain))) in arcs.zip(ends.zip(data)) {
            let (from, to) = (nodes[tail as usize], nodes[head as usize]);
            let reduced = cost + from.0 - gain * to.0;
            if ((reduced < from.1) | (reduced < to.1))
                && !is_listed[arc]
                && table.bounds[arc][1] > 0.0
            {
                for node in [tail, head].map(|end| end as usize) {
                    nodes[node].1 = picks.offer(node, (reduced, arc as u32));
                }
            }
        }
        picks
    }

    /// Keeps an arc if it beats one of the node's, and returns what the next has to beat.
    #[inline]
    fn offer(&mut self, node: usize, offered: (f64, u32)) -> f64 {
        let picks = &mut self.0[node];
        if offered.0 < picks[0].0 {
            let mut place = 0;
            while place + 1 < PICKS && offered.0 < picks[place + 1].0 {
                picks[place] = picks[place + 1];
                place += 1;
            }
            picks[place] = offered;
        }
        picks[0].0
    }

    /// Each node's best arcs of both. An arc may come twice.
    fn merge(mut self, other: Picks) -> impl Iterator<Item = u32> {
        for (node, picks) in other.0.into_iter().enumerate() {
            picks
                .into_iter()
                .rev()
                .for_each(|pick| _ = self.offer(node, pick));
        }
        self.0
            .into_iter()
            .flatten()
            .map(|(_, arc)| arc)
            .filter(|&arc| arc != u32::MAX)
    }
}
