//! Programs that are networks but for a few columns and rows.

use gainflow_testkit::programs::{PlanningModel, to_mps};

use crate::harness::Scratch;

fn island_with(scratch: &Scratch, name: &str, old: &str, new: &str) {
    let text = scratch.read("testdata/island.lp");
    assert!(text.contains(old));
    scratch.write(name, text.replace(old, new));
}

#[test]
fn every_verdict_is_told_stored_and_verified() {
    let scratch = Scratch::new();
    island_with(
        &scratch,
        "small.lp",
        "End",
        "Bounds\n wind <= 2\n sun <= 3\nEnd",
    );
    island_with(&scratch, "paid.lp", "+ 25 sun", "- 25 sun");
    for (file, code, status, told) in [
        ("testdata/island.lp", 0, "optimal", "battery"),
        ("small.lp", 3, "infeasible", "demand"),
        ("paid.lp", 4, "unbounded", "sun"),
    ] {
        let (summary, run) = (
            scratch.run(&format!("solve {file}")),
            scratch.run(&format!("solve {file} --json")),
        );
        assert_eq!((summary.code, run.code), (Some(code), Some(code)));
        assert!(
            summary.stdout.contains(status) && summary.stdout.contains(told),
            "{summary}"
        );
        scratch.write("answer.json", &run.stdout);
        let verified = scratch.run(&format!("verify {file} answer.json"));
        assert!(
            verified.stdout.contains(&format!("verified   {status}")),
            "{verified}"
        );
        let other = if code == 0 {
            "small.lp"
        } else {
            "testdata/island.lp"
        };
        assert_eq!(
            scratch.run(&format!("verify {other} answer.json")).code,
            Some(1)
        );
    }
}

#[test]
fn a_forged_objective_or_bound_is_not_verified() {
    let scratch = Scratch::new();
    for key in ["objective", "bound"] {
        let mut answer = scratch.run("solve testdata/island.lp --json").json();
        answer[key] = (answer[key].as_f64().unwrap() + 0.01).into();
        scratch.write("answer.json", answer.to_string());
        let run = scratch.run("verify testdata/island.lp answer.json");
        assert!(run.code == Some(1) && run.stderr.contains(key), "{run}");
    }
}

#[test]
fn a_limit_gives_the_best_plan_so_far() {
    let scratch = Scratch::new();
    scratch.write("year.mps", to_mps(&PlanningModel::new(1, 96).generate(1)));
    let whole = scratch.run("solve year.mps --json --gap 1e-8").json();
    let limit = whole["iterations"].as_u64().unwrap() / 2;
    let run = scratch.run(&format!(
        "solve year.mps --json -v --flows plan.csv --iteration-limit {limit}"
    ));
    let (answer, number) = (run.json(), |value: &serde_json::Value| {
        value.as_f64().unwrap()
    });
    assert_eq!(
        (run.code, answer["status"].as_str()),
        (Some(5), Some("iteration_limit"))
    );
    assert!(number(&answer["objective"]) > number(&whole["objective"]));
    assert!(number(&answer["bound"]) < number(&whole["objective"]));
    assert!(
        run.stderr
            .lines()
            .any(|line| line.contains("objective") && line.contains("bound"))
    );
    assert_eq!(
        scratch.read("plan.csv").lines().count(),
        1 + answer["flows"].as_array().unwrap().len()
    );
}

#[test]
fn each_scenario_of_a_sweep_has_the_optimum_of_the_edited_file() {
    let scratch = Scratch::new();
    let changes = "scenario,arc,node,field,value\ncheap,battery,,cost,2\nclean,,fuel,supply,0\n\
        calm,wind,,upper,3\nlossy,in1,,gain,0.5\n";
    scratch.write("changes.csv", changes);
    let run = scratch.run("sweep testdata/island.lp changes.csv --json");
    let lines: Vec<serde_json::Value> = run
        .stdout
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    for (line, (old, new)) in lines.iter().zip([
        ("12 battery", "2 battery"),
        ("<= 5", "<= 0"),
        ("End", "Bounds\n wind <= 3\nEnd"),
    ]) {
        island_with(&scratch, "edited.lp", old, new);
        assert_eq!(
            line["objective"],
            scratch.run("solve edited.lp --json").json()["objective"]
        );
    }
    assert_eq!(
        (lines[3]["status"].as_str(), run.code),
        (Some("error"), Some(1))
    );
}

#[test]
fn what_needs_a_network_is_refused_in_a_sentence() {
    let scratch = Scratch::new();
    for flags in [
        "--ranging",
        "--write-basis b",
        "--elastic",
        "--solver reference",
        "--dimacs-solution s",
    ] {
        let run = scratch.run(&format!("solve testdata/island.lp {flags}"));
        assert!(
            run.code == Some(1) && run.stderr.contains("is no network as it is written"),
            "{run}"
        );
    }
    let run = scratch.run("convert testdata/island.lp island.gmin");
    assert!(
        run.code == Some(1) && run.stderr.contains("only solve, sweep, verify and info"),
        "{run}"
    );
    scratch.write("far.mps", to_mps(&PlanningModel::new(30, 24).generate(1)));
    let run = scratch.run("solve far.mps");
    assert!(
        run.code == Some(1) && run.stderr.contains("209 side columns"),
        "{run}"
    );
}

/// Half of its rows are bounds, so it is solved without their nodes.
#[test]
fn an_answer_and_a_basis_cover_the_rows_that_became_bounds() {
    let scratch = Scratch::new();
    let model = "Minimize\n a + 3 b + 9 c\nSubject To\n low: a >= 1\n high: a <= 4\n\
        source: a + b <= 6\n town: a + b + c = 8\nEnd\n";
    scratch.write("town.lp", model);
    let run = scratch.run("solve town.lp --json --write-basis town.basis");
    assert_eq!(
        run.json()["potentials"],
        serde_json::json!([0.0, -2.0, -6.0, 9.0])
    );
    scratch.write("answer.json", &run.stdout);
    assert_eq!(scratch.run("verify town.lp answer.json").code, Some(0));
    let again = scratch
        .run("solve town.lp --json --basis town.basis --ranging")
        .json();
    assert_eq!(
        (again["iterations"].as_u64(), again["objective"].as_f64()),
        (Some(0), Some(28.0))
    );
    scratch.write("dry.lp", model.replace("+ c = 8", "= 8"));
    scratch.write("answer.json", scratch.run("solve dry.lp --json").stdout);
    assert!(
        scratch
            .run("verify dry.lp answer.json")
            .stdout
            .contains("infeasible")
    );
}
