//! The check of a verdict on a program. It reads only the program and the verdict.
//!
//! Everything here is for the minimisation. With duals `y` and reduced costs `d = c − Aᵀy`, every
//! feasible plan costs at least `Σ y·side + Σ d·bound`, where a positive price takes the lower
//! limit and a negative one the upper.

use std::fmt;

use gainflow_model::{STAND_IN, Tolerance, accurate_sum};

use crate::program::Program;
use crate::row::Interval;

/// A verdict's own terms widen a tolerance only up to this multiple of the program's largest
/// number, so that huge values or duals cannot hide a breach.
const TRUSTED_GROWTH: f64 = 1e3;
/// The rounding that is forgiven in a sum, relative to its terms.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A ray or a proof of infeasibility has no scale of its own, and must hold this much more tightly.
const STRICTER: f64 = 1e-2;

/// A conclusion about a program, with the evidence for it.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// A feasible plan, and duals that leave little room for a better one.
    Optimal {
        /// One for each column.
        values: Vec<f64>,
        /// One for each row: the change in the objective for one more unit of right-hand side.
        duals: Vec<f64>,
    },
    /// No plan is feasible.
    Infeasible {
        /// A weight `y` for each row, such that `yᵀAx` cannot be as large within the columns' bounds
        /// as the rows require. Any weights will do if a row's or a column's own limits cross.
        weights: Vec<f64>,
    },
    /// Feasible plans exist, and the objective improves without limit.
    Unbounded {
        /// A feasible plan.
        values: Vec<f64>,
        /// A direction that meets no finite limit and improves the objective.
        ray: Vec<f64>,
    },
}

/// How far an optimum's objective may be from the bound that its duals prove, relative to the
/// objective. The default is `1e-6`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Gap(f64);

impl Gap {
    /// A gap from `1e-10` to `0.5`.
    ///
    /// # Errors
    /// The value is outside that range or not a number.
    pub fn new(value: f64) -> Result<Gap, crate::Error> {
        match (1e-10..=0.5).contains(&value) {
            true => Ok(Gap(value)),
            false => Err(crate::Error::new(format_args!(
                "the gap must be from 1e-10 to 0.5, not {value}"
            ))),
        }
    }

    /// The gap as a number.
    pub fn value(self) -> f64 {
        self.0
    }
}

impl Default for Gap {
    fn default() -> Gap {
        Gap(1e-6)
    }
}

/// Why a verdict's proof does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofError(String);

impl fmt::Display for ProofError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for ProofError {}

/// Fails unless the condition holds, which NaN never lets it.
macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(ProofError(format!($($message)*)));
        }
    };
}

/// Checks a verdict against the program, in time linear in its size.
///
/// With `t` the tolerance, and a *unit* of 1 or the program's largest limit or cost if that is less:
///
/// | Verdict | What holds |
/// |---|---|
/// | A plan | Each row and bound is broken by at most `t·(unit + │limit│ + Σ│a·x│)` |
/// | Optimal | A reduced cost that meets no bound is at most `t·(unit + │c│ + Σ│a·y│)`, and `Σ│price·(value − limit)│ ≤ gap·│objective│ + t·(unit² + Σ│c·x│/1000)` |
/// | Infeasible | With costs of 0, a reduced cost that meets no bound is at most `t/100·Σ│a·y│`, and the bound is positive beyond `t/1000` of its terms |
/// | Unbounded | A plan; the ray leaves no bound, leaves a row by at most `t/100·Σ│a·r│`, and gains more than `t·Σ│c·r│` |
///
/// In the first two, `Σ│a·x│` and `Σ│a·y│` count up to 1000 times the largest limit or cost.
///
/// # Errors
/// The first condition that fails.
pub fn check(
    program: &Program,
    verdict: &Verdict,
    tolerance: Tolerance,
    gap: Gap,
) -> Result<(), ProofError> {
    let checker = Checker::new(program, tolerance);
    match verdict {
        Verdict::Optimal { values, duals } => checker.optimal(values, duals, gap),
        Verdict::Infeasible { weights } => checker.infeasible(weights),
        Verdict::Unbounded { values, ray } => {
            checker.feasible(values).and_then(|_| checker.ray(ray))
        }
    }
}

impl Program {
    /// Checks that the values are a feasible plan, as [`check`] does.
    ///
    /// # Errors
    /// The first row or bound that is broken.
    pub fn check_plan(&self, values: &[f64], tolerance: Tolerance) -> Result<(), ProofError> {
        Checker::new(self, tolerance).feasible(values).map(|_| ())
    }

    /// The best objective that the duals leave possible, given any feasible plan.
    ///
    /// # Errors
    /// The plan is not feasible, or the duals prove no bound.
    pub fn bound(
        &self,
        values: &[f64],
        duals: &[f64],
        tolerance: Tolerance,
    ) -> Result<f64, ProofError> {
        let slackness = Checker::new(self, tolerance).slackness(values, duals)?;
        Ok(self.objective(values) - self.sense() * accurate_sum(slackness))
    }

