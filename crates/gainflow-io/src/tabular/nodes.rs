//! The node table: supplies and demands, fixed or within a range, their prices, and capacities.

use gainflow_model::{Arc, Network, NodeId};

use super::capacity::{self, Sides};
use super::cells;
use super::choices::Choices;
use super::columns::Columns;
use super::ends;
use super::meaning::Subject;
use super::records::Records;
use super::role::Role;
use super::vocabulary::{CAPACITY, MAX, MIN, SUPPLY};
use crate::error::{Error, Result, quoted, refuse};
use crate::problem::{Problem, RangeEnd};
use crate::range_arc::add_range_arc;
use crate::text::find_spelling;

pub(crate) struct Nodes {
    pub(super) columns: Columns,
    rows: Vec<NodeRow>,
    pub(super) warnings: Vec<String>,
    /// Puts an error with a line into the table's file.
    locate: Box<dyn Fn(Error) -> Error>,
}

struct NodeRow {
    name: String,
    line: usize,
    supply: Option<f64>,
    demand: Option<f64>,
    supply_range: [Option<f64>; 2],
    demand_range: [Option<f64>; 2],
    throughput: Option<f64>,
    capacity: Option<f64>,
    price: Option<f64>,
    cost: Option<f64>,
    /// The refusal of a price or cost that is marked as missing, should the node supply.
    unpriced: Option<Error>,
}

