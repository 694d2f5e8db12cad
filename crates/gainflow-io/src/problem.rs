//! A network together with the terms its input was written in.

mod amounts;
mod change;
mod finder;
mod forbidden;
mod outline;
mod reading;
mod results;
mod rows;
mod units;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use gainflow_model::{Arc, ArcId, Network, NodeId};

use crate::{Format, Integrality};

pub(crate) use amounts::RangeEnd;
pub use change::Change;
pub(crate) use finder::Finder;
pub use reading::ColumnReading;
pub use results::ArcResult;
pub(crate) use units::{Units, at_tail, link_ends, with_converted_bounds};

/// A [`Network`], always minimised and measured at the tails, and the way back to its input's own
/// names, units and objective sense.
///
/// The input's own nodes and arcs come first, [`node_count`](Self::node_count) and
/// [`arc_count`](Self::arc_count) of them. After them a reader may have added an arc between a node
/// and the slack node for an inequality or a range, a node and an arc for a node's capacity, and a
/// node that cannot balance for bounds that cross.
///
/// ```
/// use gainflow_model::ArcId;
///
/// // CALVIN measures at the head: 8 units arrive when 10 are sent.
/// let links = "SOURCE,farm,0,3,0.8,0,8\nfarm,SINK,0,0,1,8,8\n";
/// let problem = gainflow_io::Reader::new().read("links.csv", links.as_bytes())?;
/// assert_eq!(problem.network().arcs()[0].upper(), 10.0);
/// assert_eq!(problem.flow(ArcId::from_index(0), 10.0), 8.0);
/// # Ok::<(), gainflow_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
// Python's pickles hold these fields and their types' by name: keep names, and give new ones defaults.
#[cfg_attr(feature = "serde", serde(default))]
pub struct Problem {
    pub(crate) network: Network,
    pub(crate) format: Option<Format>,
    pub(crate) own_arcs: usize,
    /// For each node after the input's own, the one that it is a part of, or else the slack node.
    pub(crate) added_nodes: Vec<NodeId>,
    /// The added arc that carries a node's supply, where that has a range or a price.
    pub(crate) supply_arcs: HashMap<NodeId, ArcId>,
    /// The arcs whose cost is a node's price, which keeps its meaning in either sense.
    pub(crate) priced_arcs: Vec<ArcId>,
    /// For the arc of a two-way link, the arc the other way.
    pub(crate) ways_back: HashMap<ArcId, ArcId>,
    /// The arcs that an infinite cost in a table has closed.
    pub(crate) forbidden_arcs: HashSet<ArcId>,
    /// For each arc that an infinite cost has closed, the bounds that a finite one gives it back.
    pub(crate) withheld_bounds: HashMap<ArcId, (f64, f64)>,
    /// The end of a node's range that a change of its supply moves, where its arc may not show that.
    pub(crate) range_ends: HashMap<NodeId, RangeEnd>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) columns: Vec<ColumnReading>,
    pub(crate) units: Units,
    /// The indices of the arcs whose flows the input wants whole.
    pub(crate) integer_arcs: Vec<u32>,
    /// Whether the network's costs are the input's, negated.
    pub(crate) maximization: bool,
    /// Added to the objective, in the input's sense.
    pub(crate) constant: f64,
    pub(crate) warnings: Vec<String>,
}

impl From<Network> for Problem {
    fn from(network: Network) -> Problem {
        Problem {
            own_arcs: network.arc_count(),
            network,
            ..Problem::default()
        }
    }
}

impl Problem {
    /// The network to solve.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Gives up the network, without a copy.
    pub fn into_network(self) -> Network {
        self.network
    }

    /// Swaps the network, without a copy: lend it to a solver, and put it back before asking for
    /// labels or conversions. The new one should keep the ids of the old.
    pub fn replace_network(&mut self, network: Network) -> Network {
        std::mem::replace(&mut self.network, network)
    }

    /// The format it was read from, if it was read.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// What the reader accepted but the user should know.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How each column of its tables was read; empty for other formats.
    pub fn columns(&self) -> &[ColumnReading] {
        &self.columns
    }

    /// Counts the costs as profits and seeks their maximum. A problem that already does is
    /// unchanged, and a node table's prices are still paid for supplies and earned for demands.
    pub fn maximize(&mut self) {
        if !self.maximization {
            self.maximization = true;
            self.network.negate_costs();
            for &id in &self.priced_arcs {
                if let Some(&arc) = self.network.arc(id) {
                    // Negating a valid cost cannot fail.
                    let _ = self.network.set_arc(id, arc.with_cost(0.0 - arc.cost()));
                }
            }
        }
    }

    /// Whether the input's objective is maximised.
    pub fn is_maximization(&self) -> bool {
        self.maximization
    }

    /// The number of the input's own arcs. The ways back of a table's two-way links count, and
    /// follow its last row.
    pub fn arc_count(&self) -> usize {
        self.own_arcs
    }

    /// How many of [`arc_count`](Self::arc_count) are the ways back of two-way links.
    pub fn way_back_count(&self) -> usize {
        self.ways_back.len()
    }

