//! Solving for the basic flows.

use gainflow_model::support::{Wide, prefetch};

use super::{BasicArc, Forest, SLACK};

/// An error up to this many times the noise of a node's own terms may stay at that node.
const LOCAL_ERROR: f64 = 100.0;

/// Whole numbers from here up are taken to be exact, as 1e12 is. Smaller ones may be rounded results.
const EXACT_FROM: f64 = 1e5;

/// The share of a term that counts as inexact when an exact amount meets a gain. With a noise of
/// 1e-14 that forgives the gain its rounding from decimal, and little more.
const GAIN_SHARE: f64 = 1.0 / 64.0;

/// From this cost or revenue on, the 1e-14 by which decimal supplies miss their sum would show in the objective.
const PENALTY: f64 = 1e5;

/// The thread jumps about in memory, so a node is fetched this many steps before its turn.
const AHEAD: usize = 6;

/// What a node must send to its parent, and how large the terms were that went into that amount.
///
/// Sums are kept to twice the precision of `f64`, so their only noise is that of the data. A
/// circulation of 1e12 cancels exactly, and leaves the units beside it as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    excess: Wide,
    largest: f64,
    /// The magnitudes of all the terms, here and further down, that may have been rounded.
    inexact: f64,
    /// The largest term here, as far as it is inexact.
    own: f64,
    /// The largest such term further down whose rounding error reaches this node, in this node's units.
    inherited: f64,
    /// The child through which it does, or 0.
    source: u32,
}

impl Load {
    /// Adds a supply or an inflow; an outflow is negative.
    #[inline]
    pub fn add(&mut self, term: f64) {
        self.add_times(term, 1.0);
    }

    /// Adds what arrives of a flow over an arc with this gain.
    #[inline]
    pub fn add_times(&mut self, flow: f64, gain: f64) {
        self.receive(flow.into(), inexact_part(flow), gain);
    }

    /// As [`add_times`](Load::add_times), but even a large whole flow counts as rounded. That
    /// forgives more, which helps where flows are too large for `f64` to hold the units beside them.
    #[inline]
    pub fn add_rounded(&mut self, flow: f64, gain: f64) {
        self.receive(flow.into(), flow.abs(), gain);
    }

    #[inline]
    fn receive(&mut self, amount: Wide, inexact: f64, gain: f64) {
        let term = amount.times(gain);
        let size = term.value().abs();
        let inexact = inexact * gain.abs()
            + if gain.abs() == 1.0 {
                0.0
            } else {
                GAIN_SHARE * size
            };
        self.excess.add(term);
        self.inexact += inexact;
        self.largest = larger(self.largest, size);
        self.own = larger(self.own, if inexact < size { inexact } else { size });
    }

    /// The sum of the terms.
    #[inline]
    pub fn excess(&self) -> f64 {
        self.excess.value()
    }

    /// The largest magnitude among the terms.
    #[inline]
    pub fn largest(&self) -> f64 {
        self.largest
    }

    #[inline]
    fn error_scale(&self) -> f64 {
        larger(self.own, self.inherited)
    }
}

#[inline]
fn inexact_part(amount: f64) -> f64 {
    let size = amount.abs();
    // A round trip through an integer is one instruction each way, where `fract` is a library call.
    if size >= EXACT_FROM && (size as i64 as f64 == size || size > i64::MAX as f64) {
        0.0
    } else {
        size
    }
}

#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// One bottom-up pass over the forest.
struct Pass<'a, F> {
    loads: &'a mut [Load],
    noise: f64,
    revise: F,
}

impl Forest {
    /// Sets every basic flow so that each node passes on its load, in time linear in the nodes.
    ///
    /// `loads` holds, by node number, the supplies and the flows of the arcs outside the basis. It
    /// gains the flows from each node's children. A flow that misses a bound, or zero, by no more than `noise`
    /// times the terms it was computed from is put there.
    pub fn solve_flows(&mut self, loads: &mut [Load], noise: f64) {
        self.solve_flows_with(loads, noise, |_, arc| arc.flow());
    }

    /// As [`solve_flows`](Forest::solve_flows), but shows each node and its solved arc to `revise`,
    /// children first. The arc gets the flow that it returns, and the difference stays at the node.
    pub fn solve_flows_with(
        &mut self,
        loads: &mut [Load],
        noise: f64,
        revise: impl FnMut(u32, &BasicArc) -> f64,
    ) {
        self.settle_all();
        let mut pass = Pass {
            loads,
            noise,
            revise,
        };
        pass.tree(self, SLACK);
        if self.cycle_count == 0 {
            return;
        }
        let mut solved = vec![false; self.size()];
        for start in self.nodes() {
            if self.is_on_cycle(start) && !solved[start as usize] {
                self.round_from(start)
                    .for_each(|node| solved[node as usize] = true);
                pass.one_tree(self, start);
            }
        }
    }
}

