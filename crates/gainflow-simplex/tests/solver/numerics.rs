//! Routes that break even, huge numbers, and claims that hide behind them.

use fastrand::Rng;
use gainflow_model::{Arc, NodeId, Tolerance, check};
use gainflow_simplex::Settings;
use gainflow_testkit::{Forgery, Planted, PlantedFamily, SmallFamily, beside_huge_numbers};

use crate::{every_setting, is_close, parse, solved, uses};

#[test]
fn planted_answers_are_found_in_the_usual_number_of_pivots() {
    for family in PlantedFamily::ALL {
        for seed in 0..150 {
            let planted = family.generate(200, seed);
            let report = solved(&planted.network, &Settings::default());
            let outcome = report.outcome();
            assert_eq!(outcome.status(), planted.status, "{family:?} {seed}");
            assert!(
                is_close(outcome.objective(), planted.objective),
                "{family:?} {seed}"
            );
            assert!(
                report.iterations() < 4 * planted.network.arc_count() as u64,
                "{family:?} {seed}"
            );
        }
    }
}

#[test]
fn an_unrelated_component_with_huge_numbers_changes_nothing() {
    for seed in 0..100 {
        let planted = PlantedFamily::BreakEven.generate(60, seed);
        let outcome =
            solved(&beside_huge_numbers(&planted.network), &Settings::default()).into_outcome();
        let cost = outcome
            .solution()
            .map(|solution| planted.network.cost_of(solution.flows()));
        assert!(
            outcome.status() == planted.status && is_close(cost, planted.objective),
            "{seed}"
        );
    }
}

#[test]
fn every_forgery_is_refused() {
    let (mut rng, mut tried) = (Rng::with_seed(1), [0; Forgery::ALL.len()]);
    for seed in 0..2000 {
        let network = PlantedFamily::ALL[seed % 2]
            .generate(3 + seed % 40, seed as u64)
            .network;
        let truth = solved(&network, &Settings::default()).into_outcome();
        for (forgery, count) in Forgery::ALL.into_iter().zip(&mut tried) {
            if let Some((network, claim)) = forgery.apply(&network, &truth, &mut rng) {
                assert!(
                    check(&network, &claim, Tolerance::default()).is_err(),
                    "{forgery:?} {seed}"
                );
                *count += 1;
            }
        }
    }
    assert!(tried.iter().all(|&count| count > 30), "{tried:?}");
}

#[test]
fn a_loop_that_breaks_even_carries_nothing() {
    for arcs in [
        "a 1 2 0 1e12 -17.26 1\na 2 3 0 1e12 -11.64 1\na 3 1 0 1e12 28.9 1",
        "a 1 2 0 1e12 -0.3 0.8\na 2 3 -1e12 1e12 0.125 1.25\na 3 1 0 1e12 0.2 1",
    ] {
        let network = parse(&format!("p gmin 3 4\nn 1 -1\na 0 1 0 5 1 1\n{arcs}"));
        for settings in every_setting() {
            let outcome = solved(&network, &settings).into_outcome();
            assert_eq!(
                outcome.solution().unwrap().flows(),
                [1.0, 0.0, 0.0, 0.0],
                "{settings:?}"
            );
        }
    }
}

#[test]
fn a_loop_is_emptied_once_an_edit_takes_its_profit_away() {
    let network = parse("p gmin 2 3\nn 2 -1.5\na 0 1 0 5 1 1\na 1 2 0 1e12 -3 1\na 2 1 0 1e12 2 1");
    let back = network.arc_ids().last().unwrap();
    let mut solver = gainflow_simplex::Solver::new(network, Settings::default());
    assert!(solver.solve().unwrap().outcome().objective() < Some(-1e11));
    solver.set_cost(back, 3.0).unwrap();
    assert_eq!(
        solver
            .solve()
            .unwrap()
            .outcome()
            .solution()
            .unwrap()
            .flows(),
        [1.5, 1.5, 0.0]
    );
}

/// The pivots cannot see 9.5 beside 2^63, so the exact basis is out of their reach.
#[test]
fn a_retry_rescues_a_solve() {
    let network = parse(
        "p gmin 3 4\nn 1 9.5\na 0 3 0 inf -3 1\na 1 2 0 inf 0 1\n\
         a 3 1 0 9223372036854775808 0 1\na 1 0 0 9223372036854775808 0 1",
    );
    let report = solved(&network, &Settings::default().with_presolve(false));
    assert_eq!(report.attempts(), 2);
    assert!(is_close(
        report.outcome().objective(),
        Some(-3.0 * 2_f64.powi(63))
    ));
}

