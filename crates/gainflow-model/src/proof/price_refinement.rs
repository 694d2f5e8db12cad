//! Potentials in double length, and their iterative refinement.
//!
//! Behind an arc that costs 1e12, potentials in `f64` hold few digits of the other costs. Forgiving
//! their rounding would forgive a dearer route too. So the digits are recovered instead, by solving
//! for zero reduced costs on a spanning forest. Soundness does not depend on that forest: whatever
//! prices come out must still close the duality gap.

use super::optimal::Claim;
use super::{larger, smaller, wanted_bound};
use crate::Arc;
use crate::support::Wide;
use crate::support::tolerances::ROUND_OFF;

/// By node number.
#[derive(Clone)]
pub(super) struct Prices {
    values: Vec<Wide>,
    /// Empty until refined.
    sensitivities: Vec<Sensitivity>,
    /// Whether they began at 0, so that even an idle arc is in the forest only if it demands its price.
    are_from_zero: bool,
}

/// The random changes of the costs that are followed through the forest. Each more makes it a
/// thousand times rarer that all cancel on a cycle, and a tie goes unrecognised.
const SAMPLES: usize = 3;

/// How a refined price depends on the data of the forest.
#[derive(Clone, Copy, Default)]
struct Sensitivity {
    /// Its change when each cost in use changes by a random share of itself. What two prices have in common
    /// cancels in a reduced cost, so only the costs on that arc's own cycle remain.
    to_costs: [f64; SAMPLES],
    /// The largest term `|g·p(head)|` that it follows from, of those with a gain other than 1.
    to_gains: f64,
    /// The part of it that arcs between their bounds call for. An idle arc, however dear, adds nothing.
    paid: f64,
}

impl Sensitivity {
    fn size(&self) -> f64 {
        self.to_costs.map(f64::abs).into_iter().fold(0.0, larger)
    }

    fn times(self, factor: f64) -> Sensitivity {
        Sensitivity {
            to_costs: self.to_costs.map(|change| change * factor),
            to_gains: self.to_gains * factor.abs(),
            paid: self.paid * factor,
        }
    }

    fn plus(self, other: Sensitivity) -> Sensitivity {
        Sensitivity {
            to_costs: std::array::from_fn(|k| self.to_costs[k] + other.to_costs[k]),
            to_gains: larger(self.to_gains, other.to_gains),
            paid: self.paid + other.paid,
        }
    }
}

/// Numbers from −1 to 1 that depend on the arc's index alone.
fn random_shares(index: usize) -> [f64; SAMPLES] {
    let mut state = index as u64;
    [(); SAMPLES].map(|()| {
        for _ in 0..2 {
            state = (state ^ (state >> 29))
                .wrapping_add(1)
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        state as i64 as f64 / i64::MAX as f64
    })
}

pub(super) struct ReducedCost {
    pub value: f64,
    pub exact: Wide,
    /// What even double length may have lost.
    pub error: f64,
    /// `P`: the larger of the two terms in prices.
    pub price: f64,
}

/// The order in which arcs are offered to the forest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    BetweenBounds,
    WrongSign,
    NearlyTied,
}

impl Prices {
    pub fn new(potentials: &[f64]) -> Prices {
        Prices {
            values: potentials.iter().copied().map(Wide::from).collect(),
            sensitivities: Vec::new(),
            are_from_zero: potentials.iter().all(|&potential| potential == 0.0),
        }
    }

    pub fn at(&self, node: usize) -> Wide {
        self.values[node]
    }

    fn terms(&self, arc: &Arc) -> (f64, f64) {
        let [tail, head] = [arc.tail(), arc.head()].map(|end| self.at(end.number()).value());
        (tail, arc.gain() * head)
    }

    /// Whether `f64` is enough to see that the reduced cost is positive.
    pub fn is_plainly_dear(&self, arc: &Arc) -> bool {
        let (out, into) = self.terms(arc);
        arc.cost() + out - into > 2.0 * ROUND_OFF * larger(out.abs(), into.abs())
    }

