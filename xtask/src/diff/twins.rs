//! Vector instructions and threads must change neither the pivots nor a bit of the answer.

use std::thread;

use gainflow_model::Network;
use gainflow_simplex::{Report, Settings, SolveError, solve};

use super::trial::Trial;
use super::variants;
use crate::judge::Verdict;

type Answer = Result<Report, SolveError>;

/// Solves again without SIMD and on two threads, and says whether another thread did any of the work.
pub fn compare(
    network: &Network,
    settings: &Settings,
    first: &Answer,
    solve: impl Fn(&Network, &Settings) -> Answer + Send,
) -> Result<bool, String> {
    // While it waited for the solver's threads, one of rayon's would take on other cases.
    thread::scope(|scope| {
        scope
            .spawn(|| compare_here(network, settings, first, solve))
            .join()
    })
    .unwrap_or_else(|_| Err("panic".to_owned()))
}

fn compare_here(
    network: &Network,
    settings: &Settings,
    first: &Answer,
    solve: impl Fn(&Network, &Settings) -> Answer,
) -> Result<bool, String> {
    // An iteration limit would keep the solve on one thread.
    let on_threads = settings.clone().without_iteration_limit().with_threads(2);
    let mut was_shared = false;
    for (change, settings) in [
        ("without SIMD", settings.clone().with_simd(false)),
        ("on two threads", on_threads),
    ] {
        let other = solve(network, &settings);
        was_shared |= other.as_ref().is_ok_and(shares_work);
        let is_same = match (first, &other) {
            (Ok(one), Ok(other)) => {
                (one.iterations(), one.outcome(), one.basis())
                    == (other.iterations(), other.outcome(), other.basis())
            }
            (one, other) => one.is_err() && other.is_err(),
        };
        if !is_same {
            return Err(format!(
                "the answer or the number of pivots differs {change}"
            ));
        }
    }
    Ok(was_shared)
}

/// Whether pieces of one solve ran on different threads.
fn shares_work(report: &Report) -> bool {
    (report.mechanisms()).any(|(name, count)| name == "work on another thread" && count > 0)
}

/// As [`compare`], but the work must be shared. On a busy machine one thread may take all the pieces
/// before the other wakes, so it has several chances.
fn compare_shared(
    network: &Network,
    settings: &Settings,
    first: &Answer,
    solve: impl Fn(&Network, &Settings) -> Answer + Send + Copy,
) -> Result<(), String> {
    for _ in 0..10 {
        if compare(network, settings, first, solve)? {
            return Ok(());
        }
    }
    Err("a solve on two threads used only one".to_owned())
}

/// A network large enough for threads, which must then be seen at work.
pub fn examine(trial: &mut Trial, network: &Network, known: Option<Verdict>) -> Result<(), String> {
    let variant = variants::suited_to(network)[0];
    trial.step.clone_from(&variant.name);
    let result = solve(network, &variant.settings(network));
    let truth = trial.open(network, result.as_ref().ok(), known)?;
    trial.judge(network, &result, truth)?;
    compare_shared(network, &variant.settings(network), &result, solve)
}

#[cfg(test)]
mod tests {
    use gainflow_model::Network;
    use gainflow_simplex::{Pricing, Settings, solve};
    use gainflow_testkit::{Family, side_by_side};

    use super::{compare, compare_shared};

    #[test]
    fn a_solver_that_ignores_threads_or_pivots_differently_on_them_is_caught() {
        let network = side_by_side(&[1, 2, 3].map(|seed| Family::Transport.generate(1200, seed)));
        let settings = Settings::default()
            .with_threads(1)
            .with_iteration_limit(1 << 40);
        let first = solve(&network, &settings);
        assert_eq!(compare_shared(&network, &settings, &first, solve), Ok(()));

        let serial = |network: &Network, settings: &Settings| {
            solve(network, &settings.clone().with_threads(1))
        };
        assert!(
            compare_shared(&network, &settings, &first, serial)
                .is_err_and(|cause| cause.ends_with("only one"))
        );

        let faulty = |network: &Network, settings: &Settings| {
            let is_threaded = settings.threads() > 1 && settings.iteration_limit().is_none();
            let rule = if is_threaded {
                Pricing::CandidateList
            } else {
                Pricing::Auto
            };
            solve(network, &settings.clone().with_pricing(rule))
        };
        assert!(
            compare(&network, &settings, &first, faulty)
                .is_err_and(|cause| cause.ends_with("on two threads"))
        );
    }
}
