//! A finished linear program, with what is known of its source.

use gainflow_program::Program;

use crate::error::Error;
use crate::{Format, Integrality};

/// A linear program as it was read or built.
#[derive(Clone, Debug)]
pub struct LoadedProgram {
    pub(crate) program: Program,
    /// For each column, a line of the file that speaks of it, or 0.
    pub(crate) lines: Vec<usize>,
    pub(crate) integer_columns: Vec<u32>,
    pub(crate) file: Option<String>,
    pub(crate) format: Option<Format>,
    pub(crate) warnings: Vec<String>,
}

impl LoadedProgram {
    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Gives up the program, without a copy.
    pub fn into_program(self) -> Program {
        self.program
    }

    /// The format it was read from, if it was read.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// What the reader accepted but the user should know.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How the integer columns came out, given a value for each column; `None` if there are none.
    pub fn integrality(&self, values: &[f64]) -> Option<Integrality> {
        let value = |column: usize| values.get(column).copied().unwrap_or(0.0);
        Integrality::of(&self.integer_columns, value)
    }

    /// An error about the program, with the file and the line of the column that it blames.
    pub fn locate(&self, error: &gainflow_program::Error) -> Error {
        let error = located(error, &self.lines);
        match &self.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}

impl From<gainflow_program::Error> for Error {
    fn from(source: gainflow_program::Error) -> Error {
        Error::new(source)
    }
}

pub(super) fn located(error: &gainflow_program::Error, lines: &[usize]) -> Error {
    let line = error.column().and_then(|column| lines.get(column));
    at_line(Error::new(error), line.copied().unwrap_or(0))
}

pub(super) fn at_line(error: Error, line: usize) -> Error {
    match line {
        0 => error,
        line => error.at(line),
    }
}