    pub fn reduced_cost(&self, arc: &Arc) -> ReducedCost {
        let mut sum = self.at(arc.head().number()).times(-arc.gain());
        sum.add(self.at(arc.tail().number()));
        sum.add(arc.cost());
        let (out, into) = self.terms(arc);
        let price = larger(out.abs(), into.abs());
        ReducedCost {
            value: sum.value(),
            exact: sum.normalised(),
            error: 2.0 * ROUND_OFF * ROUND_OFF * price,
            price,
        }
    }

    /// `K` and `M`: the size of the costs, and of the terms with gains, whose rounding refinement has
    /// moved into this arc's reduced cost.
    pub fn data_scales(&self, arc: &Arc) -> (f64, f64) {
        if self.sensitivities.is_empty() {
            return (arc.cost().abs(), 0.0);
        }
        let [tail, head] = [arc.tail(), arc.head()].map(|end| self.sensitivities[end.number()]);
        let both = tail.plus(head.times(-arc.gain()));
        let paid = larger(tail.paid.abs(), (arc.gain() * head.paid).abs());
        (
            arc.cost().abs() + both.size(),
            smaller(larger(both.to_gains, self.gain_term(arc)), paid),
        )
    }

    /// The term of a reduced cost that the rounding of a decimal gain changes. A gain of 1 is exact.
    fn gain_term(&self, arc: &Arc) -> f64 {
        if arc.gain().abs() == 1.0 {
            0.0
        } else {
            self.terms(arc).1.abs()
        }
    }

    /// The same prices with the `K` and `M` of a step of refinement. On a badly conditioned forest the
    /// step itself can spoil prices that were right to their last digits.
    pub fn with_data_scales(&self, claim: &Claim<'_>) -> Prices {
        let mut traced = self.clone();
        traced.refine(claim);
        Prices {
            values: self.values.clone(),
            ..traced
        }
    }

    /// One step. Among equals the forest takes the arcs with the least uncertain data first, so the
    /// rounding of a cycle that breaks even ends on the arc that can best account for it.
    pub fn refine(&mut self, claim: &Claim<'_>) {
        let (arcs, allowance) = (claim.network.arcs(), claim.allowance);
        let mut offered = Vec::new();
        for (index, (arc, &flow)) in arcs.iter().zip(claim.flows).enumerate() {
            let reduced = self.reduced_cost(arc);
            let noise = if self.sensitivities.is_empty() {
                FIRST_NOISE * allowance.dual_rounding * larger(reduced.price, arc.cost().abs())
            } else {
                let (costs, _) = self.data_scales(arc);
                allowance.dual_rounding * costs + 2.0 * MARGIN * reduced.error
            };
            let rests_on =
                |bound: f64| bound.is_finite() && (flow - bound).abs() <= allowance.at_bound(bound);
            let priority = if !rests_on(arc.lower()) && !rests_on(arc.upper()) {
                Priority::BetweenBounds
            } else if arc.lower() == arc.upper() {
                continue;
            } else if reduced.value.abs() <= noise {
                Priority::NearlyTied
            } else if !rests_on(wanted_bound(arc, reduced.value)) {
                Priority::WrongSign
            } else {
                continue;
            };
            // Aiming just off 0, towards the nearer bound, leaves the sign in no doubt.
            let side = (arc.upper() - flow) - (flow - arc.lower());
            let aim = if side.is_nan() {
                0.0
            } else {
                (MARGIN * reduced.error).copysign(side)
            };
            let data = (arc.cost().abs() + self.gain_term(arc)).to_bits();
            offered.push(((priority, data, index), reduced.value - aim));
        }
        offered.sort_unstable_by_key(|&(key, _)| key);

        let mut forest = Corrections::new(self.values.len(), allowance.dual_rounding);
        for ((priority, _, index), residual) in offered {
            let arc = &arcs[index];
            // An idle arc, however dear, accounts for no rounding but its own.
            let is_used = priority == Priority::BetweenBounds;
            let used_cost = if is_used { arc.cost() } else { 0.0 };
            let own = Sensitivity {
                to_costs: random_shares(index).map(|share| share * used_cost),
                to_gains: self.gain_term(arc),
                paid: arc.cost(),
            };
            if let Some((root, mut link)) = forest.solve(arc, residual, own) {
                if !is_used && !self.are_from_zero {
                    link.sensitivity.paid = 0.0;
                }
                forest.links[root] = link;
            }
        }
        self.sensitivities.clear();
        for (node, value) in self.values.iter_mut().enumerate() {
            let link = forest.link_to_root(node);
            value.add(link.offset);
            *value = value.normalised();
            self.sensitivities.push(link.sensitivity);
        }
    }
}