    /// The number of the input's own nodes.
    pub fn node_count(&self) -> usize {
        self.network
            .node_count()
            .saturating_sub(self.added_nodes.len())
    }

    /// The input's own nodes, in order.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::from_index)
    }

    /// The arc's tail and head among the input's own nodes; the slack node twice for an unknown arc.
    pub fn ends(&self, arc: ArcId) -> (NodeId, NodeId) {
        let own = |node: NodeId| match node.number().checked_sub(self.node_count() + 1) {
            Some(added) => self.added_nodes[added],
            None => node,
        };
        let ends = |arc: &Arc| (own(arc.tail()), own(arc.head()));
        self.network
            .arc(arc)
            .map_or((NodeId::SLACK, NodeId::SLACK), ends)
    }

    /// The arc's name, `i_j_k` for a CALVIN link, or else its number.
    pub fn arc_label(&self, arc: ArcId) -> Cow<'_, str> {
        self.arc_name(arc).unwrap_or_else(|| arc.to_string().into())
    }

    /// The node's name, or else its number.
    pub fn node_label(&self, node: NodeId) -> Cow<'_, str> {
        self.network.node_label(node)
    }

    /// The network's cost as the input's objective.
    pub fn objective(&self, cost: f64) -> f64 {
        self.sense() * cost + self.constant
    }

    /// A flow, a bound or a change of flow in the input's units.
    pub fn flow(&self, arc: ArcId, flow: f64) -> f64 {
        let (times, over) = self.unit(arc);
        flow * times / over + 0.0
    }

    /// How the integer columns came out in these flows of the network; `None` if there are none.
    pub fn integrality(&self, flows: &[f64]) -> Option<Integrality> {
        let flow = |at: usize| flows.get(at).copied().unwrap_or(0.0);
        Integrality::of(&self.integer_arcs, |at| {
            self.flow(ArcId::from_index(at), flow(at))
        })
    }

    /// What reaches the arc's head when the network carries `flow` on it.
    pub fn delivered(&self, arc: ArcId, flow: f64) -> f64 {
        flow * self.network.arc(arc).map_or(1.0, Arc::gain) + 0.0
    }

    /// The arc's lower and upper bound in the input's units; zeros for an unknown arc.
    pub fn bounds(&self, arc: ArcId) -> (f64, f64) {
        self.network.arc(arc).map_or((0.0, 0.0), |data| {
            let (lower, upper) = (self.flow(arc, data.lower()), self.flow(arc, data.upper()));
            (lower.min(upper), lower.max(upper))
        })
    }

    /// Whether the input measures the arc with the opposite sign, so that its bounds trade places.
    pub fn is_reversed(&self, arc: ArcId) -> bool {
        self.flow(arc, 1.0) < 0.0
    }

    /// A cost or a reduced cost in the input's units and sense.
    pub fn cost(&self, arc: ArcId, cost: f64) -> f64 {
        let (times, over) = self.unit(arc);
        self.sense() * cost * over / times + 0.0
    }

    /// A potential as the change in the input's objective for one more unit of demand or, in a
    /// linear program, of right-hand side. Where rows were folded, only
    /// [`potentials`](Self::potentials) knows their duals.
    pub fn potential(&self, node: NodeId, potential: f64) -> f64 {
        self.sense() * self.embedding().map_or(1.0, |rows| -rows.sign(node)) * potential + 0.0
    }

    /// The inverse of [`flow`](Self::flow).
    pub(crate) fn network_flow(&self, arc: ArcId, flow: f64) -> f64 {
        let (times, over) = self.unit(arc);
        flow * over / times
    }

    /// The input's flow is the network's times the first, over the second. Two numbers, so that
    /// each conversion rounds once.
    fn unit(&self, arc: ArcId) -> (f64, f64) {
        match &self.units {
            Units::Tail => (1.0, 1.0),
            Units::Head { .. } => (self.network.arc(arc).map_or(1.0, Arc::gain), 1.0),
            Units::Columns(embedding) => (1.0, embedding.column_scale(arc)),
        }
    }

    pub(crate) fn sense(&self) -> f64 {
        if self.maximization { -1.0 } else { 1.0 }
    }

    pub(crate) fn own_arcs(&self) -> impl Iterator<Item = (ArcId, &Arc)> {
        self.all_arcs().take(self.own_arcs)
    }

    pub(crate) fn all_arcs(&self) -> impl Iterator<Item = (ArcId, &Arc)> {
        self.network.arc_ids().zip(self.network.arcs())
    }

    pub(crate) fn arc_name(&self, arc: ArcId) -> Option<Cow<'_, str>> {
        let Units::Head { pieces } = &self.units else {
            return self.network.arc_name(arc).map(Cow::from);
        };
        let (data, piece) = (self.network.arc(arc)?, pieces.get(arc.index())?);
        let (tail, head) = link_ends(&self.network, data);
        Some(format!("{tail}_{head}_{piece}").into())
    }
}
