//! Estimating each node's unit, so that reduced costs at different nodes compare fairly.

use super::table::Table;

/// How far each sweep moves an arc's ends towards agreeing with its gain. More sweeps estimate the
/// units better, for a pass over the arcs each.
const SWEEPS: [f32; 3] = [0.5, 0.4, 0.25];

/// The size of one unit at each node, by node number, such that most gains lose or make little.
///
/// The data itself is never scaled: floating point and the solver's tolerances do not depend on
/// units, only its choices do. Where gains are mild, or no units explain them, every scale is 1.
pub(crate) fn node_scales(table: &Table) -> Vec<f32> {
    let inner = table.sample().filter(|&arc| !table.is_slack_arc(arc));
    let spread = |logs: &[f32]| {
        inner
            .clone()
            .map(|arc| miss(table, logs, arc).abs())
            .sum::<f32>()
    };
    let mut logs = vec![0.0_f32; table.supplies.len()];
    let unscaled = spread(&logs);
    if unscaled > inner.clone().count() as f32 {
        for pull in SWEEPS {
            for arc in (0..table.arc_count()).filter(|&arc| !table.is_slack_arc(arc)) {
                let step = pull * miss(table, &logs, arc);
                logs[table.tails[arc] as usize] += step;
                logs[table.heads[arc] as usize] -= step;
            }
        }
        if spread(&logs) > unscaled / 8.0 {
            logs.fill(0.0);
        }
    }
    logs.iter()
        .map(|log| rough_exp2(log.clamp(-40.0, 40.0)))
        .collect()
}

/// The logarithm of an arc's gain in scaled units.
#[inline]
fn miss(table: &Table, logs: &[f32], arc: usize) -> f32 {
    logs[table.heads[arc] as usize] + rough_log2(table.gains[arc]) - logs[table.tails[arc] as usize]
}

/// `log2 |x|` to within 0.09, from the bits, so it is the same on every platform.
#[inline]
fn rough_log2(x: f64) -> f32 {
    ((x.abs().to_bits() >> 32) as i32 - (1023 << 20)) as f32 / (1 << 20) as f32
}

/// The inverse of [`rough_log2`].
#[inline]
fn rough_exp2(log: f32) -> f32 {
    f32::from_bits(((log + 127.0) * (1 << 23) as f32) as u32)
}
