//! The words and numbers that all accounts share.

use std::fmt::Display;
use std::time::Duration;

use gainflow_model::Residuals;

use crate::Rounded;

/// A number to seven digits.
pub fn number(value: f64) -> String {
    Rounded::new(value, 7).to_string()
}

/// A number to the digits that the default tolerance vouches for, and two more.
pub fn precise(value: f64) -> String {
    Rounded::new(value, 11).to_string()
}

/// Such as `0.250 s`.
pub fn seconds(time: Duration) -> String {
    format!("{:.3} s", time.as_secs_f64())
}

/// Such as `1 node` or `12,950 nodes`.
pub fn count(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for place in (1..=(digits.len() - 1) / 3).map(|group| 4 * group - 1) {
        digits.insert(digits.len() - place, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few names, and how many more there are.
pub(super) fn some_of(names: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = names.len().saturating_sub(most);
    let list = names.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 {
        list
    } else {
        format!("{list} and {more} more")
    }
}

/// One line of a summary: a name, and a value in the column after it.
pub fn field(name: &str, value: impl Display) -> String {
    format!("{name:<11}{value}\n")
}

/// The [`field`] of what the proof check measured.
pub fn residuals(residuals: Residuals) -> String {
    let errors = [
        residuals.balance(),
        residuals.bounds(),
        residuals.slackness(),
    ];
    let [balance, bounds, slackness] = errors.map(|error| Rounded::new(error, 1));
    field(
        "residuals",
        format_args!("balance {balance}, bounds {bounds}, slackness {slackness}"),
    )
}

/// A name without the characters that would steer a terminal.
pub fn printable(name: &str) -> String {
    name.replace(char::is_control, " ")
}

/// The summary's line on whether relaxing the integer columns mattered. `name` names a column.
pub(crate) fn integers(
    integers: gainflow_io::Integrality,
    name: impl Fn(usize) -> String,
) -> String {
    let verdict = match integers.first_fractional() {
        None => "0 fractional, so the plan holds with integers too".to_owned(),
        Some((column, value)) => format!(
            "{} fractional ({} = {}), so the objective is only a bound",
            integers.fractional_columns(),
            name(column),
            precise(value)
        ),
    };
    field(
        "integers",
        format_args!("{} relaxed, {verdict}", integers.integer_columns()),
    )
}
