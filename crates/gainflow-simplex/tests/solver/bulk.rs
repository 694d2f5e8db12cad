//! Solving again after edits of everything, and after answers that are no optimum.

use fastrand::Rng;
use gainflow_model::{Arc, ArcId, Edit, Limit, Network, NodeId, Outcome};
use gainflow_simplex::{Estimate, Regions, Report, Settings, Solver};
use gainflow_testkit::{BulkEdit, Family, Field, PlantedFamily, PlantedSequence, edits_between};

use crate::warm::solve_both_ways;
use crate::{is_close, parse, solved, uses};

fn solver_of(network: Network) -> Solver {
    let mut solver = Solver::new(network, Settings::default());
    solver.solve().unwrap();
    solver
}

fn after(edit: BulkEdit, base: &Solver) -> (Report, Report) {
    let mut solver = base.clone();
    solver
        .apply(&edit.edits(base.network(), &mut Rng::with_seed(1)))
        .unwrap();
    solve_both_ways(&mut solver)
}

#[test]
fn no_bulk_edit_takes_many_more_pivots_than_a_cold_solve() {
    for family in Family::ALL {
        let base = solver_of(family.generate(1000, 1));
        for edit in BulkEdit::VARIED {
            let (warm, cold) = after(edit, &base);
            assert!(
                2 * warm.iterations() <= 3 * cold.iterations() + 600,
                "{family:?}, {edit}"
            );
        }
    }
}

#[test]
fn the_size_of_an_edit_chooses_the_way() {
    let base = solver_of(Family::Transport.generate(4000, 1));
    for (share, expected) in [(1e-4, [1, 0, 0]), (-0.02, [0, 1, 0]), (-0.5, [0, 0, 1])] {
        let (warm, cold) = after(BulkEdit::scale(Field::Uppers, share), &base);
        let ways = ["repair in place", "start from a basis", "cold start"];
        assert_eq!(ways.map(|way| uses(&warm, way)), expected, "{share}");
        assert!(warm.iterations() <= cold.iterations());
    }
}

#[test]
fn a_repair_that_runs_over_its_budget_gives_way() {
    let base = solver_of(Family::Assign.generate(4000, 1));
    let (warm, cold) = after(BulkEdit::scale(Field::Uppers, -0.02), &base);
    assert_eq!(
        ["repair in place", "start from a basis"].map(|way| uses(&warm, way)),
        [1, 1]
    );
    assert!(2 * warm.iterations() < cold.iterations());
}

/// Few basic arcs become infeasible, but the cold solve is now five times as fast as it was.
#[test]
fn a_large_edit_with_few_violations_starts_afresh() {
    let base = solver_of(Family::Assign.generate(4000, 1));
    let (warm, cold) = after(BulkEdit::scale(Field::Supplies, -0.5), &base);
    assert_eq!(warm.iterations(), cold.iterations());
}

#[test]
fn an_estimate_keeps_to_its_basis_where_a_solve_starts_afresh() {
    let mut solver = solver_of(Family::Reservoir.generate(4096, 1));
    let edits = BulkEdit::scale(Field::Uppers, 0.5).edits(solver.network(), &mut Rng::with_seed(1));
    solver.apply(&edits).unwrap();
    let afresh = solver.clone().solve().unwrap();
    assert_eq!(uses(&afresh, "cold start"), 1);
    let Estimate::Unchecked(estimate) = solver.estimate().unwrap() else {
        panic!("the network has an optimum");
    };
    assert!(is_close(
        Some(estimate.cost()),
        afresh.outcome().objective()
    ));
    assert!(estimate.iterations() < afresh.iterations());
}

#[test]
fn the_dual_simplex_perturbs_free_arcs_and_takes_that_back() {
    let mut network = Family::Transship.generate(1000, 1);
    for id in network.arc_ids().filter(|id| id.index() % 10 != 0) {
        network
            .set_arc(id, network.arcs()[id.index()].with_cost(0.0))
            .unwrap();
    }
    let (warm, _) = after(BulkEdit::scale(Field::Supplies, 0.002), &solver_of(network));
    assert!(uses(&warm, "perturbed cost") > 0);
    assert_eq!(
        [uses(&warm, "start from a basis"), warm.attempts() as u64],
        [0, 1]
    );
}

/// The town is fed through a chain by forty wells that have to open at once.
#[test]
fn one_dual_pivot_flips_many_arcs() {
    let wells = (1..=40).map(|node| format!("a 0 {node} 0 1 {} 1\n", 100 - node));
    let chain = (1..40).map(|node| format!("a {node} {} -inf inf 0 0.999\n", node + 1));
    let arcs: String = wells.chain(chain).collect();
    let count = arcs.lines().count();
    let mut solver = solver_of(parse(&format!("p gmin 40 {count}\nn 40 -0.5\n{arcs}")));
    solver.set_supply(NodeId::from_number(40), -30.5).unwrap();
    let (warm, _) = solve_both_ways(&mut solver);
    assert!(uses(&warm, "dual pivot") == 1 && warm.iterations() >= 30);
}

