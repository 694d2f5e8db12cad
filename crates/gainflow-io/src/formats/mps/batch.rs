//! Lines that are read ahead, so that their names can be fetched together.

use std::io::Read;
use std::ops::Range;

use super::fields::{self, MOST_WORDS};
use crate::error::Result;
use crate::program::BATCH;
use crate::text::Lines;

/// A line names up to two rows.
const MOST_LINES: usize = BATCH / 2;
/// Long lines are not piled up.
const MOST_BYTES: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Batch {
    text: String,
    /// Where each line is in the text, and its number.
    lines: Vec<(Range<usize>, usize)>,
}

pub(super) struct Line<'a> {
    pub(super) text: &'a str,
    pub(super) number: usize,
    words: [&'a str; MOST_WORDS],
    count: usize,
}

impl<'a> Line<'a> {
    pub(super) fn words(&self) -> &[&'a str] {
        &self.words[..self.count]
    }
}

impl Batch {
    /// The next lines, none of them beyond `ENDATA`; empty at the end of the file.
    pub(super) fn next(&mut self, lines: &mut Lines<impl Read>) -> Result<Vec<Line<'_>>> {
        self.text.clear();
        self.lines.clear();
        while self.lines.len() < MOST_LINES
            && self.text.len() < MOST_BYTES
            && let Some((text, number)) = lines.next()?
        {
            let start = self.text.len();
            self.text.push_str(text);
            self.lines.push((start..self.text.len(), number));
            if is_end(text) {
                break;
            }
        }
        let split = self.lines.iter().map(|(place, number)| {
            let (text, mut words) = (&self.text[place.clone()], [""; MOST_WORDS]);
            let count = fields::free(text, &mut words).len();
            Line {
                text,
                number: *number,
                words,
                count,
            }
        });
        Ok(split.collect())
    }
}

pub(super) fn is_end(line: &str) -> bool {
    line.trim_ascii().eq_ignore_ascii_case("ENDATA")
}
