//! A linear program as its author states it.

use std::fmt::Display;

use gainflow_model::{MAX_ARCS, MAX_NODES, accurate_sum};

use crate::error::{Error, Result, refuse};
use crate::matrix::{self, Matrix};
use crate::names::Names;
use crate::row::{Interval, Row};

/// A column's cost and bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    /// What one unit adds to the objective.
    pub cost: f64,
    /// If they cross, the program is infeasible.
    pub bounds: Interval,
}

impl Column {
    /// `lower`, `upper` or `fixed`, if the value rests on a bound but for round-off.
    pub fn bound_at(&self, value: f64) -> Option<&'static str> {
        let is_at = |bound: f64| (value - bound).abs() <= 1e-12 * value.abs();
        match (is_at(self.bounds.lower), is_at(self.bounds.upper)) {
            (true, true) => Some("fixed"),
            (true, false) => Some("lower"),
            (false, true) => Some("upper"),
            (false, false) => None,
        }
    }

    /// With bounds of [`UNLIMITED`](crate::UNLIMITED) size made infinite.
    fn validated(self, names: &Names, index: usize) -> Result<Column> {
        let Column { cost, bounds } = self;
        if !cost.is_finite() {
            return Err(blame(names, index, format_args!("has the cost {cost}")));
        }
        match Interval::written(bounds.lower, bounds.upper) {
            Ok(bounds) => Ok(Column { cost, bounds }),
            Err(error) => Err(blame(names, index, format_args!("is invalid: {error}"))),
        }
    }
}

/// One coefficient of the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    /// The row's index.
    pub row: u32,
    /// The column's index.
    pub column: u32,
    /// The coefficient.
    pub value: f64,
}

impl Entry {
    pub(crate) fn new(row: usize, column: usize, value: f64) -> Entry {
        Entry {
            row: row as u32,
            column: column as u32,
            value,
        }
    }
}

/// The parts of a [`Program`], not yet checked. The default is an empty minimisation.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Draft {
    /// The columns.
    pub columns: Vec<Column>,
    /// The rows.
    pub rows: Vec<Row>,
    /// The matrix, in any order.
    pub entries: Vec<Entry>,
    /// The names of the first columns, or of all.
    pub column_names: Names,
    /// The names of the first rows, or of all.
    pub row_names: Names,
    /// What is added to the objective.
    pub constant: f64,
    /// Whether the objective's maximum is sought.
    pub is_maximization: bool,
    /// Whether two entries in one place are a fault, rather than to be added up.
    pub refuses_repeats: bool,
}

/// A valid linear program: optimise `Σ cost·x + constant`, with each column within its bounds and
/// each row's sum within its sides.
///
/// ```
/// use gainflow_program::{Column, Draft, Entry, Interval, Program, Row};
///
/// let mut draft = Draft::default();
/// draft.columns.push(Column { cost: 4.0, bounds: Interval::new(0.0, f64::INFINITY) });
/// draft.rows.push(Row::between(12.0, f64::INFINITY)?);
/// draft.entries.push(Entry { row: 0, column: 0, value: 0.75 });
/// let program = Program::try_from(draft)?;
/// assert_eq!(program.entries(0), [(0, 0.75)]);
/// # Ok::<(), gainflow_program::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    pub(crate) matrix: Matrix,
    pub(crate) column_names: Names,
    pub(crate) row_names: Names,
    pub(crate) constant: f64,
    pub(crate) is_maximization: bool,
}

impl TryFrom<Draft> for Program {
    type Error = Error;

    /// # Errors
    /// A cost, entry or constant is not finite, a bound or side is NaN or infinite on the wrong
    /// side, an index is out of range, or the program is larger than a network may be.
    fn try_from(mut draft: Draft) -> Result<Program> {
        validate(&mut draft)?;
        Ok(Program {
            matrix: matrix::by_column(&mut draft)?,
            columns: draft.columns,
            rows: draft.rows,
            column_names: draft.column_names,
            row_names: draft.row_names,
            constant: draft.constant,
            is_maximization: draft.is_maximization,
        })
    }
}

