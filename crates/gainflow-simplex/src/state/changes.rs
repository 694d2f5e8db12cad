//! Editing a network, and remembering what has changed.

use gainflow_model::{ArcId, Edit, HUGE_BOUND, ModelError, Network};

/// Once more than one arc in this many has changed, a pass over all is faster than a list.
const ARCS_A_LISTED: usize = 8;

/// Changes are large if this share of the costs, bounds or supplies has moved by this share of itself.
/// A larger share keeps the basis more often, also where it is no use.
const LARGE_SHARE: f64 = 0.25;

/// This many numbers may move by any amount. More would keep a useless basis in networks that a few
/// numbers govern, and fewer would drop a good one after a few edits.
const FEW_NUMBERS: usize = 8;

/// What may differ between a network and an earlier state of it, beside the supplies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    arcs: Vec<u32>,
    /// Whether there were too many arcs to list.
    is_bulk: bool,
    /// The number of edits.
    pub count: usize,
    pub in_costs: bool,
    pub in_bounds: bool,
    pub in_gains: bool,
    /// Whether a flow that was feasible may not be now.
    pub is_tighter: bool,
    /// How many costs, pairs of bounds and supplies have moved by a large share.
    moved: [usize; 3],
}

impl Changes {
    /// Makes all the edits in order, or none.
    pub fn apply(edits: &[Edit], network: &mut Network) -> Result<Changes, ModelError> {
        // Whether an edit is valid does not depend on the others, so a refused one can be tried first.
        let (arcs, nodes) = (network.arc_count(), network.node_count());
        let is_valid = |edit: &Edit| match *edit {
            Edit::Cost(arc, value) | Edit::Gain(arc, value) => {
                (arc.index() < arcs) & value.is_finite()
            }
            Edit::Bounds(arc, lower, upper) => {
                (arc.index() < arcs)
                    & (lower <= upper)
                    & (lower < f64::INFINITY)
                    & (upper > f64::NEG_INFINITY)
            }
            Edit::Supply(node, supply) => (1..=nodes).contains(&node.number()) & supply.is_finite(),
        };
        let refused = edits.iter().find(|edit| !is_valid(edit));
        let mut changes = Changes {
            count: edits.len(),
            ..Changes::default()
        };
        for edit in refused.map_or(edits, std::slice::from_ref) {
            let old = |id: ArcId| network.arc(id).copied().ok_or_else(|| unknown(id));
            let (id, new) = match *edit {
                Edit::Cost(id, cost) => {
                    changes.in_costs = true;
                    let old = old(id)?;
                    changes.moved[0] += usize::from(has_moved(old.cost(), cost));
                    (id, old.with_cost(cost))
                }
                Edit::Gain(id, gain) => {
                    (changes.in_gains, changes.is_tighter) = (true, true);
                    (id, old(id)?.with_gain(gain))
                }
                Edit::Bounds(id, lower, upper) => {
                    let old = old(id)?;
                    changes.in_bounds = true;
                    changes.is_tighter |= (lower > old.lower()) | (upper < old.upper());
                    changes.moved[1] +=
                        usize::from(has_moved(old.lower(), lower) | has_moved(old.upper(), upper));
                    (id, old.with_bounds(lower, upper))
                }
                Edit::Supply(node, supply) => {
                    changes.is_tighter = true;
                    let old = network.supplies().get(node.number().wrapping_sub(1));
                    changes.moved[2] += usize::from(old.is_some_and(|&old| has_moved(old, supply)));
                    network.set_supply(node, supply)?;
                    continue;
                }
            };
            network.set_arc(id, new)?;
            changes.list(id.index() as u32, arcs);
        }
        Ok(changes)
    }

    #[inline]
    fn list(&mut self, arc: u32, arc_count: usize) {
        if !self.is_bulk {
            self.arcs.push(arc);
            self.is_bulk = self.arcs.len() > arc_count / ARCS_A_LISTED;
        }
    }

    /// Adds later changes to a network that has `arc_count` arcs.
    pub fn add(&mut self, later: &Changes, arc_count: usize) {
        self.is_bulk |= later.is_bulk;
        for &arc in later.listed_arcs().unwrap_or_default() {
            self.list(arc, arc_count);
        }
        self.count += later.count;
        self.in_costs |= later.in_costs;
        self.in_bounds |= later.in_bounds;
        self.in_gains |= later.in_gains;
        self.is_tighter |= later.is_tighter;
        self.moved = std::array::from_fn(|kind| self.moved[kind] + later.moved[kind]);
    }

    /// Whether they have made it another network. Only numbers that are neither 0 nor huge count.
    pub fn are_large(&self, network: &Network) -> bool {
        fn is_large_share(moved: usize, counts: impl Iterator<Item = bool>) -> bool {
            // A few numbers are a large share of some networks, and yet no reason to start afresh.
            let enough = if moved > FEW_NUMBERS {
                (moved as f64 / LARGE_SHARE) as usize
            } else {
                0
            };
            counts.filter(|&counts| counts).take(enough).count() < enough
        }
        let counts = |value: f64| value != 0.0 && value.abs() < HUGE_BOUND;
        let (arcs, [costs, bounds, supplies]) = (network.arcs().iter(), self.moved);
        is_large_share(costs, arcs.clone().map(|arc| counts(arc.cost())))
            || is_large_share(
                bounds,
                arcs.map(|arc| counts(arc.lower()) || counts(arc.upper())),
            )
            || is_large_share(
                supplies,
                network.supplies().iter().map(|&supply| counts(supply)),
            )
    }

    /// The changed arcs, some perhaps twice; `None` if any arc may have changed.
    pub fn listed_arcs(&self) -> Option<&[u32]> {
        (!self.is_bulk).then_some(&self.arcs)
    }

    #[inline(always)]
    pub fn for_each_arc(&self, arc_count: usize, mut visit: impl FnMut(usize)) {
        let listed = self.listed_arcs();
        for position in 0..listed.map_or(arc_count, <[u32]>::len) {
            visit(listed.map_or(position, |arcs| arcs[position] as usize));
        }
    }
}

/// Whether a number has moved by a large share of itself. Huge bounds are all alike.
#[inline]
fn has_moved(old: f64, new: f64) -> bool {
    let smaller = if old.abs() < new.abs() {
        old.abs()
    } else {
        new.abs()
    };
    ((new - old).abs() > LARGE_SHARE * smaller) & (smaller < HUGE_BOUND)
}

#[cold]
fn unknown(arc: ArcId) -> ModelError {
    ModelError::UnknownArc(arc)
}
