//! The proof of an optimum: a feasible flow, potentials that no arc can improve on, and no gap
//! between the flow's cost and the least cost that the potentials prove.

use std::hint::select_unpredictable;

use super::allowance::{Allowance, ROUND_OFF};
use super::feasible::Feasibility;
use super::grounding::{Ground, exact_reduced_cost, grounds};
use super::{ProofError, Residuals, arc_label, check_shape, larger};
use crate::support::{Wide, large};
use crate::{Arc, Network, STAND_IN, Solution, Tolerance};

/// The arcs sifted at a time, few enough to stay in the first cache.
const BATCH: usize = 256;

/// An objective may be this many tolerances below the least cost. A network that is infeasible by
/// less than the tolerance needs that, as its supplies are worth a few times its objective.
const UNDERSHOOT: f64 = 10.0;

/// What flows and potentials prove, before any claim about them is compared.
struct Optimum<'a> {
    allowance: &'a Allowance,
    cost: Wide,
    /// `Σ |cost·flow|`.
    gross_cost: f64,
    /// The dual objective. Its terms are data times prices, so no circulation enters it.
    least_cost: Wide,
    /// The magnitudes of those terms, as far as their prices are grounded.
    least_cost_terms: f64,
    slackness: f64,
    /// The first arc that could lower the cost, and its relative reduced cost.
    improving: Option<(usize, f64)>,
    /// The arcs that could only if their potentials' error is no magnified rounding, each with the
    /// magnitude of its reduced cost and its room.
    doubtful: Vec<(usize, f64, f64)>,
}

/// An arc's reduced cost and the size of the potentials in it.
#[derive(Clone, Copy)]
struct Priced {
    reduced: f64,
    price: f64,
    ground: Ground,
}

impl Optimum<'_> {
    /// Checks an arc's complementary slackness, and adds its term of the dual objective.
    #[inline(always)]
    fn add(
        &mut self,
        index: usize,
        arc: &Arc,
        flow: f64,
        Priced {
            reduced,
            price,
            ground,
        }: Priced,
    ) {
        let allowance = self.allowance;
        let forgiven = larger(
            arc.cost().abs(),
            if ground == Ground::Loose { 0.0 } else { price },
        );
        let wanted = select_unpredictable(reduced > 0.0, arc.lower(), arc.upper());
        let is_real = reduced.abs() > allowance.price_rounding * forgiven;
        let rests = ((flow == arc.lower()) | (flow == arc.upper())) & (flow.abs() < STAND_IN);
        let mut bound = select_unpredictable(rests, flow, arc.least_flow());
        if is_real & !(rests & (flow == wanted)) {
            let room = (flow - wanted).abs();
            // A bound that only stands in for none counts only if the prices truly ask for it.
            if room <= allowance.at_bound(wanted) && wanted.is_finite() {
                bound = wanted;
            } else {
                self.note_room(
                    index,
                    arc,
                    Priced {
                        reduced,
                        price,
                        ground,
                    },
                    forgiven,
                    room,
                );
            }
            let relative = self.relative(arc, reduced, price);
            self.slackness = larger(
                self.slackness,
                relative.min(room / (allowance.flow_unit + flow.abs())),
            );
        }
        self.least_cost.add(reduced * bound);
        self.least_cost_terms += forgiven * bound.abs();
    }

    fn relative(&self, arc: &Arc, reduced: f64, price: f64) -> f64 {
        reduced.abs() / (self.allowance.cost_unit + larger(arc.cost().abs(), price))
    }

    /// Judges an arc that has this much room to move the way its reduced cost asks.
    #[cold]
    fn note_room(
        &mut self,
        index: usize,
        arc: &Arc,
        Priced {
            reduced,
            price,
            ground,
        }: Priced,
        forgiven: f64,
        room: f64,
    ) {
        let allowance = self.allowance;
        let beyond = |share: f64| reduced.abs() > allowance.on_cost(arc.cost()) + share * forgiven;
        let most = if ground == Ground::Magnified {
            allowance.tolerance
        } else {
            allowance.price_rounding
        };
        if beyond(most) {
            let relative = self.relative(arc, reduced, price);
            self.improving.get_or_insert((index, relative));
        } else if beyond(allowance.price_rounding) {
            self.doubtful.push((index, reduced.abs(), room));
        }
    }

    /// What the doubtful arcs could save, each carrying all the supplies, must be within the tolerance.
    fn price_doubts(&mut self, network: &Network) {
        let Some(&(first, ..)) = self.doubtful.first() else {
            return;
        };
        let most = network
            .supplies()
            .iter()
            .map(|supply| supply.abs())
            .sum::<f64>()
            + self.allowance.flow_unit;
        let saving: f64 = self
            .doubtful
            .iter()
            .map(|&(_, reduced, room)| reduced * room.min(most))
            .sum();
        if saving > self.allowed_error() {
            self.improving.get_or_insert((first, self.slackness));
        }
    }

    /// The tolerance on the objective.
    fn allowed_error(&self) -> f64 {
        let objective = self.least_cost.value().abs().min(self.cost.value().abs());
        self.allowance.tolerance * (self.allowance.cost_unit * self.allowance.flow_unit + objective)
    }

    /// Compares a claimed objective with the cost of the flows and with the dual objective.
    fn confirm(&self, objective: f64) -> Result<(), ProofError> {
        let allowance = self.allowance;
        let (cost, least) = (self.cost.value(), self.least_cost.value());
        let allowed = self.allowed_error();
        let saved = if objective < least {
            (UNDERSHOOT - 1.0) * allowed
        } else {
            0.0
        };
        let is_within = |other: f64, rounding: f64| {
            (objective - other).abs() <= allowed + rounding && rounding.is_finite()
        };
        if !is_within(cost, ROUND_OFF * self.gross_cost) {
            Err(ProofError::Objective(objective, cost))
        } else if !is_within(
            least,
            allowance.price_rounding * self.least_cost_terms + saved,
        ) {
            Err(ProofError::Gap(objective, least))
        } else {
            Ok(())
        }
    }
}

