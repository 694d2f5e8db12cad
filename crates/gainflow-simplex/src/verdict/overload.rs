//! Finding a node that cannot balance, whatever the others do.

use gainflow_model::{FarkasCertificate, Network};

/// Weights on the one node whose arcs fall shortest of carrying its supply, if any do. A mistyped
/// number usually shows so, and pivots would solve all the rest of the network before they noticed.
pub(crate) fn find_overload(network: &Network) -> Option<FarkasCertificate> {
    // By node number: the least and the most that its arcs can carry away.
    let mut ranges = vec![[0.0; 2]; network.node_count() + 1];
    for arc in network.arcs() {
        for (node, coefficient) in arc.column() {
            if !node.is_slack() && coefficient != 0.0 {
                let ends = [coefficient * arc.lower(), coefficient * arc.upper()];
                let [least, most] = if coefficient > 0.0 {
                    ends
                } else {
                    [ends[1], ends[0]]
                };
                let range = &mut ranges[node.number()];
                *range = [range[0] + least, range[1] + most];
            }
        }
    }
    let misses = network
        .supplies()
        .iter()
        .zip(&ranges[1..])
        .map(|(&supply, &[least, most])| {
            let carried = if supply < least {
                least
            } else if supply > most {
                most
            } else {
                supply
            };
            (supply - carried) / (1.0 + supply.abs())
        });
    let misses = misses.enumerate().filter(|&(_, miss)| miss != 0.0);
    let (node, miss) = misses.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let mut weights = vec![0.0; network.node_count()];
    weights[node] = miss.signum();
    Some(FarkasCertificate::new(weights))
}
