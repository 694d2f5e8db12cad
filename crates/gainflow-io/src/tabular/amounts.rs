//! Gives a network its supplies and demands, fixed or within a range, their prices, and the
//! capacities of its nodes.

use gainflow_model::{Arc, NodeId};

use super::capacity::{self, IncidentArcs};
use super::cells::{self, is_numeric};
use super::ends;
use super::findings::Findings;
use super::nodes::{Field, Nodes, Placement, Value};
use super::role::Role;
use super::vocabulary::CAPACITY;
use crate::error::{Error, Result, quoted, refuse};
use crate::problem::{Problem, RangeEnd};
use crate::range_arc::add_range_arc;
use crate::text::find_spelling;

const SUPPLY_RANGE: [Role; 2] = [Role::MinSupply, Role::MaxSupply];
const DEMAND_RANGE: [Role; 2] = [Role::MinDemand, Role::MaxDemand];
const FIELDS: usize = Role::COUNT - Role::Supply as usize;

/// All that is said of one node.
struct NodeRow<'a> {
    name: &'a str,
    nodes: &'a Nodes,
    /// By role.
    values: [Option<&'a Value>; FIELDS],
    arcs: IncidentArcs,
}

/// What the routes say of how amounts are meant.
pub(super) struct Shape {
    /// Whether it is a transport problem, in which a source's supply is a limit.
    pub(super) has_supply_limits: bool,
    pub(super) has_several_legs: bool,
}

/// What applying the rows has shown so far.
struct Amounts<'a> {
    problem: &'a mut Problem,
    findings: &'a mut Findings,
    shape: Shape,
    has_sources: bool,
    /// By field: whether it has raised a doubt. One is enough.
    is_doubted: Vec<bool>,
    throughputs: Vec<(NodeId, f64, bool)>,
}

/// Returns the nodes that are listed.
pub(super) fn apply(
    nodes: &mut Nodes,
    problem: &mut Problem,
    shape: Shape,
    findings: &mut Findings,
) -> Result<Vec<NodeId>> {
    nodes.values.sort_by_key(|value| value.node);
    let nodes = &*nodes;
    let find = |(at, name): (usize, &str)| match find_spelling(name, |name| {
        problem.network.find_node(name)
    }) {
        Some(node) => Ok(node),
        None => match nodes.listing(at).filter(|_| cells::is_total(name)) {
            Some((origin, line)) => Err(origin.locate(ends::totals_error(name).at(line))),
            None => Ok(problem.network.add_node(name, 0.0)?),
        },
    };
    let listed: Vec<NodeId> = nodes.names().enumerate().map(find).collect::<Result<_>>()?;
    let arcs = IncidentArcs::of_all(&problem.network);
    let is_source = |value: &Value| match nodes.fields[value.field].role {
        Role::Supply => value.number > 0.0,
        Role::Demand => value.number < 0.0,
        Role::Capacity => !arcs[listed[value.node].number()].has_inflow,
        role => role.is_supply(),
    };
    let mut amounts = Amounts {
        has_sources: arcs[0].has_outflow || nodes.values.iter().any(is_source),
        is_doubted: vec![false; nodes.fields.len()],
        problem,
        findings,
        shape,
        throughputs: Vec::new(),
    };
    let (mut has_priced_supply, mut unpriced) = (false, None);
    for values in nodes.values.chunk_by(|one, other| one.node == other.node) {
        let node = listed[values[0].node];
        let mut row = amounts.row(nodes, values, arcs[node.number()]);
        let is_supplier = match amounts.apply(&mut row, node) {
            Ok(is_supplier) => is_supplier,
            // It may come of a column that is in doubt.
            Err(_) if !amounts.findings.doubts.is_empty() => continue,
            Err(error) => {
                let last = values[values.len() - 1];
                return Err(nodes.fields[last.field]
                    .column
                    .origin
                    .locate(error.at(last.line)));
            }
        };
        if is_supplier && row.is_priced() {
            has_priced_supply = true;
        } else if is_supplier {
            unpriced = unpriced.or(values.iter().find(|value| value.number.is_nan()));
        }
    }
    if let Some(value) = unpriced.filter(|_| has_priced_supply) {
        let column = &nodes.fields[value.field].column;
        let instead = "what the supply costs, or 0 if it is free";
        amounts
            .findings
            .doubts
            .push(column.missing_money(value.line, "NA", instead));
    }
    capacity::limit_throughputs(amounts.problem, &amounts.throughputs)?;
    Ok(listed)
}

