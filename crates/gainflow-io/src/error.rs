//! The one error of this crate.

use std::{fmt, io};

/// Input that cannot be read or output that cannot be written. Displays as `file:line: cause`.
///
/// Tables are refused with every doubt that they raise. The place is then that of the first doubt,
/// and the cause goes on with a line for each of the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
    has_sheet: bool,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Returns an [`Error`] with a formatted cause.
macro_rules! refuse {
    ($($cause:tt)*) => {
        return Err($crate::Error::new(format_args!($($cause)*)))
    };
}
pub(crate) use refuse;

impl Error {
    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The kind of the system's error, if that is the cause: a closed pipe, say, or a full disk.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    #[cold]
    pub(crate) fn new(cause: impl fmt::Display) -> Error {
        Error(Box::new(Details {
            file: None,
            line: None,
            cause: cause.to_string(),
            io_kind: None,
            has_sheet: false,
        }))
    }

    /// One error that lists this and the others, a line each. Its place is that of this one.
    pub(crate) fn and(mut self, others: impl IntoIterator<Item: fmt::Display>) -> Error {
        for other in others {
            self.0.cause += &format!("\n{other}");
        }
        self
    }

    /// Sets the line, unless code nearer the fault has placed it.
    pub(crate) fn at(mut self, line: usize) -> Error {
        if self.0.file.is_none() {
            self.0.line.get_or_insert(line.max(1));
        }
        self
    }

    /// Names the sheet of a workbook, unless code nearer the fault has placed it.
    pub(crate) fn on_sheet(mut self, sheet: Option<&str>) -> Error {
        if let Some(sheet) = sheet.filter(|_| self.0.file.is_none() && !self.0.has_sheet) {
            (self.0.cause, self.0.has_sheet) =
                (format!("sheet {}: {}", quoted(sheet), self.0.cause), true);
        }
        self
    }

    /// For a table in memory, which has rows from 0 where a file has lines.
    pub(crate) fn in_rows_of(mut self, table: &str) -> Error {
        if let (None, Some(line)) = (&self.0.file, self.0.line) {
            (self.0.cause, self.0.line) = (format!("row {}: {}", line - 1, self.0.cause), None);
        }
        self.in_file(table)
    }

    /// Sets the file, unless code nearer the fault has.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Error {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(out, "{file}:{line}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, Some(line)) => write!(out, "line {line}: ")?,
            (None, None) => {}
        }
        out.write_str(self.cause())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Error {
        let mut error = Error::new(&source);
        error.0.io_kind = Some(source.kind());
        error
    }
}

impl From<gainflow_model::ModelError> for Error {
    fn from(source: gainflow_model::ModelError) -> Error {
        Error::new(source)
    }
}

/// Moves the line of a JSON error from its text to where ours keep it.
pub(crate) fn from_json(source: serde_json::Error) -> Error {
    if source.is_io() {
        return io::Error::from(source).into();
    }
    if source.is_eof() {
        return Error::new("the JSON is not complete: is the file cut off?").at(source.line());
    }
    let text = source.to_string();
    let cause = text
        .rsplit_once(" at line ")
        .map_or(&*text, |(cause, _)| cause);
    Error::new(cause).at(source.line())
}

/// A user's text in quotes, cut short and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
