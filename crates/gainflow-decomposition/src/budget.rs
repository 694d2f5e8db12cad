//! The clock and the counts that all networks of one solve share.

use std::cell::Cell;
use std::sync::atomic::Ordering;

use gainflow_model::Limit;
use gainflow_model::support::Instant;

use crate::{Progress, Report, Settings};

pub(crate) struct Budget<'a> {
    pub(crate) settings: &'a Settings,
    began: Instant,
    solves: Cell<u64>,
    iterations: Cell<u64>,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Budget<'a> {
        Budget {
            settings,
            began: Instant::now(),
            solves: Cell::new(0),
            iterations: Cell::new(0),
        }
    }

    pub(crate) fn tolerance(&self) -> f64 {
        self.settings.simplex().tolerance().value()
    }

    /// The settings for the next network, with what is left of the limits.
    pub(crate) fn remainder(&self) -> Result<gainflow_simplex::Settings, Limit> {
        let mut simplex = self.settings.simplex().clone();
        if simplex
            .cancel()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Limit::Interrupted);
        }
        if let Some(limit) = simplex.time_limit() {
            let left = limit.checked_sub(self.began.elapsed());
            simplex = simplex.with_time_limit(left.ok_or(Limit::Time)?);
        }
        if let Some(limit) = simplex.iteration_limit() {
            let left = limit.checked_sub(self.iterations.get());
            simplex = simplex.with_iteration_limit(left.ok_or(Limit::Iterations)?);
        }
        Ok(simplex)
    }

    pub(crate) fn count_solve(&self, iterations: u64) {
        self.solves.set(self.solves.get() + 1);
        self.iterations.set(self.iterations.get() + iterations);
    }

    pub(crate) fn show(&self, objective: Option<f64>, bound: Option<f64>) {
        if let Some(callback) = &self.settings.progress {
            callback(&Progress {
                solves: self.solves.get(),
                iterations: self.iterations.get(),
                objective,
                bound,
                elapsed: self.began.elapsed(),
            });
        }
    }

    pub(crate) fn close(&self, report: Report) -> Report {
        Report {
            solves: self.solves.get(),
            iterations: self.iterations.get(),
            solve_time: self.began.elapsed(),
            ..report
        }
    }
}
