//! A network without the empty nodes that a program's folded rows leave.

use gainflow_model::{Arc, BasisStatus, FarkasCertificate, Network, NodeId, Outcome, Solution};

/// Fewer empty nodes than one in this many cost less than the copy.
const LEAST_SHARE: usize = 4;

/// A copy of a network without its names, and without the nodes that have neither an arc nor a supply.
///
/// In the network of an [`Embedding`](crate::Embedding) every row has its node, though most rows of
/// an exported model are bounds. The copy solves faster, and its arcs keep their ids.
///
/// ```
/// use gainflow_model::{Arc, NetworkBuilder, NodeId, Outcome, Solution};
/// use gainflow_program::Compaction;
///
/// let mut builder = NetworkBuilder::new();
/// builder.add_node(0.0)?;
/// let town = builder.add_node(-8.0)?;
/// builder.add_arc(Arc::new(NodeId::SLACK, town).with_cost(5.0))?;
/// let network = builder.build();
///
/// let compaction = Compaction::of(&network).expect("half the nodes are empty");
/// let found = Solution::new(compaction.network(), vec![8.0], vec![5.0]);
/// let outcome = compaction.outcome(Outcome::Optimal(found));
/// assert_eq!(outcome.solution().unwrap().potentials(), [0.0, 5.0]);
/// # Ok::<(), gainflow_model::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compaction<'a> {
    whole: &'a Network,
    compact: Network,
    /// By node number in the whole network, the node in the copy; the slack node for an empty one.
    places: Vec<NodeId>,
}

impl<'a> Compaction<'a> {
    /// `None` unless a quarter of the nodes are empty.
    pub fn of(whole: &'a Network) -> Option<Compaction<'a>> {
        let mut has_arc = vec![false; whole.node_count() + 1];
        for arc in whole.arcs() {
            (has_arc[arc.tail().number()], has_arc[arc.head().number()]) = (true, true);
        }
        let is_empty = |node: &NodeId| !has_arc[node.number()] && whole.supply(*node) == 0.0;
        if LEAST_SHARE * whole.node_ids().filter(is_empty).count() < whole.node_count().max(1) {
            return None;
        }
        let (mut compact, mut places) = (Network::default(), vec![NodeId::SLACK; has_arc.len()]);
        for node in whole.node_ids().filter(|node| !is_empty(node)) {
            places[node.number()] = compact.add_node("", whole.supply(node)).ok()?;
        }
        for arc in whole.arcs() {
            let moved = Arc::new(places[arc.tail().number()], places[arc.head().number()]);
            let moved = moved
                .with_bounds(arc.lower(), arc.upper())
                .with_cost(arc.cost());
            compact.add_arc("", moved.with_gain(arc.gain())).ok()?;
        }
        Some(Compaction {
            whole,
            compact,
            places,
        })
    }

    /// The copy.
    pub fn network(&self) -> &Network {
        &self.compact
    }

    /// The whole network's outcome for this one of the copy. An empty node's number is 0.
    pub fn outcome(&self, outcome: Outcome) -> Outcome {
        let spread = |numbers: &[f64]| {
            self.places[1..]
                .iter()
                .map(|node| node.value_in(numbers))
                .collect()
        };
        match outcome {
            Outcome::Optimal(found) => Outcome::Optimal(Solution::new(
                self.whole,
                found.flows().to_vec(),
                spread(found.potentials()),
            )),
            Outcome::Infeasible(proof) => {
                Outcome::Infeasible(FarkasCertificate::new(spread(proof.weights())))
            }
            other => other,
        }
    }

    /// The whole network's basis for this one of the copy. Every empty node is an anchor.
    pub fn basis(&self, basis: &BasisStatus) -> BasisStatus {
        let anchors: std::collections::HashSet<NodeId> = basis.anchors().iter().copied().collect();
        let is_anchor = |node: &NodeId| {
            let place = self.places[node.number()];
            place.is_slack() || anchors.contains(&place)
        };
        BasisStatus::new(
            basis.arcs().to_vec(),
            self.whole.node_ids().filter(is_anchor).collect(),
        )
    }
}
