//! Solving the parts of a network that are trees, apart from the slack node, by dynamic programming.
//!
//! What a subtree can send to its parent has a convex piecewise-linear cost, its *supply curve*. A node
//! merges the curves of its children and of its slack arcs; the arcs to its parent cut the result at
//! their bounds, and convert its amounts and prices. This is the series-parallel method of Booth and
//! Tarjan (1993), in `O(n log² n)` time, and `O(n log n)` for a chain.
//!
//! No way back is needed. Every piece of a curve is in the end either taken or dropped whole, and an
//! arc's status follows from the pieces next to its bounds: see [`marks`].

mod core;
mod curve;
mod elimination;
mod marks;
mod pieces;
mod program;
mod ring;

use self::core::Core;
use super::{Start, crash};
use crate::control::{Mechanism, Monitor};
use crate::state::{Snapshot, Table};
pub(super) use elimination::Elimination;
use program::Program;

/// A basis that is optimal but for rounding and the rare cases that the curves cannot express.
/// `solve_core` solves what is left of the table if the trees hang from a network with cycles.
///
/// `None` if a limit has been met, or if the table is a ring that cannot be cut anywhere.
pub(super) fn start(
    table: &Table,
    elimination: &Elimination,
    monitor: &mut Monitor<'_>,
    solve_core: impl FnOnce(Table, &mut Monitor<'_>) -> (Snapshot, bool),
) -> Option<Start> {
    let mut program = Program::new(table, elimination);
    let (basis, is_infeasible) = match run(&mut program, monitor, solve_core) {
        Some(solved) => solved,
        None if program.is_needless() => {
            // The primal simplex finds the ray sooner from there.
            return Some(Start::State(Box::new(crash::from_own_arcs(
                table.clone(),
                monitor,
            ))));
        }
        None => return None,
    };
    monitor.note(Mechanism::TreeStart);
    Some(Start::of(
        basis,
        is_infeasible || program.seems_infeasible(),
    ))
}

/// The basis, and whether the core seems infeasible.
fn run(
    program: &mut Program<'_>,
    monitor: &mut Monitor<'_>,
    solve_core: impl FnOnce(Table, &mut Monitor<'_>) -> (Snapshot, bool),
) -> Option<(Snapshot, bool)> {
    if !program.elimination.ring.is_empty() {
        return Some((ring::solve(program, monitor)?.into(), false));
    }
    program.eliminate_all(&program.elimination.order, 0, monitor)?;
    let (mut basis, mut is_infeasible) = (Snapshot::from(program.table.idle_statuses()), false);
    if let Some((core, reduced)) = Core::of(program) {
        let solved;
        (solved, is_infeasible) = solve_core(reduced, monitor);
        core.restore(&solved, program, &mut basis);
    }
    program.write_statuses(|_| 0, &mut basis.statuses);
    Some((basis, is_infeasible))
}
