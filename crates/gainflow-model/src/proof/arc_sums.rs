//! The one pass over the arcs that an ordinary optimum needs.
//!
//! It sums in `f64` and bounds its own error. Where those bounds are too coarse to settle (D1) to
//! (D4), the caller evaluates the inequalities themselves.

use std::hint::select_unpredictable;

use super::allowance::Allowance;
use super::feasible::{Row, add_flow, supply_rows};
use super::larger;
use super::small_errors::SmallErrors;
use crate::Network;
use crate::support::tolerances::ROUND_OFF;
use crate::support::{Wide, prefetch};

/// The arcs sifted at a time, few enough to stay in the first cache.
const BATCH: usize = 128;

pub(super) struct ArcSums {
    /// By node number.
    pub rows: Vec<Row>,
    /// The indices of the arcs whose flow is not within their bounds.
    pub out_of_bounds: Vec<usize>,
    /// `Σ c·x`.
    pub cost: f64,
    /// `Σ |c·x|`.
    pub gross_cost: f64,
    /// `Σ |x|`.
    pub total_flow: f64,
    /// `c₀`: the smallest `|c|` that is not 0, but at most `C₁`.
    pub smallest_cost: f64,
    /// At least the largest `|r| − ρ·|c|` on an arc that is not where its reduced cost wants it.
    violation: f64,
    /// The same, less `ρ·P`.
    violation_beyond_rounding: f64,
    /// At least `Σ |r·x|` over the arcs whose reduced cost may be rounding.
    tied_cost: f64,
}

impl ArcSums {
    /// Takes one flow an arc, and potentials by node number. `note` is shown the reduced costs in
    /// order, with the index of the first.
    pub fn new(
        network: &Network,
        claimed: (&[f64], &[f64]),
        allowance: &Allowance,
        note: &mut dyn FnMut(usize, &[f64]),
    ) -> ArcSums {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_avx2(
                network: &Network,
                claimed: (&[f64], &[f64]),
                allowance: &Allowance,
                note: &mut dyn FnMut(usize, &[f64]),
            ) -> ArcSums {
                ArcSums::sum(network, claimed, allowance, note)
            }
            // SAFETY: the processor has the feature. The code, and so every result, is the same.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(network, claimed, allowance, note) };
        }
        ArcSums::sum(network, claimed, allowance, note)
    }

    #[inline(always)]
    fn sum(
        network: &Network,
        (flows, potentials): (&[f64], &[f64]),
        allowance: &Allowance,
        note: &mut dyn FnMut(usize, &[f64]),
    ) -> ArcSums {
        let (mut rows, mut out_of_bounds) = (supply_rows(network), Vec::new());
        let (mut batch, mut sums) = (Batch::EMPTY, SlotSums::ZERO);
        let (mut reduced_costs, mut in_use) = ([0.0; BATCH], [0_u8; BATCH]);
        // Magnitudes rank as their bits do, and taking 1 from those puts 0 last. The sign is shifted out.
        let rank = |cost: f64| (cost.to_bits() << 1).wrapping_sub(1);
        let mut smallest_cost = rank(allowance.cost_unit);
        let batches = network.arcs().chunks(BATCH).zip(flows.chunks(BATCH));
        for (first, (arcs, flows)) in (0..).step_by(BATCH).zip(batches) {
            // Most arcs are rightly empty, and add nothing to any sum. No branch could predict which.
            let mut count = 0;
            for (place, ((arc, flow), slot)) in
                arcs.iter().zip(flows).zip(&mut reduced_costs).enumerate()
            {
                prefetch(network.arcs(), first + place + 2 * BATCH);
                let into = arc.gain() * potentials[arc.head().number()];
                *slot = arc.cost() + potentials[arc.tail().number()] - into;
                smallest_cost = smallest_cost.min(rank(arc.cost()));
                let is_empty = (flow.to_bits() | arc.lower().to_bits()) == 0;
                in_use[count % BATCH] = place as u8;
                count += usize::from(!(is_empty & (*slot > ROUND_OFF * into.abs())));
            }
            note(first, &reduced_costs[..arcs.len()]);

            let (rows, places) = (&mut rows[..potentials.len()], &in_use[..count]);
            for (slot, place) in (0..BATCH).zip(places.iter().map(|&place| usize::from(place))) {
                let (arc, flow) = (&arcs[place], flows[place]);
                let (tail, head) = (arc.tail().number(), arc.head().number());
                batch.out[slot] = potentials[tail];
                batch.into[slot] = arc.gain() * potentials[head];
                (batch.lower[slot], batch.upper[slot]) = (arc.lower(), arc.upper());
                (batch.cost[slot], batch.flow[slot]) = (arc.cost(), flow);
                add_flow(rows, arc, flow);
            }
            if sums.add(&batch, count, allowance.dual_rounding) {
                let is_outside = |&place: &usize| {
                    flows[place] < arcs[place].lower() || flows[place] > arcs[place].upper()
                };
                let outside = (0..arcs.len()).filter(is_outside);
                out_of_bounds.extend(outside.map(|place| first + place));
            }
            sums.note_overflow(&reduced_costs);
        }
        let mut cost = Wide::default();
        for part in sums.cost.into_iter().chain(sums.cost_error) {
            cost.add(part);
        }
        let (sum, most) = (
            |sums: [f64; BATCH]| sums.into_iter().sum(),
            |sums: [f64; BATCH]| sums.into_iter().fold(0.0, larger),
        );
        ArcSums {
            rows,
            out_of_bounds,
            cost: cost.value(),
            gross_cost: sum(sums.gross_cost),
            total_flow: sum(sums.total_flow),
            smallest_cost: f64::from_bits((smallest_cost + 1) >> 1),
            violation: most(sums.violation),
            violation_beyond_rounding: most(sums.violation_beyond_rounding),
            tied_cost: sum(sums.tied_cost),
        }
    }

    /// Whether (D1) to (D4) hold for this objective, with no gap and no allowance for rounding.
    /// Never if a flow or a potential is not finite.
    pub fn prove(&self, objective: f64, potentials: &[f64], allowance: &Allowance) -> bool {
        let small = SmallErrors::of_rounding(self, allowance);
        let worth = |(row, potential): (&Row, &f64)| {
            potential.abs() * (row.imbalance.abs() + ROUND_OFF * row.largest_term)
        };
        let imbalances: f64 = self.rows.iter().zip(potentials).map(worth).sum();
        let error = (objective - self.cost).abs()
            + ROUND_OFF * self.gross_cost
            + self.tied_cost
            + imbalances;
        self.violation <= small.most
            && self.violation_beyond_rounding <= small.least
            && error <= allowance.on_objective(self.cost)
            && error.is_finite()
    }
}

