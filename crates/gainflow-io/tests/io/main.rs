//! Every format, read and written through the public interface.

mod answers;
mod basis;
mod calvin;
mod changes;
mod common;
mod dialects;
mod dimacs;
mod files;
mod gap;
mod headings;
mod json;
mod limits;
mod lp;
mod memory;
mod mps;
mod results;
mod round_trips;
mod shapes;
mod tables;
#[cfg(feature = "xlsx")]
mod workbooks;
