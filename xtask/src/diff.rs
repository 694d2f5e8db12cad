//! Differential testing: seeded networks and edits, under every setting, before independent judges.

mod bulk;
mod case;
mod cold;
mod planted;
mod programs;
mod shrink;
mod tally;
mod trees;
mod trial;
mod twins;
mod variants;
mod warm;
mod watchdog;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use gainflow_testkit::gmin;
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::judge::highs;
use case::{Case, Source};
use tally::{Count, Tally};
use trial::Failure;
use watchdog::Watchdog;

#[derive(clap::Args)]
pub struct Args {
    /// How many networks to solve
    #[arg(long, default_value_t = 20_000)]
    count: u64,
    /// How many edits to make, each followed by a warm solve
    #[arg(long, default_value_t = 10_000)]
    edits: u64,
    /// How many bulk edits to make, each followed by a warm solve
    #[arg(long, default_value_t = 2_000)]
    bulk: u64,
    /// How many programs with side columns and rows to solve [default: as many as networks]
    #[arg(long = "programs", value_name = "COUNT")]
    program_count: Option<u64>,
    /// Only this family of programs, and no networks
    #[arg(long, value_parser = programs::family_from_name, group = "families")]
    program_family: Option<gainflow_testkit::programs::ProgramFamily>,
    /// The seed of the whole run
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Only this family, as the table of counts names it
    #[arg(long, value_parser = Source::from_name, group = "families")]
    family: Option<Source>,
    /// Only the network with this seed of its own, as a failure prints it
    #[arg(long, requires = "families", value_name = "SEED")]
    replay: Option<u64>,
    /// Take every "cannot decide" for a failure, so that it is shrunk and can be replayed
    #[arg(long)]
    strict: bool,
    /// Stop after this many failures
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    max_failures: u16,
    /// Where shrunk failures go
    #[arg(long, default_value = "target/diff", value_name = "FOLDER")]
    out: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    if args.family.is_none() {
        programs::run(args)?;
    }
    match args.program_family {
        None => run_networks(args),
        Some(_) => Ok(()),
    }
}

fn run_networks(args: &Args) -> Result<()> {
    let start = Instant::now();
    let (watchdog, failures) = (Watchdog::start(), AtomicUsize::new(0));
    let rows = cases(args)
        .take_while(|_| failures.load(Relaxed) < args.max_failures.into())
        .par_bridge()
        .fold(BTreeMap::new, |rows, case| {
            let (tally, failure) = watchdog.watch(case, || case.run());
            if let Some(failure) = failure {
                failures.fetch_add(1, Relaxed);
                watchdog.watch(case, || report(args, case, failure));
            }
            merged(rows, [(case.source.name(), tally)])
        })
        .reduce(BTreeMap::new, merged);
    let total = tally::print(&rows);
    if !*highs::IS_INSTALLED {
        println!("HiGHS was skipped: python3 cannot import highspy");
    }
    println!("seed {}, {:.1} s", args.seed, start.elapsed().as_secs_f64());
    ensure!(
        total[Count::Failures] == 0,
        "{} failed",
        total[Count::Failures]
    );
    if let Some(complaint) = total.complaint(args.family.is_none()) {
        bail!(complaint);
    }
    Ok(())
}

fn cases(args: &Args) -> Box<dyn Iterator<Item = Case> + Send> {
    let (family, is_strict) = (args.family, args.strict);
    if let (Some(source), Some(seed)) = (family, args.replay) {
        return Box::new(
            [Case {
                source,
                seed,
                is_strict,
            }]
            .into_iter(),
        );
    }
    let is_sequence = matches!(family, Some(Source::Edits | Source::Bulk));
    let sequences = |source: Source, solves: u64, length: u64| {
        let count = if family.is_none_or(|family| family == source) {
            solves.div_ceil(length)
        } else {
            0
        };
        (0..count).map(move |_| source)
    };
    let sources = (0..if is_sequence { 0 } else { args.count })
        .map(move |position| family.unwrap_or_else(|| Source::at(position)))
        .chain(sequences(Source::Edits, args.edits, warm::SEQUENCE_LENGTH))
        .chain(sequences(Source::Bulk, args.bulk, bulk::SEQUENCE_LENGTH));
    let mut rng = fastrand::Rng::with_seed(args.seed);
    Box::new(sources.map(move |source| Case {
        source,
        seed: rng.u64(..),
        is_strict,
    }))
}

fn merged(
    mut rows: BTreeMap<String, Tally>,
    more: impl IntoIterator<Item = (String, Tally)>,
) -> BTreeMap<String, Tally> {
    for (name, tally) in more {
        rows.entry(name).or_default().add(&tally);
    }
    rows
}

fn report(args: &Args, case: Case, failure: Failure) {
    println!("FAILED {failure}\n  replay: {}", case.replay_command());
    // A planted answer does not survive shrinking.
    let smallest = match case.source {
        Source::Planted(_) | Source::Threads | Source::Bulk => failure,
        _ => shrink::shrink(failure, |network| case.retry(network)),
    };
    let path = args
        .out
        .join(format!("{}-{}.gmin", case.source.name(), case.seed));
    let text = format!("c {}\n{}", smallest, gmin::to_text(&smallest.network));
    match std::fs::create_dir_all(&args.out).and_then(|()| std::fs::write(&path, text)) {
        Ok(()) => println!(
            "  {} arcs: {}",
            smallest.network.arc_count(),
            path.display()
        ),
        Err(error) => println!("  cannot write {}: {error}", path.display()),
    }
}
