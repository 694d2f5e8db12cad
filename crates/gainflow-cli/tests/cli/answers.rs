//! What scripts read: verdicts, exit codes and stored answers.

use std::fs::{self, File};

use gainflow_testkit::gmin;

use crate::harness::{Run, Scratch};

const VALLEY: &str = "testdata/valley.csv --nodes testdata/valley-nodes.csv";

#[track_caller]
fn assert_objective(run: &Run, expected: f64) {
    let objective = run.json()["objective"].as_f64().unwrap();
    assert!(
        (objective - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
        "{run:?}"
    );
}

fn valley_optimum(scratch: &Scratch) -> f64 {
    scratch.run(&format!("solve {VALLEY} --json")).json()["objective"]
        .as_f64()
        .unwrap()
}

#[test]
fn every_case_gets_its_verdict_and_exit_code_and_can_be_verified_and_drawn() {
    let scratch = Scratch::new();
    for entry in fs::read_dir(scratch.path("testdata/cases")).unwrap() {
        let file = format!("testdata/cases/{}", entry.unwrap().file_name().display());
        let text = scratch.read(&file);
        let (status, objective) = gmin::expectation(&text).unwrap();
        let code = match status {
            "optimal" => 0,
            "infeasible" => 3,
            _ => 4,
        };
        for solver in ["simplex", "reference"] {
            let run = scratch.run(&format!("solve {file} --json --solver {solver}"));
            assert_eq!(
                (run.json()["status"].as_str(), run.code),
                (Some(status), Some(code)),
                "{file}"
            );
            objective.inspect(|&objective| assert_objective(&run, objective));
            scratch.write("answer.json", run.stdout);
            assert_eq!(
                scratch.run(&format!("verify {file} answer.json")).code,
                Some(0),
                "{file}"
            );
        }
        for command in ["solve", "solve --elastic", "draw"] {
            assert_eq!(
                scratch.run(&format!("{command} {file}")).code,
                Some(code),
                "{command} {file}"
            );
        }
    }
}

#[test]
fn every_setting_finds_the_same_optimum() {
    let scratch = Scratch::new();
    let optimum = valley_optimum(&scratch);
    let rules = [
        "most-violated",
        "first-eligible",
        "block-search",
        "candidate-list",
    ];
    let others = [
        "--algorithm dual",
        "--algorithm primal",
        "--threads 1",
        "--time-limit inf",
    ];
    for flags in rules
        .map(|rule| format!("--pricing {rule}"))
        .into_iter()
        .chain(others.map(String::from))
    {
        assert_objective(
            &scratch.run(&format!("solve {VALLEY} --json --no-presolve {flags}")),
            optimum,
        );
    }
}

#[test]
fn elastic_keeps_the_verdict_and_adds_the_plan() {
    let scratch = Scratch::new();
    scratch.write(
        "flood.gmin",
        "p gmin 2 2\nn 1 9\na 1 2 0 inf 1 0.5\na 2 0 0 4 0\n",
    );
    let run = scratch.run("solve flood.gmin --elastic --json --flows flows.csv");
    let (answer, violations) = (
        run.json(),
        serde_json::json!([{ "node": "2", "shortage": -0.5 }]),
    );
    assert_eq!(
        (run.code, answer["status"].as_str()),
        (Some(3), Some("infeasible"))
    );
    assert_eq!(answer["elastic"]["violations"], violations);
    assert_eq!(answer["elastic"]["flows"], serde_json::json!([9.0, 4.0]));
    assert_eq!(scratch.read("flows.csv").lines().count(), 3);
}

#[test]
fn verify_refuses_a_doctored_answer() {
    let scratch = Scratch::new();
    let answer = scratch.run(&format!("solve {VALLEY} --json")).json();
    for pointer in ["/objective", "/flows/0", "/potentials/1"] {
        let mut doctored = answer.clone();
        *doctored.pointer_mut(pointer).unwrap() = 1.5.into();
        scratch.write("answer.json", doctored.to_string());
        let run = scratch.run(&format!("verify {VALLEY} answer.json"));
        assert!(
            run.code == Some(1) && run.stderr.contains("does not hold"),
            "{pointer}: {run:?}"
        );
    }
}

#[test]
fn conversion_keeps_the_optimum() {
    let scratch = Scratch::new();
    let optimum = valley_optimum(&scratch);
    for name in ["a.gmin", "a.mps", "a.json", "a.csv", "a.gmin.gz"] {
        assert_eq!(
            scratch.run(&format!("convert {VALLEY} {name}")).code,
            Some(0),
            "{name}"
        );
        let mut command = scratch.command("solve - --json");
        let run = command
            .stdin(File::open(scratch.path(name)).unwrap())
            .output()
            .unwrap();
        assert_objective(&run.into(), optimum);
    }
}

#[test]
fn a_stored_basis_needs_no_pivots_and_a_foreign_one_does_no_harm() {
    let scratch = Scratch::new();
    let optimum = valley_optimum(&scratch);
    scratch.run(&format!("solve {VALLEY} --write-basis own.basis"));
    let warm = scratch.run(&format!("solve {VALLEY} --basis own.basis --json"));
    assert_objective(&warm, optimum);
    assert_eq!(warm.json()["iterations"], 0);

    scratch.run(
        "solve testdata/valley.csv --nodes testdata/valley-drought.csv --write-basis dry.basis",
    );
    assert_objective(
        &scratch.run(&format!("solve {VALLEY} --basis dry.basis --json")),
        optimum,
    );
    assert_eq!(
        scratch
            .run("solve testdata/currency.csv --basis testdata/valley.csv")
            .code,
        Some(1)
    );
}

#[test]
fn logs_go_to_standard_error_and_only_when_asked_for() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&format!("solve {VALLEY}")).stderr, "");
    let verbose = scratch.run(&format!("solve {VALLEY} --json --verbose"));
    assert!(verbose.stderr.contains("gains: 0.8 to 1") && !verbose.stderr.contains('\r'));
    assert_eq!(verbose.json()["status"], "optimal");
    let unwritten = "solve testdata/currency.csv --flows flows.csv";
    assert!(scratch.run(unwritten).stderr.starts_with("warning: "));
    assert_eq!(scratch.run(&format!("{unwritten} --quiet")).stderr, "");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Scratch::new()
                .run(&format!("completions {shell}"))
                .stdout
                .contains("write-basis")
        );
    }
}

