//! One sheet of a workbook, as comma-separated text with a line a row.

use crate::error::{Error, quoted};

/// The text of a cell that is merged with one to its left.
pub(crate) const MERGED: &str = "#MERGED!";

pub(crate) struct Worksheet {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) is_hidden: bool,
    /// Why the text is not what its user sees. That matters only if the sheet is read.
    pub(super) fault: Option<Error>,
}

impl Worksheet {
    /// Why it may not be read, if so.
    pub(crate) fn refusal(&self) -> Option<Error> {
        let hidden = "the sheet is hidden; show it if it is meant, or else delete it";
        let hidden = self.is_hidden.then(|| Error::new(hidden).at(1));
        hidden.or_else(|| self.fault.clone())
    }

    /// The warning that it is passed over.
    pub(crate) fn unread(&self) -> String {
        let hidden = if self.is_hidden { "hidden " } else { "" };
        format!("{hidden}sheet {} is not read", quoted(&self.name))
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

/// The first sheet that `fits`, a hidden one only if no other does.
pub(super) fn first(sheets: &[Worksheet], fits: impl Fn(&Worksheet) -> bool) -> Option<usize> {
    let first = |is_hidden| {
        sheets
            .iter()
            .position(|sheet| sheet.is_hidden == is_hidden && fits(sheet))
    };
    first(false).or_else(|| first(true))
}
