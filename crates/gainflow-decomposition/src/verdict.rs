//! From searches to a verdict that holds on the model as it was given.

mod judge;

use gainflow_program::{Error, NearNetwork, Verdict};

use crate::budget::Budget;
use crate::level::{End, LEAST_REACH, Mixture, RESOLUTION, Search};
use crate::report::{Report, Status};
use crate::scales::Scales;
use crate::subproblem::Subproblem;
use crate::variants;
use judge::Judge;
pub(crate) use judge::Original;

/// While its steps have cost less than this, counted in arcs and masters' entries, a search goes on
/// past the gap. So a small model gets all its digits, within about a twentieth of a second.
const POLISHING_WORK: usize = 500_000;
/// The first reach in the search for a plan or a ray. Aiming below no infeasibility at all leads
/// into the interior.
const OVERSHOOT: f64 = 2.0;

pub(crate) fn decide(
    model: &NearNetwork,
    original: Original,
    budget: &Budget,
) -> Result<Report, Error> {
    let (judge, scales) = (Judge { original, budget }, Scales::new(model));
    if model.columns().is_empty()
        && model.side_row_count() == 0
        && let Some(report) = solve_network(model, &scales, &judge)?
    {
        return Ok(report);
    }
    let mut decider = Decider {
        search: Search::new(model, &scales, &scales.sizes, LEAST_REACH, budget)?,
        model,
        scales: &scales,
        judge,
        has_sought_plan: false,
        has_sought_ray: false,
        refused_gap: f64::INFINITY,
        unpolished: None,
    };
    decider.run()
}

/// A model without sides is one solve, unless its bounds cross.
fn solve_network(
    model: &NearNetwork,
    scales: &Scales,
    judge: &Judge,
) -> Result<Option<Report>, Error> {
    let mut subproblem = Subproblem::new(model, scales.amount, false, judge.budget)?;
    if !subproblem.breaches(&[]).is_empty() {
        return Ok(None);
    }
    Ok(match subproblem.verdict(judge.budget) {
        Ok(Some(Verdict::Optimal { values, duals })) => judge.optimal(values, duals),
        Ok(Some(Verdict::Infeasible { weights })) => judge.infeasible(&weights),
        Ok(Some(Verdict::Unbounded { values, ray })) => judge.unbounded(&values, &ray),
        Ok(None) => None,
        Err(limit) => Some(Report::new(Status::Stopped(limit))),
    })
}

struct Decider<'a> {
    search: Search<'a>,
    model: &'a NearNetwork,
    scales: &'a Scales,
    judge: Judge<'a>,
    has_sought_plan: bool,
    has_sought_ray: bool,
    /// The gap at which a proof last failed.
    refused_gap: f64,
    /// An optimum within the gap, in case the search for more digits ends without a proof.
    unpolished: Option<Report>,
}

enum Detour {
    Plan,
    Ray,
}

