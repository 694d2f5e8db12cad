//! Reading and writing numbers.

use std::fmt;

use crate::error::{Error, Result, quoted, refuse};

/// A number with a decimal point, possibly infinite but never NaN. `what` names it in an error.
#[inline]
pub(crate) fn number(text: &str, what: &str) -> Result<f64> {
    match fast_float2::parse::<f64, _>(text) {
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        _ => unusual_number(text, what),
    }
}

fn unusual_number(text: &str, what: &str) -> Result<f64> {
    if text.eq_ignore_ascii_case("inf") {
        return Ok(f64::INFINITY);
    }
    // Typeset signs, and Fortran's exponent letter.
    let plain = text
        .replace('\u{2212}', "-")
        .replace('∞', "inf")
        .replace(['d', 'D'], "e");
    match plain.parse::<f64>() {
        Ok(value) if value.is_infinite() && plain.contains(|c: char| c.is_ascii_digit()) => {
            refuse!("{what} {} is too large a number", quoted(text))
        }
        Ok(value) if !value.is_nan() => Ok(value + 0.0),
        _ if text.is_empty() => refuse!("{what} is missing"),
        _ => refuse!("{what} {} is not a number", quoted(text)),
    }
}

/// A whole number that is not negative.
#[inline]
pub(crate) fn count(text: &str, what: &str) -> Result<usize> {
    text.parse().or_else(|_| match number(text, what)? {
        // Spreadsheets write 3.0. The cast saturates, and callers check their own limits.
        value if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => refuse!("{what} {} is not a whole number of 0 or more", quoted(text)),
    })
}

