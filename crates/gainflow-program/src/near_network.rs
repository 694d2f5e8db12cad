//! A network with a few side columns and side rows.

use gainflow_model::{ArcId, Network, NodeId};

use crate::error::{Error, ErrorKind, Result, refuse};
use crate::program::{Column, Draft, Entry, Program};
use crate::row::{Interval, Row};

/// The most side columns and side rows, together, that a [`NearNetwork`] may have.
pub const MOST_SIDES: usize = 200;

/// A network, *side columns* that add to its supplies, and rows over its arcs and those columns.
///
/// A row with one arc is a bound that moves with the columns, as `flow ≤ 0.4·capacity`, and a row
/// with none limits the columns alone. There may be any number of both. A row with two or more
/// arcs is a *side row*, and counts towards [`MOST_SIDES`] as the columns do.
///
/// It is a minimisation. As a [`Program`], its columns are the arcs and then the side columns, and
/// its rows the nodes and then the added rows. Values and duals come in that order; a node's dual
/// is the cost of one more unit of supply, which is its potential negated.
#[derive(Clone, Debug, Default)]
pub struct NearNetwork {
    network: Network,
    columns: Vec<SideColumn>,
    sides: Vec<Interval>,
    /// For each row, where its arcs and its columns end.
    ends: Vec<(u32, u32)>,
    arc_entries: Vec<(ArcId, f64)>,
    column_entries: Vec<(usize, f64)>,
    side_rows: usize,
    constant: f64,
}

/// A side column of a [`NearNetwork`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SideColumn {
    /// What one unit adds to the objective.
    pub cost: f64,
    /// Its bounds.
    pub bounds: Interval,
    /// What one unit adds to the supplies of these nodes.
    pub supplies: Vec<(NodeId, f64)>,
}

/// A row of a [`NearNetwork`]. No entry is 0, and no arc or column repeats.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LinkingRow<'a> {
    /// The least and the most that the sum may be.
    pub sides: Interval,
    /// The factors of the arcs' flows.
    pub arcs: &'a [(ArcId, f64)],
    /// The factors of the side columns.
    pub columns: &'a [(usize, f64)],
}

impl NearNetwork {
    /// The network, as yet without side columns and rows.
    pub fn new(network: Network) -> NearNetwork {
        NearNetwork {
            network,
            ..NearNetwork::default()
        }
    }

    /// Adds a side column and returns its index. Each unit of it adds to the given nodes' supplies.
    ///
    /// # Errors
    /// A number is unusable, the bounds cross, a node is unknown, or there would be more than
    /// [`MOST_SIDES`]. Nothing has changed then.
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: Interval,
        supplies: impl IntoIterator<Item = (NodeId, f64)>,
    ) -> Result<usize> {
        self.require_room()?;
        let bounds = Interval::written(bounds.lower, bounds.upper)?;
        if !cost.is_finite() || bounds.lower > bounds.upper {
            refuse!("a side column needs a finite cost and bounds that do not cross");
        }
        let mut merged = Vec::new();
        let is_known = |node: NodeId| (1..=self.network.node_count()).contains(&node.number());
        append(&mut merged, supplies, "node", is_known)?;
        self.columns.push(SideColumn {
            cost,
            bounds,
            supplies: merged,
        });
        Ok(self.columns.len() - 1)
    }

    /// Adds the row `sides.lower ≤ Σ factor·flow + Σ factor·column ≤ sides.upper`, and returns its
    /// index among the added rows. Factors of one arc or column add up.
    ///
    /// # Errors
    /// A number is unusable, the sides cross, an arc or column is unknown, or there would be more
    /// than [`MOST_SIDES`]. Nothing has changed then.
    pub fn add_row(
        &mut self,
        sides: Interval,
        arcs: impl IntoIterator<Item = (ArcId, f64)>,
        columns: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<usize> {
        let sides = Interval::written(sides.lower, sides.upper)?;
        if sides.lower > sides.upper {
            refuse!("the sides of a row cannot cross");
        }
        let known = (self.arc_entries.len(), self.column_entries.len());
        let append_all = || {
            append(&mut self.arc_entries, arcs, "arc", |arc| {
                self.network.arc(arc).is_some()
            })?;
            append(&mut self.column_entries, columns, "column", |at| {
                at < self.columns.len()
            })?;
            if self.arc_entries.len() > known.0 + 1 {
                self.require_room()?;
                self.side_rows += 1;
            }
            Ok(())
        };
        if let Err(error) = { append_all }() {
            self.arc_entries.truncate(known.0);
            self.column_entries.truncate(known.1);
            return Err(error);
        }
        self.sides.push(sides);
        self.ends.push((
            self.arc_entries.len() as u32,
            self.column_entries.len() as u32,
        ));
        Ok(self.sides.len() - 1)
    }

    /// Sets what is added to the objective.
    ///
    /// # Errors
    /// It is not finite.
    pub fn set_constant(&mut self, constant: f64) -> Result<()> {
        if !constant.is_finite() {
            refuse!("the objective's constant cannot be {constant}");
        }
        self.constant = constant;
        Ok(())
    }

    fn require_room(&self) -> Result<()> {
        if self.columns.len() + self.side_rows < MOST_SIDES {
            return Ok(());
        }
        let message = format!("a network may have at most {MOST_SIDES} side columns and rows");
        Err(Error::new(message).with_kind(ErrorKind::NotANetwork))
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The side columns.
    pub fn columns(&self) -> &[SideColumn] {
        &self.columns
    }

    /// The added rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = LinkingRow<'_>> + Clone {
        (0..self.sides.len()).map(|index| {
            let start = index
                .checked_sub(1)
                .map_or((0, 0), |before| self.ends[before]);
            let end = self.ends[index];
            LinkingRow {
                sides: self.sides[index],
                arcs: &self.arc_entries[start.0 as usize..end.0 as usize],
                columns: &self.column_entries[start.1 as usize..end.1 as usize],
            }
        })
    }

    /// How many of the rows have two or more arcs.
    pub fn side_row_count(&self) -> usize {
        self.side_rows
    }

    /// What is added to the objective.
    pub fn constant(&self) -> f64 {
        self.constant
    }
}

