//! networkx's node-link JSON. Its attributes are read as the columns of a node and an arc table.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::error::{Error, Result, from_json, quoted, refuse};
use crate::problem::Problem;
use crate::tabular::{
    Choices, Findings, Nodes, Origin, Records, Role, Routes, Subject, TableContext, assemble,
    read_arcs,
};
use crate::text::{LineCounter, number};

/// Each is looked for in every record.
const MOST_ATTRIBUTES: usize = 1000;

#[derive(Deserialize)]
#[serde(expecting = "a graph")]
struct Graph<'a> {
    directed: Option<bool>,
    #[serde(borrow)]
    nodes: Vec<&'a RawValue>,
    #[serde(borrow, alias = "links")]
    edges: Vec<&'a RawValue>,
}

/// Python writes numbers that JSON has no words for. Returns the text with those in quotes.
pub(crate) fn with_quoted_infinities(text: String) -> String {
    if !text.contains("Infinity") && !text.contains("NaN") {
        return text;
    }
    let (mut quoted, mut rest) = (String::new(), &text[..]);
    while let Some(start) = rest.find(['"', 'I', 'N', '-']) {
        quoted.push_str(&rest[..start]);
        rest = &rest[start..];
        let word = ["Infinity", "-Infinity", "NaN"]
            .into_iter()
            .find(|word| rest.starts_with(word));
        let length = word.map_or_else(|| string_length(rest), str::len);
        quoted.extend(word.map_or(["", &rest[..length], ""], |word| ["\"", word, "\""]));
        rest = &rest[length..];
    }
    quoted + rest
}

/// The length of the string that the text begins with, or else 1.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let mut closes = |byte: u8| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    match text.strip_prefix('"') {
        Some(rest) => rest
            .bytes()
            .position(&mut closes)
            .map_or(text.len(), |end| end + 2),
        None => 1,
    }
}

pub(crate) fn is_graph(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        arcs: Option<IgnoredAny>,
        edges: Option<IgnoredAny>,
        links: Option<IgnoredAny>,
    }
    let has_key = text.contains("\"edges\"") || text.contains("\"links\"");
    has_key
        && serde_json::from_str(text)
            .is_ok_and(|keys: Keys| keys.arcs.is_none() && keys.edges.or(keys.links).is_some())
}

pub(crate) fn read(text: &str, choices: &Choices) -> Result<Problem> {
    let graph: Graph = serde_json::from_str(text).map_err(from_json)?;
    let Some(is_directed) = graph.directed else {
        return Err(Error::new("the graph does not say whether it is \"directed\"").at(1));
    };
    let mut fixed = choices.clone();
    let keys = [
        (Role::Node, "id"),
        (Role::From, "source"),
        (Role::To, "target"),
    ];
    let is_free = |role: Role| choices.roles.iter().all(|chosen| chosen.0 != role);
    fixed.roles.extend(
        keys.into_iter()
            .filter(|key| is_free(key.0))
            .map(|(role, key)| (role, key.to_owned())),
    );

    let context = |subject: Subject| {
        let origin = Origin {
            line: Some(1),
            label: subject.name().into(),
            ..Origin::default()
        };
        TableContext::new(origin.into(), &fixed)
    };
    Findings::gather(|findings| {
        let (mut routes, mut nodes) = (Routes::default(), Nodes::default());
        Objects::read(text, &graph.nodes, |records| {
            nodes.read(records, &context(Subject::Nodes), findings)
        })?;
        for name in nodes.names() {
            routes.network.add_node(name, 0.0)?;
        }
        let listed = routes.network.node_count();
        Objects::read(text, &graph.edges, |records| {
            read_arcs(
                records,
                &context(Subject::Arcs),
                !is_directed,
                (&mut routes, &mut nodes),
                findings,
            )
        })?;
        if let Some(node) = routes.network.node_ids().nth(listed) {
            let name = routes.network.node_label(node);
            refuse!(
                "an edge ends at {}, which is not among the nodes",
                quoted(&name)
            );
        }
        assemble(routes, nodes, &fixed, findings)
    })
}

/// A list of objects, with a column for each key that any of them has.
struct Objects<'a> {
    objects: std::slice::Iter<'a, &'a RawValue>,
    lines: LineCounter<'a>,
    line: usize,
    keys: Vec<String>,
    current: Object<'a>,
}

type Object<'a> = BTreeMap<String, &'a RawValue>;

impl<'a> Objects<'a> {
    fn read<T>(
        text: &'a str,
        list: &'a [&'a RawValue],
        read: impl FnOnce(&mut Objects<'a>) -> Result<T>,
    ) -> Result<T> {
        let start = |keys| Objects {
            objects: list.iter(),
            lines: LineCounter::new(text),
            line: 1,
            keys,
            current: Object::new(),
        };
        let (mut objects, mut keys) = (start(Vec::new()), BTreeMap::new());
        while objects.advance()? {
            keys.extend(std::mem::take(&mut objects.current));
            if keys.len() > MOST_ATTRIBUTES {
                return Err(Error::new(format_args!(
                    "a graph may have {MOST_ATTRIBUTES} attributes"
                ))
                .at(objects.line));
            }
        }
        let mut objects = start(keys.into_keys().collect());
        read(&mut objects).map_err(|error| error.at(objects.line))
    }
}

impl Records for Objects<'_> {
    fn headings(&self) -> &[String] {
        &self.keys
    }

    fn advance(&mut self) -> Result<bool> {
        let Some(object) = self.objects.next() else {
            return Ok(false);
        };
        self.line = self.lines.line_of(object.get());
        let parsed = serde_json::from_str(object.get());
        self.current = parsed.map_err(|_| {
            Error::new("a node or an edge is an object with named fields").at(self.line)
        })?;
        Ok(true)
    }

    fn line(&self) -> usize {
        self.line
    }

    fn text(&self, column: usize) -> Cow<'_, str> {
        match self
            .current
            .get(&self.keys[column])
            .map_or("null", |value| value.get())
        {
            "null" => "".into(),
            text if text.starts_with('"') => {
                serde_json::from_str::<String>(text).map_or(text.into(), Cow::from)
            }
            // A tuple is a node too, however it is indented.
            text if text.starts_with('[') => serde_json::from_str::<serde_json::Value>(text)
                .map_or(text.into(), |list| list.to_string().into()),
            text => text.into(),
        }
    }

    fn number(&mut self, column: usize, what: &str) -> Result<Option<f64>> {
        let text = self.text(column);
        (!text.is_empty()).then(|| number(&text, what)).transpose()
    }
}
