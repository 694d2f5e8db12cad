//! The planning suite: programs with side columns and rows, beside simplex and interior-point peers.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, bail, ensure};
use gainflow_decomposition::{Settings, solve};
use gainflow_io::{Model, Reader};
use gainflow_model::TextTable;
use gainflow_testkit::programs::{PlanningModel, to_mps};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::measure::peak_mib;
use super::suites::Case;
use super::table::seconds;
use crate::judge::{highs, is_close};

/// The usual winner goes first, since its time limits the others'.
const PEERS: [(&str, &str); 4] = [
    ("clarabel", "Clarabel"),
    ("hipo", "HiGHS HiPO"),
    ("ipx", "HiGHS IPX"),
    ("simplex", "HiGHS simplex"),
];
/// A peer whose optimum is further from our proved one is wrong.
const AGREEMENT: f64 = 1e-5;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    threads: usize,
}

#[derive(Serialize, Deserialize)]
struct Measurement {
    sides: [usize; 2],
    solves: u64,
    seconds: f64,
    objective: f64,
    /// At the end, and after the network's first solve.
    peak_mib: Option<(f64, f64)>,
}

/// The child's side: prints one measurement as JSON, or null for a plain network.
pub fn measure(args: &Args) -> Result<()> {
    let Model::Program(loaded) = Reader::new().read_model_path(&args.file)? else {
        println!("null");
        return Ok(());
    };
    let first_peak = Arc::new(OnceLock::new());
    let noted = first_peak.clone();
    let settings = Settings::default()
        .with_simplex(gainflow_simplex::Settings::default().with_threads(args.threads))
        .with_progress(move |now| {
            if now.solves > 0 {
                noted.get_or_init(peak_mib);
            }
        });
    let report = solve(loaded.program(), &settings)?;
    let ("optimal", Some(objective)) = (report.status().name(), report.objective()) else {
        bail!("{} is {}", args.file.display(), report.status().name());
    };
    let measurement = Measurement {
        sides: [report.side_columns().len(), report.side_rows().len()],
        solves: report.solves(),
        seconds: report.solve_time().as_secs_f64(),
        objective,
        peak_mib: peak_mib().zip(first_peak.get().copied().flatten()),
    };
    println!("{}", serde_json::to_string(&measurement)?);
    Ok(())
}

/// The programs in `--folder`, or else generated ones.
pub fn cases(args: &super::Args, scratch: &Path) -> Result<Vec<Case>> {
    let mut paths = Vec::new();
    if let Some(folder) = &args.folder {
        for entry in std::fs::read_dir(folder).with_context(|| folder.display().to_string())? {
            let path = entry?.path();
            let name = path.to_string_lossy();
            let is_program = [".lp", ".mps"]
                .iter()
                .any(|end| name.trim_end_matches(".xz").ends_with(end));
            paths.extend(is_program.then_some(path));
        }
        paths.sort();
    } else {
        let (year, quarter) = (PlanningModel::new(1, 8760), PlanningModel::new(3, 2184));
        for (name, model) in [
            ("zone-year", year),
            (
                "zone-year-firm",
                PlanningModel {
                    sheds_load: false,
                    ..year
                },
            ),
            (
                "zones-gas",
                PlanningModel {
                    gas_share: 0.1,
                    has_hydrogen: false,
                    ..quarter
                },
            ),
            (
                "zones-cycles",
                PlanningModel {
                    daily_cycles: Some(0.3),
                    ..quarter
                },
            ),
        ] {
            let path = scratch.join(name).with_extension("mps");
            std::fs::write(&path, to_mps(&model.generate(args.seed)))?;
            paths.push(path);
        }
    }
    Ok(paths.iter().map(|path| Case::file(path)).collect())
}

pub fn run(cases: &[Case], scratch: &Path, args: &super::Args) -> Result<()> {
    let own = [
        "columns",
        "rows",
        "solves",
        "gainflow",
        "MiB",
        "÷ first solve",
    ];
    let headings = [&own[..], &PEERS.map(|peer| peer.1), &["lead"]].concat();
    let (mut table, mut leads) = (TextTable::new(&["model"], &headings), Vec::new());
    for case in cases {
        eprintln!("timing {}", case.name);
        let file = case.write(scratch)?;
        let mut child = Command::new(std::env::current_exe()?);
        let Some::<Measurement>(ours) = json_of(
            child
                .arg("measure-program")
                .arg(&file)
                .arg(args.threads.to_string()),
        )?
        else {
            eprintln!("skipped: {} is a plain network", case.name);
            continue;
        };
        let (peers, best) = time_peers(&file, &ours, args.limit)?;
        leads.extend(best.map(|best| best / ours.seconds));
        let memory = ours
            .peak_mib
            .map(|(last, first)| [format!("{last:.0}"), format!("{:.1}", last / first)]);
        let counts = [ours.sides[0] as u64, ours.sides[1] as u64, ours.solves]
            .map(|count| count.to_string());
        let lead = best.map_or(String::new(), |best| format!("{:.1}×", best / ours.seconds));
        table.push(
            [
                &[case.name.clone()][..],
                &counts,
                &[seconds(ours.seconds)],
                &memory.unwrap_or_default(),
                &peers,
                &[lead],
            ]
            .concat(),
        );
    }
    print!("{table:#}");
    if !leads.is_empty() {
        let mean = (leads.iter().map(|lead| lead.ln()).sum::<f64>() / leads.len() as f64).exp();
        let least = leads.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "\nlead where a peer was right: {mean:.1}× in geometric mean, {least:.1}× at least"
        );
    }
    Ok(())
}

/// A cell for each peer, and the time of the fastest that is right. The others are stopped once
/// they are slower than both it and gainflow.
fn time_peers(
    file: &Path,
    ours: &Measurement,
    mut limit: f64,
) -> Result<(Vec<String>, Option<f64>)> {
    let (mut cells, mut best) = (Vec::new(), None::<f64>);
    for (peer, _) in PEERS {
        let mut python = Command::new("python3");
        python
            .args(["-c", include_str!("planning.py")])
            .arg(file)
            .args([peer, &limit.to_string()]);
        let timing: Option<(f64, Option<f64>)> = match limit > 0.0 && *highs::IS_INSTALLED {
            true => json_of(&mut python)?,
            false => None,
        };
        cells.push(match timing {
            None => String::new(),
            Some((time, None)) if time >= limit => format!("> {}", seconds(limit)),
            Some((_, None)) => "failed".to_owned(),
            Some((_, Some(optimum))) if !is_close(optimum, ours.objective, AGREEMENT) => {
                "wrong".to_owned()
            }
            Some((time, _)) => {
                best = Some(best.map_or(time, |best| best.min(time)));
                limit = limit.min(1.1 * time.max(ours.seconds));
                seconds(time)
            }
        });
    }
    Ok((cells, best))
}

fn json_of<T: DeserializeOwned>(command: &mut Command) -> Result<T> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(
        output.status.success(),
        "{} failed",
        command.get_program().display()
    );
    // HiGHS may print a banner first.
    let text = String::from_utf8_lossy(&output.stdout);
    Ok(serde_json::from_str(text.lines().last().unwrap_or(""))?)
}
