//! Costs that stand in for the true ones for a while.

use std::ops::{Deref, DerefMut};

use super::State;

/// A state under other costs than its own, which it gets back when this is dropped.
pub(crate) struct TemporaryCosts<'a> {
    state: &'a mut State,
    /// Single arcs' own costs, in the order in which they were replaced.
    replaced: Vec<(usize, f64)>,
    /// Every arc's own cost, once all have been replaced.
    all: Option<Vec<f64>>,
    /// Whether the forest has been given other costs too.
    is_loaded: bool,
}

impl<'a> TemporaryCosts<'a> {
    pub fn new(state: &'a mut State) -> TemporaryCosts<'a> {
        TemporaryCosts {
            state,
            replaced: Vec::new(),
            all: None,
            is_loaded: false,
        }
    }

    /// Replaces one arc's cost. A basic arc's takes effect at the next [`load`](Self::load).
    pub fn set(&mut self, arc: usize, cost: f64) {
        let own = std::mem::replace(&mut self.state.table.costs[arc], cost);
        if self.all.is_none() {
            self.replaced.push((arc, own));
        }
    }

    /// Shifts the cost of an arc outside the basis so that its reduced cost is 0.
    pub fn shift_to_break_even(&mut self, arc: usize) {
        let reduced = self.reduced_cost(arc);
        if reduced.is_finite() {
            self.set(arc, self.table.costs[arc] - reduced);
        }
    }

    /// Whether any cost has been replaced.
    pub fn has_replaced(&self) -> bool {
        self.all.is_some() || !self.replaced.is_empty()
    }

    /// Replaces every cost, with effect from the next [`load`](Self::load).
    pub fn set_all(&mut self, costs: Vec<f64>) {
        let own = std::mem::replace(&mut self.state.table.costs, costs);
        self.all.get_or_insert(own);
    }

    /// Puts the costs into effect, and gives artificial flow either way this cost a scaled unit.
    pub fn load(&mut self, artificial_cost: f64) {
        self.is_loaded = true;
        self.state.load_costs(artificial_cost);
    }
}

impl Drop for TemporaryCosts<'_> {
    fn drop(&mut self) {
        let state = &mut *self.state;
        if let Some(costs) = self.all.take() {
            state.table.costs = costs;
        }
        for &(arc, cost) in self.replaced.iter().rev() {
            state.table.costs[arc] = cost;
        }
        if self.is_loaded || !self.replaced.is_empty() {
            state.load_costs(0.0);
        }
    }
}

impl Deref for TemporaryCosts<'_> {
    type Target = State;

    fn deref(&self) -> &State {
        self.state
    }
}

impl DerefMut for TemporaryCosts<'_> {
    fn deref_mut(&mut self) -> &mut State {
        self.state
    }
}

impl State {
    /// Gives the forest the table's costs. The potentials that change become stale.
    pub(super) fn load_costs(&mut self, artificial_cost: f64) {
        let (costs, scales) = (&self.table.costs, &self.scales);
        self.forest
            .set_costs(|node, arc| match arc.is_artificial() {
                true if arc.lower() < 0.0 => -artificial_cost * f64::from(scales[node as usize]),
                true => artificial_cost * f64::from(scales[node as usize]),
                false => costs[arc.id() as usize],
            });
    }
}
