//! Capacity planning for a power system: how much wind, sun, battery, hydrogen and line to build.

use std::f64::consts::TAU;

use fastrand::Rng;
use gainflow_program::Program;

use super::Sketch;

const OPEN: f64 = f64::INFINITY;

/// The features of a planning model. Its zones form a chain.
#[derive(Clone, Copy, Debug)]
pub struct PlanningModel {
    /// Each has three side columns, three more with hydrogen, and one for its line.
    pub zones: usize,
    /// The length of the horizon.
    pub hours: usize,
    /// Whether demand may go unserved at a price. If not, small capacities are infeasible.
    pub sheds_load: bool,
    /// Whether each zone has an electrolyser, a cavern that is never below a fifth, and a turbine.
    pub has_hydrogen: bool,
    /// The share of demand that gas may meet, in all zones and hours together.
    pub gas_share: f64,
    /// The most full cycles that a battery may make in a day, which is a side row.
    pub daily_cycles: Option<f64>,
    /// The most that may be built of wind or sun, in multiples of the mean demand.
    pub potential: f64,
    /// What exports earn, without a limit.
    pub export_price: f64,
    /// What power is measured in, and money.
    pub units: (f64, f64),
}

impl PlanningModel {
    /// A feasible and bounded model with hydrogen and shedding, and without gas or side rows.
    pub fn new(zones: usize, hours: usize) -> PlanningModel {
        PlanningModel {
            zones,
            hours,
            sheds_load: true,
            has_hydrogen: true,
            gas_share: 0.0,
            daily_cycles: None,
            potential: OPEN,
            export_price: 0.0,
            units: (1.0, 1.0),
        }
    }

    pub(super) fn random(rng: &mut Rng) -> PlanningModel {
        let is_large = rng.u8(..16) == 0;
        PlanningModel {
            zones: rng.usize(1..=if is_large { 4 } else { 2 }),
            hours: rng.usize(12..=if is_large { 120 } else { 48 }),
            sheds_load: rng.u8(..3) == 0,
            has_hydrogen: rng.bool(),
            gas_share: if rng.bool() { 0.0 } else { 0.3 * rng.f64() },
            daily_cycles: (rng.u8(..3) == 0).then(|| 0.1 + rng.f64()),
            potential: if rng.bool() {
                OPEN
            } else {
                1.0 + 3.0 * rng.f64()
            },
            export_price: if rng.bool() { 0.0 } else { 50.0 * rng.f64() },
            units: (10_f64.powi(rng.i32(-3..=2)), 10_f64.powi(rng.i32(-2..=5))),
        }
    }