    /// Whether a column's own bounds or a row's own sides cross, so that no plan is feasible.
    pub fn has_crossed_limits(&self) -> bool {
        self.limits().any(|limits| limits.lower > limits.upper)
    }

    /// Those of the rows, and then of the columns.
    fn limits(&self) -> impl Iterator<Item = Interval> {
        let sides = self.rows.iter().map(|row| row.sides());
        sides.chain(self.columns.iter().map(|column| column.bounds))
    }

    /// The duals, with 0 for each that would take a side which its row does not have.
    pub(crate) fn signed_duals(&self, duals: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let rows = duals.into_iter().zip(&self.rows);
        rows.map(|(dual, row)| {
            if row.sides().towards(-dual).is_finite() {
                dual + 0.0
            } else {
                0.0
            }
        })
        .collect()
    }

    /// Each column's reduced cost, with costs counted `weight` times.
    pub(crate) fn prices(&self, duals: &[f64], weight: f64) -> impl Iterator<Item = Sum> {
        self.columns.iter().enumerate().map(move |(index, column)| {
            let terms = self
                .entries(index)
                .iter()
                .map(|&(row, entry)| -entry * duals[row]);
            Sum {
                value: accurate_sum(terms.clone().chain([weight * column.cost])),
                size: terms.map(f64::abs).sum(),
            }
        })
    }

    /// Each row's sum.
    pub(crate) fn sums(&self, values: &[f64]) -> Vec<Sum> {
        let mut sums = vec![(gainflow_model::support::Wide::default(), 0.0); self.rows.len()];
        for (column, value) in values.iter().enumerate() {
            for &(row, entry) in self.entries(column) {
                sums[row].0.add(entry * value);
                sums[row].1 += (entry * value).abs();
            }
        }
        sums.into_iter()
            .map(|(sum, size)| Sum {
                value: sum.value(),
                size,
            })
            .collect()
    }
}

/// A sum, and the sum of the sizes of its terms from the matrix.
#[derive(Clone, Copy)]
pub(crate) struct Sum {
    pub(crate) value: f64,
    size: f64,
}

/// The magnitude of the program's amounts, or of its costs.
#[derive(Clone, Copy)]
struct Scale {
    unit: f64,
    trusted: f64,
}

impl Scale {
    fn of(numbers: impl Iterator<Item = f64>) -> Scale {
        let largest = numbers.map(f64::abs).fold(0.0, f64::max);
        let largest = if largest > 0.0 { largest } else { 1.0 };
        Scale {
            unit: largest.min(1.0),
            trusted: TRUSTED_GROWTH * largest,
        }
    }

    /// The error allowed in a sum of terms of this `size` that is compared with the number `given`.
    fn allowance(self, tolerance: f64, given: f64, size: f64) -> f64 {
        let rounding = ROUNDING * size.min(self.trusted * TRUSTED_GROWTH * TRUSTED_GROWTH);
        tolerance * (self.unit + given.abs() + size.min(self.trusted)) + rounding
    }
}

