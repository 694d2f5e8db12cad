//! The words that people and programs put in cells.

use crate::error::{Result, quoted, refuse};
use crate::text::MERGED;

/// What R, pandas and databases write for an empty cell.
pub(super) const MISSING: [&str; 7] = ["NA", "NaN", "nan", "<NA>", "None", "null", "NULL"];

const OPEN: &str =
    "open,active,enabled,inservice,online,ok,available,existing,built,operating,operational";
pub(super) const CLOSED: &str = "closed,inactive,disabled,blocked,outofservice,outoforder,offline,unavailable,\
    notavailable,forbidden,prohibited,suspended,decommissioned,retired,abandoned,cancelled,canceled,\
    planned,proposed,underconstruction,off,shut,shutdown,deactivated,mothballed,notinservice,\
    notinuse,donotuse";

/// No word in a list is longer, even with its blanks.
const LONGEST_WORD: usize = 20;

/// Under a status these close a link; elsewhere they may only describe.
const FAULTY: &str = "down,broken,failed,outage,maintenance,undermaintenance,underrepair";

const ERRORS: [&str; 5] = ["#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!"];

/// What stands for no route in a matrix, besides an empty cell. `M` is "very large".
const NO_ROUTE: [&str; 9] = [
    "-", "--", "\u{2013}", "\u{2014}", "x", "X", "M", "n/a", "N/A",
];

pub(super) fn is_no_route(text: &str) -> bool {
    is_missing(text) || NO_ROUTE.contains(&text)
}

pub(super) fn is_unlimited(text: &str) -> bool {
    is_among("unlimited,infinite,nolimit,unbounded", text)
}

/// Whether a column of numbers may hold it.
pub(crate) fn is_value(text: &str) -> bool {
    is_numeric(text) || is_no_route(text) || is_unlimited(text) || text == "∞"
}

pub(crate) fn is_missing(text: &str) -> bool {
    text.is_empty() || MISSING.contains(&text)
}

/// Whether the text is in a list that is separated by commas, whatever its case and joining.
pub(super) fn is_among(list: &str, text: &str) -> bool {
    let is_letter = |byte: &u8| !matches!(byte, b' ' | b'_' | b'-');
    let letters = text
        .bytes()
        .filter(is_letter)
        .map(|byte| byte.to_ascii_lowercase());
    let (mut word, mut length) = ([0; LONGEST_WORD], 0);
    if text.len() > LONGEST_WORD {
        return false;
    }
    for (place, letter) in word.iter_mut().zip(letters) {
        (*place, length) = (letter, length + 1);
    }
    let (word, list) = (&word[..length], list.as_bytes());
    let is_whole = |start: usize| {
        (start == 0 || list[start - 1] == b',')
            && list.get(start + length).is_none_or(|&next| next == b',')
    };
    length > 0 && !word.contains(&b',') && memchr::memmem::find_iter(list, word).any(is_whole)
}

fn letters(text: &str) -> String {
    let letters = text.chars().filter(|c| !" _-".contains(*c));
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether it shows its column to be one of yes and no. `N` and `NO` could be places.
pub(super) fn is_flag(text: &str) -> bool {
    matches!(text, "no" | "No") || is_among("yes,y,true,false,off,x,✓,✔", text)
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    match text {
        "-1" => None,
        _ if is_among("yes,y,true,t,1,1.0,on,up,✓,✔", text) || is_among(OPEN, text) => {
            Some(true)
        }
        _ if is_among("no,n,false,f,0,0.0", text) || is_among(FAULTY, text) || is_closed(text) => {
            Some(false)
        }
        _ => None,
    }
}

pub(super) fn is_closed(text: &str) -> bool {
    is_among(CLOSED, text)
}

/// Whether a phrase may open a link both ways, as `two-way street` does.
pub(super) fn hints_at_two_ways(text: &str) -> bool {
    let has_word = || {
        let text = letters(text);
        let mut words = ["twoway", "bidirect", "undirected", "bothway", "bothdir"].into_iter();
        words.any(|word| text.contains(word))
    };
    is_among("both,reverse,backward,reversible", text) || text.len() <= 40 && has_word()
}

/// What a word says of a link's directions, under whatever heading.
pub(super) fn is_two_way(text: &str) -> Option<bool> {
    match text {
        "<->" | "<=>" | "↔" => Some(true),
        "->" | "=>" | "→" => Some(false),
        _ if is_among(
            "undirected,twoway,2way,bidirectional,bidirected,bothways,bothdirections,mutual",
            text,
        ) =>
        {
            Some(true)
        }
        _ if is_among("directed,oneway,1way,unidirectional,forward", text) => Some(false),
        _ => None,
    }
}

/// Whether a node's type says that it takes flow.
pub(super) fn names_sink(text: &str) -> bool {
    is_among("demand,sink,customer,consumer,destination,load", text)
}

pub(crate) fn is_total(label: &str) -> bool {
    is_among(
        "total,totals,sum,subtotal,grandtotal",
        label.trim_end_matches(':'),
    )
}

/// Whether it could be an amount, as `1,250`, `$4` and `12 %` could.
pub(crate) fn is_numeric(text: &str) -> bool {
    match text.as_bytes() {
        [] | [b'a'..=b'h' | b'j'..=b'z' | b'A'..=b'H' | b'J'..=b'Z', ..] => return false,
        [b'0'..=b'9', rest @ ..] if rest.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')) => {
            return true;
        }
        _ => {}
    }
    let digits: String = text
        .chars()
        .filter(|c| !",.' %$€£¥₹\u{a0}\u{2212}".contains(*c))
        .take(400)
        .collect();
    digits.parse::<f64>().is_ok_and(|value| !value.is_nan())
}

/// Refuses what a spreadsheet shows in place of a value.
#[inline]
pub(super) fn refuse_error(text: &str, what: &str) -> Result<()> {
    match text {
        _ if !text.starts_with('#') => Ok(()),
        MERGED => {
            refuse!("{what} is merged with the cell to its left; give each column its own cell")
        }
        _ if ERRORS.contains(&text) => {
            refuse!("{} is a spreadsheet's error, not {what}", quoted(text))
        }
        _ => Ok(()),
    }
}
