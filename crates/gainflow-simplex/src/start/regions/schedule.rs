//! Deciding from the work counted so far which round comes next.
//!
//! The constants were chosen on water, power and storage models of 9,000 to a million nodes.

use super::blocks::{Partitions, Pattern, RoundPlanner};
use super::ordering::Sizes;
use super::perturbation::PenaltyPerturbation;
use super::rounds::{Rounds, Work};
use crate::control::{Halt, Monitor};

/// From one level to the next, regions grow by this factor. A smaller one builds more rounds, and a
/// larger one leaves more pivots to dearer regions.
const GROWTH: usize = 3;

/// Regions stop growing before the network is fewer than this. Even so few search less, and can use
/// two threads: stopping at 5 takes a third longer on a daily river model.
const FEWEST_REGIONS: usize = 2;

/// A level ends after this many sweeps, whatever they achieve.
const MOST_SWEEPS: usize = 8;

/// A scattered round draws its blocks from at least this many regions in a row. A wider window has
/// longer paths to build; with 4, ten years of one reservoir take twice as long.
const LEAST_WINDOW: usize = 64;

/// The first sweeps go on while each leaves less than this share of the shortages and surpluses.
/// Scattered rounds would be wasted on the prices that those cause.
const LEFT_BY_A_SWEEP: f64 = 0.5;

/// They end all the same once this share of what the first one left is left.
const LEFT_BY_ALL: f64 = 0.1;

/// What a scattered round's work would have cost without it: this much for each node of path that
/// its regions skip for one of their own, as not all of its pivots would have been needed.
const SAVED_A_STRETCH: f64 = 0.3;

/// It would have cost at least this many times as much, in regions of the next size.
const LEAST_SAVED: f64 = 1.5;

/// Beyond the first level, what a round leaves falls mostly to the whole network, whose pivots are
/// dearer by the root of the number of regions. This share of that counts as saved.
const SAVED_OF_THE_WHOLE: f64 = 0.5;

/// A sweep is quiet if its regions cost this many times more to build than to solve.
const QUIET: u64 = 10;

/// Runs rounds of ever larger regions, until pivots on the whole network would be the better buy.
pub(super) fn run(
    rounds: &mut Rounds<'_>,
    perturbation: &PenaltyPerturbation,
    sizes: Sizes,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let nodes = rounds.whole.table.node_count();
    let mut schedule = Schedule {
        planner: RoundPlanner::new(nodes, sizes.ways),
        direction: Pattern::Forwards,
        is_tied: true,
        size: sizes.region,
        first_size: sizes.region,
        rounds,
        nodes,
    };
    let (mut sweep, mut was_quiet) = (schedule.clear_penalties(perturbation, monitor)?, false);
    loop {
        let has_traded = schedule.trade(&mut sweep, monitor)?;
        // What is left may only spread the other way, so one quiet sweep shows little.
        let is_quiet = !has_traded && QUIET * sweep.pivoting < sweep.building;
        if sweep.pivoting == 0 || (is_quiet && was_quiet) {
            return Ok(());
        } else if schedule.size * GROWTH * FEWEST_REGIONS > nodes {
            return schedule.mend_cuts(sweep, monitor);
        }
        (was_quiet, schedule.size) = (is_quiet, schedule.size * GROWTH);
        sweep = schedule.sweep(schedule.partitions_of_next_sweep(), monitor)?;
    }
}

struct Schedule<'a, 'b> {
    rounds: &'a mut Rounds<'b>,
    planner: RoundPlanner,
    nodes: usize,
    /// The nodes in a region, now and at first.
    size: usize,
    first_size: usize,
    /// That of the last sweep.
    direction: Pattern,
    /// Whether the forest ties distant periods together. If not, scattered blocks cannot trade.
    is_tied: bool,
}

