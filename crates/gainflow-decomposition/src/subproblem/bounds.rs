//! The arcs' bounds that move with the side columns, and the rows on the side columns alone.

use gainflow_model::ArcId;
use gainflow_program::{Interval, NearNetwork};

use crate::master::Plane;

/// So many breaches are reported at a time.
const MOST_BREACHES: usize = 50;
/// In place of a row's position: the arc's own bound.
const OWN: u32 = u32::MAX;

/// A constraint on the side columns, and the duals of the one or two rows that add up to it.
pub(crate) struct Breach {
    pub(crate) plane: Plane,
    pub(crate) duals: Vec<(usize, f64)>,
}

/// A row as `range.lower ≤ flow + Σ entry·column / factor ≤ range.upper`.
struct BoundingRow<'a> {
    range: Interval,
    columns: &'a [(usize, f64)],
    inverse_factor: f64,
    index: u32,
    slot: u32,
}

/// A flow that rows bound. A row without an arc bounds one that is fixed at 0.
struct Slot {
    arc: Option<ArcId>,
    own: Interval,
    present: Interval,
    /// The positions of the rows that give the present lower and upper bound.
    holders: [u32; 2],
}

pub(super) struct MovingBounds<'a> {
    model: &'a NearNetwork,
    rows: Vec<BoundingRow<'a>>,
    slots: Vec<Slot>,
    /// The side columns that the slots are for.
    placed: Option<Vec<f64>>,
}

/// Both ends times a factor, traded if that is negative.
pub(super) fn scaled(range: Interval, factor: f64) -> Interval {
    let (lower, upper) = (range.lower * factor, range.upper * factor);
    if factor < 0.0 {
        Interval::new(upper, lower)
    } else {
        Interval::new(lower, upper)
    }
}

