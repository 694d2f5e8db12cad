//! How the basic flows answer an entering arc.

use std::ops::ControlFlow::{self, Continue};

use gainflow_model::support::prefetch;

use super::cycle::cancels;
use super::{BasicArc, Forest, SLACK};

/// The most arcs of a path to fetch ahead. More gain nothing: many walks break off before.
const FETCHED_ARCS: u32 = 24;

/// Which of the entering arc's ends have a basic arc on their way to the roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Tail,
    Head,
    Both,
}

/// One basic arc's part in a [`MarginalChange`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    node: u32,
    pub(super) side: Side,
    excess: f64,
}

impl Change {
    /// The node whose predecessor arc changes.
    #[inline]
    pub fn node(&self) -> u32 {
        self.node
    }

    /// What the arc carries from the node towards its parent, in the node's units.
    /// The arc's flow changes by this times its [`rate`](BasicArc::rate).
    #[inline]
    pub fn excess(&self) -> f64 {
        self.excess
    }

    /// Whether both ends of the entering arc contribute, so that an exchange here closes a cycle.
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.side == Side::Both
    }
}

/// The basic arcs whose flows change with an entering arc's, each once, from its ends to the roots.
///
/// It is a buffer to reuse: with room for every node, filling it never allocates.
#[derive(Clone, Debug, Default)]
pub struct MarginalChange {
    changes: Vec<Change>,
}

impl MarginalChange {
    /// An empty buffer with room for a forest of this many nodes.
    pub fn with_capacity(nodes: usize) -> MarginalChange {
        MarginalChange {
            changes: Vec::with_capacity(nodes),
        }
    }

    /// The changes. Along either end's path, nearer arcs come first.
    #[inline]
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}

/// An amount on its way up from one end of the entering arc.
#[derive(Clone, Copy)]
struct Climber {
    node: u32,
    excess: f64,
    side: Side,
}

/// Climbs towards the roots, recording each arc and showing it to `visit`.
struct Walk<'a, V> {
    forest: &'a Forest,
    changes: &'a mut Vec<Change>,
    visit: V,
}

impl Forest {
    /// Fills `into` with the change of the basic flows when `entering`'s flow changes by `amount`.
    /// Both ends get settled. The cost is the length of their paths.
    ///
    /// Where the paths join and the two amounts cancel to within rounding, the entering arc closes
    /// a cycle of gain 1, and nothing beyond the join changes.
    #[inline]
    pub fn marginal_change(&mut self, entering: &BasicArc, amount: f64, into: &mut MarginalChange) {
        let _: ControlFlow<()> =
            self.visit_marginal_change(entering, amount, into, |_, _| Continue(()));
    }

    /// As [`marginal_change`](Forest::marginal_change), but shows each change and its arc to
    /// `visit`, which may break off. `into` is then incomplete, but its changes can be exchanged on.
    #[inline]
    pub fn visit_marginal_change<B>(
        &mut self,
        entering: &BasicArc,
        amount: f64,
        into: &mut MarginalChange,
        visit: impl FnMut(Change, &BasicArc) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.settle(entering.tail());
        self.settle(entering.head());
        into.changes.clear();
        let tail = Climber {
            node: entering.tail(),
            excess: -amount,
            side: Side::Tail,
        };
        let head = Climber {
            node: entering.head(),
            excess: amount * entering.gain(),
            side: Side::Head,
        };
        Walk {
            forest: self,
            changes: &mut into.changes,
            visit,
        }
        .both_ends(tail, head)
    }

    /// Starts fetching what a pivot will read on the paths from these two nodes. That changes nothing
    /// but the time: a walk otherwise waits on memory at each arc.
    #[inline]
    pub fn prefetch_paths(&self, mut ends: [u32; 2]) {
        let depth = self.depths[ends[0]].max(self.depths[ends[1]]);
        for end in ends.map(|end| end as usize) {
            prefetch(&self.affines.0, end);
            prefetch(&self.next.0, end);
            prefetch(&self.previous.0, end);
        }
        // Two more arcs for a cycle at the top.
        for _ in 0..depth.saturating_add(2).min(FETCHED_ARCS) {
            ends = ends.map(|node| {
                prefetch(&self.predecessors.0, node as usize);
                self.parents[node]
            });
        }
    }

    /// Moves the basic flows `step` times along a marginal change of this basis. A flow that ends
    /// within `noise` times its move of a bound is put on that bound, so that ties stay ties.
    #[inline]
    pub fn advance(&mut self, change: &MarginalChange, step: f64, noise: f64) {
        for change in &change.changes {
            let arc = &mut self.predecessors[change.node];
            arc.advance(step * (change.excess * arc.rate()), noise);
        }
    }

