//! From a matrix that has been read to arcs and amounts.

use std::collections::HashSet;

use gainflow_model::{Arc, NodeId};

use super::{Margin, Matrix, Side};
use crate::error::{Error, Result, quoted, refuse};
use crate::tabular::findings::Column;
use crate::tabular::heading::Heading;
use crate::tabular::meaning::{Meaning, speaks_of_profit};
use crate::tabular::nodes::Placement;
use crate::tabular::routes::{RouteTable, side_name};
use crate::tabular::sample::is_sum_or_money;
use crate::tabular::{Findings, IF_ARCS, Nodes, Role, Routes, Subject, ends};

/// A gain above this is more likely a percentage.
const HIGHEST_GAIN: f64 = 10.0;

impl Matrix {
    /// Whether a name on both sides is one node. It is not where sources and sinks are merely
    /// numbered alike, or where each place is both and flow goes straight from one to another.
    fn has_hubs(&self, shared: &[(usize, usize)]) -> bool {
        let is_free = |&(row, column): &(usize, usize)| {
            self.cell(row, column) == 0.0 || !self.cell(row, column).is_finite()
        };
        if self.rows.margins.is_empty() || self.columns.margins.is_empty() {
            return shared.len() < self.rows.names.len().min(self.places.len())
                || shared.iter().all(is_free);
        }
        let amounts = |&(row, column): &(usize, usize)| {
            usize::from(self.rows.has_amount(row)) + usize::from(self.columns.has_amount(column))
        };
        let has_same_sides = shared.len() == self.rows.names.len().max(self.places.len());
        shared
            .iter()
            .all(|name| amounts(name) == 0 || amounts(name) == 1 && is_free(name))
            && (!has_same_sides || shared.iter().any(|name| amounts(name) == 0))
    }

    /// The positions of each name that is on both sides.
    fn shared_names(&self) -> Vec<(usize, usize)> {
        let (columns, rows) = (self.columns.position(), self.rows.names.iter().enumerate());
        let shared = rows.filter_map(|(row, name)| Some((row, *columns.get(name.as_str())?)));
        shared.filter(|_| !self.is_list()).collect()
    }

    /// Refuses a name that is no place's.
    fn check_names(&self, findings: &mut Findings) -> Result<()> {
        for (side, is_row) in [(&self.columns, false), (&self.rows, true)] {
            let mut seen = HashSet::new();
            for (at, (name, &line)) in side.names.iter().zip(&side.lines).enumerate() {
                let error = |cause: &dyn std::fmt::Display| match is_row {
                    true => self.origin.error_at(line, cause),
                    false => self.origin.error(cause),
                };
                if name.is_empty() {
                    return Err(error(&"a row or column of the cost matrix has no name"));
                } else if !seen.insert(name) {
                    return Err(error(&format_args!(
                        "{} is twice on one side of the cost matrix; {IF_ARCS}",
                        quoted(name)
                    )));
                } else if is_sum_or_money(name) && is_row {
                    findings.doubts.push(error(&format_args!(
                        "{} is no place of a cost matrix; delete the row",
                        quoted(name)
                    )));
                } else if is_sum_or_money(name) {
                    findings.doubts.push(self.no_place(self.places[at], name));
                } else if side.margins.iter().any(|margin| {
                    margin.amounts[at].is_some_and(|amount| amount < 0.0) && !self.is_square()
                }) {
                    return Err(error(&format_args!(
                        "{} needs a supply or demand of 0 or more",
                        quoted(name)
                    )));
                }
            }
        }
        let is_limit = |margin: &&Margin| {
            matches!(margin.role, Role::Supply | Role::MaxSupply | Role::Capacity)
        };
        let mut limits = self.rows.margins.iter().filter(is_limit);
        if let (Some(first), Some(_)) = (limits.next(), limits.next()) {
            findings
                .doubts
                .push(self.no_place(first.column.place, &first.column.heading));
        }
        Ok(())
    }

    /// Whether the same names are on both sides.
    fn is_square(&self) -> bool {
        self.rows.names == self.columns.names
    }

    fn no_place(&self, place: usize, heading: &str) -> Error {
        let column = Column {
            place,
            heading: heading.to_owned(),
            ..self.corner.clone()
        };
        self.origin.error(format_args!(
            "{column} is no place of a cost matrix; give {} or, {IF_ARCS}",
            column.ignore_flag()
        ))
    }

