//! One planted network whose data changes in bulk, again and again, with a known answer each time.

use gainflow_model::{Edit, Network};

use super::{Plan, Planted, PlantedFamily, Planting};
use crate::draft::{SLACK, UNLIMITED, link, pick};

/// The successive states of a planted network. All have the same nodes and arcs.
///
/// A step moves prices, bounds, flows or gains, of a few arcs or of all, or brings arcs to break even.
/// One state in four is infeasible or unbounded, and a loop and a route of huge flows pay only at times.
pub struct PlantedSequence {
    plan: Plan,
    /// The nodes and arcs before those that decide the verdict.
    nodes: usize,
    plantings: Vec<Planting>,
    /// Where those hang, and the bound of the route.
    somewhere: usize,
    route_bound: i128,
}

impl PlantedSequence {
    /// The sequence on a network of about this many nodes.
    pub fn new(family: PlantedFamily, nodes: usize, seed: u64) -> PlantedSequence {
        let mut plan = family.plan(nodes, seed);
        PlantedSequence {
            nodes: plan.prices.len(),
            plantings: std::mem::take(&mut plan.plantings),
            somewhere: plan.rng.usize(1..plan.prices.len()),
            route_bound: pick(&mut plan.rng, &[50_000_000, 999_999_999, 1_000_000_000_000]),
            plan,
        }
    }

    /// The next state.
    pub fn step(&mut self) -> Planted {
        self.plan.prices.truncate(self.nodes);
        self.change_data();
        let plan = &mut self.plan;
        (plan.supplies, plan.objective) = (vec![0; self.nodes], 0);
        plan.arcs.clear();
        plan.plantings.clear();
        for &Planting {
            arc,
            gain,
            flow,
            reduced,
        } in &self.plantings
        {
            plan.plant(arc, gain, flow, reduced);
        }
        let status = match plan.rng.u8(..8) {
            0 => "infeasible",
            1 => "unbounded",
            _ => "optimal",
        };
        let town = plan.add_node(self.somewhere);
        plan.plant(link(self.somewhere, town).with_upper(10.0), 1000, 1000, 0);
        if status == "infeasible" {
            plan.supplies[town] -= pick(&mut plan.rng, &[500, 5_000_000]);
        }
        let profit = if plan.is_hostile {
            pick(&mut plan.rng, &[0, 0, 100])
        } else {
            0
        };
        match status {
            "unbounded" => plan.add_loop(self.somewhere, UNLIMITED, 1),
            _ => plan.add_loop(self.somewhere, 1e12, profit),
        }
        self.add_route();
        self.plan.planted(status)
    }

    fn change_data(&mut self) {
        let plan = &mut self.plan;
        let (kind, share) = (
            plan.rng.u8(..5),
            pick(&mut plan.rng, &[0.002, 0.02, 0.2, 1.0]),
        );
        if kind == 0 || kind == 4 {
            let step = pick(&mut plan.rng, &[2, 1000]);
            for price in &mut plan.prices[1..] {
                *price += if plan.rng.f64() < share {
                    plan.rng.i128(-step..=step)
                } else {
                    0
                };
            }
        }
        // The penalties come last, and stay penalties.
        for planting in self.plantings.iter_mut().take(plan.ordinary_arcs) {
            let (tail, head) = (planting.arc.tail().number(), planting.arc.head().number());
            match kind {
                _ if plan.rng.f64() >= share => {}
                1 | 4 => *planting = plan.draw_arc(tail, head, planting.gain),
                2 => planting.gain = pick(&mut plan.rng, plan.gains),
                3 => planting.reduced = 0,
                _ => {}
            }
        }
    }

    /// Buying, carrying and selling at prices of thousands, for a profit or for none.
    fn add_route(&mut self) {
        let plan = &mut self.plan;
        let (bought, sold) = (plan.add_node(SLACK), plan.add_node(SLACK));
        let level = pick(&mut plan.rng, &[10_000, 1_000_000, 4_000_000]);
        plan.prices[bought] += level;
        plan.prices[sold] += level;
        let profit = pick(&mut plan.rng, &[0, 0, 653]);
        let flow = if profit > 0 {
            100 * self.route_bound
        } else {
            0
        };
        for (tail, head, reduced) in [
            (SLACK, bought, 0),
            (bought, sold, 0),
            (sold, SLACK, -profit),
        ] {
            plan.plant(
                link(tail, head).with_upper(self.route_bound as f64),
                1000,
                flow,
                reduced,
            );
        }
    }
}

/// The edits that turn one network into another with the same nodes and arcs.
pub fn edits_between(from: &Network, to: &Network) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, (old, new)) in to.arc_ids().zip(from.arcs().iter().zip(to.arcs())) {
        let has_same_bounds = (old.lower(), old.upper()) == (new.lower(), new.upper());
        edits.extend((!has_same_bounds).then_some(Edit::Bounds(id, new.lower(), new.upper())));
        edits.extend((old.cost() != new.cost()).then_some(Edit::Cost(id, new.cost())));
        edits.extend((old.gain() != new.gain()).then_some(Edit::Gain(id, new.gain())));
    }
    let nodes = to
        .node_ids()
        .filter(|&node| from.supply(node) != to.supply(node));
    edits.extend(nodes.map(|node| Edit::Supply(node, to.supply(node))));
    edits
}
