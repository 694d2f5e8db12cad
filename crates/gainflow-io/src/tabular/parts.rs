//! Reads a model from all its tables, wherever they stand, and accounts for each.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::arcs::read_arcs;
use super::assembly::assemble;
use super::blocks::LooseCell;
use super::choices::{Choices, NO_ENDS};
use super::columns::{TableContext, headed_ends};
use super::findings::{Findings, Origin};
use super::loose::LooseCells;
use super::matrix::Matrix;
use super::meaning::Subject;
use super::node_columns::node_context;
use super::nodes::Nodes;
use super::records::{Records, Source};
use super::role::Role;
use super::routes::Routes;
use super::sample::{Sample, has_margin_column, lists_changes};
use crate::error::{Error, Result, quoted};
use crate::problem::Problem;
use crate::text::find_spelling;

/// One table of the input.
pub(crate) struct Part<S> {
    pub(crate) source: S,
    pub(crate) sample: Sample,
    pub(crate) origin: Origin,
    /// What the user gave its file or its place in memory as.
    pub(crate) given_as: Subject,
    /// Whether its file holds no other table, so that it must be what it was given as.
    pub(crate) is_alone: bool,
    /// Why it may not be read, should it be a table of the model.
    pub(crate) refusal: Option<Error>,
}

#[derive(Clone, Copy, PartialEq)]
enum PartKind {
    /// With the places of its ends, where the headings do not tell them.
    Arcs(Option<(usize, usize)>),
    Matrix,
    /// A node table, if its headings or its names show that.
    Other,
    /// A table that `sweep` reads.
    Changes,
}

impl PartKind {
    fn has_routes(self) -> bool {
        matches!(self, PartKind::Arcs(_) | PartKind::Matrix)
    }
}

/// What each table lists. Where its headings do not say, the names in the others do.
fn kinds<S>(parts: &[Part<S>], choices: &Choices) -> Vec<PartKind> {
    let ends = |part: &Part<S>| {
        let choices = choices.for_table(Subject::Arcs, Some(&part.origin.label));
        let may_have_arcs = part.given_as == Subject::Arcs || !part.is_alone;
        (may_have_arcs && part.sample.has_headed_ends(choices))
            .then(|| headed_ends(&part.sample.headings, choices))?
    };
    let ends: Vec<_> = parts.iter().map(ends).collect();
    // The first table with each name, and whether another has it too.
    let mut names = HashMap::<&str, (usize, bool)>::new();
    for (at, part) in parts.iter().enumerate().filter(|_| parts.len() > 1) {
        for name in part.sample.names(ends[at]) {
            names
                .entry(name)
                .and_modify(|known| known.1 = true)
                .or_insert((at, false));
        }
    }
    let kind = |(at, part): (usize, &Part<S>)| {
        let known = |name: &str| {
            find_spelling(name, |name| names.get(name).filter(|it| it.1 || it.0 != at)).is_some()
        };
        let (sample, is_nodes) = (
            &part.sample,
            part.given_as == Subject::Nodes && part.is_alone,
        );
        match () {
            _ if ends[at].is_some() => PartKind::Arcs(None),
            _ if lists_changes(&sample.headings) => PartKind::Changes,
            _ if (!is_nodes || sample.rows.len() == 1 && sample.has_margin_row())
                && sample.is_matrix(known) =>
            {
                PartKind::Matrix
            }
            _ if is_nodes => PartKind::Other,
            _ => sample
                .ends_by_names(known)
                .map_or(PartKind::Other, |ends| PartKind::Arcs(Some(ends))),
        }
    };
    let mut kinds: Vec<PartKind> = parts.iter().enumerate().map(kind).collect();
    for (at, part) in parts.iter().enumerate() {
        let lacks_routes = !kinds.iter().any(|kind| kind.has_routes());
        let is_needed = part.is_alone || lacks_routes;
        let has_shape = || {
            part.sample.is_like_matrix()
                && (part.is_alone || !has_margin_column(&part.sample.headings))
                // Beside routes, this could be a table of their nodes.
                || lacks_routes && !part.sample.places_named_as_amounts().is_empty()
        };
        if kinds[at] == PartKind::Other
            && part.given_as == Subject::Arcs
            && is_needed
            && has_shape()
        {
            kinds[at] = PartKind::Matrix;
        }
    }
    kinds
}

