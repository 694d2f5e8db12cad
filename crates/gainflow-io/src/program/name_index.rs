//! Finds a program's rows or columns by name.
//!
//! A look-up reads the table, then where a name lies, then the name. In a large model each of
//! these misses the cache, so [`NameIndex::prefetch`] and [`NameIndex::find_after`] spare the waiting.

use std::hash::BuildHasher;
use std::ops::Deref;

use gainflow_model::support::prefetch;
use gainflow_model::{MAX_NODES, ModelError};
use gainflow_program::Names;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::Result;

/// So many names are worth fetching together.
pub(crate) const BATCH: usize = 64;
/// Fewer names stay in the cache.
const FEWEST_TO_PREFETCH: usize = 1 << 16;
/// How many names a file that keeps their order may skip, and still need no look-up.
const NEARBY: usize = 8;

/// Distinct, optional names by position, and positions by name.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameIndex {
    names: Names,
    /// By position, so that the table grows without reading a name.
    hashes: Vec<u32>,
    positions: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Deref for NameIndex {
    type Target = Names;

    #[inline]
    fn deref(&self) -> &Names {
        &self.names
    }
}

impl NameIndex {
    /// The name must be new or empty.
    pub(super) fn push(&mut self, name: &str) -> Result<()> {
        let (index, hash) = (self.hashes.len(), self.hash(name));
        if index >= MAX_NODES {
            return Err(ModelError::TooManyNodes.into());
        }
        self.names.push(name);
        self.hashes.push(hash);
        if !name.is_empty() {
            let rehash = |&at: &u32| widened(self.hashes[at as usize]);
            self.positions
                .insert_unique(widened(hash), index as u32, rehash);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.look_up(name, self.hash(name))
    }

    /// As [`find`](Self::find), but faster for a name that comes soon after position `last`.
    #[inline]
    pub(crate) fn find_after(&self, last: usize, name: &str) -> Option<usize> {
        let hash = self.hash(name);
        let mut nearby = (last..).zip(self.hashes.iter().skip(last).take(NEARBY));
        match nearby.find(|&(_, &other)| other == hash) {
            Some((index, _)) if !name.is_empty() && self.get(index) == name => Some(index),
            _ => self.look_up(name, hash),
        }
    }

    /// Brings what finding the first [`BATCH`] of these names will read into the cache. Each step
    /// is taken for all of them before the next, so that their misses overlap.
    pub(crate) fn prefetch<'a>(&self, names: impl Iterator<Item = &'a str>) {
        if self.hashes.len() < FEWEST_TO_PREFETCH {
            return;
        }
        let (mut batch, mut count) = ([0_u32; BATCH], 0);
        for (hash, name) in batch.iter_mut().zip(names) {
            (*hash, count) = (self.hash(name), count + 1);
        }
        let batch = &mut batch[..count];
        for item in batch.iter_mut() {
            let candidate = self.positions.find(widened(*item), |_| true);
            *item = candidate.copied().unwrap_or(0);
        }
        let (text, all_ends) = self.names.storage();
        let mut ends = [0; BATCH];
        for (end, &index) in ends.iter_mut().zip(&*batch) {
            *end = all_ends[index as usize];
        }
        for end in &ends[..count] {
            prefetch(text.as_bytes(), end.wrapping_sub(1));
        }
    }

    /// The names, without the means to find them.
    pub(super) fn into_names(self) -> Names {
        self.names
    }

    #[inline]
    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    #[inline]
    fn look_up(&self, name: &str, hash: u32) -> Option<usize> {
        let is_match = |&index: &u32| self.get(index as usize) == name;
        let found = self.positions.find(widened(hash), is_match);
        found.map(|&index| index as usize)
    }
}

/// The table takes its tags from the highest bits, and its places from the lowest.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
