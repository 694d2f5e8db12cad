//! Sifting: solving a dense network on a working set of its arcs, which grows until no other could help.

use gainflow_model::ArcStatus;

use super::crash;
use super::index_map::IndexMap;
use crate::control::{Mechanism, Monitor, work};
use crate::phases::BigM;
use crate::state::{Snapshot, State, Table};

/// With fewer arcs a node, the rounds' extra pivots cost more than the shorter searches save, as on
/// assignments with 80 machines.
const LEAST_DEGREE: usize = 100;

/// The arcs that each node adds in a round. More take fewer rounds, but dearer pivots.
const PICKS: usize = 16;

/// Whether there are arcs enough for sifting.
pub(crate) fn is_dense(nodes: usize, arcs: usize) -> bool {
    arcs >= LEAST_DEGREE * nodes.max(LEAST_DEGREE)
}

/// A state of the whole table that is optimal for the last working set.
pub(super) fn sift(table: Table, monitor: &mut Monitor<'_>) -> State {
    let mut set = WorkingSet::new(&table);
    // The first set needs arcs at every node, whether they pay or not.
    set.grow(&table, &vec![0.0; table.supplies.len()], f64::INFINITY);
    // Where all nodes prefer the same neighbours, only a few other arcs give the first prices any worth.
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..PICKS / 2 * table.node_count() {
        set.admit(&table, random.usize(..table.arc_count()) as u32);
    }
    let mut state = crash::from_own_arcs(set.table.clone(), monitor);
    loop {
        monitor.note(Mechanism::SiftingRound);
        let prices = monitor.partially(|monitor| BigM::prices(&mut state, monitor));
        monitor.add_work(2 * work::PRICED_ARC * table.arc_count() as u64);
        if !prices.is_ok_and(|potentials| set.grow(&table, &potentials, 0.0)) {
            break;
        }
        let mut basis = state.into_snapshot();
        basis
            .statuses
            .resize(set.map.arcs.len(), ArcStatus::AtLower);
        state = State::new(set.table.clone(), basis);
    }
    let mut basis = Snapshot::from(vec![ArcStatus::AtLower; table.arc_count()]);
    set.map.restore(&state.into_snapshot(), &mut basis);
    State::new(table, basis)
}

/// The listed arcs: their indices in the whole table, and a table of their own.
struct WorkingSet {
    map: IndexMap,
    table: Table,
    /// By arc of the whole: whether it is not listed, and could carry flow if it were.
    is_waiting: Vec<bool>,
}

impl WorkingSet {
    /// The slack arcs, and those that cannot be left out at a lower bound of 0.
    fn new(whole: &Table) -> WorkingSet {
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
        WorkingSet {
            map: IndexMap {
                nodes: (0..whole.supplies.len() as u32).collect(),
                arcs,
            },
            table,
            is_waiting,
        }
    }

    /// Lists each node's waiting arcs with the least reduced costs below `bar`. Says whether any had one.
    fn grow(&mut self, whole: &Table, potentials: &[f64], bar: f64) -> bool {
        let before = self.map.arcs.len();
        for (_, arc) in self
            .best_at_each_node(whole, potentials, bar)
            .into_iter()
            .flatten()
        {
            self.admit(whole, arc);
        }
        self.map.arcs.len() > before
    }

    fn admit(&mut self, whole: &Table, arc: u32) {
        if self
            .is_waiting
            .get_mut(arc as usize)
            .is_some_and(std::mem::take)
        {
            self.map.arcs.push(arc);
            self.table.push(&whole.arc(arc as usize, ArcStatus::Basic));
        }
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
