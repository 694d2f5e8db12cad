//! The units that headings state. None is converted, so those that disagree stop the run.

use gainflow_model::Network;

use super::findings::Column;
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::{self, ARC, FILLER, UNIT};
use crate::error::{Error, quoted};

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Money,
    Time,
    Length,
    /// Power goes with the energy of one hour.
    Energy,
    Mass,
    Volume,
    /// `thousand` and the like.
    Multiple,
    /// What carries many units of flow at one cost.
    Vehicle,
    /// Anything else that is counted, such as cases.
    Count,
}

/// The spellings of one unit are separated by blanks, and units by commas.
const UNITS: [(Dimension, &str); 8] = [
    (
        Dimension::Money,
        "usd dollar $,eur euro €,gbp £,jpy ¥,inr ₹,chf,cny,cad,aud,brl,mxn,sek,nok,dkk,zar,cent ct",
    ),
    (
        Dimension::Time,
        "s sec second,min minute,h hr hour hourly,d day daily,wk week weekly,\
         mo month monthly,quarter,a y yr year yearly annum annual",
    ),
    (
        Dimension::Length,
        "km kilometre kilometer,mi mile,metre meter",
    ),
    (
        Dimension::Energy,
        "w wh,kw kwh,mw mwh,gw gwh,tw twh,gj,mmbtu",
    ),
    (Dimension::Mass, "g gram,kg kilogram,t ton tonne,kt,lb"),
    (
        Dimension::Volume,
        "l litre liter,ml,gl,m3 m3s,mcm,af,taf,gallon gal,bbl barrel",
    ),
    (Dimension::Multiple, "thousand 000,million"),
    (
        Dimension::Vehicle,
        "truck truckload lorry load,trip,vehicle veh,shipment,container,wagon railcar,vessel,batch",
    ),
];

/// Gains beyond this factor may themselves turn kilograms into tonnes.
const CONVERTING_GAIN: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Unit {
    dimension: Dimension,
    /// The same for all its spellings.
    name: String,
    written: String,
}

impl Unit {
    /// The unit that a word or a cell names, if it is a known one.
    pub(super) fn of(text: &str) -> Option<Unit> {
        let word = (text.len() < 16).then(|| text.to_lowercase())?;
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 1);
        let is_spelling = |known: &str| known == word || Some(known) == singular;
        let listed = UNITS.iter().find_map(|&(dimension, units)| {
            let mut units = units.split(',');
            Some((dimension, units.find(|it| it.split(' ').any(is_spelling))?))
        });
        let counted = || {
            let name = singular.unwrap_or(&word);
            (vocabulary::kinds(&word) == UNIT).then_some((Dimension::Count, name))
        };
        listed.or_else(counted).map(|(dimension, name)| Unit {
            dimension,
            name: name.to_owned(),
            written: text.to_owned(),
        })
    }

    fn measures_flow(&self) -> bool {
        use Dimension::*;
        matches!(self.dimension, Energy | Mass | Volume | Vehicle | Count)
    }

    /// Whether the two measure one thing on different scales.
    pub(super) fn clashes_with(&self, other: &Unit) -> bool {
        let has_scales = !matches!(self.dimension, Dimension::Count | Dimension::Vehicle);
        has_scales && self.dimension == other.dimension && self.name != other.name
    }

    pub(super) fn is_like(&self, other: &Unit) -> bool {
        self.dimension == other.dimension
    }

    pub(super) fn written(&self) -> &str {
        &self.written
    }
}

/// The units of a heading, before a `per` and after it.
fn units_of(text: &str) -> (Vec<Unit>, Vec<Unit>) {
    let heading = Heading::new(text);
    // Outside a bracket `lb` and `min` are bounds.
    let is_unit = |word: &&String| {
        matches!(
            vocabulary::kinds(word),
            UNIT | vocabulary::RECURRING | vocabulary::UNKNOWN
        )
    };
    let in_bracket = |word: &&String| {
        !heading.per.contains(word)
            && Unit::of(word).is_some_and(|it| it.dimension != Dimension::Time)
    };
    let signs = text.matches(['$', '€', '£', '¥', '₹']);
    let words = heading.words.iter().filter(is_unit);
    let words = words.chain(heading.unit.iter().filter(in_bracket));
    let (times, above): (Vec<_>, Vec<_>) = (words.map(String::as_str).chain(signs))
        .filter_map(Unit::of)
        .partition(|unit| unit.dimension == Dimension::Time);
    let below = heading.per.iter().filter_map(|word| Unit::of(word));
    (above, below.chain(times).collect())
}

