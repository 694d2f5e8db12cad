//! A matrix whose entries come and go in constant time: each is in a list of its row and of its column.

use crate::program::Program;

const NONE: u32 = u32::MAX;
const ROW: usize = 0;
const COLUMN: usize = 1;

/// The sum, or 0 if it is mere round-off: 0.1 + 0.2 - 0.3 is no entry.
pub(super) fn add_or_cancel(first: f64, second: f64) -> f64 {
    let sum = first + second;
    if sum.abs() <= super::ROUNDING * second.abs() {
        0.0
    } else {
        sum
    }
}

/// The arrays go by [`ROW`] and [`COLUMN`].
#[derive(Clone, Copy)]
struct Cell {
    lines: [u32; 2],
    next: [u32; 2],
    previous: [u32; 2],
    value: f64,
}

#[derive(Clone, Copy)]
struct List {
    first: u32,
    length: u32,
}

pub(super) struct Sparse {
    cells: Vec<Cell>,
    lists: [Vec<List>; 2],
    /// The cell that was unlinked last, and can be used again.
    spare: Option<u32>,
}

impl Sparse {
    pub(super) fn new(program: &Program) -> Sparse {
        let empty = List {
            first: NONE,
            length: 0,
        };
        let columns = 0..program.columns.len();
        let count = columns.clone().map(|at| program.entries(at).len()).sum();
        let mut matrix = Sparse {
            cells: Vec::with_capacity(count),
            lists: [program.rows.len(), columns.len()].map(|count| vec![empty; count]),
            spare: None,
        };
        for column in columns.rev() {
            for &(row, value) in program.entries(column).iter().rev() {
                matrix.link(row, column, value);
            }
        }
        matrix
    }

    pub(super) fn width(&self, row: usize) -> usize {
        self.lists[ROW][row].length as usize
    }

    pub(super) fn height(&self, column: usize) -> usize {
        self.lists[COLUMN][column].length as usize
    }

    /// Columns and values.
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.walk(ROW, row).map(|at| self.seen_from(ROW, at))
    }

    /// Rows and values.
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.walk(COLUMN, column)
            .map(|at| self.seen_from(COLUMN, at))
    }

    pub(super) fn pop_from_row(&mut self, row: usize) -> Option<(usize, f64)> {
        self.pop(ROW, row)
    }

    pub(super) fn pop_from_column(&mut self, column: usize) -> Option<(usize, f64)> {
        self.pop(COLUMN, column)
    }

    /// Adds to an entry, in time linear in the shorter of its row and its column. It moves to the
    /// front of both, since a capacity's entry in a total is added to in every period.
    pub(super) fn add(&mut self, row: usize, column: usize, value: f64) {
        let mut shorter = match self.width(row) < self.height(column) {
            true => self.walk(ROW, row),
            false => self.walk(COLUMN, column),
        };
        let lines = [row as u32, column as u32];
        let found = shorter.find(|&at| self.cells[at as usize].lines == lines);
        drop(shorter);
        let Some(at) = found else {
            return self.link(row, column, value);
        };
        let sum = add_or_cancel(self.cells[at as usize].value, value);
        self.unlink(at);
        if sum != 0.0 {
            self.link(row, column, sum);
        }
    }

    fn walk(&self, way: usize, line: usize) -> impl Iterator<Item = u32> + Clone {
        let existing = |at: u32| (at != NONE).then_some(at);
        std::iter::successors(existing(self.lists[way][line].first), move |&at| {
            existing(self.cells[at as usize].next[way])
        })
    }

    fn seen_from(&self, way: usize, at: u32) -> (usize, f64) {
        let cell = &self.cells[at as usize];
        (cell.lines[1 - way] as usize, cell.value)
    }

    fn pop(&mut self, way: usize, line: usize) -> Option<(usize, f64)> {
        let at = self.walk(way, line).next()?;
        self.unlink(at);
        Some(self.seen_from(way, at))
    }

    fn link(&mut self, row: usize, column: usize, value: f64) {
        let at = self.spare.take().unwrap_or(self.cells.len() as u32);
        let mut cell = Cell {
            lines: [row as u32, column as u32],
            next: [NONE; 2],
            previous: [NONE; 2],
            value,
        };
        for way in [ROW, COLUMN] {
            let list = &mut self.lists[way][cell.lines[way] as usize];
            cell.next[way] = std::mem::replace(&mut list.first, at);
            list.length += 1;
            if let Some(next) = self.cells.get_mut(cell.next[way] as usize) {
                next.previous[way] = at;
            }
        }
        match self.cells.get_mut(at as usize) {
            Some(spare) => *spare = cell,
            None => self.cells.push(cell),
        }
    }

    fn unlink(&mut self, at: u32) {
        let Cell {
            lines,
            next,
            previous,
            ..
        } = self.cells[at as usize];
        for way in [ROW, COLUMN] {
            let list = &mut self.lists[way][lines[way] as usize];
            list.length -= 1;
            match self.cells.get_mut(previous[way] as usize) {
                Some(cell) => cell.next[way] = next[way],
                None => list.first = next[way],
            }
            if let Some(cell) = self.cells.get_mut(next[way] as usize) {
                cell.previous[way] = previous[way];
            }
        }
        self.spare = Some(at);
    }
}
