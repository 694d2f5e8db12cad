//! Says why a program is too far from a network.

use std::collections::HashMap;

use super::MOST_SIDES;
use crate::error::{Error, ErrorKind};
use crate::names::Names;
use crate::program::Program;

/// So many families of names are shown.
const MOST_FAMILIES: usize = 3;

/// `columns` and `rows` are the sides' indices in the program; `more` have none there.
pub(super) fn too_many_sides(
    program: &Program,
    columns: &[usize],
    rows: &[usize],
    more: usize,
) -> Error {
    let message = format!(
        "the model is not a network, nor near one: the fewest found to leave a network are {} and {}, and the limit is {MOST_SIDES} in all",
        described(&program.column_names, columns, more, "side column"),
        described(&program.row_names, rows, 0, "side row"),
    );
    Error::new(message).with_kind(ErrorKind::NotANetwork)
}

/// The count, and the largest families, each by its first member.
fn described(names: &Names, indices: &[usize], more: usize, noun: &str) -> String {
    let mut families: HashMap<String, (usize, usize)> = HashMap::new();
    for &index in indices {
        families
            .entry(stem(names.get(index)))
            .or_insert((0, index))
            .0 += 1;
    }
    let mut families: Vec<(usize, usize)> = families.into_values().collect();
    families.sort_by_key(|&(count, first)| (std::cmp::Reverse(count), first));
    let shown = families.iter().take(MOST_FAMILIES);
    let mut shown: Vec<String> = shown
        .map(|&(count, first)| match count {
            1 => names.mention(first),
            _ => format!("{count} like {}", names.mention(first)),
        })
        .collect();
    shown.extend((families.len() > MOST_FAMILIES).then(|| "...".to_owned()));
    let count = indices.len() + more;
    let plural = if count == 1 { "" } else { "s" };
    match shown.is_empty() {
        true => format!("{count} {noun}{plural}"),
        false => format!("{count} {noun}{plural} ({})", shown.join(", ")),
    }
}

/// The name without its digits and its subscripts.
fn stem(name: &str) -> String {
    let head = name.chars().take_while(|letter| !"([#".contains(*letter));
    head.filter(|letter| !letter.is_ascii_digit()).collect()
}
