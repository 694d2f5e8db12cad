//! An outcome with the problem that it answers.

use std::sync::Arc;
use std::time::Duration;

use gainflow::account::{Account, InputRange};
use gainflow::io::Problem;
use gainflow::model::{BasisStatus, Residuals};
use gainflow::{ArcId, NodeId, Outcome, Report, Settings, Solution};
use numpy::PyArray1;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::arrays::Array;
use crate::error::{bad_input, of_tool, undecided};
use crate::model::{Model, render};
use crate::running::Keywords;
use crate::stored;

#[pyclass(frozen, module = "gainflow._native")]
#[derive(Clone, Serialize, Deserialize)]
pub struct Basis(pub Arc<BasisStatus>);

#[pymethods]
impl Basis {
    #[getter]
    fn arc_count(&self) -> usize {
        self.0.arcs().len()
    }

    fn encode(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        stored::encode(py, self)
    }

    #[staticmethod]
    fn decode(py: Python<'_>, data: &[u8]) -> PyResult<Basis> {
        stored::decode(py, data)
    }
}

#[pyclass(frozen, module = "gainflow._native")]
#[derive(Clone, Serialize, Deserialize)]
pub struct Answer {
    #[pyo3(get)]
    model: Model,
    outcome: Arc<Outcome>,
    #[pyo3(get)]
    basis: Option<Basis>,
    #[pyo3(get)]
    iterations: u64,
    #[pyo3(get)]
    seconds: f64,
    #[pyo3(get)]
    summary: String,
}

type ArcTable<'py> = ([Array<'py>; 6], Vec<Option<&'static str>>);

/// A position from 0, the library's label, the bound's side, and the value with its low and high end and slope.
type RangeRow = (usize, String, Option<&'static str>, f64, f64, f64, f64);

impl Answer {
    pub fn new(
        model: Model,
        outcome: Outcome,
        residuals: Option<Residuals>,
        (iterations, time): (u64, Duration),
    ) -> Answer {
        Answer {
            summary: Account::new(&model.problem).summary(&outcome, residuals, iterations, time),
            model,
            outcome: Arc::new(outcome),
            basis: None,
            iterations,
            seconds: time.as_secs_f64(),
        }
    }

    pub fn of_report(model: Model, report: Report) -> Answer {
        let basis = report.basis().map(|basis| Basis(Arc::new(basis.clone())));
        let (residuals, work) = (
            report.residuals(),
            (report.iterations(), report.solve_time()),
        );
        Answer {
            basis,
            ..Answer::new(model, report.into_outcome(), residuals, work)
        }
    }

    /// Solves from nothing, and without the empty nodes of a program's folded rows.
    pub fn of_cold_solve(
        model: &Model,
        settings: &gainflow::Settings,
    ) -> Result<Answer, gainflow::SolveError> {
        let started = std::time::Instant::now();
        let Some(compaction) = gainflow::program::Compaction::of(model.network()) else {
            return Ok(Answer::of_report(
                model.clone(),
                gainflow::solve(model.network(), settings)?,
            ));
        };
        let report = gainflow::solve(compaction.network(), settings)?;
        let basis = report
            .basis()
            .map(|basis| Basis(Arc::new(compaction.basis(basis))));
        let (residuals, iterations) = (report.residuals(), report.iterations());
        let outcome = compaction.outcome(report.into_outcome());
        Ok(Answer {
            basis,
            ..Answer::new(
                model.clone(),
                outcome,
                residuals,
                (iterations, started.elapsed()),
            )
        })
    }

    fn of_optimum<'py>(
        &self,
        py: Python<'py>,
        values: impl FnOnce(&Problem, &Solution) -> Vec<f64>,
    ) -> Option<Array<'py>> {
        let solution = self.outcome.solution()?;
        Some(PyArray1::from_vec(
            py,
            values(&self.model.problem, solution),
        ))
    }

    /// Lets `tell` speak of the outcome, which can take further solves.
    fn narrate(
        &self,
        py: Python<'_>,
        keywords: &Keywords,
        tell: impl FnOnce(Account<'_>, &Answer, &Settings) -> PyResult<String> + Send + 'static,
    ) -> PyResult<String> {
        let answer = self.clone();
        keywords.run(py, self.model.network(), move |settings| {
            tell(Account::new(&*answer.model.labelled()?), &answer, &settings)
        })?
    }
}

