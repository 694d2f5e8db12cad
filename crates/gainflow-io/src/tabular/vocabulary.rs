//! The words that headings are made of.

use std::collections::HashMap;
use std::sync::LazyLock;

/// A set of kinds of word, one bit for each.
pub(super) type Words = u64;

macro_rules! vocabulary {
    ($($(#[$comment:meta])* $kind:ident: $words:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Bit { $($kind),* }
        $($(#[$comment])* pub(super) const $kind: Words = 1 << Bit::$kind as u32;)*
        const WORDS: &[(Words, &str)] = &[$(($kind, $words)),*];
    };
}

vocabulary! {
    FROM: "from",
    TO: "to",
    TAIL: "tail source origin",
    HEAD: "head target destination",
    /// Like `END`, an arc's end only if no plainer heading is.
    START: "src orig start begin init initial upstream sender frm departure exporter",
    END: "dst dest tgt end term terminal sink downstream receiver finish arrival importer",
    COST: "cost expense",
    WEIGHT: "weight",
    PROFIT: "profit margin",
    REVENUE: "revenue benefit income reward",
    PRICE: "price",
    MIN: "min minimum minimal lower lo low lb lbound least qmin pmin xmin fmin",
    MAX: "max maximum maximal upper up hi high ub ubound most qmax pmax xmax fmax",
    CAPACITY: "capacity cap capac capa bandwidth",
    LIMIT: "limit lim",
    THROUGHPUT: "throughput",
    GAIN: "gain multiplier mult conversion exchange",
    EFFICIENCY: "efficiency eff effic yield",
    LOSS: "loss lost leakage leak seepage shrinkage spoilage wastage",
    FACTOR: "factor ratio coefficient coef coeff",
    RATE: "rate fraction frac share",
    PERCENT: "percent percentage pct",
    TOTAL: "total",
    SUPPLY: "supply sd supdem sup production generation",
    DEMAND: "demand dem requirement consumption need load",
    TWO_WAY: "twoway bidirectional bidirected bidir undirected reversible bothway bothdirection \
        symmetric duplex",
    ONE_WAY: "oneway directed unidirectional",
    DIRECTION: "direction dir",
    OPEN: "open active enabled inservice operational usable",
    /// Something that changes a network, though no role holds it.
    RISKY: "fixed capital capex setup investment reverse backward back return closed disabled \
        blocked forbidden inactive amplitude toll fee tariff tax penalty charge extendable nom \
        evaporation integer",
    NODE: "node vertex vertice bus",
    PLACE: "city site location loc station zone point place junction airport port region country \
        state town area hub facility plant warehouse depot",
    ARC: "arc edge link route pipe pipeline line lane road canal branch",
    NAME: "name",
    ID: "id key index idx no nr num number code label uid uuid fid objectid osmid ref row k",
    /// Adds nothing to a number's heading.
    FILLER: "unit flow bound bnd value val amount quantity qty volume vol marginal variable var net \
        shipping shipment transport transportation transmission transfer freight delivery haulage \
        handling pumping operating conveyance ship allowed available required of the in for a an",
    UNIT: "db usd eur gbp chf dollar euro cent kw mw gw kwh mwh gwh kg t ton tonne ml gl m3 m3s af \
        taf cfs mgd mcm bbl mbps gbps veh vph litre liter gallon pallet case truck",
    /// Adds nothing to an amount, but makes a cost a fixed one.
    RECURRING: "hourly daily weekly monthly yearly annual",
    /// May be the cost of a table that has no other.
    LENGTH: "distance dist length len time duration km mile mi kilometre kilometer metre meter \
        minute latency delay",
    /// May tell several networks in one table apart.
    LAYER: "period commodity product scenario snapshot timestep year month week day hour date \
        season quarter",
    /// May hold words that open a link both ways, or close it.
    KIND: "type kind class category mode group",
    /// A kind in which 0 closes a link.
    STATUS: "status",
    /// Free text, which may say anything.
    NOTE: "note comment remark description desc info text tag reference url color colour style \
        owner operator carrier company contact address highway surface bridge tunnel",
    /// A measure or a feature, which says nothing of how flow may run.
    FEATURE: "zip postcode phone geometry geom wkt \
        x y z lat latitude lon lng long longitude coord coordinate pos position elevation \
        altitude height width depth diameter material speed maxspeed lanes slope grade roughness \
        pressure temperature voltage kv age built opened installed created updated modified \
        version population timestamp paved lit lined underground \
        electrified refrigerated international domestic inspected verified",
    DIGITS: "",
    UNKNOWN: "",
}

static KINDS: LazyLock<HashMap<&str, Words>> = LazyLock::new(|| {
    let lists = WORDS.iter();
    lists
        .flat_map(|&(kind, words)| words.split_whitespace().map(move |word| (word, kind)))
        .collect()
});

/// The kinds of a lower-case word, which may be a plural or up to three words written as one.
pub(super) fn kinds(word: &str) -> Words {
    match word.bytes().all(|byte| byte.is_ascii_digit()) {
        true => DIGITS,
        false => joined(word, 3).unwrap_or(UNKNOWN),
    }
}

pub(super) fn is_word(word: &str) -> bool {
    KINDS.contains_key(word)
}

/// The kind of a word that holds a number's role, of which this one is a slip of one letter.
pub(super) fn misspelt(word: &str) -> Option<Words> {
    let lists = WORDS
        .iter()
        .filter(|(kind, _)| (COST..=DEMAND).contains(kind));
    let mut near = lists.filter(|(_, words)| {
        let mut words = words.split_whitespace();
        words.any(|known| known.len() > 3 && strsim::osa_distance(known, word) == 1)
    });
    near.next().map(|&(kind, _)| kind)
}

fn joined(word: &str, parts: usize) -> Option<Words> {
    let splits = (2..word.len().saturating_sub(1)).filter(|_| parts > 1);
    // An axis is a single letter, as in `posx` and `ycoord`.
    let axes = ['x', 'y', 'z'];
    let with_axis = || {
        let rest = word.strip_suffix(axes).or(word.strip_prefix(axes))?;
        single(rest).filter(|&kinds| kinds == FEATURE)
    };
    single(word).or_else(with_axis).or_else(|| {
        splits.rev().find_map(|at| {
            let (first, rest) = word.split_at_checked(at)?;
            Some(KINDS.get(first)? | joined(rest, parts - 1)?)
        })
    })
}

fn single(word: &str) -> Option<Words> {
    let singular = |(plural, ending): (&str, &str)| {
        let stem = word.strip_suffix(plural).filter(|stem| stem.len() > 2)?;
        KINDS.get([stem, ending].concat().as_str())
    };
    let plurals = [("s", ""), ("es", ""), ("ies", "y")];
    KINDS
        .get(word)
        .or_else(|| plurals.into_iter().find_map(singular))
        .copied()
}
