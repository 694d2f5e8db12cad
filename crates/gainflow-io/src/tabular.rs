//! What the formats with headed columns share, from the words of a heading to a problem.
//!
//! | Step | Module |
//! |---|---|
//! | Rows of text or of columns in memory | `records`, `text_records`, `memory` |
//! | What a heading says | `vocabulary`, `heading`, `meaning` |
//! | Which column has which role, and what is safe to pass over | `role`, `choices`, `columns`, `unused`, `aside` |
//! | What a cell says | `cells`, `phrases`, `scale` |
//! | Arcs and nodes | `arcs`, `ends`, `nodes`, `capacity`, `assembly`, `typos` |

mod arcs;
mod aside;
mod assembly;
mod capacity;
mod cells;
mod choices;
mod columns;
mod ends;
mod heading;
mod meaning;
mod memory;
mod nodes;
mod phrases;
mod records;
mod role;
mod scale;
mod text_records;
pub(crate) mod typos;
mod unused;
mod vocabulary;

pub(crate) use arcs::Arcs;
pub(crate) use aside::{Aside, qualifies_values};
pub(crate) use assembly::assemble;
pub(crate) use cells::{is_missing, is_numeric, is_total};
pub(crate) use choices::{Choices, IF_ARCS, argument, column_argument, names_column};
pub(crate) use columns::{Columns, has_ends, has_nodes};
pub(crate) use meaning::{Meaning, Subject, speaks_of_profit};
pub use memory::Table;
pub(crate) use nodes::Nodes;
pub(crate) use phrases::says_two_way;
pub(crate) use records::Records;
pub use role::Role;
pub(crate) use text_records::{TextRecords, check_width, headings};
