//! A solve, in two bits an arc. Its flows and potentials follow from its basis when they are needed.

use gainflow_model::{ArcStatus, BasisStatus, NodeId};

use super::Trial;

const STATUSES: [ArcStatus; 4] = [
    ArcStatus::Basic,
    ArcStatus::AtLower,
    ArcStatus::AtUpper,
    ArcStatus::AtZero,
];

#[derive(Debug)]
pub(crate) struct Record {
    pub(crate) trial: Trial,
    packed: Vec<u8>,
    arcs: usize,
    anchors: Vec<NodeId>,
}

impl Record {
    pub(super) fn new(trial: Trial, basis: &BasisStatus) -> Record {
        let code = |status: &ArcStatus| match status {
            ArcStatus::Basic => 0,
            ArcStatus::AtLower => 1,
            ArcStatus::AtUpper => 2,
            ArcStatus::AtZero => 3,
        };
        let pack = |four: &[ArcStatus]| {
            four.iter()
                .rev()
                .fold(0, |byte, status| byte << 2 | code(status))
        };
        Record {
            trial,
            packed: basis.arcs().chunks(4).map(pack).collect(),
            arcs: basis.arcs().len(),
            anchors: basis.anchors().to_vec(),
        }
    }

    pub(super) fn basis(&self) -> BasisStatus {
        let status = |arc: usize| STATUSES[usize::from(self.packed[arc / 4] >> (arc % 4 * 2) & 3)];
        BasisStatus::new((0..self.arcs).map(status).collect(), self.anchors.clone())
    }
}
