//! Tells the block that a spreadsheet's solver fills in from a matrix of costs.

use super::{Margin, Matrix, Side, retain};
use crate::tabular::{Findings, Role};

impl Matrix {
    /// Which of its rows and columns are those of `costs`, if its cells are a plan for them: all
    /// 0, or with their sums beside them, or adding up to the demands.
    fn as_plan_for(&self, costs: &Matrix) -> Option<[Vec<bool>; 2]> {
        let kept = |own: &Side, other: &Side| {
            let names = other.position();
            let is_kept: Vec<bool> = own
                .names
                .iter()
                .map(|name| names.contains_key(name.as_str()))
                .collect();
            (is_kept.iter().filter(|&&is| is).count() == names.len()).then_some(is_kept)
        };
        let (rows, columns) = (
            kept(&self.rows, &costs.rows)?,
            kept(&self.columns, &costs.columns)?,
        );
        let flow = |row, column| self.cell(row, column).max(0.0);
        let own = |is_kept: &[bool]| -> Vec<usize> {
            (0..is_kept.len()).filter(|&at| is_kept[at]).collect()
        };
        let sums = |is_kept: &[bool]| -> Vec<usize> {
            (0..is_kept.len()).filter(|&at| !is_kept[at]).collect()
        };
        let (own_rows, own_columns) = (own(&rows), own(&columns));
        let sent = |row| {
            own_columns
                .iter()
                .map(|&column| flow(row, column))
                .sum::<f64>()
        };
        let received = |column| own_rows.iter().map(|&row| flow(row, column)).sum::<f64>();
        let agree = |one: f64, other: f64| (one - other).abs() <= 1e-6 * one.abs().max(1.0);
        let has_true_sums = sums(&columns)
            .iter()
            .all(|&sum| own_rows.iter().all(|&row| agree(flow(row, sum), sent(row))))
            && sums(&rows).iter().all(|&sum| {
                own_columns
                    .iter()
                    .all(|&column| agree(flow(sum, column), received(column)))
            });
        let meets = |side: &Side| {
            let positions = side.position();
            let demand = |margin: &Margin, column: usize| {
                margin.amounts[*positions.get(self.columns.names[column].as_str())?]
            };
            side.margins.iter().any(|margin| {
                own_columns.iter().all(|&column| {
                    demand(margin, column).is_some_and(|demand| agree(demand, received(column)))
                })
            })
        };
        let is_plan = own_rows.iter().all(|&row| sent(row) == 0.0)
            || rows.contains(&false)
            || columns.contains(&false)
            || meets(&self.columns)
            || meets(&costs.columns);
        (has_true_sums && is_plan && self.role == Role::Cost && !costs.is_list())
            .then_some([rows, columns])
    }

    /// Finds the matrices that are the block which a spreadsheet's solver fills in.
    pub(crate) fn find_plans(matrices: &mut [Matrix], findings: &mut Findings) {
        for at in (0..matrices.len()).rev() {
            let others = matrices
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != at);
            let plan = others
                .into_iter()
                .find_map(|(_, costs)| matrices[at].as_plan_for(costs));
            if let Some([rows, columns]) = plan.filter(|_| !matrices[at].is_list()) {
                let matrix = &mut matrices[at];
                matrix.rows.retain(&rows);
                matrix.columns.retain(&columns);
                retain(&mut matrix.places, &columns);
                matrix.is_plan = true;
                let is_cell = |it: &&mut crate::ColumnReading| {
                    it.part == matrix.origin.label && it.reading == Role::Cost.name()
                };
                findings
                    .readings
                    .iter_mut()
                    .filter(is_cell)
                    .for_each(|it| it.reading = "plan, not used");
            }
        }
    }
}
