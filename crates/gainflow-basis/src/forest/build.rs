//! Building a forest from a set of arcs, and repairing the set where it is no basis.

use gainflow_model::support::{DisjointSets, large};

use super::cycle::cancels;
use super::{Affine, BasicArc, ByNode, Forest, SLACK, STALE};

impl Forest {
    /// The forest in which every node hangs from the slack node by its [artificial arc](BasicArc::artificial).
    pub fn anchored(node_count: usize) -> Forest {
        Forest::from_arcs(node_count, [], |_| {})
    }

    /// The forest of these arcs, in nearly linear time. Their flows are kept as given.
    ///
    /// An arc that depends on earlier ones, or lies on a cycle of gain 1, is handed to `reject`. A
    /// part left with neither a cycle nor a way to the slack node gets an [artificial arc](BasicArc::artificial).
    pub fn from_arcs(
        node_count: usize,
        arcs: impl IntoIterator<Item = BasicArc>,
        mut reject: impl FnMut(&BasicArc),
    ) -> Forest {
        let mut parts = DisjointSets::new(node_count + 1);
        // The arc that completes a part is stored at the node that stands for that part.
        let mut predecessors = large::filled(BasicArc::artificial(SLACK), node_count + 1);
        for arc in arcs {
            match admit(&mut parts, arc.tail(), arc.head()) {
                Some(slot) => predecessors[slot as usize] = arc,
                None => reject(&arc),
            }
        }
        for node in 1..=node_count as u32 {
            if let Some(slot) = admit(&mut parts, node, SLACK) {
                predecessors[slot as usize] = BasicArc::artificial(node);
            }
        }
        let mut slots = assign_to_nodes(&predecessors);
        permute(&mut predecessors, &mut slots);

        Forest::from_predecessors(predecessors, reject)
    }

    /// The forest in which each node has the predecessor arc at its number, in linear time. Each arc
    /// must touch its node; the slack node's entry is not read. Flows are kept as given.
    ///
    /// An arc that closes a cycle of gain 1 is handed to `reject`, and an artificial arc takes its place.
    pub fn from_predecessors(
        predecessors: Vec<BasicArc>,
        mut reject: impl FnMut(&BasicArc),
    ) -> Forest {
        let (size, node_count) = (predecessors.len(), predecessors.len() - 1);
        let mut forest = Forest {
            parents: ByNode(vec![SLACK; size]),
            depths: ByNode(vec![STALE; size]),
            next: ByNode(vec![SLACK; size]),
            previous: ByNode(vec![SLACK; size]),
            affines: ByNode(large::filled(Affine::default(), size)),
            predecessors: ByNode(predecessors),
            potentials: ByNode(large::filled(0.0, size)),
            stale_count: node_count,
            cycle_count: 0,
            work: 0,
            path: Vec::new(),
            detached: Vec::new(),
        };
        forest.reserve_scratch();
        forest.depths[SLACK] = 0;
        for node in forest.nodes() {
            forest.link(node, *forest.predecessor(node));
        }
        forest.root_cycles(&mut reject);
        forest.settle_all();
        forest
    }

    /// Finds the cycles among stale nodes, and opens those that are singular.
    fn root_cycles(&mut self, reject: &mut impl FnMut(&BasicArc)) {
        let mut reached_from = vec![SLACK; self.size()];
        for start in self.nodes() {
            let mut node = start;
            while node != SLACK && reached_from[node as usize] == SLACK {
                reached_from[node as usize] = start;
                node = self.parent(node);
            }
            if node == SLACK || reached_from[node as usize] != start {
                continue;
            }
            self.root_or_open_cycle(node, reject);
        }
    }

    /// Makes roots of the stale cycle through `node`, unless its gain is 1. Then the node's arc is
    /// handed to `reject`, and an artificial arc takes its place.
    pub(super) fn root_or_open_cycle(&mut self, node: u32, reject: &mut impl FnMut(&BasicArc)) {
        let (product, arcs) = self.product_round(node);
        if cancels(1.0, -product, arcs) {
            reject(self.predecessor(node));
            self.link(node, BasicArc::artificial(node));
        } else {
            self.root_cycle(node);
        }
    }
}

/// Adds an arc if the basis has room for it, and returns the node that stops leading a part.
///
/// A part is complete once it has as many arcs as nodes. Complete parts all count as the slack
/// node's, since no arc may join two of them.
fn admit(parts: &mut DisjointSets, tail: u32, head: u32) -> Option<u32> {
    let (staying, retiring) = parts.merge(tail, head);
    if staying == retiring {
        parts.merge(SLACK, retiring);
    }
    (retiring != SLACK).then_some(retiring)
}

/// For each node, the slot of its predecessor arc: leaves take their only arc, and what is left
/// when there are no more leaves is cycles.
fn assign_to_nodes(arcs: &[BasicArc]) -> Vec<u32> {
    // A node's free arcs: how many, and the XOR of their slots, which is the slot of the last one.
    let mut free = vec![(0_u32, 0_u32); arcs.len()];
    for (slot, arc) in (0..).zip(arcs).skip(1) {
        for end in [arc.tail(), arc.head()] {
            free[end as usize].0 += 1;
            free[end as usize].1 ^= slot;
        }
    }
    let mut slots = vec![0; arcs.len()];
    let mut peel = |free: &mut [(u32, u32)], mut node: u32, mut slot: u32| {
        loop {
            slots[node as usize] = slot;
            free[node as usize].0 = 0;
            node = arcs[slot as usize].other_end(node);
            let (count, remaining) = &mut free[node as usize];
            (*count, *remaining) = (count.saturating_sub(1), *remaining ^ slot);
            if node == SLACK || *count != 1 {
                return;
            }
            slot = *remaining;
        }
    };
    for node in 1..arcs.len() {
        if let (1, slot) = free[node] {
            peel(&mut free, node as u32, slot);
        }
    }
    for (slot, arc) in (0..).zip(arcs).skip(1) {
        let on_cycle = |end: u32| end != SLACK && free[end as usize].0 == 2;
        if on_cycle(arc.tail()) && on_cycle(arc.head()) {
            peel(&mut free, arc.tail(), slot);
        }
    }
    slots
}

/// Moves `items[sources[i]]` to `items[i]`, in place.
fn permute(items: &mut [BasicArc], sources: &mut [u32]) {
    for start in 0..items.len() {
        let (mut at, first) = (start, items[start]);
        while sources[at] as usize != at {
            let from = std::mem::replace(&mut sources[at], at as u32) as usize;
            items[at] = if from == start { first } else { items[from] };
            at = from;
        }
    }
}
