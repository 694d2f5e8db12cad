//! Splitting a network into parts that only the slack node connects.

use gainflow_model::support::{DisjointSets, Groups};

use super::index_map::IndexMap;
use crate::state::Table;

/// Small components share a part until it has this many nodes, which is worth a solve of its own.
/// Fewer keep more in cache, and pay the set-up more often.
const LEAST_NODES: u32 = 100;

/// Independent parts of a network. Solving them one by one keeps each in cache, and needs no lock.
pub(super) struct Components {
    maps: Vec<IndexMap>,
    /// Each node's number within its part.
    numbers: Vec<u32>,
}

impl Components {
    /// The parts, unless one component has most of the nodes.
    pub fn find(table: &Table) -> Option<Components> {
        let (mut components, sizes) = components(table)?;
        let size = table.supplies.len();
        let (mut part_of, mut numbers) = (vec![0; size], vec![0; size]);
        let (mut counts, mut filled) = (Vec::new(), LEAST_NODES);
        // A component's leader is its first node, so it comes before the others.
        for node in 1..size {
            let leader = components.leader(node as u32) as usize;
            if leader == node {
                if filled >= LEAST_NODES {
                    counts.push(0);
                    filled = 0;
                }
                filled += sizes[node];
                part_of[node] = counts.len() - 1;
            }
            part_of[node] = part_of[leader];
            counts[part_of[node]] += 1;
            numbers[node] = counts[part_of[node]];
        }
        let count = Some(counts.len()).filter(|&count| count > 1)?;
        let arcs = (0..).zip(table.tails.iter().zip(&table.heads));
        let arcs = Groups::new(
            count,
            arcs.map(|(arc, (&tail, &head))| (part_of[tail.max(head) as usize], arc)),
        );
        let nodes = Groups::new(count, (1..size).map(|node| (part_of[node], node as u32)));
        let map = |part: usize| IndexMap {
            nodes: [&[0], nodes.get(part)].concat(),
            arcs: arcs.get(part).to_vec(),
        };
        Some(Components {
            maps: (0..count).map(map).collect(),
            numbers,
        })
    }

    pub fn maps(&self) -> Vec<&IndexMap> {
        self.maps.iter().collect()
    }

    /// One part as a network of its own.
    pub fn table(&self, whole: &Table, part: &IndexMap) -> Table {
        part.extract(whole, &self.numbers)
    }
}

/// The components, and each one's number of nodes at its leader. Gives up as soon as one has three
/// quarters of the nodes.
fn components(table: &Table) -> Option<(DisjointSets, Vec<u32>)> {
    let size = table.supplies.len();
    let (mut sets, mut sizes) = (DisjointSets::new(size), vec![1; size]);
    for arc in (0..table.arc_count()).filter(|&arc| !table.is_slack_arc(arc)) {
        let (first, second) = sets.merge(table.tails[arc], table.heads[arc]);
        if first != second {
            sizes[first as usize] += sizes[second as usize];
            if sizes[first as usize] as usize > size / 4 * 3 {
                return None;
            }
        }
    }
    Some((sets, sizes))
}
