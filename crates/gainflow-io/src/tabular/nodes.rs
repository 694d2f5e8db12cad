//! What a model's node tables, margins and arc rows say of its nodes, gathered by name.

use std::rc::Rc;

use gainflow_model::{Network, NodeId};

use super::cells::names_sink;
use super::columns::{Columns, TableContext};
use super::ends;
use super::findings::{Column, Findings, Origin};
use super::meaning::Subject;
use super::records::Records;
use super::role::Role;
use super::routes::side_name;
use super::vocabulary::{MAX, MIN, SUPPLY, Words};
use crate::error::{Result, quoted, refuse};
use crate::text::find_spelling;

#[derive(Default)]
pub(crate) struct Nodes {
    /// Serves as an index of the names, in the order in which they were first listed.
    names: Network,
    /// For each name, the last node table that lists it, and the line.
    pub(super) listings: Vec<Option<(usize, usize)>>,
    /// Each node table's column of names.
    pub(super) tables: Vec<Column>,
    pub(super) fields: Vec<Field>,
    pub(super) values: Vec<Value>,
}

/// Where a field's numbers stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placement {
    NodeTable,
    /// Beside or below a matrix.
    Margin,
    /// Repeated on the rows of an arc table.
    OnArcs,
}

/// A column or a margin that gives nodes a number.
pub(super) struct Field {
    pub(super) column: Column,
    pub(super) role: Role,
    /// The kinds of word in its heading; none if the user chose its role.
    pub(super) kinds: Words,
    pub(super) placement: Placement,
    /// Whether it has 0 wherever the node has another amount, as if for "does not apply".
    pub(super) is_zero_filled: bool,
}

impl Field {
    pub(super) fn is_in_table_of(&self, other: &Field) -> bool {
        Rc::ptr_eq(&self.column.origin, &other.column.origin)
    }

    /// Whether it is headed `min` or `max` with no word on what of.
    pub(super) fn is_bare(&self) -> bool {
        self.kinds & (MIN | MAX) != 0 && self.kinds & SUPPLY == 0
    }
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    /// The index of the name.
    pub(super) node: usize,
    pub(super) field: usize,
    pub(super) line: usize,
    /// NaN for money that is marked as missing.
    pub(super) number: f64,
}

/// Which amounts a node has.
#[derive(Clone, Copy, Default)]
pub(super) struct GivenAmounts {
    /// A supply or a capacity, even one of 0.
    pub(super) has_supply: bool,
    pub(super) has_demand: bool,
    /// A supply or a capacity above 0.
    pub(super) gives: bool,
    pub(super) takes: bool,
}

impl Nodes {
    /// Reads a node table.
    pub(crate) fn read(
        &mut self,
        records: &mut impl Records,
        context: &TableContext,
        findings: &mut Findings,
    ) -> Result<()> {
        let mut columns = Columns::new(records.headings(), Subject::Nodes, context, findings);
        let Some(names) = columns.column(Role::Node).cloned() else {
            refuse!("no column has the nodes' names; name it with --column node=HEADING");
        };
        let (table, first_field, first_value) =
            (self.tables.len(), self.fields.len(), self.values.len());
        for role in Role::of_nodes() {
            if let Some(column) = columns.column(role) {
                self.add_field(column, role, columns.kinds(role), Placement::NodeTable);
            }
        }
        for (role, other) in [
            (Role::MinSupply, Role::MinDemand),
            (Role::MaxSupply, Role::MaxDemand),
        ] {
            let is_bare = |field: &Field| field.role == role && field.is_bare();
            if columns.place(Role::Demand).is_some()
                && self.fields[first_field..].iter().any(is_bare)
            {
                let cause = "beside a demand, it is ambiguous";
                findings
                    .doubts
                    .extend(columns.doubt(role, None, cause, &[role, other]));
            }
        }
        let own_fields = first_field..self.fields.len();
        let amounts = columns
            .column(Role::MaxSupply)
            .filter(|_| context.types.is_some());
        let demands =
            amounts.map(|column| self.add_field(column, Role::Demand, 0, Placement::NodeTable));
        let mut row_count = 0;
        while records.advance()? {
            let (name, line) = (records.text(names.place), records.line());
            let node = self.index(&name)?;
            if self.listings[node]
                .replace((table, line))
                .is_some_and(|last| last.0 == table)
            {
                refuse!("node {} is listed twice", quoted(&name));
            }
            let remarks = columns
                .unused
                .check(records, (NodeId::SLACK, NodeId::SLACK), findings);
            let start = self.values.len();
            let is_sink = context
                .types
                .is_some_and(|place| names_sink(&records.text(place)));
            for field in own_fields.clone() {
                let role = self.fields[field].role;
                let field = demands
                    .filter(|_| is_sink && role == Role::MaxSupply)
                    .unwrap_or(field);
                let number = columns.number(records, role, role.name())?.or_else(|| {
                    let is_unpriced = role.is_money()
                        && !context.choices.ignores_costs
                        && columns.is_marked_missing(records, role);
                    is_unpriced.then_some(f64::NAN)
                });
                self.values.extend(number.map(|number| Value {
                    node,
                    field,
                    line,
                    number,
                }));
            }
            let number = |role| {
                self.values[start..]
                    .iter()
                    .find(|it| self.fields[it.field].role == role)
                    .map(|it| it.number)
            };
            if remarks.is_taker
                && number(Role::Supply) > Some(0.0)
                && number(Role::Demand).is_none()
                && columns.is_headed(Role::Supply, SUPPLY)
            {
                let cause = format!(
                    "node {} is described as taking flow, but has a positive supply",
                    quoted(self.name(node))
                );
                findings.doubts.extend(columns.doubt(
                    Role::Supply,
                    Some(line),
                    cause,
                    &[Role::Supply],
                ));
            }
            row_count += 1;
        }
        self.find_zero_filled(first_field, first_value, row_count);
        self.tables.push(names);
        columns.finish(findings);
        findings.warn_of(&context.origin, "node table", records.finish()?);
        Ok(())
    }

