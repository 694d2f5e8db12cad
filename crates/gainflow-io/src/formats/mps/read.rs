//! Reads the sections of an MPS file.
//!
//! Fixed and free files need no telling apart: a line is split at blanks and, if that makes no
//! sense, at the fixed columns. So each section parses a line fully before it changes anything.

use std::collections::HashSet;
use std::io::Read;

use super::batch::{Batch, Line, is_end};
use super::bounds::Bounds;
use super::dialect::Dialect;
use super::record::{Model, Pairs, Record, RowKind, Section};
use super::{EXTENSIONS, fields, is_among};
use crate::LinearProgram;
use crate::error::{Error, Result, quoted, refuse};
use crate::program::{Relation, Row, UNLIMITED};
use crate::text::Lines;

/// The name that CBC gives the objective in a file that it writes.
const CBC_OBJECTIVE: &str = "OBJROW";

#[derive(Default)]
struct Parser {
    model: Model,
    section: Section,
    objective_name: Option<String>,
    dialect: Dialect,
    is_sense_given: bool,
    has_sense_section: bool,
    /// The heading and line of a section that must stay empty.
    extension: Option<(String, usize)>,
    in_integers: bool,
    /// The column of the previous line, which a fixed file may leave out to repeat it.
    column: Option<usize>,
    /// By column: whether it has its cost, and its bounds.
    columns: Vec<(bool, Bounds)>,
    /// By row: whether it has its right-hand side, and its range.
    rows: Vec<(bool, Option<f64>)>,
    has_constant: bool,
    /// The one set that is used of the right-hand sides, the ranges and the bounds.
    sets: [String; 3],
    /// Whether the previous line's set is ignored.
    skips_set: bool,
    ignored_sets: HashSet<String>,
}

/// With `is_sense_given`, the user has said which way to optimise.
pub(crate) fn read(lines: &mut Lines<impl Read>, is_sense_given: bool) -> Result<crate::Model> {
    let mut parser = Parser {
        is_sense_given,
        ..Parser::default()
    };
    let mut batch = Batch::default();
    loop {
        let ahead = batch.next(lines)?;
        if ahead.is_empty() {
            refuse!("the file ends without ENDATA: is it cut off?");
        }
        parser.prefetch(&ahead);
        for line in &ahead {
            if line.words().len() == 1 && is_end(line.text) {
                let model = parser.finish()?.try_into()?;
                return refuse_appendix(lines).map(|()| model);
            }
            parser.line(line).map_err(|error| error.at(line.number))?;
        }
    }
}

/// Some writers put a quadratic objective after `ENDATA`, where a reader may overlook it.
fn refuse_appendix(lines: &mut Lines<impl Read>) -> Result<()> {
    while let Some((text, _)) = lines.next()? {
        let word = text.split(char::is_whitespace).next().unwrap_or("");
        if is_among(&EXTENSIONS, word) {
            return Err(unfit(word));
        }
        if word.eq_ignore_ascii_case("ROWS") {
            refuse!("a second model follows ENDATA; a file holds one");
        }
    }
    Ok(())
}

fn unfit(section: &str) -> Error {
    Error::new(format_args!(
        "section {section} does not fit: only a linear program can be a network"
    ))
}

impl Parser {
    /// Fetches the names that these lines hold if they are of this section, and of the usual shape.
    fn prefetch(&self, lines: &[Line]) {
        let program = &self.model.program;
        let words = |place: usize| {
            let lines = lines.iter();
            lines.filter_map(move |line| line.words().get(place).copied())
        };
        match self.section {
            Section::Bounds => program.column_names.prefetch(words(2)),
            _ => program.row_names.prefetch(words(1).chain(words(3))),
        }
    }

    fn line(&mut self, line: &Line) -> Result<()> {
        let (text, words) = (line.text, line.words());
        if text.starts_with('*') {
            self.dialect
                .heed_comment(text, self.section == Section::Name);
            if let Dialect::Pulp {
                maximizes: true, ..
            } = self.dialect
                && text
                    .get(..7)
                    .is_some_and(|it| it.eq_ignore_ascii_case("*SENSE:"))
            {
                self.model.program.maximize();
            }
        } else if !words.is_empty()
            && (text.starts_with(char::is_whitespace) || !self.start_section(words, line.number)?)
        {
            self.data(text, words, line.number)?;
        }
        Ok(())
    }

