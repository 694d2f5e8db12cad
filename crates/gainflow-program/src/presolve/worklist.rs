//! The rows and columns that presolve has yet to look at.

use std::collections::VecDeque;

/// A line with more entries waits until no short one does, since a visit reads all of it.
pub(super) const SHORT: usize = 32;
/// Long lines are visited at most this often, which keeps the time linear.
const MOST_ROUNDS: usize = 50;

#[derive(Clone, Copy)]
pub(super) enum Line {
    Row(usize),
    Column(usize),
}

/// Lines are numbered with the rows first.
pub(super) struct Worklist {
    rows: usize,
    short: VecDeque<u32>,
    long: Vec<u32>,
    is_waiting: Vec<bool>,
    rounds: usize,
}

impl Worklist {
    pub(super) fn new(rows: usize, columns: usize) -> Worklist {
        Worklist {
            rows,
            short: VecDeque::new(),
            long: Vec::new(),
            is_waiting: vec![false; rows + columns],
            rounds: 0,
        }
    }

    pub(super) fn push(&mut self, line: Line, length: usize) {
        let number = match line {
            Line::Row(row) => row,
            Line::Column(column) => self.rows + column,
        };
        if !std::mem::replace(&mut self.is_waiting[number], true) {
            match length <= SHORT {
                true => self.short.push_back(number as u32),
                false => self.long.push(number as u32),
            }
        }
    }

    pub(super) fn pop(&mut self) -> Option<Line> {
        if self.short.is_empty() && self.rounds < MOST_ROUNDS {
            self.rounds += 1;
            self.short.extend(self.long.drain(..));
        }
        let number = self.short.pop_front()? as usize;
        self.is_waiting[number] = false;
        Some(
            number
                .checked_sub(self.rows)
                .map_or(Line::Row(number), Line::Column),
        )
    }
}
