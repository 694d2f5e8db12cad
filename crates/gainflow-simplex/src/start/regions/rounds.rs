//! Solving a round's regions, lane after lane or to the same effect on two threads.

use std::ops::Range;

use super::blocks::{Blocks, Deal};
use super::cut::Cut;
use super::numbering::Numbering;
use super::region::Region;
use super::skeleton::{Skeleton, Whole};
use crate::control::{Halt, Monitor, Threads};
use crate::primal::{self, Pricer};
use crate::state::State;

/// What a pivot costs beside its potentials, and an arc or passed node of a region costs to build,
/// both in potentials computed. They were fitted to the times of the benchmark's horizons.
const PIVOT: u64 = 80;
const BUILDING: u64 = 14;

/// What a round cost, in potentials computed. It is counted and not timed, so a solve is repeatable.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Work {
    pub pivoting: u64,
    pub building: u64,
    /// The nodes outside the regions that their stretches ran through.
    pub passed: u64,
    /// The mean distance in the line between a region's first and last node, stretches included.
    pub reach: usize,
}

/// The whole network between its regions.
pub(super) struct Rounds<'a> {
    pub whole: Whole,
    pub skeleton: Skeleton,
    threads: &'a Threads,
    lanes: [Lane; 2],
    /// The basis that a second thread works on.
    spare: Option<Skeleton>,
}

impl<'a> Rounds<'a> {
    pub fn new(state: State, numbering: Numbering, threads: &'a Threads) -> Rounds<'a> {
        let (whole, skeleton) = Skeleton::of(state, numbering);
        let lanes = [(); 2].map(|()| Lane {
            region: Region::new(&whole),
            work: Work::default(),
        });
        Rounds {
            whole,
            skeleton,
            threads,
            lanes,
            spare: None,
        }
    }

    /// Brings each region in turn to its optimum, and then the arcs between the lanes.
    pub fn run(&mut self, deal: &Deal, monitor: &mut Monitor<'_>) -> Result<Work, Halt> {
        let cut = Cut::make(&mut self.whole, &mut self.skeleton, &deal.middle);
        self.run_lanes(deal, monitor)?;
        let [first, second] = self
            .lanes
            .each_mut()
            .map(|lane| std::mem::take(&mut lane.work));
        let adrift = cut.close(&mut self.whole, &mut self.skeleton);
        self.lanes[0].solve(
            &self.whole,
            &mut self.skeleton,
            cut.runs(),
            &adrift,
            monitor,
        )?;
        self.lanes[0].work = Work::default();
        Ok(Work {
            pivoting: first.pivoting + second.pivoting,
            building: first.building + second.building,
            passed: first.passed + second.passed,
            reach: (first.reach + second.reach)
                / deal.lanes.iter().map(Vec::len).sum::<usize>().max(1),
        })
    }

    /// The lanes share no node and no arc, so their order cannot change the result.
    fn run_lanes(&mut self, deal: &Deal, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let (whole, skeleton, [first, second]) = (&self.whole, &mut self.skeleton, &mut self.lanes);
        if deal.middle.is_empty() || !self.threads.are_several() {
            first.run(whole, skeleton, &deal.lanes[0], monitor)?;
            return first.run(whole, skeleton, &deal.lanes[1], monitor);
        }
        let (spare, mut aside) = (
            self.spare.get_or_insert_with(|| skeleton.clone()),
            monitor.aside(),
        );
        spare.copy_part(skeleton, whole, &deal.middle);
        let (one, other) = self.threads.join(
            || first.run(whole, skeleton, &deal.lanes[0], monitor),
            || second.run(whole, spare, &deal.lanes[1], &mut aside),
        );
        monitor.iterations += aside.iterations;
        skeleton.copy_part(spare, whole, &deal.middle);
        one.and(other)
    }
}

/// What one thread needs to solve regions, and what they have cost.
struct Lane {
    region: Region,
    work: Work,
}

impl Lane {
    fn run(
        &mut self,
        whole: &Whole,
        skeleton: &mut Skeleton,
        regions: &[Blocks],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        regions.iter().try_for_each(|blocks| {
            let runs = blocks.iter().map(|block| whole.arcs_of(block));
            self.solve(whole, skeleton, runs, &[], monitor)
        })
    }

    /// Brings these arcs to their optimum, unless rounding defeats them. See [`primal::readmit`] for
    /// `adrift`.
    fn solve(
        &mut self,
        whole: &Whole,
        skeleton: &mut Skeleton,
        runs: impl Iterator<Item = Range<usize>>,
        adrift: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let Lane { region, work } = self;
        monitor.check_clock()?;
        region.gather(whole, runs);
        region.trace(skeleton);
        work.building += BUILDING * (region.arc_count() + region.passed_count()) as u64;
        work.reach += region.reach(whole);
        work.passed += region.passed_count() as u64;
        let Some(mut state) = region.contract(whole, skeleton) else {
            return Ok(());
        };
        let before = monitor.iterations;
        primal::readmit(adrift, &mut state, monitor)?;
        match primal::approach(Pricer::new(&state, monitor.settings), &mut state, monitor) {
            Ok(()) if monitor.iterations > before => {
                work.pivoting += PIVOT * (monitor.iterations - before) + state.forest().work();
                region.write_back(skeleton, &state);
            }
            Ok(()) | Err(Halt::Breakdown(_)) => {}
            Err(limit) => return Err(limit),
        }
        region.recycle(state);
        Ok(())
    }
}
