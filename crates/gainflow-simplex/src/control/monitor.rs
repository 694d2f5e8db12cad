//! Counting iterations and work, enforcing limits and reporting progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::Duration;

use gainflow_model::Limit;
use gainflow_model::support::Instant;

use super::mechanism::{Mechanism, Uses};
use super::progress::{Phase, Progress};
use super::settings::Settings;
use super::threads::Threads;
use super::work;

/// The work between two readings of the clock. Less would hear a limit sooner, but read it more often.
const WORK_A_READING: u64 = 20_000;

/// Often enough to look alive. Each report sums the cost over all arcs.
const MILLISECONDS_A_REPORT: u64 = 200;

/// Why work ended without a verdict.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    Limit(Limit),
    /// It has used what [`Monitor::within`] gave it.
    OverBudget,
    /// Rounding defeated this attempt, for this reason.
    Breakdown(String),
}

/// How far a solve has come. One that is stopped goes on from the stage that it was in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// Presolve and the starts.
    Start,
    /// The phases on the presolved network.
    Presolved,
    /// The phases on the network as given.
    Original,
}

/// What the monitors of one solve have in common.
#[derive(Default)]
struct Shared {
    iterations: AtomicU64,
    last_report_milliseconds: AtomicU64,
}

pub(crate) struct Monitor<'a> {
    pub settings: &'a Settings,
    pub stage: Stage,
    iterations: u64,
    /// How many of the `iterations` are counted in `shared`, and how many the limit allows.
    published: u64,
    allowed: u64,
    /// In the units of [`work`].
    work: u64,
    next_reading: u64,
    budget: u64,
    uses: Uses,
    /// Once a limit is met, everything that asks is refused.
    stopped: Option<(Limit, Stage)>,
    shared: Arc<Shared>,
    started: Instant,
    phase: Option<Phase>,
    /// Whether the pivots are made on less than the whole network, whose cost would mislead.
    is_partial: bool,
    /// Whether this watches one of several pieces of work, whose phases are not those of the solve.
    is_fork: bool,
}

