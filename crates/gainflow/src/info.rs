//! A network's size, shape and ranges, and what looks wrong in it, without solving.
//!
//! ```
//! use gainflow::info::{Info, Warning};
//! use gainflow::{Arc, NetworkBuilder};
//!
//! let mut builder = NetworkBuilder::new();
//! let (dam, town) = (builder.add_node(5.0)?, builder.add_node(-8.0)?);
//! builder.add_arc(Arc::new(dam, town).with_cost(2.0))?;
//!
//! let info = Info::new(&builder.build());
//! assert_eq!((info.components, info.costs), (1, Some(2.0..=2.0)));
//! assert_eq!(info.warnings, [Warning::Unbalanced(vec![dam])]);
//! # Ok::<(), gainflow::ModelError>(())
//! ```

use std::ops::RangeInclusive;

use gainflow_model::{Arc, ArcId, Network, NodeId, STAND_IN, accurate_sum};

use crate::topology::{Incidence, components};

/// Beyond this ratio, the smallest values are below the default tolerance of the largest.
const WIDE_RATIO: f64 = 1e9;

/// Facts about a network. Each range covers the magnitudes that are finite and not 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// The number of parts that only the slack node joins.
    pub components: usize,
    /// The number of nodes in the largest of them.
    pub largest_component: usize,
    /// Arcs from or to the slack node.
    pub slack_arcs: usize,
    /// Arcs from an ordinary node to itself.
    pub self_loops: usize,
    /// Arcs with the tail and head of an earlier one.
    pub parallel_arcs: usize,
    /// Arcs with equal bounds.
    pub fixed_arcs: usize,
    /// Arcs without an upper bound.
    pub unlimited_arcs: usize,
    /// Arcs whose gain is not 1. A network without any is pure.
    pub arcs_with_gain: usize,
    /// The sum of the positive supplies.
    pub total_supply: f64,
    /// The sum of the demands, as a positive number.
    pub total_demand: f64,
    /// The range of the costs.
    pub costs: Option<RangeInclusive<f64>>,
    /// The range of the bounds.
    pub bounds: Option<RangeInclusive<f64>>,
    /// The range of the gains.
    pub gains: Option<RangeInclusive<f64>>,
    /// The range of the supplies.
    pub supplies: Option<RangeInclusive<f64>>,
    /// What looks like a mistake, each kind at most once.
    pub warnings: Vec<Warning>,
}

/// Something legal that is often a mistake.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// These nodes have no arcs.
    Isolated(Vec<NodeId>),
    /// These nodes cannot balance within the bounds of their own arcs.
    CannotBalance(Vec<NodeId>),
    /// The components of these nodes have no gains and no slack arcs, yet their supplies do not add up to 0.
    Unbalanced(Vec<NodeId>),
    /// These arcs have a finite bound of `1e10` or more, which can hide that the network is unbounded.
    HugeBounds(Vec<ArcId>),
    /// These arcs have a gain within `1e-6` of 1 that is not 1, which can make cycles nearly singular.
    GainsNearOne(Vec<ArcId>),
    /// The costs span more than nine powers of ten.
    WideCosts,
    /// The gains span more than nine powers of ten.
    WideGains,
}

impl Info {
    /// Surveys a network, in the time it takes to sort its arcs.
    pub fn new(network: &Network) -> Info {
        let ends = network.arcs().iter().map(|arc| (arc.tail(), arc.head()));
        Info::counting(network, network.node_count(), ends.collect())
    }

    /// Counts only the first `nodes` nodes, and the first arcs, which have these `ends` among them.
    pub(crate) fn counting(
        network: &Network,
        nodes: usize,
        mut ends: Vec<(NodeId, NodeId)>,
    ) -> Info {
        let (arcs, supplies) = (network.arcs(), network.supplies());
        let counted = &arcs[..ends.len()];
        let count = |test: fn(&Arc) -> bool| counted.iter().filter(|arc| test(arc)).count();
        let incidence = Incidence::new(network);
        let groups = components(network, &incidence, network.node_ids(), |_| true);
        let size = |group: &Vec<NodeId>| group.iter().filter(|node| node.number() <= nodes).count();
        let sizes = groups.iter().map(size).filter(|&size| size > 0);
        let is_loop = |(tail, head): &&(NodeId, NodeId)| tail == head && !tail.is_slack();
        let self_loops = ends.iter().filter(is_loop).count();
        ends.sort_unstable();
        ends.dedup();
        let costs = range(arcs.iter().map(Arc::cost));
        let gains = range(arcs.iter().map(Arc::gain));

        let mut warnings = node_warnings(network, &incidence, &groups);
        warnings.extend(arc_warnings(network));
        for (range, warning) in [(&costs, Warning::WideCosts), (&gains, Warning::WideGains)] {
            if range
                .as_ref()
                .is_some_and(|range| range.end() / range.start() > WIDE_RATIO)
            {
                warnings.push(warning);
            }
        }
        Info {
            components: sizes.clone().count(),
            largest_component: sizes.max().unwrap_or(0),
            slack_arcs: count(touches_slack),
            self_loops,
            parallel_arcs: counted.len() - ends.len(),
            fixed_arcs: count(|arc| arc.lower() == arc.upper()),
            unlimited_arcs: count(|arc| arc.upper().is_infinite()),
            arcs_with_gain: count(|arc| arc.gain() != 1.0),
            total_supply: accurate_sum(supplies.iter().map(|supply| supply.max(0.0))),
            total_demand: accurate_sum(supplies.iter().map(|supply| (-supply).max(0.0))),
            costs,
            bounds: range(arcs.iter().flat_map(|arc| [arc.lower(), arc.upper()])),
            gains,
            supplies: range(supplies.iter().copied()),
            warnings,
        }
    }
}