    /// The model with the weather and demand of this seed.
    pub fn generate(self, seed: u64) -> Program {
        let (rng, mut sketch) = (&mut Rng::with_seed(seed), Sketch::default());
        let (demand, price) = (1000.0 / self.units.0, self.units.0 / self.units.1);
        let mut balances = vec![vec![Vec::new(); self.hours]; self.zones];
        let mut gas = Vec::new();
        for zone in 0..self.zones {
            // Costs are for one unit and one hour of the horizon.
            let mut capacity = |cost: f64, most: f64| {
                sketch.column(
                    cost * (0.9 + 0.2 * rng.f64()) * price * self.hours as f64,
                    0.0,
                    most * demand,
                )
            };
            let [wind, sun] = [11.5, 6.0].map(|cost| capacity(cost, self.potential));
            let battery = capacity(7.0, OPEN);
            let line = (zone > 0).then(|| capacity(2.0, OPEN));
            let hydrogen = self
                .has_hydrogen
                .then(|| [20.0, 0.017, 13.0].map(|cost| capacity(cost, OPEN)));
            let mut breeze = rng.f64();
            #[allow(
                clippy::needless_range_loop,
                reason = "a line is in two zones' balances"
            )]
            for hour in 0..self.hours {
                breeze = 0.93 * breeze + 0.07 * (3.6 * rng.f64() - 1.45 + 0.1 * season(hour));
                let daylight = (-day(hour) - 0.2 * season(hour)).max(0.0) * (0.5 + 0.4 * rng.f64());
                let balance = &mut balances[zone][hour];
                for (capacity, yield_) in [(wind, breeze.clamp(0.0, 1.0)), (sun, daylight)] {
                    balance.push((limited(&mut sketch, 0.0, capacity, yield_), 1.0));
                }
                balance.extend(
                    self.sheds_load
                        .then(|| (sketch.column(2000.0 * price, 0.0, 2.0 * demand), 1.0)),
                );
                balance.extend(
                    (self.export_price > 0.0)
                        .then(|| (sketch.column(-self.export_price * price, 0.0, OPEN), -1.0)),
                );
                if self.gas_share > 0.0 {
                    gas.push((sketch.column(60.0 * price, 0.0, 0.5 * demand), 1.0));
                    balance.extend(gas.last());
                }
                if let Some(line) = line {
                    for (from, to) in [(zone - 1, zone), (zone, zone - 1)] {
                        let flow = limited(&mut sketch, 0.0, line, 1.0);
                        balances[from][hour].push((flow, -1.0));
                        balances[to][hour].push((flow, 0.97));
                    }
                }
            }
            let store = Store {
                capacities: [battery; 3],
                hours: 4.0,
                floor: 0.0,
                efficiencies: [0.96; 2],
                retention: 0.9995,
            };
            let mut outputs = store.add(&mut sketch, &mut balances[zone]);
            if let Some(cycles) = self.daily_cycles {
                outputs.push((battery, -cycles * store.hours * self.hours as f64 / 24.0));
                sketch.row(-OPEN, 0.0, outputs);
            }
            if let Some(capacities) = hydrogen {
                let store = Store {
                    capacities,
                    hours: 1.0,
                    floor: 0.2,
                    efficiencies: [0.62, 0.41],
                    retention: 1.0,
                };
                store.add(&mut sketch, &mut balances[zone]);
            }
        }
        for zone in balances {
            for (hour, balance) in zone.into_iter().enumerate() {
                let load = demand * (0.95 - 0.2 * day(hour) + 0.1 * season(hour) + 0.1 * rng.f64());
                sketch.row(load, load, balance);
            }
        }
        sketch.row(
            -OPEN,
            self.gas_share * demand * (self.zones * self.hours) as f64,
            gas,
        );
        sketch.finish(false)
    }
}

/// 1 at midnight.
fn day(hour: usize) -> f64 {
    (TAU * hour as f64 / 24.0).cos()
}

/// 1 in midwinter.
fn season(hour: usize) -> f64 {
    (TAU * hour as f64 / 8760.0).cos()
}

/// A column of at most `share` of a capacity.
fn limited(sketch: &mut Sketch, cost: f64, capacity: usize, share: f64) -> usize {
    let column = sketch.column(cost, 0.0, OPEN);
    sketch.row(-OPEN, 0.0, [(column, 1.0), (capacity, -share)]);
    column
}

/// A store that ends as it began.
struct Store {
    /// For its input, its level and its output.
    capacities: [usize; 3],
    /// Its level for one unit of that capacity.
    hours: f64,
    floor: f64,
    efficiencies: [f64; 2],
    retention: f64,
}

impl Store {
    /// Returns the sum of its outputs.
    fn add(&self, sketch: &mut Sketch, balances: &mut [Vec<(usize, f64)>]) -> Vec<(usize, f64)> {
        let [charger, reservoir, discharger] = self.capacities;
        let levels: Vec<usize> = balances
            .iter()
            .map(|_| limited(sketch, 0.0, reservoir, self.hours))
            .collect();
        let mut outputs = Vec::new();
        for (hour, balance) in balances.iter_mut().enumerate() {
            let [input, output] =
                [charger, discharger].map(|capacity| limited(sketch, 0.0, capacity, 1.0));
            let (before, after) = (levels[hour], levels[(hour + 1) % levels.len()]);
            let [gain_in, gain_out] = self.efficiencies;
            sketch.row(
                0.0,
                0.0,
                [
                    (before, self.retention),
                    (input, gain_in),
                    (output, -1.0 / gain_out),
                    (after, -1.0),
                ],
            );
            if self.floor > 0.0 {
                sketch.row(
                    0.0,
                    OPEN,
                    [(before, 1.0), (reservoir, -self.floor * self.hours)],
                );
            }
            balance.extend([(input, -1.0), (output, 1.0)]);
            outputs.push((output, 1.0));
        }
        outputs
    }
}
