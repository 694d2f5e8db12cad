//! Re-solving after a few edits, against our own cold solve and against HiGHS from its basis.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use gainflow_io::{Format, Reader};
use gainflow_model::{Edit, Network};
use gainflow_simplex::{Settings, Solver};
use gainflow_testkit::nudge;
use serde_json::{Value, json};

use super::peers::{self, Peer};
use super::suites::Case;
use super::table::seconds;
use super::{Args, measure, middle};

const SCENARIOS: usize = 100;
const EDITS: usize = 5;

/// A scenario's seconds and optimum.
type Run = (f64, Option<f64>);

pub fn run(cases: &[Case], scratch: &Path, args: &Args) -> Result<()> {
    println!(
        "| network | cold | warm, median | warm, mean | pivots, mean | cold ÷ warm | HiGHS warm, median | HiGHS ÷ warm |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for case in cases {
        let file = case.write(scratch)?;
        let cold = measure::medians(&file, 1, 5, None)?.0.solve_seconds;
        let mut base = Solver::new(
            Reader::new().read_path(&file)?.into_network(),
            Settings::default().with_threads(1),
        );
        base.solve()?;
        let mut rng = fastrand::Rng::with_seed(args.seed);
        let scenarios: Vec<[Edit; EDITS]> = (0..SCENARIOS)
            .map(|_| std::array::from_fn(|_| nudge(base.network(), &mut rng)))
            .collect();
        let (ours, pivots) = time_ours(&base, &scenarios)?;
        let (warm, mean) = (
            median(&ours),
            ours.iter().map(|run| run.0).sum::<f64>() / SCENARIOS as f64,
        );
        print!(
            "| {} | {} | {} | {} | {:.1} | {:.1}× ",
            case.name,
            seconds(cold),
            seconds(warm),
            seconds(mean),
            pivots as f64 / SCENARIOS as f64,
            cold / warm
        );
        if args.limit == 0.0 || !Peer::HighsSimplex.is_installed() {
            println!("| | |");
            continue;
        }
        let theirs = time_highs(base.network(), &scenarios, scratch)?;
        for (ours, theirs) in ours.iter().zip(&theirs) {
            let agree = match (ours.1, theirs.1) {
                (Some(ours), Some(theirs)) => crate::judge::is_close(ours, theirs, 1e-8),
                (ours, theirs) => ours == theirs,
            };
            ensure!(agree, "HiGHS finds {:?}, gainflow {:?}", theirs.1, ours.1);
        }
        println!(
            "| {} | {:.1}× |",
            seconds(median(&theirs)),
            median(&theirs) / warm
        );
    }
    Ok(())
}

fn median(runs: &[Run]) -> f64 {
    middle(runs.to_vec(), |run| run.0).0
}

/// Each time covers going back to the base, the edits, the solve and its proof check.
fn time_ours(base: &Solver, scenarios: &[[Edit; EDITS]]) -> Result<(Vec<Run>, u64)> {
    let (mut solver, mut runs, mut pivots) = (base.clone(), Vec::new(), 0);
    for edits in scenarios {
        let started = Instant::now();
        solver.restore(base);
        solver.apply(edits)?;
        let report = solver.solve()?;
        runs.push((
            started.elapsed().as_secs_f64(),
            report.outcome().objective(),
        ));
        pivots += report.iterations();
    }
    Ok((runs, pivots))
}

fn time_highs(network: &Network, scenarios: &[[Edit; EDITS]], scratch: &Path) -> Result<Vec<Run>> {
    let calls = |edits: &[Edit; EDITS]| -> Result<(Vec<Value>, Vec<Value>)> {
        edits
            .iter()
            .map(|&edit| highs_calls(network, edit))
            .collect()
    };
    let list = scratch.join("scenarios.json");
    std::fs::write(
        &list,
        serde_json::to_vec(&scenarios.iter().map(calls).collect::<Result<Vec<_>>>()?)?,
    )?;
    peers::highs(
        &peers::export(network, Format::Mps, scratch)?,
        &["warm", &list.to_string_lossy()],
    )
}

/// The call that makes an edit in HiGHS, and the call that undoes it.
fn highs_calls(network: &Network, edit: Edit) -> Result<(Value, Value)> {
    Ok(match edit {
        Edit::Cost(arc, cost) => {
            let call = |cost: f64| json!(["changeColCost", arc.index(), cost]);
            (call(cost), call(network.arcs()[arc.index()].cost()))
        }
        Edit::Bounds(arc, lower, upper) => {
            let call =
                |lower: f64, upper: f64| json!(["changeColBounds", arc.index(), lower, upper]);
            let old = network.arcs()[arc.index()];
            (call(lower, upper), call(old.lower(), old.upper()))
        }
        Edit::Supply(node, supply) => {
            let call = |supply: f64| json!(["changeRowBounds", node.index(), supply, supply]);
            (call(supply), call(network.supply(node)))
        }
        other => bail!("the benchmark makes no such edit: {other:?}"),
    })
}
