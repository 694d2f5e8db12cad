//! One pass over the arcs that tells what each node's flows can do.

use gainflow_model::HUGE_BOUND;
use gainflow_model::support::large;

use crate::state::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Its bounds are equal.
    Fixed,
    /// It has a positive gain, and its flow is measured from its lower bound up.
    Plain,
    /// An unlimited, very dear slack arc, which models add so as to be feasible whatever happens.
    Penalty,
    /// It has a negative gain or lower bound, and its ends stay as they are.
    Signed,
}

/// The plain arcs on one side of a node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Side {
    pub count: u32,
    pub last: u32,
    /// The most they carry together, in the node's units.
    pub capacity: f64,
    /// One of the side's penalty arcs, which do not count otherwise.
    pub penalty: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Balance {
    /// The supply once every plain and fixed arc carries its lower bound.
    pub supply: f64,
    pub outgoing: Side,
    pub incoming: Side,
}

pub(super) struct NodeActivity {
    pub(super) nodes: Vec<Balance>,
    pub fixed_arcs: usize,
    /// The cost of the lower bounds that were moved into the supplies.
    pub constant_cost: f64,
    penalty_threshold: f64,
}

impl NodeActivity {
    pub fn new(table: &Table) -> NodeActivity {
        let mut activity = NodeActivity {
            nodes: large::collect(table.supplies.iter().map(|&supply| Balance {
                supply,
                ..Balance::default()
            })),
            fixed_arcs: 0,
            constant_cost: 0.0,
            penalty_threshold: table.penalty_threshold(),
        };
        for arc in 0..table.arc_count() {
            activity.count(table, arc);
        }
        activity
    }

    #[inline(always)]
    pub(super) fn role(&self, table: &Table, arc: usize) -> Role {
        let [lower, upper] = table.bounds[arc];
        if lower == upper {
            Role::Fixed
        } else if lower < 0.0 || table.gains[arc] < 0.0 {
            Role::Signed
        } else if table.is_penalty_arc(arc, self.penalty_threshold) {
            Role::Penalty
        } else {
            Role::Plain
        }
    }

    #[inline]
    fn count(&mut self, table: &Table, arc: usize) {
        let (tail, head) = (table.tails[arc] as usize, table.heads[arc] as usize);
        let ([lower, upper], gain) = (table.bounds[arc], table.gains[arc]);
        let role = self.role(table, arc);
        if lower != 0.0 && role != Role::Signed {
            self.nodes[tail].supply -= lower;
            self.nodes[head].supply += lower * gain;
            self.constant_cost += lower * table.costs[arc];
        }
        let add = |side: &mut Side, capacity: f64| {
            *side = Side {
                count: side.count + 1,
                last: arc as u32,
                capacity: side.capacity + capacity,
                ..*side
            };
        };
        match role {
            Role::Fixed => self.fixed_arcs += 1,
            Role::Penalty => {
                self.nodes[tail].outgoing.penalty = Some(arc as u32);
                self.nodes[head].incoming.penalty = Some(arc as u32);
            }
            Role::Plain => {
                let range = if upper >= HUGE_BOUND {
                    f64::INFINITY
                } else {
                    upper - lower
                };
                add(&mut self.nodes[tail].outgoing, range);
                add(&mut self.nodes[head].incoming, range * gain);
            }
            Role::Signed => {
                for node in [tail, head] {
                    let Balance {
                        outgoing, incoming, ..
                    } = &mut self.nodes[node];
                    (outgoing.count, incoming.count) = (outgoing.count | 2, incoming.count | 2);
                }
            }
        }
    }
}