#[test]
fn a_basis_reaches_the_regions() {
    let mut solver = Solver::new(
        Family::Reservoir.generate(4096, 1),
        Settings::default().with_regions(Regions::Always),
    );
    let cold = solver.solve().unwrap();
    let edits = BulkEdit::scale(Field::Uppers, 0.1).edits(solver.network(), &mut Rng::with_seed(1));
    solver.apply(&edits).unwrap();
    let (warm, _) = solve_both_ways(&mut solver);
    assert!(uses(&warm, "start from a basis") == 1 && uses(&warm, "region") > 0);
    assert!(2 * warm.iterations() < cold.iterations());
}

#[test]
fn planted_answers_survive_long_sequences() {
    for (family, seed) in PlantedFamily::ALL
        .into_iter()
        .flat_map(|family| (0..8).map(move |seed| (family, seed)))
    {
        let mut sequence = PlantedSequence::new(family, 150, seed);
        let mut solver = Solver::new(sequence.step().network, Settings::default());
        for step in 0..25 {
            let planted = sequence.step();
            solver
                .apply(&edits_between(solver.network(), &planted.network))
                .unwrap();
            let outcome = solver.solve().unwrap().into_outcome();
            let is_right = outcome.status() == planted.status
                && is_close(outcome.objective(), planted.objective);
            assert!(is_right, "{family:?} {seed} {step}");
        }
    }
}

#[test]
fn a_route_that_comes_to_break_even_is_emptied() {
    let mut rng = Rng::with_seed(1);
    for level in [100, 10_000, 40_000].repeat(50) {
        let (bought, carried) = (100 * level + rng.u32(..10_000), rng.u32(1..10_000));
        let [bought, carried, sold] =
            [bought, carried, bought + carried].map(|cents| f64::from(cents) / 100.0);
        let mut solver = solver_of(parse(&format!(
            "p gmin 3 4\nn 3 -10\na 0 1 0 999999999 {bought} 1\na 1 2 0 999999999 {carried} 1\n\
             a 2 0 0 999999999 {} 1\na 0 3 0 20 1.25 1",
            -sold - 6.53
        )));
        solver.set_cost(ArcId::from_index(2), -sold).unwrap();
        assert!(
            is_close(solver.solve().unwrap().outcome().objective(), Some(12.5)),
            "{sold}"
        );
    }
}

#[test]
fn a_blocked_row_proves_infeasibility_and_the_basis_outlives_it() {
    let mut network = Family::Grid.generate(900, 1);
    let [near, far] = ["near", "far"].map(|name| network.add_node(name, -5.0).unwrap());
    let line = network
        .add_arc("", Arc::new(NodeId::from_number(1), near).with_upper(20.0))
        .unwrap();
    network
        .add_arc("", Arc::new(near, far).with_gain(0.9))
        .unwrap();
    let mut solver = solver_of(network);
    solver.set_bounds(line, 0.0, 10.0).unwrap();
    let report = solver.solve().unwrap();
    assert_eq!(report.outcome().status(), "infeasible");
    assert_eq!(
        ["blocked row", "phase 1"].map(|name| uses(&report, name)),
        [1, 0]
    );
    solver.set_bounds(line, 0.0, 20.0).unwrap();
    assert_eq!(solver.solve().unwrap().iterations(), 0);
}

#[test]
fn no_verdict_costs_the_next_solve_its_basis() {
    let base = solver_of(Family::Transport.generate(1000, 1));
    let arcs = || base.network().arc_ids().zip(base.network().arcs());
    let lifted = arcs().flat_map(|(id, arc)| {
        [
            Edit::Bounds(id, 0.0, f64::INFINITY),
            Edit::Cost(id, -1.0),
            Edit::Gain(id, f64::from(arc.tail().is_slack())),
        ]
    });
    let cut =
        BulkEdit::scale(Field::SlackUppers, 10.0).edits(base.network(), &mut Rng::with_seed(1));
    let closed = arcs().map(|(id, _)| Edit::Bounds(id, 0.0, 0.0)).collect();
    for (edits, status) in [
        (cut, "infeasible"),
        (closed, "infeasible"),
        (lifted.collect(), "unbounded"),
    ] {
        let mut solver = base.clone();
        solver.apply(&edits).unwrap();
        assert_eq!(solver.solve().unwrap().outcome().status(), status);
        solver
            .apply(&edits_between(solver.network(), base.network()))
            .unwrap();
        assert_eq!(solve_both_ways(&mut solver).0.iterations(), 0, "{status}");
    }
}

