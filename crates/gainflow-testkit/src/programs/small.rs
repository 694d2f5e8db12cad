//! Small programs whose numbers are exact in binary, so that an exact judge means what the data do.
//!
//! Most rows are built round a hidden plan, on which they are often tight. That makes the programs
//! degenerate, and leaves many without an interior.

use fastrand::Rng;
use gainflow_program::Interval;

use super::Sketch;

const OPEN: f64 = f64::INFINITY;
const FACTORS: [f64; 8] = [1.0, 1.0, 1.0, 0.5, 0.75, 2.0, 0.25, 1.5];

fn factor(rng: &mut Rng) -> f64 {
    FACTORS[rng.usize(..FACTORS.len())]
}

fn signed(rng: &mut Rng) -> f64 {
    factor(rng) * if rng.bool() { 1.0 } else { -1.0 }
}

fn room(rng: &mut Rng) -> f64 {
    if rng.u8(..3) == 0 {
        0.0
    } else {
        f64::from(rng.u8(1..20)) / 2.0
    }
}

struct Planted<'a> {
    sketch: Sketch,
    plan: Vec<f64>,
    rng: &'a mut Rng,
    /// Of 100 rows, how many miss the plan.
    misses: u8,
    /// Of 100 columns, how many lack a bound.
    openness: u8,
}

impl Planted<'_> {
    fn new(rng: &mut Rng) -> Planted<'_> {
        let (misses, openness) = ([0, 0, 0, 25][rng.usize(..4)], [10, 50, 90][rng.usize(..3)]);
        Planted {
            sketch: Sketch::default(),
            plan: Vec::new(),
            rng,
            misses,
            openness,
        }
    }

    fn column(&mut self) -> usize {
        let rng = &mut *self.rng;
        let value = room(rng);
        let lower = match rng.u8(..10) {
            0 if rng.u8(..100) < self.openness => -OPEN,
            1 => value - room(rng),
            _ => 0.0,
        };
        let upper = if rng.u8(..100) < self.openness {
            OPEN
        } else {
            value + room(rng)
        };
        self.plan.push(value);
        self.sketch.column(f64::from(rng.i8(-4..10)), lower, upper)
    }

    /// Of 100 such rows, `equations` are equations.
    fn row(&mut self, entries: Vec<(usize, f64)>, equations: u8) {
        let rng = &mut *self.rng;
        let mut sum: f64 = entries
            .iter()
            .map(|&(column, entry)| entry * self.plan[column])
            .sum();
        if rng.u8(..100) < self.misses {
            sum += 4.0 * signed(rng) * room(rng);
        }
        let (lower, upper) = match rng.u8(..5) {
            _ if rng.u8(..100) < equations => (sum, sum),
            0 => (sum - room(rng), sum + room(rng)),
            1 | 2 => (-OPEN, sum + room(rng)),
            _ => (sum - room(rng), OPEN),
        };
        self.sketch.row(lower, upper, entries);
    }

    fn some_of(&mut self, columns: &[usize], percent: u8) -> Vec<(usize, f64)> {
        let entry =
            |&column: &usize| (self.rng.u8(..100) < percent).then(|| (column, signed(self.rng)));
        columns.iter().filter_map(entry).collect()
    }
}

pub(super) fn dense(rng: &mut Rng) -> Sketch {
    let (columns, rows) = (rng.usize(1..=8), rng.usize(1..=8));
    let mut planted = Planted::new(rng);
    let columns: Vec<usize> = (0..columns).map(|_| planted.column()).collect();
    for _ in 0..rows {
        let entries = planted.some_of(&columns, 70);
        planted.row(entries, 25);
    }
    planted.sketch
}

pub(super) fn bordered(rng: &mut Rng) -> Sketch {
    let (nodes, side_columns, side_rows) = (rng.usize(2..=8), rng.usize(0..=3), rng.usize(0..=3));
    let arcs = rng.usize(nodes..=3 * nodes);
    let mut planted = Planted::new(rng);
    let arcs: Vec<usize> = (0..arcs).map(|_| planted.column()).collect();
    let sides: Vec<usize> = (0..side_columns).map(|_| planted.column()).collect();
    // The last is the slack node.
    let mut balances = vec![Vec::new(); nodes + 1];
    for &arc in &arcs {
        balances[planted.rng.usize(..=nodes)].push((arc, 1.0));
        balances[planted.rng.usize(..=nodes)].push((arc, -factor(planted.rng)));
    }
    for mut balance in balances.into_iter().take(nodes) {
        balance.extend(planted.some_of(&sides, 25));
        planted.row(balance, 75);
    }
    for &arc in arcs.iter().chain(&arcs).filter(|_| !sides.is_empty()) {
        if planted.rng.u8(..3) == 0 {
            let side = (
                sides[planted.rng.usize(..sides.len())],
                -factor(planted.rng),
            );
            let entries = [vec![(arc, 1.0), side], planted.some_of(&sides, 10)].concat();
            planted.row(entries, 5);
        }
    }
    for _ in 0..side_rows {
        let entries = [planted.some_of(&arcs, 50), planted.some_of(&sides, 40)].concat();
        planted.row(entries, 25);
    }
    if planted.rng.u8(..3) == 0 {
        let entries = planted.some_of(&sides, 80);
        planted.row(entries, 25);
    }
    planted.sketch
}

