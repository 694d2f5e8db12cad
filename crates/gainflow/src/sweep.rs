//! Many scenarios of one network, each solved warm from the base and in parallel.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use gainflow::sweep::Sweep;
//! use gainflow::{Arc, NetworkBuilder, NodeId, Settings, Solver};
//!
//! let mut builder = NetworkBuilder::new();
//! let town = builder.add_node(-8.0)?;
//! builder.add_arc(Arc::new(NodeId::SLACK, town).with_upper(10.0).with_cost(2.0))?;
//! let mut base = Solver::new(builder.build(), Settings::default());
//! base.solve()?;
//!
//! let mut costs = Vec::new();
//! Sweep::new(&base).run(
//!     [4.0, 9.0, 11.0],
//!     |&demand, solver| solver.set_supply(town, -demand),
//!     |trial| {
//!         costs.push(trial.result().ok().and_then(|report| report.outcome().objective()));
//!         ControlFlow::Continue(())
//!     },
//! )?;
//! assert_eq!(costs, [Some(8.0), Some(18.0), None]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use gainflow_model::support::Instant;
use gainflow_simplex::{Report, SolveError, Solver};

/// How many scenarios a thread may be ahead of the oldest unfinished one. More would even out slow
/// scenarios better, but each holds a whole report.
const LOOKAHEAD: usize = 8;

/// Runs scenarios against one base solver, with as many threads as its settings allow.
///
/// Each scenario starts from the base's network and basis, so its result depends neither on the
/// other scenarios nor on the threads. Solve the base first, or every scenario starts cold.
#[derive(Clone, Copy, Debug)]
pub struct Sweep<'a> {
    base: &'a Solver,
    shard: Shard,
}

/// One of several equal shares of a sweep: every `count`-th scenario, from the `number`-th on.
/// It parses from `K/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Every scenario.
    pub const WHOLE: Shard = Shard {
        number: 1,
        count: 1,
    };

    /// Share `number` of `count`.
    ///
    /// # Errors
    /// `number` is not from 1 to `count`.
    pub fn new(number: usize, count: usize) -> Result<Shard, SweepError> {
        if (1..=count).contains(&number) {
            Ok(Shard { number, count })
        } else {
            Err(SweepError::Shard)
        }
    }

    /// Whether the scenario at this position, from 0, belongs to it.
    pub fn contains(self, position: usize) -> bool {
        position % self.count == self.number - 1
    }
}

impl std::str::FromStr for Shard {
    type Err = SweepError;

    fn from_str(text: &str) -> Result<Shard, SweepError> {
        let (number, count) = text.split_once('/').ok_or(SweepError::Shard)?;
        let parse = |part: &str| part.parse().map_err(|_| SweepError::Shard);
        Shard::new(parse(number)?, parse(count)?)
    }
}

/// Why a sweep cannot start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// There is no such share.
    #[error("a shard is K/N with K from 1 to N, such as 2/8")]
    Shard,
    /// The system refused the threads, for this cause.
    #[error("cannot start the sweep's threads: {0}")]
    Threads(String),
}

/// Why one scenario has no outcome.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TrialError<E> {
    /// Its edits were refused.
    #[error(transparent)]
    Edit(E),
    /// Its solve failed.
    #[error(transparent)]
    Solve(SolveError),
}

/// A scenario of type `S` and what came of it. `E` is what its edits can fail with.
#[derive(Clone, Debug)]
pub struct Trial<S, E> {
    position: usize,
    scenario: S,
    result: Result<Report, TrialError<E>>,
    time: Duration,
}

impl<S, E> Trial<S, E> {
    /// Where the scenario stands among all, from 0, those of other shards included.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The scenario.
    pub fn scenario(&self) -> &S {
        &self.scenario
    }

    /// The report of its solve, whatever the verdict.
    ///
    /// # Errors
    /// Its edits or its solve failed.
    pub fn result(&self) -> Result<&Report, &TrialError<E>> {
        self.result.as_ref()
    }

    /// Wall time to go back to the base, edit, solve and check.
    pub fn time(&self) -> Duration {
        self.time
    }
}

impl<'a> Sweep<'a> {
    /// A whole sweep from this base.
    pub fn new(base: &'a Solver) -> Sweep<'a> {
        let shard = Shard::WHOLE;
        Sweep { base, shard }
    }

    /// Runs only this share of the scenarios.
    #[must_use]
    pub fn with_shard(self, shard: Shard) -> Sweep<'a> {
        Sweep { shard, ..self }
    }

    /// Lets `edit` turn a copy of the base into each scenario, solves it, and hands the trials to
    /// `receive` in order, on the calling thread, until it breaks off. A failed trial stops nothing.
    ///
    /// Scenarios are drawn as they are needed. Memory holds one solver and a few reports a thread.
    ///
    /// # Errors
    /// The threads cannot be started.
    pub fn run<S: Send, E: Send>(
        &self,
        scenarios: impl IntoIterator<Item = S>,
        edit: impl Fn(&S, &mut Solver) -> Result<(), E> + Sync,
        mut receive: impl FnMut(Trial<S, E>) -> ControlFlow<()>,
    ) -> Result<(), SweepError> {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = match self.base.settings().threads() {
            0 => cores,
            asked => asked.min(cores),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| SweepError::Threads(error.to_string()))?;
        let (spares, is_abandoned) = (Mutex::new(Vec::new()), AtomicBool::new(false));
        let (spares, is_abandoned, edit) = (&spares, &is_abandoned, &edit);

        let numbered = scenarios.into_iter().enumerate();
        let share = numbered.filter(|(at, _)| self.shard.contains(*at));
        pool.in_place_scope_fifo(|scope| {
            let mut started = share.fuse().map(|(position, scenario)| {
                let (sender, receiver) = mpsc::sync_channel(1);
                scope.spawn_fifo(move |_| {
                    if !is_abandoned.load(Ordering::Relaxed) {
                        // Nobody listens once the caller has broken off.
                        let _ = sender.send(self.attempt(position, scenario, edit, spares));
                    }
                });
                receiver
            });
            let mut pending: VecDeque<_> = started.by_ref().take(LOOKAHEAD * threads).collect();
            // A sender is dropped unused only if `edit` panics, which the scope then passes on.
            while let Some(Ok(trial)) = pending.pop_front().map(|oldest| oldest.recv()) {
                if receive(trial).is_break() {
                    break;
                }
                pending.extend(started.next());
            }
            is_abandoned.store(true, Ordering::Relaxed);
        });
        Ok(())
    }

    /// Solves one scenario on a spare solver, or on a new one if all are busy.
    fn attempt<S, E>(
        &self,
        position: usize,
        scenario: S,
        edit: impl Fn(&S, &mut Solver) -> Result<(), E>,
        spares: &Mutex<Vec<Solver>>,
    ) -> Trial<S, E> {
        let spares = || spares.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = spares().pop();
        let mut solver = spare.unwrap_or_else(|| self.base.clone());
        let start = Instant::now();
        solver.restore(self.base);
        // The threads are all busy with scenarios already.
        solver.set_settings(self.base.settings().clone().with_threads(1));
        let result = edit(&scenario, &mut solver)
            .map_err(TrialError::Edit)
            .and_then(|()| solver.solve().map_err(TrialError::Solve));
        let time = start.elapsed();
        spares().push(solver);
        Trial {
            position,
            scenario,
            result,
            time,
        }
    }
}
