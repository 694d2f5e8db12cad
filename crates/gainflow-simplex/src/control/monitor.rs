//! Counting iterations, enforcing limits and reporting progress.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use gainflow_model::Limit;

use super::progress::{Phase, Progress};
use super::settings::Settings;

/// Reading the clock costs about a tenth of a fast pivot, so it is read once in this many.
const ITERATIONS_A_LOOK: u64 = 64;

/// Often enough to look alive. Each report sums the cost over all arcs.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// Why work ended without a verdict.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    Limit(Limit),
    /// Rounding defeated this attempt, for this reason.
    Breakdown(String),
}

pub(crate) struct Monitor<'a> {
    pub settings: &'a Settings,
    pub iterations: u64,
    started: Instant,
    phase: Phase,
    last_report: Duration,
    next_look: u64,
    /// For one part of a network: the iterations of all parts, and this one's share already in it.
    tally: Option<(&'a AtomicU64, u64)>,
    /// Whether the pivots are made on less than the whole network, whose cost would mislead.
    is_partial: bool,
}

impl<'a> Monitor<'a> {
    pub fn new(settings: &'a Settings) -> Monitor<'a> {
        Monitor {
            settings,
            iterations: 0,
            started: Instant::now(),
            phase: Phase::Presolve,
            last_report: Duration::ZERO,
            next_look: 0,
            tally: None,
            is_partial: false,
        }
    }

    /// A counter for the monitors of parts to add their iterations to.
    pub fn tally(&self) -> AtomicU64 {
        AtomicU64::new(self.iterations)
    }

    /// A monitor for one part of the network, which has counted into `tally` when it is dropped.
    pub fn for_part<'b>(&'b self, tally: &'b AtomicU64) -> Monitor<'b> {
        Monitor {
            iterations: 0,
            next_look: 0,
            tally: Some((tally, 0)),
            is_partial: true,
            ..*self
        }
    }

    /// A monitor for work beside this one's, which reports nothing. Its iterations start from 0, so it
    /// is no use under a limit on them.
    pub fn aside(&self) -> Monitor<'a> {
        Monitor {
            iterations: 0,
            next_look: 0,
            tally: None,
            last_report: Duration::MAX - PROGRESS_INTERVAL,
            ..*self
        }
    }

    /// Runs `work` whose pivots are made on less than the whole network.
    pub fn partially<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let was_partial = std::mem::replace(&mut self.is_partial, true);
        let result = work(self);
        self.is_partial = was_partial;
        result
    }

    /// The iterations of the whole solve.
    fn total(&mut self) -> u64 {
        match &mut self.tally {
            None => self.iterations,
            Some((tally, counted)) => {
                let new = self.iterations - std::mem::replace(counted, self.iterations);
                tally.fetch_add(new, Ordering::Relaxed) + new
            }
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn begin(&mut self, phase: Phase) {
        self.phase = phase;
        self.report(None);
    }

    /// Counts an iteration that is about to be made, unless a limit forbids it.
    /// Asking only then lets a solve that needs exactly the limit reach its verdict.
    #[inline]
    pub fn tick(&mut self, objective: impl FnOnce() -> f64) -> Result<(), Halt> {
        if self.iterations >= self.next_look && self.look()? {
            self.report(Some(objective()));
        }
        self.iterations += 1;
        Ok(())
    }

    /// Checks the limits, and says whether a report is due.
    #[cold]
    fn look(&mut self) -> Result<bool, Halt> {
        let limit = self.settings.iteration_limit().unwrap_or(u64::MAX);
        let left = limit.saturating_sub(self.total());
        if left == 0 {
            return Err(Halt::Limit(Limit::Iterations));
        }
        self.next_look = self.iterations + left.min(ITERATIONS_A_LOOK);
        self.check_clock()?;
        Ok(self.settings.progress.is_some()
            && self.elapsed() >= self.last_report + PROGRESS_INTERVAL)
    }

    pub fn check_clock(&self) -> Result<(), Halt> {
        if self
            .settings
            .cancel()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            Err(Halt::Limit(Limit::Interrupted))
        } else if self
            .settings
            .time_limit()
            .is_some_and(|limit| self.elapsed() >= limit)
        {
            Err(Halt::Limit(Limit::Time))
        } else {
            Ok(())
        }
    }

    fn report(&mut self, objective: Option<f64>) {
        if let Some(callback) = &self.settings.progress {
            self.last_report = self.elapsed();
            let objective = objective.filter(|_| !self.is_partial);
            callback.0(&Progress {
                phase: self.phase,
                iterations: self.total(),
                objective,
                elapsed: self.last_report,
            });
        }
    }
}

impl Drop for Monitor<'_> {
    fn drop(&mut self) {
        self.total();
    }
}
