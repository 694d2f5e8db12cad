//! Where an input measures its arcs, and the way from there to the tail.

use std::borrow::Cow;

use gainflow_model::{Arc, Network, NodeId};
use gainflow_program::Embedding;

use crate::error::{Result, refuse};

/// How the input measures its arcs.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Units {
    #[default]
    Tail,
    /// At the head, as CALVIN does; `pieces` holds each link's `k`.
    Head { pieces: Vec<u32> },
    /// As the columns of a linear program: the flow is the column's value times its scale.
    Columns(Box<Embedding>),
}

/// The arc whose flow, measured in other units, has these bounds; `to_tail` converts one.
pub(crate) fn with_converted_bounds(
    arc: Arc,
    (lower, upper): (f64, f64),
    to_tail: impl Fn(f64) -> f64,
) -> Result<Arc> {
    if lower > upper {
        refuse!("lower bound {lower} exceeds upper bound {upper}");
    }
    let (lower, upper) = (to_tail(lower) + 0.0, to_tail(upper) + 0.0);
    Ok(if lower > upper {
        arc.with_bounds(upper, lower)
    } else {
        arc.with_bounds(lower, upper)
    })
}

/// The arc for a link whose cost and bounds are measured at the head.
#[inline]
pub(crate) fn at_tail(arc: Arc, cost: f64, gain: f64, bounds: (f64, f64)) -> Result<Arc> {
    if gain == 0.0 || !gain.is_finite() {
        refuse!("amplitude {gain} must be finite and not 0, since flow is measured at the head");
    }
    with_converted_bounds(
        arc.with_cost(cost * gain).with_gain(gain),
        bounds,
        |bound| bound / gain,
    )
}

/// A CALVIN link's `i` and `j`.
pub(crate) fn link_ends<'a>(network: &'a Network, arc: &Arc) -> (Cow<'a, str>, Cow<'a, str>) {
    let label = |node: NodeId, slack| {
        if node.is_slack() {
            Cow::Borrowed(slack)
        } else {
            network.node_label(node)
        }
    };
    (label(arc.tail(), "SOURCE"), label(arc.head(), "SINK"))
}
