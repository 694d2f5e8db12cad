//! Some nodes' arcs as a problem of their own, with the rest of the forest contracted.

use std::ops::Range;

use gainflow_basis::forest::{BasicArc, Forest};
use gainflow_model::ArcStatus;
use gainflow_model::support::prefetch;

use super::contracted_path::ContractedPath;
use super::parent_forest::{OrderedNetwork, ParentForest, renumbered};
use crate::state::{State, StateParts, Table};

const UNSEEN: u32 = u32::MAX;

/// On a way to a root, but no node of the region so far.
const PASSED: u32 = u32::MAX - 1;

/// The way between a region and the whole. It serves one region after another, each in four steps:
/// [`gather`](Region::gather), [`trace`](Region::trace), [`contract`](Region::contract) and
/// [`write_back`](Region::write_back).
pub(super) struct Region {
    /// By node of the whole: its number in the region, `PASSED` or `UNSEEN`.
    numbers: Vec<u32>,
    /// By node of the region: its number in the whole.
    nodes: Vec<u32>,
    passed: Vec<u32>,
    /// The region's arcs are these of the whole, in order, followed by one for each path. Beside
    /// each run is its first index in the region.
    runs: Vec<(Range<usize>, usize)>,
    table: Table,
    paths: Vec<ContractedPath>,
}

impl Region {
    pub fn new(whole: &OrderedNetwork) -> Region {
        let mut numbers = vec![UNSEEN; whole.table.supplies.len()];
        numbers[0] = 0;
        Region {
            numbers,
            nodes: vec![0],
            passed: Vec::new(),
            runs: Vec::new(),
            table: Table::default(),
            paths: Vec::new(),
        }
    }

    /// Copies these runs of arcs, which are in order and disjoint.
    pub fn gather(&mut self, whole: &OrderedNetwork, runs: impl Iterator<Item = Range<usize>>) {
        self.forget();
        self.runs.clear();
        let (from, mut table) = (&whole.table, std::mem::take(&mut self.table));
        table.truncate(0);
        for arcs in runs.filter(|arcs| !arcs.is_empty()) {
            self.runs.push((arcs.clone(), table.arc_count()));
            table.tails.extend(
                from.tails[arcs.clone()]
                    .iter()
                    .map(|&tail| self.number(tail)),
            );
            table.heads.extend(
                from.heads[arcs.clone()]
                    .iter()
                    .map(|&head| self.number(head)),
            );
            table.gains.extend_from_slice(&from.gains[arcs.clone()]);
            table.costs.extend_from_slice(&from.costs[arcs.clone()]);
            table.bounds.extend_from_slice(&from.bounds[arcs]);
        }
        self.table = table;
    }

    /// Follows every node's way to its root. Where two ways meet, or one ends in an artificial arc, is a node too.
    pub fn trace(&mut self, basis: &ParentForest) {
        for own in 1..self.nodes.len() {
            let (mut below, mut node) = (0, basis.parents[self.nodes[own] as usize]);
            while self.numbers[node as usize] == UNSEEN {
                self.numbers[node as usize] = PASSED;
                self.passed.push(node);
                prefetch(&basis.links, node as usize);
                (below, node) = (node, basis.parents[node as usize]);
            }
            let is_artificial_root =
                node == 0 && below != 0 && basis.links[below as usize].is_artificial();
            self.number(if is_artificial_root { below } else { node });
        }
    }

    pub fn arc_count(&self) -> usize {
        self.runs.last().map_or(0, |(run, first)| first + run.len())
    }

    pub fn passed_count(&self) -> usize {
        self.passed.len()
    }

    /// How far apart in the ordering the contracted paths run.
    pub fn reach(&self, whole: &OrderedNetwork) -> usize {
        let sample = self
            .passed
            .iter()
            .step_by(16)
            .map(|&node| whole.places[node as usize]);
        sample
            .clone()
            .min()
            .zip(sample.max())
            .map_or(0, |(first, last)| (last - first) as usize)
    }

