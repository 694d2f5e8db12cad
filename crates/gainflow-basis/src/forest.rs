//! The basis forest as a solver's inner loop needs it: plain numbers and no checks.
//!
//! Nodes are their [numbers](gainflow_model::NodeId::number), with 0 for the slack node. Like a
//! slice, a [`Forest`] panics on a number beyond its size. It knows no network and no pricing.
//!
//! Every ordinary node has one *predecessor arc*, which leads to its parent. Following parents ends
//! at the slack node or goes round a cycle. The slack node and the nodes on cycles are the *roots*,
//! at depth 0. Each root has its own *thread*: a ring through its tree in preorder.
//!
//! A unit of excess at a node reaches the parent as [`multiplier`](Forest::multiplier) units. Every
//! cycle is oriented so that the product of its multipliers is at most 1 in magnitude, which makes
//! solving round it stable.
//!
//! # Stale nodes
//!
//! An exchange changes the potential of every node below the leaving arc. [`Update::Lazy`] does not
//! compute them: it takes those nodes off the thread and marks them *stale*, and
//! [`settle`](Forest::settle) brings one back, with its ancestors, when it is wanted. A stale node
//! costs nothing in later exchanges, so the work follows the potentials read, not the subtree.

mod basic_arc;
mod build;
mod by_node;
mod cycle;
mod exchange;
mod flows;
mod marginal;
mod revision;
mod supplies;
mod validate;

pub use basic_arc::BasicArc;
pub use exchange::Update;
pub use flows::Load;
pub use marginal::{Change, MarginalChange};
pub use validate::ForestError;

use by_node::ByNode;

const SLACK: u32 = 0;

/// The depth of a stale node.
const STALE: u32 = u32::MAX;

/// `π(node) = multiplier·π(parent) + offset`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Affine {
    multiplier: f64,
    offset: f64,
}

/// One tree at the slack node and any number of 1-trees, with their potentials and flows.
#[derive(Debug)]
pub struct Forest {
    // Walks wait on the links they follow, so each kind has its own small array that stays in cache.
    parents: ByNode<u32>,
    depths: ByNode<u32>,
    next: ByNode<u32>,
    previous: ByNode<u32>,
    affines: ByNode<Affine>,
    predecessors: ByNode<BasicArc>,
    potentials: ByNode<f64>,
    stale_count: usize,
    cycle_count: usize,
    work: u64,
    /// Scratch: a path on its way to being walked backwards.
    path: Vec<u32>,
    /// Scratch: the nodes that the last exchange took off the thread.
    detached: Vec<u32>,
}

impl Clone for Forest {
    fn clone(&self) -> Forest {
        let mut copy = Forest::anchored(0);
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Forest) {
        self.parents.0.clone_from(&source.parents.0);
        self.depths.0.clone_from(&source.depths.0);
        self.next.0.clone_from(&source.next.0);
        self.previous.0.clone_from(&source.previous.0);
        self.affines.0.clone_from(&source.affines.0);
        self.predecessors.0.clone_from(&source.predecessors.0);
        self.potentials.0.clone_from(&source.potentials.0);
        self.stale_count = source.stale_count;
        self.cycle_count = source.cycle_count;
        self.work = source.work;
        self.reserve_scratch();
    }
}

