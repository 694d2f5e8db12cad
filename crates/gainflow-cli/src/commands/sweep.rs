//! `gainflow sweep`.

use std::io::{IsTerminal, Write, stdout};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use gainflow::account::wording::{count, precise, printable};
use gainflow::io::{Problem, Scenario, Scenarios};
use gainflow::program::Reduction;
use gainflow::sweep::{Shard, Sweep, Trial};
use gainflow::{Outcome, Solver, decomposition};

use crate::console::{self, Console};
use crate::exit::{Exit, UsageError};
use crate::input::{AnyInput, Input, InputArgs, file_name};
use crate::program::ProgramInput;
use crate::solving::{self, SolverArgs};
use crate::{files, interrupt, output};

const EXAMPLES: &str = "\
The limits apply to each scenario. The exit code is 0 if every scenario reached a verdict.

Examples:
  gainflow sweep arcs.csv changes.csv --nodes nodes.csv
  gainflow sweep links.csv changes.csv --json --shard 2/8 > part-2.jsonl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print one line of JSON a scenario
    #[arg(long)]
    json: bool,
    /// Run only every N-th scenario, from the K-th on
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    input: InputArgs,
    /// A table with the columns scenario, arc, node, field and value; - is standard input
    changes: PathBuf,
    /// Start the base network from a basis that `solve --write-basis` wrote
    #[arg(long, value_name = "FILE", help_heading = "Solver")]
    basis: Option<PathBuf>,
    #[command(flatten)]
    settings: SolverArgs,
}

#[derive(serde::Serialize)]
struct Line<'a> {
    scenario: &'a str,
    position: usize,
    status: &'static str,
    objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    iterations: u64,
    solve_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub fn run(args: &Args, console: &Console) -> Result<Exit> {
    let is_piped = |path: &&Path| output::is_standard(path);
    if output::is_standard(&args.changes) && args.input.paths().iter().any(is_piped) {
        bail!(UsageError(
            "only one file can come from standard input".into()
        ));
    }
    let (input, ignored) = args.input.read_for_changes(console)?;
    match input {
        AnyInput::Network(input) => sweep_network(args, &input, &ignored, console),
        AnyInput::Program(input) => sweep_program(args, &input, &ignored, console),
    }
}

fn sweep_network(args: &Args, input: &Input, ignored: &[&str], console: &Console) -> Result<Exit> {
    let scenarios = read_scenarios(&input.problem, &args.changes, ignored, console)?;
    let Some(base) = solve_base(args, input, console)? else {
        console.error("interrupted");
        return Ok(Exit::Stopped);
    };
    print_lines(args, scenarios.len(), console, |show| {
        let sweep = Sweep::new(&base).with_shard(args.shard);
        Ok(sweep.run(scenarios, apply, |trial| show(&Line::new(input, &trial)))?)
    })
}

/// Each scenario is presolved and solved afresh, one after the other.
fn sweep_program(
    args: &Args,
    input: &ProgramInput,
    ignored: &[&str],
    console: &Console,
) -> Result<Exit> {
    if args.basis.is_some() {
        bail!(
            "{}: a basis file needs a network, and this model is no network as it is written",
            input.name
        );
    }
    Reduction::new(input.program()).map_err(|error| input.loaded.locate(&error))?;
    let outline = input.loaded.outline()?;
    let scenarios = read_scenarios(&outline, &args.changes, ignored, console)?;
    let settings = args.settings.decomposition(console);
    let solve = |scenario: &Scenario| -> Result<decomposition::Report> {
        let program = input
            .loaded
            .changed(scenario.changes().map_err(Clone::clone)?)?;
        Ok(decomposition::solve(&program, &settings)?)
    };
    print_lines(args, scenarios.len(), console, |show| {
        let mut own = scenarios
            .enumerate()
            .filter(|(position, _)| args.shard.contains(*position));
        _ = own.try_for_each(|(position, scenario)| {
            let (started, result) = (Instant::now(), solve(&scenario));
            let report = result.as_ref().ok();
            show(&Line {
                scenario: scenario.name(),
                position: position + 1,
                status: report.map_or("error", |report| report.status().name()),
                objective: report.and_then(|report| report.objective()),
                bound: report.and_then(|report| report.bound()),
                iterations: report.map_or(0, |report| report.iterations()),
                solve_seconds: started.elapsed().as_secs_f64(),
                error: result.as_ref().err().map(ToString::to_string),
            })
        });
        Ok(())
    })
}