#[test]
fn the_cheapest_maximum_flow_has_both_amounts() {
    let scratch = Scratch::new();
    scratch.write(
        "arcs.csv",
        "from,to,cost,upper,gain\ns,a,5,9,\ns,a,1,3,\na,t,2,8,0.5\ns,t,100,1,\n",
    );
    let json = scratch
        .run("max-flow arcs.csv s t --min-cost --json")
        .json();
    assert_eq!([&json["objective"], &json["cost"]], [5.0, 144.0]);
    assert_eq!(json["flows"], serde_json::json!([5.0, 3.0, 8.0, 1.0]));
    let text = scratch.run("max-flow arcs.csv s t --min-cost").stdout;
    assert!(text.contains("arrives    5\ncost       144\n"), "{text}");
}

#[test]
fn the_flag_that_a_refusal_shows_settles_it() {
    let scratch = Scratch::new();
    scratch.write(
        "arcs.csv",
        "from,to,lower,Driver's distance\n,a,2,3\na,,,4\n",
    );
    let refusal = scratch.run("solve arcs.csv").stderr;
    let (_, advice) = refusal.split_once("; give ").unwrap();
    let (flag, _) = advice.split_once(", or ").unwrap();
    let answer = scratch.run(&format!("solve arcs.csv --json {flag}")).json();
    assert_eq!(answer["objective"], 14.0);
}
