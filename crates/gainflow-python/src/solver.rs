//! Solving once, and again after edits in the input's units.

use std::sync::{Arc, Mutex};

use gainflow::io::{Change, Problem};
use gainflow::{ArcId, Settings};
use pyo3::prelude::*;

use crate::answer::{Answer, Basis};
use crate::arrays::{Floats, Positions, node_at};
use crate::error::{bad_input, undecided};
use crate::model::Model;
use crate::running::{Keywords, broken};

#[pyfunction]
pub fn solve(py: Python<'_>, model: &Model, keywords: Keywords) -> PyResult<Answer> {
    let own = model.clone();
    keywords.run(py, model.network(), move |settings| {
        Answer::of_cold_solve(&own, &settings).map_err(undecided)
    })?
}

#[pyclass(frozen, module = "gainflow._native")]
pub struct Solver(Arc<Mutex<State>>);

struct State {
    /// Results share it, so an edit copies it if one of them is still alive.
    model: Model,
    solver: gainflow::Solver,
}

impl Solver {
    /// Waits for the state without the interpreter's lock: a solve may still have it.
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut State) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| work(&mut *self.0.lock().map_err(|_| broken())?))
    }

    /// Makes all the changes, of which a row of the arguments has `width`, or none.
    fn change(&self, py: Python<'_>, what: &str, changes: &[Change], width: usize) -> PyResult<()> {
        self.with(py, |state| {
            let problem = Arc::make_mut(&mut state.model.problem);
            match problem.change(changes) {
                Ok(edits) => gainflow::apply_edits(&mut state.solver, &edits).map_err(bad_input),
                Err(error) => Err(bad_input(first_fault(problem, changes, width).map_or_else(
                    || format!("{what}: {error}"),
                    |(row, error)| format!("{what}[{row}]: {error}"),
                ))),
            }
        })
    }
}

fn first_fault(
    problem: &Problem,
    changes: &[Change],
    width: usize,
) -> Option<(usize, gainflow::io::Error)> {
    let mut rows = changes.chunks(width).enumerate();
    rows.find_map(|(row, changes)| Some((row, problem.edits(changes).err()?)))
}

fn arc_at(position: i64) -> ArcId {
    ArcId::from_index(position as usize)
}

fn changes(
    positions: &Positions<'_>,
    values: &Floats<'_>,
    change: impl Fn(i64, f64) -> Change,
) -> PyResult<Vec<Change>> {
    let rows = positions.as_slice()?.iter().zip(values.as_slice()?);
    Ok(rows
        .map(|(&position, &value)| change(position, value))
        .collect())
}

#[pymethods]
impl Solver {
    #[new]
    fn new(py: Python<'_>, model: &Model, basis: Option<&Basis>) -> PyResult<Solver> {
        py.detach(|| {
            let mut solver = gainflow::Solver::new(model.network().clone(), Settings::default());
            if let Some(basis) = basis {
                solver.load_basis(&basis.0).map_err(bad_input)?;
            }
            let model = model.clone();
            Ok(Solver(Arc::new(Mutex::new(State { model, solver }))))
        })
    }

    fn model(&self, py: Python<'_>) -> PyResult<Model> {
        self.with(py, |state| Ok(state.model.clone()))
    }

    fn set_costs(&self, py: Python<'_>, arcs: Positions<'_>, values: Floats<'_>) -> PyResult<()> {
        let changes = changes(&arcs, &values, |arc, cost| Change::Cost(arc_at(arc), cost))?;
        self.change(py, "values", &changes, 1)
    }

    fn set_gains(&self, py: Python<'_>, arcs: Positions<'_>, values: Floats<'_>) -> PyResult<()> {
        let changes = changes(&arcs, &values, |arc, gain| Change::Gain(arc_at(arc), gain))?;
        self.change(py, "values", &changes, 1)
    }

    fn set_supplies(
        &self,
        py: Python<'_>,
        nodes: Positions<'_>,
        values: Floats<'_>,
    ) -> PyResult<()> {
        let changes = changes(&nodes, &values, |node, value| {
            Change::Supply(node_at(node), value)
        })?;
        self.change(py, "values", &changes, 1)
    }

    fn set_capacities(
        &self,
        py: Python<'_>,
        nodes: Positions<'_>,
        values: Floats<'_>,
    ) -> PyResult<()> {
        let changes = changes(&nodes, &values, |node, value| {
            Change::Capacity(node_at(node), value)
        })?;
        self.change(py, "values", &changes, 1)
    }

    fn set_bounds(
        &self,
        py: Python<'_>,
        arcs: Positions<'_>,
        lower: Option<Floats<'_>>,
        upper: Option<Floats<'_>>,
    ) -> PyResult<()> {
        let lower = lower.map(|it| changes(&arcs, &it, |arc, to| Change::Lower(arc_at(arc), to)));
        let upper = upper.map(|it| changes(&arcs, &it, |arc, to| Change::Upper(arc_at(arc), to)));
        match (lower.transpose()?, upper.transpose()?) {
            (Some(lower), Some(upper)) => {
                let both: Vec<_> = lower
                    .into_iter()
                    .zip(upper)
                    .flat_map(<[_; 2]>::from)
                    .collect();
                self.change(py, "lower and upper", &both, 2)
            }
            (Some(lower), None) => self.change(py, "lower", &lower, 1),
            (None, Some(upper)) => self.change(py, "upper", &upper, 1),
            (None, None) => Err(bad_input("give lower, upper or both")),
        }
    }

    fn solve(&self, py: Python<'_>, keywords: Keywords) -> PyResult<Answer> {
        let (model, state) = (self.model(py)?, self.0.clone());
        keywords.run(py, model.network(), move |settings| {
            let mut state = state.lock().map_err(|_| broken())?;
            state.solver.set_settings(settings);
            let report = state.solver.solve().map_err(undecided)?;
            Ok(Answer::of_report(state.model.clone(), report))
        })?
    }
}
