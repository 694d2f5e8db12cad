//! Passing a supply curve over the arcs between a node and its parent.

use super::Program;
use crate::start::trees::curve::{Curve, Curves};
use crate::start::trees::marks::{Mark, NO_MARK};
use crate::start::trees::pieces::Conversion;
use crate::state::{nearest_zero, resting_flow};
use crate::tolerances::INFEASIBLE_GAP;

/// An arc between a node and its parent, in the direction in which the node sends more.
#[derive(Clone, Copy)]
pub(super) struct Link {
    mark: Mark,
    /// What the node sends over it at its start and at its end.
    range: [f64; 2],
    /// From the node's prices and amounts to the parent's.
    conversion: Conversion,
    /// What it sends if it is left idle.
    idle: f64,
}

impl Program<'_> {
    /// The curve as the parent sees it. The arcs between the two fill one after another, so each takes
    /// one stretch of the curve. A root has no such arcs, and so takes all up to 0 and drops the rest.
    pub(in crate::start::trees) fn send_to_parent(
        &mut self,
        mut curve: Curve,
        node: u32,
        lap: usize,
    ) -> Curve {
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
