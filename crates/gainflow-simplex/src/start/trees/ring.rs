//! A ring, such as a store that ends as full as it began.
//!
//! Cut at arcs that rest at a bound in the optimum, a ring is a chain. To find such a place, the ring is
//! unrolled twice. The effect of the two made-up ends reaches no further than to the first arc at a
//! bound, so arcs that rest alike in both laps have one lap of the ring's own optimum between them.

use gainflow_model::ArcStatus;

use super::curve::{Curve, Ray};
use super::marks::NO_MARK;
use super::pieces::NEAR_INFINITY;
use super::program::Program;
use crate::control::Monitor;

/// The statuses, unless no arcs rest alike in both laps or a limit is met.
pub(super) fn solve(
    program: &mut Program<'_>,
    monitor: &mut Monitor<'_>,
) -> Option<Vec<ArcStatus>> {
    let (table, elimination) = (program.table, program.elimination);
    let (ring, order) = (&elimination.ring, &elimination.order);
    let (first, last) = (*ring.first()?, *ring.last()?);
    // The made-up ends take and give any amount, but only as a last resort.
    let mut end = Curve::fixed(0.0);
    [end.floor, end.ceiling] = [-NEAR_INFINITY, NEAR_INFINITY].map(|price| {
        Some(Ray {
            price,
            mark: NO_MARK,
        })
    });

    let entering = program.send_to_parent(end, last, 2);
    program.give_curve(first, entering);
    for lap in 0..2 {
        program.eliminate_all(order, lap, monitor)?;
        program.eliminate_all(ring, lap, monitor)?;
    }
    let leaving = program.take_curve(first);
    let closed = program.curves.merge(leaving, end);
    let [low, high] = program.curves.cut(closed, 0.0, NO_MARK, NO_MARK);
    program.curves.take(low);
    program.curves.drop(high);

    let rests_alike = |&place: &usize| {
        let arcs = program
            .arcs
            .get(ring[place] as usize)
            .iter()
            .map(|&arc| arc as usize);
        arcs.filter(|&arc| !table.is_slack_arc(arc)).all(|arc| {
            program.status(arc, 0) != ArcStatus::Basic
                && program.status(arc, 0) == program.status(arc, 1)
        })
    };
    let cut = (0..ring.len())
        .filter(rests_alike)
        .min_by_key(|place| place.abs_diff(ring.len() / 2))?;
    let mut laps = vec![0; table.supplies.len()];
    ring[..=cut]
        .iter()
        .for_each(|&node| laps[node as usize] = 1);
    for &node in order.iter().rev() {
        laps[node as usize] = laps[elimination.parents[node as usize] as usize];
    }
    let mut statuses = table.idle_statuses();
    program.write_statuses(|node| laps[node], &mut statuses);
    Some(statuses)
}
