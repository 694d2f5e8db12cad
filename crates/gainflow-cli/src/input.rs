//! The flags that say how to read the network, and the network once read.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use gainflow::account::{Account, wording::seconds};
use gainflow::io::{Format, Problem, Reader, Role};
use gainflow::{ArcId, Network, NodeId};

use crate::console::Console;
use crate::output::is_standard;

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
    /// Say what a column of a table is, as in cost=distance; may be repeated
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
        self.read_ignoring(reader, ignored.collect(), console)
    }

    /// The network, and the ignored columns that belong to a table of changes.
    pub fn read_for_changes(&self, console: &Console) -> Result<(Input, Vec<&str>)> {
        let ignored = self.ignore_column.iter().map(String::as_str);
        let (of_changes, own) = ignored.partition(|column| column.starts_with("changes:"));
        Ok((self.read_ignoring(Reader::new(), own, console)?, of_changes))
    }

    fn read_ignoring(
        &self,
        mut reader: Reader,
        ignored: Vec<&str>,
        console: &Console,
    ) -> Result<Input> {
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
        let (problem, name) = (reader.read_path(&self.file)?, file_name(&self.file));
        for warning in problem.warnings() {
            console.warn(warning);
        }
        console.log(format_args!(
            "read {name} in {}",
            seconds(started.elapsed())
        ));
        Ok(Input { problem, name })
    }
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
