//! Updating the basic flows for a change of many supplies at once.

use super::{Forest, SLACK};

impl Forest {
    /// Sends each node's entry of `amounts`, by number, to its root, in time linear in the nodes.
    /// `amounts` is used up. Returns the greatest amount that any arc had to take.
    ///
    /// Unlike [`solve_flows`](Forest::solve_flows) it leaves the other flows exactly as they are. A
    /// flow that ends within `noise` times its move of a bound is put on that bound.
    pub fn add_supplies(&mut self, amounts: &mut [f64], noise: f64) -> f64 {
        if amounts[1..].iter().all(|&amount| amount == 0.0) {
            return 0.0;
        }
        self.settle_all();
        let mut push = Push {
            amounts,
            noise,
            greatest: 0.0,
        };
        push.tree(self, SLACK);
        for start in self
            .nodes()
            .take(if self.cycle_count > 0 { usize::MAX } else { 0 })
        {
            if self.is_on_cycle(start) && !push.amounts[start as usize].is_nan() {
                push.one_tree(self, start);
            }
        }
        push.greatest
    }

    /// Moves an excess at a node over its predecessor arc alone, and returns what arrives at the parent.
    /// `noise` is as for [`add_supplies`](Forest::add_supplies).
    #[inline]
    pub fn carry_to_parent(&mut self, node: u32, excess: f64, noise: f64) -> f64 {
        let arc = &mut self.predecessors[node];
        arc.advance(excess * arc.rate(), noise);
        excess * arc.multiplier()
    }
}

struct Push<'a> {
    amounts: &'a mut [f64],
    noise: f64,
    greatest: f64,
}

impl Push<'_> {
    fn tree(&mut self, forest: &mut Forest, root: u32) {
        let mut node = forest.previous[root];
        while node != root {
            let amount = self.amounts[node as usize];
            if amount != 0.0 {
                self.amounts[forest.parent(node) as usize] += self.carry(forest, node, amount);
            }
            node = forest.previous[node];
        }
    }

    /// Marks the cycle's nodes as done by leaving NaN there.
    fn one_tree(&mut self, forest: &mut Forest, start: u32) {
        let (product, arcs) = forest.product_round(start);
        let (mut node, mut returning) = (start, 0.0);
        for _ in 0..arcs {
            self.tree(forest, node);
            returning = (returning + self.amounts[node as usize]) * forest.multiplier(node);
            node = forest.parent(node);
        }
        let mut carried = returning / (1.0 - product);
        for _ in 0..arcs {
            carried += std::mem::replace(&mut self.amounts[node as usize], f64::NAN);
            carried = self.carry(forest, node, carried);
            node = forest.parent(node);
        }
    }

    /// Moves an amount over the node's predecessor arc, and returns what arrives.
    #[inline]
    fn carry(&mut self, forest: &mut Forest, node: u32, amount: f64) -> f64 {
        let moved = amount * forest.predecessor(node).rate();
        // An amount that is not a number must not be lost.
        self.greatest = if moved.abs() <= self.greatest {
            self.greatest
        } else {
            moved.abs().min(f64::INFINITY)
        };
        forest.carry_to_parent(node, amount, self.noise)
    }
}
