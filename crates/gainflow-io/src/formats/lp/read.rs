//! Reads the sections of LP text.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::io::Read;

use super::dialect::{Dialect, names_within};
use super::expression::Parser;
use super::keyword::Keyword;
use super::terms::Terms;
use super::tokens::{Comparison, LP_SOLVE, Token, Tokens};
use crate::Model;
use crate::error::{Error, Result, quoted, refuse};
use crate::program::{Interval, LinearProgram, Row};
use crate::text::Lines;

pub(crate) fn read(lines: &mut Lines<impl Read>) -> Result<Model> {
    let is_common = Dialect::of(lines.head()) == Dialect::Common;
    let has_semicolons = is_common
        && lines.head().lines().any(|line| {
            let statement = line.split('\\').next().unwrap_or("");
            statement.trim_end().ends_with(';')
        });
    let parse = || {
        let parser = Parser {
            tokens: Tokens::new(lines)?,
            program: LinearProgram::new(),
            terms: Terms::default(),
            capped_free: HashSet::new(),
        };
        parser.model()
    };
    match { parse }() {
        Err(_) if has_semicolons => refuse!("{LP_SOLVE}"),
        program => Model::try_from(program?),
    }
}

impl<R: Read> Parser<'_, R> {
    fn model(mut self) -> Result<LinearProgram> {
        self.objective()?;
        let (mut section, mut binaries, mut namesakes) = (Keyword::Minimize, Vec::new(), 0);
        while section != Keyword::End {
            if self.tokens.token == Token::EndOfFile {
                refuse!("the file ends without End: is it cut off?");
            }
            let is_heading = self.tokens.dialect == Dialect::Gurobi && !self.tokens.is_indented();
            if is_heading && self.tokens.token == Token::Name && self.tokens.text() == "Scenario" {
                refuse!("Gurobi's scenarios do not fit: write each as a model of its own");
            }
            let is_list = matches!(section, Keyword::Integers | Keyword::Binaries);
            if let Some(next) = self.section(is_list) {
                if matches!(next, Keyword::Minimize | Keyword::Maximize) {
                    refuse!("a second objective; a model has one");
                }
                section = next;
                self.tokens.skip_keyword()?;
                continue;
            }
            match section {
                Keyword::Rows => self.row(&mut namesakes)?,
                Keyword::Bounds => self.bound()?,
                Keyword::Integers | Keyword::Binaries => {
                    let column = self.column()?;
                    self.program.columns[column].is_integer = true;
                    binaries.extend((section == Keyword::Binaries).then_some(column));
                }
                Keyword::Extension(what) => {
                    refuse!("{what} do not fit: only a linear program can be a network")
                }
                _ => refuse!(
                    "expected Subject To after the objective, not {}",
                    self.tokens.mention()
                ),
            }
        }
        if self.tokens.token != Token::EndOfFile {
            refuse!(
                "{} follows End; a file holds one model",
                self.tokens.mention()
            );
        }
        self.refuse_glued_sums()?;
        if let Some(word) = self.tokens.doubtful_hyphen() {
            self.program.warnings.push(format!(
                "{} is read as a difference; if it is one name, write it without the hyphen",
                quoted(word)
            ));
        }
        for column in binaries {
            let bounds = &mut self.program.columns[column].bounds;
            *bounds = Interval::new(bounds.lower.max(0.0), bounds.upper.min(1.0));
        }
        if !self.capped_free.is_empty() {
            self.program.warn_of_columns(
                |column| self.capped_free.contains(&column),
                "a column that is declared free keeps its earlier upper bound",
            );
        }
        if namesakes > 0 {
            let warning =
                format!("rows that repeat an earlier name go by their number ({namesakes} in all)");
            self.program.warnings.push(warning);
        }
        Ok(self.program)
    }

    /// Someone may have typed `3x` or `x+y` into a file whose writer means one name by that. Such a
    /// column is made of other columns' names, has no bounds, and lacks either a cost or entries.
    fn refuse_glued_sums(&self) -> Result<()> {
        let Some(writer) = self.tokens.dialect.spacing_writer() else {
            return Ok(());
        };
        let (program, names) = (&self.program, &self.program.column_names);
        let has_entries = LazyCell::new(|| program.has_entries());
        for (index, column) in program.columns.iter().enumerate() {
            let Some(mut within) = names_within(names.get(index)).map(Iterator::peekable) else {
                continue;
            };
            if within.peek().is_some()
                && within.all(|name| names.find(name).is_some())
                && column.bounds == Interval::new(0.0, f64::INFINITY)
                && (column.cost == 0.0 || !has_entries[index])
            {
                let cause = format_args!(
                    "is one name as {writer} writes LP text, but looks like a sum of other columns; \
                     set its parts apart with blanks, or write the model as MPS"
                );
                return Err(program.blame(index, cause));
            }
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<()> {
        match self.tokens.keyword() {
            Some((_, rest)) if rest.trim().eq_ignore_ascii_case("multi-objectives") => {
                refuse!("Gurobi's multi-objectives do not fit: a model has one objective")
            }
            Some((Keyword::Maximize, _)) => self.program.maximize(),
            Some((Keyword::Minimize, _)) => {}
            _ => refuse!(
                "LP text begins with Minimize or Maximize, not {}",
                self.tokens.mention()
            ),
        }
        self.tokens.skip_keyword()?;
        if self.tokens.token == Token::Label && self.section(false).is_none() {
            self.tokens.advance()?;
        }
        let constant = self.sum(false)?.unwrap_or(0.0);
        for &(column, coefficient) in &self.terms.settled {
            self.program.columns[column].cost += coefficient;
            if !self.program.columns[column].cost.is_finite() {
                return Err(self.program.blame(column, "has an infinite cost"));
            }
        }
        let commented = self.tokens.commented_constant.filter(|_| constant == 0.0);
        self.program.set_constant(commented.unwrap_or(constant))
    }

    fn comparison(&mut self) -> Result<Option<Comparison>> {
        let Token::Comparison(comparison) = self.tokens.token else {
            return Ok(None);
        };
        self.tokens.advance()?;
        Ok(Some(comparison))
    }

    /// `sum <= 5`, `5 >= sum` or `1 <= sum <= 5`, with or without a name.
    fn row(&mut self, namesakes: &mut usize) -> Result<()> {
        let (mut name, line) = (String::new(), self.tokens.line_number());
        if self.tokens.token == Token::Label {
            match self.program.row_names.find(self.tokens.text()) {
                Some(_) => *namesakes += 1,
                None => name.push_str(self.tokens.text()),
            }
            self.tokens.advance()?;
        }
        let left = self.sum(false)?;
        let Some(comparison) = self.comparison()? else {
            refuse!("expected <=, >= or =, not {}", self.tokens.mention());
        };
        let mut sides = Interval::ANY;
        let constant = match left {
            Some(side) if self.terms.is_empty() => {
                let Some(constant) = self.sum(true)? else {
                    refuse!(
                        "expected a sum after the comparison, not {}",
                        self.tokens.mention()
                    );
                };
                limit(&mut sides, comparison.mirrored(), side);
                if let Some(second) = self.comparison()? {
                    require_range(comparison, second)?;
                    limit(&mut sides, second, self.number("the right-hand side")?);
                }
                constant
            }
            _ => {
                limit(&mut sides, comparison, self.number("the right-hand side")?);
                left.unwrap_or(0.0)
            }
        };
        // These writers put every constant on the right.
        if let Some(writer) = self.tokens.dialect.spacing_writer()
            && (constant != 0.0 || (self.terms.is_empty() && left.is_some_and(|it| it != 0.0)))
        {
            let cause = format_args!(
                "a number stands alone on the left, so in {writer}'s LP text it is a column's name; \
                 write the model as MPS, or move a constant to the right"
            );
            return Err(Error::new(cause).at(line));
        }
        // Taken for the start of a row without a name, the rest would change two rows unseen.
        if !self.tokens.begins_line && self.tokens.token != Token::Label {
            refuse!(
                "{} follows the right-hand side, which is one number",
                self.tokens.mention()
            );
        }
        let mut add = || {
            let sides = Interval::written(sides.lower, sides.upper)?;
            let row = Row::between(sides.lower - constant, sides.upper - constant)?;
            let row = self.program.push_row(&name, row)?;
            let mut terms = self.terms.settled.iter();
            terms.try_for_each(|&(column, value)| self.program.push_entry(row, column, value))
        };
        add().map_err(|error| error.at(line))
    }

    /// `x free`, `x <= 5`, `5 >= x` or `1 <= x <= 5`.
    fn bound(&mut self) -> Result<()> {
        let (mut before, line) = (None, self.tokens.line_number());
        if self.tokens.token != Token::Name {
            let value = self.number("a bound")?;
            let Some(comparison) = self.comparison()? else {
                refuse!(
                    "expected <=, >= or = in a bound, not {}",
                    self.tokens.mention()
                );
            };
            before = Some((comparison, value));
        }
        let column = self.column()?;
        let mut bounds = self.program.columns[column].bounds;
        if let Some((comparison, value)) = before {
            limit(&mut bounds, comparison.mirrored(), value);
        }
        match (self.comparison()?, before) {
            (Some(second), _) => {
                before.map_or(Ok(()), |(first, _)| require_range(first, second))?;
                limit(&mut bounds, second, self.number("a bound")?);
            }
            (None, Some(_)) => {}
            (None, None) if self.tokens.text().eq_ignore_ascii_case("free") => {
                // CBC writes a column that has only an upper bound as `x <= 5` and then `x Free`.
                bounds.lower = f64::NEG_INFINITY;
                self.capped_free
                    .extend(bounds.upper.is_finite().then_some(column));
                self.tokens.advance()?;
            }
            (None, None) => refuse!(
                "expected <=, >=, = or free in a bound, not {}",
                self.tokens.mention()
            ),
        }
        let bounds = Interval::written(bounds.lower, bounds.upper)
            .map_err(|error| Error::from(error).at(line))?;
        self.program.columns[column].bounds = bounds;
        Ok(())
    }
}

/// Sets the side or sides that `quantity comparison value` speaks of.
fn limit(bounds: &mut Interval, comparison: Comparison, value: f64) {
    if comparison != Comparison::AtMost {
        bounds.lower = value;
    }
    if comparison != Comparison::AtLeast {
        bounds.upper = value;
    }
}

fn require_range(first: Comparison, second: Comparison) -> Result<()> {
    if first != second || first == Comparison::Equal {
        refuse!("two comparisons make a range only if both are <= or both are >=");
    }
    Ok(())
}
