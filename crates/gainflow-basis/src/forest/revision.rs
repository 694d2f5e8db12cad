//! Giving the basic arcs new data, while the forest keeps its shape.

use super::{BasicArc, Forest, SLACK, STALE};

impl Forest {
    /// Gives each predecessor arc the cost that `cost_of` returns for its node and itself.
    /// The nodes whose potentials that changes become stale.
    pub fn set_costs(&mut self, mut cost_of: impl FnMut(u32, &BasicArc) -> f64) {
        let mut cycles = Vec::new();
        for node in self.nodes() {
            let old = self.predecessor(node);
            if self.revise(node, old.with_cost(cost_of(node, old))) {
                self.detach_below(node, &mut cycles);
            }
        }
        self.detached.clear();
        for node in cycles {
            self.root_cycle(node);
        }
    }

    /// Replaces the predecessor arcs of these nodes, or of all, by what `arc_of` makes of them, which
    /// must have the same ends. Potentials that this changes may become stale. It takes linear time.
    ///
    /// An arc of a cycle whose gain becomes 1 is handed to `reject`, and an artificial arc takes its place.
    pub fn set_arcs(
        &mut self,
        nodes: Option<&[u32]>,
        mut arc_of: impl FnMut(&BasicArc) -> BasicArc,
        mut reject: impl FnMut(&BasicArc),
    ) {
        let (mut cycles, mut is_outdated) = (Vec::new(), false);
        for position in 0..nodes.map_or(self.node_count(), <[u32]>::len) {
            let node = nodes.map_or(position as u32 + 1, |nodes| nodes[position]);
            if self.revise(node, arc_of(self.predecessor(node))) {
                match nodes.is_some() || self.depths[node] == 0 {
                    true => self.detach_below(node, &mut cycles),
                    false => is_outdated = true,
                }
            }
        }
        self.detached.clear();
        // One pass along the threads is faster than taking every node off and putting it back.
        for root in (SLACK..self.size() as u32).take_while(|_| is_outdated) {
            if self.depths[root] == 0 {
                let mut node = self.next[root];
                while node != root {
                    self.update_potential(node);
                    node = self.next[node];
                }
            }
        }
        for node in cycles {
            self.root_or_open_cycle(node, &mut reject);
        }
    }

    /// Stores the node's new predecessor arc, and says whether that changes its potential.
    #[inline]
    fn revise(&mut self, node: u32, new: BasicArc) -> bool {
        let old = self.predecessor(node);
        let is_same = (new.cost(), new.gain()) == (old.cost(), old.gain());
        match is_same {
            true => self.set_flow(node, new.lower(), new.flow(), new.upper()),
            false => self.link(node, new),
        }
        !is_same
    }

    /// Makes stale what depends on the node's predecessor arc. A cycle is only listed, so that it is
    /// solved once, after all its arcs have changed.
    #[inline]
    fn detach_below(&mut self, node: u32, cycles: &mut Vec<u32>) {
        match self.depths[node] {
            STALE => {}
            0 => {
                self.detach_component(node);
                cycles.push(node);
            }
            _ => self.detach_subtree(node),
        }
    }
}
