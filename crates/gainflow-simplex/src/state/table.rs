//! The arcs in flat arrays, as pricing streams through them.

use std::hint::select_unpredictable;

use gainflow_basis::forest::BasicArc;
use gainflow_model::support::large;
use gainflow_model::{ArcStatus, HUGE_BOUND, Network};

/// A penalty arc costs more than this many typical arcs. A lower factor lets presolve merge more nodes
/// and the big-M method take more stages, but each wrong guess costs pivots on the whole network.
const PENALTY_FACTOR: f64 = 8.0;

/// A network in the solver's form. Nodes are their numbers, with 0 for the slack node, and columns
/// are normalised as [`BasicArc::new`] does it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub tails: Vec<u32>,
    pub heads: Vec<u32>,
    pub gains: Vec<f64>,
    pub costs: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    /// By node number; the slack node's entry means nothing.
    pub supplies: Vec<f64>,
    /// The cost of the flows that presolve has fixed.
    pub constant_cost: f64,
}

impl Table {
    pub fn new(network: &Network) -> Table {
        let count = network.arc_count();
        let mut table = Table {
            tails: large::with_room(count),
            heads: large::with_room(count),
            gains: large::with_room(count),
            costs: large::with_room(count),
            bounds: large::with_room(count),
            supplies: [&[0.0], network.supplies()].concat(),
            constant_cost: 0.0,
        };
        // A batch stays in cache for its five passes, and none of those checks an index.
        for arcs in network.arcs().chunks(256) {
            let columns = arcs.iter().map(|arc| BasicArc::from_arc(0, arc));
            table.tails.extend(columns.clone().map(|arc| arc.tail()));
            table.heads.extend(columns.clone().map(|arc| arc.head()));
            table.gains.extend(columns.map(|arc| arc.gain()));
            table.costs.extend(arcs.iter().map(|arc| arc.cost()));
            table
                .bounds
                .extend(arcs.iter().map(|arc| [arc.lower(), arc.upper()]));
        }
        table
    }

    /// Puts the arcs in this order, one array at a time to spare memory.
    pub fn reorder(&mut self, order: &[u32]) {
        self.tails = pick(&self.tails, order);
        self.heads = pick(&self.heads, order);
        self.gains = pick(&self.gains, order);
        self.costs = pick(&self.costs, order);
        self.bounds = pick(&self.bounds, order);
    }

    pub fn truncate(&mut self, arcs: usize) {
        self.tails.truncate(arcs);
        self.heads.truncate(arcs);
        self.gains.truncate(arcs);
        self.costs.truncate(arcs);
        self.bounds.truncate(arcs);
    }

    #[inline]
    pub fn is_slack_arc(&self, arc: usize) -> bool {
        self.tails[arc].min(self.heads[arc]) == 0
    }

    /// Whether every gain is 1 and all bounds and supplies are whole numbers, so that flows are exact.
    pub fn has_whole_flows(&self) -> bool {
        all(&self.gains, |gain| gain == 1.0)
            && all(self.bounds.as_flattened(), is_whole_amount)
            && all(&self.supplies, is_whole_amount)
    }

    /// Whether the costs are whole numbers too, and small enough to add exactly.
    pub fn is_whole(&self) -> bool {
        self.has_whole_flows() && all(&self.costs, is_whole_cost)
    }

    /// Whether the arc joins a node to the slack node, and can carry any amount from 0 up.
    #[inline]
    pub fn is_unlimited_slack_arc(&self, arc: usize) -> bool {
        let [lower, upper] = self.bounds[arc];
        upper >= HUGE_BOUND && lower == 0.0 && self.is_slack_arc(arc)
    }

    /// The average magnitude of the costs, leaving out the arcs that could be penalty arcs.
    pub fn typical_cost(&self) -> f64 {
        let others = self
            .sample()
            .filter(|&arc| !self.is_unlimited_slack_arc(arc));
        let (total, count) = others.fold((0.0, 0.0), |(total, count), arc| {
            (total + self.costs[arc].abs(), count + 1.0)
        });
        total / f64::max(count, 1.0)
    }

    /// The cost above which an unlimited slack arc is a penalty arc.
    pub fn penalty_threshold(&self) -> f64 {
        match self.typical_cost() {
            0.0 => f64::INFINITY,
            typical => PENALTY_FACTOR * typical,
        }
    }

    /// Whether the arc is a *penalty arc*: an unlimited slack arc so dear that it is a last resort.
    /// Models add them so as to be feasible whatever happens.
    #[inline]
    pub fn is_penalty_arc(&self, arc: usize, threshold: f64) -> bool {
        self.costs[arc] > threshold && self.is_unlimited_slack_arc(arc)
    }

