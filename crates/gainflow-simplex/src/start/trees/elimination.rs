//! Finding the trees of a network by removing leaves.

use crate::state::Table;

/// Fewer nodes take so few pivots that nothing is to be gained.
const LEAST_NODES: usize = 16;

/// The share of the nodes that must lie in trees to pay for a copy of the rest of the network. With a
/// seventh, on the reservoir family, the two draw.
const LEAST_SHARE: f64 = 0.25;

/// The parent of a node that is not removed.
pub(super) const STAYS: u32 = u32::MAX;

/// An order in which nodes can be removed, each with one neighbour at most by its turn.
pub(in crate::start) struct Elimination {
    /// Children come before their parents.
    pub(super) order: Vec<u32>,
    /// By node: that neighbour, 0 for a root, or [`STAYS`].
    pub(super) parents: Vec<u32>,
    /// If the other nodes form one ring: those, each followed by its parent, and the last by the first.
    pub(super) ring: Vec<u32>,
}

/// Sums over the other ends of a node's arcs. They are all one node if their variance is 0.
#[derive(Clone, Copy, Default)]
struct Ends {
    count: u64,
    sum: u64,
    squares: u64,
}

impl Ends {
    #[inline]
    fn add(&mut self, node: u32, times: u64) {
        let term = u64::from(node).wrapping_mul(times);
        self.count = self.count.wrapping_add(times);
        self.sum = self.sum.wrapping_add(term);
        self.squares = self.squares.wrapping_add(term.wrapping_mul(node.into()));
    }

    /// The one neighbour, or 0 if there is none.
    #[inline]
    fn only(&self) -> Option<u32> {
        let variance = self
            .count
            .wrapping_mul(self.squares)
            .wrapping_sub(self.sum.wrapping_mul(self.sum));
        (variance == 0).then(|| self.sum.checked_div(self.count).unwrap_or(0) as u32)
    }
}

impl Elimination {
    /// `None` if too little of the network is trees.
    pub fn find(table: &Table) -> Option<Elimination> {
        let nodes = Some(table.node_count()).filter(|&nodes| nodes >= LEAST_NODES)?;
        let pairs = table.tails.iter().copied().zip(table.heads.iter().copied());
        let mut pairs = pairs.filter(|&(tail, head)| tail != 0 && head != 0);
        let mut ends = vec![Ends::default(); nodes + 1];
        for (tail, head) in pairs.clone() {
            ends[tail as usize].add(head, 1);
            ends[head as usize].add(tail, 1);
        }
        let (mut order, mut parents) = (Vec::new(), vec![STAYS; nodes + 1]);
        for node in 1..=nodes as u32 {
            remove_from(node, &mut ends, &mut parents, &mut order);
        }
        let mut ring = Vec::new();
        let stays = |node: u32| parents[node as usize] == STAYS;
        if let Some((last, first)) = pairs.find(|&(tail, head)| stays(tail) && stays(head)) {
            // Without the arcs between two neighbours, a ring is a path. The first has one neighbour then.
            let is_between = |&(tail, head): &(u32, u32)| {
                [tail, head] == [last, first] || [head, tail] == [last, first]
            };
            let times = (1 + pairs.filter(is_between).count() as u64).wrapping_neg();
            ends[last as usize].add(first, times);
            ends[first as usize].add(last, times);
            remove_from(first, &mut ends, &mut parents, &mut ring);
            if order.len() + ring.len() == nodes && ring.last() == Some(&last) {
                parents[last as usize] = first;
            } else {
                ring.drain(..)
                    .for_each(|node| parents[node as usize] = STAYS);
            }
        }
        let is_enough = (order.len() + ring.len()) as f64 >= LEAST_SHARE * nodes as f64;
        is_enough.then_some(Elimination {
            order,
            parents,
            ring,
        })
    }

    /// The node that answers for an arc: the end that is removed first, or 0 if neither is.
    #[inline]
    pub(super) fn owner(&self, table: &Table, arc: usize) -> u32 {
        let (tail, head) = (table.tails[arc], table.heads[arc]);
        let owns = |node: u32, other: u32| match self.parents[node as usize] {
            STAYS => false,
            parent => other == 0 || parent == other,
        };
        match (owns(tail, head), owns(head, tail)) {
            (true, _) => tail,
            (_, true) => head,
            _ => 0,
        }
    }
}

/// Removes the node if it is a leaf, and then each parent that becomes one.
fn remove_from(mut node: u32, ends: &mut [Ends], parents: &mut [u32], order: &mut Vec<u32>) {
    while node != 0 && parents[node as usize] == STAYS {
        let own = ends[node as usize];
        let Some(parent) = own.only().filter(|&parent| (parent as usize) < ends.len()) else {
            return;
        };
        parents[node as usize] = parent;
        order.push(node);
        ends[parent as usize].add(node, own.count.wrapping_neg());
        node = parent;
    }
}
