//! Chooses few side columns and side rows, so that the rest is a network.
//!
//! A row with two or more columns that are not side columns is a *node*, unless it is a side row.
//! The rest is a network when no such column is *crowded*: in more than two nodes. The least border
//! is hard to find, so the search is greedy, and then gives back what it does not need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::MOST_SIDES;
use crate::matrix::Matrix;

/// Each attempt first takes the columns that are longer than one of these. Columns over the first
/// cannot be cured by side rows within the limit.
const LONG: [usize; 3] = [MOST_SIDES + 2, 12, 4];

/// A border of more sides than this is that of a general program, whose kinds of side matter.
const MANY_SIDES: usize = 30;

/// Rows come first in the order, so that a tie goes to a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    Row(Reverse<usize>),
    Column(Reverse<usize>),
}

#[derive(Clone)]
pub(super) struct Border {
    pub(super) is_side_column: Vec<bool>,
    pub(super) is_side_row: Vec<bool>,
    /// For each row, how many of its columns are not side columns.
    widths: Vec<u32>,
    /// For each row, the exclusive or of those columns' indices, which names the last one.
    checksums: Vec<u32>,
    /// For each column that is no side column, how many nodes it is in.
    heights: Vec<u32>,
}

impl Border {
    /// The border of least [`effort`](Self::effort) among several attempts.
    pub(super) fn find(columns: &Matrix, rows: &Matrix) -> Border {
        let longer = |length: usize| -> Vec<usize> {
            (0..columns.keys())
                .filter(|&at| columns.get(at).len() > length)
                .collect()
        };
        let mut first = longer(LONG[0]);
        let mut best = Border::attempt(columns, rows, &first, |_| true);
        for length in &LONG[1..] {
            let more = longer(*length);
            if (first.len() + 1..=2 * MOST_SIDES).contains(&more.len()) && best.size() > 1 {
                first = more;
                let other = Border::attempt(columns, rows, &first, |_| true);
                if other.size() < best.size() {
                    best = other;
                }
            }
        }
        if (MANY_SIDES + 1..=MOST_SIDES).contains(&best.size()) && best.counts()[1] > 0 {
            for wants_rows in [false, true] {
                let may_take = |line: &Line| matches!(line, Line::Row(_)) == wants_rows;
                let other = Border::attempt(columns, rows, &[], may_take);
                if other.effort() < best.effort() {
                    best = other;
                }
            }
        }
        best
    }

    /// The border of these columns alone, which need not leave a network.
    pub(super) fn of_columns(columns: &Matrix, rows: &Matrix, sides: &[usize]) -> Border {
        let mut border = Border {
            is_side_column: vec![true; columns.keys()],
            is_side_row: vec![false; rows.keys()],
            widths: vec![0; rows.keys()],
            checksums: vec![0; rows.keys()],
            heights: vec![0; columns.keys()],
        };
        (0..columns.keys()).for_each(|column| border.set_column(columns, column, false));
        sides
            .iter()
            .for_each(|&column| border.set_column(columns, column, true));
        border
    }

    fn attempt(
        columns: &Matrix,
        rows: &Matrix,
        first: &[usize],
        may_take: impl Fn(&Line) -> bool,
    ) -> Border {
        let mut border = Border::of_columns(columns, rows, first);
        let mut taken: Vec<Line> = first.iter().map(|&at| Line::Column(Reverse(at))).collect();
        let lines = (0..rows.keys()).map(|at| Line::Row(Reverse(at)));
        let lines = lines.chain((0..columns.keys()).map(|at| Line::Column(Reverse(at))));
        let mut heap: BinaryHeap<(usize, Line)> = lines
            .filter(may_take)
            .map(|line| (border.gain(columns, rows, line), line))
            .filter(|&(gain, _)| gain > 0)
            .collect();
        while let Some((expected, line)) = heap.pop() {
            match border.gain(columns, rows, line) {
                0 => {}
                gain if gain < expected => heap.push((gain, line)),
                _ => {
                    border.set(columns, rows, line, true);
                    taken.push(line);
                }
            }
        }
        for &line in taken.iter().rev() {
            border.set(columns, rows, line, false);
            if border.gain(columns, rows, line) > 0 {
                border.set(columns, rows, line, true);
            }
        }
        for row in 0..rows.keys() {
            border.is_side_row[row] &= border.widths[row] >= 2;
        }
        border
    }

    /// Of the side columns and of the side rows.
    fn counts(&self) -> [usize; 2] {
        [&self.is_side_column, &self.is_side_row]
            .map(|lines| lines.iter().filter(|&&is_side| is_side).count())
    }

    pub(super) fn size(&self) -> usize {
        self.counts().iter().sum()
    }

    /// Orders borders by how hard they are to solve, with those past the limit last.
    ///
    /// Many side columns alone take the fewest solves, since a solve that is short still gives a cut.
    /// Side rows must be met by mixing plans, and many of both kinds mostly stall.
    pub(super) fn effort(&self) -> (bool, usize) {
        let [columns, rows] = self.counts();
        let size = columns + rows;
        let weight = match (columns, rows) {
            _ if size <= MANY_SIDES || size > MOST_SIDES => 1,
            (_, 0) => 1,
            (0, _) => 2,
            _ => 4,
        };
        (size > MOST_SIDES, weight * size)
    }

    pub(super) fn is_node(&self, row: usize) -> bool {
        self.widths[row] >= 2 && !self.is_side_row[row]
    }

    pub(super) fn is_crowded(&self, column: usize) -> bool {
        !self.is_side_column[column] && self.heights[column] > 2
    }

    /// How many entries too many the columns lose if this line becomes a side.
    fn gain(&self, columns: &Matrix, rows: &Matrix, line: Line) -> usize {
        match line {
            Line::Row(Reverse(row)) if self.is_node(row) => rows
                .get(row)
                .iter()
                .filter(|entry| self.is_crowded(entry.0))
                .count(),
            Line::Column(Reverse(column)) if !self.is_side_column[column] => {
                let frees_another = |&&(row, _): &&(usize, f64)| {
                    let other = self.checksums[row] as usize ^ column;
                    self.widths[row] == 2 && !self.is_side_row[row] && self.is_crowded(other)
                };
                let own = self.heights[column].saturating_sub(2) as usize;
                own + columns.get(column).iter().filter(frees_another).count()
            }
            _ => 0,
        }
    }

    fn set(&mut self, columns: &Matrix, rows: &Matrix, line: Line, is_side: bool) {
        match line {
            Line::Column(Reverse(column)) => self.set_column(columns, column, is_side),
            Line::Row(Reverse(row)) => {
                self.is_side_row[row] = is_side;
                for &(column, _) in rows.get(row) {
                    if self.widths[row] >= 2 && !self.is_side_column[column] {
                        count(&mut self.heights[column], is_side);
                    }
                }
            }
        }
    }

    fn set_column(&mut self, columns: &Matrix, column: usize, is_side: bool) {
        self.is_side_column[column] = is_side;
        for &(row, _) in columns.get(column) {
            let others = self.widths[row] - u32::from(is_side);
            let other = self.checksums[row] as usize ^ if is_side { column } else { 0 };
            count(&mut self.widths[row], is_side);
            self.checksums[row] ^= column as u32;
            if others >= 1 && !self.is_side_row[row] {
                count(&mut self.heights[column], is_side);
                if others == 1 {
                    count(&mut self.heights[other], is_side);
                }
            }
        }
    }
}

fn count(counter: &mut u32, is_down: bool) {
    *counter = if is_down { *counter - 1 } else { *counter + 1 };
}
