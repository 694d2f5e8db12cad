//! What a heading means in a table of arcs or of nodes.

use super::heading::Heading;
use super::role::Role;
use super::vocabulary::*;

/// Headings that are an arc's ends only side by side, with their words joined.
const PAIRS: &str = "u-v i-j o-d bus0-bus1 fbus-tbus fnode-tnode node0-node1 node1-node2 nodea-nodeb \
    anode-bnode nodei-nodej inode-jnode nodeu-nodev n1-n2 v1-v2 vertex1-vertex2 city1-city2 citya-cityb \
    parent-child predecessor-successor s-t usnode-dsnode inletnode-outletnode input-output \
    sendingnode-receivingnode supplynode-demandnode worker-task worker-job agent-task agent-job";

/// The stages of a supply chain. Goods flow from one of these headings to one of a later stage.
const STAGES: [&str; 4] = [
    "from source origin supplier seller shipper producer",
    "plant factory mill",
    "warehouse depot dc",
    "to destination receiver customer market store buyer consumer client retailer",
];

const ENDS: Words = FROM | TAIL | START | TO | HEAD | END;
const BOUNDS: Words = MIN | MAX | LIMIT;
const MONEY: Words = COST | WEIGHT | PROFIT | REVENUE | PRICE;
const AMOUNTS: Words = CAPACITY | THROUGHPUT | GAIN | EFFICIENCY | LOSS | SUPPLY | DEMAND;
const SWITCHES: Words = TWO_WAY | ONE_WAY | OPEN | RISKY;

/// From this rank on, a heading of an end could as well be a word in a row of data.
pub(super) const WEAK: u8 = 5;

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subject {
    Arcs,
    Nodes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// Of two columns that name things, the one of lower rank has the role.
    Role(Role, u8),
    /// It only describes.
    Note,
    /// Free text or a label. It describes, unless a whole cell is `closed` or `both ways`.
    Remark,
    /// It describes, unless a cell says something like `closed`. A word for two-way holds.
    Kind,
    /// Like a kind, but a plain 0 or no closes the arc too.
    Status,
    /// A distance or a time, which may be meant as the cost.
    Length,
    /// A period or a commodity, which may tell several networks apart.
    PeriodOrCommodity,
    /// Harmless as words, but not as numbers or as yes and no.
    Unknown,
    /// It speaks of something that matters, in a way that no role fits. The role is one to propose.
    Doubtful(Option<Role>),
    /// A data frame's row labels.
    Index,
    /// Another column has its role.
    Replaced,
    /// A further end of an arc.
    ThirdEnd,
}

impl Meaning {
    pub(crate) fn of(text: &str, subject: Subject) -> Meaning {
        Meaning::of_heading(&Heading::new(text), subject)
    }

    pub(super) fn of_heading(heading: &Heading, subject: Subject) -> Meaning {
        if let Some((role, rank)) = subject.role(heading, heading.core()) {
            return match (role, heading.is_percent) {
                (_, false) => Meaning::Role(role, rank),
                (Role::Gain, true) => Meaning::Role(Role::GainPercent, rank),
                (Role::Loss, true) => Meaning::Role(Role::LossPercent, rank),
                (_, true) => Meaning::Doubtful(None),
            };
        }
        let core = heading.core();
        let has = |kinds: Words| core & kinds != 0;
        // With these words the column is known not to have that role: `fixed cost`, `loss factor`.
        let guess = |kinds| {
            let role = subject.role(heading, kinds & (BOUNDS | MONEY | AMOUNTS));
            let is_other = has(RISKY | TOTAL | RECURRING | FACTOR) || heading.is_percent;
            role.map(|(role, _)| role).filter(|_| !is_other)
        };
        match () {
            _ if has(NOTE | FEATURE | LENGTH | LAYER | KIND | STATUS)
                && !has(MONEY | AMOUNTS | SWITCHES & !OPEN) =>
            {
                match () {
                    _ if has(FEATURE) => Meaning::Note,
                    _ if has(NOTE) && has(STATUS) => Meaning::Status,
                    _ if has(NOTE) => Meaning::Remark,
                    _ if has(LENGTH) => Meaning::Length,
                    _ if has(BOUNDS) => Meaning::Doubtful(guess(core)),
                    _ if core & !ID == LAYER => Meaning::PeriodOrCommodity,
                    _ if has(STATUS) => Meaning::Status,
                    _ if has(KIND) => Meaning::Kind,
                    _ => Meaning::Remark,
                }
            }
            _ if core & PRICE != 0 && subject == Subject::Arcs => {
                Meaning::Doubtful(Some(Role::Cost))
            }
            _ if has(BOUNDS | MONEY | AMOUNTS | SWITCHES) => Meaning::Doubtful(guess(core)),
            _ if core == NODE | DIGITS && subject == Subject::Arcs => Meaning::ThirdEnd,
            _ if heading.is_count() => Meaning::Unknown,
            // No state of a country is called 0 or off.
            _ if core == PLACE && heading.mentions("state") => Meaning::Status,
            _ if has(ID | NAME | PLACE) || heading.kinds == ARC => Meaning::Remark,
            _ => Meaning::Unknown,
        }
    }
}

/// The role of a heading or a label that names a margin of a matrix, or a node's amount.
pub(super) fn amount_role(text: &str) -> Option<Role> {
    match Meaning::of(text, Subject::Nodes) {
        Meaning::Role(role, _) => role.is_amount().then_some(role),
        _ => match text.trim().to_lowercase().as_str() {
            "available" | "availability" => Some(Role::MaxSupply),
            "required" => Some(Role::Demand),
            _ => None,
        },
    }
}

/// Whether the text speaks of money, a limit, a gain or an amount, as no name of a place does.
pub(super) fn names_quantity(text: &str) -> bool {
    Heading::new(text).kinds & (BOUNDS | MONEY | AMOUNTS) != 0
}