/// Rewrites the program a few times, in the ways that presolve undoes.
pub(super) fn disguise(sketch: &mut Sketch, rng: &mut Rng) {
    for _ in 0..rng.usize(1..8) {
        let (column, row) = (
            rng.usize(..sketch.columns.len()),
            rng.usize(..sketch.rows.len()),
        );
        let (sides, entries) = sketch.rows[row].clone();
        match rng.u8(..8) {
            // Bounds as a row.
            0 => {
                let bounds = std::mem::replace(&mut sketch.columns[column].bounds, Interval::ANY);
                sketch.row(-2.0 * bounds.upper, -2.0 * bounds.lower, [(column, -2.0)]);
            }
            // A copy of a column, shifted and scaled, in some of its rows.
            1 => {
                let (scale, shift) = ([0.5, -1.0, 4.0][rng.usize(..3)], room(rng));
                let copy = sketch.column(0.0, if rng.bool() { -OPEN } else { -64.0 }, OPEN);
                for (sides, entries) in sketch.rows.iter_mut().filter(|_| rng.bool()) {
                    for entry in entries.iter_mut().filter(|entry| entry.0 == column) {
                        *sides = Interval::new(
                            sides.lower - entry.1 * shift,
                            sides.upper - entry.1 * shift,
                        );
                        *entry = (copy, entry.1 * scale);
                    }
                }
                sketch.row(shift, shift, [(column, 1.0), (copy, -scale)]);
            }
            // A column that adds up costs.
            2 => {
                let some = sketch.columns.iter_mut().enumerate().filter(|_| rng.bool());
                let mut costs: Vec<(usize, f64)> = some
                    .map(|(at, column)| (at, -std::mem::take(&mut column.cost)))
                    .collect();
                costs.push((
                    sketch.column(1.0, if rng.u8(..4) == 0 { 0.0 } else { -OPEN }, OPEN),
                    1.0,
                ));
                sketch.row(0.0, if rng.bool() { 0.0 } else { OPEN }, costs);
            }
            // A range as two rows.
            3 if sides.lower.is_finite() && sides.upper.is_finite() => {
                sketch.rows[row].0.upper = OPEN;
                sketch.row(
                    -0.5 * sides.upper,
                    OPEN,
                    entries
                        .iter()
                        .map(|&(at, entry)| (at, -0.5 * entry))
                        .collect::<Vec<_>>(),
                );
            }
            // A limit on what enters a node.
            4 => sketch.row(
                -4.0 * room(rng),
                OPEN,
                entries
                    .into_iter()
                    .filter(|entry| entry.1 < 0.0)
                    .collect::<Vec<_>>(),
            ),
            // A total of two rows.
            5 => {
                let other = sketch.rows[rng.usize(..sketch.rows.len())].1.clone();
                sketch.row(-OPEN, 4.0 * room(rng), [entries, other].concat());
            }
            // A capacity that costs nothing.
            6 => {
                let capacity = sketch.column(0.0, 0.0, if rng.bool() { OPEN } else { 16.0 });
                sketch.row(-OPEN, 0.0, [(column, 1.0), (capacity, -factor(rng))]);
            }
            // A constant.
            _ => {
                let constant = sketch.column(3.0, 2.0, 2.0);
                sketch.rows[row].0 = Interval::new(sides.lower + 3.0, sides.upper + 3.0);
                sketch.rows[row].1.push((constant, 1.5));
            }
        }
    }
}

pub(super) fn scale(sketch: &mut Sketch, rng: &mut Rng) {
    let mut power = || f64::from(rng.i8(-10..=10)).exp2();
    let units: Vec<f64> = sketch.columns.iter().map(|_| power()).collect();
    for (column, unit) in sketch.columns.iter_mut().zip(&units) {
        column.cost *= unit;
        column.bounds = Interval::new(column.bounds.lower / unit, column.bounds.upper / unit);
    }
    for (sides, entries) in &mut sketch.rows {
        let factor = power();
        *sides = Interval::new(sides.lower * factor, sides.upper * factor);
        entries
            .iter_mut()
            .for_each(|entry| entry.1 *= factor * units[entry.0]);
    }
}