impl<F: FnMut(u32, &BasicArc) -> f64> Pass<'_, F> {
    fn tree(&mut self, forest: &mut Forest, root: u32) {
        let mut node = forest.previous[root];
        let mut ahead = (0..AHEAD).fold(node, |ahead, _| forest.previous[ahead]);
        while node != root {
            prefetch(&forest.predecessors.0, ahead as usize);
            prefetch(self.loads, ahead as usize);
            prefetch(self.loads, forest.parent(ahead) as usize);
            ahead = forest.previous[ahead];
            self.pass_up(forest, node);
            node = forest.previous[node];
        }
    }

    fn one_tree(&mut self, forest: &mut Forest, first: u32) {
        let (product, arcs) = forest.product_round(first);
        let loss = forest.loss_round(first, product);
        // The cycle closes only to within rounding, so it starts and ends where that is largest.
        let (mut node, mut start, mut worst) = (first, first, 0.0);
        for _ in 0..arcs {
            self.tree(forest, node);
            let scale = self.loads[node as usize].error_scale();
            if scale > worst {
                (start, worst) = (node, scale);
            }
            (node, worst) = (forest.parent(node), worst * forest.multiplier(node).abs());
        }
        let pass_on = |mut carried: Wide, node: u32| {
            carried.add(self.loads[node as usize].excess);
            forest.predecessor(node).carry_to_parent(carried)
        };
        // What returns to the start, found twice over since the first quotient is rounded.
        let mut returning = Wide::default();
        for _ in 0..2 {
            let mut miss = forest.round_from(start).fold(returning, pass_on);
            miss.add(returning.times(-1.0));
            returning.add(miss.value() / loss);
        }
        let inexact = forest.round_from(start).fold(0.0, |carried, node| {
            (carried + self.loads[node as usize].inexact) * forest.multiplier(node).abs()
        });
        let inexact = inexact + GAIN_SHARE * returning.value().abs();
        self.loads[start as usize].receive(returning, inexact / loss, 1.0);
        let at_start = self.loads[start as usize];
        node = start;
        for _ in 0..arcs {
            self.pass_up(forest, node);
            node = forest.parent(node);
        }
        let mut miss = self.loads[start as usize].excess;
        miss.add(at_start.excess.times(-1.0));
        miss.add(returning.times(-1.0));
        self.loads[start as usize] = at_start;
        self.send_back(forest, start, miss.value());
    }

    #[inline]
    fn pass_up(&mut self, forest: &mut Forest, node: u32) {
        let (parent, multiplier) = (forest.parent(node), forest.predecessor(node).multiplier());
        let load = self.loads[node as usize];
        let arc = &mut forest.predecessors[node];
        let from_tail = arc.tail() == node;
        let exact = if from_tail {
            load.excess
        } else {
            load.excess.over(-arc.gain())
        };
        let solved = exact.value();
        let (below, above) = (solved - arc.lower(), arc.upper() - solved);
        let (bound, room) = if below <= above {
            (arc.lower(), below)
        } else {
            (arc.upper(), above)
        };
        let (bound, room) = if solved.abs() < room {
            (0.0, solved.abs())
        } else {
            (bound, room)
        };
        // A small flow on an ordinary arc is harmless, so inherited error alone does not remove it.
        let is_penalty = parent == SLACK && arc.cost().abs() >= PENALTY;
        let scale = if room < 0.0 || arc.is_artificial() || is_penalty {
            load.error_scale()
        } else {
            load.own
        };
        let is_on_bound = room.abs() <= self.noise * scale * arc.rate().abs();
        arc.set_flow(if is_on_bound { bound } else { solved });
        let flow = (self.revise)(node, arc);
        arc.set_flow(flow);
        let (rate, gain) = (arc.rate(), arc.gain());
        if is_on_bound && solved != bound {
            self.send_back(forest, node, (solved - bound) / rate);
        }
        let (above, factor) = (
            &mut self.loads[parent as usize],
            if from_tail { gain } else { -1.0 },
        );
        // A flow on its bound is data, unless only its own rounding put it there.
        if flow != solved || (flow == bound && bound.abs() <= scale * rate.abs()) {
            let inexact = larger(
                inexact_part(flow),
                flow.abs().min(load.inexact * rate.abs()),
            );
            return above.receive(flow.into(), inexact, factor);
        }
        let rounded_gain = if from_tail || gain == 1.0 {
            0.0
        } else {
            GAIN_SHARE * flow.abs()
        };
        above.receive(exact, load.inexact * rate.abs() + rounded_gain, factor);
        let inherited = load.error_scale() * multiplier.abs();
        if inherited > above.inherited {
            (above.inherited, above.source) = (inherited, node);
        }
    }

    /// Returns an excess to the node whose large terms made it, where it is only rounding error.
    fn send_back(&mut self, forest: &mut Forest, mut node: u32, mut excess: f64) {
        if excess.abs() <= LOCAL_ERROR * self.noise * self.loads[node as usize].own {
            return;
        }
        loop {
            let Load {
                own,
                inherited,
                source,
                ..
            } = self.loads[node as usize];
            if inherited <= own {
                return;
            }
            (node, excess) = (source, excess / forest.multiplier(source));
            let arc = &mut forest.predecessors[node];
            let was_within = (arc.lower()..=arc.upper()).contains(&arc.flow());
            let flow = arc.flow() - excess * arc.rate();
            arc.set_flow(if was_within {
                flow.max(arc.lower()).min(arc.upper())
            } else {
                flow
            });
        }
    }
}
