//! A table of changes, as scenarios.

mod columns;

use std::collections::HashMap;
use std::fmt;
use std::io::Read;

use gainflow_model::Edit;

use self::columns::{ChangeColumns, is_header};
use crate::error::{Error, Result, quoted, refuse};
use crate::problem::{Change, Finder, Problem};
use crate::tabular::{check_width, headings};
use crate::text::{Layout, Lines, Rows, Worksheet, find_sheet};
use crate::warnings::capped;

/// The rows of a table of changes that share a scenario name.
#[derive(Clone, Debug)]
pub struct Scenario {
    name: String,
    changes: Vec<Change>,
    edits: Result<Vec<Edit>>,
}

impl Scenario {
    /// The name in the `scenario` column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The changes to the base network.
    ///
    /// # Errors
    /// The scenario's first bad row.
    pub fn edits(&self) -> std::result::Result<&[Edit], &Error> {
        self.edits.as_deref()
    }

    /// Its rows, in the input's own units and sense.
    ///
    /// # Errors
    /// The scenario's first bad row.
    pub fn changes(&self) -> std::result::Result<&[Change], &Error> {
        self.edits().map(|_| &self.changes[..])
    }
}

/// The scenarios of a table with the columns `scenario`, `arc`, `node`, `field` and `value`, in
/// the order of their first rows.
///
/// Values are in the input's own units and sense. A bad row spoils only its scenario. A scenario's
/// rows may lie anywhere, so the whole table is read at once; a row then takes about 40 bytes.
///
/// ```
/// use gainflow_io::{Edit, Reader, Scenarios};
/// use gainflow_model::ArcId;
///
/// let problem = Reader::new().read("arcs.csv", &b"name,from,to\ncanal,,farm\n"[..])?;
/// let changes = &b"scenario,arc,node,field,value\nnarrow,canal,,upper,5\n"[..];
/// let narrow = Scenarios::new(&problem, "changes.csv", changes)?.next().unwrap();
/// assert_eq!(narrow.edits(), Ok(&[Edit::Bounds(ArcId::from_index(0), 0.0, 5.0)][..]));
/// # Ok::<(), gainflow_io::Error>(())
/// ```
pub struct Scenarios<'a> {
    problem: &'a Problem,
    name: String,
    /// The names of the scenarios still to come, with their places.
    pending: std::iter::Enumerate<std::vec::IntoIter<Box<str>>>,
    /// Sorted by scenario.
    rows: Vec<ChangeRow>,
    /// The first error of each scenario that has one.
    faults: HashMap<usize, Error>,
    warnings: Vec<String>,
}

impl fmt::Debug for Scenarios<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Scenarios")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

struct ChangeRow {
    scenario: usize,
    change: Change,
    line: usize,
}

