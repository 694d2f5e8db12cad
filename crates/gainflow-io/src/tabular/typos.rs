//! Finds node names that are probably mistakes.

use std::collections::HashMap;

use gainflow_model::NodeId;

use crate::Problem;
use crate::error::quoted;

/// Each warning compares one name with all the others, so their number is limited.
const MOST_HINTS: usize = 5;
/// Two names are alike if they differ only within so many bytes.
const LONGEST_DIFFERENCE: usize = 3;

/// What people and programs write in a cell that they mean to leave empty.
const PLACEHOLDERS: [&str; 8] = [
    "-", "\u{2013}", "\u{2014}", "na", "n/a", "nan", "null", "none",
];

/// `listed` holds the nodes of the node table.
pub(crate) fn warnings(problem: &Problem, listed: &[NodeId]) -> Vec<String> {
    let mut warnings = named_once(problem, listed);
    warnings.extend(misleading(problem));
    warnings
}

/// Names that stand for no node, or for the same node as another name.
fn misleading(problem: &Problem) -> impl Iterator<Item = String> {
    let mut spellings = HashMap::new();
    problem.node_ids().filter_map(move |node| {
        let name = problem.network.node_name(node)?;
        let plain = name.to_lowercase().replace(char::is_whitespace, "");
        if PLACEHOLDERS.contains(&plain.as_str()) {
            return Some(format!(
                "{} is read as an ordinary node; only an empty end is the slack node",
                quoted(name)
            ));
        }
        let other = spellings.insert(plain, name)?;
        Some(format!(
            "{} and {} are read as different nodes",
            quoted(other),
            quoted(name)
        ))
    })
}

/// Costs one pass over the arcs, and one over the names for each of the few hints.
pub(crate) fn named_once(problem: &Problem, listed: &[NodeId]) -> Vec<String> {
    let network = &problem.network;
    let mut mentions = vec![0_u8; network.node_count() + 1];
    let ends = problem
        .own_arcs()
        .flat_map(|(id, _)| <[NodeId; 2]>::from(problem.ends(id)));
    for node in ends.chain(listed.iter().copied()) {
        mentions[node.number()] = mentions[node.number()].saturating_add(1);
    }
    let describe = |node: NodeId| {
        let name = network.node_label(node);
        let others = problem.node_ids().filter(|&other| other != node);
        let distances =
            others.filter_map(|other| Some((distance(&name, network.node_name(other)?)?, other)));
        let nearest = distances.min().map(|(_, other)| other);
        let hint = nearest.map(|other| {
            format!(
                "; the nearest name is {}",
                quoted(&network.node_label(other))
            )
        });
        format!(
            "node {} is named only once{}",
            quoted(&network.node_label(node)),
            hint.unwrap_or_default()
        )
    };
    let mut named_once = problem
        .node_ids()
        .filter(|node| mentions[node.number()] == 1);
    let mut warnings: Vec<_> = named_once.by_ref().take(MOST_HINTS).map(describe).collect();
    match named_once.count() {
        0 => {}
        more => warnings.push(format!("{more} more nodes are named only once")),
    }
    warnings
}

/// How many bytes differ between two names that are alike. An edit distance would take time
/// quadratic in their length.
fn distance(one: &str, other: &str) -> Option<usize> {
    if one.len().abs_diff(other.len()) > 2 {
        return None;
    }
    let is_same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    let start = one.bytes().zip(other.bytes()).take_while(is_same).count();
    let (one, other) = (&one.as_bytes()[start..], &other.as_bytes()[start..]);
    let end = one
        .iter()
        .copied()
        .rev()
        .zip(other.iter().copied().rev())
        .take_while(is_same)
        .count();
    let (one, other) = (&one[..one.len() - end], &other[..other.len() - end]);
    let (shorter, longer) = (one.len().min(other.len()), one.len().max(other.len()));
    let is_swap = longer == 2 && one.iter().eq(other.iter().rev());
    // Most of the name must be shared, or any short name would be like any other.
    (longer <= LONGEST_DIFFERENCE && start + end >= shorter).then_some(if is_swap {
        1
    } else {
        longer
    })
}
