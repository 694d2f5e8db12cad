//! Reads the rows of an arc table.

use std::collections::HashSet;

use gainflow_model::{Arc, ArcId, NodeId};

use super::cells::{self, is_among, is_missing};
use super::choices::NO_ENDS;
use super::columns::{Columns, TableContext};
use super::ends;
use super::findings::Findings;
use super::meaning::Subject;
use super::nodes::{Nodes, Placement};
use super::phrases::says_two_way;
use super::records::Records;
use super::role::Role;
use super::routes::{RouteTable, Routes};
use super::vocabulary::{DIRECTION, EFFICIENCY, GAIN, MAX, MIN, PROFIT};
use crate::error::{Error, Result, quoted, refuse};

/// An efficiency above this is more likely a percentage than a heat pump's.
const HIGHEST_EFFICIENCY: f64 = 10.0;

/// Each spelling of "total" costs a pass over the arcs.
const MOST_TOTALS: usize = 10;

/// What the rows of one arc table have shown so far.
struct ArcTable<'a> {
    context: &'a TableContext<'a>,
    columns: Columns,
    routes: &'a mut Routes,
    nodes: &'a mut Nodes,
    findings: &'a mut Findings,
    warnings: Vec<String>,
    /// Whether a percent column of gains has had a fraction, and a percentage.
    scales_seen: [bool; 2],
    /// For costs and for profits: whether one is stated, and the doubt about the first that is
    /// marked as missing.
    money: [(bool, Option<Error>); 2],
    /// The nodes named like a sum that have a row with an empty end, and its line.
    totals: Vec<(NodeId, usize)>,
    /// The columns that repeat an end's supply or demand on each of its rows.
    amounts: Vec<EndAmounts>,
}

struct EndAmounts {
    role: Role,
    /// Its number among the fields of the nodes.
    field: usize,
    /// By node number.
    values: Vec<Option<f64>>,
}

/// Adds a table's rows to the routes. With `is_undirected` every link is two-way.
pub(crate) fn read_arcs(
    records: &mut impl Records,
    context: &TableContext,
    is_undirected: bool,
    (routes, nodes): (&mut Routes, &mut Nodes),
    findings: &mut Findings,
) -> Result<()> {
    let mut columns = Columns::new(records.headings(), Subject::Arcs, context, findings);
    let Some(ends) = columns.place(Role::From).zip(columns.place(Role::To)) else {
        refuse!("{NO_ENDS}");
    };
    if columns.is_headed(Role::Profit, PROFIT)
        && columns.place(Role::Cost).is_some()
        && !context.choices.ignores_costs
    {
        let cause = "the costs may have been taken off already (as profit, they are taken off now)";
        findings
            .doubts
            .extend(columns.doubt(Role::Profit, None, cause, &[Role::Profit]));
    }
    let amounts = Role::of_nodes().filter_map(|role| {
        let field = nodes.add_field(
            columns.column(role)?,
            role,
            columns.kinds(role),
            Placement::OnArcs,
        );
        Some(EndAmounts {
            role,
            field,
            values: Vec::new(),
        })
    });
    let (first, first_two_way) = (routes.network.arc_count(), routes.two_way.len());
    let mut table = ArcTable {
        amounts: amounts.collect(),
        context,
        columns,
        routes,
        nodes,
        findings,
        warnings: Vec::new(),
        scales_seen: [false; 2],
        money: Default::default(),
        totals: Vec::new(),
    };
    while records.advance()? {
        table.add(records, ends, is_undirected)?;
    }
    table.warnings.extend(records.finish()?);
    let has_two_way = table.routes.two_way.len() > first_two_way;
    table.finish(first, has_two_way)
}

