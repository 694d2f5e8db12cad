//! Chains, trees and rings, which the dynamic program solves without pivots.

use gainflow_model::{Arc, Network, NodeId};
use gainflow_simplex::{Pricing, Report, Settings};
use gainflow_testkit::{Family, SmallFamily, Transform, TreeShape, assemble};

use crate::{is_close, solved, uses};

/// Solves by the tree start, and compares with the plain primal simplex.
fn by_trees(network: &Network) -> Report {
    let report = solved(network, &Settings::default());
    let plain = solved(
        network,
        &Settings::default().with_pricing(Pricing::BlockSearch),
    );
    assert_eq!(uses(&plain, "tree start"), 0);
    assert_eq!(report.outcome().status(), plain.outcome().status());
    assert!(is_close(
        report.outcome().objective(),
        plain.outcome().objective()
    ));
    report
}

#[test]
fn stores_and_lines_need_no_pivot_in_any_order_or_direction() {
    let families = [
        Family::Storage,
        Family::Line,
        Family::Growth,
        Family::Drought,
        Family::Seasonal,
    ];
    for family in families {
        let network = family.generate(1500, 1);
        let shuffled = Transform::Renumber.apply(&network, &mut fastrand::Rng::with_seed(1));
        for network in [network, shuffled] {
            let report = by_trees(&network);
            assert_eq!(
                (
                    uses(&report, "tree start"),
                    report.iterations(),
                    report.attempts()
                ),
                (1, 0, 1),
                "{family:?}"
            );
        }
    }
}

#[test]
fn gains_may_multiply_beyond_the_range_of_f64() {
    let report = solved(&Family::Growth.generate(9000, 1), &Settings::default());
    assert_eq!(
        (
            report.outcome().status(),
            report.iterations(),
            report.attempts()
        ),
        ("optimal", 0, 1)
    );
}

#[test]
fn a_store_without_limits_is_soon_found_unbounded() {
    let hours = 30_000;
    let report = by_trees(&Family::Unlimited.generate(hours, 1));
    assert_eq!(report.outcome().status(), "unbounded");
    // A pivot for each hour, along ever longer paths, would take quadratic time.
    let pivots = report.iterations() as usize;
    assert!(pivots < hours / 10, "{pivots}");
}

/// With every gain 1 the order of parallel arcs does not depend on the price, so the curves are exact.
#[test]
fn any_pure_tree_needs_no_pivot_however_prices_tie() {
    let mut optima = 0;
    for seed in 0..300 {
        let report = by_trees(&SmallFamily::Whole.generate_tree(TreeShape::Tree, 60, seed));
        // What presolve removes can need a degenerate pivot afterwards.
        let is_alone = uses(&report, "tree start") > 0 && uses(&report, "presolve") == 0;
        if report.outcome().solution().is_some() && is_alone {
            assert_eq!(report.iterations(), 0, "{seed}");
            optima += 1;
        }
    }
    assert!(optima > 50, "{optima}");
}

#[test]
fn trees_of_any_data_and_shape_keep_their_verdicts_and_save_most_pivots() {
    use SmallFamily::{Degenerate, OddBounds, Plain, SignedGains};
    for shape in TreeShape::ALL {
        let (mut started, mut pivots, mut plain_pivots) = (0, 0, 0);
        for family in [Plain, OddBounds, Degenerate, SignedGains] {
            for seed in 0..60 {
                let network = family.generate_tree(shape, 80, seed);
                let report = by_trees(&network);
                (started, pivots) = (
                    started + uses(&report, "tree start"),
                    pivots + report.iterations(),
                );
                plain_pivots +=
                    solved(&network, &Settings::default().with_presolve(false)).iterations();
            }
        }
        assert!(
            started > 200 && 2 * pivots < plain_pivots,
            "{shape:?}: {started}, {pivots}, {plain_pivots}"
        );
    }
}

#[test]
fn a_store_that_hangs_from_a_grid_costs_few_pivots_more_than_the_grid() {
    let (grid, store) = (
        Family::Grid.generate(100, 1),
        Family::Storage.generate(3000, 1),
    );
    let moved = |node: NodeId| {
        NodeId::from_number(if node.is_slack() {
            0
        } else {
            100 + node.number()
        })
    };
    let stored = store.arcs().iter().map(|arc| {
        let ends = Arc::new(moved(arc.tail()), moved(arc.head()));
        ends.with_bounds(arc.lower(), arc.upper())
            .with_cost(arc.cost())
            .with_gain(arc.gain())
    });
    let outlet = Arc::new(NodeId::from_number(3100), NodeId::from_number(1)).with_upper(300.0);
    let arcs: Vec<Arc> = grid
        .arcs()
        .iter()
        .copied()
        .chain(stored)
        .chain([outlet])
        .collect();
    let report = by_trees(&assemble(
        &[grid.supplies(), store.supplies()].concat(),
        &arcs,
    ));
    assert!(report.iterations() < 2 * solved(&grid, &Settings::default()).iterations());
}
