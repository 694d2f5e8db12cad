//! What an input holds: a network, or a linear program that is none as it is written.

use gainflow_program::{Embedding, ErrorKind};

use crate::error::{Error, Result};
use crate::{LinearProgram, LoadedProgram, Problem};

/// What [`Reader::read_model`](crate::Reader::read_model) finds in an input. The two cases leave no third.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each input")]
pub enum Model {
    /// A network, or a linear program whose rows are nodes and bounds.
    Network(Problem),
    /// Any other linear program. Presolve may make a network of it, or nearly one.
    Program(LoadedProgram),
}

impl Model {
    /// What the reader accepted but the user should know.
    pub fn warnings(&self) -> &[String] {
        match self {
            Model::Network(problem) => problem.warnings(),
            Model::Program(loaded) => loaded.warnings(),
        }
    }
}

impl TryFrom<LinearProgram> for Model {
    type Error = Error;

    /// # Errors
    /// A number leaves the range of `f64` on the way to the network.
    fn try_from(program: LinearProgram) -> Result<Model> {
        let loaded = program.finish()?;
        match Embedding::new(&loaded.program) {
            Ok(embedded) => Ok(Model::Network(Problem::of_program(loaded, embedded))),
            Err(error) if error.kind() == ErrorKind::NotANetwork => Ok(Model::Program(loaded)),
            Err(error) => Err(loaded.locate(&error)),
        }
    }
}

impl TryFrom<Model> for Problem {
    type Error = Error;

    /// # Errors
    /// The model is no network as it is written. The message names the column with the most
    /// entries, and counts the columns that have too many.
    fn try_from(model: Model) -> Result<Problem> {
        match model {
            Model::Network(problem) => Ok(problem),
            Model::Program(loaded) => match Embedding::new(&loaded.program) {
                Ok(embedded) => Ok(Problem::of_program(loaded, embedded)),
                Err(error) => Err(loaded.locate(&error)),
            },
        }
    }
}

impl TryFrom<LinearProgram> for Problem {
    type Error = Error;

    /// Finds the network in the program.
    ///
    /// # Errors
    /// As from a [`Model`].
    fn try_from(program: LinearProgram) -> Result<Problem> {
        Problem::try_from(Model::Program(program.finish()?))
    }
}