    /// The product of multipliers and the number of arcs from one node of a cycle to `to`.
    fn product_between(&self, from: u32, to: u32) -> Option<(f64, u32)> {
        let (mut product, mut arcs) = (1.0, 0);
        for node in self.round_from(from) {
            if node == to {
                return Some((product, arcs));
            }
            (product, arcs) = (product * self.multiplier(node), arcs + 1);
        }
        None
    }
}

impl<B, V: FnMut(Change, &BasicArc) -> ControlFlow<B>> Walk<'_, V> {
    #[inline(always)]
    fn both_ends(&mut self, tail: Climber, head: Climber) -> ControlFlow<B> {
        let [tail_depth, head_depth] = [tail, head].map(|end| self.forest.depths[end.node]);
        let (deep, mut shallow) = if tail_depth >= head_depth {
            (tail, head)
        } else {
            (head, tail)
        };
        let mut level = tail_depth.min(head_depth);
        let mut deep = self.climb(deep, tail_depth.abs_diff(head_depth))?;
        while level > 0 && deep.node != shallow.node {
            deep = self.step(deep)?;
            shallow = self.step(shallow)?;
            level -= 1;
        }
        if deep.node != shallow.node {
            return self.absorb_apart(deep, shallow);
        }
        if cancels(deep.excess, shallow.excess, self.changes.len()) {
            return Continue(());
        }
        let excess = deep.excess + shallow.excess;
        let root = self.climb(
            Climber {
                node: deep.node,
                excess,
                side: Side::Both,
            },
            level,
        )?;
        self.absorb(root)
    }

    #[inline(always)]
    fn step(&mut self, Climber { node, excess, side }: Climber) -> ControlFlow<B, Climber> {
        let (change, arc) = (Change { node, side, excess }, self.forest.predecessor(node));
        self.changes.push(change);
        (self.visit)(change, arc)?;
        Continue(Climber {
            node: self.forest.parents[node],
            excess: excess * arc.multiplier(),
            side,
        })
    }

    #[inline(always)]
    fn climb(&mut self, mut climber: Climber, arcs: u32) -> ControlFlow<B, Climber> {
        for _ in 0..arcs {
            climber = self.step(climber)?;
        }
        Continue(climber)
    }

    /// Lets a root take an amount: the slack node as it is, a cycle by sending it round for ever.
    #[inline(always)]
    fn absorb(&mut self, mut root: Climber) -> ControlFlow<B> {
        if root.node != SLACK {
            let (product, arcs) = self.forest.product_round(root.node);
            root.excess /= 1.0 - product;
            self.climb(root, arcs as u32)?;
        }
        Continue(())
    }

    /// Lets two different roots take their amounts.
    #[inline(always)]
    fn absorb_apart(&mut self, first: Climber, second: Climber) -> ControlFlow<B> {
        let forest = self.forest;
        let between = match first.node.min(second.node) {
            SLACK => None,
            _ => forest.product_between(first.node, second.node),
        };
        let Some((forth, forth_arcs)) = between else {
            self.absorb(first)?;
            return self.absorb(second);
        };
        // Both are on one cycle, which they cut into two stretches.
        let (back, back_arcs) = forest
            .product_between(second.node, first.node)
            .unwrap_or((0.0, 0));
        let loss = 1.0 - forest.product_round(first.node).0;
        let arcs = self.changes.len() + (forth_arcs + back_arcs) as usize;
        // The second amount follows from the first, so that both nodes balance even when the cycle's
        // gain is so near 1 that the amounts themselves are inexact.
        let (leaving_first, leaving_second) = if cancels(first.excess, second.excess * back, arcs) {
            (0.0, second.excess)
        } else if cancels(second.excess, first.excess * forth, arcs) {
            (first.excess, 0.0)
        } else {
            let leaving_first = (first.excess + second.excess * back) / loss;
            (leaving_first, second.excess + leaving_first * forth)
        };
        let stretch = |node, excess, length| {
            (
                Climber {
                    node,
                    excess,
                    side: Side::Both,
                },
                if excess == 0.0 { 0 } else { length },
            )
        };
        let mut stretches = [
            stretch(first.node, leaving_first, forth_arcs),
            stretch(second.node, leaving_second, back_arcs),
        ];
        // When both change the same way, list them as the end that prevails meets them.
        if (stretches[0].0.excess > 0.0) != (first.excess > 0.0) {
            stretches.swap(0, 1);
        }
        for (start, length) in stretches {
            self.climb(start, length)?;
        }
        Continue(())
    }
}
