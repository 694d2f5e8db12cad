//! Whole results in the input's order, units and sense.

use gainflow_model::{ArcId, FarkasCertificate, NodeId, Solution};
use gainflow_program::{Carrier, RangeMap};

use super::{Problem, Units};

/// What an optimum means for one of the input's arcs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ArcResult {
    /// The flow in the input's units.
    pub flow: f64,
    /// What leaves the tail.
    pub sent: f64,
    /// What reaches the head.
    pub delivered: f64,
    /// The cost of one unit of `flow`.
    pub unit_cost: f64,
    /// The cost of all of it.
    pub cost: f64,
    /// As [`Problem::reduced_costs`] gives it.
    pub reduced_cost: f64,
    /// `lower`, `upper` or `fixed`, if the flow rests on a bound.
    pub bound: Option<&'static str>,
}

impl Problem {
    /// The result for each of the input's arcs.
    pub fn arc_results(&self, solution: &Solution) -> impl Iterator<Item = ArcResult> {
        let arcs = self.own_arcs().zip(self.reduced_costs(solution));
        arcs.map(|((id, arc), reduced_cost)| {
            let sent = solution.flow(id);
            // A basic arc reaches its bound only to within round-off.
            let is_at = |bound: f64| (sent - bound).abs() <= 1e-12 * sent.abs();
            ArcResult {
                flow: self.flow(id, sent),
                sent,
                delivered: self.delivered(id, sent),
                unit_cost: self.cost(id, arc.cost()),
                cost: self.sense() * arc.cost() * sent + 0.0,
                reduced_cost,
                bound: match (is_at(arc.lower()), is_at(arc.upper())) {
                    _ if arc.lower() == arc.upper() => Some("fixed"),
                    (false, false) => None,
                    (at_lower, _) if at_lower != self.is_reversed(id) => Some("lower"),
                    _ => Some("upper"),
                },
            }
        })
    }

    /// The [`flow`](Self::flow) on each of the input's arcs, from the network's flows or a ray.
    /// In a linear program these are the columns' values.
    pub fn flows(&self, flows: &[f64]) -> Vec<f64> {
        let own = flows.iter().take(self.own_arcs).enumerate();
        own.map(|(index, &flow)| self.flow(ArcId::from_index(index), flow))
            .collect()
    }

    /// The [`potential`](Self::potential) of each of the input's nodes. In a linear program these
    /// are the rows' duals, those of the rows that became bounds included.
    pub fn potentials(&self, solution: &Solution) -> Vec<f64> {
        if let Units::Columns(embedding) = &self.units {
            return self.in_sense(embedding.duals(&self.network, solution).rows);
        }
        self.node_ids()
            .map(|node| self.potential(node, solution.potential(node)))
            .collect()
    }

    /// The reduced cost of each of the input's arcs. That of a column leaves out what the duals of
    /// its rows account for.
    pub fn reduced_costs(&self, solution: &Solution) -> Vec<f64> {
        if let Units::Columns(embedding) = &self.units {
            let mut prices = embedding.duals(&self.network, solution).arcs;
            prices.truncate(self.own_arcs);
            return self.in_sense(prices);
        }
        self.own_arcs()
            .map(|(id, _)| self.cost(id, solution.reduced_cost(id)))
            .collect()
    }

    /// The weight of each of the input's nodes or rows in a proof of infeasibility.
    pub fn farkas(&self, proof: &FarkasCertificate) -> Vec<f64> {
        let weights = match &self.units {
            Units::Columns(embedding) => embedding.farkas(&self.network, proof.weights()),
            _ => self.node_ids().map(|node| proof.weight(node)).collect(),
        };
        weights.into_iter().map(|weight| weight + 0.0).collect()
    }

    /// How a node's supply, or a row's right-hand side, enters the network at this optimum.
    pub fn supply_range_map(&self, node: NodeId, solution: &Solution) -> RangeMap {
        let of_row = self
            .embedding()
            .and_then(|rows| rows.row_range_map(node, &self.network, solution));
        let supply = self.network.supply(node);
        of_row.unwrap_or_else(|| RangeMap::direct(Carrier::Supply(node), supply, (1.0, 1.0)))
    }

    /// How the bound on which an arc rests enters the network at this optimum; `None` if it is a
    /// row that holds the arc there.
    pub fn bound_range_map(&self, arc: ArcId, solution: &Solution) -> Option<RangeMap> {
        match &self.units {
            Units::Columns(embedding) => embedding.bound_range_map(arc, &self.network, solution),
            _ => Some(RangeMap::direct(
                Carrier::Bound(arc),
                solution.flow(arc),
                self.unit(arc),
            )),
        }
    }

    /// The released name of [`supply_range_map`](Self::supply_range_map).
    #[doc(hidden)]
    pub fn supply_leeway(&self, node: NodeId, solution: &Solution) -> RangeMap {
        self.supply_range_map(node, solution)
    }

    /// The released name of [`bound_range_map`](Self::bound_range_map).
    #[doc(hidden)]
    pub fn bound_leeway(&self, arc: ArcId, solution: &Solution) -> Option<RangeMap> {
        self.bound_range_map(arc, solution)
    }

    fn in_sense(&self, mut prices: Vec<f64>) -> Vec<f64> {
        prices
            .iter_mut()
            .for_each(|price| *price = self.sense() * *price + 0.0);
        prices
    }
}