impl<'a> Scenarios<'a> {
    /// Reads the table; `name` stands for the input in messages.
    ///
    /// # Errors
    /// The input has no such header, has another column that could change the answer, or cannot
    /// be read to its end.
    pub fn new(
        problem: &'a Problem,
        name: &str,
        input: impl Read + Send + 'a,
    ) -> Result<Scenarios<'a>> {
        Scenarios::ignoring(problem, name, input, &[])
    }

    /// As [`new`](Self::new), but passes over these columns. Each is named by its heading in any
    /// case or by its position as `#6`, with or without `changes:` before that.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the table has no such column.
    pub fn ignoring(
        problem: &'a Problem,
        name: &str,
        input: impl Read + Send + 'a,
        columns: &[&str],
    ) -> Result<Scenarios<'a>> {
        let read = || {
            let mut lines = Lines::open_at(input, |sheets| find_sheet(sheets, is_header))?;
            let has_changes = |sheet: &&Worksheet| {
                !sheet.is_hidden && Layout::find(&sheet.text, is_header).is_some()
            };
            if let Some(sheet) = lines.other_sheets().find(has_changes) {
                let error = Error::new("it has changes too; put them all on one sheet").at(1);
                return Err(error.on_sheet(Some(&sheet.name)));
            }
            Scenarios::read(problem, name, &mut lines, columns).map_err(|error| lines.locate(error))
        };
        read().map_err(|error: Error| error.in_file(name))
    }

    fn read(
        problem: &'a Problem,
        name: &str,
        lines: &mut Lines<impl Read>,
        ignored: &[&str],
    ) -> Result<Scenarios<'a>> {
        let mut table = Rows::start(
            lines,
            is_header,
            "header row of scenario, arc, node, field, value",
        )?;
        let mut columns = ChangeColumns::new(&headings(&table.row), ignored)?;
        let (finder, mut places) = (Finder::new(problem), HashMap::<Box<str>, usize>::new());
        let (mut rows, mut faults, mut ambiguities) = (Vec::new(), HashMap::new(), Vec::new());
        while table.advance(lines)? {
            let (name, line) = (table.text(columns.places[0]), table.row.line);
            let scenario = places.get(name).copied().unwrap_or(places.len());
            if scenario == places.len() {
                places.insert(name.into(), scenario);
            }
            // Cells that have shifted are the row's fault, and not a column's.
            if check_width(&table.row, columns.width).is_ok() {
                columns
                    .check(&table.row, scenario)
                    .map_err(|error| error.at(line))?;
            }
            match change(&mut table, &columns, &finder, problem) {
                Ok(change) => rows.push(ChangeRow {
                    scenario,
                    change,
                    line,
                }),
                Err(error) => _ = faults.entry(scenario).or_insert(error.at(line)),
            }
            ambiguities.extend(
                table
                    .decimals
                    .take_ambiguities()
                    .map(|ambiguity| (scenario, ambiguity)),
            );
        }
        for (scenario, ambiguity) in ambiguities {
            if let Err(error) = table.decimals.judge(ambiguity) {
                faults.entry(scenario).or_insert(error);
            }
        }
        rows.sort_by_key(|row| row.scenario);
        let mut names = vec![Box::default(); places.len()];
        places
            .into_iter()
            .for_each(|(name, place)| names[place] = name);
        let empty = names
            .is_empty()
            .then(|| "the table has no changes".to_owned());
        let warnings = lines.warnings().chain(empty);
        Ok(Scenarios {
            problem,
            name: name.to_owned(),
            pending: names.into_iter().enumerate(),
            rows,
            faults,
            warnings: capped(warnings.map(|warning| format!("{name}: {warning}"))),
        })
    }

    /// What the user should know about the table.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn edits(&self, scenario: usize, changes: &mut Vec<Change>) -> Result<Vec<Edit>> {
        let rows = &self.rows[self.rows.partition_point(|row| row.scenario < scenario)..];
        let own = rows.iter().take_while(|row| row.scenario == scenario);
        changes.extend(own.map(|row| row.change));
        match self.problem.translate(changes) {
            Ok((edits, _)) => Ok(edits),
            Err((error, place)) => Err(error.at(rows[place].line)),
        }
    }
}

fn change(
    table: &mut Rows,
    columns: &ChangeColumns,
    finder: &Finder,
    problem: &Problem,
) -> Result<Change> {
    let [scenario, arc, node, field, value] = columns.places;
    check_width(&table.row, columns.width)?;
    if table.text(scenario).is_empty() {
        refuse!("the scenario's name is missing");
    }
    let Some(value) = table.number(value, "the value")? else {
        refuse!("the value is missing");
    };
    // R leaves no cell empty.
    let name = |column| Some(table.text(column)).filter(|text| !text.is_empty());
    let unnamed = |name: Option<&str>| matches!(name, None | Some("NA"));
    let (arc, node, field) = (name(arc), name(node), table.text(field).to_lowercase());
    let of_arc: fn(_, f64) -> Change = match (field.as_str(), node) {
        ("supply", Some(node)) if unnamed(arc) => {
            return Ok(Change::Supply(finder.node(node)?, value));
        }
        ("supply", _) => refuse!("a change of supply names a node and no arc"),
        ("cost", _) => Change::Cost,
        ("lower", _) => Change::Lower,
        ("upper", _) => Change::Upper,
        ("gain", _) => Change::Gain,
        _ => refuse!(
            "the field {} is not cost, lower, upper, gain or supply",
            quoted(&field)
        ),
    };
    match arc {
        Some(arc) if unnamed(node) => Ok(of_arc(finder.arc(arc, problem.arc_count())?, value)),
        _ => refuse!("a change of {field} names an arc and no node"),
    }
}

impl Iterator for Scenarios<'_> {
    type Item = Scenario;

    fn next(&mut self) -> Option<Scenario> {
        let (place, name) = self.pending.next()?;
        let mut changes = Vec::new();
        let edits = self
            .faults
            .remove(&place)
            .map_or_else(|| self.edits(place, &mut changes), Err);
        Some(Scenario {
            name: name.into(),
            changes,
            edits: edits.map_err(|error| error.in_file(&self.name)),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.pending.size_hint()
    }
}

impl ExactSizeIterator for Scenarios<'_> {}
