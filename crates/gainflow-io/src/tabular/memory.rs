//! A table whose columns are in memory.

use std::borrow::Cow;

use super::records::{Records, Source};
use super::sample::Sample;
use crate::error::{Error, Result, quoted, refuse};
use crate::text::{Decimals, Shortest};

/// Headed columns of numbers or text, such as a data frame's, for
/// [`Reader::read_tables`](crate::Reader::read_tables). Nothing borrowed is copied.
///
/// NaN and empty text are empty cells. A number may be a node's name, and text may be a number.
///
/// ```
/// use gainflow_io::{Reader, Table};
///
/// let arcs = Table::new()
///     .with_text("from", ["", "dam"])
///     .with_text("to", ["dam", "town"])
///     .with_numbers("Efficiency (%)", &[f64::NAN, 90.0]);
/// let nodes = Table::new().with_text("node", ["town"]).with_numbers("demand", vec![9.0]);
/// let problem = Reader::new().read_tables(&arcs, Some(&nodes))?;
/// assert_eq!(problem.network().arcs()[1].gain(), 0.9);
/// assert_eq!(problem.network().supplies(), [0.0, -9.0]);
/// # Ok::<(), gainflow_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table<'a> {
    headings: Vec<String>,
    columns: Vec<Cells<'a>>,
}

#[derive(Clone, Debug)]
enum Cells<'a> {
    Numbers(Cow<'a, [f64]>),
    Text(Vec<Cow<'a, str>>),
}

impl<'a> Table<'a> {
    /// A table without columns.
    pub fn new() -> Table<'a> {
        Table::default()
    }

    /// Adds a column of numbers.
    #[must_use]
    pub fn with_numbers(self, heading: &str, cells: impl Into<Cow<'a, [f64]>>) -> Table<'a> {
        self.with(heading, Cells::Numbers(cells.into()))
    }

    /// Adds a column of text.
    #[must_use]
    pub fn with_text(
        self,
        heading: &str,
        cells: impl IntoIterator<Item: Into<Cow<'a, str>>>,
    ) -> Table<'a> {
        self.with(
            heading,
            Cells::Text(cells.into_iter().map(Into::into).collect()),
        )
    }

    fn with(mut self, heading: &str, cells: Cells<'a>) -> Table<'a> {
        self.headings.push(heading.trim().to_owned());
        self.columns.push(cells);
        self
    }

    /// Its first and last rows.
    pub(crate) fn sample(&self) -> Result<Sample> {
        let cell = |row, column: usize| self.columns[column].text(row).trim().to_owned();
        Ok(Sample::new(
            self.headings.clone(),
            self.row_count()?,
            true,
            cell,
        ))
    }

    fn row_count(&self) -> Result<usize> {
        let mut lengths =
            self.headings
                .iter()
                .zip(&self.columns)
                .map(|(heading, cells)| match cells {
                    Cells::Numbers(cells) => (heading, cells.len()),
                    Cells::Text(cells) => (heading, cells.len()),
                });
        let rows = lengths.next().map_or(0, |first| first.1);
        match lengths.find(|column| column.1 != rows) {
            Some((heading, length)) => refuse!(
                "column {} has {length} cells where the first has {rows}",
                quoted(heading)
            ),
            None => Ok(rows),
        }
    }
}

impl Cells<'_> {
    #[inline]
    fn text(&self, row: usize) -> Cow<'_, str> {
        match self {
            Cells::Text(cells) => Cow::Borrowed(&cells[row]),
            Cells::Numbers(cells) if cells[row].is_nan() => Cow::Borrowed(""),
            Cells::Numbers(cells) => Shortest(cells[row]).to_string().into(),
        }
    }
}

impl Source for &Table<'_> {
    fn records(&mut self) -> Result<impl Records> {
        Ok(Cursor {
            table: self,
            rows: self.row_count()?,
            line: 0,
            decimals: Decimals::new(b','),
        })
    }
}

struct Cursor<'a> {
    table: &'a Table<'a>,
    rows: usize,
    line: usize,
    decimals: Decimals,
}

impl Records for Cursor<'_> {
    fn headings(&self) -> &[String] {
        &self.table.headings
    }

    #[inline]
    fn advance(&mut self) -> Result<bool> {
        self.line += 1;
        Ok(self.line <= self.rows)
    }

    fn line(&self) -> usize {
        self.line
    }

    #[inline]
    fn text(&self, column: usize) -> Cow<'_, str> {
        self.table.columns[column].text(self.line - 1)
    }

    fn locate(&self, error: Error) -> Error {
        match (1..=self.rows).contains(&self.line) {
            true => error.at(self.line),
            false => error,
        }
    }

    #[inline]
    fn number(&mut self, column: usize, what: &str) -> Result<Option<f64>> {
        match &self.table.columns[column] {
            Cells::Numbers(cells) => {
                Ok(Some(cells[self.line - 1] + 0.0).filter(|value| !value.is_nan()))
            }
            Cells::Text(cells) => self
                .decimals
                .read(cells[self.line - 1].trim(), what, self.line),
        }
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        self.decimals.check().map(|()| Vec::new())
    }
}
