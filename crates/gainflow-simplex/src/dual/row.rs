//! The pivot row, found from the subtree below the leaving arc, and the bound-flipping ratio test.

use gainflow_model::support::prefetch;
use gainflow_model::{ArcStatus, FarkasCertificate};

use super::queue::Leaving;
use crate::control::work;
use crate::state::{Adjacency, State, bound_met};
use crate::tolerances::{COST_PERTURBATION, DUAL_ZERO, TIE, UPDATED_FLOW};

/// The ratio test scans for this many candidates before it sorts the rest. Most pivots flip fewer.
const SORT_AFTER: usize = 6;

/// An arc that can move the leaving arc's flow towards its bound.
#[derive(Clone, Copy)]
struct Candidate {
    /// How far the potentials move before its reduced cost is 0.
    ratio: f64,
    /// Its entry in the pivot row: how far a unit more of its flow moves the leaving arc towards its bound.
    alpha: f64,
    arc: u32,
}

impl Candidate {
    /// How much of a shortfall its whole range makes up.
    #[inline]
    fn covers(&self, state: &State) -> f64 {
        self.alpha.abs() * state.resting_arc(self.arc as usize).room(self.alpha)
    }
}

pub(super) struct Row {
    /// The row of the basis inverse: the same for a unit of supply at each node. It is 0 outside `nodes`.
    rho: Vec<f64>,
    nodes: Vec<u32>,
    candidates: Vec<Candidate>,
    flipped: Vec<Candidate>,
    /// The arcs looked at for this row.
    scanned: u64,
    /// The candidates that broke even, each with the shift of its cost that the ratio test assumes.
    shifts: Vec<(usize, f64)>,
    /// The least reduced cost that such a shift gives.
    perturbation: f64,
    random: fastrand::Rng,
}

