//! A problem that is a linear program, and what became of its rows.

use gainflow_model::{ArcId, Network, NodeId};
use gainflow_program::Embedding;

use super::{Problem, Units};
use crate::program::LoadedProgram;

impl Problem {
    pub(crate) fn of_program(
        loaded: LoadedProgram,
        (network, embedding): (Network, Embedding),
    ) -> Problem {
        let program = &loaded.program;
        let mut problem = Problem {
            own_arcs: program.columns().len(),
            added_nodes: vec![NodeId::SLACK; network.node_count() - program.rows().len()],
            network,
            units: Units::Columns(Box::new(embedding)),
            constant: program.constant(),
            format: loaded.format,
            warnings: loaded.warnings,
            integer_arcs: loaded.integer_columns,
            ..Problem::default()
        };
        if program.is_maximization() {
            problem.maximize();
        }
        problem
    }

    /// Whether its arcs are the columns, and its nodes the rows, of a linear program.
    pub fn is_linear_program(&self) -> bool {
        self.embedding().is_some()
    }

    /// The node's supply as the input gives it; for a row, the right-hand side.
    pub fn supply(&self, node: NodeId) -> f64 {
        let of_row = self.embedding().and_then(|rows| rows.right_hand_side(node));
        of_row.unwrap_or_else(|| self.network.supply(node))
    }

    /// A change of the network's supply as a change of the input's: a row may have the other sign.
    pub fn supply_change(&self, node: NodeId, change: f64) -> f64 {
        self.embedding().map_or(1.0, |rows| rows.sign(node)) * change + 0.0
    }

    /// The node whose arcs carry this one's flow. That is the node itself, except for a row that
    /// repeats an earlier one, and `None` for a row that became a bound.
    pub fn balance_node(&self, node: NodeId) -> Option<NodeId> {
        self.embedding()
            .map_or(Some(node), |rows| rows.balance_node(node))
    }

    /// Whether the node is a row that became a bound or part of another row, and so has no arcs.
    pub fn is_folded(&self, node: NodeId) -> bool {
        self.balance_node(node) != Some(node)
    }

    /// The rows, if any, that give the arc its lower and its upper bound in the network.
    pub fn bounding_rows(&self, arc: ArcId) -> [Option<NodeId>; 2] {
        self.embedding()
            .map_or([None; 2], |rows| rows.bounding_rows(arc))
    }

    /// Says which bounds contradict each other, if that is why this node cannot balance.
    pub fn contradiction(&self, node: NodeId) -> Option<String> {
        let (arc, other) = self.embedding()?.dispute(node)?;
        let row = |node| format!("row {}", self.node_label(node));
        let subject = match self.network.arc(arc)? {
            _ if arc.index() < self.own_arcs => format!("column {}", self.arc_label(arc)),
            range => row(range.tail().max(range.head())),
        };
        Some(match other.filter(|&other| other != node) {
            _ if node.number() > self.node_count() => format!("the bounds of {subject} cross"),
            Some(other) if arc.index() >= self.own_arcs => {
                format!("{} contradicts {}", row(node), row(other))
            }
            Some(other) => format!("{} contradicts {} on {subject}", row(node), row(other)),
            None => format!("{} contradicts the bounds of {subject}", row(node)),
        })
    }

    pub(crate) fn embedding(&self) -> Option<&Embedding> {
        match &self.units {
            Units::Columns(embedding) => Some(embedding),
            _ => None,
        }
    }
}
