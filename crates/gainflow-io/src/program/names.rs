//! The names of a program's rows or columns.
//!
//! A look-up reads the table, then where a name lies, then the name. In a large model each of
//! these misses the cache, so [`Names::prefetch`] and [`Names::find_after`] spare the waiting.

use std::borrow::Cow;
use std::hash::BuildHasher;

use gainflow_model::support::prefetch;
use gainflow_model::{MAX_NODES, ModelError, Network};
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::{Result, quoted};

/// So many names are worth fetching together.
pub(crate) const BATCH: usize = 64;
/// Fewer names stay in the cache.
const FEWEST_TO_PREFETCH: usize = 1 << 16;
/// How many names a file that keeps their order may skip, and still need no look-up.
const NEARBY: usize = 8;

/// Distinct, optional names by position, without an allocation for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// By position, so that the table grows without reading a name.
    hashes: Vec<u32>,
    positions: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Names {
    /// The name must be new or empty.
    pub(super) fn push(&mut self, name: &str) -> Result<()> {
        let (index, hash) = (self.ends.len(), self.hash(name));
        if index >= MAX_NODES {
            return Err(ModelError::TooManyNodes.into());
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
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
        if self.ends.len() < FEWEST_TO_PREFETCH {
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
        let mut ends = [0; BATCH];
        for (end, &index) in ends.iter_mut().zip(&*batch) {
            *end = self.ends[index as usize];
        }
        for end in &ends[..count] {
            prefetch(self.text.as_bytes(), end.wrapping_sub(1));
        }
    }

    /// Empty for no name.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        self.ends.get(index).map_or("", |&end| {
            &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
        })
    }

    /// The name in quotes, or else the number, for a message.
    pub(crate) fn mention(&self, index: usize) -> Cow<'_, str> {
        match self.get(index) {
            "" => (index + 1).to_string().into(),
            name => quoted(name).into(),
        }
    }

    /// A network with a node for each position.
    pub(super) fn into_network(self) -> Result<Network> {
        let mut network = Network::default();
        for index in 0..self.ends.len() {
            network.add_node(self.get(index), 0.0)?;
        }
        Ok(network)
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
