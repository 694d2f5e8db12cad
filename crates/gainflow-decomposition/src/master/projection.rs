//! The nearest point of a polyhedron, by the dual method of Goldfarb and Idnani (1983).

use super::{add_multiple, dot};

/// A normal with less than this share of its squared length outside the active ones depends on them.
const DEPENDENT: f64 = 1e-22;

/// The point nearest to `centre` at which `violated` finds nothing; `None` if there seems to be none.
///
/// `axes` are orthonormal in the metric. `violated` gives a row `a·z ≤ b` as `a` and `a·z − b`.
pub(crate) fn project(
    centre: Vec<f64>,
    axes: Vec<Vec<f64>>,
    violated: impl Fn(&[f64]) -> Option<(Vec<f64>, f64)>,
) -> Option<Vec<f64>> {
    #[cfg(test)]
    super::benchmark::nearest(&centre, &axes, &violated);
    let mut state = ActiveSet {
        point: centre,
        axes,
        triangle: Vec::new(),
        multipliers: Vec::new(),
    };
    for _ in 0..20 * state.point.len() + 50 {
        let Some((normal, breach)) = violated(&state.point) else {
            return state
                .point
                .iter()
                .all(|value| value.is_finite())
                .then_some(state.point);
        };
        state.satisfy(&normal, breach)?;
    }
    None
}

struct ActiveSet {
    point: Vec<f64>,
    /// The first ones span the active normals, and the rest the moves that keep those rows tight.
    axes: Vec<Vec<f64>>,
    /// Each active normal in terms of the axes up to its own.
    triangle: Vec<Vec<f64>>,
    multipliers: Vec<f64>,
}

impl ActiveSet {
    /// Moves until the row holds, and drops the rows whose multipliers reach 0 on the way.
    fn satisfy(&mut self, normal: &[f64], mut breach: f64) -> Option<()> {
        let mut multiplier = 0.0;
        loop {
            let count = self.triangle.len();
            let parts: Vec<f64> = self.axes.iter().map(|axis| dot(axis, normal)).collect();
            let outside = Some(dot(&parts[count..], &parts[count..]))
                .filter(|&outside| outside > DEPENDENT * dot(&parts, &parts));
            let shares = self.back_substitute(&parts[..count]);
            let ratios = (0..count)
                .filter(|&at| shares[at] > 0.0)
                .map(|at| (self.multipliers[at] / shares[at], at));
            let full = outside.map(|outside| breach / outside);
            let blocking = ratios.min_by(|first, second| first.0.total_cmp(&second.0));
            let blocking = blocking.filter(|blocking| full.is_none_or(|full| blocking.0 < full));
            let step = blocking.map(|blocking| blocking.0).or(full)?;
            if let Some(outside) = outside {
                for (axis, part) in self.axes.iter().zip(&parts).skip(count) {
                    add_multiple(&mut self.point, -step * part, axis);
                }
                breach -= step * outside;
            }
            add_multiple(&mut self.multipliers, -step, &shares);
            multiplier += step;
            match blocking {
                Some((_, at)) => self.drop_row(at),
                None => {
                    self.add_row(parts, multiplier);
                    return Some(());
                }
            }
        }
    }

    fn back_substitute(&self, parts: &[f64]) -> Vec<f64> {
        let mut shares = parts.to_vec();
        for (at, column) in self.triangle.iter().enumerate().rev() {
            let share = shares[at] / column[at];
            add_multiple(&mut shares[..at], -share, column);
            shares[at] = share;
        }
        shares
    }

    fn add_row(&mut self, mut parts: Vec<f64>, multiplier: f64) {
        let count = self.triangle.len();
        for at in (count..parts.len() - 1).rev() {
            let rotation = Rotation::zeroing(parts[at], parts[at + 1]);
            rotation.turn_entries(&mut parts, at);
            rotation.turn_axes(&mut self.axes, at);
        }
        parts.truncate(count + 1);
        self.triangle.push(parts);
        self.multipliers.push(multiplier);
    }

    fn drop_row(&mut self, place: usize) {
        self.triangle.remove(place);
        self.multipliers.remove(place);
        for at in place..self.triangle.len() {
            let rotation = Rotation::zeroing(self.triangle[at][at], self.triangle[at][at + 1]);
            self.triangle[at..]
                .iter_mut()
                .for_each(|column| rotation.turn_entries(column, at));
            self.triangle[at].pop();
            rotation.turn_axes(&mut self.axes, at);
        }
    }
}

/// A Givens rotation of two neighbouring places.
#[derive(Clone, Copy)]
struct Rotation {
    cosine: f64,
    sine: f64,
}

impl Rotation {
    fn zeroing(first: f64, second: f64) -> Rotation {
        match (first * first + second * second).sqrt() {
            0.0 => Rotation {
                cosine: 1.0,
                sine: 0.0,
            },
            length => Rotation {
                cosine: first / length,
                sine: second / length,
            },
        }
    }

    fn turn(self, first: f64, second: f64) -> (f64, f64) {
        (
            self.cosine * first + self.sine * second,
            self.cosine * second - self.sine * first,
        )
    }

    fn turn_entries(self, vector: &mut [f64], at: usize) {
        (vector[at], vector[at + 1]) = self.turn(vector[at], vector[at + 1]);
    }

    fn turn_axes(self, axes: &mut [Vec<f64>], at: usize) {
        let (before, after) = axes.split_at_mut(at + 1);
        for (first, second) in before[at].iter_mut().zip(&mut after[0]) {
            (*first, *second) = self.turn(*first, *second);
        }
    }
}
