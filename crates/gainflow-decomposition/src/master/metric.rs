//! What "near" means: the BFGS estimate of the curvature, starting from distances in money.

use std::collections::VecDeque;

use super::{add_multiple, dot};

/// A step counts only if the cosine of its angle with the change of slope is above this.
const LEAST_COSINE: f64 = 1e-8;

/// No direction counts as flatter than this share of the mean curvature.
const RIDGE: f64 = 1e-7;

/// A variable counts as no smaller than this share of the mean.
const SMALL: f64 = 0.2;

pub(crate) struct Metric {
    worths: Vec<f64>,
    /// The last point and its slope, in money.
    last: Option<(Vec<f64>, Vec<f64>)>,
    /// Recent steps, each with its change of slope.
    pairs: VecDeque<(Vec<f64>, Vec<f64>)>,
    curvature: Vec<Vec<f64>>,
    /// Since the curvature was last built from the pairs.
    updates: usize,
}

impl Metric {
    pub(crate) fn new(worths: Vec<f64>) -> Metric {
        Metric {
            curvature: diagonal(worths.len(), 1.0),
            updates: 0,
            worths,
            last: None,
            pairs: VecDeque::new(),
        }
    }

    pub(crate) fn learn(
        &mut self,
        point: impl Iterator<Item = f64>,
        slope: impl Iterator<Item = f64>,
    ) {
        let point: Vec<f64> = point
            .zip(&self.worths)
            .map(|(value, worth)| value * worth)
            .collect();
        let slope: Vec<f64> = slope
            .zip(&self.worths)
            .map(|(value, worth)| value / worth)
            .collect();
        if let Some((mut step, mut turn)) = self.last.replace((point.clone(), slope.clone())) {
            add_multiple(&mut step, -1.0, &point);
            add_multiple(&mut turn, -1.0, &slope);
            if dot(&step, &turn) > LEAST_COSINE * (dot(&step, &step) * dot(&turn, &turn)).sqrt() {
                update(&mut self.curvature, &step, &turn);
                if self.pairs.len() == super::memory(self.worths.len()) {
                    self.pairs.pop_front();
                }
                self.pairs.push_back((step, turn));
                self.updates += 1;
                if self.updates > self.worths.len().min(self.pairs.len()) / 8 {
                    self.rebuild();
                }
            }
        }
    }

    /// Directions that are orthonormal in the metric.
    pub(crate) fn axes(&self) -> Vec<Vec<f64>> {
        let (mut matrix, count) = (self.curvature.clone(), self.worths.len());
        let mean = (0..count).map(|at| matrix[at][at]).sum::<f64>() / count as f64;
        for (at, row) in matrix.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry /= mean);
            row[at] += RIDGE;
        }
        let mut axes = orthonormal_axes(&matrix).unwrap_or_else(|| diagonal(count, 1.0));
        for axis in &mut axes {
            axis.iter_mut()
                .zip(&self.worths)
                .for_each(|(entry, worth)| *entry /= worth);
        }
        axes
    }

    /// Starts again from the median curvature of the steps, which is taken to be greater along the
    /// variables that are now small.
    fn rebuild(&mut self) {
        let mut along: Vec<f64> = self
            .pairs
            .iter()
            .map(|(step, turn)| dot(step, turn) / dot(step, step))
            .collect();
        along.sort_by(f64::total_cmp);
        self.curvature = diagonal(
            self.worths.len(),
            along.get(along.len() / 2).copied().unwrap_or(1.0),
        );
        let sizes = self
            .last
            .iter()
            .flat_map(|last| &last.0)
            .map(|value| value.abs());
        let mean = sizes.clone().sum::<f64>() / self.worths.len() as f64;
        for (at, size) in sizes.enumerate().filter(|_| mean > 0.0) {
            self.curvature[at][at] *= (1.0 + SMALL) / (size / mean + SMALL);
        }
        self.pairs
            .iter()
            .for_each(|(step, turn)| update(&mut self.curvature, step, turn));
        self.updates = 0;
    }
}

fn update(matrix: &mut [Vec<f64>], step: &[f64], turn: &[f64]) {
    let expected: Vec<f64> = matrix.iter().map(|row| dot(row, step)).collect();
    let (old, new) = (dot(step, &expected), dot(step, turn));
    for (at, row) in matrix.iter_mut().enumerate().filter(|_| old > 0.0) {
        add_multiple(row, turn[at] / new, turn);
        add_multiple(row, -expected[at] / old, &expected);
    }
}

fn diagonal(count: usize, value: f64) -> Vec<Vec<f64>> {
    let row = |at: usize| {
        (0..count)
            .map(|other| if other == at { value } else { 0.0 })
            .collect()
    };
    (0..count).map(row).collect()
}

/// The rows of the inverse of Cholesky's factor; `None` if the matrix is not positive definite.
fn orthonormal_axes(matrix: &[Vec<f64>]) -> Option<Vec<Vec<f64>>> {
    let mut axes = diagonal(matrix.len(), 1.0);
    for (at, row) in matrix.iter().enumerate() {
        let (earlier, rest) = axes.split_at_mut(at);
        let mut square = row[at];
        for axis in earlier {
            let part = dot(&axis[..at], row);
            add_multiple(&mut rest[0][..at], -part, axis);
            square -= part * part;
        }
        let length = Some(square.sqrt()).filter(|length| length.is_normal())?;
        rest[0].iter_mut().for_each(|entry| *entry /= length);
    }
    Some(axes)
}
