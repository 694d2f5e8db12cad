//! Watches the columns that have no role, and refuses one whose cells could change the answer.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use gainflow_model::NodeId;

use super::cells::{self, is_among, is_missing, is_numeric};
use super::choices::flags;
use super::meaning::{Meaning, Subject};
use super::phrases::{self, Statement};
use super::records::Records;
use super::role::Role;
use super::scale::Scales;
use crate::error::{Error, Result, quoted};

pub(crate) struct Unused {
    subject: Subject,
    watched: Vec<Watched>,
    hasher: RandomState,
}

struct Watched {
    place: usize,
    heading: String,
    meaning: Meaning,
    /// The last cell and what it said, since such columns repeat themselves.
    last: (String, Remarks),
    says_two_way: bool,
    scales: Option<Scales>,
    /// For a period or commodity: a hash of its value for each pair of ends.
    layers: HashMap<(NodeId, NodeId), u64>,
}

/// What the words in a row's unused columns say.
#[derive(Clone, Copy, Default)]
pub(crate) struct Remarks {
    pub(crate) is_two_way: bool,
    /// The node is called a customer or the like.
    pub(super) is_taker: bool,
}

impl Unused {
    pub(super) fn new(
        headings: &[String],
        meanings: &[Option<Meaning>],
        subject: Subject,
    ) -> Unused {
        let columns = headings.iter().zip(meanings).enumerate();
        let watched = columns.filter_map(|(place, (heading, meaning))| match (*meaning)? {
            Meaning::Role(..) | Meaning::Note | Meaning::Replaced => None,
            Meaning::Length | Meaning::Layer if subject == Subject::Nodes => None,
            meaning => Some(Watched {
                place,
                heading: heading.clone(),
                meaning,
                last: Default::default(),
                says_two_way: false,
                scales: Scales::under(heading),
                layers: HashMap::new(),
            }),
        });
        Unused {
            subject,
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
    ) -> Result<Remarks> {
        let mut all = Remarks::default();
        for column in &mut self.watched {
            let text = records.text(column.place);
            if column.meaning == Meaning::Layer {
                let value = self.hasher.hash_one(&text);
                if *column.layers.entry(ends).or_insert(value) != value {
                    return Err(column.refusal(
                        "tells arcs with the same ends apart, as if of several networks",
                        &[],
                    ));
                }
            }
            if column.last.0 != text {
                let remarks = column.judge(&text, self.subject)?;
                if let Some(first) = column
                    .scales
                    .as_mut()
                    .and_then(|scales| scales.clash(&text))
                {
                    let (first, second) = (quoted(first), quoted(&text));
                    let cause = format!("has both {first} and {second}, and no unit is converted");
                    return Err(column.refusal(cause, &[]));
                }
                text.as_ref().clone_into(&mut column.last.0);
                column.last.1 = remarks;
            }
            column.says_two_way |= column.last.1.is_two_way;
            all.is_two_way |= column.last.1.is_two_way;
            all.is_taker |= column.last.1.is_taker;
        }
        Ok(all)
    }

    /// How a column was read, in a word or two.
    pub(crate) fn reading(&self, place: usize, meaning: Option<Meaning>) -> &'static str {
        let watched = self
            .watched
            .binary_search_by_key(&place, |column| column.place);
        match meaning {
            None => "ignored",
            Some(Meaning::Role(role, _)) => role.name(),
            Some(Meaning::Replaced) => "not used",
            _ if watched.is_ok_and(|at| self.watched[at].says_two_way) => Role::TwoWay.name(),
            _ => "description",
        }
    }
}

impl Watched {
    fn judge(&self, text: &str, subject: Subject) -> Result<Remarks> {
        let of_arcs = subject == Subject::Arcs;
        let could_matter = |role: Option<Role>| {
            Err(self.refusal(
                format_args!("has {}, which could change the answer", quoted(text)),
                role.as_slice(),
            ))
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
            Meaning::Remark | Meaning::Layer => match phrases::bare_statement(text) {
                Some(Statement::Closed) => could_matter(of_arcs.then_some(Role::Open)),
                Some(Statement::TwoWay) if of_arcs => could_matter(Some(Role::TwoWay)),
                _ => Ok(Remarks::default()),
            },
            Meaning::ThirdEnd => could_matter(None),
            Meaning::Length if is_amount() => Err(self.refusal(
                "could be the cost, since the table has no other",
                &[Role::Cost],
            )),
            Meaning::Unknown if is_amount() => could_matter(subject.misspelt_role(&self.heading)),
            Meaning::Doubtful(guess)
                if is_amount()
                    || text.starts_with(|c: char| c.is_ascii_digit())
                    || cells::is_flag(text)
                    || cells::is_closed(&self.heading)
                    || cells::yes_or_no(text).is_some() =>
            {
                could_matter(guess)
            }
            Meaning::Unknown
                if of_arcs
                    && (cells::is_flag(text)
                        || cells::yes_or_no(&self.heading).is_some()
                            && cells::yes_or_no(text) == Some(false)) =>
            {
                Err(self.refusal(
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
                is_taker: !of_arcs
                    && is_among("demand,sink,customer,consumer,destination,load", text),
            }),
        }
    }

    fn refusal(&self, cause: impl std::fmt::Display, roles: &[Role]) -> Error {
        let column = match self.heading.as_str() {
            "" => format!("{}, without a heading,", self.place + 1),
            heading => quoted(heading),
        };
        let advice = flags(self.place, &self.heading, roles);
        Error::new(format_args!("column {column} {cause}; {advice}"))
    }
}
