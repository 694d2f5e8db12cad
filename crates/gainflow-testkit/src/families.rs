//! The benchmark families, each feasible and bounded by construction unless it says otherwise.

mod cliffs;
mod contested;

use std::f64::consts::TAU;

use gainflow_model::Network;

use crate::draft::{Draft, SLACK, UNLIMITED, link, real, rounded, whole};

/// A benchmark family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Sparse transshipment with 8 arcs a node.
    Transship,
    /// Relaxed generalized assignment with 20 machines to choose from for each job.
    Assign,
    /// Transportation with 10 routes a customer and a price on shortage.
    Transport,
    /// A square grid of lossy two-way lines.
    Grid,
    /// A river basin of 64 sites over many months.
    Reservoir,
    /// Exchange between assets, where every cycle gain is close to 1.
    Currency,
    /// Transshipment with every gain 1 and whole numbers.
    Pure,
    /// One reservoir hour by hour: a single long chain.
    Storage,
    /// Optimal transport between two clouds of points, with an arc for every pair.
    Dense,
    /// A grid of two-way streets with every gain 1, where a few depots serve many corners.
    Roads,
    /// The earth mover's distance between two histograms: a chain of two-way arcs.
    Line,
    /// A stock that grows by a fifth each period, is harvested up to a limit, and may be culled.
    Growth,
    /// A reservoir whose inflow cannot cover its least release: infeasible.
    Drought,
    /// A cyclic store that trades at hourly prices and is never full.
    Seasonal,
    /// The same with its limits forgotten: unbounded.
    Unlimited,
    /// An assignment whose costs are weight times position, so that all jobs prefer the same places.
    Product,
    /// The largest matching in a sparse bipartite graph.
    Matching,
    /// Cash in thirty currencies over many days, at rates that are known ahead.
    Cash,
}

impl Family {
    /// The families that come in every size.
    pub const ALL: [Family; 7] = [
        Self::Transship,
        Self::Assign,
        Self::Transport,
        Self::Grid,
        Self::Reservoir,
        Self::Currency,
        Self::Pure,
    ];

    /// The families on which another solver is at its best, each with its usual number of nodes.
    pub const CONTESTED: [(Family, usize); 3] = [
        (Self::Storage, 8760),
        (Self::Dense, 2048),
        (Self::Roads, 65_536),
    ];

    /// The families on which a simplex can be very slow, each with its usual number of nodes.
    pub const CLIFFS: [(Family, usize); 8] = [
        (Self::Line, 50_000),
        (Self::Growth, 9000),
        (Self::Drought, 24_000),
        (Self::Seasonal, 43_800),
        (Self::Unlimited, 90_000),
        (Self::Product, 1000),
        (Self::Matching, 40_000),
        (Self::Cash, 30_000),
    ];

    /// The family's name in lower case.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// A network of about this many nodes, or the family's smallest.
    pub fn generate(self, nodes: usize, seed: u64) -> Network {
        let (mut draft, nodes) = (Draft::new(seed), nodes.max(4));
        match self {
            Self::Transship => transship(&mut draft, nodes, false),
            Self::Assign => assign(&mut draft, nodes),
            Self::Transport => transport(&mut draft, nodes),
            Self::Grid => grid(&mut draft, nodes.isqrt()),
            Self::Reservoir => reservoir(&mut draft, (nodes / SITES).max(1)),
            Self::Currency => currency(&mut draft, nodes),
            Self::Pure => transship(&mut draft, nodes, true),
            Self::Storage => contested::storage(&mut draft, nodes),
            Self::Dense => contested::dense(&mut draft, nodes / 2),
            Self::Roads => contested::roads(&mut draft, nodes.isqrt()),
            Self::Line => cliffs::line(&mut draft, nodes),
            Self::Growth => cliffs::growth(&mut draft, nodes),
            Self::Drought => cliffs::drought(&mut draft, nodes),
            Self::Seasonal => cliffs::seasonal(&mut draft, nodes, 100.0, 1e7),
            Self::Unlimited => cliffs::seasonal(&mut draft, nodes, UNLIMITED, UNLIMITED),
            Self::Product => cliffs::product(&mut draft, nodes / 2),
            Self::Matching => cliffs::matching(&mut draft, nodes / 2),
            Self::Cash => cliffs::cash(&mut draft, nodes),
        }
        draft.finish()
    }
}

