//! Solves a network with a few side columns and side rows, as capacity planning models are.
//!
//! With the side columns fixed and the side rows priced, what is left is a network. Each solve of
//! it gives a cut below the optimum (Benders) and a plan to mix (Dantzig and Wolfe), and the level
//! method chooses where to solve next. Every verdict has passed [`gainflow_program::check`] on the
//! model as it was given. `docs/planning.md` has the method.
//!
//! ```
//! use gainflow_decomposition::{Settings, Status, solve_near_network};
//! use gainflow_model::{Arc, NetworkBuilder, NodeId};
//! use gainflow_program::{Interval, NearNetwork};
//!
//! // Two hours of demand, met by wind or by gas at 5 a unit.
//! let mut builder = NetworkBuilder::new();
//! let mut wind = Vec::new();
//! for (demand, yield_) in [(6.0, 1.0), (4.0, 0.25)] {
//!     let source = Arc::new(NodeId::SLACK, builder.add_node(-demand)?);
//!     wind.push((builder.add_arc(source)?, yield_));
//!     builder.add_arc(source.with_cost(5.0))?;
//! }
//! let mut model = NearNetwork::new(builder.build());
//! let size = model.add_column(2.0, Interval::new(0.0, f64::INFINITY), [])?;
//! for (arc, yield_) in wind {
//!     model.add_row(Interval::new(f64::NEG_INFINITY, 0.0), [(arc, 1.0)], [(size, -yield_)])?;
//! }
//!
//! let report = solve_near_network(&model, &Settings::default())?;
//! assert_eq!(report.status(), Status::Optimal);
//! let built = report.values().expect("an optimum has a plan")[4 + size];
//! assert!((built - 6.0).abs() < 1e-6 && (report.objective().unwrap() - 24.5).abs() < 1e-6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
