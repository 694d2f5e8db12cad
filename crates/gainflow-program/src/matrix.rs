//! A program's entries, by column and by row.

use gainflow_model::support::Groups;

use crate::error::Result;
use crate::program::{Draft, blame};

/// For each column its rows and values, or the other way round. No value is 0, and no place repeats.
pub(crate) type Matrix = Groups<(usize, f64)>;

/// Takes the entries out of the draft.
pub(crate) fn by_column(draft: &mut Draft) -> Result<Matrix> {
    let count = draft.columns.len();
    let entries = std::mem::take(&mut draft.entries);
    let keyed = entries
        .iter()
        .map(|at| (at.column as usize, (at.row as usize, at.value)));
    let written = Groups::new(count, keyed);
    drop(entries);
    if is_plain(&written, draft.rows.len()) {
        return Ok(written);
    }
    let mut merged: Vec<(usize, (usize, f64))> = Vec::new();
    let mut last_place = vec![usize::MAX; draft.rows.len()];
    for column in 0..count {
        let start = merged.len();
        for &(row, value) in written.get(column) {
            if !(start..merged.len()).contains(&last_place[row]) {
                last_place[row] = merged.len();
                merged.push((column, (row, value)));
            } else if draft.refuses_repeats && merged[last_place[row]].1.1 != 0.0 {
                return Err(blame(
                    &draft.column_names,
                    column,
                    "has two entries in one row",
                ));
            } else {
                let sum = &mut merged[last_place[row]].1.1;
                // 0.1 + 0.2 - 0.3 is no entry.
                let cancels = (*sum + value).abs() <= 4.0 * f64::EPSILON * value.abs();
                *sum = if cancels { 0.0 } else { *sum + value };
                if sum.is_infinite() {
                    return Err(blame(&draft.column_names, column, "has an infinite entry"));
                }
            }
        }
    }
    let nonzero = merged.iter().copied().filter(|(_, entry)| entry.1 != 0.0);
    Ok(Groups::new(count, nonzero))
}

/// Whether no value is 0 and no place repeats, as in most programs.
fn is_plain(columns: &Matrix, rows: usize) -> bool {
    let mut last_column = vec![u32::MAX; rows];
    (0..columns.keys()).all(|column| {
        columns.get(column).iter().all(|&(row, value)| {
            let last = std::mem::replace(&mut last_column[row], column as u32);
            value != 0.0 && last != column as u32
        })
    })
}

/// Each row's entries come in the order of their columns.
pub(crate) fn by_row(columns: &Matrix, rows: usize) -> Matrix {
    let entries = (0..columns.keys()).flat_map(|column| {
        let entries = columns.get(column).iter();
        entries.map(move |&(row, value)| (row, (column, value)))
    });
    Groups::new(rows, entries)
}
