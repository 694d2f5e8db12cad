//! Whether it mattered that integer columns were relaxed.

/// A value this near a whole number is one. It is the usual tolerance of integer solvers.
const WHOLE: f64 = 1e-6;

/// How the integer columns came out in a plan for the relaxed model.
///
/// If none is fractional, an optimal plan is optimal with integers too. Otherwise its objective is
/// only a bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integrality {
    integer_columns: usize,
    fractional_columns: usize,
    first_fractional: Option<(usize, f64)>,
}

impl Integrality {
    /// `None` if there are no such columns.
    pub(crate) fn of(columns: &[u32], value: impl Fn(usize) -> f64) -> Option<Integrality> {
        let values = columns.iter().map(|&at| (at as usize, value(at as usize)));
        let mut fractional = values.filter(|(_, value)| {
            (value - value.round()).abs() > WHOLE.max(4.0 * f64::EPSILON * value.abs())
        });
        let first_fractional = fractional.next();
        (!columns.is_empty()).then(|| Integrality {
            integer_columns: columns.len(),
            fractional_columns: first_fractional.into_iter().chain(fractional).count(),
            first_fractional,
        })
    }

    /// How many columns the input declares integer.
    pub fn integer_columns(&self) -> usize {
        self.integer_columns
    }

    /// How many of those are not whole.
    pub fn fractional_columns(&self) -> usize {
        self.fractional_columns
    }

    /// The index and the value of the first that is not whole.
    pub fn first_fractional(&self) -> Option<(usize, f64)> {
        self.first_fractional
    }
}
