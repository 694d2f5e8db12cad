//! Gives a column of its own to a sum that several rows share.
//!
//! A limit on what enters a hub repeats part of the hub's balance, a total repeats the supply rows,
//! and a range may be written as two rows. With `t = Σ a·x` as a new row, each of them holds `t` in
//! place of the sum. The row that was only the sum is then a bound on `t`, and every `x` has lost
//! an entry. The old columns and rows keep their indices, values and duals.

use super::border::Border;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::program::{Column, Draft, Entry, Program};
use crate::row::{Interval, Row, WRITTEN_PRECISION};

/// A row with a longer column is passed over, which keeps the search linear.
pub(super) const LONGEST_COLUMN: usize = 32;

/// The program with a subtotal for each node that is part of another, and those nodes; or `None` if
/// none is. The border's side columns are no part of any sum.
pub(super) fn introduce(
    program: &Program,
    rows: &Matrix,
    border: &Border,
) -> Result<Option<(Program, Vec<usize>)>> {
    let columns = &program.matrix;
    let (mut draft, mut parts) = (Draft::default(), Vec::new());
    // For each column, which of its entries have passed to a subtotal, one bit each.
    let mut replaced = vec![0_u32; columns.keys()];
    for part in (0..rows.keys()).filter(|&row| border.is_node(row)) {
        let terms = rows
            .get(part)
            .iter()
            .filter(|term| !border.is_side_column[term.0]);
        let Some(&(first, first_entry)) = terms.clone().next() else {
            continue;
        };
        if terms
            .clone()
            .any(|term| columns.get(term.0).len() > LONGEST_COLUMN)
            || !terms.clone().any(|term| border.is_crowded(term.0))
        {
            continue;
        }
        let place =
            |column: usize, row: usize| columns.get(column).iter().position(|at| at.0 == row);
        let holds_part = |&(whole, factor): &(usize, f64)| {
            terms.clone().all(|&(column, entry)| {
                place(column, whole).is_some_and(|place| {
                    let theirs = columns.get(column)[place].1;
                    replaced[column] >> place & 1 == 0
                        && (theirs - factor * entry).abs() <= WRITTEN_PRECISION * theirs.abs()
                })
            })
        };
        if !holds_part(&(part, 1.0)) {
            continue;
        }
        let candidates = columns
            .get(first)
            .iter()
            .map(|&(row, entry)| (row, entry / first_entry));
        let holders: Vec<(usize, f64)> = candidates.filter(holds_part).collect();
        if holders.len() < 2 {
            continue;
        }
        let definition = rows.keys() + draft.rows.len();
        let subtotal = columns.keys() + draft.columns.len();
        parts.push(part);
        draft.rows.push(Row::between(0.0, 0.0)?);
        draft.columns.push(Column {
            cost: 0.0,
            bounds: Interval::ANY,
        });
        draft.entries.push(Entry::new(definition, subtotal, -1.0));
        for &(column, entry) in terms {
            draft.entries.push(Entry::new(definition, column, entry));
            for place in holders.iter().filter_map(|holder| place(column, holder.0)) {
                replaced[column] |= 1 << place;
            }
        }
        let uses = holders
            .iter()
            .map(|&(row, factor)| Entry::new(row, subtotal, factor));
        draft.entries.extend(uses);
    }
    if draft.rows.is_empty() {
        return Ok(None);
    }
    for (column, replaced) in replaced.into_iter().enumerate() {
        let entries = columns.get(column).iter().enumerate();
        let kept =
            entries.filter(|&(place, _)| place >= LONGEST_COLUMN || replaced >> place & 1 == 0);
        draft
            .entries
            .extend(kept.map(|(_, &(row, value))| Entry::new(row, column, value)));
    }
    draft.rows.splice(..0, program.rows.iter().copied());
    draft.columns.splice(..0, program.columns.iter().copied());
    draft.constant = program.constant;
    Ok(Some((Program::try_from(draft)?, parts)))
}
