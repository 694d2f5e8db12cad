//! Ranging, sweeps and traces.

use std::fs;
use std::io::{BufRead, BufReader};

use insta::assert_snapshot;
use serde_json::Value;

use crate::harness::{Scratch, steady};

const VALLEY: &str = "testdata/valley.csv --nodes testdata/valley-nodes.csv";
const EXAMPLE: &str = "testdata/cases/chapter-example.gmin";
const HEADER: &str = "scenario,arc,node,field,value\n";

/// A CALVIN table, measured at the heads.
const LINKS: &str = "\
SOURCE,dam,0,0,1,20,20
dam,farm,0,3,0.8,0,8
dam,SINK,0,1,0.5,0,100
SOURCE,farm,0,7,0.9,0,6
farm,SINK,0,0,1,11,11
";

/// A maximisation with a constant, an inequality, and columns of both signs and several scales.
const PROGRAM: &str = "\
NAME plan
OBJSENSE
 MAX
ROWS
 N profit
 L labour
 E stock
COLUMNS
 make profit 5 labour 2
 make stock 3
 sell profit 1 stock -4
 hire profit -0.7 labour -3
RHS
 rhs labour 10 stock 1
 rhs profit -6
BOUNDS
 UP bnd hire 2
ENDATA
";

fn lines(text: &str) -> Vec<Value> {
    let parse = |line| serde_json::from_str(line).unwrap();
    text.lines().map(parse).collect()
}

/// Sweeps to just inside and just outside each end, in the terms that the input uses.
#[test]
fn ranges_hold_in_the_inputs_own_units_and_sense() {
    let scratch = Scratch::new();
    scratch.write("links.csv", LINKS);
    scratch.write("plan.mps", PROGRAM);
    for network in [VALLEY, "links.csv", "links.csv --maximize", "plan.mps"] {
        let answer = scratch
            .run(&format!("solve {network} --ranging --json"))
            .json();
        let (mut changes, mut expected) = (HEADER.to_owned(), Vec::new());
        for kind in ["costs", "bounds", "supplies"] {
            let rows = answer["ranging"][kind].as_array().unwrap();
            assert!(!rows.is_empty(), "{network} has no {kind}");
            for (row, end, sign) in rows
                .iter()
                .flat_map(|r| [(r, "low", -1.0), (r, "high", 1.0)])
            {
                let [value, slope] = ["value", "slope"].map(|key| row[key].as_f64().unwrap());
                let reach = row[end].as_f64().map(|end| end - value);
                let inside = (0.99 * reach.unwrap_or(1e3 * sign), true);
                for (change, holds) in reach
                    .map(|r| (r + 0.01 * sign, false))
                    .into_iter()
                    .chain([inside])
                {
                    changes += &change_rows(expected.len(), kind, row, value + change);
                    expected.push((
                        answer["objective"].as_f64().unwrap() + slope * change,
                        holds,
                    ));
                }
            }
        }
        scratch.write("ends.csv", &changes);
        let found = lines(
            &scratch
                .run(&format!("sweep {network} ends.csv --json"))
                .stdout,
        );
        assert_eq!(found.len(), expected.len());
        for (line, (predicted, holds)) in found.iter().zip(expected) {
            let is_linear = line["objective"]
                .as_f64()
                .is_some_and(|x| (x - predicted).abs() < 1e-7);
            assert_eq!(
                is_linear, holds,
                "{network}: {line} against {predicted}\n{changes}"
            );
        }
    }
}

fn change_rows(scenario: usize, kind: &str, row: &Value, value: f64) -> String {
    let name = row["name"].as_str().unwrap();
    let line = |field: &str| format!("{scenario},{name},,{field},{value}\n");
    match (kind, row["bound"].as_str()) {
        (_, Some("fixed")) => line("lower") + &line("upper"),
        (_, Some(bound)) => line(bound),
        ("costs", _) => line("cost"),
        _ => format!("{scenario},,{name},supply,{value}\n"),
    }
}

#[test]
fn a_sweep_goes_on_after_a_bad_scenario() {
    let scratch = Scratch::new();
    let rows = "typo,canel,,cost,1\ncrossed,canal,,lower,70\nfine,wells,,cost,8\n";
    scratch.write("bad.csv", format!("{HEADER}{rows}"));
    assert_snapshot!(scratch.transcript(&[
        &format!("sweep {VALLEY} bad.csv"),
        &format!("sweep {VALLEY} bad.csv --json --shard 1/3"),
        &format!("sweep {VALLEY} testdata/valley.csv"),
        "sweep - -",
    ]));
}

fn many_scenarios() -> Scratch {
    let scratch = Scratch::new();
    let row = |n: u32| format!("s{n},,reservoir,supply,{}\n", 100 + n % 97);
    scratch.write(
        "many.csv",
        HEADER.to_owned() + &String::from_iter((0..2000).map(row)),
    );
    scratch
}

