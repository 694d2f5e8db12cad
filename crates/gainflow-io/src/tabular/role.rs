//! What a column of an arc or node table can be.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, quoted};

/// The meaning of a column. It parses from, and displays as, a name such as `max-supply`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// An arc's tail.
    From,
    /// An arc's head.
    To,
    /// An arc's name.
    Name,
    /// What a unit sent costs.
    Cost,
    /// What a unit sent earns. Less any costs, the total is maximised.
    Profit,
    /// The least flow.
    Lower,
    /// The most flow.
    Upper,
    /// What arrives of a unit sent.
    Gain,
    /// What arrives of a hundred units sent.
    GainPercent,
    /// What is lost of a unit sent.
    Loss,
    /// What is lost of a hundred units sent.
    LossPercent,
    /// Yes for a link that flow may take both ways.
    TwoWay,
    /// No for a link that flow may take both ways.
    OneWay,
    /// No for an arc that carries nothing.
    Open,
    /// A node's name.
    Node,
    /// A node's exact supply.
    Supply,
    /// A node's exact demand.
    Demand,
    /// The least that a node supplies.
    MinSupply,
    /// The most that a node supplies.
    MaxSupply,
    /// The least that a node takes.
    MinDemand,
    /// The most that a node takes.
    MaxDemand,
    /// The most that passes through a node.
    Throughput,
    /// A node's `MaxSupply` if nothing flows into it, and else its `Throughput`.
    Capacity,
    /// Paid for each unit that a node supplies, and earned for each that it takes.
    Price,
    /// Paid for each unit that a node supplies or takes.
    NodeCost,
}

/// In the order of the variants.
const NAMES: [(Role, &str); Role::COUNT] = [
    (Role::From, "from"),
    (Role::To, "to"),
    (Role::Name, "name"),
    (Role::Cost, "cost"),
    (Role::Profit, "profit"),
    (Role::Lower, "lower"),
    (Role::Upper, "upper"),
    (Role::Gain, "gain"),
    (Role::GainPercent, "gain-percent"),
    (Role::Loss, "loss"),
    (Role::LossPercent, "loss-percent"),
    (Role::TwoWay, "two-way"),
    (Role::OneWay, "one-way"),
    (Role::Open, "open"),
    (Role::Node, "node"),
    (Role::Supply, "supply"),
    (Role::Demand, "demand"),
    (Role::MinSupply, "min-supply"),
    (Role::MaxSupply, "max-supply"),
    (Role::MinDemand, "min-demand"),
    (Role::MaxDemand, "max-demand"),
    (Role::Throughput, "throughput"),
    (Role::Capacity, "node-capacity"),
    (Role::Price, "price"),
    (Role::NodeCost, "node-cost"),
];

impl Role {
    pub(super) const COUNT: usize = Role::NodeCost as usize + 1;

    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(super) fn is_of_nodes(self) -> bool {
        self as usize >= Role::Node as usize
    }

    /// Those that give a node a number.
    pub(super) fn of_nodes() -> impl Iterator<Item = Role> + Clone {
        NAMES[Role::Supply as usize..].iter().map(|named| named.0)
    }

    /// Whether it says how much a node gives, takes or passes on.
    pub(super) fn is_amount(self) -> bool {
        (Role::Supply as usize..=Role::Capacity as usize).contains(&(self as usize))
    }

    pub(super) fn is_supply(self) -> bool {
        matches!(self, Role::Supply | Role::MinSupply | Role::MaxSupply)
    }

    pub(super) fn is_demand(self) -> bool {
        matches!(self, Role::Demand | Role::MinDemand | Role::MaxDemand)
    }

    pub(super) fn is_money(self) -> bool {
        matches!(
            self,
            Role::Cost | Role::Profit | Role::Price | Role::NodeCost
        )
    }

    /// One role for all those that give the same thing, of which a table may have only one.
    pub(super) fn family(self) -> Role {
        match self {
            Role::GainPercent | Role::Loss | Role::LossPercent => Role::Gain,
            Role::OneWay => Role::TwoWay,
            role => role,
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Role> {
        let wanted = text.trim().to_lowercase().replace([' ', '_'], "-");
        let wanted = if wanted == "capacity" {
            "upper"
        } else {
            &wanted
        };
        let found = NAMES.iter().find(|(_, name)| *name == wanted);
        found.map(|&(role, _)| role).ok_or_else(|| {
            let names = NAMES.map(|(_, name)| name).join(", ");
            Error::new(format_args!(
                "{} is not a role; they are {names}",
                quoted(text)
            ))
        })
    }
}