impl Row {
    pub fn new(state: &State) -> Row {
        let size = state.table().supplies.len();
        Row {
            rho: vec![0.0; size],
            nodes: Vec::with_capacity(size),
            candidates: Vec::new(),
            flipped: Vec::new(),
            scanned: 0,
            shifts: Vec::new(),
            perturbation: match state.traits().smallest_cost {
                f64::INFINITY => 1.0,
                cost => COST_PERTURBATION * cost,
            },
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Lists the arcs that can help, leaving out those behind one that could do it alone. Returns
    /// the work of this and of the exchange, which visits the same nodes.
    pub fn compute(&mut self, state: &State, adjacency: &Adjacency, leaving: &Leaving) -> u64 {
        self.scanned = 0;
        self.spread(state, leaving);
        for &node in &self.nodes {
            prefetch(adjacency.outgoing.get(node as usize), 0);
            prefetch(adjacency.incoming.get(node as usize), 0);
        }
        self.candidates.clear();
        match state.traits().is_whole {
            true => self.scan::<true>(state, adjacency, leaving.shortfall),
            false => self.scan::<false>(state, adjacency, leaving.shortfall),
        }
        for &node in &self.nodes {
            self.rho[node as usize] = 0.0;
        }
        work::BUILT_ARC * (self.scanned + 2 * self.nodes.len() as u64)
    }

    /// The weights that prove the network infeasible if the row is blocked.
    pub fn farkas_weights(mut self, state: &State, leaving: &Leaving) -> FarkasCertificate {
        self.spread(state, leaving);
        FarkasCertificate::new(self.rho[1..].iter().map(|entry| 0.0 - entry).collect())
    }

    /// In a `PURE` network every gain is 1, and an arc with both ends in the subtree cannot help.
    fn scan<const PURE: bool>(&mut self, state: &State, adjacency: &Adjacency, shortfall: f64) {
        let (table, potentials) = (state.table(), state.forest().potentials());
        let mut bar = f64::INFINITY;
        let mut consider = |arc: u32, tail: u32, head: u32| {
            let (index, tail, head) = (arc as usize, tail as usize, head as usize);
            let gain = if PURE { 1.0 } else { table.gains[index] };
            let alpha = gain * self.rho[head] - self.rho[tail];
            let mut reduced = table.costs[index] + potentials[tail] - gain * potentials[head];
            let is_near = reduced * alpha <= bar * alpha * alpha;
            if is_near
                && alpha.abs() > TIE * self.rho[tail].abs()
                && state.statuses()[index] != bound_met(alpha)
                && state.weights()[index] != 0.0
            {
                // Where most costs are 0, the pivots would stall for millions of steps of length 0.
                // Whole numbers are left exact.
                let noise = DUAL_ZERO * potentials[tail].abs();
                if !PURE && reduced * alpha.signum() <= noise {
                    let least = self.perturbation + 16.0 * noise;
                    let perturbed = (least * (1.0 + self.random.f64())).copysign(alpha);
                    self.shifts.push((index, perturbed - reduced));
                    reduced = perturbed;
                }
                let candidate = Candidate {
                    ratio: (reduced / alpha).max(0.0),
                    alpha,
                    arc,
                };
                if candidate.covers(state) >= shortfall {
                    bar = bar.min(candidate.ratio);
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
            let alpha = self.rho[node as usize];
            let (stuck_out, stuck_in) = (bound_met(-alpha), bound_met(alpha));
            let is_inside = |other: u32| self.rho[other as usize] != 0.0;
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
                    && (status != stuck_in || state.traits().has_negative_gains);
                if can_move && (PURE || !is_inside(into.other)) {
                    consider(into.arc, into.other, node);
                }
            }
        }
    }

    /// Fills `nodes` and `rho` with the leaving arc's row of the basis inverse.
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
        self.rho[top as usize] = towards * forest.predecessor(top).rate() / loss;
        // A cycle's nodes get their entries against the direction of their parents.
        self.nodes.clear();
        self.nodes.push(top);
        self.nodes.extend(forest.cycle(top).skip(1));
        self.nodes[1..].reverse();
        for root in 0..self.nodes.len() {
            self.nodes.extend(forest.subtree(self.nodes[root]).skip(1));
        }
        for &node in &self.nodes[1..] {
            self.rho[node as usize] =
                forest.multiplier(node) * self.rho[forest.parent(node) as usize];
        }
    }

    /// The entering arc: the first, by ratio, whose whole range would more than cover what is left
    /// of the shortfall. The arcs before it are to flip. If all together fall short, the error says by how much.
    pub fn ratio_test(&mut self, state: &State, mut shortfall: f64) -> Result<usize, f64> {
        let sooner = |a: &Candidate, b: &Candidate| {
            a.ratio < b.ratio || (a.ratio == b.ratio && a.alpha.abs() > b.alpha.abs())
        };
        self.flipped.clear();
        for passed in 0.. {
            // Few arcs flip as a rule, so sorting waits until several have.
            if passed == SORT_AFTER {
                self.candidates
                    .sort_unstable_by(|a, b| b.ratio.total_cmp(&a.ratio).then(b.arc.cmp(&a.arc)));
            }
            let mut first = self.candidates.len().checked_sub(1).ok_or(shortfall)?;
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
            if covers >= shortfall * (1.0 - UPDATED_FLOW) {
                return Ok(candidate.arc as usize);
            }
            shortfall -= covers;
            if covers > 0.0 {
                self.flipped.push(candidate);
            }
        }
        Err(shortfall)
    }

    /// Takes the shifts of cost that the last row assumes. They have to be made before its pivot.
    pub fn take_shifts(&mut self) -> impl Iterator<Item = (usize, f64)> {
        self.shifts.drain(..)
    }

    /// Whether the last ratio test passed more arcs than most do.
    pub fn has_many_flips(&self) -> bool {
        self.flipped.len() >= SORT_AFTER
    }

    /// The arcs that the last ratio test passed, and where each is to rest.
    pub fn flips(&self) -> impl Iterator<Item = (usize, ArcStatus)> {
        self.flipped
            .iter()
            .map(|candidate| (candidate.arc as usize, bound_met(candidate.alpha)))
    }
}
