//! A basis without its network.

use gainflow_model::{ArcStatus, BasisStatus, NodeId};

/// Each arc's status, and the nodes whose artificial arcs are basic. It need not be a valid basis:
/// [`State::new`](super::State::new) repairs it.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub statuses: Vec<ArcStatus>,
    pub artificial_nodes: Vec<u32>,
}

impl From<Vec<ArcStatus>> for Snapshot {
    fn from(statuses: Vec<ArcStatus>) -> Snapshot {
        Snapshot {
            statuses,
            artificial_nodes: Vec::new(),
        }
    }
}

impl From<&BasisStatus> for Snapshot {
    fn from(basis: &BasisStatus) -> Snapshot {
        let numbers = basis.anchors().iter().map(|node| node.number() as u32);
        Snapshot {
            statuses: basis.arcs().to_vec(),
            artificial_nodes: numbers.collect(),
        }
    }
}

impl From<Snapshot> for BasisStatus {
    fn from(basis: Snapshot) -> BasisStatus {
        let nodes = basis.artificial_nodes.iter();
        let nodes = nodes.map(|&node| NodeId::from_number(node as usize));
        BasisStatus::new(basis.statuses, nodes.collect())
    }
}
