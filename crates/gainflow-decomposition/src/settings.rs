//! What a caller chooses, and what a running solve tells it.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use gainflow_program::Gap;

type Callback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// How to solve. The default is a gap of `1e-6` and the simplex's own defaults.
#[derive(Clone, Default)]
pub struct Settings {
    simplex: gainflow_simplex::Settings,
    gap: Gap,
    pub(crate) progress: Option<Callback>,
}

impl fmt::Debug for Settings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Settings");
        fields
            .field("simplex", &self.simplex)
            .field("gap", &self.gap)
            .finish_non_exhaustive()
    }
}

impl Settings {
    /// Solves each network with these settings. Their tolerance, limits and flag for cancelling hold
    /// for the whole solve, and the iteration limit counts the pivots of all its networks.
    #[must_use]
    pub fn with_simplex(self, simplex: gainflow_simplex::Settings) -> Settings {
        Settings { simplex, ..self }
    }

    /// Sets how near the bound an optimum must be.
    #[must_use]
    pub fn with_gap(self, gap: Gap) -> Settings {
        Settings { gap, ..self }
    }

    /// Calls this after each solve of the network.
    #[must_use]
    pub fn with_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Settings {
        Settings {
            progress: Some(Arc::new(callback)),
            ..self
        }
    }

    /// The settings for each network.
    pub fn simplex(&self) -> &gainflow_simplex::Settings {
        &self.simplex
    }

    /// How near the bound an optimum must be.
    pub fn gap(&self) -> Gap {
        self.gap
    }
}

/// A glimpse of a running solve, in the model's own sense.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// How often the network has been solved.
    pub solves: u64,
    /// The pivots and bound flips of those solves.
    pub iterations: u64,
    /// The objective of the best feasible plan, once there is one.
    pub objective: Option<f64>,
    /// The best objective that is still possible, once that is known.
    pub bound: Option<f64>,
    /// The time since the solve began.
    pub elapsed: Duration,
}
