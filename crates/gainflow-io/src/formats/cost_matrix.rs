//! The transport table of the textbooks: a row for each source, a column for each sink, the
//! supplies in the second or last column and the demands in a row. It may be the other way round too.

use std::collections::HashSet;
use std::io::Read;

use gainflow_model::{Arc, Network, NodeId};

use crate::error::{Error, Result, quoted, refuse};
use crate::problem::{ColumnReading, Problem};
use crate::range_arc::add_range_arc;
use crate::tabular::{Choices, Meaning, Records, Role, Subject, TextRecords};
use crate::tabular::{
    IF_ARCS, argument, has_ends, headings, is_missing, is_numeric, is_total, speaks_of_profit,
};
use crate::text::{Layout, Lines};

/// What stands for no route, besides an empty cell and an infinite cost. `M` is "very large".
const NO_ROUTE: [&str; 9] = [
    "-", "--", "\u{2013}", "\u{2014}", "x", "X", "M", "n/a", "N/A",
];

const MAY_BE_PROFITS: &str =
    "the title speaks of profits; give --maximize if the matrix holds them, or else reword it";

/// The role of a heading or a label that names a margin.
fn margin(text: &str) -> Option<Role> {
    match Meaning::of(text, Subject::Nodes) {
        Meaning::Role(Role::Supply | Role::MaxSupply | Role::Capacity, _) => Some(Role::MaxSupply),
        Meaning::Role(role @ (Role::Demand | Role::MaxDemand), _) => Some(role),
        Meaning::Role(Role::MinDemand, _) => Some(Role::MinDemand),
        _ => match text.trim().to_lowercase().as_str() {
            "available" | "availability" => Some(Role::MaxSupply),
            "required" => Some(Role::Demand),
            _ => None,
        },
    }
}

/// The place of the column of amounts: the last, or else the one after the names.
fn margin_place(headings: &[String]) -> Option<usize> {
    let last = headings.len().checked_sub(1).filter(|&last| last >= 2)?;
    let corner = headings.iter().position(|heading| !heading.is_empty())?;
    [last, corner + 1, corner]
        .into_iter()
        .find(|&place| (1..=last).contains(&place) && margin(&headings[place]).is_some())
}

pub(crate) fn is_header(headings: &[String]) -> bool {
    margin_place(headings).is_some()
}

/// Whether a line begins with a word such as `Demand`, and goes on with no name.
pub(crate) fn has_margin_row(head: &str) -> bool {
    head.split(['\n', '\r']).any(|line| {
        let mut cells = line
            .split([',', ';', '\t', '|'])
            .map(|cell| cell.trim_matches([' ', '"']));
        let label = cells.find(|cell| !cell.is_empty());
        let is_no_name = |cell| is_missing(cell) || is_numeric(cell) || NO_ROUTE.contains(&cell);
        label.and_then(margin).is_some() && cells.next().is_some_and(is_no_name)
    })
}

/// The names along one side of the matrix, with their amounts.
struct Side {
    role: Role,
    names: Vec<String>,
    amounts: Vec<f64>,
}

/// Whether the text that begins so is a cost matrix and not an arc table.
pub(crate) fn is_likely(head: &str, choices: &Choices) -> bool {
    /// From this length on, the row of demands may lie beyond the head.
    const LONG: usize = 1 << 17;
    let finds = |is_start: &dyn Fn(&[String]) -> bool| {
        Layout::find(head, |row| is_start(&headings(row))).is_some()
    };
    // `West End` may be a place. A column of capacities suits arcs too, one of supplies not.
    let has_arcs = |cells: &[String]| {
        let is_of_arcs = |place: usize| {
            matches!(Meaning::of(&cells[place], Subject::Arcs), Meaning::Role(..))
                || choices.ignores(Subject::Arcs, place, &cells[place])
        };
        let suits_matrix = margin_place(cells).is_some_and(|place| !is_of_arcs(place))
            && !cells[1..].iter().any(|cell| is_amount(cell));
        has_ends(cells, choices) && !suits_matrix
    };
    choices.roles.is_empty()
        && finds(&is_header)
        && !finds(&has_arcs)
        && (head.len() >= LONG || has_margin_row(head))
}

