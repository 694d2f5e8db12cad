//! One read and solve in a process of its own, so that its peak memory is its own too.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use gainflow_io::Reader;
use gainflow_program::Compaction;
use gainflow_simplex::{Settings, solve};
use serde::{Deserialize, Serialize};

/// Runs are not repeated once they have taken this long together.
const ENOUGH_SECONDS: f64 = 20.0;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    threads: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Measurement {
    pub nodes: usize,
    pub arcs: usize,
    pub read_seconds: f64,
    pub solve_seconds: f64,
    pub pivots: u64,
    pub objective: Option<f64>,
    /// Known on Linux only.
    pub peak_mib: Option<f64>,
}

/// The child's side: prints one measurement as JSON.
pub fn run(args: &Args) -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads)
        .build_global()?;
    let started = Instant::now();
    let problem = Reader::new().read_path(&args.file)?;
    let (network, read_seconds) = (problem.network(), started.elapsed().as_secs_f64());
    let started = Instant::now();
    // As the command line does.
    let compaction = Compaction::of(network);
    let solved = compaction.as_ref().map_or(network, Compaction::network);
    let copying = started.elapsed();
    let report = solve(solved, &Settings::default().with_threads(args.threads))?;
    let measurement = Measurement {
        nodes: network.node_count(),
        arcs: network.arc_count(),
        read_seconds,
        solve_seconds: (copying + report.solve_time()).as_secs_f64(),
        pivots: report.iterations(),
        objective: report.outcome().objective(),
        peak_mib: peak_mib(),
    };
    println!("{}", serde_json::to_string(&measurement)?);
    Ok(())
}

pub fn peak_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kib.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// The parent's side: the median times of up to `runs` children, and of as many of an `other` build.
pub fn medians(
    file: &Path,
    threads: usize,
    runs: u32,
    other: Option<&Path>,
) -> Result<(Measurement, Option<Measurement>)> {
    let (mut ours, mut theirs) = (Vec::<Measurement>::new(), Vec::new());
    while ours.len() < runs as usize
        && ours
            .iter()
            .chain(&theirs)
            .map(|run| run.solve_seconds)
            .sum::<f64>()
            < ENOUGH_SECONDS
    {
        ours.push(in_child(&std::env::current_exe()?, file, threads)?);
        theirs.extend(
            other
                .map(|program| in_child(program, file, threads))
                .transpose()?,
        );
    }
    Ok((median(ours), other.map(|_| median(theirs))))
}

fn in_child(program: &Path, file: &Path, threads: usize) -> Result<Measurement> {
    let output = Command::new(program)
        .arg("measure")
        .arg(file)
        .arg(threads.to_string())
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| program.display().to_string())?;
    ensure!(output.status.success(), "{} was not solved", file.display());
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn median(all: Vec<Measurement>) -> Measurement {
    let read_seconds = super::middle(
        all.iter().map(|run| run.read_seconds).collect(),
        |&seconds| seconds,
    );
    Measurement {
        read_seconds,
        ..super::middle(all, |run| run.solve_seconds)
    }
}