impl Subject {
    fn role(self, heading: &Heading, kinds: Words) -> Option<(Role, u8)> {
        match self {
            Subject::Arcs => arc_role(heading, kinds),
            Subject::Nodes => node_role(heading, kinds),
        }
    }

    /// The role that an unknown heading would have but for a slip of one letter.
    pub(super) fn misspelt_role(self, text: &str) -> Option<Role> {
        let heading = Heading::new(text);
        let role = heading
            .words
            .iter()
            .find_map(|word| self.role(&heading, misspelt(word)?));
        role.map(|(role, _)| role)
    }
}

/// The places of two headings that are an arc's ends as a pair.
pub(super) fn paired_ends(headings: &[Heading]) -> Option<(usize, usize)> {
    let joined: Vec<String> = headings.iter().map(Heading::joined).collect();
    let place = |wanted: &str| joined.iter().position(|words| words == wanted);
    let paired = PAIRS.split_whitespace().find_map(|pair| {
        let (from, to) = pair.split_once('-')?;
        place(from).zip(place(to))
    });
    let stages = STAGES.iter().enumerate();
    let staged = stages.flat_map(|(stage, words)| {
        words
            .split(' ')
            .filter_map(move |word| Some((stage, place(word)?)))
    });
    paired.or_else(|| match staged.collect::<Vec<_>>()[..] {
        [(early, from), (late, to)] if early < late => Some((from, to)),
        _ => None,
    })
}

/// Whether a title speaks of earning.
pub(crate) fn speaks_of_profit(text: &str) -> bool {
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .take(200)
        .any(|word| Heading::new(word).kinds & (PROFIT | REVENUE) != 0)
}

fn arc_role(heading: &Heading, core: Words) -> Option<(Role, u8)> {
    let is = |kinds: Words, beside: Words| core & kinds != 0 && core & !(kinds | beside) == 0;
    let end = core & ENDS;
    if end.count_ones() == 1 && is(end, NODE | PLACE | NAME | ID | UNKNOWN) {
        let rank = match end {
            _ if core & UNKNOWN != 0 => WEAK + 2,
            FROM | TO => 0,
            TAIL | HEAD => 2,
            _ => WEAK - 1,
        };
        let role = if end & (FROM | TAIL | START) != 0 {
            Role::From
        } else {
            Role::To
        };
        return Some((role, rank + u8::from(heading.kinds != end)));
    }
    let role = match () {
        _ if is(NAME, 0) => return Some((Role::Name, u8::from(heading.kinds != NAME))),
        _ if is(COST, RATE | FACTOR | WEIGHT) || is(WEIGHT, 0) => Role::Cost,
        _ if is(PROFIT, 0) || is(REVENUE, 0) => Role::Profit,
        _ if is(MIN, CAPACITY | THROUGHPUT | LIMIT | RATE | RECURRING) => Role::Lower,
        _ if is(
            MAX | CAPACITY | THROUGHPUT | LIMIT,
            RATE | TOTAL | RECURRING,
        ) =>
        {
            Role::Upper
        }
        _ if is(GAIN | EFFICIENCY, FACTOR | RATE) && !heading.mentions("db") => Role::Gain,
        // A loss factor is what is lost to some, and what is left to others.
        _ if is(LOSS, RATE) && heading.is_share() => Role::Loss,
        _ if is(TWO_WAY | DIRECTION, UNKNOWN) && core != UNKNOWN | DIRECTION => Role::TwoWay,
        _ if is(ONE_WAY, UNKNOWN) => Role::OneWay,
        _ if is(OPEN, 0) => Role::Open,
        _ => return None,
    };
    // A loss by the kilometre is not the arc's loss.
    (!(heading.is_per_length() && role.family() == Role::Gain)).then_some((role, 0))
}

fn node_role(heading: &Heading, core: Words) -> Option<(Role, u8)> {
    let is = |kinds: Words, beside: Words| {
        core & kinds != 0 && core & !(kinds | beside | NODE | TOTAL | RECURRING) == 0
    };
    let both = |first: Words, second: Words| core & first != 0 && is(second, first | LIMIT);
    let role = match () {
        _ if is(NODE, NAME | ID) => return Some((Role::Node, u8::from(core != NODE))),
        _ if core == NAME || heading.joined() == "id" => return Some((Role::Node, 2)),
        _ if is(PLACE, NAME | ID) || heading.joined() == "label" => {
            return Some((Role::Node, WEAK));
        }
        _ if is(SUPPLY, 0) => Role::Supply,
        _ if is(DEMAND, 0) => Role::Demand,
        _ if both(MIN, SUPPLY) || is(MIN, LIMIT) => Role::MinSupply,
        _ if both(MIN, DEMAND) => Role::MinDemand,
        _ if both(MAX | CAPACITY | LIMIT, SUPPLY) => Role::MaxSupply,
        _ if both(MAX | CAPACITY | LIMIT, DEMAND) => Role::MaxDemand,
        _ if is(THROUGHPUT, MAX | CAPACITY | LIMIT) => Role::Throughput,
        _ if is(CAPACITY, MAX | LIMIT) => Role::Capacity,
        _ if is(MAX, LIMIT) => Role::MaxSupply,
        _ if core & (TOTAL | RECURRING) != 0 => return None,
        _ if is(PRICE, 0) => Role::Price,
        _ if is(COST, SUPPLY) => Role::NodeCost,
        _ => return None,
    };
    // "Supply available" is as often a limit as an amount.
    let is_loose = heading.mentions("available");
    Some((
        if is_loose && role == Role::Supply {
            Role::MaxSupply
        } else {
            role
        },
        0,
    ))
}
