//! The columns of a table of changes. Any beyond its own five must only describe.

use std::collections::HashMap;

use crate::error::{Error, Result, quoted, refuse};
use crate::tabular::{
    ExtraColumn, column_argument, headings, is_missing, lists_changes, names_column,
    qualifies_values,
};
use crate::text::{Row, heading};

const HEADINGS: [&str; 5] = ["scenario", "arc", "node", "field", "value"];
/// How `--ignore-column` speaks of this table.
const TABLE: &str = "changes";

pub(super) struct ChangeColumns {
    /// Where the [`HEADINGS`] are.
    pub(super) places: [Option<usize>; 5],
    pub(super) width: usize,
    others: Vec<FurtherColumn>,
}

struct FurtherColumn {
    place: usize,
    heading: String,
    kind: ExtraColumn,
    /// For a period, each scenario's.
    periods: HashMap<usize, String>,
}

pub(super) fn is_header(row: &Row) -> bool {
    lists_changes(&headings(row))
}

impl ChangeColumns {
    pub(super) fn new(header: &[String], ignored: &[&str]) -> Result<ChangeColumns> {
        let names = |text: &str, place: usize| {
            names_column(text, |name| name == TABLE, place, &header[place])
        };
        let is_met = |text: &str| (0..header.len()).any(|place| names(text, place));
        if let Some(text) = ignored.iter().find(|text| !is_met(text)) {
            refuse!("there is no column {} to ignore", quoted(text));
        }
        let (mut places, mut others) = ([None; 5], Vec::new());
        for (place, cell) in header.iter().enumerate() {
            if ignored.iter().any(|text| names(text, place)) {
                continue;
            }
            match HEADINGS.iter().position(|known| *known == heading(cell)) {
                Some(known) if places[known].replace(place).is_some() => {
                    refuse!("two columns are headed {}", HEADINGS[known])
                }
                Some(known) if HEADINGS[known] == "value" && qualifies_values(cell) => refuse!(
                    "column {} does not hold the new values themselves; write those, under the heading value",
                    quoted(cell)
                ),
                Some(_) => {}
                None => others.push(FurtherColumn {
                    place,
                    heading: cell.clone(),
                    kind: ExtraColumn::new(place, cell),
                    periods: HashMap::new(),
                }),
            }
        }
        Ok(ChangeColumns {
            places,
            width: header.len(),
            others,
        })
    }

    /// Refuses a cell of another column that could change what this row of a scenario means.
    pub(super) fn check(&mut self, row: &Row, scenario: usize) -> Result<()> {
        for other in &mut self.others {
            let text = row.cell(other.place);
            if is_missing(text) {
                continue;
            }
            if other.kind.could_matter(text) {
                let cause = format!("has {}, which could change the answer", quoted(text));
                return Err(other.refusal(&cause));
            }
            if other.kind == ExtraColumn::Period
                && other.periods.entry(scenario).or_insert_with(|| text.into()) != text
            {
                return Err(other.refusal("tells rows of one scenario apart, as if of several"));
            }
        }
        Ok(())
    }
}

impl FurtherColumn {
    fn refusal(&self, cause: &str) -> Error {
        let column = match self.heading.as_str() {
            "" => format!("{}, without a heading,", self.place + 1),
            heading => quoted(heading),
        };
        Error::new(format_args!(
            "column {column} {cause}; a row sets one field to its value, so write the change \
             that way or give --ignore-column {}",
            column_argument(TABLE, self.place, &self.heading)
        ))
    }
}
