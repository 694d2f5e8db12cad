//! A block of numbers with names on two sides: the transport table of the textbooks. Its supplies
//! and demands are in its margins or in other tables.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use gainflow_model::{Arc, NodeId};

use super::cells::{is_no_route, is_numeric};
use super::choices::IF_ARCS;
use super::columns::{Context, columns_beside};
use super::ends;
use super::findings::{Column, Findings, Origin};
use super::heading::Heading;
use super::meaning::{Meaning, Subject, amount_role, speaks_of_profit};
use super::nodes::{Layout, Nodes};
use super::records::Records;
use super::role::Role;
use super::routes::{RouteTable, Routes, side_name};
use super::sample::{Sample, is_sum_or_money};
use crate::error::{Error, Result, quoted, refuse};

/// A gain above this is more likely a percentage.
const HIGHEST_GAIN: f64 = 10.0;

pub(super) struct Matrix {
    origin: Rc<Origin>,
    corner: Column,
    rows: Side,
    columns: Side,
    /// The column of each name across the top.
    places: Vec<usize>,
    /// Row by row; NaN for no route.
    cells: Vec<f64>,
    /// What the cells are.
    role: Role,
    /// Whether the cells are the flows of another matrix, so that only the margins count.
    is_plan: bool,
}

/// The names along one side, and their amounts.
#[derive(Default)]
struct Side {
    names: Vec<String>,
    lines: Vec<usize>,
    margins: Vec<Margin>,
    /// The `<=` or the like that a spreadsheet has between a plan's sums and its amounts.
    relation: Option<std::cmp::Ordering>,
}

struct Margin {
    column: Column,
    role: Role,
    amounts: Vec<Option<f64>>,
}

fn relation(text: &str) -> Option<std::cmp::Ordering> {
    match text {
        "<=" | "≤" | "=<" | "<" => Some(std::cmp::Ordering::Less),
        ">=" | "≥" | "=>" | ">" => Some(std::cmp::Ordering::Greater),
        "=" | "==" => Some(std::cmp::Ordering::Equal),
        _ => None,
    }
}

impl Side {
    /// True if the cell is a relation.
    fn note_relation(&mut self, text: &str) -> Result<bool> {
        let Some(relation) = relation(text) else {
            return Ok(false);
        };
        if *self.relation.get_or_insert(relation) != relation {
            refuse!(
                "the signs along one side of the matrix differ; give its amounts in a node table"
            );
        }
        Ok(true)
    }

    /// Whether its margins are all demands, or none; `None` if it has none or both.
    fn has_demands(&self) -> Option<bool> {
        let mut sides = self.margins.iter().map(|margin| margin.role.is_demand());
        sides
            .next()
            .filter(|&first| sides.all(|side| side == first))
    }

    /// Whether the name at this position has an amount above 0.
    fn has_amount(&self, at: usize) -> bool {
        self.margins
            .iter()
            .any(|margin| margin.amounts[at] > Some(0.0))
    }

    fn position(&self) -> HashMap<&str, usize> {
        self.names.iter().map(String::as_str).zip(0..).collect()
    }

    fn retain(&mut self, is_kept: &[bool]) {
        retain(&mut self.names, is_kept);
        retain(&mut self.lines, is_kept);
        self.margins
            .iter_mut()
            .for_each(|margin| retain(&mut margin.amounts, is_kept));
    }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}

