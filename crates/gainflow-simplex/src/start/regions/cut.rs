//! Cutting the middle out of the node ordering, so that it and the ends can be solved at once.
//!
//! Every arc between the two is held at its flow, and a node that hung from one gets an artificial arc instead.
//! Then no region of one partition can reach the other. Afterwards the held arcs are pivoted back in.

use std::ops::Range;

use gainflow_basis::forest::BasicArc;
use gainflow_model::ArcStatus;

use super::parent_forest::{OrderedNetwork, ParentForest};
use crate::state::nearest_zero;

/// The arcs that are out of the network for a round, in order, each with its flow and its status.
pub(super) struct Cut(Vec<(BasicArc, ArcStatus)>);

impl Cut {
    /// Takes out the arcs between the nodes at the `middle` places and the others.
    pub fn make(whole: &mut OrderedNetwork, basis: &mut ParentForest, middle: &Range<u32>) -> Cut {
        let mut held = Vec::new();
        for index in whole.arcs_across(middle) {
            let status = std::mem::replace(&mut basis.statuses[index], ArcStatus::AtLower);
            let mut arc = whole.table.arc(index, status);
            let mut ends = [arc.tail(), arc.head()].into_iter();
            if let Some(node) = ends.find(|&end| basis.links[end as usize].id() == arc.id()) {
                arc = arc.moved_by(basis.links[node as usize].flow());
                basis.link(node, BasicArc::artificial(node));
            }
            whole.table.set(index, &BasicArc::artificial(0));
            held.push((arc, status));
        }
        Cut(held)
    }

    /// The arcs' indices, as runs.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        let runs = self
            .0
            .chunk_by(|(one, _), (next, _)| one.id() + 1 == next.id());
        runs.map(|run| run[0].0.id() as usize..run[0].0.id() as usize + run.len())
    }

    /// Puts the arcs back outside the basis. Those that were basic are at no bound yet: it returns
    /// their positions among the cut's arcs, and their flows.
    pub fn close(&self, whole: &mut OrderedNetwork, basis: &mut ParentForest) -> Vec<(usize, f64)> {
        let mut superbasics = Vec::new();
        for (position, &(ref arc, mut status)) in self.0.iter().enumerate() {
            if status == ArcStatus::Basic {
                superbasics.push((position, arc.flow()));
                status = nearest_zero([arc.lower(), arc.upper()]);
            }
            whole.table.set(arc.id() as usize, arc);
            basis.statuses[arc.id() as usize] = status;
        }
        superbasics
    }
}
