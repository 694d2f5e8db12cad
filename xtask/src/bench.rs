//! Times the solver beside whichever of HiGHS, CLP and LEMON are installed.

mod baseline;
mod bulk;
pub mod measure;
mod peers;
pub mod planning;
mod plot;
mod suites;
mod table;
mod warm;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use measure::Measurement;
use peers::{Peer, Timing};
use suites::{Case, Suite};

#[derive(clap::Args)]
pub struct Args {
    /// More networks to time, in any format that gainflow reads
    files: Vec<PathBuf>,
    /// The networks to generate [default: quick, unless files are given]
    #[arg(long, value_enum)]
    suite: Option<Suite>,
    /// Only the cases whose names contain this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// A one-year CALVIN link table, which the real and warm suites chain into many years
    #[arg(long, value_name = "FILE")]
    calvin: Option<PathBuf>,
    /// The files of the horizons suite, named as MODEL-LENGTH.gmin or .csv, or the programs of the planning suite; packed with xz or not
    #[arg(long, value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// Our threads, where the suite does not say; peers always have one
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Another build of xtask, whose solver is timed in turns with this one's
    #[arg(long, value_name = "PROGRAM")]
    against: Option<PathBuf>,
    /// The seed of the generated networks
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many of our runs each median is taken over; a peer gets as many as fit in two seconds
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The most seconds a peer gets, with 0 for no peers; once one has finished, the others get a little more than it took
    #[arg(long, default_value_t = 120.0, value_name = "SECONDS")]
    limit: f64,
    /// Only these peers, for models on which the others take hours [default: all]
    #[arg(long = "peer", value_enum, value_name = "NAME")]
    peers: Vec<Peer>,
    /// Write the results here, as a baseline
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Fail if a case has lost ground against this baseline
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Plot time against size as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

/// One network's results.
#[derive(Serialize, Deserialize)]
struct Row {
    name: String,
    /// The generator, for networks that come in several sizes.
    family: Option<String>,
    ours: Measurement,
    /// The build given by `--against`.
    other_build: Option<Measurement>,
    peers: Vec<Timing>,
}

impl Row {
    /// The fastest peer that finished, or else the one stopped soonest.
    fn best_peer(&self) -> Option<&Timing> {
        let rank = |timing: &Timing| (!timing.is_finished, timing.seconds);
        self.peers.iter().min_by(|a, b| {
            rank(a)
                .partial_cmp(&rank(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        })
    }

    fn lead(&self) -> Option<f64> {
        self.best_peer()
            .map(|peer| peer.seconds / self.ours.solve_seconds)
    }
}

pub fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let suite = args.suite.or(args.files.is_empty().then_some(Suite::Quick));
    let mut cases = suite.map_or(Ok(Vec::new()), |suite| suite.cases(args))?;
    if suite == Some(Suite::Planning) && (args.files.is_empty() || args.folder.is_some()) {
        cases = planning::cases(args, scratch.path())?;
    }
    cases.extend(args.files.iter().map(|file| Case::file(file)));
    cases.retain(|case| {
        args.only
            .as_ref()
            .is_none_or(|text| case.name.contains(text))
    });
    ensure!(!cases.is_empty(), "no case is left to time");
    for peer in Peer::ALL.iter().filter(|peer| !peer.is_installed()) {
        eprintln!("skipped: {} is not installed", peer.name());
    }
    println!("{}, seed {}\n", table::provenance(), args.seed);
    if suite == Some(Suite::Planning) {
        return planning::run(&cases, scratch.path(), args);
    }
    if suite == Some(Suite::Warm) {
        warm::run(&cases, scratch.path(), args)?;
        return bulk::run(&cases, scratch.path(), args);
    }

    let rows = cases
        .iter()
        .map(|case| time(case, scratch.path(), args))
        .collect::<Result<Vec<_>>>()?;
    table::print(&rows);
    if let Some(path) = &args.plot {
        plot::write(&rows, path)?;
    }
    // Comparing comes first, in case both options name one file.
    let compared = args
        .baseline
        .as_ref()
        .map_or(Ok(()), |path| baseline::compare(&rows, path));
    if let Some(path) = &args.save {
        baseline::save(&rows, path)?;
    }
    compared
}

fn time(case: &Case, scratch: &Path, args: &Args) -> Result<Row> {
    eprintln!("timing {}", case.name);
    let file = case.write(scratch)?;
    let (ours, other_build) = measure::medians(
        &file,
        case.threads.unwrap_or(args.threads),
        args.runs,
        args.against.as_deref(),
    )?;
    let mut peers = peers::time_all(case.peers, &file, scratch, args)?;
    // A peer that ends without the optimum that there is has failed, however soon.
    peers.retain(|timing| {
        !timing.is_finished || timing.objective.is_some() || ours.objective.is_none()
    });
    for (timing, objective) in peers
        .iter()
        .filter_map(|timing| Some((timing, timing.objective?)))
    {
        ensure!(
            ours.objective
                .is_some_and(|ours| crate::judge::is_close(ours, objective, 1e-7)),
            "{}: {} finds {objective}, gainflow {:?}",
            case.name,
            timing.peer.name(),
            ours.objective
        );
    }
    Ok(Row {
        name: case.name.clone(),
        family: case.family.clone(),
        ours,
        other_build,
        peers,
    })
}

/// The middle one by `key`, of at least one.
fn middle<T>(mut items: Vec<T>, key: impl Fn(&T) -> f64) -> T {
    items.sort_by(|a, b| key(a).total_cmp(&key(b)));
    items.swap_remove(items.len() / 2)
}