#[test]
fn a_solve_in_slices_takes_about_the_pivots_of_a_whole_one() {
    let plain = Family::ALL.map(|family| (family, Regions::Auto));
    for (family, regions) in plain
        .into_iter()
        .chain([(Family::Reservoir, Regions::Always)])
    {
        let (network, settings) = (
            family.generate(1000, 1),
            Settings::default().with_regions(regions),
        );
        let whole = solved(&network, &settings);
        let mut solver = Solver::new(
            network,
            settings.with_iteration_limit(whole.iterations() / 10),
        );
        let mut reports = (0..40).map(|_| solver.solve().unwrap());
        let last = reports.find(|report| report.outcome() != &Outcome::Stopped(Limit::Iterations));
        let objective = last.and_then(|report| report.outcome().objective());
        assert!(
            is_close(objective, whole.outcome().objective()),
            "{family:?} {regions:?}"
        );
    }
}

#[test]
fn a_stopped_solve_reports_a_basis_to_go_on_from() {
    let network = Family::Transship.generate(1000, 1);
    let whole = solved(&network, &Settings::default()).iterations();
    let stopped = solved(
        &network,
        &Settings::default().with_iteration_limit(whole * 9 / 10),
    );
    let mut solver = Solver::new(network, Settings::default());
    solver.load_basis(stopped.latest_basis().unwrap()).unwrap();
    assert!(2 * solve_both_ways(&mut solver).0.iterations() < whole);
}

#[test]
fn an_estimate_agrees_with_the_verdict_and_leaves_it_no_pivots() {
    let mut rng = Rng::with_seed(1);
    for family in Family::ALL {
        let base = solver_of(family.generate(500, 1));
        for edit in BulkEdit::NUDGES.into_iter().chain(BulkEdit::VARIED) {
            let mut solver = base.clone();
            solver.apply(&edit.edits(base.network(), &mut rng)).unwrap();
            let cost = match solver.estimate().unwrap() {
                Estimate::Unchecked(solution) => Some(solution.cost()),
                Estimate::Report(report) => report.outcome().objective(),
                other => panic!("{other:?}"),
            };
            let report = solver.solve().unwrap();
            assert!(
                is_close(cost, report.outcome().objective()),
                "{family:?}, {edit}"
            );
            assert!(
                cost.is_none() || report.iterations() == 0,
                "{family:?}, {edit}"
            );
        }
    }
}

#[test]
fn one_refused_edit_keeps_all_from_being_made() {
    let network = parse("p gmin 1 1\nn 1 -1\na 0 1 0 9 2 1");
    let (arc, node) = (ArcId::from_index(0), NodeId::from_number(1));
    for refused in [
        Edit::Cost(arc, f64::NAN),
        Edit::Gain(arc, f64::INFINITY),
        Edit::Cost(ArcId::from_index(1), 1.0),
        Edit::Bounds(arc, 2.0, 1.0),
        Edit::Bounds(arc, f64::NAN, 1.0),
        Edit::Bounds(arc, f64::INFINITY, f64::INFINITY),
        Edit::Bounds(arc, f64::NEG_INFINITY, f64::NEG_INFINITY),
        Edit::Supply(node, f64::NAN),
        Edit::Supply(NodeId::SLACK, 1.0),
        Edit::Supply(NodeId::from_number(2), 1.0),
    ] {
        let mut solver = Solver::new(network.clone(), Settings::default());
        assert!(solver.apply(&[Edit::Cost(arc, 5.0), refused]).is_err());
        assert_eq!(solver.network(), &network, "{refused:?}");
    }
}

/// In the first, updates leave 3e-14 on a penalty of 2e10. In the second, prices of 2e10 meet gains of 1000.
#[test]
fn rounding_at_high_prices_does_not_reach_the_objective() {
    for seed in [7_285_765_623_563_553_466, 15_837_569_812_225_198_197] {
        let nodes = 200.0 * 15_f64.powf(Rng::with_seed(seed).f64().powi(3));
        for regions in [Regions::Auto, Regions::Always] {
            let mut sequence = PlantedSequence::new(PlantedFamily::Hazards, nodes as usize, seed);
            let settings = Settings::default()
                .with_regions(regions)
                .with_presolve(regions == Regions::Auto);
            let mut solver = Solver::new(sequence.step().network, settings);
            for step in 1..=32 {
                let planted = sequence.step();
                solver
                    .apply(&edits_between(solver.network(), &planted.network))
                    .unwrap();
                assert!(
                    is_close(
                        solver.solve().unwrap().outcome().objective(),
                        planted.objective
                    ),
                    "{seed} {step}"
                );
            }
        }
    }
}
