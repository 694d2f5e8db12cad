//! A block of numbers with names on two sides: the transport table of the textbooks. Its supplies
//! and demands are in its margins or in other tables.

mod network;
mod plan;

use std::collections::HashMap;
use std::rc::Rc;

use gainflow_model::NodeId;

use super::cells::{is_no_route, is_numeric};
use super::columns::{TableContext, columns_beside};
use super::findings::{Column, Findings, Origin};
use super::meaning::{Meaning, Subject, amount_role};
use super::records::Records;
use super::role::Role;
use super::sample::{Sample, is_sum_or_money};
use crate::error::{Result, quoted, refuse};

pub(super) struct Matrix {
    origin: Rc<Origin>,
    corner: Column,
    rows: Side,
    columns: Side,
    /// The column of each name across the top.
    places: Vec<usize>,
    /// Row by row; NaN for no route.
    cells: Vec<f64>,
    /// What the cells are.
    role: Role,
    /// Whether the cells are the flows of another matrix, so that only the margins count.
    is_plan: bool,
}

/// The names along one side, and their amounts.
#[derive(Default)]
struct Side {
    names: Vec<String>,
    lines: Vec<usize>,
    margins: Vec<Margin>,
    /// The `<=` or the like that a spreadsheet has between a plan's sums and its amounts.
    relation: Option<std::cmp::Ordering>,
}

struct Margin {
    column: Column,
    role: Role,
    amounts: Vec<Option<f64>>,
}

fn relation(text: &str) -> Option<std::cmp::Ordering> {
    match text {
        "<=" | "≤" | "=<" | "<" => Some(std::cmp::Ordering::Less),
        ">=" | "≥" | "=>" | ">" => Some(std::cmp::Ordering::Greater),
        "=" | "==" => Some(std::cmp::Ordering::Equal),
        _ => None,
    }
}

impl Side {
    /// True if the cell is a relation.
    fn note_relation(&mut self, text: &str) -> Result<bool> {
        let Some(relation) = relation(text) else {
            return Ok(false);
        };
        if *self.relation.get_or_insert(relation) != relation {
            refuse!(
                "the signs along one side of the matrix differ; give its amounts in a node table"
            );
        }
        Ok(true)
    }

    /// Whether its margins are all demands, or none; `None` if it has none or both.
    fn has_demands(&self) -> Option<bool> {
        let mut sides = self.margins.iter().map(|margin| margin.role.is_demand());
        sides
            .next()
            .filter(|&first| sides.all(|side| side == first))
    }

    /// Whether the name at this position has an amount above 0.
    fn has_amount(&self, at: usize) -> bool {
        self.margins
            .iter()
            .any(|margin| margin.amounts[at] > Some(0.0))
    }

    fn position(&self) -> HashMap<&str, usize> {
        self.names.iter().map(String::as_str).zip(0..).collect()
    }

    fn retain(&mut self, is_kept: &[bool]) {
        retain(&mut self.names, is_kept);
        retain(&mut self.lines, is_kept);
        self.margins
            .iter_mut()
            .for_each(|margin| retain(&mut margin.amounts, is_kept));
    }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}

impl Matrix {
    pub(super) fn read(
        records: &mut impl Records,
        sample: &Sample,
        context: &TableContext,
        findings: &mut Findings,
    ) -> Result<Matrix> {
        let (headings, label) = (&sample.headings, sample.label_place());
        let choices = context.choices_for(Subject::Arcs);
        let column = |place: usize| context.column(place, &headings[place]);
        let is_relation = |place| {
            sample
                .column(place)
                .next()
                .is_some_and(|text| relation(text).is_some())
        };
        let (signs, used): (Vec<usize>, Vec<usize>) = (sample.places().skip(label + 1))
            .filter(|&place| !choices.ignores(place, &headings[place]))
            .partition(|&place| is_relation(place));
        let has_numbers = |&place: &usize| {
            sample.has_numbers(place) || !headings[place].is_empty() && !sample.is_text(place)
        };
        let used: Vec<usize> = used.into_iter().filter(has_numbers).collect();
        let (margins, places) = margin_places(sample, &used);
        let mut matrix = Matrix {
            origin: context.origin.clone(),
            corner: column(label),
            rows: Side::default(),
            columns: Side::default(),
            places,
            cells: Vec::new(),
            role: Role::Cost,
            is_plan: false,
        };
        matrix.columns.names = matrix
            .places
            .iter()
            .map(|&place| headings[place].clone())
            .collect();
        matrix.columns.lines = vec![context.origin.line.unwrap_or(1); matrix.places.len()];
        matrix.rows.margins = margins
            .iter()
            .map(|&(place, role)| Margin {
                column: column(place),
                role,
                amounts: Vec::new(),
            })
            .collect();
        let is_own =
            |place| place <= label || used.binary_search(&place).is_ok() || signs.contains(&place);
        let (mut unused, meanings) = columns_beside(headings, is_own, context);
        let mut is_closed = false;
        while records.advance()? {
            unused.check(records, (NodeId::SLACK, NodeId::SLACK), findings);
            let name = records.text(label).into_owned();
            let mut is_signs = false;
            for &place in matrix.places.iter().filter(|_| name.is_empty()) {
                is_signs |= matrix.columns.note_relation(&records.text(place))?;
            }
            if let Some(role) = matrix.margin_role(records, &name) {
                if matrix
                    .columns
                    .margins
                    .iter()
                    .any(|margin| margin.role == role)
                {
                    refuse!("the cost matrix has a second row of {}", quoted(&name));
                }
                let amounts = matrix
                    .places
                    .iter()
                    .map(|&place| records.number(place, "the amount"));
                let amounts = amounts.collect::<Result<_>>()?;
                matrix.columns.margins.push(Margin {
                    column: context.column(label, &name),
                    role,
                    amounts,
                });
                is_closed = !matrix.rows.names.is_empty();
            } else if is_closed && !is_signs && !is_sum_or_money(&name) {
                refuse!("{} follows the last row of the cost matrix", quoted(&name));
            } else if !is_signs {
                signs.iter().try_for_each(|&place| {
                    matrix.rows.note_relation(&records.text(place)).map(drop)
                })?;
                matrix.add_row(records, name)?;
            }
        }
        findings.warn_of(&context.origin, "", records.finish()?);
        matrix.role = matrix.role_by_name();
        for place in sample.places().skip(label) {
            let margin = margins.iter().find(|margin| margin.0 == place);
            let reading = match margin {
                _ if place == label => Role::Node.name(),
                Some((_, Role::Supply | Role::Capacity)) => Role::MaxSupply.name(),
                Some((_, role)) => role.name(),
                None if matrix.places.binary_search(&place).is_ok() => matrix.role.name(),
                None => unused.reading(place, meanings[place]),
            };
            findings
                .readings
                .push(column(place).reading(Subject::Arcs.name(), reading));
        }
        Ok(matrix)
    }

