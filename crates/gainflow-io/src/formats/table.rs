//! Arc tables and node tables, as delimited text or sheets.

use std::io::{Read, Write};
use std::path::Path;

use gainflow_model::{ArcId, Network};

use crate::Problem;
use crate::error::{Error, Result};
use crate::export::{arcs_with_supplies, require_fit_for_table};
use crate::file::{name_of, open};
use crate::tabular::{
    Arcs, Choices, Nodes, TextRecords, assemble, has_ends, has_nodes, headings, says_two_way,
};
use crate::text::{CsvWriter, Layout, Lines, Worksheet, find_sheet};

/// The nodes come from `node_table`, or else from another sheet of the workbook.
pub(crate) fn read(
    lines: &mut Lines<impl Read>,
    node_table: Option<&Path>,
    choices: &Choices,
) -> Result<Problem> {
    let expected = "header row with the columns from and to (--column from=HEADING --column to=HEADING names them)";
    let layout = Layout::find(lines.head(), |row| has_ends(&headings(row), choices));
    let two_way_title = (lines.head().lines())
        .take(layout.map_or(0, |layout| layout.lines_above))
        .position(says_two_way);
    let mut records = TextRecords::start(lines, |row| has_ends(row, choices), expected)?;
    let arcs = Arcs::read(&mut records, Network::default(), false, choices)?;
    if let Some(title) = two_way_title.filter(|_| !arcs.has_directions()) {
        let cause = "the title speaks of two-way links, but a row is one way; add a column two-way of yes and no";
        return Err(Error::new(cause).at(title + 1));
    }
    let nodes = match (node_table, node_sheet(lines.sheets(), choices)) {
        (Some(path), _) => {
            Some(read_node_file(path, choices).map_err(|error| error.in_file(name_of(path)))?)
        }
        (None, Some(sheet)) => {
            Some(lines.with_sheet(sheet, |lines| read_nodes(lines, choices, None))?)
        }
        (None, None) => None,
    };
    assemble(arcs, nodes, choices)
}

fn node_sheet(sheets: &[Worksheet], choices: &Choices) -> Option<usize> {
    find_sheet(sheets, |row| has_nodes(&headings(row), choices))
}

fn read_node_file(path: &Path, choices: &Choices) -> Result<Nodes> {
    let mut lines = Lines::open_at(open(path)?, |sheets| node_sheet(sheets, choices))?;
    let mut nodes = read_nodes(&mut lines, choices, Some(name_of(path)))?;
    nodes.warn(lines.warnings());
    Ok(nodes)
}

fn read_nodes(
    lines: &mut Lines<impl Read>,
    choices: &Choices,
    file: Option<String>,
) -> Result<Nodes> {
    let sheet = lines.sheet_name().map(str::to_owned);
    let locate = move |error: Error| {
        file.iter()
            .fold(error.on_sheet(sheet.as_deref()), Error::in_file)
    };
    let expected =
        "header row with the columns node and supply or demand (--column supply=HEADING names one)";
    let records = TextRecords::start(lines, |row| has_nodes(row, choices), expected);
    let nodes = records.and_then(|mut records| Nodes::read(&mut records, choices, locate));
    nodes.map_err(|error| lines.locate(error))
}

pub(crate) fn write(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    let network = &problem.network;
    require_fit_for_table(problem)?;
    let mut sheet = CsvWriter::new(
        out,
        &["from", "to", "cost", "lower", "upper", "gain", "name"],
    )?;
    for (index, arc) in arcs_with_supplies(problem).enumerate() {
        for node in [arc.tail(), arc.head()] {
            sheet.text(&if node.is_slack() {
                "".into()
            } else {
                network.node_label(node)
            })?;
        }
        sheet.numbers(&[arc.cost(), arc.lower(), arc.upper(), arc.gain()])?;
        sheet.text(
            &problem
                .arc_name(ArcId::from_index(index))
                .unwrap_or_default(),
        )?;
        sheet.end_row()?;
    }
    sheet.finish()
}
