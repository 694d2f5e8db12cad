//! Changes in the input's units and sense, and the edits of the network that they amount to.

use std::cell::LazyCell;

use gainflow_model::{Arc, ArcId, Edit, NodeId};
use gainflow_program::Revision;

use super::{Problem, RangeEnd, Units, at_tail, with_converted_bounds};
use crate::error::{Error, Result, quoted, refuse};

/// A new value for one of the input's numbers, in the input's own units and sense.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// An arc's cost. An infinite one, negative in a maximisation, closes the arc until it is given
    /// a finite one; the column of a linear program cannot have it.
    Cost(ArcId, f64),
    /// An arc's lower bound. In a linear program, the rows that bound the column still hold.
    Lower(ArcId, f64),
    /// An arc's upper bound, likewise.
    Upper(ArcId, f64),
    /// An arc's gain.
    Gain(ArcId, f64),
    /// A node's supply, negative for a demand, or a row's right-hand side. At a node with a
    /// range it is the maximum, or the minimum if there is only that.
    Supply(NodeId, f64),
    /// The most that passes through a node or, if that has no limit, the maximum of its range.
    Capacity(NodeId, f64),
}

/// All that changes of one arc. They are converted together, so that their order does not matter.
#[derive(Clone, Copy, Default)]
pub(super) struct ArcChange {
    pub(super) cost: Option<f64>,
    pub(super) lower: Option<f64>,
    pub(super) upper: Option<f64>,
    gain: Option<f64>,
}

/// What changes leave to remember, besides the network's new numbers.
#[derive(Default)]
pub(super) struct Records {
    /// Whether they will be remembered, so that a later change can build on them.
    pub(super) are_kept: bool,
    /// `None` for an arc that opens.
    pub(super) withheld_bounds: Vec<(ArcId, Option<(f64, f64)>)>,
    pub(super) range_ends: Vec<(NodeId, RangeEnd)>,
}

/// An error, and the position of the change that caused it.
pub(crate) type Fault = (Error, usize);

impl Problem {
    /// The edits that bring the network in line with these changes. Of two changes to one number
    /// the later counts, and a change to a two-way link holds both ways.
    ///
    /// # Errors
    /// An arc or node is not the input's own, a value is unusable, bounds cross, or the number
    /// cannot change alone, as the capacity of a node that has none.
    pub fn edits(&self, changes: &[Change]) -> Result<Vec<Edit>> {
        Ok(self.translate(changes).map_err(|fault| fault.0)?.0)
    }

    /// Makes the changes, and returns the [`edits`](Self::edits) that make them in a solver's copy
    /// of the network. Results are then converted for the changed problem.
    ///
    /// ```
    /// use gainflow_io::{Change, Edit, Reader};
    /// use gainflow_model::ArcId;
    ///
    /// let mut problem = Reader::new().read("links.csv", &b"SOURCE,farm,0,3,0.5,0,8\n"[..])?;
    /// let link = ArcId::from_number(1);
    /// assert_eq!(problem.change(&[Change::Upper(link, 7.0)])?, [Edit::Bounds(link, 0.0, 14.0)]);
    /// assert_eq!(problem.bounds(link), (0.0, 7.0));
    /// # Ok::<(), gainflow_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`edits`](Self::edits). Nothing has changed then.
    pub fn change(&mut self, changes: &[Change]) -> Result<Vec<Edit>> {
        let mut records = Records {
            are_kept: true,
            ..Records::default()
        };
        let translated = self.translate_into(changes, &mut records);
        let (edits, revision) = translated.map_err(|fault| fault.0)?;
        for &edit in &edits {
            let arc = |id: ArcId| self.network.arcs()[id.index()];
            let (id, arc) = match edit {
                Edit::Cost(id, cost) => (id, arc(id).with_cost(cost)),
                Edit::Gain(id, gain) => (id, arc(id).with_gain(gain)),
                Edit::Bounds(id, lower, upper) => (id, arc(id).with_bounds(lower, upper)),
                Edit::Supply(node, supply) => {
                    self.network.set_supply(node, supply)?;
                    continue;
                }
            };
            self.network.set_arc(id, arc)?;
        }
        self.withhold(records.withheld_bounds);
        self.range_ends.extend(records.range_ends);
        if let Units::Columns(embedding) = &mut self.units {
            embedding.adopt(revision);
        }
        Ok(edits)
    }

