//! Finds nodes and arcs by what a user calls them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use gainflow_model::{ArcId, NodeId};

use super::Problem;
use crate::error::{Result, quoted, refuse};
use crate::text::{count, find_spelling, whole_number};

impl Problem {
    /// The node with this name or, if none has it, at this position from 1. A name that is a
    /// whole number is found however that is spelt: `4`, `04`, `4.0` or `4e0`.
    ///
    /// # Errors
    /// There is no such node. The message offers a name that holds the text.
    pub fn find_node(&self, text: &str) -> Result<NodeId> {
        Finder::new(self).node(text).or_else(|error| {
            let wanted = text.to_lowercase();
            let mut names = self
                .node_ids()
                .filter_map(|node| self.network.node_name(node));
            match names.find(|name| name.to_lowercase().contains(&wanted)) {
                Some(near) => refuse!("{error}; did you mean {}?", quoted(near)),
                None => Err(error),
            }
        })
    }

    /// The arc with this name or, if none has it, at this position from 1, in time linear in the
    /// arcs. An arc that the reader added is found too.
    ///
    /// # Errors
    /// There is no such arc, or several have the name.
    pub fn find_arc(&self, text: &str) -> Result<ArcId> {
        Finder::new(self).arc(text, self.network.arc_count())
    }
}

/// The first two arcs of each name.
type ArcsByName<'a> = HashMap<Cow<'a, str>, (ArcId, Option<ArcId>)>;

/// The names that are whole numbers, by their value: one spelling, and another if there is one.
type Spellings<'a> = HashMap<i64, (&'a str, Option<&'a str>)>;

/// For many look-ups.
pub(crate) struct Finder<'a> {
    problem: &'a Problem,
    arcs: OnceCell<ArcsByName<'a>>,
    numbered_nodes: OnceCell<Spellings<'a>>,
    numbered_arcs: OnceCell<Spellings<'a>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Finder<'a> {
        Finder {
            problem,
            arcs: OnceCell::new(),
            numbered_nodes: OnceCell::new(),
            numbered_arcs: OnceCell::new(),
        }
    }

    pub(crate) fn node(&self, text: &str) -> Result<NodeId> {
        let problem = self.problem;
        let names = || {
            problem
                .node_ids()
                .filter_map(|node| problem.network.node_name(node))
        };
        let named = find_name(
            text,
            |name| problem.network.find_node(name),
            || self.numbered_nodes.get_or_init(|| spellings(names())),
        )?;
        let own = named.filter(|node| node.number() <= problem.node_count());
        match own.or_else(|| position(text, problem.node_count()).map(NodeId::from_number)) {
            Some(node) => Ok(node),
            None => refuse!("there is no node {}", quoted(text)),
        }
    }

    /// One of the first `count` arcs.
    pub(crate) fn arc(&self, text: &str, count: usize) -> Result<ArcId> {
        let numbered = position(text, count).map(ArcId::from_number);
        // A name wins over a position, but only stored names can look like numbers.
        if let Some(arc) = numbered.filter(|_| !self.problem.network.has_arc_names()) {
            return Ok(arc);
        }
        let names = self.arcs.get_or_init(|| self.arcs_by_name());
        let network = &self.problem.network;
        let stored = || network.arc_ids().filter_map(|arc| network.arc_name(arc));
        let named = find_name(
            text,
            |name| names.get(name).copied(),
            || self.numbered_arcs.get_or_init(|| spellings(stored())),
        )?;
        match (named.filter(|arcs| arcs.0.index() < count), numbered) {
            (Some((arc, None)), _) | (None, Some(arc)) => Ok(arc),
            (Some((first, Some(second))), _) => {
                refuse!(
                    "arcs {first} and {second} are both named {}; give the number",
                    quoted(text)
                )
            }
            (None, None) => refuse!("there is no arc {}", quoted(text)),
        }
    }

    fn arcs_by_name(&self) -> ArcsByName<'a> {
        let mut found: ArcsByName = HashMap::new();
        for id in self.problem.network.arc_ids() {
            if let Some(name) = self.problem.arc_name(id) {
                let entry = found
                    .entry(name)
                    .and_modify(|arcs| arcs.1 = arcs.1.or(Some(id)));
                entry.or_insert((id, None));
            }
        }
        found
    }
}

/// What has this name or, if it is a whole number, another spelling of it.
fn find_name<'a, T>(
    text: &str,
    find: impl Fn(&str) -> Option<T>,
    numbered: impl FnOnce() -> &'a Spellings<'a>,
) -> Result<Option<T>> {
    if let Some(found) = find_spelling(text, &find) {
        return Ok(Some(found));
    }
    match whole_number(text).and_then(|number| numbered().get(&number)) {
        Some((one, Some(other))) => refuse!(
            "{} may be {} or {}; spell it as the name is",
            quoted(text),
            quoted(one),
            quoted(other)
        ),
        found => Ok(found.and_then(|names| find(names.0))),
    }
}

fn spellings<'a>(names: impl Iterator<Item = &'a str>) -> Spellings<'a> {
    let mut spellings = Spellings::new();
    for (number, name) in names.filter_map(|name| Some((whole_number(name)?, name))) {
        let known = spellings.entry(number).or_insert((name, None));
        known.1 = known.1.or((known.0 != name).then_some(name));
    }
    spellings
}

/// A number from 1 to `last`.
fn position(text: &str, last: usize) -> Option<usize> {
    count(text, "")
        .ok()
        .filter(|number| (1..=last).contains(number))
}
