//! From a program to the network in it with its few side columns and rows, and back.

mod border;
mod bordered;
mod refusal;
mod subtotals;

use gainflow_model::{ArcId, NodeId};

use crate::embedding::Embedding;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::near_network::{MOST_SIDES, NearNetwork};
use crate::presolve::{Postsolve, presolve};
use crate::program::{Draft, Entry, Program};
use border::Border;
use bordered::Bordered;

/// A program after presolve, as a [`NearNetwork`], with the way back to every original column and row.
///
/// Presolve turns one-entry rows into bounds, substitutes equations of two columns, and removes
/// fixed columns, columns that only add up others or are best at a bound, and rows that cannot
/// bind or leave no choice. An arc that meets no limit joins its two nodes.
/// A row that repeats part of another, as a limit on a hub or a total does, becomes a node.
///
/// The methods that restore a vector take a missing entry as 0. What they return is a claim, for
/// [`check`](crate::check) to test.
#[derive(Clone, Debug)]
pub struct Reduction<'a> {
    program: &'a Program,
    presolved: Program,
    postsolve: Postsolve,
    near_network: NearNetwork,
    /// For each presolved column, its place among the near network's values, and their ratio.
    columns: Vec<(usize, f64)>,
    /// For each presolved row, its place among the near network's duals, and its sign there.
    rows: Vec<(usize, f64)>,
    side_columns: Vec<usize>,
    side_rows: Vec<usize>,
}

