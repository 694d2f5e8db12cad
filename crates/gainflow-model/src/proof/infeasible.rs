//! The proof of infeasibility: Farkas weights, and (F).

use super::allowance::Allowance;
use super::{ProofError, Residuals, check_shape, larger, normalised, power_of_two};
use crate::support::Wide;
use crate::support::tolerances::{ROUND_OFF, UNDERFLOW};
use crate::{Arc, FarkasCertificate, HUGE_BOUND, Network};

pub(super) fn check_farkas(
    network: &Network,
    certificate: &FarkasCertificate,
    allowance: &Allowance,
) -> Result<Residuals, ProofError> {
    check_shape(
        "Farkas weights",
        certificate.weights(),
        network.node_count(),
    )?;
    let weights = normalised(certificate.weights());
    let (mut gap, mut terms) = (Wide::default(), 0.0);
    let mut add = |term: f64| {
        gap.add(term);
        terms += term.abs();
    };
    for (weight, supply) in weights.iter().zip(network.supplies()) {
        add(weight * supply);
    }
    // The share of the terms that rounding could account for.
    let mut doubt = ROUND_OFF;
    for arc in network.arcs() {
        let Some(slope) = Slope::of(arc, &weights) else {
            continue;
        };
        let bound = if slope.value > 0.0 {
            arc.upper()
        } else {
            arc.lower()
        };
        if slope.share <= allowance.dual_rounding && bound.abs() >= HUGE_BOUND {
            // Weights that differ by their rounding would let an unlimited arc close any gap. It is
            // charged instead for carrying all the terms together, which only a circulation exceeds.
            doubt += slope.share;
            add(-slope.times(arc.least_flow()));
        } else {
            add(-slope.times(bound));
        }
    }
    // (F). The last term covers every product that underflowed.
    if gap.value() > doubt * terms + f64::MIN_POSITIVE {
        Ok(Residuals::default())
    } else {
        Err(ProofError::Farkas)
    }
}

/// `s = y(tail) − gain·y(head)`, to full precision however small its terms are.
struct Slope {
    /// `s·scale²`.
    value: f64,
    scale: f64,
    /// `|s|` over the larger of its terms.
    share: f64,
}

impl Slope {
    /// `None` if both terms are 0.
    fn of(arc: &Arc, weights: &[f64]) -> Option<Slope> {
        let (tail, head) = (arc.tail().value_in(weights), arc.head().value_in(weights));
        let (gain, head) = if head == 0.0 || arc.gain() == 0.0 {
            (0.0, 0.0)
        } else {
            (arc.gain(), head)
        };
        if tail == 0.0 && head == 0.0 {
            return None;
        }
        // This lifts the product of any two numbers out of the subnormal range, and none to infinity.
        let is_tiny = larger(tail.abs(), (gain * head).abs()) < UNDERFLOW;
        let scale = if is_tiny { power_of_two(600) } else { 1.0 };
        let (tail, gain, head) = (tail * scale * scale, gain * scale, head * scale);
        let value = head.mul_add(-gain, tail);
        Some(Slope {
            value,
            scale,
            share: value.abs() / larger(tail.abs(), (gain * head).abs()),
        })
    }

    fn times(&self, flow: f64) -> f64 {
        self.value * flow / self.scale / self.scale
    }
}
