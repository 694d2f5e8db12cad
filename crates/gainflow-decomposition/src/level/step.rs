//! One step of the search: where to solve next, and what to learn from it.

use std::rc::Rc;

use super::bundle::Item;
use super::trial::{self, Half};
use super::{End, RESOLUTION, Search, Source};
use crate::budget::Budget;
use crate::master::{Domain, Minimum, dot, memory};
use crate::subproblem::{Evaluation, Measure, Trial};

/// A step aims to close this share of the gap,
const LEVEL: f64 = 0.5;
/// or nearly all of it where the cuts seem exact,
const BOLD_LEVEL: f64 = 1.0 - 1e-6;
/// but at first for no more than this share of the money at stake, since the first bounds are wild.
pub(crate) const LEAST_REACH: f64 = 0.15;
/// Within this share of the money, exact cuts lead to their own lowest point.
const VERTEX_GAP: f64 = 1e-4;
/// A step of full reach is followed by a longer one if its end still falls by this share of its aim.
const STILL_FALLING: f64 = 0.3;

/// The masters may work for some 10 to 30 ms an arc, and a network counts as at least so many.
const MASTER_WORK_PER_ARC: f64 = 1e7;
const LEAST_ARCS: f64 = 1500.0;

/// What the last step says about the length of the next.
pub(super) struct Stride {
    /// The share of the money that one step may aim for.
    reach: f64,
    /// The gain that a step of full reach aimed for, and where it began.
    aim: Option<(f64, Vec<f64>)>,
    /// Whether the last solve repeated a known cut and plan, so that the masters are probably exact here.
    is_exact: bool,
    has_failed: bool,
}

impl Stride {
    pub(super) fn new(reach: f64) -> Stride {
        Stride {
            reach,
            aim: None,
            is_exact: false,
            has_failed: false,
        }
    }
}

/// Ends a search whose gaps have stopped shrinking.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// The penalised gap and the true one when they last shrank, and the step at which one did.
    gaps: [f64; 2],
    step: usize,
}

impl Patience {
    pub(super) fn from_step(step: usize) -> Patience {
        Patience {
            gaps: [f64::INFINITY; 2],
            step,
        }
    }
}

