//! Maintainers' chores, run as `cargo xtask COMMAND`.

mod bench;
mod corpus;
mod diff;
mod judge;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Solve seeded random networks under every setting, and judge each answer
    Diff(diff::Args),
    /// Check a folder of networks against their expected answers
    Corpus(corpus::Args),
    /// Time the solver beside HiGHS, CLP and LEMON
    Bench(bench::Args),
    #[command(hide = true)]
    Measure(bench::measure::Args),
    #[command(hide = true)]
    MeasureProgram(bench::planning::Args),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Diff(args) => diff::run(&args),
        Command::Corpus(args) => corpus::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Measure(args) => bench::measure::run(&args),
        Command::MeasureProgram(args) => bench::planning::measure(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
