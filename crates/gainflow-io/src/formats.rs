//! The one place that knows every format: it recognises them, and picks their readers and writers.

mod calvin;
mod cost_matrix;
mod dimacs;
mod gap;
mod json;
mod lp;
mod mps;
mod node_link;
mod table;

use std::cell::Cell;
use std::io::{Read, Write};
use std::path::PathBuf;

use gainflow_model::Network;

use crate::error::{Result, refuse};
use crate::file::buffered;
use crate::problem::Units;
use crate::tabular::{Arcs, Choices, Nodes, Records, Table, assemble, has_ends, headings};
use crate::text::{Layout, Lines, Row, Worksheet, find_sheet};
use crate::{Format, Model, Problem};

/// What the user has said about an input, besides its format.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) node_table: Option<PathBuf>,
    pub(crate) choices: Choices,
    /// Which of a file's several problems to read, from 1.
    pub(crate) problem: Option<usize>,
}

/// The format that the start of a file shows.
pub(crate) fn recognise(head: &str, choices: &Choices) -> Option<Format> {
    let has_row = |is_start: &dyn Fn(&Row) -> bool| Layout::find(head, is_start).is_some();
    let is_links = Cell::new(false);
    let is_header = |row: &Row| {
        let headings = headings(row);
        is_links.set(is_link_header(&headings, choices));
        is_links.get() || has_ends(&headings, choices)
    };
    // A link without a header may end at a node that is called `demand`.
    let is_matrix = |row: &Row| {
        cost_matrix::is_header(&headings(row))
            && (!calvin::is_first_row(row)
                || cost_matrix::has_margin_row(head)
                || row.width() > calvin::MOST_CELLS)
    };
    let dimacs = dimacs::problem_type(head);
    Some(match dimacs.as_deref() {
        _ if head.trim_start().starts_with('{') => Format::Json,
        _ if lp::is_certain(head) => Format::Lp,
        Some("gmin") => Format::Gmin,
        Some("min" | "max" | "asn") => Format::Dimacs,
        _ if mps::has_rows(head) => Format::Mps,
        _ if has_row(&is_header) => [Format::Csv, Format::Calvin][usize::from(is_links.get())],
        _ if has_row(&is_matrix) => Format::Csv,
        _ if has_row(&calvin::is_first_row) => Format::Calvin,
        // Its reader says which types there are.
        Some(_) => Format::Dimacs,
        _ if lp::has_objective(head) => Format::Lp,
        _ if gap::is_all_numbers(head) => Format::Gap,
        _ => return None,
    })
}

fn is_link_header(headings: &[String], choices: &Choices) -> bool {
    calvin::is_likely_header(headings) && choices.roles.is_empty()
}

/// The first sheet that holds arcs.
pub(crate) fn arc_sheet(sheets: &[Worksheet], choices: &Choices) -> Option<usize> {
    find_sheet(sheets, |row| has_ends(&headings(row), choices))
        .or_else(|| find_sheet(sheets, |row| cost_matrix::is_header(&headings(row))))
        .or_else(|| find_sheet(sheets, calvin::is_first_row))
}

pub(crate) fn read(
    format: Format,
    lines: &mut Lines<impl Read>,
    options: &Options,
) -> Result<Model> {
    let (choices, node_table) = (&options.choices, options.node_table.as_deref());
    let is_matrix = format == Format::Csv && cost_matrix::is_likely(lines.head(), choices);
    if node_table.is_some() && (format != Format::Csv || is_matrix) {
        let kind = if is_matrix {
            "a cost matrix"
        } else {
            format.name()
        };
        refuse!("a node table goes with an arc table, but this file is {kind}");
    }
    if options.problem.is_some_and(|number| number != 1) && format != Format::Gap {
        refuse!("a file of the format {format} holds one problem");
    }
    let problem = match format {
        Format::Gmin | Format::Dimacs => dimacs::read(lines),
        Format::Csv if is_matrix => cost_matrix::read(lines, choices),
        Format::Csv => table::read(lines, node_table, choices),
        Format::Calvin => calvin::read(lines, choices),
        Format::Mps => return mps::read(lines, choices.maximizes),
        Format::Lp => return lp::read(lines),
        Format::Gap => gap::read(lines, options.problem),
        Format::Json => match node_link::with_quoted_infinities(lines.read_to_end()?) {
            text if node_link::is_graph(&text) => node_link::read(&text, choices),
            text => json::read(&text),
        },
    };
    problem.map(Model::Network)
}