#[test]
fn threads_and_shards_change_no_result() {
    let scratch = many_scenarios();
    let sweep = |flags: &str| {
        let run = scratch.run(&format!("sweep {VALLEY} many.csv --json {flags}"));
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
        Vec::from_iter(run.stdout.lines().map(steady))
    };
    let whole = sweep("--threads 1");
    assert_eq!(whole.len(), 2000);
    assert_eq!(sweep("--threads 2"), whole);
    for (first, shard) in ["1/3", "2/3", "3/3"].into_iter().enumerate() {
        let share = whole.iter().skip(first).step_by(3);
        assert!(sweep(&format!("--shard {shard}")).iter().eq(share));
    }
}

#[test]
fn a_sweep_ends_quietly_at_a_closed_pipe_and_honestly_at_a_limit() {
    let scratch = many_scenarios();
    let command = format!("sweep {VALLEY} many.csv --json");
    let mut child = scratch.command(&command).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));

    let limited = scratch.run(&format!("{command} --iteration-limit 0"));
    assert_eq!(
        (limited.code, limited.stdout.lines().count()),
        (Some(5), 2000)
    );
    assert!(limited.stdout.contains("iteration_limit") && limited.stdout.contains("optimal"));
}

#[test]
fn the_textbooks_worked_pivot() {
    let pivot = format!("trace {EXAMPLE} --basic 1,2,4,5 --enter 3 --inverse");
    assert_snapshot!(Scratch::new().transcript(&[&pivot]));
}

#[test]
fn a_trace_through_both_phases() {
    assert_snapshot!(Scratch::new().transcript(&[&format!("trace {EXAMPLE}")]));
}

#[test]
fn a_trace_finds_every_sample_its_verdict() {
    let scratch = Scratch::new();
    for case in fs::read_dir(scratch.path("testdata/cases")).unwrap() {
        let name = case.unwrap().file_name().into_string().unwrap();
        let ending = |command: &str| {
            let run = scratch.run(&format!("{command} testdata/cases/{name}"));
            let is_verdict =
                |line: &&str| line.starts_with("status") || line.starts_with("objective");
            (
                run.code,
                String::from_iter(run.stdout.lines().filter(is_verdict)),
            )
        };
        assert_eq!(ending("trace"), ending("solve"), "{name}");
    }
}

#[test]
fn a_trace_starts_from_a_stored_basis_and_draws_each_step() {
    let scratch = Scratch::new();
    scratch.run(&format!("solve {VALLEY} --write-basis valley.basis"));
    let run = scratch.run(&format!(
        "trace {VALLEY} --basis valley.basis --enter river --draw steps"
    ));
    assert!(run.stdout.starts_with("== step 0, phase 2"), "{run}");
    let pictures = fs::read_dir(scratch.path("steps")).unwrap().count();
    assert_eq!(pictures, run.stdout.matches("== step").count());
    assert!(scratch.read("steps/001.svg").contains("step 1, phase 2"));
}

#[test]
fn questions_that_do_not_fit_the_network() {
    assert_snapshot!(Scratch::new().transcript(&[
        &format!("solve {VALLEY} --range-arc canel"),
        &format!("solve {VALLEY} --ranging --solver reference"),
        &format!("trace {EXAMPLE} --basic 1,2,3,4,5"),
        &format!("trace {EXAMPLE} --basic 1,2,4,5 --enter 4"),
        &format!("trace {EXAMPLE} --basic 1,2,4,5 --at-upper 5"),
        &format!("trace {EXAMPLE} --enter 9"),
    ]));
}

#[test]
fn a_column_of_changes_is_passed_over_with_the_flag_that_its_refusal_shows() {
    let scratch = Scratch::new();
    scratch.write("links.csv", LINKS);
    scratch.write(
        "c.csv",
        "scenario,arc,field,value,unit\nfree,2,cost,0,USD\n",
    );
    let (sweep, flag) = (
        "sweep links.csv c.csv --json",
        "--ignore-column changes:unit",
    );
    let refused = scratch.run(sweep);
    assert_eq!(refused.code, Some(1));
    assert!(refused.stderr.contains("c.csv:2:") && refused.stderr.contains(flag));
    let objective = scratch.run(&format!("{sweep} {flag}")).json()["objective"].as_f64();
    assert!((objective.unwrap() - 26.0).abs() < 1e-9);
}

#[test]
fn the_limits_of_nodes_are_named_in_ranges_and_left_out_of_totals() {
    let scratch = Scratch::new();
    scratch.write(
        "roads.csv",
        "from,to,cost\nmill,depot,1\ndepot,shop,1\nmill,shop,3\nport,shop,9\n",
    );
    let nodes = "node,max supply,throughput,demand\nmill,8,,\nport,50,,\ndepot,,5,\nshop,,,10\n";
    scratch.write("nodes.csv", nodes);
    let ranges = scratch
        .run("solve roads.csv --nodes nodes.csv --ranging")
        .stdout;
    let slope_of = |label: &str| {
        let row = ranges.lines().find(|line| line.trim().starts_with(label));
        row.and_then(|row| row.split_whitespace().last())
    };
    assert_eq!(slope_of("slack of mill"), Some("-6"));
    assert_eq!(slope_of("capacity of depot"), Some("-1"));
    let info = scratch.run("info roads.csv --nodes nodes.csv").stdout;
    assert!(info.contains("supply 0, demand 10, counting only fixed amounts"));
}
