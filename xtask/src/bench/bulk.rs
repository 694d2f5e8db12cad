//! Re-solving after an edit of every arc or node, against a cold solve of the edited network.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use gainflow_io::Reader;
use gainflow_model::{Edit, TextTable};
use gainflow_simplex::{Estimate, Settings, Solver, solve};
use gainflow_testkit::BulkEdit;

use super::suites::Case;
use super::table::seconds;
use super::{Args, middle};

/// One edit is not timed again once its runs have taken this long.
const ENOUGH_SECONDS: f64 = 1.0;

struct Timing {
    edit: BulkEdit,
    status: &'static str,
    /// With the edits and the check.
    warm: f64,
    cold: f64,
    pivots: u64,
}

impl Timing {
    fn ratio(&self) -> f64 {
        self.warm / self.cold
    }
}

pub fn run(cases: &[Case], scratch: &Path, args: &Args) -> Result<()> {
    let mut nudges = TextTable::new(
        &["network", "edit"],
        &["pivots", "warm ÷ cold", "unchecked, ns an arc"],
    );
    let mut varied = TextTable::new(
        &["network", "worst edit"],
        &[
            "its cold solve",
            "its warm ÷ cold",
            "worst with pivots",
            "geometric mean",
            "best",
        ],
    );
    for case in cases {
        eprintln!("editing {}", case.name);
        let network = Reader::new()
            .read_path(case.write(scratch)?)?
            .into_network();
        let mut base = Solver::new(network, Settings::default().with_threads(1));
        base.solve()?;
        let (mut solver, mut rng) = (base.clone(), fastrand::Rng::with_seed(args.seed));
        for edit in BulkEdit::NUDGES {
            let edits = edit.edits(base.network(), &mut rng);
            let (timing, _) = time(edit, &edits, &base, &mut solver, args.runs)?;
            let unchecked = time_estimate(&edits, &base, &mut solver, args.runs)?;
            nudges.push([
                case.name.clone(),
                edit.to_string(),
                timing.pivots.to_string(),
                format!("{:.3}", timing.ratio()),
                format!("{:.0}", 1e9 * unchecked / base.network().arc_count() as f64),
            ]);
        }
        let (mut timings, mut worst_with_pivots) = (Vec::new(), 0.0_f64);
        for edit in BulkEdit::VARIED {
            let edits = edit.edits(base.network(), &mut rng);
            let (timing, cold_pivots) = time(edit, &edits, &base, &mut solver, args.runs)?;
            if cold_pivots > 0 {
                worst_with_pivots = worst_with_pivots.max(timing.ratio());
            }
            timings.push(timing);
        }
        timings.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        let mean = timings
            .iter()
            .map(|timing| timing.ratio().ln())
            .sum::<f64>()
            / timings.len() as f64;
        let (best, worst) = (&timings[0], &timings[timings.len() - 1]);
        let ratios = [worst.ratio(), worst_with_pivots, mean.exp(), best.ratio()];
        let cells = [
            case.name.clone(),
            format!("{}: {}", worst.edit, worst.status),
            seconds(worst.cold),
        ];
        varied.push(
            cells
                .into_iter()
                .chain(ratios.map(|ratio| format!("{ratio:.2}"))),
        );
    }
    print!("\n{nudges:#}\n{varied:#}");
    Ok(())
}

/// The run with the median ratio, and the pivots of the cold solve.
fn time(
    edit: BulkEdit,
    edits: &[Edit],
    base: &Solver,
    solver: &mut Solver,
    runs: u32,
) -> Result<(Timing, u64)> {
    let (begun, mut timings, mut cold_pivots) = (Instant::now(), Vec::new(), 0);
    while timings.len() < runs as usize && begun.elapsed().as_secs_f64() < ENOUGH_SECONDS {
        solver.restore(base);
        let started = Instant::now();
        solver.apply(edits)?;
        let report = solver.solve()?;
        let warm = started.elapsed().as_secs_f64();
        let cold = solve(solver.network(), solver.settings())?;
        let (ours, theirs) = (report.outcome(), cold.outcome());
        let objectives = ours.objective().zip(theirs.objective());
        ensure!(
            ours.status() == theirs.status()
                && objectives.is_none_or(|(a, b)| crate::judge::is_close(a, b, 1e-9)),
            "after {edit}, warm and cold solves disagree"
        );
        cold_pivots = cold.iterations();
        timings.push(Timing {
            edit,
            status: ours.status(),
            warm,
            cold: cold.solve_time().as_secs_f64(),
            pivots: report.iterations(),
        });
    }
    Ok((middle(timings, Timing::ratio), cold_pivots))
}

/// The median seconds for the edits and an estimate, pivots included.
fn time_estimate(edits: &[Edit], base: &Solver, solver: &mut Solver, runs: u32) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..runs {
        solver.restore(base);
        let started = Instant::now();
        solver.apply(edits)?;
        std::hint::black_box::<Estimate<'_>>(solver.estimate()?);
        times.push(started.elapsed().as_secs_f64());
    }
    Ok(middle(times, |&seconds| seconds))
}
