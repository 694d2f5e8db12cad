//! Seriation: ordering the nodes so that neighbours stand close: in a model over many periods, by date.

use gainflow_model::support::Groups;

use crate::start::neighbours::Neighbours;

/// Smoothing passes for each square root of the width, and at most. On CALVIN 20 passes
/// cut the arcs between regions to a third, 60 to a quarter, and more gain less than they cost.
const PASSES: (f64, usize) = (3.0, 60);

/// The share of its last move that a node repeats. It evens out in `k` passes what would take `k²`.
const MOMENTUM: f32 = 0.85;

const UNSEEN: u32 = u32::MAX;

/// The nodes from one end of the network to the other.
pub(super) struct Seriation {
    /// The slack node comes first, and then the hubs.
    pub nodes: Vec<u32>,
    /// The number of steps from end to end, over all components.
    pub length: usize,
}

impl Seriation {
    /// `None` if the network is shorter than `least_length`.
    pub fn find(neighbours: &Neighbours, least_length: usize) -> Option<Seriation> {
        let graph = Graph::new(neighbours);
        let mut search = Search::new(&graph);
        let ends = search.spread(1..neighbours.size as u32);
        if 2 * search.length < least_length {
            return None;
        }
        // The last node that a search reaches is at one end, and a search from there ends at the other.
        let ends = search.spread(ends.into_iter());
        if search.length < least_length {
            return None;
        }
        let from_one_end = search.levels.clone();
        search.spread(ends.into_iter());
        let Search {
            levels,
            visited,
            length,
            ..
        } = search;
        // The two distances share much of what a node's place within its period adds to them.
        let guess =
            |&node: &u32| (levels[node as usize] as f32 - from_one_end[node as usize] as f32) / 2.0;
        let width = visited.len() as f64 / length as f64;
        let passes = ((PASSES.0 * (width - 1.0).max(0.0).sqrt()) as usize).min(PASSES.1);
        let places = graph.smooth(&visited, visited.iter().map(guess).collect(), passes);
        let mut placed: Vec<(f32, u32)> = places.into_iter().zip(visited).collect();
        placed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let nodes = [0]
            .into_iter()
            .chain(neighbours.hubs.iter().copied())
            .chain(placed.into_iter().map(|(_, node)| node))
            .collect();
        Some(Seriation { nodes, length })
    }
}

/// Each node's neighbours, hubs aside.
struct Graph<'a> {
    size: usize,
    neighbours: Groups<u32>,
    hubs: &'a [u32],
}

impl Graph<'_> {
    fn new(neighbours: &Neighbours) -> Graph<'_> {
        let both_ways = neighbours
            .pairs
            .iter()
            .flat_map(|&(tail, head)| [(tail as usize, head), (head as usize, tail)]);
        Graph {
            size: neighbours.size,
            neighbours: Groups::new(neighbours.size, both_ways),
            hubs: &neighbours.hubs,
        }
    }

    /// Moves each of `nodes` towards the mean place of its neighbours, again and again. What is left
    /// is the slowest way to vary over the network, and that is along its length.
    fn smooth(&self, nodes: &[u32], mut places: Vec<f32>, passes: usize) -> Vec<f32> {
        if passes == 0 {
            return places;
        }
        let mut positions = vec![UNSEEN; self.size];
        for (position, &node) in (0..).zip(nodes) {
            positions[node as usize] = position;
        }
        // A flat list of edges has no loop of unpredictable length in it.
        let (mut edges, mut shares) = (Vec::new(), Vec::with_capacity(nodes.len()));
        for (position, &node) in (0..).zip(nodes) {
            let others = self
                .neighbours
                .get(node as usize)
                .iter()
                .map(|&other| positions[other as usize]);
            shares.push(1.0 / (others.len() + 1) as f32);
            edges.extend(
                others
                    .filter(|&other| other < position)
                    .map(|other| (position, other)),
            );
        }
        let (mut pulls, mut moves) = (vec![0.0_f32; nodes.len()], vec![0.0_f32; nodes.len()]);
        for _ in 0..passes {
            for &(one, other) in &edges {
                let gap = places[other as usize] - places[one as usize];
                pulls[one as usize] += gap;
                pulls[other as usize] -= gap;
            }
            for ((place, last), (pull, share)) in places
                .iter_mut()
                .zip(&mut moves)
                .zip(pulls.iter_mut().zip(&shares))
            {
                *last = MOMENTUM * *last + 1.5 * std::mem::take(pull) * share;
                *place += *last;
            }
        }
        places
    }
}

/// Breadth-first searches, one a component, whose levels are numbered on from each other's.
struct Search<'a> {
    graph: &'a Graph<'a>,
    levels: Vec<u32>,
    visited: Vec<u32>,
    length: usize,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph<'a>) -> Search<'a> {
        Search {
            graph,
            levels: Vec::new(),
            visited: Vec::new(),
            length: 0,
        }
    }

    /// Searches from each start that no earlier one has reached. Returns where each search ended.
    fn spread(&mut self, starts: impl Iterator<Item = u32>) -> Vec<u32> {
        self.levels.clear();
        self.levels.resize(self.graph.size, UNSEEN);
        for &hub in self.graph.hubs {
            self.levels[hub as usize] = 0;
        }
        self.visited.clear();
        self.length = 0;
        let mut ends = Vec::new();
        for start in starts {
            if self.levels[start as usize] != UNSEEN {
                continue;
            }
            let (mut next, mut last) = (self.visited.len(), start);
            self.levels[start as usize] = self.length as u32;
            self.visited.push(start);
            while let Some(&node) = self.visited.get(next) {
                for &other in self.graph.neighbours.get(node as usize) {
                    if self.levels[other as usize] == UNSEEN {
                        self.levels[other as usize] = self.levels[node as usize] + 1;
                        self.visited.push(other);
                    }
                }
                (next, last) = (next + 1, node);
            }
            self.length = self.levels[last as usize] as usize + 1;
            ends.push(last);
        }
        ends
    }
}
