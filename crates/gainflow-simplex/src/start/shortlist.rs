//! Solving a dense network on a shortlist of its arcs, which grows until no other could help.

use gainflow_model::ArcStatus;

use super::crash;
use crate::control::{Halt, Monitor};
use crate::phases;
use crate::state::{Snapshot, State, Table};

/// With fewer arcs a node, the rounds' extra pivots cost more than the shorter searches save, as on
/// assignments with 80 machines.
const LEAST_DEGREE: usize = 100;

/// The arcs that each node adds in a round. More take fewer rounds, but dearer pivots.
const PICKS: usize = 16;

/// Rounds end after this many, however many arcs could still help.
const MOST_ROUNDS: usize = 16;

/// Whether there are arcs enough.
pub(super) fn suits(table: &Table) -> bool {
    table.arc_count() >= LEAST_DEGREE * table.node_count().max(100)
}

/// A basis of the whole table that is optimal for the last shortlist.
pub(super) fn approach(table: Table, monitor: &mut Monitor<'_>) -> Result<State, Halt> {
    let mut list = Shortlist::new(&table);
    // The first list needs arcs at every node, whether they pay or not.
    list.grow(&table, &vec![0.0; table.supplies.len()], f64::INFINITY);
    let mut state = crash::from_slack_arcs(list.table.clone());
    for _ in 0..MOST_ROUNDS {
        let potentials =
            monitor.partially(|monitor| phases::price_under_penalty(&mut state, monitor))?;
        if !list.grow(&table, &potentials, 0.0) {
            break;
        }
        let mut basis = state.into_snapshot();
        basis.statuses.resize(list.arcs.len(), ArcStatus::AtLower);
        state = State::new(list.table.clone(), basis);
    }
    let mut statuses = vec![ArcStatus::AtLower; table.arc_count()];
    for (&arc, &status) in list.arcs.iter().zip(state.statuses()) {
        statuses[arc as usize] = status;
    }
    let anchors = state.anchors();
    Ok(State::new(table, Snapshot { statuses, anchors }))
}

/// The listed arcs: their indices in the whole table, and a table of their own.
struct Shortlist {
    arcs: Vec<u32>,
    table: Table,
    /// By arc of the whole: whether it is not listed, and could carry flow if it were.
    is_waiting: Vec<bool>,
}

impl Shortlist {
    /// The slack arcs, and those that cannot be left out at a lower bound of 0.
    fn new(whole: &Table) -> Shortlist {
        let (mut arcs, mut table) = (Vec::new(), Table::default());
        let all = whole
            .tails
            .iter()
            .zip(&whole.heads)
            .zip(&whole.bounds)
            .enumerate();
        let is_waiting = all
            .map(|(arc, ((&tail, &head), &[lower, upper]))| {
                if (tail.min(head) == 0) | (lower != 0.0) {
                    arcs.push(arc as u32);
                    table.push(&whole.arc(arc, ArcStatus::Basic));
                    return false;
                }
                upper > 0.0
            })
            .collect();
        table.supplies.clone_from(&whole.supplies);
        Shortlist {
            arcs,
            table,
            is_waiting,
        }
    }

    /// Lists each node's waiting arcs with the least reduced costs below `bar`. Says whether any had one.
    fn grow(&mut self, whole: &Table, potentials: &[f64], bar: f64) -> bool {
        let before = self.arcs.len();
        for (_, arc) in self
            .best_at_each_node(whole, potentials, bar)
            .into_iter()
            .flatten()
        {
            if self
                .is_waiting
                .get_mut(arc as usize)
                .is_some_and(std::mem::take)
            {
                self.arcs.push(arc);
                self.table.push(&whole.arc(arc as usize, ArcStatus::Basic));
            }
        }
        self.arcs.len() > before
    }

    fn best_at_each_node(&self, whole: &Table, potentials: &[f64], bar: f64) -> Vec<Picks> {
        let mut picks = vec![[(bar, u32::MAX); PICKS]; potentials.len()];
        // By node: its potential, and what an arc has to beat.
        let mut nodes: Vec<_> = potentials
            .iter()
            .map(|&potential| (potential, bar))
            .collect();
        let (ends, terms) = (
            whole.tails.iter().zip(&whole.heads),
            whole.costs.iter().zip(&whole.gains),
        );
        for (arc, ((&tail, &head), (cost, gain))) in ends.zip(terms).enumerate() {
            let (from, to) = (nodes[tail as usize], nodes[head as usize]);
            let reduced = cost + from.0 - gain * to.0;
            if ((reduced < from.1) | (reduced < to.1)) && self.is_waiting[arc] {
                for node in [tail, head].map(|end| end as usize) {
                    nodes[node].1 = offer(&mut picks[node], (reduced, arc as u32));
                }
            }
        }
        picks
    }
}

/// A node's best arcs so far, each after its reduced cost, the worst first. `u32::MAX` is no arc.
type Picks = [(f64, u32); PICKS];

/// Keeps an arc if it beats one of the picks, and returns what the next has to beat.
#[inline]
fn offer(picks: &mut Picks, offered: (f64, u32)) -> f64 {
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
