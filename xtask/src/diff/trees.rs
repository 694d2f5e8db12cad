//! A network that is all or mostly trees, which the tree start must take on.

use gainflow_model::Network;
use gainflow_simplex::solve;

use super::tally::Count;
use super::trial::Trial;
use super::{planted, variants};

pub fn examine(trial: &mut Trial, network: &Network) -> Result<(), String> {
    let variant = variants::suited_to(network)[0];
    trial.step.clone_from(&variant.name);
    let result = solve(network, &variant.settings(network));
    let truth = trial.open(network, result.as_ref().ok(), None)?;
    trial.judge(network, &result, truth)?;
    let Ok(report) = result else {
        return Ok(());
    };
    let is_used = report
        .mechanisms()
        .any(|(name, count)| name == "tree start" && count > 0);
    trial.tally[Count::TreeStarts] += u64::from(is_used);
    planted::range(network, &report)
}
