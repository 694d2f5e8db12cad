//! What the user has said about the columns, and about the question that is asked.

use super::meaning::Subject;
use super::role::Role;
use crate::error::{Result, quoted, refuse};
use crate::problem::{ColumnReading, Problem};

/// Advice for a table that was taken for another kind because its ends are unknown.
pub(crate) const IF_ARCS: &str =
    "if this is a table of arcs, give --column from=HEADING --column to=HEADING";

pub(crate) const NO_ENDS: &str =
    "no columns are from and to; name them with --column from=HEADING --column to=HEADING";

#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub(crate) roles: Vec<(Role, String)>,
    pub(crate) ignored: Vec<String>,
    /// Whether the question is one that costs have no part in.
    pub(crate) ignores_costs: bool,
    pub(crate) maximizes: bool,
}

impl Subject {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Subject::Arcs => "arcs",
            Subject::Nodes => "nodes",
        }
    }

    fn has(self, role: Role) -> bool {
        role.is_of_nodes() == (self == Subject::Nodes)
    }
}

/// A column is named by its heading or as `#3`, if need be after a name of its table and a colon.
pub(crate) fn names_column(
    text: &str,
    is_table: impl Fn(&str) -> bool,
    place: usize,
    heading: &str,
) -> bool {
    let colons = text.match_indices(':').map(|(at, _)| at);
    let in_table = colons.filter_map(|at| is_table(&text[..at]).then_some(&text[at + 1..]));
    in_table.chain([text]).map(str::trim).any(|text| {
        let number = text
            .strip_prefix('#')
            .and_then(|number| number.parse().ok());
        number == Some(place + 1) || text.to_lowercase() == heading.to_lowercase()
    })
}

/// Whether `name` stands for a table of this subject and label. Before a table has its label, any
/// name but the other subject's may.
fn names_table(name: &str, subject: &str, label: Option<&str>) -> bool {
    let is_other = || ["arcs", "nodes"].contains(&name);
    name == subject || label.map_or_else(|| !is_other(), |it| it.eq_ignore_ascii_case(name))
}

/// The choices as they bear on one table.
#[derive(Clone, Copy)]
pub(crate) struct TableChoices<'a> {
    pub(super) all: &'a Choices,
    pub(super) subject: Subject,
    label: Option<&'a str>,
}

impl TableChoices<'_> {
    fn names(&self, text: &str, place: usize, heading: &str) -> bool {
        let is_table = |name: &str| names_table(name, self.subject.name(), self.label);
        names_column(text, is_table, place, heading)
    }

    /// An arc table's column takes a node's amount only where the choice names that table, since
    /// a node table may have the same heading.
    pub(super) fn role(&self, place: usize, heading: &str) -> Option<Role> {
        let applies = |(role, text): &&(Role, String)| {
            let names_table =
                || self.label.is_some() && !names_column(text, |_| false, place, heading);
            self.names(text, place, heading)
                && (self.subject.has(*role) || role.is_amount() && names_table())
        };
        self.all.roles.iter().rfind(applies).map(|chosen| chosen.0)
    }

    pub(super) fn ignores(&self, place: usize, heading: &str) -> bool {
        (self.all.ignored.iter()).any(|text| self.names(text, place, heading))
    }
}

impl Choices {
    pub(crate) fn for_table<'a>(
        &'a self,
        subject: Subject,
        label: Option<&'a str>,
    ) -> TableChoices<'a> {
        TableChoices {
            all: self,
            subject,
            label,
        }
    }

    /// Refuses a choice that has met no column, or that has ignored more than was meant.
    pub(crate) fn check(&self, problem: &Problem) -> Result<()> {
        let named = |text: &str| -> Vec<&ColumnReading> {
            let columns = problem.columns().iter();
            columns
                .filter(|column| {
                    let is_table = |name: &str| names_table(name, column.table, Some(&column.part));
                    names_column(text, is_table, column.place, &column.heading)
                })
                .collect()
        };
        for (role, text) in &self.roles {
            if !named(text)
                .iter()
                .any(|column| column.reading == role.name())
            {
                let table = if role.is_of_nodes() {
                    "a node table"
                } else {
                    "an arc table"
                };
                refuse!(
                    "there is no column {} in {table} to read as {role}",
                    quoted(text)
                );
            }
        }
        for text in &self.ignored {
            match named(text)[..] {
                [] => refuse!("there is no column {} to ignore", quoted(text)),
                [first, .., last] if first.table != last.table && first.reading == last.reading => {
                    let [arcs, nodes] =
                        ["arcs", "nodes"].map(|table| argument(&format!("{table}:{text}")));
                    refuse!(
                        "both tables have a column {}; give --ignore-column {arcs}, --ignore-column {nodes} or both",
                        quoted(text)
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// A column's heading or, if that cannot be typed, its position.
pub(super) fn typable(place: usize, heading: &str) -> String {
    match !heading.is_empty() && heading.len() <= 60 && !heading.contains(char::is_control) {
        true => heading.to_owned(),
        false => format!("#{}", place + 1),
    }
}

/// A column of this table, as one word of a shell.
pub(crate) fn column_argument(table: &str, place: usize, heading: &str) -> String {
    argument(&format!("{table}:{}", typable(place, heading)))
}

/// The text as one word of a shell.
pub(crate) fn argument(text: &str) -> String {
    match text
        .chars()
        .all(|c| c.is_alphanumeric() || "_-=:./%".contains(c))
    {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
