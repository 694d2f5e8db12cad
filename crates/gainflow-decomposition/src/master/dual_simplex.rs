//! Minimises the last variable under dense inequalities, by the dual simplex on the explicit
//! inverse of the active rows.

use std::ops::Range;

use super::{add_multiple, dot};

/// A row is violated beyond this share of its terms.
const PRIMAL_TOLERANCE: f64 = 2e-14;
/// Rows contradict each other beyond this share of their terms.
const CONTRADICTION: f64 = 1e-12;
/// How far the Harris ratio test lets a multiplier go below 0, relative to the largest.
const DUAL_TOLERANCE: f64 = 1e-15;
/// A multiplier that ends further below 0 than this share of the largest is corrected,
const NEGATIVE: f64 = 1e-13;
/// and one beyond this share that cannot be is a failure.
const MOST_NEGATIVE: f64 = 1e-8;
/// The smallest pivot, relative to the largest entry of its row.
const PIVOT_TOLERANCE: f64 = 1e-11;
/// A pivot is good if it is this share of the best one allowed.
const GOOD_PIVOT: f64 = 1e-4;
/// The inverse is computed afresh after so many pivots.
const MOST_UPDATES: usize = 100;

/// Rows `a·z ≤ b`, each scaled to length 1.
pub(super) struct Inequalities {
    pub(super) width: usize,
    pub(super) entries: Vec<f64>,
    pub(super) limits: Vec<f64>,
    pub(super) lengths: Vec<f64>,
    /// Outside these places a row is 0. A bound has only one.
    spans: Vec<Range<usize>>,
}

pub(super) struct Vertex {
    pub(super) active: Vec<usize>,
    /// `None` if the multipliers prove that the rows contradict each other.
    pub(super) point: Option<Vec<f64>>,
    /// For the rows as they were given.
    pub(super) multipliers: Vec<(usize, f64)>,
}

/// The active rows, and the inverse of their matrix by columns.
struct Basis<'a> {
    rows: &'a Inequalities,
    active: Vec<usize>,
    inverse: Vec<Vec<f64>>,
}

impl Inequalities {
    pub(super) fn new(width: usize) -> Inequalities {
        Inequalities {
            width,
            entries: Vec::new(),
            limits: Vec::new(),
            lengths: Vec::new(),
            spans: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, entries: impl Iterator<Item = f64>, limit: f64) {
        let start = self.entries.len();
        self.entries.extend(entries);
        let row = &mut self.entries[start..];
        let length = Some(dot(row, row).sqrt())
            .filter(|&length| length > 0.0)
            .unwrap_or(1.0);
        row.iter_mut().for_each(|entry| *entry /= length);
        let first = row.iter().position(|&entry| entry != 0.0).unwrap_or(0);
        let last = row.iter().rposition(|&entry| entry != 0.0).unwrap_or(0);
        self.spans.push(first..last + 1);
        self.limits.push(limit / length);
        self.lengths.push(length);
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width..][..self.width]
    }

    /// The row's sum at a point.
    fn at(&self, row: usize, point: &[f64]) -> f64 {
        let span = &self.spans[row];
        dot(&self.row(row)[span.clone()], &point[span.clone()])
    }

    /// The size of a row's terms. The variables are scaled to about 1, and none is exact below that.
    fn size(&self, row: usize, point: &[f64]) -> f64 {
        let terms = self.row(row).iter().zip(point);
        terms
            .map(|(entry, value)| entry.abs() * (value.abs() + 1e-2))
            .sum::<f64>()
            + self.limits[row].abs()
    }

