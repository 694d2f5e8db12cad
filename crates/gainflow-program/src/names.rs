//! The names of a program's rows or columns.

use std::borrow::Cow;

/// Optional names by position, without an allocation for each.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// Names the next position. An empty name is no name.
    #[inline]
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The name at this position; empty if there is none.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        self.ends.get(index).map_or("", |&end| {
            &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
        })
    }

    /// The name, or else the position counted from 1.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        match self.get(index) {
            "" => (index + 1).to_string().into(),
            name => name.into(),
        }
    }

    /// As [`label`](Self::label), for a message: a name is quoted, escaped and cut short.
    #[doc(hidden)]
    pub fn mention(&self, index: usize) -> String {
        match self.get(index) {
            "" => (index + 1).to_string(),
            name => quoted(name),
        }
    }

    /// All names as one text, and where each ends in it.
    #[inline]
    #[doc(hidden)]
    pub fn storage(&self) -> (&str, &[usize]) {
        (&self.text, &self.ends)
    }
}

pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
