//! What a remark in free text says of its link or node.
//!
//! Only a plain statement counts: `road closed until May` does, but `closed conduit`,
//! `not closed` and `past the closed mine` do not.

use std::sync::LazyLock;

use super::cells::{CLOSED, is_among, is_closed};
use super::vocabulary::{self, ARC, NODE, PLACE};

/// Longer text is a geometry or a document.
const LONGEST: usize = 400;
/// A longer word is a code.
const LONGEST_WORD: usize = 20;
/// The most words in one term, as in `out of service`.
const LONGEST_TERM: usize = 3;

/// What may stand before a word for closed, besides a word for a link or a place.
const BEFORE_CLOSED: &str = "the,this,is,now,still,currently,temporarily,permanently,seasonally,\
    switched,turned,shut,taken,valve,gate,bridge,tunnel,pass,street,status";
const AFTER_CLOSED: &str = "for,until,till,since,due,because,during,from,in,by,to,after,pending,\
    as,now,temporarily,permanently,indefinitely";
/// Alone these say that a link is not there, but in a phrase they may speak of anything.
const ONLY_ALONE: &str = "planned,proposed";
const TWO_WAYS: &str = "twoway,2way,bothways,bothdirections,eitherway,eitherdirection,\
    bidirectional,bidirected,undirected";

const NEGATIONS: &str = "not,no,non,never,formerly,was";

/// The terms for closed and for two-way, by their first letter.
static TERMS: LazyLock<[Vec<&str>; 256]> = LazyLock::new(|| {
    let mut terms = [const { Vec::new() }; 256];
    for term in CLOSED.split(',').chain(TWO_WAYS.split(',')) {
        terms[usize::from(term.as_bytes()[0])].push(term);
    }
    terms
});

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Statement {
    Closed,
    TwoWay,
}

/// A cell that is one such term and nothing else. Under a heading for prose, more is only prose.
pub(super) fn bare_statement(text: &str) -> Option<Statement> {
    match text {
        "<->" | "<=>" | "↔" => Some(Statement::TwoWay),
        _ if !has_term(&text.as_bytes()[..text.len().min(LONGEST_WORD)]) => None,
        _ if is_among(TWO_WAYS, text) => Some(Statement::TwoWay),
        _ => (is_closed(text) && !is_among(ONLY_ALONE, text)).then_some(Statement::Closed),
    }
}

pub(super) fn statement(text: &str) -> Option<Statement> {
    let is_code = text.len() > LONGEST_WORD && !text.contains(' ');
    if is_code || text.len() > LONGEST {
        return None;
    }
    if let Some(statement) = bare_statement(text) {
        return Some(statement);
    }
    if !has_term(text.as_bytes()) {
        return None;
    }
    if is_closed(text) {
        return Some(Statement::Closed);
    }
    let clauses = text.split([',', ';', ':', '.', '(', ')', '!', '–', '—']);
    clauses
        .flat_map(|clause| clause.split(" - "))
        .find_map(of_clause)
}

pub(crate) fn says_two_way(text: &str) -> bool {
    statement(text) == Some(Statement::TwoWay)
}

/// Whether a term begins at some word. Most remarks have none, and cost only this one pass.
fn has_term(text: &[u8]) -> bool {
    let begins_word = |&at: &usize| at == 0 || !text[at - 1].is_ascii_alphanumeric();
    (0..text.len()).filter(begins_word).any(|at| {
        let terms = &TERMS[usize::from(text[at].to_ascii_lowercase())];
        terms.iter().any(|term| {
            let letters = text[at..]
                .iter()
                .filter(|byte| byte.is_ascii_alphanumeric());
            letters
                .map(u8::to_ascii_lowercase)
                .take(term.len())
                .eq(term.bytes())
        })
    })
}

fn of_clause(clause: &str) -> Option<Statement> {
    let words: Vec<&str> = clause.split_whitespace().collect();
    let mut term = String::new();
    for start in 0..words.len() {
        term.clear();
        for (end, word) in words.iter().enumerate().skip(start).take(LONGEST_TERM) {
            term.push_str(word);
            let (before, next) = (&words[..start], words.get(end + 1));
            if is_closed(&term)
                && !is_among(ONLY_ALONE, &term)
                && is_lead_in(before)
                && next.is_none_or(|next| is_among(AFTER_CLOSED, next) || is_number(next))
            {
                return Some(Statement::Closed);
            }
            if is_among(TWO_WAYS, &term) && !before.iter().any(|word| is_among(NEGATIONS, word)) {
                return Some(Statement::TwoWay);
            }
        }
    }
    None
}

/// Whether these words leave the link or node itself as what is spoken of.
fn is_lead_in(words: &[&str]) -> bool {
    words.iter().all(|word| {
        is_among(BEFORE_CLOSED, word)
            || word.len() <= LONGEST_WORD
                && matches!(vocabulary::kinds(&word.to_lowercase()), ARC | NODE | PLACE)
    })
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}