impl<'a> MovingBounds<'a> {
    pub(super) fn new(model: &'a NearNetwork) -> MovingBounds<'a> {
        let arcs = model.network().arcs();
        let (mut rows, mut slots, mut slot_of) = (Vec::new(), Vec::new(), vec![None; arcs.len()]);
        for (index, row) in model
            .rows()
            .enumerate()
            .filter(|(_, row)| row.arcs.len() <= 1)
        {
            let mut new_slot = |arc: Option<ArcId>, lower: f64, upper: f64| {
                let own = Interval::new(lower, upper);
                slots.push(Slot {
                    arc,
                    own,
                    present: own,
                    holders: [OWN; 2],
                });
                slots.len() as u32 - 1
            };
            let (slot, factor) = match row.arcs.first() {
                None => (new_slot(None, 0.0, 0.0), 1.0),
                Some(&(id, factor)) => {
                    let arc = arcs[id.index()];
                    (
                        *slot_of[id.index()]
                            .get_or_insert_with(|| new_slot(Some(id), arc.lower(), arc.upper())),
                        factor,
                    )
                }
            };
            let inverse_factor = 1.0 / factor;
            rows.push(BoundingRow {
                range: scaled(row.sides, inverse_factor),
                columns: row.columns,
                inverse_factor,
                index: index as u32,
                slot,
            });
        }
        MovingBounds {
            model,
            rows,
            slots,
            placed: None,
        }
    }

    /// Works out every bound for these side columns.
    pub(super) fn place(&mut self, columns: &[f64]) {
        if self.placed.as_deref() == Some(columns) {
            return;
        }
        self.placed = Some(columns.to_vec());
        for slot in &mut self.slots {
            (slot.present, slot.holders) = (slot.own, [OWN; 2]);
        }
        for (position, row) in self.rows.iter().enumerate() {
            let shift = row
                .columns
                .iter()
                .map(|&(at, entry)| entry * columns[at])
                .sum::<f64>()
                * row.inverse_factor;
            let (slot, lower, upper) = (
                &mut self.slots[row.slot as usize],
                row.range.lower - shift,
                row.range.upper - shift,
            );
            if lower > slot.present.lower {
                (slot.present.lower, slot.holders[0]) = (lower + 0.0, position as u32);
            }
            if upper < slot.present.upper {
                (slot.present.upper, slot.holders[1]) = (upper + 0.0, position as u32);
            }
        }
    }

    /// Each bounded arc with its present bounds. Where they cross, the arc's own hold.
    pub(super) fn intervals(&self) -> impl Iterator<Item = (ArcId, Interval)> {
        self.slots.iter().filter_map(|slot| {
            let lower = slot.present.lower.min(slot.own.upper);
            Some((
                slot.arc?,
                Interval::new(lower, slot.present.upper.max(lower)),
            ))
        })
    }

    /// For each reduced cost that rests on a row's bound: the row's index and columns, and its dual.
    pub(super) fn duals(
        &self,
        reduced_cost: impl Fn(ArcId) -> f64,
    ) -> impl Iterator<Item = (usize, &[(usize, f64)], f64)> {
        self.slots.iter().filter_map(move |slot| {
            let price = Some(reduced_cost(slot.arc?)).filter(|&price| price != 0.0)?;
            let row = self
                .rows
                .get(slot.holders[usize::from(price < 0.0)] as usize)?;
            Some((row.index as usize, row.columns, price * row.inverse_factor))
        })
    }

    /// The bounds that cross by more than `slack.0` of their terms and `slack.1`, the worst first.
    pub(super) fn breaches(&self, columns: &[f64], slack: (f64, f64)) -> Vec<Breach> {
        let holders = |slot: &Slot| {
            let rows = slot.holders.map(|at| self.rows.get(at as usize));
            rows.into_iter()
                .zip([1.0, -1.0])
                .filter_map(|(row, sign)| Some((row?, sign)))
        };
        let crossed = self
            .slots
            .iter()
            .filter(|slot| slot.present.lower > slot.present.upper);
        let mut crossed: Vec<(f64, &Slot)> = crossed
            .filter_map(|slot| {
                let Interval { lower, upper } = slot.present;
                let allowed = |(row, _): (&BoundingRow, f64)| {
                    let size: f64 = row
                        .columns
                        .iter()
                        .map(|&(at, entry)| (entry * columns[at]).abs())
                        .sum();
                    (slack.0 * size + slack.1) * row.inverse_factor.abs()
                };
                let allowed = slack.0 * lower.abs()
                    + holders(slot).map(allowed).fold(f64::INFINITY, f64::min);
                (lower - upper > allowed).then_some((lower - upper, slot))
            })
            .collect();
        crossed.sort_by(|first, second| second.0.total_cmp(&first.0));
        let breach = |&(_, slot): &(f64, &Slot)| {
            let limit = |end: usize| {
                self.rows
                    .get(slot.holders[end] as usize)
                    .map_or(slot.own, |row| row.range)
            };
            let zeros = vec![0.0; columns.len()];
            let mut plane = Plane {
                is_cut: false,
                constant: limit(0).lower - limit(1).upper,
                slope: zeros.clone(),
                sizes: zeros,
            };
            let mut duals = Vec::new();
            for (row, sign) in holders(slot) {
                let dual = sign * row.inverse_factor;
                duals.push((row.index as usize, dual));
                for &(at, entry) in row.columns {
                    plane.slope[at] -= dual * entry;
                    plane.sizes[at] += (dual * entry).abs();
                }
            }
            Breach { plane, duals }
        };
        crossed.iter().take(MOST_BREACHES).map(breach).collect()
    }

    /// For each arc, the highest lower and the lowest upper bound that it can ever have.
    pub(super) fn tightest(&self) -> Vec<Interval> {
        let arcs = self.model.network().arcs().iter();
        let mut bounds: Vec<Interval> = arcs
            .map(|arc| Interval::new(arc.lower(), arc.upper()))
            .collect();
        for row in &self.rows {
            let Some(id) = self.slots[row.slot as usize].arc else {
                continue;
            };
            let Interval {
                mut lower,
                mut upper,
            } = row.range;
            for &(at, entry) in row.columns {
                let term = scaled(self.model.columns()[at].bounds, entry * row.inverse_factor);
                (lower, upper) = (lower - term.lower, upper - term.upper);
            }
            // An open side has become infinite or NaN, and `max` and `min` pass over both.
            let old = bounds[id.index()];
            bounds[id.index()] = Interval::new(old.lower.max(lower), old.upper.min(upper));
        }
        bounds
    }
}