impl Matrix {
    pub(super) fn read(
        records: &mut impl Records,
        sample: &Sample,
        context: &Context,
        findings: &mut Findings,
    ) -> Result<Matrix> {
        let (headings, label) = (&sample.headings, sample.label_place());
        let choices = context.choices_for(Subject::Arcs);
        let column = |place: usize| context.column(place, &headings[place]);
        let is_relation = |place| {
            sample
                .column(place)
                .next()
                .is_some_and(|text| relation(text).is_some())
        };
        let (signs, used): (Vec<usize>, Vec<usize>) = (sample.places().skip(label + 1))
            .filter(|&place| !choices.ignores(place, &headings[place]))
            .partition(|&place| is_relation(place));
        let has_numbers = |&place: &usize| {
            sample.has_numbers(place) || !headings[place].is_empty() && !sample.is_text(place)
        };
        let used: Vec<usize> = used.into_iter().filter(has_numbers).collect();
        let (margins, places) = margin_places(sample, &used);
        let mut matrix = Matrix {
            origin: context.origin.clone(),
            corner: column(label),
            rows: Side::default(),
            columns: Side::default(),
            places,
            cells: Vec::new(),
            role: Role::Cost,
            is_plan: false,
        };
        matrix.columns.names = matrix
            .places
            .iter()
            .map(|&place| headings[place].clone())
            .collect();
        matrix.columns.lines = vec![context.origin.line.unwrap_or(1); matrix.places.len()];
        matrix.rows.margins = margins
            .iter()
            .map(|&(place, role)| Margin {
                column: column(place),
                role,
                amounts: Vec::new(),
            })
            .collect();
        let is_own =
            |place| place <= label || used.binary_search(&place).is_ok() || signs.contains(&place);
        let (mut unused, meanings) = columns_beside(headings, is_own, context);
        let mut is_closed = false;
        while records.advance()? {
            unused.check(records, (NodeId::SLACK, NodeId::SLACK), findings);
            let name = records.text(label).into_owned();
            let mut is_signs = false;
            for &place in matrix.places.iter().filter(|_| name.is_empty()) {
                is_signs |= matrix.columns.note_relation(&records.text(place))?;
            }
            if let Some(role) = matrix.margin_role(records, &name) {
                if matrix
                    .columns
                    .margins
                    .iter()
                    .any(|margin| margin.role == role)
                {
                    refuse!("the cost matrix has a second row of {}", quoted(&name));
                }
                let amounts = matrix
                    .places
                    .iter()
                    .map(|&place| records.number(place, "the amount"));
                let amounts = amounts.collect::<Result<_>>()?;
                matrix.columns.margins.push(Margin {
                    column: context.column(label, &name),
                    role,
                    amounts,
                });
                is_closed = !matrix.rows.names.is_empty();
            } else if is_closed && !is_signs && !is_sum_or_money(&name) {
                refuse!("{} follows the last row of the cost matrix", quoted(&name));
            } else if !is_signs {
                signs.iter().try_for_each(|&place| {
                    matrix.rows.note_relation(&records.text(place)).map(drop)
                })?;
                matrix.add_row(records, name)?;
            }
        }
        findings.warn_of(&context.origin, "", records.finish()?);
        matrix.role = matrix.role_by_name();
        for place in sample.places().skip(label) {
            let margin = margins.iter().find(|margin| margin.0 == place);
            let reading = match margin {
                _ if place == label => Role::Node.name(),
                Some((_, Role::Supply | Role::Capacity)) => Role::MaxSupply.name(),
                Some((_, role)) => role.name(),
                None if matrix.places.binary_search(&place).is_ok() => matrix.role.name(),
                None => unused.reading(place, meanings[place]),
            };
            findings
                .readings
                .push(column(place).reading(Subject::Arcs.name(), reading));
        }
        Ok(matrix)
    }

    /// The role of a row of amounts. A source may be called `Supply`, and has one then.
    fn margin_role(&self, records: &impl Records, name: &str) -> Option<Role> {
        let role = Some(name)
            .filter(|name| !is_numeric(name))
            .and_then(amount_role)?;
        let is_place = |margin: &Margin| {
            margin.role.is_demand() == role.is_demand()
                && is_numeric(&records.text(margin.column.place))
        };
        (!self.rows.margins.iter().any(is_place)).then_some(role)
    }

    fn add_row(&mut self, records: &mut impl Records, name: String) -> Result<()> {
        for &place in &self.places {
            let cell = match is_no_route(&records.text(place)) {
                true => None,
                false => records.number(place, "cost")?,
            };
            self.cells.push(cell.unwrap_or(f64::NAN));
        }
        for margin in &mut self.rows.margins {
            let is_empty = is_no_route(&records.text(margin.column.place));
            let amount = (!is_empty).then(|| records.number(margin.column.place, "the amount"));
            margin.amounts.push(amount.transpose()?.flatten());
        }
        self.rows.names.push(name);
        self.rows.lines.push(records.line());
        Ok(())
    }

    fn has_margins(&self) -> bool {
        !(self.rows.margins.is_empty() && self.columns.margins.is_empty())
    }

    /// Profits where the corner says so. Without margins, its title or name may call the cells
    /// bounds or gains too.
    fn role_by_name(&self) -> Role {
        let role = |text: &str| match Meaning::of(text, Subject::Arcs) {
            Meaning::Role(role, _) if !matches!(role, Role::From | Role::To | Role::Name) => {
                Some(role)
            }
            _ => None,
        };
        let named = role(&self.corner.heading).or_else(|| {
            self.origin
                .captions()
                .find_map(role)
                .filter(|_| !self.has_margins())
        });
        named
            .filter(|&role| role == Role::Profit || !self.has_margins())
            .unwrap_or(Role::Cost)
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.rows
            .names
            .iter()
            .chain(&self.columns.names)
            .any(|own| own == name)
    }

