//! What a solve returns.

use std::time::Duration;

use gainflow_model::{Limit, Outcome};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The plan is within the gap of the bound.
    Optimal,
    /// No plan is feasible.
    Infeasible,
    /// The objective improves without limit.
    Unbounded,
    /// A limit or the caller ended the solve.
    Stopped(Limit),
    /// The bounds stopped closing, or rounding spoiled every proof.
    Stalled,
}

impl Status {
    /// The word that [`Outcome::status`] has for it, or `stalled`.
    pub fn name(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Infeasible => "infeasible",
            Status::Unbounded => "unbounded",
            Status::Stopped(limit) => Outcome::Stopped(limit).status(),
            Status::Stalled => "stalled",
        }
    }
}

/// A status with its checked evidence, in the model's own order and sense. Without a verdict it has
/// the best feasible plan, if one is known, and then the best bound, if one is.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) status: Status,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) values: Option<Vec<f64>>,
    pub(crate) duals: Option<Vec<f64>>,
    pub(crate) farkas: Option<Vec<f64>>,
    pub(crate) ray: Option<Vec<f64>>,
    pub(crate) side_columns: Vec<usize>,
    pub(crate) side_rows: Vec<usize>,
    pub(crate) solves: u64,
    pub(crate) iterations: u64,
    pub(crate) solve_time: Duration,
}

impl Report {
    pub(crate) fn new(status: Status) -> Report {
        Report {
            status,
            objective: None,
            bound: None,
            values: None,
            duals: None,
            farkas: None,
            ray: None,
            side_columns: Vec::new(),
            side_rows: Vec::new(),
            solves: 0,
            iterations: 0,
            solve_time: Duration::ZERO,
        }
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The objective of the [`values`](Self::values), unless the model is unbounded.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The best objective that the [`duals`](Self::duals) leave possible.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// A feasible plan: one value a column.
    pub fn values(&self) -> Option<&[f64]> {
        self.values.as_deref()
    }

    /// One dual a row: the change in the bound for one more unit of right-hand side.
    pub fn duals(&self) -> Option<&[f64]> {
        self.duals.as_deref()
    }

    /// One weight a row, which proves the model infeasible.
    pub fn farkas(&self) -> Option<&[f64]> {
        self.farkas.as_deref()
    }

    /// One change a column, which proves the model unbounded.
    pub fn ray(&self) -> Option<&[f64]> {
        self.ray.as_deref()
    }

    /// The indices of the columns that were side columns.
    pub fn side_columns(&self) -> &[usize] {
        &self.side_columns
    }

    /// The indices of the rows that were side rows.
    pub fn side_rows(&self) -> &[usize] {
        &self.side_rows
    }

    /// How often a network was solved.
    pub fn solves(&self) -> u64 {
        self.solves
    }

    /// The pivots and bound flips of those solves.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// Wall time from the call to the checked answer, presolve included.
    pub fn solve_time(&self) -> Duration {
        self.solve_time
    }
}
