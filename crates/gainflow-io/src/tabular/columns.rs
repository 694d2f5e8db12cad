//! Gives each column of a table its role.

use std::rc::Rc;

use super::cells::{self, is_among, is_missing};
use super::choices::{Choices, TableChoices};
use super::findings::{Column, Findings, Origin};
use super::heading::Heading;
use super::meaning::{Meaning, Subject, WEAK, paired_ends};
use super::records::Records;
use super::role::Role;
use super::units::{ChargedOn, is_length_for};
use super::unused::UnusedColumns;
use super::vocabulary::{self, Words};
use crate::error::{Error, Result, quoted};

/// A table that is about to be read.
pub(crate) struct TableContext<'a> {
    pub(crate) origin: Rc<Origin>,
    pub(crate) choices: &'a Choices,
    /// The roles that the cells or the table's name have shown, by place.
    pub(crate) shown: Vec<(usize, Role)>,
    /// The column of types that says whether a node's one amount is a supply or a demand.
    pub(crate) types: Option<usize>,
    /// The role to propose for a column of numbers whose heading is unknown.
    pub(crate) likely: Option<Role>,
}

impl<'a> TableContext<'a> {
    pub(crate) fn new(origin: Rc<Origin>, choices: &'a Choices) -> TableContext<'a> {
        TableContext {
            origin,
            choices,
            shown: Vec::new(),
            types: None,
            likely: None,
        }
    }

    pub(super) fn choices_for(&self, subject: Subject) -> TableChoices<'_> {
        self.choices.for_table(subject, Some(&self.origin.label))
    }

    pub(super) fn column(&self, place: usize, heading: &str) -> Column {
        Column {
            origin: self.origin.clone(),
            place,
            heading: heading.to_owned(),
        }
    }
}

pub(super) struct Columns {
    subject: Subject,
    columns: Vec<Column>,
    /// By role.
    places: [Option<usize>; Role::COUNT],
    /// The further columns that the user has called costs. They are added.
    pub(super) further_costs: Vec<usize>,
    /// The column that a cost by the kilometre is multiplied with.
    pub(super) length: Option<usize>,
    /// The kinds of word in each heading; none for a column whose role the user chose.
    kinds: Vec<Words>,
    /// `None` for a column that the user ignores.
    meanings: Vec<Option<Meaning>>,
    pub(super) unused: UnusedColumns,
    /// Whether a number has been `NA` or the like.
    pub(super) has_missing_marks: bool,
    /// By role: whether the column has raised a doubt. One is enough.
    is_doubted: [bool; Role::COUNT],
}

