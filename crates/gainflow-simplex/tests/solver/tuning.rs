//! What makes the solver fast saves pivots, and changes no answer.

use gainflow_model::{Arc, Network};
use gainflow_simplex::{PotentialUpdates, Pricing, Settings, Solver};
use gainflow_testkit::{Family, side_by_side};

use crate::{is_close, parse, solved, uses};

fn assert_same_run(network: &Network, first: &Settings, second: &Settings) {
    let (first, second) = (solved(network, first), solved(network, second));
    assert_eq!(
        (first.iterations(), first.basis()),
        (second.iterations(), second.basis())
    );
    assert_eq!(first.outcome(), second.outcome());
}

#[test]
fn vector_and_portable_pricing_make_the_same_pivots() {
    for family in Family::ALL {
        for &rule in Pricing::ALL {
            let settings = Settings::default().with_pricing(rule);
            assert_same_run(
                &family.generate(150, 1),
                &settings,
                &settings.clone().with_simd(false),
            );
        }
    }
}

#[test]
fn eager_and_lazy_potentials_make_the_same_pivots() {
    for family in Family::ALL {
        let with = |updates| Settings::default().with_potential_updates(updates);
        let (eager, lazy) = (with(PotentialUpdates::Eager), with(PotentialUpdates::Lazy));
        let network = family.generate(600, 1);
        assert_eq!(
            solved(&network, &eager).basis(),
            solved(&network, &lazy).basis(),
            "{family:?}"
        );
    }
}

#[test]
fn components_add_up_on_any_number_of_threads() {
    let parts = Family::ALL.map(|family| family.generate(500, 1));
    let whole = side_by_side(&parts);
    let one = Settings::default().with_threads(1);
    let sum: Option<f64> = parts
        .iter()
        .map(|part| solved(part, &one).outcome().objective())
        .sum();
    let report = solved(&whole, &one);
    assert!(is_close(report.outcome().objective(), sum));
    for threads in [0, 3] {
        assert_same_run(&whole, &one, &one.clone().with_threads(threads));
    }
    let limit = report.iterations() / 2;
    assert_eq!(
        solved(&whole, &Settings::default().with_iteration_limit(limit)).iterations(),
        limit
    );
}

#[test]
fn one_infeasible_component_outweighs_an_unbounded_one() {
    let (unbounded, infeasible) = (
        parse("p gmin 1 2\na 0 1 0 inf -1 1\na 1 0 0 inf 0 1"),
        parse("p gmin 1 0\nn 1 1"),
    );
    let grid = Family::Grid.generate(144, 1);
    let status = |parts: &[Network]| {
        solved(&side_by_side(parts), &Settings::default())
            .outcome()
            .status()
    };
    assert_eq!(
        status(&[unbounded.clone(), grid.clone(), grid.clone()]),
        "unbounded"
    );
    assert_eq!(
        status(&[unbounded, grid.clone(), grid, infeasible]),
        "infeasible"
    );
}

#[test]
fn presolve_solves_a_chain_without_pivots() {
    let links: String = (1..1000)
        .map(|node| format!("a {node} {} 0 inf 1 0.999\n", node + 1))
        .collect();
    let network = parse(&format!(
        "p gmin 1000 1000\nn 1000 -5\na 0 1 0 inf 0 1\n{links}"
    ));
    let (with, without) = (
        solved(&network, &Settings::default()),
        solved(&network, &Settings::default().with_presolve(false)),
    );
    assert!(is_close(
        with.outcome().objective(),
        without.outcome().objective()
    ));
    assert_eq!((with.iterations(), with.basis()), (0, without.basis()));
}

#[test]
fn one_pivot_passes_many_breakpoints() {
    let pieces: String = (1..=50)
        .map(|cost| format!("a 0 1 0 1 {cost} 1\n"))
        .collect();
    let network = parse(&format!("p gmin 1 51\n{pieces}a 1 0 0 100 -30.5 1"));
    let report = solved(&network, &Settings::default().with_presolve(false));
    assert_eq!(report.outcome().objective(), Some(-450.0));
    assert!(report.iterations() <= 2);
}

