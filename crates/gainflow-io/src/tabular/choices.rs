//! What the user has said about the columns, and about the question that is asked.

use super::meaning::Subject;
use super::role::Role;
use crate::error::{Result, quoted, refuse};
use crate::problem::{ColumnReading, Problem};

/// Advice for a table that was taken for another kind because its ends are unknown.
pub(crate) const IF_ARCS: &str =
    "if this is a table of arcs, give --column from=HEADING --column to=HEADING";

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

/// A column is named by its heading or as `#3`, after `arcs:` or `nodes:` if need be.
pub(crate) fn names_column(text: &str, table: &str, place: usize, heading: &str) -> bool {
    let in_table = text
        .strip_prefix(table)
        .and_then(|rest| rest.strip_prefix(':'));
    [Some(text), in_table]
        .into_iter()
        .flatten()
        .map(str::trim)
        .any(|text| {
            text.to_lowercase() == heading.to_lowercase()
                || text
                    .strip_prefix('#')
                    .and_then(|number| number.parse().ok())
                    == Some(place + 1)
        })
}

impl Choices {
    pub(super) fn role(&self, subject: Subject, place: usize, heading: &str) -> Option<Role> {
        let mut chosen = self
            .roles
            .iter()
            .rev()
            .filter(|(role, _)| subject.has(*role));
        chosen
            .find(|(_, text)| names_column(text, subject.name(), place, heading))
            .map(|&(role, _)| role)
    }

    pub(crate) fn ignores(&self, subject: Subject, place: usize, heading: &str) -> bool {
        self.ignored
            .iter()
            .any(|text| names_column(text, subject.name(), place, heading))
    }

    /// Refuses a choice that has met no column, or that has ignored more than was meant.
    pub(crate) fn check(&self, problem: &Problem) -> Result<()> {
        let named = |text: &str| -> Vec<&ColumnReading> {
            let columns = problem.columns().iter();
            columns
                .filter(|column| names_column(text, column.table, column.place, &column.heading))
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
fn typable(place: usize, heading: &str) -> String {
    match !heading.is_empty() && heading.len() <= 60 && !heading.contains(char::is_control) {
        true => heading.to_owned(),
        false => format!("#{}", place + 1),
    }
}

/// A column of this table, as one word of a shell.
pub(crate) fn column_argument(table: &str, place: usize, heading: &str) -> String {
    argument(&format!("{table}:{}", typable(place, heading)))
}

/// The flags that settle what a column is, as they are typed.
pub(super) fn flags(place: usize, heading: &str, roles: &[Role]) -> String {
    let column = typable(place, heading);
    let names: Vec<&str> = roles.iter().map(|role| role.name()).collect();
    let names = if names.is_empty() {
        &["ROLE"]
    } else {
        &names[..]
    };
    let uses = names
        .iter()
        .map(|role| format!("--column {}", argument(&format!("{role}={column}"))));
    format!(
        "give {} or --ignore-column {}",
        uses.collect::<Vec<_>>().join(", "),
        argument(&column)
    )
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
