//! The counts of a run, and the rates that fail it.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use gainflow_model::TextTable;

/// Each counts networks, however many settings showed it.
#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Networks,
    Optimal,
    Infeasible,
    Unbounded,
    SeveralCycles,
    TreeStarts,
    Highs,
    InexactBases,
    WithinTolerance,
    Retried,
    Undecided,
    ReferenceUndecided,
    Failures,
}

const HEADINGS: [&str; Count::Failures as usize + 1] = [
    "networks",
    "optimal",
    "infeasible",
    "unbounded",
    "2+ 1-trees",
    "tree starts",
    "by HiGHS",
    "inexact basis",
    "within tolerance",
    "retried",
    "cannot decide",
    "no reference",
    "failures",
];

#[derive(Default)]
pub struct Tally([u64; HEADINGS.len()]);

impl Index<Count> for Tally {
    type Output = u64;

    fn index(&self, count: Count) -> &u64 {
        &self.0[count as usize]
    }
}

impl IndexMut<Count> for Tally {
    fn index_mut(&mut self, count: Count) -> &mut u64 {
        &mut self.0[count as usize]
    }
}

impl Tally {
    pub fn add(&mut self, other: &Tally) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(sum, count)| *sum += count);
    }

    /// What is wrong with a run in which no single case failed. The rates hold for the mix of all families.
    pub fn complaint(&self, is_mixed: bool) -> Option<&'static str> {
        let networks = self[Count::Networks];
        let kinds = [
            Count::Optimal,
            Count::Infeasible,
            Count::Unbounded,
            Count::SeveralCycles,
            Count::TreeStarts,
        ];
        if !is_mixed {
            None
        } else if self[Count::Undecided] >= networks.div_ceil(10_000).max(2) {
            Some("\"cannot decide\" is not under 1 in 10,000")
        } else if self[Count::Retried] > networks.max(1000) / 100 {
            Some("more than 1 network in 100 needed a retry")
        } else if networks >= 1000 && kinds.iter().any(|&kind| self[kind] == 0) {
            Some("the run lacks one of the verdicts, a basis with several 1-trees, or a tree start")
        } else {
            None
        }
    }
}

/// Prints a Markdown table and returns its total.
pub fn print(rows: &BTreeMap<String, Tally>) -> Tally {
    let mut table = TextTable::new(&["family"], &HEADINGS);
    let mut line = |name: &str, tally: &Tally| {
        let counts = tally.0.map(|count| count.to_string());
        table.push([name.to_owned()].into_iter().chain(counts));
    };
    let mut total = Tally::default();
    for (name, tally) in rows {
        line(name, tally);
        total.add(tally);
    }
    line("all", &total);
    print!("{table:#}");
    total
}
