//! The dynamic program: removing one node after another, each with its supply curve.

use gainflow_model::support::Groups;
use gainflow_model::{ArcStatus, HUGE_BOUND};

use super::curve::{Curve, Curves, Ray};
use super::elimination::{Elimination, STAYS};
use super::marks::{Mark, Marks, NO_MARK};
use super::pieces::{Conversion, Piece};
use crate::control::{Halt, Monitor, work};
use crate::state::{Table, nearest_zero, resting_flow};
use crate::tolerances::INFEASIBLE_GAP;

/// An arc between a node and its parent, in the direction in which the node sends more.
#[derive(Clone, Copy)]
struct Link {
    mark: Mark,
    /// What the node sends over it at its start and at its end.
    range: [f64; 2],
    /// From the node's prices and amounts to the parent's.
    conversion: Conversion,
    /// What it sends if it is left idle.
    idle: f64,
}

pub(super) struct Program<'a> {
    pub table: &'a Table,
    pub elimination: &'a Elimination,
    /// By node: the arcs that it answers for.
    pub arcs: Groups<u32>,
    /// By node: 1 or −1, the factor on its balance equation that makes the gain to its parent positive.
    signs: Vec<f32>,
    pub curves: Curves,
    /// By node: its place in `waiting`, if any of its children have been removed and it has not.
    places: Vec<u32>,
    waiting: Vec<Curve>,
    vacant: Vec<u32>,
    links: Vec<Link>,
    seems_infeasible: bool,
}

