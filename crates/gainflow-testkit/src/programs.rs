//! Linear programs that are networks but for a few columns and rows.

mod planning;
mod small;

use std::fmt::Write;

use fastrand::Rng;
use gainflow_program::{Column, Draft, Entry, Interval, Program, Row};

pub use planning::PlanningModel;

/// The kinds of random program. All three verdicts occur in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProgramFamily {
    /// A network of up to 8 nodes with side columns and rows. Its numbers are exact in binary.
    Bordered,
    /// The same, hidden behind the equations and sums that modelling tools write.
    Disguised,
    /// The same, with rows and columns scaled by powers of 2 up to 1,024.
    Scaled,
    /// Up to 8 rows and columns with no structure.
    Dense,
    /// A [`PlanningModel`] of up to 4 zones and 120 hours, and mostly smaller, with random features.
    Planning,
}

impl ProgramFamily {
    /// Every family.
    pub const ALL: [ProgramFamily; 5] = [
        Self::Bordered,
        Self::Disguised,
        Self::Scaled,
        Self::Dense,
        Self::Planning,
    ];

    /// The name in tables and on the command line.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The program of this seed.
    pub fn generate(self, seed: u64) -> Program {
        let rng = &mut Rng::with_seed(seed);
        let mut sketch = match self {
            Self::Planning => return PlanningModel::random(rng).generate(seed),
            Self::Dense => small::dense(rng),
            _ => small::bordered(rng),
        };
        if matches!(self, Self::Disguised | Self::Scaled) {
            small::disguise(&mut sketch, rng);
        }
        if self == Self::Scaled {
            small::scale(&mut sketch, rng);
        }
        sketch.finish(rng.bool())
    }
}

/// A minimisation by rows.
#[derive(Default)]
struct Sketch {
    columns: Vec<Column>,
    rows: Vec<(Interval, Vec<(usize, f64)>)>,
}

impl Sketch {
    fn column(&mut self, cost: f64, lower: f64, upper: f64) -> usize {
        self.columns.push(Column {
            cost,
            bounds: Interval::new(lower, upper),
        });
        self.columns.len() - 1
    }

    fn row(&mut self, lower: f64, upper: f64, entries: impl Into<Vec<(usize, f64)>>) {
        self.rows
            .push((Interval::new(lower, upper), entries.into()));
    }

    /// The program, or the maximisation of its negated costs.
    fn finish(self, is_maximization: bool) -> Program {
        let mut draft = Draft::default();
        (draft.columns, draft.is_maximization) = (self.columns, is_maximization);
        for column in draft.columns.iter_mut().filter(|_| is_maximization) {
            column.cost = -column.cost;
        }
        for (row, (sides, entries)) in (0..).zip(self.rows) {
            draft
                .rows
                .push(Row::between(sides.lower, sides.upper).expect("valid sides"));
            let entry = |(column, value): (usize, f64)| Entry {
                row,
                column: column as u32,
                value,
            };
            draft.entries.extend(entries.into_iter().map(entry));
        }
        Program::try_from(draft).expect("a valid program")
    }
}

/// The program as free MPS, with the columns `x1`, `x2`, … and the rows `r1`, `r2`, ….
pub fn to_mps(program: &Program) -> String {
    let (mut rows, mut columns, mut sides, mut ranges, mut bounds) =
        <(String, String, String, String, String)>::default();
    for (number, row) in (1..).zip(program.rows()) {
        let Interval { lower, upper } = row.sides();
        let (kind, side) = match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => ("E", lower),
            (true, _) => ("G", lower),
            (false, _) => ("L", upper.min(1e30)),
        };
        _ = writeln!(rows, " {kind} r{number}");
        _ = writeln!(sides, " rhs r{number} {side:?}");
        if kind == "G" && upper.is_finite() {
            _ = writeln!(ranges, " range r{number} {:?}", upper - lower);
        }
    }
    for (number, column) in (1..).zip(program.columns()) {
        _ = writeln!(columns, " x{number} cost {:?}", column.cost);
        for (row, entry) in program.entries(number - 1) {
            _ = writeln!(columns, " x{number} r{} {entry:?}", row + 1);
        }
        _ = match column.bounds.lower {
            f64::NEG_INFINITY => writeln!(bounds, " MI bound x{number}"),
            lower => writeln!(bounds, " LO bound x{number} {lower:?}"),
        };
        if column.bounds.upper.is_finite() {
            _ = writeln!(bounds, " UP bound x{number} {:?}", column.bounds.upper);
        }
    }
    let sense = if program.is_maximization() {
        "MAX"
    } else {
        "MIN"
    };
    let constant = 0.0 - program.constant();
    format!(
        "NAME program\nOBJSENSE\n {sense}\nROWS\n N cost\n{rows}COLUMNS\n{columns}RHS\n rhs cost {constant:?}\n{sides}RANGES\n{ranges}BOUNDS\n{bounds}ENDATA\n"
    )
}
