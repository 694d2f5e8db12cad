//! Whether a basis is optimal within the tolerance, although its own solution fails the proof check.
//!
//! A basic solution puts all the rounding of the data on a few arcs, and a cycle magnifies it. The
//! solver's answer spreads it instead, so that answer can pass where its basis alone does not.

use gainflow_basis::{Basis, Direction, Member};
use gainflow_model::{ArcId, ArcStatus, Tolerance};

use crate::control::Settings;
use crate::report::Report;
use crate::solver::{Solver, solve};
use crate::tolerances::DUAL_ROUNDING;

/// Flows that fit the basis and are feasible within the tolerance, if it is optimal for them.
pub(super) fn flows_within_tolerance(
    basis: &mut Basis<'_>,
    tolerance: Tolerance,
) -> Option<Vec<f64>> {
    let settings = Settings::default().with_tolerance(tolerance);
    // Beside bounds such as 2^63, only the pivots that led to a basis know its small flows, and only
    // the refinement that chose it knows its ties.
    flows_on_basic_arcs(basis, &settings).or_else(|| {
        let report = solve(basis.network(), &settings).ok()?;
        flows_of(Some(report).filter(|report| report.basis() == Some(&basis.status()))?)
    })
}

fn flows_of(report: Report) -> Option<Vec<f64>> {
    Some(report.outcome().solution()?.flows().to_vec())
}

/// Solves for the basic arcs alone, unless another arc could plainly lower the cost.
fn flows_on_basic_arcs(basis: &mut Basis<'_>, settings: &Settings) -> Option<Vec<f64>> {
    let tolerance = settings.tolerance();
    let (network, flows) = (basis.network(), basis.flows());
    let mut held = network.clone();
    for (id, arc) in network.arc_ids().zip(network.arcs()) {
        let (mut arc, flow) = (arc.with_cost(0.0), flows[id.index()]);
        if basis.arc_status(id)? != ArcStatus::Basic {
            let reduced = basis.reduced_cost(id)?;
            let could_improve =
                (reduced < 0.0 && flow < arc.upper()) || (reduced > 0.0 && flow > arc.lower());
            if could_improve && reduced.abs() > reduced_cost_error(basis, id, tolerance)? {
                return None;
            }
            arc = arc.with_bounds(flow, flow);
        }
        held.set_arc(id, arc).ok()?;
    }
    let mut solver = Solver::new(held, settings.clone());
    solver.load_basis(&basis.status()).ok()?;
    flows_of(solver.solve().ok()?)
}

/// How far a nonbasic arc's reduced cost can move when the costs along its paths move within the
/// tolerance, and the gains by their rounding.
fn reduced_cost_error(basis: &mut Basis<'_>, id: ArcId, tolerance: Tolerance) -> Option<f64> {
    let changes = basis.marginal_change(id, Direction::Increase).ok()?;
    let error = |id: ArcId| {
        let arc = &basis.network().arcs()[id.index()];
        let delivered = arc.gain() * arc.head().value_in(basis.potentials());
        tolerance.value() * arc.cost().abs() + DUAL_ROUNDING * delivered.abs()
    };
    let along_paths = changes.iter().map(|change| match change.link().member() {
        Member::Arc(basic) => error(basic) * change.amount().abs(),
        Member::Anchor(_) => 0.0,
    });
    Some(error(id) + along_paths.sum::<f64>())
}
