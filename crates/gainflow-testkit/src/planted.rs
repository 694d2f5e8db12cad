//! Networks of any size whose answer is known in decimals, full of routes that break even.
//!
//! Prices and flows are drawn first, in cents. Costs and supplies follow from them in whole-number
//! arithmetic, and are rounded only as a file's decimals would be.

mod sequence;

use fastrand::Rng;
use gainflow_model::{Arc, Network};

use crate::draft::{SLACK, UNLIMITED, link, pick};
use crate::{assemble, gmin, side_by_side};
pub use sequence::{PlantedSequence, edits_between};

/// Gains are in thousandths.
const GAINS: [&[i128]; 4] = [
    &[1000],
    &[999, 1000],
    &[800, 1000, 1250],
    &[1, 1000, 1_000_000],
];
const HOSTILE_GAINS: [i128; 14] = [
    1000, 1000, 1000, 1000, 999, 800, 1250, 500, 300, 10, 100_000, 0, -1000, -625,
];
const PRICE_LEVELS: [i128; 3] = [0, 1_000_000, 20_000_000_000];

/// A family of networks with a planted answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlantedFamily {
    /// Prices at one level, 0, 1e6 or 2e10; 60% to 100% of the arcs break even; bounds of 1e12 and
    /// infinity; gains from {1}, {0.999, 1}, {0.8, 1, 1.25} or {0.001, 1, 1000}.
    BreakEven,
    /// The same with free, fixed and negative-bound arcs, bounds of 2^63, zero and negative gains,
    /// self-loops, penalties of 2e10 and profitable loops of 1e12, all in one network.
    Hazards,
}

/// A network and the truth about its decimal data.
#[derive(Clone, Debug)]
pub struct Planted {
    /// The network.
    pub network: Network,
    /// `optimal`, or for one in five `infeasible` or `unbounded`, by half a cent or a cent.
    pub status: &'static str,
    /// The optimum, if there is one.
    pub objective: Option<f64>,
}

fn decimal(digits: i128, places: u32) -> f64 {
    format!("{digits}e-{places}").parse().expect("a number")
}

/// An arc's ends and bounds, with its gain, flow and reduced cost.
#[derive(Clone, Copy)]
struct Planting {
    arc: Arc,
    gain: i128,
    flow: i128,
    reduced: i128,
}

/// Prices and flows are in cents, so costs and supplies have five places and the objective seven.
struct Plan {
    rng: Rng,
    is_hostile: bool,
    tie_share: f64,
    stand_ins: &'static [f64],
    prices: Vec<i128>,
    supplies: Vec<i128>,
    arcs: Vec<Arc>,
    plantings: Vec<Planting>,
    /// The arcs before the penalties.
    ordinary_arcs: usize,
    gains: &'static [i128],
    objective: i128,
}

impl PlantedFamily {
    /// Every family.
    pub const ALL: [PlantedFamily; 2] = [Self::BreakEven, Self::Hazards];

    /// The family's name in lower case, with hyphens.
    pub fn name(self) -> &'static str {
        match self {
            Self::BreakEven => "break-even",
            Self::Hazards => "hazards",
        }
    }

    /// One network of about this many nodes, at least 2, and two to four arcs a node.
    pub fn generate(self, nodes: usize, seed: u64) -> Planted {
        self.plan(nodes, seed).finish()
    }

    fn plan(self, nodes: usize, seed: u64) -> Plan {
        let rng = &mut Rng::with_seed(seed);
        let is_hostile = self == Self::Hazards;
        let level = 100 * pick(rng, &PRICE_LEVELS);
        let gains = if is_hostile && rng.bool() {
            &HOSTILE_GAINS
        } else {
            pick(rng, &GAINS)
        };
        let mut plan = Plan {
            is_hostile,
            tie_share: pick(rng, &[0.6, 0.8, 0.95, 1.0]),
            stand_ins: match is_hostile {
                true => &[1e12, UNLIMITED, 9_223_372_036_854_775_808.0],
                false => pick(rng, &[&[1e12][..], &[UNLIMITED], &[1e12, UNLIMITED]]),
            },
            prices: (0..=nodes)
                .map(|node| {
                    if node == SLACK {
                        0
                    } else {
                        level + rng.i128(0..5000)
                    }
                })
                .collect(),
            supplies: vec![0; nodes + 1],
            arcs: Vec::new(),
            plantings: Vec::new(),
            ordinary_arcs: 0,
            gains,
            objective: 0,
            rng: rng.fork(),
        };
        let (slack_share, span) = (pick(rng, &[0.0, 0.002, 0.1]), pick(rng, &[5, 50, nodes]));
        for count in 0..rng.usize(2 * nodes..=4 * nodes) {
            let tail = count % nodes + 1;
            let head = (tail + rng.usize(..span.min(nodes - usize::from(!is_hostile)))) % nodes + 1;
            let (tail, head) = match rng.f64() < slack_share {
                true => pick(rng, &[(SLACK, head), (tail, SLACK)]),
                false => pick(rng, &[(tail, head), (head, tail)]),
            };
            let Planting {
                arc,
                gain,
                flow,
                reduced,
            } = plan.draw_arc(tail, head, pick(rng, gains));
            plan.plant(arc, gain, flow, reduced);
        }
        plan.ordinary_arcs = plan.arcs.len();
        if is_hostile {
            plan.add_penalties();
        }
        plan
    }
}

