//! Makes one problem of the routes and the nodes, and sees that it is a whole model.

use gainflow_model::{Arc, Network, NetworkBuilder, NodeId};

use super::amounts;
use super::capacity::IncidentArcs;
use super::choices::Choices;
use super::findings::Findings;
use super::nodes::{Field, Layout, Nodes};
use super::role::Role;
use super::routes::Routes;
use super::typos;
use crate::error::{Result, quoted, refuse};
use crate::problem::Problem;
use crate::text::Shortest;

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
    let has_several_legs = routes
        .tables
        .iter()
        .filter(|table| !table.arcs.is_empty())
        .count()
        > 1;
    let listed = amounts::apply(
        &mut nodes,
        &mut problem,
        (has_only_matrices, has_several_legs),
        findings,
    )?;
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
    if !nodes.tables.is_empty() || !has_only_matrices {
        problem.warnings = typos::warnings(&problem, &listed);
    }
    if !choices.ignores_costs {
        let warning = imbalance(&problem.network, &nodes);
        problem.warnings.extend(warning);
    }
    Ok(problem)
}

fn is_link(arc: &Arc) -> bool {
    !arc.tail().min(arc.head()).is_slack()
}

/// Doubts supplies where nothing asks for flow, and limits on demand where nothing gives any. Such
/// a model would be "optimal" with no flow at all.
fn check_both_sides(routes: &Routes, nodes: &Nodes, findings: &mut Findings) {
    let arcs = routes.network.arcs();
    let field = |is_wanted: &dyn Fn(Role, f64) -> bool| -> Option<&Field> {
        let mut values = nodes
            .values
            .iter()
            .map(|value| (&nodes.fields[value.field], value.number));
        values
            .find(|(field, number)| field.role.is_amount() && is_wanted(field.role, *number))
            .map(|found| found.0)
    };
    let supply = field(&|role, number| {
        role != Role::Throughput
            && (number < 0.0) == role.is_demand()
            && (number != 0.0 || role != Role::Supply)
    });
    let demand = field(&|role, number| (number < 0.0) != role.is_demand());
    let moves_flow = |arc: &Arc| arc.lower() > 0.0 || arc.gain() <= 0.0;
    let (field, lack) = match (supply, demand) {
        _ if arcs.iter().any(moves_flow) => return,
        (Some(field), None) => {
            // A cycle may earn, or lose what must be supplied.
            let incident = IncidentArcs::of_all(&routes.network);
            let may_be_in_cycle = |arc: &Arc| {
                arc.tail() == arc.head()
                    || incident[arc.tail().number()].has_inflow
                        && incident[arc.head().number()].has_outflow
            };
            let uses_flow = |arc: &Arc| {
                may_be_in_cycle(arc)
                    && (arc.cost() < 0.0 || arc.gain() < 1.0 && field.role == Role::Supply)
            };
            if arcs
                .iter()
                .any(|arc| arc.head().is_slack() || uses_flow(arc))
            {
                return;
            }
            (field, "supplies, but no node has a demand")
        }
        // A fixed demand that cannot be met is infeasible, and the report says why.
        (None, Some(field))
            if (field.role == Role::MaxDemand || field.layout != Layout::NodeTable)
                && arcs
                    .iter()
                    .all(|arc| !arc.tail().is_slack() && arc.gain() <= 1.0) =>
        {
            (field, "demands, but no node has a supply")
        }
        _ => return,
    };
    let Field { column, layout, .. } = field;
    let advice = match layout {
        Layout::OnArcs => format!(
            " or, if a column of this table has them, give --column ROLE={}:HEADING; if this one is no amount, give {}",
            column.origin.label,
            column.ignore_flag()
        ),
        _ => String::new(),
    };
    let subject = match layout {
        Layout::Margin => "the cost matrix".to_owned(),
        _ => column.to_string(),
    };
    findings.doubts.push(column.origin.error(format_args!(
        "{subject} gives {lack}; give the other half of the model in a further table (--nodes){advice}"
    )));
}

/// Flow can neither begin nor end at a node without an amount. In a matrix such a node is a doubt,
/// and in a model of several parts it hints at a part that is missing.
fn check_dead_ends(routes: &Routes, nodes: &Nodes, findings: &mut Findings) {
    let has_parts = routes.tables.len() > 1 || nodes.tables.len() > 1;
    if !findings.doubts.is_empty() || !has_parts && !routes.tables[0].is_matrix {
        return;
    }
    let network = &routes.network;
    let (mut incident, sides) = (IncidentArcs::of_all(network), nodes.sides_in(network));
    for (link, _) in &routes.two_way {
        let arc = network.arcs()[link.index()];
        incident[arc.tail().number()].has_inflow = true;
        incident[arc.head().number()].has_outflow = true;
    }
    let lack = |node: NodeId| {
        let (arcs, side) = (incident[node.number()], sides[node.number()]);
        match () {
            _ if node.is_slack() || side.has_supply && !arcs.has_inflow || side.has_demand => None,
            _ if !arcs.has_inflow => Some("no supply, and no route leads to it"),
            _ if !arcs.has_outflow && !side.has_supply => {
                Some("no demand, and no route leads on from it")
            }
            _ => None,
        }
    };
    for table in &routes.tables {
        let mut ends = network.arcs()[table.arcs.clone()]
            .iter()
            .flat_map(|arc| [arc.tail(), arc.head()]);
        if let Some((node, lack)) = ends.find_map(|node| Some((node, lack(node)?))) {
            let cause = format!(
                "node {} has {lack}; give it its amount, 0 if it has none",
                quoted(&network.node_label(node))
            );
            match table.is_matrix {
                true => findings.doubts.push(table.origin.error(cause)),
                false => findings.warn_of(&table.origin, "", [cause]),
            }
        }
    }
}

/// A warning where nothing enters or leaves the network but the nodes' fixed amounts, and those are
/// all 0 or cannot balance.
fn imbalance(network: &Network, nodes: &Nodes) -> Option<String> {
    if !network.arcs().iter().all(is_link) {
        return None;
    }
    let total = |sign: f64| {
        network
            .supplies()
            .iter()
            .map(|supply| (sign * supply).max(0.0))
            .sum::<f64>()
    };
    let (supply, demand) = (total(1.0), total(-1.0));
    if supply == 0.0 && demand == 0.0 && network.arcs().iter().all(|arc| arc.lower() <= 0.0) {
        return Some(
            "the table has no supply or demand at all; a node table (--nodes) gives them"
                .to_owned(),
        );
    }
    if supply == 0.0 && demand > 0.0 && network.arcs().iter().all(|arc| arc.gain() <= 1.0) {
        return Some("no node has a supply; a further node table (--nodes) gives them".to_owned());
    }
    let is_exact = |field: &&Field| field.role == Role::Supply && field.kinds != 0;
    let field = nodes.fields.iter().find(is_exact)?;
    let has_demands = nodes.fields.iter().any(|field| field.role == Role::Demand);
    let is_lossless = || network.arcs().iter().all(|arc| arc.gain() == 1.0);
    (has_demands && supply > demand * (1.0 + 1e-6) && is_lossless()).then(|| format!(
        "the supplies are exact and add up to {}, but the demands to {}; if they are limits, give {}",
        Shortest(supply), Shortest(demand), field.column.role_flag(Role::MaxSupply)
    ))
}
