//! Removes the rows and columns that hide a network, after Andersen and Andersen (1995).
//!
//! Presolve decides nothing: a row that cannot hold and a column that can improve for ever both
//! stay, so every verdict comes from the solver and takes the one way back.

mod postsolve;
mod sparse;
mod worklist;

use gainflow_model::STAND_IN;

use crate::error::Result;
use crate::program::{Column, Draft, Entry, Program};
use crate::row::{Interval, Row, WRITTEN_PRECISION};
pub(crate) use postsolve::Postsolve;
use postsolve::Step;
use sparse::{Sparse, add_or_cancel};
use worklist::{Line, SHORT, Worklist};

/// A column is substituted only by a multiple of another that is within this factor of 1, so that
/// a chain of substitutions does not ruin the scaling.
const LARGEST_MULTIPLE: f64 = 1e6;
/// The relative error of a sum of a few terms.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The smaller program, which is a minimisation without names, and the way back.
///
/// # Errors
/// A number leaves the range of `f64`.
pub(crate) fn presolve(program: &Program) -> Result<(Program, Postsolve)> {
    let mut presolver = Presolver::new(program);
    while let Some(line) = presolver.worklist.pop() {
        match line {
            Line::Row(row) if presolver.has_row[row] => presolver.visit_row(row),
            Line::Column(column) if presolver.has_column[column] => presolver.visit_column(column),
            _ => {}
        }
    }
    presolver.finish()
}

fn is_tame(multiple: f64) -> bool {
    (1.0 / LARGEST_MULTIPLE..=LARGEST_MULTIPLE).contains(&multiple.abs())
}

struct Presolver {
    matrix: Sparse,
    columns: Vec<Column>,
    sides: Vec<Interval>,
    /// For each row, the size of the terms that were moved into its sides.
    moved: Vec<f64>,
    constant: f64,
    has_row: Vec<bool>,
    has_column: Vec<bool>,
    /// The columns whose rows have yet to see their new bounds.
    is_tightened: Vec<bool>,
    worklist: Worklist,
    postsolve: Postsolve,
}

/// The least or the most that a sum can be: its finite terms, and how many are infinite.
#[derive(Clone, Copy, Default)]
struct Extreme {
    sum: f64,
    size: f64,
    infinite: usize,
}

impl Extreme {
    fn add(&mut self, term: f64) {
        match term.is_finite() {
            true => (self.sum, self.size) = (self.sum + term, self.size + term.abs()),
            false => self.infinite += 1,
        }
    }

    /// The sum without one of its terms, if that is finite and not lost in the rounding.
    fn without(self, term: f64) -> Option<f64> {
        match (self.infinite, term.is_finite()) {
            (0, true) if term.abs() < STAND_IN => Some(self.sum - term),
            (1, false) => Some(self.sum),
            _ => None,
        }
    }
}

impl Presolver {
    fn new(program: &Program) -> Presolver {
        let (rows, columns) = (program.rows.len(), program.columns.len());
        let minimised = |column: &Column| Column {
            cost: program.sense() * column.cost,
            ..*column
        };
        let mut presolver = Presolver {
            matrix: Sparse::new(program),
            columns: program.columns.iter().map(minimised).collect(),
            sides: program.rows.iter().map(|row| row.sides()).collect(),
            moved: vec![0.0; rows],
            constant: program.sense() * program.constant,
            has_row: vec![true; rows],
            has_column: vec![true; columns],
            is_tightened: vec![false; columns],
            worklist: Worklist::new(rows, columns),
            postsolve: Postsolve::new(rows, columns),
        };
        (0..rows).for_each(|row| presolver.touch_row(row));
        (0..columns).for_each(|column| presolver.touch_column(column));
        presolver
    }

    fn touch_row(&mut self, row: usize) {
        self.worklist.push(Line::Row(row), self.matrix.width(row));
    }

    fn touch_column(&mut self, column: usize) {
        let height = self.matrix.height(column);
        self.worklist.push(Line::Column(column), height);
    }