    /// From active rows whose multipliers are not negative; `None` if rounding wins. The objective
    /// is shifted where rounding makes one negative, and primal steps then undo the shifts.
    pub(super) fn minimize(&self, active: Vec<usize>) -> Option<Vertex> {
        #[cfg(test)]
        super::benchmark::lowest(self, &active);
        let mut basis = Basis::new(self, active)?;
        let mut objective = vec![0.0; self.width];
        objective[self.width - 1] = -1.0;
        let (mut shifted, mut corrections) = (objective.clone(), 0);
        let mut weights = vec![1.0; self.limits.len()];
        // The multipliers of a second objective, which is optimal here and has no ties.
        let mut tie_breakers: Vec<f64> = (0..self.width)
            .map(|at| 1.0 + (at as f64).sqrt().fract())
            .collect();
        for pivots in 1..=40 * self.width + 200 {
            let point = basis.point();
            let Some(entering) = basis.violated(&point, &weights) else {
                let multipliers = basis.express(&objective);
                let lowest = (0..self.width)
                    .min_by(|&first, &second| multipliers[first].total_cmp(&multipliers[second]))?;
                let share = -multipliers[lowest] / largest(&multipliers);
                if share > NEGATIVE && corrections < self.width && basis.release(lowest, &point) {
                    corrections += 1;
                    shifted.clone_from(&objective);
                    continue;
                }
                return (share <= MOST_NEGATIVE)
                    .then(|| basis.into_vertex(Some(point), multipliers, None));
            };
            let multipliers = basis.express(&shifted);
            let shares = basis.express(self.row(entering));
            let Some(leaving) = ratio_test(
                &multipliers,
                &tie_breakers,
                &shares,
                DUAL_TOLERANCE * largest(&multipliers),
            ) else {
                let sizes = basis
                    .active
                    .iter()
                    .zip(&shares)
                    .map(|(&row, share)| share.abs() * self.size(row, &point));
                let breach = self.at(entering, &point) - self.limits[entering];
                if breach <= CONTRADICTION * (sizes.sum::<f64>() + self.size(entering, &point)) {
                    weights[entering] = f64::INFINITY;
                    continue;
                }
                let ray = shares.iter().map(|share| -share).collect();
                return Some(basis.into_vertex(None, ray, Some(entering)));
            };
            // Divided by a small pivot, a negative multiplier would spoil all the others.
            let below = multipliers[leaving].min(0.0);
            add_multiple(&mut shifted, -below, self.row(basis.active[leaving]));
            let step = tie_breakers[leaving] / shares[leaving];
            add_multiple(&mut tie_breakers, -step, &shares);
            tie_breakers[leaving] = step;
            basis.update_weights(&mut weights, leaving, &shares);
            basis.exchange(leaving, entering, &shares);
            if pivots % MOST_UPDATES == 0 {
                // The rows take new places.
                let old: Vec<(usize, f64)> =
                    basis.active.iter().copied().zip(tie_breakers).collect();
                basis = Basis::new(self, basis.active)?;
                let kept = |row: &usize| old.iter().find(|at| at.0 == *row).map_or(1.0, |at| at.1);
                tie_breakers = basis.active.iter().map(kept).collect();
                weights.fill(1.0);
            }
        }
        None
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| most.max(value.abs()))
}

/// Harris's test. Among the rows that it allows and that are good pivots, the second objective decides.
fn ratio_test(
    multipliers: &[f64],
    tie_breakers: &[f64],
    shares: &[f64],
    slack: f64,
) -> Option<usize> {
    let least = PIVOT_TOLERANCE * largest(shares);
    let candidates = (0..shares.len()).filter(|&at| shares[at] > least);
    let ratio = |at: usize, slack: f64| (multipliers[at].max(0.0) + slack) / shares[at];
    let longest = candidates
        .clone()
        .map(|at| ratio(at, slack))
        .fold(f64::INFINITY, f64::min);
    let allowed = candidates.filter(|&at| ratio(at, 0.0) <= longest);
    let best = allowed.clone().map(|at| shares[at]).fold(0.0, f64::max);
    let second_ratio = |at: usize| tie_breakers[at] / shares[at];
    let good = allowed.filter(|&at| shares[at] >= GOOD_PIVOT * best);
    good.min_by(|&first, &second| second_ratio(first).total_cmp(&second_ratio(second)))
}