    pub(crate) fn translate(
        &self,
        changes: &[Change],
    ) -> std::result::Result<(Vec<Edit>, Revision), Fault> {
        self.translate_into(changes, &mut Records::default())
    }

    fn translate_into(
        &self,
        changes: &[Change],
        records: &mut Records,
    ) -> std::result::Result<(Vec<Edit>, Revision), Fault> {
        let throughput_arcs = LazyCell::new(|| self.throughput_arcs());
        let (mut edits, mut revision, mut by_arc) = (Vec::new(), Revision::default(), Vec::new());
        for (place, &change) in changes.iter().enumerate() {
            match change {
                Change::Supply(node, supply) => {
                    let edit = self.supply_edit(node, supply, &mut revision, records);
                    edits.extend(edit.map_err(|error| (error, place))?);
                }
                Change::Capacity(node, most) => {
                    let arc = throughput_arcs.get(&node).copied();
                    let edit = self.capacity_edit(node, arc, most, records);
                    edits.push(edit.map_err(|error| (error, place))?);
                }
                Change::Cost(id, _)
                | Change::Lower(id, _)
                | Change::Upper(id, _)
                | Change::Gain(id, _) => {
                    by_arc.push((id, place));
                    by_arc.extend(self.ways_back.get(&id).map(|&back| (back, place)));
                }
            }
        }
        by_arc.sort_unstable();
        for group in by_arc.chunk_by(|first, second| first.0 == second.0) {
            let (id, last) = group[group.len() - 1];
            let change = group
                .iter()
                .fold(ArcChange::default(), |all, at| all.and(changes[at.1]));
            let result = (self.heed_infinite_cost(id, change, records))
                .and_then(|change| self.add_arc_edits(id, change, &mut revision, &mut edits));
            result.map_err(|error| (error, last))?;
        }
        let last = changes.len().saturating_sub(1);
        if let Units::Columns(embedding) = &self.units {
            let more = embedding
                .edits(&mut revision, &self.network)
                .map_err(|error| (error.into(), last))?;
            edits.extend(more.into_iter().filter(|&edit| !self.has_already(edit)));
        }
        match edits.iter().all(is_in_range) {
            true => Ok((edits, revision)),
            false => Err((
                Error::new("a new value is too large in the network's units"),
                last,
            )),
        }
    }

    fn has_already(&self, edit: Edit) -> bool {
        match edit {
            Edit::Supply(node, supply) => self.network.supply(node) == supply,
            Edit::Bounds(id, lower, upper) => (self.network.arc(id))
                .is_some_and(|arc| (arc.lower(), arc.upper()) == (lower, upper)),
            _ => false,
        }
    }

    fn supply_edit(
        &self,
        node: NodeId,
        supply: f64,
        revision: &mut Revision,
        records: &mut Records,
    ) -> Result<Option<Edit>> {
        let label = || quoted(&self.node_label(node));
        if !(1..=self.node_count()).contains(&node.number()) {
            refuse!("there is no node {node}");
        }
        if let Units::Columns(embedding) = &self.units {
            let revised = embedding.revise_row(revision, node, supply);
            revised.map_err(|error| Error::new(format_args!("row {}: {error}", label())))?;
            return Ok(None);
        }
        self.amount_edit(node, supply, records).map(Some)
    }

