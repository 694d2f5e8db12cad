//! Results for a linear program that is a network but for a few columns and rows.

use gainflow_decomposition::{Report, Status};
use gainflow_io::Integrality;
use gainflow_model::{Limit, TextTable};
use gainflow_program::{Names, Program, Reduction};
use serde::Serialize;

use super::wording::{self, count, field, number, precise, printable, seconds, some_of};
use crate::Rounded;

/// All values and prices are listed for a program with at most this many columns and rows.
const SMALL: usize = 40;
/// So many rows of a conflict, or columns of a ray, are listed.
const MOST_LISTED: usize = 12;

/// Speaks of one program, as an [`Account`](super::Account) does of a network.
#[derive(Clone, Copy, Debug)]
pub struct ProgramAccount<'a> {
    program: &'a Program,
}

/// A report as the JSON answer of version 1.
#[derive(Serialize)]
struct Answer<'a> {
    version: u32,
    status: &'static str,
    iterations: u64,
    solves: u64,
    solve_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    integer_columns: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fractional_columns: Option<usize>,
    side_columns: &'a [usize],
    side_rows: &'a [usize],
    #[serde(skip_serializing_if = "Option::is_none")]
    flows: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    potentials: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    farkas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ray: Option<&'a [f64]>,
}

impl<'a> ProgramAccount<'a> {
    /// The account of this program. What it is given must be results for it.
    pub fn new(program: &'a Program) -> ProgramAccount<'a> {
        ProgramAccount { program }
    }

    /// Such as `5 rows, 8 columns`.
    pub fn size(&self) -> String {
        let (rows, columns) = (self.program.rows().len(), self.program.columns().len());
        format!("{}, {}", count(rows, "row"), count(columns, "column"))
    }

    /// The report to serialize as one map, with the keys of [`gainflow_io::Answer`], `bound`,
    /// `solves`, and the positions from 0 of the `side_columns` and `side_rows`.
    pub fn answer<'r>(
        &self,
        report: &'r Report,
        integers: Option<Integrality>,
    ) -> impl Serialize + use<'r> {
        Answer {
            version: 1,
            status: report.status().name(),
            iterations: report.iterations(),
            solves: report.solves(),
            solve_seconds: report.solve_time().as_secs_f64(),
            objective: report.objective(),
            bound: report.bound(),
            integer_columns: integers.map(|it| it.integer_columns()),
            fractional_columns: integers.map(|it| it.fractional_columns()),
            side_columns: report.side_columns(),
            side_rows: report.side_rows(),
            flows: report.values(),
            potentials: report.duals(),
            farkas: report.farkas(),
            ray: report.ray(),
        }
    }

    /// The lines for an objective, and for its bound if there is one.
    pub fn bounds(&self, objective: f64, bound: Option<f64>) -> String {
        let name = if self.program.is_maximization() {
            "maximum"
        } else {
            "objective"
        };
        let gap = |bound: f64| match (objective - bound).abs() / objective.abs() {
            gap if gap.is_finite() && gap >= 1e-11 => {
                format!(", a gap of {}", Rounded::new(gap, 2))
            }
            _ => String::new(),
        };
        let bound = bound.map(|bound| field("bound", precise(bound) + &gap(bound)));
        field(name, precise(objective)) + &bound.unwrap_or_default()
    }

    /// The status, the objective with its bound, and the work that a solve took.
    pub fn summary(&self, report: &Report, integers: Option<Integrality>) -> String {
        let status = match report.status() {
            Status::Stopped(Limit::Time) => "stopped by the time limit",
            Status::Stopped(Limit::Iterations) => "stopped by the iteration limit",
            Status::Stalled => "stalled without a verdict",
            status => status.name(),
        };
        let mut text = field("status", status);
        text.extend(
            report
                .objective()
                .map(|objective| self.bounds(objective, report.bound())),
        );
        let (iterations, solves) = (report.iterations() as usize, report.solves() as usize);
        let work = [
            seconds(report.solve_time()),
            count(iterations, "iteration"),
            count(solves, "solve"),
        ];
        text += &field("time", work.join(", "));
        let name = |column| printable(&self.program.column_names().label(column));
        text + &integers.map_or(String::new(), |it| wording::integers(it, name))
    }

    /// The side columns' values and the side rows' prices, or all of them in a small program; the
    /// rows that cannot all hold; or the columns that grow without limit.
    pub fn explain(&self, report: &Report) -> String {
        let (columns, rows) = (self.program.column_names(), self.program.row_names());
        if let Some(weights) = report.farkas() {
            return self.conflict(weights);
        }
        if let Some(ray) = report.ray() {
            let weight = |at: usize| (ray[at] * self.program.columns()[at].cost).abs();
            let (total, table) = largest(columns, ["column", "change"], ray, weight);
            return format!(
                "\nThe objective improves without limit along a change of {}:\n{table}",
                count(total, "column")
            );
        }
        let is_small = self.program.columns().len().max(self.program.rows().len()) <= SMALL;
        let list =
            |names: &Names, headings: [&str; 3], numbers: Option<&[f64]>, sides: &[usize]| {
                let Some(numbers) = numbers else {
                    return String::new();
                };
                let dust = 1e-11 * numbers.iter().fold(0.0, |most: f64, it| most.max(it.abs()));
                let shown = (0..numbers.len()).filter(|at| {
                    is_small && numbers[*at].abs() > dust || sides.binary_search(at).is_ok()
                });
                let table = table(
                    names,
                    [headings[usize::from(is_small)], headings[2]],
                    numbers,
                    shown,
                );
                if table.is_empty() {
                    String::new()
                } else {
                    format!("\n{table}")
                }
            };
        list(
            columns,
            ["side column", "column", "value"],
            report.values(),
            report.side_columns(),
        ) + &list(
            rows,
            ["side row", "row", "price"],
            report.duals(),
            report.side_rows(),
        )
    }

    fn conflict(&self, weights: &[f64]) -> String {
        let crossed = self
            .program
            .columns()
            .iter()
            .position(|column| column.bounds.lower > column.bounds.upper);
        if let Some(column) = crossed {
            return format!(
                "\nThe bounds of column {} cross.\n",
                printable(&self.program.column_names().label(column))
            );
        }
        let crossed = self
            .program
            .rows()
            .iter()
            .position(|row| row.sides().lower > row.sides().upper);
        if let Some(row) = crossed {
            return format!(
                "\nThe sides of row {} cross.\n",
                printable(&self.program.row_names().label(row))
            );
        }
        let weight = |row: usize| {
            (weights[row] * self.program.rows()[row].sides().towards(-weights[row])).abs()
        };
        let (total, table) = largest(self.program.row_names(), ["row", "weight"], weights, weight);
        format!(
            "\nNo plan within the bounds meets the weighted sum of {}:\n{table}",
            count(total, "row")
        )
    }

    /// The network that presolve leaves, and the side columns and rows.
    pub fn survey(&self, reduction: &Reduction) -> String {
        let (near, program) = (reduction.near_network(), self.program);
        let (nodes, arcs) = (near.network().node_count(), near.network().arc_count());
        let mut text = field(
            "network",
            format_args!(
                "{}, {} after presolve",
                count(nodes, "node"),
                count(arcs, "arc")
            ),
        );
        for (noun, total, names, sides) in [
            (
                "side column",
                near.columns().len(),
                program.column_names(),
                reduction.side_columns(),
            ),
            (
                "side row",
                near.side_row_count(),
                program.row_names(),
                reduction.side_rows(),
            ),
        ] {
            let names = some_of(sides.iter().map(|&at| printable(&names.label(at))), 6);
            let line = [count(total, noun), names].join(if sides.is_empty() { "" } else { ": " });
            text += &field(
                if noun == "side row" {
                    "rows"
                } else {
                    "columns"
                },
                line,
            );
        }
        text
    }
}

fn table(
    names: &Names,
    headings: [&str; 2],
    numbers: &[f64],
    shown: impl Iterator<Item = usize>,
) -> TextTable {
    let mut table = TextTable::new(&headings[..1], &headings[1..]);
    shown.for_each(|at| table.push([printable(&names.label(at)), number(numbers[at])]));
    table
}

/// How many numbers are not 0, and a table of the weightiest.
fn largest(
    names: &Names,
    headings: [&str; 2],
    numbers: &[f64],
    weight: impl Fn(usize) -> f64,
) -> (usize, String) {
    let mut places: Vec<usize> = (0..numbers.len())
        .filter(|&at| numbers[at] != 0.0)
        .collect();
    places.sort_by(|&first, &second| weight(second).total_cmp(&weight(first)));
    let mut text = table(
        names,
        headings,
        numbers,
        places.iter().copied().take(MOST_LISTED),
    )
    .to_string();
    if places.len() > MOST_LISTED {
        text += &format!("  and {} more\n", places.len() - MOST_LISTED);
    }
    (places.len(), text)
}
