//! Gives the small programs of real searches to our methods and to Clarabel, and compares them.
//!
//! `cargo test --release -p gainflow-decomposition --lib -- --ignored --nocapture`

use std::cell::RefCell;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};
use cpu_time::ThreadTime;
use gainflow_testkit::programs::PlanningModel;

use super::dual_simplex::Inequalities;
use super::{add_multiple, dot, project};
use crate::{Settings, Status, solve};

/// One program in so many is compared, since Clarabel would take minutes for all.
const STRIDE: usize = 7;
/// What a proof needs of the weights, and so what Clarabel is asked for.
const ACCURACY: f64 = 1e-12;
const LOWEST: usize = 0;
const NEAREST: usize = 1;

thread_local! {
    /// For the linear programs and the projections, while the benchmark runs.
    static TALLIES: RefCell<[Option<Tally>; 2]> = const { RefCell::new([None, None]) };
}

type Violated<'a> = &'a dyn Fn(&[f64]) -> Option<(Vec<f64>, f64)>;

#[derive(Default)]
struct Tally {
    seen: usize,
    /// Ours, and Clarabel's.
    runs: Vec<[Run; 2]>,
}

struct Run {
    seconds: f64,
    error: f64,
}

/// Compares a program if its turn has come. Meanwhile the tally is away, so that our own method
/// does not come here again.
fn sample(kind: usize, compare: impl FnOnce() -> Option<[Run; 2]>) {
    if let Some(mut tally) = TALLIES.with_borrow_mut(|tallies| tallies[kind].take()) {
        tally.seen += 1;
        if tally.seen % STRIDE == 0 {
            tally.runs.extend(compare());
        }
        TALLIES.with_borrow_mut(|tallies| tallies[kind] = Some(tally));
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = ThreadTime::now();
    (work(), began.elapsed().as_secs_f64())
}

/// Minimises `curvature/2·|z|² + costs·z` under rows `a·z ≤ b`.
fn clarabel(curvature: f64, costs: &[f64], rows: &[(&[f64], f64)]) -> (DefaultSolution<f64>, f64) {
    let mut square = CscMatrix::identity(costs.len());
    square.nzval.fill(curvature);
    square.dropzeros();
    let matrix = CscMatrix::from(rows.iter().map(|row| row.0));
    let limits: Vec<f64> = rows.iter().map(|row| row.1).collect();
    let settings = DefaultSettings {
        verbose: false,
        tol_feas: ACCURACY,
        tol_gap_abs: ACCURACY,
        tol_gap_rel: ACCURACY,
        ..DefaultSettings::default()
    };
    let cones = [SupportedConeT::NonnegativeConeT(rows.len())];
    timed(|| {
        let mut solver =
            DefaultSolver::new(&square, costs, &matrix, &limits, &cones, settings).unwrap();
        solver.solve();
        solver.solution
    })
}

/// The error is how far the weighted rows are from adding up to the objective, or their bound from
/// the point's value. The variables are scaled to about 1.
pub(super) fn lowest(program: &Inequalities, active: &[usize]) {
    if program.width == 1 {
        return;
    }
    sample(LOWEST, || {
        let (ours, our_seconds) = timed(|| program.minimize(active.to_vec()));
        let (point, multipliers) = ours.and_then(|ours| Some((ours.point?, ours.multipliers)))?;
        let mut weights = vec![0.0; program.limits.len()];
        for (row, multiplier) in multipliers {
            weights[row] = multiplier.max(0.0) * program.lengths[row];
        }
        let limits = program.limits.iter().copied();
        let rows: Vec<_> = program.entries.chunks(program.width).zip(limits).collect();
        let mut costs = vec![0.0; program.width];
        costs[program.width - 1] = 1.0;
        let run = |seconds: f64, point: &[f64], weights: &[f64]| {
            let (mut residual, value) = (costs.clone(), dot(&costs, point));
            for (row, &weight) in rows.iter().zip(weights) {
                add_multiple(&mut residual, weight, row.0);
            }
            let gap = (value + dot(weights, &program.limits)).abs() / value.abs().max(1.0);
            let error = residual.iter().fold(gap, |most, at| most.max(at.abs()));
            Run { seconds, error }
        };
        let (theirs, their_seconds) = clarabel(0.0, &costs, &rows);
        Some([
            run(our_seconds, &point, &weights),
            run(their_seconds, &theirs.x, &theirs.z),
        ])
    });
}

/// Clarabel is given only the rows that our method met, in coordinates where the metric is plain.
/// The error is the largest breach of one, relative to the length of the step. A trial needs no
/// accuracy, and ours is content with a small breach.
pub(super) fn nearest(centre: &[f64], axes: &[Vec<f64>], violated: Violated) {
    sample(NEAREST, || {
        let (point, our_seconds) = timed(|| project(centre.to_vec(), axes.to_vec(), violated));
        let (point, met) = (point?, RefCell::new(Vec::new()));
        project(centre.to_vec(), axes.to_vec(), |point| {
            violated(point).inspect(|(normal, breach)| {
                let limit = dot(normal, point) - breach;
                met.borrow_mut().push((normal.clone(), limit));
            })
        });
        let met = met.into_inner();
        let turned = |(normal, limit): &(Vec<f64>, f64)| {
            let parts: Vec<f64> = axes.iter().map(|axis| dot(axis, normal)).collect();
            let length = dot(&parts, &parts).sqrt();
            let unit: Vec<f64> = parts.iter().map(|part| part / length).collect();
            (unit, (limit - dot(normal, centre)) / length, length)
        };
        let turned: Vec<_> = met.iter().map(turned).collect();
        let step = turned.iter().map(|row| -row.1).reduce(f64::max)?;
        let rows: Vec<_> = (turned.iter().map(|row| (&row.0[..], row.1 / step))).collect();
        let (theirs, their_seconds) = clarabel(1.0, &vec![0.0; axes.len()], &rows);
        let mut their_point = centre.to_vec();
        for (axis, part) in axes.iter().zip(&theirs.x) {
            add_multiple(&mut their_point, step * part, axis);
        }
        let run = |seconds: f64, point: &[f64]| {
            let breaches = (met.iter().zip(&turned))
                .map(|((normal, limit), row)| (dot(normal, point) - limit) / (row.2 * step));
            let error = breaches.fold(0.0, f64::max);
            Run { seconds, error }
        };
        let mut their_run = run(their_seconds, &their_point);
        if ![SolverStatus::Solved, SolverStatus::AlmostSolved].contains(&theirs.status) {
            their_run.error = f64::INFINITY;
        }
        Some([run(our_seconds, &point), their_run])
    });
}

#[test]
#[ignore = "a benchmark"]
fn compare_with_clarabel() {
    println!("sides  program     count  solver    ms each  median error  worst error  over 1e-12");
    for (zones, hours, daily_cycles) in [(1, 720, None), (3, 336, Some(0.3)), (11, 96, None)] {
        let model = PlanningModel {
            daily_cycles,
            ..PlanningModel::new(zones, hours)
        };
        TALLIES.set([Some(Tally::default()), Some(Tally::default())]);
        let report = solve(&model.generate(1), &Settings::default()).unwrap();
        assert_eq!(report.status(), Status::Optimal);
        let sides = report.side_columns().len() + report.side_rows().len();
        for (kind, tally) in ["linear", "projection"].iter().zip(TALLIES.take()) {
            let runs = tally.unwrap().runs;
            for (at, solver) in ["ours", "Clarabel"].iter().enumerate() {
                let seconds: f64 = runs.iter().map(|pair| pair[at].seconds).sum();
                let mut errors: Vec<f64> = runs.iter().map(|pair| pair[at].error).collect();
                errors.sort_by(f64::total_cmp);
                let count = errors.len();
                println!(
                    "{sides:5}  {kind:10}  {count:5}  {solver:8}  {:7.3}  {:12.0e}  {:11.0e}  {:10}",
                    1e3 * seconds / count as f64,
                    errors[count / 2],
                    errors[count - 1],
                    errors.iter().filter(|&&error| error > ACCURACY).count(),
                );
            }
        }
    }
}