impl<'a> Monitor<'a> {
    pub fn new(settings: &'a Settings) -> Monitor<'a> {
        Monitor {
            settings,
            stage: Stage::Start,
            iterations: 0,
            published: 0,
            allowed: 0,
            work: 0,
            next_reading: 0,
            budget: u64::MAX,
            uses: Uses::default(),
            stopped: None,
            shared: Arc::default(),
            started: Instant::now(),
            phase: None,
            is_partial: false,
            is_fork: false,
        }
    }

    #[inline]
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn uses(&self) -> Uses {
        self.uses
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The stage in which a limit was met, if one was.
    pub fn stopped_in(&self) -> Option<Stage> {
        self.stopped.map(|(_, stage)| stage)
    }

    /// Counts one use of a mechanism.
    #[inline]
    pub fn note(&mut self, mechanism: Mechanism) {
        self.uses.note(mechanism);
    }

    pub fn begin(&mut self, phase: Phase) {
        if !self.is_fork && self.phase.replace(phase) != Some(phase) {
            self.report(None);
        }
    }

    /// Counts an iteration that is about to be made, unless a limit forbids it.
    /// Asking only then lets a solve that needs exactly the limit reach its verdict.
    #[inline]
    pub fn tick(&mut self, objective: impl FnOnce() -> f64) -> Result<(), Halt> {
        self.work += work::PIVOT;
        if (self.work >= self.next_reading || self.iterations >= self.allowed)
            && self.admit_iteration()?
        {
            self.report((!self.is_partial).then(objective));
        }
        self.iterations += 1;
        Ok(())
    }

    /// Counts work that is part of an iteration.
    #[inline]
    pub fn add_work(&mut self, work: u64) {
        self.work += work;
    }

    /// Counts work between iterations, and says whether the solve may go on.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Halt> {
        self.work += work;
        match self.work >= self.next_reading {
            true => self.check_limits(),
            false => Ok(()),
        }
    }

    /// As [`Monitor::spend`], for a step that builds something from this many arcs.
    pub fn spend_pass(&mut self, arcs: usize) -> Result<(), Halt> {
        self.spend(work::BUILT_ARC * arcs as u64)
    }

    /// Runs `run`, which gets [`Halt::OverBudget`] after this much work, or after what an enclosing call allows.
    pub fn within<R>(&mut self, budget: Option<u64>, run: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.budget;
        self.budget = outer.min(self.work.saturating_add(budget.unwrap_or(u64::MAX)));
        self.next_reading = 0;
        let result = run(self);
        self.budget = outer;
        result
    }

    /// Runs `run`, whose pivots are made on less than the whole network.
    pub fn partially<R>(&mut self, run: impl FnOnce(&mut Self) -> R) -> R {
        let was_partial = std::mem::replace(&mut self.is_partial, true);
        let result = run(self);
        self.is_partial = was_partial;
        result
    }

    /// The results of `run` for independent items, in order, on as many threads as there are.
    pub fn map<T: Send, R: Send>(
        &mut self,
        threads: &Threads,
        items: Vec<T>,
        run: impl Fn(T, &mut Monitor<'a>) -> R + Send + Sync,
    ) -> Vec<R> {
        self.publish();
        let results = threads.map(items, |item| {
            let mut fork = self.fork();
            let result = run(item, &mut fork);
            fork.publish();
            (result, fork, thread::current().id())
        });
        let mut first: Option<ThreadId> = None;
        let join = |(result, fork, thread): (R, Monitor<'_>, ThreadId)| {
            self.iterations += fork.iterations;
            self.published += fork.iterations;
            self.work += fork.work;
            self.uses.add(&fork.uses);
            self.stopped = self.stopped.or(fork.stopped);
            (self.allowed, self.next_reading) = (0, 0);
            if *first.get_or_insert(thread) != thread {
                self.note(Mechanism::OtherThread);
            }
            result
        };
        results.into_iter().map(join).collect()
    }

    fn fork(&self) -> Monitor<'a> {
        Monitor {
            iterations: 0,
            published: 0,
            allowed: 0,
            work: 0,
            next_reading: 0,
            budget: u64::MAX,
            uses: Uses::default(),
            shared: Arc::clone(&self.shared),
            is_partial: true,
            is_fork: true,
            ..*self
        }
    }

    /// The iterations of the whole solve.
    fn publish(&mut self) -> u64 {
        let new = self.iterations - std::mem::replace(&mut self.published, self.iterations);
        self.shared.iterations.fetch_add(new, Relaxed) + new
    }

    /// Checks every limit, and says whether a report is due.
    #[cold]
    fn admit_iteration(&mut self) -> Result<bool, Halt> {
        let limit = self.settings.iteration_limit().unwrap_or(u64::MAX);
        let left = limit.saturating_sub(self.publish());
        self.allowed = self.iterations.saturating_add(left);
        if left == 0 {
            self.stopped.get_or_insert((Limit::Iterations, self.stage));
        }
        self.check_limits()?;
        let is_due = || {
            let last = self.shared.last_report_milliseconds.load(Relaxed);
            self.elapsed().as_millis() as u64 >= last + MILLISECONDS_A_REPORT
        };
        Ok(self.settings.progress.is_some() && is_due())
    }

    /// Says whether the solve may go on.
    #[cold]
    pub fn check_limits(&mut self) -> Result<(), Halt> {
        let settings = self.settings;
        if settings.cancel().is_some_and(|flag| flag.load(Relaxed)) {
            self.stopped.get_or_insert((Limit::Interrupted, self.stage));
        } else if (settings.time_limit()).is_some_and(|limit| self.elapsed() >= limit) {
            self.stopped.get_or_insert((Limit::Time, self.stage));
        }
        self.next_reading = 0;
        match self.stopped {
            Some((limit, _)) => Err(Halt::Limit(limit)),
            None if self.work > self.budget => Err(Halt::OverBudget),
            None => {
                self.next_reading = self.budget.min(self.work + WORK_A_READING);
                Ok(())
            }
        }
    }

    fn report(&mut self, objective: Option<f64>) {
        if let Some(callback) = &self.settings.progress {
            let elapsed = self.elapsed();
            (self.shared.last_report_milliseconds).store(elapsed.as_millis() as u64, Relaxed);
            callback.0(&Progress {
                phase: self.phase.unwrap_or(Phase::Presolve),
                iterations: self.publish(),
                objective,
                elapsed,
            });
        }
    }
}
