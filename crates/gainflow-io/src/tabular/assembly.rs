//! Makes one problem of an arc table and its node table.

use gainflow_model::{Network, NetworkBuilder};

use super::arcs::Arcs;
use super::choices::Choices;
use super::ends;
use super::nodes::Nodes;
use super::role::Role;
use super::typos;
use crate::error::{Error, Result, quoted, refuse};
use crate::problem::Problem;

pub(crate) fn assemble(mut arcs: Arcs, nodes: Option<Nodes>, choices: &Choices) -> Result<Problem> {
    resolve_marks(&mut arcs, nodes.as_ref(), choices)?;
    let has_profits = arcs.columns.place(Role::Profit).is_some();
    let mut problem =
        Problem::from(NetworkBuilder::from(std::mem::take(&mut arcs.network)).build());
    problem.withheld_bounds.extend(arcs.forbidden.drain(..));
    // A flag that turns the costs into profits does so after this.
    let sense = if choices.maximizes && !has_profits {
        -1.0
    } else {
        1.0
    };
    add_ways_back(
        &mut problem,
        &arcs,
        if choices.ignores_costs { 0.0 } else { sense },
    )?;
    problem.columns.extend(arcs.columns.readings());
    problem.warnings = arcs.warnings;
    let mut listed = Vec::new();
    if let Some(nodes) = nodes {
        listed = nodes.apply(&mut problem)?;
        problem.columns.extend(nodes.columns.readings());
        problem.warnings.extend(
            nodes
                .warnings
                .iter()
                .map(|warning| format!("node table: {warning}")),
        );
    }
    let has_prices = !problem.priced_arcs.is_empty();
    let is_costed = |(id, arc): (_, &gainflow_model::Arc)| {
        arc.cost() != 0.0 && problem.priced_arcs.binary_search(&id).is_err()
    };
    if has_profits {
        problem.maximization = true;
    } else if choices.maximizes && has_prices && problem.all_arcs().any(is_costed) {
        refuse!(
            "--maximize would count the costs as profits, beside the prices of the node table; \
             without it, the least cost is the greatest profit with the other sign"
        );
    }
    let typos = typos::warnings(&problem, &listed);
    problem.warnings.extend(typos);
    if !choices.ignores_costs && is_idle(&problem.network) {
        problem.warnings.push(
            "the table has no supply or demand at all; a node table (--nodes) gives them"
                .to_owned(),
        );
    }
    Ok(problem)
}

/// Whether nothing enters or leaves the network, or has to move in it.
fn is_idle(network: &Network) -> bool {
    let is_idle =
        |arc: &gainflow_model::Arc| !arc.tail().min(arc.head()).is_slack() && arc.lower() <= 0.0;
    network.supplies().iter().all(|&supply| supply == 0.0) && network.arcs().iter().all(is_idle)
}

/// An end named `NA` is a node where that is listed or other ends are empty, and an empty end
/// where the table has the same mark for numbers or has no other way in or out.
fn resolve_marks(arcs: &mut Arcs, nodes: Option<&Nodes>, choices: &Choices) -> Result<()> {
    let network = &arcs.network;
    let mut marks = ends::marks(network);
    marks.retain(|&mark| {
        nodes
            .into_iter()
            .flat_map(Nodes::names)
            .all(|name| name != network.node_label(mark))
    });
    if marks.is_empty()
        || network
            .arcs()
            .iter()
            .any(|arc| arc.tail().min(arc.head()).is_slack())
    {
        return Ok(());
    }
    let mark = quoted(&network.node_label(marks[0]));
    if !arcs.columns.has_missing_marks && (nodes.is_some() || choices.ignores_costs) {
        refuse!(
            "the end {mark} may be a node or an empty cell; list it in the node table, or empty those cells"
        );
    }
    arcs.warnings.push(format!(
        "{mark} is read as an empty end; if it is a node, list it in the node table"
    ));
    arcs.network = ends::without(network, &marks)?;
    Ok(())
}

/// Adds the second arc of each two-way link, after all the table's rows.
fn add_ways_back(problem: &mut Problem, arcs: &Arcs, sense: f64) -> Result<()> {
    for &(id, line) in &arcs.two_way {
        let (arc, network) = (problem.network.arcs()[id.index()], &mut problem.network);
        // Its two arcs could not share a least flow, and would both be filled for a profit.
        if arc.lower() != 0.0 || sense * arc.cost() < 0.0 || arc.gain() > 1.0 {
            let cause =
                "a two-way link cannot have a lower bound, earn, or gain flow; give each way a row";
            return Err(Error::new(cause).at(line));
        }
        let name = network.arc_name(id).map(|name| format!("{name} (back)"));
        let back = network.add_arc(
            &name.unwrap_or_default(),
            ends::with_ends(&arc, arc.head(), arc.tail()),
        )?;
        problem.ways_back.insert(id, back);
        if let Some(&bounds) = problem.withheld_bounds.get(&id) {
            problem.withheld_bounds.insert(back, bounds);
        }
    }
    problem.forbidden_arcs = problem.withheld_bounds.keys().copied().collect();
    problem.own_arcs = problem.network.arc_count();
    Ok(())
}
