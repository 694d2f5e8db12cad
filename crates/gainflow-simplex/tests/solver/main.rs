//! The solver through its public interface. `cargo xtask diff` tests it at scale.

mod bulk;
mod cases;
mod limits;
mod numerics;
mod regions;
mod trees;
mod tuning;
mod warm;

use gainflow_model::Network;
use gainflow_simplex::{Algorithm, PotentialUpdates, Pricing, Regions, Report, Settings, solve};

/// Every pricing rule, the dual simplex and regions, with and without presolve, eager and lazy.
fn every_setting() -> Vec<Settings> {
    let rules = Pricing::ALL
        .iter()
        .map(|&rule| Settings::default().with_pricing(rule));
    let methods = rules.chain([
        Settings::default().with_algorithm(Algorithm::Dual),
        Settings::default().with_regions(Regions::Always),
    ]);
    let variants = |method: Settings| {
        [
            (true, PotentialUpdates::Auto),
            (false, PotentialUpdates::Eager),
            (false, PotentialUpdates::Lazy),
        ]
        .map(|(presolve, updates)| {
            method
                .clone()
                .with_presolve(presolve)
                .with_potential_updates(updates)
        })
    };
    methods.flat_map(variants).collect()
}

fn solved(network: &Network, settings: &Settings) -> Report {
    solve(network, settings).unwrap_or_else(|error| panic!("{error} with {settings:?}"))
}

/// How often a solve used a mechanism.
fn uses(report: &Report, mechanism: &str) -> u64 {
    let found = report.mechanisms().find(|&(name, _)| name == mechanism);
    found
        .unwrap_or_else(|| panic!("there is no mechanism {mechanism}"))
        .1
}

fn parse(text: &str) -> Network {
    gainflow_testkit::gmin::parse(text).unwrap()
}

fn is_close(found: Option<f64>, expected: Option<f64>) -> bool {
    match found.zip(expected) {
        Some((found, expected)) => (found - expected).abs() <= 1e-9 * expected.abs().max(1.0),
        None => found == expected,
    }
}
