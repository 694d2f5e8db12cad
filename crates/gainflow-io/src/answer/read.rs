//! Reads a stored answer back into the network's terms.

use std::io::Read;

use gainflow_model::{
    Arc, ArcId, FarkasCertificate, Limit, Outcome, Solution, Tolerance, UnboundedRay,
};
use gainflow_program::{Program, Verdict};
use serde::Deserialize;

use super::VERSION;
use crate::error::{Result, from_json, quoted, refuse};
use crate::text::Lines;
use crate::{LoadedProgram, Problem};

/// A difference this small, relative to the terms it comes from, is round-off.
const ROUND_OFF: f64 = 1e-13;

#[derive(Deserialize)]
struct Stored {
    version: Option<u32>,
    status: String,
    objective: Option<f64>,
    bound: Option<f64>,
    flows: Option<Vec<f64>>,
    slack_flows: Option<Vec<f64>>,
    potentials: Option<Vec<f64>>,
    slack_potentials: Option<Vec<f64>>,
    farkas: Option<Vec<f64>>,
    slack_farkas: Option<Vec<f64>>,
    ray: Option<Vec<f64>>,
    slack_ray: Option<Vec<f64>>,
}

/// Reads a stored [`Answer`](super::Answer) back into an outcome of the problem's network. The outcome is only a
/// claim until [`check`](gainflow_model::check) has passed it. `name` stands for the input in messages.
///
/// # Errors
/// The input is not such JSON, has a later version, has arrays that do not fit the problem, or
/// gives a row that became a bound a dual that does not suit its flows.
pub fn read_answer(problem: &Problem, name: &str, input: impl Read) -> Result<Outcome> {
    parse(problem, input).map_err(|error| error.in_file(name))
}

impl LoadedProgram {
    /// Reads a stored answer for this program. The verdict is only a claim until
    /// [`check`](gainflow_program::check) has passed it. `name` stands for the input in messages.
    ///
    /// # Errors
    /// The input is not such JSON, has a later version, has no verdict, has arrays that do not fit
    /// the program, or has an objective or a bound that does not follow from them.
    pub fn read_verdict(&self, name: &str, input: impl Read) -> Result<Verdict> {
        let verdict = stored(input).and_then(|stored| verdict(&self.program, stored));
        verdict.map_err(|error| error.in_file(name))
    }
}

fn verdict(program: &Program, stored: Stored) -> Result<Verdict> {
    let (rows, columns) = (program.rows().len(), program.columns().len());
    let values = || sized(stored.flows, "flows", columns);
    Ok(match stored.status.as_str() {
        "optimal" => {
            let (values, duals) = (values()?, sized(stored.potentials, "potentials", rows)?);
            let Some(claimed) = stored.objective else {
                refuse!("the answer has no objective");
            };
            let tolerance = Tolerance::default();
            let bounds = stored
                .bound
                .zip(program.bound(&values, &duals, tolerance).ok());
            for (key, pair) in [
                ("objective", Some((claimed, program.objective(&values)))),
                ("bound", bounds),
            ] {
                let differs = |(claimed, actual): &(f64, f64)| {
                    (claimed - actual).abs() > tolerance.value() * actual.abs().max(1.0)
                };
                if let Some((claimed, actual)) = pair.filter(differs) {
                    refuse!(
                        "the {key} is given as {claimed}, but the flows and potentials make it {actual}"
                    );
                }
            }
            Verdict::Optimal { values, duals }
        }
        "infeasible" => Verdict::Infeasible {
            weights: sized(stored.farkas, "farkas", rows)?,
        },
        "unbounded" => Verdict::Unbounded {
            values: values()?,
            ray: sized(stored.ray, "ray", columns)?,
        },
        other => refuse!("the status {} is no verdict to check", quoted(other)),
    })
}

fn stored(input: impl Read) -> Result<Stored> {
    let text = Lines::open(input)?.read_to_end()?;
    let stored: Stored = serde_json::from_str(&text).map_err(from_json)?;
    if let Some(version) = stored.version.filter(|&version| version != VERSION) {
        refuse!("the answer has version {version}, and only version {VERSION} can be read");
    }
    Ok(stored)
}

