//! The network that is left when the side columns are fixed and the side rows priced.
//!
//! Artificial arcs at a penalty keep it feasible. That only narrows its duals, so its cuts hold for
//! the true model whatever the penalty; and a plan that uses them is never called feasible.

mod artificial;
mod bounds;
mod record;

use gainflow_basis::Basis;
use gainflow_model::{ArcId, Edit, Limit, Network, NodeId, Outcome, accurate_sum};
use gainflow_program::{Error, Interval, LinkingRow, NearNetwork, Verdict};
use gainflow_simplex::{Estimate, Report, Solver};

use crate::budget::Budget;
use crate::master::{Plane, add_multiple, dot};
pub(crate) use bounds::Breach;
use bounds::MovingBounds;
pub(crate) use record::Record;

/// A priced cost or a supply below this share of its terms is round-off. Left alone, it would make
/// a free arc unbounded or a closed node infeasible.
const CANCELLED: f64 = 1e-13;
/// A ray that pays less than this share of its priced terms is free; so many are corrected in a trial.
const FREE_RAY: f64 = 1e-11;
const MOST_CORRECTIONS: usize = 20;
/// What the search takes as feasible is within this share of the tolerance.
pub(crate) const MARGIN: f64 = 0.02;

/// Where the network is solved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trial {
    pub(crate) columns: Vec<f64>,
    /// One for each [`PricedSide`].
    pub(crate) prices: Vec<f64>,
    pub(crate) penalty: f64,
    /// Changes of cost that stop rays from paying by round-off alone.
    corrections: Vec<(ArcId, f64)>,
}

impl Trial {
    pub(crate) fn new(columns: Vec<f64>, prices: Vec<f64>, penalty: f64) -> Trial {
        Trial {
            columns,
            prices,
            penalty,
            corrections: Vec::new(),
        }
    }
}

/// One side of a side row, as `sign·(sum − side) ≤ 0`; or both sides of an equation.
#[derive(Clone, Copy)]
pub(crate) struct PricedSide<'a> {
    index: usize,
    pub(crate) row: LinkingRow<'a>,
    sign: f64,
    pub(crate) side: f64,
}

impl PricedSide<'_> {
    pub(crate) fn price_bounds(&self) -> Interval {
        let is_equation = self.row.sides.lower == self.row.sides.upper;
        Interval::new(
            if is_equation { f64::NEG_INFINITY } else { 0.0 },
            f64::INFINITY,
        )
    }
}

/// What a plan or a ray costs, and how far it is from feasible.
#[derive(Clone, Debug)]
pub(crate) struct Measure {
    pub(crate) cost: f64,
    /// The sum of the sizes of the cost's terms.
    pub(crate) turnover: f64,
    /// The artificial flow, or 0 if that is within the tolerance at every node.
    pub(crate) shortage: f64,
    /// For each priced side, how far it is exceeded, and the size of its terms.
    pub(crate) excesses: Vec<f64>,
    pub(crate) sizes: Vec<f64>,
}

impl Measure {
    /// The Lagrangian at the trial's prices and penalty.
    pub(crate) fn value(&self, trial: &Trial) -> f64 {
        self.cost + trial.penalty * self.shortage + dot(&self.excesses, &trial.prices)
    }
}

pub(crate) enum Evaluation {
    Optimal {
        measure: Measure,
        cut: Plane,
        record: Record,
    },
    /// A plan and a ray, each as the arcs' flows and then the side columns.
    Unbounded([(Measure, Vec<f64>); 2]),
    /// The simplex could not decide.
    Failed,
}

pub(crate) struct Subproblem<'a> {
    data: Data<'a>,
    solver: Solver,
}

/// How the network follows from a trial.
struct Data<'a> {
    model: &'a NearNetwork,
    bounds: MovingBounds<'a>,
    sides: Vec<PricedSide<'a>>,
    /// The arcs in side rows, and the nodes that side columns supply.
    priced_arcs: Vec<ArcId>,
    supplied_nodes: Vec<NodeId>,
    /// The error that counts as none in an amount, relative and at least.
    slack: (f64, f64),
}

