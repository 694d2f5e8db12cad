//! Taking over changes to the network while the basis stays.

use gainflow_basis::forest::BasicArc;
use gainflow_model::{Arc, ArcStatus, HUGE_BOUND, Network};

use super::changes::Changes;
use super::table::{bound_met, nearest_zero, resting_flow};
use super::{Breakpoints, State, node_scales};
use crate::tolerances::PRIMAL_ZERO;

impl State {
    /// Takes over the network's supplies and its changed arcs, in time linear in the nodes and those
    /// arcs. The flows follow, whether or not they stay within their bounds.
    ///
    /// Returns `false`, and leaves only the statuses usable, if the network has another shape now.
    #[must_use]
    pub fn take_changes(&mut self, network: &Network, changes: &Changes) -> bool {
        let (table, arcs) = (&mut self.table, network.arcs());
        if (table.node_count(), table.arc_count()) != (network.node_count(), arcs.len()) {
            return false;
        }
        // By node: how much more the basic arcs have to carry away.
        let supplies = table.supplies[1..].iter_mut().zip(network.supplies());
        let more_supply = supplies.map(|(old, &new)| new - std::mem::replace(old, new));
        let excesses: &mut Vec<f64> = &mut std::iter::once(0.0).chain(more_supply).collect();
        if changes.in_costs {
            changes.for_each_arc(arcs.len(), |arc| table.costs[arc] = arcs[arc].cost());
        }
        if changes.in_gains {
            let mut has_same_ends = true;
            changes.for_each_arc(arcs.len(), |arc| {
                has_same_ends &= self.take_gain(arc, &arcs[arc], excesses)
            });
            if !has_same_ends {
                return false;
            }
            (self.breakpoints, self.scales) =
                (Breakpoints::new(&self.table), node_scales(&self.table));
            self.weigh_all();
        }
        if changes.in_bounds {
            changes.for_each_arc(arcs.len(), |arc| {
                self.take_bounds(arc, &arcs[arc], excesses)
            });
        }
        self.traits = self.traits.revised(&self.table, changes);
        self.update_forest(changes, excesses);
        true
    }

    /// Says no if the arc's column has other ends now, as when its gain becomes 0.
    #[inline]
    fn take_gain(&mut self, index: usize, arc: &Arc, excesses: &mut [f64]) -> bool {
        let (table, new) = (&mut self.table, BasicArc::from_arc(0, arc));
        let more_gain = new.gain() - std::mem::replace(&mut table.gains[index], new.gain());
        excesses[new.head() as usize] +=
            more_gain * resting_flow(self.statuses[index], table.bounds[index]);
        (new.tail(), new.head()) == (table.tails[index], table.heads[index])
    }

    #[inline]
    fn take_bounds(&mut self, index: usize, arc: &Arc, excesses: &mut [f64]) {
        let (status, new) = (self.statuses[index], [arc.lower(), arc.upper()]);
        let old = std::mem::replace(&mut self.table.bounds[index], new);
        let (before, mut after) = (resting_flow(status, old), resting_flow(status, new));
        let is_fixed = |[lower, upper]: [f64; 2]| lower == upper;
        let is_out_of_place = (status == ArcStatus::AtZero) | (is_fixed(new) != is_fixed(old));
        if is_out_of_place | ((after.abs() >= HUGE_BOUND) & (after != before)) {
            after = self.rest_within_new_bounds(index, is_fixed(old));
        }
        if after != before {
            let table = &self.table;
            excesses[table.tails[index] as usize] -= after - before;
            excesses[table.heads[index] as usize] += table.gains[index] * (after - before);
        }
    }

    /// An arc that was fixed goes to the bound that its reduced cost asks for. None goes to a huge
    /// bound, which would wipe out the real supplies. Returns the flow at which it rests.
    #[cold]
    fn rest_within_new_bounds(&mut self, arc: usize, was_fixed: bool) -> f64 {
        let (mut status, bounds) = (self.statuses[arc], self.table.bounds[arc]);
        if was_fixed && status != ArcStatus::Basic && self.reduced_cost(arc) != 0.0 {
            status = bound_met(-self.reduced_cost(arc));
        }
        let is_huge = resting_flow(status, bounds).abs() >= HUGE_BOUND;
        self.set_status(
            arc,
            if is_huge {
                nearest_zero(bounds)
            } else {
                status
            },
        );
        resting_flow(self.statuses[arc], bounds)
    }

    /// Gives the forest the table's data, and lets its flows carry the `excesses`.
    fn update_forest(&mut self, changes: &Changes, excesses: &mut [f64]) {
        let below = |arcs: &[u32]| {
            arcs.iter()
                .filter_map(|&arc| self.node_below(arc as usize))
                .collect()
        };
        let nodes: Option<Vec<u32>> = changes.listed_arcs().map(below);
        let (table, mut singular) = (&self.table, Vec::new());
        let revised = |old: &BasicArc| {
            let (id, mut new) = (old.id() as usize, *old);
            if old.is_artificial() {
                return new;
            }
            if changes.in_gains {
                excesses[old.head() as usize] += (table.gains[id] - old.gain()) * old.flow();
                return table.arc(id, ArcStatus::Basic).moved_by(old.flow());
            }
            if changes.in_costs {
                new = new.with_cost(table.costs[id]);
            }
            if changes.in_bounds {
                new = new.with_flow(table.bounds[id][0], old.flow(), table.bounds[id][1]);
            }
            new
        };
        (self.forest).set_arcs(nodes.as_deref(), revised, |arc| {
            singular.push(arc.id() as usize)
        });
        self.drift += self.forest.add_supplies(excesses, PRIMAL_ZERO);
        if changes.in_bounds {
            // New bounds alone can make the flows infeasible.
            self.drift += f64::MIN_POSITIVE;
        }
        for arc in singular {
            self.artificial_count += 1;
            self.place(arc, nearest_zero(self.table.bounds[arc]));
        }
    }
}
