//! The duality gap in double length: (D3) and (D4).

use super::feasible::exact_imbalances;
use super::optimal::Claim;
use super::price_refinement::Prices;
use super::small_errors::SmallErrors;
use super::{ProofError, arc_label, larger, smaller, wanted_bound};
use crate::Arc;
use crate::support::Wide;
use crate::support::tolerances::UNDERSHOOT;

/// The steps of refinement from each start. One mends rounding; the others find degenerate arcs.
/// More find more proofs where gains span many orders of magnitude, and take longer to refuse a claim.
const REFINEMENTS: usize = 24;

pub(super) struct DualityGap<'a> {
    claim: &'a Claim<'a>,
    /// `e`, by node index.
    imbalances: Vec<f64>,
    small_errors: SmallErrors,
}

impl<'a> DualityGap<'a> {
    pub fn new(claim: &'a Claim<'a>) -> DualityGap<'a> {
        let nodes: Vec<usize> = (0..claim.network.node_count()).collect();
        DualityGap {
            claim,
            imbalances: exact_imbalances(claim.network, claim.flows, &nodes),
            small_errors: SmallErrors::of_claim(claim),
        }
    }

    /// Any prices that close the gap prove the flow optimal. The claimed ones are tried first, by
    /// themselves and with the rounding of the data that they follow from; then refined ones, and last, in case they are too large to hold any digit of the costs, new ones.
    pub fn check(&self) -> Result<(), ProofError> {
        let claimed = Prices::new(self.claim.potentials);
        let [mut gap, objective] = self.check_at(&claimed);
        if gap.is_ok() && objective.is_ok() {
            return Ok(());
        }
        let mut is_proved = |prices: &Prices| {
            // Prices that leave a gap give no dual objective worth comparing with.
            let [Ok(()), agreement] = self.check_at(prices) else {
                return false;
            };
            gap = Ok(());
            agreement.is_ok() || objective.is_ok()
        };
        if is_proved(&claimed.with_data_scales(self.claim)) {
            return Ok(());
        }
        for mut prices in [
            claimed,
            Prices::new(&vec![0.0; self.claim.potentials.len()]),
        ] {
            for _ in 0..REFINEMENTS {
                prices.refine(self.claim);
                if is_proved(&prices) {
                    return Ok(());
                }
            }
        }
        gap.and(objective)
    }

    /// `δ`: the largest reduced cost that counts as a tie.
    fn tie(&self, arc: &Arc, price: f64, prices: &Prices) -> f64 {
        let (costs, gain_terms) = prices.data_scales(arc);
        self.claim.allowance.dual_rounding * (costs + gain_terms)
            + self.small_errors.at(arc.cost(), price)
            + f64::MIN_POSITIVE
    }

    /// (D3) and (D4).
    fn check_at(&self, prices: &Prices) -> [Result<(), ProofError>; 2] {
        let Claim {
            network,
            flows,
            objective,
            allowance,
            ..
        } = *self.claim;
        // `G`, and the arc that adds most to it, with its relative reduced cost.
        let (mut gap, mut worst) = (0.0, (0.0, 0, 0.0));
        // `D`, `A` and `X`.
        let (mut dual_objective, mut dual_terms, mut forced_flow) = (Wide::default(), 0.0, 0.0);
        // The reduced costs of the ties, and the flows that `D` leaves out on them.
        let mut ties = Vec::new();
        for (index, (arc, &flow)) in network.arcs().iter().zip(flows).enumerate() {
            if flow == 0.0 && arc.lower() == 0.0 && prices.is_plainly_dear(arc) {
                continue;
            }
            let priced = prices.reduced_cost(arc);
            let (reduced, most) = (priced.value, priced.value.abs() + priced.error);
            let terms = larger(arc.cost().abs(), priced.price);
            let wanted = wanted_bound(arc, reduced);
            let room = if reduced.abs() > priced.error {
                (flow - wanted).abs()
            } else {
                arc.upper() - arc.lower()
            };
            let is_tie = most <= self.tie(arc, priced.price, prices);
            if !is_tie {
                gap += most * room;
                if most * room > worst.0 {
                    worst = (most * room, index, most / (allowance.cost_unit + terms));
                }
            }
            // `w`. A bound counts only if the flow is on it, and more than rounding holds it there.
            let rests = room <= allowance.at_bound(wanted) && wanted.is_finite();
            let binds = rests && (!is_tie || most > allowance.dual_rounding * terms);
            let bound = if binds { wanted } else { arc.least_flow() };
            dual_objective.add(priced.exact.times(bound));
            dual_terms += terms * bound.abs();
            if is_tie && flow != bound {
                ties.push((most, flow - bound));
            }
            forced_flow += bound.abs();
        }
        for (node, &supply) in (1..).zip(network.supplies()) {
            if supply != 0.0 {
                dual_objective.add(prices.at(node).times(-supply));
                dual_terms += (prices.at(node).value() * supply).abs();
                forced_flow += supply.abs();
            }
        }
        let least = dual_objective.value();
        let allowed = allowance.on_objective(smaller(least.abs(), self.claim.sums.cost.abs()));

        // (D3).
        let is_closed = gap <= allowed;
        let improving = || ProofError::Slackness(arc_label(network, worst.1), worst.2);

        // (D4). Large prices inflate `A` and large flows `B`, so only the smaller counts.
        let on_ties = ties
            .iter()
            .map(|&(reduced, flow): &(f64, f64)| reduced * smaller(flow.abs(), forced_flow));
        let rounding = smaller(
            allowance.dual_rounding * dual_terms,
            self.primal_rounding(prices, forced_flow) + on_ties.sum::<f64>(),
        );
        let excess = objective - least;
        let range = -(UNDERSHOOT * allowed + rounding)..=allowed + rounding;
        let agrees = range.contains(&excess) && (allowed + rounding).is_finite();
        [
            is_closed.then_some(()).ok_or_else(improving),
            agrees
                .then_some(())
                .ok_or(ProofError::Gap(objective, least)),
        ]
    }

    /// `B` but for the ties: what the rounding of the costs paid and of the balances is worth, on flows up to `most`.
    fn primal_rounding(&self, prices: &Prices, most: f64) -> f64 {
        let claim = self.claim;
        let (allowance, capped) = (claim.allowance, |flow: f64| smaller(flow.abs(), most));
        let arcs = claim.network.arcs().iter().zip(claim.flows);
        let costs =
            arcs.map(|(arc, &flow)| allowance.dual_rounding * arc.cost().abs() * capped(flow));
        let nodes = (1..).zip(&self.imbalances).map(|(node, imbalance)| {
            let rounding = allowance.primal_rounding * capped(claim.sums.rows[node].largest_term);
            prices.at(node).value().abs() * smaller(imbalance.abs(), rounding)
        });
        costs.chain(nodes).sum()
    }
}