impl Nodes {
    /// `locate` is for the errors that only show beside the arcs.
    pub(crate) fn read(
        records: &mut impl Records,
        choices: &Choices,
        locate: impl Fn(Error) -> Error + 'static,
    ) -> Result<Nodes> {
        let mut columns = Columns::new(records.headings(), Subject::Nodes, choices)?;
        let Some(name) = columns.place(Role::Node) else {
            refuse!("no column has the nodes' names; name it with --column node=HEADING");
        };
        for (role, other) in [
            (Role::MinSupply, Role::MinDemand),
            (Role::MaxSupply, Role::MaxDemand),
        ] {
            if columns.place(Role::Demand).is_some() && is_bare(&columns, role) {
                return Err(columns.doubt(
                    role,
                    "beside a demand, it is ambiguous",
                    &[role, other],
                ));
            }
        }
        let (mut rows, mut names) = (Vec::new(), Network::default());
        while records.advance()? {
            let name = records.text(name).into_owned();
            if name.is_empty() {
                refuse!("the node's name is missing");
            }
            if ends::node(&mut names, &name)?.number() <= rows.len() {
                refuse!("node {} is listed twice", quoted(&name));
            }
            let remarks = columns
                .unused
                .check(records, (NodeId::SLACK, NodeId::SLACK))?;
            let line = records.line();
            let mut number = |role: Role| columns.number(records, role, role.name());
            let mut row = NodeRow {
                name,
                line,
                supply: number(Role::Supply)?,
                demand: number(Role::Demand)?,
                supply_range: [number(Role::MinSupply)?, number(Role::MaxSupply)?],
                demand_range: [number(Role::MinDemand)?, number(Role::MaxDemand)?],
                throughput: number(Role::Throughput)?,
                capacity: number(Role::Capacity)?,
                price: number(Role::Price)?,
                cost: number(Role::NodeCost)?,
                unpriced: None,
            };
            if row.price.or(row.cost).is_none() && !choices.ignores_costs {
                let instead = "what the supply costs, or 0 if it is free";
                let missing = |role| columns.missing_money(records, role, instead);
                row.unpriced = missing(Role::Price).or_else(|| missing(Role::NodeCost));
            }
            if remarks.is_taker
                && row.fixed() > 0.0
                && row.demand.is_none()
                && columns.is_headed(Role::Supply, SUPPLY)
            {
                let cause = format_args!(
                    "node {} is described as taking flow, but has a positive supply",
                    quoted(&row.name)
                );
                return Err(columns.doubt(Role::Supply, cause, &[Role::Supply]));
            }
            rows.push(row);
        }
        let warnings = records.finish()?;
        Ok(Nodes {
            columns,
            rows,
            warnings,
            locate: Box::new(locate),
        })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row.name.as_str())
    }

    pub(crate) fn warn(&mut self, warnings: impl Iterator<Item = String>) {
        self.warnings.extend(warnings);
    }

    /// Gives the problem its supplies, ranges and capacities, and returns the nodes that are listed.
    pub(super) fn apply(&self, problem: &mut Problem) -> Result<Vec<NodeId>> {
        let located = |row: &NodeRow, error: Error| (self.locate)(error.at(row.line));
        let find = |row: &NodeRow| row.find(problem).map_err(|error| located(row, error));
        let listed: Vec<NodeId> = self.rows.iter().map(find).collect::<Result<_>>()?;
        let (sides, mut throughputs) = (Sides::of_all(&problem.network), Vec::new());
        let has_sources = sides[0].has_outflow
            || self
                .rows
                .iter()
                .zip(&listed)
                .any(|(row, node)| row.is_source(sides[node.number()]));
        let mut suppliers = Vec::new();
        for (row, &node) in self.rows.iter().zip(&listed) {
            let mut apply = || {
                let (max_supply, throughput) =
                    self.limits(row, sides[node.number()], has_sources)?;
                let is_supplier = row.apply(problem, node, max_supply)?;
                suppliers.extend(is_supplier.then_some(row));
                throughputs.extend(throughput.map(|limit| (node, limit, is_supplier)));
                Ok(())
            };
            apply().map_err(|error| located(row, error))?;
        }
        if suppliers.iter().any(|row| row.price.or(row.cost).is_some())
            && let Some(error) = suppliers.iter().find_map(|row| row.unpriced.clone())
        {
            return Err((self.locate)(error));
        }
        capacity::limit_throughputs(problem, &throughputs)?;
        Ok(listed)
    }

    /// The most that the node supplies, and the most that passes through it.
    fn limits(
        &self,
        row: &NodeRow,
        sides: Sides,
        has_sources: bool,
    ) -> Result<(Option<f64>, Option<f64>)> {
        let name = || quoted(&row.name);
        let unclear = |role| {
            let cause = format!("it is unclear what it limits at node {}", name());
            Err(self.columns.doubt(
                role,
                cause,
                &[Role::Throughput, Role::MaxSupply, Role::MaxDemand],
            ))
        };
        let is_given = |amount: Option<f64>| amount.is_some_and(|amount| amount != 0.0);
        if sides.has_loop
            && is_given(row.supply.or(row.supply_range[1]).or(row.capacity))
            && is_given(row.demand)
        {
            refuse!(
                "node {} has a supply, a demand and an arc to itself: if a source and a sink share \
                 this name, give them different ones",
                name()
            );
        }
        let [min_supply, max_supply] = row.supply_range;
        let is_priced = row.price.or(row.cost).is_some();
        if sides.has_inflow
            && max_supply.is_some()
            && min_supply.is_none()
            && !is_priced
            && is_bare(&self.columns, Role::MaxSupply)
        {
            return unclear(Role::MaxSupply);
        }
        let has_amount =
            row.fixed() != 0.0 || max_supply.is_some() || row.demand_range != [None; 2];
        let has_supply_column = self
            .columns
            .place(Role::Supply)
            .or(self.columns.place(Role::MaxSupply))
            .is_some();
        let is_chosen = !self.columns.is_headed(Role::Capacity, CAPACITY);
        let throughput = match row.capacity {
            None => row.throughput,
            Some(capacity) if !sides.has_inflow && !has_amount => {
                return Ok((Some(capacity), row.throughput));
            }
            Some(_) if row.throughput.is_some() => return unclear(Role::Capacity),
            Some(capacity) if is_chosen => Some(capacity),
            Some(_) if !has_sources => return unclear(Role::Capacity),
            Some(_) if !has_amount && (!sides.has_outflow || is_priced || min_supply.is_some()) => {
                return unclear(Role::Capacity);
            }
            // At a bus of a grid, a capacity beside a demand is a generator's.
            Some(_) if is_given(row.demand) && sides.has_outflow && !has_supply_column => {
                return unclear(Role::Capacity);
            }
            capacity => capacity,
        };
        match throughput {
            Some(limit) if limit < 0.0 => {
                refuse!("node {}: the capacity {limit} is negative", name())
            }
            _ => Ok((max_supply, throughput.filter(|limit| limit.is_finite()))),
        }
    }
}

