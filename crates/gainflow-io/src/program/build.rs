//! Makes the network of a program.

use std::collections::HashMap;

use gainflow_model::support::Groups;
use gainflow_model::{Arc, Network, NodeId};

use super::column::{self, Ends};
use super::embedding::{Constant, Embedding, Overlay};
use super::folding::{self, Folding, Role};

use super::matrix::{self, Matrix};
use super::model::LinearProgram;
use super::orientation;
use super::row::Relation;
use crate::error::Result;
use crate::range_arc::add_range_arc;

/// The network, still in the program's sense, and the way back. Empties the program's rows.
///
/// # Errors
/// The program is no network, or a number leaves the range of `f64` on the way.
pub(crate) fn embed(program: &mut LinearProgram) -> Result<(Network, Embedding)> {
    let columns = matrix::by_column(program)?;
    let folding = folding::fold(program, &columns)?;
    let ends = ends(&columns, &folding);
    let signs = orientation::signs(program, &folding.roles, &ends);
    let (mut arcs, scales) = (ends.iter().zip(&program.columns))
        .map(|(&ends, column)| column::to_arc(ends, &signs, column.cost))
        .unzip::<_, _, Vec<_>, _>();
    let mut embedding = lay_out(program, &columns, folding, signs, scales);
    arcs.extend(range_arcs(&mut embedding));
    embedding.limiting_rows = Groups::new(
        arcs.len(),
        (0..embedding.rows.len()).filter_map(|row| {
            let (arc, factor) = embedding.limited_arc(row)?;
            Some((arc, (row, factor)))
        }),
    );
    let network = fill(program, &mut embedding, arcs)?;
    Ok((network, embedding))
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
    program: &mut LinearProgram,
    columns: &Matrix,
    Folding { roles, constants }: Folding,
    signs: Vec<f64>,
    scales: Vec<f64>,
) -> Embedding {
    let constant = |&column: &usize| {
        let bounds_it =
            |row: usize| matches!(roles[row], Role::Bound { column: own, .. } if own == column);
        let entries = columns
            .get(column)
            .iter()
            .filter(|entry| !bounds_it(entry.0));
        Constant {
            column,
            value: 0.0,
            entries: entries.copied().collect(),
        }
    };
    let constant_places = constants.iter().copied().zip(0..).collect();
    let constants: Vec<Constant> = constants.iter().map(constant).collect();
    let entries = constants.iter().enumerate().flat_map(|(place, constant)| {
        let entries = constant.entries.iter();
        entries.map(move |&(row, entry)| (row, (place, entry)))
    });
    Embedding {
        columns: program.columns.iter().map(|column| column.bounds).collect(),
        rows: std::mem::take(&mut program.rows),
        constant_entries: Groups::new(roles.len(), entries),
        roles,
        signs,
        scales,
        ranged_rows: Vec::new(),
        limiting_rows: Groups::new(0, std::iter::empty()),
        constants,
        constant_places,
        crossed: HashMap::new(),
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
fn fill(program: &mut LinearProgram, embedding: &mut Embedding, arcs: Vec<Arc>) -> Result<Network> {
    let unchanged = Overlay::default();
    for place in 0..embedding.constants.len() {
        let limits = embedding.limits(embedding.constants[place].column, &unchanged);
        embedding.constants[place].value = limits.bounds.lower;
    }
    let mut network = std::mem::take(&mut program.row_names).into_network()?;
    for (index, arc) in arcs.into_iter().enumerate() {
        let limits = embedding.limits(index, &unchanged);
        let bounds = embedding.arc_bounds(index, &limits);
        let arc = arc.with_bounds(bounds.lower, bounds.upper);
        if index >= embedding.columns.len() {
            add_range_arc(&mut network, arc)?;
        } else if let Err(error) = network.add_arc(program.column_names.get(index), arc) {
            return Err(program.blame(index, format_args!("is too badly scaled: {error}")));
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
