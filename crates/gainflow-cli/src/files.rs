//! The files that hold an answer or a basis.

use std::path::{Path, PathBuf};

use anyhow::Result;
use gainflow::model::BasisStatus;
use gainflow::{Outcome, Solution, decomposition, io};

use crate::console::Console;
use crate::input::{Input, file_name};
use crate::output::write_file;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ResultFiles {
    /// Write each arc's flow, cost, reduced cost and binding bound as CSV
    #[arg(long, value_name = "FILE")]
    flows: Option<PathBuf>,
    /// Write each node's price as CSV
    #[arg(long, value_name = "FILE")]
    potentials: Option<PathBuf>,
    /// Write the flows as a DIMACS solution
    #[arg(long, value_name = "FILE")]
    dimacs_solution: Option<PathBuf>,
}

impl ResultFiles {
    pub fn paths(&self) -> Vec<&Path> {
        let paths = [&self.flows, &self.potentials, &self.dimacs_solution];
        paths.into_iter().filter_map(Option::as_deref).collect()
    }

    pub fn write(&self, input: &Input, plan: Option<&Solution>, console: &Console) -> Result<()> {
        let Some(plan) = plan else {
            for path in self.paths() {
                console.warn(format_args!(
                    "{} is not written: there is no optimum",
                    path.display()
                ));
            }
            return Ok(());
        };
        let problem = &input.problem;
        if let Some(path) = &self.flows {
            write_file(path, |out| Ok(io::write_flows(problem, plan, out)?))?;
        }
        if let Some(path) = &self.potentials {
            write_file(path, |out| Ok(io::write_potentials(problem, plan, out)?))?;
        }
        if let Some(path) = &self.dimacs_solution {
            write_file(path, |out| {
                Ok(io::write_dimacs_solution(problem, plan, out)?)
            })?;
        }
        Ok(())
    }

    pub fn needs_network(&self) -> bool {
        self.dimacs_solution.is_some()
    }

    /// Writes the plan and the duals of a report, whether or not they are optimal.
    pub fn write_report(
        &self,
        loaded: &io::LoadedProgram,
        report: &decomposition::Report,
        console: &Console,
    ) -> Result<()> {
        let (values, duals) = (
            report.values().filter(|_| report.objective().is_some()),
            report.duals(),
        );
        match (&self.flows, values) {
            (Some(path), Some(values)) => {
                write_file(path, |out| Ok(loaded.write_values(values, duals, out)?))?
            }
            (Some(path), None) => console.warn(format_args!(
                "{} is not written: there is no plan",
                path.display()
            )),
            (None, _) => {}
        }
        match (&self.potentials, duals) {
            (Some(path), Some(duals)) => {
                write_file(path, |out| Ok(loaded.write_duals(duals, out)?))?
            }
            (Some(path), None) => console.warn(format_args!(
                "{} is not written: there are no prices",
                path.display()
            )),
            (None, _) => {}
        }
        Ok(())
    }
}

pub fn read_answer(input: &Input, path: &Path) -> Result<Outcome> {
    Ok(io::read_answer(
        &input.problem,
        &file_name(path),
        io::open(path)?,
    )?)
}

pub fn read_basis(input: &Input, path: &Path, console: &Console) -> Result<BasisStatus> {
    let loaded = io::read_basis(&input.problem, &file_name(path), io::open(path)?)?;
    console.log(format_args!("{}: {loaded}", file_name(path)));
    Ok(loaded.status().clone())
}

pub fn write_basis(input: &Input, basis: &BasisStatus, path: &Path) -> Result<()> {
    write_file(path, |out| Ok(io::write_basis(&input.problem, basis, out)?))
}
