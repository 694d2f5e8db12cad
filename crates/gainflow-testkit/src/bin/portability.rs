//! Solves networks of every family, and panics on a wrong answer. It needs no file, clock or
//! output, so `.ci/platforms` can run it as WebAssembly.

use std::time::Duration;

use gainflow::basis::Basis;
use gainflow::simplex::ranging::Sensitivity;
use gainflow::simplex::{Algorithm, Regions};
use gainflow::{Limit, Outcome, Settings, Solver, Tolerance, solve};
use gainflow_testkit::{BulkEdit, Family, PlantedFamily, SmallFamily, TreeShape, long_network};

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

fn main() -> Result {
    // Each of these settings asks for the clock or for threads.
    let settings = Settings::default()
        .with_threads(2)
        .with_time_limit(Duration::from_secs(3600))
        .with_progress(|_| {});
    known_optima(&settings)?;
    small_networks(&settings)?;
    large_networks(&settings)
}

#[track_caller]
fn assert_objective(outcome: &Outcome, expected: Option<f64>) {
    match (outcome.objective(), expected) {
        (Some(found), Some(known)) => assert!((found - known).abs() <= 1e-7 * known.abs().max(1.0)),
        (found, known) => assert_eq!(found, known),
    }
}

fn known_optima(settings: &Settings) -> Result {
    for seed in 0..20 {
        for family in PlantedFamily::ALL {
            let planted = family.generate(200, seed);
            let outcome = solve(&planted.network, settings)?.into_outcome();
            assert_eq!(outcome.status(), planted.status);
            assert_objective(&outcome, planted.objective);
        }
        let (network, optimum) = long_network(2000, seed);
        assert_objective(solve(&network, settings)?.outcome(), Some(optimum));
    }
    Ok(())
}

/// The primal and the dual simplex agree, and the basis layer and ranging accept their basis.
fn small_networks(settings: &Settings) -> Result {
    let dual = settings.clone().with_algorithm(Algorithm::Dual);
    for seed in 0..100 {
        let trees = TreeShape::ALL.map(|shape| SmallFamily::Plain.generate_tree(shape, 300, seed));
        for network in trees.into_iter().chain([SmallFamily::Plain.generate(seed)]) {
            let report = solve(&network, settings)?;
            assert_objective(
                solve(&network, &dual)?.outcome(),
                report.outcome().objective(),
            );
            if let (Some(status), Outcome::Optimal(_)) = (report.basis(), report.outcome()) {
                Basis::from_status(&network, status)?.validate()?;
                Sensitivity::new(&network, status, Tolerance::default())?.cost_ranges();
            }
        }
        for family in SmallFamily::ALL {
            solve(&family.generate(seed), settings)?;
        }
    }
    Ok(())
}

/// Large enough for a solve to want threads. Warm solves agree with cold ones.
fn large_networks(settings: &Settings) -> Result {
    let mut rng = fastrand::Rng::with_seed(1);
    for family in Family::ALL {
        let mut solver = Solver::new(family.generate(4096, 1), Settings::default());
        solver.solve()?;
        solver.apply(&BulkEdit::NUDGES[0].edits(solver.network(), &mut rng))?;
        let warm = solver.solve()?.outcome().objective();
        let in_regions = settings.clone().with_regions(Regions::Always);
        assert_objective(solve(solver.network(), &in_regions)?.outcome(), warm);
    }
    let network = Family::ALL[0].generate(4096, 1);
    let stopped = solve(&network, &settings.clone().with_iteration_limit(10))?;
    assert!(matches!(
        stopped.outcome(),
        Outcome::Stopped(Limit::Iterations)
    ));
    Ok(())
}
