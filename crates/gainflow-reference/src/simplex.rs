//! The bounded simplex on the arcs' columns and two artificial columns a node.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use gainflow_model::support::Instant;
use gainflow_model::{
    Arc, FarkasCertificate, Limit, Network, NodeId, Outcome, ProofError, Solution, UnboundedRay,
    accurate_sum, check,
};
use nalgebra::{DMatrix, DVector};

use crate::linear::Factored;
use crate::{ReferenceError, ReferenceSettings};

/// A reduced cost below this share of its terms does not attract flow.
const DUAL_TOLERANCE: f64 = 1e-13;

/// Steps within this share of the shortest are tied.
const TIE: f64 = 1e-13;

enum Stop {
    /// No column improves; holds the potentials.
    Optimal(Vec<f64>),
    /// Nothing blocks this direction.
    Unblocked(Vec<f64>),
    Limit(Limit),
}

pub(crate) struct Simplex<'a> {
    network: &'a Network,
    settings: &'a ReferenceSettings,
    start: Instant,
    /// The network's arcs, then the artificial ones, with the costs of the current phase.
    columns: Vec<Arc>,
    flows: Vec<f64>,
    basis: Vec<usize>,
    pub iterations: u64,
}

fn undecided(cause: &str) -> ReferenceError {
    ReferenceError::Undecided {
        cause: cause.to_owned(),
    }
}

/// An arc's non-zeros by row.
fn entries(arc: &Arc) -> impl Iterator<Item = (usize, f64)> {
    arc.column()
        .into_iter()
        .filter_map(|(node, value)| Some((node.index()?, value)))
}

