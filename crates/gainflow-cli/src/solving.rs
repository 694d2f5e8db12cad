//! The solver's flags, and running a solver with them.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::ValueEnum;
use gainflow::account::wording::{count, number, seconds};
use gainflow::decomposition;
use gainflow::io::Problem;
use gainflow::model::{BasisStatus, Residuals};
use gainflow::program::{Compaction, Gap};
use gainflow::reference::{self, ReferenceSettings};
use gainflow::simplex::{self, Progress};
use gainflow::{Network, Outcome, Report, Settings, Tolerance};

use crate::console::Console;
use crate::interrupt;

/// A solve that ends sooner than this shows no progress line.
pub const PATIENCE: Duration = Duration::from_millis(400);

#[derive(clap::Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverArgs {
    /// The most threads to use; 0 is all cores
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// The relative error that an answer may have
    #[arg(long, value_name = "T", default_value = "1e-9", value_parser = parse_tolerance)]
    tolerance: Tolerance,
    /// For a model with side columns or rows: how far the objective may be from its bound, relative to it
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = parse_gap)]
    gap: Gap,
    /// Stop after this much solving time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    /// Stop after this many pivots and bound flips
    #[arg(long, value_name = "N")]
    iteration_limit: Option<u64>,
    /// Which simplex to run
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    /// How the primal simplex chooses the entering arc
    #[arg(long, value_enum, value_name = "RULE", default_value = "auto")]
    pricing: Pricing,
    /// Solve the network as it is, without shrinking it first
    #[arg(long)]
    no_presolve: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Algorithm {
    Auto,
    Primal,
    Dual,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pricing {
    Auto,
    MostViolated,
    FirstEligible,
    BlockSearch,
    CandidateList,
}

pub fn parse_tolerance(text: &str) -> Result<Tolerance> {
    Ok(Tolerance::new(text.parse()?)?)
}

pub fn parse_gap(text: &str) -> Result<Gap> {
    Ok(Gap::new(text.parse()?)?)
}

fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse()?;
    anyhow::ensure!(seconds >= 0.0, "it must be 0 or more");
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl SolverArgs {
    /// As [`settings`](Self::settings), for a model with side columns or rows.
    pub fn decomposition(&self, console: &Console) -> decomposition::Settings {
        decomposition::Settings::default()
            .with_simplex(self.settings(console))
            .with_gap(self.gap)
    }

    /// From this call on, the first Ctrl-C only sets the settings' cancel flag.
    pub fn settings(&self, console: &Console) -> Settings {
        let mut settings = Settings::default()
            .with_threads(self.threads)
            .with_tolerance(self.tolerance)
            .with_presolve(!self.no_presolve)
            .with_cancel(interrupt::cancel_flag())
            .with_algorithm(match self.algorithm {
                Algorithm::Auto => simplex::Algorithm::Auto,
                Algorithm::Primal => simplex::Algorithm::Primal,
                Algorithm::Dual => simplex::Algorithm::Dual,
            })
            .with_pricing(match self.pricing {
                Pricing::Auto => simplex::Pricing::Auto,
                Pricing::MostViolated => simplex::Pricing::MostViolated,
                Pricing::FirstEligible => simplex::Pricing::FirstEligible,
                Pricing::BlockSearch => simplex::Pricing::BlockSearch,
                Pricing::CandidateList => simplex::Pricing::CandidateList,
            });
        if let Some(limit) = self.time_limit {
            settings = settings.with_time_limit(limit);
        }
        if let Some(limit) = self.iteration_limit {
            settings = settings.with_iteration_limit(limit);
        }
        console.log(format_args!(
            "solving to a tolerance of {:e}",
            self.tolerance.value()
        ));
        settings
    }
}

/// The settings with a progress line whose objective is in the problem's sense.
pub fn with_progress_of(problem: &Problem, settings: Settings, console: &Console) -> Settings {
    let constant = problem.objective(0.0);
    let sign = if problem.is_maximization() { -1.0 } else { 1.0 };
    with_progress(settings, *console, move |cost| constant + sign * cost)
}

/// Adds the progress line and the log of phases. `objective` puts a cost into the input's sense.
pub fn with_progress(
    settings: Settings,
    console: Console,
    objective: impl Fn(f64) -> f64 + Send + Sync + 'static,
) -> Settings {
    if !console.shows_progress() && !console.is_verbose() {
        return settings;
    }
    let last_phase = Mutex::new(None);
    settings.with_progress(move |progress: &Progress| {
        let (phase, time) = (progress.phase(), seconds(progress.elapsed()));
        let mut line = format!(
            "{time}  {phase}  {}",
            count(progress.iterations() as usize, "pivot")
        );
        if let Some(cost) = progress.objective() {
            line += &format!("  objective {}", number(objective(cost)));
        }
        if last_phase
            .lock()
            .is_ok_and(|mut last| last.replace(phase) != Some(phase))
        {
            console.log(&line);
        }
        if progress.elapsed() >= PATIENCE {
            console.progress(&line);
        }
    })
}

/// The settings with what a finished solve has left of the limits.
pub fn remaining(settings: &Settings, spent: &Solved) -> Settings {
    let mut settings = settings.clone();
    if let Some(limit) = settings.time_limit() {
        settings = settings.with_time_limit(limit.saturating_sub(spent.time));
    }
    if let Some(limit) = settings.iteration_limit() {
        settings = settings.with_iteration_limit(limit.saturating_sub(spent.iterations));
    }
    settings
}

/// What either solver found.
pub struct Solved {
    pub outcome: Outcome,
    pub residuals: Option<Residuals>,
    pub basis: Option<BasisStatus>,
    pub iterations: u64,
    pub time: Duration,
}

impl From<Report> for Solved {
    fn from(report: Report) -> Solved {
        Solved {
            residuals: report.residuals(),
            basis: report.latest_basis().cloned(),
            iterations: report.iterations(),
            time: report.solve_time(),
            outcome: report.into_outcome(),
        }
    }
}

/// Solves from nothing, and without the empty nodes of a program's folded rows.
pub fn solve_cold(network: &Network, settings: &Settings) -> Result<Solved> {
    let started = Instant::now();
    let Some(compaction) = Compaction::of(network) else {
        return Ok(gainflow::solve(network, settings)?.into());
    };
    let solved = Solved::from(gainflow::solve(compaction.network(), settings)?);
    Ok(Solved {
        basis: solved.basis.map(|basis| compaction.basis(&basis)),
        outcome: compaction.outcome(solved.outcome),
        time: started.elapsed(),
        ..solved
    })
}

pub fn solve_by_reference(network: &Network, settings: &Settings) -> Result<Solved> {
    let mut plain = ReferenceSettings::default()
        .with_tolerance(settings.tolerance())
        .with_cancel(interrupt::cancel_flag());
    if let Some(limit) = settings.time_limit() {
        plain = plain.with_time_limit(limit);
    }
    if let Some(limit) = settings.iteration_limit() {
        plain = plain.with_iteration_limit(limit);
    }
    let started = Instant::now();
    let report = reference::solve(network, &plain)?;
    Ok(Solved {
        time: started.elapsed(),
        residuals: report.residuals(),
        basis: None,
        iterations: report.iterations(),
        outcome: report.into_outcome(),
    })
}
