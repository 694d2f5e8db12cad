//! Edits of every arc or node at once, as scenario studies and rolling horizons make them.

use std::fmt;

use fastrand::Rng;
use gainflow_model::{Arc, Edit, Network};

/// The numbers that a [`BulkEdit`] changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The upper bounds of the arcs that are not fixed.
    Uppers,
    /// The upper bounds of the arcs at the slack node, which are cut to at most the amount.
    SlackUppers,
    /// The costs.
    Costs,
    /// The gains.
    Gains,
    /// What the arcs with gains between 0.5 and 1 lose.
    Losses,
    /// The supplies.
    Supplies,
}

/// A change of one field everywhere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BulkEdit {
    field: Field,
    amount: f64,
    is_noise: bool,
}

impl BulkEdit {
    /// Every number changes by this share of itself.
    pub const fn scale(field: Field, amount: f64) -> BulkEdit {
        BulkEdit {
            field,
            amount,
            is_noise: false,
        }
    }

    /// Every number changes by a random share of itself, up to this either way.
    pub const fn noise(field: Field, amount: f64) -> BulkEdit {
        BulkEdit {
            field,
            amount,
            is_noise: true,
        }
    }

    /// Two edits that need few pivots.
    pub const NUDGES: [BulkEdit; 2] = [
        Self::scale(Field::Uppers, 1e-4),
        Self::scale(Field::Costs, 0.02),
    ];

    /// Edits of every field, from small to drastic.
    pub const VARIED: [BulkEdit; 16] = [
        Self::scale(Field::Uppers, -0.01),
        Self::scale(Field::Uppers, 0.1),
        Self::scale(Field::Uppers, 0.5),
        Self::scale(Field::Uppers, -0.5),
        Self::noise(Field::Uppers, 0.001),
        Self::noise(Field::Uppers, 0.1),
        Self::scale(Field::SlackUppers, 10.0),
        Self::noise(Field::Costs, 0.02),
        Self::noise(Field::Costs, 0.5),
        Self::scale(Field::Gains, -1e-4),
        Self::scale(Field::Losses, 0.05),
        Self::scale(Field::Losses, 1.0),
        Self::scale(Field::Supplies, -0.15),
        Self::scale(Field::Supplies, -0.5),
        Self::noise(Field::Supplies, 0.01),
        Self::noise(Field::Supplies, 0.5),
    ];

    /// The edits of this network.
    pub fn edits(self, network: &Network, rng: &mut Rng) -> Vec<Edit> {
        let mut factor = || {
            1.0 + self.amount
                * if self.is_noise {
                    2.0 * rng.f64() - 1.0
                } else {
                    1.0
                }
        };
        let arcs = network.arc_ids().zip(network.arcs());
        let with_upper =
            |id, arc: &Arc, upper: f64| Edit::Bounds(id, arc.lower(), upper.max(arc.lower()));
        match self.field {
            Field::Uppers => (arcs.filter(|(_, arc)| arc.lower() < arc.upper()))
                .map(|(id, arc)| with_upper(id, arc, arc.upper() * factor()))
                .collect(),
            Field::SlackUppers => (arcs
                .filter(|(_, arc)| arc.tail().is_slack() || arc.head().is_slack()))
            .map(|(id, arc)| with_upper(id, arc, arc.upper().min(self.amount)))
            .collect(),
            Field::Costs => arcs
                .map(|(id, arc)| Edit::Cost(id, arc.cost() * factor()))
                .collect(),
            Field::Gains => arcs
                .map(|(id, arc)| Edit::Gain(id, arc.gain() * factor()))
                .collect(),
            Field::Losses => (arcs.filter(|(_, arc)| 0.5 < arc.gain() && arc.gain() < 1.0))
                .map(|(id, arc)| Edit::Gain(id, 1.0 - (1.0 - arc.gain()) * factor()))
                .collect(),
            Field::Supplies => (network.node_ids())
                .map(|node| Edit::Supply(node, network.supply(node) * factor()))
                .collect(),
        }
    }
}

impl fmt::Display for BulkEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = match self.field {
            Field::SlackUppers => return write!(f, "slack arcs cut to {}", self.amount),
            Field::Uppers => "upper bounds",
            Field::Costs => "costs",
            Field::Gains => "gains",
            Field::Losses => "losses",
            Field::Supplies => "supplies",
        };
        match self.is_noise {
            true => write!(f, "{field} ±{}%", 100.0 * self.amount),
            false => write!(f, "{field} {:+}%", 100.0 * self.amount),
        }
    }
}