impl<'a> NodeRow<'a> {
    fn slot(&mut self, role: Role) -> &mut Option<&'a Value> {
        &mut self.values[role as usize - Role::Supply as usize]
    }

    fn value(&self, role: Role) -> Option<&'a Value> {
        self.values[role as usize - Role::Supply as usize]
    }

    fn get(&self, role: Role) -> Option<f64> {
        self.value(role).map(|value| value.number)
    }

    fn field(&self, role: Role) -> Option<&'a Field> {
        self.value(role)
            .map(|value| &self.nodes.fields[value.field])
    }

    fn range(&self, roles: [Role; 2]) -> Option<(f64, f64)> {
        let [least, most] = roles.map(|role| self.get(role));
        least
            .or(most)
            .map(|_| (least.unwrap_or(0.0), most.unwrap_or(f64::INFINITY)))
    }

    fn fixed(&self) -> f64 {
        self.get(Role::Supply).unwrap_or(0.0) - self.get(Role::Demand).unwrap_or(0.0)
    }

    fn is_priced(&self) -> bool {
        self.get(Role::Price).or(self.get(Role::NodeCost)).is_some()
    }

    /// Whether it has a supply or a demand other than 0, fixed or as a bound.
    fn has_amount(&self) -> bool {
        let mut amounts = Role::of_nodes().filter(|role| role.is_supply() || role.is_demand());
        amounts.any(|role| self.get(role).is_some_and(|amount| amount != 0.0))
    }

    /// A table without empty cells has 0 where a column does not apply.
    fn drop_unmeant_zeros(&mut self) {
        for (range, other) in [(DEMAND_RANGE, SUPPLY_RANGE), (SUPPLY_RANGE, DEMAND_RANGE)] {
            let is_plant = range == DEMAND_RANGE
                && !self.arcs.has_inflow
                && self.get(Role::Capacity) > Some(0.0);
            if range
                .iter()
                .all(|&role| self.get(role).unwrap_or(0.0) == 0.0)
                && (self.fixed() != 0.0 || self.range(other).is_some() || is_plant)
            {
                range.into_iter().for_each(|role| *self.slot(role) = None);
            }
        }
        for role in [Role::Capacity, Role::Throughput] {
            if self.field(role).is_some_and(|field| field.is_zero_filled) && self.has_amount() {
                *self.slot(role) = None;
            }
        }
    }
}

