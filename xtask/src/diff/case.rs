//! The families of a run, their shares, and how strictly each is judged.

use fastrand::Rng;
use gainflow_model::Network;
use gainflow_testkit::{
    Family, PlantedFamily, PlantedSequence, SmallFamily, TreeShape, long_network, side_by_side,
};

use super::tally::Tally;
use super::trial::{Allowance, Failure, Standard, Trial};
use super::{bulk, cold, planted, trees, twins, warm};
use crate::judge::Verdict;

const LONG_ARCS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Small(SmallFamily),
    /// A small family's data on 16 to 512 nodes.
    Medium,
    /// A benchmark family on 128 to 2,048 nodes.
    Benchmark,
    /// 200 to 20,000 nodes, with the smaller sizes the more common.
    Planted(PlantedFamily),
    /// Planted components that are large enough for threads.
    Threads,
    /// A small family's data on a tree, a ring or trees round a core, of 20 to 40 nodes.
    Trees,
    Long,
    Edits,
    /// Bulk edits to a planted network of 200 to 3,000 nodes.
    Bulk,
}

impl Source {
    pub fn name(self) -> String {
        match self {
            Source::Small(family) => family.name().to_owned(),
            Source::Planted(family) => family.name().to_owned(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }

    pub fn from_name(name: &str) -> Result<Source, String> {
        let others = [
            Source::Medium,
            Source::Benchmark,
            Source::Threads,
            Source::Trees,
            Source::Long,
            Source::Edits,
            Source::Bulk,
        ];
        let all = || {
            SmallFamily::ALL
                .map(Source::Small)
                .into_iter()
                .chain(PlantedFamily::ALL.map(Source::Planted))
                .chain(others)
        };
        all().find(|source| source.name() == name).ok_or_else(|| {
            format!(
                "the families are {}",
                all().map(Source::name).collect::<Vec<_>>().join(", ")
            )
        })
    }

    /// The family at this position of a mixed run. The dear ones are rare.
    pub fn at(position: u64) -> Source {
        match position {
            _ if position % 100_000 == 10_001 => Source::Long,
            _ if position % 4000 == 500 => Source::Benchmark,
            _ if position % 4000 == 700 => Source::Threads,
            _ if position % 25 == 7 => Source::Planted(PlantedFamily::ALL[position as usize % 2]),
            _ if position % 25 == 12 => Source::Trees,
            _ if position.is_multiple_of(2000) => Source::Medium,
            _ => Source::Small(SmallFamily::ALL[position as usize % SmallFamily::ALL.len()]),
        }
    }
}

/// One network or edit sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    pub source: Source,
    pub seed: u64,
    /// Whether "cannot decide" is a failure in every family.
    pub is_strict: bool,
}

impl Case {
    pub fn replay_command(self) -> String {
        format!(
            "cargo xtask diff --family {} --replay {}{}",
            self.source.name(),
            self.seed,
            if self.is_strict { " --strict" } else { "" }
        )
    }

