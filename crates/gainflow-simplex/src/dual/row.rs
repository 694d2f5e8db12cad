//! The pivot row, found from the subtree below the leaving arc, and the bound-flipping ratio test.

use gainflow_model::ArcStatus;
use gainflow_model::support::prefetch;

use super::queue::Leaving;
use crate::state::{Adjacency, State, bound_met};

/// An entry that cancels to less than this share of its terms is too small to pivot on.
const TINY_PIVOT: f64 = 1e-9;

/// The ratio test scans for this many candidates before it sorts the rest. Most pivots flip fewer.
const SORT_AFTER: usize = 6;

/// An arc that can move the leaving arc's flow towards its bound.
#[derive(Clone, Copy)]
struct Candidate {
    /// How far the potentials move before its reduced cost is 0.
    ratio: f64,
    /// How much a unit more of its flow helps.
    help: f64,
    arc: u32,
}

impl Candidate {
    /// How much of a shortfall its whole range makes up.
    #[inline]
    fn covers(&self, state: &State) -> f64 {
        self.help.abs() * state.resting_arc(self.arc as usize).room(self.help)
    }
}

pub(super) struct Row {
    /// How much a unit of supply at each node helps; 0 outside `nodes`.
    helps: Vec<f64>,
    nodes: Vec<u32>,
    candidates: Vec<Candidate>,
    flipped: Vec<Candidate>,
    /// The arcs looked at so far.
    pub scanned: u64,
}

impl Row {
    pub fn new(state: &State) -> Row {
        let size = state.table().supplies.len();
        Row {
            helps: vec![0.0; size],
            nodes: Vec::with_capacity(size),
            candidates: Vec::new(),
            flipped: Vec::new(),
            scanned: 0,
        }
    }

    /// Lists the arcs that can help, leaving out those behind one that could do it alone.
    pub fn compute(&mut self, state: &State, adjacency: &Adjacency, leaving: &Leaving) {
        self.spread(state, leaving);
        for &node in &self.nodes {
            prefetch(adjacency.outgoing.get(node as usize), 0);
            prefetch(adjacency.incoming.get(node as usize), 0);
        }
        self.candidates.clear();
        match state.is_whole() {
            true => self.scan::<true>(state, adjacency, leaving.shortfall),
            false => self.scan::<false>(state, adjacency, leaving.shortfall),
        }
        for &node in &self.nodes {
            self.helps[node as usize] = 0.0;
        }
    }

    /// In a `PURE` network every gain is 1, and an arc with both ends in the subtree cannot help.
    fn scan<const PURE: bool>(&mut self, state: &State, adjacency: &Adjacency, shortfall: f64) {
        let (table, potentials) = (state.table(), state.forest().potentials());
        let mut bar = f64::INFINITY;
        let mut consider = |arc: u32, tail: u32, head: u32| {
            let (index, tail, head) = (arc as usize, tail as usize, head as usize);
            let gain = if PURE { 1.0 } else { table.gains[index] };
            let help = gain * self.helps[head] - self.helps[tail];
            let reduced = table.costs[index] + potentials[tail] - gain * potentials[head];
            let is_near = reduced * help <= bar * help * help;
            if is_near
                && help.abs() > TINY_PIVOT * self.helps[tail].abs()
                && state.statuses()[index] != bound_met(help)
            {
                let candidate = Candidate {
                    ratio: (reduced / help).max(0.0),
                    help,
                    arc,
                };
                if candidate.covers(state) >= shortfall {
                    bar = candidate.ratio;
                }
                self.candidates.push(candidate);
            }
        };
        for &node in &self.nodes {
            let (outgoing, incoming) = (
                adjacency.outgoing.get(node as usize),
                adjacency.incoming.get(node as usize),
            );
            self.scanned += (outgoing.len() + incoming.len()) as u64;
            // An arc that crosses out of the subtree helps only one way, so its status can rule it out.
            let help = self.helps[node as usize];
            let (stuck_out, stuck_in) = (bound_met(-help), bound_met(help));
            let is_inside = |other: u32| self.helps[other as usize] != 0.0;
            for out in outgoing {
                let status = state.statuses()[out.arc as usize];
                if (status != stuck_out || (!PURE && is_inside(out.other)))
                    && status != ArcStatus::Basic
                {
                    consider(out.arc, node, out.other);
                }
            }
            for into in incoming {
                let status = state.statuses()[into.arc as usize];
                let can_move = status != ArcStatus::Basic
                    && (status != stuck_in || state.has_negative_gains());
                if can_move && (PURE || !is_inside(into.other)) {
                    consider(into.arc, into.other, node);
                }
            }
        }
    }

    /// Fills `nodes` and `helps` with the leaving arc's row of the basis inverse.
    fn spread(&mut self, state: &State, leaving: &Leaving) {
        let (forest, top) = (state.forest(), leaving.node);
        let towards = if leaving.rests == ArcStatus::AtLower {
            1.0
        } else {
            -1.0
        };
        let loss = 1.0
            - forest
                .cycle_multiplier(top)
                .map_or(0.0, |(product, _)| product);
        self.helps[top as usize] = towards * forest.predecessor(top).rate() / loss;
        // A cycle's nodes get their entries against the direction of their parents.
        self.nodes.clear();
        self.nodes.push(top);
        self.nodes.extend(forest.cycle(top).skip(1));
        self.nodes[1..].reverse();
        for root in 0..self.nodes.len() {
            self.nodes.extend(forest.subtree(self.nodes[root]).skip(1));
        }
        for &node in &self.nodes[1..] {
            self.helps[node as usize] =
                forest.multiplier(node) * self.helps[forest.parent(node) as usize];
        }
    }

    /// The entering arc: the first, by ratio, whose whole range would more than cover what is left
    /// of the shortfall. The arcs before it are to flip. `None` if all together fall short.
    pub fn ratio_test(&mut self, state: &State, mut shortfall: f64) -> Option<usize> {
        let sooner = |a: &Candidate, b: &Candidate| {
            a.ratio < b.ratio || (a.ratio == b.ratio && a.help.abs() > b.help.abs())
        };
        self.flipped.clear();
        for passed in 0.. {
            // Few arcs flip as a rule, so sorting waits until several have.
            if passed == SORT_AFTER {
                self.candidates
                    .sort_unstable_by(|a, b| b.ratio.total_cmp(&a.ratio).then(b.arc.cmp(&a.arc)));
            }
            let mut first = self.candidates.len().checked_sub(1)?;
            if passed < SORT_AFTER {
                let mut best = self.candidates[first];
                for (position, candidate) in self.candidates.iter().enumerate() {
                    if sooner(candidate, &best) {
                        (first, best) = (position, *candidate);
                    }
                }
            }
            let candidate = self.candidates.swap_remove(first);
            let covers = candidate.covers(state);
            if covers >= shortfall * (1.0 - 1e-12) {
                return Some(candidate.arc as usize);
            }
            shortfall -= covers;
            if covers > 0.0 {
                self.flipped.push(candidate);
            }
        }
        None
    }

    /// The arcs that the last ratio test passed, and where each is to rest.
    pub fn flips(&self) -> impl Iterator<Item = (usize, ArcStatus)> {
        self.flipped
            .iter()
            .map(|candidate| (candidate.arc as usize, bound_met(candidate.help)))
    }
}