/// Whether the name is that of a quantity, such as `Total` or `Production cost`, and not of a place.
fn is_amount(name: &str) -> bool {
    let is_money = |word| {
        matches!(
            Meaning::of(word, Subject::Arcs),
            Meaning::Role(Role::Cost | Role::Profit, _)
        )
    };
    is_total(name) || name.split([' ', '_']).take(20).any(is_money)
}

pub(crate) fn read(lines: &mut Lines<impl Read>, choices: &Choices) -> Result<Problem> {
    let layout = Layout::find(lines.head(), |row| is_header(&headings(row)));
    let mut titles = (lines.head().lines()).take(layout.map_or(0, |layout| layout.lines_above));
    if let Some(title) = titles
        .position(speaks_of_profit)
        .filter(|_| !choices.maximizes)
    {
        return Err(Error::new(MAY_BE_PROFITS).at(title + 1));
    }
    read_records(
        &mut TextRecords::start(lines, is_header, "cost matrix")?,
        choices,
    )
}

pub(crate) fn read_records(records: &mut impl Records, choices: &Choices) -> Result<Problem> {
    let headings = records.headings().to_vec();
    let Some(amounts) = margin_place(&headings) else {
        refuse!("the cost matrix has no column of supplies or demands");
    };
    let mut has_row = records.advance()?;
    // In a sheet, the matrix need not begin in the first column.
    let is_blank =
        |&place: &usize| has_row && headings[place].is_empty() && records.text(place).is_empty();
    let first = (0..(amounts - 1).min(headings.len() - 3))
        .take_while(is_blank)
        .count();
    let places = cost_columns(&headings, first, amounts, choices)?;
    let role = margin(&headings[amounts]).unwrap_or(Role::MaxSupply);
    let mut rows = Side {
        role,
        names: Vec::new(),
        amounts: Vec::new(),
    };
    let (mut columns, mut costs, mut is_closed) = (None, Vec::new(), false);
    while has_row {
        let label = records.text(first).into_owned();
        let other =
            margin(&label).filter(|&other| (other == Role::MaxSupply) != (role == Role::MaxSupply));
        if let Some(role) = other {
            let side = margin_row(records, role, &headings, &places)?;
            if columns.replace(side).is_some() {
                refuse!("the cost matrix has a second row of {}", quoted(&label));
            }
            is_closed = !rows.names.is_empty();
        } else if is_closed {
            refuse!("{} follows the last row of the cost matrix", quoted(&label));
        } else if is_amount(&label) {
            refuse!(
                "{} is no place of a cost matrix; delete the row",
                quoted(&label)
            );
        } else {
            for &place in &places {
                costs.push(cost(records, place)?);
            }
            rows.amounts.push(amount(records, amounts, &label)?);
            rows.names.push(label);
        }
        has_row = records.advance()?;
    }
    let warnings = records.finish()?;
    let Some(columns) = columns else {
        let lack = if role == Role::MaxSupply {
            "demands"
        } else {
            "supplies"
        };
        refuse!("the cost matrix lacks its row of {lack}; {IF_ARCS}");
    };
    let mut problem = build(&rows, &columns, &costs)?;
    if Meaning::of(&headings[first], Subject::Arcs) == Meaning::Role(Role::Profit, 0) {
        problem.maximize();
    } else if speaks_of_profit(&headings[first]) && !choices.maximizes {
        refuse!("{MAY_BE_PROFITS}");
    }
    problem.warnings = warnings;
    let columns = headings.into_iter().enumerate().skip(first);
    problem
        .columns
        .extend(columns.map(|(place, heading)| ColumnReading {
            table: Subject::Arcs.name(),
            place,
            heading,
            reading: match () {
                _ if place == first => Role::Node.name(),
                _ if place == amounts => role.name(),
                _ if places.binary_search(&place).is_ok() => Role::Cost.name(),
                _ => "ignored",
            },
        }));
    Ok(problem)
}

