//! A linear program as its author states it.

use gainflow_model::{MAX_ARCS, ModelError};
use gainflow_program::{Draft, Entry, Interval, Program, Row};

use super::loaded::{LoadedProgram, at_line, located};
use super::name_index::NameIndex;
use crate::error::{Error, Result, quoted, refuse};

/// A linear program, to be turned into a [`Problem`](crate::Problem) as an LP or MPS file is.
///
/// Column `j` becomes the arc and row `i` the node with that index, so a problem's `flows`,
/// `potentials` and `reduced_costs` are the columns' values, the rows' duals and the columns'
/// reduced costs. A bound of `1e20` or more is no limit, and bounds that cross make the problem
/// infeasible. The conversion fails unless no column has more than two entries once one-entry
/// rows are bounds, rows with the same entries are one, and fixed columns are constants.
///
/// ```
/// use gainflow_io::{LinearProgram, Problem};
///
/// let mut program = LinearProgram::new();
/// let canal = program.add_column("canal", 1.0, 0.0, f64::INFINITY)?;
/// let well = program.add_column("well", 4.0, 0.0, f64::INFINITY)?;
/// program.add_row("farm", 12.0, f64::INFINITY, [(canal, 0.75), (well, 1.0)])?;
/// program.add_row("permit", f64::NEG_INFINITY, 10.0, [(canal, 1.0)])?;
/// let problem = Problem::try_from(program)?;
///
/// let report = gainflow_simplex::solve(problem.network(), &Default::default())?;
/// let solution = report.outcome().solution().expect("the well has no limit");
/// assert_eq!(problem.flows(solution.flows()), [10.0, 4.5]);
/// assert_eq!(problem.potentials(solution), [4.0, -2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LinearProgram {
    pub(crate) columns: Vec<Column>,
    pub(crate) column_names: NameIndex,
    /// The column that a list named last.
    last_listed: usize,
    pub(crate) rows: Vec<Row>,
    pub(crate) row_names: NameIndex,
    entries: Vec<Entry>,
    /// Whether two entries in one place are a fault, rather than to be added up.
    pub(crate) refuses_repeats: bool,
    pub(crate) constant: f64,
    pub(crate) is_maximization: bool,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) cost: f64,
    pub(crate) bounds: Interval,
    pub(crate) is_integer: bool,
    /// A line of the file that speaks of it, or 0.
    pub(crate) line: usize,
}

impl LinearProgram {
    /// A minimisation without columns or rows.
    pub fn new() -> LinearProgram {
        LinearProgram::default()
    }

    /// Adds a column and returns its index. An empty name is no name.
    ///
    /// # Errors
    /// The name is taken, the cost is not finite, or a bound is NaN or infinite on the wrong side.
    pub fn add_column(&mut self, name: &str, cost: f64, lower: f64, upper: f64) -> Result<usize> {
        let bounds = match cost.is_finite() {
            true => Interval::written(lower, upper).map_err(Error::from),
            false => Err(Error::new(format_args!("the cost cannot be {cost}"))),
        };
        let bounds = bounds.map_err(|error| about("column", name, self.columns.len(), &error))?;
        if self.column_names.find(name).is_some() {
            refuse!("two columns are named {}", quoted(name));
        }
        let index = self.push_column(name, 0)?;
        (self.columns[index].cost, self.columns[index].bounds) = (cost, bounds);
        Ok(index)
    }