    /// False for a data line of a free file that is not indented.
    fn start_section(&mut self, words: &[&str], line: usize) -> Result<bool> {
        let is_alone = words.len() == 1;
        let is_early = matches!(
            self.section,
            Section::Name | Section::Sense | Section::ObjectiveName
        );
        if is_among(&EXTENSIONS, words[0]) {
            // With more words it could be a data line, which must not be lost.
            if words.len() > 2 {
                return Err(unfit(words[0]));
            }
            self.extension = Some((words[0].to_owned(), line));
            return Ok(true);
        }
        self.section = match words[0].to_uppercase().as_str() {
            "NAME" if is_early => {
                if self.has_sense_section {
                    self.dialect.heed_early_sense();
                }
                Section::Name
            }
            "OBJSENSE" | "OBJSENS" if words.len() <= 2 => Section::Sense,
            "OBJNAME" if is_early => Section::ObjectiveName,
            "ROWS" | "LAZYCONS" if is_alone => Section::Rows,
            // Gurobi adds how lazy they are.
            "LAZYCONS" if words.len() == 2 && self.section == Section::Rows => Section::Rows,
            "COLUMNS" if is_alone => Section::Columns,
            "RHS" if words.len() <= 2 => Section::Rhs,
            "RANGES" if is_alone => Section::Ranges,
            "BOUNDS" if is_alone => Section::Bounds,
            _ if is_alone && !matches!(self.section, Section::Sense | Section::ObjectiveName) => {
                refuse!("{} is not a section of MPS", quoted(words[0]))
            }
            _ => return Ok(false),
        };
        (self.column, self.skips_set, self.extension) = (None, false, None);
        if let (Section::Sense | Section::ObjectiveName, Some(value)) = (self.section, words.get(1))
        {
            self.set_option(value)?;
        }
        Ok(true)
    }

    fn set_option(&mut self, value: &str) -> Result<()> {
        self.has_sense_section |= self.section == Section::Sense;
        match (self.section, value.to_uppercase().as_str()) {
            (Section::ObjectiveName, _) => self.objective_name = Some(value.to_owned()),
            (Section::Sense, "MAX" | "MAXIMIZE" | "MAXIMISE") => {
                self.model.program.is_maximization = true
            }
            (Section::Sense, "MIN" | "MINIMIZE" | "MINIMISE") => {
                self.model.program.is_maximization = false
            }
            (Section::Sense, _) => refuse!("OBJSENSE is MIN or MAX, not {}", quoted(value)),
            _ => refuse!("{} comes before the ROWS section", quoted(value)),
        }
        Ok(())
    }

    fn data(&mut self, text: &str, words: &[&str], line: usize) -> Result<()> {
        if let Some((heading, line)) = &self.extension {
            return Err(unfit(heading).at(*line));
        }
        self.dialect.heed_number(words[words.len() - 1]);
        if matches!(
            self.section,
            Section::Name | Section::Sense | Section::ObjectiveName
        ) {
            return self.set_option(text.trim());
        }
        let (model, section) = (&self.model, self.section);
        let record = model.parse(section, words).or_else(|error| {
            let mut shorter = fields::before_comment(words);
            let record = shorter.find_map(|words| model.parse(section, words).ok());
            // An empty name stands for the previous line's column.
            let fixed = || {
                model
                    .parse(section, &fields::fixed(text, self.column.map(|_| ""))?)
                    .ok()
            };
            record.or_else(fixed).ok_or(error)
        })?;
        match record {
            Record::Row(relation, name) => self.add_row(relation, name)?,
            Record::Marker { is_integer } => (self.in_integers, self.column) = (is_integer, None),
            Record::Entries(name, entries) if section == Section::Columns => {
                self.add_entries(name, entries, line)?
            }
            Record::Entries(set, entries) if self.uses_set(set) => self.add_sides(entries)?,
            Record::Bound {
                set,
                kind,
                column,
                value,
            } if self.uses_set(set) => {
                let program = &mut self.model.program;
                let bounds = &mut self.columns[column].1;
                bounds.set(kind, value, program.column_names.get(column))?;
                bounds.interval()?;
            }
            _ => {}
        }
        Ok(())
    }

    fn add_row(&mut self, relation: Option<Relation>, name: &str) -> Result<()> {
        let model = &mut self.model;
        if model.row(name).is_some() {
            refuse!("two rows are named {}", quoted(name));
        }
        let is_wanted = self
            .objective_name
            .as_ref()
            .is_none_or(|wanted| wanted == name);
        if let Some(relation) = relation {
            model.program.push_row(name, Row::new(relation, 0.0)?)?;
            self.rows.push((false, None));
        } else if model.objective.is_none() && is_wanted {
            model.objective = Some(name.to_owned());
        } else {
            model.ignored_rows.insert(name.to_owned());
        }
        Ok(())
    }

