//! What the solves so far have shown, and the plans and duals that can be mixed from them.

use std::rc::Rc;

use crate::master::{Minimum, Plane};
use crate::subproblem::{Measure, Record};

/// Where the values or duals behind a plane come from.
#[derive(Debug)]
pub(crate) enum Source {
    Solve(Record),
    /// The arcs' flows and then the side columns.
    Values(Vec<f64>),
    /// The duals of a few added rows.
    Rows(Vec<(usize, f64)>),
}

/// A weighted sum of plans or of duals, and the objective or bound that it has.
#[derive(Clone, Debug)]
pub(crate) struct Mixture {
    pub(crate) value: f64,
    pub(crate) parts: Vec<(Rc<Source>, f64)>,
}

pub(super) struct Item {
    pub(super) plane: Plane,
    pub(super) source: Rc<Source>,
    /// Where the other master's variables stood: the prices for a cut, the side columns for a plan.
    pub(super) other: Vec<f64>,
    /// Of a plan or a ray.
    pub(super) cost: f64,
    pub(super) shortage: f64,
    id: usize,
    /// The id that was the newest when this last had a weight.
    last_used: usize,
}

impl Item {
    pub(super) fn of_duals(plane: Plane, source: Rc<Source>, prices: Vec<f64>) -> Item {
        Item {
            plane,
            source,
            other: prices,
            cost: 0.0,
            shortage: 0.0,
            id: 0,
            last_used: 0,
        }
    }

    /// The Lagrangian of a plan or a ray, negated so that both masters minimise.
    pub(super) fn of_values(
        measure: Measure,
        is_plan: bool,
        penalty: f64,
        source: Rc<Source>,
        columns: Vec<f64>,
    ) -> Item {
        let plane = Plane {
            is_cut: is_plan,
            constant: -(measure.cost + penalty * measure.shortage),
            slope: measure.excesses.iter().map(|excess| -excess).collect(),
            sizes: measure.sizes,
        };
        Item {
            plane,
            source,
            other: columns,
            cost: measure.cost,
            shortage: measure.shortage,
            id: 0,
            last_used: 0,
        }
    }
}

#[derive(Default)]
pub(super) struct Bundle {
    pub(super) items: Vec<Item>,
    next_id: usize,
}

impl Bundle {
    pub(super) fn push(&mut self, item: Item) {
        self.items.push(Item {
            id: self.next_id,
            last_used: self.next_id,
            ..item
        });
        self.next_id += 1;
    }

    pub(super) fn planes(&self, counts: impl Fn(&Item) -> bool) -> Vec<(usize, &Plane)> {
        let items = self.items.iter().filter(|item| counts(item));
        items.map(|item| (item.id, &item.plane)).collect()
    }

    /// Whether a plane here is the same but for rounding.
    pub(super) fn holds(&self, plane: &Plane) -> bool {
        let is_close = |first: f64, second: f64, size: f64| (first - second).abs() <= 1e-12 * size;
        self.items.iter().map(|item| &item.plane).any(|other| {
            let mut slopes = plane.slope.iter().zip(&other.slope).zip(&plane.sizes);
            other.is_cut == plane.is_cut
                && slopes.all(|((&new, &old), &size)| is_close(new, old, size))
                && (plane.is_cut || is_close(plane.constant, other.constant, plane.constant.abs()))
        })
    }

    pub(super) fn weighted<'a>(
        &'a self,
        minimum: &'a Minimum,
    ) -> impl Iterator<Item = (&'a Item, f64)> + Clone {
        minimum.weights.iter().filter_map(|&(id, weight)| {
            let place = self.items.binary_search_by_key(&id, |item| item.id).ok()?;
            Some((&self.items[place], weight))
        })
    }

    pub(super) fn mixture(&self, minimum: &Minimum, value: f64) -> Mixture {
        let parts = self
            .weighted(minimum)
            .map(|(item, weight)| (item.source.clone(), weight));
        Mixture {
            value,
            parts: parts.collect(),
        }
    }

    /// The other master's variables under these weights, if any cut has one.
    pub(super) fn centre(&self, minimum: &Minimum) -> Option<Vec<f64>> {
        let cuts = self.weighted(minimum).filter(|(item, _)| item.plane.is_cut);
        let mut centre = vec![0.0; cuts.clone().next()?.0.other.len()];
        cuts.for_each(|(item, weight)| {
            crate::master::add_multiple(&mut centre, weight, &item.other)
        });
        Some(centre)
    }

    pub(super) fn mark_used(&mut self, minimum: &Minimum) {
        for &(id, _) in &minimum.weights {
            if let Ok(place) = self.items.binary_search_by_key(&id, |item| item.id) {
                self.items[place].last_used = self.next_id;
            }
        }
    }

    /// Forgets the cuts that had no weight while so many others came.
    pub(super) fn forget_idle(&mut self, age: usize) {
        self.items
            .retain(|item| !item.plane.is_cut || item.last_used + age >= self.next_id);
    }
}
