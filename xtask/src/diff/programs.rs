//! Programs that are networks but for a few columns and rows, judged exactly or by HiGHS.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, ensure};
use gainflow_decomposition::{Settings, Status, solve};
use gainflow_model::TextTable;
use gainflow_program::Gap;
use gainflow_testkit::programs::{ProgramFamily, to_mps};
use rayon::prelude::*;

use super::Args;
use crate::judge::{Verdict, exact, highs};

/// One program in so many is a planning model, which costs as much as that many small ones.
const PLANNING_RARITY: u64 = 40;
/// A solve that takes longer has hung.
const PATIENCE: Duration = Duration::from_secs(180);
const HEADINGS: [&str; 8] = [
    "programs",
    "optimal",
    "infeasible",
    "unbounded",
    "side columns",
    "side rows",
    "stalled",
    "failures",
];

pub fn family_from_name(name: &str) -> Result<ProgramFamily, String> {
    let known = ProgramFamily::ALL
        .into_iter()
        .find(|family| family.name() == name);
    known.ok_or_else(|| {
        format!(
            "the families are {}",
            ProgramFamily::ALL.map(ProgramFamily::name).join(", ")
        )
    })
}

pub fn run(args: &Args) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(args.seed);
    let family_at = |position: u64| match position % PLANNING_RARITY {
        0 => ProgramFamily::Planning,
        _ => ProgramFamily::ALL[(position + position / PLANNING_RARITY) as usize % 4],
    };
    let cases: Vec<(ProgramFamily, u64)> = match args.program_family.zip(args.replay) {
        Some(case) => vec![case],
        None => (0..args.program_count.unwrap_or(args.count))
            .map(|at| (args.program_family.unwrap_or(family_at(at)), rng.u64(..)))
            .collect(),
    };
    let counted: Vec<_> = cases
        .par_iter()
        .map(|&(family, seed)| (family.name(), examine(args, family, seed)))
        .collect();
    let (mut rows, mut total) = (BTreeMap::new(), [0; HEADINGS.len()]);
    for (name, flags) in counted {
        for sums in [rows.entry(name).or_insert([0; HEADINGS.len()]), &mut total] {
            sums.iter_mut()
                .zip(flags)
                .for_each(|(sum, flag)| *sum += u64::from(flag));
        }
    }
    let mut table = TextTable::new(&["family"], &HEADINGS);
    for (name, counts) in rows.into_iter().chain([("all".to_owned(), total)]) {
        table.push(
            [name]
                .into_iter()
                .chain(counts.map(|count| count.to_string())),
        );
    }
    println!("{table:#}");
    let [programs, .., stalled, failures] = total;
    ensure!(failures == 0, "{failures} programs failed");
    ensure!(
        stalled <= programs.div_ceil(1000),
        "more than 1 program in 1,000 stalled"
    );
    ensure!(
        programs < 1000 || !total[..6].contains(&0),
        "the run lacks one of the verdicts, or sides"
    );
    Ok(())
}

/// Which of the headings apply.
fn examine(args: &Args, family: ProgramFamily, seed: u64) -> [bool; HEADINGS.len()] {
    let program = family.generate(seed);
    let gap = Gap::new(if seed.is_multiple_of(2) { 1e-6 } else { 1e-8 }).expect("within the range");
    let simplex = gainflow_simplex::Settings::default()
        .with_threads(1)
        .with_time_limit(PATIENCE);
    let report = solve(
        &program,
        &Settings::default().with_simplex(simplex).with_gap(gap),
    );
    let expected = match family {
        ProgramFamily::Planning => highs::solve_mps(&to_mps(&program)),
        _ => Some(exact::solve_program(&program)),
    };
    let report = report.as_ref();
    let status = report.ok().map(|report| report.status());
    let found = report.ok().and_then(|report| match report.status() {
        Status::Optimal => report.objective().map(Verdict::Optimal),
        Status::Infeasible => Some(Verdict::Infeasible),
        Status::Unbounded => Some(Verdict::Unbounded),
        _ => None,
    });
    let is_stalled = status == Some(Status::Stalled);
    let has_failed = match found {
        Some(found) => expected
            .is_some_and(|expected| !found.agrees_with(expected, gap.value() + highs::TOLERANCE)),
        None => !is_stalled || args.strict,
    };
    if has_failed {
        let (name, path) = (
            family.name(),
            args.out.join(format!("{}-{seed}.mps", family.name())),
        );
        let written = std::fs::create_dir_all(&args.out)
            .and_then(|()| std::fs::write(&path, to_mps(&program)));
        println!(
            "FAILED {:?} for {expected:?}\n  replay: cargo xtask diff --strict --program-family {name} --replay {seed}\n  {}",
            report.map(|report| (report.status(), report.objective())),
            written.map_or_else(|error| error.to_string(), |()| path.display().to_string()),
        );
    }
    [
        true,
        status == Some(Status::Optimal),
        status == Some(Status::Infeasible),
        status == Some(Status::Unbounded),
        report.is_ok_and(|report| !report.side_columns().is_empty()),
        report.is_ok_and(|report| !report.side_rows().is_empty()),
        is_stalled,
        has_failed,
    ]
}
