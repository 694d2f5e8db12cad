//! How far one right-hand side or bound can move before another one takes over from it.

use gainflow_model::{ArcId, Network, NodeId, Solution};

use super::folding::Role;
use super::{Embedding, Overlay};
use crate::row::{Interval, Row};

/// The number of the network that moves with a number of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// This node's supply.
    Supply(NodeId),
    /// The bound on which this arc rests.
    Bound(ArcId),
    /// None: the input's number binds nothing, or more than one number of the network.
    Nothing,
}

/// How a supply or a bound of the input enters the network at an optimum. With the range of its
/// [`carrier`](Self::carrier), that gives the range over which no price changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeMap {
    value: f64,
    carrier: Carrier,
    /// The input's number is the carrier times `times`, over `over`, plus `plus`.
    times: f64,
    over: f64,
    plus: f64,
    /// The values for which that holds.
    within: Interval,
}

impl RangeMap {
    /// A number that is its carrier's value, now `carried`, times one factor and over another.
    #[doc(hidden)]
    pub fn direct(carrier: Carrier, carried: f64, (times, over): (f64, f64)) -> RangeMap {
        RangeMap {
            value: carried * times / over + 0.0,
            carrier,
            times,
            over,
            plus: 0.0,
            within: Interval::ANY,
        }
    }

    fn uncarried(value: f64, within: Interval) -> RangeMap {
        let within = Interval::new(within.lower.min(value), within.upper.max(value));
        RangeMap {
            within,
            ..RangeMap::direct(Carrier::Nothing, value, (1.0, 1.0))
        }
    }

    /// The present value, in the input's units.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// What to range in the network.
    pub fn carrier(&self) -> Carrier {
        self.carrier
    }

    /// The lowest and the highest value in the input's units, given those of the carrier.
    /// A carrier without a range, such as the bound of a basic arc, leaves only the present value.
    pub fn range(&self, of_carrier: Option<(f64, f64)>) -> (f64, f64) {
        let convert = |carried: f64| carried * self.times / self.over + self.plus;
        let range = match (self.carrier, of_carrier) {
            (Carrier::Nothing, _) => self.within,
            (_, Some((low, high))) => Interval::new(low, high).map(self.times * self.over, convert),
            (_, None) => Interval::new(self.value, self.value),
        };
        (
            range.lower.max(self.within.lower).min(self.value),
            range.upper.min(self.within.upper).max(self.value),
        )
    }
}

impl Embedding {
    /// For a row's right-hand side; `None` if the node is no row.
    pub fn row_range_map(
        &self,
        node: NodeId,
        network: &Network,
        solution: &Solution,
    ) -> Option<RangeMap> {
        let index = node.index().filter(|&row| row < self.rows.len())?;
        let (row, unchanged) = (self.rows[index], Overlay::default());
        let offset = self.offset(index, &unchanged).sum;
        let quantity = |arc: usize| solution.flow(ArcId::from_index(arc)) / self.scales[arc];
        let point = RangeMap::uncarried(row.rhs, Interval::new(row.rhs, row.rhs));
        let loose = |sum: f64| {
            let slack = Row { rhs: 0.0, ..row }.slack();
            RangeMap::uncarried(row.rhs, slack.map(-1.0, |slack| sum - slack))
        };
        let Some((arc, factor)) = self.limited_arc(index) else {
            return Some(match self.range_arc(index) {
                _ if self.roles[index] == Role::Free => point,
                Some(arc) if row.is_free() => loose(quantity(arc)),
                _ => RangeMap {
                    value: row.rhs,
                    plus: offset,
                    ..RangeMap::direct(Carrier::Supply(node), 0.0, (self.signs[index], 1.0))
                },
            });
        };
        // A constant is in too many rows for one range of the network to speak for it.
        if self.constant_places.contains_key(&arc) {
            let fixes_it = self.limits(arc, &unchanged).rows.contains(&Some(index));
            return Some(if fixes_it {
                point
            } else {
                loose(factor * quantity(arc) + offset)
            });
        }
        Some(match self.holder(arc, network, solution) {
            Some((side, Some(holder))) if holder == index => {
                let sides = row.slack().map(factor, |slack| slack);
                let plus = offset - [sides.lower, sides.upper][side];
                let own = self.own_bounds(arc, &unchanged);
                let others = self.limits_from(own, arc, &unchanged, |other| other != index);
                RangeMap {
                    value: row.rhs,
                    carrier: Carrier::Bound(ArcId::from_index(arc)),
                    times: factor,
                    over: self.scales[arc],
                    plus,
                    within: others.bounds.map(factor, |bound| bound * factor + plus),
                }
            }
            _ => loose(factor * quantity(arc) + offset),
        })
    }

    /// For the arc's own bound, unless a row holds the arc instead.
    pub fn bound_range_map(
        &self,
        id: ArcId,
        network: &Network,
        solution: &Solution,
    ) -> Option<RangeMap> {
        let (arc, unchanged) = (id.index(), Overlay::default());
        let flow = solution.flow(id);
        let direct = RangeMap::direct(Carrier::Bound(id), flow, (1.0, self.column_scale(id)));
        if self.constant_places.contains_key(&arc) {
            let own = self.columns[arc];
            return [own.lower, own.upper]
                .contains(&flow)
                .then(|| RangeMap::uncarried(flow, Interval::new(flow, flow)));
        }
        if arc >= self.scales.len() || self.limiting_rows.get(arc).is_empty() {
            return Some(direct);
        }
        let (_, None) = self.holder(arc, network, solution)? else {
            return None;
        };
        let (own, rows) = (
            self.own_bounds(arc, &unchanged),
            self.limits_from(Interval::ANY, arc, &unchanged, |_| true),
        );
        let data = network.arc(id)?;
        // Fixed between its own bound and a row's, the arc has a range for both moving together.
        let is_shared = data.lower() == data.upper() && own.lower != own.upper;
        (arc < self.columns.len() && !is_shared).then_some(RangeMap {
            within: rows.bounds,
            ..direct
        })
    }

    /// On which bound of its quantity the arc rests, 0 for the lower, and which row gives it.
    fn holder(
        &self,
        arc: usize,
        network: &Network,
        solution: &Solution,
    ) -> Option<(usize, Option<usize>)> {
        let id = ArcId::from_index(arc);
        let (data, flow) = (network.arc(id)?, solution.flow(id));
        let limits = self.limits(arc, &Overlay::default());
        let is_upper = match (flow == data.lower(), flow == data.upper()) {
            (false, false) => return None,
            (true, true) => solution.reduced_cost(id) < 0.0,
            (_, is_upper) => is_upper,
        };
        let side = usize::from(is_upper != (self.scales[arc] < 0.0));
        Some((side, limits.rows[side]))
    }
}
