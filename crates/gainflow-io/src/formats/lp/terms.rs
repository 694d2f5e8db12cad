//! The terms of a sum, whose columns are looked up many at a time.

use std::ops::Range;

use crate::error::Result;
use crate::program::{BATCH, LinearProgram};

#[derive(Default)]
pub(super) struct Terms {
    /// Columns and coefficients.
    pub(super) settled: Vec<(usize, f64)>,
    waiting: Vec<Waiting>,
    /// The names of the terms that wait.
    names: String,
}

struct Waiting {
    name: Range<usize>,
    coefficient: f64,
    line: usize,
}

impl Terms {
    pub(super) fn is_empty(&self) -> bool {
        self.settled.is_empty() && self.waiting.is_empty()
    }

    /// Whether a term has this name, though the program may not know it yet.
    pub(super) fn awaits(&self, name: &str) -> bool {
        self.waiting_names().any(|waiting| waiting == name)
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        program: &mut LinearProgram,
        name: &str,
        coefficient: f64,
        line: usize,
    ) -> Result<()> {
        let start = self.names.len();
        self.names.push_str(name);
        self.waiting.push(Waiting {
            name: start..self.names.len(),
            coefficient,
            line,
        });
        match self.waiting.len() {
            BATCH => self.settle(program),
            _ => Ok(()),
        }
    }

    /// Finds or makes the column of each term that waits.
    pub(super) fn settle(&mut self, program: &mut LinearProgram) -> Result<()> {
        // Rows of one term are bounds, and come in the order of their columns.
        let is_alone = self.waiting.len() == 1;
        if !is_alone {
            program.column_names.prefetch(self.waiting_names());
        }
        for term in self.waiting.drain(..) {
            let name = &self.names[term.name];
            let column = match is_alone {
                true => program.listed_column(name, term.line)?,
                false => program.column(name, term.line)?,
            };
            self.settled.push((column, term.coefficient));
        }
        self.names.clear();
        Ok(())
    }

    fn waiting_names(&self) -> impl Iterator<Item = &str> {
        let terms = self.waiting.iter();
        terms.map(|term| &self.names[term.name.clone()])
    }
}