    /// The row's sides, of which one that is mere round-off is 0.
    fn sides(&self, row: usize) -> Interval {
        let noise = ROUNDING * self.moved[row];
        self.sides[row].map(1.0, |side| if side.abs() <= noise { 0.0 } else { side })
    }

    fn term_range(&self, column: usize, entry: f64) -> Interval {
        self.columns[column]
            .bounds
            .map(entry, |bound| bound * entry)
    }

    fn visit_row(&mut self, row: usize) {
        let sides = self.sides(row);
        if sides.lower > sides.upper {
            return;
        }
        let (mut least, mut most) = (Extreme::default(), Extreme::default());
        for (column, entry) in self.matrix.row(row) {
            let range = self.term_range(column, entry);
            least.add(range.lower);
            most.add(range.upper);
        }
        let width = self.matrix.width(row);
        let precision = if width == 0 {
            WRITTEN_PRECISION
        } else {
            ROUNDING
        };
        let is_within = |extreme: Extreme, side: f64, sign: f64| {
            let noise = precision * (extreme.size + self.moved[row]);
            side.is_infinite() || (extreme.infinite == 0 && sign * (extreme.sum - side) <= noise)
        };
        let meets = |extreme: Extreme, side: f64| {
            let is_limited = width > 0 && extreme.infinite == 0 && extreme.size < STAND_IN;
            is_limited && (extreme.sum - side).abs() <= ROUNDING * extreme.size
        };
        if is_within(least, sides.lower, -1.0) && is_within(most, sides.upper, 1.0) {
            self.remove_row(row);
        } else if width == 1 {
            self.make_bound(row, sides);
        } else if meets(least, sides.upper) {
            self.force(row, -1.0);
        } else if meets(most, sides.lower) {
            self.force(row, 1.0);
        } else if !self.define_column(row, sides, [least, most])
            && width == 2
            && sides.lower == sides.upper
        {
            self.substitute(row, sides.lower);
        }
    }

    /// A row that holds only where its sum has gone all the way in `direction` fixes its columns.
    fn force(&mut self, row: usize, direction: f64) {
        let entries: Vec<(usize, f64)> = self.matrix.row(row).collect();
        let step = Step::Force {
            row: row as u32,
            direction,
        };
        self.postsolve.push(step, entries.iter().copied());
        self.remove_row(row);
        for (column, entry) in entries {
            self.fix(
                column,
                self.columns[column].bounds.towards(direction * entry),
            );
        }
    }

    fn remove_row(&mut self, row: usize) {
        self.has_row[row] = false;
        while let Some((column, _)) = self.matrix.pop_from_row(row) {
            self.touch_column(column);
        }
    }

    /// Narrows a column's bounds, and says which of the two moved. Does nothing if they would cross
    /// by more than the precision of numbers of this `size`.
    fn tighten(&mut self, column: usize, wanted: Interval, size: f64) -> Option<[bool; 2]> {
        let Interval { lower, upper } = self.columns[column].bounds;
        let crosses = |low: f64, high: f64| {
            low - high > WRITTEN_PRECISION * (size + low.abs().min(high.abs()))
        };
        if crosses(wanted.lower, upper) || crosses(lower, wanted.upper) {
            return None;
        }
        let moves = [wanted.lower > lower, wanted.upper < upper];
        self.columns[column].bounds = wanted.map(1.0, |bound| bound.max(lower).min(upper));
        self.is_tightened[column] = true;
        self.touch_column(column);
        Some(moves)
    }

    /// A row of one entry is a bound.
    fn make_bound(&mut self, row: usize, sides: Interval) {
        let Some((column, entry)) = self.matrix.row(row).next() else {
            return;
        };
        let wanted = sides.map(entry, |side| side / entry);
        if let Some(gives) = self.tighten(column, wanted, self.moved[row] / entry.abs()) {
            self.postsolve.push(
                Step::Bound {
                    row: row as u32,
                    column: column as u32,
                    entry,
                    gives,
                },
                [],
            );
            self.remove_row(row);
        }
    }

