//! Feasible plans from side columns that need a little artificial flow.
//!
//! An optimum usually lies on the edge of what is feasible, so most trials near it are slightly
//! short. A repair moves the best side columns towards those that were not, as the in-out method of
//! Ben-Ameur and Neto (2007) does.

use super::bundle::Bundle;
use crate::master::add_multiple;

/// A repair is tried once the true gap is this multiple of the penalised one.
const LEAST_RATIO: f64 = 8.0;
/// Its move may cost this share of the true gap.
const SHARE: f64 = 0.3;

pub(super) struct Repair {
    /// The multiple, which rises while repairs fail.
    ratio: f64,
    /// The true gap before the last step, if that was a repair.
    gap_before: Option<f64>,
}

impl Repair {
    pub(super) fn new() -> Repair {
        Repair {
            ratio: LEAST_RATIO,
            gap_before: None,
        }
    }

    /// Whether the next step is a repair. With side rows it takes several to make one plan.
    pub(super) fn is_due(
        &mut self,
        is_short: bool,
        true_gap: f64,
        penalised_gap: f64,
        prices: usize,
    ) -> bool {
        if let Some(before) = self.gap_before {
            self.ratio = match true_gap < 0.8 * before {
                true => (0.7 * self.ratio).max(LEAST_RATIO),
                false => self.ratio * (1.0 + 1.0 / (1 + prices) as f64),
            };
        }
        let is_due = is_short && true_gap.is_finite() && true_gap > self.ratio * penalised_gap;
        self.gap_before = is_due.then_some(true_gap);
        is_due
    }
}

/// The side columns, moved towards each plan without artificial flow by an equal cost.
pub(super) fn towards_plans(
    bundle: &Bundle,
    columns: &[f64],
    prices: &[f64],
    bound: f64,
    true_gap: f64,
) -> Vec<f64> {
    let plans = bundle
        .items
        .iter()
        .filter(|item| item.plane.is_cut && item.shortage == 0.0);
    let share = SHARE * true_gap / plans.clone().count() as f64;
    let mut moved = columns.to_vec();
    for item in plans {
        let excesses = item
            .plane
            .slope
            .iter()
            .zip(prices)
            .map(|(slope, price)| (slope * price).abs());
        let weight = share / ((item.cost - bound).abs() + excesses.sum::<f64>()).max(true_gap);
        add_multiple(&mut moved, weight, &item.other);
        add_multiple(&mut moved, -weight, columns);
    }
    moved
}