/// The share of `ρ·P` within which a claimed reduced cost is taken for that of a basic arc.
const FIRST_NOISE: f64 = 0.02;

/// How many times its own error a refined reduced cost stays from 0.
const MARGIN: f64 = 2.0;

/// A node's correction is `factor·correction(parent) + offset`.
#[derive(Clone, Copy)]
struct Link {
    parent: usize,
    factor: f64,
    offset: f64,
    sensitivity: Sensitivity,
}

/// Disjoint sets of nodes whose corrections determine one another. A root's is 0, and the slack node
/// is the root of all that are fixed.
struct Corrections {
    links: Vec<Link>,
    path: Vec<usize>,
    /// A cycle whose gain is this near 1 fixes no price.
    gain_rounding: f64,
}

impl Corrections {
    fn new(size: usize, gain_rounding: f64) -> Corrections {
        let root = |node| Link {
            parent: node,
            factor: if node == 0 { 0.0 } else { 1.0 },
            offset: 0.0,
            sensitivity: Sensitivity::default(),
        };
        Corrections {
            links: (0..size).map(root).collect(),
            path: Vec::new(),
            gain_rounding,
        }
    }

    /// Hangs the node, and those above it, straight from their root.
    fn link_to_root(&mut self, node: usize) -> Link {
        let mut top = node;
        while self.links[top].parent != top {
            self.path.push(top);
            top = self.links[top].parent;
        }
        let mut above = self.links[top];
        while let Some(below) = self.path.pop() {
            let link = &mut self.links[below];
            *link = Link {
                parent: top,
                factor: link.factor * above.factor,
                offset: link.factor * above.offset + link.offset,
                sensitivity: link.sensitivity.plus(above.sensitivity.times(link.factor)),
            };
            above = *link;
        }
        above
    }

    /// The link of a root that makes `residual + correction(tail) − gain·correction(head)` zero, unless
    /// the forest has already decided that sum.
    fn solve(&mut self, arc: &Arc, residual: f64, own: Sensitivity) -> Option<(usize, Link)> {
        let [tail, head] = [arc.tail(), arc.head()].map(|end| self.link_to_root(end.number()));
        let (out, into) = (tail.factor, -arc.gain() * head.factor);
        // Solving for the root with the larger coefficient keeps every factor within 1.
        let ((root, pivot), (parent, other)) = if tail.parent == head.parent {
            ((tail.parent, out + into), (0, 0.0))
        } else if out.abs() >= into.abs() {
            ((tail.parent, out), (head.parent, into))
        } else {
            ((head.parent, into), (tail.parent, out))
        };
        (pivot.abs() > self.gain_rounding * out.abs()).then(|| {
            let ends = tail.sensitivity.plus(head.sensitivity.times(-arc.gain()));
            let link = Link {
                parent: if other == 0.0 { 0 } else { parent },
                factor: -other / pivot,
                offset: -(residual + tail.offset - arc.gain() * head.offset) / pivot,
                sensitivity: own.plus(ends).times(-1.0 / pivot),
            };
            (root, link)
        })
    }
}
