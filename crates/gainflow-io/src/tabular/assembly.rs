//! Makes one problem of the routes and the nodes, and sees that it is a whole model.

use gainflow_model::{Arc, NetworkBuilder};

use super::amounts;
use super::choices::Choices;
use super::findings::Findings;
use super::gaps::{check_both_sides, check_dead_ends, has_surplus_apart, imbalance};
use super::nodes::Nodes;
use super::routes::Routes;
use super::typos;
use crate::error::{Result, refuse};
use crate::problem::Problem;

pub(crate) fn assemble(
    mut routes: Routes,
    mut nodes: Nodes,
    choices: &Choices,
    findings: &mut Findings,
) -> Result<Problem> {
    routes.check_sides()?;
    routes.resolve_missing_ends(&nodes, choices.ignores_costs, findings)?;
    routes.separate_sides(&mut nodes)?;
    routes.orient(&nodes)?;
    routes.join_tables(findings)?;
    findings
        .doubts
        .extend(findings.units.doubts(&routes.network));
    let mut gaps = Findings::default();
    if !choices.ignores_costs {
        check_both_sides(&routes, &nodes, &mut gaps);
        check_dead_ends(&routes, &nodes, &mut gaps);
    }
    let has_surplus = has_surplus_apart(&routes, &nodes, findings);
    // A flag that turns the costs into profits does so after this.
    let sense = match () {
        _ if choices.ignores_costs => 0.0,
        _ if choices.maximizes && !routes.has_profits => -1.0,
        _ => 1.0,
    };
    let ways_back = routes.add_ways_back(sense)?;
    let mut problem =
        Problem::from(NetworkBuilder::from(std::mem::take(&mut routes.network)).build());
    for (id, bounds) in &routes.forbidden {
        let both_ways = [id].into_iter().chain(ways_back.get(id));
        problem
            .withheld_bounds
            .extend(both_ways.map(|&id| (id, *bounds)));
    }
    problem.forbidden_arcs = problem.withheld_bounds.keys().copied().collect();
    problem.ways_back = ways_back;
    let has_only_matrices = routes.tables.iter().all(|table| table.is_matrix);
    let legs = routes.tables.iter().filter(|table| !table.arcs.is_empty());
    let shape = amounts::Shape {
        has_supply_limits: has_only_matrices || has_surplus,
        has_several_legs: legs.count() > 1,
    };
    let listed = amounts::apply(&mut nodes, &mut problem, shape, findings)?;
    // A column in doubt may hold what seems to be missing.
    if findings.doubts.is_empty() {
        findings.doubts = gaps.doubts;
        findings.warnings.extend(gaps.warnings);
    }
    let has_prices = !problem.priced_arcs.is_empty();
    let is_costed =
        |(id, arc): (_, &Arc)| arc.cost() != 0.0 && problem.priced_arcs.binary_search(&id).is_err();
    if routes.has_profits {
        problem.maximization = true;
    } else if choices.maximizes && has_prices && problem.all_arcs().any(is_costed) {
        refuse!(
            "--maximize would count the costs as profits, beside the prices of the node table; \
             without it, the least cost is the greatest profit with the other sign"
        );
    }
    problem.warnings = typos::warnings(&problem, &listed);
    if !choices.ignores_costs {
        let warning = imbalance(&problem.network, &nodes);
        problem.warnings.extend(warning);
    }
    Ok(problem)
}