    /// The role of a row of amounts. A source may be called `Supply`, and has one then.
    fn margin_role(&self, records: &impl Records, name: &str) -> Option<Role> {
        let role = Some(name)
            .filter(|name| !is_numeric(name))
            .and_then(amount_role)?;
        let is_place = |margin: &Margin| {
            margin.role.is_demand() == role.is_demand()
                && is_numeric(&records.text(margin.column.place))
        };
        (!self.rows.margins.iter().any(is_place)).then_some(role)
    }

    fn add_row(&mut self, records: &mut impl Records, name: String) -> Result<()> {
        for &place in &self.places {
            let cell = match is_no_route(&records.text(place)) {
                true => None,
                false => records.number(place, "cost")?,
            };
            self.cells.push(cell.unwrap_or(f64::NAN));
        }
        for margin in &mut self.rows.margins {
            let is_empty = is_no_route(&records.text(margin.column.place));
            let amount = (!is_empty).then(|| records.number(margin.column.place, "the amount"));
            margin.amounts.push(amount.transpose()?.flatten());
        }
        self.rows.names.push(name);
        self.rows.lines.push(records.line());
        Ok(())
    }

    fn has_margins(&self) -> bool {
        !(self.rows.margins.is_empty() && self.columns.margins.is_empty())
    }

    /// Profits where the corner says so. Without margins, its title or name may call the cells
    /// bounds or gains too.
    fn role_by_name(&self) -> Role {
        let role = |text: &str| match Meaning::of(text, Subject::Arcs) {
            Meaning::Role(role, _) if !matches!(role, Role::From | Role::To | Role::Name) => {
                Some(role)
            }
            _ => None,
        };
        let named = role(&self.corner.heading).or_else(|| {
            self.origin
                .captions()
                .find_map(role)
                .filter(|_| !self.has_margins())
        });
        named
            .filter(|&role| role == Role::Profit || !self.has_margins())
            .unwrap_or(Role::Cost)
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.rows
            .names
            .iter()
            .chain(&self.columns.names)
            .any(|own| own == name)
    }

    fn cell(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.places.len() + column]
    }

    /// Whether it has no route, and so only lists amounts.
    fn is_list(&self) -> bool {
        self.is_plan || self.cells.is_empty()
    }
}

/// Parts the columns of numbers into margins, with their roles, and places. A market may be called
/// `Load`, and has a demand below it then.
fn margin_places(sample: &Sample, used: &[usize]) -> (Vec<(usize, Role)>, Vec<usize>) {
    let misnamed = sample.places_named_as_amounts();
    let named = used
        .iter()
        .filter(|place| !misnamed.contains(place))
        .filter_map(|&place| Some((place, amount_role(&sample.headings[place])?)));
    let mut margins: Vec<_> = named.collect();
    if margins.iter().any(|margin| !margin.1.is_demand()) {
        let label = sample.label_place();
        let demands = sample
            .rows
            .iter()
            .find(|row| amount_role(&row[label]).is_some_and(Role::is_demand));
        margins.retain(|(place, role)| {
            !(role.is_demand() && demands.is_some_and(|row| is_numeric(&row[*place])))
        });
    }
    let is_place = |place: &usize| {
        margins
            .binary_search_by_key(place, |margin| margin.0)
            .is_err()
    };
    let places = used.iter().copied().filter(is_place).collect();
    (margins, places)
}
