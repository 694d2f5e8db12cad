//! Splits LP text into names, numbers and signs.

use std::io::Read;

use super::dialect::{Dialect, commented_constant};
use super::keyword::Keyword;
use crate::error::{Result, quoted, refuse};
use crate::text::{Lines, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

impl Comparison {
    /// The same comparison, read from right to left.
    pub(super) fn mirrored(self) -> Comparison {
        match self {
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::AtLeast => Comparison::AtMost,
            Comparison::Equal => Comparison::Equal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    /// [`Tokens::text`] has it.
    Name,
    /// A name and its colon.
    Label,
    /// Not negative, and perhaps infinite.
    Number(f64),
    /// 1 or -1.
    Sign(f64),
    Times,
    Comparison(Comparison),
    EndOfFile,
}

/// Stands on one token at a time.
pub(super) struct Tokens<'a, R> {
    lines: &'a mut Lines<R>,
    /// The line without its comment.
    line: String,
    /// Where the token starts, where its text ends, and where the next one is looked for.
    start: usize,
    end: usize,
    next: usize,
    pub(super) token: Token,
    pub(super) begins_line: bool,
    pub(super) dialect: Dialect,
    /// What a comment has given as the objective's constant.
    pub(super) commented_constant: Option<f64>,
    /// The first word such as `Stoke-Ferry` that was read as a difference.
    hyphenated: Option<String>,
    has_spaced_sign: bool,
}

impl<'a, R: Read> Tokens<'a, R> {
    pub(super) fn new(lines: &'a mut Lines<R>) -> Result<Tokens<'a, R>> {
        let mut tokens = Tokens {
            dialect: Dialect::of(lines.head()),
            commented_constant: None,
            hyphenated: None,
            has_spaced_sign: false,
            lines,
            line: String::new(),
            start: 0,
            end: 0,
            next: 0,
            token: Token::EndOfFile,
            begins_line: true,
        };
        tokens.advance()?;
        Ok(tokens)
    }

    #[inline]
    pub(super) fn text(&self) -> &str {
        &self.line[self.start..self.end]
    }

    /// The token, for a message.
    pub(super) fn mention(&self) -> String {
        match self.token {
            Token::EndOfFile => "the end of the file".to_owned(),
            _ => quoted(&self.line[self.start..self.next]),
        }
    }

    pub(super) fn line_number(&self) -> usize {
        self.lines.number()
    }

    pub(super) fn is_indented(&self) -> bool {
        self.start > 0
    }

    /// The keyword that the line could begin with, and what follows it.
    #[inline]
    pub(super) fn keyword(&self) -> Option<(Keyword, &str)> {
        let is_word = self.begins_line && matches!(self.token, Token::Name | Token::Label);
        is_word
            .then(|| Keyword::at_start(&self.line[self.start..]))
            .flatten()
    }

    /// A word whose hyphen was read as a minus, though other signs stand between blanks.
    pub(super) fn doubtful_hyphen(&self) -> Option<&str> {
        self.hyphenated.as_deref().filter(|_| self.has_spaced_sign)
    }

    /// Moves past the [`keyword`](Self::keyword), and a colon or Gurobi's level of laziness after it.
    pub(super) fn skip_keyword(&mut self) -> Result<()> {
        if let Some((_, rest)) = self.keyword() {
            let has_level =
                self.text().eq_ignore_ascii_case("lazy") && rest.trim().parse::<u8>().is_ok();
            let rest = if has_level { "" } else { rest };
            self.next = self.line.len() - rest.trim_start().trim_start_matches(':').len();
        }
        self.advance()
    }

    #[inline]
    pub(super) fn advance(&mut self) -> Result<()> {
        self.begins_line = false;
        loop {
            let rest = &self.line.as_bytes()[self.next..];
            if let Some(blanks) = rest.iter().position(|&byte| byte > b' ') {
                self.start = self.next + blanks;
                return self.scan();
            }
            (self.start, self.end, self.next, self.begins_line) = (0, 0, 0, true);
            self.line.clear();
            let Some((text, _)) = self.lines.next()? else {
                self.token = Token::EndOfFile;
                return Ok(());
            };
            let comment = self.dialect.comment(text);
            if let Some(constant) = comment.and_then(|start| commented_constant(&text[start..])) {
                self.commented_constant = Some(constant);
            }
            self.line.push_str(&text[..comment.unwrap_or(text.len())]);
        }
    }

    #[inline]
    fn scan(&mut self) -> Result<()> {
        if self.dialect != Dialect::Common && self.scan_word() {
            return Ok(());
        }
        let rest = &self.line[self.start..];
        let comparison = |comparison, length| (Token::Comparison(comparison), length);
        let (token, length) = match rest.as_bytes() {
            [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => {
                refuse!("an indicator does not fit: only a linear program can be a network")
            }
            [b'[' | b'^', ..] => {
                refuse!("a quadratic term does not fit: only a linear program can be a network")
            }
            [b'/', b'*' | b'/', ..] | [b';', ..] => refuse!("{LP_SOLVE}"),
            [sign @ (b'+' | b'-'), b' ', ..] => {
                self.has_spaced_sign = true;
                (Token::Sign(if *sign == b'+' { 1.0 } else { -1.0 }), 1)
            }
            [b'+', ..] => (Token::Sign(1.0), 1),
            [b'-', ..] => (Token::Sign(-1.0), 1),
            [b'*', ..] => (Token::Times, 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => comparison(Comparison::AtMost, 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => comparison(Comparison::AtLeast, 2),
            [b'=', b'=', ..] => comparison(Comparison::Equal, 2),
            [b'<', ..] => comparison(Comparison::AtMost, 1),
            [b'>', ..] => comparison(Comparison::AtLeast, 1),
            [b'=', ..] => comparison(Comparison::Equal, 1),
            [b':', ..] => refuse!("a colon follows no row's name"),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return self.scan_number(),
            _ => return self.scan_name(),
        };
        (self.token, self.end, self.next) = (token, self.start + length, self.start + length);
        Ok(())
    }

    /// Takes all up to the next blank as one name, label or number, unless it is an operator.
    #[inline]
    fn scan_word(&mut self) -> bool {
        let rest = &self.line.as_bytes()[self.start..];
        // Most words are a sign, a number, or a name without a colon or a comparison in it.
        let is_mark = |byte: &u8| matches!(byte, 0..=b' ' | b':' | b'=');
        let plain = rest.iter().position(is_mark).unwrap_or(rest.len());
        let length = plain
            + rest[plain..]
                .iter()
                .take_while(|&&byte| byte > b' ')
                .count();
        let (word, end) = (&rest[..length], self.start + length);
        let is_label = length > 1 && word.ends_with(b":");
        if is_label && (self.begins_line || plain == length - 1) {
            (self.token, self.end, self.next) = (Token::Label, end - 1, end);
            return true;
        }
        let token = match word {
            [b'0'..=b'9' | b'.' | b'+' | b'-' | b'i' | b'I', _, ..] | [b'0'..=b'9']
                if let Ok(value) = fast_float2::parse::<f64, _>(word) =>
            {
                if !(word[0].is_ascii_digit() && value.is_finite()) {
                    return false;
                }
                Token::Number(value)
            }
            [first] if !first.is_ascii_alphabetic() => return false,
            [b'<' | b'>' | b'=' | b'^', ..] | b"->" => return false,
            // A comparison without blanks, or a blank before a label's colon, was typed later.
            _ if plain < length && word.windows(2).any(|it| matches!(it, b"<=" | b">=")) => {
                return false;
            }
            _ if rest[length..].trim_ascii_start().starts_with(b":") => return false,
            _ => Token::Name,
        };
        (self.token, self.end, self.next) = (token, end, end);
        true
    }

    #[inline]
    fn scan_number(&mut self) -> Result<()> {
        let rest = &self.line[self.start..];
        let (value, length) = fast_float2::parse_partial::<f64, _>(rest).unwrap_or((0.0, 1));
        let follower = rest.as_bytes().get(length).copied().unwrap_or(b' ');
        if follower > b' ' && self.scan_label() {
            return Ok(());
        }
        let rest = &self.line[self.start..];
        if matches!(follower, b'.' | b',' | b'/') {
            let word = rest.split_whitespace().next().unwrap_or(rest);
            refuse!("{} is not a number", quoted(word));
        }
        let value = if value.is_finite() {
            value
        } else {
            number(&rest[..length], "the value")?
        };
        (self.token, self.end, self.next) = (
            Token::Number(value),
            self.start + length,
            self.start + length,
        );
        Ok(())
    }

    #[inline]
    fn scan_name(&mut self) -> Result<()> {
        let rest = &self.line.as_bytes()[self.start..];
        let length = name_length(rest);
        self.end = self.start + length;
        let blanks = rest[length..]
            .iter()
            .take_while(|&&byte| byte <= b' ')
            .count();
        let is_infinity =
            matches!(length, 3 | 8) && b"infinity"[..length].eq_ignore_ascii_case(&rest[..length]);
        (self.token, self.next) = match rest.get(length + blanks) {
            Some(b':') => (Token::Label, self.end + blanks + 1),
            _ if is_infinity => (Token::Number(f64::INFINITY), self.end),
            Some(b'-') if blanks == 0 => {
                if self.scan_label() {
                    return Ok(());
                }
                let word = self.line[self.start..]
                    .split([' ', '\t', '<', '>', '='])
                    .next();
                if self.hyphenated.is_none() && word.is_some_and(|it| it.len() > length + 1) {
                    self.hyphenated = word.map(str::to_owned);
                }
                (Token::Name, self.end)
            }
            _ => (Token::Name, self.end),
        };
        Ok(())
    }

    /// A row's name that begins a line may hold what a column's cannot, as `2nd-stage:` does.
    fn scan_label(&mut self) -> bool {
        let rest = &self.line[self.start..];
        let end = self
            .begins_line
            .then(|| rest.find([':', ' ', '\t', '<', '>', '=']))
            .flatten();
        let Some(length) = end.filter(|&end| rest[end..].starts_with(':')) else {
            return false;
        };
        (self.token, self.end, self.next) =
            (Token::Label, self.start + length, self.start + length + 1);
        true
    }
}

pub(super) const LP_SOLVE: &str = "this is lp_solve's language, not CPLEX LP text; \
    convert it with `lp_solve -S1 FILE -wfmps model.mps`";

/// Signs and colons end a name, except between its own brackets, as in `flow(2030-01-01)`, and in
/// an arrow without blanks, as in `mill->town`.
#[inline]
fn name_length(text: &[u8]) -> usize {
    let (mut depth, mut length) = (0_usize, 0);
    while let Some(&byte) = text.get(length) {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            b'-' if matches!(text[length..], [_, b'>', next, ..] if next > b' ' && next != b'=') => {
                length += 1;
            }
            b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'*' | b'^' if depth == 0 => break,
            ..=b' ' => break,
            _ => {}
        }
        length += 1;
    }
    length
}
