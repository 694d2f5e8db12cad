//! Rough magnitudes from a model's data. They steer the search, and decide no answer.

use gainflow_model::STAND_IN;
use gainflow_program::{NearNetwork, SideColumn};

/// However cheap a side column is, its steps count as if it cost this share of a typical one.
const LEAST_WORTH: f64 = 0.05;
/// A side column starts where it carries a typical flow, unless it would then cost less or more than
/// these multiples of a typical one, as a seasonal store or a penalised capacity would.
const FIRST_COSTS: [f64; 2] = [0.2, 10.0];
/// The first penalty is this multiple of a typical side column's cost, or the next of a typical arc's.
/// A low one gives gentler cuts, and one that is too low must grow.
const PENALTY_OVER_COLUMNS: f64 = 0.1;
const PENALTY_OVER_ARCS: f64 = 10.0;

#[derive(Clone, Debug)]
pub(crate) struct Scales {
    /// A typical flow.
    pub(crate) amount: f64,
    /// The least that counts as the money at stake.
    pub(crate) money: f64,
    /// The first price of artificial flow.
    pub(crate) penalty: f64,
    /// For each side column, the value that it starts from.
    pub(crate) sizes: Vec<f64>,
    /// For each side column, the money that one unit stands for.
    pub(crate) worths: Vec<f64>,
}

/// The middle one of the sizes that are neither 0 nor a stand-in for no limit.
fn median(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let mut sizes: Vec<f64> = numbers
        .map(f64::abs)
        .filter(|&size| size > 0.0 && size < STAND_IN)
        .collect();
    let middle = sizes.len() / 2;
    (!sizes.is_empty()).then(|| *sizes.select_nth_unstable_by(middle, f64::total_cmp).1)
}

impl Scales {
    pub(crate) fn new(model: &NearNetwork) -> Scales {
        let (network, columns) = (model.network(), model.columns());
        let forced = network
            .arcs()
            .iter()
            .map(|arc| 0.0_f64.clamp(arc.lower(), arc.upper()));
        let bounds = network
            .arcs()
            .iter()
            .flat_map(|arc| [arc.lower(), arc.upper()]);
        let sides = model
            .rows()
            .flat_map(|row| [row.sides.lower, row.sides.upper]);
        let amount = median(network.supplies().iter().copied().chain(forced))
            .or_else(|| median(bounds.chain(sides)))
            .unwrap_or(1.0);
        let factors = mean_factors(model);
        let of_columns = columns
            .iter()
            .zip(&factors)
            .map(|(column, factor)| column.cost / factor);
        let of_columns = median(of_columns);
        let of_arcs = median(network.arcs().iter().map(|arc| arc.cost()));
        let price = of_columns.or(of_arcs).unwrap_or(1.0);
        let size = |(column, factor): (&SideColumn, &f64)| {
            if column.cost <= 0.0 {
                return amount / factor;
            }
            let [least, most] = FIRST_COSTS.map(|multiple| multiple * price / column.cost);
            let size = (1.0 / factor).max(least).min(most);
            // A cost that only breaks ties says nothing of the size.
            amount * size.min(1e3 / factor)
        };
        let worth = |(column, factor): (&SideColumn, &f64)| {
            column.cost.abs().max(LEAST_WORTH * price * factor)
        };
        Scales {
            amount,
            money: price.min(of_arcs.unwrap_or(price)) * amount,
            penalty: (PENALTY_OVER_COLUMNS * price).max(PENALTY_OVER_ARCS * of_arcs.unwrap_or(0.0)),
            sizes: columns.iter().zip(&factors).map(size).collect(),
            worths: columns.iter().zip(&factors).map(worth).collect(),
        }
    }
}

/// For each side column, how much flow one unit of it moves in a typical row.
fn mean_factors(model: &NearNetwork) -> Vec<f64> {
    let of_supplies = model.columns().iter().map(|column| {
        let sum = column
            .supplies
            .iter()
            .map(|entry| entry.1.abs())
            .sum::<f64>();
        (sum, column.supplies.len())
    });
    let mut totals: Vec<(f64, usize)> = of_supplies.collect();
    for row in model.rows() {
        if let [(_, factor)] = row.arcs {
            for &(column, entry) in row.columns {
                totals[column] = (
                    totals[column].0 + (entry / factor).abs(),
                    totals[column].1 + 1,
                );
            }
        }
    }
    let mean = |(sum, count): (f64, usize)| if count == 0 { 1.0 } else { sum / count as f64 };
    totals.into_iter().map(mean).collect()
}

#[cfg(test)]
mod tests {
    use gainflow_model::NetworkBuilder;
    use gainflow_program::{Interval, NearNetwork};

    use super::Scales;

    #[test]
    fn a_column_of_extreme_cost_starts_where_it_costs_about_as_much_as_the_others() {
        let mut builder = NetworkBuilder::new();
        let town = builder.add_node(-5.0).unwrap();
        let mut model = NearNetwork::new(builder.build());
        for cost in [0.01, 2.0, 1e9] {
            let bounds = Interval::new(0.0, f64::INFINITY);
            model.add_column(cost, bounds, [(town, 1.0)]).unwrap();
        }
        assert_eq!(Scales::new(&model).sizes, [200.0, 5.0, 1e-7]);
    }
}
