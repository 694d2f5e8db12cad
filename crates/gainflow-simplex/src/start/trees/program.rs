//! The dynamic program: removing one node after another, each with its supply curve.

mod links;

use gainflow_model::support::Groups;
use gainflow_model::{ArcStatus, HUGE_BOUND};

use super::curve::{Curve, Curves, Ray};
use super::elimination::{Elimination, STAYS};
use super::marks::{Mark, Marks};
use super::pieces::Piece;
use crate::control::{Monitor, work};
use crate::state::Table;
use links::Link;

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
    /// Whether a flow of 0 on every arc is feasible.
    is_idle_feasible: bool,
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
            is_idle_feasible: table.supplies[1..].iter().all(|&supply| supply == 0.0)
                && table
                    .bounds
                    .iter()
                    .all(|&[lower, upper]| lower <= 0.0 && upper >= 0.0),
        }
    }

    /// Whether some node could not send what its arcs' bounds ask.
    pub fn seems_infeasible(&self) -> bool {
        self.seems_infeasible
    }

    /// Whether going on would be of no use: the cost has no bound, and a feasible flow is at hand.
    pub fn is_needless(&self) -> bool {
        self.curves.seems_unbounded && self.is_idle_feasible
    }

    /// Removes these nodes, unless a limit is met or that becomes needless.
    pub fn eliminate_all(
        &mut self,
        nodes: &[u32],
        lap: usize,
        monitor: &mut Monitor<'_>,
    ) -> Option<()> {
        for &node in nodes {
            monitor
                .spend(work::TREE_ARC * self.arcs.get(node as usize).len() as u64)
                .ok()
                .filter(|()| !self.is_needless())?;
            let mut curve = self.take_curve(node);
            curve.least +=
                f64::from(self.signs[node as usize]) * self.table.supplies[node as usize];
            self.add_slack_arcs(&mut curve, node, lap);
            let sent = self.send_to_parent(curve, node, lap);
            self.give_curve(self.elimination.parents[node as usize], sent);
        }
        Some(())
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
}
