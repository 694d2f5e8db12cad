//! Telling whether a network is long enough for regions, and how large they are to be.

use super::seriation::Seriation;
use crate::start::index_map::positions;
use crate::start::neighbours::Neighbours;
use crate::state::Table;

/// The first regions are this many steps long, and a block a quarter of that: on CALVIN a year and a
/// season. Shorter ones make cheaper pivots, but more of them are undone at the edges.
const REGION_STEPS: usize = 20;

/// Smaller regions cost more to set up than their shorter paths save.
const LEAST_REGION: usize = 192;

/// The blocks in a scattered region, where the steps allow. More level the prices in fewer rounds.
const WAYS: (usize, usize) = (4, 32);

/// Regions pay in a network this many of them long, whose paths grow long. At 26, on the reservoir
/// family, they do not yet.
const MANY_REGIONS: usize = 32;

/// They also pay in one with this many nodes, which outgrows the cache, if it holds a few. Ten
/// years of CALVIN, with 42,000 after presolve, are faster without.
const MANY_NODES: (usize, usize) = (50_000, 8);

/// Models over many periods have 0.02 to 0.06 arcs a node that cross between regions or end at a hub.
/// A square grid has 0.25, and so much is undone at its edges that regions take twice the time.
const MOST_CROSSING: f64 = 0.1;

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
    /// A line of many small regions, whatever the network's shape.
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
        let is_few = |crossings: usize| {
            (neighbours.at_hubs + crossings) as f64 <= MOST_CROSSING * nodes as f64
        };
        if !is_few(0) || neighbours.are_most_within(length / 4) {
            return None;
        }
        let mut order = Seriation::find(neighbours, length)?;
        let by_steps = (REGION_STEPS * nodes).div_ceil(order.length);
        let region = by_steps.max(LEAST_REGION);
        let [forwards, backwards] = crossings(neighbours, &order, region);
        if backwards > forwards {
            order.nodes[1 + neighbours.hubs.len()..].reverse();
        }
        let sizes = Sizes {
            region,
            ways: (WAYS.0 * region / by_steps).min(WAYS.1),
        };
        is_few(forwards + backwards).then_some(NodeOrdering {
            nodes: order.nodes,
            sizes,
        })
    }
}

/// How often arcs cross from one region to the next, and to the one before. Time runs the commoner way.
fn crossings(neighbours: &Neighbours, order: &Seriation, region: usize) -> [usize; 2] {
    let mut regions = positions(&order.nodes);
    regions
        .iter_mut()
        .for_each(|position| *position /= region as u32);
    neighbours
        .pairs
        .iter()
        .fold([0; 2], |[forwards, backwards], &(tail, head)| {
            let [tail, head] = [tail, head].map(|end| regions[end as usize] as usize);
            [
                forwards + head.saturating_sub(tail),
                backwards + tail.saturating_sub(head),
            ]
        })
}