impl<'a> Subproblem<'a> {
    /// `amount` is a typical flow.
    pub(crate) fn new(
        model: &'a NearNetwork,
        amount: f64,
        is_elastic: bool,
        budget: &Budget,
    ) -> Result<Subproblem<'a>, Error> {
        let mut sides = Vec::new();
        for (index, row) in model
            .rows()
            .enumerate()
            .filter(|(_, row)| row.arcs.len() > 1)
        {
            let Interval { lower, upper } = row.sides;
            let both = [(1.0, upper), (-1.0, lower)]
                .into_iter()
                .take(1 + usize::from(lower < upper));
            let finite = both.filter(|(_, side)| side.is_finite());
            sides.extend(finite.map(|(sign, side)| PricedSide {
                index,
                row,
                sign,
                side,
            }));
        }
        let bounds = MovingBounds::new(model);
        let mut network = model.network().clone();
        if is_elastic {
            artificial::add_arcs(&mut network, model, &bounds)?;
        }
        let supplies = model.columns().iter().flat_map(|column| &column.supplies);
        let tolerance = MARGIN * budget.tolerance();
        let data = Data {
            model,
            bounds,
            priced_arcs: distinct(sides.iter().flat_map(|side| side.row.arcs)),
            supplied_nodes: distinct(supplies),
            sides,
            slack: (tolerance, tolerance * amount.min(1.0)),
        };
        Ok(Subproblem {
            data,
            solver: Solver::new(network, budget.settings.simplex().clone()),
        })
    }

    pub(crate) fn sides(&self) -> &[PricedSide<'a>] {
        &self.data.sides
    }

    /// The worst few ways in which these side columns cross an arc's bounds or break a row of their own.
    pub(crate) fn breaches(&mut self, columns: &[f64]) -> Vec<Breach> {
        self.data.bounds.place(columns);
        self.data.bounds.breaches(columns, self.data.slack)
    }

    /// Solves the network at a trial without [`breaches`](Self::breaches).
    ///
    /// The prices often lie where a known ray costs exactly 0. If round-off makes it pay, the trial
    /// gets a correction of that size to one arc's cost.
    pub(crate) fn evaluate(
        &mut self,
        trial: &mut Trial,
        budget: &Budget,
    ) -> Result<Evaluation, Limit> {
        loop {
            let evaluation = self.solve(trial, budget)?;
            let Evaluation::Unbounded([_, (measure, ray)]) = &evaluation else {
                return Ok(evaluation);
            };
            let priced = trial
                .prices
                .iter()
                .zip(&measure.sizes)
                .map(|(price, size)| price.abs() * size);
            let own = self
                .solver
                .network()
                .arcs()
                .iter()
                .take(self.data.model.network().arc_count());
            let profit = -accurate_sum(own.zip(ray).map(|(arc, change)| arc.cost() * change))
                - trial.penalty * measure.shortage;
            let is_round_off = profit <= FREE_RAY * priced.sum::<f64>();
            let arcs = self
                .data
                .priced_arcs
                .iter()
                .map(|&id| (id, ray[id.index()]));
            match arcs.max_by(|first, second| first.1.abs().total_cmp(&second.1.abs())) {
                Some((id, change))
                    if is_round_off
                        && change != 0.0
                        && trial.corrections.len() < MOST_CORRECTIONS =>
                {
                    trial.corrections.push((id, profit / change));
                }
                _ => return Ok(evaluation),
            }
        }
    }

    fn solve(&mut self, trial: &Trial, budget: &Budget) -> Result<Evaluation, Limit> {
        if !self.prepare(trial, budget)? {
            return Ok(Evaluation::Failed);
        }
        let (data, mut report) = (&self.data, None);
        let of_optimum = |network: &Network, flows: &[f64], potentials: &[f64]| {
            let measure = data.measure(network, flows, &trial.columns, 1.0);
            let cut = data.cut(network, potentials, trial, &measure);
            (measure, cut)
        };
        let mut optimum = match self.solver.estimate() {
            Ok(Estimate::Unchecked(found)) => {
                budget.count_solve(found.iterations());
                Some(of_optimum(
                    found.network(),
                    found.flows(),
                    found.potentials(),
                ))
            }
            Ok(Estimate::Report(checked)) => {
                budget.count_solve(report.insert(checked).iterations());
                None
            }
            _ => None,
        };
        let network = self.solver.network();
        match report.as_ref().map(Report::outcome) {
            Some(Outcome::Optimal(found)) => {
                optimum = Some(of_optimum(network, found.flows(), found.potentials()))
            }
            Some(Outcome::Unbounded(proof)) => {
                let still = vec![0.0; trial.columns.len()];
                let parts = [
                    (proof.flows(), &trial.columns, 1.0),
                    (proof.ray(), &still, 0.0),
                ];
                return Ok(Evaluation::Unbounded(parts.map(
                    |(flows, columns, weight)| {
                        (
                            data.measure(network, flows, columns, weight),
                            data.values(flows, columns),
                        )
                    },
                )));
            }
            Some(Outcome::Stopped(limit)) => return Err(*limit),
            _ => {}
        }
        Ok(match optimum.zip(self.solver.basis()) {
            Some(((measure, cut), basis)) => Evaluation::Optimal {
                measure,
                cut,
                record: Record::new(trial.clone(), &basis),
            },
            None => Evaluation::Failed,
        })
    }

    /// Makes the solver's network that of the trial; false if its numbers leave the range of `f64`.
    fn prepare(&mut self, trial: &Trial, budget: &Budget) -> Result<bool, Limit> {
        self.solver.set_settings(budget.remainder()?);
        let edits = self.data.edits(trial, self.solver.network());
        Ok(self.solver.apply(&edits).is_ok())
    }

    /// The simplex's own verdict on a model without sides, breaches or artificial arcs.
    pub(crate) fn verdict(&mut self, budget: &Budget) -> Result<Option<Verdict>, Limit> {
        let trial = Trial::new(Vec::new(), Vec::new(), 0.0);
        let Some(Ok(report)) = self.prepare(&trial, budget)?.then(|| self.solver.solve()) else {
            return Ok(None);
        };
        budget.count_solve(report.iterations());
        let duals = |potentials: &[f64], weight: f64| {
            self.data
                .duals(self.solver.network(), potentials, &trial, weight)
        };
        Ok(Some(match report.outcome() {
            Outcome::Optimal(found) => Verdict::Optimal {
                values: found.flows().to_vec(),
                duals: duals(found.potentials(), 1.0),
            },
            Outcome::Infeasible(proof) => {
                let potentials: Vec<f64> = proof.weights().iter().map(|weight| -weight).collect();
                Verdict::Infeasible {
                    weights: duals(&potentials, 0.0),
                }
            }
            Outcome::Unbounded(proof) => Verdict::Unbounded {
                values: proof.flows().to_vec(),
                ray: proof.ray().to_vec(),
            },
            Outcome::Stopped(limit) => return Err(*limit),
            _ => return Ok(None),
        }))
    }

    /// For a plan of the arcs' flows and then the side columns.
    pub(crate) fn measure(&self, values: &[f64]) -> Measure {
        let network = self.data.model.network();
        let (flows, columns) = values.split_at(network.arc_count());
        self.data.measure(network, flows, columns, 1.0)
    }

    /// Adds the plans of earlier solves to `values` and their duals to `duals`, with these two weights.
    pub(crate) fn replay<'r>(
        &mut self,
        records: impl Iterator<Item = (&'r Record, [f64; 2])>,
        values: &mut [f64],
        duals: &mut [f64],
    ) -> Option<()> {
        let mut network = self.solver.network().clone();
        for (record, [primal, dual]) in records {
            for edit in self.data.edits(&record.trial, &network) {
                let arc = |id: ArcId| network.arcs()[id.index()];
                match edit {
                    Edit::Cost(id, cost) => network.set_arc(id, arc(id).with_cost(cost)),
                    Edit::Bounds(id, lower, upper) => {
                        network.set_arc(id, arc(id).with_bounds(lower, upper))
                    }
                    Edit::Gain(id, gain) => network.set_arc(id, arc(id).with_gain(gain)),
                    Edit::Supply(node, supply) => network.set_supply(node, supply),
                }
                .ok()?;
            }
            let basis = Basis::from_status(&network, &record.basis()).ok()?;
            if primal > 0.0 {
                add_multiple(
                    values,
                    primal,
                    &self.data.values(&basis.flows(), &record.trial.columns),
                );
            }
            if dual > 0.0 {
                add_multiple(
                    duals,
                    dual,
                    &self
                        .data
                        .duals(&network, basis.potentials(), &record.trial, 1.0),
                );
            }
        }
        Some(())
    }
}

