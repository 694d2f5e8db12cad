//! Networks from files and from the columns of data frames.

use std::path::PathBuf;

use gainflow::io::{self, Reader, Table};
use gainflow::program::Reduction;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::arrays::Floats;
use crate::error::{bad_input, of_reader};
use crate::model::Model;
use crate::near_network::{AnyModel, of_program};
use crate::running::Keywords;

/// What files and frames are both read with.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Choices {
    maximize: bool,
    columns: Vec<(String, String)>,
    ignore: Vec<String>,
}

impl Choices {
    fn reader(self) -> PyResult<Reader> {
        let mut reader = self
            .ignore
            .into_iter()
            .fold(Reader::new(), Reader::with_ignored_column);
        for (role, heading) in self.columns {
            let role = role
                .parse()
                .map_err(|error| bad_input(format!("columns: {error}")))?;
            reader = reader.with_column(role, heading);
        }
        Ok(match self.maximize {
            true => reader.with_maximization(),
            false => reader,
        })
    }
}

/// The further files of a model, and the sheets to read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Files {
    arcs: Vec<PathBuf>,
    nodes: Vec<PathBuf>,
    sheets: Vec<String>,
}

#[pyfunction]
pub fn read(
    py: Python<'_>,
    path: PathBuf,
    format: Option<&str>,
    parts: Files,
    problem: Option<usize>,
    choices: Choices,
) -> PyResult<AnyModel> {
    let mut reader = choices
        .reader()?
        .with_arc_tables(parts.arcs)
        .with_node_tables(parts.nodes)
        .with_sheets(parts.sheets);
    reader = problem.into_iter().fold(reader, Reader::with_problem);
    if let Some(format) = format {
        let format = format
            .parse()
            .map_err(|error| bad_input(format!("format: {error}")))?;
        reader = reader.with_format(format);
    }
    Keywords::default().run_aside(py, move |_| {
        let model = reader.read_model_path(path).map_err(of_reader)?;
        if let io::Model::Program(loaded) = &model {
            Reduction::new(loaded.program())
                .map_err(|error| of_program(error.kind(), loaded.locate(&error)))?;
        }
        AnyModel::new(model, Model::in_file)
    })?
}

pub enum Cells<'py> {
    Numbers(Floats<'py>),
    Text(Vec<PyBackedStr>),
}

// Not derived, which would turn the `ValueError` for text that is no Unicode into a `TypeError`.
impl<'py> FromPyObject<'_, 'py> for Cells<'py> {
    type Error = PyErr;

    fn extract(cells: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match cells.extract() {
            Ok(numbers) => Ok(Cells::Numbers(numbers)),
            Err(_) => cells.extract().map(Cells::Text),
        }
    }
}

type Columns<'py> = Vec<(String, Cells<'py>)>;

fn table<'a>(columns: &'a Columns<'_>) -> PyResult<Table<'a>> {
    columns
        .iter()
        .try_fold(Table::new(), |table, (heading, cells)| {
            Ok(match cells {
                // Copied, since another thread may write to the array once the lock is released.
                Cells::Numbers(cells) => table.with_numbers(heading, cells.as_slice()?.to_vec()),
                Cells::Text(cells) => table.with_text(heading, cells.iter().map(|cell| &**cell)),
            })
        })
}

#[pyfunction]
pub fn from_tables(
    py: Python<'_>,
    arcs: Vec<Columns<'_>>,
    nodes: Vec<Columns<'_>>,
    choices: Choices,
) -> PyResult<Model> {
    let arcs: Vec<Table> = arcs.iter().map(table).collect::<PyResult<_>>()?;
    let nodes: Vec<Table> = nodes.iter().map(table).collect::<PyResult<_>>()?;
    let reader = choices.reader()?;
    let problem = py.detach(|| reader.read_parts(&Vec::from_iter(&arcs), &Vec::from_iter(&nodes)));
    Ok(Model::in_memory(problem.map_err(of_reader)?))
}