fn transship(draft: &mut Draft, nodes: usize, is_pure: bool) {
    draft.set_node_count(nodes);
    let rng = &mut draft.rng.fork();
    let ends = nodes.isqrt();
    let mut inner: Vec<usize> = (ends + 1..=nodes - ends).collect();
    let mut sinks: Vec<usize> = (nodes - ends + 1..=nodes).collect();
    rng.shuffle(&mut inner);
    rng.shuffle(&mut sinks);
    // A dear path from each source to its own sink makes the network feasible.
    for (source, sink) in (1..).zip(sinks) {
        let amount = whole(rng, 500, 1500);
        (draft.supplies[source], draft.supplies[sink]) = (amount, -amount);
        let mut tail = source;
        for &head in inner.iter().skip(source - 1).step_by(ends).chain([&sink]) {
            draft.add(tail, head, amount, whole(rng, 5000, 10_000), 1.0);
            tail = head;
        }
        if !is_pure {
            draft.add(source, SLACK, UNLIMITED, 0.0, 1.0);
        }
    }
    while draft.arcs.len() < 8 * nodes {
        let (tail, head) = (rng.usize(1..=nodes - ends), rng.usize(ends + 1..=nodes));
        if tail != head {
            let gain = if is_pure { 1.0 } else { real(rng, 0.5, 1.5, 2) };
            draft.add(tail, head, whole(rng, 1, 1000), whole(rng, 1, 10_000), gain);
        }
    }
    draft.arcs.sort_by_key(|arc| arc.tail());
}

fn assign(draft: &mut Draft, nodes: usize) {
    const CHOICES: usize = 20;
    let rng = &mut draft.rng.fork();
    let machines = (nodes / 50).max(CHOICES);
    let jobs = nodes.saturating_sub(machines).max(1);
    draft.set_node_count(jobs + machines);
    let mut loads = vec![0.0; machines];
    for job in 1..=jobs {
        draft.supplies[job] = 1.0;
        let mut candidates = std::collections::BTreeSet::new();
        while candidates.len() < CHOICES {
            candidates.insert(rng.usize(..machines));
        }
        let planted = rng.usize(..CHOICES);
        for (place, machine) in candidates.into_iter().enumerate() {
            let hours = whole(rng, 1, 100);
            if place == planted {
                loads[machine] += hours;
            }
            draft.add(
                job,
                jobs + 1 + machine,
                UNLIMITED,
                111.0 - hours + whole(rng, -10, 10),
                hours,
            );
        }
    }
    for (machine, load) in (jobs + 1..).zip(loads) {
        draft.add(machine, SLACK, load, 0.0, 1.0);
    }
}

fn transport(draft: &mut Draft, nodes: usize) {
    draft.set_node_count(nodes);
    let rng = &mut draft.rng.fork();
    let plants = nodes / 2;
    for plant in 1..=plants {
        draft.add(SLACK, plant, whole(rng, 50, 150), whole(rng, 0, 20), 1.0);
    }
    for customer in plants + 1..=nodes {
        draft.supplies[customer] = -whole(rng, 40, 130);
        draft.add(SLACK, customer, UNLIMITED, 1000.0, 1.0);
        for _ in 0..10 {
            draft.add(
                rng.usize(1..=plants),
                customer,
                whole(rng, 20, 120),
                whole(rng, 1, 100),
                real(rng, 0.6, 1.2, 3),
            );
        }
    }
}

fn grid(draft: &mut Draft, side: usize) {
    let nodes = side * side;
    draft.set_node_count(nodes);
    let rng = &mut draft.rng.fork();
    for node in 1..=nodes {
        draft.supplies[node] = whole(rng, -20, 0);
        draft.add(SLACK, node, UNLIMITED, 5000.0, 1.0);
        if rng.f64() < 0.02 {
            draft.add(SLACK, node, whole(rng, 200, 1200), whole(rng, 10, 90), 1.0);
        }
        let east = (node % side != 0).then_some(node + 1);
        let south = (node + side <= nodes).then_some(node + side);
        for other in east.into_iter().chain(south) {
            let (upper, cost, gain) = (
                whole(rng, 50, 400),
                real(rng, 0.1, 2.0, 3),
                real(rng, 0.97, 0.999, 4),
            );
            draft.add(node, other, upper, cost, gain);
            draft.add(other, node, upper, cost, gain);
        }
    }
}

