//! A basic solution: the arcs, where each stands, and the forest of the basic ones.

mod adjacency;
mod artificial;
mod breakpoints;
mod costs;
mod edits;
mod flows;
mod laziness;
mod parts;
mod pivots;
mod precision;
mod scaling;
mod table;
#[cfg(test)]
mod validate;

use std::ops::Range;

use gainflow_basis::forest::{BasicArc, Forest, Load};
use gainflow_model::support::large;
use gainflow_model::{ArcStatus, BasisStatus, NodeId, STAND_IN};

pub(crate) use adjacency::Adjacency;
pub(crate) use breakpoints::Breakpoints;
pub(crate) use costs::TemporaryCosts;
use laziness::Laziness;
pub(crate) use parts::{Parts, Traits};
pub(crate) use precision::{Precision, UNDRIFTED};
use scaling::node_scales;
use table::smaller_cost;
pub(crate) use table::{Table, bound_met, nearest_zero, pick, resting_flow};

/// A basis without its network: each arc's status, and the anchored nodes.
pub(crate) struct Snapshot {
    pub statuses: Vec<ArcStatus>,
    pub anchors: Vec<u32>,
}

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
    laziness: Laziness,
    breakpoints: Breakpoints,
    /// The size of each node's unit; see [`node_scales`].
    scales: Vec<f32>,
    /// Each node's load when the flows were last solved.
    loads: Vec<Load>,
    precision: Precision,
    /// Whether every gain is 1 and all data are whole numbers, so that arithmetic is exact.
    is_whole: bool,
    has_negative_gains: bool,
    /// The least magnitude of a cost other than 0.
    smallest_cost: f64,
    /// The size of a typical flow, at most 1.
    flow_unit: f64,
}

impl State {
    /// The basic solution with these statuses, repaired where they do not fit. Flows are not solved.
    pub fn new(table: Table, Snapshot { statuses, anchors }: Snapshot) -> State {
        let mut state = State {
            weights: Vec::new(),
            laziness: Laziness::default(),
            breakpoints: Breakpoints::new(&table),
            forest: Forest::anchored(0),
            scales: node_scales(&table),
            loads: Vec::new(),
            precision: Precision::SHARP,
            is_whole: table.is_whole(),
            smallest_cost: smallest_cost(&table.costs),
            has_negative_gains: table
                .gains
                .iter()
                .fold(false, |any, &gain| any | (gain < 0.0)),
            flow_unit: flow_unit(&table),
            statuses,
            table,
        };
        state.rebuild(&anchors);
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
    pub fn precision(&self) -> Precision {
        self.precision
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    #[inline]
    pub fn has_negative_gains(&self) -> bool {
        self.has_negative_gains
    }

    #[inline]
    pub fn smallest_cost(&self) -> f64 {
        self.smallest_cost
    }

    #[inline]
    pub fn flow_unit(&self) -> f64 {
        self.flow_unit
    }

    pub fn set_precision(&mut self, precision: Precision) {
        self.precision = precision;
    }

    /// Becomes `base` again without allocating, given the only arcs whose data can differ.
    pub fn restore(&mut self, base: &State, edited: &[usize]) {
        let State {
            table,
            statuses,
            weights,
            forest,
            laziness,
            breakpoints,
            scales,
            loads: _,
            precision,
            is_whole,
            has_negative_gains,
            smallest_cost,
            flow_unit,
        } = base;
        for &arc in edited.iter().filter(|&&arc| arc < table.arc_count()) {
            self.table.set(arc, &table.arc(arc, ArcStatus::Basic));
        }
        self.table.supplies.clone_from(&table.supplies);
        self.statuses.clone_from(statuses);
        self.weights.clone_from(weights);
        self.forest.clone_from(forest);
        self.laziness.clone_from(laziness);
        self.breakpoints.clone_from(breakpoints);
        self.scales.clone_from(scales);
        (self.precision, self.smallest_cost, self.flow_unit) =
            (*precision, *smallest_cost, *flow_unit);
        (self.is_whole, self.has_negative_gains) = (*is_whole, *has_negative_gains);
    }

    /// Builds the forest and the weights anew from the statuses.
    fn rebuild(&mut self, anchors: &[u32]) {
        let table = &self.table;
        let basic = (0..table.arc_count()).filter(|&arc| self.statuses[arc] == ArcStatus::Basic);
        let arcs = basic.map(|arc| table.arc(arc, ArcStatus::Basic));
        let mut rejected = Vec::new();
        let all = arcs.chain(anchors.iter().map(|&node| BasicArc::anchor(node)));
        self.forest = Forest::anchored(0);
        self.forest = Forest::from_arcs(table.node_count(), all, |arc| {
            rejected.extend((!arc.is_artificial()).then_some(arc.id() as usize));
        });
        for arc in rejected {
            self.statuses[arc] = nearest_zero(table.bounds[arc]);
        }
        self.weigh_all();
    }

    /// As [`State::place`] with every arc's own status, but with no branch on the status.
    fn weigh_all(&mut self) {
        let mut are_plain = true;
        let arcs = self.statuses.iter().zip(&self.table.bounds);
        self.weights = large::collect(arcs.map(|(&status, &[lower, upper])| {
            are_plain &=
                (status != ArcStatus::AtZero) & resting_flow(status, [lower, upper]).is_finite();
            let is_idle = (status == ArcStatus::Basic) | (lower == upper);
            [[-1.0, 1.0], [0.0; 2]][usize::from(is_idle)][usize::from(status == ArcStatus::AtUpper)]
        }));
        if !are_plain || self.scales.iter().any(|&scale| scale != 1.0) {
            for arc in 0..self.table.arc_count() {
                self.weights[arc] *= self.weight_of(arc);
                if !are_plain {
                    self.place(arc, self.statuses[arc]);
                }
            }
        }
    }

    /// Gives an arc this status, or the nearest to zero if its bounds have no such place.
    #[inline]
    pub fn place(&mut self, arc: usize, status: ArcStatus) {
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
    pub fn anchors(&self) -> Vec<u32> {
        self.forest
            .nodes()
            .filter(|&node| self.forest.predecessor(node).is_artificial())
            .collect()
    }

    pub fn into_snapshot(self) -> Snapshot {
        Snapshot {
            anchors: self.anchors(),
            statuses: self.statuses,
        }
    }

    pub fn basis(&self) -> BasisStatus {
        let anchors = self
            .anchors()
            .into_iter()
            .map(|node| NodeId::from_number(node as usize));
        BasisStatus::new(self.statuses.clone(), anchors.collect())
    }
}

fn flow_unit(table: &Table) -> f64 {
    let mut unit = 0.0_f64;
    for value in table.supplies[1..]
        .iter()
        .chain(table.bounds.as_flattened())
    {
        if value.abs() < STAND_IN {
            unit = unit.max(value.abs());
        }
        if unit >= 1.0 {
            return 1.0;
        }
    }
    unit
}

/// In four lanes, since one would wait for each comparison before the next.
fn smallest_cost(costs: &[f64]) -> f64 {
    let (blocks, rest) = costs.as_chunks::<4>();
    let lanes = blocks.iter().fold([f64::INFINITY; 4], |lanes, block| {
        std::array::from_fn(|lane| smaller_cost(lanes[lane], block[lane]))
    });
    lanes
        .iter()
        .chain(rest)
        .copied()
        .fold(f64::INFINITY, smaller_cost)
}
