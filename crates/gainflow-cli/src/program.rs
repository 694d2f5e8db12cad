//! A linear program that is no network as it is written: presolved, and solved by decomposition.

use anyhow::Result;
use gainflow::account::ProgramAccount;
use gainflow::account::wording::{count, number, seconds};
use gainflow::decomposition::{self, Progress, Report};
use gainflow::io::{Integrality, LoadedProgram};
use gainflow::program::Program;

use crate::console::Console;
use crate::solving::PATIENCE;

pub struct ProgramInput {
    pub loaded: LoadedProgram,
    pub name: String,
}

impl ProgramInput {
    pub fn program(&self) -> &Program {
        self.loaded.program()
    }

    pub fn account(&self) -> ProgramAccount<'_> {
        ProgramAccount::new(self.program())
    }

    /// Such as `plan.lp: 5 rows, 8 columns`, with its line end.
    pub fn headline(&self) -> String {
        format!("{}: {}\n", self.name, self.account().size())
    }

    /// Solves it with a progress line, which shows both bounds.
    pub fn solve(&self, settings: decomposition::Settings, console: Console) -> Result<Report> {
        let settings = settings.with_progress(move |progress: &Progress| {
            let mut line = format!(
                "{}  {}",
                seconds(progress.elapsed),
                count(progress.solves as usize, "solve")
            );
            for (name, value) in [("objective", progress.objective), ("bound", progress.bound)] {
                line.extend(value.map(|value| format!("  {name} {}", number(value))));
            }
            console.log(&line);
            if progress.elapsed >= PATIENCE {
                console.progress(&line);
            }
        });
        Ok(decomposition::solve(self.program(), &settings)
            .map_err(|error| self.loaded.locate(&error))?)
    }

    pub fn integrality(&self, report: &Report) -> Option<Integrality> {
        let is_optimal = report.status() == decomposition::Status::Optimal;
        self.loaded
            .integrality(report.values().filter(|_| is_optimal)?)
    }
}