    /// A column whose bounds cannot bind is defined by its one row, or by a short equation if it is
    /// in one other row. Both go; its cost and its other entry pass to the row's other columns. So
    /// an arc that meets no limit joins its two nodes into one.
    fn define_column(&mut self, row: usize, sides: Interval, [least, most]: [Extreme; 2]) -> bool {
        // An equation of two columns is substituted, which can keep either.
        let may_join = sides.lower == sides.upper && (3..=SHORT).contains(&self.matrix.width(row));
        let defined = self.matrix.row(row).find_map(|(column, entry)| {
            let height = self.matrix.height(column);
            if height > 1 + usize::from(may_join) {
                return None;
            }
            let (dual, range) = (
                self.columns[column].cost / entry,
                self.term_range(column, entry),
            );
            let is_lower = dual > 0.0 || (dual == 0.0 && sides.lower.is_finite());
            let side = if is_lower { sides.lower } else { sides.upper };
            let lowest = most
                .without(range.upper)
                .map_or(f64::NEG_INFINITY, |rest| side - rest);
            let highest = least
                .without(range.lower)
                .map_or(f64::INFINITY, |rest| side - rest);
            let is_free = range.lower <= lowest && highest <= range.upper;
            if side.abs() >= STAND_IN || !is_free {
                return None;
            }
            let second = self.matrix.column(column).find(|other| other.0 != row);
            let joined = second.map(|(other, value)| (other as u32, -value / entry));
            (joined.is_none_or(|joined| is_tame(joined.1)))
                .then_some((column, entry, dual, side, joined))
        });
        let Some((column, entry, dual, side, joined)) = defined else {
            return false;
        };
        let others = self.matrix.row(row).filter(|other| other.0 != column);
        for (other, value) in others.clone() {
            let cost = &mut self.columns[other].cost;
            *cost = add_or_cancel(*cost, -dual * value);
        }
        let step = Step::Define {
            row: row as u32,
            column: column as u32,
            entry,
            side,
            dual,
            joined,
        };
        self.postsolve.push(step, others);
        self.constant += dual * side;
        self.has_column[column] = false;
        if let Some((other, multiple)) = joined {
            while self.matrix.pop_from_column(column).is_some() {}
            self.move_row(row, side, other as usize, multiple);
        }
        self.remove_row(row);
        true
    }

    /// Adds a multiple of an equation to another row, and leaves the equation empty.
    fn move_row(&mut self, row: usize, side: f64, other: usize, multiple: f64) {
        while let Some((column, entry)) = self.matrix.pop_from_row(row) {
            self.matrix.add(other, column, multiple * entry);
            self.touch_column(column);
        }
        self.sides[other] = self.sides[other].map(1.0, |own| own + multiple * side);
        self.moved[other] += multiple.abs() * (side.abs() + self.moved[row]);
        self.touch_row(other);
    }

    /// An equation of two columns expresses the shorter by the longer.
    fn substitute(&mut self, row: usize, side: f64) {
        let mut entries = self.matrix.row(row);
        let Some((mut gone, mut kept)) = entries.next().zip(entries.next()) else {
            return;
        };
        drop(entries);
        if self.matrix.height(gone.0) > self.matrix.height(kept.0) {
            (gone, kept) = (kept, gone);
        }
        let (multiple, shift) = (-kept.1 / gone.1, side / gone.1);
        if !is_tame(multiple) || shift.abs() >= STAND_IN {
            return;
        }
        let Column { cost, bounds } = self.columns[gone.0];
        let wanted = bounds.map(multiple, |bound| add_or_cancel(bound, -shift) / multiple);
        let size = (side.abs() + self.moved[row]) / kept.1.abs();
        let Some(gives) = self.tighten(kept.0, wanted, size) else {
            return;
        };
        self.remove_row(row);
        let step = Step::Substitute {
            row: row as u32,
            columns: [gone.0 as u32, kept.0 as u32],
            entries: [gone.1, kept.1],
            side,
            cost,
            gives,
        };
        self.postsolve.push(step, self.matrix.column(gone.0));
        let kept_cost = &mut self.columns[kept.0].cost;
        *kept_cost = add_or_cancel(*kept_cost, cost * multiple);
        self.remove_column(gone.0, shift, |matrix, row, entry| {
            matrix.add(row, kept.0, entry * multiple);
        });
    }

