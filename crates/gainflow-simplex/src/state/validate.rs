//! The state's invariants, executable. The crate's own tests check them after every pivot.

use gainflow_model::ArcStatus;

use super::State;
use crate::tolerances::TIE;

impl State {
    /// Checks statuses, weights, forest and flows against each other, in linear time.
    ///
    /// # Panics
    /// At the first broken invariant, naming the node or arc.
    pub fn validate(&self) {
        self.forest.validate().unwrap();
        (0..self.table.arc_count()).for_each(|arc| self.validate_arc(arc));
        self.validate_balance();
    }

    fn validate_arc(&self, arc: usize) {
        let (status, weight, data) = (self.statuses[arc], self.weights[arc], self.resting_arc(arc));
        let held = self
            .node_below(arc)
            .map(|node| self.forest.predecessor(node));
        assert_eq!(
            held.is_some(),
            status == ArcStatus::Basic,
            "arc {arc}: its status is not the forest's"
        );
        if let Some(held) = held {
            let data_of =
                |arc: &super::BasicArc| (arc.gain(), arc.cost(), arc.lower(), arc.upper());
            assert_eq!(
                data_of(held),
                data_of(&data),
                "arc {arc}: the forest holds other data"
            );
        }
        // A rejected arc has weight 0 wherever it rests.
        let fits = match status {
            ArcStatus::Basic => weight == 0.0,
            ArcStatus::AtLower => weight <= 0.0 && data.lower().is_finite(),
            ArcStatus::AtUpper => weight >= 0.0 && data.upper().is_finite(),
            ArcStatus::AtZero => data.lower() < 0.0 && data.upper() > 0.0,
        };
        assert!(
            fits,
            "arc {arc}: {status:?} does not fit its bounds or its weight {weight}"
        );
    }

    /// Sets the supplies to those that the flows balance, for a state that was made without any.
    pub fn balance_supplies(&mut self) {
        self.table.supplies.fill(0.0);
        self.table.supplies = self.excesses().0.iter().map(|excess| -excess).collect();
    }

    /// Adds to the supplies what these arcs carry beyond the flows that their statuses say.
    pub fn supply_superbasics(&mut self, superbasics: &[(usize, f64)]) {
        for &(index, flow) in superbasics {
            let arc = self.resting_arc(index);
            self.table.supplies[arc.tail() as usize] += flow - arc.flow();
            self.table.supplies[arc.head() as usize] -= arc.gain() * (flow - arc.flow());
        }
    }

    /// Each node's excess, and the largest flow.
    fn excesses(&self) -> (Vec<f64>, f64) {
        let resting = (0..self.table.arc_count()).map(|arc| self.resting_arc(arc));
        let (mut excesses, mut largest) = (self.table.supplies.clone(), 1.0_f64);
        for arc in resting.chain(self.basic_arcs().copied()) {
            let delivered = arc.gain() * arc.flow();
            excesses[arc.tail() as usize] -= arc.flow();
            excesses[arc.head() as usize] += delivered;
            largest = largest.max(arc.flow().abs()).max(delivered.abs());
        }
        (excesses, largest)
    }

    fn validate_balance(&self) {
        let (excesses, largest) = self.excesses();
        for (node, excess) in excesses.iter().enumerate().skip(1) {
            assert!(
                excess.abs() <= TIE * largest,
                "node {node} is out of balance by {excess}"
            );
        }
    }
}

mod tests {
    use gainflow_model::ArcStatus;
    use gainflow_testkit::SmallFamily;

    use crate::state::{Snapshot, State, Table};
    use crate::{Algorithm, PotentialUpdates, Regions, Settings, Solver};

    #[test]
    fn every_pivot_leaves_a_valid_state() {
        use SmallFamily::{Decimal, Degenerate, OddBounds, Plain, SignedGains, Whole};
        let mut pivots = 0;
        for family in [Plain, Whole, Decimal, OddBounds, Degenerate, SignedGains] {
            for seed in 0..200 {
                let settings = Settings::default()
                    .with_algorithm([Algorithm::Primal, Algorithm::Dual][seed % 2])
                    .with_regions([Regions::Auto, Regions::Always][seed / 4 % 2])
                    .with_potential_updates(
                        [PotentialUpdates::Eager, PotentialUpdates::Lazy][seed / 2 % 2],
                    );
                let mut solver =
                    Solver::new(family.generate_sized(4 + seed % 30, seed as u64), settings);
                pivots += solver.solve().unwrap().iterations();
                for arc in solver.network().arc_ids().take(2) {
                    solver.set_cost(arc, 1.0).unwrap();
                    solver.set_bounds(arc, 0.0, 3.0).unwrap();
                    pivots += solver.solve().unwrap().iterations();
                }
            }
        }
        assert!(pivots > 10_000, "{pivots}");
    }

    fn one_well() -> State {
        let network =
            gainflow_testkit::gmin::parse("p gmin 1 2\nn 1 -2\na 0 1 0 5 1 1\na 0 1 0 5 2 1");
        let statuses = vec![ArcStatus::Basic, ArcStatus::AtLower];
        let mut state = State::new(
            Table::new(&network.unwrap()),
            Snapshot {
                statuses,
                artificial_nodes: Vec::new(),
            },
        );
        state.solve_flows();
        state.validate();
        state
    }

    #[test]
    #[should_panic(expected = "node 1 is out of balance")]
    fn a_flip_that_forgets_the_flows_is_caught() {
        let mut state = one_well();
        state.place(1, ArcStatus::AtUpper);
        state.validate();
    }

    #[test]
    #[should_panic(expected = "node 1 is out of balance")]
    fn a_superbasic_arc_whose_flow_is_lost_is_caught() {
        let mut state = one_well();
        state.supply_superbasics(&[(1, 1.5)]);
        state.validate();
    }

    #[test]
    #[should_panic(expected = "arc 0: its status")]
    fn a_basic_arc_at_rest_is_caught() {
        let mut state = one_well();
        state.place(0, ArcStatus::AtLower);
        state.validate();
    }
}
