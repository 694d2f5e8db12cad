#![doc = include_str!("../README.md")]

mod budget;
mod level;
mod master;
mod report;
mod scales;
mod settings;
mod subproblem;
mod variants;
mod verdict;

use gainflow_program::{Error, NearNetwork, Program, Reduction};

use budget::Budget;
pub use report::{Report, Status};
pub use settings::{Progress, Settings};
use verdict::Original;

/// Presolves a program, finds its network, and solves it.
///
/// # Errors
/// As for [`Reduction::new`]. Infeasibility, unboundedness, limits and a stall are statuses.
pub fn solve(program: &Program, settings: &Settings) -> Result<Report, Error> {
    let budget = Budget::new(settings);
    if program.has_crossed_limits() {
        let mut report = Report::new(Status::Infeasible);
        report.farkas = Some(vec![0.0; program.rows().len()]);
        return Ok(budget.close(report));
    }
    let reduction = Reduction::new(program)?;
    let original = Original {
        program,
        reduction: Some(&reduction),
    };
    let mut report = verdict::decide(reduction.near_network(), original, &budget)?;
    report.side_columns = reduction.side_columns().to_vec();
    report.side_rows = reduction.side_rows().to_vec();
    Ok(budget.close(report))
}

/// Solves a network with the side columns and rows that it was given, without presolve. Values and
/// duals are in the order that [`NearNetwork`] describes.
///
/// # Errors
/// The whole is larger than a [`Program`] may be.
pub fn solve_near_network(model: &NearNetwork, settings: &Settings) -> Result<Report, Error> {
    let budget = Budget::new(settings);
    let original = Original {
        program: &Program::try_from(model)?,
        reduction: None,
    };
    let mut report = verdict::decide(model, original, &budget)?;
    let (nodes, arcs) = (model.network().node_count(), model.network().arc_count());
    report.side_columns = (arcs..arcs + model.columns().len()).collect();
    let rows = model
        .rows()
        .zip(nodes..)
        .filter(|(row, _)| row.arcs.len() > 1);
    report.side_rows = rows.map(|(_, index)| index).collect();
    Ok(budget.close(report))
}
