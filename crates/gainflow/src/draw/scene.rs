//! What a picture holds, before it has a place or a file format.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use gainflow_basis::{Basis, Member};
use gainflow_model::{ArcId, NodeId};

use super::labels::{Label, number};
use super::{DrawError, Drawing};
use crate::explain::Cause;
use crate::topology::Incidence;

pub(super) const NODE_FILL: &str = "#eef3f8";
pub(super) const MARKED_NODE_FILL: &str = "#ffe9c7";

pub(super) struct Scene {
    pub title: String,
    pub notes: Vec<String>,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub needs_every_edge: bool,
}

pub(super) struct Vertex {
    /// The name in full, if it has one.
    pub name: Option<String>,
    /// The name as it is shown, then the details.
    pub lines: Vec<String>,
    pub is_marked: bool,
}

pub(super) struct Edge {
    /// `None` is the slack node, or a node outside the picture.
    pub from: Option<usize>,
    pub to: Option<usize>,
    /// The first of the arcs that it stands for, and how many they are.
    pub arcs: (ArcId, usize),
    pub label: Label,
    pub role: Role,
    pub width: f64,
    pub is_idle: bool,
}

/// What an arc's colour says. Where several apply, the first wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Entering,
    Leaving,
    Binding,
    Unbounded,
    Cycle,
    Tree,
    Full,
    Plain,
}

impl Role {
    pub fn color(self) -> &'static str {
        match self {
            Role::Entering => "#15803d",
            Role::Leaving | Role::Binding | Role::Unbounded => "#c81e1e",
            Role::Cycle => "#8b3fc7",
            Role::Tree => "#2563b0",
            Role::Full => "#cf6a00",
            Role::Plain => "#737d89",
        }
    }

    fn meaning(self) -> Option<&'static str> {
        Some(match self {
            Role::Entering => "entering",
            Role::Leaving => "leaving",
            Role::Binding => "binding bound",
            Role::Unbounded => "unbounded",
            Role::Cycle => "basis cycle",
            Role::Tree => "basis tree",
            Role::Full => "full",
            Role::Plain => return None,
        })
    }
}

impl Scene {
    pub fn new(drawing: &Drawing<'_>) -> Result<Scene, DrawError> {
        let network = drawing.network;
        let incidence = Incidence::new(network);
        let (nodes, left_out) = drawing.select(&incidence)?;
        let places: HashMap<NodeId, usize> = nodes.iter().copied().zip(0..).collect();
        let is_part = nodes.len() < network.node_count() || drawing.center.is_some();
        let mut notes = Vec::new();
        if is_part {
            notes.push(format!(
                "{} of the network's {} nodes.",
                nodes.len(),
                network.node_count()
            ));
        }
        if left_out > 0 {
            notes.push(format!("{left_out} more belong here but do not fit."));
        }
        let mut marks = trouble_marks(drawing);
        notes.extend(mark_cycles(drawing, &places, &mut marks));
        marks.extend(drawing.leaving.map(|arc| (arc, Role::Leaving)));
        marks.extend(drawing.entering.map(|arc| (arc, Role::Entering)));

        let arcs: BTreeSet<ArcId> = nodes
            .iter()
            .flat_map(|&node| incidence.at(node))
            .copied()
            .collect();
        let mut bundles: BTreeMap<_, Vec<ArcId>> = BTreeMap::new();
        for id in arcs {
            let arc = &network.arcs()[id.index()];
            let ends = [arc.tail(), arc.head()].map(|end| places.get(&end).copied());
            // A marked arc keeps its far end's name, so only its parallel pieces join it.
            let mark = marks.get(&id).map(|role| (*role, arc.tail(), arc.head()));
            bundles
                .entry((ends, mark, (!is_part).then_some(id)))
                .or_default()
                .push(id);
        }
        let flows = bundles
            .values()
            .map(|arcs| drawing.total_flow(arcs).unwrap_or(0.0).abs());
        let widest = flows.fold(f64::MIN_POSITIVE, f64::max);
        let edges = bundles.iter().map(|(&([from, to], mark, _), arcs)| {
            let flow = drawing.total_flow(arcs).map(f64::abs);
            let role = match mark {
                Some((role, ..)) => role,
                None if arcs.iter().any(|&arc| drawing.is_basic(arc)) => Role::Tree,
                None if drawing.is_full(arcs) => Role::Full,
                None => Role::Plain,
            };
            let thinnest = if mark.is_some() { 2.2 } else { 1.2 };
            Edge {
                from,
                to,
                arcs: (arcs[0], arcs.len()),
                label: drawing.label(arcs, [from.is_some(), to.is_some()]),
                role,
                width: flow
                    .map_or(0.0, |flow| 1.2 + 6.8 * flow / widest)
                    .max(thinnest),
                is_idle: flow == Some(0.0),
            }
        });

        let center = drawing.center.map(|(node, _)| node);
        let marked: HashSet<NodeId> = drawing.troubled_nodes().chain(center).collect();
        let vertices = nodes.iter().map(|&node| Vertex {
            name: network.node_name(node).map(str::to_owned),
            lines: drawing.vertex_lines(node),
            is_marked: marked.contains(&node),
        });
        Ok(Scene {
            title: drawing.title.replace(char::is_control, " "),
            notes,
            vertices: vertices.collect(),
            edges: edges.collect(),
            needs_every_edge: drawing.numbers_arcs,
        })
    }
}

