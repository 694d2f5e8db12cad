//! Solving a round's regions, one partition after the other or to the same effect on two threads.

use std::ops::Range;

use super::blocks::{Blocks, RoundPlan};
use super::cut::Cut;
use super::parent_forest::{OrderedNetwork, ParentForest};
use super::region::Region;
use crate::control::{Halt, Mechanism, Monitor, Threads, work};
use crate::primal::{self, Pricer};
use crate::start::index_map::IndexMap;
use crate::state::State;

/// What a round cost, in the units of [`work`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Work {
    pub pivoting: u64,
    pub building: u64,
    /// The nodes outside the regions that their contracted paths ran through.
    pub passed: u64,
    /// The mean distance in the ordering between a region's first and last node, paths included.
    pub reach: usize,
}

/// The whole network between its regions.
pub(super) struct Rounds<'a> {
    pub whole: OrderedNetwork,
    pub basis: ParentForest,
    threads: &'a Threads,
    workers: [Worker; 2],
    /// The basis that a second thread works on.
    spare: Option<ParentForest>,
}

impl<'a> Rounds<'a> {
    pub fn new(state: State, map: IndexMap, threads: &'a Threads) -> Rounds<'a> {
        let (whole, basis) = ParentForest::of(state, map);
        let workers = [(); 2].map(|()| Worker {
            region: Region::new(&whole),
            work: Work::default(),
        });
        Rounds {
            whole,
            basis,
            threads,
            workers,
            spare: None,
        }
    }

    /// Brings each region in turn to its optimum, and then the arcs between the partitions.
    pub fn run(&mut self, plan: &RoundPlan, monitor: &mut Monitor<'_>) -> Result<Work, Halt> {
        let cut = Cut::make(&mut self.whole, &mut self.basis, &plan.middle);
        let result = self.run_partitions(plan, monitor);
        let [first, second] = self
            .workers
            .each_mut()
            .map(|worker| std::mem::take(&mut worker.work));
        let superbasics = cut.close(&mut self.whole, &mut self.basis);
        self.workers[0].solve(
            &self.whole,
            &mut self.basis,
            cut.runs(),
            &superbasics,
            monitor,
        )?;
        self.workers[0].work = Work::default();
        result?;
        Ok(Work {
            pivoting: first.pivoting + second.pivoting,
            building: first.building + second.building,
            passed: first.passed + second.passed,
            reach: (first.reach + second.reach)
                / plan.partitions.iter().map(Vec::len).sum::<usize>().max(1),
        })
    }

    /// The partitions share no node and no arc, so their order cannot change the result.
    fn run_partitions(&mut self, plan: &RoundPlan, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let (whole, basis, [first, second]) = (&self.whole, &mut self.basis, &mut self.workers);
        if plan.middle.is_empty() || !self.threads.are_several() {
            first.run(whole, basis, &plan.partitions[0], monitor)?;
            return first.run(whole, basis, &plan.partitions[1], monitor);
        }
        let spare = self.spare.get_or_insert_with(|| basis.clone());
        spare.copy_part(basis, whole, &plan.middle);
        let [outer, middle] = &plan.partitions;
        let tasks = vec![(first, &mut *basis, outer), (second, &mut *spare, middle)];
        let results = monitor.map(self.threads, tasks, |(worker, basis, regions), monitor| {
            worker.run(whole, basis, regions, monitor)
        });
        basis.copy_part(spare, whole, &plan.middle);
        results.into_iter().collect()
    }
}

/// What one thread needs to solve regions, and what they have cost.
struct Worker {
    region: Region,
    work: Work,
}

impl Worker {
    fn run(
        &mut self,
        whole: &OrderedNetwork,
        basis: &mut ParentForest,
        regions: &[Blocks],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        regions.iter().try_for_each(|blocks| {
            monitor.check_limits()?;
            let runs = blocks.iter().map(|block| whole.arcs_of(block));
            self.solve(whole, basis, runs, &[], monitor)
        })
    }

    /// Brings these arcs to their optimum, unless rounding defeats them. See [`primal::push_superbasics`] for
    /// `superbasics`.
    fn solve(
        &mut self,
        whole: &OrderedNetwork,
        basis: &mut ParentForest,
        runs: impl Iterator<Item = Range<usize>>,
        superbasics: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let Worker { region, work } = self;
        region.gather(whole, runs);
        region.trace(basis);
        monitor.note(Mechanism::Region);
        // Each arc is copied, weighed and written back.
        let building = 3 * work::BUILT_ARC * (region.arc_count() + region.passed_count()) as u64;
        monitor.add_work(building);
        work.building += building;
        work.reach += region.reach(whole);
        work.passed += region.passed_count() as u64;
        let Some(mut state) = region.contract(whole, basis) else {
            return Ok(());
        };
        let (before, work_before) = (monitor.iterations(), monitor.work());
        primal::push_superbasics(superbasics, &mut state, monitor);
        let pricer = Pricer::in_cache(&state, monitor.settings);
        let result = match primal::run_without_huge_steps(pricer, &mut state, monitor) {
            Err(Halt::Breakdown(_)) => Ok(()),
            result if monitor.iterations() == before && superbasics.is_empty() => result,
            result => {
                work.pivoting += monitor.work() - work_before;
                region.write_back(basis, &state);
                result
            }
        };
        region.recycle(state);
        result
    }
}
