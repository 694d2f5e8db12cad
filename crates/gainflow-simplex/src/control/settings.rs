//! What a caller can choose about a solve.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use gainflow_model::Tolerance;

use super::progress::Progress;

/// How the primal simplex picks its entering arc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pricing {
    /// A candidate list whose sizes the solver chooses.
    #[default]
    Auto,
    /// The arc that most violates optimality. It prices every arc in every pivot.
    MostViolated,
    /// The next arc that violates optimality at all.
    FirstEligible,
    /// The most violating arc of the next block of about `√arcs` that has one.
    BlockSearch,
    /// As block search, but the runners-up compete again in the next pivot.
    CandidateList,
}

impl Pricing {
    /// Every rule.
    pub const ALL: &'static [Pricing] = &[
        Pricing::Auto,
        Pricing::MostViolated,
        Pricing::FirstEligible,
        Pricing::BlockSearch,
        Pricing::CandidateList,
    ];
}

/// Which simplex does the bulk of the work. The primal always confirms the verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The solver chooses. Naming a [`Pricing`] rule makes a cold solve primal.
    #[default]
    Auto,
    /// The primal simplex.
    Primal,
    /// The dual simplex with bound flipping.
    Dual,
}

/// When the primal simplex computes the potentials that a pivot changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PotentialUpdates {
    /// The solver switches between the other two as it observes the subtrees' sizes.
    #[default]
    Auto,
    /// At once: fastest when subtrees are small.
    Eager,
    /// When pricing reads them: the cost does not grow with the subtree.
    Lazy,
}

/// Whether a cold solve pivots in one region of the network at a time before it takes on the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Regions {
    /// In long networks, such as models over many periods, for as long as it pays. Naming a
    /// [`Pricing`] rule or the dual simplex turns them off.
    #[default]
    Auto,
    /// In every network, with regions as small as that takes. This is for testing.
    #[doc(hidden)]
    Always,
    /// Every pivot is made on the whole network.
    Never,
}

#[derive(Clone)]
pub(crate) struct ProgressCallback(pub Arc<dyn Fn(&Progress) + Send + Sync>);

impl fmt::Debug for ProgressCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ProgressCallback")
    }
}

/// The settings of a solve. The defaults are the fastest that the benchmarks found.
///
/// ```
/// use std::time::Duration;
/// use gainflow_simplex::Settings;
///
/// let settings = Settings::default().with_threads(1).with_time_limit(Duration::from_secs(60));
/// assert!(settings.presolve());
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    pricing: Pricing,
    algorithm: Algorithm,
    potential_updates: PotentialUpdates,
    regions: Regions,
    presolve: bool,
    simd: bool,
    threads: usize,
    tolerance: Tolerance,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) progress: Option<ProgressCallback>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            pricing: Pricing::Auto,
            algorithm: Algorithm::Auto,
            potential_updates: PotentialUpdates::Auto,
            regions: Regions::Auto,
            presolve: true,
            simd: true,
            threads: 0,
            tolerance: Tolerance::default(),
            time_limit: None,
            iteration_limit: None,
            cancel: None,
            progress: None,
        }
    }
}

impl Settings {
    /// Sets the primal simplex's pricing rule.
    #[must_use]
    pub fn with_pricing(self, pricing: Pricing) -> Settings {
        Settings { pricing, ..self }
    }

    /// Sets which simplex runs.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Settings {
        Settings { algorithm, ..self }
    }

    /// Sets when potentials are computed.
    #[must_use]
    pub fn with_potential_updates(self, potential_updates: PotentialUpdates) -> Settings {
        Settings {
            potential_updates,
            ..self
        }
    }

    /// Sets whether a cold solve works region by region.
    #[must_use]
    pub fn with_regions(self, regions: Regions) -> Settings {
        Settings { regions, ..self }
    }

    /// Turns presolve on, the default, or off.
    #[must_use]
    pub fn with_presolve(self, presolve: bool) -> Settings {
        Settings { presolve, ..self }
    }

    /// Allows vector instructions, the default, or forbids them. The pivots are the same.
    #[must_use]
    pub fn with_simd(self, simd: bool) -> Settings {
        Settings { simd, ..self }
    }

    /// Sets the most threads to use; 0, the default, is every core. The answer is the same.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Settings {
        Settings { threads, ..self }
    }

    /// Sets the tolerance of the proof check, and so how nearly feasible counts as feasible.
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Settings {
        Settings { tolerance, ..self }
    }

    /// Stops each solve after this long. `wasm32-unknown-unknown` has no clock, so there only an
    /// iteration limit stops a solve.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Settings {
        Settings {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Stops each solve that needs more than this many iterations.
    #[must_use]
    pub fn with_iteration_limit(self, limit: u64) -> Settings {
        Settings {
            iteration_limit: Some(limit),
            ..self
        }
    }

    /// Lifts the time limit.
    #[must_use]
    pub fn without_time_limit(self) -> Settings {
        Settings {
            time_limit: None,
            ..self
        }
    }

    /// Lifts the iteration limit.
    #[must_use]
    pub fn without_iteration_limit(self) -> Settings {
        Settings {
            iteration_limit: None,
            ..self
        }
    }

    /// Stops listening to the flag of [`with_cancel`](Settings::with_cancel).
    #[must_use]
    pub fn without_cancel(self) -> Settings {
        Settings {
            cancel: None,
            ..self
        }
    }

    /// Stops a solve soon after `flag` becomes true.
    #[must_use]
    pub fn with_cancel(self, flag: Arc<AtomicBool>) -> Settings {
        Settings {
            cancel: Some(flag),
            ..self
        }
    }

    /// Calls `callback` when a phase begins and about five times a second, possibly from another thread.
    #[must_use]
    pub fn with_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Settings {
        Settings {
            progress: Some(ProgressCallback(Arc::new(callback))),
            ..self
        }
    }

    /// The pricing rule.
    pub fn pricing(&self) -> Pricing {
        self.pricing
    }

    /// Which simplex runs.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// When potentials are computed.
    pub fn potential_updates(&self) -> PotentialUpdates {
        self.potential_updates
    }

    /// Whether a cold solve works region by region.
    pub fn regions(&self) -> Regions {
        self.regions
    }

    /// Whether presolve is on.
    pub fn presolve(&self) -> bool {
        self.presolve
    }

    /// Whether vector instructions are allowed.
    pub fn simd(&self) -> bool {
        self.simd
    }

    /// The most threads to use; 0 is every core.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The tolerance of the proof check.
    pub fn tolerance(&self) -> Tolerance {
        self.tolerance
    }

    /// The time limit, if any.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The iteration limit, if any.
    pub fn iteration_limit(&self) -> Option<u64> {
        self.iteration_limit
    }

    /// The flag that cancels a solve, if any.
    pub fn cancel(&self) -> Option<&Arc<AtomicBool>> {
        self.cancel.as_ref()
    }
}
