//! From bytes to lines, rows and numbers: what all the text formats share.

mod csv_writer;
mod grid;
mod gunzip;
mod limits;
mod line_counter;
mod lines;
mod number;
mod rows;
mod sheet;
#[cfg(feature = "xlsx")]
mod workbook;

pub(crate) use csv_writer::CsvWriter;
pub(crate) use grid::Grid;
pub(crate) use line_counter::LineCounter;
pub(crate) use lines::Lines;
pub(crate) use number::{Decimals, Shortest, count, find_spelling, number, whole_number};
pub(crate) use rows::{DELIMITERS, Layout, Row, Rows, as_seen, find_sheet, heading};
pub(crate) use sheet::{MERGED, Worksheet};