/// Whether these are the headings of an arc table.
pub(crate) fn has_ends(headings: &[String], choices: TableChoices) -> bool {
    if headings.len() < 2 {
        return false;
    }
    let (meanings, words) = meanings(headings, choices);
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

/// The places of the columns that the headings or the user call an arc's ends.
pub(super) fn headed_ends(headings: &[String], choices: TableChoices) -> Option<(usize, usize)> {
    let meanings = meanings(headings, choices).0;
    let place = |wanted| {
        let ranks = meanings.iter().enumerate();
        ranks
            .filter_map(|(place, it)| Some((rank_as(wanted, *it)?, place)))
            .min()
    };
    Some((place(Role::From)?.1, place(Role::To)?.1))
}

/// For each column of a node table that could hold the names, how strongly its heading says so.
/// The user's choice has rank 0.
pub(super) fn name_ranks(headings: &[String], choices: TableChoices) -> Vec<(usize, Option<u8>)> {
    let meanings = meanings(headings, choices).0.into_iter().enumerate();
    let rank = |(place, meaning)| match meaning? {
        Meaning::Role(Role::Node, rank) => Some((place, Some(rank))),
        Meaning::Role(..) => None,
        _ => Some((place, None)),
    };
    meanings.filter_map(rank).collect()
}

fn rank_as(wanted: Role, meaning: Option<Meaning>) -> Option<u8> {
    match meaning? {
        Meaning::Role(role, rank) if role.family() == wanted => Some(rank),
        _ => None,
    }
}

/// What each column means on its own, and its heading unless the user chose its role.
fn meanings(texts: &[String], choices: TableChoices) -> (Vec<Option<Meaning>>, Vec<Heading>) {
    let subject = choices.subject;
    let meaning = |(place, text): (usize, &String)| match choices.role(place, text) {
        Some(role) => (Some(Meaning::Role(role, 0)), Heading::chosen()),
        None if choices.ignores(place, text) => (None, Heading::chosen()),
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

/// Gives a role to a heading such as `customer demand` beside `customer`. In an arc table, a supply
/// is that of the row's tail and a demand that of its head.
fn find_amounts(meanings: &mut [Option<Meaning>], headings: &[Heading], subject: Subject) {
    let names = |wanted| {
        (0..meanings.len())
            .filter(|&place| rank_as(wanted, meanings[place]).is_some())
            .min_by_key(|&place| rank_as(wanted, meanings[place]))
    };
    let owners = [Role::Node, Role::From, Role::To].map(|role| (role, names(role)));
    for (meaning, heading) in meanings.iter_mut().zip(headings) {
        if !matches!(meaning, Some(Meaning::Doubtful(_))) {
            continue;
        }
        let role_beside = |&(owner, place): &(Role, Option<usize>)| {
            let rest = heading.clone().without_words_of(&headings[place?]);
            let Meaning::Role(role, _) = Meaning::of_heading(&rest, Subject::Nodes) else {
                return None;
            };
            let is_named = rest.words.len() < heading.words.len();
            let fits = match owner {
                Role::From => {
                    role.is_supply() && rest.kinds & vocabulary::SUPPLY != 0
                        || role == Role::Capacity && is_named
                }
                Role::To => role.is_demand(),
                _ => role.is_amount() && subject == Subject::Nodes,
            };
            fits.then_some(Meaning::Role(role, 1))
        };
        *meaning = owners.iter().find_map(role_beside).or(*meaning);
    }
}

impl Columns {
    pub(super) fn new(
        texts: &[String],
        subject: Subject,
        context: &TableContext,
        findings: &mut Findings,
    ) -> Columns {
        let (mut meanings, headings) = meanings(texts, context.choices_for(subject));
        for &(place, role) in &context.shown {
            meanings[place] = Some(Meaning::Role(role, u8::from(role.is_amount())));
        }
        find_amounts(&mut meanings, &headings, subject);
        let columns = texts.iter().enumerate();
        let mut this = Columns {
            subject,
            columns: columns
                .map(|(place, text)| context.column(place, text))
                .collect(),
            places: [None; Role::COUNT],
            further_costs: Vec::new(),
            length: None,
            kinds: headings.iter().map(|heading| heading.kinds).collect(),
            meanings,
            unused: UnusedColumns::default(),
            has_missing_marks: false,
            is_doubted: [false; Role::COUNT],
        };
        this.assign_roles(context, findings);
        if subject == Subject::Arcs {
            this.weigh_costs(&headings, context.choices);
        }
        for (column, meaning) in this.columns.iter().zip(&this.meanings) {
            if let Some(Meaning::Role(role, rank)) = *meaning
                && !(role.is_money() && context.choices.ignores_costs)
            {
                let is_per_unit = rank == 0 || role == Role::Cost && this.length.is_some();
                findings.units.note(column, role, is_per_unit);
            }
        }
        this.unused = UnusedColumns::new(&this.columns, &this.meanings, subject, context.likely);
        this
    }

    /// Of the columns that claim one role, the one of lowest rank has it.
    fn assign_roles(&mut self, context: &TableContext, findings: &mut Findings) {
        let mut holders: [Option<(usize, Role, u8)>; Role::COUNT] = [None; Role::COUNT];
        let mut by_rank: Vec<_> = (self.meanings.iter().enumerate())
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
            if first == place {
                self.places[role as usize] = Some(place);
            } else if role == Role::Cost && rank == 0 {
                self.further_costs.push(place);
            } else {
                if first_rank == rank && !(role == Role::Cost && context.choices.ignores_costs) {
                    findings.doubts.push(self.rivalry(first, place, role));
                }
                let is_chosen = context
                    .choices_for(self.subject)
                    .role(first, &self.columns[first].heading)
                    .is_some();
                let may_be_amount = names_things
                    && self.kinds[place] & vocabulary::ID == 0
                    && !is_chosen
                    && first_rank < rank;
                self.meanings[place] = Some(match may_be_amount {
                    true if place == 0 && Heading::new(&self.columns[0].heading).is_blank() => {
                        Meaning::Index
                    }
                    true => Meaning::Unknown,
                    false => Meaning::Replaced,
                });
            }
        }
    }

    fn rivalry(&self, first: usize, second: usize, role: Role) -> Error {
        let (first, second) = (&self.columns[first], &self.columns[second]);
        let advice = match role {
            Role::Cost => format!(
                "to add them give {} {}, or else {}",
                first.role_flag(role),
                second.role_flag(role),
                second.ignore_flag()
            ),
            _ => second.advice(&[role]),
        };
        let (one, other) = (quoted(&first.heading), quoted(&second.heading));
        first.origin.error(format_args!(
            "the columns {one} and {other} both mean {}; {advice}",
            role.family()
        ))
    }

    /// A length is harmless beside a cost, unless that is charged on it. No cost matters to a
    /// question that ignores them all.
    fn weigh_costs(&mut self, headings: &[Heading], choices: &Choices) {
        use vocabulary::{COST, PRICE, PROFIT, REVENUE};

        let cost = self
            .place(Role::Cost)
            .filter(|&place| headings[place].is_per_length());
        let rate = cost.map(|place| self.columns[place].heading.as_str());
        if let Some(rate) = rate
            .filter(|rate| ChargedOn::of(rate) == Some(ChargedOn::Length) && !choices.ignores_costs)
        {
            let mut lengths = self.columns.iter().filter(|column| {
                self.meanings[column.place] == Some(Meaning::Length)
                    && is_length_for(&column.heading, rate)
            });
            self.length = lengths
                .next()
                .filter(|_| lengths.next().is_none())
                .map(|it| it.place);
        }
        let has_costs = self
            .place(Role::Cost)
            .or(self.place(Role::Profit))
            .is_some();
        for (meaning, heading) in self.meanings.iter_mut().zip(headings) {
            let is_money = heading.kinds & (COST | PRICE | PROFIT | REVENUE) != 0
                || heading.joined() == "toll";
            match *meaning {
                Some(Meaning::Doubtful(_)) if is_money && choices.ignores_costs => {}
                Some(Meaning::Length) if choices.ignores_costs || has_costs => {}
                _ => continue,
            }
            *meaning = Some(Meaning::Note);
        }
    }

    /// Reports how each column was read.
    pub(super) fn finish(&self, findings: &mut Findings) {
        let readings = self
            .columns
            .iter()
            .zip(&self.meanings)
            .map(|(column, &meaning)| {
                let reading = match self.length == Some(column.place) {
                    true => "length",
                    false => self.unused.reading(column.place, meaning),
                };
                column.reading(self.subject.name(), reading)
            });
        findings.readings.extend(readings);
    }

    pub(super) fn column(&self, role: Role) -> Option<&Column> {
        self.place(role).map(|place| &self.columns[place])
    }

    /// The kinds of word in the heading of the column with this role.
    pub(super) fn kinds(&self, role: Role) -> Words {
        self.place(role).map_or(0, |place| self.kinds[place])
    }

    #[inline]
    pub(super) fn place(&self, role: Role) -> Option<usize> {
        self.places[role as usize]
    }

    /// Whether the column of this role has it by a heading with such a word.
    pub(super) fn is_headed(&self, role: Role, kinds: Words) -> bool {
        self.kinds(role) & kinds != 0
    }

    /// The doubt about a column's role, with the roles that it may have; `None` if the column has
    /// raised one before.
    #[cold]
    pub(super) fn doubt(
        &mut self,
        role: Role,
        line: Option<usize>,
        cause: impl std::fmt::Display,
        roles: &[Role],
    ) -> Option<Error> {
        let is_new = !std::mem::replace(&mut self.is_doubted[role as usize], true);
        let column = self.column(role).filter(|_| is_new)?;
        Some(column.doubt(line, cause, roles))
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
            } else if is_limit && cells::is_unlimited(&text) {
                Ok(Some(f64::INFINITY))
            } else {
                cells::refuse_error(&text, what).and(Err(error))
            }
        })
    }

    /// Whether the column of this role has an `NA` or the like, which would be free if it were
    /// read as an empty cell.
    pub(super) fn is_marked_missing(&self, records: &impl Records, role: Role) -> bool {
        let text = self.place(role).map(|place| records.text(place));
        text.is_some_and(|text| !text.is_empty() && is_missing(&text))
    }
}

/// For a format that finds its own columns, at the places `own`, and has no use for others.
pub(crate) fn columns_beside(
    texts: &[String],
    own: impl Fn(usize) -> bool,
    context: &TableContext,
) -> (UnusedColumns, Vec<Option<Meaning>>) {
    let choices = context.choices_for(Subject::Arcs);
    let meaning = |(place, text): (usize, &String)| match () {
        _ if own(place) => Some(Meaning::Note),
        _ if choices.ignores(place, text) => None,
        _ if place == 0 && Heading::new(text).is_blank() => Some(Meaning::Index),
        _ => Some(match Meaning::of(text, Subject::Arcs) {
            Meaning::Role(Role::Name, _) | Meaning::Length => Meaning::Note,
            Meaning::Role(..) => Meaning::Doubtful(None),
            other => other,
        }),
    };
    let meanings: Vec<_> = texts.iter().enumerate().map(meaning).collect();
    let columns: Vec<_> = texts
        .iter()
        .enumerate()
        .map(|(place, text)| context.column(place, text))
        .collect();
    (
        UnusedColumns::new(&columns, &meanings, Subject::Arcs, None),
        meanings,
    )
}