#[test]
fn the_rounding_of_balanced_supplies_pays_no_penalty() {
    // In binary the three supplies miss 0 by 3e-14, which at 2e10 would cost or earn 0.0006.
    for disposal in ["2e10", "-1.9e10"] {
        let network = parse(&format!(
            "p gmin 4 5\nn 1 1000.1\nn 2 -1000\nn 3 -0.1\n\
             a 1 2 0 inf 1 1\na 2 3 0 inf 1 1\na 3 4 0 inf 0 1\na 4 0 0 inf {disposal} 1\na 0 4 0 inf 2e10 1",
        ));
        for settings in every_setting() {
            let objective = solved(&network, &settings).outcome().objective().unwrap();
            assert!(
                (objective - 1000.2).abs() < 1e-9,
                "{objective} at {disposal} with {settings:?}"
            );
        }
    }
}

#[test]
fn a_tie_goes_to_the_route_without_huge_costs() {
    // Selling at one node and buying at the other costs 1.06 too, but in binary only to five digits.
    let network = parse(
        "p gmin 2 3\nn 1 10.21\nn 2 -10.21\n\
         a 1 0 0 1e12 -20000000010.44 1\na 0 2 0 1e12 20000000011.5 1\na 1 2 0 1e12 1.06 1",
    );
    for settings in every_setting() {
        let objective = solved(&network, &settings).outcome().objective();
        assert!(is_close(objective, Some(10.8226)), "{settings:?}");
    }
    let planted = PlantedFamily::BreakEven.generate(738, 14_780_837_008_299_712_976);
    let report = solved(&planted.network, &Settings::default());
    assert!(is_close(report.outcome().objective(), Some(176.3562)));
}

/// The pivots leave 1.25 of node 4's demand unmet, unseen beside the loop of 2^63.
#[test]
fn a_demand_is_met_beside_a_full_loop() {
    let network = parse(
        "p gmin 4 4\nn 2 8\nn 3 8\nn 4 -6.25\na 2 3 0 8 -3 0.25\n\
         a 3 4 -9223372036854775808 9223372036854775808 9 0.5\na 0 4 0 inf 3 0.25\na 3 4 0 inf -2 0.5",
    );
    for settings in every_setting() {
        let outcome = solved(&network, &settings).into_outcome();
        assert_eq!(outcome.solution().unwrap().flows()[2], 5.0, "{settings:?}");
    }
}

#[test]
fn idle_penalties_of_any_size_keep_the_optimum() {
    let mut rescues = 0;
    for seed in 0..600 {
        let network = SmallFamily::Whole.generate(seed);
        let Some(optimum) = solved(&network, &Settings::default()).outcome().objective() else {
            continue;
        };
        for penalty in [1e12, 1e18, 1e30] {
            let mut lenient = network.clone();
            for node in network.node_ids() {
                let shortage = Arc::new(NodeId::SLACK, node).with_cost(penalty);
                lenient.add_arc("", shortage).unwrap();
            }
            let report = solved(&lenient, &Settings::default());
            let objective = report.outcome().objective();
            assert!(is_close(objective, Some(optimum)), "{seed} {penalty}");
            rescues += crate::uses(&report, "solve without huge numbers");
        }
    }
    assert!(rescues > 0);
}

/// Without confirming each degenerate pivot's profit, this one stalls under Bland's rule for minutes.
#[test]
fn a_stall_on_rounding_ends_once_profits_are_confirmed() {
    let planted = planted_as_in_diff(PlantedFamily::Hazards, 11_362_208_422_038_356_082);
    let report = solved(
        &planted.network,
        &Settings::default().with_iteration_limit(40_000),
    );
    assert!(is_close(report.outcome().objective(), planted.objective));
    assert!(uses(&report, "confirmed pivot") > 0 && uses(&report, "Bland pivot") == 0);
}

#[test]
fn refinement_finds_proofs_on_badly_conditioned_bases() {
    let plain = planted_as_in_diff(PlantedFamily::Hazards, 14_957_182_322_610_801_999).network;
    let other = planted_as_in_diff(PlantedFamily::Hazards, 16_107_596_005_031_379_575).network;
    for network in [plain, beside_huge_numbers(&other)] {
        let report = solved(&network, &Settings::default());
        assert!(report.outcome().solution().is_some() && uses(&report, "iterative refinement") > 0);
    }
}

/// The network that `cargo xtask diff --replay` makes of this seed.
fn planted_as_in_diff(family: PlantedFamily, seed: u64) -> Planted {
    let nodes = 200.0 * 100_f64.powf(Rng::with_seed(seed).f64().powi(4));
    family.generate(nodes as usize, seed)
}
