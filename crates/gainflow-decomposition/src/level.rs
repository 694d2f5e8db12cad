//! The level method of Lemaréchal, Nemirovskii and Nesterov (1995), for a saddle point.
//!
//! The *lower* master minimises the cuts over the side columns, and its weights mix the solves'
//! duals. The *upper* master maximises the plans' Lagrangians over the prices, and its weights mix
//! the plans. The next trial is the nearest one at which the two promise to close part of the gap.
//!
//! A box on the columns, a box on the prices and the penalty keep all this finite. Each grows when
//! it, rather than the gap, holds the search back, and none has a part in [`Search::plan`] or
//! [`Search::bound`].

mod bundle;
mod repair;
mod step;
mod trial;

use std::rc::Rc;

use gainflow_model::Limit;
use gainflow_program::{Error, NearNetwork};

use crate::budget::Budget;
use crate::master::{Domain, Master, Metric, Minimum, add_multiple};
use crate::scales::Scales;
use crate::subproblem::{MARGIN, Measure, PricedSide, Subproblem};
use bundle::{Bundle, Item};
pub(crate) use bundle::{Mixture, Source};
use repair::Repair;
pub(crate) use step::LEAST_REACH;
use step::{Patience, Stride};

/// The first box, as a multiple of the side columns' typical sizes.
const FIRST_BOX: f64 = 1e4;
/// A box or the penalty grows once it accounts for this multiple of the gap.
const BINDING: f64 = 3.0;
/// They grow tenfold, and at most so often in all.
const MOST_GROWTHS: usize = 40;
/// Relative to the money at stake, the masters resolve no smaller gap.
pub(crate) const RESOLUTION: f64 = 1e-13;

/// Why a search cannot go on.
pub(crate) enum End {
    Limit(Limit),
    Stalled,
    /// The rows that bound the side columns contradict each other, by these duals.
    Contradiction(Mixture),
}

/// A bundle, and the master over it.
struct Model {
    bundle: Bundle,
    domain: Domain,
    master: Master,
}

pub(crate) struct Search<'a> {
    subproblem: Subproblem<'a>,
    model: &'a NearNetwork,
    lower: Model,
    upper: Model,
    /// The upper master over the plans without artificial flow.
    feasible_master: Master,
    metric: Metric,
    penalty: f64,
    /// Without costs, any penalty and any box on the prices is as good as another.
    has_costs: bool,
    noise: f64,
    /// The size of the objective's terms.
    money: f64,
    least_money: f64,
    /// The best feasible plan and the best duals.
    plan: Option<Mixture>,
    bound: Option<Mixture>,
    /// The last trial's side columns and prices.
    last: Vec<f64>,
    stride: Stride,
    repair: Repair,
    patience: Patience,
    /// The masters' operations so far, roughly.
    master_work: f64,
    steps: usize,
    primal_growths: usize,
    dual_growths: usize,
    /// The gap of the penalised model within the boxes.
    penalised_gap: f64,
}

