//! The arcs of all a model's tables, and what only shows when they are seen together.

mod repeats;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use gainflow_model::{Arc, ArcId, Network, NodeId};

use super::ends::{self, with_ends};
use super::findings::{Findings, Origin};
use super::nodes::Nodes;
use crate::error::{Result, quoted, refuse};
use crate::text::find_spelling;

/// The arcs as the tables have them. A profit is a negative cost.
#[derive(Default)]
pub(crate) struct Routes {
    pub(crate) network: Network,
    pub(super) tables: Vec<RouteTable>,
    /// With their lines.
    pub(super) two_way: Vec<(ArcId, usize)>,
    /// The arcs that an infinite cost closes, with the bounds that they would have.
    pub(super) forbidden: Vec<(ArcId, (f64, f64))>,
    pub(super) has_profits: bool,
    /// Whether a number has been `NA` or the like.
    pub(super) has_missing_marks: bool,
    /// Whether sources and sinks share names, and so are called `from 1` and `to 1`.
    pub(super) has_two_sides: bool,
}

/// An arc table or a matrix.
pub(super) struct RouteTable {
    pub(super) origin: Rc<Origin>,
    /// The indices of its arcs.
    pub(super) arcs: Range<usize>,
    pub(super) is_matrix: bool,
    /// Whether its headings or margins say which way its arcs run.
    pub(super) is_oriented: bool,
    pub(super) has_costs: bool,
    /// Whether it gives lower bounds, upper bounds and gains.
    pub(super) has_limits: [bool; 3],
}

impl RouteTable {
    pub(super) fn new(origin: &Rc<Origin>, arcs: Range<usize>) -> RouteTable {
        RouteTable {
            origin: origin.clone(),
            arcs,
            is_matrix: false,
            is_oriented: true,
            has_costs: true,
            has_limits: [false; 3],
        }
    }
}

/// The name of a source or a sink whose own is shared with one of the other side.
pub(super) fn side_name(name: &str, is_sink: bool) -> String {
    format!("{} {name}", if is_sink { "to" } else { "from" })
}

impl Routes {
    /// The node that a table calls so. Of a source and a sink with one name, it is the source.
    pub(super) fn find_node(&self, name: &str) -> Option<NodeId> {
        let on_side = |is_sink| self.network.find_node(&side_name(name, is_sink));
        match self.has_two_sides {
            true => on_side(false).or_else(|| on_side(true)),
            false => find_spelling(name, |name| self.network.find_node(name)),
        }
    }

    pub(super) fn is_oriented(&self) -> bool {
        self.tables.iter().all(|table| table.is_oriented)
    }

    fn table_of(&self, arc: ArcId) -> &RouteTable {
        let mut tables = self.tables.iter();
        tables
            .find(|table| table.arcs.contains(&arc.index()))
            .unwrap_or(&self.tables[0])
    }

