//! Telling whether a network is long enough for regions, and how large they are to be.

use super::seriation::Seriation;
use crate::start::index_map::positions;
use crate::start::neighbours::Neighbours;
use crate::state::Table;

/// The first regions are this many steps long, and a block a quarter of that: on CALVIN a year and a
/// half, and a season. Shorter ones make cheaper pivots, but more of them are undone at the edges.
const REGION_STEPS: usize = 30;

/// Smaller regions cost more to set up than their shorter paths save.
const LEAST_REGION: usize = 192;

/// The blocks in a scattered region, where the steps allow. More level the prices in fewer rounds.
const WAYS: (usize, usize) = (4, 32);

/// Regions pay in a network this many of them long, whose paths grow long. At 17, on the reservoir
/// family, they do not yet.
const MANY_REGIONS: usize = 21;

/// They also pay in one with this many nodes, which outgrows the cache, if it holds a few. Ten
/// years of CALVIN, with 42,000 after presolve, are faster without.
const MANY_NODES: (usize, usize) = (50_000, 5);

/// Models over many periods have 0.01 to 0.05 pairs of neighbours a node that cross between regions.
/// A square grid has 0.083, and so much is undone at its edges that regions take twice the time.
const MOST_CROSSING: f64 = 0.067;

/// The first, smallest regions.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// The nodes in one.
    pub region: usize,
    /// The blocks in a scattered one.
    pub ways: usize,
}

/// The nodes of a long network from its first period to its last.
pub(in crate::start) struct NodeOrdering {
    /// The slack node comes first.
    pub(super) nodes: Vec<u32>,
    pub(super) sizes: Sizes,
}

impl NodeOrdering {
    /// An ordering for many small regions, whatever the network's shape.
    pub fn of_any(neighbours: &Neighbours) -> Option<NodeOrdering> {
        let region =
            Some((neighbours.size - 1).div_ceil(MANY_REGIONS)).filter(|&region| region > 0)?;
        let sizes = Sizes {
            region,
            ways: WAYS.0,
        };
        Seriation::find(neighbours, 0).map(|Seriation { nodes, .. }| NodeOrdering { nodes, sizes })
    }

    /// Whether there are nodes enough to be worth a look at their neighbours.
    pub fn may_be_long(table: &Table) -> bool {
        table.node_count() >= MANY_NODES.1 * LEAST_REGION
    }

    /// `None` if regions would not pay.
    pub fn if_long(neighbours: &Neighbours) -> Option<NodeOrdering> {
        let nodes = neighbours.size - 1;
        let regions = if nodes >= MANY_NODES.0 {
            MANY_NODES.1
        } else {
            MANY_REGIONS
        };
        let length = regions * REGION_STEPS;
        let is_few = |crossings: usize| crossings as f64 <= MOST_CROSSING * nodes as f64;
        // Hubs such as a yearly budget are in every region, which does no harm unless they are the network.
        if 4 * neighbours.at_hubs > neighbours.pairs.len() || neighbours.are_most_within(length / 4)
        {
            return None;
        }
        let mut order = Seriation::find(neighbours, length)?;
        let by_steps = (REGION_STEPS * nodes).div_ceil(order.length);
        let region = by_steps.max(LEAST_REGION);
        let ([forwards, backwards], crossing) = crossings(neighbours, &order, region);
        if backwards > forwards {
            order.nodes[1 + neighbours.hubs.len()..].reverse();
        }
        let sizes = Sizes {
            region,
            ways: (WAYS.0 * region / by_steps).min(WAYS.1),
        };
        is_few(crossing).then_some(NodeOrdering {
            nodes: order.nodes,
            sizes,
        })
    }
}

/// How often arcs cross from one region to the next, and to the one before; time runs the commoner
/// way. Also how often pairs of neighbours do, whichever way.
fn crossings(neighbours: &Neighbours, order: &Seriation, region: usize) -> ([usize; 2], usize) {
    let mut regions = positions(&order.nodes);
    regions
        .iter_mut()
        .for_each(|position| *position /= region as u32);
    let (mut counts, mut pairs) = ([0; 2], Vec::new());
    for &(tail, head) in &neighbours.pairs {
        let [from, to] = [tail, head].map(|end| regions[end as usize] as usize);
        if from != to {
            counts[usize::from(to < from)] += from.abs_diff(to);
            pairs.push((tail.min(head), tail.max(head), from.abs_diff(to)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    (counts, pairs.iter().map(|pair| pair.2).sum())
}
