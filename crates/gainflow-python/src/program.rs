//! Networks, and models near one, from linear programs.

use gainflow::io::{self, LinearProgram};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::arrays::{Floats, Positions};
use crate::error::bad_input;
use crate::model::Model;
use crate::near_network::AnyModel;

/// The fields of `Program` in `_program.py`.
#[derive(FromPyObject)]
pub struct Program<'py> {
    costs: Floats<'py>,
    lower: Floats<'py>,
    upper: Floats<'py>,
    row_lower: Floats<'py>,
    row_upper: Floats<'py>,
    row_sizes: Positions<'py>,
    entry_columns: Positions<'py>,
    entry_values: Floats<'py>,
    column_names: Vec<PyBackedStr>,
    row_names: Vec<PyBackedStr>,
    constant: f64,
    maximize: bool,
}

fn names(given: &[PyBackedStr]) -> impl Iterator<Item = &str> {
    given
        .iter()
        .map(|name| &**name)
        .chain(std::iter::repeat(""))
}

#[pyfunction]
pub fn from_program(py: Python<'_>, program: Program<'_>) -> PyResult<AnyModel> {
    let mut built = LinearProgram::new();
    let bounds = program
        .lower
        .as_slice()?
        .iter()
        .zip(program.upper.as_slice()?);
    let columns = program.costs.as_slice()?.iter().zip(bounds);
    for ((&cost, (&lower, &upper)), name) in columns.zip(names(&program.column_names)) {
        built
            .add_column(name, cost, lower, upper)
            .map_err(bad_input)?;
    }
    let places = program
        .entry_columns
        .as_slice()?
        .iter()
        .map(|&column| column as usize);
    let mut entries = places.zip(program.entry_values.as_slice()?.iter().copied());
    let sides = program
        .row_lower
        .as_slice()?
        .iter()
        .zip(program.row_upper.as_slice()?);
    let rows = program.row_sizes.as_slice()?.iter().zip(sides);
    for ((&size, (&lower, &upper)), name) in rows.zip(names(&program.row_names)) {
        let entries = entries.by_ref().take(size as usize);
        built
            .add_row(name, lower, upper, entries)
            .map_err(bad_input)?;
    }
    built.set_constant(program.constant).map_err(bad_input)?;
    if program.maximize {
        built.maximize();
    }
    py.detach(|| {
        AnyModel::new(
            io::Model::try_from(built).map_err(bad_input)?,
            Model::in_memory,
        )
    })
}