    fn cell(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.places.len() + column]
    }

    /// Whether it has no route, and so only lists amounts.
    fn is_list(&self) -> bool {
        self.is_plan || self.cells.is_empty()
    }

    /// Which of its rows and columns are those of `costs`, if its cells are a plan for them: all
    /// 0, or with their sums beside them, or adding up to the demands.
    fn as_plan_for(&self, costs: &Matrix) -> Option<[Vec<bool>; 2]> {
        let kept = |own: &Side, other: &Side| {
            let names = other.position();
            let is_kept: Vec<bool> = own
                .names
                .iter()
                .map(|name| names.contains_key(name.as_str()))
                .collect();
            (is_kept.iter().filter(|&&is| is).count() == names.len()).then_some(is_kept)
        };
        let (rows, columns) = (
            kept(&self.rows, &costs.rows)?,
            kept(&self.columns, &costs.columns)?,
        );
        let flow = |row, column| self.cell(row, column).max(0.0);
        let own = |is_kept: &[bool]| -> Vec<usize> {
            (0..is_kept.len()).filter(|&at| is_kept[at]).collect()
        };
        let sums = |is_kept: &[bool]| -> Vec<usize> {
            (0..is_kept.len()).filter(|&at| !is_kept[at]).collect()
        };
        let (own_rows, own_columns) = (own(&rows), own(&columns));
        let sent = |row| {
            own_columns
                .iter()
                .map(|&column| flow(row, column))
                .sum::<f64>()
        };
        let received = |column| own_rows.iter().map(|&row| flow(row, column)).sum::<f64>();
        let agree = |one: f64, other: f64| (one - other).abs() <= 1e-6 * one.abs().max(1.0);
        let has_true_sums = sums(&columns)
            .iter()
            .all(|&sum| own_rows.iter().all(|&row| agree(flow(row, sum), sent(row))))
            && sums(&rows).iter().all(|&sum| {
                own_columns
                    .iter()
                    .all(|&column| agree(flow(sum, column), received(column)))
            });
        let meets = |side: &Side| {
            let positions = side.position();
            let demand = |margin: &Margin, column: usize| {
                margin.amounts[*positions.get(self.columns.names[column].as_str())?]
            };
            side.margins.iter().any(|margin| {
                own_columns.iter().all(|&column| {
                    demand(margin, column).is_some_and(|demand| agree(demand, received(column)))
                })
            })
        };
        let is_plan = own_rows.iter().all(|&row| sent(row) == 0.0)
            || rows.contains(&false)
            || columns.contains(&false)
            || meets(&self.columns)
            || meets(&costs.columns);
        (has_true_sums && is_plan && self.role == Role::Cost && !costs.is_list())
            .then_some([rows, columns])
    }

    /// Finds the matrices that are the block which a spreadsheet's solver fills in.
    pub(super) fn find_plans(matrices: &mut [Matrix], findings: &mut Findings) {
        for at in (0..matrices.len()).rev() {
            let others = matrices
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != at);
            let plan = others
                .into_iter()
                .find_map(|(_, costs)| matrices[at].as_plan_for(costs));
            if let Some([rows, columns]) = plan.filter(|_| !matrices[at].is_list()) {
                let matrix = &mut matrices[at];
                matrix.rows.retain(&rows);
                matrix.columns.retain(&columns);
                retain(&mut matrix.places, &columns);
                matrix.is_plan = true;
                let is_cell = |it: &&mut crate::ColumnReading| {
                    it.part == matrix.origin.label && it.reading == Role::Cost.name()
                };
                findings
                    .readings
                    .iter_mut()
                    .filter(is_cell)
                    .for_each(|it| it.reading = "plan, not used");
            }
        }
    }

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
    pub(super) fn complete_as_assignment(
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
    pub(super) fn add_to(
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
                let field = nodes.add_field(&margin.column, role, kinds, Layout::Margin);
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

/// Parts the columns of numbers into margins, with their roles, and places. A market may be called
/// `Load`, and has a demand below it then.
fn margin_places(sample: &Sample, used: &[usize]) -> (Vec<(usize, Role)>, Vec<usize>) {
    let named = used
        .iter()
        .filter_map(|&place| Some((place, amount_role(&sample.headings[place])?)));
    let mut margins: Vec<_> = named.collect();
    if margins.iter().any(|margin| !margin.1.is_demand()) {
        let label = sample.label_place();
        let demands = sample
            .rows
            .iter()
            .find(|row| amount_role(&row[label]).is_some_and(Role::is_demand));
        margins.retain(|(place, role)| {
            !(role.is_demand() && demands.is_some_and(|row| is_numeric(&row[*place])))
        });
    }
    let is_place = |place: &usize| {
        margins
            .binary_search_by_key(place, |margin| margin.0)
            .is_err()
    };
    let places = used.iter().copied().filter(is_place).collect();
    (margins, places)
}
