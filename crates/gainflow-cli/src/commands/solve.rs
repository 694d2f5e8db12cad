//! `gainflow solve`.

mod json;

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use gainflow::elastic::{self, Relaxation};
use gainflow::model::BasisStatus;
use gainflow::{ArcId, NodeId, Outcome, Settings, Solver};

use crate::console::Console;
use crate::exit::{Exit, UsageError};
use crate::files::{self, ResultFiles};
use crate::input::{AnyInput, Input, InputArgs};
use crate::output;
use crate::program::ProgramInput;
use crate::solving::{self, Solved, SolverArgs};

const EXAMPLES: &str = "\
Examples:
  gainflow solve arcs.csv --nodes nodes.csv --flows flows.csv
  gainflow solve links.csv --elastic
  gainflow solve 2003.csv --write-basis 2003.basis
  gainflow solve 2004.csv --basis 2003.basis --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print one JSON object, with the proof, instead of the summary
    #[arg(long)]
    json: bool,
    /// If the network is infeasible, find the cheapest plan with the least total violation
    #[arg(long)]
    elastic: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    files: ResultFiles,
    /// Write the final basis, for a later --basis
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    write_basis: Option<PathBuf>,
    /// Start from a basis that --write-basis wrote
    #[arg(long, value_name = "FILE", help_heading = "Solver")]
    basis: Option<PathBuf>,
    /// The network simplex, or the dense solver that checks it on small networks
    #[arg(long, value_enum, default_value = "simplex", help_heading = "Solver")]
    solver: SolverName,
    #[command(flatten)]
    settings: SolverArgs,
    #[command(flatten)]
    ranging: RangingArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum SolverName {
    Simplex,
    Reference,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sensitivity")]
struct RangingArgs {
    /// Add the ranges of every cost, binding bound and supply
    #[arg(long)]
    ranging: bool,
    /// Add only the ranges of this arc, by name or number; may be repeated
    #[arg(long, value_name = "ARC")]
    range_arc: Vec<String>,
    /// Add only the range of this node's supply; may be repeated
    #[arg(long, value_name = "NODE")]
    range_node: Vec<String>,
}

impl RangingArgs {
    fn is_wanted(&self) -> bool {
        self.ranging || !self.range_arc.is_empty() || !self.range_node.is_empty()
    }

    /// Looks the names up, so that a typo is found before the solve.
    fn choose(&self, input: &Input) -> Result<(Vec<ArcId>, Vec<NodeId>)> {
        let arcs = self.range_arc.iter().map(|name| input.find_arc(name));
        let nodes = self.range_node.iter().map(|name| input.find_node(name));
        Ok((arcs.collect::<Result<_>>()?, nodes.collect::<Result<_>>()?))
    }
}

pub fn run(args: &Args, console: &Console) -> Result<Exit> {
    let needs_simplex = args.elastic || args.basis.is_some() || args.write_basis.is_some();
    if args.solver == SolverName::Reference && (needs_simplex || args.ranging.is_wanted()) {
        bail!(UsageError(
            "--elastic, --ranging, --basis and --write-basis need --solver simplex".into()
        ));
    }
    let mut targets = args.files.paths();
    targets.extend(args.write_basis.as_deref());
    let to_stdout = targets
        .iter()
        .filter(|path| output::is_standard(path))
        .count();
    if to_stdout + usize::from(args.json || args.ranging.is_wanted()) > 1 {
        bail!(UsageError(
            "only one result can go to standard output".into()
        ));
    }
    output::check_targets(&targets, &args.input.paths())?;
    // Only --write-basis may update the basis in place.
    output::check_targets(&args.files.paths(), args.basis.as_deref().as_slice())?;
    let input = match args.input.read_any(console)? {
        AnyInput::Network(input) => input,
        AnyInput::Program(input) => return run_program(args, &input, to_stdout == 0, console),
    };
    if console.is_verbose() {
        log_survey(&input, console);
    }

    let (arcs, nodes) = args.ranging.choose(&input)?;
    let start = args
        .basis
        .as_deref()
        .map(|path| files::read_basis(&input, path, console))
        .transpose()?;
    let (settings, solved) = solve(args, &input, start, console).context(input.name.clone())?;
    let settings = solving::remaining(&settings, &solved);
    let is_infeasible = matches!(solved.outcome, Outcome::Infeasible(_));
    let relaxed =
        (args.elastic && is_infeasible).then(|| elastic::solve(input.network(), &settings));
    // The verdict stands, and is printed, even if the elastic solve fails.
    let relaxation = relaxed.as_ref().and_then(|result| result.as_ref().ok());
    let optimum = solved.outcome.solution().zip(solved.basis.as_ref());
    let ranged = optimum
        .filter(|_| args.ranging.is_wanted())
        .map(|(solution, basis)| {
            input
                .account()
                .ranges(solution, basis, settings.tolerance(), &arcs, &nodes)
        });
    let ranging = ranged.as_ref().and_then(|result| result.as_ref().ok());
    if args.json {
        output::print_json(&json::answer(&input, &solved, relaxation, ranging))?;
    } else if to_stdout == 0 {
        print_report(&input, &solved, relaxation, &settings)?;
        if let Some(ranges) = ranging {
            output::print_text(&ranges.to_string())?;
        }
    }

    let plan = relaxation
        .map_or(&solved.outcome, Relaxation::outcome)
        .solution();
    args.files.write(&input, plan, console)?;
    match (&args.write_basis, &solved.basis) {
        (Some(path), Some(basis)) => files::write_basis(&input, basis, path)?,
        (Some(path), None) => console.warn(format_args!(
            "{} is not written: the solve ended before it had a basis",
            path.display()
        )),
        (None, _) => {}
    }
    relaxed.transpose().context("no elastic plan")?;
    ranged.transpose()?;
    Ok(Exit::of(&solved.outcome))
}

fn run_program(
    args: &Args,
    input: &ProgramInput,
    prints_summary: bool,
    console: &Console,
) -> Result<Exit> {
    let of_networks = [
        (args.ranging.is_wanted(), "ranging needs a basis"),
        (
            args.basis.is_some() || args.write_basis.is_some(),
            "a basis file needs a network",
        ),
        (args.elastic, "--elastic needs a network"),
        (
            args.files.needs_network(),
            "--dimacs-solution needs a network",
        ),
        (
            args.solver == SolverName::Reference,
            "--solver reference needs a network",
        ),
    ];
    if let Some((_, need)) = of_networks.iter().find(|(is_given, _)| *is_given) {
        bail!(
            "{}: {need}, and this model is no network as it is written",
            input.name
        );
    }
    let report = input.solve(args.settings.decomposition(console), *console)?;
    let (account, integers) = (input.account(), input.integrality(&report));
    if args.json {
        output::print_json(&account.answer(&report, integers))?;
    } else if prints_summary {
        output::print_text(
            &(input.headline() + &account.summary(&report, integers) + &account.explain(&report)),
        )?;
    }
    args.files.write_report(&input.loaded, &report, console)?;
    Ok(Exit::of_status(report.status()))
}

fn log_survey(input: &Input, console: &Console) {
    let (account, info) = (input.account(), input.account().info());
    for (name, range) in account.magnitudes(&info) {
        console.log(format_args!("{name}: {range}"));
    }
    for warning in &info.warnings {
        console.warn(account.warning(warning));
    }
}

fn solve(
    args: &Args,
    input: &Input,
    start: Option<BasisStatus>,
    console: &Console,
) -> Result<(Settings, Solved)> {
    let settings =
        solving::with_progress_of(&input.problem, args.settings.settings(console), console);
    let solved = match (args.solver, start) {
        (SolverName::Reference, _) => solving::solve_by_reference(input.network(), &settings)?,
        (SolverName::Simplex, None) => solving::solve_cold(input.network(), &settings)?,
        (SolverName::Simplex, Some(basis)) => {
            let mut solver = Solver::new(input.network().clone(), settings.clone());
            let started = std::time::Instant::now();
            solver.load_basis(&basis)?;
            let solved = solver.solve()?.into();
            Solved {
                time: started.elapsed(),
                ..solved
            }
        }
    };
    Ok((settings, solved))
}

fn print_report(
    input: &Input,
    solved: &Solved,
    relaxation: Option<&Relaxation>,
    settings: &Settings,
) -> Result<()> {
    let account = input.account();
    let summary = account.summary(
        &solved.outcome,
        solved.residuals,
        solved.iterations,
        solved.time,
    );
    // The verdict appears before its explanation, which can take a while.
    output::print_text(&(input.headline() + &summary))?;
    output::print_text(&match relaxation {
        Some(relaxation) => account.relaxation(relaxation),
        None => account.explain(&solved.outcome, settings)?,
    })
}
