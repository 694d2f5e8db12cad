//! Rewrites a presolved program until its border is as small as the search can make it.

use super::border::Border;
use super::{MOST_SIDES, subtotals};
use crate::error::Result;
use crate::matrix::{self, Matrix};
use crate::program::Program;

/// Subtotals of subtotals are sought to this depth.
const DEEPEST_SUBTOTAL: usize = 4;
/// A column this short may be crowded only because a row repeats part of another.
const SHORT_COLUMN: usize = 4;

/// A small program that needs more sides than this, and than a quarter of its columns, has no network
/// worth the name. With every column a side column, one small dense program solves it.
const FEW_SIDES: usize = 10;

/// A presolved program, perhaps with subtotals, and its border.
pub(super) struct Bordered {
    pub(super) program: Program,
    pub(super) by_row: Matrix,
    /// For each row, the presolved row that it is, or whose sum it defines.
    pub(super) origins: Vec<usize>,
    pub(super) border: Border,
}

impl Bordered {
    fn new(program: Program, origins: Vec<usize>) -> Bordered {
        let by_row = matrix::by_row(&program.matrix, program.rows.len());
        Bordered {
            border: Border::find(&program.matrix, &by_row),
            program,
            by_row,
            origins,
        }
    }

    /// With subtotals if they make the border smaller.
    pub(super) fn smallest(program: Program) -> Result<Bordered> {
        let origins = (0..program.rows.len()).collect();
        let mut best = Bordered::new(program, origins);
        for _ in 0..DEEPEST_SUBTOTAL {
            match best.with_subtotals()? {
                Some(other) if other.border.effort() <= best.border.effort() => best = other,
                _ => break,
            }
        }
        let width = best.program.columns.len();
        if width <= MOST_SIDES && best.border.size() > FEW_SIDES.max(width / 4) {
            best.border = best.border_of(&Vec::from_iter(0..width));
        }
        Ok(best)
    }

    fn border_of(&self, columns: &[usize]) -> Border {
        Border::of_columns(&self.program.matrix, &self.by_row, columns)
    }

    /// Sums leave out the columns that are sides in any case. The long ones surely are; the other
    /// side columns may be, or may be flows that a subtotal would cure, so both are tried.
    fn with_subtotals(&self) -> Result<Option<Bordered>> {
        let (is_side, length) = (&self.border.is_side_column, |at| {
            self.program.entries(at).len()
        });
        let is_long = |&at: &usize| length(at) > subtotals::LONGEST_COLUMN;
        let is_likely = |at: &usize| is_long(at) || is_side[*at] && length(*at) > SHORT_COLUMN;
        let likely: Vec<usize> = (0..is_side.len()).filter(is_likely).collect();
        let long: Vec<usize> = likely.iter().copied().filter(is_long).collect();
        let mut guesses = vec![likely, long];
        guesses.dedup();
        let mut found = Vec::new();
        for sides in guesses {
            if sides.iter().filter(|&&at| is_side[at]).count() < self.border.size()
                && let Some((program, parts)) =
                    subtotals::introduce(&self.program, &self.by_row, &self.border_of(&sides))?
            {
                let rows = (0..self.origins.len()).chain(parts);
                found.push(Bordered::new(
                    program,
                    rows.map(|row| self.origins[row]).collect(),
                ));
            }
        }
        Ok(found.into_iter().min_by_key(|other| other.border.effort()))
    }
}