/// A part, once its kind is known.
struct ClassifiedPart<S> {
    source: S,
    sample: Sample,
    origin: Rc<Origin>,
    given_as: Subject,
    is_alone: bool,
    refusal: Option<Error>,
    kind: PartKind,
    is_used: bool,
}

/// Runs a reader over a table's rows, and places its error.
macro_rules! read_rows {
    ($table:expr, |$records:ident| $read:expr) => {{
        $table.is_used = true;
        let result = $table.refusal.take().map_or(Ok(()), Err).and_then(|()| {
            let mut records = $table.source.records()?;
            let $records = &mut records;
            $read.map_err(|error| records.locate(error))
        });
        result.map_err(|error| $table.origin.locate(error))
    }};
}

/// `loose` has what else the sheets and texts hold.
pub(crate) fn read_model<S: Source>(
    parts: Vec<Part<S>>,
    mut loose: Vec<LooseCells>,
    choices: &Choices,
    findings: &mut Findings,
) -> Result<Problem> {
    let mut tables = classify(parts, choices, findings)?;
    let (mut routes, mut nodes) = (Routes::default(), Nodes::default());
    read_routes(&mut tables, (&mut routes, &mut nodes), choices, findings)?;
    // What --nodes names comes first, and takes the place of the workbook's own table of those nodes.
    tables.sort_by_key(|table| table.given_as == Subject::Arcs);
    let mut named = HashSet::new();
    for table in tables
        .iter_mut()
        .filter(|table| table.kind == PartKind::Other)
    {
        let Some(context) = node_context(
            &table.sample,
            TableContext::new(table.origin.clone(), choices),
            table.is_alone,
            &routes,
            findings,
        ) else {
            loose.push(as_loose(table));
            continue;
        };
        let names = context
            .shown
            .first()
            .into_iter()
            .flat_map(|names| table.sample.column(names.0));
        let is_on_sheet = table.given_as == Subject::Arcs && table.origin.sheet.is_some();
        let has_amounts = table.sample.has_amounts(choices, &table.origin.label);
        if is_on_sheet && has_amounts && names.clone().any(|name| named.contains(name)) {
            findings.warnings.push(format!(
                "the node table of {} is not read, since --nodes has its nodes",
                table.origin.label
            ));
            continue;
        }
        if table.given_as == Subject::Nodes && has_amounts {
            named.extend(names.map(str::to_owned));
        }
        read_rows!(table, |records| nodes.read(records, &context, findings))?;
    }
    for sheet in tables
        .iter()
        .filter(|table| table.is_used)
        .filter_map(|table| table.origin.sheet.as_ref())
    {
        if !findings.sheets.contains(sheet) {
            findings.sheets.push(sheet.clone());
        }
    }
    check_loose(&tables, &loose, &routes, findings);
    let main = routes.tables.first().map(|table| table.origin.clone());
    let Some(main) = main else {
        return Err(tables[0].origin.error("the cost matrix has no routes"));
    };
    assemble(routes, nodes, choices, findings).map_err(|error| main.locate(error))
}

fn classify<S>(
    parts: Vec<Part<S>>,
    choices: &Choices,
    findings: &mut Findings,
) -> Result<Vec<ClassifiedPart<S>>> {
    let kinds = kinds(&parts, choices);
    let mut tables = Vec::new();
    for (part, kind) in parts.into_iter().zip(kinds) {
        let Part {
            source,
            sample,
            origin,
            given_as,
            is_alone,
            refusal,
        } = part;
        // A list of demands may lie across the page, as a matrix with one margin and no more.
        if given_as == Subject::Nodes && kind.has_routes() && !is_alone && sample.rows.len() > 1 {
            findings.warnings.push(format!("the routes of {} are not read, since --nodes names its file; give it with --arcs to use them", origin.label));
            continue;
        }
        if given_as == Subject::Arcs && is_alone && !kind.has_routes() {
            return Err(origin.error(NO_ENDS));
        }
        let origin = Rc::new(origin);
        tables.push(ClassifiedPart {
            source,
            sample,
            origin,
            given_as,
            is_alone,
            refusal,
            kind,
            is_used: false,
        });
    }
    if !tables.iter().any(|table| table.kind.has_routes()) {
        return Err(tables.first().map_or(Error::new(NO_ENDS).at(1), |table| {
            table.origin.error(NO_ENDS)
        }));
    }
    for table in &tables {
        let has_routes = table.kind.has_routes();
        let alike = tables
            .iter()
            .filter(|other| other.kind.has_routes() == has_routes);
        table.origin.has_siblings.set(alike.count() > 1);
    }
    Ok(tables)
}

