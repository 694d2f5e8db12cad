//! From the values and duals of the presolved program to those of the original.
//!
//! Duals are restored from their signs alone and keep the bound that they prove, so they need not
//! be complementary to any values. A ray is restored as values for sides of 0, and a proof of
//! infeasibility as duals for costs of 0.

use gainflow_model::accurate_sum;

use super::sparse::add_or_cancel;

/// One reduction, with the numbers as they were when it was made.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// A row of one entry, which `gives` the column its lower or its upper bound.
    Bound {
        row: u32,
        column: u32,
        entry: f64,
        gives: [bool; 2],
    },
    /// A column at a fixed value. Stored with its entries.
    Fix { column: u32, value: f64, cost: f64 },
    /// A row that fixes its columns, with its sum furthest in `direction`. Stored with its entries.
    Force { row: u32, direction: f64 },
    /// A column that a row defines. If the column was in a second row, that is `joined` by a multiple
    /// of the first. Stored with the first row's other entries.
    Define {
        row: u32,
        column: u32,
        entry: f64,
        side: f64,
        dual: f64,
        joined: Option<(u32, f64)>,
    },
    /// An equation by which the first column, of this cost, went and `gives` bounds to the second.
    /// Stored with the first column's other entries.
    Substitute {
        row: u32,
        columns: [u32; 2],
        entries: [f64; 2],
        side: f64,
        cost: f64,
        gives: [bool; 2],
    },
    /// A row that holds once the column has gone far enough. Stored with the row's other entries.
    Satisfy {
        column: u32,
        entry: f64,
        side: f64,
        direction: f64,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Postsolve {
    /// The original index of each row that is left.
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
    row_count: usize,
    column_count: usize,
    steps: Vec<Step>,
    /// Where each step's entries start, and where the last one's end.
    starts: Vec<u32>,
    entries: Vec<(usize, f64)>,
}

impl Postsolve {
    pub(super) fn new(row_count: usize, column_count: usize) -> Postsolve {
        Postsolve {
            rows: Vec::new(),
            columns: Vec::new(),
            row_count,
            column_count,
            steps: Vec::new(),
            starts: vec![0],
            entries: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, step: Step, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.steps.push(step);
        self.entries.extend(entries);
        self.starts.push(self.entries.len() as u32);
    }

    /// The steps from the last to the first.
    fn undone(&self) -> impl Iterator<Item = (Step, &[(usize, f64)])> {
        let entries =
            (self.starts.windows(2)).map(|at| &self.entries[at[0] as usize..at[1] as usize]);
        self.steps.iter().copied().zip(entries).rev()
    }

    /// Every column's value. Sides and bounds count `weight` times: 1 for a plan, 0 for a ray.
    pub(crate) fn values(&self, presolved: &[f64], weight: f64) -> Vec<f64> {
        let mut values = scattered(presolved, &self.columns, self.column_count);
        for (step, others) in self.undone() {
            let solved = |side: f64, entry: f64| (weight * side - dot(others, &values)) / entry;
            match step {
                Step::Bound { .. } | Step::Force { .. } => {}
                Step::Fix { column, value, .. } => values[column as usize] = weight * value,
                Step::Define {
                    column,
                    entry,
                    side,
                    ..
                } => values[column as usize] = solved(side, entry),
                Step::Substitute {
                    columns: [gone, kept],
                    entries,
                    side,
                    ..
                } => {
                    values[gone as usize] =
                        (weight * side - entries[1] * values[kept as usize]) / entries[0];
                }
                Step::Satisfy {
                    column,
                    entry,
                    side,
                    direction,
                } => {
                    let needed = solved(side, entry);
                    if direction * (needed - values[column as usize]) > 0.0 {
                        values[column as usize] = needed;
                    }
                }
            }
        }
        values
    }

    /// Every row's dual, from the duals and reduced costs of the presolved program. Costs count
    /// `weight` times: 1 for an optimum, 0 for a proof of infeasibility.
    pub(crate) fn duals(&self, presolved: &[f64], reduced_costs: &[f64], weight: f64) -> Vec<f64> {
        let mut duals = scattered(presolved, &self.rows, self.row_count);
        let mut prices = scattered(reduced_costs, &self.columns, self.column_count);
        // The part of a reduced cost that belongs to a bound which the step gave.
        let take = |price: &mut f64, gives: [bool; 2]| match gives[usize::from(*price < 0.0)] {
            true => std::mem::take(price),
            false => 0.0,
        };
        for (step, others) in self.undone() {
            match step {
                Step::Bound {
                    row,
                    column,
                    entry,
                    gives,
                } => {
                    duals[row as usize] = take(&mut prices[column as usize], gives) / entry;
                }
                Step::Fix { column, cost, .. } => {
                    prices[column as usize] = weight * cost - dot(others, &duals);
                }
                Step::Force { row, direction } => {
                    // The least that presses every column against the bound where it was fixed.
                    let needed = others.iter().map(|at| direction * prices[at.0] / at.1);
                    let dual = direction * needed.fold(0.0, f64::max);
                    for &(column, entry) in others {
                        prices[column] = add_or_cancel(prices[column], -entry * dual);
                    }
                    duals[row as usize] = dual;
                }
                Step::Define {
                    row, dual, joined, ..
                } => {
                    let passed = joined.map_or(0.0, |at| at.1 * duals[at.0 as usize]);
                    duals[row as usize] = weight * dual + passed;
                }
                Step::Substitute {
                    row,
                    columns: [gone, kept],
                    entries,
                    cost,
                    gives,
                    ..
                } => {
                    let taken = take(&mut prices[kept as usize], gives) / entries[1];
                    duals[row as usize] =
                        (weight * cost - dot(others, &duals)) / entries[0] + taken;
                    prices[gone as usize] = -entries[0] * taken;
                }
                Step::Satisfy { .. } => {}
            }
        }
        duals
    }
}

fn dot(entries: &[(usize, f64)], factors: &[f64]) -> f64 {
    accurate_sum(entries.iter().map(|&(at, entry)| entry * factors[at]))
}

fn scattered(values: &[f64], places: &[usize], count: usize) -> Vec<f64> {
    let mut all = vec![0.0; count];
    places
        .iter()
        .zip(values)
        .for_each(|(&at, &value)| all[at] = value);
    all
}