    pub fn run(self) -> (Tally, Option<Failure>) {
        let mut rng = Rng::with_seed(self.seed);
        let mut size =
            |least: f64, doublings: f64| (least * (doublings * rng.f64()).exp2()) as usize;
        let (network, known) = match self.source {
            Source::Edits if self.seed.is_multiple_of(50) => {
                (self.small_family().generate_sized(24, self.seed), None)
            }
            Source::Small(_) | Source::Edits => (self.small_family().generate(self.seed), None),
            Source::Medium => (
                self.small_family()
                    .generate_sized(size(16.0, 5.0), self.seed),
                None,
            ),
            Source::Benchmark => {
                let family = self.choose(
                    &[
                        &Family::ALL[..],
                        &Family::CONTESTED.map(|(family, _)| family),
                        &[
                            Family::Line,
                            Family::Drought,
                            Family::Seasonal,
                            Family::Unlimited,
                            Family::Matching,
                        ],
                    ]
                    .concat(),
                );
                // Just enough arcs for a shortlist.
                let nodes = if family == Family::Dense {
                    400
                } else {
                    size(128.0, 4.0)
                };
                (family.generate(nodes, self.seed), None)
            }
            Source::Planted(family) => {
                let nodes = 200.0 * 100_f64.powf(rng.f64().powi(4));
                let planted = family.generate(nodes as usize, self.seed);
                let verdict = Verdict::planted(&planted);
                (planted.network, Some(verdict))
            }
            Source::Bulk => {
                let nodes = 200.0 * 15_f64.powf(rng.f64().powi(3));
                let mut sequence = PlantedSequence::new(
                    self.choose(&PlantedFamily::ALL),
                    nodes as usize,
                    self.seed,
                );
                let first = sequence.step();
                let examine = |trial: &mut Trial| bulk::examine(trial, &first, sequence);
                return Trial::hold(&first.network, self.standard(), self.seed, examine);
            }
            Source::Threads => {
                let planted = (0..).map(|_| PlantedFamily::BreakEven.generate(2000, rng.u64(..)));
                let (parts, optima): (Vec<_>, Vec<_>) = planted
                    .filter_map(|part| Some((part.network, part.objective?)))
                    .take(6)
                    .unzip();
                (
                    side_by_side(&parts),
                    Some(Verdict::Optimal(optima.iter().sum())),
                )
            }
            Source::Trees => {
                let shape = TreeShape::ALL[self.seed as usize % TreeShape::ALL.len()];
                (
                    self.small_family()
                        .generate_tree(shape, size(20.0, 1.0), self.seed),
                    None,
                )
            }
            Source::Long => {
                let (network, optimum) = long_network(LONG_ARCS, self.seed);
                (network, Some(Verdict::Optimal(optimum)))
            }
        };
        self.try_on(&network, known)
    }

    /// The same treatment for another network, such as a shrunk one.
    pub fn retry(self, network: &Network) -> Option<Failure> {
        self.try_on(network, None).1
    }

    fn try_on(self, network: &Network, known: Option<Verdict>) -> (Tally, Option<Failure>) {
        Trial::hold(network, self.standard(), self.seed, |trial| {
            match self.source {
                Source::Edits => warm::examine(trial, network, self.small_family()),
                Source::Planted(_) => planted::examine(trial, network, known),
                Source::Trees => trees::examine(trial, network),
                Source::Threads => twins::examine(trial, network, known),
                _ => cold::examine(trial, network, known),
            }
        })
    }

    fn choose<T: Copy>(self, choices: &[T]) -> T {
        choices[(self.seed >> 32) as usize % choices.len()]
    }

    fn small_family(self) -> SmallFamily {
        use SmallFamily::{Decimal, Degenerate, OddBounds, Plain, SignedGains, Whole};
        match self.source {
            Source::Small(family) => family,
            Source::Medium => {
                self.choose(&[Plain, Whole, Decimal, OddBounds, Degenerate, SignedGains])
            }
            _ => self.choose(&SmallFamily::ALL),
        }
    }

    fn standard(self) -> Standard {
        use SmallFamily::{Barely, Decimal, Mixed, NearUnit, StandIns, WideCosts, WideGains};
        let (allowance, is_tame) = match (self.source, self.small_family()) {
            (Source::Benchmark | Source::Long, _) => (Allowance::None, true),
            (Source::Planted(_) | Source::Threads | Source::Bulk, _) => (Allowance::Planted, true),
            (Source::Medium | Source::Trees, Decimal) | (_, WideGains | NearUnit | Mixed) => {
                (Allowance::Tolerance, false)
            }
            (_, StandIns | WideCosts | Barely) => (Allowance::Tolerance, true),
            (Source::Medium | Source::Trees, _) | (_, Decimal) => (Allowance::RoundOff, true),
            _ => (Allowance::None, true),
        };
        Standard {
            allowance,
            is_tame: is_tame || self.is_strict,
        }
    }
}