#[test]
fn pivots_allocate_nothing() {
    let network = Family::Assign.generate(1000, 1);
    let allocations = |pivots| {
        let settings = Settings::default().with_iteration_limit(pivots);
        allocation_counter::measure(|| assert_eq!(solved(&network, &settings).iterations(), pivots))
            .count_total
    };
    assert!(allocations(1500) <= allocations(10));
}

/// Naming a pricing rule turns the special starts off, so that solve shows that the counts can be 0.
#[test]
fn each_special_start_runs_where_it_should_and_keeps_the_optimum() {
    for (family, nodes, start) in [
        (Family::Dense, 512, "sifting round"),
        (Family::Roads, 6400, "shortest-path start"),
        (Family::Pure, 2000, "dual start"),
    ] {
        let network = family.generate(nodes, 1);
        let [plain, report] = [Pricing::BlockSearch, Pricing::Auto]
            .map(|rule| solved(&network, &Settings::default().with_pricing(rule)));
        assert!(
            uses(&plain, start) == 0 && uses(&report, start) > 0,
            "{start}"
        );
        assert_eq!(
            (report.outcome().objective(), report.attempts()),
            (plain.outcome().objective(), 1)
        );
        assert!(report.outcome().solution().is_some());
    }
}

#[test]
fn sifting_takes_few_pivots_where_all_jobs_prefer_the_same_places() {
    let report = solved(&Family::Product.generate(600, 1), &Settings::default());
    assert!(uses(&report, "sifting round") > 0 && report.iterations() < 30 * 600);
}

#[test]
fn penalty_arcs_are_raised_gradually() {
    let uses_of = |family: Family| {
        uses(
            &solved(&family.generate(500, 1), &Settings::default()),
            "gradual penalty",
        )
    };
    assert!(uses_of(Family::Transport) > 1 && uses_of(Family::Assign) == 0);
}

#[test]
fn cash_that_can_be_held_starts_from_holding_it() {
    let report = solved(&Family::Cash.generate(900, 1), &Settings::default());
    assert!(uses(&report, "drained node") > 800 && report.outcome().solution().is_some());
}

#[test]
fn sifting_keeps_arcs_that_must_flow_and_passes_over_closed_ones() {
    let mut network = Family::Dense.generate(512, 1);
    for id in network.arc_ids().step_by(251) {
        let (lower, upper) = [(0.0, 0.0), (0.001, 1.0), (-1.0, 1.0)][id.index() % 3];
        network
            .set_arc(id, network.arcs()[id.index()].with_bounds(lower, upper))
            .unwrap();
    }
    let [plain, listed] = [Pricing::BlockSearch, Pricing::Auto]
        .map(|rule| solved(&network, &Settings::default().with_pricing(rule)));
    assert!(plain.outcome().solution().is_some() && uses(&listed, "sifting round") > 0);
    assert!(is_close(
        listed.outcome().objective(),
        plain.outcome().objective()
    ));
}

#[test]
fn a_node_whose_only_line_is_too_small_needs_no_pivot() {
    for lower in [0.0, -110.0] {
        let mut network = Family::Grid.generate(400, 1);
        let corner = network.node_ids().next().unwrap();
        let customer = network.add_node("customer", -100.0).unwrap();
        let line = Arc::new(corner, customer)
            .with_bounds(lower, 110.0)
            .with_gain(0.9);
        let line = network.add_arc("line", line).unwrap();
        let mut solver = Solver::new(network, Settings::default());
        let report = solver.solve().unwrap();
        assert_eq!(
            (report.outcome().status(), report.iterations()),
            ("infeasible", 0)
        );
        solver.set_bounds(line, lower, 112.0).unwrap();
        assert_eq!(solver.solve().unwrap().outcome().status(), "optimal");
    }
}
