//! The `gainflow` command.

mod commands;
mod console;
mod exit;
mod files;
mod input;
mod interrupt;
mod output;
mod program;
mod solving;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::exit::Exit;

fn main() -> ExitCode {
    let Cli { console, command } = Cli::parse();
    interrupt::listen();
    let exit = command.run(&console).unwrap_or_else(|error| {
        console.error(format_args!("{error:#}"));
        Exit::of_error(&error)
    });
    ExitCode::from(exit as u8)
}
