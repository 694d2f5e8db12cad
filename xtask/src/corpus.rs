//! Runs the `gainflow` binary on a folder of networks with known answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use gainflow_testkit::gmin;
use serde_json::Value;

/// The gap that is asked for, and how near the expected objective every answer must be.
const GAP: f64 = 1e-9;

#[derive(clap::Args)]
pub struct Args {
    /// Holds expected.tsv (file, status, objective), or .gmin files that begin `c expect STATUS [OBJECTIVE]`
    folder: PathBuf,
    /// The gainflow binary to check [default: a fresh release build]
    #[arg(long)]
    binary: Option<PathBuf>,
}

struct Row {
    file: PathBuf,
    status: String,
    objective: Option<f64>,
}

pub fn run(args: &Args) -> Result<()> {
    let rows = expectations(&args.folder).with_context(|| args.folder.display().to_string())?;
    ensure!(
        !rows.is_empty(),
        "{} has no expected answers",
        args.folder.display()
    );
    let binary = args.binary.clone().map_or_else(build_binary, Ok)?;
    let mut failures = 0;
    for row in &rows {
        match check(&binary, row) {
            Ok(found) => println!("ok      {} ({found})", row.file.display()),
            Err(error) => {
                println!("FAILED  {}: {error:#}", row.file.display());
                failures += 1;
            }
        }
    }
    ensure!(failures == 0, "{failures} of {} files failed", rows.len());
    println!(
        "all {} files have their expected answer, or a proof",
        rows.len()
    );
    Ok(())
}

/// Builds the release binary and returns its path.
pub fn build_binary() -> Result<PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args([
            "build",
            "--release",
            "--package",
            "gainflow-cli",
            "--message-format=json-render-diagnostics",
        ])
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "gainflow-cli does not build");
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no binary")
}

/// The rows of the folder's table, or else what its files and subfolders state.
fn expectations(folder: &Path) -> Result<Vec<Row>> {
    let table = folder.join("expected.tsv");
    if table.exists() {
        let text = fs::read_to_string(&table)?;
        // A table of whole commands is run by the command line's own tests.
        if text.starts_with("arguments\t") {
            return Ok(Vec::new());
        }
        let lines = (1..)
            .zip(text.lines())
            .skip(1)
            .filter(|(_, line)| !line.trim().is_empty());
        return lines
            .map(|(number, line)| {
                parse_row(folder, line).with_context(|| format!("expected.tsv:{number}"))
            })
            .collect();
    }
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut rows = Vec::new();
    for file in paths {
        if file.is_dir() {
            rows.extend(expectations(&file)?);
        } else if file
            .extension()
            .is_some_and(|extension| extension == "gmin")
            && let Some((status, objective)) =
                gmin::expectation(&String::from_utf8_lossy(&fs::read(&file)?))
        {
            rows.push(Row {
                file,
                status: status.to_owned(),
                objective,
            });
        }
    }
    Ok(rows)
}

fn parse_row(folder: &Path, line: &str) -> Result<Row> {
    let cells: Vec<&str> = line.split('\t').collect();
    let objective = match cells[..] {
        [_, "optimal", objective, ..] => {
            Some(objective.parse().context("the objective is not a number")?)
        }
        [_, "infeasible" | "unbounded" | "refused", ..] => None,
        _ => bail!(
            "expected a file, then optimal and an objective, infeasible, unbounded or refused"
        ),
    };
    Ok(Row {
        file: folder.join(cells[0]),
        status: cells[1].to_owned(),
        objective,
    })
}

/// Says what was found, if that is as expected.
fn check(binary: &Path, row: &Row) -> Result<String> {
    // A missing file would otherwise pass as refused.
    ensure!(row.file.is_file(), "there is no such file");
    let output = Command::new(binary)
        .arg("solve")
        .arg(&row.file)
        .args(["--json", "--time-limit", "300", "--gap", &GAP.to_string()])
        .output()
        .with_context(|| format!("cannot run {}", binary.display()))?;
    let message = String::from_utf8_lossy(&output.stderr);
    let status = match output.status.code() {
        Some(0) => "optimal",
        Some(1) if !message.is_empty() && !message.contains("cannot decide") => "refused",
        Some(3) => "infeasible",
        Some(4) => "unbounded",
        _ => bail!("{}: {}", output.status, message.trim()),
    };
    let mismatch = || format!("{status}, expected {}. {}", row.status, message.trim());
    if status == "refused" {
        ensure!(status == row.status, mismatch());
        return Ok(status.to_owned());
    }
    let answer: Value = serde_json::from_slice(&output.stdout).context("the answer is not JSON")?;
    ensure!(
        answer["status"] == status,
        "the exit code says {status}, the JSON {}",
        answer["status"]
    );
    // A table of networks has no verdict for a program that is only near one, so its proof must do.
    if row.status == "refused" && answer.get("side_rows").is_some() {
        verify(binary, &row.file, &output.stdout)?;
        return Ok(format!("listed as refused, and proved {status}"));
    }
    ensure!(status == row.status, mismatch());
    if let Some(expected) = row.objective {
        let found = answer["objective"]
            .as_f64()
            .context("the answer has no objective")?;
        ensure!(
            crate::judge::is_close(found, expected, GAP),
            "objective {found}, expected {expected}"
        );
    }
    Ok(status.to_owned())
}

/// Has `gainflow verify` check the answer's proof on the file as it is given.
fn verify(binary: &Path, file: &Path, answer: &[u8]) -> Result<()> {
    let stored = tempfile::NamedTempFile::new()?;
    fs::write(&stored, answer)?;
    let output = Command::new(binary)
        .arg("verify")
        .args([file, stored.path()])
        .args(["--gap", &GAP.to_string()])
        .output()?;
    let message = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", message.trim());
    Ok(())
}