impl Search<'_> {
    /// Solves the network at the next trial, given the masters from [`survey`](Self::survey).
    pub(crate) fn step(&mut self, minima: [Minimum; 2], budget: &Budget) -> Result<(), End> {
        self.require_progress()?;
        let mut trial = self.next_trial(minima, budget)?;
        let evaluation = self
            .subproblem
            .evaluate(&mut trial, budget)
            .map_err(End::Limit)?;
        self.last = [&trial.columns[..], &trial.prices].concat();
        self.steps += 1;
        self.absorb(evaluation, trial);
        Ok(())
    }

    /// A gap must shrink by 30% in `40 + 4·dimension` steps. There are at most 25 times as many in all,
    /// or fewer where the masters outweigh the network, as in a general linear program.
    fn require_progress(&mut self) -> Result<(), End> {
        let (gaps, patience) = ([self.penalised_gap, self.gap()], &mut self.patience);
        for (gap, mark) in gaps.into_iter().zip(&mut patience.gaps) {
            if gap < 0.7 * *mark && *mark > RESOLUTION * self.money {
                (*mark, patience.step) = (gap, self.steps);
            }
        }
        let (idle, allowed) = (self.steps - patience.step, 40 + 4 * self.last.len());
        if 2 * idle > allowed {
            self.stride.reach = (4.0 * self.stride.reach).min(1e6);
        }
        let arcs = self.model.network().arc_count() as f64;
        let most_work = MASTER_WORK_PER_ARC * arcs.max(LEAST_ARCS);
        match idle > allowed || self.steps > 25 * allowed || self.master_work > most_work {
            true => Err(End::Stalled),
            false => Ok(()),
        }
    }

    /// Adds the constraints on the side columns as trials break them, until one breaks none. Where
    /// rounding defeats the projection, the masters' own vertices serve.
    fn next_trial(&mut self, mut minima: [Minimum; 2], budget: &Budget) -> Result<Trial, End> {
        let mut is_vertex = false;
        loop {
            budget.remainder().map_err(End::Limit)?;
            let projected = if is_vertex {
                None
            } else {
                self.next_point(&minima)
            };
            is_vertex = projected.is_none();
            let mut columns =
                projected.unwrap_or_else(|| [&minima[0].point[..], &minima[1].point].concat());
            let mut prices = columns.split_off(self.model.columns().len());
            self.lower.domain.clamp(&mut columns);
            let (breaches, known) = (
                self.subproblem.breaches(&columns),
                self.lower.bundle.items.len(),
            );
            if breaches.is_empty() {
                self.upper.domain.clamp(&mut prices);
                self.upper
                    .domain
                    .drop_round_off(&mut prices, self.least_money);
                return Ok(Trial::new(columns, prices, self.penalty));
            }
            for breach in breaches {
                if !self.lower.bundle.holds(&breach.plane) {
                    let source = Rc::new(Source::Rows(breach.duals));
                    self.lower
                        .bundle
                        .push(Item::of_duals(breach.plane, source, Vec::new()));
                }
            }
            match self.lower.bundle.items.len() > known {
                true => (minima, is_vertex) = (self.survey()?, false),
                false if is_vertex => return Err(End::Stalled),
                false => is_vertex = true,
            }
        }
    }

    /// The side columns and then the prices; `None` for the masters' own vertices.
    fn next_point(&mut self, [lower, upper]: &[Minimum; 2]) -> Option<Vec<f64>> {
        let split = self.model.columns().len();
        let columns = self
            .upper
            .bundle
            .centre(upper)
            .unwrap_or_else(|| self.last[..split].to_vec());
        let prices = self
            .lower
            .bundle
            .centre(lower)
            .unwrap_or_else(|| self.last[split..].to_vec());
        let centre = [&columns[..], &prices].concat();
        if self.stride.has_failed {
            return Some(
                centre
                    .iter()
                    .zip(&self.last)
                    .map(|(near, far)| 0.5 * (near + far))
                    .collect(),
            );
        }
        let gap = self.penalised_gap.max(0.0);
        let true_gap = self
            .plan()
            .map_or(f64::INFINITY, |plan| plan.value - lower.value);
        let is_short = self
            .upper
            .bundle
            .weighted(upper)
            .any(|(item, _)| item.shortage > 0.0);
        let is_open = is_short && true_gap > 10.0 * RESOLUTION * self.money;
        if self.repair.is_due(is_open, true_gap, gap, prices.len()) {
            let is_true = |item: &Item| item.shortage == 0.0 || !item.plane.is_cut;
            let mut point = self
                .project(&centre, is_true, LEVEL, LEVEL * true_gap)
                .unwrap_or(centre);
            let moved = super::repair::towards_plans(
                &self.upper.bundle,
                &columns,
                &prices,
                lower.value,
                true_gap,
            );
            point[..split].copy_from_slice(&moved);
            return Some(point);
        }
        let is_inside = self.lower.domain.is_inside_box(&lower.point)
            && self.upper.domain.is_inside_box(&upper.point);
        if self.stride.is_exact && is_inside && gap < VERTEX_GAP * self.money {
            return None;
        }
        let level = if self.stride.is_exact {
            BOLD_LEVEL
        } else {
            LEVEL
        };
        let gain = (level * gap).min(self.stride.reach * self.money);
        self.stride.aim = (gain < level * gap && gap.is_finite()).then(|| (gain, centre.clone()));
        self.project(&centre, |_| true, level, gain)
    }

    fn project(
        &self,
        centre: &[f64],
        counts: impl Fn(&Item) -> bool,
        level: f64,
        gain: f64,
    ) -> Option<Vec<f64>> {
        let within = |domain: &Domain| {
            let halves = [
                Half {
                    domain,
                    planes: self.lower.bundle.planes(|_| true),
                },
                Half {
                    domain: &self.upper.domain,
                    planes: self.upper.bundle.planes(&counts),
                },
            ];
            let slack = 1e-2 * (1.0 - level) * gain;
            trial::nearest(&halves, centre, self.metric.axes(), gain, slack)
        };
        // A capacity of exactly 0 leaves the duals behind it arbitrary, and so gives a weak cut.
        let interior = self
            .lower
            .domain
            .off_lower_bounds(0.5 * (1.0 - level) * gain);
        interior.iter().chain([&self.lower.domain]).find_map(within)
    }

    fn absorb(&mut self, evaluation: Evaluation, trial: Trial) {
        self.stride.has_failed = false;
        match evaluation {
            Evaluation::Optimal {
                measure,
                cut,
                record,
            } => {
                self.note_money(&measure);
                let of_prices = measure.excesses.iter().map(|excess| -excess);
                self.note_slope(
                    &cut.slope
                        .iter()
                        .copied()
                        .chain(of_prices)
                        .collect::<Vec<_>>(),
                );
                let source = Rc::new(Source::Solve(record));
                let plan =
                    Item::of_values(measure, true, self.penalty, source.clone(), trial.columns);
                self.stride.is_exact =
                    self.lower.bundle.holds(&cut) && self.upper.bundle.holds(&plan.plane);
                self.lower
                    .bundle
                    .push(Item::of_duals(cut, source, trial.prices));
                self.upper.bundle.push(plan);
                for model in [&mut self.lower, &mut self.upper] {
                    model.bundle.forget_idle(memory(self.last.len()));
                }
            }
            Evaluation::Unbounded([plan, ray]) => {
                self.add_values(plan.0, plan.1, true);
                self.add_values(ray.0, ray.1, false);
            }
            Evaluation::Failed => self.stride.has_failed = true,
        }
    }

    fn note_money(&mut self, measure: &Measure) {
        let money = (measure.turnover + self.penalty * measure.shortage).max(self.least_money);
        let is_best =
            measure.shortage == 0.0 && self.plan().is_none_or(|plan| measure.cost < plan.value);
        if money < self.money || self.steps == 1 || is_best {
            self.money = money;
        }
    }

    fn note_slope(&mut self, slope: &[f64]) {
        self.metric
            .learn(self.last.iter().copied(), slope.iter().copied());
        if let Some((gain, centre)) = self.stride.aim.take() {
            self.stride.reach =
                match dot(slope, &centre) - dot(slope, &self.last) >= STILL_FALLING * gain {
                    true => 2.0 * self.stride.reach,
                    false => (0.5 * self.stride.reach).max(LEAST_REACH),
                };
        }
    }
}
