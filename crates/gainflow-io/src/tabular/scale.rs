//! Notices a column of units that gives one quantity on two scales.

use super::cells::is_among;
use super::heading::Heading;

/// Units of different quantities may share a table, since a gain turns one into the other.
const SCALES: [&str; 5] = [
    "usd,eur,gbp,chf,jpy,cny,inr,cad,aud,brl,mxn,sek,nok,dkk,zar,$,€,£,¥",
    "w,kw,mw,gw",
    "wh,kwh,mwh,gwh,twh",
    "g,kg,t,kt,ton,tons,tonne,tonnes,lb,lbs",
    "l,ml,gl,m3,mcm,af,taf",
];

/// The first unit of each quantity.
#[derive(Default)]
pub(super) struct Scales([Option<String>; SCALES.len()]);

impl Scales {
    /// `None` unless the heading speaks of units.
    pub(super) fn under(heading: &str) -> Option<Scales> {
        let is_unit = |word: &String| is_among("unit,units,uom,currency", word);
        Heading::new(heading)
            .words
            .iter()
            .any(is_unit)
            .then(Scales::default)
    }

    /// An earlier unit of the same quantity, if that differs.
    pub(super) fn clash(&mut self, unit: &str) -> Option<&str> {
        let quantity = SCALES.iter().position(|units| is_among(units, unit))?;
        let first = self.0[quantity].get_or_insert_with(|| unit.to_owned());
        (!first.eq_ignore_ascii_case(unit)).then_some(first)
    }
}
