//! A validated network.

use std::borrow::Cow;

use crate::names::{NameIndex, Names};
use crate::{Arc, ArcFault, ArcId, MAX_ARCS, MAX_NODES, ModelError, NodeId, accurate_sum};

/// A generalized minimum-cost flow problem, as [the crate's documentation](crate) defines it.
///
/// Its data is always valid: [`NetworkBuilder`](crate::NetworkBuilder) and the edits here refuse
/// what is not, and a refused edit changes nothing. Edits keep every id.
#[derive(Clone, Debug, Default)]
pub struct Network {
    supplies: Vec<f64>,
    arcs: Vec<Arc>,
    node_names: Names,
    node_index: NameIndex,
    arc_names: Names,
}

impl PartialEq for Network {
    fn eq(&self, other: &Network) -> bool {
        (&self.supplies, &self.arcs) == (&other.supplies, &other.arcs)
            && (&self.node_names, &self.arc_names) == (&other.node_names, &other.arc_names)
    }
}

impl Network {
    /// The number of nodes, the slack node aside.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    /// The number of arcs.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The ordinary nodes, in order.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::from_index)
    }

    /// The arcs' ids, in order.
    pub fn arc_ids(&self) -> impl ExactSizeIterator<Item = ArcId> + Clone + use<> {
        (0..self.arc_count()).map(ArcId::from_index)
    }

    /// Every arc, by [`ArcId::index`].
    #[inline]
    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// One arc, if the network has it.
    #[inline]
    pub fn arc(&self, arc: ArcId) -> Option<&Arc> {
        self.arcs.get(arc.index())
    }

    /// Every supply, by [`NodeId::index`]. A demand is a negative supply.
    #[inline]
    pub fn supplies(&self) -> &[f64] {
        &self.supplies
    }

    /// One node's supply; 0 for the slack node.
    #[inline]
    pub fn supply(&self, node: NodeId) -> f64 {
        node.value_in(&self.supplies)
    }

    /// The node's name, if it has one.
    pub fn node_name(&self, node: NodeId) -> Option<&str> {
        self.node_names.get(node.index()?)
    }

    /// The arc's name, if it has one.
    pub fn arc_name(&self, arc: ArcId) -> Option<&str> {
        self.arc_names.get(arc.index())
    }

    /// The node's name, or else its number.
    pub fn node_label(&self, node: NodeId) -> Cow<'_, str> {
        self.node_name(node)
            .map_or_else(|| node.to_string().into(), Cow::from)
    }

    /// The arc's name, or else its number.
    pub fn arc_label(&self, arc: ArcId) -> Cow<'_, str> {
        self.arc_name(arc)
            .map_or_else(|| arc.to_string().into(), Cow::from)
    }

    /// Whether any node has a name.
    pub fn has_node_names(&self) -> bool {
        !self.node_names.is_empty()
    }

    /// Whether any arc has a name.
    pub fn has_arc_names(&self) -> bool {
        !self.arc_names.is_empty()
    }

    /// The node with this name, in constant time.
    #[inline]
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.node_index
            .find(&self.node_names, name)
            .map(NodeId::from_index)
    }

    /// The first arc with this name, in time linear in the arcs. Arc names need not be unique.
    pub fn find_arc(&self, name: &str) -> Option<ArcId> {
        self.arc_ids().find(|&arc| self.arc_name(arc) == Some(name))
    }

    /// `Σ cost·flow`, given one flow an arc.
    pub fn cost_of(&self, flows: &[f64]) -> f64 {
        accurate_sum(
            self.arcs
                .iter()
                .zip(flows)
                .map(|(arc, flow)| arc.cost() * flow),
        )
    }

    /// Adds a node; an empty name is no name.
    ///
    /// # Errors
    /// The supply is not finite, the name is taken, or the network is full.
    pub fn add_node(&mut self, name: &str, supply: f64) -> Result<NodeId, ModelError> {
        let index = self.node_count();
        let node = NodeId::from_index(index);
        if index >= MAX_NODES {
            return Err(ModelError::TooManyNodes);
        }
        if !supply.is_finite() {
            let node = name_or(name, node);
            return Err(ModelError::Supply { node, supply });
        }
        if !name.is_empty() {
            if self.find_node(name).is_some() {
                return Err(ModelError::DuplicateNode(name.to_owned()));
            }
            self.node_names.push(index, name);
            self.node_index.insert(&self.node_names, index);
        }
        self.supplies.push(supply);
        Ok(node)
    }

    /// Adds an arc; an empty name is no name.
    ///
    /// # Errors
    /// The arc has an [`ArcFault`], or the network is full.
    #[inline]
    pub fn add_arc(&mut self, name: &str, arc: Arc) -> Result<ArcId, ModelError> {
        let index = self.arc_count();
        if index >= MAX_ARCS {
            return Err(ModelError::TooManyArcs);
        }
        arc.validate(self.node_count())
            .map_err(|fault| self.refuse_next_arc(name, fault))?;
        self.arc_names.push(index, name);
        self.arcs.push(arc);
        Ok(ArcId::from_index(index))
    }

    /// Replaces an arc's data, its ends included. Its name stays.
    ///
    /// # Errors
    /// There is no such arc, or the new data has an [`ArcFault`].
    #[inline]
    pub fn set_arc(&mut self, id: ArcId, arc: Arc) -> Result<(), ModelError> {
        if id.index() >= self.arc_count() {
            return Err(ModelError::UnknownArc(id));
        }
        arc.validate(self.node_count())
            .map_err(|fault| self.refuse_arc(id, fault))?;
        self.arcs[id.index()] = arc;
        Ok(())
    }

    /// Replaces a node's supply.
    ///
    /// # Errors
    /// The node is unknown or the slack node, or the supply is not finite.
    pub fn set_supply(&mut self, node: NodeId, supply: f64) -> Result<(), ModelError> {
        let index = node.index().ok_or(ModelError::SlackSupply)?;
        if !supply.is_finite() {
            let node = self.node_label(node).into_owned();
            return Err(ModelError::Supply { node, supply });
        }
        *self
            .supplies
            .get_mut(index)
            .ok_or(ModelError::UnknownNode(node))? = supply;
        Ok(())
    }

    /// Negates every cost, so that minimising the result maximises the original.
    pub fn negate_costs(&mut self) {
        for arc in &mut self.arcs {
            *arc = arc.with_cost(0.0 - arc.cost());
        }
    }

    pub(crate) fn reserve_arcs(&mut self, more: usize) {
        // Only a hint: when it cannot be had, the list grows as arcs arrive.
        let _ = self.arcs.try_reserve_exact(more.min(MAX_ARCS));
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.arcs.shrink_to_fit();
        self.supplies.shrink_to_fit();
    }

    #[cold]
    fn refuse_arc(&self, id: ArcId, fault: ArcFault) -> ModelError {
        let arc = self.arc_label(id).into_owned();
        ModelError::Arc { arc, fault }
    }

    #[cold]
    pub(crate) fn refuse_next_arc(&self, name: &str, fault: ArcFault) -> ModelError {
        let arc = name_or(name, ArcId::from_index(self.arc_count()));
        ModelError::Arc { arc, fault }
    }
}

fn name_or(name: &str, number: impl ToString) -> String {
    if name.is_empty() {
        number.to_string()
    } else {
        name.to_owned()
    }
}
