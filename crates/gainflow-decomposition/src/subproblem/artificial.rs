//! The artificial arcs that keep the network feasible wherever the side columns are.
//!
//! Let each arc between two nodes carry the flow nearest to 0 that its bounds allow. A node needs an
//! artificial arc only for an imbalance that can then arise, and that its own slack arcs cannot take.

use gainflow_model::{Arc, ModelError, Network, NodeId};
use gainflow_program::{Interval, NearNetwork};

use super::bounds::{MovingBounds, scaled};

pub(super) fn add_arcs(
    network: &mut Network,
    model: &NearNetwork,
    bounds: &MovingBounds,
) -> Result<(), ModelError> {
    // By node number: the most that can be lacking, as a negative number, and left over.
    let supplies = std::iter::once(&0.0).chain(network.supplies());
    let mut imbalances: Vec<Interval> = supplies
        .map(|&supply| Interval::new(supply, supply))
        .collect();
    let mut add = |node: NodeId, range: Interval, factor: f64| {
        let (range, imbalance) = (scaled(range, factor), &mut imbalances[node.number()]);
        *imbalance = Interval::new(imbalance.lower + range.lower, imbalance.upper + range.upper);
    };
    for column in model.columns() {
        column
            .supplies
            .iter()
            .for_each(|&(node, entry)| add(node, column.bounds, entry));
    }
    for (arc, Interval { lower, upper }) in network.arcs().iter().zip(bounds.tightest()) {
        // A slack arc takes the flow that suits its node, so its ends trade places.
        let range = match arc.tail().is_slack() || arc.head().is_slack() {
            true => Interval::new(upper, lower),
            false => Interval::new(upper.min(0.0), lower.max(0.0)),
        };
        let entries = arc.column().into_iter().filter(|entry| entry.1 != 0.0);
        entries.for_each(|(node, entry)| add(node, range, -entry));
    }
    for (node, imbalance) in network.node_ids().zip(&imbalances[1..]) {
        // Infinities of both signs have made a NaN.
        if imbalance.lower < 0.0 || imbalance.lower.is_nan() {
            network.add_arc("", Arc::new(NodeId::SLACK, node))?;
        }
        if imbalance.upper > 0.0 || imbalance.upper.is_nan() {
            network.add_arc("", Arc::new(node, NodeId::SLACK))?;
        }
    }
    Ok(())
}