/// The places of the columns after the names, but for the amounts and those that the user ignores.
fn cost_columns(
    headings: &[String],
    names: usize,
    amounts: usize,
    choices: &Choices,
) -> Result<Vec<usize>> {
    let is_used = |&place: &usize| {
        place != amounts && !choices.ignores(Subject::Arcs, place, &headings[place])
    };
    let places: Vec<usize> = (names + 1..headings.len()).filter(is_used).collect();
    let mut used = places.iter().map(|&place| &headings[place]);
    let is_supply = |heading: &str| margin(heading).map(|role| role == Role::MaxSupply);
    let is_second_margin = |heading: &str| is_supply(heading) == is_supply(&headings[amounts]);
    if let Some(heading) = used.find(|heading| is_amount(heading) || is_second_margin(heading)) {
        refuse!(
            "column {} is no place of a cost matrix; give --ignore-column {} or, {IF_ARCS}",
            quoted(heading),
            argument(heading)
        );
    }
    Ok(places)
}

fn margin_row(
    records: &mut impl Records,
    role: Role,
    headings: &[String],
    places: &[usize],
) -> Result<Side> {
    let amounts = places
        .iter()
        .map(|&place| amount(records, place, &headings[place]));
    Ok(Side {
        role,
        amounts: amounts.collect::<Result<_>>()?,
        names: places
            .iter()
            .map(|&place| headings[place].clone())
            .collect(),
    })
}

fn amount(records: &mut impl Records, place: usize, name: &str) -> Result<f64> {
    match records.number(place, "the amount")? {
        _ if name.is_empty() => refuse!("a row or column of the cost matrix has no name"),
        Some(amount) if amount >= 0.0 => Ok(amount),
        _ => refuse!("{} needs a supply or demand of 0 or more", quoted(name)),
    }
}

/// `None` for no route.
fn cost(records: &mut impl Records, place: usize) -> Result<Option<f64>> {
    let text = records.text(place);
    if is_missing(&text) || NO_ROUTE.contains(&&*text) {
        return Ok(None);
    }
    Ok(records
        .number(place, "cost")?
        .filter(|&cost| cost != f64::INFINITY))
}

/// The nodes are the rows and then the columns, and the arcs go row by row.
fn build(rows: &Side, columns: &Side, costs: &[Option<f64>]) -> Result<Problem> {
    let row_names: HashSet<&String> = rows.names.iter().collect();
    let share_names = columns.names.iter().any(|name| row_names.contains(name));
    let mut network = Network::default();
    for side in [rows, columns] {
        let is_source = side.role == Role::MaxSupply;
        for (name, &amount) in side.names.iter().zip(&side.amounts) {
            let prefix = if !share_names {
                ""
            } else if is_source {
                "from "
            } else {
                "to "
            };
            let amount = if amount.is_infinite() && side.role != Role::Demand {
                0.0
            } else {
                amount
            };
            network.add_node(
                &format!("{prefix}{name}"),
                if is_source { amount } else { 0.0 - amount },
            )?;
        }
    }
    for (place, cost) in costs.iter().enumerate() {
        let row = NodeId::from_index(place / columns.names.len());
        let column = NodeId::from_index(rows.names.len() + place % columns.names.len());
        let arc = if rows.role == Role::MaxSupply {
            Arc::new(row, column)
        } else {
            Arc::new(column, row)
        };
        if let Some(cost) = *cost {
            network.add_arc("", arc.with_cost(cost))?;
        }
    }
    let mut problem = Problem::from(network);
    let amounts = [rows, columns]
        .into_iter()
        .flat_map(|side| side.amounts.iter().map(|&amount| (side.role, amount)));
    for (node, (role, amount)) in problem.network.node_ids().zip(amounts) {
        // What is not sent, or not taken, goes round by the slack node.
        let (outwards, inwards) = (Arc::new(node, NodeId::SLACK), Arc::new(NodeId::SLACK, node));
        let arc = match (role, amount.is_infinite()) {
            (Role::MaxSupply, false) | (Role::MaxDemand, true) | (Role::MinDemand, _) => outwards,
            (Role::MaxSupply, true) | (Role::MaxDemand, false) => inwards,
            _ => continue,
        };
        add_range_arc(&mut problem.network, arc)?;
    }
    Ok(problem)
}