/// Checks feasibility and complementary slackness, in one pass over all arcs and one over those at
/// large potentials. `note` is shown each arc's index, its reduced cost, and its potentials' size.
#[inline]
fn measure_optimum<'a>(
    network: &Network,
    (flows, potentials): (&[f64], &[f64]),
    allowance: &'a Allowance,
    mut note: impl FnMut(usize, f64, f64),
) -> Result<(Optimum<'a>, Residuals), ProofError> {
    let mut feasibility = Feasibility::new(network, flows, allowance)?;
    check_shape("potentials", potentials, network.node_count())?;
    let mut optimum = Optimum {
        allowance,
        cost: Wide::default(),
        gross_cost: 0.0,
        least_cost: Wide::default(),
        least_cost_terms: 0.0,
        slackness: 0.0,
        improving: None,
        doubtful: Vec::new(),
    };
    let (potentials, mut at_large_prices) = ([&[0.0], potentials].concat(), Vec::new());
    let price_of = |arc: &Arc| {
        let (out, into) = (
            potentials[arc.tail().number()],
            arc.gain() * potentials[arc.head().number()],
        );
        (arc.cost() + out - into, larger(out.abs(), into.abs()))
    };
    let mut in_use = [0; BATCH];
    for (batch, (arcs, flows)) in network
        .arcs()
        .chunks(BATCH)
        .zip(flows.chunks(BATCH))
        .enumerate()
    {
        // Most arcs are rightly empty, and add nothing to any sum. No branch could predict which.
        let mut count = 0;
        for (place, (arc, flow)) in arcs.iter().zip(flows).enumerate() {
            let (reduced, price) = price_of(arc);
            note(batch * BATCH + place, reduced, price);
            let is_empty = (flow.to_bits() | arc.lower().to_bits()) == 0;
            in_use[count % BATCH] = place;
            count += usize::from(
                !(is_empty
                    & (reduced > 2.0 * allowance.tolerance * price)
                    & (reduced < f64::INFINITY)),
            );
        }
        for &place in &in_use[..count] {
            let (index, arc, flow) = (batch * BATCH + place, &arcs[place], flows[place]);
            let (reduced, price) = price_of(arc);
            feasibility.add(index, arc, flow);
            optimum.cost.add(arc.cost() * flow);
            optimum.gross_cost += (arc.cost() * flow).abs();
            if !reduced.is_finite() {
                optimum.improving.get_or_insert((index, f64::INFINITY));
            } else if allowance.resolves(larger(
                potentials[arc.tail().number()].abs(),
                potentials[arc.head().number()].abs(),
            )) {
                optimum.add(
                    index,
                    arc,
                    flow,
                    Priced {
                        reduced,
                        price,
                        ground: Ground::Firm,
                    },
                );
            } else {
                at_large_prices.push(index as u32);
            }
        }
    }

    let grounds = grounds(network, &at_large_prices, &potentials, allowance);
    for index in at_large_prices.iter().map(|&arc| arc as usize) {
        let arc = &network.arcs()[index];
        let (reduced, price) = exact_reduced_cost(arc, &potentials);
        let [tail, head] = [arc.tail(), arc.head()].map(|end| grounds[end.number()]);
        let ground = if arc.gain() == 0.0 {
            tail
        } else {
            tail.max(head)
        };
        optimum.add(
            index,
            arc,
            flows[index],
            Priced {
                reduced,
                price,
                ground,
            },
        );
    }
    for (node, &supply) in (1..)
        .zip(network.supplies())
        .filter(|(_, supply)| **supply != 0.0)
    {
        if grounds[node] != Ground::Loose {
            optimum.least_cost.add(-potentials[node] * supply);
            optimum.least_cost_terms += (potentials[node] * supply).abs();
        } else {
            optimum
                .least_cost
                .add(Wide::from(-potentials[node]).times(supply));
        }
    }

    let residuals = feasibility.verdict(&|index| {
        let arc = &network.arcs()[index];
        let (reduced, price) = exact_reduced_cost(arc, &potentials);
        reduced.abs() > allowance.price_rounding * larger(price, arc.cost().abs())
    })?;
    optimum.price_doubts(network);
    match optimum.improving {
        Some((arc, error)) => Err(ProofError::Slackness(arc_label(network, arc), error)),
        None => {
            let slackness = optimum.slackness;
            Ok((
                optimum,
                Residuals {
                    slackness,
                    ..residuals
                },
            ))
        }
    }
}