struct Checker<'a> {
    program: &'a Program,
    tolerance: f64,
    amounts: Scale,
    costs: Scale,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, tolerance: Tolerance) -> Checker<'a> {
        let limits = program
            .limits()
            .flat_map(|limits| [limits.lower, limits.upper]);
        Checker {
            program,
            tolerance: tolerance.value(),
            amounts: Scale::of(limits.filter(|limit| limit.abs() < STAND_IN)),
            costs: Scale::of(program.columns.iter().map(|column| column.cost)),
        }
    }

    /// The row or column at this place among the limits.
    fn mention(&self, place: usize) -> String {
        match place.checked_sub(self.program.rows.len()) {
            None => format!("row {}", self.program.row_names.mention(place)),
            Some(column) => format!("column {}", self.program.column_names.mention(column)),
        }
    }

    /// The sums of the rows, and then the values themselves.
    fn quantities(&self, what: &str, values: &[f64]) -> Result<Vec<Sum>, ProofError> {
        require_shape(what, values, self.program.columns.len())?;
        let mut sums = self.program.sums(values);
        sums.extend(values.iter().map(|&value| Sum { value, size: 0.0 }));
        Ok(sums)
    }

    fn feasible(&self, values: &[f64]) -> Result<Vec<Sum>, ProofError> {
        let sums = self.quantities("values", values)?;
        for (place, (sum, limits)) in sums.iter().zip(self.program.limits()).enumerate() {
            for (limit, breach) in [
                (limits.lower, limits.lower - sum.value),
                (limits.upper, sum.value - limits.upper),
            ] {
                require!(
                    breach <= 0.0
                        || breach <= self.amounts.allowance(self.tolerance, limit, sum.size),
                    "{} is {}, beyond its limit of {limit}",
                    self.mention(place),
                    sum.value
                );
            }
        }
        Ok(sums)
    }

    /// `price·(value − limit)` for each row and column. They add up to the objective less the bound.
    fn slackness(&self, values: &[f64], duals: &[f64]) -> Result<Vec<f64>, ProofError> {
        let (program, sums) = (self.program, self.feasible(values)?);
        require_shape("duals", duals, program.rows.len())?;
        let duals = program.signed_duals(duals.iter().map(|dual| program.sense() * dual));
        let of_rows = duals.iter().map(|&value| (Sum { value, size: 0.0 }, 0.0));
        let costs = program.columns.iter().map(|column| column.cost);
        let prices = of_rows.chain(program.prices(&duals, program.sense()).zip(costs));
        let mut terms = Vec::with_capacity(sums.len());
        for (place, ((price, cost), limits)) in prices.zip(program.limits()).enumerate() {
            let limit = limits.towards(-price.value);
            let allowed = self.costs.allowance(self.tolerance, cost, price.size);
            let is_rounding = price.value.abs() <= ROUNDING * price.size;
            if price.value.abs() > allowed || (limit.abs() < STAND_IN && !is_rounding) {
                require!(
                    limit.is_finite() && price.value.is_finite(),
                    "{} could improve the objective: its price of {:.1e} meets no limit",
                    self.mention(place),
                    price.value
                );
                terms.push(price.value * (sums[place].value - limit));
            }
        }
        Ok(terms)
    }

    fn optimal(&self, values: &[f64], duals: &[f64], gap: Gap) -> Result<(), ProofError> {
        let slackness: f64 = self
            .slackness(values, duals)?
            .into_iter()
            .map(f64::abs)
            .sum();
        let objective = self.program.objective(values);
        let costs = self.program.columns.iter().zip(values);
        let size: f64 = costs
            .map(|(column, value)| (column.cost * value).abs())
            .sum();
        let size = size.min(self.amounts.trusted * self.costs.trusted) / TRUSTED_GROWTH;
        let floor = self.tolerance * (self.amounts.unit * self.costs.unit + size);
        require!(
            objective.is_finite() && slackness <= gap.0 * objective.abs() + floor,
            "the objective is {objective}, and the duals leave a gap of {slackness:.1e}"
        );
        Ok(())
    }

    fn infeasible(&self, weights: &[f64]) -> Result<(), ProofError> {
        let program = self.program;
        require_shape("weights", weights, program.rows.len())?;
        if program.has_crossed_limits() {
            return Ok(());
        }
        let weights = program.signed_duals(weights.iter().copied());
        let of_rows = weights.iter().map(|&value| Sum {
            value,
            size: value.abs(),
        });
        let (mut terms, mut size) = (Vec::new(), 0.0);
        let prices = of_rows.chain(program.prices(&weights, 0.0));
        for (place, (price, limits)) in prices.zip(program.limits()).enumerate() {
            let limit = limits.towards(-price.value);
            if limit.abs() < STAND_IN || price.value.abs() > STRICTER * self.tolerance * price.size
            {
                require!(
                    limit.is_finite(),
                    "the weights do not prove infeasibility: {} can make up for them",
                    self.mention(place)
                );
                terms.push(price.value * limit);
                size += (price.value * limit).abs() * self.tolerance / TRUSTED_GROWTH
                    + ROUNDING * price.size * limit.abs();
            }
        }
        require!(
            accurate_sum(terms) > size,
            "the weights do not prove infeasibility"
        );
        Ok(())
    }

    fn ray(&self, ray: &[f64]) -> Result<(), ProofError> {
        let sums = self.quantities("ray's entries", ray)?;
        for (place, (sum, limits)) in sums.iter().zip(self.program.limits()).enumerate() {
            let is_still = sum.value.abs() <= STRICTER * self.tolerance * sum.size;
            require!(
                sum.size.is_finite() && (is_still || limits.towards(sum.value).is_infinite()),
                "the ray meets a limit of {}",
                self.mention(place)
            );
        }
        let terms = self.program.columns.iter().zip(ray);
        let terms = terms.map(|(column, change)| self.program.sense() * column.cost * change);
        let size: f64 = terms.clone().map(f64::abs).sum();
        require!(
            accurate_sum(terms) < -self.tolerance * size,
            "the ray does not improve the objective"
        );
        Ok(())
    }
}

fn require_shape(what: &str, values: &[f64], count: usize) -> Result<(), ProofError> {
    require!(
        values.len() == count && values.iter().all(|value| value.is_finite()),
        "the {what} are not {count} finite numbers"
    );
    Ok(())
}
