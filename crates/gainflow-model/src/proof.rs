//! The one check of an outcome's proof. It reads only the network and the outcome.

mod aggregated_balance;
mod allowance;
mod arc_sums;
mod duality_gap;
mod feasible;
mod infeasible;
mod optimal;
mod partition;
mod price_refinement;
mod small_errors;
mod unbounded;

use crate::{Arc, ArcId, Network, NodeId, Outcome, Tolerance};
use allowance::Allowance;
use infeasible::check_farkas;
use optimal::check_optimal;
use unbounded::check_unbounded;

/// The worst relative errors that [`check`] measured; 0 where the proof has no such part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Residuals {
    balance: f64,
    bounds: f64,
    slackness: f64,
}

impl Residuals {
    /// The worst imbalance at a node, relative to the largest term there.
    pub fn balance(&self) -> f64 {
        self.balance
    }

    /// The worst breach of a bound, relative to the arc's flow.
    pub fn bounds(&self) -> f64 {
        self.bounds
    }

    /// The worst breach of complementary slackness: an arc's share of the duality gap.
    pub fn slackness(&self) -> f64 {
        self.slackness
    }
}

/// Why a proof does not hold. Nodes and arcs go by their name, or else their number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The solver stopped early, so there is nothing to check.
    #[error("the answer has no verdict to check")]
    NoVerdict,
    /// The named array is not this many finite numbers.
    #[error("the {0} are not {1} finite numbers")]
    Shape(&'static str, usize),
    /// This node is out of balance by this relative amount.
    #[error("node {0} is out of balance by {1:.1e}, relative to its flows")]
    Balance(String, f64),
    /// This arc is outside its bounds by this relative amount.
    #[error("arc {0} is outside its bounds by {1:.1e}, relative to its flow")]
    Bounds(String, f64),
    /// This arc's reduced cost has the wrong sign, by this relative amount.
    #[error(
        "arc {0} could lower the cost: its reduced cost is wrong by {1:.1e}, relative to its terms"
    )]
    Slackness(String, f64),
    /// The stored reduced cost of this arc does not follow from the potentials.
    #[error("the reduced cost of arc {0} does not follow from the potentials")]
    ReducedCost(String),
    /// The claimed objective, first, is not the cost of the flows, second.
    #[error("the objective {0} is not the cost of the flows, {1}")]
    Objective(f64, f64),
    /// The objective, first, is not the least cost that the potentials prove, second.
    #[error("the objective is {0}, but the potentials prove {1}")]
    Gap(f64, f64),
    /// The Farkas weights leave room for a feasible flow.
    #[error("the Farkas weights do not prove infeasibility")]
    Farkas,
    /// The ray runs into a finite bound of this arc.
    #[error("the ray meets a finite bound of arc {0}")]
    RayBlocked(String),
    /// The ray does not conserve flow at this node.
    #[error("the ray does not conserve flow at node {0}")]
    RayBalance(String),
    /// The ray does not lower the cost.
    #[error("the ray does not lower the cost")]
    RayCost,
}

