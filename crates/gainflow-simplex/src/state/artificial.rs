//! Artificial arcs, which make any basis feasible.

use gainflow_model::ArcStatus;

use super::State;
use crate::control::Halt;
use crate::tolerances::PRIMAL_ZERO;

/// How often flows that are solved anew may overturn a conclusion before the attempt is given up.
/// Twice is enough unless they overflow or the basis is all but singular, which no number mends.
pub(crate) const MOST_RESOLVES: usize = 12;

impl State {
    /// Makes the basis feasible with artificial flow, and says whether it needs none.
    ///
    /// A basic arc beyond a bound leaves at that bound, and an artificial arc takes its place. Each of those is
    /// then opened in the direction of its flow. One that leaves the basis never returns.
    pub fn open_artificials(&mut self) -> Result<bool, Halt> {
        let negligible = self.negligible_flow();
        if self.drift == 0.0 {
            return Ok(self.open_towards_flow(self.artificial_nodes()));
        }
        // Opening a cycle moves its flows, which can push other arcs out of bounds.
        for _ in 0..MOST_RESOLVES {
            self.gather_loads();
            let (mut cut, mut artificial_nodes, mut is_finite) = (Vec::new(), Vec::new(), true);
            self.forest
                .solve_flows_with(&mut self.loads, PRIMAL_ZERO, |node, arc| {
                    is_finite &= arc.flow().is_finite();
                    if arc.is_artificial() {
                        artificial_nodes.push(node);
                        return arc.flow();
                    }
                    let within = arc.flow().max(arc.lower()).min(arc.upper());
                    if (arc.flow() - within).abs() > negligible {
                        let rests = if arc.flow() > within {
                            ArcStatus::AtUpper
                        } else {
                            ArcStatus::AtLower
                        };
                        cut.push((arc.id() as usize, rests));
                        artificial_nodes.push(node);
                    }
                    within
                });
            if cut.is_empty() && is_finite {
                self.drift = 0.0;
                return Ok(self.open_towards_flow(artificial_nodes));
            }
            for (arc, rests) in cut {
                self.statuses[arc] = rests;
            }
            self.rebuild(&artificial_nodes);
        }
        Err(Halt::Breakdown(
            "the flows leave the range of 64-bit floating point".into(),
        ))
    }

    /// Lets these nodes' artificial arcs carry any amount the way they flow. Says whether none does.
    fn open_towards_flow(&mut self, nodes: Vec<u32>) -> bool {
        let mut needs_none = true;
        for node in nodes {
            let flow = self.forest.predecessor(node).flow();
            let (lower, upper) = if flow < 0.0 {
                (f64::NEG_INFINITY, 0.0)
            } else {
                (0.0, f64::INFINITY)
            };
            self.forest.set_flow(node, lower, flow, upper);
            needs_none &= flow.abs() <= self.negligible_flow();
        }
        needs_none
    }

    /// Fixes the artificial arcs at no flow and no cost. If one had flow, the flows have to be solved anew.
    pub fn close_artificials(&mut self) {
        let mut has_costs = false;
        for node in self.artificial_nodes() {
            let arc = self.forest.predecessor(node);
            has_costs |= arc.cost() != 0.0;
            self.drift += if arc.flow().abs() > self.negligible_flow() {
                f64::INFINITY
            } else {
                0.0
            };
            self.forest.set_flow(node, 0.0, 0.0, 0.0);
        }
        if has_costs {
            self.load_costs(0.0);
        }
    }

    /// Whether any artificial arc carries flow.
    pub fn has_artificial_flow(&self) -> bool {
        let has_flow =
            |&node: &u32| self.forest.predecessor(node).flow().abs() > self.negligible_flow();
        self.artificial_nodes().iter().any(has_flow)
    }
}
