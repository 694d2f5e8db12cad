//! What a row allows its sum to be.

use crate::error::{Result, refuse};

/// Modelling tools write this size and above for "no limit".
pub const UNLIMITED: f64 = 1e20;

/// Modelling tools write as few as 12 digits, so numbers that differ by less than this are the same.
pub(crate) const WRITTEN_PRECISION: f64 = 2e-11;

/// Two bounds, which may cross.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Interval {
    /// The least value.
    pub lower: f64,
    /// The greatest value.
    pub upper: f64,
}

impl Interval {
    /// No limit either way.
    pub const ANY: Interval = Interval::new(f64::NEG_INFINITY, f64::INFINITY);

    /// Exactly these bounds.
    pub const fn new(lower: f64, upper: f64) -> Interval {
        Interval { lower, upper }
    }

    /// The bounds that a model means by these numbers.
    ///
    /// # Errors
    /// One is NaN, or infinite on the wrong side.
    pub fn written(lower: f64, upper: f64) -> Result<Interval> {
        if lower.is_nan() || lower == f64::INFINITY {
            refuse!("the lower bound cannot be {lower}");
        }
        if upper.is_nan() || upper == f64::NEG_INFINITY {
            refuse!("the upper bound cannot be {upper}");
        }
        Ok(Interval {
            lower: if lower <= -UNLIMITED {
                f64::NEG_INFINITY
            } else {
                lower
            },
            upper: if upper >= UNLIMITED {
                f64::INFINITY
            } else {
                upper
            },
        })
    }

    /// The bound that a move in this direction meets: the upper for a positive one, else the lower.
    #[inline]
    pub fn towards(self, direction: f64) -> f64 {
        if direction > 0.0 {
            self.upper
        } else {
            self.lower
        }
    }

    /// Both bounds converted by a function that rises or falls as `slope` says.
    pub(crate) fn map(self, slope: f64, convert: impl Fn(f64) -> f64) -> Interval {
        let (lower, upper) = (convert(self.lower) + 0.0, convert(self.upper) + 0.0);
        match slope < 0.0 {
            true => Interval::new(upper, lower),
            false => Interval::new(lower, upper),
        }
    }
}

/// Where a row's sum may lie, seen from its right-hand side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Relation {
    /// On it.
    Equal,
    /// Up to this far below the right-hand side.
    AtMost(f64),
    /// Up to this far above the right-hand side.
    AtLeast(f64),
    /// Two sides, of which neither is the right-hand side.
    Between(Interval),
}

impl Relation {
    /// `≤`
    pub const AT_MOST: Relation = Relation::AtMost(f64::INFINITY);
    /// `≥`
    pub const AT_LEAST: Relation = Relation::AtLeast(f64::INFINITY);
}

/// The limits on a row's sum.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Row {
    /// Where the sum may lie.
    pub relation: Relation,
    /// Infinite in a row that limits nothing.
    pub rhs: f64,
}

impl Row {
    /// The row that a model means by this relation and right-hand side.
    ///
    /// # Errors
    /// A number is NaN, or infinite on the wrong side.
    pub fn new(relation: Relation, rhs: f64) -> Result<Row> {
        let relation = match relation {
            Relation::AtMost(width) | Relation::AtLeast(width) if width.is_nan() || width < 0.0 => {
                refuse!("the range cannot be {width}")
            }
            Relation::Between(sides) => {
                Relation::Between(Interval::written(sides.lower, sides.upper)?)
            }
            _ => relation,
        };
        let rhs = match relation {
            Relation::AtMost(_) if rhs >= UNLIMITED => f64::INFINITY,
            Relation::AtLeast(_) if rhs <= -UNLIMITED => f64::NEG_INFINITY,
            _ if rhs.is_finite() => rhs,
            _ => refuse!("the right-hand side cannot be {rhs}"),
        };
        Ok(Row { relation, rhs })
    }

    /// The row `lower ≤ sum ≤ upper`.
    ///
    /// # Errors
    /// As for [`Interval::written`].
    pub fn between(lower: f64, upper: f64) -> Result<Row> {
        match Interval::written(lower, upper)? {
            Interval { lower, upper } if lower == upper => Row::new(Relation::Equal, lower),
            Interval { lower, upper } if lower.is_infinite() => Row::new(Relation::AT_MOST, upper),
            Interval { lower, upper } if upper.is_infinite() => Row::new(Relation::AT_LEAST, lower),
            sides => Row::new(Relation::Between(sides), 0.0),
        }
    }

    pub(crate) fn with_rhs(self, rhs: f64) -> Result<Row> {
        if matches!(self.relation, Relation::Between(_)) {
            refuse!("it has two sides, not one right-hand side; write it as two rows");
        }
        Row::new(self.relation, rhs)
    }

    pub(crate) fn is_free(self) -> bool {
        self.rhs.is_infinite()
    }

    /// What the sum may differ by from [`base`](Self::base).
    pub(crate) fn slack(self) -> Interval {
        match self.relation {
            _ if self.is_free() => Interval::ANY,
            Relation::Equal => Interval::new(0.0, 0.0),
            Relation::AtMost(width) => Interval::new(-width, 0.0),
            Relation::AtLeast(width) => Interval::new(0.0, width),
            Relation::Between(sides) => sides,
        }
    }

    /// The right-hand side, or 0 if that is infinite.
    pub(crate) fn base(self) -> f64 {
        if self.is_free() { 0.0 } else { self.rhs }
    }

    /// The least and the most that the sum may be.
    pub fn sides(self) -> Interval {
        self.slack().map(1.0, |slack| self.base() + slack)
    }
}