impl<'a> Search<'a> {
    /// Starts at these side columns, or as near as their constraints allow.
    pub(crate) fn new(
        model: &'a NearNetwork,
        scales: &Scales,
        start: &[f64],
        reach: f64,
        budget: &Budget,
    ) -> Result<Search<'a>, Error> {
        let subproblem = Subproblem::new(model, scales.amount, true, budget)?;
        let mut columns = Domain {
            bounds: model.columns().iter().map(|column| column.bounds).collect(),
            origin: Vec::new(),
            radii: scales.sizes.iter().map(|size| FIRST_BOX * size).collect(),
            worths: scales.worths.clone(),
        };
        let mut origin = start.to_vec();
        columns.clamp(&mut origin);
        columns.origin = origin;
        let prices = price_domain(subproblem.sides(), scales);
        let new_model = |domain| Model {
            bundle: Bundle::default(),
            domain,
            master: Master::default(),
        };
        Ok(Search {
            subproblem,
            model,
            feasible_master: Master::default(),
            metric: Metric::new([&columns.worths[..], &prices.worths].concat()),
            penalty: scales.penalty,
            has_costs: model.columns().iter().any(|column| column.cost != 0.0)
                || model.network().arcs().iter().any(|arc| arc.cost() != 0.0),
            noise: MARGIN * MARGIN * budget.tolerance(),
            money: scales.penalty * scales.amount,
            least_money: scales.money,
            plan: None,
            bound: None,
            last: [&columns.origin[..], &prices.origin].concat(),
            lower: new_model(columns),
            upper: new_model(prices),
            stride: Stride::new(reach),
            repair: Repair::new(),
            patience: Patience::from_step(0),
            master_work: 0.0,
            steps: 0,
            primal_growths: 0,
            dual_growths: 0,
            penalised_gap: f64::INFINITY,
        })
    }

    pub(crate) fn plan(&self) -> Option<&Mixture> {
        self.plan.as_ref()
    }

    pub(crate) fn bound(&self) -> Option<&Mixture> {
        self.bound.as_ref()
    }

    pub(crate) fn gap(&self) -> f64 {
        self.plan()
            .zip(self.bound())
            .map_or(f64::INFINITY, |(plan, bound)| plan.value - bound.value)
    }

    pub(crate) fn money(&self) -> f64 {
        self.money
    }

    pub(crate) fn steps(&self) -> usize {
        self.steps
    }

    /// Whether the side columns, or a ray that no price stops, have run into a box.
    pub(crate) fn may_be_unbounded(&self) -> bool {
        self.primal_growths > 0
    }

    /// Whether a search that has no plan yet should have found one by now.
    pub(crate) fn may_be_infeasible(&self) -> bool {
        self.penalised_gap < 1e-2 * self.money || self.dual_growths > 1 || !self.has_costs
    }

    pub(crate) fn dimension(&self) -> usize {
        self.last.len()
    }

    pub(crate) fn last_columns(&self) -> &[f64] {
        &self.last[..self.model.columns().len()]
    }

    /// Takes in a feasible plan from elsewhere.
    pub(crate) fn adopt(&mut self, values: Vec<f64>) {
        let measure = self.subproblem.measure(&values);
        let cost = measure.cost;
        let source = self.add_values(measure, values, true);
        self.plan.get_or_insert(Mixture {
            value: cost,
            parts: vec![(source, 1.0)],
        });
        self.patience = Patience::from_step(self.steps);
    }

    /// The values of one mixture and the duals of another, in the order of the model's columns and rows.
    pub(crate) fn restore(
        &mut self,
        plan: Option<&Mixture>,
        bound: Option<&Mixture>,
    ) -> Option<(Vec<f64>, Vec<f64>)> {
        let network = self.model.network();
        let mut values = vec![0.0; network.arc_count() + self.model.columns().len()];
        let mut duals = vec![0.0; network.node_count() + self.model.rows().len()];
        let of_plan = plan
            .iter()
            .flat_map(|plan| &plan.parts)
            .map(|(source, weight)| (source, [*weight, 0.0]));
        let of_bound = bound
            .iter()
            .flat_map(|bound| &bound.parts)
            .map(|(source, weight)| (source, [0.0, *weight]));
        let mut records = Vec::new();
        for (source, weights) in of_plan.chain(of_bound) {
            match &**source {
                Source::Solve(record) => records.push((record, weights)),
                Source::Values(own) => add_multiple(&mut values, weights[0], own),
                Source::Rows(rows) => rows.iter().for_each(|&(row, dual)| {
                    duals[network.node_count() + row] += weights[1] * dual
                }),
            }
        }
        self.subproblem
            .replay(records.into_iter(), &mut values, &mut duals)?;
        Some((values, duals))
    }

    /// Solves the masters, and updates the best plan and bound.
    pub(crate) fn survey(&mut self) -> Result<[Minimum; 2], End> {
        loop {
            let planes = self
                .lower
                .bundle
                .items
                .len()
                .max(self.upper.bundle.items.len());
            self.master_work += self.dimension().pow(2) as f64 * planes as f64;
            let [lower, upper] = [&mut self.lower, &mut self.upper].map(|model| {
                let minimum = model.master.solve(
                    &model.domain,
                    &model.bundle.planes(|_| true),
                    self.money,
                    self.noise,
                )?;
                model.bundle.mark_used(&minimum);
                Some(minimum)
            });
            let (lower, upper) = lower.zip(upper).ok_or(End::Stalled)?;
            if lower.value == f64::INFINITY && lower.box_share == 0.0 {
                return Err(End::Contradiction(
                    self.lower.bundle.mixture(&lower, lower.bound),
                ));
            }
            self.keep_best(&lower, &upper);
            self.penalised_gap = -upper.value - lower.value;
            if !self.grow(&lower, &upper)? {
                return Ok([lower, upper]);
            }
        }
    }

    fn keep_best(&mut self, lower: &Minimum, upper: &Minimum) {
        let best = self
            .bound
            .as_ref()
            .map_or(f64::NEG_INFINITY, |best| best.value);
        // A later mixture of the same worth may pass a check that the earlier one failed.
        if lower.value.is_finite() && lower.bound.is_finite() && lower.bound >= best {
            self.bound = Some(self.lower.bundle.mixture(lower, lower.bound));
        }
        let bundle = &mut self.upper.bundle;
        let feasible = match upper.bound.is_finite()
            && bundle.weighted(upper).all(|(item, _)| item.shortage == 0.0)
        {
            true => Some(upper.clone()),
            false => {
                // Breaking a side row a little may be cheap within the box, and is still no plan.
                let mut domain = self.upper.domain.clone();
                domain
                    .radii
                    .iter_mut()
                    .for_each(|radius| *radius *= FIRST_BOX);
                let planes = bundle.planes(|item| item.shortage == 0.0);
                self.feasible_master
                    .solve(&domain, &planes, self.money, self.noise)
            }
        };
        let Some(feasible) = feasible.filter(|feasible| feasible.value.is_finite()) else {
            return;
        };
        bundle.mark_used(&feasible);
        let best = self.plan.as_ref().map_or(f64::INFINITY, |best| best.value);
        if feasible.bound.is_finite() && -feasible.bound <= best {
            self.plan = Some(bundle.mixture(&feasible, -feasible.bound));
        }
    }

    /// Grows whichever of the boxes and the penalty holds the search back, and says if one did.
    fn grow(&mut self, lower: &Minimum, upper: &Minimum) -> Result<bool, End> {
        let shortage: f64 = self
            .upper
            .bundle
            .weighted(upper)
            .map(|(item, weight)| weight * item.shortage)
            .sum();
        let threshold = match (lower.value, upper.value) {
            (f64::INFINITY, _) | (_, f64::INFINITY) => 0.0,
            _ if self.penalised_gap <= RESOLUTION * self.money && self.gap() == f64::INFINITY => {
                0.0
            }
            _ => BINDING * self.penalised_gap.max(RESOLUTION * self.money),
        };
        let grows_columns = upper.value != f64::INFINITY && lower.box_share > threshold;
        // Too low a penalty can be all that makes the columns run away.
        let threshold = if grows_columns { 0.0 } else { threshold };
        let [grows_prices, grows_penalty] = [upper.box_share, self.penalty * shortage]
            .map(|share| self.has_costs && lower.value != f64::INFINITY && share > threshold);
        let is_blocked = upper.value == f64::INFINITY;
        self.primal_growths += usize::from(grows_columns || is_blocked);
        self.dual_growths += usize::from(grows_prices || grows_penalty);
        if !(grows_columns || grows_prices || grows_penalty) {
            return if is_blocked {
                Err(End::Stalled)
            } else {
                Ok(false)
            };
        }
        if self.primal_growths + self.dual_growths > MOST_GROWTHS {
            return Err(End::Stalled);
        }
        for (model, grows) in [
            (&mut self.lower, grows_columns),
            (&mut self.upper, grows_prices),
        ] {
            model
                .domain
                .radii
                .iter_mut()
                .filter(|_| grows)
                .for_each(|radius| *radius *= 10.0);
        }
        if grows_penalty {
            self.penalty *= 10.0;
            for item in &mut self.upper.bundle.items {
                item.plane.constant = -(item.cost + self.penalty * item.shortage);
            }
        }
        self.patience = Patience::from_step(self.steps);
        Ok(true)
    }

    fn add_values(&mut self, measure: Measure, values: Vec<f64>, is_plan: bool) -> Rc<Source> {
        let columns = values[self.model.network().arc_count()..].to_vec();
        let source = Rc::new(Source::Values(values));
        self.upper.bundle.push(Item::of_values(
            measure,
            is_plan,
            self.penalty,
            source.clone(),
            columns,
        ));
        source
    }
}

/// A price is worth the size of its row's terms, and at first may make an arc as dear as the penalty.
fn price_domain(sides: &[PricedSide], scales: &Scales) -> Domain {
    let largest = |side: &PricedSide| {
        side.row
            .arcs
            .iter()
            .fold(0.0, |most: f64, entry| most.max(entry.1.abs()))
    };
    let worth = |side: &PricedSide| {
        let of_columns = side
            .row
            .columns
            .iter()
            .map(|&(at, entry)| entry.abs() * scales.sizes[at]);
        let of_arcs: f64 = side
            .row
            .arcs
            .iter()
            .map(|entry| entry.1.abs() * scales.amount)
            .sum();
        (side.side.abs() + of_columns.sum::<f64>()).clamp(0.01 * of_arcs, of_arcs)
    };
    Domain {
        bounds: sides.iter().map(PricedSide::price_bounds).collect(),
        origin: vec![0.0; sides.len()],
        radii: sides
            .iter()
            .map(|side| scales.penalty / largest(side))
            .collect(),
        worths: sides.iter().map(worth).collect(),
    }
}
