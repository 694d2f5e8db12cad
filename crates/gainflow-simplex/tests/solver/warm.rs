//! Editing and solving again.

use fastrand::Rng;
use gainflow_model::{Arc, ArcId, ArcStatus, BasisStatus, Network, NodeId};
use gainflow_simplex::{BasisMismatch, Report, Settings, Solver};
use gainflow_testkit::{Family, Mutation, SmallFamily, assemble, garbage_basis, nudge};

use crate::{is_close, parse, solved};

/// Solves warm, and compares with a cold solve.
pub fn solve_both_ways(solver: &mut Solver) -> (Report, Report) {
    let (warm, cold) = (
        solver.solve().unwrap(),
        solved(solver.network(), &Settings::default()),
    );
    assert_eq!(warm.outcome().status(), cold.outcome().status());
    assert!(is_close(
        warm.outcome().objective(),
        cold.outcome().objective()
    ));
    (warm, cold)
}

#[test]
fn small_edits_take_few_pivots() {
    let mut rng = Rng::with_seed(1);
    for family in [
        Family::Transport,
        Family::Grid,
        Family::Reservoir,
        Family::Currency,
    ] {
        let mut solver = Solver::new(family.generate(400, 1), Settings::default());
        solver.solve().unwrap();
        let (mut warm_pivots, mut cold_pivots) = (0, 0);
        for _ in 0..20 {
            for _ in 0..5 {
                Mutation::Edit(nudge(solver.network(), &mut rng))
                    .apply(&mut solver)
                    .unwrap();
            }
            let (warm, cold) = solve_both_ways(&mut solver);
            (warm_pivots, cold_pivots) = (
                warm_pivots + warm.iterations(),
                cold_pivots + cold.iterations(),
            );
        }
        assert!(
            warm_pivots > 0 && 30 * warm_pivots < cold_pivots,
            "{family:?}: {warm_pivots} and {cold_pivots}"
        );
    }
}

#[test]
fn restoring_is_as_good_as_cloning() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..150 {
        let family = SmallFamily::ALL[0];
        let mut base = Solver::new(family.generate(seed), Settings::default());
        base.solve().unwrap();
        let mut reused = base.clone();
        for scenario in 0..12 {
            // A base may change between scenarios, and may have edits it has not solved.
            if scenario % 5 == 4 {
                Mutation::random(family, base.network(), &mut rng)
                    .apply(&mut base)
                    .unwrap();
            }
            reused.restore(&base);
            assert_eq!(reused.network(), base.network());
            let mut fresh = base.clone();
            for _ in 0..3 {
                let edit = Mutation::random(family, fresh.network(), &mut rng);
                edit.apply(&mut fresh).unwrap();
                edit.apply(&mut reused).unwrap();
            }
            assert_eq!(
                solve_both_ways(&mut reused).0.outcome(),
                fresh.solve().unwrap().outcome()
            );
        }
    }
}

#[test]
fn a_gain_that_makes_the_basis_singular_is_repaired() {
    let network = parse("p gmin 2 3\nn 1 -3\na 1 2 0 inf 1 2\na 2 1 0 inf 1 1\na 0 1 0 inf 10 1");
    let mut solver = Solver::new(network, Settings::default());
    let report = solver.solve().unwrap();
    assert_eq!(
        (report.outcome().objective(), report.cycle_count()),
        (Some(9.0), 1)
    );
    solver.set_gain(ArcId::from_index(1), 0.5).unwrap();
    let report = solver.solve().unwrap();
    assert_eq!(
        (
            report.outcome().objective(),
            report.cycle_count(),
            report.attempts()
        ),
        (Some(30.0), 0, 1)
    );
}

#[test]
fn a_network_can_grow() {
    let mut solver = Solver::new(parse("p gmin 1 1\na 0 1 0 9 2 1"), Settings::default());
    assert_eq!(solver.solve().unwrap().outcome().objective(), Some(0.0));
    let town = solver.add_node("town", -4.0).unwrap();
    assert_eq!(solver.solve().unwrap().outcome().status(), "infeasible");
    let pipe = solver
        .add_arc(
            "pipe",
            Arc::new(NodeId::from_number(1), town).with_gain(0.5),
        )
        .unwrap();
    assert_eq!(solver.solve().unwrap().outcome().objective(), Some(16.0));
    solver.remove_arc(pipe).unwrap();
    assert_eq!(solver.solve().unwrap().outcome().status(), "infeasible");
}

#[test]
fn a_refused_edit_changes_nothing() {
    let network = parse("p gmin 1 1\nn 1 -1\na 0 1 0 9 2 1");
    let mut solver = Solver::new(network.clone(), Settings::default());
    assert!(solver.set_bounds(ArcId::from_index(0), 2.0, 1.0).is_err());
    assert!(solver.set_cost(ArcId::from_index(1), 1.0).is_err());
    assert!(solver.set_supply(NodeId::SLACK, 1.0).is_err());
    assert_eq!(solver.into_network(), network);
}

#[test]
fn an_optimal_basis_needs_no_pivot_and_any_other_is_repaired() {
    let mut rng = Rng::with_seed(3);
    for family in Family::ALL {
        let mut solver = Solver::new(family.generate(150, 1), Settings::default());
        let cold = solved(solver.network(), &Settings::default());
        solver.load_basis(cold.basis().unwrap()).unwrap();
        assert_eq!(solver.solve().unwrap().iterations(), 0, "{family:?}");
        solver
            .load_basis(&garbage_basis(solver.network(), &mut rng))
            .unwrap();
        solve_both_ways(&mut solver);
    }
}

/// Every arc ends at a node of its own, which passes the flow on and which presolve can remove.
fn with_detours(network: &Network) -> Network {
    let (mut supplies, mut arcs) = (network.supplies().to_vec(), Vec::new());
    for arc in network.arcs() {
        supplies.push(0.0);
        let detour = NodeId::from_number(supplies.len());
        arcs.push(
            Arc::new(arc.tail(), detour)
                .with_bounds(arc.lower(), arc.upper())
                .with_cost(arc.cost()),
        );
        arcs.push(Arc::new(detour, arc.head()).with_gain(arc.gain()));
    }
    assemble(&supplies, &arcs)
}

#[test]
fn a_distant_basis_still_saves_pivots_through_presolve() {
    let split = with_detours(&Family::Reservoir.generate(256, 1));
    let mut solver = Solver::new(split, Settings::default());
    let dry = solver.solve().unwrap();
    for node in solver.network().node_ids() {
        solver
            .set_supply(node, 1.2 * solver.network().supply(node))
            .unwrap();
    }
    solver.load_basis(dry.basis().unwrap()).unwrap();
    let (warm, cold) = solve_both_ways(&mut solver);
    assert!(warm.iterations() > 0 && 2 * warm.iterations() < cold.iterations());
}

#[test]
fn a_basis_of_another_shape_is_refused() {
    let mut solver = Solver::new(parse("p gmin 1 1\na 0 1 0 9 2 1"), Settings::default());
    let refusal = solver.load_basis(&BasisStatus::default()).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "the basis has 0 arcs, but the network has 1"
    );
    let stranger = NodeId::from_number(2);
    let refusal = solver.load_basis(&BasisStatus::new(vec![ArcStatus::AtLower], vec![stranger]));
    assert_eq!(refusal, Err(BasisMismatch::UnknownAnchor(stranger)));
}
