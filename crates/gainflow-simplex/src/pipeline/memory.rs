//! What a solve leaves for the next one.

use std::sync::{Arc, OnceLock};

use gainflow_model::Network;

use crate::control::{Halt, Monitor, Stage};
use crate::state::{Adjacency, Changes, Snapshot, State, Table, nearest_zero};

/// The latest basis. At most one of the two forms is held.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    state: Option<State>,
    basis: Option<Snapshot>,
    /// What has changed since the latest basis saw the network, if anything has.
    pub changes: Option<Changes>,
    is_optimal: bool,
    /// The last optimal basis, while the latest is not. After further edits it is the better start.
    last_optimal: Option<Snapshot>,
    /// Where a stopped solve is to go on.
    pub(super) stopped_in: Option<Stage>,
    /// The work of the last cold solve that reached an optimum.
    pub(super) cold_work: Option<u64>,
    /// Whether the data has changed much since the last optimum.
    pub(super) is_another_network: bool,
    /// Built when the dual simplex first needs it, and shared between clones.
    adjacency: Arc<OnceLock<Adjacency>>,
}

impl Memory {
    pub fn state(&self) -> Option<&State> {
        self.state.as_ref()
    }

    pub fn basis(&self) -> Option<Snapshot> {
        self.state()
            .map(State::snapshot)
            .or_else(|| self.basis.clone())
    }

    /// Forgets all but the work of a cold solve.
    pub fn load(&mut self, basis: Snapshot) {
        *self = Memory {
            basis: Some(basis),
            cold_work: self.cold_work,
            ..Memory::default()
        };
    }

    /// Becomes `base` again, without allocating if both have a state of the same size. Only the data
    /// of the `touched` arcs can differ.
    pub fn restore(&mut self, base: &Memory, touched: &Changes) {
        let size = |state: &State| (state.table().node_count(), state.table().arc_count());
        let state = match (self.state.take(), &base.state) {
            (Some(mut state), Some(base)) if size(&state) == size(base) => {
                state.restore(base, touched);
                Some(state)
            }
            (_, base) => base.clone(),
        };
        *self = Memory {
            state,
            basis: base.basis.clone(),
            changes: base.changes.clone(),
            last_optimal: base.last_optimal.clone(),
            adjacency: Arc::clone(&base.adjacency),
            ..*base
        };
    }

    pub(super) fn has_basis(&self) -> bool {
        self.state.is_some() || self.basis.is_some()
    }

    /// Whether the network may have become infeasible, and a pass over it is little beside the other work.
    pub(super) fn is_worth_screening(&self, network: &Network) -> bool {
        let is_bulk = |changes: &Changes| {
            changes.count >= network.node_count() / 2 && (changes.is_tighter || !self.is_optimal)
        };
        self.state.is_none() || self.changes.as_ref().is_some_and(is_bulk)
    }

    pub(super) fn adjacency(&self) -> Arc<OnceLock<Adjacency>> {
        Arc::clone(&self.adjacency)
    }

    pub(super) fn keep_state(&mut self, state: State) {
        (self.state, self.basis) = (Some(state), None);
    }

    pub(super) fn keep_basis(&mut self, basis: Snapshot) {
        (self.state, self.basis) = (None, Some(basis));
    }

    /// Sees to it that a verdict without pivots has a basis to report. One of artificial arcs alone is
    /// of no use to the next solve.
    pub(super) fn keep_or_make_basis(&mut self, network: &Network) {
        if self
            .state()
            .is_some_and(|state| state.table().arc_count() < network.arc_count())
        {
            self.take_changes(network);
        }
        if self.state.is_none() {
            self.is_another_network |= self.basis.is_none();
            let basis = self.basis.get_or_insert_with(|| Snapshot {
                statuses: Vec::new(),
                artificial_nodes: (1..=network.node_count() as u32).collect(),
            });
            extend_to(network, basis);
        }
    }

    pub(super) fn drop_state(&mut self) {
        if let Some(state) = self.state.take() {
            self.basis = Some(state.into_snapshot());
        }
    }

    pub(super) fn forget_latest(&mut self) {
        (self.state, self.basis, self.stopped_in) = (None, None, None);
    }

    pub(super) fn note_optimum(&mut self) {
        (self.is_optimal, self.last_optimal, self.is_another_network) = (true, None, false);
        if let Some(state) = &mut self.state {
            state.settle_all();
        }
    }

    /// Brings the latest basis up to date with the network, or the last optimal one in its place.
    pub(super) fn take_changes(&mut self, network: &Network) {
        let was_optimal = std::mem::take(&mut self.is_optimal);
        if was_optimal {
            self.last_optimal = self.basis();
        } else if let Some(state) = &mut self.state {
            state.close_artificials();
        }
        let Some(changes) = self.changes.take() else {
            return;
        };
        self.is_another_network |= changes.are_large(network);
        if !(self.state.as_mut()).is_some_and(|state| state.take_changes(network, &changes)) {
            self.drop_state();
            self.adjacency = Arc::default();
        }
        for basis in self.basis.iter_mut().chain(&mut self.last_optimal) {
            extend_to(network, basis);
        }
        let is_latest_better = was_optimal || self.stopped_in.is_some();
        match (&mut self.state, &self.last_optimal) {
            (Some(state), Some(basis)) if !is_latest_better => state.load(basis),
            (None, Some(basis)) if !is_latest_better => self.basis = Some(basis.clone()),
            _ => {}
        }
        // What was stopped on other data is judged anew.
        self.stopped_in = None;
    }

    /// The latest basis as a state of the network, which is built if need be.
    pub(super) fn state_of(
        &mut self,
        network: &Network,
        monitor: &mut Monitor<'_>,
    ) -> Result<&mut State, Halt> {
        let state = match self.state.take() {
            Some(state) => state,
            None => {
                let table = Table::new(network);
                monitor.spend_pass(table.arc_count())?;
                let basis = self
                    .basis
                    .take()
                    .unwrap_or_else(|| table.idle_statuses().into());
                State::new(table, basis)
            }
        };
        Ok(self.state.insert(state))
    }
}

/// Puts the arcs that a basis lacks as near zero as they can be.
fn extend_to(network: &Network, basis: &mut Snapshot) {
    let added = network.arcs()[basis.statuses.len()..].iter();
    (basis.statuses).extend(added.map(|arc| nearest_zero([arc.lower(), arc.upper()])));
}
