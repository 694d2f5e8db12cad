//! Watches the columns that have no role, and doubts one whose cells could change the answer.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use gainflow_model::NodeId;

use super::cells::{self, is_among, is_missing, is_numeric};
use super::findings::{Column, Findings};
use super::heading::Heading;
use super::meaning::{Meaning, Subject};
use super::phrases::{self, Statement};
use super::records::Records;
use super::role::Role;
use super::units::{Unit, is_not_per_unit};
use crate::error::quoted;

#[derive(Default)]
pub(crate) struct UnusedColumns {
    watched: Vec<UnusedColumn>,
    hasher: RandomState,
}

struct UnusedColumn {
    column: Column,
    subject: Subject,
    meaning: Meaning,
    /// The role to propose if its heading suggests none.
    likely: Option<Role>,
    /// The table's column of costs, which a further cost would be added to.
    cost: Option<Column>,
    /// The last cell and what it said, since such columns repeat themselves.
    last: (String, Remarks),
    says_two_way: bool,
    is_doubted: bool,
    /// Under a heading that speaks of units: the first of each dimension.
    units: Option<Vec<Unit>>,
    /// For a period or commodity: a hash of its value for each pair of ends.
    values_by_ends: HashMap<(NodeId, NodeId), u64>,
}

/// What the words in a row's unused columns say.
#[derive(Clone, Copy, Default)]
pub(crate) struct Remarks {
    pub(crate) is_two_way: bool,
    /// The node is called a customer or the like.
    pub(super) is_taker: bool,
}

impl UnusedColumns {
    pub(super) fn new(
        columns: &[Column],
        meanings: &[Option<Meaning>],
        subject: Subject,
        likely: Option<Role>,
    ) -> UnusedColumns {
        let cost = meanings
            .iter()
            .position(|it| matches!(it, Some(Meaning::Role(Role::Cost, _))));
        let has_units = |column: &Column| {
            let words = Heading::new(&column.heading).words;
            words
                .iter()
                .any(|word| is_among("unit,units,uom,currency", word))
        };
        let watched =
            columns
                .iter()
                .zip(meanings)
                .filter_map(|(column, meaning)| match (*meaning)? {
                    Meaning::Role(..) | Meaning::Note | Meaning::Replaced => None,
                    Meaning::Length | Meaning::PeriodOrCommodity if subject == Subject::Nodes => {
                        None
                    }
                    meaning => Some(UnusedColumn {
                        column: column.clone(),
                        subject,
                        meaning,
                        likely,
                        cost: cost.map(|place| columns[place].clone()),
                        last: Default::default(),
                        says_two_way: false,
                        is_doubted: false,
                        units: has_units(column).then(Vec::new),
                        values_by_ends: HashMap::new(),
                    }),
                });
        UnusedColumns {
            watched: watched.collect(),
            hasher: RandomState::new(),
        }
    }

    /// Looks at the current row, whose arc has these ends.
    #[inline]
    pub(crate) fn check(
        &mut self,
        records: &impl Records,
        ends: (NodeId, NodeId),
        findings: &mut Findings,
    ) -> Remarks {
        let mut all = Remarks::default();
        for unused in self.watched.iter_mut().filter(|unused| !unused.is_doubted) {
            let text = records.text(unused.column.place);
            if let Err(cause) = unused.read(&text, ends, &self.hasher, findings) {
                let column = &unused.column;
                let cause = format_args!("{column} {cause}");
                findings
                    .doubts
                    .push(column.origin.error_at(records.line(), cause));
                unused.is_doubted = true;
            }
            unused.says_two_way |= unused.last.1.is_two_way;
            all.is_two_way |= unused.last.1.is_two_way;
            all.is_taker |= unused.last.1.is_taker;
        }
        all
    }

    /// How a column was read, in a word or two.
    pub(crate) fn reading(&self, place: usize, meaning: Option<Meaning>) -> &'static str {
        let watched = self
            .watched
            .binary_search_by_key(&place, |unused| unused.column.place);
        match meaning {
            None => "ignored",
            Some(Meaning::Role(role, _)) => role.name(),
            Some(Meaning::Replaced) => "not used",
            _ if watched.is_ok_and(|at| self.watched[at].says_two_way) => Role::TwoWay.name(),
            _ => "description",
        }
    }
}