/// The value of a name that is a whole number in any spelling that [`count`] reads. Beyond 15
/// digits, different ones could come out the same.
pub(crate) fn whole_number(name: &str) -> Option<i64> {
    let begins_as_number = name.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let value = begins_as_number.then(|| number(name, "").ok())??;
    (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
}

/// Looks a name up, and then its other spelling if it is a whole number: a data frame writes 2 as
/// 2.0 in a column that has an empty cell.
#[inline]
pub(crate) fn find_spelling<T>(name: &str, find: impl Fn(&str) -> Option<T>) -> Option<T> {
    find(name).or_else(|| {
        let whole = name.strip_suffix(".0").unwrap_or(name);
        let digits = whole.strip_prefix('-').unwrap_or(whole);
        match digits.bytes().all(|byte| byte.is_ascii_digit()) {
            true if digits.is_empty() => None,
            true if whole.len() < name.len() => find(whole),
            true => find(&[name, ".0"].concat()),
            false => None,
        }
    })
}

/// Reads the numbers of one table, whose decimal mark may be a point or a comma.
///
/// `1,250` may mean 1.25 or 1250. It is read as a decimal, and [`check`](Self::check) refuses the
/// table unless another number has shown which mark it uses.
pub(crate) struct Decimals {
    /// Whether the point, and the comma, is known to be a decimal mark.
    proven: [bool; 2],
    ambiguities: Ambiguities,
    delimiter: u8,
    /// The sign that amounts of money have had so far.
    currency: Option<char>,
}

/// The first doubtful number with each mark, and its line.
pub(crate) type Ambiguities = [Option<(String, usize)>; 2];

impl Decimals {
    pub(crate) fn new(delimiter: u8) -> Decimals {
        Decimals {
            proven: [false; 2],
            ambiguities: [None, None],
            delimiter,
            currency: None,
        }
    }

    /// A cell's number, or `None` if it is empty.
    #[inline]
    pub(crate) fn read(&mut self, text: &str, what: &str, line: usize) -> Result<Option<f64>> {
        if text.is_empty() {
            return Ok(None);
        }
        match fast_float2::parse::<f64, _>(text) {
            Ok(value) if value.is_finite() => {
                if !self.proven[0] {
                    self.observe(text, 0, line);
                }
                Ok(Some(value + 0.0))
            }
            _ => self.read_unusual(text, what, line).map(Some),
        }
    }

    fn read_unusual(&mut self, text: &str, what: &str, line: usize) -> Result<f64> {
        if let Some((sign, amount)) = split_currency(text) {
            let first = *self.currency.get_or_insert(sign);
            if first != sign {
                refuse!(
                    "{what} {} is in {sign}, but an earlier amount in {first}",
                    quoted(text)
                );
            }
            return Ok(self.read(&amount, what, line)?.unwrap_or(0.0));
        }
        let percentage = text.strip_suffix('%').map(str::trim_end);
        let digits = percentage.unwrap_or(text);
        if let Some(plain) = self.ungroup(text) {
            return number(&plain, what);
        }
        // Shifting the exponent rounds once, so 7% is exactly what 0.07 is.
        let plain = digits.replace(',', ".") + if percentage.is_some() { "e-2" } else { "" };
        let value = number(&plain, what).or_else(|_| number(text, what))?;
        self.observe(digits, usize::from(digits.contains(',')), line);
        Ok(value)
    }

    /// The number without its thousands separators, if they cannot be anything else.
    fn ungroup(&mut self, text: &str) -> Option<String> {
        let separator = text.chars().find(|&c| ".,' \u{202f}’".contains(c))?;
        let decimal = text.rfind(|c| ".,".contains(c) && c != separator);
        let (whole, fraction) = text.split_at(decimal.unwrap_or(text.len()));
        let groups: Vec<_> = whole
            .trim_start_matches(['-', '+'])
            .split(separator)
            .collect();
        let fits = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
            && groups.concat().bytes().all(|byte| byte.is_ascii_digit());
        let could_be_decimal = ".,".contains(separator) && groups.len() == 2 && decimal.is_none();
        if !fits || could_be_decimal {
            return None;
        }
        self.proven[0] |= separator == ',' || fraction.starts_with('.');
        self.proven[1] |= separator == '.' || fraction.starts_with(',');
        Some(whole.replace(separator, "") + &fraction.replace(',', "."))
    }

    fn observe(&mut self, text: &str, mark: usize, line: usize) {
        let Some((whole, fraction)) = text.split_once(['.', ','][mark]) else {
            return;
        };
        let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
        let could_group = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        if could_group {
            self.ambiguities[mark].get_or_insert_with(|| (text.to_owned(), line));
        } else {
            self.proven[mark] = true;
        }
    }

    /// Refuses a number whose mark may separate thousands.
    pub(crate) fn check(&mut self) -> Result<()> {
        self.take_ambiguities()
            .map_or(Ok(()), |ambiguities| self.judge(ambiguities))
    }

    /// The ambiguities since the last call, to be judged once the whole table has been read.
    pub(crate) fn take_ambiguities(&mut self) -> Option<Ambiguities> {
        Some(std::mem::take(&mut self.ambiguities))
            .filter(|ambiguities| *ambiguities != [None, None])
    }

    pub(crate) fn judge(&self, [point, comma]: Ambiguities) -> Result<()> {
        let point_is_usual = self.delimiter != b';' && !self.proven[1];
        let point = point.filter(|_| !self.proven[0] && !point_is_usual);
        let comma = comma.filter(|_| !self.proven[1] || self.proven[0]);
        let Some((text, line)) = point.or(comma) else {
            return Ok(());
        };
        let whole = text.replace(['.', ','], "");
        let cause = format!(
            "{text} may have a decimal mark or a thousands separator; write {text}0 for the one, {whole} for the other"
        );
        Err(Error::new(cause).at(line))
    }
}

/// The sign and the number of `$4`, `-$4` or `4 €`.
fn split_currency(text: &str) -> Option<(char, String)> {
    const SIGNS: [char; 5] = ['$', '€', '£', '¥', '₹'];
    let sign = text.chars().find(|c| SIGNS.contains(c))?;
    let (before, after) = text.split_once(sign)?;
    let is_at_an_end = matches!(before, "" | "-") || after.is_empty();
    let amount = [before.trim(), after.trim()].concat();
    let is_amount = amount.ends_with(|c: char| c.is_ascii_digit()) && !amount.contains(SIGNS);
    (is_at_an_end && is_amount).then_some((sign, amount))
}

/// Displays the shortest text that reads back as the same number.
pub(crate) struct Shortest(pub(crate) f64);

impl fmt::Display for Shortest {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.0 + 0.0;
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            write!(out, "{value}")
        } else {
            write!(out, "{value:e}")
        }
    }
}