impl<'a> Simplex<'a> {
    /// Every arc rests as near zero as it can, and artificial arcs carry what is left.
    pub fn new(network: &'a Network, settings: &'a ReferenceSettings) -> Simplex<'a> {
        let arcs = network.arcs();
        let mut simplex = Simplex {
            network,
            settings,
            start: Instant::now(),
            columns: arcs.iter().map(|arc| arc.with_cost(0.0)).collect(),
            flows: arcs
                .iter()
                .map(|arc| 0.0_f64.clamp(arc.lower(), arc.upper()))
                .collect(),
            basis: Vec::new(),
            iterations: 0,
        };
        for (node, &excess) in network.node_ids().zip(&simplex.excesses()) {
            // With one each way, costed by the node's size, rounding in the data ends up where it matters least.
            let cost = 1.0 / (1.0 + excess.abs());
            simplex
                .basis
                .push(simplex.columns.len() + usize::from(excess < 0.0));
            for artificial in [Arc::new(node, NodeId::SLACK), Arc::new(NodeId::SLACK, node)] {
                simplex.columns.push(artificial.with_cost(cost));
                simplex.flows.push(0.0);
            }
        }
        simplex
    }

    pub fn conclude(&mut self) -> Result<Outcome, ReferenceError> {
        let arc_count = self.network.arc_count();
        let potentials = match self.optimise()? {
            Stop::Optimal(potentials) => potentials,
            Stop::Unblocked(_) => return Err(undecided("nothing blocks a step of phase 1")),
            Stop::Limit(limit) => return Ok(Outcome::Stopped(limit)),
        };
        if !self.is_feasible() {
            let weights = potentials.iter().map(|potential| 0.0 - potential).collect();
            return Ok(Outcome::Infeasible(FarkasCertificate::new(weights)));
        }
        self.columns[..arc_count].copy_from_slice(self.network.arcs());
        for (arc, &flow) in self.columns.iter_mut().zip(&self.flows).skip(arc_count) {
            *arc = arc.with_cost(0.0).with_bounds(flow, flow);
        }
        let feasible = self.arc_flows();
        Ok(match self.optimise()? {
            Stop::Optimal(potentials) => {
                Outcome::Optimal(Solution::new(self.network, self.arc_flows(), potentials))
            }
            Stop::Unblocked(mut ray) => {
                ray.truncate(arc_count);
                Outcome::Unbounded(UnboundedRay::new(feasible, ray))
            }
            Stop::Limit(limit) => Outcome::Stopped(limit),
        })
    }

    fn optimise(&mut self) -> Result<Stop, ReferenceError> {
        let mut seen = HashSet::new();
        loop {
            // Bland's rule cannot cycle in exact arithmetic, but can with rounding.
            if !seen.insert(self.fingerprint()) {
                return Err(undecided("the pivots cycle"));
            }
            let factored = self
                .factor()
                .ok_or_else(|| undecided("the basis is singular"))?;
            self.solve_flows(&factored);
            let potentials = self.potentials(&factored);
            let Some((entering, sign)) = self.first_improving(&potentials) else {
                return Ok(Stop::Optimal(potentials));
            };
            if let Some(limit) = self.settings.limit_reached(self.start, self.iterations) {
                return Ok(Stop::Limit(limit));
            }
            let direction = self.direction(&factored, entering, sign);
            let Some((leaving, bound)) = self.first_blocking(&direction) else {
                return Ok(Stop::Unblocked(direction));
            };
            self.flows[leaving] = bound;
            if let Some(place) = self.basis.iter_mut().find(|column| **column == leaving) {
                *place = entering;
            }
            self.iterations += 1;
        }
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.basis.hash(&mut hasher);
        self.flows
            .iter()
            .for_each(|flow| flow.to_bits().hash(&mut hasher));
        hasher.finish()
    }

    fn factor(&self) -> Option<Factored> {
        let mut matrix = DMatrix::zeros(self.basis.len(), self.basis.len());
        for (place, &column) in self.basis.iter().enumerate() {
            for (row, value) in entries(&self.columns[column]) {
                matrix[(row, place)] = value;
            }
        }
        Factored::new(matrix)
    }

    /// Each node's supply less what the current flows take from it.
    fn excesses(&self) -> DVector<f64> {
        let mut rows: Vec<Vec<f64>> = self
            .network
            .supplies()
            .iter()
            .map(|&supply| vec![supply])
            .collect();
        for (arc, flow) in self.columns.iter().zip(&self.flows) {
            entries(arc).for_each(|(row, value)| rows[row].push(-value * flow));
        }
        DVector::from_iterator(rows.len(), rows.into_iter().map(accurate_sum))
    }

    fn solve_flows(&mut self, factored: &Factored) {
        for &column in &self.basis {
            self.flows[column] = 0.0;
        }
        for (&column, &flow) in self.basis.iter().zip(&factored.solve(&self.excesses())) {
            self.flows[column] = flow;
        }
    }

    fn potentials(&self, factored: &Factored) -> Vec<f64> {
        let costs = self
            .basis
            .iter()
            .map(|&column| -self.columns[column].cost());
        let costs = DVector::from_iterator(self.basis.len(), costs);
        factored.transposed().solve(&costs).as_slice().to_vec()
    }

    /// The first column that lowers the cost, and whether its flow rises (1) or falls (−1).
    fn first_improving(&self, potentials: &[f64]) -> Option<(usize, f64)> {
        self.columns.iter().enumerate().find_map(|(column, arc)| {
            let reduced = arc.reduced_cost(potentials);
            let terms = arc.tail().value_in(potentials).abs() + arc.cost().abs();
            let has_room = if reduced < 0.0 {
                self.flows[column] < arc.upper()
            } else {
                self.flows[column] > arc.lower()
            };
            (has_room && reduced.abs() > DUAL_TOLERANCE * terms && !self.basis.contains(&column))
                .then_some((column, -reduced.signum()))
        })
    }

    /// Every column's change for one unit of the entering column's.
    fn direction(&self, factored: &Factored, entering: usize, sign: f64) -> Vec<f64> {
        let mut right = DVector::zeros(self.basis.len());
        entries(&self.columns[entering]).for_each(|(row, value)| right[row] = -sign * value);
        let mut direction = vec![0.0; self.columns.len()];
        direction[entering] = sign;
        for (&column, &change) in self.basis.iter().zip(&factored.solve(&right)) {
            direction[column] = change;
        }
        direction
    }

    /// The first of the columns that meet a bound soonest, and that bound.
    fn first_blocking(&self, direction: &[f64]) -> Option<(usize, f64)> {
        let mut steps = direction
            .iter()
            .enumerate()
            .filter_map(|(column, &change)| {
                let arc = &self.columns[column];
                let bound = if change > 0.0 {
                    arc.upper()
                } else {
                    arc.lower()
                };
                let step = ((bound - self.flows[column]) / change).max(0.0);
                (change != 0.0 && bound.is_finite()).then_some((column, bound, step))
            });
        let shortest = steps.clone().map(|(.., step)| step).reduce(f64::min)?;
        steps
            .find(|&(.., step)| step <= shortest * (1.0 + TIE))
            .map(|(column, bound, _)| (column, bound))
    }

    fn arc_flows(&self) -> Vec<f64> {
        let flows = self.network.arcs().iter().zip(&self.flows);
        flows
            .map(|(arc, flow)| flow.clamp(arc.lower(), arc.upper()))
            .collect()
    }

    /// Whether the arcs alone balance every node, by the proof check's measure.
    fn is_feasible(&self) -> bool {
        let potentials = vec![0.0; self.network.node_count()];
        let claim = Outcome::Optimal(Solution::new(self.network, self.arc_flows(), potentials));
        !matches!(
            check(self.network, &claim, self.settings.tolerance),
            Err(ProofError::Balance(..))
        )
    }
}
