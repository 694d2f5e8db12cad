//! Taking a state apart, and making one of parts that are known to fit.

use gainflow_basis::forest::Forest;
use gainflow_model::ArcStatus;

use super::{Breakpoints, DataTraits, State, Table, UpdatePolicy};

pub(crate) struct StateParts {
    pub table: Table,
    pub statuses: Vec<ArcStatus>,
    /// It holds exactly the basic arcs.
    pub forest: Forest,
    pub scales: Vec<f32>,
    pub traits: DataTraits,
}

impl State {
    /// The forest's flows stand as they are. The table's supplies are not read, so the state is good
    /// for pivots but its flows must not be solved anew.
    pub fn from_parts(
        StateParts {
            table,
            statuses,
            forest,
            scales,
            traits,
        }: StateParts,
    ) -> State {
        let mut state = State {
            weights: Vec::new(),
            update_policy: UpdatePolicy::default(),
            breakpoints: Breakpoints::new(&table),
            forest,
            scales,
            loads: Vec::new(),
            rounds_huge_flows: false,
            traits,
            drift: f64::INFINITY,
            artificial_count: usize::MAX,
            statuses,
            table,
        };
        state.weigh_all();
        #[cfg(test)]
        state.balance_supplies();
        state
    }

    pub fn into_parts(self) -> StateParts {
        StateParts {
            table: self.table,
            statuses: self.statuses,
            forest: self.forest,
            scales: self.scales,
            traits: self.traits,
        }
    }
}
