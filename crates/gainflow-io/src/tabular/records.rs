//! Rows under headings, wherever they come from.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// Stands before the first row until it is advanced.
pub(crate) trait Records {
    fn headings(&self) -> &[String];

    /// Moves to the next row; false at the end.
    fn advance(&mut self) -> Result<bool>;

    /// Where the row is, counted from 1, for [`Error::at`](crate::Error::at).
    fn line(&self) -> usize;

    /// Places an error at the row, if it stands on one.
    fn locate(&self, error: Error) -> Error {
        error.at(self.line())
    }

    /// A cell as text; empty if there is nothing in it.
    fn text(&self, column: usize) -> Cow<'_, str>;

    /// A cell as a number; `None` if there is nothing in it. `what` names it in an error.
    fn number(&mut self, column: usize, what: &str) -> Result<Option<f64>>;

    /// What the user should know, once every row has been read.
    fn finish(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}

/// A table whose rows can be gone through once.
pub(crate) trait Source {
    fn records(&mut self) -> Result<impl Records>;
}
