//! The one error of this crate.

use std::fmt;

/// A program that is invalid, or that cannot be taken as a network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    column: Option<usize>,
    message: String,
}

/// What sort of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A number or an index is unusable.
    Invalid,
    /// The program is valid, but too far from a network.
    NotANetwork,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Returns an [`ErrorKind::Invalid`] error with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Error::new(format_args!($($message)*)))
    };
}
pub(crate) use refuse;

impl Error {
    /// What sort of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The column that the message blames first, if it blames one.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    #[cold]
    pub(crate) fn new(message: impl fmt::Display) -> Error {
        Error {
            kind: ErrorKind::Invalid,
            column: None,
            message: message.to_string(),
        }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Error {
        Error { kind, ..self }
    }

    pub(crate) fn with_column(self, column: Option<usize>) -> Error {
        Error { column, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<gainflow_model::ModelError> for Error {
    fn from(source: gainflow_model::ModelError) -> Error {
        Error::new(source)
    }
}