/// Reads the arc tables and the matrices, whose arcs follow in the order given.
fn read_routes<S: Source>(
    tables: &mut [ClassifiedPart<S>],
    (routes, nodes): (&mut Routes, &mut Nodes),
    choices: &Choices,
    findings: &mut Findings,
) -> Result<()> {
    let mut matrices = Vec::new();
    for table in tables
        .iter_mut()
        .filter(|table| table.kind == PartKind::Matrix)
    {
        let context = TableContext::new(table.origin.clone(), choices);
        matrices.push(read_rows!(table, |records| Matrix::read(
            records,
            &table.sample,
            &context,
            findings
        ))?);
    }
    Matrix::find_plans(&mut matrices, findings);
    let has_other_parts = tables.iter().any(|table| match table.kind {
        PartKind::Other => {
            table.is_alone
                || table.sample.has_amounts(choices, &table.origin.label)
                || matrices.iter().any(|matrix| {
                    table
                        .sample
                        .column(table.sample.label_place())
                        .any(|name| matrix.has_name(name))
                })
        }
        kind => matches!(kind, PartKind::Arcs(_)),
    });
    if !has_other_parts && !choices.ignores_costs {
        Matrix::complete_as_assignment(&mut matrices, findings)?;
    }
    let mut matrices = matrices.into_iter();
    for table in tables {
        if let PartKind::Arcs(ends) = table.kind {
            let mut context = TableContext::new(table.origin.clone(), choices);
            context.shown.extend(
                ends.into_iter()
                    .flat_map(|(from, to)| [(from, Role::From), (to, Role::To)]),
            );
            read_rows!(table, |records| read_arcs(
                records,
                &context,
                false,
                (routes, nodes),
                findings
            ))?;
        } else if table.kind == PartKind::Matrix
            && let Some(matrix) = matrices.next()
        {
            let added = matrix.add_to((routes, nodes), choices.maximizes, findings);
            added.map_err(|error| table.origin.locate(error))?;
        }
    }
    Ok(())
}

/// The cells of a table that lists neither arcs nor nodes. Lines count on from its header.
fn as_loose<S>(table: &ClassifiedPart<S>) -> LooseCells {
    let rows = [&table.sample.headings]
        .into_iter()
        .chain(&table.sample.rows);
    let cells = rows
        .zip(table.origin.line.unwrap_or(0)..)
        .flat_map(|(row, line)| {
            let filled = row.iter().enumerate().filter(|cell| !cell.1.is_empty());
            filled.map(move |(column, text)| LooseCell {
                line,
                column,
                text: text.clone(),
            })
        });
    LooseCells {
        origin: Origin::clone(&table.origin),
        cells: cells.collect(),
    }
}

/// Doubts the loose cells that could matter, and warns of each sheet that holds nothing else.
fn check_loose<S>(
    tables: &[ClassifiedPart<S>],
    loose: &[LooseCells],
    routes: &Routes,
    findings: &mut Findings,
) {
    let is_node = |name: &str| routes.find_node(name).is_some();
    let mut unread = Vec::new();
    for cells in loose.iter().filter(|loose| !loose.cells.is_empty()) {
        let is_here = |table: &&ClassifiedPart<S>| {
            (&table.origin.file, &table.origin.sheet) == (&cells.origin.file, &cells.origin.sheet)
        };
        let first_table = tables
            .iter()
            .filter(is_here)
            .filter(|table| table.is_used)
            .filter_map(|table| table.origin.line)
            .min();
        let doubt = cells.doubt(first_table, is_node);
        if doubt.is_some() && first_table.is_none() {
            findings.question_sheet(&cells.origin);
        }
        findings.doubts.extend(doubt);
        let sheet = cells
            .origin
            .sheet
            .as_ref()
            .filter(|sheet| first_table.is_none() && !unread.contains(sheet));
        unread.extend(sheet);
    }
    findings.warnings.extend(
        unread
            .iter()
            .map(|sheet| format!("sheet {} is not read", quoted(sheet))),
    );
}