fn parse(problem: &Problem, input: impl Read) -> Result<Outcome> {
    let (stored, network) = (stored(input)?, &problem.network);
    let flows = || {
        network_flows(
            problem,
            "flows",
            stored.flows,
            stored.slack_flows,
            network.supplies(),
        )
    };
    Ok(match stored.status.as_str() {
        "optimal" => {
            let solution = solution(
                problem,
                flows()?,
                stored.potentials,
                stored.slack_potentials,
            )?;
            let Some(objective) = stored.objective else {
                refuse!("the answer has no objective");
            };
            // Taking a large constant off again would lose the digits that the check compares.
            if problem.objective(solution.objective()) == objective {
                return Ok(Outcome::Optimal(solution));
            }
            Outcome::Optimal(
                solution.with_objective(problem.sense() * (objective - problem.constant)),
            )
        }
        "infeasible" => {
            let mut weights = sized(stored.farkas, "farkas", problem.node_count())?;
            if let Some(embedding) = problem.embedding() {
                weights = embedding.fold_duals(network, &weights);
            }
            weights.extend(of_added_nodes(
                problem,
                "slack_farkas",
                stored.slack_farkas,
            )?);
            Outcome::Infeasible(FarkasCertificate::new(weights))
        }
        "unbounded" => {
            let ray = network_flows(problem, "ray", stored.ray, stored.slack_ray, &[])?;
            Outcome::Unbounded(UnboundedRay::new(flows()?, ray))
        }
        "time_limit" => Outcome::Stopped(Limit::Time),
        "iteration_limit" => Outcome::Stopped(Limit::Iterations),
        "interrupted" => Outcome::Stopped(Limit::Interrupted),
        other => refuse!("{} is not a status", quoted(other)),
    })
}

fn solution(
    problem: &Problem,
    flows: Vec<f64>,
    own: Option<Vec<f64>>,
    added: Option<Vec<f64>>,
) -> Result<Solution> {
    let network = &problem.network;
    let mut own = sized(own, "potentials", problem.node_count())?;
    own.iter_mut().for_each(|price| *price *= problem.sense());
    let mut potentials = match problem.embedding() {
        Some(rows) => rows
            .fold_duals(network, &own)
            .iter()
            .map(|dual| 0.0 - dual)
            .collect(),
        None => std::mem::take(&mut own),
    };
    potentials.extend(of_added_nodes(problem, "slack_potentials", added)?);
    let solution = Solution::new(network, flows, potentials);
    match problem
        .embedding()
        .and_then(|rows| rows.misfit(&solution, network, &own))
    {
        Some(row) => refuse!(
            "the dual of row {} does not suit the flows",
            quoted(&problem.node_label(row))
        ),
        None => Ok(solution),
    }
}

fn of_added_nodes(problem: &Problem, key: &str, values: Option<Vec<f64>>) -> Result<Vec<f64>> {
    let count = problem.added_nodes.len();
    sized(values.or_else(|| (count == 0).then(Vec::new)), key, count)
}

fn sized(values: Option<Vec<f64>>, key: &str, length: usize) -> Result<Vec<f64>> {
    match values {
        Some(values) if values.len() == length => Ok(values),
        Some(values) => refuse!(
            "{key} has {} values where the network needs {length}",
            values.len()
        ),
        None => refuse!("the answer has no {key}"),
    }
}

fn network_flows(
    problem: &Problem,
    key: &str,
    own: Option<Vec<f64>>,
    added: Option<Vec<f64>>,
    supplies: &[f64],
) -> Result<Vec<f64>> {
    let mut flows = sized(own, key, problem.own_arcs)?;
    for (index, flow) in flows.iter_mut().enumerate() {
        *flow = problem.network_flow(ArcId::from_index(index), *flow);
    }
    let added_arcs = problem.network.arc_count().saturating_sub(problem.own_arcs);
    if added.is_some() {
        flows.extend(sized(added, &format!("slack_{key}"), added_arcs)?);
    } else if added_arcs > 0 {
        balance_with_added_arcs(problem, &mut flows, supplies);
    }
    Ok(flows)
}

/// Gives each added arc what its node has left over, for an answer that does not store that.
fn balance_with_added_arcs(problem: &Problem, flows: &mut Vec<f64>, supplies: &[f64]) {
    let network = &problem.network;
    let mut left = vec![0.0; network.node_count() + 1];
    left[1..=supplies.len()].copy_from_slice(supplies);
    let mut size: Vec<f64> = left.iter().map(|supply| supply.abs()).collect();
    for (arc, flow) in network.arcs().iter().zip(&*flows) {
        for (node, coefficient) in arc.column() {
            left[node.number()] -= coefficient * flow;
            size[node.number()] += (coefficient * flow).abs();
        }
    }
    flows.resize(network.arc_count(), 0.0);
    let added = || problem.all_arcs().skip(problem.own_arcs);
    let is_range = |(_, arc): &(ArcId, &Arc)| arc.tail().min(arc.head()).is_slack();
    // The arc of a node's capacity follows from its added end, and a range from what is left then.
    for (id, arc) in added()
        .filter(|arc| !is_range(arc))
        .chain(added().filter(is_range))
    {
        let node = arc.tail().max(arc.head());
        let flow = left[node.number()] * if node == arc.head() { -1.0 } else { 1.0 };
        let is_near = |bound: &f64| (flow - bound).abs() <= ROUND_OFF * size[node.number()];
        let flow = [0.0, arc.lower(), arc.upper()]
            .into_iter()
            .find(is_near)
            .unwrap_or(flow);
        for (end, coefficient) in arc.column() {
            left[end.number()] -= coefficient * flow;
        }
        flows[id.index()] = flow;
    }
}
