//! What the formats with headed columns share, from the words of a heading to a problem.
//!
//! | Step | Module |
//! |---|---|
//! | Where the tables are, and what else a sheet holds | `blocks`, `loose` |
//! | Rows of text or of columns in memory | `records`, `text_records`, `memory` |
//! | What each table lists | `sample`, `parts`, `node_columns` |
//! | What a heading says | `vocabulary`, `heading`, `meaning`, `units` |
//! | Which column has which role, and what is safe to pass over | `role`, `choices`, `columns`, `unused`, `extra_column` |
//! | What a cell says | `cells`, `phrases` |
//! | One table's rows | `arcs`, `matrix`, `nodes`, `ends` |
//! | All the tables together | `routes`, `amounts`, `capacity`, `assembly`, `gaps`, `typos` |
//! | Doubts and warnings, with their places | `findings` |

mod amounts;
mod arcs;
mod assembly;
mod blocks;
mod capacity;
mod cells;
mod choices;
mod columns;
mod ends;
mod extra_column;
mod findings;
mod gaps;
mod heading;
mod loose;
mod matrix;
mod meaning;
mod memory;
mod node_columns;
mod nodes;
mod parts;
mod phrases;
mod records;
mod role;
mod routes;
mod sample;
mod text_records;
pub(crate) mod typos;
mod units;
mod unused;
mod vocabulary;

pub(crate) use arcs::read_arcs;
pub(crate) use assembly::assemble;
pub(crate) use blocks::{Block, HeaderKind, LooseCell, find_blocks};
pub(crate) use cells::is_missing;
pub(crate) use choices::{Choices, IF_ARCS, column_argument, names_column};
pub(crate) use columns::{TableContext, columns_beside, has_ends};
pub(crate) use extra_column::{ExtraColumn, qualifies_values};
pub(crate) use findings::{Findings, Origin};
pub(crate) use loose::LooseCells;
pub(crate) use meaning::Subject;
pub use memory::Table;
pub(crate) use nodes::Nodes;
pub(crate) use parts::{Part, read_model};
pub(crate) use records::{Records, Source};
pub use role::Role;
pub(crate) use routes::Routes;
pub(crate) use sample::{Sample, has_margin_column, lists_changes};
pub(crate) use text_records::{Body, FileTable, check_width, headings};
