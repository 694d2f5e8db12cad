//! Verdicts, limits and progress. `cargo xtask diff` compares with independent judges.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use gainflow_decomposition::{Report, Settings, Status, solve, solve_near_network};
use gainflow_model::{Limit, NetworkBuilder, NodeId, Tolerance};
use gainflow_program::{Gap, Interval, NearNetwork, Program, Verdict, check};
use gainflow_testkit::programs::{PlanningModel, ProgramFamily};

const OPEN: f64 = f64::INFINITY;

fn assert_proved(program: &Program, report: &Report, gap: Gap) {
    let vector = |vector: Option<&[f64]>| vector.unwrap().to_vec();
    let verdict = match report.status() {
        Status::Optimal => Verdict::Optimal {
            values: vector(report.values()),
            duals: vector(report.duals()),
        },
        Status::Infeasible => Verdict::Infeasible {
            weights: vector(report.farkas()),
        },
        Status::Unbounded => Verdict::Unbounded {
            values: vector(report.values()),
            ray: vector(report.ray()),
        },
        other => panic!("{other:?}"),
    };
    check(program, &verdict, Tolerance::default(), gap).unwrap();
}

#[test]
fn small_programs_of_every_verdict_are_proved() {
    for family in [
        ProgramFamily::Bordered,
        ProgramFamily::Disguised,
        ProgramFamily::Dense,
    ] {
        let mut statuses = Vec::new();
        for program in (0..150).map(|seed| family.generate(seed)) {
            let gap = Gap::new(1e-8).unwrap();
            let report = solve(&program, &Settings::default().with_gap(gap)).unwrap();
            assert_proved(&program, &report, gap);
            statuses.push(report.status());
        }
        for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
            assert!(statuses.contains(&status), "{family:?} is never {status:?}");
        }
    }
}

#[test]
fn planning_models_of_every_verdict_are_proved() {
    let tight = PlanningModel {
        sheds_load: false,
        daily_cycles: Some(0.3),
        ..PlanningModel::new(1, 72)
    };
    let gap = Gap::new(1e-8).unwrap();
    for (model, status) in [
        (tight, Status::Optimal),
        (
            PlanningModel {
                potential: 0.5,
                ..tight
            },
            Status::Infeasible,
        ),
        (
            PlanningModel {
                export_price: 500.0,
                ..tight
            },
            Status::Unbounded,
        ),
    ] {
        let program = model.generate(1);
        let report = solve(&program, &Settings::default().with_gap(gap)).unwrap();
        assert_eq!((report.status(), report.side_rows().len()), (status, 1));
        assert_proved(&program, &report, gap);
    }
}

/// A town needs 1 from a source whose capacity yields only `share`, and costs nothing else.
#[test]
fn no_penalty_decides_an_answer() {
    for share in [1e-2, 1e-6] {
        let mut builder = NetworkBuilder::new();
        let (spring, town) = (
            builder.add_node(0.0).unwrap(),
            builder.add_node(-1.0).unwrap(),
        );
        let source = builder
            .add_arc(gainflow_model::Arc::new(NodeId::SLACK, spring))
            .unwrap();
        builder
            .add_arc(gainflow_model::Arc::new(spring, town).with_gain(share))
            .unwrap();
        let mut model = NearNetwork::new(builder.build());
        let size = model.add_column(3.0, Interval::new(0.0, OPEN), []).unwrap();
        model
            .add_row(Interval::new(-OPEN, 0.0), [(source, 1.0)], [(size, -1.0)])
            .unwrap();
        let report = solve_near_network(&model, &Settings::default()).unwrap();
        assert_proved(&Program::try_from(&model).unwrap(), &report, Gap::default());
        assert!((report.objective().unwrap() * share - 3.0).abs() < 1e-6);
        assert_eq!(report.side_columns(), [2]);
    }
}

#[test]
fn an_interrupt_leaves_the_best_plan_and_bound_that_progress_showed() {
    let program = PlanningModel::new(1, 240).generate(1);
    let (cancel, seen) = (
        Arc::new(AtomicBool::new(false)),
        Arc::new(Mutex::new(Vec::new())),
    );
    let (flag, shown) = (cancel.clone(), seen.clone());
    let settings = Settings::default()
        .with_simplex(gainflow_simplex::Settings::default().with_cancel(cancel))
        .with_progress(move |now| {
            shown.lock().unwrap().extend(now.objective.zip(now.bound));
            flag.store(shown.lock().unwrap().len() >= 3, Ordering::Relaxed);
        });
    let report = solve(&program, &settings).unwrap();
    assert_eq!(report.status(), Status::Stopped(Limit::Interrupted));
    program
        .check_plan(report.values().unwrap(), Tolerance::default())
        .unwrap();
    let (objective, bound) = (report.objective().unwrap(), report.bound().unwrap());
    let last = *seen.lock().unwrap().last().unwrap();
    assert!((last.0 - objective).abs() + (last.1 - bound).abs() < 1e-9 * objective);
    let optimum = solve(&program, &Settings::default())
        .unwrap()
        .objective()
        .unwrap();
    assert!(bound < optimum && optimum < objective);
}

#[test]
fn the_iteration_limit_counts_all_solves() {
    let program = PlanningModel::new(1, 72).generate(1);
    let whole = solve(&program, &Settings::default()).unwrap().iterations();
    let simplex = gainflow_simplex::Settings::default().with_iteration_limit(whole / 2);
    let report = solve(&program, &Settings::default().with_simplex(simplex)).unwrap();
    assert_eq!(report.status(), Status::Stopped(Limit::Iterations));
    assert!(report.solves() > 1 && report.iterations() <= whole / 2);
}

/// Gas makes hydrogen useless. Trials with no hydrogen at all would take four times the solves.
#[test]
fn capacities_that_are_not_built_take_few_solves() {
    let model = PlanningModel {
        gas_share: 0.3,
        ..PlanningModel::new(3, 400)
    };
    let solves = |seed| {
        solve(&model.generate(seed), &Settings::default())
            .unwrap()
            .solves()
    };
    assert!(solves(0) + solves(1) < 250);
}

/// Their last steps come so near the optimum that rounding can spoil the plan's proof.
#[test]
fn the_search_for_more_digits_loses_no_optimum() {
    for (family, seed) in [
        (ProgramFamily::Planning, 15_932_874_749_001_058_075),
        (ProgramFamily::Planning, 7_833_254_352_426_077_800),
        (ProgramFamily::Scaled, 17_857_486_187_010_116_998),
    ] {
        let program = family.generate(seed);
        let report = solve(&program, &Settings::default()).unwrap();
        assert_proved(&program, &report, Gap::default());
    }
}