    /// Moves `value` of the column into the sides and the constant, and shows each entry to `also`.
    fn remove_column(&mut self, column: usize, value: f64, also: impl Fn(&mut Sparse, usize, f64)) {
        self.has_column[column] = false;
        self.constant += self.columns[column].cost * value;
        while let Some((row, entry)) = self.matrix.pop_from_column(column) {
            self.sides[row] = self.sides[row].map(1.0, |side| side - entry * value);
            self.moved[row] += (entry * value).abs();
            also(&mut self.matrix, row, entry);
            self.touch_row(row);
        }
    }

    fn visit_column(&mut self, column: usize) {
        let Column { cost, bounds } = self.columns[column];
        if bounds.lower > bounds.upper {
            return;
        }
        if bounds.lower.is_finite() && bounds.upper - bounds.lower <= ROUNDING * bounds.lower.abs()
        {
            return self.fix(column, bounds.lower);
        }
        let nearest_zero = 0.0_f64.clamp(bounds.lower, bounds.upper);
        if cost == 0.0 && self.matrix.height(column) == 0 {
            return self.fix(column, nearest_zero);
        }
        for (direction, bound) in [(-1.0, bounds.lower), (1.0, bounds.upper)] {
            let blocks =
                |(row, entry): (usize, f64)| self.sides[row].towards(direction * entry).is_finite();
            if direction * cost > 0.0 || self.matrix.column(column).any(blocks) {
                continue;
            }
            if bound.abs() < STAND_IN {
                return self.fix(column, bound);
            }
            if bound.is_infinite() && cost == 0.0 {
                return self.satisfy_rows(column, direction, nearest_zero);
            }
        }
        if std::mem::take(&mut self.is_tightened[column]) || self.matrix.height(column) <= 2 {
            for (row, _) in self.matrix.column(column) {
                self.worklist.push(Line::Row(row), self.matrix.width(row));
            }
        }
    }

    fn fix(&mut self, column: usize, value: f64) {
        let cost = self.columns[column].cost;
        let step = Step::Fix {
            column: column as u32,
            value,
            cost,
        };
        self.postsolve.push(step, self.matrix.column(column));
        self.remove_column(column, value, |_, _, _| {});
    }

    /// A column that costs nothing, and can go in `direction` for ever, makes all its rows hold.
    fn satisfy_rows(&mut self, column: usize, direction: f64, start: f64) {
        while let Some((row, entry)) = self.matrix.pop_from_column(column) {
            let side = self.sides(row).towards(-direction * entry);
            if side.is_finite() {
                let step = Step::Satisfy {
                    column: column as u32,
                    entry,
                    side,
                    direction,
                };
                self.postsolve.push(step, self.matrix.row(row));
            }
            self.remove_row(row);
        }
        self.fix(column, start);
    }

    fn finish(mut self) -> Result<(Program, Postsolve)> {
        let kept = |has: &[bool]| -> Vec<usize> { (0..has.len()).filter(|&at| has[at]).collect() };
        let (rows, columns) = (kept(&self.has_row), kept(&self.has_column));
        let mut places = vec![0; self.has_row.len()];
        let mut draft = Draft::default();
        for (place, &row) in rows.iter().enumerate() {
            places[row] = place as u32;
            let sides = self.sides(row);
            draft.rows.push(Row::between(sides.lower, sides.upper)?);
        }
        for (place, &column) in columns.iter().enumerate() {
            draft.columns.push(self.columns[column]);
            let entries = self.matrix.column(column);
            draft.entries.extend(entries.map(|(row, value)| Entry {
                row: places[row],
                column: place as u32,
                value,
            }));
        }
        drop(self.matrix);
        draft.constant = self.constant;
        (self.postsolve.rows, self.postsolve.columns) = (rows, columns);
        Ok((Program::try_from(draft)?, self.postsolve))
    }
}
