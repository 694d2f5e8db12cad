//! The flags that say how to read the network, and the network once read.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use gainflow::account::{Account, wording::seconds};
use gainflow::io::{Format, Model, Problem, Reader, Role};
use gainflow::{ArcId, Network, NodeId};

use crate::console::Console;
use crate::output::is_standard;
use crate::program::ProgramInput;

#[derive(clap::Args)]
pub struct InputArgs {
    /// The network; - is standard input
    file: PathBuf,
    /// gmin, dimacs, csv, calvin, mps, lp, gap or json [default: from name and content]
    #[arg(long, help_heading = "Input")]
    format: Option<Format>,
    /// A table of supplies, demands or capacities; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    nodes: Vec<PathBuf>,
    /// A further arc table or cost matrix of the same model; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    arcs: Vec<PathBuf>,
    /// Read this sheet of the workbook; may be repeated [default: all that are visible]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Vec<String>,
    /// Count the costs as profits, and make their sum greatest
    #[arg(long, alias = "maximise", help_heading = "Input")]
    maximize: bool,
    /// Say what a column of a table is, as in cost=distance, supply=inflow or loss-percent=breakage; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = parse_column, help_heading = "Input")]
    column: Vec<(Role, String)>,
    /// Pass over a column of a table; may be repeated
    #[arg(long, value_name = "HEADING", help_heading = "Input")]
    ignore_column: Vec<String>,
    /// Which of an assignment file's several problems to read, from 1
    #[arg(long, value_name = "N", help_heading = "Input")]
    problem: Option<usize>,
}

fn parse_column(text: &str) -> Result<(Role, String)> {
    let (role, heading) = text.split_once('=').context("it must be ROLE=HEADING")?;
    Ok((role.parse()?, heading.to_owned()))
}

impl InputArgs {
    pub fn paths(&self) -> Vec<&Path> {
        let paths = [&self.file]
            .into_iter()
            .chain(&self.arcs)
            .chain(&self.nodes);
        paths.map(PathBuf::as_path).collect()
    }

    pub fn read(&self, console: &Console) -> Result<Input> {
        self.read_with(Reader::new(), console)
    }

    /// Adds the flags to what `reader` has been told already.
    pub fn read_with(&self, reader: Reader, console: &Console) -> Result<Input> {
        let ignored = self.ignore_column.iter().map(String::as_str);
        match self.read_ignoring(reader, ignored.collect(), console)? {
            AnyInput::Network(input) => Ok(input),
            AnyInput::Program(ProgramInput { loaded, name }) => {
                match Problem::try_from(Model::Program(loaded)) {
                    Ok(problem) => Ok(Input { problem, name }),
                    Err(error) => bail!(
                        "{error}; only solve, sweep, verify and info take a model that is nearly one"
                    ),
                }
            }
        }
    }

    /// As [`read`](Self::read), but a linear program need not be a network.
    pub fn read_any(&self, console: &Console) -> Result<AnyInput> {
        let ignored = self.ignore_column.iter().map(String::as_str);
        self.read_ignoring(Reader::new(), ignored.collect(), console)
    }

    /// The network, and the ignored columns that belong to a table of changes.
    pub fn read_for_changes(&self, console: &Console) -> Result<(AnyInput, Vec<&str>)> {
        let ignored = self.ignore_column.iter().map(String::as_str);
        let (of_changes, own) = ignored.partition(|column| column.starts_with("changes:"));
        Ok((self.read_ignoring(Reader::new(), own, console)?, of_changes))
    }

    fn read_ignoring(
        &self,
        mut reader: Reader,
        ignored: Vec<&str>,
        console: &Console,
    ) -> Result<AnyInput> {
        let started = Instant::now();
        if let Some(format) = self.format {
            reader = reader.with_format(format);
        }
        reader = reader
            .with_arc_tables(&self.arcs)
            .with_node_tables(&self.nodes)
            .with_sheets(&self.sheet);
        if self.maximize {
            reader = reader.with_maximization();
        }
        for (role, heading) in &self.column {
            reader = reader.with_column(*role, heading);
        }
        reader = ignored
            .into_iter()
            .fold(reader, Reader::with_ignored_column);
        reader = self.problem.into_iter().fold(reader, Reader::with_problem);
        let (model, name) = (reader.read_model_path(&self.file)?, file_name(&self.file));
        for warning in model.warnings() {
            console.warn(warning);
        }
        console.log(format_args!(
            "read {name} in {}",
            seconds(started.elapsed())
        ));
        Ok(match model {
            Model::Network(problem) => AnyInput::Network(Input { problem, name }),
            Model::Program(loaded) => AnyInput::Program(ProgramInput { loaded, name }),
        })
    }
}

#[allow(clippy::large_enum_variant, reason = "there is one for each run")]
pub enum AnyInput {
    Network(Input),
    Program(ProgramInput),
}

pub struct Input {
    pub problem: Problem,
    pub name: String,
}

impl Input {
    pub fn network(&self) -> &Network {
        self.problem.network()
    }

    pub fn account(&self) -> Account<'_> {
        Account::new(&self.problem)
    }

    /// Such as `canal.csv: 5 nodes, 8 arcs`, with its line end.
    pub fn headline(&self) -> String {
        format!("{}: {}\n", self.name, self.account().size())
    }

    pub fn find_node(&self, text: &str) -> Result<NodeId> {
        self.problem.find_node(text).context(self.name.clone())
    }

    pub fn find_arc(&self, text: &str) -> Result<ArcId> {
        self.problem.find_arc(text).context(self.name.clone())
    }
}

/// How messages speak of an input file.
pub fn file_name(path: &Path) -> String {
    match is_standard(path) {
        true => "standard input".to_owned(),
        false => path.display().to_string(),
    }
}
