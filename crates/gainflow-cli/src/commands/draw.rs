//! `gainflow draw`.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use gainflow::NodeId;
use gainflow::draw::Drawing;

use crate::console::Console;
use crate::exit::{Exit, UsageError};
use crate::input::{Input, InputArgs};
use crate::output;
use crate::solving::{self, Solved, SolverArgs};

const AFTER_HELP: &str = "\
An infeasible network is drawn with its conflict, an unbounded one with its route.

Examples:
  gainflow draw arcs.csv --nodes nodes.csv -o network.svg
  gainflow draw links.csv --around SR_SHA.2003-06-30 -o shasta.svg
  gainflow draw network.gmin --dot | dot -Tpdf > network.pdf";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The file to write, ending in .svg, .dot or .gv; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Write DOT, whatever the file's name
    #[arg(long)]
    dot: bool,
    /// Draw only the neighbourhood of this node
    #[arg(long, value_name = "NODE")]
    around: Option<String>,
    /// How many arcs the neighbourhood reaches
    #[arg(long, value_name = "N", default_value_t = 1, requires = "around")]
    radius: usize,
    /// Draw the network's data without solving it
    #[arg(long)]
    unsolved: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    settings: SolverArgs,
}

pub fn run(args: &Args, console: &Console) -> Result<Exit> {
    let extension = args
        .output
        .extension()
        .map(|text| text.to_string_lossy().to_lowercase());
    let is_dot = match extension.as_deref() {
        _ if args.dot => true,
        Some("dot" | "gv") => true,
        Some("svg") | None => false,
        Some(other) => bail!(UsageError(format!(
            "pictures are .svg, .dot or .gv, not .{other}"
        ))),
    };
    output::check_targets(&[&args.output], &args.input.paths())?;
    let input = args.input.read(console)?;
    let center = args
        .around
        .as_deref()
        .map(|name| input.find_node(name))
        .transpose()?;
    let (picture, exit) =
        picture(args, &input, center, is_dot, console).context(input.name.clone())?;
    output::write_file(&args.output, |out| Ok(out.write_all(picture.as_bytes())?))?;
    Ok(exit)
}

fn picture(
    args: &Args,
    input: &Input,
    center: Option<NodeId>,
    is_dot: bool,
    console: &Console,
) -> Result<(String, Exit)> {
    let render = |drawing: Drawing<'_>| {
        let drawing = center
            .into_iter()
            .fold(drawing, |whole, node| whole.around(node, args.radius));
        let text = if is_dot {
            drawing.to_dot()
        } else {
            drawing.to_svg()
        };
        text.map_err(|error| anyhow!("{error}; choose a part with --around NODE"))
    };
    if args.unsolved {
        return Ok((input.account().draw_data(render)?, Exit::Success));
    }
    let settings =
        solving::with_progress_of(&input.problem, args.settings.settings(console), console);
    let solved = Solved::from(gainflow::solve(input.network(), &settings)?);
    let (rest, basis) = (
        solving::remaining(&settings, &solved),
        solved.residuals.and(solved.basis.as_ref()),
    );
    let text = input
        .account()
        .draw(&solved.outcome, basis, &rest, render)??;
    Ok((text, Exit::of(&solved.outcome)))
}