    /// Makes the network anew from the arcs that `is_kept`. `name` has an end, and whether it is
    /// the head, and gives its new name; an empty one is the slack node.
    fn rebuild(
        &mut self,
        is_kept: impl Fn(usize) -> bool,
        name: impl Fn(Cow<'_, str>, bool) -> Cow<'_, str>,
    ) -> Result<()> {
        let (old, mut indices) = (std::mem::take(&mut self.network), Vec::new());
        for (id, arc) in old.arc_ids().zip(old.arcs()) {
            indices.push(self.network.arc_count());
            if is_kept(id.index()) {
                let mut end = |node: NodeId, is_head| match node.is_slack() {
                    true => Ok(node),
                    false => ends::node(&mut self.network, &name(old.node_label(node), is_head)),
                };
                let arc = with_ends(arc, end(arc.tail(), false)?, end(arc.head(), true)?);
                self.network.add_arc(old.arc_name(id).unwrap_or(""), arc)?;
            }
        }
        indices.push(self.network.arc_count());
        let ids = (self.two_way.iter_mut().map(|link| &mut link.0))
            .chain(self.forbidden.iter_mut().map(|closed| &mut closed.0));
        ids.for_each(|id| *id = ArcId::from_index(indices[id.index()]));
        for table in &mut self.tables {
            table.arcs = indices[table.arcs.start]..indices[table.arcs.end];
        }
        Ok(())
    }

    /// An end named `NA` is a node where that is listed or other ends are empty, and an empty end
    /// where the table has the same mark for numbers or has no other way in or out.
    pub(super) fn resolve_missing_ends(
        &mut self,
        nodes: &Nodes,
        ignores_costs: bool,
        findings: &mut Findings,
    ) -> Result<()> {
        let is_mark = |mark: &&str| self.network.find_node(mark).is_some() && !nodes.lists(mark);
        let marks: Vec<&str> = super::cells::MISSING.into_iter().filter(is_mark).collect();
        let has_empty_end = || {
            self.network
                .arcs()
                .iter()
                .any(|arc| arc.tail().min(arc.head()).is_slack())
        };
        if marks.is_empty() || has_empty_end() || self.tables.iter().all(|table| table.is_matrix) {
            return Ok(());
        }
        let mark = quoted(marks[0]);
        if !self.has_missing_marks && (nodes.is_given() || ignores_costs) {
            findings.doubts.push(self.tables[0].origin.error(format_args!(
                "the end {mark} may be a node or an empty cell; list it in the node table, or empty those cells"
            )));
            return Ok(());
        }
        findings.warnings.push(format!(
            "{mark} is read as an empty end; if it is a node, list it in the node table"
        ));
        self.rebuild(
            |_| true,
            |name, _| {
                if marks.contains(&&*name) {
                    "".into()
                } else {
                    name
                }
            },
        )
    }

    /// Plants and markets that are numbered alike give arcs such as `1,1`. Where each tail has a
    /// supply, and each head a demand that is given apart from it, they are different nodes.
    pub(super) fn separate_sides(&mut self, nodes: &mut Nodes) -> Result<()> {
        let arcs = self.network.arcs();
        if !self.has_two_sides
            && self.tables.len() == 1
            && !self.tables[0].is_matrix
            && self.two_way.is_empty()
            && nodes.has_sides_apart()
            && arcs.iter().any(|arc| arc.tail() == arc.head())
        {
            let sides = nodes.amounts_in(&self.network);
            let joins_sides = |arc: &Arc| {
                sides[arc.tail().number()].has_supply && sides[arc.head().number()].has_demand
            };
            if arcs.iter().all(joins_sides) {
                self.rebuild(|_| true, |name, is_head| side_name(&name, is_head).into())?;
                self.has_two_sides = true;
            }
        }
        if self.has_two_sides {
            nodes.separate_sides()?;
        }
        Ok(())
    }

    /// Turns round the arcs of each table that does not say which way they run, if its tails are
    /// what asks for flow or its heads what supplies it.
    pub(super) fn orient(&mut self, nodes: &Nodes) -> Result<()> {
        if self.is_oriented() {
            return Ok(());
        }
        let sides = nodes.amounts_in(&self.network);
        let ends = |table: &RouteTable, end: fn(&Arc) -> NodeId| -> HashSet<NodeId> {
            self.network.arcs()[table.arcs.clone()]
                .iter()
                .map(end)
                .collect()
        };
        let all_ends: Vec<_> = (self.tables.iter())
            .map(|it| [ends(it, Arc::tail), ends(it, Arc::head)])
            .collect();
        for (table, [tails, heads]) in self.tables.iter().zip(&all_ends) {
            // A node of another leg is a hub, whose capacity is no supply.
            let is_same_leg = |one: &HashSet<NodeId>, other: &HashSet<NodeId>| {
                !one.is_disjoint(tails) && !other.is_disjoint(heads)
            };
            let legs = all_ends
                .iter()
                .filter(|[one, other]| !is_same_leg(one, other) && !is_same_leg(other, one));
            let hubs: HashSet<&NodeId> = legs.flatten().flatten().collect();
            let takes = |side: &HashSet<NodeId>| side.iter().any(|node| sides[node.number()].takes);
            let gives = |side: &HashSet<NodeId>| {
                side.iter()
                    .any(|node| sides[node.number()].gives && !hubs.contains(node))
            };
            if !table.is_oriented
                && !takes(heads)
                && (takes(tails) || gives(heads) && !gives(tails))
            {
                for id in table.arcs.clone().map(ArcId::from_index) {
                    let arc = self.network.arcs()[id.index()];
                    self.network
                        .set_arc(id, with_ends(&arc, arc.head(), arc.tail()))?;
                }
            }
        }
        Ok(())
    }

    /// Adds the second arc of each two-way link, after all the tables' rows. `sense` is 1 where
    /// costs are paid, and 0 where they do not matter.
    pub(super) fn add_ways_back(&mut self, sense: f64) -> Result<HashMap<ArcId, ArcId>> {
        let mut ways_back = HashMap::new();
        for &(id, line) in &self.two_way {
            let arc = self.network.arcs()[id.index()];
            // Its two arcs could not share a least flow, and would both be filled for a profit.
            if arc.lower() != 0.0 || sense * arc.cost() < 0.0 || arc.gain() > 1.0 {
                let cause = "a two-way link cannot have a lower bound, earn, or gain flow; give each way a row";
                return Err(self.table_of(id).origin.error_at(line, cause));
            }
            let name = self
                .network
                .arc_name(id)
                .map(|name| format!("{name} (back)"));
            let back = with_ends(&arc, arc.head(), arc.tail());
            ways_back.insert(id, self.network.add_arc(&name.unwrap_or_default(), back)?);
        }
        Ok(ways_back)
    }

    /// # Errors
    /// One of several tables has sides that share names.
    pub(super) fn check_sides(&self) -> Result<()> {
        if self.has_two_sides && self.tables.iter().filter(|table| table.has_costs).count() > 1 {
            refuse!(
                "the rows and columns of a matrix share names, so its nodes cannot be matched with those of the other tables; give each node a name of its own"
            );
        }
        Ok(())
    }
}