    /// A few thousand arcs from all over the table, for heuristics to judge by.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let (count, stretch) = (self.arc_count(), self.arc_count() / 4096 + 1);
        // Varying the place in each stretch avoids falling into step with the network's own period.
        let scatter =
            move |index: usize| index * stretch + (index.wrapping_mul(40_503) >> 4) % stretch;
        (0..count / stretch).map(scatter)
    }

    /// Every arc's status when it is as near zero as it can be.
    pub fn idle_statuses(&self) -> Vec<ArcStatus> {
        large::collect(self.bounds.iter().map(|&bounds| nearest_zero(bounds)))
    }

    /// Shows `visit` each arc that rests at a flow other than 0, and that flow.
    #[inline]
    pub fn for_each_resting(&self, statuses: &[ArcStatus], mut visit: impl FnMut(usize, f64)) {
        // No branch could predict which arcs those are, so a word of bits is collected first.
        for (word, (statuses, bounds)) in
            statuses.chunks(64).zip(self.bounds.chunks(64)).enumerate()
        {
            let mut flags = [0; 64];
            for (flag, (&status, &[lower, upper])) in
                flags.iter_mut().zip(statuses.iter().zip(bounds))
            {
                let is_at = |place, bound| (status == place) & (bound != 0.0);
                *flag =
                    u8::from(is_at(ArcStatus::AtLower, lower) | is_at(ArcStatus::AtUpper, upper));
            }
            let mut bits = pack(flags);
            while bits != 0 {
                let place = bits.trailing_zeros() as usize;
                visit(
                    64 * word + place,
                    resting_flow(statuses[place], bounds[place]),
                );
                bits &= bits - 1;
            }
        }
    }

    pub fn push(&mut self, arc: &BasicArc) {
        self.tails.push(arc.tail());
        self.heads.push(arc.head());
        self.gains.push(arc.gain());
        self.costs.push(arc.cost());
        self.bounds.push([arc.lower(), arc.upper()]);
    }

    #[inline]
    pub fn set(&mut self, index: usize, arc: &BasicArc) {
        self.tails[index] = arc.tail();
        self.heads[index] = arc.head();
        self.gains[index] = arc.gain();
        self.costs[index] = arc.cost();
        self.bounds[index] = [arc.lower(), arc.upper()];
    }

    #[inline]
    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// The number of nodes, the slack node aside.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.supplies.len() - 1
    }

    /// The arc at `index`, with the flow it has when it rests at `status`.
    #[inline(always)]
    pub fn arc(&self, index: usize, status: ArcStatus) -> BasicArc {
        let [lower, upper] = self.bounds[index];
        BasicArc::new(
            index as u32,
            self.tails[index],
            self.heads[index],
            self.gains[index],
        )
        .with_cost(self.costs[index])
        .with_flow(lower, resting_flow(status, [lower, upper]), upper)
    }
}

/// The flow of an arc outside the basis; 0 for a basic one.
#[inline]
pub(crate) fn resting_flow(status: ArcStatus, [lower, upper]: [f64; 2]) -> f64 {
    // Selects on the bits, since statuses follow no pattern that a branch could learn.
    let at_upper = select_unpredictable(status == ArcStatus::AtUpper, upper.to_bits(), 0);
    f64::from_bits(select_unpredictable(
        status == ArcStatus::AtLower,
        lower.to_bits(),
        at_upper,
    ))
}

/// Where an arc starts: as near zero as it can, since a huge bound would wipe out the real supplies.
#[inline]
pub(crate) fn nearest_zero([lower, upper]: [f64; 2]) -> ArcStatus {
    if lower >= 0.0 {
        ArcStatus::AtLower
    } else if upper <= 0.0 {
        ArcStatus::AtUpper
    } else {
        ArcStatus::AtZero
    }
}

/// The bound that a flow moving at this rate runs into.
#[inline]
pub(crate) fn bound_met(rate: f64) -> ArcStatus {
    if rate > 0.0 {
        ArcStatus::AtUpper
    } else {
        ArcStatus::AtLower
    }
}

/// Whether an amount of flow is a whole number or infinite.
#[inline]
fn is_whole_amount(amount: f64) -> bool {
    /// From here on every number is whole, and adding it rounds a smaller one to a whole number.
    const ALL_WHOLE: f64 = (1_u64 << 52) as f64;
    let size = amount.abs();
    (size >= ALL_WHOLE) | ((size + ALL_WHOLE) - ALL_WHOLE == size)
}

/// One bit for each of these bytes, which are 0 or 1.
#[inline]
pub(super) fn pack(flags: [u8; 64]) -> u64 {
    // The product moves each byte's bit to its own place in the top byte.
    let eight =
        |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .rfold(0, |bits, bytes| bits << 8 | eight(bytes))
}

pub(crate) fn pick<T: Copy>(values: &[T], indices: &[u32]) -> Vec<T> {
    large::collect(indices.iter().map(|&index| values[index as usize]))
}

#[inline]
fn is_whole_cost(cost: f64) -> bool {
    is_whole_amount(cost) & (cost.abs() <= f64::from(i32::MAX))
}

/// As [`Iterator::all`], but in blocks that the compiler can vectorise.
fn all(values: &[f64], holds: impl Fn(f64) -> bool) -> bool {
    values
        .chunks(256)
        .all(|block| block.iter().fold(true, |all, &value| all & holds(value)))
}