impl<'a> Basis<'a> {
    /// Pivots the rows into the identity one by one, each at its largest free place.
    fn new(rows: &'a Inequalities, mut wanted: Vec<usize>) -> Option<Basis<'a>> {
        let unit = |at: usize| {
            (0..rows.width)
                .map(|other| f64::from(other == at))
                .collect()
        };
        let mut basis = Basis {
            rows,
            active: vec![usize::MAX; rows.width],
            inverse: (0..rows.width).map(unit).collect(),
        };
        // Bounds go first, while they cost nothing.
        wanted.sort_by_key(|&row| rows.spans[row].len() > 1);
        for row in wanted {
            let shares: Vec<f64> = basis
                .inverse
                .iter()
                .map(|column| rows.at(row, column))
                .collect();
            let free = (0..rows.width).filter(|&at| basis.active[at] == usize::MAX);
            let place = free
                .max_by(|&first, &second| shares[first].abs().total_cmp(&shares[second].abs()))?;
            if !shares[place].is_normal() {
                return None;
            }
            basis.exchange(place, row, &shares);
        }
        Some(basis)
    }

    fn exchange(&mut self, place: usize, entering: usize, shares: &[f64]) {
        let mut pivot = std::mem::take(&mut self.inverse[place]);
        pivot.iter_mut().for_each(|entry| *entry /= shares[place]);
        for (column, &share) in self
            .inverse
            .iter_mut()
            .zip(shares)
            .filter(|(_, share)| **share != 0.0)
        {
            add_multiple(column, -share, &pivot);
        }
        (self.inverse[place], self.active[place]) = (pivot, entering);
    }

    /// A step of the primal simplex: leaves an active row, as far as the first row in the way.
    fn release(&mut self, place: usize, point: &[f64]) -> bool {
        let (rows, edge) = (self.rows, &self.inverse[place]);
        let least = PIVOT_TOLERANCE * largest(edge);
        let blocking = (0..rows.limits.len()).filter_map(|row| {
            let rate = Some(-rows.at(row, edge)).filter(|&rate| rate > least)?;
            let room = (rows.limits[row] - rows.at(row, point)).max(0.0);
            let slack = PRIMAL_TOLERANCE * rows.size(row, point);
            (!self.active.contains(&row)).then_some(((room + slack) / rate, row))
        });
        let Some((_, row)) = blocking.min_by(|first, second| first.0.total_cmp(&second.0)) else {
            return false;
        };
        self.exchange(place, row, &self.express(rows.row(row)));
        true
    }

    /// Where the active rows meet, with one step of iterative refinement.
    fn point(&self) -> Vec<f64> {
        let mut point = vec![0.0; self.rows.width];
        for _ in 0..2 {
            let residual = |&row: &usize| self.rows.limits[row] - self.rows.at(row, &point);
            let residuals: Vec<f64> = self.active.iter().map(residual).collect();
            for (column, residual) in self.inverse.iter().zip(residuals) {
                add_multiple(&mut point, residual, column);
            }
        }
        point
    }

    /// The vector as a sum of the active rows, with one step of iterative refinement.
    fn express(&self, vector: &[f64]) -> Vec<f64> {
        let mut shares: Vec<f64> = self
            .inverse
            .iter()
            .map(|column| dot(column, vector))
            .collect();
        let mut residual = vector.to_vec();
        for (&row, share) in self.active.iter().zip(&shares) {
            add_multiple(&mut residual, -share, self.rows.row(row));
        }
        for (share, column) in shares.iter_mut().zip(&self.inverse) {
            *share += dot(column, &residual);
        }
        shares
    }

    /// The row whose squared breach is largest for its weight. An infinite weight hides a row.
    fn violated(&self, point: &[f64], weights: &[f64]) -> Option<usize> {
        let (mut worst, mut most) = (None, 0.0);
        for (row, limit) in self.rows.limits.iter().enumerate() {
            let breach = self.rows.at(row, point) - limit;
            let merit = breach * breach.abs() / weights[row];
            if merit > most
                && breach > PRIMAL_TOLERANCE * self.rows.size(row, point)
                && !self.active.contains(&row)
            {
                (worst, most) = (Some(row), merit);
            }
        }
        worst
    }

    /// Harris's Devex estimate of each row's squared length in terms of the active ones, for an
    /// exchange that is about to be made.
    fn update_weights(&self, weights: &mut [f64], place: usize, shares: &[f64]) {
        let scale = (1.0 + dot(shares, shares)) / (shares[place] * shares[place]);
        for (row, weight) in weights.iter_mut().enumerate() {
            *weight = weight.max(scale * self.rows.at(row, &self.inverse[place]).powi(2));
        }
        weights[self.active[place]] = scale;
    }

    fn into_vertex(
        self,
        point: Option<Vec<f64>>,
        multipliers: Vec<f64>,
        entering: Option<usize>,
    ) -> Vertex {
        let all = self
            .active
            .iter()
            .copied()
            .zip(multipliers)
            .chain(entering.map(|row| (row, 1.0)));
        let multipliers = all
            .map(|(row, value)| (row, value / self.rows.lengths[row]))
            .collect();
        Vertex {
            active: self.active,
            point,
            multipliers,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Inequalities;

    #[test]
    fn a_negative_multiplier_is_corrected() {
        // The lowest point of `t ≥ |x|`, from the corner at `x = 3`, where the bound pulls the wrong way.
        let mut rows = Inequalities::new(2);
        for (entries, limit) in [([1.0, 0.0], 3.0), ([1.0, -1.0], 0.0), ([-1.0, -1.0], 0.0)] {
            rows.push(entries.into_iter(), limit);
        }
        let vertex = rows.minimize(vec![0, 1]).unwrap();
        assert!(vertex.point.unwrap().iter().all(|at| at.abs() < 1e-15));
        for (row, multiplier) in vertex.multipliers {
            assert!(row > 0 && (multiplier - 0.5).abs() < 1e-15);
        }
    }
}