fn find(units: &[Unit], dimension: Dimension) -> Option<&Unit> {
    units.iter().find(|unit| unit.dimension == dimension)
}

/// What a heading of money is charged on, where that is not one unit of flow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChargedOn {
    Length,
    Vehicle,
    /// A span of time or a route, whatever its flow.
    Fixed,
    /// Such as 100 kg.
    Multiple,
}

impl ChargedOn {
    pub(super) fn of(text: &str) -> Option<ChargedOn> {
        let (heading, (_, below)) = (Heading::new(text), units_of(text));
        let is_fixed = |word: &String| {
            vocabulary::kinds(word) == ARC
                || Unit::of(word).is_some_and(|it| it.dimension == Dimension::Time)
        };
        let is_number =
            |word: &String| vocabulary::kinds(word) == vocabulary::DIGITS && word != "1";
        let is_article =
            |word: &&String| vocabulary::kinds(word) != FILLER || word.starts_with("unit");
        let mut per = heading.per.iter().filter(is_article).peekable();
        // In `m3` and `CO2`, a digit follows the letters.
        let first = heading.per.first();
        let says_unit = heading.words.iter().any(|word| word == "unit");
        Some(match () {
            _ if first.is_some_and(is_number) || find(&below, Dimension::Multiple).is_some() => {
                ChargedOn::Multiple
            }
            _ if find(&below, Dimension::Length).is_some() => ChargedOn::Length,
            _ if find(&below, Dimension::Vehicle).is_some() => ChargedOn::Vehicle,
            _ if !says_unit && per.peek().is_some() && per.all(is_fixed) => ChargedOn::Fixed,
            _ => return None,
        })
    }
}

/// Whether a heading speaks of a vehicle or of a charge that is not for one unit, so that no role
/// can be proposed for it.
pub(super) fn is_not_per_unit(text: &str) -> bool {
    let words = Heading::new(text).words;
    let is_vehicle =
        |word: &String| Unit::of(word).is_some_and(|it| it.dimension == Dimension::Vehicle);
    words.iter().any(is_vehicle) || ChargedOn::of(text).is_some()
}

/// Whether a column holds the length that a cost is charged on, in the same unit if it states one.
pub(super) fn is_length_for(length: &str, cost: &str) -> bool {
    let heading = Heading::new(length);
    let is_distance = |word: &String| word.starts_with("dist") || word.starts_with("len");
    let words = heading.words.iter().chain(&heading.unit);
    let stated = words.filter_map(|word| Unit::of(word)).next();
    let wanted = units_of(cost).1;
    match stated {
        Some(stated) => wanted
            .iter()
            .any(|unit| unit.dimension == Dimension::Length && unit.name == stated.name),
        None => {
            heading.unit.is_empty() && matches!(&heading.words[..], [word] if is_distance(word))
        }
    }
}

/// The units that a model's columns state.
#[derive(Default)]
pub(super) struct StatedUnits {
    /// Of flow, of the time that amounts are for, and of money.
    stated: Vec<(Unit, Column)>,
    /// The units that cells name. They may be those of anything in their rows.
    in_cells: Vec<(Unit, Column)>,
    /// The columns of amounts, each with its `thousand` or the like.
    multiples: Vec<(Option<Unit>, Column)>,
    /// The columns of money that the user has not vouched for, with what they are charged on.
    charged: Vec<(ChargedOn, Column)>,
    /// The limits that may be those of one vehicle.
    sizes: Vec<Column>,
}

