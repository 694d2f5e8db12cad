//! Reads the rows of an arc table.

use std::borrow::Cow;
use std::collections::HashSet;

use gainflow_model::{Arc, ArcId, Network, NodeId};

use super::cells::{self, is_among, is_missing};
use super::choices::Choices;
use super::columns::Columns;
use super::ends;
use super::meaning::Subject;
use super::records::Records;
use super::role::Role;
use super::vocabulary::{DIRECTION, EFFICIENCY, GAIN, PROFIT};
use crate::error::{Error, Result, quoted, refuse};

/// An efficiency above this is more likely a percentage than a heat pump's.
const HIGHEST_EFFICIENCY: f64 = 10.0;

/// Each spelling of "total" costs a pass over the arcs.
const MOST_TOTALS: usize = 10;

/// The arcs as the table has them. A profit is a negative cost.
pub(crate) struct Arcs {
    pub(super) network: Network,
    pub(super) columns: Columns,
    /// With their lines.
    pub(super) two_way: Vec<(ArcId, usize)>,
    /// The arcs that an infinite cost closes, with the bounds that they would have.
    pub(super) forbidden: Vec<(ArcId, (f64, f64))>,
    pub(super) warnings: Vec<String>,
    /// Whether a percent column of gains has had a fraction, and a percentage.
    scales_seen: [bool; 2],
    /// For costs and for profits: whether one is stated, and the refusal of the first that is
    /// marked as missing.
    money: [(bool, Option<Error>); 2],
    /// The nodes named like a sum that have a row with an empty end, and its line.
    totals: Vec<(NodeId, usize)>,
}

impl Arcs {
    /// `network` has the nodes that are known already. With `is_undirected` every link is two-way.
    pub(crate) fn read(
        records: &mut impl Records,
        network: Network,
        is_undirected: bool,
        choices: &Choices,
    ) -> Result<Arcs> {
        let columns = Columns::new(records.headings(), Subject::Arcs, choices)?;
        let Some(ends) = columns.place(Role::From).zip(columns.place(Role::To)) else {
            refuse!(
                "no columns are from and to; name them with --column from=HEADING --column to=HEADING"
            );
        };
        if columns.is_headed(Role::Profit, PROFIT)
            && columns.place(Role::Cost).is_some()
            && !choices.ignores_costs
        {
            let cause =
                "the costs may have been taken off already (as profit, they are taken off now)";
            return Err(columns.doubt(Role::Profit, cause, &[Role::Profit]));
        }
        let mut arcs = Arcs {
            network,
            columns,
            two_way: Vec::new(),
            forbidden: Vec::new(),
            warnings: Vec::new(),
            scales_seen: [false; 2],
            money: Default::default(),
            totals: Vec::new(),
        };
        while records.advance()? {
            arcs.add(records, ends, is_undirected, choices)?;
        }
        arcs.warnings.extend(records.finish()?);
        if arcs.network.arc_count() == 0 {
            refuse!("the table has no arcs");
        }
        if let Some(&(node, line)) = arcs
            .totals
            .iter()
            .find(|total| !ends::is_real(&arcs.network, total.0))
        {
            return Err(ends::totals_error(&arcs.network.node_label(node)).at(line));
        }
        for (is_stated, missing) in std::mem::take(&mut arcs.money) {
            match missing.filter(|_| !choices.ignores_costs) {
                Some(error) if is_stated => return Err(error),
                Some(_) => arcs.warnings.push(
                    "a column of costs or profits has no number, so all are read as 0".to_owned(),
                ),
                None => {}
            }
        }
        if arcs.scales_seen[0] {
            arcs.warnings.push("no gain is above 1, so they are read as fractions though their heading says percent".to_owned());
        }
        Ok(arcs)
    }

    /// Whether the table speaks of directions: by a column, a two-way link, or a row for a way back.
    pub(crate) fn has_directions(&self) -> bool {
        let arcs = self.network.arcs().iter();
        let links = arcs.filter(|arc| !arc.tail().min(arc.head()).is_slack());
        let ends: HashSet<_> = links.map(|arc| (arc.tail(), arc.head())).collect();
        let has_column = |role| self.columns.place(role).is_some();
        has_column(Role::TwoWay)
            || has_column(Role::OneWay)
            || !self.two_way.is_empty()
            || ends
                .iter()
                .any(|&(tail, head)| tail != head && ends.contains(&(head, tail)))
    }

