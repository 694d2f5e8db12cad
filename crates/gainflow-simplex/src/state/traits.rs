//! What the pivots need to know about a network's data as a whole.

use gainflow_model::HUGE_BOUND;

use super::changes::Changes;
use super::table::Table;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DataTraits {
    /// Whether every gain is 1 and all data are whole numbers, so that arithmetic is exact.
    pub is_whole: bool,
    pub has_negative_gains: bool,
    /// The least magnitude of a cost other than 0.
    pub smallest_cost: f64,
    /// The size of a typical flow, at most 1.
    pub flow_unit: f64,
}

impl DataTraits {
    pub fn of(table: &Table) -> DataTraits {
        DataTraits {
            is_whole: table.is_whole(),
            has_negative_gains: has_negative_gains(table),
            smallest_cost: smallest_cost(&table.costs),
            flow_unit: flow_unit(table),
        }
    }

    /// The traits of the table after these changes, without the passes that cannot show anything new.
    pub fn revised(self, table: &Table, changes: &Changes) -> DataTraits {
        DataTraits {
            is_whole: table.is_whole(),
            has_negative_gains: match changes.in_gains {
                true => has_negative_gains(table),
                false => self.has_negative_gains,
            },
            smallest_cost: match changes.in_costs {
                true => smallest_cost(&table.costs),
                false => self.smallest_cost,
            },
            flow_unit: flow_unit(table),
        }
    }
}

fn has_negative_gains(table: &Table) -> bool {
    (table.gains.iter()).fold(false, |any, &gain| any | (gain < 0.0))
}

fn flow_unit(table: &Table) -> f64 {
    let amounts = table.supplies[1..]
        .iter()
        .chain(table.bounds.as_flattened());
    let mut unit = 0.0_f64;
    for size in amounts
        .map(|amount| amount.abs())
        .filter(|&size| size < HUGE_BOUND)
    {
        if size >= 1.0 {
            return 1.0;
        }
        unit = unit.max(size);
    }
    unit
}

/// In eight lanes, since one would wait for each comparison before the next.
fn smallest_cost(costs: &[f64]) -> f64 {
    let smaller = |smallest: f64, cost: f64| {
        let size = if cost == 0.0 {
            f64::INFINITY
        } else {
            cost.abs()
        };
        if size < smallest { size } else { smallest }
    };
    let (blocks, rest) = costs.as_chunks::<8>();
    let lanes = blocks.iter().fold([f64::INFINITY; 8], |lanes, block| {
        std::array::from_fn(|lane| smaller(lanes[lane], block[lane]))
    });
    lanes
        .iter()
        .chain(rest)
        .copied()
        .fold(f64::INFINITY, smaller)
}
