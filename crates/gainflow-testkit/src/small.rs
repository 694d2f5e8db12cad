//! Small random networks, plain and hostile, with all three verdicts.

use fastrand::Rng;
use gainflow_model::{Arc, Network};

use crate::TreeShape;
use crate::draft::{Draft, SLACK, UNLIMITED, link, pick, real, whole};

const MOST_NODES: usize = 12;

/// Exact in binary, so sums and products of a few are too.
const BINARY_GAINS: [f64; 8] = [0.25, 0.5, 0.5, 0.75, 1.0, 1.0, 1.5, 2.0];

/// Made of the primes 2, 3 and 5, so a short product is 1 or more than 1e-5 from it.
const DECIMAL_GAINS: [f64; 14] = [
    0.01, 0.1, 0.3, 0.5, 0.625, 0.8, 0.9, 1.0, 1.0, 1.2, 1.25, 1.6, 10.0, 100.0,
];

/// A family of small networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SmallFamily {
    /// Small whole numbers, and gains that are exact in binary.
    Plain,
    /// Whole numbers with every gain 1.
    Whole,
    /// Decimal data, with gains from 0.01 to 100 whose products are often 1.
    Decimal,
    /// Free, fixed and negative-bound arcs.
    OddBounds,
    /// Nearly every flow, bound and cost is 0 or 1.
    Degenerate,
    /// Zero and negative gains.
    SignedGains,
    /// Bounds of 1e12 and 2^63.
    StandIns,
    /// Costs from 1e-6 to 2e10.
    WideCosts,
    /// Feasible or infeasible by 1e-3 to 1e-12.
    Barely,
    /// Gains from 1e-6 to 1e6.
    WideGains,
    /// Cycle gains at 1 and within 1e-3 to 1e-12 of it.
    NearUnit,
    /// Each arc from any of the other families.
    Mixed,
}

impl SmallFamily {
    /// Every family.
    pub const ALL: [SmallFamily; 12] = [
        Self::Plain,
        Self::Whole,
        Self::Decimal,
        Self::OddBounds,
        Self::Degenerate,
        Self::SignedGains,
        Self::StandIns,
        Self::WideCosts,
        Self::Barely,
        Self::WideGains,
        Self::NearUnit,
        Self::Mixed,
    ];

