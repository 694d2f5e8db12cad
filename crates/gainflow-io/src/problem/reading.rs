//! How a table's columns were read.

/// What was made of one column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnReading {
    pub(crate) table: &'static str,
    pub(crate) part: std::sync::Arc<str>,
    pub(crate) place: usize,
    pub(crate) heading: String,
    pub(crate) reading: &'static str,
}

impl ColumnReading {
    /// `arcs` or `nodes`.
    pub fn table(&self) -> &str {
        self.table
    }

    /// Which of the model's tables has the column: the name of its sheet or file or, in memory,
    /// `arcs`, `nodes`, or one of several such as `nodes[1]`.
    pub fn part(&self) -> &str {
        &self.part
    }

    /// The heading as it is written, which may be empty.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// The name of its [`Role`](crate::Role), or else a word such as `description` or `ignored`.
    pub fn reading(&self) -> &str {
        self.reading
    }
}
