//! The arc that one column makes.

use gainflow_model::{Arc, NodeId};

/// A column's rows and values, for the rows that are nodes.
pub(super) type Ends = [Option<(usize, f64)>; 2];

/// The arc without its bounds, and its flow for one unit of the column. The tail is a positive
/// entry, so that nothing is reversed, and among two an entry of 1, so that nothing is rounded.
pub(super) fn to_arc(ends: Ends, signs: &[f64], cost: f64) -> (Arc, f64) {
    let ends =
        ends.map(|end| end.map(|(row, value)| (NodeId::from_index(row), signs[row] * value)));
    let (tail, head) = match ends {
        [Some(a), Some(b)] if a.1 != 1.0 && (b.1 == 1.0 || (a.1 < 0.0 && b.1 > 0.0)) => {
            (Some(b), Some(a))
        }
        [Some(a), None] if a.1 < 0.0 => (None, Some(a)),
        [a, b] => (a, b),
    };
    let (tail, scale) = tail.unwrap_or((NodeId::SLACK, 1.0));
    let (head, coefficient) = head.unwrap_or((NodeId::SLACK, -scale));
    let arc = Arc::new(tail, head).with_gain(-coefficient / scale);
    (arc.with_cost(cost / scale + 0.0), scale)
}
