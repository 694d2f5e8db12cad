//! HiGHS, through Python's `highspy`, for networks too large for the exact judge.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use gainflow_model::Network;
use gainflow_testkit::gmin;

use super::Verdict;

/// How closely its objective can be trusted: it works to an absolute 1e-7.
pub const TOLERANCE: f64 = 1e-7;

pub static IS_INSTALLED: LazyLock<bool> = LazyLock::new(|| {
    let output = Command::new("python3")
        .args(["-c", "import highspy"])
        .output();
    output.is_ok_and(|output| output.status.success())
});

/// `None` if HiGHS is missing or reaches no verdict.
pub fn solve(network: &Network) -> Option<Verdict> {
    run("gmin", &gmin::to_text(network))
}

/// As [`solve`], for a program in MPS.
pub fn solve_mps(text: &str) -> Option<Verdict> {
    run("mps", text)
}

fn run(format: &str, text: &str) -> Option<Verdict> {
    if !*IS_INSTALLED {
        return None;
    }
    let mut child = Command::new("python3")
        .args(["-c", include_str!("highs.py"), format])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    let sent = child.stdin.take()?.write_all(text.as_bytes());
    let output = child.wait_with_output().ok()?;
    sent.ok()?;
    match String::from_utf8_lossy(&output.stdout)
        .lines()
        .last()?
        .split_once(' ')?
    {
        ("kOptimal", objective) => objective.parse().ok().map(Verdict::Optimal),
        ("kInfeasible", _) => Some(Verdict::Infeasible),
        ("kUnbounded", _) => Some(Verdict::Unbounded),
        _ => None,
    }
}
