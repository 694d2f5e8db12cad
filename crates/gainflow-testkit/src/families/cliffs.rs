//! Plain shapes on which a simplex can take quadratic time.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::draft::{Draft, SLACK, UNLIMITED, link, real, rounded, whole};

fn hourly_price(rng: &mut Rng, hour: usize) -> f64 {
    let wave = |period: f64| (TAU * hour as f64 / period).sin();
    rounded(
        50.0 + 15.0 * wave(24.0) + 10.0 * wave(8760.0) + real(rng, -8.0, 8.0, 2),
        2,
    )
}

pub(super) fn line(draft: &mut Draft, bins: usize) {
    let rng = &mut draft.rng.fork();
    draft.set_node_count(bins);
    for bin in 2..=bins {
        draft.supplies[bin] = whole(rng, -10, 10);
        draft.supplies[1] -= draft.supplies[bin];
        draft.add(bin - 1, bin, UNLIMITED, 1.0, 1.0);
        draft.add(bin, bin - 1, UNLIMITED, 1.0, 1.0);
    }
}

pub(super) fn growth(draft: &mut Draft, periods: usize) {
    let rng = &mut draft.rng.fork();
    draft.set_node_count(periods);
    draft.supplies[1] = 100.0;
    for period in 1..=periods {
        if period < periods {
            let upkeep = real(rng, 0.0, 0.1, 2) * whole(rng, 0, 1);
            draft.add(period, period + 1, UNLIMITED, upkeep, 1.2);
        }
        draft.add(period, SLACK, 50.0, -real(rng, 5.0, 10.0, 2), 1.0);
        draft.add(period, SLACK, UNLIMITED, 0.0, 1.0);
    }
}

pub(super) fn drought(draft: &mut Draft, hours: usize) {
    let rng = &mut draft.rng.fork();
    draft.set_node_count(hours);
    for hour in 1..=hours {
        draft.supplies[hour] = real(rng, 2.0, 4.0, 2);
        draft.arcs.push(match hour < hours {
            true => link(hour, hour + 1)
                .with_bounds(20_000.0, 200_000.0)
                .with_gain(0.99999),
            false => link(hour, SLACK).with_bounds(100_000.0, 200_000.0),
        });
        let price = hourly_price(rng, hour);
        for efficiency in [1.0, 0.93, 0.8] {
            let turbine = link(hour, SLACK).with_bounds(2.0, 50.0);
            draft
                .arcs
                .push(turbine.with_cost(-rounded(price * efficiency, 3)));
        }
        draft.add(hour, SLACK, UNLIMITED, 0.0, 1.0);
    }
    draft.supplies[1] += 100_000.0;
}

/// A cyclic store with this power and size.
pub(super) fn seasonal(draft: &mut Draft, hours: usize, power: f64, size: f64) {
    let rng = &mut draft.rng.fork();
    draft.set_node_count(hours);
    for hour in 1..=hours {
        let price = hourly_price(rng, hour);
        draft.add(SLACK, hour, power, price, 0.95);
        draft.add(hour, SLACK, power, -rounded(0.95 * price, 4), 1.0);
        draft.add(hour, hour % hours + 1, size, 0.0, 0.99999);
    }
}

pub(super) fn product(draft: &mut Draft, jobs: usize) {
    draft.set_node_count(2 * jobs);
    for job in 1..=jobs {
        (draft.supplies[job], draft.supplies[jobs + job]) = (1.0, -1.0);
        for place in 1..=jobs {
            draft.add(job, jobs + place, 1.0, (job * place) as f64, 1.0);
        }
    }
}

pub(super) fn matching(draft: &mut Draft, half: usize) {
    let rng = &mut draft.rng.fork();
    draft.set_node_count(2 * half);
    for node in 1..=half {
        draft.add(SLACK, node, 1.0, -1.0, 1.0);
        draft.add(half + node, SLACK, 1.0, 0.0, 1.0);
        let partners: std::collections::BTreeSet<_> = (0..4).map(|_| rng.usize(1..=half)).collect();
        for partner in partners {
            draft.add(node, half + partner, 1.0, 0.0, 1.0);
        }
    }
}

/// Thirty currencies day by day, with payments, deposits, overdrafts and markets of limited depth. The
/// rates wander by half a percent a day and are known ahead. What is left in the end counts.
pub(super) fn cash(draft: &mut Draft, nodes: usize) {
    const CURRENCIES: usize = 30;
    let (rng, days) = (&mut draft.rng.fork(), nodes.div_ceil(CURRENCIES));
    draft.set_node_count(days * CURRENCIES);
    let mut worths: Vec<f64> = (0..CURRENCIES)
        .map(|_| 10_f64.powf(real(rng, -2.0, 1.0, 6)))
        .collect();
    worths[0] = 1.0;
    let interest: Vec<f64> = (0..CURRENCIES)
        .map(|_| real(rng, 0.0, 0.06, 4) / 360.0)
        .collect();
    let crosses = (1..CURRENCIES).map(|one| {
        (
            one,
            (one + rng.usize(..CURRENCIES - 2)) % (CURRENCIES - 1) + 1,
        )
    });
    let markets: Vec<_> = (1..CURRENCIES)
        .map(|other| (0, other))
        .chain(crosses)
        .collect();
    for day in 0..days {
        for worth in &mut worths[1..] {
            *worth *= 1.0 + real(rng, -0.009, 0.009, 6);
        }
        let first = day * CURRENCIES + 1;
        for (node, (&worth, &rate)) in (first..).zip(worths.iter().zip(&interest)) {
            let opening = if day == 0 { 2000.0 } else { 0.0 };
            draft.supplies[node] = rounded((opening + real(rng, -100.0, 100.0, 2)) / worth, 2);
            if day + 1 < days {
                draft.add(node, node + CURRENCIES, UNLIMITED, 0.0, 1.0 + rate);
                let repaid = 1.0 + rate + 0.03 / 360.0;
                draft.add(
                    node + CURRENCIES,
                    node,
                    rounded(500.0 / worth, 2),
                    0.0,
                    1.0 / repaid,
                );
            } else {
                draft.add(node, SLACK, UNLIMITED, -worth, 1.0);
            }
        }
        draft.add(SLACK, first, UNLIMITED, 1000.0, 1.0);
        for (from, to) in markets
            .iter()
            .flat_map(|&(one, other)| [(one, other), (other, one)])
        {
            let depth = rounded(real(rng, 200.0, 2000.0, 2) / worths[from], 2);
            let rate = worths[from] / worths[to] * (1.0 - real(rng, 0.0002, 0.002, 6));
            draft.add(first + from, first + to, depth, 0.0, rate);
        }
    }
}
