//! The JSON network.

use std::borrow::Cow;
use std::io::Write;

use gainflow_model::{Arc, NetworkBuilder, NodeId};
use serde::{Deserialize, Serialize};
use serde_json::{Value, value::RawValue};

use crate::Problem;
use crate::error::{Error, Result, from_json, quoted, refuse};
use crate::tabular::typos;
use crate::text::{LineCounter, number};

const VERSION: u32 = 1;

/// Nodes and arcs stay text at first, so that a fault in one can be given its line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a network")]
struct Document<'a> {
    #[serde(rename = "version", default)]
    _version: Option<u32>,
    #[serde(default)]
    maximize: bool,
    #[serde(default)]
    constant: f64,
    #[serde(borrow, default)]
    nodes: Vec<&'a RawValue>,
    #[serde(borrow)]
    arcs: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(expecting = "a network")]
struct Versioned {
    version: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a node")]
struct NodeRecord<'a> {
    #[serde(default, skip_serializing_if = "str::is_empty")]
    name: Cow<'a, str>,
    #[serde(default)]
    supply: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an arc")]
struct ArcRecord<'a> {
    #[serde(default, skip_serializing_if = "str::is_empty")]
    name: Cow<'a, str>,
    #[serde(alias = "from")]
    tail: Value,
    #[serde(alias = "to")]
    head: Value,
    #[serde(default = "zero")]
    lower: Value,
    #[serde(default, alias = "capacity")]
    upper: Value,
    #[serde(default)]
    cost: f64,
    gain: Option<f64>,
}

fn zero() -> Value {
    0.into()
}

pub(crate) fn read(text: &str) -> Result<Problem> {
    let Versioned { version } = serde_json::from_str(text).map_err(from_json)?;
    if let Some(version) = version.filter(|&version| version != VERSION) {
        let cause =
            format!("the network has version {version}, and only version {VERSION} can be read");
        return Err(Error::new(cause).at(1));
    }
    let document: Document = serde_json::from_str(text).map_err(from_json)?;
    let locate = |record: &RawValue, error: Error| {
        Error::new(error.cause())
            .at(LineCounter::new(text).line_of(record.get()) - 1 + error.line().unwrap_or(1))
    };
    let mut builder = NetworkBuilder::new();
    for record in &document.nodes {
        add_node(&mut builder, record).map_err(|error| locate(record, error))?;
    }
    let mut namesake = None;
    for record in &document.arcs {
        add_arc(
            &mut builder,
            record,
            document.nodes.is_empty(),
            &mut namesake,
        )
        .map_err(|error| locate(record, error))?;
    }
    let mut problem = Problem::from(builder.build());
    if document.nodes.is_empty() {
        problem.warnings = typos::warnings(&problem, &[]);
    }
    problem.warnings.extend(namesake.map(|number| {
        format!("the end {number} is a position in the list of nodes; for the node named {number}, write \"{number}\"")
    }));
    problem.constant = document.constant;
    if document.maximize {
        problem.maximize();
    }
    Ok(problem)
}

/// Serde would also fill the fields from an array, in an order that no user knows.
fn from_object<'a, T: Deserialize<'a>>(record: &'a RawValue) -> Result<T> {
    if !record.get().starts_with('{') {
        refuse!(
            "a node or an arc is an object with named fields, not {}",
            quoted(record.get())
        );
    }
    serde_json::from_str(record.get()).map_err(from_json)
}

fn add_node(builder: &mut NetworkBuilder, record: &RawValue) -> Result<()> {
    let node: NodeRecord = from_object(record)?;
    builder.add_named_node(&node.name, node.supply)?;
    Ok(())
}

/// `namesake` gets the first number that is one named node's position and another's name.
fn add_arc(
    builder: &mut NetworkBuilder,
    record: &RawValue,
    makes_nodes: bool,
    namesake: &mut Option<u64>,
) -> Result<()> {
    let record: ArcRecord = from_object(record)?;
    let mut end = |value: &Value| match (value, value.as_u64()) {
        (Value::Null, _) => Ok(NodeId::SLACK),
        (Value::String(name), _) => match builder.network().find_node(name) {
            Some(node) => Ok(node),
            None if name.is_empty() => Ok(NodeId::SLACK),
            None if makes_nodes => Ok(builder.node(name)?),
            None => refuse!("there is no node {}", quoted(name)),
        },
        (_, Some(number @ 1..)) if makes_nodes => {
            refuse!("node {number} is given by number, which needs a list of nodes")
        }
        (_, Some(number)) if number <= builder.network().node_count() as u64 => {
            let (network, node) = (builder.network(), NodeId::from_number(number as usize));
            let is_another = || {
                network
                    .find_node(&number.to_string())
                    .is_some_and(|named| named != node)
            };
            if namesake.is_none() && network.node_name(node).is_some() && is_another() {
                *namesake = Some(number);
            }
            Ok(node)
        }
        _ => refuse!("there is no node {}", quoted(&value.to_string())),
    };
    let arc = Arc::new(end(&record.tail)?, end(&record.head)?)
        .with_lower(bound(&record.lower, "lower bound", f64::NEG_INFINITY)?)
        .with_upper(bound(&record.upper, "upper bound", f64::INFINITY)?)
        .with_cost(record.cost)
        .with_gain(record.gain.unwrap_or(1.0));
    builder.add_named_arc(&record.name, arc)?;
    Ok(())
}

fn bound(value: &Value, what: &str, unlimited: f64) -> Result<f64> {
    match value {
        Value::Null => Ok(unlimited),
        Value::String(text) => number(text, what),
        _ => value
            .as_f64()
            .map_or_else(|| number(&value.to_string(), what), Ok),
    }
}

pub(crate) fn write(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    let network = &problem.network;
    let (maximize, constant) = (problem.maximization, Value::from(problem.constant));
    write!(
        out,
        "{{\"version\":{VERSION},\"maximize\":{maximize},\"constant\":{constant},\n\"nodes\":"
    )?;
    let nodes = network.node_ids().map(|node| NodeRecord {
        name: network.node_name(node).unwrap_or("").into(),
        supply: network.supply(node),
    });
    write_array(nodes, out)?;
    write!(out, ",\n\"arcs\":")?;
    let end = |node: NodeId| {
        network
            .node_name(node)
            .map_or(node.number().into(), Value::from)
    };
    let arcs = problem.all_arcs().map(|(id, arc)| ArcRecord {
        name: problem.arc_name(id).unwrap_or_default(),
        tail: end(arc.tail()),
        head: end(arc.head()),
        lower: arc.lower().into(),
        upper: arc.upper().into(),
        cost: problem.sense() * arc.cost() + 0.0,
        gain: Some(arc.gain()),
    });
    write_array(arcs, out)?;
    Ok(writeln!(out, "}}")?)
}

/// One record a line, which reads and compares well.
fn write_array(records: impl Iterator<Item = impl Serialize>, out: &mut dyn Write) -> Result<()> {
    write!(out, "[")?;
    for (index, record) in records.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &record).map_err(from_json)?;
    }
    Ok(write!(out, "\n]")?)
}
