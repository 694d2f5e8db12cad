//! The small programs over the cuts: a lowest point, and a nearest one.
//!
//! They have at most 201 variables and are dense. Each differs from the last by one row, and the
//! proofs need its multipliers to twelve digits, so both are solved by dual active-set methods.

#[cfg(test)]
mod benchmark;
mod dual_simplex;
mod metric;
mod projection;

use gainflow_model::Tolerance;
use gainflow_program::Interval;

use dual_simplex::{Inequalities, Vertex};
pub(crate) use metric::Metric;
pub(crate) use projection::project;

/// The function `constant + slope·z`. As a *cut* it lies below the function that is minimised; as a
/// *constraint* it must not be positive.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub(crate) is_cut: bool,
    pub(crate) constant: f64,
    pub(crate) slope: Vec<f64>,
    /// For each entry of the slope, the size of the terms that it is the sum of.
    pub(crate) sizes: Vec<f64>,
}

impl Plane {
    pub(crate) fn at(&self, point: &[f64]) -> f64 {
        self.constant + dot(&self.slope, point)
    }
}

/// How many past steps are worth keeping with this many variables.
pub(crate) fn memory(dimension: usize) -> usize {
    6 * dimension + 40
}

pub(crate) fn dot(first: &[f64], second: &[f64]) -> f64 {
    // Four sums let the compiler use vectors without changing the result.
    let ((firsts, first_rest), (seconds, second_rest)) = (
        first.as_chunks::<4>(),
        second[..first.len()].as_chunks::<4>(),
    );
    let mut sums = [0.0; 4];
    for (first, second) in firsts.iter().zip(seconds) {
        (0..4).for_each(|lane| sums[lane] += first[lane] * second[lane]);
    }
    let rest: f64 = first_rest.iter().zip(second_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest
}

pub(crate) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target
        .iter_mut()
        .zip(source)
        .for_each(|(entry, other)| *entry += factor * other);
}

/// The variables of a master: their true bounds, and a box that keeps the first steps finite.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub(crate) bounds: Vec<Interval>,
    pub(crate) origin: Vec<f64>,
    /// How far the box reaches from the origin.
    pub(crate) radii: Vec<f64>,
    /// The money that one unit of each variable stands for.
    pub(crate) worths: Vec<f64>,
}

impl Domain {
    pub(crate) fn boxed(&self, at: usize) -> Interval {
        let (bounds, origin, radius) = (self.bounds[at], self.origin[at], self.radii[at]);
        Interval::new(
            bounds.lower.max(origin - radius),
            bounds.upper.min(origin + radius),
        )
    }

    /// The domain with its lower bounds moved towards the origin, by this much money in all. `None` if
    /// none can move, or only by as little as the flows' rounding.
    pub(crate) fn off_lower_bounds(&self, money: f64) -> Option<Domain> {
        let room = |at: usize| {
            Some(self.origin[at] - self.bounds[at].lower).filter(|room| room.is_finite())
        };
        let worth = |at: usize| Some(room(at)? * self.worths[at]);
        let total: f64 = (0..self.bounds.len()).filter_map(worth).sum();
        let share = (money / total).min(0.5);
        (total > 0.0 && share > Tolerance::default().value()).then(|| {
            let mut domain = self.clone();
            for (at, bounds) in domain.bounds.iter_mut().enumerate() {
                bounds.lower += share * room(at).unwrap_or_default();
            }
            domain
        })
    }

    pub(crate) fn is_inside_box(&self, point: &[f64]) -> bool {
        (0..point.len()).all(|at| (point[at] - self.origin[at]).abs() < 0.5 * self.radii[at])
    }

    /// Sets to 0 what is only the round-off of the other variables, or of this much money.
    pub(crate) fn drop_round_off(&self, point: &mut [f64], money: f64) {
        let amounts = point
            .iter()
            .zip(&self.worths)
            .map(|(value, worth)| value.abs() * worth);
        let noise = 1e-14 * (amounts.sum::<f64>() + money);
        for (value, worth) in point.iter_mut().zip(&self.worths) {
            if value.abs() * worth <= noise {
                *value = 0.0;
            }
        }
    }

    pub(crate) fn clamp(&self, point: &mut [f64]) {
        for (at, value) in point.iter_mut().enumerate() {
            *value = value.max(self.bounds[at].lower).min(self.bounds[at].upper);
        }
    }
}

/// The lowest point of the cuts' maximum, or why the constraints leave none.
#[derive(Clone, Debug)]
pub(crate) struct Minimum {
    /// Infinite if no point in the box meets the constraints.
    pub(crate) value: f64,
    pub(crate) point: Vec<f64>,
    /// The planes that prove it, by their ids. The cuts' weights add up to 1 if there is a point.
    pub(crate) weights: Vec<(usize, f64)>,
    /// How much lower the value might be in a box of twice the size.
    pub(crate) box_share: f64,
    /// What the weights prove without the box; minus infinity if nothing.
    pub(crate) bound: f64,
}

