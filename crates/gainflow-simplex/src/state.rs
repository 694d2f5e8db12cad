//! A basic solution: the arcs, where each stands, and the forest of the basic ones.

mod adjacency;
mod artificial;
mod breakpoints;
mod changes;
mod costs;
mod edits;
mod flows;
mod parts;
mod pivots;
mod scaling;
mod snapshot;
mod table;
mod traits;
mod update_policy;
#[cfg(test)]
mod validate;

use std::ops::Range;

use gainflow_basis::forest::{BasicArc, Forest, Load};
use gainflow_model::ArcStatus;
use gainflow_model::support::large;

pub(crate) use adjacency::Adjacency;
pub(crate) use artificial::MOST_RESOLVES;
pub(crate) use breakpoints::Breakpoints;
pub(crate) use changes::Changes;
pub(crate) use costs::TemporaryCosts;
pub(crate) use parts::StateParts;
pub(crate) use snapshot::Snapshot;
pub(crate) use traits::DataTraits;
use update_policy::UpdatePolicy;

use scaling::node_scales;
pub(crate) use table::{Table, bound_met, nearest_zero, pick, resting_flow};

/// Statuses, weights, forest and flows change only together, through the operations of this module
/// and its children.
#[derive(Clone, Debug)]
pub(crate) struct State {
    table: Table,
    statuses: Vec<ArcStatus>,
    /// A reduced cost times its arc's weight is the violation of optimality: the weight is negative
    /// where the flow can rise, positive where it can fall, and 0 for a basic or fixed arc. An arc
    /// at zero between its bounds is priced one way at a time.
    weights: Vec<f32>,
    forest: Forest,
    update_policy: UpdatePolicy,
    breakpoints: Breakpoints,
    /// The size of each node's unit; see [`node_scales`].
    scales: Vec<f32>,
    /// Each node's load when the flows were last solved.
    loads: Vec<Load>,
    /// Whether flows on huge bounds count as rounded. Pivots cannot see a few units beside 2^63, so
    /// they may never find the exact basis. It is safe only after a phase 1 without such flows.
    pub rounds_huge_flows: bool,
    traits: DataTraits,
    /// At most this many artificial arcs are basic, which often spares the search for them.
    artificial_count: usize,
    /// The sum of the steps by which flows were updated since they were last solved. It is 0 only if
    /// they are as solved and feasible, and infinite if they do not follow from the statuses at all.
    drift: f64,
}

impl State {
    /// The basic solution with these statuses, repaired where they do not fit. Flows are not solved.
    pub fn new(
        table: Table,
        Snapshot {
            statuses,
            artificial_nodes,
        }: Snapshot,
    ) -> State {
        let mut state = State {
            weights: Vec::new(),
            update_policy: UpdatePolicy::default(),
            breakpoints: Breakpoints::new(&table),
            forest: Forest::anchored(0),
            scales: node_scales(&table),
            loads: Vec::new(),
            rounds_huge_flows: false,
            traits: DataTraits::of(&table),
            drift: f64::INFINITY,
            artificial_count: 0,
            statuses,
            table,
        };
        state.rebuild(&artificial_nodes);
        state
    }

    #[inline]
    pub fn table(&self) -> &Table {
        &self.table
    }

    #[inline]
    pub fn forest(&self) -> &Forest {
        &self.forest
    }

    #[inline]
    pub fn statuses(&self) -> &[ArcStatus] {
        &self.statuses
    }

    #[inline]
    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    #[inline]
    pub fn scales(&self) -> &[f32] {
        &self.scales
    }

    #[inline]
    pub fn traits(&self) -> DataTraits {
        self.traits
    }

    /// Becomes `base` again without allocating, given the only arcs whose data can differ.
    pub fn restore(&mut self, base: &State, changes: &Changes) {
        let State {
            table,
            statuses,
            weights,
            forest,
            update_policy,
            breakpoints,
            scales,
            loads: _,
            rounds_huge_flows,
            traits,
            drift,
            artificial_count,
        } = base;
        changes.for_each_arc(table.arc_count(), |arc| {
            self.table.set(arc, &table.arc(arc, ArcStatus::Basic));
        });
        self.table.supplies.clone_from(&table.supplies);
        self.statuses.clone_from(statuses);
        self.weights.clone_from(weights);
        self.forest.clone_from(forest);
        self.update_policy.clone_from(update_policy);
        self.breakpoints.clone_from(breakpoints);
        self.scales.clone_from(scales);
        (self.rounds_huge_flows, self.traits, self.drift) = (*rounds_huge_flows, *traits, *drift);
        self.artificial_count = *artificial_count;
    }

    /// Goes over to another basis. Flows are not solved.
    pub fn load(&mut self, basis: &Snapshot) {
        self.statuses.clone_from(&basis.statuses);
        self.rebuild(&basis.artificial_nodes);
    }

    /// Builds the forest and the weights anew from the statuses.
    fn rebuild(&mut self, artificial_nodes: &[u32]) {
        let table = &self.table;
        let basic = (0..table.arc_count()).filter(|&arc| self.statuses[arc] == ArcStatus::Basic);
        let arcs = basic.map(|arc| table.arc(arc, ArcStatus::Basic));
        let mut rejected = Vec::new();
        let all = arcs.chain(
            artificial_nodes
                .iter()
                .map(|&node| BasicArc::artificial(node)),
        );
        self.forest = Forest::anchored(0);
        self.forest = Forest::from_arcs(table.node_count(), all, |arc| {
            rejected.extend((!arc.is_artificial()).then_some(arc.id() as usize));
        });
        for arc in rejected {
            self.statuses[arc] = nearest_zero(table.bounds[arc]);
        }
        self.weigh_all();
        self.artificial_count = usize::MAX;
        (self.artificial_count, self.drift) = (self.artificial_nodes().len(), f64::INFINITY);
    }