const SITES: usize = 64;

struct Site {
    downstream: usize,
    storage: Option<f64>,
    demand: Option<f64>,
}

fn reservoir(draft: &mut Draft, months: usize) {
    draft.set_node_count(months * SITES);
    let rng = &mut draft.rng.fork();
    let sites: Vec<Site> = (0..SITES)
        .map(|site| Site {
            downstream: site + rng.usize(1..=6),
            storage: (rng.f64() < 0.3).then(|| whole(rng, 200, 3000)),
            demand: rng.bool().then(|| whole(rng, 20, 120)),
        })
        .collect();
    let canals: Vec<_> = (0..40)
        .map(|_| (rng.usize(..SITES), rng.usize(..SITES), whole(rng, 10, 80)))
        .collect();
    let mut wetness = 1.0;
    for month in 0..months {
        if month % 12 == 0 {
            wetness = real(rng, 0.4, 1.6, 3);
        }
        let season = (TAU * month as f64 / 12.0).sin();
        let first = month * SITES + 1;
        for (node, site) in (first..).zip(&sites) {
            draft.supplies[node] =
                rounded(wetness * (1.0 + 0.9 * season) * real(rng, 5.0, 55.0, 3), 3);
            let river = if site.downstream < SITES {
                link(node, first + site.downstream).with_gain(real(rng, 0.95, 1.0, 3))
            } else {
                link(node, SLACK)
            };
            draft.arcs.push(river.with_lower(0.1));
            if let Some(storage) = site.storage {
                let (next, kept) = if month + 1 < months {
                    (node + SITES, real(rng, 0.985, 0.999, 4))
                } else {
                    (SLACK, 1.0)
                };
                draft.add(node, next, storage / 2.0, -0.02, kept);
                draft.add(node, next, storage / 2.0, 0.0, kept);
            }
            if let Some(demand) = site.demand {
                let width = rounded(demand * (1.0 - 0.6 * season) / 4.0, 3);
                for falloff in [1.0, 4.0, 9.0, 16.0] {
                    draft.add(
                        node,
                        SLACK,
                        width,
                        -rounded(real(rng, 300.0, 400.0, 3) / falloff, 2),
                        1.0,
                    );
                }
            }
        }
        for &(tail, head, upper) in canals.iter().filter(|(tail, head, _)| tail != head) {
            draft.add(
                first + tail,
                first + head,
                upper,
                whole(rng, 5, 60),
                real(rng, 0.85, 0.98, 3),
            );
        }
    }
}

fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1)
        .parse()
        .expect("a formatted number parses")
}

fn currency(draft: &mut Draft, nodes: usize) {
    draft.set_node_count(nodes);
    let rng = &mut draft.rng.fork();
    let prices: Vec<f64> = (0..=nodes)
        .map(|_| 10_f64.powf(real(rng, -2.0, 2.0, 6)))
        .collect();
    for node in 2..=nodes {
        draft.add(
            SLACK,
            node,
            significant(real(rng, 0.0, 100.0, 3) / prices[node], 6),
            0.0,
            1.0,
        );
        let partners = [node - 1, nodes, nodes, nodes].map(|last| rng.usize(1..=last));
        for other in partners.into_iter().filter(|&other| other != node) {
            for (tail, head) in [(node, other), (other, node)] {
                let rate = prices[tail] / prices[head] * (1.0 - real(rng, -0.0002, 0.003, 6));
                let depth = real(rng, 100.0, 2000.0, 3) / prices[tail];
                draft.add(
                    tail,
                    head,
                    significant(depth, 6),
                    0.0,
                    significant(rate, 10),
                );
            }
        }
    }
    for (node, &price) in prices.iter().enumerate().take((nodes / 20).max(2)).skip(1) {
        draft.add(node, SLACK, UNLIMITED, -significant(price, 10), 1.0);
    }
}