    /// The exact problem in the region's arcs, with every other arc outside the basis held.
    /// `None` if rounding makes its basis singular.
    pub fn contract(&mut self, whole: &OrderedNetwork, basis: &ParentForest) -> Option<State> {
        let mut table = std::mem::take(&mut self.table);
        let mut statuses = Vec::with_capacity(table.arc_count() + self.nodes.len());
        for (run, _) in &self.runs {
            statuses.extend_from_slice(&basis.statuses[run.clone()]);
        }
        let mut predecessors = Vec::with_capacity(self.nodes.len());
        predecessors.push(BasicArc::artificial(0));
        self.paths.clear();
        while let Some(&node) = self.nodes.get(predecessors.len()) {
            let (link, own) = (&basis.links[node as usize], predecessors.len() as u32);
            predecessors.push(if link.is_artificial() {
                renumbered(link, link.id(), &self.numbers)
            } else if let Some(copy) = self.copy_of(link.id()) {
                table.arc(copy, ArcStatus::Basic).moved_by(link.flow())
            } else {
                let stops = |node| self.numbers[node as usize] != PASSED;
                let (path, top, [gain, cost, lower, upper]) =
                    ContractedPath::climb(basis, node, stops);
                let arc = BasicArc::new(table.arc_count() as u32, own, self.number(top), gain)
                    .with_cost(cost)
                    .with_flow(lower, 0.0, upper);
                self.paths.push(path);
                table.push(&arc);
                statuses.push(ArcStatus::Basic);
                arc
            });
        }
        // A cycle whose gain rounds to 1 has become a loop at the slack node.
        let mut is_regular = (0..)
            .zip(&predecessors)
            .all(|(node, arc)| arc.tail() == node || arc.head() == node);
        let forest =
            is_regular.then(|| Forest::from_predecessors(predecessors, |_| is_regular = false))?;
        table.supplies.resize(self.nodes.len(), 0.0);
        let scales = self
            .nodes
            .iter()
            .map(|&node| whole.scales[node as usize])
            .collect();
        is_regular.then(|| {
            State::from_parts(StateParts {
                table,
                statuses,
                forest,
                scales,
                traits: whole.traits,
            })
        })
    }

    /// Makes the region's basis and flows those of the whole.
    pub fn write_back(&self, basis: &mut ParentForest, state: &State) {
        let forest = state.forest();
        for (run, first) in &self.runs {
            basis.statuses[run.clone()].copy_from_slice(&state.statuses()[*first..][..run.len()]);
        }
        // A path reads its bottom's link, so the region's own nodes are linked last.
        let mut links = Vec::with_capacity(self.paths.len());
        for (arc, path) in (self.arc_count()..).zip(&self.paths) {
            let holder = state.node_below(arc).filter(|&node| node != 0);
            let amount = holder.map_or_else(
                || state.resting_arc(arc).flow(),
                |node| forest.predecessor(node).flow(),
            );
            let holder = holder.map(|node| self.nodes[node as usize]);
            let is_turned = holder.is_some_and(|node| node != path.bottom());
            let link = path.write_back(basis, amount, state.statuses()[arc], is_turned);
            links.extend(holder.map(|node| (node, link)));
        }
        for (node, link) in links {
            basis.link(node, link);
        }
        for own in forest.nodes() {
            let arc = forest.predecessor(own);
            let origin = if arc.is_artificial() {
                Some(arc.id())
            } else {
                self.origin_of(arc.id())
            };
            if let Some(id) = origin {
                basis.link(self.nodes[own as usize], renumbered(arc, id, &self.nodes));
            }
        }
    }

    /// Keeps a finished region's memory for the next.
    pub fn recycle(&mut self, state: State) {
        self.table = state.into_parts().table;
    }

    /// The region's copy of an arc of the whole.
    #[inline]
    fn copy_of(&self, arc: u32) -> Option<usize> {
        let arc = arc as usize;
        let (run, first) = self
            .runs
            .get(self.runs.partition_point(|(run, _)| run.end <= arc))?;
        Some(first + arc.checked_sub(run.start)?)
    }

    /// The arc of the whole that one of the region's is a copy of, unless it is a path.
    #[inline]
    fn origin_of(&self, copy: u32) -> Option<u32> {
        let copy = copy as usize;
        let before = self
            .runs
            .partition_point(|(run, first)| first + run.len() <= copy);
        self.runs
            .get(before)
            .map(|(run, first)| (run.start + copy - first) as u32)
    }

    /// Keeps only the slack node.
    fn forget(&mut self) {
        for node in self.nodes.drain(1..).chain(self.passed.drain(..)) {
            self.numbers[node as usize] = UNSEEN;
        }
    }

    /// A node's number in the region, which it joins if it has none.
    #[inline]
    fn number(&mut self, node: u32) -> u32 {
        let number = &mut self.numbers[node as usize];
        if *number >= PASSED {
            *number = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        *number
    }
}
