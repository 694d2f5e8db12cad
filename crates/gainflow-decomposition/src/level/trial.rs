//! The nearest point at which the cuts promise a given gain.

use crate::master::{Domain, Plane, dot, project};

/// A constraint or bound holds within this share of its terms.
const TIGHT: f64 = 1e-14;

/// One master's variables and planes.
pub(super) struct Half<'a> {
    pub(super) domain: &'a Domain,
    pub(super) planes: Vec<(usize, &'a Plane)>,
}

impl Half<'_> {
    fn highest_cut(&self, point: &[f64]) -> Option<(f64, &Plane)> {
        let cuts = self.planes.iter().filter(|(_, plane)| plane.is_cut);
        cuts.map(|&(_, plane)| (plane.at(point), plane))
            .max_by(|first, second| first.0.total_cmp(&second.0))
    }

    /// The normal and the breach of a bound, or else of the most violated constraint.
    fn violated(&self, point: &[f64], centre: &[f64]) -> Option<(Vec<f64>, f64)> {
        let size = |at: usize| point[at].abs() + centre[at].abs();
        let bounds = (0..point.len()).flat_map(|at| {
            let boxed = self.domain.boxed(at);
            [
                (at, -1.0, boxed.lower - point[at]),
                (at, 1.0, point[at] - boxed.upper),
            ]
        });
        let worth = |bound: &(usize, f64, f64)| bound.2 * self.domain.worths[bound.0];
        let total: f64 = (0..point.len())
            .map(|at| size(at) * self.domain.worths[at])
            .sum();
        let bounds = bounds.filter(|bound| worth(bound) > TIGHT * total);
        if let Some((at, sign, breach)) =
            bounds.max_by(|first, second| worth(first).total_cmp(&worth(second)))
        {
            return Some((
                (0..point.len())
                    .map(|other| if other == at { sign } else { 0.0 })
                    .collect(),
                breach,
            ));
        }
        let constraints = self.planes.iter().filter(|(_, plane)| !plane.is_cut);
        let breaches = constraints.filter_map(|&(_, plane)| {
            let breach = Some(plane.at(point)).filter(|&breach| breach > 0.0)?;
            let terms = plane
                .slope
                .iter()
                .zip(&self.domain.worths)
                .map(|(slope, worth)| (slope / worth).abs());
            let terms = terms.sum::<f64>() * total + plane.constant.abs();
            (breach > TIGHT * terms).then_some((breach / terms, breach, plane))
        });
        let (_, breach, plane) = breaches.max_by(|first, second| first.0.total_cmp(&second.0))?;
        Some((plane.slope.clone(), breach))
    }
}

/// The side columns and then the prices nearest to `centre` that meet the constraints, and at which
/// the upper model exceeds the lower by `gain`, give or take `slack`.
pub(super) fn nearest(
    halves: &[Half; 2],
    centre: &[f64],
    axes: Vec<Vec<f64>>,
    gain: f64,
    slack: f64,
) -> Option<Vec<f64>> {
    let split = halves[0].domain.bounds.len();
    project(centre.to_vec(), axes, |point| {
        let (columns, prices) = point.split_at(split);
        if let Some((normal, breach)) = halves[0].violated(columns, &centre[..split]) {
            return Some(([normal, vec![0.0; prices.len()]].concat(), breach));
        }
        if let Some((normal, breach)) = halves[1].violated(prices, &centre[split..]) {
            return Some(([vec![0.0; split], normal].concat(), breach));
        }
        let (below, above) = halves[0]
            .highest_cut(columns)
            .zip(halves[1].highest_cut(prices))?;
        let breach = below.0 + above.0 + gain;
        let normal = [&below.1.slope[..], &above.1.slope].concat();
        (breach > slack && dot(&normal, &normal).is_finite()).then_some((normal, breach))
    })
}