fn validate(draft: &mut Draft) -> Result<()> {
    let (rows, columns) = (draft.rows.len(), draft.columns.len());
    if rows.max(columns) > MAX_NODES || draft.entries.len() > 2 * MAX_ARCS {
        refuse!("the program is larger than a network may be");
    }
    if !draft.constant.is_finite() {
        refuse!("the objective's constant cannot be {}", draft.constant);
    }
    let names = &draft.column_names;
    for (index, column) in draft.columns.iter_mut().enumerate() {
        *column = column.validated(names, index)?;
    }
    for (index, row) in draft.rows.iter_mut().enumerate() {
        match Row::new(row.relation, row.rhs) {
            Ok(valid) => *row = valid,
            Err(error) => refuse!("row {}: {error}", draft.row_names.mention(index)),
        }
    }
    for &Entry { row, column, value } in &draft.entries {
        let (row, column) = (row as usize, column as usize);
        if row >= rows || column >= columns {
            refuse!("the entry at ({row}, {column}) lies outside the {rows} by {columns} matrix");
        }
        if !value.is_finite() {
            return Err(blame(names, column, format_args!("has the entry {value}")));
        }
    }
    Ok(())
}

/// An error of one column.
pub(crate) fn blame(names: &Names, column: usize, cause: impl Display) -> Error {
    Error::new(format_args!("column {} {cause}", names.mention(column))).with_column(Some(column))
}

impl Program {
    /// The columns, in order.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The rows, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// A column's rows and coefficients, of which none is 0; none for an unknown column.
    pub fn entries(&self, column: usize) -> &[(usize, f64)] {
        match column < self.columns.len() {
            true => self.matrix.get(column),
            false => &[],
        }
    }

    /// The columns' names.
    pub fn column_names(&self) -> &Names {
        &self.column_names
    }

    /// The rows' names.
    pub fn row_names(&self) -> &Names {
        &self.row_names
    }

    /// What is added to the objective.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// Whether the objective's maximum is sought.
    pub fn is_maximization(&self) -> bool {
        self.is_maximization
    }

    /// Seeks the objective's maximum.
    pub fn maximize(&mut self) {
        self.is_maximization = true;
    }

    /// Gives a column a new cost and bounds.
    ///
    /// # Errors
    /// There is no such column, or a number is unusable. Nothing has changed then.
    pub fn set_column(&mut self, index: usize, column: Column) -> Result<()> {
        let Some(old) = self.columns.get_mut(index) else {
            refuse!("no column has the index {index}");
        };
        *old = column.validated(&self.column_names, index)?;
        Ok(())
    }

    /// Gives a row a new right-hand side.
    ///
    /// # Errors
    /// There is no such row, it has two sides, or the number is unusable. Nothing has changed then.
    pub fn set_rhs(&mut self, index: usize, rhs: f64) -> Result<()> {
        let Some(row) = self.rows.get_mut(index) else {
            refuse!("no row has the index {index}");
        };
        match row.with_rhs(rhs) {
            Ok(new) => *row = new,
            Err(error) => refuse!("row {}: {error}", self.row_names.mention(index)),
        }
        Ok(())
    }

    /// The objective of a plan, with the constant.
    pub fn objective(&self, values: &[f64]) -> f64 {
        let terms = self.columns.iter().zip(values);
        accurate_sum(
            terms
                .map(|(column, value)| column.cost * value)
                .chain([self.constant]),
        ) + 0.0
    }

    /// Each row's sum under a plan.
    pub fn activities(&self, values: &[f64]) -> Vec<f64> {
        self.sums(values)
            .iter()
            .map(|sum| sum.value + 0.0)
            .collect()
    }

    /// Each column's cost, less its entries times their rows' duals. A missing dual is 0.
    pub fn reduced_costs(&self, duals: &[f64]) -> Vec<f64> {
        let mut duals = duals.to_vec();
        duals.resize(self.rows.len(), 0.0);
        self.prices(&duals, 1.0)
            .map(|price| price.value + 0.0)
            .collect()
    }

    /// What the objective is multiplied by to make a minimisation.
    pub(crate) fn sense(&self) -> f64 {
        if self.is_maximization { -1.0 } else { 1.0 }
    }
}
