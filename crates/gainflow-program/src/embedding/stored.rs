//! The stored form of an embedding. Python's pickles hold these names, and those of the fields and
//! variants within: keep them, and give a new one a default.

use std::collections::HashMap;

use gainflow_model::NodeId;
use serde::{Deserialize, Serialize};

use super::folding::Role;
use super::{Constant, Embedding};
use crate::row::{Interval, Row};

/// Without the indices, which follow from the rest.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    columns: Vec<Interval>,
    rows: Vec<Row>,
    roles: Vec<Role>,
    signs: Vec<f64>,
    scales: Vec<f64>,
    ranged_rows: Vec<usize>,
    constants: Vec<Constant>,
    crossed: HashMap<usize, NodeId>,
}

impl From<Embedding> for Stored {
    fn from(embedding: Embedding) -> Stored {
        Stored {
            columns: embedding.columns,
            rows: embedding.rows,
            roles: embedding.roles,
            signs: embedding.signs,
            scales: embedding.scales,
            ranged_rows: embedding.ranged_rows,
            constants: embedding.constants,
            crossed: embedding.crossed,
        }
    }
}

impl From<Stored> for Embedding {
    fn from(stored: Stored) -> Embedding {
        Embedding {
            columns: stored.columns,
            rows: stored.rows,
            roles: stored.roles,
            signs: stored.signs,
            scales: stored.scales,
            ranged_rows: stored.ranged_rows,
            constants: stored.constants,
            crossed: stored.crossed,
            ..Embedding::empty()
        }
        .indexed()
    }
}