/// Reads tables in memory, as `format` or else as their headings show.
pub(crate) fn read_tables(
    format: Option<Format>,
    arcs: &Table,
    nodes: Option<&Table>,
    choices: &Choices,
) -> Result<Problem> {
    let read_nodes = |table: &Table| {
        table.read("nodes", |records| {
            Nodes::read(records, choices, |error| error.in_rows_of("nodes"))
        })
    };
    let nodes = nodes.map(read_nodes).transpose()?;
    arcs.read("arcs", |records| {
        let headings = records.headings();
        let is_links = format.map_or_else(
            || is_link_header(headings, choices),
            |format| format == Format::Calvin,
        );
        let is_matrix =
            nodes.is_none() && !has_ends(headings, choices) && cost_matrix::is_header(headings);
        let (mut problem, format) = match format {
            Some(other) if !matches!(other, Format::Csv | Format::Calvin) => {
                refuse!("a table cannot be read as {other}")
            }
            _ if nodes.is_some() && is_links => {
                refuse!("a node table goes with an arc table only")
            }
            _ if is_links => (calvin::read_records(records, choices)?, Format::Calvin),
            _ if is_matrix => (cost_matrix::read_records(records, choices)?, Format::Csv),
            _ => (
                assemble(
                    Arcs::read(records, Network::default(), false, choices)?,
                    nodes,
                    choices,
                )?,
                Format::Csv,
            ),
        };
        problem.format = Some(format);
        Ok(problem)
    })
}

/// Writes a problem so that reading it back gives the same optimum, and returns notes on what the
/// format changes: lost names, say, or a maximum that becomes the minimum of the negated costs.
///
/// # Errors
/// The format cannot hold the network, in which case nothing is written; or `out` fails.
pub fn write_problem(problem: &Problem, format: Format, out: impl Write) -> Result<Vec<String>> {
    let mut notes = notes(problem, format);
    buffered(out, |out| match format {
        Format::Gmin => dimacs::write_gmin(problem, out),
        Format::Dimacs => dimacs::write_dimacs(problem, out),
        Format::Csv => table::write(problem, out),
        Format::Calvin => calvin::write(problem, out),
        Format::Mps => mps::write(problem, &mut notes, out),
        Format::Lp => lp::write(problem, &mut notes, out),
        Format::Gap => gap::write(problem, out),
        Format::Json => json::write(problem, out),
    })?;
    Ok(notes)
}

fn notes(problem: &Problem, format: Format) -> Vec<String> {
    let network = &problem.network;
    let is_table = matches!(format, Format::Csv | Format::Calvin);
    let is_maximum_flow = format == Format::Dimacs && dimacs::is_maximum_flow(problem);
    let keeps_objective =
        matches!(format, Format::Mps | Format::Lp | Format::Json) || is_maximum_flow;
    let keeps_ranges = format == Format::Gap || is_maximum_flow;
    let keeps_units = match problem.units {
        Units::Tail => format != Format::Calvin,
        Units::Head { .. } => format == Format::Calvin,
        Units::Columns(_) => matches!(format, Format::Mps | Format::Lp),
    };
    let loses_names = match format {
        Format::Gmin | Format::Dimacs => network.has_node_names() || network.has_arc_names(),
        Format::Calvin => network.has_arc_names(),
        _ => false,
    };
    let has_supplies = network.supplies().iter().any(|&supply| supply != 0.0);
    let notes = [
        (
            loses_names,
            "names that the format has no place for are dropped",
        ),
        (
            problem.maximization && !keeps_objective,
            "the format only minimises: costs, and so the optimum, are negated",
        ),
        (
            problem.constant != 0.0 && !keeps_objective,
            "the objective's constant becomes a fixed arc",
        ),
        (
            problem.own_arcs + problem.added_nodes.len() < network.arc_count() && !keeps_ranges,
            "inequalities and ranges become arcs at the slack node",
        ),
        (
            problem.node_ids().any(|node| problem.is_folded(node)),
            "rows with one entry become bounds, and rows with the same entries one row",
        ),
        (
            !problem.added_nodes.is_empty() && !problem.is_linear_program(),
            "a node with a capacity becomes two nodes and an arc",
        ),
        (
            is_table && has_supplies,
            "supplies and demands become fixed arcs at the slack node",
        ),
        (
            !keeps_units,
            "flows, costs and bounds are rescaled to where the format measures them",
        ),
    ];
    notes
        .into_iter()
        .filter(|&(applies, _)| applies)
        .map(|(_, note)| note.to_owned())
        .collect()
}