fn distinct<'e, K: Copy + Ord + 'e>(entries: impl Iterator<Item = &'e (K, f64)>) -> Vec<K> {
    let mut keys: Vec<K> = entries.map(|entry| entry.0).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// A sum that knows the size of its terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        (self.value, self.size) = (self.value + term, self.size + term.abs());
    }

    /// With a last term, and without mere round-off.
    fn plus(mut self, term: f64) -> f64 {
        self.add(term);
        if self.value.abs() <= CANCELLED * self.size {
            0.0
        } else {
            self.value
        }
    }
}

impl Data<'_> {
    /// What makes `network` that of the trial.
    fn edits(&mut self, trial: &Trial, network: &Network) -> Vec<Edit> {
        let (given, arcs) = (self.model.network(), network.arcs());
        self.bounds.place(&trial.columns);
        let mut edits: Vec<Edit> = (self.bounds.intervals())
            .filter(|(id, new)| {
                (arcs[id.index()].lower(), arcs[id.index()].upper()) != (new.lower, new.upper)
            })
            .map(|(id, new)| Edit::Bounds(id, new.lower, new.upper))
            .collect();
        let mut sums = vec![Sum::default(); self.priced_arcs.last().map_or(0, |arc| arc.number())];
        for (side, price) in self.sides.iter().zip(&trial.prices) {
            side.row
                .arcs
                .iter()
                .for_each(|&(id, entry)| sums[id.index()].add(side.sign * price * entry));
        }
        let priced = self.priced_arcs.iter().map(|&id| {
            let corrections = trial.corrections.iter().filter(|at| at.0 == id);
            let cost = sums[id.index()].plus(given.arcs()[id.index()].cost());
            (id, corrections.fold(cost, |cost, at| cost + at.1))
        });
        let artificial =
            (given.arc_count()..arcs.len()).map(|index| (ArcId::from_index(index), trial.penalty));
        let costs = priced
            .chain(artificial)
            .filter(|&(id, cost)| arcs[id.index()].cost() != cost);
        edits.extend(costs.map(|(id, cost)| Edit::Cost(id, cost)));
        let mut sums = vec![
            Sum::default();
            self.supplied_nodes
                .last()
                .map_or(0, |node| node.number() + 1)
        ];
        for (column, value) in self.model.columns().iter().zip(&trial.columns) {
            column
                .supplies
                .iter()
                .for_each(|&(node, entry)| sums[node.number()].add(entry * value));
        }
        let supplies = self
            .supplied_nodes
            .iter()
            .map(|&node| (node, sums[node.number()].plus(given.supply(node))));
        let supplies = supplies.filter(|&(node, supply)| network.supply(node) != supply);
        edits.extend(supplies.map(|(node, supply)| Edit::Supply(node, supply)));
        edits
    }

    fn values(&self, flows: &[f64], columns: &[f64]) -> Vec<f64> {
        [&flows[..self.model.network().arc_count()], columns].concat()
    }

    /// Sides and the constant count `weight` times: 1 for a plan, 0 for a ray.
    fn measure(&self, network: &Network, flows: &[f64], columns: &[f64], weight: f64) -> Measure {
        let given = self.model.network().arcs();
        let costs = given.iter().zip(flows).map(|(arc, flow)| arc.cost() * flow);
        let of_columns = self.model.columns().iter().zip(columns);
        let costs = costs.chain(of_columns.map(|(column, value)| column.cost * value));
        let (mut shortage, mut is_short, mut turnover) = (0.0, false, 0.0);
        let costs = costs.inspect(|term| turnover += term.abs());
        let cost = accurate_sum(costs.chain([weight * self.model.constant()]));
        for (arc, flow) in network.arcs().iter().zip(flows).skip(given.len()) {
            let supply = network.supply(arc.tail().max(arc.head()));
            is_short |= *flow > weight * (self.slack.0 * supply.abs() + self.slack.1);
            shortage += flow;
        }
        let excess = |side: &PricedSide| {
            let of_arcs = side
                .row
                .arcs
                .iter()
                .map(|&(id, entry)| entry * flows[id.index()]);
            let of_columns = side
                .row
                .columns
                .iter()
                .map(|&(at, entry)| entry * columns[at]);
            let terms = of_arcs.chain(of_columns).chain([-weight * side.side]);
            let size = terms.clone().map(f64::abs).sum::<f64>();
            (
                side.sign * accurate_sum(terms),
                size + weight * self.slack.1 / self.slack.0,
            )
        };
        let (excesses, sizes) = self.sides.iter().map(excess).unzip();
        Measure {
            cost,
            turnover,
            shortage: if is_short { shortage } else { 0.0 },
            excesses,
            sizes,
        }
    }

    /// The dual of each row that has one: the side rows' from the trial, and the reduced cost of
    /// each arc for the row that bounds it. Costs count `weight` times.
    fn row_duals(
        &self,
        network: &Network,
        potentials: &[f64],
        trial: &Trial,
        weight: f64,
    ) -> impl Iterator<Item = (usize, &[(usize, f64)], f64)> {
        let sides = self.sides.iter().zip(&trial.prices);
        let sides = sides.map(|(side, price)| (side.index, side.row.columns, -side.sign * price));
        sides.chain(self.bounds.duals(move |id| {
            let (arc, mut sum) = (&network.arcs()[id.index()], Sum::default());
            sum.add(arc.tail().value_in(potentials));
            sum.add(-arc.gain() * arc.head().value_in(potentials));
            sum.plus(weight * arc.cost())
        }))
    }

    fn duals(&self, network: &Network, potentials: &[f64], trial: &Trial, weight: f64) -> Vec<f64> {
        let mut duals: Vec<f64> = potentials.iter().map(|potential| -potential).collect();
        duals.resize(potentials.len() + self.model.rows().len(), 0.0);
        for (row, _, dual) in self.row_duals(network, potentials, trial, weight) {
            duals[potentials.len() + row] += dual;
        }
        duals
    }

    /// The least cost that these duals prove, as a function of the side columns.
    fn cut(
        &self,
        network: &Network,
        potentials: &[f64],
        trial: &Trial,
        measure: &Measure,
    ) -> Plane {
        let start = |column: &gainflow_program::SideColumn| {
            let mut sum = Sum::default();
            sum.add(column.cost);
            column
                .supplies
                .iter()
                .for_each(|&(node, entry)| sum.add(-entry * node.value_in(potentials)));
            sum
        };
        let mut sums: Vec<Sum> = self.model.columns().iter().map(start).collect();
        for (_, columns, dual) in self.row_duals(network, potentials, trial, 1.0) {
            columns
                .iter()
                .for_each(|&(at, entry)| sums[at].add(-entry * dual));
        }
        let slope: Vec<f64> = sums.iter().map(|sum| sum.value).collect();
        // A cut from far away is a small difference of huge terms, and must not rise by their rounding.
        let terms = sums
            .iter()
            .zip(&trial.columns)
            .map(|(sum, value)| sum.size * value.abs());
        let rounding = 2.0 * f64::EPSILON * (terms.sum::<f64>() + measure.turnover);
        Plane {
            is_cut: true,
            constant: measure.value(trial) - dot(&slope, &trial.columns) - rounding,
            slope,
            sizes: sums.iter().map(|sum| sum.size).collect(),
        }
    }
}