/// The colour, whether it is dashed, and the meaning of each kind of line among these.
pub(super) fn legend(edges: &[&Edge]) -> Vec<(&'static str, bool, &'static str)> {
    let roles: BTreeSet<Role> = edges.iter().map(|edge| edge.role).collect();
    let colors = roles
        .iter()
        .filter_map(|role| Some((role.color(), false, role.meaning()?)));
    let idle = edges.iter().any(|edge| edge.is_idle);
    colors
        .chain(idle.then_some((Role::Plain.color(), true, "no flow")))
        .collect()
}

fn trouble_marks(drawing: &Drawing<'_>) -> HashMap<ArcId, Role> {
    let terms = drawing
        .conflict
        .into_iter()
        .flat_map(|conflict| conflict.terms());
    let binding = terms.filter_map(|term| match term.cause() {
        Cause::Lower(_) if term.amount() == 0.0 => None,
        Cause::Lower(arc) | Cause::Upper(arc) => Some((arc, Role::Binding)),
        Cause::Supply(_) => None,
    });
    let legs = drawing.route.into_iter().flat_map(|route| route.legs());
    let steps = legs.flat_map(|leg| leg.steps());
    binding
        .chain(steps.map(|step| (step.arc(), Role::Unbounded)))
        .collect()
}

/// Marks the arcs of the basis cycles, and describes each cycle that enters the picture.
fn mark_cycles(
    drawing: &Drawing<'_>,
    places: &HashMap<NodeId, usize>,
    marks: &mut HashMap<ArcId, Role>,
) -> Vec<String> {
    let basis = drawing
        .basis
        .and_then(|status| Basis::from_status(drawing.network, status).ok());
    let Some(basis) = basis else {
        return Vec::new();
    };
    let mut notes = Vec::new();
    for root in basis.roots() {
        for link in basis.cycle(root) {
            if let Member::Arc(arc) = link.member() {
                marks.entry(arc).or_insert(Role::Cycle);
            }
        }
        let shown = basis
            .cycle(root)
            .find(|link| places.contains_key(&link.node()));
        if let Some((link, gain)) = shown.zip(basis.cycle_gain(root)) {
            let (node, gain) = (drawing.node_text(link.node()), number(gain));
            notes.push(format!(
                "The basis cycle through {node} has gain {gain} in its losing direction."
            ));
        }
    }
    notes
}