    /// A title or a name that speaks of profits, where the cells would be read as costs.
    fn check_sense(&self, maximizes: bool, findings: &mut Findings) {
        let title = self
            .origin
            .titles
            .iter()
            .find(|title| speaks_of_profit(&title.1));
        let is_named = !self.has_margins() && self.origin.captions().any(speaks_of_profit);
        if self.role == Role::Cost
            && !maximizes
            && (title.is_some() || is_named || speaks_of_profit(&self.corner.heading))
        {
            let advice = match self.origin.has_siblings.get() {
                true => "write Profit in its corner",
                false => "give --maximize",
            };
            let error = Error::new(format_args!(
                "the title speaks of profits; {advice} if the matrix holds them, or else reword it"
            ));
            findings.doubts.push(
                self.origin.locate(
                    title
                        .into_iter()
                        .fold(error, |error, title| error.at(title.0)),
                ),
            );
        }
    }

    /// Gives a square matrix that has no amounts anywhere those of an assignment.
    pub(crate) fn complete_as_assignment(
        matrices: &mut [Matrix],
        findings: &mut Findings,
    ) -> Result<()> {
        if matrices.iter().any(Matrix::has_margins) {
            return Ok(());
        }
        let is_only = matrices.iter().filter(|matrix| !matrix.is_list()).count() == 1;
        let matrix = matrices.iter_mut().find(|matrix| !matrix.is_list());
        matrix.map_or(Ok(()), |matrix| matrix.assign(is_only, findings))
    }

    fn assign(&mut self, is_only: bool, findings: &mut Findings) -> Result<()> {
        let (size, shared) = (self.places.len(), self.shared_names());
        if !is_only
            || self.rows.names.len() != size
            || !shared.is_empty() && self.has_hubs(&shared)
            || !self.role.is_money()
            || self
                .columns
                .names
                .iter()
                .any(|name| name.len() > 1 && Meaning::of(name, Subject::Arcs) == Meaning::Note)
        {
            return Err(self.origin.error(format_args!(
                "the cost matrix has no supplies or demands; give them in its margins or in node tables (--nodes) or, {IF_ARCS}"
            )));
        }
        for (side, role) in [
            (&mut self.rows, Role::Supply),
            (&mut self.columns, Role::Demand),
        ] {
            let column = Column {
                heading: String::new(),
                ..self.corner.clone()
            };
            side.margins.push(Margin {
                column,
                role,
                amounts: vec![Some(1.0); size],
            });
            side.relation = Some(std::cmp::Ordering::Equal);
        }
        findings.warnings.push("the matrix is square and has no supplies or demands, so it is read as an assignment of each row to one column".to_owned());
        Ok(())
    }