impl Schedule<'_, '_> {
    fn round(
        &mut self,
        pattern: Pattern,
        partitions: Partitions,
        monitor: &mut Monitor<'_>,
    ) -> Result<Work, Halt> {
        self.rounds
            .run(&self.planner.plan(pattern, self.size, partitions), monitor)
    }

    fn sweep(&mut self, partitions: Partitions, monitor: &mut Monitor<'_>) -> Result<Work, Halt> {
        self.direction = self.direction.reversed();
        let sweep = self.round(self.direction, partitions, monitor)?;
        // That costs about as much as walking past every node once.
        if sweep.passed > self.nodes as u64 {
            self.rounds
                .basis
                .renumber_along_paths(&mut self.rounds.whole);
        }
        Ok(sweep)
    }

    /// A sweep backwards carries the stores' prices from end to end. With cuts in its way, CALVIN's
    /// 82 years take half as long again.
    fn partitions_of_next_sweep(&self) -> Partitions {
        match self.direction.reversed() {
            Pattern::Backwards if self.is_tied => Partitions::One,
            _ => Partitions::Two,
        }
    }

    /// Sweeps to and fro with the smallest regions, until the flow is as good as feasible. Returns the
    /// last sweep's work.
    fn clear_penalties(
        &mut self,
        perturbation: &PenaltyPerturbation,
        monitor: &mut Monitor<'_>,
    ) -> Result<Work, Halt> {
        let mut sweep = self.sweep(Partitions::Two, monitor)?;
        let (mut before, mut left) = (
            f64::INFINITY,
            perturbation.penalised_flow(&self.rounds.basis),
        );
        let enough = LEFT_BY_ALL * left;
        while left > enough && left <= LEFT_BY_A_SWEEP * before {
            // A surplus may have to travel from end to end.
            sweep = self.sweep(Partitions::One, monitor)?;
            (before, left) = (left, perturbation.penalised_flow(&self.rounds.basis));
        }
        Ok(sweep)
    }

    /// Follows the last `sweep` with scattered rounds and more sweeps of its size, for as long as that
    /// pays. Says whether it did at all.
    fn trade(&mut self, sweep: &mut Work, monitor: &mut Monitor<'_>) -> Result<bool, Halt> {
        let mut paid = 0;
        while self.is_tied && sweep.pivoting > 0 && paid < MOST_SWEEPS {
            let window = (4 * sweep.reach).max(LEAST_WINDOW * self.size);
            // Only this round can trade between any two periods. Every other one is enough.
            let round = self.round(Pattern::Scattered { window }, Partitions::One, monitor)?;
            self.is_tied = self.size > self.first_size || 2 * round.passed > self.nodes as u64;
            if !self.pays(round) {
                break;
            }
            self.round(Pattern::Scattered { window }, Partitions::Two, monitor)?;
            (*sweep, paid) = (
                self.sweep(self.partitions_of_next_sweep(), monitor)?,
                paid + 1,
            );
        }
        Ok(paid > 0)
    }

    /// Sweeps on with the largest regions, as each sweep leaves work at its cuts. It stops once that
    /// work is little, or no longer falls.
    fn mend_cuts(&mut self, mut sweep: Work, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let mut before = u64::MAX;
        while 2 * sweep.pivoting > sweep.building && sweep.pivoting < before / 3 * 2 {
            (before, sweep) = (
                sweep.pivoting,
                self.sweep(self.partitions_of_next_sweep(), monitor)?,
            );
        }
        Ok(())
    }

    /// Whether a scattered round saved more than its regions cost to build.
    fn pays(&self, round: Work) -> bool {
        let nodes = self.nodes as f64;
        let mut saved = LEAST_SAVED.max(SAVED_A_STRETCH * round.passed as f64 / nodes);
        if self.size > self.first_size {
            saved = saved.max(SAVED_OF_THE_WHOLE * (nodes / self.size as f64).sqrt());
        }
        saved * round.pivoting as f64 > round.building as f64
    }
}
