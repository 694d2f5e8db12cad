//! Gives each column of a table its role.

use super::cells::{self, is_among, is_missing};
use super::choices::{Choices, flags};
use super::heading::Heading;
use super::meaning::{Meaning, Subject, WEAK, paired_ends};
use super::records::Records;
use super::role::Role;
use super::unused::Unused;
use super::vocabulary::{self, Words};
use crate::error::{Error, Result, quoted, refuse};
use crate::problem::ColumnReading;

pub(crate) struct Columns {
    subject: Subject,
    headings: Vec<String>,
    /// By role.
    places: [Option<usize>; Role::COUNT],
    /// The kinds of word in each heading; none for a column whose role the user chose.
    kinds: Vec<Words>,
    /// `None` for a column that the user ignores.
    meanings: Vec<Option<Meaning>>,
    pub(crate) unused: Unused,
    /// Whether a number has been `NA` or the like.
    pub(super) has_missing_marks: bool,
}

/// Whether these are the headings of an arc table.
pub(crate) fn has_ends(headings: &[String], choices: &Choices) -> bool {
    if headings.len() < 2 {
        return false;
    }
    let (meanings, words) = meanings(headings, Subject::Arcs, choices);
    let lists_nodes = || {
        words
            .iter()
            .any(|heading| heading.kinds == vocabulary::NODE)
    };
    let rank = |wanted| {
        meanings
            .iter()
            .filter_map(|meaning| rank_as(wanted, *meaning))
            .min()
    };
    let ranks = rank(Role::From).zip(rank(Role::To));
    ranks.is_some_and(|(from, to)| {
        from.max(to) < WEAK
            || !lists_nodes() && !headings.iter().any(|cell| cells::is_numeric(cell))
    })
}

/// Whether these are the headings of a node table.
pub(crate) fn has_nodes(headings: &[String], choices: &Choices) -> bool {
    let meanings = meanings(headings, Subject::Nodes, choices).0;
    let has = |wanted| {
        meanings
            .iter()
            .any(|meaning| rank_as(wanted, *meaning).is_some())
    };
    let amounts = [
        Role::Supply,
        Role::Demand,
        Role::MinSupply,
        Role::MaxSupply,
        Role::MinDemand,
        Role::MaxDemand,
        Role::Throughput,
        Role::Capacity,
    ];
    has(Role::Node) && amounts.into_iter().any(has) && !has_ends(headings, choices)
}

fn rank_as(wanted: Role, meaning: Option<Meaning>) -> Option<u8> {
    match meaning? {
        Meaning::Role(role, rank) if role.family() == wanted => Some(rank),
        _ => None,
    }
}

/// What each column means on its own, and its heading unless the user chose its role.
fn meanings(
    texts: &[String],
    subject: Subject,
    choices: &Choices,
) -> (Vec<Option<Meaning>>, Vec<Heading>) {
    let meaning = |(place, text): (usize, &String)| match choices.role(subject, place, text) {
        Some(role) => (Some(Meaning::Role(role, 0)), Heading::chosen()),
        None if choices.ignores(subject, place, text) => (None, Heading::chosen()),
        None => {
            let heading = Heading::new(text);
            let meaning = match Meaning::of_heading(&heading, subject) {
                Meaning::Role(role, rank) => Meaning::Role(role, rank + 1),
                other => other,
            };
            (Some(meaning), heading)
        }
    };
    let (mut meanings, headings): (Vec<_>, Vec<_>) = texts.iter().enumerate().map(meaning).unzip();
    let has = |wanted| {
        meanings
            .iter()
            .any(|meaning| rank_as(wanted, *meaning).is_some())
    };
    let (has_ends, has_node) = (has(Role::From) && has(Role::To), has(Role::Node));
    if subject == Subject::Arcs
        && !has_ends
        && let Some((from, to)) = paired_ends(&headings)
    {
        meanings[from] = Some(Meaning::Role(Role::From, WEAK + 1));
        meanings[to] = Some(Meaning::Role(Role::To, WEAK + 1));
    }
    // A data frame's index has no heading.
    if headings.first().is_some_and(Heading::is_blank) {
        let is_node = subject == Subject::Nodes && !has_node;
        meanings[0] = Some(if is_node {
            Meaning::Role(Role::Node, 1)
        } else {
            Meaning::Index
        });
    }
    (meanings, headings)
}

impl Columns {
    /// # Errors
    /// Two columns have one role.
    pub(super) fn new(texts: &[String], subject: Subject, choices: &Choices) -> Result<Columns> {
        let (mut meanings, headings) = meanings(texts, subject, choices);
        let mut holders: [Option<(usize, Role, u8)>; Role::COUNT] = [None; Role::COUNT];
        let mut by_rank: Vec<_> = (meanings.iter().enumerate())
            .filter_map(|(place, meaning)| match *meaning {
                Some(Meaning::Role(role, rank)) => Some((place, role, rank)),
                _ => None,
            })
            .collect();
        by_rank.sort_by_key(|column| column.2);
        for (place, role, rank) in by_rank {
            let (first, _, first_rank) =
                *holders[role.family() as usize].get_or_insert((place, role, rank));
            let names_things = matches!(role, Role::From | Role::To | Role::Name | Role::Node);
            if first_rank < rank || role == Role::Cost && choices.ignores_costs && first != place {
                let is_amount =
                    names_things && headings[place].kinds & vocabulary::ID == 0 && first_rank > 0;
                meanings[place] = Some(if is_amount {
                    Meaning::Unknown
                } else {
                    Meaning::Replaced
                });
            } else if first != place {
                let (one, other) = (quoted(&texts[first]), quoted(&texts[place]));
                let advice = flags(place, &texts[place], &[role]);
                refuse!(
                    "the columns {one} and {other} both mean {}; {advice}",
                    role.family()
                );
            }
        }
        let mut places = [None; Role::COUNT];
        holders
            .into_iter()
            .flatten()
            .for_each(|(place, role, _)| places[role as usize] = Some(place));
        let has_costs = places[Role::Cost as usize]
            .or(places[Role::Profit as usize])
            .is_some();
        if subject == Subject::Arcs {
            weigh_costs(&mut meanings, &headings, has_costs, choices);
        }
        Ok(Columns {
            subject,
            headings: texts.to_vec(),
            places,
            kinds: headings.iter().map(|heading| heading.kinds).collect(),
            unused: Unused::new(texts, &meanings, subject),
            meanings,
            has_missing_marks: false,
        })
    }

