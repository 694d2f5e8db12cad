//! The results as Markdown.

use std::collections::BTreeMap;
use std::process::Command;

use gainflow_model::TextTable;
use gainflow_testkit::Family;

use super::Row;
use super::peers::{Peer, Timing};

/// The revision and the hardware.
pub fn provenance() -> String {
    let described = Command::new("git")
        .args(["describe", "--always", "--dirty"])
        .output();
    let revision =
        described.map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
    let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo
        .lines()
        .find(|line| line.starts_with("model name"))
        .and_then(|line| line.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!(
        "revision {}, {}, {cores} cores",
        revision.unwrap_or_default(),
        model.map_or(std::env::consts::ARCH, |(_, name)| name)
    )
}

pub fn seconds(value: f64) -> String {
    match value {
        ..0.01 => format!("{:.2} ms", value * 1e3),
        ..1.0 => format!("{:.0} ms", value * 1e3),
        ..100.0 => format!("{value:.2} s"),
        _ => format!("{value:.0} s"),
    }
}

/// A peer that was stopped would have taken longer still.
fn at_least(timing: &Timing) -> &'static str {
    if timing.is_finished { "" } else { "> " }
}

pub fn print(rows: &[Row]) {
    let peers: Vec<Peer> = Peer::ALL
        .into_iter()
        .filter(|&peer| rows.iter().any(|row| timing(row, peer).is_some()))
        .collect();
    let mut headings = vec!["arcs", "gainflow", "pivots", "peak MiB"];
    headings.extend(peers.iter().map(|peer| peer.name()));
    headings.extend(["lead", "read", "read lead"]);
    if rows.iter().any(|row| row.other_build.is_some()) {
        headings.extend(["other build", "other ÷ this"]);
    }
    let mut table = TextTable::new(&["network"], &headings);
    for row in rows {
        let ours = &row.ours;
        let mut cells = vec![
            row.name.clone(),
            ours.arcs.to_string(),
            seconds(ours.solve_seconds),
            ours.pivots.to_string(),
        ];
        cells.push(
            ours.peak_mib
                .map(|peak| format!("{peak:.0}"))
                .unwrap_or_default(),
        );
        let time_of = |&peer: &Peer| {
            timing(row, peer)
                .map(|timing| format!("{}{}", at_least(timing), seconds(timing.seconds)))
        };
        cells.extend(peers.iter().map(|peer| time_of(peer).unwrap_or_default()));
        cells.push(
            row.best_peer()
                .zip(row.lead())
                .map(|(peer, lead)| format!("{}{lead:.1}×", at_least(peer)))
                .unwrap_or_default(),
        );
        cells.push(seconds(ours.read_seconds));
        let highs_read = row
            .peers
            .iter()
            .filter_map(|timing| timing.read_seconds)
            .reduce(f64::min);
        cells.push(
            highs_read
                .map(|theirs| format!("{:.1}×", theirs / ours.read_seconds))
                .unwrap_or_default(),
        );
        if let Some(other) = &row.other_build {
            cells.extend([
                seconds(other.solve_seconds),
                format!("{:.2}×", other.solve_seconds / ours.solve_seconds),
            ]);
        }
        table.push(cells);
    }
    print!("{table:#}");
    print_means(rows);
}

fn timing(row: &Row, peer: Peer) -> Option<&Timing> {
    row.peers.iter().find(|timing| timing.peer == peer)
}

/// The geometric mean of the leads over LP solvers, for each size that several families come in.
fn print_means(rows: &[Row]) {
    let mut logs: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
    let with_gains = Family::ALL
        .into_iter()
        .filter(|&family| family != Family::Pure);
    let names: Vec<_> = with_gains.map(|family| Some(family.name())).collect();
    for row in rows.iter().filter(|row| names.contains(&row.family)) {
        logs.entry(row.ours.nodes)
            .or_default()
            .extend(row.lead().map(f64::ln));
    }
    for (nodes, logs) in logs.iter().filter(|(_, logs)| logs.len() > 1) {
        let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        println!(
            "\ngeometric mean lead of the {} families with gains at {nodes} nodes: {mean:.1}×",
            logs.len()
        );
    }
}
