//! The summary of a solve, and the flows and prices of a small network.

use std::time::Duration;

use gainflow_model::{ArcId, Limit, Outcome, Residuals, Solution, TextTable};

use super::Account;
use super::wording::{self, count, field, number, precise, seconds};

/// Flows are listed for networks with at most this many arcs, and prices for as many nodes.
const SMALL: usize = 40;

impl Account<'_> {
    /// The status, the optimum with its residuals, and the work that a solve took.
    pub fn summary(
        &self,
        outcome: &Outcome,
        residuals: Option<Residuals>,
        iterations: u64,
        time: Duration,
    ) -> String {
        let objective = self.objective(outcome);
        let text = summary(outcome, objective.as_slice(), residuals, (iterations, time));
        let integers = (outcome.solution()).and_then(|it| self.problem.integrality(it.flows()));
        let name = |column| wording::printable(&self.problem.arc_label(ArcId::from_index(column)));
        text + &integers.map_or(String::new(), |it| wording::integers(it, name))
    }

    /// Lists the arcs that carry flow, if the network is small.
    pub(super) fn flows(&self, flows: &[f64]) -> String {
        let (network, problem) = (self.network(), self.problem);
        if network.arc_count() > SMALL || flows.iter().all(|flow| *flow == 0.0) {
            return String::new();
        }
        let mut table = TextTable::new(&["arc"], &["flow", "delivered", ""]);
        let arcs = network.arc_ids().zip(network.arcs()).zip(flows);
        for ((id, arc), &flow) in arcs
            .take(problem.arc_count())
            .filter(|(_, flow)| **flow != 0.0)
        {
            let bound = match (flow == arc.lower(), flow == arc.upper()) {
                (true, true) => "fixed",
                (false, false) => "",
                (_, is_upper) if is_upper != problem.is_reversed(id) => "full",
                _ => "least",
            };
            let [flow, delivered] =
                [problem.flow(id, flow), problem.delivered(id, flow)].map(number);
            table.push([self.arc(id), flow, delivered, bound.to_owned()]);
        }
        format!("\n{table}")
    }

    /// Lists the flows and the prices, if the network is small.
    pub(super) fn plan(&self, plan: &Solution) -> String {
        let flows = self.flows(plan.flows());
        if self.network().arc_count() > SMALL || !(1..=SMALL).contains(&self.problem.node_count()) {
            return flows;
        }
        let mut table = TextTable::new(&["node"], &["price"]);
        for (node, price) in self.problem.node_ids().zip(self.problem.potentials(plan)) {
            table.push([self.node(node), number(price)]);
        }
        format!("{flows}\n{table}")
    }
}

/// `values` names and gives what the optimum is, if there is one.
pub(super) fn summary(
    outcome: &Outcome,
    values: &[(&str, f64)],
    residuals: Option<Residuals>,
    (iterations, time): (u64, Duration),
) -> String {
    let status = match outcome {
        Outcome::Stopped(Limit::Time) => "stopped by the time limit",
        Outcome::Stopped(Limit::Iterations) => "stopped by the iteration limit",
        _ => outcome.status(),
    };
    let mut text = field("status", status);
    text.extend(
        values
            .iter()
            .map(|&(name, value)| field(name, precise(value))),
    );
    if outcome.solution().is_some() {
        text += &wording::residuals(residuals.unwrap_or_default());
    }
    let iterations = count(iterations as usize, "iteration");
    text + &field("time", format_args!("{}, {iterations}", seconds(time)))
}
