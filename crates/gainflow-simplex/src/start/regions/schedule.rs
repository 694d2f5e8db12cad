//! Deciding from the work counted so far which round comes next.
//!
//! The constants were chosen on models of water, power and cash with 30,000 to a million nodes.

use super::blocks::{Partitions, Pattern, RoundPlanner};
use super::ordering::Sizes;
use super::perturbation::PenaltyPerturbation;
use super::rounds::{Rounds, Work};
use crate::control::{Halt, Monitor};

/// From one level to the next, regions grow by this factor, until fewer than two would be left. A
/// smaller one builds more rounds, and a larger one leaves more pivots to dearer regions.
const GROWTH: usize = 4;

/// A scattered round draws its blocks from at least this many regions in a row. A wider window trades
/// between more distant periods, and has longer paths to contract.
const LEAST_WINDOW: usize = 64;

/// One scattered region in this many is solved first, to see whether the others would pay. A smaller
/// sample wastes less where they do not, and misleads more often.
const SAMPLE: usize = 8;

/// A pivot on the whole network is dearer than one in a region by about the root of the number of
/// regions. A scattered round saves that, for one in this many of its pivots. A larger number ends
/// those rounds sooner, and leaves more to larger regions.
const PIVOTS_A_SAVING: f64 = 2.0;

/// A level ends after this many pairs of scattered rounds. Later ones gain less than larger regions do,
/// and without a limit, degenerate pivots at the cuts could go on for ever.
const MOST_TRADES: usize = 5;

/// Runs rounds of ever larger regions, until pivots on the whole network would be less work. The first
/// sweep follows the `drainage`, if there is one, and else runs backwards.
pub(super) fn run(
    rounds: &mut Rounds<'_>,
    perturbation: &PenaltyPerturbation,
    sizes: Sizes,
    drainage: Option<Pattern>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let nodes = rounds.whole.table.node_count();
    let mut schedule = Schedule {
        planner: RoundPlanner::new(nodes, sizes.ways),
        direction: drainage.map_or(Pattern::Forwards, Pattern::reversed),
        is_tied: true,
        size: sizes.region,
        first_size: sizes.region,
        rounds,
        nodes,
    };
    let (mut sweep, mut was_quiet) = (
        schedule.clear_penalties(drainage.is_some(), perturbation, monitor)?,
        false,
    );
    loop {
        let has_traded = schedule.trade(&mut sweep, monitor)?;
        // A sweep is quiet if solving its regions is little work beside building them. What is left may
        // only spread the other way, so one quiet sweep shows little.
        let is_quiet = !has_traded && 4 * sweep.pivoting < sweep.building;
        if sweep.pivoting == 0 || (is_quiet && was_quiet) {
            return Ok(());
        } else if 2 * GROWTH * schedule.size > nodes {
            return schedule.mend_cuts(sweep, monitor);
        }
        (was_quiet, schedule.size) = (is_quiet, GROWTH * schedule.size);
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

    /// Sweeps to and fro with the smallest regions, since scattered rounds would be wasted on the prices
    /// that shortages and surpluses cause. It goes on while a sweep halves those, until a tenth is left
    /// of what the first one left. Returns the last sweep's work.
    fn clear_penalties(
        &mut self,
        is_draining: bool,
        perturbation: &PenaltyPerturbation,
        monitor: &mut Monitor<'_>,
    ) -> Result<Work, Halt> {
        // A cut would keep the flow from draining. And the prices ahead are only those of the crash
        // basis, whose errors no later region can undo, so each region looks twice as far.
        self.planner.lookahead = if is_draining { self.size } else { 0 };
        let first = if is_draining {
            Partitions::One
        } else {
            Partitions::Two
        };
        let mut sweep = self.sweep(first, monitor)?;
        self.planner.lookahead = 0;
        let (mut before, mut left) = (
            f64::INFINITY,
            perturbation.penalised_flow(&self.rounds.basis),
        );
        let enough = left / 10.0;
        while left > enough && left <= before / 2.0 {
            // A surplus may have to travel from end to end.
            sweep = self.sweep(Partitions::One, monitor)?;
            (before, left) = (left, perturbation.penalised_flow(&self.rounds.basis));
        }
        Ok(sweep)
    }

    /// Follows the last `sweep` with scattered rounds and more sweeps of its size, for as long as that
    /// pays. Says whether it did at all.
    fn trade(&mut self, sweep: &mut Work, monitor: &mut Monitor<'_>) -> Result<bool, Halt> {
        let mut trades = 0;
        while self.is_tied && sweep.pivoting > 0 && trades < MOST_TRADES {
            let pattern = Pattern::Scattered {
                window: (4 * sweep.reach).max(LEAST_WINDOW * self.size),
            };
            // Only a round without a cut can trade between any two periods. Every other one is enough.
            let mut sample = self.planner.plan(pattern, self.size, Partitions::One);
            let rest = sample.split_off(SAMPLE);
            let work = self.rounds.run(&sample, monitor)?;
            let sampled_nodes = sample.partitions[0].len() * self.size;
            self.is_tied = self.size > self.first_size || 2 * work.passed > sampled_nodes as u64;
            let saving = (self.nodes as f64 / self.size as f64).sqrt() / PIVOTS_A_SAVING;
            if saving * work.pivoting as f64 <= work.building as f64 {
                break;
            }
            self.rounds.run(&rest, monitor)?;
            self.round(pattern, Partitions::Two, monitor)?;
            (*sweep, trades) = (
                self.sweep(self.partitions_of_next_sweep(), monitor)?,
                trades + 1,
            );
        }
        Ok(trades > 0)
    }

    /// Sweeps on with the largest regions, as each sweep leaves work at its cuts. It stops once solving
    /// them is less work than building them, or no longer falls by a third.
    fn mend_cuts(&mut self, mut sweep: Work, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let mut before = u64::MAX;
        while sweep.pivoting > sweep.building && sweep.pivoting < before / 3 * 2 {
            (before, sweep) = (
                sweep.pivoting,
                self.sweep(self.partitions_of_next_sweep(), monitor)?,
            );
        }
        Ok(())
    }
}
