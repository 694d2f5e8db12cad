//! Reads sums of terms, and numbers.

use std::collections::HashSet;
use std::io::Read;

use super::dialect::Dialect;
use super::keyword::Keyword;
use super::terms::Terms;
use super::tokens::{Token, Tokens};
use crate::error::{Result, refuse};
use crate::program::LinearProgram;

/// The text, and the program that it has given so far.
pub(super) struct Parser<'a, R> {
    pub(super) tokens: Tokens<'a, R>,
    pub(super) program: LinearProgram,
    /// Those of the last sum.
    pub(super) terms: Terms,
    /// The columns that were given an upper bound and then declared free.
    pub(super) capped_free: HashSet<usize>,
}

impl<R: Read> Parser<'_, R> {
    /// The section that begins here. No word is reserved, so `gen <= 5` and `end: x >= 1` are not
    /// sections, and neither is a column's name where `column_may_follow` or it is indented.
    #[inline]
    pub(super) fn section(&self, column_may_follow: bool) -> Option<Keyword> {
        let (keyword, rest) = self.tokens.keyword()?;
        let rest = rest.trim();
        let is_phrase = !rest.is_empty()
            && matches!(keyword, Keyword::Rows)
            && self.tokens.token == Token::Name;
        let is_statement = rest.starts_with(['<', '>', '=']) || rest.eq_ignore_ascii_case("free");
        let is_column = || {
            let name = self.tokens.text();
            self.terms.awaits(name) || self.program.column_names.find(name).is_some()
        };
        let is_name = match self.tokens.token {
            Token::Label => {
                !(rest == ":" && keyword == Keyword::Rows && self.program.rows.is_empty())
            }
            _ if is_statement => true,
            // Gurobi indents all but its headings.
            _ if self.tokens.dialect == Dialect::Gurobi => {
                let is_first_term = self.program.columns.is_empty() && self.terms.is_empty();
                self.tokens.is_indented() && (is_first_term || !rest.is_empty() || is_column())
            }
            _ if keyword == Keyword::Bounds && is_signed_bound(rest) => false,
            _ if rest.starts_with(['+', '-', '*']) => !is_phrase || is_column(),
            _ => (column_may_follow || self.tokens.is_indented()) && is_column(),
        };
        (!is_name).then_some(keyword)
    }

    /// The product of the signs here; `None` if there is no sign.
    #[inline]
    fn signs(&mut self) -> Result<Option<f64>> {
        let mut product = None;
        while let Token::Sign(sign) = self.tokens.token {
            product = Some(sign * product.unwrap_or(1.0));
            self.tokens.advance()?;
        }
        Ok(product)
    }

    /// A number with its sign; `what` names it in an error.
    #[inline]
    pub(super) fn number(&mut self, what: &str) -> Result<f64> {
        let sign = self.signs()?.unwrap_or(1.0);
        let Token::Number(value) = self.tokens.token else {
            refuse!("expected a number as {what}, not {}", self.tokens.mention());
        };
        self.tokens.advance()?;
        Ok(sign * value + 0.0)
    }

    #[inline]
    fn require_name(&self) -> Result<()> {
        if self.tokens.token != Token::Name {
            refuse!("expected a column's name, not {}", self.tokens.mention());
        }
        Ok(())
    }

    /// The column that is named here.
    #[inline]
    pub(super) fn column(&mut self) -> Result<usize> {
        self.require_name()?;
        let column = self
            .program
            .listed_column(self.tokens.text(), self.tokens.line_number())?;
        self.tokens.advance()?;
        Ok(column)
    }

    /// Reads a sum into `terms`, and returns its constant, or `None` if nothing at all is here.
    /// With `may_end_row`, a line that holds only numbers ends the sum.
    pub(super) fn sum(&mut self, may_end_row: bool) -> Result<Option<f64>> {
        self.terms.settled.clear();
        let constant = self.gather_terms(may_end_row)?;
        self.terms.settle(&mut self.program)?;
        Ok(constant)
    }

    fn gather_terms(&mut self, may_end_row: bool) -> Result<Option<f64>> {
        let mut constant = None;
        loop {
            let is_over =
                |parser: &Self| may_end_row && parser.terms.is_empty() && parser.tokens.begins_line;
            if constant.is_some() && is_over(self) {
                return Ok(constant);
            }
            let sign = self.signs()?;
            let is_term = match self.tokens.token {
                Token::Name => sign.is_some() || self.section(false).is_none(),
                token => matches!(token, Token::Number(_)),
            };
            match (sign, is_term) {
                (None, false) => return Ok(constant),
                (Some(_), false) => refuse!(
                    "expected a term after the sign, not {}",
                    self.tokens.mention()
                ),
                (None, true) if constant.is_some() => {
                    refuse!(
                        "expected +, - or a comparison before {}",
                        self.tokens.mention()
                    )
                }
                _ => {}
            }
            let (mut coefficient, constant) = (sign.unwrap_or(1.0), constant.get_or_insert(0.0));
            if let Token::Number(value) = self.tokens.token {
                coefficient *= value;
                self.tokens.advance()?;
                if self.tokens.token == Token::Times {
                    self.tokens.advance()?;
                } else if self.tokens.token != Token::Name
                    || is_over(self)
                    || self.section(false).is_some()
                {
                    *constant += coefficient;
                    continue;
                }
            }
            self.require_name()?;
            let (name, line) = (self.tokens.text(), self.tokens.line_number());
            self.terms
                .push(&mut self.program, name, coefficient, line)?;
            self.tokens.advance()?;
            if self.tokens.token == Token::Times {
                refuse!("a product does not fit: a term is a number and then a column");
            }
        }
    }
}

/// Whether the text begins as `-5 <= x` does. As the rest of a row it would be no valid one.
fn is_signed_bound(text: &str) -> bool {
    let Some((number, rest)) = text.split_once(['<', '>', '=']) else {
        return false;
    };
    let name = rest.trim_start_matches(['<', '>', '=', ' ', '\t']);
    let is_number = |text: &str| fast_float2::parse::<f64, _>(text.trim()).is_ok();
    number.strip_prefix(['+', '-']).is_some_and(is_number)
        && name.starts_with(|first: char| !first.is_ascii_digit() && !"+-.".contains(first))
        && !name.split_whitespace().next().is_some_and(is_number)
}
