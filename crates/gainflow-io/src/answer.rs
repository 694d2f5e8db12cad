//! An outcome as JSON in the input's terms, and back.

mod read;

use std::time::Duration;

use gainflow_model::{ArcId, Outcome};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::Problem;

pub use read::read_answer;

const VERSION: u32 = 1;

/// An outcome in the input's order, units and objective sense, to serialize as one map.
/// Flows are converted as they are written, without a copy.
#[derive(Clone, Copy, Debug)]
pub struct Answer<'a> {
    problem: &'a Problem,
    outcome: &'a Outcome,
    iterations: u64,
    solve_time: Duration,
}

impl<'a> Answer<'a> {
    /// The answer for an outcome of the problem's network.
    pub fn new(problem: &'a Problem, outcome: &'a Outcome) -> Answer<'a> {
        Answer {
            problem,
            outcome,
            iterations: 0,
            solve_time: Duration::ZERO,
        }
    }

    /// Sets `iterations`.
    #[must_use]
    pub fn with_iterations(self, iterations: u64) -> Answer<'a> {
        Answer { iterations, ..self }
    }

    /// Sets `solve_seconds`.
    #[must_use]
    pub fn with_solve_time(self, solve_time: Duration) -> Answer<'a> {
        Answer { solve_time, ..self }
    }
}

/// Serializes an iterator as an array.
struct Streamed<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.clone())
    }
}

impl Answer<'_> {
    fn add_flows<M: SerializeMap>(
        &self,
        map: &mut M,
        key: &str,
        flows: &[f64],
    ) -> Result<(), M::Error> {
        let (own, added) = flows.split_at(self.problem.own_arcs.min(flows.len()));
        let own = own
            .iter()
            .enumerate()
            .map(|(index, &flow)| self.problem.flow(ArcId::from_index(index), flow));
        map.serialize_entry(key, &Streamed(own))?;
        if !added.is_empty() {
            map.serialize_entry(&format!("slack_{key}"), added)?;
        }
        Ok(())
    }

    fn add_prices<M: SerializeMap>(
        &self,
        map: &mut M,
        key: &str,
        own: &[f64],
        all: &[f64],
    ) -> Result<(), M::Error> {
        map.serialize_entry(key, own)?;
        match all.get(own.len()..) {
            None | Some([]) => Ok(()),
            Some(added) => map.serialize_entry(&format!("slack_{key}"), added),
        }
    }
}

impl Serialize for Answer<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("version", &VERSION)?;
        map.serialize_entry("status", self.outcome.status())?;
        map.serialize_entry("iterations", &self.iterations)?;
        map.serialize_entry("solve_seconds", &self.solve_time.as_secs_f64())?;
        match self.outcome {
            Outcome::Optimal(solution) => {
                map.serialize_entry("objective", &self.problem.objective(solution.objective()))?;
                if let Some(integers) = self.problem.integrality(solution.flows()) {
                    map.serialize_entry("integer_columns", &integers.integer_columns())?;
                    map.serialize_entry("fractional_columns", &integers.fractional_columns())?;
                }
                self.add_flows(&mut map, "flows", solution.flows())?;
                let own = self.problem.potentials(solution);
                self.add_prices(&mut map, "potentials", &own, solution.potentials())?;
            }
            Outcome::Infeasible(proof) => {
                self.add_prices(
                    &mut map,
                    "farkas",
                    &self.problem.farkas(proof),
                    proof.weights(),
                )?;
            }
            Outcome::Unbounded(proof) => {
                self.add_flows(&mut map, "flows", proof.flows())?;
                self.add_flows(&mut map, "ray", proof.ray())?;
            }
            _ => {}
        }
        map.end()
    }
}
