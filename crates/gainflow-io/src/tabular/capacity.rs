//! A limit on what passes through a node.

use gainflow_model::{Arc, Network, NodeId};

use super::ends::with_ends;
use crate::error::Result;
use crate::problem::Problem;

/// Which arcs a node has.
#[derive(Clone, Copy, Default)]
pub(super) struct IncidentArcs {
    pub(super) has_inflow: bool,
    pub(super) has_outflow: bool,
    /// An arc to itself that changes nothing.
    pub(super) has_loop: bool,
}

impl IncidentArcs {
    /// By node number.
    pub(super) fn of_all(network: &Network) -> Vec<IncidentArcs> {
        let mut incident = vec![IncidentArcs::default(); network.node_count() + 1];
        for arc in network.arcs() {
            if arc.tail() == arc.head() {
                incident[arc.tail().number()].has_loop |= arc.gain() == 1.0;
            } else {
                incident[arc.tail().number()].has_outflow = true;
                incident[arc.head().number()].has_inflow = true;
            }
        }
        incident
    }
}

/// Splits each node in two, joined by an arc with its limit. The node keeps its supply or demand,
/// so that this passes the limit too: one that supplies gives its outgoing arcs to the added half,
/// and any other its incoming ones.
pub(super) fn limit_throughputs(
    problem: &mut Problem,
    limits: &[(NodeId, f64, bool)],
) -> Result<()> {
    if limits.is_empty() {
        return Ok(());
    }
    let network = &mut problem.network;
    let mut tails: Vec<NodeId> = (0..=network.node_count())
        .map(NodeId::from_number)
        .collect();
    let mut heads = tails.clone();
    for &(node, limit, is_supplier) in limits {
        let label = network.node_label(node).into_owned();
        let name = format!("{label} ({})", if is_supplier { "out" } else { "in" });
        let half = network.add_node(
            if network.find_node(&name).is_some() {
                ""
            } else {
                &name
            },
            0.0,
        )?;
        problem.added_nodes.push(node);
        let (moved, arc) = match is_supplier {
            true => (&mut tails, Arc::new(node, half)),
            false => (&mut heads, Arc::new(half, node)),
        };
        moved[node.number()] = half;
        let name = if network.has_arc_names() {
            format!("capacity of {label}")
        } else {
            String::new()
        };
        network.add_arc(&name, arc.with_upper(limit))?;
    }
    for id in network.arc_ids().take(problem.own_arcs) {
        let arc = network.arcs()[id.index()];
        network.set_arc(
            id,
            with_ends(&arc, tails[arc.tail().number()], heads[arc.head().number()]),
        )?;
    }
    Ok(())
}
