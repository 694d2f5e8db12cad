//! What the cells of a node table show where its headings do not: which column has the names, and
//! what an amount is.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::capacity::IncidentArcs;
use super::cells::names_sink;
use super::columns::{TableContext, name_ranks};
use super::findings::Findings;
use super::heading::Heading;
use super::meaning::{Meaning, Subject, amount_role};
use super::role::Role;
use super::routes::Routes;
use super::sample::Sample;
use crate::error::quoted;

/// The column that is likeliest to hold the names. Its fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Names {
    /// The user has chosen it, or it is headed `node` and has one. Other numbers may match by chance.
    is_certain: bool,
    /// How many of its cells are the ends of arcs.
    found: usize,
    /// How strongly its heading speaks of names, if it does.
    rank: Option<Reverse<u8>>,
    place: Reverse<usize>,
}

/// Completes the context for reading a table as a node table; `None` if nothing shows it to be one.
/// A table that `is_alone` in a file of nodes always is one.
pub(super) fn node_context<'a>(
    sample: &Sample,
    mut context: TableContext<'a>,
    is_alone: bool,
    routes: &Routes,
    findings: &mut Findings,
) -> Option<TableContext<'a>> {
    let is_node = |name: &str| routes.find_node(name).is_some();
    let names = |(place, rank): (usize, Option<u8>)| {
        let found = sample.count_known(place, is_node);
        Names {
            is_certain: rank == Some(0)
                || rank == Some(1) && found > 0 && !sample.headings[place].is_empty(),
            found,
            rank: rank.map(Reverse),
            place: Reverse(place),
        }
    };
    let ranks = name_ranks(&sample.headings, context.choices_for(Subject::Nodes));
    let Some(names) = ranks.into_iter().map(names).max() else {
        // Reading it says that its names are missing.
        return is_alone.then_some(context);
    };
    let Names {
        found,
        rank,
        place: Reverse(place),
        ..
    } = names;
    let has_amounts = sample.has_amounts(context.choices, &context.origin.label);
    let has_names = found > 0 && 2 * found >= sample.count_known(place, |_| true);
    if !(is_alone || has_names || has_amounts && (rank.is_some() || found > 0)) {
        return None;
    }
    context.shown.push((place, Role::Node));
    if let Some(first) = sample
        .column(place)
        .next()
        .filter(|_| found == 0 && !context.choices.ignores_costs)
    {
        let advice = match sample
            .headings
            .iter()
            .all(|heading| heading.is_empty() || is_node(heading))
        {
            true => "for nodes across the top, add a first column that says Supply or Demand",
            false => "name them as the arcs do, or give the arcs that reach them (--arcs)",
        };
        findings.question_sheet(&context.origin);
        findings.doubts.push(context.origin.error(format_args!(
            "no arc ends at {} or at the other nodes of this table; {advice}",
            quoted(first)
        )));
    }
    if !has_amounts {
        find_amount(sample, place, routes, &mut context);
    }
    Some(context)
}

/// Looks at a table whose one column of unknown numbers may be its amounts. `names` is the place
/// of its names.
fn find_amount(sample: &Sample, names: usize, routes: &Routes, context: &mut TableContext) {
    let is_unknown = |&place: &usize| {
        let heading = &sample.headings[place];
        place != names
            && sample.has_numbers(place)
            && Meaning::of(heading, Subject::Nodes) == Meaning::Unknown
            && !context.choices_for(Subject::Nodes).ignores(place, heading)
    };
    let [amount] = sample.places().filter(is_unknown).collect::<Vec<_>>()[..] else {
        return;
    };
    let incident = IncidentArcs::of_all(&routes.network);
    let arcs = |row: &Vec<String>| {
        routes
            .find_node(&row[names])
            .map(|node| incident[node.number()])
    };
    let rows = || {
        sample
            .rows
            .iter()
            .filter(|row| !["", "0"].contains(&row[amount].as_str()))
    };
    // Beside the sinks, all nodes with an amount are of one other type, and sources.
    let has_types = |place: usize| {
        let (sinks, others): (Vec<_>, Vec<_>) = rows().partition(|row| names_sink(&row[place]));
        let types: HashSet<_> = others.iter().map(|row| &row[place]).collect();
        place != names
            && !sinks.is_empty()
            && types.len() == 1
            && rows().all(|row| !row[amount].starts_with('-'))
            && (others
                .into_iter()
                .filter_map(arcs)
                .all(|arcs| !arcs.has_inflow)
                || !routes.is_oriented())
    };
    // `Quantity` or `Units` is whatever the table, or each row's type, is called.
    if Heading::new(&sample.headings[amount]).core() == 0 {
        context.types = sample.places().find(|&place| has_types(place));
        let role = context
            .types
            .map(|_| Role::MaxSupply)
            .or_else(|| context.origin.captions().find_map(amount_role));
        context.shown.extend(role.map(|role| (amount, role)));
    }
    context.likely = match () {
        _ if routes.has_two_sides || routes.tables.len() > 1 && !routes.is_oriented() => None,
        _ if rows().filter_map(arcs).all(|arcs| !arcs.has_inflow) => Some(Role::MaxSupply),
        _ if rows().filter_map(arcs).all(|arcs| !arcs.has_outflow) => Some(Role::Demand),
        _ => None,
    };
}
