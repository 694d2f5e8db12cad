//! What the `BOUNDS` section says of one column.

use crate::error::{Result, quoted, refuse};
use crate::program::Interval;

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    lower: Option<f64>,
    upper: Option<f64>,
    pub(super) is_integer: bool,
    pub(super) has_two_values: bool,
}

impl Bounds {
    pub(super) fn of_column(is_integer: bool) -> Bounds {
        Bounds {
            is_integer,
            ..Bounds::default()
        }
    }

    /// `kind` is in capitals.
    pub(super) fn set(&mut self, kind: [u8; 2], value: f64, column: &str) -> Result<()> {
        let value = Some(value);
        let (no_lower, no_upper) = (Some(f64::NEG_INFINITY), Some(f64::INFINITY));
        let (lower, upper) = match &kind {
            b"LO" | b"LI" => (value, None),
            b"UP" | b"UI" => (None, value),
            b"FX" => (value, value),
            b"FR" => (no_lower, no_upper),
            b"MI" => (no_lower, None),
            b"PL" => (None, no_upper),
            b"BV" => (Some(0.0), Some(1.0)),
            b"SC" | b"SI" => refuse!(
                "column {} is semi-continuous: only a linear program can be a network",
                quoted(column)
            ),
            _ => refuse!(
                "{} is not a bound type",
                quoted(&String::from_utf8_lossy(&kind))
            ),
        };
        for (bound, new) in [(&mut self.lower, lower), (&mut self.upper, upper)] {
            self.has_two_values |= bound.zip(new).is_some_and(|(old, new)| old != new);
            *bound = new.or(*bound);
        }
        self.is_integer |= matches!(&kind, b"LI" | b"UI" | b"BV");
        Ok(())
    }

    /// The format's original rule, which most solvers keep.
    pub(super) fn implies_binary(&self) -> bool {
        self.is_integer && self.lower.or(self.upper).is_none()
    }

    pub(super) fn implies_no_lower(&self) -> bool {
        self.lower.is_none() && self.upper.is_some_and(|upper| upper < 0.0)
    }

    pub(super) fn keep_lower_at_zero(&mut self) {
        if self.implies_no_lower() {
            self.lower = Some(0.0);
        }
    }

    pub(super) fn interval(&self) -> Result<Interval> {
        let lower = if self.implies_no_lower() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        let upper = if self.implies_binary() {
            1.0
        } else {
            f64::INFINITY
        };
        Ok(Interval::written(
            self.lower.unwrap_or(lower),
            self.upper.unwrap_or(upper),
        )?)
    }
}
