//! The rows' duals from the nodes' potentials, and back.
//!
//! Everything here is for the minimisation. A column's reduced cost is its cost less the sum of
//! its entries times their rows' duals.

use gainflow_model::{Network, NodeId, Solution};

use super::folding::Role;
use super::{Embedding, Overlay};
use crate::row::Interval;

/// How near a value must be to a bound, and a stored dual to what is needed, relative to its terms.
const NEAR: f64 = 1e-7;

/// The prices of a program, as a minimisation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Duals {
    /// The dual of each row.
    pub rows: Vec<f64>,
    /// The reduced cost of each arc's quantity.
    pub arcs: Vec<f64>,
}

/// Whether the value rests on the bound that a price of this sign belongs to.
fn rests(value: f64, bounds: Interval, price: f64) -> bool {
    let bound = if price > 0.0 {
        bounds.lower
    } else {
        bounds.upper
    };
    (value - bound).abs() <= NEAR * value.abs().max(1.0)
}

impl Embedding {
    /// The program's prices at an optimum of the network.
    pub fn duals(&self, network: &Network, solution: &Solution) -> Duals {
        let arc_prices = solution.reduced_costs().iter().copied();
        self.unfold(network, solution.potentials(), arc_prices, Some(solution))
    }

    /// A proof of infeasibility for the rows as written: it is a set of duals for costs of 0.
    pub fn farkas(&self, network: &Network, weights: &[f64]) -> Vec<f64> {
        let potentials: Vec<f64> = weights.iter().map(|weight| -weight).collect();
        let arcs = network.arcs().iter();
        let arc_prices = arcs.map(|arc| arc.with_cost(0.0).reduced_cost(&potentials));
        self.unfold(network, &potentials, arc_prices, None).rows
    }

    /// Hands the reduced cost of each arc to the row that gives it the bound it rests on.
    fn unfold(
        &self,
        network: &Network,
        potentials: &[f64],
        arc_prices: impl Iterator<Item = f64>,
        solution: Option<&Solution>,
    ) -> Duals {
        let own_dual = |row: usize| {
            let node = NodeId::from_index(row);
            let counts = self.roles[row] == Role::Node || network.supply(node) != 0.0;
            if counts {
                -self.signs[row] * node.value_in(potentials)
            } else {
                0.0
            }
        };
        let mut rows: Vec<f64> = (0..self.rows.len()).map(own_dual).collect();
        let arc_prices = arc_prices.chain(std::iter::repeat(0.0));
        let mut arcs: Vec<f64> = (self.scales.iter().zip(arc_prices))
            .map(|(scale, price)| scale * price)
            .collect();
        let variables = (0..arcs.len()).filter(|arc| !self.constant_places.contains_key(arc));
        let constants = self.constants.iter().rev().map(|constant| constant.column);
        for arc in variables.chain(constants) {
            let limiting = self.limiting_rows.get(arc);
            arcs[arc] -= self.priced_entries(arc, &rows).sum::<f64>();
            let Some(&(first, _)) = limiting.first() else {
                continue;
            };
            let (price, limits) = (arcs[arc], self.limits(arc, &Overlay::default()));
            let flow = solution.and_then(|solution| solution.flows().get(arc));
            let is_held =
                flow.is_none_or(|flow| rests(flow / self.scales[arc], limits.bounds, price));
            let holder = match limits.rows[usize::from(price < 0.0)] {
                // A lead's sum is no column, and cannot keep a price.
                holder if arc >= self.columns.len() => holder.or(Some(first)),
                holder => holder.filter(|_| is_held),
            };
            if let Some(&(row, factor)) = limiting.iter().find(|at| Some(at.0) == holder) {
                rows[row] += price / factor;
                arcs[arc] = 0.0;
            }
        }
        Duals { rows, arcs }
    }

    /// Entry times dual, for each of the arc's entries that the network does not hold.
    fn priced_entries(&self, arc: usize, duals: &[f64]) -> impl Iterator<Item = f64> + Clone {
        let constant = self
            .constant_places
            .get(&arc)
            .map(|&place| &self.constants[place]);
        let others = constant.map_or(&[][..], |constant| &constant.entries);
        let entries = self.limiting_rows.get(arc).iter().chain(others);
        entries.map(|&(row, entry)| entry * duals[row])
    }

    /// The nodes' share of one dual or weight a row, with the signs of weights.
    #[doc(hidden)]
    pub fn fold_duals(&self, network: &Network, duals: &[f64]) -> Vec<f64> {
        let mut nodes = vec![0.0; self.rows.len()];
        for (row, &dual) in duals.iter().enumerate() {
            if let Role::Parallel { lead, factor } = self.roles[row] {
                nodes[lead] += self.signs[lead] * factor * dual;
            }
            if self.roles[row].is_node() || network.supply(NodeId::from_index(row)) != 0.0 {
                nodes[row] += self.signs[row] * dual;
            }
        }
        nodes
    }

    /// A folded row whose claimed dual does not suit the solution. The network's own check cannot
    /// see those duals.
    #[doc(hidden)]
    pub fn misfit(&self, solution: &Solution, network: &Network, duals: &[f64]) -> Option<NodeId> {
        let unchanged = Overlay::default();
        let misfit_of = |(arc, (data, &flow)): (usize, (&gainflow_model::Arc, &f64))| {
            let limiting = self.limiting_rows.get(arc);
            let &(first, _) = limiting.first()?;
            let (scale, terms) = (self.scales[arc], self.priced_entries(arc, duals));
            let price = scale * data.reduced_cost(solution.potentials());
            let own_terms = [data.cost(), solution.potential(data.tail()), price / scale];
            let size = (own_terms
                .map(|term| term * scale)
                .into_iter()
                .chain(terms.clone()))
            .fold(0.0, |size: f64, term| size.max(term.abs()));
            let fails = |bounds, price: f64| {
                price.abs() > NEAR * size && !rests(flow / scale, bounds, price)
            };
            if fails(self.limits(arc, &unchanged).bounds, price) {
                // The network's check decides this, with the user's tolerance.
                return None;
            }
            let wrong = limiting.iter().find(|&&(row, factor)| {
                let offset = self.offset(row, &unchanged);
                let bounds = self.rows[row]
                    .sides()
                    .map(factor, |side| offset.taken_from(side) / factor);
                fails(bounds, factor * duals[row])
            });
            let rest = price - terms.sum::<f64>();
            let is_unpaid = fails(self.own_bounds(arc, &unchanged), rest);
            let holder =
                || self.limits(arc, &unchanged).rows[usize::from(rest < 0.0)].unwrap_or(first);
            wrong.map(|at| at.0).or_else(|| is_unpaid.then(holder))
        };
        let arcs = network
            .arcs()
            .iter()
            .zip(solution.flows())
            .take(self.scales.len());
        let is_priced_free = |&row: &usize| self.roles[row] == Role::Free && duals[row] != 0.0;
        let row = arcs.enumerate().find_map(misfit_of);
        row.or_else(|| (0..self.rows.len()).find(is_priced_free))
            .map(NodeId::from_index)
    }
}