impl Decider<'_> {
    fn run(&mut self) -> Result<Report, Error> {
        loop {
            let surveyed = self.search.survey();
            self.show();
            if let Some(report) = self.try_optimal() {
                return Ok(report);
            }
            let end = match surveyed {
                Ok(_) if self.detour(false).is_some() => End::Stalled,
                Ok(minima) => match self.search.step(minima, self.judge.budget) {
                    Ok(()) => continue,
                    Err(end) => end,
                },
                Err(end) => end,
            };
            let report = match self.detour(true).filter(|_| matches!(end, End::Stalled)) {
                Some(Detour::Plan) => self.seek_plan()?,
                Some(Detour::Ray) => self.seek_ray()?,
                None => Some(self.conclude(end)),
            };
            if let Some(report) = report {
                return Ok(report);
            }
        }
    }

    /// What to settle before going on, if the search shows signs of an infeasible or unbounded model.
    fn detour(&self, is_stalled: bool) -> Option<Detour> {
        let search = &self.search;
        let seeks_ray = !self.has_sought_ray
            && search.bound().is_none()
            && (is_stalled || search.may_be_unbounded());
        let seeks_plan = !self.has_sought_plan
            && search.plan().is_none()
            && (is_stalled || seeks_ray || search.may_be_infeasible());
        seeks_plan
            .then_some(Detour::Plan)
            .or(seeks_ray.then_some(Detour::Ray))
    }

    /// The optimum, if the bounds are close enough and the proof holds.
    fn try_optimal(&mut self) -> Option<Report> {
        let (search, gap) = (&self.search, self.search.gap());
        let step_work = self.model.network().arc_count() + search.dimension().pow(3) / 8 + 100;
        let finest = 10.0 * RESOLUTION * search.money();
        let is_polishing = search.steps() * step_work < POLISHING_WORK && gap > finest;
        let wanted = 0.98 * self.judge.budget.settings.gap().value() * search.plan()?.value.abs();
        if gap > wanted.max(finest)
            || gap.max(0.0) >= 0.5 * self.refused_gap
            || (is_polishing && self.unpolished.is_some())
        {
            return None;
        }
        let restored = self.restore();
        match restored.and_then(|(values, duals)| self.judge.optimal(values, duals)) {
            None => self.refused_gap = gap.max(0.0),
            report if is_polishing => self.unpolished = report,
            report => return report,
        }
        None
    }

    fn show(&self) {
        let sense = if self.judge.original.program.is_maximization() {
            -1.0
        } else {
            1.0
        };
        let value = |mixture: &Mixture| sense * mixture.value;
        self.judge.budget.show(
            self.search.plan().map(value),
            self.search.bound().map(value),
        );
    }

    fn restore(&mut self) -> Option<(Vec<f64>, Vec<f64>)> {
        let (plan, bound) = (self.search.plan()?.clone(), self.search.bound().cloned());
        self.search.restore(Some(&plan), bound.as_ref())
    }

    /// The report of a search that cannot go on.
    fn conclude(&mut self, end: End) -> Report {
        let status = match end {
            End::Contradiction(duals) => match infeasible_by(&self.judge, &mut self.search, &duals)
            {
                Some(report) => return report,
                None => Status::Stalled,
            },
            End::Limit(limit) => Status::Stopped(limit),
            End::Stalled => Status::Stalled,
        };
        let Some((values, duals)) = self.restore() else {
            return self.unpolished.take().unwrap_or(Report::new(status));
        };
        let optimal = self.judge.optimal(values.clone(), duals.clone());
        let optimal = optimal.or(self.unpolished.take());
        optimal.unwrap_or_else(|| self.judge.best_so_far(status, values, duals))
    }

    /// Phase 1: minimises the infeasibility alone, until there is a plan or a proof that none exists.
    fn seek_plan(&mut self) -> Result<Option<Report>, Error> {
        self.has_sought_plan = true;
        let (variant, budget) = (variants::without_costs(self.model)?, self.judge.budget);
        let mut search = Search::new(
            &variant,
            self.scales,
            self.search.last_columns(),
            OVERSHOOT,
            budget,
        )?;
        let mut refused = RESOLUTION * search.money();
        loop {
            let surveyed = search.survey();
            self.show();
            if let Some(plan) = search.plan().cloned() {
                search
                    .restore(Some(&plan), None)
                    .into_iter()
                    .for_each(|(values, _)| self.search.adopt(values));
                return Ok(None);
            }
            if let Some(bound) = search
                .bound()
                .filter(|bound| bound.value > refused)
                .cloned()
            {
                if let Some(report) = infeasible_by(&self.judge, &mut search, &bound) {
                    return Ok(Some(report));
                }
                refused = bound.value;
            }
            match surveyed.and_then(|minima| search.step(minima, budget)) {
                Ok(()) => {}
                Err(End::Contradiction(duals)) => {
                    return Ok(infeasible_by(&self.judge, &mut search, &duals));
                }
                Err(End::Limit(limit)) => return Ok(Some(Report::new(Status::Stopped(limit)))),
                Err(End::Stalled) => return Ok(None),
            }
        }
    }

    /// Minimises the cost over the directions that meet no limit, until one is a ray or none can be.
    fn seek_ray(&mut self) -> Result<Option<Report>, Error> {
        self.has_sought_ray = true;
        let Some((values, _)) = self.restore() else {
            return Ok(None);
        };
        let (variant, budget) = (variants::recession_cone(self.model)?, self.judge.budget);
        let scales = Scales::new(&variant);
        let mut search = Search::new(&variant, &scales, &scales.sizes, OVERSHOOT, budget)?;
        let mut refused = 0.0;
        loop {
            let surveyed = search.survey();
            self.show();
            if let Some(plan) = search.plan().filter(|plan| plan.value < refused).cloned() {
                let ray = search.restore(Some(&plan), None);
                if let Some(report) = ray.and_then(|(ray, _)| self.judge.unbounded(&values, &ray)) {
                    return Ok(Some(report));
                }
                refused = plan.value;
            }
            if search
                .bound()
                .is_some_and(|bound| bound.value >= refused - RESOLUTION * search.money())
            {
                return Ok(None);
            }
            match surveyed.and_then(|minima| search.step(minima, budget)) {
                Ok(()) => {}
                Err(End::Limit(limit)) => return Ok(Some(self.conclude(End::Limit(limit)))),
                Err(_) => return Ok(None),
            }
        }
    }
}

fn infeasible_by(judge: &Judge, search: &mut Search, duals: &Mixture) -> Option<Report> {
    judge.infeasible(&search.restore(None, Some(duals))?.1)
}