impl Amounts<'_> {
    /// Raises a doubt about a value, unless its field has raised one.
    fn doubt(&mut self, value: &Value, doubt: impl FnOnce() -> Error) {
        if !std::mem::replace(&mut self.is_doubted[value.field], true) {
            self.findings.doubts.push(doubt());
        }
    }

    /// Merges what the tables say of a node.
    fn row<'a>(
        &mut self,
        nodes: &'a Nodes,
        values: &'a [Value],
        arcs: IncidentArcs,
    ) -> NodeRow<'a> {
        let mut row = NodeRow {
            name: nodes.name(values[0].node),
            nodes,
            values: [None; FIELDS],
            arcs,
        };
        for value in values.iter().filter(|value| !value.number.is_nan()) {
            let field = &nodes.fields[value.field];
            let is_hub = arcs.has_inflow && arcs.has_outflow;
            if field.placement == Placement::Margin
                && value.number == 0.0
                && is_hub
                && (field.role != Role::Capacity || !self.shape.has_several_legs)
            {
                continue;
            }
            let Some(first) = row.slot(field.role).replace(value) else {
                continue;
            };
            let other = &nodes.fields[first.field];
            let is_copy = first.number == value.number
                && [field, other]
                    .iter()
                    .any(|it| it.placement != Placement::NodeTable);
            if !is_copy {
                let origin = &field.column.origin;
                if origin.sheet != other.column.origin.sheet {
                    self.findings.question_sheet(origin);
                }
                let (name, other) = (quoted(row.name), &other.column.origin.label);
                let cause = format_args!(
                    "node {name} has a {} in {other} too; write it once",
                    field.role
                );
                self.doubt(value, || origin.error_at(value.line, cause));
            }
        }
        row.drop_unmeant_zeros();
        row
    }

    /// True if the node supplies.
    fn apply(&mut self, row: &mut NodeRow, node: NodeId) -> Result<bool> {
        self.check_shared_name(row)?;
        if let Some(is_supplier) = self.apply_margin(row, node)? {
            return Ok(is_supplier);
        }
        let throughput = self.throughput(row)?;
        let is_supplier = self.apply_amount(row, node)?;
        self.throughputs
            .extend(throughput.map(|limit| (node, limit, is_supplier)));
        Ok(is_supplier)
    }

    /// A supply and a demand under one name may be those of a source and a sink numbered alike.
    fn check_shared_name(&mut self, row: &NodeRow) -> Result<()> {
        let given = |roles: &[Role]| {
            roles
                .iter()
                .find_map(|&role| row.value(role).filter(|it| it.number != 0.0))
        };
        let (Some(supply), Some(demand)) = (
            given(&[Role::Supply, Role::MaxSupply, Role::Capacity]),
            given(&[Role::Demand]),
        ) else {
            return Ok(());
        };
        let advice = "if a source and a sink share this name, give them different ones";
        if row.arcs.has_loop {
            refuse!(
                "node {} has a supply, a demand and an arc to itself: {advice}",
                quoted(row.name)
            );
        }
        let names = |value: &Value| {
            let origin = &row.nodes.fields[value.field].column.origin;
            let table = row
                .nodes
                .tables
                .iter()
                .find(|names| std::rc::Rc::ptr_eq(&names.origin, origin));
            table.map(|names| names.heading.to_lowercase())
        };
        let is_on_arcs = row.nodes.fields[demand.field].placement == Placement::OnArcs;
        if is_numeric(row.name) && (is_on_arcs || names(supply) != names(demand)) {
            let origin = &row.nodes.fields[demand.field].column.origin;
            let cause = format_args!(
                "node {} has a supply and, apart from it, a demand: {advice}, or else list both in one node table",
                quoted(row.name)
            );
            self.doubt(demand, || origin.error_at(demand.line, cause));
        }
        Ok(())
    }

    /// In a transport table a supply is a limit. Where it is all that is said of a node, it stays
    /// the node's supply, so that it can be changed, and what is not sent goes to the slack node.
    /// Then this tells whether the node supplies.
    fn apply_margin(&mut self, row: &mut NodeRow, node: NodeId) -> Result<Option<bool>> {
        if let (Some(value), Some(field)) = (row.value(Role::Supply), row.field(Role::Supply))
            && field.kinds != 0
            && value.number >= 0.0
            && row.get(Role::MaxSupply).is_none()
            && match field.placement {
                Placement::Margin => true,
                Placement::OnArcs => !row.arcs.has_inflow,
                Placement::NodeTable => {
                    self.shape.has_supply_limits
                        && !row.arcs.has_inflow
                        && row.arcs.has_outflow
                        && row.get(Role::Demand).unwrap_or(0.0) == 0.0
                }
            }
        {
            if row.arcs.has_inflow && self.shape.has_several_legs {
                let cause = format_args!(
                    "node {} is reached by another leg, so its supply may be a stock of its own or the most that passes through it; give it in a node table, as max supply or throughput",
                    quoted(row.name)
                );
                self.doubt(value, || field.column.origin.error_at(value.line, cause));
            }
            *row.slot(Role::MaxSupply) = row.slot(Role::Supply).take();
        }
        let mut roles = Role::of_nodes().filter(|&role| row.value(role).is_some());
        let (Some(role), None) = (roles.next(), roles.next()) else {
            return Ok(None);
        };
        let is_margin = row
            .field(role)
            .is_some_and(|field| field.placement == Placement::Margin || field.role != role);
        let (amount, arcs) = (row.get(role).unwrap_or(0.0), row.arcs);
        let (outwards, inwards) = (Arc::new(node, NodeId::SLACK), Arc::new(NodeId::SLACK, node));
        let (supply, arc) = match (role, amount.is_infinite()) {
            _ if !is_margin || arcs.has_inflow && arcs.has_outflow => return Ok(None),
            (Role::MaxSupply | Role::Capacity, _) if arcs.has_inflow => return Ok(None),
            (Role::MaxSupply | Role::Capacity, false) => (amount, outwards),
            (Role::MaxSupply | Role::Capacity, true) => (0.0, inwards),
            (Role::MaxDemand | Role::MinDemand, true) => (0.0, outwards),
            (Role::MinDemand, false) => (0.0 - amount, outwards),
            (Role::MaxDemand, false) => (0.0 - amount, inwards),
            _ => return Ok(None),
        };
        self.problem.network.set_supply(node, supply)?;
        add_range_arc(&mut self.problem.network, arc)?;
        Ok(Some(!role.is_demand()))
    }

    /// The most that passes through the node. A capacity that is its greatest supply becomes that.
    fn throughput(&mut self, row: &mut NodeRow) -> Result<Option<f64>> {
        let (arcs, nodes, name, has_sources) = (row.arcs, row.nodes, row.name, self.has_sources);
        let mut unclear = |value: Option<&Value>| {
            let roles = &[Role::Throughput, Role::MaxSupply, Role::MaxDemand];
            if let Some(value) = value {
                let (column, cause) = (
                    &nodes.fields[value.field].column,
                    format!("it is unclear what it limits at node {}", quoted(name)),
                );
                self.doubt(value, || column.doubt(Some(value.line), cause, roles));
            }
            Ok(None)
        };
        let has_least = row.get(Role::MinSupply).is_some();
        if arcs.has_inflow
            && !has_least
            && !row.is_priced()
            && row.field(Role::MaxSupply).is_some_and(Field::is_bare)
        {
            return unclear(row.slot(Role::MaxSupply).take());
        }
        let has_amount = row.fixed() != 0.0
            || row.get(Role::MaxSupply).is_some()
            || row.range(DEMAND_RANGE).is_some();
        let mut role = Role::Throughput;
        if let Some(field) = row.field(Role::Capacity) {
            let has_supply_column = || {
                (nodes.fields.iter()).any(|it| matches!(it.role, Role::Supply | Role::MaxSupply))
            };
            let is_chosen = field.kinds & CAPACITY == 0;
            // At a bus of a grid, a capacity beside a demand is a generator's.
            let may_be_generator = || {
                row.get(Role::Demand).is_some_and(|demand| demand != 0.0)
                    && arcs.has_outflow
                    && !has_supply_column()
            };
            let has_no_through_flow =
                !has_amount && (!arcs.has_outflow || row.is_priced() || has_least);
            if !arcs.has_inflow && !has_amount {
                *row.slot(Role::MaxSupply) = row.slot(Role::Capacity).take();
            } else if row.get(Role::Throughput).is_some()
                || !is_chosen && (!has_sources || has_no_through_flow || may_be_generator())
            {
                return unclear(row.slot(Role::Capacity).take());
            } else {
                role = Role::Capacity;
            }
        }
        match row.get(role) {
            Some(limit) if limit < 0.0 => {
                refuse!("node {}: the capacity {limit} is negative", quoted(name))
            }
            Some(0.0)
                if arcs.has_inflow
                    && arcs.has_outflow
                    && row.field(role).is_some_and(|field| field.is_zero_filled) =>
            {
                if let (Some(value), Some(field)) = (row.value(role), row.field(role)) {
                    let cause = format_args!(
                        "{} has 0 where it does not apply, so at node {} it may close the node or set no limit; empty the cells that do not apply",
                        field.column,
                        quoted(name)
                    );
                    self.doubt(value, || field.column.origin.error_at(value.line, cause));
                }
                Ok(None)
            }
            limit => Ok(limit.filter(|limit| limit.is_finite())),
        }
    }

    /// Sets the node's supply, or adds the arc for its range or price. True if it supplies.
    fn apply_amount(&mut self, row: &NodeRow, node: NodeId) -> Result<bool> {
        let (fixed, network) = (row.fixed(), &mut self.problem.network);
        let (price, cost) = (
            row.get(Role::Price).unwrap_or(0.0),
            row.get(Role::NodeCost).unwrap_or(0.0),
        );
        let ((least, most), is_demand) = match (row.range(SUPPLY_RANGE), row.range(DEMAND_RANGE)) {
            (Some(_), Some(_)) => refuse!("a node takes one range, of supply or of demand"),
            (Some(range), None) if fixed != 0.0 && has_demand_apart(row) => {
                network.set_supply(node, fixed)?;
                (range, false)
            }
            (Some(_), None) | (None, Some(_)) if fixed != 0.0 => {
                refuse!("a node takes a fixed amount or a range, not both")
            }
            (Some(range), None) => (range, false),
            (None, Some(range)) => (range, true),
            (None, None) if !row.is_priced() => {
                network.set_supply(node, fixed)?;
                return Ok(fixed > 0.0);
            }
            (None, None) if row.get(Role::Supply).or(row.get(Role::Demand)).is_none() => {
                if price == 0.0 && cost == 0.0 {
                    return Ok(false);
                }
                refuse!("a price needs a supply, a demand or a range")
            }
            (None, None) if fixed.is_infinite() => ((0.0, f64::INFINITY), fixed < 0.0),
            (None, None) => ((fixed.abs(), fixed.abs()), fixed < 0.0),
        };
        let arc = match is_demand {
            true => Arc::new(node, NodeId::SLACK).with_cost(cost - price),
            false => Arc::new(NodeId::SLACK, node).with_cost(cost + price),
        };
        if least > most {
            refuse!(
                "node {}: the minimum {least} exceeds the maximum {most}",
                network.node_label(node)
            );
        }
        let id = add_range_arc(network, arc.with_bounds(least, most))?;
        self.problem.supply_arcs.insert(node, id);
        if most == 0.0
            && row
                .get(Role::MaxSupply)
                .or(row.get(Role::MaxDemand))
                .is_some()
        {
            self.problem.range_ends.insert(node, RangeEnd::Most);
        }
        self.problem
            .priced_arcs
            .extend((price != 0.0).then_some(id));
        Ok(!is_demand && most > 0.0)
    }
}

/// Whether the node's fixed amount is a demand from a table of its own, as a bus's load is beside
/// its generator.
fn has_demand_apart(row: &NodeRow) -> bool {
    row.field(Role::Demand).is_some_and(|demand| {
        let others = Role::of_nodes().filter(|&role| role != Role::Demand);
        let mut fields = others.filter_map(|role| row.field(role));
        row.get(Role::Supply).is_none() && fields.all(|field| !field.is_in_table_of(demand))
    })
}
