//! The named sets of networks.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use gainflow_testkit::calvin::LinkTable;
use gainflow_testkit::{Family, gmin, side_by_side};

use super::Args;
use super::peers::Peer;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Suite {
    /// The seven families at 4,096 nodes
    Quick,
    /// The seven families at 16,384 nodes
    Families,
    /// The seven families from 1,024 to 65,536 nodes
    Scaling,
    /// Storage, dense and roads, on which another solver is at its best
    Contested,
    /// Plain shapes on which a simplex can be very slow, and cash with arbitrage
    Cliffs,
    /// The models over many periods in --folder
    Horizons,
    /// One year of CALVIN, chained into 1, 10 and 82
    Real,
    /// A grid, a long network and many components, each on one thread and on two
    Threads,
    /// Re-solving after five edits and after edits of everything, on every family
    Warm,
    /// Capacity planning: the programs in --folder or on the command line, or else generated ones
    Planning,
}

enum Source {
    Generated(Family, usize, u64),
    /// One network of each family, side by side.
    Components(u64),
    Chained(PathBuf, usize, u64),
    File(PathBuf),
    /// A file packed with xz.
    Packed(PathBuf),
}

pub struct Case {
    pub name: String,
    pub family: Option<String>,
    pub peers: &'static [Peer],
    /// `None` for those of the command line.
    pub threads: Option<usize>,
    source: Source,
}

impl Suite {
    pub fn cases(self, args: &Args) -> Result<Vec<Case>> {
        let families = |sizes: &[usize]| -> Vec<Case> {
            let all_sizes = |family| {
                sizes
                    .iter()
                    .map(move |&nodes| Case::generated(family, nodes, args.seed))
            };
            Family::ALL.into_iter().flat_map(all_sizes).collect()
        };
        let calvin = |years| Some(Case::chained(args.calvin.as_ref()?, years, args.seed));
        Ok(match self {
            Suite::Quick => families(&[4096]),
            Suite::Families => families(&[16_384]),
            Suite::Scaling => families(&[1024, 4096, 16_384, 65_536]),
            Suite::Contested => {
                let sizes = [(Family::Storage, 87_600)]
                    .into_iter()
                    .chain(Family::CONTESTED);
                sizes
                    .map(|(family, nodes)| Case::generated(family, nodes, args.seed))
                    .collect()
            }
            Suite::Cliffs => Family::CLIFFS
                .map(|(family, nodes)| Case::generated(family, nodes, args.seed))
                .into(),
            Suite::Horizons => horizons(
                args.folder
                    .as_deref()
                    .context("this suite needs --folder FOLDER")?,
            )?,
            Suite::Real => {
                let [one, ten, all] = [1, 10, 82]
                    .map(|years| calvin(years).context("this suite needs --calvin FILE"));
                // HiGHS takes most of an hour over all the years.
                vec![
                    one?,
                    ten?,
                    Case {
                        peers: &[],
                        threads: Some(0),
                        ..all?
                    },
                ]
            }
            Suite::Threads => {
                let on = |threads| {
                    let case = |name, source| Case {
                        name: format!("{name}, --threads {threads}"),
                        family: None,
                        peers: &[],
                        threads: Some(threads),
                        source,
                    };
                    [
                        case("grid", Source::Generated(Family::Grid, 16_384, args.seed)),
                        case(
                            "reservoir",
                            Source::Generated(Family::Reservoir, 262_144, args.seed),
                        ),
                        case("7 components", Source::Components(args.seed)),
                    ]
                };
                [1, 2].into_iter().flat_map(on).collect()
            }
            // They are written to files first.
            Suite::Planning => Vec::new(),
            Suite::Warm => {
                let contested = Family::CONTESTED
                    .map(|(family, nodes)| Case::generated(family, nodes, args.seed));
                families(&[16_384])
                    .into_iter()
                    .chain(contested)
                    .chain(calvin(10))
                    .collect()
            }
        })
    }
}

/// The networks in a folder, model by model and from short to long.
fn horizons(folder: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        let case = Case::file(&path);
        let name = case.name.trim_end_matches(".xz");
        if let Some(name) = name.strip_suffix(".gmin").or(name.strip_suffix(".csv")) {
            let model = name.rsplit_once('-').map_or(name, |(model, _)| model);
            let (name, family) = (name.to_owned(), Some(model.to_owned()));
            cases.push((
                fs::metadata(&path)?.len(),
                Case {
                    name,
                    family,
                    ..case
                },
            ));
        }
    }
    cases.sort_by_key(|(bytes, case)| (case.family.clone(), *bytes));
    Ok(cases.into_iter().map(|(_, case)| case).collect())
}

impl Case {
    pub fn file(path: &Path) -> Case {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Case {
            name,
            family: None,
            peers: &Peer::ALL,
            threads: None,
            source: match path.extension().is_some_and(|end| end == "xz") {
                true => Source::Packed(path.to_owned()),
                false => Source::File(path.to_owned()),
            },
        }
    }

    fn generated(family: Family, nodes: usize, seed: u64) -> Case {
        Case {
            name: format!("{} {nodes}", family.name()),
            family: Some(family.name()),
            peers: &Peer::ALL,
            threads: None,
            source: Source::Generated(family, nodes, seed),
        }
    }

    fn chained(table: &Path, years: usize, seed: u64) -> Case {
        Case {
            name: format!("CALVIN {years} y"),
            family: Some("CALVIN".to_owned()),
            peers: &Peer::ALL,
            threads: None,
            source: Source::Chained(table.to_owned(), years, seed),
        }
    }

    /// The network's file, written into `scratch` if it has to be generated.
    pub fn write(&self, scratch: &Path) -> Result<PathBuf> {
        let (name, text) = match &self.source {
            Source::File(path) => return Ok(path.clone()),
            Source::Packed(path) => {
                let unpacked = scratch.join(path.file_stem().unwrap_or_default());
                let status = Command::new("xz")
                    .arg("-dc")
                    .stdin(fs::File::open(path).with_context(|| path.display().to_string())?)
                    .stdout(fs::File::create(&unpacked)?)
                    .status()
                    .context("xz cannot be run")?;
                ensure!(status.success(), "xz cannot unpack {}", path.display());
                return Ok(unpacked);
            }
            Source::Generated(family, nodes, seed) => (
                "network.gmin",
                gmin::to_text(&family.generate(*nodes, *seed)),
            ),
            Source::Components(seed) => {
                let parts = Family::ALL.map(|family| family.generate(16_384, *seed));
                ("network.gmin", gmin::to_text(&side_by_side(&parts)))
            }
            Source::Chained(path, years, seed) => {
                let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
                let table = LinkTable::parse(&text)
                    .with_context(|| format!("{} is no link table", path.display()))?;
                ("links.csv", table.chain(*years, *seed).to_csv())
            }
        };
        fs::write(scratch.join(name), text)?;
        Ok(scratch.join(name))
    }
}
