//! The names at an arc's ends, of which `Total` may be no node.

use gainflow_model::{Arc, Network, NodeId};

use super::cells;
use crate::error::{Error, Result, quoted};
use crate::text::find_spelling;

/// The node that a cell names, made if it is new.
#[inline]
pub(super) fn node(network: &mut Network, name: &str) -> Result<NodeId> {
    if name.is_empty() {
        return Ok(NodeId::SLACK);
    }
    match find_spelling(name, |name| network.find_node(name)) {
        Some(node) => Ok(node),
        None => {
            cells::refuse_error(name, "a node")?;
            Ok(network.add_node(name, 0.0)?)
        }
    }
}

pub(super) fn totals_error(label: &str) -> Error {
    Error::new(format_args!(
        "{} looks like a row of totals; delete the row, or use another name",
        quoted(label)
    ))
}

/// Whether a node that is named like a sum, in a row with an empty end, has arcs as a node would.
pub(super) fn is_real(network: &Network, node: NodeId) -> bool {
    let has = |end: fn(&Arc) -> NodeId| network.arcs().iter().any(|arc| end(arc) == node);
    let joins =
        |arc: &Arc| arc.tail().max(arc.head()) == node || arc.tail().min(arc.head()) == node;
    let mut inner = network
        .arcs()
        .iter()
        .filter(|arc| !arc.tail().min(arc.head()).is_slack());
    inner.any(joins) || has(Arc::tail) && has(Arc::head)
}

pub(super) fn with_ends(arc: &Arc, tail: NodeId, head: NodeId) -> Arc {
    let moved = Arc::new(tail, head).with_bounds(arc.lower(), arc.upper());
    moved.with_cost(arc.cost()).with_gain(arc.gain())
}