    /// Looks at the capacities of the table whose fields and values begin here.
    fn find_zero_filled(&mut self, first_field: usize, first_value: usize, row_count: usize) {
        let is_limit = |role| matches!(role, Role::Capacity | Role::Throughput);
        for field in (first_field..self.fields.len())
            .filter(|&at| is_limit(self.fields[at].role))
            .collect::<Vec<_>>()
        {
            let (mut filled, mut has_limit, mut has_zero, mut has_both) = (0, false, false, false);
            for row in self.values[first_value..].chunk_by(|one, other| one.node == other.node) {
                let Some(limit) = row.iter().find(|value| value.field == field) else {
                    break;
                };
                let is_amount = |role: Role| role.is_supply() || role.is_demand();
                let has_amount = row
                    .iter()
                    .any(|it| is_amount(self.fields[it.field].role) && it.number != 0.0);
                filled += 1;
                has_limit |= limit.number > 0.0;
                has_zero |= has_amount && limit.number == 0.0;
                has_both |= has_amount && limit.number != 0.0;
            }
            self.fields[field].is_zero_filled =
                filled == row_count && has_limit && has_zero && !has_both;
        }
    }

    fn index(&mut self, name: &str) -> Result<usize> {
        if name.is_empty() {
            refuse!("the node's name is missing");
        }
        let node = ends::node(&mut self.names, name)?.number() - 1;
        self.listings.resize(self.names.node_count(), None);
        Ok(node)
    }

    pub(super) fn name(&self, node: usize) -> &str {
        self.names.node_name(NodeId::from_index(node)).unwrap_or("")
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.listings.len()).map(|node| self.name(node))
    }

    pub(super) fn lists(&self, name: &str) -> bool {
        find_spelling(name, |name| self.names.find_node(name)).is_some()
    }

    /// Whether the model has a node table, or amounts anywhere else.
    pub(super) fn is_given(&self) -> bool {
        !self.tables.is_empty() || !self.values.is_empty()
    }

    pub(super) fn add_field(
        &mut self,
        column: &Column,
        role: Role,
        kinds: Words,
        placement: Placement,
    ) -> usize {
        let column = column.clone();
        self.fields.push(Field {
            column,
            role,
            kinds,
            placement,
            is_zero_filled: false,
        });
        self.fields.len() - 1
    }

    pub(super) fn add_value(
        &mut self,
        name: &str,
        field: usize,
        line: usize,
        number: f64,
    ) -> Result<()> {
        let node = self.index(name)?;
        self.values.push(Value {
            node,
            field,
            line,
            number,
        });
        Ok(())
    }

    /// The table and the line that list a node.
    pub(super) fn listing(&self, node: usize) -> Option<(&Origin, usize)> {
        self.listings[node].map(|(table, line)| (&*self.tables[table].origin, line))
    }

    /// Whether the value is an amount of the side that takes flow; `None` for money.
    fn is_of_sink(&self, value: &Value) -> Option<bool> {
        let role = self.fields[value.field].role;
        (role.is_amount()).then(|| role.is_demand() != (value.number < 0.0))
    }

    /// By the number that each node has in this network.
    pub(super) fn amounts_in(&self, network: &Network) -> Vec<GivenAmounts> {
        let mut sides = vec![GivenAmounts::default(); network.node_count() + 1];
        for value in &self.values {
            if let Some(node) = find_spelling(self.name(value.node), |name| network.find_node(name))
                && let Some(is_sink) = self.is_of_sink(value)
            {
                let side = &mut sides[node.number()];
                let (has, is_positive) = match is_sink {
                    true => (&mut side.has_demand, &mut side.takes),
                    false => (&mut side.has_supply, &mut side.gives),
                };
                (*has, *is_positive) = (true, *is_positive || value.number != 0.0);
            }
        }
        sides
    }

    /// Whether no node table gives both supplies and demands.
    pub(super) fn has_sides_apart(&self) -> bool {
        let amounts = || {
            self.fields
                .iter()
                .filter(|it| it.placement == Placement::NodeTable && it.role.is_amount())
        };
        let is_mixed = |one: &Field| {
            amounts()
                .any(|it| it.is_in_table_of(one) && it.role.is_demand() != one.role.is_demand())
        };
        self.fields.iter().any(|field| field.role.is_demand()) && !amounts().any(is_mixed)
    }

    /// Calls each source `from NAME` and each sink `to NAME`.
    pub(super) fn separate_sides(&mut self) -> Result<()> {
        let has_supplies = |field: &Field| {
            (self.fields.iter())
                .any(|it| it.is_in_table_of(field) && it.role.is_amount() && !it.role.is_demand())
        };
        let is_of_sinks: Vec<bool> = self
            .fields
            .iter()
            .map(|field| !has_supplies(field))
            .collect();
        let mut apart = Nodes::default();
        for value in &self.values {
            let is_sink = self.is_of_sink(value).unwrap_or(is_of_sinks[value.field]);
            let node = apart.index(&side_name(self.name(value.node), is_sink))?;
            apart.listings[node] = self.listings[value.node];
            apart.values.push(Value { node, ..*value });
        }
        (self.names, self.listings, self.values) = (apart.names, apart.listings, apart.values);
        Ok(())
    }
}
