//! Tests claims about the near network on the model as it was given.

use gainflow_program::{Program, Reduction, Verdict, check};

use crate::budget::Budget;
use crate::report::{Report, Status};

/// Entries of a ray or a proof of infeasibility below these shares of the largest are tried as 0.
const DUST: [f64; 3] = [0.0, 1e-14, 1e-10];

/// The model as it was given, and the way back to it.
#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    pub(crate) program: &'a Program,
    pub(crate) reduction: Option<&'a Reduction<'a>>,
}

pub(super) struct Judge<'a> {
    pub(super) original: Original<'a>,
    pub(super) budget: &'a Budget<'a>,
}

impl<'a> Judge<'a> {
    fn restored(
        &self,
        vector: Vec<f64>,
        restore: fn(&Reduction<'a>, &[f64]) -> Vec<f64>,
    ) -> Vec<f64> {
        match self.original.reduction {
            Some(reduction) => restore(reduction, &vector),
            None => vector,
        }
    }

    fn accepted(&self, verdict: Verdict) -> Option<Verdict> {
        let settings = self.budget.settings;
        let result = check(
            self.original.program,
            &verdict,
            settings.simplex().tolerance(),
            settings.gap(),
        );
        result.ok().map(|()| verdict)
    }

    pub(super) fn optimal(&self, values: Vec<f64>, duals: Vec<f64>) -> Option<Report> {
        let (values, duals) = (
            self.restored(values, Reduction::values),
            self.restored(duals, Reduction::duals),
        );
        let Verdict::Optimal { values, duals } =
            self.accepted(Verdict::Optimal { values, duals })?
        else {
            return None;
        };
        Some(self.with_plan(Status::Optimal, values, duals))
    }

    pub(super) fn best_so_far(&self, status: Status, values: Vec<f64>, duals: Vec<f64>) -> Report {
        let (values, duals) = (
            self.restored(values, Reduction::values),
            self.restored(duals, Reduction::duals),
        );
        match self
            .original
            .program
            .check_plan(&values, self.budget.settings.simplex().tolerance())
        {
            Ok(()) => self.with_plan(status, values, duals),
            Err(_) => Report::new(status),
        }
    }

    fn with_plan(&self, status: Status, values: Vec<f64>, duals: Vec<f64>) -> Report {
        let program = self.original.program;
        let bound = program
            .bound(&values, &duals, self.budget.settings.simplex().tolerance())
            .ok();
        Report {
            objective: Some(program.objective(&values)),
            bound,
            values: Some(values),
            duals: bound.map(|_| duals),
            ..Report::new(status)
        }
    }

    pub(super) fn infeasible(&self, weights: &[f64]) -> Option<Report> {
        DUST.into_iter().find_map(|share| {
            let weights = self.restored(without_dust(weights, share), Reduction::farkas);
            let weights = without_dust(&weights, share);
            self.accepted(Verdict::Infeasible {
                weights: weights.clone(),
            })?;
            Some(Report {
                farkas: Some(weights),
                ..Report::new(Status::Infeasible)
            })
        })
    }

    pub(super) fn unbounded(&self, values: &[f64], ray: &[f64]) -> Option<Report> {
        let values = self.restored(values.to_vec(), Reduction::values);
        DUST.into_iter().find_map(|share| {
            let ray = without_dust(
                &self.restored(without_dust(ray, share), Reduction::ray),
                share,
            );
            self.accepted(Verdict::Unbounded {
                values: values.clone(),
                ray: ray.clone(),
            })?;
            Some(Report {
                values: Some(values.clone()),
                ray: Some(ray),
                ..Report::new(Status::Unbounded)
            })
        })
    }
}

fn without_dust(vector: &[f64], share: f64) -> Vec<f64> {
    let least = share
        * vector
            .iter()
            .fold(0.0, |most: f64, entry| most.max(entry.abs()));
    vector
        .iter()
        .map(|&entry| if entry.abs() <= least { 0.0 } else { entry })
        .collect()
}