impl Forest {
    /// The number of nodes, the slack node aside.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.size() - 1
    }

    /// The ordinary nodes' numbers.
    #[inline]
    pub fn nodes(&self) -> std::ops::Range<u32> {
        1..self.size() as u32
    }

    /// The number of 1-trees.
    pub fn cycle_count(&self) -> usize {
        self.cycle_count
    }

    /// How many times a node's potential has been computed or dropped: a clock for tuning.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The other end of the node's predecessor arc. The slack node is its own parent.
    #[inline]
    pub fn parent(&self, node: u32) -> u32 {
        self.parents[node]
    }

    /// The node's predecessor arc. The slack node has a placeholder.
    #[inline]
    pub fn predecessor(&self, node: u32) -> &BasicArc {
        &self.predecessors[node]
    }

    /// What a unit of excess at the node becomes at its parent.
    #[inline]
    pub fn multiplier(&self, node: u32) -> f64 {
        self.affines[node].multiplier
    }

    /// The number of arcs between the node and its root, unless it is stale.
    #[inline]
    pub fn depth(&self, node: u32) -> Option<u32> {
        Some(self.depths[node]).filter(|&depth| depth != STALE)
    }

    /// Whether the node lies on a cycle.
    #[inline]
    pub fn is_on_cycle(&self, node: u32) -> bool {
        node != SLACK && self.depths[node] == 0
    }

    /// Every potential by node number, the slack node's 0 first. A stale node's is NaN.
    #[inline]
    pub fn potentials(&self) -> &[f64] {
        &self.potentials.0
    }

    /// Whether any node is stale.
    #[inline]
    pub fn has_stale_nodes(&self) -> bool {
        self.stale_count > 0
    }

    /// The node and then its descendants in preorder, leaving out stale nodes.
    /// For a node on a cycle, that is its own tree without the rest of the cycle.
    #[inline]
    pub fn subtree(&self, top: u32) -> impl Iterator<Item = u32> {
        let depth = self.depth(top);
        std::iter::successors(depth.map(|_| top), move |&node| {
            let next = self.next[node];
            (Some(self.depths[next]) > depth).then_some(next)
        })
    }

    /// The node's potential, computed first if it is stale, along with its stale ancestors'.
    #[inline]
    pub fn settle(&mut self, node: u32) -> f64 {
        if self.depths[node] == STALE {
            self.settle_path(node);
        }
        self.potentials[node]
    }

    /// Settles each of these nodes.
    pub fn settle_each(&mut self, nodes: &[u32]) {
        let mut rest = nodes;
        while let Some(position) = rest.iter().position(|&node| self.depths[node] == STALE) {
            self.settle_path(rest[position]);
            rest = &rest[position + 1..];
        }
    }

    /// Settles every stale node.
    pub fn settle_all(&mut self) {
        if self.stale_count > 0 {
            for node in self.nodes() {
                self.settle(node);
            }
        }
    }

    /// Sets the bounds and flow of the node's predecessor arc. Other flows stay as they are.
    #[inline]
    pub fn set_flow(&mut self, node: u32, lower: f64, flow: f64, upper: f64) {
        let arc = &mut self.predecessors[node];
        *arc = arc.with_flow(lower, flow, upper);
    }

    /// The number of nodes with the slack node.
    #[inline]
    fn size(&self) -> usize {
        self.parents.0.len()
    }

    fn reserve_scratch(&mut self) {
        self.path.reserve(self.size());
        self.detached.reserve(self.size());
    }

    /// Makes `arc` the node's predecessor arc, leaving thread, depth and potential to the caller.
    #[inline]
    fn link(&mut self, node: u32, arc: BasicArc) {
        let (arc, parent, multiplier) = arc.seen_from(node);
        self.parents[node] = parent;
        self.affines[node] = Affine {
            multiplier,
            offset: -arc.cost() * arc.rate(),
        };
        self.predecessors[node] = arc;
    }

    #[inline]
    fn join(&mut self, earlier: u32, later: u32) {
        self.next[earlier] = later;
        self.previous[later] = earlier;
    }

    #[inline]
    fn update_potential(&mut self, node: u32) {
        let Affine { multiplier, offset } = self.affines[node];
        self.potentials[node] = multiplier * self.potentials[self.parents[node]] + offset;
    }

    /// Threads a stale node and its stale ancestors in behind the first ancestor that is not.
    fn settle_path(&mut self, bottom: u32) {
        let (mut top, mut above, mut count) = (bottom, self.parent(bottom), 1);
        while self.depths[above] == STALE {
            self.join(above, top);
            (top, above, count) = (above, self.parent(above), count + 1);
        }
        let (after, mut depth) = (self.next[above], self.depths[above]);
        self.join(above, top);
        self.join(bottom, after);
        let mut potential = self.potentials[above];
        let mut node = top;
        for _ in 0..count {
            let Affine { multiplier, offset } = self.affines[node];
            (depth, potential) = (depth + 1, multiplier * potential + offset);
            (self.depths[node], self.potentials[node]) = (depth, potential);
            node = self.next[node];
        }
        self.stale_count -= count;
        self.work += 2 * count as u64 + 4;
    }

    /// Makes a node and its descendants stale, and appends them to `detached` in preorder.
    fn detach_subtree(&mut self, top: u32) {
        let (depth, previous, size) = (self.depths[top], self.previous[top], self.size());
        // Local slices and a local list stay in registers, which takes a fifth off this loop.
        let (next, depths) = (&self.next.0[..size], &mut self.depths.0[..size]);
        let potentials = &mut self.potentials.0[..size];
        let mut detached = std::mem::take(&mut self.detached);
        let (before, mut node) = (detached.len(), top);
        loop {
            let at = node as usize;
            detached.push(node);
            (potentials[at], depths[at], node) = (f64::NAN, STALE, next[at]);
            if node == top || depths[node as usize] <= depth {
                break;
            }
        }
        let count = detached.len() - before;
        self.detached = detached;
        self.join(previous, node);
        self.stale_count += count;
        self.work += count as u64;
    }

    /// Makes the whole 1-tree of a node on a cycle stale.
    fn detach_component(&mut self, on_cycle: u32) {
        let mut root = on_cycle;
        while self.depths[root] == 0 {
            self.detach_subtree(root);
            root = self.parent(root);
        }
        self.cycle_count -= 1;
    }
}
