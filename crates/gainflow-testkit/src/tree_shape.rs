//! Graphs that are trees apart from the slack node, or nearly.

use fastrand::Rng;

use crate::draft::{SLACK, pick};

/// How much of a network is trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeShape {
    /// All of it: a chain, a chain with twigs, or a bushy tree.
    Tree,
    /// A ring, with or without trees that hang from it.
    Ring,
    /// Trees that hang from a few nodes with many cycles.
    Pendant,
}

impl TreeShape {
    /// Every shape.
    pub const ALL: [TreeShape; 3] = [Self::Tree, Self::Ring, Self::Pendant];

    /// Tails and heads: up to three arcs either way between neighbours, and up to three slack arcs a node.
    pub(crate) fn ends(self, nodes: usize, rng: &mut Rng) -> Vec<(usize, usize)> {
        let (reach, most_parallel, most_slack) = (
            pick(rng, &[1, 3, nodes]),
            rng.usize(1..=3),
            rng.usize(1..=3),
        );
        let inner = match self {
            Self::Tree => 1,
            Self::Ring => pick(rng, &[3, nodes / 2, nodes]),
            Self::Pendant => 5,
        };
        let mut pairs: Vec<_> = (2..=nodes)
            .map(|node| {
                (
                    node,
                    node - if node <= inner {
                        1
                    } else {
                        rng.usize(1..=reach.min(node - 1))
                    },
                )
            })
            .collect();
        match self {
            Self::Tree => {}
            Self::Ring => pairs.push((1, inner)),
            Self::Pendant => pairs.extend([(1, 3), (1, 5), (2, 4), (3, 5)]),
        }
        let mut ends = Vec::new();
        let inner_arcs = pairs.into_iter().map(|pair| (pair, 1..=most_parallel));
        for ((one, other), counts) in
            inner_arcs.chain((1..=nodes).map(|node| ((node, SLACK), 0..=most_slack)))
        {
            for _ in 0..rng.usize(counts) {
                ends.push(pick(rng, &[(one, other), (other, one)]));
            }
        }
        ends
    }
}