    /// Adds the row `lower ≤ Σ value·column ≤ upper` and returns its index. Each entry is a
    /// column's index and a value; those of one column add up. An empty name is no name.
    ///
    /// # Errors
    /// The name is taken, a column is unknown, a value is not finite, or a side is NaN or infinite
    /// on the wrong side. The program is then unchanged.
    pub fn add_row(
        &mut self,
        name: &str,
        lower: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<usize> {
        let (index, known) = (self.rows.len(), self.entries.len());
        let row = entries.into_iter().try_for_each(|(column, value)| {
            if column >= self.columns.len() {
                refuse!("no column has the index {column}");
            }
            self.push_entry(index, column, value)
        });
        row.and_then(|()| Ok(Row::between(lower, upper)?))
            .map_err(|error| about("row", name, index, &error))
            .and_then(|row| self.push_row(name, row))
            .inspect_err(|_| self.entries.truncate(known))
    }

    /// Sets what is added to the objective.
    ///
    /// # Errors
    /// It is not finite.
    pub fn set_constant(&mut self, constant: f64) -> Result<()> {
        if !constant.is_finite() {
            refuse!("the objective's constant cannot be {constant}");
        }
        self.constant = constant;
        Ok(())
    }

    /// Seeks the objective's maximum.
    pub fn maximize(&mut self) {
        self.is_maximization = true;
    }

    /// The column of this name; a new one costs nothing and is not negative.
    #[inline]
    pub(crate) fn column(&mut self, name: &str, line: usize) -> Result<usize> {
        match self.column_names.find(name) {
            Some(index) => Ok(index),
            None => self.push_column(name, line),
        }
    }

    /// As [`column`](Self::column), for a list that probably names the columns in their order.
    #[inline]
    pub(crate) fn listed_column(&mut self, name: &str, line: usize) -> Result<usize> {
        self.last_listed = match self.column_names.find_after(self.last_listed, name) {
            Some(index) => index,
            None => self.push_column(name, line)?,
        };
        Ok(self.last_listed)
    }

    fn push_column(&mut self, name: &str, line: usize) -> Result<usize> {
        self.column_names.push(name)?;
        self.columns.push(Column {
            cost: 0.0,
            bounds: Interval::new(0.0, f64::INFINITY),
            is_integer: false,
            line,
        });
        Ok(self.columns.len() - 1)
    }

    pub(crate) fn push_row(&mut self, name: &str, row: Row) -> Result<usize> {
        if self.row_names.find(name).is_some() {
            refuse!("two rows are named {}", quoted(name));
        }
        self.row_names.push(name)?;
        self.rows.push(row);
        Ok(self.rows.len() - 1)
    }

    /// The row may be the next one to be pushed.
    #[inline]
    pub(crate) fn push_entry(&mut self, row: usize, column: usize, value: f64) -> Result<()> {
        if !value.is_finite() {
            let name = self.column_names.mention(column);
            refuse!("column {name} has the entry {value}");
        }
        if self.entries.len() == 2 * MAX_ARCS {
            return Err(ModelError::TooManyArcs.into());
        }
        // There are no more names than a network has nodes, so the indices fit.
        let (row, column) = (row as u32, column as u32);
        self.entries.push(Entry { row, column, value });
        Ok(())
    }

    /// Whether each column has an entry.
    pub(crate) fn has_entries(&self) -> Vec<bool> {
        let mut has_entries = vec![false; self.columns.len()];
        for entry in &self.entries {
            has_entries[entry.column as usize] = true;
        }
        has_entries
    }

    /// Adds one warning for all the columns that it applies to.
    pub(crate) fn warn_of_columns(&mut self, applies: impl Fn(usize) -> bool, warning: &str) {
        let mut columns = (0..self.columns.len()).filter(|&column| applies(column));
        if let Some(first) = columns.next() {
            let (name, count) = (self.column_names.mention(first), columns.count() + 1);
            self.warnings
                .push(format!("{warning} ({count} in all, the first {name})"));
        }
    }

    /// An error of one column, at its line.
    pub(crate) fn blame(&self, column: usize, cause: impl std::fmt::Display) -> Error {
        let name = self.column_names.mention(column);
        let error = Error::new(format_args!("column {name} {cause}"));
        at_line(error, self.columns[column].line)
    }

    /// Checks the whole, and warns if integrality is dropped.
    pub(crate) fn finish(mut self) -> Result<LoadedProgram> {
        let is_integer: Vec<bool> = self.columns.iter().map(|at| at.is_integer).collect();
        self.warn_of_columns(
            |at| is_integer[at],
            "integer columns are relaxed to continuous ones",
        );
        let lines: Vec<usize> = self.columns.iter().map(|column| column.line).collect();
        let mut draft = Draft::default();
        draft.columns = (self.columns.into_iter())
            .map(|Column { cost, bounds, .. }| gainflow_program::Column { cost, bounds })
            .collect();
        (draft.rows, draft.entries) = (self.rows, self.entries);
        draft.column_names = self.column_names.into_names();
        draft.row_names = self.row_names.into_names();
        (draft.constant, draft.is_maximization) = (self.constant, self.is_maximization);
        draft.refuses_repeats = self.refuses_repeats;
        Ok(LoadedProgram {
            program: Program::try_from(draft).map_err(|error| located(&error, &lines))?,
            lines,
            integer_columns: (0..)
                .zip(is_integer)
                .filter_map(|(at, is)| is.then_some(at))
                .collect(),
            file: None,
            format: None,
            warnings: self.warnings,
        })
    }
}

fn about(kind: &str, name: &str, index: usize, error: &Error) -> Error {
    match name {
        "" => Error::new(format_args!("{kind} {}: {error}", index + 1)),
        _ => Error::new(format_args!("{kind} {}: {error}", quoted(name))),
    }
}