    /// As [`State::set_status`] with every arc's own status, but with no branch on the status.
    fn weigh_all(&mut self) {
        let arcs = || self.statuses.iter().zip(&self.table.bounds);
        self.weights = large::collect(arcs().map(|(&status, &[lower, upper])| {
            let sign =
                i32::from(status == ArcStatus::AtUpper) - i32::from(status == ArcStatus::AtLower);
            (sign * i32::from(lower != upper)) as f32
        }));
        let are_plain = arcs().fold(true, |all, (&status, &[lower, upper])| {
            let is_at_infinity =
                |place, bound: f64| (status == place) & (bound.abs() == f64::INFINITY);
            all & !((status == ArcStatus::AtZero)
                | is_at_infinity(ArcStatus::AtLower, lower)
                | is_at_infinity(ArcStatus::AtUpper, upper))
        });
        if !are_plain || self.scales.iter().any(|&scale| scale != 1.0) {
            for arc in 0..self.table.arc_count() {
                self.weights[arc] *= self.weight_of(arc);
                if !are_plain {
                    self.set_status(arc, self.statuses[arc]);
                }
            }
        }
    }

    /// Moves an arc outside the basis to this status. The basic flows have to be solved anew.
    pub fn place(&mut self, arc: usize, status: ArcStatus) {
        self.set_status(arc, status);
        self.drift = f64::INFINITY;
    }

    /// Gives an arc this status, or the nearest to zero if its bounds have no such place.
    #[inline]
    fn set_status(&mut self, arc: usize, status: ArcStatus) {
        let [lower, upper] = self.table.bounds[arc];
        let fits = match status {
            ArcStatus::Basic => true,
            ArcStatus::AtLower => lower.is_finite(),
            ArcStatus::AtUpper => upper.is_finite(),
            ArcStatus::AtZero => lower < 0.0 && upper > 0.0,
        };
        let status = if fits {
            status
        } else {
            nearest_zero([lower, upper])
        };
        self.statuses[arc] = status;
        self.weights[arc] = match status {
            _ if lower == upper => 0.0,
            ArcStatus::Basic => 0.0,
            ArcStatus::AtUpper => self.weight_of(arc),
            ArcStatus::AtLower | ArcStatus::AtZero => -self.weight_of(arc),
        };
    }

    /// How many units of an arc's flow make one scaled unit.
    #[inline]
    pub fn weight_of(&self, arc: usize) -> f32 {
        self.weight_at(self.table.tails[arc], self.table.heads[arc])
    }

    #[inline]
    fn weight_at(&self, tail: u32, head: u32) -> f32 {
        1.0 / self.scales[if tail == 0 { head } else { tail } as usize]
    }

    /// An arc outside the basis, with its flow.
    #[inline]
    pub fn resting_arc(&self, arc: usize) -> BasicArc {
        self.table.arc(arc, self.statuses[arc])
    }

    /// The node whose predecessor arc this is, if it is basic.
    pub fn node_below(&self, arc: usize) -> Option<u32> {
        let ends = [self.table.tails[arc], self.table.heads[arc]];
        ends.into_iter()
            .find(|&end| self.forest.predecessor(end).id() == arc as u32)
    }

    /// A node's potential, computed first if it is stale.
    #[inline]
    pub fn potential(&mut self, node: u32) -> f64 {
        self.forest.settle(node)
    }

    /// Computes the stale potentials at the ends of these arcs.
    #[inline]
    pub fn settle_ends(&mut self, arcs: Range<usize>) {
        if self.forest.has_stale_nodes() {
            self.forest.settle_each(&self.table.tails[arcs.clone()]);
            self.forest.settle_each(&self.table.heads[arcs]);
        }
    }

    /// Computes every stale potential.
    pub fn settle_all(&mut self) {
        self.forest.settle_all();
    }

    /// An arc's reduced cost. Stale ends get settled.
    #[inline]
    pub fn reduced_cost(&mut self, arc: usize) -> f64 {
        let out = self.forest.settle(self.table.tails[arc]);
        self.table.costs[arc] + out
            - self.table.gains[arc] * self.forest.settle(self.table.heads[arc])
    }

    pub fn basic_arcs(&self) -> impl Iterator<Item = &BasicArc> {
        self.forest
            .nodes()
            .map(|node| self.forest.predecessor(node))
    }

    /// The nodes that hang from the slack node by an artificial arc.
    pub fn artificial_nodes(&self) -> Vec<u32> {
        let forest = &self.forest;
        let roots = forest.nodes().filter(|&node| forest.parent(node) == 0);
        roots
            .filter(|&node| forest.predecessor(node).is_artificial())
            .take(self.artificial_count)
            .collect()
    }

    pub fn into_snapshot(self) -> Snapshot {
        Snapshot {
            artificial_nodes: self.artificial_nodes(),
            statuses: self.statuses,
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            artificial_nodes: self.artificial_nodes(),
            statuses: self.statuses.clone(),
        }
    }
}
