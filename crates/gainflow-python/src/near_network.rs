//! A linear program that is no network as it is written, and its solve.

use std::sync::Arc;

use gainflow::account::ProgramAccount;
use gainflow::decomposition::{self, Report, Status};
use gainflow::io::{self, Problem};
use gainflow::program::{Column, Draft, Entry, ErrorKind, Gap, Interval, Names, Program, Row};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::{Deserialize, Serialize};

use crate::error::{bad_input, not_a_network};
use crate::model::Model;
use crate::running::{Glimpse, Keywords};
use crate::stored;

#[pyclass(frozen, module = "gainflow._native")]
pub struct NearModel {
    program: Arc<Program>,
    /// The names, costs, bounds and right-hand sides.
    #[pyo3(get)]
    outline: Model,
}

#[derive(IntoPyObject)]
pub enum AnyModel {
    Network(Model),
    Near(NearModel),
}

impl AnyModel {
    /// `wrap` says how to number what has no name.
    pub fn new(model: io::Model, wrap: fn(Problem) -> Model) -> PyResult<AnyModel> {
        Ok(match model {
            io::Model::Network(problem) => AnyModel::Network(wrap(problem)),
            io::Model::Program(loaded) => AnyModel::Near(NearModel {
                outline: wrap(loaded.outline().map_err(bad_input)?),
                program: Arc::new(loaded.into_program()),
            }),
        })
    }
}

pub fn of_program(kind: ErrorKind, error: impl std::fmt::Display) -> PyErr {
    match kind {
        ErrorKind::NotANetwork => not_a_network(error),
        _ => bad_input(error),
    }
}

/// What a pickle holds. Keep the names, and give a new field a default.
#[derive(Serialize, Deserialize)]
struct Stored {
    outline: Model,
    columns: Vec<(f64, Interval)>,
    rows: Vec<Row>,
    /// Row, column and value.
    entries: Vec<(u32, u32, f64)>,
    constant: f64,
}

#[pymethods]
impl NearModel {
    fn size(&self) -> String {
        ProgramAccount::new(&self.program).size()
    }

    fn warnings(&self) -> Vec<String> {
        self.outline.problem.warnings().to_vec()
    }

    /// The fields of a `NearResult`.
    fn solve<'py>(
        &self,
        py: Python<'py>,
        gap: Option<f64>,
        keywords: Keywords,
    ) -> PyResult<Bound<'py, PyDict>> {
        let gap = gap
            .map_or(Ok(Gap::default()), Gap::new)
            .map_err(bad_input)?;
        let program = self.program.clone();
        let report = keywords.run_watched(py, move |simplex, show| {
            let mut settings = decomposition::Settings::default()
                .with_simplex(simplex)
                .with_gap(gap);
            if let Some(show) = show {
                settings = settings.with_progress(move |now| show(Glimpse::from(now)));
            }
            decomposition::solve(&program, &settings)
        })?;
        self.fields(
            py,
            &report.map_err(|error| of_program(error.kind(), error))?,
        )
    }

    fn encode(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let program = &self.program;
        let entries = (0..program.columns().len()).flat_map(|column| {
            let entries = program.entries(column).iter();
            entries.map(move |&(row, value)| (row as u32, column as u32, value))
        });
        let stored = Stored {
            outline: self.outline.clone(),
            columns: program
                .columns()
                .iter()
                .map(|column| (column.cost, column.bounds))
                .collect(),
            rows: program.rows().to_vec(),
            entries: entries.collect(),
            constant: program.constant(),
        };
        stored::encode(py, &stored)
    }

    #[staticmethod]
    fn decode(py: Python<'_>, data: &[u8]) -> PyResult<NearModel> {
        let (stored, mut draft): (Stored, _) = (stored::decode(py, data)?, Draft::default());
        let (problem, network) = (&stored.outline.problem, stored.outline.network());
        draft.columns = stored
            .columns
            .into_iter()
            .map(|(cost, bounds)| Column { cost, bounds })
            .collect();
        draft.entries = stored
            .entries
            .into_iter()
            .map(|(row, column, value)| Entry { row, column, value })
            .collect();
        draft.row_names = names(problem.node_ids().map(|node| network.node_name(node)));
        draft.column_names = names(
            network
                .arc_ids()
                .take(problem.arc_count())
                .map(|arc| network.arc_name(arc)),
        );
        (draft.rows, draft.constant) = (stored.rows, stored.constant);
        draft.is_maximization = problem.is_maximization();
        Ok(NearModel {
            program: Arc::new(Program::try_from(draft).map_err(bad_input)?),
            outline: stored.outline,
        })
    }
}

fn names<'a>(given: impl Iterator<Item = Option<&'a str>>) -> Names {
    let mut names = Names::default();
    given.for_each(|name| names.push(name.unwrap_or("")));
    names
}

impl NearModel {
    fn fields<'py>(&self, py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyDict>> {
        let (account, fields) = (ProgramAccount::new(&self.program), PyDict::new(py));
        let optimum = report
            .values()
            .filter(|_| report.status() == Status::Optimal);
        let integers = optimum.and_then(|values| self.outline.problem.integrality(values));
        let reduced_costs = report
            .duals()
            .map(|duals| self.program.reduced_costs(duals));
        for (name, numbers) in [
            ("flows", report.values()),
            ("potentials", report.duals()),
            ("reduced_costs", reduced_costs.as_deref()),
            ("farkas", report.farkas()),
            ("ray", report.ray()),
        ] {
            fields.set_item(
                name,
                numbers.map(|numbers| PyArray1::from_slice(py, numbers)),
            )?;
        }
        fields.set_item("status", report.status().name())?;
        fields.set_item("objective", report.objective())?;
        fields.set_item("bound", report.bound())?;
        fields.set_item(
            "fractional_columns",
            integers.map(|it| it.fractional_columns()),
        )?;
        fields.set_item("iterations", report.iterations())?;
        fields.set_item("solves", report.solves())?;
        fields.set_item("seconds", report.solve_time().as_secs_f64())?;
        fields.set_item("side_columns", report.side_columns())?;
        fields.set_item("side_rows", report.side_rows())?;
        fields.set_item("summary", account.summary(report, integers))?;
        fields.set_item("explanation", account.explain(report))?;
        Ok(fields)
    }
}
