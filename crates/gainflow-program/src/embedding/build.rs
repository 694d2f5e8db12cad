//! Makes the network of a program.

use gainflow_model::{Arc, Network, NodeId};

use super::column::{self, Ends};
use super::folding::{self, Folding, Role};
use super::orientation;
use super::{Constant, Embedding, Overlay};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::program::{Program, blame};
use crate::row::Relation;

impl Embedding {
    /// The program's network, with its costs still in the program's sense, and the way back.
    ///
    /// # Errors
    /// A column has more than two entries even when one-entry rows are bounds, parallel rows are
    /// one and fixed columns are constants; or a number leaves the range of `f64` on the way.
    pub fn new(program: &Program) -> Result<(Network, Embedding)> {
        let folding = folding::fold(program, &program.matrix)?;
        let ends = ends(&program.matrix, &folding);
        let signs = orientation::signs(program, &folding.roles, &ends);
        let (mut arcs, scales) = (ends.into_iter().zip(&program.columns))
            .map(|(ends, column)| column::to_arc(ends, &signs, column.cost))
            .unzip::<_, _, Vec<_>, _>();
        let mut embedding = lay_out(program, folding, signs, scales);
        arcs.extend(range_arcs(&mut embedding));
        let mut embedding = embedding.indexed();
        let network = fill(program, &mut embedding, arcs)?;
        Ok((network, embedding))
    }
}

fn ends(columns: &Matrix, folding: &Folding) -> Vec<Ends> {
    let ends = (0..columns.keys()).map(|column| {
        let entries = columns.get(column).iter().copied();
        let mut nodes = entries.filter(|entry| folding.roles[entry.0].is_node());
        [nodes.next(), nodes.next()]
    });
    let mut ends: Vec<Ends> = ends.collect();
    folding
        .constants
        .iter()
        .for_each(|&column| ends[column] = [None; 2]);
    ends
}

/// The embedding, as yet without range arcs, limiting rows and the constants' values.
fn lay_out(
    program: &Program,
    Folding { roles, constants }: Folding,
    signs: Vec<f64>,
    scales: Vec<f64>,
) -> Embedding {
    let constant = |&column: &usize| {
        let bounds_it =
            |row: usize| matches!(roles[row], Role::Bound { column: own, .. } if own == column);
        let entries = program
            .matrix
            .get(column)
            .iter()
            .filter(|entry| !bounds_it(entry.0));
        Constant {
            column,
            value: 0.0,
            entries: entries.copied().collect(),
        }
    };
    Embedding {
        columns: program.columns.iter().map(|column| column.bounds).collect(),
        rows: program.rows.clone(),
        constants: constants.iter().map(constant).collect(),
        roles,
        signs,
        scales,
        ..Embedding::empty()
    }
}

/// An arc for each node that is no equation. The slack of an inequality flows forwards.
fn range_arcs(embedding: &mut Embedding) -> Vec<Arc> {
    let mut arcs = Vec::new();
    for (index, row) in embedding.rows.iter().enumerate() {
        let scale = match (embedding.roles[index], row.relation) {
            (Role::Lead, _) => 1.0,
            (Role::Node, Relation::Equal) => continue,
            (Role::Node, Relation::AtMost(_)) => -1.0,
            (Role::Node, _) if row.is_free() => -1.0,
            (Role::Node, _) => 1.0,
            _ => continue,
        };
        let node = NodeId::from_index(index);
        arcs.push(match scale == embedding.signs[index] {
            true => Arc::new(NodeId::SLACK, node),
            false => Arc::new(node, NodeId::SLACK),
        });
        embedding.scales.push(scale);
        embedding.ranged_rows.push(index);
    }
    arcs
}

/// Works out every constant, bound and supply.
fn fill(program: &Program, embedding: &mut Embedding, arcs: Vec<Arc>) -> Result<Network> {
    let unchanged = Overlay::default();
    for place in 0..embedding.constants.len() {
        let limits = embedding.limits(embedding.constants[place].column, &unchanged);
        embedding.constants[place].value = limits.bounds.lower;
    }
    let mut network = Network::default();
    for row in 0..program.rows.len() {
        network.add_node(program.row_names.get(row), 0.0)?;
    }
    for (index, arc) in arcs.into_iter().enumerate() {
        let limits = embedding.limits(index, &unchanged);
        let bounds = embedding.arc_bounds(index, &limits);
        let arc = arc.with_bounds(bounds.lower, bounds.upper);
        if index >= embedding.columns.len() {
            // One name would make the network store a place for every arc's.
            let name = match network.has_arc_names() {
                true => format!(
                    "slack of {}",
                    network.node_label(arc.tail().max(arc.head()))
                ),
                false => String::new(),
            };
            network.add_arc(&name, arc)?;
        } else if let Err(error) = network.add_arc(program.column_names.get(index), arc) {
            return Err(blame(
                &program.column_names,
                index,
                format_args!("is too badly scaled: {error}"),
            ));
        }
        for (row, gap) in limits.clashes {
            network.set_supply(NodeId::from_index(row), gap)?;
        }
        if limits.own_gap > 0.0 {
            embedding
                .crossed
                .insert(index, network.add_node("", limits.own_gap)?);
        }
    }
    for row in (0..embedding.rows.len()).filter(|&row| embedding.roles[row] == Role::Node) {
        network.set_supply(NodeId::from_index(row), embedding.supply(row, &unchanged))?;
    }
    Ok(network)
}
