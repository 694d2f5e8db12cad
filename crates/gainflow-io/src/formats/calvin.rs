//! CALVIN link tables, which measure flow, cost and bounds at the head.

mod write;

use std::borrow::Cow;
use std::io::Read;

use gainflow_model::{Arc, NetworkBuilder, NodeId};

use crate::error::{Error, Result, refuse};
use crate::problem::{Problem, Units, at_tail};
use crate::tabular::{
    Choices, Findings, IF_ARCS, Origin, Records, Sample, Subject, TableContext, columns_beside,
    headings, is_missing, typos,
};
use crate::text::{Layout, Lines, Row, Rows, heading};

pub(crate) use write::write;

const EXPECTED: &str = "header or row of i, j, k, cost, amplitude, lower_bound, upper_bound";
const READINGS: [&str; 7] = [
    "from",
    "to",
    "piece",
    "cost at the head",
    "gain",
    "lower at the head",
    "upper at the head",
];
const HEADER: [&str; 7] = [
    "i",
    "j",
    "k",
    "cost",
    "amplitude",
    "lower_bound",
    "upper_bound",
];
const HEADINGS: [&[&str]; 7] = [
    &["i"],
    &["j"],
    &["k"],
    &["cost", "c"],
    &["amplitude", "a"],
    &["lower bound", "l"],
    &["upper bound", "u"],
];

fn header_columns(cells: &[String]) -> Option<[usize; 7]> {
    let headings: Vec<_> = cells.iter().map(|cell| heading(cell)).collect();
    let mut columns = [0; 7];
    for (column, names) in columns.iter_mut().zip(HEADINGS) {
        *column = headings
            .iter()
            .position(|heading| names.contains(&heading.as_str()))?;
    }
    Some(columns)
}

/// A row without a header has seven cells, or eight if the link's name leads.
fn headless_columns(row: &Row) -> Option<[usize; 7]> {
    let is_number = |column| {
        row.cell(column)
            .starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    };
    let first = usize::from(row.width() == 8 || (row.len() == 8 && !is_number(2)));
    // Two numbers are enough: a first row with a faulty cell must be refused, not taken for a title.
    let fits = row.len() >= 7
        && (first + 2..first + 7)
            .filter(|&column| is_number(column))
            .count()
            >= 2;
    fits.then(|| std::array::from_fn(|column| first + column))
}

/// Whether what looks like a table's header in this text may be that of links, a link that ends at
/// a node called `demand`, or a short title above links.
pub(crate) fn may_begin_with(table: &Sample, head: &str) -> bool {
    let cells = &table.headings;
    let is_link = |cells: &[String]| {
        let numbers = cells
            .iter()
            .rev()
            .take_while(|cell| cell.parse::<f64>().is_ok());
        (6..=8).contains(&cells.len())
            && numbers.count() >= 4
            && !cells[..2].contains(&String::new())
    };
    let is_short = cells.iter().filter(|cell| !cell.is_empty()).count() < 5;
    header_columns(cells).is_some()
        || is_link(cells) && !table.has_margin_row()
        || is_short && Layout::find(head, |row| is_link(&headings(row))).is_some()
}

pub(crate) fn is_first_row(row: &Row) -> bool {
    header_columns(&headings(row))
        .or_else(|| headless_columns(row))
        .is_some()
}

/// Also a header that lacks a column: as an arc table, it would be measured at the wrong end.
pub(crate) fn is_likely_header(cells: &[String], choices: &Choices) -> bool {
    let has = |name: &str| cells.iter().any(|cell| heading(cell) == name);
    has("i") && has("j") && (has("k") || has("amplitude")) && choices.roles.is_empty()
}

/// Links are measured at the head, and so cannot be one of a model's several tables.
pub(crate) fn refuse_as_part(cells: &[String], choices: &Choices) -> Result<()> {
    if is_likely_header(cells, choices) {
        refuse!("CALVIN links cannot be joined with other tables");
    }
    Ok(())
}

pub(crate) fn read(lines: &mut Lines<impl Read>, choices: &Choices) -> Result<Problem> {
    let rows = Rows::start(lines, is_first_row, EXPECTED)?;
    let mut headings = headings(&rows.row);
    let header = header_columns(&headings);
    let Some(columns) = header.or_else(|| headless_columns(&rows.row)) else {
        refuse!("found no {EXPECTED}");
    };
    if header.is_none() {
        if let Some(line) = rows.wide_title {
            // Taken for a title, it would lose a link or leave the columns' order to a guess.
            return Err(Error::new(format_args!("this is no {EXPECTED}; {IF_ARCS}")).at(line));
        }
        let names = ["link"].into_iter().take(columns[0]).chain(HEADER);
        headings = names.map(String::from).collect();
    }
    let origin = Origin {
        line: Some(rows.row.line),
        sheet: lines.sheet_name(),
        label: Subject::Arcs.name().into(),
        ..Origin::default()
    };
    let mut records = LinkRows {
        // A workbook stores no empty cell at a row's end.
        least_cells: if !lines.is_sheet() {
            columns.into_iter().max().unwrap_or(0) + 1
        } else {
            0
        },
        lines,
        rows,
        headings,
        is_on_first_link: header.is_none(),
    };
    read_records(&mut records, origin, choices)
}

