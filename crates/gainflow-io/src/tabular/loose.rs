//! Judges the cells that no table of the model holds.

use std::collections::HashMap;

use super::blocks::LooseCell;
use super::cells::{is_numeric, is_total};
use super::findings::Origin;
use super::heading::Heading;
use super::meaning::{Meaning, Subject, names_quantity};
use super::phrases::bare_statement;
use super::vocabulary::{COST, FACTOR, FILLER, MAX, MIN, PROFIT, RATE, REVENUE, TOTAL};
use crate::error::{Error, quoted};

/// So many numbers without a label are data, and no date or edition.
const MOST_UNLABELLED: usize = 3;

/// The loose cells of one sheet or text, in reading order.
pub(crate) struct LooseCells {
    pub(crate) origin: Origin,
    pub(crate) cells: Vec<LooseCell>,
}

/// Whether it labels what a spreadsheet works out from the rest, as `Total cost` does.
fn is_result(label: &str) -> bool {
    let heading = Heading::new(label);
    let is_best =
        heading.kinds & (MIN | MAX) != 0 && heading.kinds & (COST | PROFIT | REVENUE) != 0;
    let is_sum =
        heading.kinds & TOTAL != 0 && heading.kinds & (MAX | super::vocabulary::LIMIT) == 0;
    is_total(label)
        || is_sum
        || is_best
        || ["objective", "optimal", "optimum"]
            .iter()
            .any(|word| heading.mentions(word))
}

/// Whether it labels a number that a model could depend on, as `Freight rate` does.
fn is_parameter(label: &str) -> bool {
    let kinds = Heading::new(label).kinds;
    names_quantity(label) || kinds & (RATE | FACTOR) != 0 || kinds == FILLER
}

fn is_description(label: &str) -> bool {
    use Meaning::{Kind, Note, PeriodOrCommodity, Remark};
    matches!(
        Meaning::of(label, Subject::Arcs),
        Note | Remark | PeriodOrCommodity | Kind
    )
}

impl LooseCells {
    /// The doubt about the first cell that could change the answer. `first_table` is the line on
    /// which the first table of the model begins here: from there on a number must be plainly
    /// harmless, and before it plainly part of the model.
    pub(super) fn doubt(
        &self,
        first_table: Option<usize>,
        is_node: impl Fn(&str) -> bool,
    ) -> Option<Error> {
        let (mut above, mut left, mut unlabelled) = (HashMap::new(), None::<&LooseCell>, 0);
        let (cell, label) = self.cells.iter().find_map(|cell| {
            let is_near_table = first_table.is_some_and(|line| cell.line >= line);
            if !is_numeric(&cell.text) {
                let is_of_node =
                    || left.is_some_and(|left| left.line == cell.line && is_node(&left.text));
                let matters =
                    bare_statement(&cell.text).is_some() && (is_near_table || is_of_node());
                left = Some(cell);
                above.insert(cell.column, cell.text.as_str());
                return matters.then_some((cell, None));
            }
            let left = left
                .filter(|left| left.line == cell.line)
                .map(|left| left.text.as_str());
            let above = above.get(&cell.column).copied();
            let matters = match left.or(above) {
                None => {
                    unlabelled += 1;
                    is_near_table || unlabelled > MOST_UNLABELLED
                }
                Some(label) if is_result(label) => false,
                Some(label) => {
                    is_node(label)
                        || is_parameter(label)
                        || is_near_table && !is_description(label)
                        || above.is_some_and(|it| {
                            is_node(it)
                                || names_quantity(it) && !is_result(it) && !is_description(label)
                        })
                }
            };
            matters.then_some((cell, left.or(above)))
        })?;
        let label = label.map_or(String::new(), |label| {
            format!(", labelled {},", quoted(label))
        });
        let cause = format!(
            "{}{label} is in no table of arcs or nodes, but could change the answer; work it into the tables, or delete it",
            quoted(&cell.text)
        );
        Some(self.origin.error_at(cell.line, cause))
    }
}