    fn add_arc_edits(
        &self,
        id: ArcId,
        mut change: ArcChange,
        revision: &mut Revision,
        edits: &mut Vec<Edit>,
    ) -> Result<()> {
        let Some(&old) = self.network.arc(id).filter(|_| id.index() < self.own_arcs) else {
            refuse!("there is no arc {id}");
        };
        change.validate()?;
        if let Units::Columns(embedding) = &self.units {
            if change.gain.is_some() && embedding.is_constant(id) {
                refuse!(
                    "column {} is a constant, and has no gain",
                    quoted(&self.arc_label(id))
                );
            }
            if change.lower.or(change.upper).is_some() {
                embedding.revise_column(
                    revision,
                    id,
                    (change.lower.take(), change.upper.take()),
                )?;
            }
        }
        let new = change.apply(self, id, old)?;
        if self.ways_back.contains_key(&id)
            && (new.lower() != 0.0 || new.cost() < 0.0 || new.gain() > 1.0)
        {
            refuse!("a two-way link cannot have a lower bound, earn, or gain flow");
        }
        let bounds = (new.lower(), new.upper());
        edits.extend((new.gain() != old.gain()).then_some(Edit::Gain(id, new.gain())));
        edits.extend((new.cost() != old.cost()).then_some(Edit::Cost(id, new.cost())));
        edits.extend(
            (bounds != (old.lower(), old.upper())).then_some(Edit::Bounds(id, bounds.0, bounds.1)),
        );
        Ok(())
    }
}

fn is_in_range(edit: &Edit) -> bool {
    match *edit {
        Edit::Cost(_, value) | Edit::Gain(_, value) | Edit::Supply(_, value) => value.is_finite(),
        Edit::Bounds(_, lower, upper) => lower < f64::INFINITY && upper > f64::NEG_INFINITY,
    }
}

impl ArcChange {
    fn and(mut self, change: Change) -> ArcChange {
        match change {
            Change::Cost(_, cost) => self.cost = Some(cost),
            Change::Lower(_, lower) => self.lower = Some(lower),
            Change::Upper(_, upper) => self.upper = Some(upper),
            Change::Gain(_, gain) => self.gain = Some(gain),
            Change::Supply(..) | Change::Capacity(..) => {}
        }
        self
    }

    pub(super) fn validate(&self) -> Result<()> {
        for (name, value, allowed) in [
            ("cost", self.cost, 0.0),
            ("gain", self.gain, 0.0),
            ("lower bound", self.lower, f64::NEG_INFINITY),
            ("upper bound", self.upper, f64::INFINITY),
        ] {
            if let Some(value) = value.filter(|&value| !value.is_finite() && value != allowed) {
                refuse!("the {name} cannot be {value}");
            }
        }
        Ok(())
    }

    fn apply(&self, problem: &Problem, id: ArcId, old: Arc) -> Result<Arc> {
        let (lower, upper) = problem.bounds(id);
        // Converting back rounds, and must not carry an untouched bound across a new one.
        let kept = |bound: f64, other: Option<f64>| {
            other
                .filter(|new| (new - bound).abs() <= 4.0 * f64::EPSILON * new.abs().min(f64::MAX))
                .unwrap_or(bound)
        };
        let bounds = (
            self.lower.unwrap_or(kept(lower, self.upper)),
            self.upper.unwrap_or(kept(upper, self.lower)),
        );
        if let (Units::Head { .. }, Some(gain)) = (&problem.units, self.gain) {
            // The cost and the bounds hold at the head, so at the tail they move with the gain.
            let cost = self.cost.unwrap_or(problem.cost(id, old.cost()));
            return at_tail(old, problem.sense() * cost, gain, bounds);
        }
        let mut arc = old.with_gain(self.gain.unwrap_or(old.gain()));
        if let Some(cost) = self.cost {
            arc = arc.with_cost(problem.flow(id, problem.sense() * cost));
        }
        if self.lower.or(self.upper).is_some() {
            arc = with_converted_bounds(arc, bounds, |bound| problem.network_flow(id, bound))?;
        }
        Ok(arc)
    }
}
