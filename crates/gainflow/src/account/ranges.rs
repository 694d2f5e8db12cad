//! Sensitivity ranges in the input's own units and sense.

use std::fmt;

use gainflow_io::{Carrier, RangeMap};
use gainflow_model::{ArcId, BasisStatus, NodeId, Solution, TextTable, Tolerance};
use gainflow_simplex::ranging::{Bound, Range, RangingError, Sensitivity};

use super::Account;
use super::wording::{number, printable};

/// The ranges of costs, binding bounds and supplies. It displays as tables, and serializes as
/// three arrays.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Ranges {
    /// One for each arc.
    pub costs: Vec<InputRange>,
    /// One for each arc that rests on a bound of its own.
    pub bounds: Vec<InputRange>,
    /// One for each node or row.
    pub supplies: Vec<InputRange>,
}

/// The values of one number for which the basis stays optimal. An infinite end is `null` in JSON.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct InputRange {
    /// The arc's or the node's position, from 1.
    pub position: usize,
    /// Its name, or else its position.
    pub name: String,
    /// For an arc that a reader added, what it stands for, such as `capacity of depot`.
    #[serde(skip)]
    meaning: Option<String>,
    /// For a bound: `lower`, `upper` or `fixed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<&'static str>,
    /// The present value.
    pub value: f64,
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
    /// What the objective gains for each unit that the value rises.
    pub slope: f64,
}

impl Account<'_> {
    /// Ranges the costs and bounds of these arcs and the supplies of these nodes, or everything if
    /// both lists are empty. `solution` and `basis` come from one report.
    ///
    /// # Errors
    /// The basis is not an optimal one of the problem's network.
    pub fn ranges(
        &self,
        solution: &Solution,
        basis: &BasisStatus,
        tolerance: Tolerance,
        arcs: &[ArcId],
        nodes: &[NodeId],
    ) -> Result<Ranges, RangingError> {
        let (network, problem) = (self.network(), self.problem);
        let mut sensitivity = Sensitivity::new(network, basis, tolerance)?;
        let (costs, supplies): (Vec<_>, Vec<_>) = if arcs.is_empty() && nodes.is_empty() {
            (
                network.arc_ids().zip(sensitivity.cost_ranges()).collect(),
                problem
                    .node_ids()
                    .zip(sensitivity.supply_ranges())
                    .collect(),
            )
        } else {
            let own = nodes
                .iter()
                .filter(|node| node.number() <= problem.node_count());
            (
                arcs.iter()
                    .filter_map(|&arc| Some((arc, sensitivity.cost_range(arc)?)))
                    .collect(),
                own.filter_map(|&node| Some((node, sensitivity.supply_range(node)?)))
                    .collect(),
            )
        };
        let (potentials, reduced_costs) = (
            problem.potentials(solution),
            problem.reduced_costs(solution),
        );
        let bounds = costs.iter().filter_map(|&(arc, _)| {
            let (bound, range) = sensitivity.bound_range(arc)?;
            let slope = reduced_costs.get(arc.index()).copied();
            let slope = slope.unwrap_or_else(|| problem.cost(arc, range.slope()));
            Some(self.bound_range(
                arc,
                bound,
                range,
                problem.bound_range_map(arc, solution)?,
                slope,
            ))
        });
        // Of an arc that a reader added, only the numbers that the user wrote are of interest.
        let is_users = |row: &InputRange| row.position <= problem.arc_count() || row.value != 0.0;
        let bounds = bounds.filter(is_users).collect();
        let supplies = supplies.into_iter().map(|(node, own)| {
            let map = problem.supply_range_map(node, solution);
            let range = match map.carrier() {
                Carrier::Bound(arc) => sensitivity.bound_range(arc).map(|(_, range)| range),
                _ => Some(own),
            };
            // A potential is the price of demand, but a dual that of the right-hand side.
            let price = node.value_in(&potentials);
            let slope = if problem.is_linear_program() {
                price
            } else {
                0.0 - price
            };
            InputRange::new(node.number(), &problem.node_label(node), map, range, slope)
        });
        let costs = costs
            .iter()
            .map(|&(arc, range)| self.cost_range(arc, range));
        Ok(Ranges {
            costs: costs.filter(is_users).collect(),
            bounds,
            supplies: supplies.collect(),
        })
    }

    fn meaning_if_added(&self, arc: ArcId) -> Option<String> {
        (arc.index() >= self.problem.arc_count()).then(|| self.arc(arc))
    }

    /// A conversion that changes signs makes the ends trade places.
    fn cost_range(&self, arc: ArcId, range: Range) -> InputRange {
        let costs = [range.value(), range.low(), range.high()];
        let [value, first, second] = costs.map(|cost| self.problem.cost(arc, cost));
        InputRange {
            position: arc.number(),
            name: self.problem.arc_label(arc).into_owned(),
            meaning: self.meaning_if_added(arc),
            bound: None,
            value,
            low: first.min(second),
            high: first.max(second),
            slope: self.problem.flow(arc, range.slope()),
        }
    }

    fn bound_range(
        &self,
        arc: ArcId,
        bound: Bound,
        range: Range,
        map: RangeMap,
        slope: f64,
    ) -> InputRange {
        InputRange {
            bound: Some(match (bound, self.problem.is_reversed(arc)) {
                (Bound::Fixed, _) => "fixed",
                (Bound::Lower, false) | (Bound::Upper, true) => "lower",
                (Bound::Upper, false) | (Bound::Lower, true) => "upper",
            }),
            meaning: self.meaning_if_added(arc),
            ..InputRange::new(
                arc.number(),
                &self.problem.arc_label(arc),
                map,
                Some(range),
                slope,
            )
        }
    }
}

impl InputRange {
    fn new(
        position: usize,
        name: &str,
        map: RangeMap,
        carrier: Option<Range>,
        slope: f64,
    ) -> InputRange {
        let (low, high) = map.range(carrier.map(|range| (range.low(), range.high())));
        InputRange {
            position,
            name: name.to_owned(),
            meaning: None,
            bound: None,
            value: map.value(),
            low,
            high,
            slope,
        }
    }
}

impl fmt::Display for Ranges {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rows, labels, quantity) in [
            (&self.costs, &["arc"][..], "cost"),
            (&self.bounds, &["arc", "bound"], "value"),
            (&self.supplies, &["node"], "supply"),
        ] {
            let mut table = TextTable::new(labels, &[quantity, "low", "high", "slope"]);
            for row in rows {
                let labels = [row.meaning.clone().unwrap_or_else(|| printable(&row.name))]
                    .into_iter()
                    .chain(row.bound.map(String::from));
                table.push(labels.chain([row.value, row.low, row.high, row.slope].map(number)));
            }
            if !rows.is_empty() {
                write!(out, "\n{table}")?;
            }
        }
        Ok(())
    }
}
