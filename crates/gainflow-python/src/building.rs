//! Networks from arrays.

use gainflow::io::{Change, Problem};
use gainflow::model::ArcFault;
use gainflow::{Arc, ArcId, ModelError, Network, NetworkBuilder, NodeId};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::arrays::{Floats, Positions, node_at};
use crate::error::bad_input;
use crate::model::Model;

/// The fields of `Arrays` in `_arrays.py`. Those of arcs are contiguous and equally long.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    tail: Positions<'py>,
    head: Positions<'py>,
    cost: Floats<'py>,
    lower: Floats<'py>,
    upper: Floats<'py>,
    gain: Floats<'py>,
    supply: Floats<'py>,
    node_names: Vec<PyBackedStr>,
    limited_count: usize,
    maximize: bool,
}

#[pyfunction]
pub fn from_arrays(arrays: Arrays<'_>) -> PyResult<Model> {
    let (mut network, supplies) = (Network::default(), arrays.supply.as_slice()?);
    for (row, &supply) in supplies.iter().enumerate() {
        let name = arrays.node_names.get(row).map_or("", |name| name);
        let supply = if row < arrays.limited_count {
            0.0
        } else {
            supply
        };
        (network.add_node(name, supply)).map_err(|error| at_row(error, row))?;
    }
    let mut builder = NetworkBuilder::from(network);
    let ends = arrays.tail.as_slice()?.iter().zip(arrays.head.as_slice()?);
    let bounds = arrays
        .lower
        .as_slice()?
        .iter()
        .zip(arrays.upper.as_slice()?);
    let rates = arrays.cost.as_slice()?.iter().zip(arrays.gain.as_slice()?);
    builder.reserve_arcs(ends.len() + arrays.limited_count);
    let no_route = if arrays.maximize {
        f64::NEG_INFINITY
    } else {
        f64::INFINITY
    };
    let mut closings = Vec::new();
    for (row, (ends, (bounds, (&cost, &gain)))) in ends.zip(bounds.zip(rates)).enumerate() {
        if cost == no_route {
            closings.push(Change::Cost(ArcId::from_index(row), cost));
        }
        let arc = Arc::new(node_at(*ends.0), node_at(*ends.1))
            .with_bounds(*bounds.0, *bounds.1)
            .with_cost(if cost == no_route { 0.0 } else { cost })
            .with_gain(gain);
        builder.add_arc(arc).map_err(|error| at_row(error, row))?;
        if cost == no_route && (arc.lower() > 0.0 || arc.upper() < 0.0) {
            let cause = "an infinite cost forbids the arc, but its bounds exclude 0";
            return Err(bad_input(format_args!("cost[{row}]: {cause}")));
        }
    }
    let mut problem = Problem::from(builder.build());
    if arrays.maximize {
        problem.maximize();
    }
    problem.change(&closings).map_err(bad_input)?;
    for (row, &most) in supplies.iter().enumerate().take(arrays.limited_count) {
        (problem.limit_supply(NodeId::from_index(row), most)).map_err(bad_input)?;
    }
    Ok(Model::in_memory(problem))
}

#[cold]
fn at_row(error: ModelError, row: usize) -> PyErr {
    bad_input(match error {
        ModelError::Supply { supply, .. } => {
            format!("supply[{row}]: {supply} is not a finite number")
        }
        ModelError::Arc { fault, .. } => match fault {
            ArcFault::Cost(_) => format!("cost[{row}]: {fault}"),
            ArcFault::Gain(_) => format!("gain[{row}]: {fault}"),
            ArcFault::Lower(_) => format!("lower[{row}]: {fault}"),
            ArcFault::Upper(_) => format!("upper[{row}]: {fault}"),
            ArcFault::CrossedBounds(..) => format!("lower[{row}] and upper[{row}]: {fault}"),
            _ => format!("arc {row}: {fault}"),
        },
        _ => error.to_string(),
    })
}
