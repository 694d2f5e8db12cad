//! Names and changes for a program that is no network.

use gainflow_program::{Draft, Embedding, Interval, Program};

use super::{Change, Problem};
use crate::error::{Result, refuse};
use crate::program::LoadedProgram;

impl LoadedProgram {
    /// The program without its matrix: a problem in which to look up names, costs, bounds and
    /// right-hand sides, and for which to read [`Scenarios`](crate::Scenarios). Its optimum means nothing.
    ///
    /// # Errors
    /// It is larger than a network may be.
    pub fn outline(&self) -> Result<Problem> {
        let (program, mut draft) = (&self.program, Draft::default());
        (draft.columns, draft.rows) = (program.columns().to_vec(), program.rows().to_vec());
        draft.column_names = program.column_names().clone();
        draft.row_names = program.row_names().clone();
        (draft.constant, draft.is_maximization) = (program.constant(), program.is_maximization());
        let outline = LoadedProgram {
            program: Program::try_from(draft)?,
            lines: Vec::new(),
            integer_columns: self.integer_columns.clone(),
            file: None,
            format: self.format,
            warnings: self.warnings.clone(),
        };
        let embedded = Embedding::new(&outline.program)?;
        Ok(Problem::of_program(outline, embedded))
    }

    /// A copy of the program with these changes, in which an arc is a column and a node a row. A
    /// column whose cost becomes infinite is closed.
    ///
    /// # Errors
    /// A column or row is unknown, a value is unusable, a row has two sides, or the change is not
    /// of a cost, a bound or a right-hand side.
    pub fn changed(&self, changes: &[Change]) -> Result<Program> {
        let (mut program, mut closed) = (self.program.clone(), std::collections::BTreeSet::new());
        for &change in changes {
            let id = match change {
                Change::Supply(node, rhs) => {
                    program.set_rhs(node.index().unwrap_or(usize::MAX), rhs)?;
                    continue;
                }
                Change::Cost(id, _) | Change::Lower(id, _) | Change::Upper(id, _) => id,
                _ => refuse!(
                    "in a model that is no network, only costs, bounds and right-hand sides can change"
                ),
            };
            let Some(mut column) = program.columns().get(id.index()).copied() else {
                refuse!("there is no column {id}");
            };
            let closing = if program.is_maximization() {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            };
            match change {
                Change::Cost(_, cost) if cost == closing => _ = closed.insert(id.index()),
                Change::Cost(_, cost) => (column.cost, _) = (cost, closed.remove(&id.index())),
                Change::Lower(_, lower) => column.bounds.lower = lower,
                Change::Upper(_, upper) => column.bounds.upper = upper,
                _ => {}
            }
            program.set_column(id.index(), column)?;
        }
        for index in closed {
            let mut column = program.columns()[index];
            column.bounds =
                Interval::new(column.bounds.lower.max(0.0), column.bounds.upper.min(0.0));
            program.set_column(index, column)?;
        }
        Ok(program)
    }
}
