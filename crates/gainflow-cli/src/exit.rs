//! The exit codes that scripts rely on.

use std::fmt;

use gainflow::Outcome;
use gainflow::decomposition::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    Failure = 1,
    Usage = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
}

impl Exit {
    pub fn of(outcome: &Outcome) -> Exit {
        match outcome {
            Outcome::Optimal(_) => Exit::Success,
            Outcome::Infeasible(_) => Exit::Infeasible,
            Outcome::Unbounded(_) => Exit::Unbounded,
            _ => Exit::Stopped,
        }
    }

    pub fn of_status(status: Status) -> Exit {
        match status {
            Status::Optimal => Exit::Success,
            Status::Infeasible => Exit::Infeasible,
            Status::Unbounded => Exit::Unbounded,
            _ => Exit::Stopped,
        }
    }

    pub fn of_error(error: &anyhow::Error) -> Exit {
        match error.downcast_ref() {
            Some(gainflow::Error::Stopped(_)) => Exit::Stopped,
            _ if error.is::<UsageError>() => Exit::Usage,
            _ => Exit::Failure,
        }
    }
}

/// A mistake on the command line that the argument parser cannot see.
#[derive(Debug)]
pub struct UsageError(pub String);

impl fmt::Display for UsageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UsageError {}