/// The rows of the last solve's vertex, from which the next starts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Master {
    /// Two for each variable's bounds, then the planes' ids.
    active: Vec<usize>,
}

impl Master {
    /// `planes` come with their ids, which rise. A slope within `noise` of its terms counts as 0.
    /// Without a cut, only the constraints are tested and the value is minus infinity.
    pub(crate) fn solve(
        &mut self,
        domain: &Domain,
        planes: &[(usize, &Plane)],
        money: f64,
        noise: f64,
    ) -> Option<Minimum> {
        let count = domain.bounds.len();
        let units: Vec<f64> = domain.worths.iter().map(|worth| money / worth).collect();
        let mut rows = Inequalities::new(count + 1);
        for (at, unit) in units.iter().enumerate() {
            let Interval { lower, upper } = domain.boxed(at);
            let axis =
                |sign: f64| (0..=count).map(move |other| if other == at { sign } else { 0.0 });
            rows.push(axis(-1.0), -lower / unit);
            rows.push(axis(1.0), upper / unit);
        }
        for (_, plane) in planes {
            let slope = plane
                .slope
                .iter()
                .zip(&units)
                .map(|(slope, unit)| slope * unit / money);
            rows.push(
                slope.chain([if plane.is_cut { -1.0 } else { 0.0 }]),
                -plane.constant / money,
            );
        }
        let last_cut = planes.iter().rposition(|(_, plane)| plane.is_cut);
        if last_cut.is_none() {
            rows.push(
                (0..=count).map(|at| if at == count { -1.0 } else { 0.0 }),
                0.0,
            );
        }
        let place = |&key: &usize| match key.checked_sub(2 * count) {
            None => Some(key),
            Some(id) => Some(2 * count + planes.binary_search_by_key(&id, |plane| plane.0).ok()?),
        };
        let warm: Option<Vec<usize>> = self.active.iter().map(place).collect();
        let cold = || {
            let falls = |at: usize| last_cut.is_some_and(|cut| planes[cut].1.slope[at] < 0.0);
            let corner = (0..count).map(|at| 2 * at + usize::from(falls(at)));
            rows.minimize(
                corner
                    .chain([2 * count + last_cut.unwrap_or(planes.len())])
                    .collect(),
            )
        };
        let warm = warm
            .filter(|active| active.len() == count + 1)
            .and_then(|active| rows.minimize(active));
        let Vertex {
            active,
            point,
            multipliers,
        } = warm.filter(|vertex| vertex.point.is_some()).or_else(cold)?;
        let plane_at = |row: usize| planes.get(row.checked_sub(2 * count)?);
        let key = |&row: &usize| {
            if row < 2 * count {
                Some(row)
            } else {
                plane_at(row).map(|plane| 2 * count + plane.0)
            }
        };
        self.active = active.iter().filter_map(key).collect();
        let weighted = multipliers.iter().filter(|at| at.1 > 0.0);
        let mut weighted: Vec<(usize, &Plane, f64)> = weighted
            .filter_map(|&(row, weight)| plane_at(row).map(|&(id, plane)| (id, plane, weight)))
            .collect();
        let total: f64 = weighted
            .iter()
            .filter(|at| at.1.is_cut)
            .map(|at| at.2)
            .sum();
        if point.is_some() && total > 0.0 {
            weighted.iter_mut().for_each(|at| at.2 /= total);
        }
        let mut minimum = summed(domain, &weighted, noise);
        match point {
            None => minimum.value = f64::INFINITY,
            Some(point) => {
                minimum.point = point
                    .iter()
                    .zip(&units)
                    .map(|(value, unit)| value * unit)
                    .collect();
                minimum.value = point[count] * money;
                if last_cut.is_none() {
                    (minimum.value, minimum.bound) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
                }
            }
        }
        Some(minimum)
    }
}

/// What the weighted sum of the planes proves.
fn summed(domain: &Domain, planes: &[(usize, &Plane, f64)], noise: f64) -> Minimum {
    let sum = |part: &dyn Fn(&Plane) -> f64| {
        gainflow_model::accurate_sum(
            planes
                .iter()
                .map(|&(_, plane, weight)| weight * part(plane)),
        )
    };
    let (mut bound, mut box_share) = (sum(&|plane| plane.constant), 0.0);
    for (at, bounds) in domain.bounds.iter().enumerate() {
        let slope = sum(&|plane| plane.slope[at]);
        if slope.abs() > noise * (sum(&|plane| plane.sizes[at]) + 1e-2 * domain.worths[at]) {
            bound += slope * bounds.towards(-slope);
            if bounds.towards(-slope) != domain.boxed(at).towards(-slope) {
                box_share += slope.abs() * domain.radii[at];
            }
        }
    }
    let weights = planes.iter().map(|&(id, _, weight)| (id, weight)).collect();
    Minimum {
        value: bound,
        point: Vec::new(),
        weights,
        box_share,
        bound,
    }
}
