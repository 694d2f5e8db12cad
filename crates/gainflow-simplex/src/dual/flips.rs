//! Flipping many arcs at once, so that a path that they share is walked only once.

use std::ops::Range;

use gainflow_basis::forest::Forest;

use crate::tolerances::PRIMAL_ZERO;

/// The changes of supply that flips cause at their ends, on their way to the roots.
#[derive(Default)]
pub(super) struct Excesses {
    /// By node; `None` for one that is on no listed path.
    amounts: Vec<Option<f64>>,
    nodes: Vec<u32>,
    /// Each runs up through `nodes`, and ends at a root or below a node of an earlier path.
    paths: Vec<Range<usize>>,
}

impl Excesses {
    pub fn add(&mut self, forest: &Forest, end: u32, amount: f64) {
        self.amounts.resize(forest.node_count() + 1, None);
        let (start, mut node) = (self.nodes.len(), end);
        while self.amounts[node as usize].is_none() {
            self.amounts[node as usize] = Some(0.0);
            self.nodes.push(node);
            if forest.depth(node) != Some(0) {
                node = forest.parent(node);
            }
        }
        self.paths.push(start..self.nodes.len());
        accumulate(&mut self.amounts[end as usize], amount);
    }

    /// Hands `carry` each node with its excess, children first. It returns the parent and what arrives
    /// there, or nothing for a root.
    pub fn drain(&mut self, mut carry: impl FnMut(u32, f64) -> Option<(u32, f64)>) {
        for path in self.paths.drain(..).rev() {
            for &node in &self.nodes[path] {
                let amount = self.amounts[node as usize].take().unwrap_or_default();
                if let Some((parent, arrived)) = carry(node, amount) {
                    accumulate(&mut self.amounts[parent as usize], arrived);
                }
            }
        }
        self.nodes.clear();
    }
}

/// Amounts that cancel but for rounding leave nothing, so that the arcs further up stay on their bounds.
fn accumulate(total: &mut Option<f64>, amount: f64) {
    let sum = total.unwrap_or_default() + amount;
    *total = Some(if sum.abs() < PRIMAL_ZERO * amount.abs() {
        0.0
    } else {
        sum
    });
}