/// Checks an outcome's proof against the network. An ordinary one takes a single pass over the arcs.
///
/// The tolerance `τ` applies to the network's data, each datum plus one unit: `X₁` of flow or `C₁` of
/// cost. That is 1, or the largest amount or cost if all are smaller, so a network in tiny units is not
/// waved through. `ρx = 1e-12`, `ρ = 2e-13` and `ε = 4.4e-16` stand for rounding. `docs/guarantees.md`
/// defines the remaining terms, and says what follows from each inequality.
///
/// **A feasible flow** `x` has, with the imbalance `e`, supply `b` and largest term `t` of each node:
///
/// ```text
/// (P1)  lower − x ≤ τ·(X₁ + |lower|), and likewise for the upper bound
/// (P2)  |e| ≤ τ·(X₁ + t)
/// (P3)  |e| ≤ τ·(X₁ + |b|), or else, in each group of nodes where large flows cancel,
/// (P4)  |Σ y·e| ≤ τ·data + ρx·net + γ·cancelled
/// ```
///
/// **An optimum** `z` has a feasible flow. An arc has cost `c` and reduced cost `r`, whose larger term
/// in potentials is `P`, and is cheapest at the bound `v`. With `Z = C₁·X₁ + |Σ c·x|`:
///
/// ```text
/// (D1)  |r| ≤ τ·(C₁ + |c| + P) unless x is at v
/// (D2)  |z − Σ c·x| ≤ τ·Z + ε·Σ |c·x|
/// (D3)  Σ |r|·|x − v| ≤ τ·Z over the arcs with |r| > δ, the largest tie
/// (D4)  −10·τ·Z − R ≤ z − D ≤ τ·Z + R for the dual objective D and its rounding R
/// ```
///
/// (D3) and (D4) may use potentials refined in double length. By (D3), no flow `x′` with the same
/// balances costs less than `Σ c·x − τ·Z − Σ δ·|x′ − x|`.
///
/// **Farkas weights** `y` have, with each arc's `s = y(tail) − gain·y(head)` greatest at the bound `v`:
///
/// ```text
/// (F)   Σ y·b − Σ s·v > (ε + Σ share)·(Σ |y·b| + Σ |s·v|)
/// ```
///
/// **A ray** `d` comes with a feasible flow, and has:
///
/// ```text
/// (R1)  d > 0 only where upper = ∞, and d < 0 only where lower = −∞
/// (R2)  |Σ y·e| ≤ ρx·net + γ·cancelled at each node and in each group
/// (R3)  −Σ c·d > (ε + σ)·Σ |c·d| + U
/// ```
///
/// # Errors
/// A breach of the first condition that fails.
pub fn check(
    network: &Network,
    outcome: &Outcome,
    tolerance: Tolerance,
) -> Result<Residuals, ProofError> {
    let allowance = |flows| Allowance::new(network, flows, tolerance);
    match outcome {
        Outcome::Optimal(solution) => {
            check_optimal(network, solution, &allowance(solution.flows()))
        }
        Outcome::Infeasible(certificate) => check_farkas(network, certificate, &allowance(&[])),
        Outcome::Unbounded(proof) => check_unbounded(network, proof, &allowance(proof.flows())),
        Outcome::Stopped(_) => Err(ProofError::NoVerdict),
    }
}

/// `f64::max` without its handling of NaN, which is slow and which the callers have ruled out.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min` likewise.
#[inline]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `P`: the larger of a reduced cost's terms in potentials, which go by node number.
#[inline]
fn price_terms(arc: &Arc, potentials: &[f64]) -> f64 {
    let into = arc.gain() * potentials[arc.head().number()];
    larger(potentials[arc.tail().number()].abs(), into.abs())
}

/// `v`: the bound at which an arc with this reduced cost is cheapest.
#[inline]
fn wanted_bound(arc: &Arc, reduced_cost: f64) -> f64 {
    std::hint::select_unpredictable(reduced_cost > 0.0, arc.lower(), arc.upper())
}

/// The exponent must be that of a normal number.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A ray or Farkas weights times a power of two, which changes no digit and nothing that they prove.
/// The largest magnitude ends between 1 and 2⁶⁰⁰, far from underflow and overflow.
fn normalised(values: &[f64]) -> Vec<f64> {
    let largest = values.iter().map(|value| value.abs()).fold(0.0, larger);
    let exponent = (largest.log2().floor() as i32).max(-1074);
    // In two steps, since 2¹⁰⁷⁴ is no `f64`.
    let shift = exponent.clamp(0, 599) - exponent;
    let factors = [shift / 2, shift - shift / 2].map(power_of_two);
    let scaled = |value: &f64| value * factors[0] * factors[1];
    values.iter().map(scaled).collect()
}

fn node_label(network: &Network, index: usize) -> String {
    network.node_label(NodeId::from_index(index)).into_owned()
}

fn arc_label(network: &Network, index: usize) -> String {
    network.arc_label(ArcId::from_index(index)).into_owned()
}

fn check_shape(what: &'static str, values: &[f64], count: usize) -> Result<(), ProofError> {
    // Only for an infinity or NaN does 1 added to the exponent's bits carry into the sign bit.
    let carries = values
        .iter()
        .fold(0, |all, value| all | (value.abs().to_bits() + (1 << 52)));
    let finite = carries >> 63 == 0;
    if values.len() == count && finite {
        Ok(())
    } else {
        Err(ProofError::Shape(what, count))
    }
}
