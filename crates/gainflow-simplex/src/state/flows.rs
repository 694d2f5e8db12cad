//! The flows of a basic solution.

use gainflow_basis::forest::Load;
use gainflow_model::support::large;

use super::State;
use super::table::resting_flow;
use crate::tolerances::{HARRIS, LARGE_FLOW, PRIMAL_ZERO, UPDATED_FLOW};

impl State {
    /// How far beyond a bound a flow may be for no other reason than being tiny.
    #[inline]
    pub fn negligible_flow(&self) -> f64 {
        HARRIS * self.traits.flow_unit
    }

    /// The sum of the steps since the flows were last solved.
    pub fn drift(&self) -> f64 {
        self.drift
    }

    /// Whether updates can have cost the flows no more than their last few digits.
    pub fn has_little_drift(&self) -> bool {
        self.drift <= LARGE_FLOW
    }

    /// The nodes whose predecessor arcs are beyond a bound by more than updates can explain. The other
    /// arcs are put within their bounds. Flows that have drifted far are solved first.
    pub fn infeasible_nodes(&mut self) -> Vec<u32> {
        if !self.has_little_drift() {
            self.solve_flows();
        }
        let mut nodes = Vec::new();
        for node in self.forest.nodes() {
            let arc = self.forest.predecessor(node);
            if !(arc.lower()..=arc.upper()).contains(&arc.flow()) {
                let bound = if arc.flow() < arc.lower() {
                    arc.lower()
                } else {
                    arc.upper()
                };
                match self.is_beyond(arc.flow(), bound) {
                    true => nodes.push(node),
                    false => self.forest.set_flow(node, arc.lower(), bound, arc.upper()),
                }
            }
        }
        nodes
    }

    /// Whether an updated flow is too far from a bound to count as on it.
    #[inline]
    pub fn is_beyond(&self, flow: f64, bound: f64) -> bool {
        let is_near = (flow - bound).abs() <= UPDATED_FLOW * (bound.abs() + self.traits.flow_unit);
        !is_near
    }

    /// Sets `loads` to the supplies and the flows of the arcs outside the basis.
    pub(super) fn gather_loads(&mut self) {
        let table = &self.table;
        self.loads.clear();
        if self.loads.capacity() < table.supplies.len() {
            self.loads = large::with_room(table.supplies.len());
        }
        self.loads.extend(table.supplies.iter().map(|&supply| {
            let mut load = Load::default();
            load.add(supply);
            load
        }));
        table.for_each_resting(&self.statuses, |arc, flow| {
            for (node, factor) in [
                (table.tails[arc], -1.0),
                (table.heads[arc], table.gains[arc]),
            ] {
                match self.rounds_huge_flows {
                    _ if node == 0 => {}
                    true => self.loads[node as usize].add_rounded(flow, factor),
                    false => self.loads[node as usize].add_times(flow, factor),
                }
            }
        });
    }

    /// Solves the basic flows from scratch, and says whether all are within their bounds.
    pub fn solve_flows(&mut self) -> bool {
        self.gather_loads();
        let (negligible, mut feasible) = (self.negligible_flow(), true);
        self.forest
            .solve_flows_with(&mut self.loads, PRIMAL_ZERO, |_, arc| {
                let within = arc.flow().max(arc.lower()).min(arc.upper());
                if (arc.flow() - within).abs() <= negligible {
                    within
                } else {
                    feasible = false;
                    arc.flow()
                }
            });
        self.drift = if feasible { 0.0 } else { f64::MIN_POSITIVE };
        feasible
    }

    /// Every arc's flow.
    pub fn flows(&self) -> Vec<f64> {
        let mut flows = large::with_room(self.table.arc_count());
        self.write_flows(&mut flows);
        flows
    }

    /// Fills `flows` with every arc's flow.
    pub fn write_flows(&self, flows: &mut Vec<f64>) {
        let resting = self.statuses.iter().zip(&self.table.bounds);
        flows.clear();
        flows.extend(resting.map(|(&status, &bounds)| resting_flow(status, bounds)));
        for arc in self.basic_arcs().filter(|arc| !arc.is_artificial()) {
            flows[arc.id() as usize] = arc.flow() + 0.0;
        }
    }

    /// The cost of the current flow, roughly, for progress reports.
    pub fn objective(&self) -> f64 {
        let resting = self
            .statuses
            .iter()
            .zip(&self.table.bounds)
            .zip(&self.table.costs);
        let resting = resting.map(|((&status, &bounds), cost)| cost * resting_flow(status, bounds));
        let basic = self.basic_arcs().filter(|arc| !arc.is_artificial());
        self.table.constant_cost
            + resting
                .chain(basic.map(|arc| arc.cost() * arc.flow()))
                .sum::<f64>()
    }

    /// Ends the drift of flows that pivots have updated, and says whether they are feasible.
    ///
    /// Solving them anew is best, but near a singular basis it magnifies the rounding in the data, and
    /// can throw feasible flows out of bounds. Then the updated ones stand, provided they balance.
    pub fn refresh_flows(&mut self) -> bool {
        if self.drift == 0.0 {
            return true;
        }
        let updated: Vec<f64> = self
            .basic_arcs()
            .map(|arc| arc.flow().max(arc.lower()).min(arc.upper()))
            .collect();
        if self.solve_flows() {
            return true;
        }
        self.gather_loads();
        for (node, flow) in self.forest.nodes().zip(updated) {
            let arc = *self.forest.predecessor(node);
            self.forest.set_flow(node, arc.lower(), flow, arc.upper());
            self.loads[arc.tail() as usize].add(-flow);
            self.loads[arc.head() as usize].add_times(flow, arc.gain());
        }
        // The drift of a huge flow could be a real shortage.
        let cap = if self.rounds_huge_flows {
            f64::INFINITY
        } else {
            LARGE_FLOW
        };
        let allowed = |load: &Load| UPDATED_FLOW * load.largest().min(cap) + self.negligible_flow();
        self.loads[1..]
            .iter()
            .all(|load| load.excess().abs() <= allowed(load))
    }
}
