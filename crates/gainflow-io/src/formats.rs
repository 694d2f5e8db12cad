//! The one place that knows every format: it recognises them, and picks their readers and writers.

mod calvin;
mod dimacs;
mod gap;
mod json;
mod lp;
mod mps;
mod node_link;
mod table;

use std::cell::Cell;
use std::io::Write;
use std::path::PathBuf;

use crate::error::{Result, refuse};
use crate::file::buffered;
use crate::problem::Units;
use crate::tabular::{
    Choices, Findings, Origin, Part, Source, Subject, Table, has_ends, has_margin_column, headings,
    read_model,
};
use crate::text::{Layout, Row, Worksheet, find_sheet};
use crate::{Format, Model, Problem};

/// What the user has said about an input, besides its format.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Further files of arcs, after the first.
    pub(crate) arc_tables: Vec<PathBuf>,
    pub(crate) node_tables: Vec<PathBuf>,
    /// The sheets to read; all if there is none.
    pub(crate) sheets: Vec<String>,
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
        is_links.set(calvin::is_likely_header(&headings, choices));
        is_links.get() || has_ends(&headings, choices.for_table(Subject::Arcs, None))
    };
    let table =
        || table::first_table(head, choices).map(|(grid, block)| block.sample(&grid, false));
    let dimacs = dimacs::problem_type(head);
    Some(match dimacs.as_deref() {
        _ if head.trim_start().starts_with('{') => Format::Json,
        _ if lp::is_certain(head) => Format::Lp,
        Some("gmin") => Format::Gmin,
        Some("min" | "max" | "asn") => Format::Dimacs,
        _ if mps::has_rows(head) => Format::Mps,
        _ if has_row(&is_header) => [Format::Csv, Format::Calvin][usize::from(is_links.get())],
        _ if has_row(&calvin::is_first_row)
            && table().is_none_or(|it| calvin::may_begin_with(&it, head)) =>
        {
            Format::Calvin
        }
        // Its reader says which types there are.
        Some(_) => Format::Dimacs,
        _ if lp::has_objective(head) => Format::Lp,
        _ if gap::is_all_numbers(head) => Format::Gap,
        _ if table().is_some() => Format::Csv,
        _ => return None,
    })
}

/// The first sheet that holds arcs.
fn arc_sheet(sheets: &[Worksheet], choices: &Choices) -> Option<usize> {
    find_sheet(sheets, |row| {
        has_ends(&headings(row), choices.for_table(Subject::Arcs, None))
    })
    .or_else(|| find_sheet(sheets, |row| has_margin_column(&headings(row))))
    .or_else(|| find_sheet(sheets, calvin::is_first_row))
}

/// `name` stands for the input in messages.
pub(crate) fn read(
    format: Format,
    mut lines: table::Input<'_>,
    name: &str,
    options: &Options,
) -> Result<Model> {
    if options.problem.is_some_and(|number| number != 1) && format != Format::Gap {
        refuse!("a file of the format {format} holds one problem");
    }
    if format == Format::Csv {
        return table::read(lines, name, options).map(Model::Network);
    }
    if !options.node_tables.is_empty() || !options.arc_tables.is_empty() {
        refuse!("further tables go with an arc table or a cost matrix, but this file is {format}");
    }
    let mut model = read_whole(format, &mut lines, options).map_err(|error| lines.locate(error))?;
    let mut unread = Vec::new();
    for sheet in lines.other_sheets() {
        if !sheet.is_hidden && Layout::find(&sheet.text, calvin::is_first_row).is_some() {
            let cause = "it has links too, and a CALVIN table is read from one sheet; join them, or choose one with --sheet";
            return Err(crate::Error::new(cause).at(1).on_sheet(Some(&sheet.name)));
        }
        unread.push(sheet.unread());
    }
    let warnings = match &mut model {
        Model::Network(problem) => &mut problem.warnings,
        Model::Program(loaded) => &mut loaded.warnings,
    };
    // These concern the whole file, so they come before any that the cap may hide.
    warnings.splice(..0, lines.warnings().chain(unread));
    let sheets: Vec<_> = lines
        .take_sheets()
        .into_iter()
        .map(|sheet| sheet.name)
        .collect();
    options.check_sheets(&sheets).map(|()| model)
}

/// Reads a format that has the whole model in one text.
fn read_whole(format: Format, lines: &mut table::Input<'_>, options: &Options) -> Result<Model> {
    let choices = &options.choices;
    let problem = match format {
        Format::Gmin | Format::Dimacs => dimacs::read(lines),
        Format::Csv | Format::Calvin => calvin::read(lines, choices),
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
    arcs: &[&Table],
    nodes: &[&Table],
    choices: &Choices,
) -> Result<Problem> {
    let mut parts = Vec::new();
    for (tables, given_as) in [(arcs, Subject::Arcs), (nodes, Subject::Nodes)] {
        for (at, &source) in tables.iter().enumerate() {
            let label = match tables.len() {
                1 => given_as.name().into(),
                _ => format!("{}[{at}]", given_as.name()).into(),
            };
            let origin = Origin {
                label,
                is_named: true,
                ..Origin::default()
            };
            let sample = source.sample().map_err(|error| origin.locate(error))?;
            parts.push(Part {
                source,
                sample,
                origin,
                given_as,
                is_alone: true,
                refusal: None,
            });
        }
    }
    let is_links = |part: &Part<_>| calvin::is_likely_header(&part.sample.headings, choices);
    let format =
        format.unwrap_or([Format::Csv, Format::Calvin][usize::from(parts.iter().any(is_links))]);
    let mut problem = match (format, &mut parts[..]) {
        _ if arcs.is_empty() => refuse!("there is no table of arcs"),
        (Format::Csv, _) => {
            Findings::gather(|findings| read_model(parts, Vec::new(), choices, findings))?
        }
        (Format::Calvin, [Part { source, origin, .. }]) => {
            calvin::read_records(&mut source.records()?, origin.clone(), choices)?
        }
        (Format::Calvin, _) => {
            refuse!("further tables go with an arc table or a cost matrix, not with CALVIN links")
        }
        (other, _) => refuse!("a table cannot be read as {other}"),
    };
    problem.format = Some(format);
    Ok(problem)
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