/// Appends the entries in order, with those of one key added up and zeros left out.
fn append<K: Copy + Ord + std::fmt::Display>(
    all: &mut Vec<(K, f64)>,
    entries: impl IntoIterator<Item = (K, f64)>,
    noun: &str,
    is_known: impl Fn(K) -> bool,
) -> Result<()> {
    let start = all.len();
    all.extend(entries);
    all[start..].sort_by_key(|entry| entry.0);
    let (mut kept, mut sum) = (start, 0.0);
    for at in start..all.len() {
        let (key, value) = all[at];
        sum += value;
        if !is_known(key) {
            refuse!("there is no {noun} {key}");
        }
        if !sum.is_finite() {
            refuse!("{noun} {key} has the factor {sum}");
        }
        if sum != 0.0 && all.get(at + 1).is_none_or(|next| next.0 != key) {
            all[kept] = (key, std::mem::take(&mut sum));
            kept += 1;
        }
    }
    all.truncate(kept);
    Ok(())
}

impl TryFrom<&NearNetwork> for Program {
    type Error = Error;

    /// # Errors
    /// The whole is larger than a program may be.
    fn try_from(near: &NearNetwork) -> Result<Program> {
        let (network, mut draft) = (&near.network, Draft::default());
        for (node, &supply) in network.node_ids().zip(network.supplies()) {
            draft.rows.push(Row::new(crate::Relation::Equal, supply)?);
            draft.row_names.push(network.node_name(node).unwrap_or(""));
        }
        let mut add_column = |cost: f64, bounds: Interval, ends: &[(NodeId, f64)], sign: f64| {
            let column = draft.columns.len();
            draft.columns.push(Column { cost, bounds });
            let entry = |&(node, value): &(NodeId, f64)| {
                Some(Entry::new(node.index()?, column, sign * value))
            };
            draft.entries.extend(ends.iter().filter_map(entry));
        };
        for (id, arc) in network.arc_ids().zip(network.arcs()) {
            add_column(
                arc.cost(),
                Interval::new(arc.lower(), arc.upper()),
                &arc.column(),
                1.0,
            );
            draft.column_names.push(network.arc_name(id).unwrap_or(""));
        }
        for column in &near.columns {
            add_column(column.cost, column.bounds, &column.supplies, -1.0);
        }
        for LinkingRow {
            sides,
            arcs,
            columns,
        } in near.rows()
        {
            let row = draft.rows.len();
            draft.rows.push(Row::between(sides.lower, sides.upper)?);
            let arcs = arcs.iter().map(|&(arc, value)| (arc.index(), value));
            let columns = columns
                .iter()
                .map(|&(at, value)| (network.arc_count() + at, value));
            let entries = arcs.chain(columns);
            draft
                .entries
                .extend(entries.map(|(column, value)| Entry::new(row, column, value)));
        }
        draft.constant = near.constant;
        Program::try_from(draft)
    }
}