    /// The family's name in lower case, with hyphens.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Whole => "whole",
            Self::Decimal => "decimal",
            Self::OddBounds => "odd-bounds",
            Self::Degenerate => "degenerate",
            Self::SignedGains => "signed-gains",
            Self::StandIns => "stand-ins",
            Self::WideCosts => "wide-costs",
            Self::Barely => "barely",
            Self::WideGains => "wide-gains",
            Self::NearUnit => "near-unit",
            Self::Mixed => "mixed",
        }
    }

    /// One network of up to a dozen nodes.
    pub fn generate(self, seed: u64) -> Network {
        let mut rng = Rng::with_seed(seed);
        let most = pick(&mut rng, &[4, 8, MOST_NODES]);
        self.generate_sized(rng.usize(1..=most), rng.u64(..))
    }

    /// One network of this many nodes, at least 1. It is built round a feasible flow, and may then have a supply moved.
    pub fn generate_sized(self, nodes: usize, seed: u64) -> Network {
        self.generate_on(None, nodes, seed)
    }

    /// As [`SmallFamily::generate_sized`], on a graph of this shape with at least 5 nodes.
    pub fn generate_tree(self, shape: TreeShape, nodes: usize, seed: u64) -> Network {
        self.generate_on(
            Some(shape.ends(nodes, &mut Rng::with_seed(!seed))),
            nodes,
            seed,
        )
    }

    /// A network with these tails and heads, or random ones.
    fn generate_on(self, ends: Option<Vec<(usize, usize)>>, nodes: usize, seed: u64) -> Network {
        let mut draft = Draft::new(seed);
        let rng = &mut draft.rng.fork();
        // Left alone, nearly every larger network would be unbounded.
        let is_kept_bounded = nodes > MOST_NODES && rng.f64() < 0.8;
        draft.set_node_count(nodes);
        let worths: Vec<f64> = (0..=nodes).map(|_| pick(rng, &DECIMAL_GAINS)).collect();
        // Few slack arcs and short hops give bases with several 1-trees.
        let (slack_share, span) = (pick(rng, &[0.0, 0.1, 0.3]), pick(rng, &[2, nodes]));
        let count = rng.usize(nodes - 1..=3 * nodes + 1);
        for position in 0..ends.as_ref().map_or(count, Vec::len) {
            let tail = rng.usize(1..=nodes);
            let head = (tail + rng.usize(..span)) % nodes + 1;
            let (tail, head) = if rng.f64() < slack_share {
                pick(rng, &[(SLACK, head), (tail, SLACK)])
            } else {
                pick(rng, &[(tail, head), (head, tail)])
            };
            let (tail, head) = ends.as_ref().map_or((tail, head), |ends| ends[position]);
            let mut arc = self.dress(rng, link(tail, head));
            if self == Self::NearUnit {
                arc = arc.with_gain(arc.gain() * worths[tail] / worths[head]);
            }
            if is_kept_bounded && arc.upper().is_infinite() {
                arc = arc.with_cost(arc.cost().abs());
            }
            if is_kept_bounded && arc.lower().is_infinite() {
                arc = arc.with_cost(arc.cost().min(0.0));
            }
            let inside = match self {
                Self::Degenerate => 0.0,
                Self::Barely if arc.upper().is_finite() => pick(rng, &[arc.lower(), arc.upper()]),
                _ => self.amount(rng) * pick(rng, &[0.0, 1.0, 1.0, -1.0]),
            };
            draft.plant(arc, inside.clamp(arc.lower(), arc.upper()));
        }
        let moved = &mut draft.supplies[rng.usize(1..=nodes)];
        if self == Self::Barely {
            *moved += tiny(rng) * moved.abs().max(1.0);
        } else if rng.f64() < 0.3 {
            *moved = self.supply(rng);
        }
        draft.finish()
    }

    /// Gives an arc the family's bounds, cost and gain.
    pub(crate) fn dress(self, rng: &mut Rng, arc: Arc) -> Arc {
        let (lower, upper) = self.drawn(rng).bounds(rng);
        arc.with_bounds(lower, upper)
            .with_cost(self.drawn(rng).cost(rng))
            .with_gain(self.drawn(rng).gain(rng))
    }

    /// The family to draw one number from.
    fn drawn(self, rng: &mut Rng) -> SmallFamily {
        if self == Self::Mixed {
            pick(rng, &Self::ALL[..Self::ALL.len() - 1])
        } else {
            self
        }
    }

    fn amount(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Degenerate => whole(rng, 0, 1),
            Self::Decimal | Self::Barely | Self::NearUnit => real(rng, 0.0, 10.0, 1),
            _ => whole(rng, 0, 10),
        }
    }

    pub(crate) fn supply(self, rng: &mut Rng) -> f64 {
        self.amount(rng) - self.amount(rng)
    }

    pub(crate) fn bounds(self, rng: &mut Rng) -> (f64, f64) {
        let (one, other) = (self.amount(rng), self.amount(rng));
        let huge = pick(rng, &[1e12, 2_f64.powi(63)]);
        match self {
            Self::OddBounds | Self::SignedGains if rng.bool() => pick(
                rng,
                &[
                    (-UNLIMITED, UNLIMITED),
                    (one, one),
                    (-one, other),
                    (-UNLIMITED, one),
                    (-one, UNLIMITED),
                    (-one - other, -one),
                ],
            ),
            Self::StandIns if rng.bool() => pick(
                rng,
                &[(0.0, huge), (0.0, huge), (-huge, huge), (-huge, one)],
            ),
            _ => pick(
                rng,
                &[
                    (0.0, one),
                    (0.0, one + other),
                    (0.0, UNLIMITED),
                    (0.0, UNLIMITED),
                    (one, one + other),
                ],
            ),
        }
    }

    pub(crate) fn cost(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Degenerate => pick(rng, &[-1.0, 0.0, 0.0, 1.0, 1.0]),
            Self::Decimal | Self::NearUnit => pick(rng, &[0.0, 1.0, 1.0]) * real(rng, -1.0, 3.0, 1),
            Self::WideCosts => pick(rng, &[-1.0, 1.0, 1.0, 2.0]) * 10_f64.powi(rng.i32(-6..=10)),
            _ => whole(rng, -4, 10),
        }
    }

    pub(crate) fn gain(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Whole => 1.0,
            Self::Decimal | Self::Barely | Self::WideCosts => pick(rng, &DECIMAL_GAINS),
            Self::SignedGains => pick(rng, &BINARY_GAINS) * pick(rng, &[-1.0, -1.0, 0.0, 1.0, 1.0]),
            Self::WideGains => 10_f64.powf(real(rng, -6.0, 6.0, 1)),
            Self::NearUnit => 1.0 + pick(rng, &[0.0, 1.0]) * tiny(rng),
            _ => pick(rng, &BINARY_GAINS),
        }
    }
}

/// ±1e-3 to ±1e-12.
fn tiny(rng: &mut Rng) -> f64 {
    pick(rng, &[-1.0, 1.0]) * 10_f64.powi(rng.i32(-12..=-3))
}
