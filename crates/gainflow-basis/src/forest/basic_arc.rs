//! An arc as the forest holds it.

use gainflow_model::Arc;
use gainflow_model::support::Wide;

use super::SLACK;

/// An arc's column, cost, bounds and flow, in one cache line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct BasicArc {
    id: u32,
    tail: u32,
    head: u32,
    /// For a predecessor arc, whether its node is its tail.
    is_from_node: bool,
    gain: f64,
    cost: f64,
    bounds: [f64; 2],
    flow: f64,
    rate: f64,
}

impl BasicArc {
    /// The id of every artificial arc.
    pub const ARTIFICIAL: u32 = u32::MAX;

    /// An arc with no cost, fixed at no flow. `id` is the caller's to choose.
    ///
    /// A column with one entry is rewritten as the same column on an arc of the slack node: a
    /// self-loop as an arc from it with gain `gain − 1`, an arc with gain 0 as an arc to it. An empty
    /// column becomes a loop at the slack node, which no basis can hold.
    #[inline]
    pub fn new(id: u32, tail: u32, head: u32, gain: f64) -> BasicArc {
        let (tail, gain) = if tail == head {
            (SLACK, gain - 1.0)
        } else {
            (tail, gain)
        };
        let (head, gain) = if gain == 0.0 || head == SLACK {
            (SLACK, 1.0)
        } else {
            (head, gain)
        };
        BasicArc {
            id,
            tail,
            head,
            gain,
            cost: 0.0,
            bounds: [0.0; 2],
            flow: 0.0,
            rate: 1.0,
            is_from_node: true,
        }
    }

    /// A network's arc, with no flow.
    #[inline]
    pub fn from_arc(id: u32, arc: &Arc) -> BasicArc {
        BasicArc::new(
            id,
            arc.tail().number() as u32,
            arc.head().number() as u32,
            arc.gain(),
        )
        .with_cost(arc.cost())
        .with_flow(arc.lower(), 0.0, arc.upper())
    }

    /// The artificial arc from a node to the slack node, with no cost and fixed at no flow.
    #[inline]
    pub fn artificial(node: u32) -> BasicArc {
        BasicArc::new(BasicArc::ARTIFICIAL, node, SLACK, 1.0)
    }

    /// The earlier name of [`BasicArc::artificial`].
    #[doc(hidden)]
    #[inline]
    pub fn anchor(node: u32) -> BasicArc {
        BasicArc::artificial(node)
    }

    /// Sets the cost.
    #[inline]
    #[must_use]
    pub fn with_cost(self, cost: f64) -> BasicArc {
        BasicArc { cost, ..self }
    }

    /// Sets the flow and its bounds.
    #[inline]
    #[must_use]
    pub fn with_flow(self, lower: f64, flow: f64, upper: f64) -> BasicArc {
        BasicArc {
            bounds: [lower, upper],
            flow,
            ..self
        }
    }

    /// Changes the flow by this amount.
    #[inline]
    #[must_use]
    pub fn moved_by(self, amount: f64) -> BasicArc {
        BasicArc {
            flow: self.flow + amount,
            ..self
        }
    }

    /// The caller's id for the arc.
    #[inline]
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Whether the id is [`BasicArc::ARTIFICIAL`].
    #[inline]
    pub fn is_artificial(&self) -> bool {
        self.id == BasicArc::ARTIFICIAL
    }

    /// The node with coefficient 1.
    #[inline]
    pub fn tail(&self) -> u32 {
        self.tail
    }

    /// The node with coefficient `−gain`.
    #[inline]
    pub fn head(&self) -> u32 {
        self.head
    }

    /// The gain, which is never 0.
    #[inline]
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// The cost of a unit of flow.
    #[inline]
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The least flow.
    #[inline]
    pub fn lower(&self) -> f64 {
        self.bounds[0]
    }

    /// The flow.
    #[inline]
    pub fn flow(&self) -> f64 {
        self.flow
    }

    /// The greatest flow.
    #[inline]
    pub fn upper(&self) -> f64 {
        self.bounds[1]
    }

    /// How far the flow can move the way that the sign of `change` says; negative beyond the bound.
    #[inline]
    pub fn room(&self, change: f64) -> f64 {
        // Without a branch: along a path the sign is as good as random.
        let distance = self.bound_towards(change) - self.flow;
        f64::from_bits(distance.to_bits() ^ (change.to_bits() & 1 << 63))
    }

    /// Moves the flow. If it ends within `noise` times the move of a bound, it is put on that bound.
    #[inline]
    pub(super) fn advance(&mut self, amount: f64, noise: f64) {
        let bound = self.bound_towards(amount);
        self.flow += amount;
        if (self.flow - bound).abs() <= noise * amount.abs() {
            std::hint::cold_path();
            self.flow = bound;
        }
    }

    #[inline]
    fn bound_towards(&self, change: f64) -> f64 {
        self.bounds[usize::from(change.is_sign_positive())]
    }

    /// For a predecessor arc, the flow that carries a unit of excess from its node to the parent:
    /// 1 from the tail, `−1/gain` from the head.
    #[inline]
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// For a predecessor arc, its node's multiplier, found without touching another cache line.
    #[inline]
    pub(super) fn multiplier(&self) -> f64 {
        [-self.rate, self.gain][usize::from(self.is_from_node)]
    }

    /// For a predecessor arc, what an excess at its node becomes at the parent.
    #[inline]
    pub(super) fn carry_to_parent(&self, excess: Wide) -> Wide {
        if self.is_from_node {
            excess.times(self.gain)
        } else {
            excess.over(self.gain)
        }
    }

    #[inline]
    pub(super) fn other_end(&self, node: u32) -> u32 {
        self.tail ^ self.head ^ node
    }

    #[inline]
    pub(super) fn set_flow(&mut self, flow: f64) {
        self.flow = flow;
    }

    /// The arc as the predecessor arc of one of its ends, with that node's parent and multiplier.
    #[inline]
    pub(super) fn seen_from(self, node: u32) -> (BasicArc, u32, f64) {
        let inverse = 1.0 / self.gain;
        let is_from_node = node == self.tail;
        let arc = BasicArc {
            rate: [-inverse, 1.0][usize::from(is_from_node)],
            is_from_node,
            ..self
        };
        (arc, self.other_end(node), arc.multiplier())
    }
}
