//! The OR-Library's generalized assignment problems, as their linear relaxation.
//!
//! The nodes are the agents and then the jobs. Each job supplies one unit, which reaches an agent
//! multiplied by its weight; an added arc makes up the capacity that the agent leaves unused.

use std::io::{Read, Write};

use gainflow_model::{Arc, MAX_ARCS, ModelError, NetworkBuilder, NodeId};

use crate::Problem;
use crate::error::{Result, refuse};
use crate::range_arc::add_range_arc;
use crate::text::{Lines, Shortest, number};

pub(crate) fn is_all_numbers(head: &str) -> bool {
    head.split_whitespace()
        .take(20)
        .all(|word| word.parse::<f64>().is_ok())
}

/// A file is one problem, or a count and then that many. `wanted` counts from 1.
pub(crate) fn read(lines: &mut Lines<impl Read>, wanted: Option<usize>) -> Result<Problem> {
    let (mut values, mut begins_alone) = (Vec::new(), false);
    while let Some((text, _)) = lines.next()? {
        let is_first = values.is_empty();
        for word in text.split_whitespace() {
            match number(word, "the value")? {
                value if value.is_finite() => values.push(value),
                value => refuse!("{value} is not a finite number"),
            }
        }
        begins_alone |= is_first && values.len() == 1;
    }
    // Line breaks mean nothing, but they tell which fault to report.
    let problems = match (split(&values, 1), counted(&values)) {
        (Ok(problems), _) | (_, Ok(problems)) => problems,
        (_, Err(error)) if begins_alone && values.len() > 1 => return Err(error),
        (Err(error), _) => return Err(error),
    };
    let count = problems.len();
    if count > 1 && wanted.is_none() {
        refuse!(
            "the file holds {count} problems; choose one with --problem 1 to --problem {count}"
        );
    }
    match problems.get(wanted.unwrap_or(1).wrapping_sub(1)) {
        Some(&(agents, jobs, values)) => build(agents, jobs, values),
        None => refuse!("the file's problems are numbered from 1 to {count}"),
    }
}

/// The numbers of agents and jobs of each problem, and its costs, weights and capacities.
type Problems<'a> = Vec<(usize, usize, &'a [f64])>;

fn counted(values: &[f64]) -> Result<Problems<'_>> {
    match values {
        [count, rest @ ..] => split(rest, size(*count, "problems")?),
        [] => split(values, 1),
    }
}

fn split(mut values: &[f64], count: usize) -> Result<Problems<'_>> {
    let mut problems = Vec::new();
    for _ in 0..count {
        let [agents, jobs, rest @ ..] = values else {
            refuse!("the file ends before the numbers of agents and jobs");
        };
        let (agents, jobs) = (size(*agents, "agents")?, size(*jobs, "jobs")?);
        if agents.saturating_mul(jobs) > MAX_ARCS {
            return Err(ModelError::TooManyArcs.into());
        }
        let expected = 2 * agents * jobs + agents;
        let Some((own, later)) = rest.split_at_checked(expected) else {
            let found = rest.len();
            refuse!(
                "the file ends after {found} of the {expected} numbers that {agents} agents and {jobs} jobs need"
            );
        };
        problems.push((agents, jobs, own));
        values = later;
    }
    match values.first() {
        Some(&extra) => refuse!("{} follows the last capacity", Shortest(extra)),
        None => Ok(problems),
    }
}

fn size(value: f64, what: &str) -> Result<usize> {
    if value < 1.0 || value.fract() != 0.0 {
        refuse!(
            "the number of {what}, {}, is not a whole number of 1 or more",
            Shortest(value)
        );
    }
    Ok(value as usize)
}

/// The arc that assigns a job to an agent, by its position among the costs.
fn assignment(pair: usize, agents: usize, jobs: usize) -> Arc {
    Arc::new(
        NodeId::from_index(agents + pair % jobs),
        NodeId::from_index(pair / jobs),
    )
}

fn build(agents: usize, jobs: usize, values: &[f64]) -> Result<Problem> {
    let (costs, rest) = values.split_at(agents * jobs);
    let (weights, capacities) = rest.split_at(agents * jobs);
    let mut builder = NetworkBuilder::new();
    for (agent, capacity) in (1..).zip(capacities) {
        builder.add_named_node(&format!("agent{agent}"), 0.0 - capacity)?;
    }
    for job in 1..=jobs {
        builder.add_named_node(&format!("job{job}"), 1.0)?;
    }
    for (pair, (&cost, &weight)) in costs.iter().zip(weights).enumerate() {
        builder.add_arc(
            assignment(pair, agents, jobs)
                .with_cost(cost)
                .with_gain(weight),
        )?;
    }
    let mut problem = Problem::from(builder.build());
    problem.integer_arcs = (0..).take(costs.len()).collect();
    for agent in 0..agents {
        add_range_arc(
            &mut problem.network,
            Arc::new(NodeId::SLACK, NodeId::from_index(agent)),
        )?;
    }
    Ok(problem)
}

pub(crate) fn write(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    let network = &problem.network;
    let agents = network
        .arcs()
        .iter()
        .rev()
        .take_while(|arc| arc.tail().is_slack())
        .count();
    let jobs = network.node_count().saturating_sub(agents);
    let (pairs, spare) = network.arcs().split_at(network.arc_count() - agents);
    let is_pair = |(pair, arc): (usize, &Arc)| {
        *arc == assignment(pair, agents, jobs)
            .with_cost(arc.cost())
            .with_gain(arc.gain())
    };
    let fits = !pairs.is_empty()
        && pairs.len() == agents.saturating_mul(jobs)
        && problem.constant == 0.0
        && pairs.iter().enumerate().all(is_pair)
        && network
            .node_ids()
            .zip(spare)
            .all(|(agent, arc)| *arc == Arc::new(NodeId::SLACK, agent))
        && network.supplies()[agents..]
            .iter()
            .all(|&supply| supply == 1.0);
    if !fits {
        refuse!(
            "the network is not a generalized assignment with an arc from every job to every agent"
        );
    }
    writeln!(out, "{agents} {jobs}")?;
    for field in [Arc::cost, Arc::gain] {
        for row in pairs.chunks(jobs) {
            write_row(row.iter().map(field), out)?;
        }
    }
    write_row(
        network.supplies()[..agents].iter().map(|supply| -supply),
        out,
    )
}

fn write_row(values: impl Iterator<Item = f64>, out: &mut dyn Write) -> Result<()> {
    for value in values {
        write!(out, " {}", Shortest(value))?;
    }
    Ok(writeln!(out)?)
}
