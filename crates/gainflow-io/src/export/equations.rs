//! A network as the equations of a linear program, for the syntaxes that write one.

use std::borrow::Cow;
use std::collections::HashSet;

use gainflow_model::{Arc, ArcId, NodeId};

use crate::error::{Result, refuse};
use crate::problem::Problem;
use crate::program::UNLIMITED;

/// Longer names than this trouble some solvers.
const LONGEST_NAME: usize = 99;

/// A linear program keeps its own scales and signs; every other input is measured at the tails.
///
/// Solvers disagree on every way to write the objective's constant, so it is the cost of a last
/// column that is fixed at 1.
pub(crate) struct Equations<'a> {
    problem: &'a Problem,
    keeps_row_names: bool,
    keeps_column_names: bool,
}

impl<'a> Equations<'a> {
    /// `is_usable` says whether every reader of the `syntax` takes a name.
    pub(crate) fn new(
        problem: &'a Problem,
        syntax: &str,
        is_usable: fn(&str) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Equations<'a>> {
        let mut equations = Equations {
            problem,
            keeps_row_names: true,
            keeps_column_names: true,
        };
        let mut arcs = problem.network.arc_ids();
        let is_too_large = |bound: f64| bound.is_finite() && bound.abs() >= UNLIMITED;
        if let Some(arc) = arcs.find(|&arc| {
            <[f64; 2]>::from(equations.bounds(arc))
                .into_iter()
                .any(is_too_large)
        }) {
            let arc = problem.arc_label(arc);
            refuse!("{syntax} cannot hold arc {arc}: a bound of 1e20 or more means no limit there");
        }
        let rows = equations.rows().map(|node| equations.row_name(node));
        let keeps_rows = !problem.network.has_node_names() || are_fit(rows, is_usable);
        let columns = problem
            .network
            .arc_ids()
            .map(|arc| equations.column_name(arc));
        let keeps_columns = are_fit(columns, is_usable);
        for (is_kept, kind) in [(keeps_rows, "rows"), (keeps_columns, "columns")] {
            if !is_kept {
                notes.push(format!("{kind} are numbered, since not all their names are distinct and fit for {syntax}"));
            }
        }
        (equations.keeps_row_names, equations.keeps_column_names) = (keeps_rows, keeps_columns);
        Ok(equations)
    }

    /// The nodes, less those of folded rows that have nothing left to say.
    pub(crate) fn rows(&self) -> impl Iterator<Item = NodeId> + use<'a> {
        let problem = self.problem;
        let has_equation =
            move |&node: &NodeId| !problem.is_folded(node) || problem.network.supply(node) != 0.0;
        problem.network.node_ids().filter(has_equation)
    }

    /// The arcs, and one beyond them for a constant.
    pub(crate) fn columns(&self) -> impl Iterator<Item = ArcId> + use<> {
        let count = self.problem.network.arc_count() + usize::from(self.problem.constant != 0.0);
        (0..count).map(ArcId::from_index)
    }

    pub(crate) fn row_name(&self, node: NodeId) -> Cow<'a, str> {
        let name = self
            .problem
            .network
            .node_name(node)
            .filter(|_| self.keeps_row_names);
        name.map_or_else(|| format!("N{}", node.number()).into(), Cow::from)
    }

    pub(crate) fn column_name(&self, arc: ArcId) -> Cow<'a, str> {
        let network = &self.problem.network;
        if network.arc(arc).is_none() {
            let mut names = (0..).map(|count| format!("CONSTANT{}", "_".repeat(count)));
            let unused = names.find(|name| network.find_arc(name).is_none());
            return unused.unwrap_or_default().into();
        }
        let is_kept = self.keeps_column_names && arc.index() < self.problem.own_arcs;
        let name = is_kept.then(|| self.problem.arc_name(arc)).flatten();
        name.unwrap_or_else(|| format!("A{}", arc.number()).into())
    }

    pub(crate) fn right_hand_side(&self, node: NodeId) -> f64 {
        self.problem
            .supply_change(node, self.problem.network.supply(node))
    }

    /// In the input's sense.
    pub(crate) fn cost(&self, arc: ArcId) -> f64 {
        match self.problem.network.arc(arc) {
            Some(data) => self.problem.sense() * data.cost() * self.scale(arc),
            None => self.problem.constant,
        }
    }

    /// The column's non-zeros.
    pub(crate) fn entries(&self, arc: ArcId) -> impl Iterator<Item = (NodeId, f64)> {
        let entries = self
            .problem
            .network
            .arc(arc)
            .map(Arc::column)
            .into_iter()
            .flatten();
        let entries = entries.filter(|&(node, value)| !node.is_slack() && value != 0.0);
        entries.map(move |(node, value)| {
            (
                node,
                self.problem.supply_change(node, value * self.scale(arc)),
            )
        })
    }

    pub(crate) fn bounds(&self, arc: ArcId) -> (f64, f64) {
        match self.problem.network.arc(arc) {
            None => (1.0, 1.0),
            Some(_) if self.problem.is_linear_program() => self.problem.bounds(arc),
            Some(data) => (data.lower(), data.upper()),
        }
    }

    fn scale(&self, arc: ArcId) -> f64 {
        self.problem
            .embedding()
            .map_or(1.0, |embedding| embedding.column_scale(arc))
    }
}

fn are_fit<'a>(mut names: impl Iterator<Item = Cow<'a, str>>, is_usable: fn(&str) -> bool) -> bool {
    let mut seen = HashSet::new();
    names.all(|name| name.len() <= LONGEST_NAME && is_usable(&name) && seen.insert(name))
}