    /// For a format that finds its own columns, here by place and name, and has no use for others.
    pub(crate) fn beside(
        texts: &[String],
        own: &[usize],
        choices: &Choices,
    ) -> (Unused, Vec<Option<Meaning>>) {
        let (mut meanings, _) = meanings(texts, Subject::Arcs, choices);
        for (place, meaning) in meanings.iter_mut().enumerate() {
            *meaning = match *meaning {
                _ if own.contains(&place) => Some(Meaning::Note),
                Some(Meaning::Role(Role::Name, _) | Meaning::Length) => Some(Meaning::Note),
                Some(Meaning::Role(..)) => Some(Meaning::Doubtful(None)),
                other => other,
            };
        }
        (Unused::new(texts, &meanings, Subject::Arcs), meanings)
    }

    #[inline]
    pub(super) fn place(&self, role: Role) -> Option<usize> {
        self.places[role as usize]
    }

    /// Whether the column of this role has it by a heading with such a word.
    pub(super) fn is_headed(&self, role: Role, kinds: Words) -> bool {
        self.place(role)
            .is_some_and(|place| self.kinds[place] & kinds != 0)
    }

    /// The error for a column whose role is in doubt, with the roles that it may have.
    pub(super) fn doubt(&self, role: Role, cause: impl std::fmt::Display, roles: &[Role]) -> Error {
        let place = self.place(role).unwrap_or(0);
        let heading = &self.headings[place];
        Error::new(format_args!(
            "column {}: {cause}; {}",
            quoted(heading),
            flags(place, heading, roles)
        ))
    }

    /// The number in the column of this role; `None` without such a column, or in an empty cell.
    #[inline]
    pub(super) fn number(
        &mut self,
        records: &mut impl Records,
        role: Role,
        what: &str,
    ) -> Result<Option<f64>> {
        let Some(place) = self.place(role) else {
            return Ok(None);
        };
        records.number(place, what).or_else(|error| {
            let text = records.text(place);
            let is_limit = matches!(
                role,
                Role::Upper | Role::MaxSupply | Role::MaxDemand | Role::Throughput | Role::Capacity
            );
            // As a cost, "n/a" may mean no route.
            if is_missing(&text)
                || !matches!(role, Role::Cost | Role::Profit) && is_among("n/a", &text)
            {
                self.has_missing_marks = true;
                Ok(None)
            } else if is_limit && is_among("unlimited,infinite,nolimit,unbounded", &text) {
                Ok(Some(f64::INFINITY))
            } else {
                cells::refuse_error(&text, what).and(Err(error))
            }
        })
    }

    /// The refusal, at its line, of an `NA` or the like in the column of this role, which would be
    /// free if it were read as an empty cell. `instead` says what to write.
    pub(super) fn missing_money(
        &self,
        records: &impl Records,
        role: Role,
        instead: &str,
    ) -> Option<Error> {
        let place = self.place(role)?;
        let text = records.text(place);
        (!text.is_empty() && is_missing(&text)).then(|| {
            let (heading, text) = (quoted(&self.headings[place]), quoted(&text));
            let cause =
                format!("column {heading} has {text} where others have a number; write {instead}");
            Error::new(cause).at(records.line())
        })
    }

    /// How each column was read.
    pub(super) fn readings(&self) -> impl Iterator<Item = ColumnReading> {
        let columns = self.headings.iter().zip(&self.meanings).enumerate();
        columns.map(|(place, (heading, &meaning))| ColumnReading {
            table: self.subject.name(),
            place,
            heading: heading.clone(),
            reading: self.unused.reading(place, meaning),
        })
    }
}

/// A length is harmless beside a cost, unless that is by the length. No cost matters to a
/// question that ignores them all.
fn weigh_costs(
    meanings: &mut [Option<Meaning>],
    headings: &[Heading],
    has_costs: bool,
    choices: &Choices,
) {
    use vocabulary::{COST, PRICE, PROFIT, REVENUE};

    let is_cost = |meaning: &Option<Meaning>| matches!(meaning, Some(Meaning::Role(Role::Cost, _)));
    let is_by_length = meanings
        .iter()
        .zip(headings)
        .any(|(meaning, heading)| is_cost(meaning) && heading.is_per_length);
    for (meaning, heading) in meanings.iter_mut().zip(headings) {
        let is_money =
            heading.kinds & (COST | PRICE | PROFIT | REVENUE) != 0 || heading.joined() == "toll";
        *meaning = match *meaning {
            Some(Meaning::Doubtful(_)) if is_money && choices.ignores_costs => Some(Meaning::Note),
            Some(Meaning::Length) if choices.ignores_costs || has_costs && !is_by_length => {
                Some(Meaning::Note)
            }
            Some(Meaning::Length) if is_by_length => Some(Meaning::Doubtful(None)),
            other => other,
        };
    }
}
