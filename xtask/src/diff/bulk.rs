//! A long sequence of bulk edits to a planted network, with a warm solve after each.

use gainflow_model::Outcome;
use gainflow_simplex::{Estimate, Solver};
use gainflow_testkit::{Planted, PlantedSequence, edits_between};

use super::trial::Trial;
use super::variants;
use crate::judge::Verdict;

pub const SEQUENCE_LENGTH: u64 = 50;

pub fn examine(
    trial: &mut Trial,
    first: &Planted,
    mut sequence: PlantedSequence,
) -> Result<(), String> {
    let variants = variants::suited_to(&first.network);
    let frugal: Vec<_> = variants
        .iter()
        .filter(|variant| variant.is_frugal())
        .collect();
    let variant = frugal[if trial.rng.bool() {
        0
    } else {
        trial.rng.usize(..frugal.len())
    }];
    let settings = variant.settings(&first.network);
    let mut solver = Solver::new(first.network.clone(), settings.clone());
    for number in 1..=SEQUENCE_LENGTH {
        let planted = sequence.step();
        trial.step = format!("{}, step {number}", variant.name);
        let edits = edits_between(solver.network(), &planted.network);
        solver.apply(&edits).map_err(|error| error.to_string())?;
        let known = Verdict::planted(&planted);
        // An estimate or a stop in between must cost the verdict nothing.
        match trial.rng.u8(..8) {
            0 => match solver.estimate().map_err(|error| error.to_string())? {
                Estimate::Report(report) if matches!(report.outcome(), Outcome::Stopped(_)) => {
                    return Err("an estimate hangs".to_owned());
                }
                _ => trial.step += ", after an estimate",
            },
            1 => {
                solver.set_settings(settings.clone().with_iteration_limit(trial.rng.u64(..300)));
                solver.solve().map_err(|error| error.to_string())?;
                solver.set_settings(settings.clone());
                trial.step += ", after a stop";
            }
            _ => {}
        }
        let result = solver.solve();
        let truth = trial.open(solver.network(), result.as_ref().ok(), Some(known))?;
        trial.judge(solver.network(), &result, truth)?;
    }
    Ok(())
}
