//! Arithmetic that survives cancellation.

/// Sums as if in twice the precision of `f64`, by carrying each addition's rounding error.
///
/// ```
/// assert_eq!(gainflow_model::accurate_sum([1e18, 3.0, -1e18]), 3.0);
/// ```
#[inline]
pub fn accurate_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = Wide::default();
    terms.into_iter().for_each(|term| sum.add(term));
    sum.value()
}

/// A number held as the sum of two `f64`, for about 32 digits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide {
    high: f64,
    low: f64,
}

impl From<f64> for Wide {
    #[inline]
    fn from(high: f64) -> Wide {
        Wide { high, low: 0.0 }
    }
}

impl Wide {
    /// Adds a term.
    #[inline]
    pub fn add(&mut self, term: impl Into<Wide>) {
        let Wide { high: term, low } = term.into();
        let next = self.high + term;
        let taken = next - self.high;
        self.low += (self.high - (next - taken)) + (term - taken) + low;
        self.high = next;
    }

    /// The product with a factor.
    #[inline]
    #[must_use]
    pub fn times(self, factor: f64) -> Wide {
        let high = self.high * factor;
        // A fused product is a library call on many targets, and most gains are 1.
        let lost = if factor.abs() == 1.0 {
            0.0
        } else {
            self.high.mul_add(factor, -high)
        };
        Wide {
            high,
            low: self.low * factor + lost,
        }
    }

    /// The quotient by a divisor.
    #[inline]
    #[must_use]
    pub fn over(self, divisor: f64) -> Wide {
        if divisor.abs() == 1.0 {
            return self.times(divisor);
        }
        let high = self.high / divisor;
        Wide {
            high,
            low: (high.mul_add(-divisor, self.high) + self.low) / divisor,
        }
    }

    /// The same number, with all that fits in its first part, so that the second has digits to spare.
    #[inline]
    #[must_use]
    pub fn normalised(self) -> Wide {
        let mut sum = Wide::from(self.high);
        sum.add(self.low);
        sum
    }

    /// The nearest `f64`.
    #[inline]
    pub fn value(self) -> f64 {
        if self.high.is_finite() {
            self.high + self.low
        } else {
            self.high
        }
    }
}
