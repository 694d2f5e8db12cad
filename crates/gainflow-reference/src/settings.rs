//! The tolerance and the limits of a solve.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use gainflow_model::support::Instant;
use gainflow_model::{Limit, Tolerance};

/// How to solve. The default has the default [`Tolerance`] and no limits.
#[derive(Clone, Debug, Default)]
pub struct ReferenceSettings {
    pub(crate) tolerance: Tolerance,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    cancel: Option<Arc<AtomicBool>>,
}

impl ReferenceSettings {
    /// Sets the tolerance of the proof check.
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Stops the solve after this long.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Stops the solve after this many pivots and bound flips.
    #[must_use]
    pub fn with_iteration_limit(self, limit: u64) -> Self {
        Self {
            iteration_limit: Some(limit),
            ..self
        }
    }

    /// Stops the solve once this flag is set.
    #[must_use]
    pub fn with_cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    pub(crate) fn limit_reached(&self, start: Instant, iterations: u64) -> Option<Limit> {
        if self
            .cancel
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            Some(Limit::Interrupted)
        } else if self
            .iteration_limit
            .is_some_and(|limit| iterations >= limit)
        {
            Some(Limit::Iterations)
        } else if self
            .time_limit
            .is_some_and(|limit| start.elapsed() >= limit)
        {
            Some(Limit::Time)
        } else {
            None
        }
    }
}
