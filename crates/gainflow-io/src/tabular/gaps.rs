//! What a model lacks: its demands, its supplies, one node's amount, or a balance.

use gainflow_model::{Arc, Network, NodeId};

use super::capacity::IncidentArcs;
use super::findings::Findings;
use super::nodes::{Field, Nodes, Placement};
use super::role::Role;
use super::routes::Routes;
use crate::error::quoted;
use crate::text::Shortest;

/// Whether a table of supplies alone has more than a table of demands asks for, where no arc could
/// lose or shed the rest. That is a transport problem, whose supplies are limits.
pub(super) fn has_surplus_apart(routes: &Routes, nodes: &Nodes, findings: &mut Findings) -> bool {
    let is_exact = |field: &Field| {
        field.kinds != 0 && field.role == Role::Supply || field.role == Role::Demand
    };
    let is_lossless = |arc: &Arc| is_link(arc) && arc.gain() == 1.0;
    let total = |role| {
        let values = nodes
            .values
            .iter()
            .filter(|value| nodes.fields[value.field].role == role);
        values.map(|value| value.number).sum::<f64>()
    };
    let has_surplus = nodes.tables.len() > 1
        && nodes.has_sides_apart()
        && nodes
            .fields
            .iter()
            .filter(|field| field.role.is_supply() || field.role.is_demand())
            .all(is_exact)
        && total(Role::Supply) > total(Role::Demand) * (1.0 + 1e-6)
        && routes.tables.iter().any(|table| !table.is_matrix)
        && routes.network.arcs().iter().all(is_lossless);
    let warning =
        "the supplies exceed the demands, so those of nodes that no arc enters are read as limits";
    findings
        .warnings
        .extend(has_surplus.then(|| warning.to_owned()));
    has_surplus
}

fn is_link(arc: &Arc) -> bool {
    !arc.tail().min(arc.head()).is_slack()
}

/// Doubts supplies where nothing asks for flow, and limits on demand where nothing gives any. Such
/// a model would be "optimal" with no flow at all.
pub(super) fn check_both_sides(routes: &Routes, nodes: &Nodes, findings: &mut Findings) {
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
            if (field.role == Role::MaxDemand || field.placement != Placement::NodeTable)
                && arcs
                    .iter()
                    .all(|arc| !arc.tail().is_slack() && arc.gain() <= 1.0) =>
        {
            (field, "demands, but no node has a supply")
        }
        _ => return,
    };
    let Field {
        column, placement, ..
    } = field;
    let advice = match placement {
        Placement::OnArcs => format!(
            " or, if a column of this table has them, give --column ROLE={}:HEADING; if this one is no amount, give {}",
            column.origin.label,
            column.ignore_flag()
        ),
        _ => String::new(),
    };
    let subject = match placement {
        Placement::Margin => "the cost matrix".to_owned(),
        _ => column.to_string(),
    };
    findings.doubts.push(column.origin.error(format_args!(
        "{subject} gives {lack}; give the other half of the model in a further table (--nodes){advice}"
    )));
}

/// Flow can neither begin nor end at a node without an amount. In a matrix, or where all flow goes
/// straight from a source to a sink, such a node is a doubt. In other models of several parts it
/// hints at one that is missing.
pub(super) fn check_dead_ends(routes: &Routes, nodes: &Nodes, findings: &mut Findings) {
    let has_parts = routes.tables.len() > 1
        || nodes
            .fields
            .iter()
            .any(|it| it.role.is_amount() && !it.is_in_table_of(&nodes.fields[0]));
    if !findings.doubts.is_empty() || !has_parts && !routes.tables[0].is_matrix {
        return;
    }
    let network = &routes.network;
    let (mut incident, sides) = (IncidentArcs::of_all(network), nodes.amounts_in(network));
    for (link, _) in &routes.two_way {
        let arc = network.arcs()[link.index()];
        incident[arc.tail().number()].has_inflow = true;
        incident[arc.head().number()].has_outflow = true;
    }
    let has_no_hub = incident[1..]
        .iter()
        .all(|arcs| !(arcs.has_inflow && arcs.has_outflow));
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
            match table.is_matrix || has_no_hub {
                true => findings.doubts.push(table.origin.error(cause)),
                false => findings.warn_of(&table.origin, "", [cause]),
            }
        }
    }
}

/// A warning where nothing enters or leaves the network but the nodes' fixed amounts, and those are
/// all 0 or cannot balance.
pub(super) fn imbalance(network: &Network, nodes: &Nodes) -> Option<String> {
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