fn touches_slack(arc: &Arc) -> bool {
    arc.tail().is_slack() || arc.head().is_slack()
}

fn range(values: impl Iterator<Item = f64>) -> Option<RangeInclusive<f64>> {
    let sizes = values
        .map(f64::abs)
        .filter(|size| *size != 0.0 && size.is_finite());
    let (least, most) = sizes.fold((f64::INFINITY, 0.0_f64), |(least, most), size| {
        (least.min(size), most.max(size))
    });
    (least <= most).then_some(least..=most)
}

/// Whether the sum is positive by more than the default tolerance.
fn is_positive(terms: impl Iterator<Item = f64> + Clone) -> bool {
    let largest = terms.clone().map(f64::abs).fold(1.0, f64::max);
    accurate_sum(terms) > gainflow_model::Tolerance::default().value() * largest
}

fn node_warnings(network: &Network, incidence: &Incidence, groups: &[Vec<NodeId>]) -> Vec<Warning> {
    let arcs_at = |node| {
        incidence
            .at(node)
            .iter()
            .map(|id| &network.arcs()[id.index()])
    };
    let cannot_balance = |node: NodeId| {
        [1.0, -1.0].into_iter().any(|sign| {
            let entries = arcs_at(node).flat_map(|arc| arc.column().map(|entry| (arc, entry)));
            let least = entries
                .filter(|(_, (end, coefficient))| *end == node && *coefficient != 0.0)
                .map(|(arc, (_, coefficient))| (arc, sign * coefficient))
                .map(|(arc, slope)| (slope * arc.lower()).min(slope * arc.upper()));
            is_positive(least.chain([-sign * network.supply(node)]))
        })
    };
    let is_unbalanced = |group: &&Vec<NodeId>| {
        let mut arcs = group.iter().flat_map(|&node| arcs_at(node));
        let supplies = group.iter().map(|&node| network.supply(node));
        group.len() > 1
            && arcs.all(|arc| arc.gain() == 1.0 && !touches_slack(arc))
            && (is_positive(supplies.clone()) || is_positive(supplies.map(|supply| -supply)))
    };
    let nodes = network.node_ids();
    let isolated = nodes.clone().filter(|&node| incidence.at(node).is_empty());
    let unbalanced = groups.iter().filter(is_unbalanced).map(|group| group[0]);
    let warnings = [
        listed(isolated, Warning::Isolated),
        listed(
            nodes.filter(|&node| cannot_balance(node)),
            Warning::CannotBalance,
        ),
        listed(unbalanced, Warning::Unbalanced),
    ];
    warnings.into_iter().flatten().collect()
}

fn arc_warnings(network: &Network) -> impl Iterator<Item = Warning> {
    let those = |test: fn(&Arc) -> bool| {
        network
            .arc_ids()
            .filter(move |id| test(&network.arcs()[id.index()]))
    };
    let huge = those(|arc| {
        let is_huge = |bound: f64| (STAND_IN..f64::INFINITY).contains(&bound.abs());
        is_huge(arc.lower()) || is_huge(arc.upper())
    });
    let near_one = those(|arc| arc.gain() != 1.0 && (arc.gain() - 1.0).abs() < 1e-6);
    let warnings = [
        listed(huge, Warning::HugeBounds),
        listed(near_one, Warning::GainsNearOne),
    ];
    warnings.into_iter().flatten()
}

fn listed<T>(items: impl Iterator<Item = T>, warning: fn(Vec<T>) -> Warning) -> Option<Warning> {
    let items: Vec<T> = items.collect();
    (!items.is_empty()).then(|| warning(items))
}