impl Plan {
    fn draw_arc(&mut self, tail: usize, head: usize, gain: i128) -> Planting {
        let rng = &mut self.rng;
        let (amount, more, huge) = (
            rng.i128(1..2000),
            rng.i128(1..2000),
            pick(rng, self.stand_ins),
        );
        let cents = |amount| decimal(amount, 2);
        let is_tie = rng.f64() < self.tie_share;
        let (lower, flow, upper, reduced) = match rng.u8(..if self.is_hostile { 12 } else { 10 }) {
            0 if !is_tie => (0.0, amount, cents(amount), -more),
            10 if !is_tie => (cents(amount), amount, cents(amount), more - 1000),
            11 if !is_tie => (cents(-amount), -amount, huge, more),
            _ if !is_tie => (0.0, 0, huge, more),
            0 => (0.0, amount, cents(amount), 0),
            1 => (0.0, amount, cents(amount + more), 0),
            2..=4 => (0.0, amount, huge, 0),
            10 => (-huge, amount - more, huge, 0),
            11 => (-huge, -amount, cents(more - 1), 0),
            _ => (0.0, 0, huge, 0),
        };
        let arc = link(tail, head).with_bounds(lower, upper);
        Planting {
            arc,
            gain,
            flow,
            reduced,
        }
    }

    /// Adds an arc with this gain, flow and reduced cost.
    fn plant(&mut self, arc: Arc, gain: i128, flow: i128, reduced: i128) {
        let (tail, head) = (arc.tail().number(), arc.head().number());
        let cost = 1000 * (reduced - self.prices[tail]) + gain * self.prices[head];
        self.supplies[tail] += 1000 * flow;
        self.supplies[head] -= gain * flow;
        self.objective += cost * flow;
        self.plantings.push(Planting {
            arc,
            gain,
            flow,
            reduced,
        });
        self.arcs
            .push(arc.with_gain(decimal(gain, 3)).with_cost(decimal(cost, 5)));
    }

    /// Idle arcs to and from the slack node, 2e10 dearer than the prices.
    fn add_penalties(&mut self) {
        let spacing = pick(&mut self.rng, &[1, 10, self.prices.len()]);
        for node in (1..self.prices.len()).step_by(spacing) {
            for arc in [link(SLACK, node), link(node, SLACK)] {
                self.plant(arc.with_upper(1e12), 1000, 0, 100 * PRICE_LEVELS[2]);
            }
        }
    }

    /// A new node at about the price of `near`.
    fn add_node(&mut self, near: usize) -> usize {
        self.prices.push(self.prices[near] + self.rng.i128(1..2000));
        self.supplies.push(0);
        self.prices.len() - 1
    }

    /// A loop of three arcs through `first`, whose costs add up to a loss of `profit` cents.
    fn add_loop(&mut self, first: usize, upper: f64, profit: i128) {
        let (second, third) = (self.add_node(first), self.add_node(first));
        let flow = if profit > 0 && upper.is_finite() {
            100 * upper as i128
        } else {
            0
        };
        for (tail, head, reduced) in [
            (first, second, 0),
            (second, third, 0),
            (third, first, -profit),
        ] {
            self.plant(link(tail, head).with_upper(upper), 1000, flow, reduced);
        }
    }

    fn finish(mut self) -> Planted {
        let somewhere = self.rng.usize(1..self.prices.len());
        let profit = if self.is_hostile {
            pick(&mut self.rng, &[0, 0, 100])
        } else {
            0
        };
        let status = match self.rng.u8(..10) {
            0 => {
                // A town that gets 10 and needs 10.005, on a loop that can carry 1e12.
                let town = self.add_node(somewhere);
                self.plant(link(somewhere, town).with_upper(10.0), 1000, 1000, 0);
                self.supplies[town] -= 500;
                self.add_loop(town, 1e12, profit);
                "infeasible"
            }
            1 => {
                self.add_loop(somewhere, UNLIMITED, 1);
                "unbounded"
            }
            _ => {
                self.add_loop(somewhere, 1e12, profit);
                "optimal"
            }
        };
        self.rng.shuffle(&mut self.arcs);
        self.planted(status)
    }

    fn planted(&self, status: &'static str) -> Planted {
        let supplies: Vec<f64> = self.supplies[1..]
            .iter()
            .map(|&supply| decimal(supply, 5))
            .collect();
        Planted {
            network: assemble(&supplies, &self.arcs),
            status,
            objective: (status == "optimal").then(|| decimal(self.objective, 7)),
        }
    }
}

/// The network followed by an unrelated one with a supply of 1e12, a profitable loop of 1e15 and a
/// price of 2e10. That has an optimum, so it changes neither the verdict nor the cost of the first's arcs.
pub fn beside_huge_numbers(network: &Network) -> Network {
    let huge = "p gmin 4 5\nn 1 1e12\nn 4 -0.5\na 1 0 0 inf 0 1\na 1 2 0 1e15 -1 1\na 2 1 0 1e15 0 1\na 0 3 0 1e12 2e10 1\na 3 4 0 inf 0.01 0.999";
    side_by_side(&[network.clone(), gmin::parse(huge).expect("valid text")])
}
