//! The two models whose optima prove another infeasible or unbounded.

use gainflow_model::Network;
use gainflow_program::{Error, Interval, NearNetwork};

/// The model without costs. Duals that bound it above 0 prove it infeasible.
pub(crate) fn without_costs(model: &NearNetwork) -> Result<NearNetwork, Error> {
    rebuilt(model, 0.0, |bounds| bounds, |sides| sides)
}

/// The directions that meet no finite limit, none longer than 1 in any column. One that costs less
/// than 0 is a ray.
pub(crate) fn recession_cone(model: &NearNetwork) -> Result<NearNetwork, Error> {
    let homogeneous = |limits: Interval, open: f64| {
        let limit = |limit: f64| {
            if limit.is_finite() {
                0.0
            } else {
                open.copysign(limit)
            }
        };
        Interval::new(limit(limits.lower), limit(limits.upper))
    };
    rebuilt(
        model,
        1.0,
        |bounds| homogeneous(bounds, 1.0),
        |sides| homogeneous(sides, f64::INFINITY),
    )
}

fn rebuilt(
    model: &NearNetwork,
    cost_weight: f64,
    new_bounds: impl Fn(Interval) -> Interval,
    new_sides: impl Fn(Interval) -> Interval,
) -> Result<NearNetwork, Error> {
    let mut network = Network::default();
    for &supply in model.network().supplies() {
        network.add_node("", new_sides(Interval::new(supply, supply)).lower)?;
    }
    for arc in model.network().arcs() {
        let Interval { lower, upper } = new_bounds(Interval::new(arc.lower(), arc.upper()));
        network.add_arc(
            "",
            arc.with_bounds(lower, upper)
                .with_cost(cost_weight * arc.cost() + 0.0),
        )?;
    }
    let mut variant = NearNetwork::new(network);
    for column in model.columns() {
        let supplies = column.supplies.iter().copied();
        variant.add_column(
            cost_weight * column.cost,
            new_bounds(column.bounds),
            supplies,
        )?;
    }
    for row in model.rows() {
        variant.add_row(
            new_sides(row.sides),
            row.arcs.iter().copied(),
            row.columns.iter().copied(),
        )?;
    }
    Ok(variant)
}
