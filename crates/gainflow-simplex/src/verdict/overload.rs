//! Proving at a glance that one node cannot balance, whatever the others do.

use gainflow_model::{FarkasCertificate, Network, NodeId, Outcome};

use super::answer::{Proven, checked};
use crate::control::{Monitor, Phase};

/// A smaller share of the node's terms may be the data's rounding, which the phases must judge.
const PLAIN_GAP: f64 = 1e-3;

/// The proof, if a node's arcs plainly miss its supply by `miss`. A mistyped number usually shows so,
/// and the phases would solve all the rest of the network before they noticed.
pub(crate) fn prove_overload(
    network: &Network,
    (node, miss): (u32, f64),
    monitor: &mut Monitor<'_>,
) -> Option<Proven> {
    let node = NodeId::from_number(node as usize);
    let plain = PLAIN_GAP.max(10.0 * monitor.settings.tolerance().value());
    let is_plain = |terms: f64| miss.abs() > plain * (1.0 + network.supply(node).abs() + terms);
    let terms = network.arcs().iter().flat_map(|arc| {
        let entries = arc.column().into_iter();
        let entries = entries.filter(move |&(end, coefficient)| end == node && coefficient != 0.0);
        entries.map(move |(_, coefficient)| {
            let bound = if coefficient * miss > 0.0 {
                arc.upper()
            } else {
                arc.lower()
            };
            (coefficient * bound).abs()
        })
    });
    if !is_plain(0.0) || !is_plain(terms.sum()) {
        return None;
    }
    let mut weights = vec![0.0; network.node_count()];
    weights[node.number() - 1] = miss.signum();
    monitor.begin(Phase::Check);
    checked(
        network,
        Outcome::Infeasible(FarkasCertificate::new(weights)),
        monitor,
    )
    .ok()
}
