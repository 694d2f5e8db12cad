//! A program's values and duals as tables.

use std::io::Write;

use super::LoadedProgram;
use crate::error::Result;
use crate::text::CsvWriter;

impl LoadedProgram {
    /// Writes one CSV row a column, as [`write_flows`](crate::write_flows) does but without what
    /// only an arc has: `arc`, `flow`, `unit_cost`, `cost`, `reduced_cost` and `bound`. Without
    /// duals the reduced costs are empty.
    ///
    /// # Errors
    /// `out` fails.
    pub fn write_values(
        &self,
        values: &[f64],
        duals: Option<&[f64]>,
        out: impl Write,
    ) -> Result<()> {
        let mut sheet = CsvWriter::new(
            out,
            &["arc", "flow", "unit_cost", "cost", "reduced_cost", "bound"],
        )?;
        let program = &self.program;
        let reduced_costs = duals.map(|duals| program.reduced_costs(duals));
        for (index, (column, &value)) in program.columns().iter().zip(values).enumerate() {
            sheet.text(&program.column_names().label(index))?;
            sheet.numbers(&[value, column.cost, column.cost * value + 0.0])?;
            match &reduced_costs {
                Some(costs) => sheet.numbers(&costs[index..=index])?,
                None => sheet.text("")?,
            }
            sheet.text(column.bound_at(value).unwrap_or(""))?;
            sheet.end_row()?;
        }
        sheet.finish()
    }

    /// Writes one CSV row for each of the program's rows: `node`, and its dual as `potential`.
    ///
    /// # Errors
    /// `out` fails.
    pub fn write_duals(&self, duals: &[f64], out: impl Write) -> Result<()> {
        let mut sheet = CsvWriter::new(out, &["node", "potential"])?;
        for (row, &dual) in duals.iter().enumerate() {
            sheet.text(&self.program.row_names().label(row))?;
            sheet.numbers(&[dual])?;
            sheet.end_row()?;
        }
        sheet.finish()
    }
}