    pub(crate) fn node_names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.network
            .node_ids()
            .map(|node| self.network.node_label(node))
    }

    fn add(
        &mut self,
        records: &mut impl Records,
        (from, to): (usize, usize),
        is_undirected: bool,
        choices: &Choices,
    ) -> Result<()> {
        let tail = ends::node(&mut self.network, &records.text(from))?;
        let head = ends::node(&mut self.network, &records.text(to))?;
        if tail.is_slack() || head.is_slack() {
            self.note_open_row(records, tail.max(head))?;
        }
        let remarks = self.columns.unused.check(records, (tail, head))?;
        let (cost, profit) = self.cost_and_profit(records)?;
        let lower = self
            .columns
            .number(records, Role::Lower, "lower bound")?
            .unwrap_or(0.0);
        let upper = self
            .columns
            .number(records, Role::Upper, "upper bound")?
            .unwrap_or(f64::INFINITY);
        let mut arc = Arc::new(tail, head)
            .with_cost(cost - profit)
            .with_bounds(lower, upper)
            .with_gain(self.gain(records)?);
        let id = ArcId::from_index(self.network.arc_count());
        if arc.cost() == f64::INFINITY || choices.maximizes && cost == f64::NEG_INFINITY {
            if lower > 0.0 {
                refuse!("an infinite cost forbids the arc, but its lower bound is {lower}");
            }
            let is_open = self.switch(records, Role::Open)? != Some(false);
            let bounds = is_open.then(|| (arc.lower(), arc.upper()));
            self.forbidden.push((id, bounds.unwrap_or_default()));
            arc = arc.with_cost(0.0).with_bounds(0.0, 0.0);
        } else if self.switch(records, Role::Open)? == Some(false) {
            arc = arc.with_bounds(0.0, 0.0);
        }
        let says_two_way = self
            .switch(records, Role::TwoWay)?
            .or(self.switch(records, Role::OneWay)?.map(|is| !is));
        if says_two_way.unwrap_or(is_undirected || remarks.is_two_way) && tail != head {
            self.two_way.push((id, records.line()));
        }
        let name = self
            .columns
            .place(Role::Name)
            .map(|place| records.text(place));
        self.network.add_arc(name.as_deref().unwrap_or(""), arc)?;
        Ok(())
    }

    #[inline]
    fn cost_and_profit(&mut self, records: &mut impl Records) -> Result<(f64, f64)> {
        let cost = self.columns.number(records, Role::Cost, "cost")?;
        let profit = self.columns.number(records, Role::Profit, "profit")?;
        let [costs, profits] = &mut self.money;
        costs.0 |= cost.is_some();
        profits.0 |= profit.is_some();
        if cost.is_none() && costs.1.is_none() {
            let instead = "the cost, 0 if the route is free, or inf if there is no route";
            costs.1 = self.columns.missing_money(records, Role::Cost, instead);
        }
        // Beside a cost, it is usual for only some arcs to earn.
        if cost.or(profit).is_none() && profits.1.is_none() {
            let instead = "the profit, 0 if there is none, or -inf if there is no route";
            profits.1 = self.columns.missing_money(records, Role::Profit, instead);
        }
        Ok((cost.unwrap_or(0.0), profit.unwrap_or(0.0)))
    }

    /// A row with an empty end may be a row of totals. `node` is its other end.
    fn note_open_row(&mut self, records: &impl Records, node: NodeId) -> Result<()> {
        if !node.is_slack() {
            let is_new =
                self.totals.len() < MOST_TOTALS && self.totals.iter().all(|seen| seen.0 != node);
            if is_new && self.network.node_name(node).is_some_and(cells::is_total) {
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
                return Err(self.columns.doubt(
                    role,
                    format_args!("{value} may be a percentage"),
                    &gain_roles,
                ));
            }
            // A spreadsheet exports 95% as 0.95, whatever the heading says.
            Role::GainPercent
                if value != 0.0
                    && self.columns.is_headed(role, GAIN | EFFICIENCY)
                    && is_plain() =>
            {
                self.scales_seen[usize::from(value > 1.0)] = true;
                if self.scales_seen == [true; 2] {
                    return Err(self.columns.doubt(
                        role,
                        "some values look like fractions, others like percentages",
                        &gain_roles,
                    ));
                }
                value /= if value > 1.0 { 100.0 } else { 1.0 };
            }
            Role::GainPercent | Role::LossPercent if is_plain() => value /= 100.0,
            _ => {}
        }
        if is_loss && !(0.0..=1.0).contains(&value) {
            let cause = format_args!("{} is no share of the flow", quoted(&records.text(place)));
            return Err(self.columns.doubt(role, cause, &[Role::LossPercent]));
        }
        Ok(if is_loss { 1.0 - value } else { value })
    }

    /// The yes or no in the column of this role.
    #[inline]
    fn switch(&self, records: &impl Records, role: Role) -> Result<Option<bool>> {
        let text = self.columns.place(role).map(|place| records.text(place));
        let Some(text) = text.filter(|text| !is_missing(text)) else {
            return Ok(None);
        };
        let is_two_way = cells::is_two_way(&text).or(is_among("both", &text).then_some(true));
        let said = match (role, is_two_way) {
            (Role::TwoWay, Some(is)) => Some(is),
            (Role::OneWay, Some(is)) => Some(!is),
            // Under "direction", 0 and 1 are anyone's guess.
            _ if self.columns.is_headed(role, DIRECTION) => None,
            _ => cells::yes_or_no(&text),
        };
        let cause = || format!("{} does not say whether the link is {role}", quoted(&text));
        said.map(Some)
            .ok_or_else(|| self.columns.doubt(role, cause(), &[role]))
    }
}