impl UnusedColumn {
    /// An error is the doubt that the cell raises, with the advice.
    #[inline]
    fn read(
        &mut self,
        text: &str,
        ends: (NodeId, NodeId),
        hasher: &RandomState,
        findings: &mut Findings,
    ) -> Result<(), String> {
        if self.meaning == Meaning::PeriodOrCommodity {
            let value = hasher.hash_one(text);
            if *self.values_by_ends.entry(ends).or_insert(value) != value {
                return Err(self.doubt(
                    "tells arcs with the same ends apart, as if of several networks",
                    &[],
                ));
            }
        }
        if self.last.0 == text {
            return Ok(());
        }
        self.last.1 = self.judge(text)?;
        text.clone_into(&mut self.last.0);
        if let Some(units) = &mut self.units
            && let Some(unit) = Unit::of(text)
        {
            match units.iter().find(|first| first.is_like(&unit)) {
                Some(first) if first.clashes_with(&unit) => {
                    let (first, second) = (quoted(first.written()), quoted(text));
                    return Err(format!(
                        "has both {first} and {second}; no unit is converted, so write all in one"
                    ));
                }
                Some(_) => {}
                None => {
                    findings.units.note_unit(&self.column, unit.clone());
                    units.push(unit);
                }
            }
        }
        Ok(())
    }

    fn judge(&self, text: &str) -> Result<Remarks, String> {
        let of_arcs = self.subject == Subject::Arcs;
        let could_matter = |role: Option<Role>| {
            let cause = format_args!("has {}, which could change the answer", quoted(text));
            Err(self.doubt(cause, role.as_slice()))
        };
        let is_amount = || is_numeric(text);
        match self.meaning {
            _ if is_missing(text) => Ok(Remarks::default()),
            Meaning::Index
                if is_amount() && text.parse::<f64>().is_ok_and(|value| value.fract() != 0.0) =>
            {
                could_matter(None)
            }
            Meaning::Index => Ok(Remarks::default()),
            Meaning::Remark | Meaning::PeriodOrCommodity => match phrases::bare_statement(text) {
                Some(Statement::Closed) => could_matter(of_arcs.then_some(Role::Open)),
                Some(Statement::TwoWay) if of_arcs => could_matter(Some(Role::TwoWay)),
                _ => Ok(Remarks::default()),
            },
            Meaning::ThirdEnd => could_matter(None),
            // Passing it over would make every route free.
            Meaning::Length if is_amount() => Err(format!(
                "could be the cost, since the table has no other; give {}, or add a column of costs",
                self.column.role_flag(Role::Cost)
            )),
            Meaning::Unknown if is_amount() => could_matter(
                self.subject
                    .misspelt_role(&self.column.heading)
                    .or(self.likely),
            ),
            Meaning::Doubtful(guess)
                if is_amount()
                    || text.starts_with(|c: char| c.is_ascii_digit())
                    || cells::is_flag(text)
                    || cells::is_closed(&self.column.heading)
                    || cells::yes_or_no(text).is_some() =>
            {
                could_matter(guess)
            }
            Meaning::Unknown
                if of_arcs
                    && (cells::is_flag(text)
                        || cells::yes_or_no(&self.column.heading).is_some()
                            && cells::yes_or_no(text) == Some(false)) =>
            {
                Err(self.doubt(
                    format_args!(
                        "has {}, which could close a link or open it both ways",
                        quoted(text)
                    ),
                    &[Role::Open, Role::TwoWay],
                ))
            }
            _ if phrases::statement(text) == Some(Statement::Closed)
                || self.meaning == Meaning::Status && cells::yes_or_no(text) == Some(false) =>
            {
                could_matter(of_arcs.then_some(Role::Open))
            }
            _ if of_arcs
                && cells::is_two_way(text).is_none()
                && (cells::hints_at_two_ways(text) || phrases::says_two_way(text)) =>
            {
                could_matter(Some(Role::TwoWay))
            }
            _ => Ok(Remarks {
                is_two_way: of_arcs && cells::is_two_way(text) == Some(true),
                is_taker: !of_arcs && cells::names_sink(text),
            }),
        }
    }

    fn doubt(&self, cause: impl std::fmt::Display, roles: &[Role]) -> String {
        let column = &self.column;
        let is_number = roles.iter().any(|role| {
            matches!(
                role,
                Role::Cost | Role::Profit | Role::Price | Role::NodeCost | Role::Upper
            )
        });
        let advice = match (roles, &self.cost) {
            _ if is_number && is_not_per_unit(&column.heading) => column.advice(&[]),
            // On its own, the flag would put it in the place of the costs.
            ([Role::Cost], Some(cost)) => format!(
                "to add it to the cost give {} {}, or else {}",
                cost.role_flag(Role::Cost),
                column.role_flag(Role::Cost),
                column.ignore_flag()
            ),
            _ => column.advice(roles),
        };
        format!("{cause}; {advice}")
    }
}
