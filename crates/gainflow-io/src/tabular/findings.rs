//! What reading a model's tables brings to light, and where.

use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use super::choices::{argument, typable};
use super::role::Role;
use super::units::StatedUnits;
use crate::error::{Error, Result, quoted};
use crate::problem::{ColumnReading, Problem};

/// About a screenful.
const MOST_DOUBTS: usize = 20;

/// Where a table stands.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(crate) file: Option<String>,
    pub(crate) sheet: Option<String>,
    /// The header's line; `None` for a table in memory.
    pub(crate) line: Option<usize>,
    /// How `--column` and messages speak of it.
    pub(crate) label: Arc<str>,
    /// The text above it, each cell with its line.
    pub(crate) titles: Vec<(usize, String)>,
    /// Whether the user has named this very table: its file, its sheet or its place in memory.
    pub(crate) is_named: bool,
    /// Whether the model has another table of the same subject, so that advice must say which.
    pub(crate) has_siblings: Cell<bool>,
}

impl Origin {
    /// Places an error in this table, at its header if it has no line yet.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let Some(line) = self.line else {
            return error.in_rows_of(&self.label);
        };
        let error = error.at(line).on_sheet(self.sheet.as_deref());
        self.file.iter().fold(error, Error::in_file)
    }

    pub(crate) fn error(&self, cause: impl Display) -> Error {
        self.locate(Error::new(cause))
    }

    pub(super) fn error_at(&self, line: usize, cause: impl Display) -> Error {
        self.locate(Error::new(cause).at(line))
    }

    pub(crate) fn reading(
        &self,
        table: &'static str,
        place: usize,
        heading: &str,
        reading: &'static str,
    ) -> ColumnReading {
        ColumnReading {
            table,
            part: self.label.clone(),
            place,
            heading: heading.to_owned(),
            reading,
        }
    }

    /// What the table is called: its nearest title, and then the name of its sheet or file.
    pub(super) fn captions(&self) -> impl Iterator<Item = &str> {
        let stem = self.label.rsplit(['/', '\\']).next().unwrap_or("");
        let name = (self.sheet.as_deref()).or(self.file.as_ref().and(stem.split('.').next()));
        (self.titles.last().map(|title| title.1.as_str()).into_iter()).chain(name)
    }
}

/// A column, as messages and flags name it.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) origin: Rc<Origin>,
    pub(super) place: usize,
    pub(super) heading: String,
}

impl Column {
    /// The column as a flag takes it, before quoting.
    pub(super) fn reference(&self) -> String {
        let column = typable(self.place, &self.heading);
        match self.origin.has_siblings.get() {
            true => format!("{}:{column}", self.origin.label),
            false => column,
        }
    }

    pub(super) fn role_flag(&self, role: impl Display) -> String {
        let choice = format!("{role}={}", self.reference());
        format!("--column {}", argument(&choice))
    }

    pub(super) fn ignore_flag(&self) -> String {
        format!("--ignore-column {}", argument(&self.reference()))
    }

    /// The flags that give it one of these roles, or pass it over.
    pub(super) fn advice(&self, roles: &[Role]) -> String {
        let flags: Vec<String> = match roles {
            [] => vec![self.role_flag("ROLE")],
            roles => roles.iter().map(|role| self.role_flag(role)).collect(),
        };
        format!("give {} or {}", flags.join(", "), self.ignore_flag())
    }

    /// A doubt about its role, with the roles that it may have.
    pub(super) fn doubt(&self, line: Option<usize>, cause: impl Display, roles: &[Role]) -> Error {
        let error = Error::new(format_args!("{self}: {cause}; {}", self.advice(roles)));
        self.origin.locate(line.into_iter().fold(error, Error::at))
    }

    /// The doubt about an `NA` or the like among costs. `instead` says what to write.
    pub(super) fn missing_money(&self, line: usize, text: &str, instead: &str) -> Error {
        let cause = format_args!(
            "{self} has {} where others have a number; write {instead}",
            quoted(text)
        );
        self.origin.error_at(line, cause)
    }

    pub(super) fn reading(&self, table: &'static str, reading: &'static str) -> ColumnReading {
        self.origin
            .reading(table, self.place, &self.heading, reading)
    }
}

impl Display for Column {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.heading.as_str() {
            "" => write!(out, "column {}, without a heading,", self.place + 1),
            heading => write!(out, "column {}", quoted(heading)),
        }
    }
}

/// Reading goes on after a doubt, so that one refusal can list them all. It ends at a cell or a row
/// that cannot be read.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) doubts: Vec<Error>,
    pub(crate) warnings: Vec<String>,
    pub(crate) readings: Vec<ColumnReading>,
    pub(super) units: StatedUnits,
    /// The sheets that hold a table of the model.
    pub(super) sheets: Vec<String>,
    questioned_sheets: Vec<String>,
}

impl Findings {
    /// Lets `read` make a problem, and refuses it if a doubt has arisen.
    pub(crate) fn gather(read: impl FnOnce(&mut Findings) -> Result<Problem>) -> Result<Problem> {
        let mut findings = Findings::default();
        let result = read(&mut findings);
        let last = result.as_ref().err().cloned();
        // Only then are all the model's sheets known.
        let advice = findings.sheet_advice().filter(|_| last.is_none());
        let mut doubts = findings.doubts.into_iter().chain(last);
        if let Some(first) = doubts.next() {
            let listed = first.and(doubts.by_ref().take(MOST_DOUBTS - 1));
            let more = Some(doubts.count()).filter(|&more| more > 0);
            return Err(listed
                .and(more.map(|more| format!("and {more} more")))
                .and(advice));
        }
        let mut problem = result?;
        problem.warnings.splice(..0, findings.warnings);
        problem.columns = findings.readings;
        Ok(problem)
    }

    /// Notes that leaving out this table's sheet, if it is on one, would settle a doubt.
    pub(super) fn question_sheet(&mut self, origin: &Origin) {
        let sheet = origin
            .sheet
            .as_ref()
            .filter(|it| !self.questioned_sheets.contains(it));
        self.questioned_sheets.extend(sheet.cloned());
    }

    /// One choice of sheets serves all doubts, so that it names none that another doubts.
    fn sheet_advice(&self) -> Option<String> {
        let kept = self
            .sheets
            .iter()
            .filter(|it| !self.questioned_sheets.contains(it));
        let flags: Vec<_> = kept.map(|it| format!("--sheet {}", argument(it))).collect();
        let names: Vec<_> = self.questioned_sheets.iter().map(|it| quoted(it)).collect();
        let (names, flags) = (names.join(" or "), flags.join(" "));
        (!names.is_empty() && !flags.is_empty())
            .then(|| format!("if nothing on sheet {names} is part of the model, give {flags}"))
    }

    /// Adds warnings about a table. `kind` says which it is where the model has no other like it.
    pub(super) fn warn_of(
        &mut self,
        origin: &Origin,
        kind: &str,
        warnings: impl IntoIterator<Item = String>,
    ) {
        let prefix = match (origin.has_siblings.get(), kind) {
            (true, _) => format!("{}: ", origin.label),
            (false, "") => String::new(),
            (false, kind) => format!("{kind}: "),
        };
        let warnings = warnings
            .into_iter()
            .map(|warning| prefix.clone() + &warning);
        self.warnings.extend(warnings);
    }
}