pub(super) fn check_optimal(
    network: &Network,
    solution: &Solution,
    allowance: &Allowance,
) -> Result<Residuals, ProofError> {
    let (stored, mut misstated) = (solution.reduced_costs(), None);
    let compare = |index: usize, reduced: f64, price: f64| {
        let allowed =
            allowance.on_cost(network.arcs()[index].cost()) + allowance.price_rounding * price;
        if !stored
            .get(index)
            .is_some_and(|stored| (stored - reduced).abs() <= allowed)
        {
            misstated.get_or_insert(index);
        }
    };
    let (optimum, residuals) = measure_optimum(
        network,
        (solution.flows(), solution.potentials()),
        allowance,
        compare,
    )?;
    check_shape("reduced costs", stored, network.arc_count())?;
    match misstated {
        Some(arc) => Err(ProofError::ReducedCost(arc_label(network, arc))),
        None => optimum.confirm(solution.objective()).map(|()| residuals),
    }
}

impl Solution {
    /// [`Solution::new`] and [`check`](crate::check) together, in one pass over the arcs instead of two.
    ///
    /// # Errors
    /// The flows and potentials do not prove an optimum.
    pub fn checked(
        network: &Network,
        flows: Vec<f64>,
        potentials: Vec<f64>,
        tolerance: Tolerance,
    ) -> Result<(Solution, Residuals), ProofError> {
        let allowance = &Allowance::new(network, &flows, tolerance);
        let mut reduced_costs = large::filled(0.0, network.arc_count());
        let (optimum, residuals) = measure_optimum(
            network,
            (&flows, &potentials),
            allowance,
            |index, reduced, _| reduced_costs[index] = reduced,
        )?;
        let objective = optimum.cost.value();
        optimum.confirm(objective)?;
        Ok((
            Solution {
                objective,
                flows,
                potentials,
                reduced_costs,
            },
            residuals,
        ))
    }
}