impl<'a> Reduction<'a> {
    /// Presolves the program and finds its network, in nearly linear time.
    ///
    /// # Errors
    /// The search needs more than [`MOST_SIDES`] side columns and rows, which the message counts and
    /// names; or a number leaves the range of `f64`.
    pub fn new(program: &'a Program) -> Result<Reduction<'a>> {
        let (presolved, postsolve) = presolve(program)?;
        let Bordered {
            program: presolved,
            by_row,
            origins,
            border,
        } = Bordered::smallest(presolved)?;
        let originals = |is_side: &[bool], indices: &[usize]| -> Vec<usize> {
            let sides = is_side.iter().zip(indices).filter(|(is_side, _)| **is_side);
            sides.map(|(_, &index)| index).collect()
        };
        let side_columns = originals(&border.is_side_column, &postsolve.columns);
        let mut side_rows = originals(&border.is_side_row, &origins);
        side_rows
            .iter_mut()
            .for_each(|row| *row = postsolve.rows[*row]);
        side_rows.sort_unstable();
        side_rows.dedup();
        if border.size() > MOST_SIDES {
            let more = border.size() - side_columns.len() - side_rows.len();
            return Err(refusal::too_many_sides(
                program,
                &side_columns,
                &side_rows,
                more,
            ));
        }
        let mut reduction = Reduction {
            program,
            presolved,
            postsolve,
            near_network: NearNetwork::default(),
            columns: Vec::new(),
            rows: Vec::new(),
            side_columns,
            side_rows,
        };
        reduction.add_network(&border)?;
        reduction.add_sides(&by_row, &border)?;
        Ok(reduction)
    }

    fn add_network(&mut self, border: &Border) -> Result<()> {
        let (presolved, mut draft) = (&self.presolved, Draft::default());
        for (index, &row) in presolved.rows.iter().enumerate() {
            self.rows.push((draft.rows.len(), 1.0));
            draft.rows.extend(border.is_node(index).then_some(row));
        }
        for (index, &column) in presolved.columns.iter().enumerate() {
            let arc = draft.columns.len();
            self.columns.push((arc, 1.0));
            if !border.is_side_column[index] {
                draft.columns.push(column);
                let ends = presolved
                    .entries(index)
                    .iter()
                    .filter(|at| border.is_node(at.0));
                let ends = ends.map(|&(row, value)| Entry::new(self.rows[row].0, arc, value));
                draft.entries.extend(ends);
            }
        }
        // Its messages would number the columns that are left, which the user has never seen.
        let (network, embedding) = Embedding::new(&Program::try_from(draft)?)
            .map_err(|_| crate::Error::new("the model is too badly scaled for 64-bit numbers"))?;
        for (arc, scale) in &mut self.columns {
            *scale = embedding.column_scale(ArcId::from_index(*arc));
        }
        for (node, sign) in &mut self.rows {
            *sign = embedding.sign(NodeId::from_index(*node));
        }
        self.near_network = NearNetwork::new(network);
        self.near_network.set_constant(presolved.constant)
    }

    fn add_sides(&mut self, by_row: &Matrix, border: &Border) -> Result<()> {
        let (presolved, near) = (&self.presolved, &mut self.near_network);
        let (nodes, arcs) = (near.network().node_count(), near.network().arc_count());
        for (index, column) in presolved.columns.iter().enumerate() {
            if border.is_side_column[index] {
                let ends = presolved
                    .entries(index)
                    .iter()
                    .filter(|at| border.is_node(at.0));
                let supplies = ends.map(|&(row, entry)| {
                    let (node, sign) = self.rows[row];
                    (NodeId::from_index(node), -sign * entry)
                });
                self.columns[index] = (
                    arcs + near.add_column(column.cost, column.bounds, supplies)?,
                    1.0,
                );
            }
        }
        for index in (0..presolved.rows.len()).filter(|&row| !border.is_node(row)) {
            let entries = by_row.get(index).iter().map(|&(column, entry)| {
                let (place, scale) = self.columns[column];
                (place, entry / scale)
            });
            let of_arcs = entries.clone().filter(|entry| entry.0 < arcs);
            let of_columns = entries.filter(|entry| entry.0 >= arcs);
            let row = near.add_row(
                presolved.rows[index].sides(),
                of_arcs.map(|(arc, entry)| (ArcId::from_index(arc), entry)),
                of_columns.map(|(place, entry)| (place - arcs, entry)),
            )?;
            self.rows[index] = (nodes + row, 1.0);
        }
        Ok(())
    }

    /// The program as it was given.
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// What is left to solve. Its objective is the program's, negated for a maximisation.
    pub fn near_network(&self) -> &NearNetwork {
        &self.near_network
    }

    /// The program's columns that became side columns, in order.
    pub fn side_columns(&self) -> &[usize] {
        &self.side_columns
    }

    /// The program's rows that became side rows, in order.
    pub fn side_rows(&self) -> &[usize] {
        &self.side_rows
    }

    /// The program's values for these of the near network.
    pub fn values(&self, values: &[f64]) -> Vec<f64> {
        self.restore_values(values, 1.0)
    }

    /// The program's ray for this one of the near network.
    pub fn ray(&self, ray: &[f64]) -> Vec<f64> {
        self.restore_values(ray, 0.0)
    }

    /// The program's duals, in its own sense, for these of the near network.
    pub fn duals(&self, duals: &[f64]) -> Vec<f64> {
        let duals = self.restore_duals(duals, 1.0).into_iter();
        duals
            .map(|dual| self.program.sense() * dual + 0.0)
            .collect()
    }

    /// The program's proof of infeasibility for this one of the near network.
    pub fn farkas(&self, weights: &[f64]) -> Vec<f64> {
        self.restore_duals(weights, 0.0)
    }

    fn restore_values(&self, values: &[f64], weight: f64) -> Vec<f64> {
        let value = |&(place, scale): &(usize, f64)| values.get(place).map_or(0.0, |at| at / scale);
        let presolved: Vec<f64> = self.columns.iter().map(value).collect();
        let mut values = self.postsolve.values(&presolved, weight);
        for (value, column) in values.iter_mut().zip(&self.program.columns) {
            let weighted = |bound: f64| {
                if bound.is_finite() {
                    weight * bound
                } else {
                    bound
                }
            };
            let bounds = column.bounds.map(1.0, weighted);
            *value = value.max(bounds.lower).min(bounds.upper) + 0.0;
        }
        values
    }

    fn restore_duals(&self, duals: &[f64], weight: f64) -> Vec<f64> {
        let dual = |&(place, sign): &(usize, f64)| duals.get(place).map_or(0.0, |at| sign * at);
        let presolved = self.presolved.signed_duals(self.rows.iter().map(dual));
        let prices: Vec<f64> = self
            .presolved
            .prices(&presolved, weight)
            .map(|at| at.value)
            .collect();
        self.program
            .signed_duals(self.postsolve.duals(&presolved, &prices, weight))
    }
}