    fn add_entries(&mut self, name: &str, entries: Pairs, line: usize) -> Result<()> {
        let program = &mut self.model.program;
        let column = match self.column {
            Some(last) if name.is_empty() || program.column_names.get(last) == name => last,
            _ => program.column(name, line)?,
        };
        if column == self.columns.len() {
            self.columns
                .push((false, Bounds::of_column(self.in_integers)));
        }
        (self.column, program.columns[column].line) = (Some(column), line);
        for (row, value) in entries.into_iter().flatten() {
            match row {
                RowKind::Constraint(row) => program.push_entry(row, column, value)?,
                _ if value.is_infinite() => {
                    return Err(program.blame(column, "has an infinite cost"));
                }
                RowKind::Objective if std::mem::replace(&mut self.columns[column].0, true) => {
                    return Err(program.blame(column, "has two entries in one row"));
                }
                RowKind::Objective => program.columns[column].cost = value,
                RowKind::Ignored => {}
            }
        }
        Ok(())
    }

    /// Only a section's first set counts. A line without a set name belongs to the set before it.
    fn uses_set(&mut self, set: &str) -> bool {
        let used = match self.section {
            Section::Rhs => &mut self.sets[0],
            Section::Ranges => &mut self.sets[1],
            _ => &mut self.sets[2],
        };
        if used.is_empty() {
            used.push_str(set);
        }
        if !set.is_empty() {
            self.skips_set = used != set;
            if self.skips_set && self.ignored_sets.insert(set.to_owned()) {
                let set = quoted(set);
                let warning = format!("set {set} is ignored: only the first of a section is used");
                self.model.program.warnings.push(warning);
            }
        }
        !self.skips_set
    }

    fn add_sides(&mut self, entries: Pairs) -> Result<()> {
        let program = &mut self.model.program;
        for (row, value) in entries.into_iter().flatten() {
            let is_repeated = match (row, self.section) {
                (RowKind::Objective, Section::Rhs) => {
                    program.set_constant(self.dialect.constant(value, self.has_sense_section)?)?;
                    std::mem::replace(&mut self.has_constant, true)
                }
                (RowKind::Constraint(row), Section::Rhs) => {
                    program.rows[row] = Row::new(program.rows[row].relation, value)?;
                    std::mem::replace(&mut self.rows[row].0, true)
                }
                (RowKind::Constraint(row), _) => self.rows[row].1.replace(value).is_some(),
                _ => false,
            };
            if is_repeated {
                refuse!("a row is given a second value in this section");
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<LinearProgram> {
        let Model {
            mut program,
            objective,
            ignored_rows,
        } = self.model;
        let senseless_writer = match self.dialect {
            Dialect::Glpk => Some("GLPK writes"),
            _ if objective.as_deref() == Some(CBC_OBJECTIVE) => Some("CBC and python-mip write"),
            _ => None,
        };
        let has_sense = self.is_sense_given || self.has_sense_section || program.is_maximization;
        if let Some(writer) = senseless_writer.filter(|_| !has_sense) {
            program.warnings.push(format!(
                "{writer} MPS without the objective's sense; for a maximum, give --maximize"
            ));
        }
        // An `OBJSENSE` section that was added by hand speaks of the costs as they stand.
        if !self.has_sense_section && self.dialect.negates_costs()? {
            for column in &mut program.columns {
                column.cost = 0.0 - column.cost;
            }
        }
        if self.dialect.omits_zero_lower_bounds() {
            self.columns
                .iter_mut()
                .for_each(|it| it.1.keep_lower_at_zero());
        }
        match (&self.objective_name, objective, ignored_rows.len()) {
            (Some(name), None, _) => refuse!("OBJNAME {} is not an N row", quoted(name)),
            (_, None, _) if program.rows.is_empty() => refuse!("the file has no rows"),
            (_, _, 0) => {}
            (_, _, ignored) => program.warnings.push(format!(
                "N rows other than the objective are ignored ({ignored} in all)"
            )),
        }
        for (row, (_, range)) in program.rows.iter_mut().zip(self.rows) {
            row.relation = range.map_or(row.relation, |range| with_range(row.relation, range));
        }
        for (column, (_, bounds)) in program.columns.iter_mut().zip(&self.columns) {
            (column.bounds, column.is_integer) = (bounds.interval()?, bounds.is_integer);
        }
        let mut warn = |applies: fn(&Bounds) -> bool, warning| {
            program.warn_of_columns(|column| applies(&self.columns[column].1), warning);
        };
        warn(
            Bounds::implies_binary,
            "an integer column without bounds lies between 0 and 1",
        );
        warn(
            |bounds| bounds.has_two_values,
            "of two values for one bound, the later is used",
        );
        warn(
            Bounds::implies_no_lower,
            "a negative upper bound without a lower bound means no lower bound",
        );
        program.refuses_repeats = true;
        Ok(program)
    }
}

fn with_range(relation: Relation, range: f64) -> Relation {
    let width = if range.abs() >= UNLIMITED {
        f64::INFINITY
    } else {
        range.abs()
    };
    match relation {
        Relation::Equal if range == 0.0 => relation,
        Relation::Equal if range < 0.0 => Relation::AtMost(width),
        Relation::AtMost(_) => Relation::AtMost(width),
        _ => Relation::AtLeast(width),
    }
}
