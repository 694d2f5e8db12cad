//! Long networks, solved region by region.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use gainflow_model::{FlowArc, Limit, Network, NodeId, Outcome};
use gainflow_simplex::{Phase, Regions, Settings};
use gainflow_testkit::{Family, Transform, side_by_side};

use crate::{is_close, solved, uses};

/// Two lakes with a canal between them in every hour, which is no tree.
fn two_lakes(hours: usize) -> Network {
    let mut network = side_by_side(&[1, 2].map(|seed| Family::Storage.generate(hours, seed)));
    for hour in 1..=hours {
        let [one, other] = [hour, hours + hour].map(NodeId::from_number);
        network
            .add_arc("", FlowArc::new(one, other).with_upper(10.0).with_gain(0.9))
            .unwrap();
    }
    network
}

fn long_networks() -> [Network; 2] {
    [two_lakes(3500), Family::Reservoir.generate(45_000, 1)]
}

fn on(threads: usize) -> Settings {
    Settings::default().with_threads(threads)
}

#[test]
fn a_long_network_takes_regions_in_any_order_and_keeps_its_optimum() {
    for network in long_networks() {
        let shuffled = Transform::Renumber.apply(&network, &mut fastrand::Rng::with_seed(1));
        for network in [network, shuffled] {
            let [with, without] = [Regions::Auto, Regions::Never]
                .map(|regions| solved(&network, &on(1).with_regions(regions)));
            assert!(uses(&with, "region") > 0 && uses(&without, "region") == 0);
            assert_eq!(with.attempts(), 1);
            assert!(is_close(
                with.outcome().objective(),
                without.outcome().objective()
            ));
        }
    }
}

#[test]
fn a_node_that_touches_every_period_does_not_rule_out_regions() {
    let mut network = two_lakes(3500);
    let budget = network.add_node("budget", 5000.0).unwrap();
    for hour in (1..=3500).step_by(2) {
        network
            .add_arc(
                "",
                FlowArc::new(budget, NodeId::from_number(hour)).with_upper(20.0),
            )
            .unwrap();
    }
    let [with, without] = [Regions::Auto, Regions::Never]
        .map(|regions| solved(&network, &on(1).with_regions(regions)));
    assert!(
        uses(&with, "region") > 0
            && is_close(with.outcome().objective(), without.outcome().objective())
    );
}

#[test]
fn a_square_or_random_network_takes_none() {
    for family in [Family::Grid, Family::Transport, Family::Assign] {
        let network = family.generate(8000, 1);
        assert_eq!(uses(&solved(&network, &on(1)), "region"), 0);
    }
}

#[test]
fn threads_share_one_connected_network_and_change_no_bit() {
    for network in long_networks() {
        let alone = solved(&network, &on(1));
        assert_eq!(uses(&alone, "work on another thread"), 0);
        for threads in [2, 3] {
            // On a busy machine one thread may take all the work before the other wakes.
            let mut tries = (0..5).map(|_| solved(&network, &on(threads)));
            let shared = tries
                .find(|report| uses(report, "work on another thread") > 0)
                .unwrap();
            assert_eq!(
                (shared.iterations(), shared.outcome(), shared.basis()),
                (alone.iterations(), alone.outcome(), alone.basis())
            );
        }
    }
}

#[test]
fn limits_and_progress_reach_into_regions() {
    let network = two_lakes(3500);
    for threads in [1, 2] {
        let stopped = solved(&network, &on(threads).with_iteration_limit(5000));
        assert_eq!(
            (stopped.outcome(), stopped.iterations()),
            (&Outcome::Stopped(Limit::Iterations), 5000)
        );

        let (flag, seen) = (
            Arc::new(AtomicBool::new(false)),
            Arc::new(Mutex::new(Vec::new())),
        );
        let (raised, log) = (flag.clone(), seen.clone());
        let settings = on(threads)
            .with_cancel(flag)
            .with_progress(move |progress| {
                log.lock().unwrap().push(progress.phase());
                raised.fetch_or(progress.phase() == Phase::Penalty, Relaxed);
            });
        assert_eq!(
            solved(&network, &settings).outcome(),
            &Outcome::Stopped(Limit::Interrupted)
        );
        assert_eq!(*seen.lock().unwrap(), [Phase::Presolve, Phase::Penalty]);
    }
}
