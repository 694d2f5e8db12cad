//! `gainflow info`.

use anyhow::Result;
use gainflow::account::wording::field;
use gainflow::program::Reduction;

use crate::console::Console;
use crate::exit::Exit;
use crate::input::{AnyInput, InputArgs};
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gainflow info arcs.csv --nodes nodes.csv")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args, console: &Console) -> Result<Exit> {
    match args.input.read_any(console)? {
        AnyInput::Network(input) => {
            output::print_text(&(input.headline() + &input.account().survey()))?
        }
        AnyInput::Program(input) => {
            let (loaded, program) = (&input.loaded, input.program());
            let format = loaded.format().map_or("none", |format| format.name());
            let sense = if program.is_maximization() {
                "maximise"
            } else {
                "minimise"
            };
            output::print_text(
                &(input.headline() + &field("format", format_args!("{format}, to {sense}"))),
            )?;
            let reduction = Reduction::new(program).map_err(|error| loaded.locate(&error))?;
            output::print_text(&input.account().survey(&reduction))?;
        }
    }
    Ok(Exit::Success)
}
