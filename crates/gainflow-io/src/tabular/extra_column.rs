//! What a further column of a table of changes could do to the values beside it.

use super::cells::{self, is_among};
use super::heading::Heading;
use super::meaning::{Meaning, Subject};
use super::phrases;
use super::role::Role;
use super::vocabulary::ID;

/// Headings of how a value is applied.
const OPERATIONS: &str = "operation,op,operator,action,method,how,apply,change,unit,units,uom,basis,\
    type,kind,mode,scale,sign,relative,base,parent,inherits,extends,based";
/// Headings of what is known about a scenario, and has no part in solving it.
const METADATA: &str = "author,by,source,reason,why,rationale,probability,prob,likelihood,weight";
const SETS: &str = "set,replace,absolute,abs,new,=";
const ADJUSTS: &str = "add,plus,subtract,minus,multiply,mult,mul,times,divide,scale,factor,delta,\
    relative,rel,increase,decrease,reduce,increment,offset,percent,percentage,pct,%,+,*,x,×,+=,*=,\
    skip,ignore,exclude,remove,delete";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExtraColumn {
    /// Numbers in it are harmless.
    Description,
    /// Harmless if each scenario has one.
    Period,
    /// Harmless as ordinary words.
    Unknown,
    /// Harmless where it says that the value is set.
    Operation,
    /// Harmless where it says yes.
    Switch,
    /// It names a part of a network, or one of its numbers.
    Data,
}

impl ExtraColumn {
    pub(crate) fn new(place: usize, text: &str) -> ExtraColumn {
        let heading = Heading::new(text);
        let has = |list| heading.words.iter().any(|word| is_among(list, word));
        let ends_with = |list| {
            heading
                .words
                .last()
                .is_some_and(|word| is_among(list, word))
        };
        match Meaning::of_heading(&heading, Subject::Arcs) {
            _ if place == 0 && heading.is_blank() => ExtraColumn::Description,
            _ if has("arc,arcs,node,nodes") && !has("note,notes,description,comment") => {
                ExtraColumn::Data
            }
            Meaning::Note | Meaning::Remark if !ends_with(OPERATIONS) => ExtraColumn::Description,
            _ if has(OPERATIONS) => ExtraColumn::Operation,
            _ if ends_with(METADATA) => ExtraColumn::Description,
            Meaning::Role(Role::Name, _) => ExtraColumn::Description,
            Meaning::PeriodOrCommodity if heading.kinds & ID != 0 => ExtraColumn::Description,
            Meaning::PeriodOrCommodity => ExtraColumn::Period,
            Meaning::Role(Role::Open, _) => ExtraColumn::Switch,
            Meaning::Role(..) | Meaning::Doubtful(_) | Meaning::ThirdEnd => ExtraColumn::Data,
            _ => ExtraColumn::Unknown,
        }
    }

    /// Judges a cell that is not empty.
    pub(crate) fn could_matter(self, text: &str) -> bool {
        match self {
            ExtraColumn::Data => true,
            ExtraColumn::Operation => !is_among(SETS, text),
            ExtraColumn::Switch => cells::yes_or_no(text) != Some(true),
            ExtraColumn::Period => false,
            // "Closed for repairs" is why a row sets a bound to 0.
            ExtraColumn::Description => is_among(ADJUSTS, text),
            ExtraColumn::Unknown => {
                is_among(ADJUSTS, text)
                    || cells::is_numeric(text)
                    || cells::yes_or_no(text).is_some()
                    || phrases::says_two_way(text)
            }
        }
    }
}

/// Whether a heading such as `value (%)` says that its numbers adjust others.
pub(crate) fn qualifies_values(text: &str) -> bool {
    let heading = Heading::new(text);
    let adjusts = |word: &String| is_among(ADJUSTS, word) || is_among("change,multiplier", word);
    heading.is_percent || heading.unit.iter().any(adjusts)
}