impl StatedUnits {
    /// Notes a column that has a role. With `is_per_unit`, money is known to be for a unit of flow.
    pub(super) fn note(&mut self, column: &Column, role: Role, is_per_unit: bool) {
        let (above, below) = units_of(&column.heading);
        let flow = |units: &[Unit]| units.iter().find(|unit| unit.measures_flow()).cloned();
        let stated = if role.is_money() {
            let charge = ChargedOn::of(&column.heading).filter(|_| !is_per_unit);
            self.charged
                .extend(charge.map(|charge| (charge, column.clone())));
            let is_measure = |unit: &Unit| unit.dimension != Dimension::Vehicle;
            [
                flow(&below).filter(is_measure),
                find(&above, Dimension::Money).cloned(),
            ]
        } else if role.is_amount() || matches!(role, Role::Lower | Role::Upper) {
            let multiple = find(&above, Dimension::Multiple).cloned();
            self.multiples.push((multiple, column.clone()));
            // `truck capacity` is the size of a truck, and `capacity (trucks)` a number of them.
            let is_size = |unit: &Unit| {
                unit.dimension == Dimension::Vehicle
                    && column.heading.to_lowercase().starts_with(&unit.written)
            };
            if !is_per_unit
                && (above.iter().any(is_size) || find(&below, Dimension::Vehicle).is_some())
            {
                self.sizes.push(column.clone());
            }
            [
                flow(&above).filter(|unit| !is_size(unit)),
                find(&below, Dimension::Time).cloned(),
            ]
        } else {
            return;
        };
        self.stated.extend(
            stated
                .into_iter()
                .flatten()
                .map(|unit| (unit, column.clone())),
        );
    }

    /// Notes a unit that a cell of this column names.
    pub(super) fn note_unit(&mut self, column: &Column, unit: Unit) {
        self.in_cells.push((unit, column.clone()));
    }

    /// No flag is proposed for these doubts, since none would make the numbers right.
    pub(super) fn doubts(&self, network: &Network) -> Vec<Error> {
        let mut doubts = Vec::new();
        let gains = || network.arcs().iter().map(|arc| arc.gain().abs());
        let has_gains = gains().any(|gain| gain != 1.0);
        let converts = has_gains
            && gains().any(|gain| gain > 0.0 && gain.max(gain.recip()) >= CONVERTING_GAIN);
        let disagree = |one: &Unit, other: &Unit, is_in_cell: bool| match one.measures_flow()
            && other.measures_flow()
        {
            true if one.clashes_with(other) => !converts,
            true => one.name != other.name && !has_gains && !is_in_cell,
            false => one.clashes_with(other),
        };
        let mut distinct: Vec<&(Unit, Column)> = Vec::new();
        for (at, stated @ (unit, column)) in self.stated.iter().chain(&self.in_cells).enumerate() {
            if distinct.iter().all(|seen| seen.0.name != unit.name) {
                let earlier = distinct
                    .iter()
                    .find(|seen| disagree(&seen.0, unit, at >= self.stated.len()));
                doubts.extend(
                    earlier.map(|(first, other)| clash(column, Some(unit), other, Some(first))),
                );
                distinct.push(stated);
            }
        }
        let name = |unit: &Option<Unit>| unit.as_ref().map(|unit| unit.name.clone());
        if let Some(((first, other), rest)) = self.multiples.split_first()
            && let Some((unit, column)) = rest.iter().find(|it| name(&it.0) != name(first))
        {
            doubts.push(clash(column, unit.as_ref(), other, first.as_ref()));
        }
        let counts_vehicles = distinct
            .iter()
            .any(|it| it.0.dimension == Dimension::Vehicle);
        for (charge, column) in &self.charged {
            let advice = match charge {
                ChargedOn::Vehicle if counts_vehicles => continue,
                ChargedOn::Vehicle => {
                    "divide it by what one carries or, if the amounts count the same thing, say so in their heading, as in \"demand (trucks)\""
                }
                ChargedOn::Length => {
                    "multiply it by each route's length, or give those in one column \"distance\", in the same unit"
                }
                ChargedOn::Multiple => "divide it by that number",
                ChargedOn::Fixed => {
                    "a charge that does not grow with the flow has no place in a network, so delete it, or write the charge on one unit"
                }
            };
            doubts.push(column.origin.error(format_args!(
                "{column} is not for one unit of flow; {advice}"
            )));
        }
        for column in self.sizes.iter().filter(|_| !counts_vehicles) {
            doubts.push(column.origin.error(format_args!(
                "{column} may be what one vehicle carries, which limits no route; if so give {}, or else reword it",
                column.ignore_flag()
            )));
        }
        doubts
    }
}

fn clash(column: &Column, unit: Option<&Unit>, other: &Column, first: Option<&Unit>) -> Error {
    let [unit, first] = [unit, first].map(|unit| quoted(unit.map_or("1", Unit::written)));
    column.origin.error(format_args!(
        "{column} has the unit {unit}, but {other} of {} has {first}; no unit is converted, so write both in one",
        other.origin.label
    ))
}
