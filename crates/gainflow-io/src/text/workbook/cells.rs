//! The cells of one sheet, on their way to text.

use std::collections::BTreeMap;

use crate::error::{Result, refuse};
use crate::text::sheet::MERGED;

const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;
/// What a cell takes in memory besides its text.
const CELL_BYTES: usize = 48;

/// A row and a column, from 0.
pub(super) type Place = (u32, u32);

/// The bytes left for a workbook's cells. A shared text or a merged range costs the file a few
/// bytes, however much it stands for.
pub(super) struct ByteBudget(usize);

impl ByteBudget {
    pub(super) fn for_workbook(unpacked: u64) -> ByteBudget {
        ByteBudget(
            usize::try_from(unpacked.saturating_mul(8))
                .unwrap_or(usize::MAX)
                .max(256 << 20),
        )
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        let Some(left) = self.0.checked_sub(bytes) else {
            refuse!("the workbook's cells come to over 256 MiB and over 8 times its unpacked size");
        };
        self.0 = left;
        Ok(())
    }
}

/// The text of each cell that has any. An array would take memory for the others.
#[derive(Default)]
pub(super) struct SheetCells {
    cells: BTreeMap<Place, String>,
    last_column: u32,
}

impl SheetCells {
    pub(super) fn insert(
        &mut self,
        place: Place,
        text: String,
        budget: &mut ByteBudget,
    ) -> Result<()> {
        if place.0 >= ROWS || place.1 >= COLUMNS {
            refuse!("not a readable xlsx workbook: a cell lies outside the sheet");
        }
        budget.spend(CELL_BYTES + text.len())?;
        if !text.is_empty() {
            self.last_column = self.last_column.max(place.1);
            self.cells.insert(place, text);
        }
        Ok(())
    }

    pub(super) fn replace(&mut self, place: Place, text: String) {
        self.cells.entry(place).and_modify(|old| *old = text);
    }

    /// A merged cell is stored in its first place alone. It holds for each row that has other
    /// cells; in further columns it is marked, since it may or may not hold there.
    pub(super) fn merge(
        &mut self,
        first: Place,
        last: Place,
        budget: &mut ByteBudget,
    ) -> Result<()> {
        let Some(text) = self
            .cells
            .get(&first)
            .filter(|text| !text.starts_with("\"#"))
            .cloned()
        else {
            return Ok(());
        };
        let mut row = first.0;
        while let Some((&(next, _), _)) = self.cells.range((row, 0)..).next()
            && next <= last.0
        {
            self.insert((next, first.1), text.clone(), budget)?;
            for column in first.1 + 1..=last.1.min(self.last_column) {
                self.insert((next, column), MERGED.to_owned(), budget)?;
            }
            row = next + 1;
        }
        Ok(())
    }

    pub(super) fn into_text(self, budget: &mut ByteBudget) -> Result<String> {
        let (mut text, mut at) = (String::new(), (0, 0));
        for ((row, column), value) in self.cells {
            let (rows, columns) = (row - at.0, if row > at.0 { column } else { column - at.1 });
            budget.spend((rows + columns) as usize)?;
            text.extend((0..rows).map(|_| '\n').chain((0..columns).map(|_| ',')));
            text.push_str(&value);
            at = (row, column);
        }
        Ok(text + "\n")
    }
}

/// Such as `E3`.
pub(super) fn reference((row, column): Place) -> String {
    let places = std::iter::successors(Some(column), |&rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places
        .map(|rest| char::from(b'A' + (rest % 26) as u8))
        .collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), row + 1)
}
