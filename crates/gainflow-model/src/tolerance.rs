//! How far an answer may miss and still count.

use crate::ModelError;
use crate::support::tolerances::DEFAULT_TOLERANCE;

/// A finite bound this large most likely stands for "no limit", as CALVIN's 1e12 does.
///
/// It is still a bound. But a solver does not start from it, and it widens no tolerance.
pub const HUGE_BOUND: f64 = 1e10;

/// The earlier name of [`HUGE_BOUND`].
#[doc(hidden)]
pub const STAND_IN: f64 = HUGE_BOUND;

/// The relative error that [`check`](crate::check) allows. The default is `1e-9`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// A tolerance from `1e-14`, near what `f64` can resolve, to `0.01`.
    ///
    /// # Errors
    /// The value is outside that range or not a number.
    pub fn new(value: f64) -> Result<Tolerance, ModelError> {
        if (1e-14..=1e-2).contains(&value) {
            Ok(Tolerance(value))
        } else {
            Err(ModelError::Tolerance(value))
        }
    }

    /// The tolerance as a number.
    #[inline]
    pub fn value(self) -> f64 {
        self.0
    }
}

impl Default for Tolerance {
    fn default() -> Tolerance {
        Tolerance(DEFAULT_TOLERANCE)
    }
}