/// Whether the column is headed `min` or `max` with no word on what of.
fn is_bare(columns: &Columns, role: Role) -> bool {
    columns.is_headed(role, MIN | MAX) && !columns.is_headed(role, SUPPLY)
}

impl NodeRow {
    fn fixed(&self) -> f64 {
        self.supply.unwrap_or(0.0) - self.demand.unwrap_or(0.0)
    }

    fn is_source(&self, sides: Sides) -> bool {
        self.fixed() > 0.0
            || self.supply_range != [None; 2]
            || self.capacity.is_some() && !sides.has_inflow
    }

    fn find(&self, problem: &mut Problem) -> Result<NodeId> {
        match find_spelling(&self.name, |name| problem.network.find_node(name)) {
            Some(node) => Ok(node),
            None if cells::is_total(&self.name) => Err(ends::totals_error(&self.name)),
            None => Ok(problem.network.add_node(&self.name, 0.0)?),
        }
    }

    /// Sets the node's supply, or adds the arc for its range or price. True if it supplies.
    fn apply(&self, problem: &mut Problem, node: NodeId, max_supply: Option<f64>) -> Result<bool> {
        let fixed = self.fixed();
        let ranges = [
            ([self.supply_range[0], max_supply], false),
            (self.demand_range, true),
        ];
        let mut ranges = ranges.into_iter().filter(|(range, _)| *range != [None; 2]);
        let (least, most, is_demand) = match (ranges.next(), ranges.next()) {
            (Some(_), Some(_)) => refuse!("a node takes one range, of supply or of demand"),
            (Some(_), None) if fixed != 0.0 => {
                refuse!("a node takes a fixed amount or a range, not both")
            }
            (Some(([least, most], is_demand)), None) => (
                least.unwrap_or(0.0),
                most.unwrap_or(f64::INFINITY),
                is_demand,
            ),
            (None, _) if self.price.or(self.cost).is_none() => {
                problem.network.set_supply(node, fixed)?;
                return Ok(fixed > 0.0);
            }
            (None, _) if self.supply.or(self.demand).is_none() => {
                refuse!("a price needs a supply, a demand or a range")
            }
            (None, _) if fixed.is_infinite() => (0.0, f64::INFINITY, fixed < 0.0),
            (None, _) => (fixed.abs(), fixed.abs(), fixed < 0.0),
        };
        let (price, cost) = (self.price.unwrap_or(0.0), self.cost.unwrap_or(0.0));
        let arc = if is_demand {
            Arc::new(node, NodeId::SLACK).with_cost(cost - price)
        } else {
            Arc::new(NodeId::SLACK, node).with_cost(cost + price)
        };
        if least > most {
            refuse!(
                "node {}: the minimum {least} exceeds the maximum {most}",
                problem.node_label(node)
            );
        }
        let id = add_range_arc(&mut problem.network, arc.with_bounds(least, most))?;
        problem.supply_arcs.insert(node, id);
        if most == 0.0 && max_supply.or(self.demand_range[1]).is_some() {
            problem.range_ends.insert(node, RangeEnd::Most);
        }
        problem.priced_arcs.extend((price != 0.0).then_some(id));
        Ok(!is_demand && most > 0.0)
    }
}
