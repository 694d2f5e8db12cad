//! Aligned columns of text.

use std::fmt;

/// Rows under a header, as every report and dump lays them out. The leading columns hold text and
/// align left; the others align right. `Display` indents the table, and `{:#}` makes it Markdown.
///
/// ```
/// let mut table = gainflow_model::TextTable::new(&["arc"], &["flow"]);
/// table.push(["canal", "7"].map(String::from));
/// assert_eq!(table.to_string(), "  arc    flow\n  canal     7\n");
/// assert_eq!(format!("{table:#}"), "| arc   | flow |\n| ---   |  --: |\n| canal |    7 |\n");
/// ```
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct TextTable {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    text_columns: usize,
}

impl TextTable {
    /// A table with these headings and no rows.
    pub fn new(text_columns: &[&str], number_columns: &[&str]) -> TextTable {
        let header = text_columns.iter().chain(number_columns);
        TextTable {
            header: header.map(|&title| title.to_owned()).collect(),
            rows: Vec::new(),
            text_columns: text_columns.len(),
        }
    }

    /// Adds a row. It may end early, and cells beyond the header are not shown.
    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    /// Whether there is only the header.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_markdown = f.alternate();
        let rule =
            (0..self.header.len()).map(|at| if at < self.text_columns { "---" } else { "--:" });
        let rule = is_markdown.then(|| rule.map(String::from).collect());
        let rows = || [&self.header].into_iter().chain(&rule).chain(&self.rows);
        let width = |column: usize| {
            let cells = rows().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let (before, after, end) = if is_markdown {
            ("| ", " ", "|")
        } else {
            ("  ", "", "")
        };
        for row in rows() {
            let mut line = String::new();
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                // Padded by hand, since the formatter panics on a width beyond 65,535.
                let padding = " ".repeat(width - cell.chars().count());
                line.extend(match column < self.text_columns {
                    true => [before, cell, &padding, after],
                    false => [before, &padding, cell, after],
                });
            }
            writeln!(f, "{}", (line + end).trim_end())?;
        }
        Ok(())
    }
}