impl ArcTable<'_> {
    /// `first` is the index of the table's first arc.
    fn finish(mut self, first: usize, has_two_way: bool) -> Result<()> {
        let (network, origin) = (&self.routes.network, &self.context.origin);
        let arcs = &network.arcs()[first..];
        if arcs.is_empty() {
            refuse!("the table has no arcs");
        }
        if let Some(&(node, line)) = self
            .totals
            .iter()
            .find(|total| !ends::is_real(network, total.0))
        {
            return Err(ends::totals_error(&network.node_label(node)).at(line));
        }
        for (is_stated, missing) in std::mem::take(&mut self.money) {
            match missing.filter(|_| !self.context.choices.ignores_costs) {
                Some(doubt) if is_stated => self.findings.doubts.push(doubt),
                Some(_) => self.warnings.push(
                    "a column of costs or profits has no number, so all are read as 0".to_owned(),
                ),
                None => {}
            }
        }
        if self.scales_seen[0] {
            self.warnings.push("no gain is above 1, so they are read as fractions though their heading says percent".to_owned());
        }
        let has = |role| self.columns.place(role).is_some();
        if let Some(title) = origin.titles.iter().find(|title| says_two_way(&title.1))
            && !(has(Role::TwoWay) || has(Role::OneWay) || has_two_way || has_way_back(arcs))
        {
            let cause = "the title speaks of two-way links, but a row is one way; add a column two-way of yes and no";
            self.findings.doubts.push(origin.error_at(title.0, cause));
        }
        if let Some(column) = self.columns.column(Role::Lower)
            && self.columns.is_headed(Role::Lower, MIN | MAX)
            && uses_minus_one_for_none(arcs)
        {
            self.findings.doubts.push(origin.error(format_args!(
                "{column} has -1, which may stand for no bound; empty every cell of a bound that is not meant"
            )));
        }
        let gains = [Role::Gain, Role::GainPercent, Role::Loss, Role::LossPercent];
        let table = RouteTable {
            has_costs: has(Role::Cost) || has(Role::Profit),
            has_limits: [
                has(Role::Lower),
                has(Role::Upper),
                gains.into_iter().any(has),
            ],
            is_oriented: self.context.shown.is_empty(),
            ..RouteTable::new(origin, first..network.arc_count())
        };
        self.routes.tables.push(table);
        self.routes.has_profits |= has(Role::Profit);
        self.routes.has_missing_marks |= self.columns.has_missing_marks;
        self.columns.finish(self.findings);
        self.findings.warn_of(origin, "", self.warnings);
        Ok(())
    }

    fn add(
        &mut self,
        records: &mut impl Records,
        (from, to): (usize, usize),
        is_undirected: bool,
    ) -> Result<()> {
        let tail = ends::node(&mut self.routes.network, &records.text(from))?;
        let head = ends::node(&mut self.routes.network, &records.text(to))?;
        if tail.is_slack() || head.is_slack() {
            self.note_open_row(records, tail.max(head))?;
        }
        let remarks = self
            .columns
            .unused
            .check(records, (tail, head), self.findings);
        let (cost, profit) = self.cost_and_profit(records)?;
        let lower = self
            .columns
            .number(records, Role::Lower, "lower bound")?
            .unwrap_or(0.0);
        let upper = self
            .columns
            .number(records, Role::Upper, "upper bound")?
            .unwrap_or(f64::INFINITY);
        if upper == -1.0 && lower > upper {
            refuse!(
                "the upper bound -1 is below the lower bound; if it stands for no limit, empty the cell"
            );
        }
        let mut arc = Arc::new(tail, head)
            .with_cost(cost - profit)
            .with_bounds(lower, upper)
            .with_gain(self.gain(records)?);
        let id = ArcId::from_index(self.routes.network.arc_count());
        if arc.cost() == f64::INFINITY
            || self.context.choices.maximizes && cost == f64::NEG_INFINITY
        {
            if lower > 0.0 {
                refuse!("an infinite cost forbids the arc, but its lower bound is {lower}");
            }
            let is_open = self.switch(records, Role::Open) != Some(false);
            let bounds = is_open.then(|| (arc.lower(), arc.upper()));
            self.routes.forbidden.push((id, bounds.unwrap_or_default()));
            arc = arc.with_cost(0.0).with_bounds(0.0, 0.0);
        } else if self.switch(records, Role::Open) == Some(false) {
            arc = arc.with_bounds(0.0, 0.0);
        }
        let says_two_way = self
            .switch(records, Role::TwoWay)
            .or(self.switch(records, Role::OneWay).map(|is| !is));
        if says_two_way.unwrap_or(is_undirected || remarks.is_two_way) && tail != head {
            self.routes.two_way.push((id, records.line()));
        }
        for at in 0..self.amounts.len() {
            self.add_amount(records, at, (tail, head))?;
        }
        let name = self
            .columns
            .place(Role::Name)
            .map(|place| records.text(place));
        self.routes
            .network
            .add_arc(name.as_deref().unwrap_or(""), arc)?;
        Ok(())
    }

    fn add_amount(
        &mut self,
        records: &mut impl Records,
        at: usize,
        ends: (NodeId, NodeId),
    ) -> Result<()> {
        let EndAmounts {
            role,
            field,
            values,
        } = &mut self.amounts[at];
        let Some(value) = self.columns.number(records, *role, role.name())? else {
            return Ok(());
        };
        let (node, end) = if role.is_demand() {
            (ends.1, Role::To)
        } else {
            (ends.0, Role::From)
        };
        values.resize(values.len().max(node.number() + 1), None);
        let name = self.routes.network.node_label(node);
        match values[node.number()].replace(value) {
            None if !node.is_slack() && value >= 0.0 => {
                self.nodes.add_value(&name, *field, records.line(), value)?
            }
            Some(first) if first == value => {}
            _ => {
                let cause = format_args!(
                    "it would be the {role} of the node under {end}, but is not one number of 0 or more for each"
                );
                let doubt = self.columns.doubt(*role, Some(records.line()), cause, &[]);
                self.findings.doubts.extend(doubt);
            }
        }
        Ok(())
    }

    #[inline]
    fn cost_and_profit(&mut self, records: &mut impl Records) -> Result<(f64, f64)> {
        let mut cost = self.columns.number(records, Role::Cost, "cost")?;
        let profit = self.columns.number(records, Role::Profit, "profit")?;
        let missing = |role, instead| {
            let column = self
                .columns
                .column(role)
                .filter(|_| self.columns.is_marked_missing(records, role))?;
            Some(column.missing_money(records.line(), &records.text(column.place), instead))
        };
        let [costs, profits] = &mut self.money;
        costs.0 |= cost.is_some();
        profits.0 |= profit.is_some();
        if cost.is_none() && costs.1.is_none() {
            costs.1 = missing(
                Role::Cost,
                "the cost, 0 if the route is free, or inf if there is no route",
            );
        }
        // Beside a cost, it is usual for only some arcs to earn.
        if cost.or(profit).is_none() && profits.1.is_none() {
            profits.1 = missing(
                Role::Profit,
                "the profit, 0 if there is none, or -inf if there is no route",
            );
        }
        for &place in &self.columns.further_costs {
            cost = Some(cost.unwrap_or(0.0) + records.number(place, "cost")?.unwrap_or(0.0));
        }
        if let Some(place) = self.columns.length
            && let Some(rate) = cost.filter(|&rate| rate != 0.0 && rate.is_finite())
        {
            let Some(length) = records.number(place, "length")? else {
                refuse!("the cost is charged on the length, which is missing");
            };
            cost = Some(rate * length);
        }
        Ok((cost.unwrap_or(0.0), profit.unwrap_or(0.0)))
    }

    /// A row with an empty end may be a row of totals. `node` is its other end.
    fn note_open_row(&mut self, records: &impl Records, node: NodeId) -> Result<()> {
        if !node.is_slack() {
            let is_new =
                self.totals.len() < MOST_TOTALS && self.totals.iter().all(|seen| seen.0 != node);
            if is_new
                && self
                    .routes
                    .network
                    .node_name(node)
                    .is_some_and(cells::is_total)
            {
                self.totals.push((node, records.line()));
            }
            return Ok(());
        }
        let mut texts = (0..records.headings().len()).map(|column| records.text(column));
        if let Some(label) = texts.find(|text| cells::is_total(text)) {
            return Err(ends::totals_error(&label));
        }
        if self.warnings.is_empty() {
            self.warnings.push(format!(
                "line {} has neither from nor to, but is read as an arc",
                records.line()
            ));
        }
        Ok(())
    }

    #[cold]
    fn doubt(
        &mut self,
        records: &impl Records,
        role: Role,
        cause: impl std::fmt::Display,
        roles: &[Role],
    ) {
        let doubt = self.columns.doubt(role, Some(records.line()), cause, roles);
        self.findings.doubts.extend(doubt);
    }

    #[inline]
    fn gain(&mut self, records: &mut impl Records) -> Result<f64> {
        let roles = [Role::Gain, Role::GainPercent, Role::Loss, Role::LossPercent];
        let Some((role, place)) = roles
            .into_iter()
            .find_map(|role| Some((role, self.columns.place(role)?)))
        else {
            return Ok(1.0);
        };
        let is_loss = matches!(role, Role::Loss | Role::LossPercent);
        let Some(mut value) =
            self.columns
                .number(records, role, if is_loss { "loss" } else { "gain" })?
        else {
            return Ok(1.0);
        };
        let is_plain = || !records.text(place).ends_with('%');
        let gain_roles = [Role::GainPercent, Role::Gain];
        match role {
            Role::Gain
                if value > HIGHEST_EFFICIENCY
                    && self.columns.is_headed(role, EFFICIENCY)
                    && is_plain() =>
            {
                self.doubt(
                    records,
                    role,
                    format_args!("{value} may be a percentage"),
                    &gain_roles,
                );
            }
            // A spreadsheet exports 95% as 0.95, whatever the heading says.
            Role::GainPercent
                if value != 0.0
                    && self.columns.is_headed(role, GAIN | EFFICIENCY)
                    && is_plain() =>
            {
                self.scales_seen[usize::from(value > 1.0)] = true;
                if self.scales_seen == [true; 2] {
                    self.doubt(
                        records,
                        role,
                        "some values look like fractions, others like percentages",
                        &gain_roles,
                    );
                }
                value /= if value > 1.0 { 100.0 } else { 1.0 };
            }
            Role::GainPercent | Role::LossPercent if is_plain() => value /= 100.0,
            _ => {}
        }
        if is_loss && !(0.0..=1.0).contains(&value) {
            let cause = format_args!("{} is no share of the flow", quoted(&records.text(place)));
            self.doubt(records, role, cause, &[Role::LossPercent]);
        }
        Ok(if is_loss { 1.0 - value } else { value })
    }

    /// The yes or no in the column of this role.
    #[inline]
    fn switch(&mut self, records: &impl Records, role: Role) -> Option<bool> {
        let text = self.columns.place(role).map(|place| records.text(place));
        let text = text.filter(|text| !is_missing(text))?;
        let is_two_way = cells::is_two_way(&text).or(is_among("both", &text).then_some(true));
        let said = match (role, is_two_way) {
            (Role::TwoWay, Some(is)) => Some(is),
            (Role::OneWay, Some(is)) => Some(!is),
            // Under "direction", 0 and 1 are anyone's guess.
            _ if self.columns.is_headed(role, DIRECTION) => None,
            _ => cells::yes_or_no(&text),
        };
        if said.is_none() {
            let cause = format_args!("{} does not say whether the link is {role}", quoted(&text));
            self.doubt(records, role, cause, &[role]);
        }
        said
    }
}

/// Whether two nodes have an arc each way.
fn has_way_back(arcs: &[Arc]) -> bool {
    let links = arcs
        .iter()
        .filter(|arc| !arc.tail().min(arc.head()).is_slack());
    let ends: HashSet<_> = links.map(|arc| (arc.tail(), arc.head())).collect();
    (ends.iter()).any(|&(tail, head)| tail != head && ends.contains(&(head, tail)))
}

/// Whether several links have a lower bound of -1 where no bound is otherwise negative, and no
/// upper bound of 1 makes it a link that runs both ways.
fn uses_minus_one_for_none(arcs: &[Arc]) -> bool {
    let is_link = |arc: &&Arc| !arc.tail().min(arc.head()).is_slack();
    let mut negative = arcs.iter().filter(is_link).filter(|arc| arc.lower() < 0.0);
    let has_zero = || arcs.iter().filter(is_link).any(|arc| arc.lower() == 0.0);
    negative.clone().nth(1).is_some()
        && negative
            .clone()
            .all(|arc| arc.lower() == -1.0 && arc.upper() != 1.0)
        && (negative.any(|arc| arc.upper() == -1.0) || !has_zero())
}
