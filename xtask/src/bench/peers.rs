//! Other solvers, each timed by its own clock, on one thread, without reading.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use gainflow_io::{Format, Problem, Reader, write_file, write_problem};
use gainflow_model::{Network, NetworkBuilder};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Args;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Peer {
    ClpDual,
    HighsSimplex,
    HighsIpm,
    ClpPrimal,
    Lemon,
}

#[derive(Serialize, Deserialize)]
pub struct Timing {
    pub peer: Peer,
    pub seconds: f64,
    /// `None` if it was stopped, or found no optimum.
    pub objective: Option<f64>,
    /// Whether it ended before its limit, with whatever verdict.
    #[serde(default)]
    pub is_finished: bool,
    pub read_seconds: Option<f64>,
}

impl Peer {
    /// The usual winner goes first, since its time limits the others'.
    pub const ALL: [Peer; 5] = [
        Peer::ClpDual,
        Peer::HighsSimplex,
        Peer::HighsIpm,
        Peer::ClpPrimal,
        Peer::Lemon,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Peer::ClpDual => "CLP dual",
            Peer::HighsSimplex => "HiGHS simplex",
            Peer::HighsIpm => "HiGHS IPM",
            Peer::ClpPrimal => "CLP primal",
            Peer::Lemon => "LEMON",
        }
    }

    pub fn is_installed(self) -> bool {
        let runs = |program, argument| {
            Command::new(program)
                .arg(argument)
                .stdin(Stdio::null())
                .output()
                .is_ok()
        };
        match self {
            Peer::HighsSimplex | Peer::HighsIpm => *crate::judge::highs::IS_INSTALLED,
            Peer::ClpDual | Peer::ClpPrimal => runs("clp", "-quit"),
            Peer::Lemon => runs("dimacs-solver", "-h"),
        }
    }

    fn time(self, file: &Path, limit: f64) -> Result<Timing> {
        let (most_seconds, limit) = (limit, limit.to_string());
        let (seconds, objective, read_seconds) = match self {
            Peer::HighsSimplex => highs(file, &["simplex", &limit])?,
            Peer::HighsIpm => highs(file, &["ipm", &limit])?,
            Peer::ClpDual => clp(file, "-dualsimplex", &limit)?,
            Peer::ClpPrimal => clp(file, "-primalsimplex", &limit)?,
            Peer::Lemon => lemon(file)?,
        };
        Ok(Timing {
            peer: self,
            seconds,
            objective,
            is_finished: objective.is_some() || seconds < 0.9 * most_seconds,
            read_seconds,
        })
    }
}

/// Solve time, optimum and reading time.
type Figures = (f64, Option<f64>, Option<f64>);

pub fn time_all(peers: &[Peer], file: &Path, scratch: &Path, args: &Args) -> Result<Vec<Timing>> {
    let mut peers = peers
        .iter()
        .filter(|peer| args.peers.is_empty() || args.peers.contains(peer))
        .filter(|peer| args.limit > 0.0 && peer.is_installed())
        .peekable();
    if peers.peek().is_none() {
        return Ok(Vec::new());
    }
    let network = Reader::new().read_path(file)?.into_network();
    let mps = export(&network, Format::Mps, scratch)?;
    let (mut timings, mut limit) = (Vec::new(), args.limit);
    for &peer in peers {
        let file = match peer {
            Peer::Lemon if !suits_lemon(&network) => continue,
            Peer::Lemon => export(&network, Format::Dimacs, scratch)?,
            _ => mps.clone(),
        };
        let mut runs = vec![peer.time(&file, limit)?];
        while runs.len() < args.runs as usize
            && runs[0].is_finished
            && runs[0].seconds * (runs.len() as f64) < 2.0
        {
            runs.push(peer.time(&file, limit)?);
        }
        let timing = super::middle(runs, |run| run.seconds);
        if timing.is_finished {
            limit = limit.min(1.5 * timing.seconds + 1.0);
        }
        timings.push(timing);
    }
    Ok(timings)
}

/// Writes the network without its names, which would only slow a peer's reader.
pub fn export(network: &Network, format: Format, scratch: &Path) -> Result<PathBuf> {
    let mut plain = NetworkBuilder::new();
    network
        .supplies()
        .iter()
        .try_for_each(|&supply| plain.add_node(supply).map(drop))?;
    network
        .arcs()
        .iter()
        .try_for_each(|&arc| plain.add_arc(arc).map(drop))?;
    let (problem, path) = (
        Problem::from(plain.build()),
        scratch.join("peer").with_extension(format.name()),
    );
    write_file(&path, |out| write_problem(&problem, format, out))?;
    Ok(path)
}

fn suits_lemon(network: &Network) -> bool {
    let is_whole = |value: &f64| value.fract() == 0.0;
    let suits = |arc: &gainflow_model::Arc| {
        arc.gain() == 1.0
            && !arc.tail().min(arc.head()).is_slack()
            && [arc.lower(), arc.upper(), arc.cost()].iter().all(is_whole)
    };
    network.arcs().iter().all(suits) && network.supplies().iter().all(is_whole)
}

/// Runs `highs.py` on an MPS file, and parses the JSON it prints.
pub fn highs<T: DeserializeOwned>(mps: &Path, arguments: &[&str]) -> Result<T> {
    let mut python = Command::new("python3");
    let output = python
        .args(["-c", include_str!("highs.py")])
        .arg(mps)
        .args(arguments)
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "HiGHS failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn clp(mps: &Path, method: &str, limit: &str) -> Result<Figures> {
    let said = everything_said(
        Command::new("clp")
            .arg(mps)
            .args(["-seconds", limit, method]),
    )?;
    let last = said
        .lines()
        .rfind(|line| line.contains(" iterations time "))
        .context("CLP gave no time")?;
    let objective = number_after(last, "Optimal objective");
    Ok((
        number_after(last, "time").context("CLP gave no time")?,
        objective,
        None,
    ))
}

fn lemon(dimacs: &Path) -> Result<Figures> {
    let said = everything_said(Command::new("dimacs-solver").arg("-long").arg(dimacs))?;
    let seconds = said
        .split_once("Run NetworkSimplex")
        .and_then(|(_, rest)| number_after(rest, "real:"));
    Ok((
        seconds.context("LEMON gave no time")?,
        number_after(&said, "Min flow cost:"),
        None,
    ))
}

fn everything_said(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output()?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

fn number_after(text: &str, label: &str) -> Option<f64> {
    text.split_once(label)?
        .1
        .split_whitespace()
        .next()?
        .trim_end_matches([',', 's'])
        .parse()
        .ok()
}