    /// The nodes are the rows and then the columns, and the arcs go row by row.
    pub(crate) fn add_to(
        &self,
        (routes, nodes): (&mut Routes, &mut Nodes),
        maximizes: bool,
        findings: &mut Findings,
    ) -> Result<()> {
        self.check_names(findings)?;
        self.add_margins(nodes, findings)?;
        if self.is_list() {
            return Ok(());
        }
        self.check_sense(maximizes, findings);
        let mut captions = self.origin.captions().chain([self.corner.heading.as_str()]);
        if !self.has_margins()
            && captions.any(|text| Meaning::of(text, Subject::Arcs) == Meaning::Length)
        {
            findings.warn_of(
                &self.origin,
                "",
                ["the distances or times of the matrix are read as costs".to_owned()],
            );
        }
        findings.units.note(
            &self.corner,
            Role::Cost,
            !Heading::new(&self.corner.heading).is_per_length(),
        );
        let shared = self.shared_names();
        let has_two_sides = !shared.is_empty() && !self.has_hubs(&shared);
        if has_two_sides
            && let Some(&(row, _)) = shared.iter().find(|&&(row, column)| {
                !self.rows.margins.is_empty()
                    && !self.rows.has_amount(row)
                    && !self.columns.has_amount(column)
            })
        {
            findings.warn_of(&self.origin, "", [format!("{} is read as a source and a sink, so nothing passes through it; if it is a hub, give the amounts in a node table", quoted(&self.rows.names[row]))]);
        }
        let rows_are_sinks = match (self.rows.has_demands(), self.columns.has_demands()) {
            (_, Some(true)) => Some(false),
            (Some(true), _) => Some(true),
            _ => None,
        };
        let is_reversed = rows_are_sinks == Some(true);
        let mut add_nodes = |side: &Side, is_sink| -> Result<Vec<NodeId>> {
            let add = |name: &String| match has_two_sides {
                true => ends::node(&mut routes.network, &side_name(name, is_sink)),
                false => ends::node(&mut routes.network, name),
            };
            side.names.iter().map(add).collect()
        };
        let (rows, columns) = (
            add_nodes(&self.rows, is_reversed)?,
            add_nodes(&self.columns, !is_reversed)?,
        );
        let first = routes.network.arc_count();
        for (row, cells) in self.cells.chunks(columns.len()).enumerate() {
            for (&column, &cell) in columns
                .iter()
                .zip(cells)
                .filter(|(column, _)| **column != rows[row])
            {
                let arc = if is_reversed {
                    Arc::new(column, rows[row])
                } else {
                    Arc::new(rows[row], column)
                };
                let added = self.arc(arc, cell).and_then(|arc| {
                    Ok(arc.map(|arc| routes.network.add_arc("", arc)).transpose()?)
                });
                added.map_err(|error| self.origin.locate(error.at(self.rows.lines[row])))?;
            }
        }
        let is_free = |arc: &Arc| arc.cost() == 0.0;
        if self.role == Role::Cost
            && !has_two_sides
            && self.is_square()
            && routes.network.arcs()[first..].iter().any(is_free)
        {
            findings.doubts.push(self.origin.error("a 0 off the diagonal may be a free route or none; empty the cells that are no route or, if it is free, list the routes as a table of arcs"));
        }
        routes.has_two_sides |= has_two_sides;
        routes.has_profits |= self.role == Role::Profit;
        routes.tables.push(RouteTable {
            is_matrix: true,
            is_oriented: rows_are_sinks.is_some() || has_two_sides || self.is_square(),
            has_costs: self.role.is_money(),
            has_limits: [Role::Lower, Role::Upper, Role::Gain]
                .map(|role| self.role.family() == role),
            ..RouteTable::new(&self.origin, first..routes.network.arc_count())
        });
        Ok(())
    }

    /// The arc with a cell's value; `None` for no route.
    fn arc(&self, arc: Arc, cell: f64) -> Result<Option<Arc>> {
        Ok(Some(match self.role {
            _ if cell.is_nan() || cell == f64::INFINITY => return Ok(None),
            Role::Cost => arc.with_cost(cell),
            Role::Profit => arc.with_cost(0.0 - cell),
            Role::Lower => arc.with_lower(cell),
            Role::Upper => arc.with_upper(cell),
            Role::Gain if cell <= HIGHEST_GAIN => arc.with_gain(cell),
            Role::Loss if (0.0..=1.0).contains(&cell) => arc.with_gain(1.0 - cell),
            role => refuse!(
                "by its name the matrix holds each route's {role}, which is read only as a fraction; write it so, or list the routes as a table of arcs"
            ),
        }))
    }

    fn add_margins(&self, nodes: &mut Nodes, findings: &mut Findings) -> Result<()> {
        use std::cmp::Ordering::{Equal, Greater, Less};

        for side in [&self.rows, &self.columns] {
            for margin in &side.margins {
                // No kinds of word mark a role that is certain, such as a supply that is exact.
                let (role, kinds) = match (side.relation, margin.role.is_demand()) {
                    (Some(Less), true) => (Role::MaxDemand, 0),
                    (Some(Greater), true) => (Role::MinDemand, 0),
                    (Some(Equal), true) => (Role::Demand, 0),
                    (Some(Greater), false) => (Role::MinSupply, 0),
                    (Some(Equal), false) => (Role::Supply, 0),
                    _ => (margin.role, Heading::new(&margin.column.heading).kinds),
                };
                findings.units.note(&margin.column, role, true);
                let field = nodes.add_field(&margin.column, role, kinds, Placement::Margin);
                for ((name, &line), amount) in
                    side.names.iter().zip(&side.lines).zip(&margin.amounts)
                {
                    amount
                        .map(|amount| nodes.add_value(name, field, line, amount))
                        .transpose()?;
                }
            }
        }
        Ok(())
    }
}
