//! What the caller asks of a solve, and keeping to it.

mod mechanism;
mod monitor;
mod progress;
mod settings;
mod threads;
pub(crate) mod work;

pub(crate) use mechanism::{Mechanism, Uses};
pub(crate) use monitor::{Halt, Monitor, Stage};
pub use progress::{Phase, Progress};
pub use settings::{Algorithm, PotentialUpdates, Pricing, Regions, Settings};
pub(crate) use threads::Threads;
