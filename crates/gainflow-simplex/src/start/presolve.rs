//! Shrinking a network to a smaller network whose optimal basis is, nearly, the original's.
//!
//! Presolve only ever produces a starting basis: the simplex goes on from it on the original data and
//! derives flows, potentials and proofs there. So a reduction may be a good guess and not a theorem,
//! and none can make an answer wrong.

mod activity;
mod contraction;

use gainflow_basis::forest::BasicArc;
use gainflow_model::support::{Groups, large};
use gainflow_model::{ArcStatus, HUGE_BOUND};

use super::index_map::IndexMap;
use crate::control::{Mechanism, Monitor};
use crate::state::{Snapshot, Table};
use activity::{NodeActivity, Role};
use contraction::Contraction;

/// The share of the nodes or arcs that a round must remove to pay for its passes. The first has to
/// remove three times that, since it also means solving two networks.
const WORTH_A_ROUND: f64 = 0.05;

/// The way back from a presolved network.
pub(super) struct Postsolve {
    /// A basis of the original network, which is final for the arcs that presolve removed.
    pub basis: Snapshot,
    pub map: IndexMap,
}

/// Shrinks the table in place, unless there is too little to remove.
pub(super) fn presolve(table: &mut Table, monitor: &mut Monitor<'_>) -> Option<Postsolve> {
    let mut next = Some(Round::plan(table, 3.0 * WORTH_A_ROUND)?);
    monitor.spend_pass(table.arc_count()).ok()?;
    monitor.note(Mechanism::Presolve);
    let mut postsolve = Postsolve {
        basis: table.idle_statuses().into(),
        map: IndexMap::identity(table),
    };
    while let Some(round) = next.take() {
        round.apply(table, &mut postsolve);
        if monitor.spend_pass(3 * table.arc_count()).is_err() {
            return Some(postsolve);
        }
        next = Round::plan(table, WORTH_A_ROUND);
    }
    let order = pieces_together(table);
    postsolve.map.reorder_arcs(table, &order);
    Some(postsolve)
}

/// One round: fixed arcs go, and so does each node with an arc that can stay basic for good.
struct Round {
    activity: NodeActivity,
    contraction: Contraction,
}

impl Round {
    fn plan(table: &Table, least_share: f64) -> Option<Round> {
        let activity = NodeActivity::new(table);
        let contraction = Contraction::new(table, &activity);
        let removed_nodes = table.node_count() - contraction.survivors().count();
        let is_enough = |removed: usize, of: usize| removed as f64 > least_share * of as f64;
        let pays = is_enough(removed_nodes, table.node_count())
            || is_enough(activity.fixed_arcs, table.arc_count())
            || contraction.exposes_penalties(&activity, table.arc_count());
        pays.then_some(Round {
            activity,
            contraction,
        })
    }

    fn apply(self, table: &mut Table, postsolve: &mut Postsolve) {
        let Round {
            activity,
            contraction,
        } = self;
        let survivors = contraction
            .survivors()
            .map(|node| postsolve.map.nodes[node]);
        postsolve.map.nodes = [0].into_iter().chain(survivors).collect();
        table.supplies = vec![0.0; postsolve.map.nodes.len()];
        table.constant_cost += activity.constant_cost;
        for (node, balance) in activity.nodes.iter().enumerate().skip(1) {
            let image = contraction.image(node as u32);
            table.supplies[image.node as usize] += image.multiplier * balance.supply;
            table.constant_cost -= image.offset * balance.supply;
        }
        // Of a node's unlimited arcs to the slack node only the cheapest matters, and so for those from it.
        let mut cheapest = vec![[None; 2]; table.supplies.len()];
        let mut kept = 0;
        for arc in 0..table.arc_count() {
            let (role, origin) = (activity.role(table, arc), postsolve.map.arcs[arc]);
            if contraction.uses(table, arc) {
                postsolve.basis.statuses[origin as usize] = ArcStatus::Basic;
                continue;
            }
            if role == Role::Fixed || (role == Role::Penalty && contraction.overrides(table, arc)) {
                continue;
            }
            let image = contraction.image_of_arc(table, arc, role);
            let position = match unlimited_slack_side(&image) {
                Some((node, side)) => *cheapest[node][side].get_or_insert(kept as u32) as usize,
                None => kept,
            };
            if position == kept
                || image.cost() / image.gain() < table.costs[position] / table.gains[position]
            {
                table.set(position, &image);
                postsolve.map.arcs[position] = origin;
            }
            kept += usize::from(position == kept);
        }
        table.truncate(kept);
        postsolve.map.arcs.truncate(kept);
    }
}

/// The arcs node by node, with the pieces of each piecewise cost side by side and cheapest first.
fn pieces_together(table: &Table) -> Vec<u32> {
    let owner = |arc: usize| {
        if table.tails[arc] == 0 {
            table.heads[arc]
        } else {
            table.tails[arc]
        }
    };
    let groups = Groups::new(
        table.supplies.len(),
        (0..table.arc_count()).map(|arc| (owner(arc) as usize, arc as u32)),
    );
    let ranked =
        |value: f64| value.to_bits() as i64 ^ ((value.to_bits() as i64 >> 63) as u64 >> 1) as i64;
    let (mut order, mut keyed) = (large::with_room(table.arc_count()), Vec::new());
    for node in 0..table.supplies.len() {
        keyed.extend(groups.get(node).iter().map(|&arc| {
            let at = arc as usize;
            (
                table.heads[at],
                table.gains[at].to_bits(),
                ranked(table.costs[at]),
                arc,
            )
        }));
        keyed.sort_unstable();
        order.extend(keyed.drain(..).map(|(.., arc)| arc));
    }
    order
}

/// The node of an arc that can take it any amount (side 0) or bring it any amount (side 1).
fn unlimited_slack_side(arc: &BasicArc) -> Option<(usize, usize)> {
    match (arc.tail(), arc.head()) {
        _ if arc.lower() != 0.0 || arc.upper() < HUGE_BOUND || arc.gain() < 0.0 => None,
        (0, 0) => None,
        (tail, 0) => Some((tail as usize, 0)),
        (0, head) => Some((head as usize, 1)),
        _ => None,
    }
}