impl<'a> Program<'a> {
    pub fn new(table: &'a Table, elimination: &'a Elimination) -> Program<'a> {
        let (size, count) = (table.supplies.len(), table.arc_count());
        let owned = (0..count).map(|arc| (elimination.owner(table, arc) as usize, arc as u32));
        let arcs = Groups::new(size, owned);
        let mut signs = vec![1.0; size];
        if table
            .gains
            .iter()
            .fold(false, |any, &gain| any | (gain < 0.0))
        {
            let ring = elimination.ring.iter().rev().skip(1);
            for &node in ring.chain(elimination.order.iter().rev()) {
                let mut own = arcs.get(node as usize).iter().map(|&arc| arc as usize);
                let gain = own
                    .find(|&arc| !table.is_slack_arc(arc))
                    .map_or(1.0, |arc| table.gains[arc]);
                signs[node as usize] =
                    signs[elimination.parents[node as usize] as usize] * gain.signum() as f32;
            }
        }
        // A ring takes two laps, and the arcs that close it once more.
        let laps = if elimination.ring.is_empty() { 1 } else { 3 };
        Program {
            table,
            elimination,
            arcs,
            signs,
            curves: Curves::new(Marks::new(count, laps)),
            places: vec![STAYS; size],
            waiting: Vec::new(),
            vacant: Vec::new(),
            links: Vec::new(),
            seems_infeasible: false,
        }
    }

    /// Whether some node could not send what its arcs' bounds ask.
    pub fn seems_infeasible(&self) -> bool {
        self.seems_infeasible
    }

    pub fn eliminate_all(
        &mut self,
        nodes: &[u32],
        lap: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        for &node in nodes {
            monitor.spend(work::TREE_ARC * self.arcs.get(node as usize).len() as u64)?;
            let mut curve = self.take_curve(node);
            curve.least +=
                f64::from(self.signs[node as usize]) * self.table.supplies[node as usize];
            self.add_slack_arcs(&mut curve, node, lap);
            let sent = self.send_to_parent(curve, node, lap);
            self.give_curve(self.elimination.parents[node as usize], sent);
        }
        Ok(())
    }

    /// The sum of the curves that the node's children have sent.
    #[inline]
    pub fn take_curve(&mut self, node: u32) -> Curve {
        match std::mem::replace(&mut self.places[node as usize], STAYS) {
            STAYS => Curve::fixed(0.0),
            place => {
                self.vacant.push(place);
                self.waiting[place as usize]
            }
        }
    }

    #[inline]
    pub fn give_curve(&mut self, node: u32, curve: Curve) {
        match self.places[node as usize] as usize {
            _ if node == 0 => {}
            place if place != STAYS as usize => {
                self.waiting[place] = self.curves.merge(self.waiting[place], curve)
            }
            _ => {
                let place = self.vacant.pop().unwrap_or_else(|| {
                    self.waiting.push(curve);
                    self.waiting.len() as u32 - 1
                });
                (self.places[node as usize], self.waiting[place as usize]) = (place, curve);
            }
        }
    }

    /// Gives the arcs of each removed node their statuses in the lap that `lap_of` says for it.
    pub fn write_statuses(&self, lap_of: impl Fn(usize) -> u8, statuses: &mut [ArcStatus]) {
        for node in 1..self.table.supplies.len() {
            for &arc in self.arcs.get(node) {
                statuses[arc as usize] = self.status(arc as usize, lap_of(node).into());
            }
        }
    }

    #[inline]
    pub fn status(&self, arc: usize, lap: usize) -> ArcStatus {
        let marks = &self.curves.marks;
        marks.status(marks.of(arc, lap), self.table.bounds[arc])
    }

    /// What a unit of an arc's flow takes from one of its ends.
    #[inline]
    fn coefficient(&self, arc: usize, node: u32) -> f64 {
        let plain = if self.table.tails[arc] == node {
            1.0
        } else {
            -self.table.gains[arc]
        };
        plain * f64::from(self.signs[node as usize])
    }

    /// The arc's mark, and `rate` times its flow at its start and at its end. Huge bounds count as none.
    #[inline]
    fn orient(
        curves: &mut Curves,
        table: &Table,
        arc: usize,
        lap: usize,
        rate: f64,
    ) -> (Mark, [f64; 2]) {
        let (mark, [lower, upper]) = (curves.marks.of(arc, lap), table.bounds[arc]);
        let lower = if lower <= -HUGE_BOUND && lower < upper {
            f64::NEG_INFINITY
        } else {
            lower
        };
        let upper = if upper >= HUGE_BOUND && lower < upper {
            f64::INFINITY
        } else {
            upper
        };
        if rate < 0.0 {
            curves.marks.start_at_upper(mark);
            return (mark, [rate * upper, rate * lower]);
        }
        (mark, [rate * lower, rate * upper])
    }

    fn add_slack_arcs(&mut self, curve: &mut Curve, node: u32, lap: usize) {
        let table = self.table;
        for arc in self.arcs.get(node as usize).iter().map(|&arc| arc as usize) {
            if !table.is_slack_arc(arc) {
                continue;
            }
            let rate = -self.coefficient(arc, node);
            let (curves, price) = (&mut self.curves, table.costs[arc] / rate);
            let (mark, [start, end]) = Program::orient(curves, table, arc, lap, rate);
            curve.least += [start, end]
                .into_iter()
                .find(|amount| amount.is_finite())
                .unwrap_or(0.0);
            if start == end {
                curves.marks.leave_idle(mark);
            } else if start.is_finite() && end.is_finite() {
                curves.add_piece(
                    curve,
                    Piece {
                        price,
                        width: end - start,
                        starts: mark,
                        ends: mark,
                    },
                );
            }
            if start == f64::NEG_INFINITY {
                curves.add_floor(curve, Ray { price, mark });
            }
            if end == f64::INFINITY {
                curves.add_ceiling(curve, Ray { price, mark });
            }
        }
    }

    /// The curve as the parent sees it. The arcs between the two fill one after another, so each takes
    /// one stretch of the curve. A root has no such arcs, and so takes all up to 0 and drops the rest.
    pub fn send_to_parent(&mut self, mut curve: Curve, node: u32, lap: usize) -> Curve {
        let [mut sent, mut received] = self.gather_links(&curve, node, lap);
        let (curves, links) = (&mut self.curves, &self.links);
        let Some(first) = links.first() else {
            let [low, high] = Program::cut_at_bound(
                curves,
                curve,
                sent,
                [NO_MARK; 2],
                &mut self.seems_infeasible,
            );
            curves.take(low);
            curves.drop(high);
            return Curve::fixed(received);
        };
        // From here on, `sent` and `received` are the sums over all the links but the current one.
        for link in &links[1..] {
            (sent, received) = (
                sent + link.range[0],
                received + link.range[0] / link.conversion.factor,
            );
        }
        let start = sent + first.range[0];
        if start.is_finite() && (start > curve.least || curve.floor.is_some()) {
            let marks = [NO_MARK, first.mark];
            let [low, high] =
                Program::cut_at_bound(curves, curve, start, marks, &mut self.seems_infeasible);
            curves.take(low);
            curve = high;
        }
        let mut result: Option<Curve> = None;
        for (position, link) in links.iter().enumerate() {
            let (end, next) = (sent + link.range[1], links.get(position + 1));
            let is_last =
                end == f64::INFINITY || (end >= curves.most(&curve) && curve.ceiling.is_none());
            if !is_last && next.is_some() && end <= curve.least && curve.floor.is_none() {
                curves.marks.take(link.mark);
            } else {
                let mut part = curve;
                if !is_last {
                    let marks = [link.mark, next.map_or(NO_MARK, |next| next.mark)];
                    [part, curve] = Program::cut_at_bound(
                        curves,
                        curve,
                        end,
                        marks,
                        &mut self.seems_infeasible,
                    );
                }
                part.least = received + (part.least - sent) / link.conversion.factor;
                curves.convert(&mut part, link.conversion);
                result = Some(result.map_or(part, |result| curves.join(result, part)));
            }
            match next {
                _ if is_last => {
                    links[position + 1..]
                        .iter()
                        .for_each(|unused| curves.marks.drop(unused.mark));
                    break;
                }
                Some(next) => {
                    sent += link.range[1] - next.range[0];
                    received += link.range[1] / link.conversion.factor
                        - next.range[0] / next.conversion.factor;
                }
                None => curves.drop(curve),
            }
        }
        result.unwrap_or(Curve::fixed(received))
    }

    /// As [`Curves::cut`], noting if the curve plainly fails to reach the amount.
    #[inline]
    fn cut_at_bound(
        curves: &mut Curves,
        curve: Curve,
        amount: f64,
        [ends, starts]: [Mark; 2],
        is_missed: &mut bool,
    ) -> [Curve; 2] {
        let gap = INFEASIBLE_GAP * (1.0 + amount.abs());
        *is_missed |= (amount < curve.least - gap && curve.floor.is_none())
            || (amount > curves.most(&curve) + gap && curve.ceiling.is_none());
        curves.cut(curve, amount, ends, starts)
    }

    /// Fills `links` with the arcs to the parent in the order in which they fill. Only the first may
    /// start at −∞, and only the last end at +∞. Returns what the other arcs send and what arrives of it.
    fn gather_links(&mut self, curve: &Curve, node: u32, lap: usize) -> [f64; 2] {
        let (table, parent) = (self.table, self.elimination.parents[node as usize]);
        let mut constant = [0.0; 2];
        let mut rest = |link: &Link, amount: f64| {
            constant = [
                constant[0] + amount,
                constant[1] + amount / link.conversion.factor,
            ];
        };
        self.links.clear();
        for arc in self.arcs.get(node as usize).iter().map(|&arc| arc as usize) {
            if table.is_slack_arc(arc) {
                continue;
            }
            let rate = self.coefficient(arc, node);
            let arriving = -self.coefficient(arc, parent);
            let (mark, range) = Program::orient(&mut self.curves, table, arc, lap, rate);
            let bounds = table.bounds[arc];
            let link = Link {
                mark,
                range,
                conversion: Conversion {
                    factor: rate / arriving,
                    shift: table.costs[arc] / arriving,
                },
                idle: rate * resting_flow(nearest_zero(bounds), bounds),
            };
            // A gain of the other sign would turn the curve round.
            if range[0] < range[1] && link.conversion.factor > 0.0 {
                self.links.push(link);
            } else {
                self.curves.marks.leave_idle(mark);
                rest(&link, link.idle);
            }
        }
        if let [first, others @ ..] = &self.links[..]
            && !others.is_empty()
        {
            // With different gains the order depends on the price. That near no flow matters most.
            let are_alike = others
                .iter()
                .all(|link| link.conversion.factor == first.conversion.factor);
            let price = if are_alike || curve.is_fixed() {
                0.0
            } else {
                self.curves.price_at(curve, 0.0)
            };
            let key = |link: &Link| (link.conversion.price(price), link.conversion.factor);
            self.links.sort_by(|a, b| {
                key(a)
                    .0
                    .total_cmp(&key(b).0)
                    .then(key(a).1.total_cmp(&key(b).1))
            });
            let links = &mut self.links;
            let low = links
                .iter()
                .rposition(|link| link.range[0].is_infinite())
                .unwrap_or(0);
            let high = links
                .iter()
                .position(|link| link.range[1].is_infinite())
                .unwrap_or(links.len() - 1);
            links.swap(low, low.min(high));
            let [low, high] = [low.min(high), low.max(high)];
            // The arcs outside those two are always full or always empty, or the cost has no bound.
            let mut position = 0;
            links.retain(|link| {
                let (side, marks) = (usize::from(position < low), &mut self.curves.marks);
                let is_kept = (position == low || link.range[0].is_finite())
                    && (position == high || link.range[1].is_finite())
                    && (low..=high).contains(&position);
                match is_kept {
                    true => {}
                    false if (low..=high).contains(&position) || link.range[side].is_infinite() => {
                        marks.leave_idle(link.mark);
                        rest(link, link.idle);
                    }
                    false => {
                        if side == 1 {
                            marks.take(link.mark)
                        } else {
                            marks.drop(link.mark)
                        }
                        rest(link, link.range[side]);
                    }
                }
                position += 1;
                is_kept
            });
        }
        constant
    }
}