#[pymethods]
impl Answer {
    #[getter]
    fn status(&self) -> &'static str {
        self.outcome.status()
    }

    #[getter]
    fn objective(&self) -> Option<f64> {
        Some(self.model.problem.objective(self.outcome.objective()?))
    }

    #[getter]
    fn fractional_columns(&self) -> Option<usize> {
        let integers = self
            .model
            .problem
            .integrality(self.outcome.solution()?.flows())?;
        Some(integers.fractional_columns())
    }

    fn flows<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        let flows = match &*self.outcome {
            Outcome::Optimal(solution) => solution.flows(),
            Outcome::Unbounded(proof) => proof.flows(),
            _ => return None,
        };
        Some(PyArray1::from_vec(py, self.model.problem.flows(flows)))
    }

    fn potentials<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.of_optimum(py, Problem::potentials)
    }

    fn reduced_costs<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.of_optimum(py, Problem::reduced_costs)
    }

    fn farkas<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        let Outcome::Infeasible(proof) = &*self.outcome else {
            return None;
        };
        Some(PyArray1::from_vec(py, self.model.problem.farkas(proof)))
    }

    fn ray<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        let Outcome::Unbounded(proof) = &*self.outcome else {
            return None;
        };
        Some(PyArray1::from_vec(
            py,
            self.model.problem.flows(proof.ray()),
        ))
    }

    /// The columns of numbers in the table of flows, and the bound on which each arc rests.
    fn arc_table<'py>(&self, py: Python<'py>) -> Option<ArcTable<'py>> {
        let (mut numbers, mut bounds) = (<[Vec<f64>; 6]>::default(), Vec::new());
        for arc in self.model.problem.arc_results(self.outcome.solution()?) {
            let row = [
                arc.flow,
                arc.sent,
                arc.delivered,
                arc.unit_cost,
                arc.cost,
                arc.reduced_cost,
            ];
            numbers
                .iter_mut()
                .zip(row)
                .for_each(|(column, value)| column.push(value));
            bounds.push(arc.bound);
        }
        Some((numbers.map(|column| PyArray1::from_vec(py, column)), bounds))
    }

    fn explain(&self, py: Python<'_>, keywords: Keywords) -> PyResult<String> {
        self.narrate(py, &keywords, |account, answer, settings| {
            account.explain(&answer.outcome, settings).map_err(of_tool)
        })
    }

    fn svg(
        &self,
        py: Python<'_>,
        around: Option<(i64, usize)>,
        keywords: Keywords,
    ) -> PyResult<String> {
        self.narrate(py, &keywords, move |account, answer, settings| {
            let basis = answer.basis.as_ref().map(|basis| &*basis.0);
            let picture = account.draw(&answer.outcome, basis, settings, |it| render(it, around));
            picture.map_err(of_tool)?
        })
    }

    /// The ranges of costs, of bounds and of supplies.
    fn ranges(
        &self,
        py: Python<'_>,
        arcs: Vec<usize>,
        nodes: Vec<usize>,
        keywords: Keywords,
    ) -> PyResult<[Vec<RangeRow>; 3]> {
        let arcs: Vec<_> = arcs.into_iter().map(ArcId::from_index).collect();
        let nodes: Vec<_> = nodes.into_iter().map(NodeId::from_index).collect();
        let answer = self.clone();
        keywords.run(py, self.model.network(), move |settings| {
            let Some((solution, basis)) = answer.outcome.solution().zip(answer.basis) else {
                return Err(bad_input("only an optimal result of a solve has ranges"));
            };
            let ranges = Account::new(&answer.model.problem)
                .ranges(solution, &basis.0, settings.tolerance(), &arcs, &nodes)
                .map_err(undecided)?;
            let row = |it: InputRange| {
                (
                    it.position - 1,
                    it.name,
                    it.bound,
                    it.value,
                    it.low,
                    it.high,
                    it.slope,
                )
            };
            let tables = [ranges.costs, ranges.bounds, ranges.supplies];
            Ok(tables.map(|table| table.into_iter().map(row).collect()))
        })?
    }

    fn encode(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        stored::encode(py, self)
    }

    #[staticmethod]
    fn decode(py: Python<'_>, data: &[u8]) -> PyResult<Answer> {
        stored::decode(py, data)
    }
}
