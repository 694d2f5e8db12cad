//! Arcs that an infinite cost closes. The network holds them with cost 0 and both bounds at 0.

use gainflow_model::ArcId;

use super::Problem;
use super::change::{ArcChange, Records};
use crate::error::{Result, quoted, refuse};

impl Problem {
    /// The arcs that a [`Change`](super::Change) to an infinite cost has closed, in any order, each
    /// with the bounds that a finite cost gives it back.
    pub fn closed_arcs(&self) -> impl Iterator<Item = (ArcId, (f64, f64))> {
        let arcs = self.withheld_bounds.iter();
        arcs.map(|(&id, &bounds)| (id, bounds))
            .filter(|(id, _)| !self.forbidden_arcs.contains(id))
    }

    /// The same change in finite numbers.
    pub(super) fn heed_infinite_cost(
        &self,
        id: ArcId,
        mut change: ArcChange,
        records: &mut Records,
    ) -> Result<ArcChange> {
        let withheld = self.withheld_bounds.get(&id).copied();
        let is_from_table = self.forbidden_arcs.contains(&id);
        let was_closed = is_from_table || withheld.is_some();
        let is_infinite = |cost: f64| self.sense() * cost == f64::INFINITY;
        let is_closed = change.cost.map_or(was_closed, is_infinite);
        if !(was_closed || is_closed) || self.is_linear_program() || id.index() >= self.own_arcs {
            return Ok(change);
        }
        let states_cost = change.cost.is_some();
        change.cost = if is_closed { Some(0.0) } else { change.cost };
        change.validate()?;
        let label = || quoted(&self.arc_label(id));
        let before = withheld.unwrap_or_else(|| self.bounds(id));
        let lower = change.lower.unwrap_or(before.0);
        let upper = change.upper.unwrap_or(before.1);
        if !is_closed {
            // A table's closed arc shows a cost of 0, so a copy of all costs must not open it.
            let is_unmeant = withheld.is_none() || (is_from_table && change.cost == Some(0.0));
            if is_unmeant && change.upper.is_none() {
                refuse!(
                    "arc {} has an infinite cost; to open it at this cost, give it an upper bound \
                     too, or another cost first",
                    label()
                );
            }
            records.withheld_bounds.push((id, None));
            (change.lower, change.upper) = (Some(lower), Some(upper));
            return Ok(change);
        }
        if !states_cost && !records.are_kept {
            refuse!(
                "arc {} has an infinite cost; to open it, give it a cost",
                label()
            );
        }
        if lower > 0.0 || upper < 0.0 {
            refuse!(
                "an infinite cost forbids arc {}, but its bounds are {lower} and {upper}",
                label()
            );
        }
        // A table's closed arc shows bounds of 0 too, and a copy of those says nothing either.
        if !is_from_table || change.upper.is_some_and(|upper| upper > 0.0) {
            records.withheld_bounds.push((id, Some((lower, upper))));
        }
        (change.lower, change.upper) = (Some(0.0), Some(0.0));
        Ok(change)
    }

    pub(super) fn withhold(&mut self, arcs: Vec<(ArcId, Option<(f64, f64)>)>) {
        for (id, bounds) in arcs {
            if let Some(bounds) = bounds {
                self.withheld_bounds.insert(id, bounds);
            } else {
                self.withheld_bounds.remove(&id);
                self.forbidden_arcs.remove(&id);
            }
        }
    }
}
