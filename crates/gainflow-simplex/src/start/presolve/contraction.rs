//! Merging a node into a neighbour along an arc whose bounds can never bind.
//!
//! If a node has one arc in, and whatever its other arcs do that arc stays within its bounds, the arc
//! is basic in some optimal basis. The node's potential then follows from its neighbour's, and its
//! other arcs become the neighbour's, with new gains and costs. Likewise for one arc out. This covers
//! chains, dead ends, and hubs that one slack arc feeds.

use gainflow_basis::forest::BasicArc;
use gainflow_model::HUGE_BOUND;

use super::activity::{Balance, NodeActivity, Role};
use crate::state::Table;
use crate::tolerances::{DATA_ROUNDING, DUAL_ZERO, is_moderate_gain};

const NO_ARC: u32 = u32::MAX;
const UNVISITED: u32 = u32::MAX;

/// Where a node ends up: `π(node) = multiplier·π(survivor) + offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Image {
    /// The survivor's new number.
    pub node: u32,
    pub multiplier: f64,
    pub offset: f64,
}

pub(super) struct Contraction {
    /// The arc along which each node is merged, or `NO_ARC`.
    links: Vec<u32>,
    is_link_tail: Vec<bool>,
    images: Vec<Image>,
}

impl Contraction {
    pub fn new(table: &Table, activity: &NodeActivity) -> Contraction {
        let mut links: Vec<u32> = activity.nodes.iter().map(implied_arc).collect();
        links[0] = NO_ARC;
        let unvisited = Image {
            node: UNVISITED,
            multiplier: 1.0,
            offset: 0.0,
        };
        let mut images = vec![unvisited; links.len()];
        let mut path = Vec::new();
        for start in 0..links.len() as u32 {
            let mut node = start;
            // Each node passed is its own survivor for now, so links that close a ring stop here too.
            while images[node as usize].node == UNVISITED {
                images[node as usize].node = node;
                let link = links[node as usize] as usize;
                if link != NO_ARC as usize {
                    path.push(node);
                    node ^= table.tails[link] ^ table.heads[link];
                }
            }
            if path.contains(&node) {
                links[node as usize] = NO_ARC;
            }
            while let Some(node) = path.pop() {
                let link = links[node as usize];
                match (link != NO_ARC)
                    .then(|| image_across(table, &images, node, link as usize))
                    .flatten()
                {
                    Some(image) => images[node as usize] = image,
                    None => links[node as usize] = NO_ARC,
                }
            }
        }
        let mut numbers = vec![0; links.len()];
        let is_tail = |(node, &link): (u32, &u32)| table.tails.get(link as usize) == Some(&node);
        let is_link_tail = (0..).zip(&links).map(is_tail).collect();
        let mut contraction = Contraction {
            links,
            is_link_tail,
            images,
        };
        for (number, node) in (1..).zip(contraction.survivors()) {
            numbers[node] = number;
        }
        for image in &mut contraction.images {
            image.node = numbers[image.node as usize];
        }
        contraction
    }

    /// The ordinary nodes that stay, in order.
    pub fn survivors(&self) -> impl Iterator<Item = usize> {
        (1..self.links.len()).filter(|&node| self.links[node] == NO_ARC)
    }

    /// Whether hubs with many arcs merge into the slack node. The next round may find those arcs to
    /// be penalties, and so remove far more than this one.
    pub fn exposes_penalties(&self, activity: &NodeActivity, arcs: usize) -> bool {
        let merged = activity
            .nodes
            .iter()
            .zip(&self.images)
            .skip(1)
            .filter(|(_, image)| image.node == 0);
        let moved: usize = merged
            .map(|(node, _)| (node.outgoing.count + node.incoming.count) as usize)
            .sum();
        moved > arcs / 8
    }

    #[inline]
    pub fn image(&self, node: u32) -> Image {
        self.images[node as usize]
    }

    /// Whether a node is merged along this arc.
    #[inline]
    pub fn uses(&self, table: &Table, arc: usize) -> bool {
        self.links[table.tails[arc] as usize] == arc as u32
            || self.links[table.heads[arc] as usize] == arc as u32
    }

    /// Whether this slack arc runs the same way as the arc along which its node is merged. That arc
    /// was taken to be the only one, so this one is left out.
    #[inline]
    pub fn overrides(&self, table: &Table, arc: usize) -> bool {
        let (tail, head) = (table.tails[arc] as usize, table.heads[arc] as usize);
        (self.links[tail] != NO_ARC && self.is_link_tail[tail])
            || (self.links[head] != NO_ARC && !self.is_link_tail[head])
    }

    /// The arc between its ends' survivors, its flow measured at the new tail from the lower bound.
    #[inline]
    pub fn image_of_arc(&self, table: &Table, arc: usize, role: Role) -> BasicArc {
        let (tail, head) = (self.image(table.tails[arc]), self.image(table.heads[arc]));
        let ([lower, upper], gain) = (table.bounds[arc], table.gains[arc]);
        let scale = tail.multiplier;
        let (lower, upper) = match role {
            Role::Signed => (lower, upper),
            _ if upper >= HUGE_BOUND => (0.0, HUGE_BOUND.max((upper - lower) * scale)),
            _ => (0.0, (upper - lower) * scale),
        };
        let mut new_gain = gain * head.multiplier / scale;
        if (new_gain - 1.0).abs() <= 2.0 * DATA_ROUNDING {
            new_gain = 1.0;
        }
        let cost = table.costs[arc] + tail.offset - gain * head.offset;
        // Costs that cancel this far break even, as pricing would take them to.
        let is_noise = cost.abs() <= DUAL_ZERO * tail.offset.abs().max(table.costs[arc].abs());
        BasicArc::new(0, tail.node, head.node, new_gain)
            .with_cost(if is_noise { 0.0 } else { cost / scale })
            .with_flow(lower, 0.0, upper)
    }
}

/// The node's only arc on one side, if the other side keeps it within its bounds.
fn implied_arc(
    &Balance {
        supply,
        outgoing,
        incoming,
    }: &Balance,
) -> u32 {
    if incoming.count == 1 && supply <= 0.0 && outgoing.capacity - supply <= incoming.capacity {
        incoming.last
    } else if outgoing.count == 1
        && supply >= 0.0
        && incoming.capacity + supply <= outgoing.capacity
    {
        outgoing.last
    } else if let (0, Some(penalty), ..=0.0) = (incoming.count, incoming.penalty, supply) {
        penalty
    } else if let (0, Some(penalty), 0.0..) = (outgoing.count, outgoing.penalty, supply) {
        penalty
    } else {
        NO_ARC
    }
}

/// The image of a node whose neighbour across `link` has its own, unless the units drift too far.
fn image_across(table: &Table, images: &[Image], node: u32, link: usize) -> Option<Image> {
    let (tail, head) = (table.tails[link], table.heads[link]);
    let (gain, cost) = (table.gains[link], table.costs[link]);
    let (above, multiplier, offset) = match node == tail {
        true => (images[head as usize], gain, -cost),
        false => (images[tail as usize], 1.0 / gain, cost / gain),
    };
    let image = Image {
        node: above.node,
        // The slack node has no unit to convert to.
        multiplier: if above.node == 0 {
            1.0
        } else {
            multiplier * above.multiplier
        },
        offset: multiplier * above.offset + offset,
    };
    let is_tame = is_moderate_gain(image.multiplier) && image.offset.abs() < 1e100;
    is_tame.then_some(image)
}
