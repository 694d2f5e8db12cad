#![doc = include_str!("../README.md")]

mod linear;
mod report;
mod settings;
mod simplex;

use gainflow_model::{Network, check};

pub use report::{ReferenceError, ReferenceReport};
pub use settings::ReferenceSettings;

/// The most nodes that [`solve`] accepts.
pub const MAX_NODES: usize = 500;

/// The most arcs that [`solve`] accepts.
pub const MAX_ARCS: usize = 20_000;

/// Solves a network. Each pivot takes time cubic in the number of nodes.
///
/// # Errors
/// The network exceeds [`MAX_NODES`] or [`MAX_ARCS`], or rounding spoils the answer's proof.
pub fn solve(
    network: &Network,
    settings: &ReferenceSettings,
) -> Result<ReferenceReport, ReferenceError> {
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    if nodes > MAX_NODES || arcs > MAX_ARCS {
        return Err(ReferenceError::TooLarge { nodes, arcs });
    }
    let mut simplex = simplex::Simplex::new(network, settings);
    let outcome = simplex.conclude()?;
    let residuals = match check(network, &outcome, settings.tolerance) {
        Ok(residuals) => Some(residuals),
        Err(gainflow_model::ProofError::NoVerdict) => None,
        Err(fault) => {
            let cause = format!("the network seems {}, but {fault}", outcome.status());
            return Err(ReferenceError::Undecided { cause });
        }
    };
    Ok(ReferenceReport {
        outcome,
        residuals,
        iterations: simplex.iterations,
    })
}
