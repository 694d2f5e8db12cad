//! Which ordinary nodes the arcs join, and a quick look at the shape they make.

use crate::state::Table;

/// A node with this many times the average number of neighbours is a hub, such as a yearly budget.
/// It would put every period next to every other, so it takes no part in the shape. A lower factor
/// would also leave out a period's busiest nodes.
const HUB_FACTOR: usize = 16;

pub(super) struct Neighbours {
    /// The number of nodes with the slack node.
    pub size: usize,
    /// Tails and heads, neither of them a hub. The pieces of one cost count once.
    pub pairs: Vec<(u32, u32)>,
    pub hubs: Vec<u32>,
    /// How many pairs the hubs took with them.
    pub at_hubs: usize,
}

impl Neighbours {
    pub fn new(table: &Table) -> Neighbours {
        let size = table.supplies.len();
        let (mut pairs, mut degrees) = (vec![(0, 0); table.arc_count()], vec![0_u32; size]);
        let (mut count, mut last) = (0, (0, 0));
        for pair in table.tails.iter().copied().zip(table.heads.iter().copied()) {
            pairs[count] = pair;
            count += usize::from((pair.0.min(pair.1) != 0) & (pair != last));
            last = pair;
        }
        pairs.truncate(count);
        for &(tail, head) in &pairs {
            degrees[tail as usize] += 1;
            degrees[head as usize] += 1;
        }
        let most = HUB_FACTOR * (2 * count).div_ceil(size).max(4);
        let is_hub = |node: u32| degrees[node as usize] as usize > most;
        let hubs: Vec<u32> = (1..size as u32).filter(|&node| is_hub(node)).collect();
        if !hubs.is_empty() {
            pairs.retain(|&(tail, head)| !is_hub(tail) && !is_hub(head));
        }
        Neighbours {
            size,
            at_hubs: count - pairs.len(),
            pairs,
            hubs,
        }
    }

    /// Whether most nodes are plainly within so many steps of one. A random network shows that in a
    /// pass or two, at a fraction of the cost of a search.
    pub fn are_most_within(&self, steps: usize) -> bool {
        let mut distances = vec![u16::MAX; self.size];
        if let Some(&(start, _)) = self.pairs.first() {
            distances[start as usize] = 0;
        }
        (0..2).any(|_| {
            for &(tail, head) in &self.pairs {
                let [from, to] = [tail, head].map(|end| distances[end as usize]);
                distances[tail as usize] = from.min(to.saturating_add(1));
                distances[head as usize] = to.min(from.saturating_add(1));
            }
            2 * distances
                .iter()
                .filter(|&&distance| usize::from(distance) <= steps)
                .count()
                > self.size
        })
    }
}