pub(crate) fn read_records(
    records: &mut impl Records,
    origin: Origin,
    choices: &Choices,
) -> Result<Problem> {
    let context = TableContext::new(origin.into(), choices);
    Findings::gather(|findings| {
        read_links(records, &context, findings)
            .map_err(|error| context.origin.locate(records.locate(error)))
    })
}

fn read_links(
    records: &mut impl Records,
    context: &TableContext,
    findings: &mut Findings,
) -> Result<Problem> {
    let Some(columns) = header_columns(records.headings()) else {
        refuse!("found no {EXPECTED}");
    };
    let (mut unused, meanings) = columns_beside(
        records.headings(),
        |place| columns.contains(&place),
        context,
    );
    let mut links = Links {
        builder: NetworkBuilder::new(),
        pieces: Vec::new(),
        last: [NodeId::SLACK; 2],
    };
    while records.advance()? {
        let ends = links.add(records, columns)?;
        if unused.check(records, ends, findings).is_two_way {
            refuse!("a CALVIN table cannot have a two-way link");
        }
    }
    let warnings = records.finish()?;
    if links.pieces.is_empty() {
        refuse!("the table has no links");
    }
    let mut problem = Problem::from(links.builder.build());
    links.pieces.shrink_to_fit();
    (problem.units, problem.warnings) = (
        Units::Head {
            pieces: links.pieces,
        },
        warnings,
    );
    let hints = typos::named_once(&problem, &[]);
    problem.warnings.extend(hints);
    for (place, (heading, meaning)) in records.headings().iter().zip(meanings).enumerate() {
        let own = columns.iter().position(|&column| column == place);
        let reading = own.map_or_else(|| unused.reading(place, meaning), |own| READINGS[own]);
        findings.readings.push(context.origin.reading(
            Subject::Arcs.name(),
            place,
            heading,
            reading,
        ));
    }
    Ok(problem)
}

/// The rows of a file, which may lack the header and may close with a semicolon.
struct LinkRows<'a, R> {
    lines: &'a mut Lines<R>,
    rows: Rows,
    headings: Vec<String>,
    least_cells: usize,
    is_on_first_link: bool,
}

impl<R: Read> Records for LinkRows<'_, R> {
    fn headings(&self) -> &[String] {
        &self.headings
    }

    #[inline]
    fn advance(&mut self) -> Result<bool> {
        while std::mem::take(&mut self.is_on_first_link) || self.rows.advance(self.lines)? {
            let (row, width) = (&self.rows.row, self.headings.len());
            if row.cell(0) == ";" && row.width() == 1 {
                continue;
            }
            if row.len() < self.least_cells || (row.len() > width && row.width() > width) {
                refuse!(
                    "the row has {} cells where the table has {width}",
                    row.len()
                );
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn line(&self) -> usize {
        self.rows.row.line
    }

    #[inline]
    fn text(&self, column: usize) -> Cow<'_, str> {
        self.rows.row.cell(column).into()
    }

    #[inline]
    fn number(&mut self, column: usize, what: &str) -> Result<Option<f64>> {
        let text = self.rows.row.cell(column);
        let text = text.strip_suffix(';').map_or(text, str::trim_end);
        self.rows.decimals.read(text, what, self.rows.row.line)
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        self.rows.decimals.check().map(|()| Vec::new())
    }
}

struct Links {
    builder: NetworkBuilder,
    pieces: Vec<u32>,
    /// The previous row's ends.
    last: [NodeId; 2],
}

impl Links {
    /// Returns the link's ends.
    #[inline]
    fn add(&mut self, records: &mut impl Records, columns: [usize; 7]) -> Result<(NodeId, NodeId)> {
        let [i, j, k, cost, amplitude, lower, upper] = columns;
        let arc = Arc::new(
            self.node(&records.text(i), 0)?,
            self.node(&records.text(j), 1)?,
        );
        let mut required = |column, what| match records.number(column, what)? {
            Some(value) => Ok(value),
            None => refuse!("{what} is missing"),
        };
        let piece = required(k, "k")?;
        if piece != f64::from(piece as u32) {
            refuse!("k {piece} is not a whole number from 0 to {}", u32::MAX);
        }
        let (cost, gain) = (required(cost, "cost")?, required(amplitude, "amplitude")?);
        let lower = required(lower, "lower bound")?;
        let upper = records.number(upper, "upper bound").or_else(|error| {
            is_missing(&records.text(upper))
                .then_some(None)
                .ok_or(error)
        })?;
        self.builder.add_arc(at_tail(
            arc,
            cost,
            gain,
            (lower, upper.unwrap_or(f64::INFINITY)),
        )?)?;
        self.pieces.push(piece as u32);
        Ok((arc.tail(), arc.head()))
    }

    #[inline]
    fn node(&mut self, name: &str, end: usize) -> Result<NodeId> {
        match name {
            "SOURCE" | "SINK" => return Ok(NodeId::SLACK),
            "" => refuse!("{} is missing", HEADER[end]),
            _ => {}
        }
        // Rows run through a link's pieces and then its months, so most repeat the node above
        // or name the one made after it, and need no look-up in a table too large for the cache.
        let network = self.builder.network();
        let mut likely = (0..3).map(|step| NodeId::from_number(self.last[end].number() + step));
        self.last[end] = match likely.find(|&node| network.node_name(node) == Some(name)) {
            Some(node) => node,
            None => self.builder.node(name)?,
        };
        Ok(self.last[end])
    }
}
