//! Taking a state apart, and making one of parts that are known to fit.

use gainflow_basis::forest::Forest;
use gainflow_model::ArcStatus;

use super::{Breakpoints, Laziness, Precision, State, Table};

/// What any piece of a network has in common with the whole.
#[derive(Clone, Copy)]
pub(crate) struct Traits {
    is_whole: bool,
    has_negative_gains: bool,
    flow_unit: f64,
}

impl Traits {
    pub fn is_whole(self) -> bool {
        self.is_whole
    }
}

pub(crate) struct Parts {
    pub table: Table,
    pub statuses: Vec<ArcStatus>,
    /// It holds exactly the basic arcs.
    pub forest: Forest,
    pub scales: Vec<f32>,
    pub traits: Traits,
}

impl State {
    /// The forest's flows stand as they are. The table's supplies are not read, so the state is good
    /// for pivots but its flows must not be solved anew.
    pub fn from_parts(
        Parts {
            table,
            statuses,
            forest,
            scales,
            traits,
        }: Parts,
    ) -> State {
        let mut state = State {
            weights: Vec::new(),
            laziness: Laziness::default(),
            breakpoints: Breakpoints::new(&table),
            forest,
            scales,
            loads: Vec::new(),
            precision: Precision::SHARP,
            is_whole: traits.is_whole,
            smallest_cost: f64::INFINITY,
            has_negative_gains: traits.has_negative_gains,
            flow_unit: traits.flow_unit,
            statuses,
            table,
        };
        state.weigh_all();
        #[cfg(test)]
        state.balance_supplies();
        state
    }

    pub fn into_parts(self) -> Parts {
        let traits = Traits {
            is_whole: self.is_whole,
            has_negative_gains: self.has_negative_gains,
            flow_unit: self.flow_unit,
        };
        Parts {
            table: self.table,
            statuses: self.statuses,
            forest: self.forest,
            scales: self.scales,
            traits,
        }
    }
}