/// Prints each line that `sweep` shows, until the reader or the user has had enough.
fn print_lines(
    args: &Args,
    total: usize,
    console: &Console,
    sweep: impl FnOnce(&mut dyn FnMut(&Line) -> ControlFlow<()>) -> Result<()>,
) -> Result<Exit> {
    let mut bar = Bar::new(*console, total);
    let (mut failed, mut is_cut_short) = (0, false);
    output::print(|out| {
        if !args.json {
            write_row(out, ["scenario", "status", "objective"])?;
        }
        let mut written = Ok(());
        sweep(&mut |line| {
            failed += usize::from(line.error.is_some());
            // A scenario that needs no pivot does not notice Ctrl-C.
            let is_cancelled = interrupt::cancel_flag().load(Ordering::Relaxed);
            is_cut_short |= is_cancelled
                || !matches!(
                    line.status,
                    "optimal" | "infeasible" | "unbounded" | "error"
                );
            bar.make_way();
            written = write_line(out, line, args.json);
            bar.show(line.position);
            match written.is_err() || is_cancelled {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })?;
        written
    })?;
    console::clear_progress();
    match (failed, is_cut_short) {
        (0, false) => Ok(Exit::Success),
        (0, true) => Ok(Exit::Stopped),
        _ => bail!("{} failed", count(failed, "scenario")),
    }
}

fn read_scenarios<'a>(
    problem: &'a Problem,
    path: &Path,
    ignored: &[&str],
    console: &Console,
) -> Result<Scenarios<'a>> {
    let scenarios = Scenarios::ignoring(
        problem,
        &file_name(path),
        gainflow::io::open(path)?,
        ignored,
    )?;
    for warning in scenarios.warnings() {
        console.warn(warning);
    }
    Ok(scenarios)
}

/// The solver at the base network's last basis, unless the user interrupts it.
fn solve_base(args: &Args, input: &Input, console: &Console) -> Result<Option<Solver>> {
    let settings = args.settings.settings(console);
    // A limit here would make the scenarios' start depend on the machine's speed.
    let unlimited = settings
        .clone()
        .with_time_limit(Duration::MAX)
        .with_iteration_limit(u64::MAX);
    let mut base = Solver::new(
        input.network().clone(),
        solving::with_progress_of(&input.problem, unlimited, console),
    );
    if let Some(path) = &args.basis {
        base.load_basis(&files::read_basis(input, path, console)?)?;
    }
    match base.solve().map(gainflow::Report::into_outcome) {
        Ok(Outcome::Optimal(_)) => {}
        Ok(Outcome::Stopped(_)) => return Ok(None),
        Ok(outcome) => console.warn(format_args!(
            "{} itself is {}",
            input.name,
            outcome.status()
        )),
        Err(error) => console.warn(format_args!("{}: {error}", input.name)),
    }
    base.set_settings(settings);
    Ok(Some(base))
}

fn apply(scenario: &Scenario, solver: &mut Solver) -> Result<()> {
    let edits = scenario.edits().map_err(Clone::clone)?;
    Ok(gainflow::apply_edits(solver, edits)?)
}

impl<'a> Line<'a> {
    fn new(input: &Input, trial: &'a Trial<Scenario, anyhow::Error>) -> Line<'a> {
        let report = trial.result().ok();
        let cost = report.and_then(|report| report.outcome().objective());
        Line {
            scenario: trial.scenario().name(),
            position: trial.position() + 1,
            status: report.map_or("error", |report| report.outcome().status()),
            objective: cost.map(|cost| input.problem.objective(cost)),
            bound: None,
            iterations: report.map_or(0, gainflow::Report::iterations),
            solve_seconds: trial.time().as_secs_f64(),
            error: trial.result().err().map(ToString::to_string),
        }
    }
}

/// Each line is flushed, so that a sweep that is killed keeps its results so far.
fn write_line(out: &mut dyn Write, line: &Line, json: bool) -> Result<()> {
    if json {
        serde_json::to_writer(&mut *out, line)?;
        writeln!(out)?;
    } else {
        let last = line.objective.map(precise).or_else(|| line.error.clone());
        write_row(out, [line.scenario, line.status, &last.unwrap_or_default()])?;
    }
    Ok(out.flush()?)
}

/// The widths are fixed, since the rows to come are not known yet.
fn write_row(out: &mut dyn Write, cells: [&str; 3]) -> Result<()> {
    let [scenario, status, last] = cells.map(printable);
    let row = format!("{scenario:<20}  {status:<15}  {last}");
    writeln!(out, "{}", row.trim_end())?;
    Ok(out.flush()?)
}

/// The progress bar, which appears only on a terminal.
struct Bar {
    console: Console,
    total: usize,
    shares_screen: bool,
    started: Instant,
    drawn: Duration,
}

impl Bar {
    const WIDTH: usize = 30;
    const INTERVAL: Duration = Duration::from_millis(100);

    fn new(console: Console, total: usize) -> Bar {
        Bar {
            console,
            total,
            shares_screen: stdout().is_terminal(),
            started: Instant::now(),
            drawn: Duration::ZERO,
        }
    }

    fn make_way(&self) {
        if self.shares_screen {
            console::clear_progress();
        }
    }

    fn show(&mut self, reached: usize) {
        let elapsed = self.started.elapsed();
        if !self.shares_screen && elapsed < self.drawn + Bar::INTERVAL {
            return;
        }
        self.drawn = elapsed;
        let total = self.total.max(reached);
        let done = "#".repeat(Bar::WIDTH * reached / total);
        let left = elapsed.as_secs_f64() * (total - reached) as f64 / reached as f64;
        self.console.progress(format_args!(
            "[{done:<0$}] {reached}/{total}, {left:.0} s left",
            Bar::WIDTH
        ));
    }
}