/// The arcs of a batch that may add to a sum, by column.
struct Batch {
    lower: [f64; BATCH],
    upper: [f64; BATCH],
    cost: [f64; BATCH],
    flow: [f64; BATCH],
    /// `π(tail)`.
    out: [f64; BATCH],
    /// `g·π(head)`.
    into: [f64; BATCH],
}

impl Batch {
    const EMPTY: Batch = Batch {
        lower: [0.0; BATCH],
        upper: [0.0; BATCH],
        cost: [0.0; BATCH],
        flow: [0.0; BATCH],
        out: [0.0; BATCH],
        into: [0.0; BATCH],
    };
}

/// The sums of [`ArcSums`], one for each slot of a batch, so that vector instructions can add to them.
struct SlotSums {
    cost: [f64; BATCH],
    /// What the additions to `cost` have lost.
    cost_error: [f64; BATCH],
    gross_cost: [f64; BATCH],
    total_flow: [f64; BATCH],
    violation: [f64; BATCH],
    violation_beyond_rounding: [f64; BATCH],
    tied_cost: [f64; BATCH],
}

impl SlotSums {
    const ZERO: SlotSums = SlotSums {
        cost: [0.0; BATCH],
        cost_error: [0.0; BATCH],
        gross_cost: [0.0; BATCH],
        total_flow: [0.0; BATCH],
        violation: [0.0; BATCH],
        violation_beyond_rounding: [0.0; BATCH],
        tied_cost: [0.0; BATCH],
    };

    /// Adds the first `count` arcs, and says whether one is beyond a bound.
    #[inline(always)]
    fn add(&mut self, batch: &Batch, count: usize, rounding: f64) -> bool {
        let mut has_breach = false;
        for slot in 0..count.min(BATCH) {
            let (lower, upper) = (batch.lower[slot], batch.upper[slot]);
            let (cost, flow) = (batch.cost[slot], batch.flow[slot]);
            let (out, into) = (batch.out[slot], batch.into[slot]);
            has_breach |= (flow < lower) | (flow > upper);

            let (term, before) = (cost * flow, self.cost[slot]);
            self.cost[slot] = before + term;
            let taken = self.cost[slot] - before;
            self.cost_error[slot] += (before - (self.cost[slot] - taken)) + (term - taken);
            self.gross_cost[slot] += term.abs();
            self.total_flow[slot] += flow.abs();

            let (reduced, error) = (cost + out - into, ROUND_OFF * into.abs());
            let on_cost = rounding * cost.abs();
            let on_price = rounding * larger(out.abs(), into.abs());
            let wrong = larger(
                select_unpredictable(flow == lower, -reduced.abs(), reduced),
                select_unpredictable(flow == upper, -reduced.abs(), -reduced),
            ) + (error - on_cost);
            self.violation[slot] = larger(self.violation[slot], wrong);
            self.violation_beyond_rounding[slot] =
                larger(self.violation_beyond_rounding[slot], wrong - on_price);
            let may_be_tie = reduced.abs() <= 2.0 * (on_cost + on_price);
            let tie = select_unpredictable(may_be_tie, reduced.abs(), 0.0);
            self.tied_cost[slot] += (tie + error) * flow.abs();
        }
        has_breach
    }

    /// Makes a sum NaN if a reduced cost is not finite.
    #[inline(always)]
    fn note_overflow(&mut self, reduced_costs: &[f64; BATCH]) {
        let overflows = |any, reduced: &f64| any | !reduced.is_finite();
        if reduced_costs.iter().fold(false, overflows) {
            self.tied_cost[0] = f64::NAN;
        }
    }
}
