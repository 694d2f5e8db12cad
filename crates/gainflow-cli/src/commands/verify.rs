//! `gainflow verify`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use gainflow::account::wording::{self, field, precise};
use gainflow::program::{self, Gap, Verdict};
use gainflow::{Tolerance, check};

use crate::console::Console;
use crate::exit::Exit;
use crate::input::{AnyInput, Input, InputArgs, file_name};
use crate::program::ProgramInput;
use crate::{files, output, solving};

const AFTER_HELP: &str = "\
The exit code is 0 if the proof holds, whatever its verdict, and 1 if not.

Example:
  gainflow solve model.mps --json > answer.json
  gainflow verify model.mps answer.json";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// What `solve --json` printed; - is standard input
    solution: PathBuf,
    /// The relative error that the answer may have
    #[arg(long, value_name = "T", default_value = "1e-9", value_parser = solving::parse_tolerance)]
    tolerance: Tolerance,
    /// For a model with side columns or rows: how far the objective may be from its bound, relative to it
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = solving::parse_gap)]
    gap: Gap,
}

pub fn run(args: &Args, console: &Console) -> Result<Exit> {
    let text = match args.input.read_any(console)? {
        AnyInput::Network(input) => verify_network(args, &input)?,
        AnyInput::Program(input) => verify_program(args, &input)?,
    };
    output::print_text(&text)?;
    Ok(Exit::Success)
}

fn failure(args: &Args, model: &str) -> String {
    format!("{} does not hold for {model}", file_name(&args.solution))
}

fn verify_program(args: &Args, input: &ProgramInput) -> Result<String> {
    let (program, stored) = (input.program(), gainflow::io::open(&args.solution)?);
    let verdict = input
        .loaded
        .read_verdict(&file_name(&args.solution), stored)?;
    program::check(program, &verdict, args.tolerance, args.gap)
        .with_context(|| failure(args, &input.name))?;
    Ok(input.headline()
        + &match verdict {
            Verdict::Optimal { values, duals } => {
                let bound = program.bound(&values, &duals, args.tolerance).ok();
                field("verified", "optimal")
                    + &input.account().bounds(program.objective(&values), bound)
            }
            Verdict::Infeasible { .. } => field("verified", "infeasible"),
            Verdict::Unbounded { .. } => field("verified", "unbounded"),
        })
}

fn verify_network(args: &Args, input: &Input) -> Result<String> {
    let outcome = files::read_answer(input, &args.solution)?;
    let residuals = check(input.network(), &outcome, args.tolerance)
        .with_context(|| failure(args, &input.name))?;
    let mut text = input.headline() + &field("verified", outcome.status());
    if let Some((name, value)) = input.account().objective(&outcome) {
        text.extend([field(name, precise(value)), wording::residuals(residuals)]);
    }
    Ok(text)
}
