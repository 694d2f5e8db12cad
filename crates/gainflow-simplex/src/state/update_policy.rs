//! Choosing between eager and lazy potentials from what pivots cost.

use gainflow_basis::forest::{Forest, Update};

use crate::control::PotentialUpdates;

/// Pivots between decisions. Fewer follow the subtrees' sizes sooner, and are misled by single pivots.
const EPOCH: u64 = 128;

/// Lazy updates are first tried once an eager pivot updates this many potentials. Sooner wastes trials
/// on bushy forests, and later loses time on deep ones.
const FIRST_GUESS: u64 = 300;

/// The other way is tried again after this many times the cost of trying it, so trials cost about 2%.
const PATIENCE: u64 = 50;

/// Uses whichever way was cheaper when last tried. Cost is counted in nodes and arcs touched, not in
/// time, so a solve is repeatable. Both ways give the same potentials.
#[derive(Clone, Debug)]
pub(super) struct UpdatePolicy {
    current: Update,
    pivots: u64,
    /// The forest's work and the arcs priced when the epoch began.
    marks: (u64, u64),
    /// The cost of an epoch the other way, when last tried, and what has been spent since.
    alternative: u64,
    spent: u64,
}

impl Default for UpdatePolicy {
    fn default() -> UpdatePolicy {
        UpdatePolicy {
            current: Update::Eager,
            pivots: 0,
            marks: (0, 0),
            alternative: FIRST_GUESS * EPOCH,
            spent: 0,
        }
    }
}

impl UpdatePolicy {
    /// Starts an epoch, for a new run of pivots.
    pub(super) fn resume(&mut self, setting: PotentialUpdates, forest: &mut Forest, priced: u64) {
        match setting {
            PotentialUpdates::Eager => self.current = Update::Eager,
            PotentialUpdates::Lazy => self.current = Update::Lazy,
            PotentialUpdates::Auto => {}
        }
        self.begin_epoch(forest, priced);
    }

    #[inline]
    pub(super) fn choose(
        &mut self,
        setting: PotentialUpdates,
        forest: &mut Forest,
        priced: u64,
    ) -> Update {
        self.pivots += 1;
        if self.pivots >= EPOCH && setting == PotentialUpdates::Auto {
            self.decide(forest, priced);
        }
        self.current
    }

    fn decide(&mut self, forest: &mut Forest, priced: u64) {
        let (work, scanned) = (forest.work() - self.marks.0, priced - self.marks.1);
        // Under lazy updates pricing looks at each arc's ends, for half a potential's work. Going back to
        // eager ones means settling every node, for four.
        let (cost, other, entry_cost) = match self.current {
            Update::Lazy => (
                work + scanned / 2,
                Update::Eager,
                4 * forest.node_count() as u64,
            ),
            _ => (work, Update::Lazy, 0),
        };
        self.spent += cost;
        // Subtrees this small cannot gain from being left stale.
        let is_hopeless = other == Update::Lazy && cost < FIRST_GUESS * EPOCH / 2;
        // A fifth's margin keeps the choice from swinging to and fro.
        let is_cheaper = 5 * self.alternative < 4 * cost && self.spent > entry_cost;
        if !is_hopeless && (is_cheaper || self.spent > PATIENCE * (self.alternative + entry_cost)) {
            (self.current, self.alternative, self.spent) = (other, cost, 0);
        }
        self.begin_epoch(forest, priced);
    }

    fn begin_epoch(&mut self, forest: &mut Forest, priced: u64) {
        if self.current == Update::Eager {
            forest.settle_all();
        }
        (self.pivots, self.marks) = (0, (forest.work(), priced));
    }
}
