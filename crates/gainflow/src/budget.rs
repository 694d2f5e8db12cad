//! One set of limits shared by a series of solves.

use std::sync::atomic::Ordering;

use gainflow_model::support::Instant;
use gainflow_model::{Limit, Network, Outcome};
use gainflow_simplex::{Report, Settings, solve};

use crate::Error;

pub(crate) struct Budget {
    pub settings: Settings,
    pub started: Instant,
    pub iterations: u64,
}

impl Budget {
    pub fn new(settings: &Settings) -> Budget {
        Budget {
            settings: settings.clone(),
            started: Instant::now(),
            iterations: 0,
        }
    }

    /// Solves with what is left of the limits. The report always has a verdict.
    pub fn solve(&mut self, network: &Network) -> Result<Report, Error> {
        let mut settings = self.settings.clone();
        if let Some(flag) = settings.cancel()
            && flag.load(Ordering::Relaxed)
        {
            return Err(Error::Stopped(Limit::Interrupted));
        }
        if let Some(limit) = settings.time_limit() {
            let left = limit.checked_sub(self.started.elapsed());
            settings = settings.with_time_limit(left.ok_or(Error::Stopped(Limit::Time))?);
        }
        if let Some(limit) = settings.iteration_limit() {
            settings = settings.with_iteration_limit(limit.saturating_sub(self.iterations));
        }
        let report = solve(network, &settings)?;
        self.iterations += report.iterations();
        match report.outcome() {
            Outcome::Stopped(limit) => Err(Error::Stopped(*limit)),
            _ => Ok(report),
        }
    }
}
