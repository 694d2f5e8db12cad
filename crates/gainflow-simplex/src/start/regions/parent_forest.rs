//! The whole network and its basis, with no more than regions need of them.

use std::ops::Range;

use gainflow_basis::forest::BasicArc;
use gainflow_model::ArcStatus;

use super::long_paths::paths_first;
use crate::start::index_map::IndexMap;
use crate::state::{DataTraits, Snapshot, State, StateParts, Table, pick};

/// The end of an arc whose regions price it: the later one in the node ordering, while numbers follow it.
#[inline]
pub(super) fn owner(table: &Table, arc: usize) -> usize {
    table.tails[arc].max(table.heads[arc]) as usize
}

/// What no pivot changes.
pub(super) struct OrderedNetwork {
    /// Its arcs are in the order of their [`owner`]s.
    pub table: Table,
    pub scales: Vec<f32>,
    pub traits: DataTraits,
    pub map: IndexMap,
    /// By node number: its place in the node ordering, which was its number at first.
    pub places: Vec<u32>,
    /// By place: the first arc that its node owns.
    starts: Vec<u32>,
    /// By place: the earliest place, but the slack node's, that those arcs come from or go to.
    earliest: Vec<u32>,
}

impl OrderedNetwork {
    /// The arcs that the nodes at these places own.
    pub fn arcs_of(&self, places: &Range<u32>) -> Range<usize> {
        self.starts[places.start as usize] as usize..self.starts[places.end as usize] as usize
    }

    /// The arcs between a node at one of these places and an ordinary node at none, in order.
    pub fn arcs_across(&self, places: &Range<u32>) -> Vec<usize> {
        let spans = |&(place, &earliest): &(u32, &u32)| {
            [places.start, places.end]
                .iter()
                .any(|&edge| earliest < edge && edge <= place)
        };
        let is_within = |node: u32| places.contains(&self.places[node as usize]);
        let owners = (0..).zip(&self.earliest).filter(spans);
        owners
            .flat_map(|(place, _)| self.arcs_of(&(place..place + 1)))
            .filter(|&arc| !self.table.is_slack_arc(arc))
            .filter(|&arc| is_within(self.table.tails[arc]) != is_within(self.table.heads[arc]))
            .collect()
    }
}

/// A basic solution without threads or potentials, so that nothing has to follow a change but the
/// changed arcs themselves.
#[derive(Clone)]
pub(super) struct ParentForest {
    pub statuses: Vec<ArcStatus>,
    /// By node number: its predecessor arc with its flow, and that arc's other end.
    pub links: Vec<BasicArc>,
    pub parents: Vec<u32>,
}

impl ParentForest {
    pub fn of(state: State, map: IndexMap) -> (OrderedNetwork, ParentForest) {
        let StateParts {
            table,
            statuses,
            forest,
            scales,
            traits,
        } = state.into_parts();
        let mut starts = vec![0; table.supplies.len() + 1];
        let mut earliest = vec![u32::MAX; table.supplies.len()];
        for arc in 0..table.arc_count() {
            let (owner, other) = (owner(&table, arc), table.tails[arc].min(table.heads[arc]));
            starts[owner + 1] += 1;
            earliest[owner] = earliest[owner].min(if other == 0 { u32::MAX } else { other });
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let nodes = 0..table.supplies.len() as u32;
        let basis = ParentForest {
            links: nodes
                .clone()
                .map(|node| *forest.predecessor(node))
                .collect(),
            parents: nodes.clone().map(|node| forest.parent(node)).collect(),
            statuses,
        };
        (
            OrderedNetwork {
                table,
                scales,
                traits,
                map,
                places: nodes.collect(),
                starts,
                earliest,
            },
            basis,
        )
    }

    /// Makes `arc` the predecessor arc of one of its ends.
    #[inline]
    pub fn link(&mut self, node: u32, arc: BasicArc) {
        self.parents[node as usize] = arc.tail() ^ arc.head() ^ node;
        self.links[node as usize] = arc;
    }

    /// Takes on the basis that `other` has at these places.
    pub fn copy_part(&mut self, other: &ParentForest, whole: &OrderedNetwork, places: &Range<u32>) {
        let arcs = whole.arcs_of(places);
        self.statuses[arcs.clone()].copy_from_slice(&other.statuses[arcs]);
        for node in (0..self.links.len()).filter(|&node| places.contains(&whole.places[node])) {
            (self.links[node], self.parents[node]) = (other.links[node], other.parents[node]);
        }
    }

    /// Numbers the nodes so that each long path of the forest is in a row, and a walk along it streams
    /// through memory. In the order of periods every step of a store's chain would miss the cache.
    pub fn renumber_along_paths(&mut self, whole: &mut OrderedNetwork) {
        let order = paths_first(&self.parents);
        let numbers = whole.map.reorder_nodes(&mut whole.table, &order);
        (whole.scales, whole.places) = (pick(&whole.scales, &order), pick(&whole.places, &order));
        self.parents = pick(&numbers, &pick(&self.parents, &order));
        let links = order.iter().map(|&node| &self.links[node as usize]);
        self.links = links
            .map(|link| renumbered(link, link.id(), &numbers))
            .collect();
    }

    pub fn into_snapshot(self) -> Snapshot {
        let nodes = 1..self.links.len() as u32;
        Snapshot {
            artificial_nodes: nodes
                .filter(|&node| self.links[node as usize].is_artificial())
                .collect(),
            statuses: self.statuses,
        }
    }
}

/// The same arc and flow under another id, with its ends' `numbers`.
#[inline]
pub(super) fn renumbered(arc: &BasicArc, id: u32, numbers: &[u32]) -> BasicArc {
    BasicArc::new(
        id,
        numbers[arc.tail() as usize],
        numbers[arc.head() as usize],
        arc.gain(),
    )
    .with_cost(arc.cost())
    .with_flow(arc.lower(), arc.flow(), arc.upper())
}
