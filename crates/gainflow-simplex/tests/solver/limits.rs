//! Limits, cancellation and progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gainflow_model::{Limit, Outcome};
use gainflow_simplex::{Phase, Settings, Solver};
use gainflow_testkit::{Family, side_by_side};

use crate::{is_close, solved, uses};

#[test]
fn an_iteration_limit_is_exact() {
    for family in Family::ALL {
        let network = family.generate(200, 1);
        let needed = solved(&network, &Settings::default()).iterations();
        let short = solved(
            &network,
            &Settings::default().with_iteration_limit(needed - 1),
        );
        assert_eq!(
            (short.outcome(), short.iterations()),
            (&Outcome::Stopped(Limit::Iterations), needed - 1)
        );
        assert!(short.basis().is_none());
        let enough = solved(&network, &Settings::default().with_iteration_limit(needed));
        assert_eq!(enough.outcome().status(), "optimal");
    }
}

#[test]
fn no_time_means_no_verdict() {
    let report = solved(
        &Family::Grid.generate(100, 1),
        &Settings::default().with_time_limit(Duration::ZERO),
    );
    assert_eq!(report.outcome(), &Outcome::Stopped(Limit::Time));
}

#[test]
fn a_solve_can_be_cancelled_on_its_way() {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    let settings = Settings::default()
        .with_cancel(flag)
        .with_progress(move |progress| {
            raised.fetch_or(progress.phase() == Phase::Penalty, Ordering::Relaxed);
        });
    let report = solved(&Family::Transship.generate(300, 1), &settings);
    assert_eq!(report.outcome(), &Outcome::Stopped(Limit::Interrupted));
}

#[test]
fn progress_runs_from_presolve_to_the_check() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let settings = Settings::default().with_progress(move |progress| {
        log.lock()
            .unwrap()
            .push((progress.phase(), progress.iterations()))
    });
    let report = solved(&Family::Assign.generate(200, 1), &settings);
    let seen = seen.lock().unwrap();
    assert_eq!(
        (seen[0], seen[seen.len() - 1]),
        ((Phase::Presolve, 0), (Phase::Check, report.iterations()))
    );
    assert!(seen.is_sorted_by_key(|&(_, iterations)| iterations));
}

#[test]
fn many_components_report_no_phases_of_their_own() {
    let parts: Vec<_> = (0..20)
        .map(|seed| Family::Transport.generate(120, seed))
        .collect();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let settings = Settings::default()
        .with_progress(move |progress| log.lock().unwrap().push(progress.phase()));
    let report = solved(&side_by_side(&parts), &settings);
    seen.lock().unwrap().dedup();
    assert!(uses(&report, "component") >= 10 && seen.lock().unwrap().len() <= 4);
}

#[test]
fn a_stopped_solver_still_reaches_the_optimum() {
    for family in Family::ALL {
        let network = family.generate(200, 2);
        let whole = solved(&network, &Settings::default());
        for share in 1..5 {
            let mut solver = Solver::new(
                network.clone(),
                Settings::default().with_iteration_limit(whole.iterations() * share / 5),
            );
            assert_eq!(
                solver.solve().unwrap().outcome().status(),
                "iteration_limit"
            );
            solver.set_settings(Settings::default());
            assert!(is_close(
                solver.solve().unwrap().outcome().objective(),
                whole.outcome().objective()
            ));
        }
    }
}
