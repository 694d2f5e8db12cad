//! Pictures of a network and its solution, as SVG or as Graphviz DOT.
//!
//! ```
//! use gainflow::draw::Drawing;
//! use gainflow::{Arc, NetworkBuilder, NodeId, Settings, solve};
//!
//! let mut builder = NetworkBuilder::new();
//! let farm = builder.add_named_node("Smith & Sons", -9.0)?;
//! builder.add_arc(Arc::new(NodeId::SLACK, farm).with_cost(1.8).with_gain(0.9))?;
//! let network = builder.build();
//!
//! let report = solve(&network, &Settings::default())?;
//! let solution = report.outcome().solution().expect("the canal has no limit");
//! let svg = Drawing::new(&network).with_solution(solution).to_svg()?;
//! assert!(svg.contains("Smith &amp; Sons") && svg.contains("price 2"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bands;
mod dot;
mod labels;
mod layers;
mod layout;
mod periods;
mod scene;
mod selection;
mod svg;

use gainflow_model::{ArcId, BasisStatus, Network, NodeId, Solution};

use crate::explain::{Conflict, Route};

/// The most nodes in one picture. Of a larger neighbourhood, conflict or route, this many are shown.
pub const MAX_DRAWN_NODES: usize = 120;

/// The most arcs in a picture of a whole network.
pub const MAX_DRAWN_ARCS: usize = 400;

/// What to draw. Everything but the network is optional, and values that an array lacks count as 0.
#[derive(Clone, Debug)]
pub struct Drawing<'a> {
    network: &'a Network,
    title: &'a str,
    flows: Option<&'a [f64]>,
    potentials: Option<&'a [f64]>,
    basis: Option<&'a BasisStatus>,
    entering: Option<ArcId>,
    leaving: Option<ArcId>,
    conflict: Option<&'a Conflict>,
    route: Option<&'a Route>,
    center: Option<(NodeId, usize)>,
    units: &'a [f64],
    /// Sorted.
    hidden: &'a [NodeId],
    cost_sign: f64,
    numbers_arcs: bool,
}

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// The network is too large to read in one picture; [`Drawing::around`] shows a part.
    #[error("one picture holds at most {MAX_DRAWN_NODES} nodes and {MAX_DRAWN_ARCS} arcs")]
    TooLarge,
    /// This node, to be drawn, is not an ordinary node of the network.
    #[error("there is no node {0} to draw")]
    UnknownNode(NodeId),
}

impl<'a> Drawing<'a> {
    /// The whole network, with its supplies, bounds, costs and gains.
    pub fn new(network: &'a Network) -> Drawing<'a> {
        Drawing {
            network,
            title: "",
            flows: None,
            potentials: None,
            basis: None,
            entering: None,
            leaving: None,
            conflict: None,
            route: None,
            center: None,
            units: &[],
            hidden: &[],
            cost_sign: 1.0,
            numbers_arcs: false,
        }
    }

    /// Puts a line of text above the picture.
    #[must_use]
    pub fn with_title(self, title: &'a str) -> Drawing<'a> {
        Drawing { title, ..self }
    }

    /// Shows one flow an arc by the arc's width, and marks the full arcs.
    #[must_use]
    pub fn with_flows(self, flows: &'a [f64]) -> Drawing<'a> {
        Drawing {
            flows: Some(flows),
            ..self
        }
    }

    /// Shows one potential a node as its price.
    #[must_use]
    pub fn with_potentials(self, potentials: &'a [f64]) -> Drawing<'a> {
        Drawing {
            potentials: Some(potentials),
            ..self
        }
    }

    /// Shows a solution's flows and prices.
    #[must_use]
    pub fn with_solution(self, solution: &'a Solution) -> Drawing<'a> {
        self.with_flows(solution.flows())
            .with_potentials(solution.potentials())
    }

    /// Colours the basis trees and their cycles.
    #[must_use]
    pub fn with_basis(self, basis: &'a BasisStatus) -> Drawing<'a> {
        Drawing {
            basis: Some(basis),
            ..self
        }
    }

    /// Marks the arc that enters the basis in a pivot.
    #[must_use]
    pub fn with_entering(self, arc: ArcId) -> Drawing<'a> {
        Drawing {
            entering: Some(arc),
            ..self
        }
    }

    /// Marks the arc that leaves the basis in a pivot.
    #[must_use]
    pub fn with_leaving(self, arc: ArcId) -> Drawing<'a> {
        Drawing {
            leaving: Some(arc),
            ..self
        }
    }

    /// Marks a conflict's nodes and binding bounds. Of a large network, only those are drawn.
    #[must_use]
    pub fn with_conflict(self, conflict: &'a Conflict) -> Drawing<'a> {
        Drawing {
            conflict: Some(conflict),
            ..self
        }
    }

    /// Marks the arcs of an unbounded route. Of a large network, only its nodes are drawn.
    #[must_use]
    pub fn with_route(self, route: &'a Route) -> Drawing<'a> {
        Drawing {
            route: Some(route),
            ..self
        }
    }

    /// Draws only the nodes within `radius` arcs of a node. Parallel arcs are then drawn as one,
    /// and the arcs that leave the picture are summed at each node.
    #[must_use]
    pub fn around(self, node: NodeId, radius: usize) -> Drawing<'a> {
        Drawing {
            center: Some((node, radius)),
            ..self
        }
    }

    /// Labels each arc in a unit of its own: its flow and bounds are multiplied by its factor, and
    /// its cost is divided by it. A missing factor is 1.
    #[must_use]
    pub fn with_arc_units(self, units: &'a [f64]) -> Drawing<'a> {
        Drawing { units, ..self }
    }

    /// Leaves these nodes, which are sorted and have no arcs, out of a whole picture.
    #[cfg(feature = "io-text")]
    pub(crate) fn without(self, hidden: &'a [NodeId]) -> Drawing<'a> {
        Drawing { hidden, ..self }
    }

    /// Shows every arc, and by its number if it has no name, for a text that refers to arcs so.
    pub(crate) fn with_arc_numbers(self) -> Drawing<'a> {
        Drawing {
            numbers_arcs: true,
            ..self
        }
    }

    /// Shows costs and prices with the other sign, for a network that stands for a maximisation.
    #[must_use]
    pub fn with_negated_costs(self) -> Drawing<'a> {
        Drawing {
            cost_sign: -1.0,
            ..self
        }
    }

    /// The picture as an SVG document, laid out in layers from left to right.
    ///
    /// A model over many periods gets a row for each period, and any other long network is wrapped.
    /// If many arcs have no flow, they are left out and counted in a note.
    ///
    /// # Errors
    /// See [`DrawError`].
    pub fn to_svg(&self) -> Result<String, DrawError> {
        Ok(svg::Svg(&scene::Scene::new(self)?).to_string())
    }

    /// The picture in the DOT language, for Graphviz to lay out.
    ///
    /// # Errors
    /// See [`DrawError`].
    pub fn to_dot(&self) -> Result<String, DrawError> {
        Ok(dot::Dot(&scene::Scene::new(self)?).to_string())
    }
}
