//! A problem that never changes, shared by a network and the results for it.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use gainflow::account::Account;
use gainflow::draw::Drawing;
use gainflow::io::{Format, Problem, write_file, write_problem};
use gainflow::{ArcId, Network};
use numpy::PyArray1;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::arrays::{Array, Positions, node_at, position_of};
use crate::error::{bad_input, of_reader};
use crate::stored;

#[pyclass(frozen, module = "gainflow._native")]
#[derive(Clone, Serialize, Deserialize)]
pub struct Model {
    pub problem: Arc<Problem>,
    /// What the first node or arc without a name is called: 1 in a file, 0 in memory.
    #[pyo3(get)]
    first_number: u8,
}

impl Model {
    pub fn in_memory(problem: Problem) -> Model {
        Model {
            problem: Arc::new(problem),
            first_number: 0,
        }
    }

    pub fn in_file(problem: Problem) -> Model {
        Model {
            first_number: 1,
            ..Model::in_memory(problem)
        }
    }

    pub fn network(&self) -> &Network {
        self.problem.network()
    }

    /// The problem for texts and pictures. The library counts what has no name from 1, so what
    /// Python counts from 0 gets its position as a name.
    pub fn labelled(&self) -> PyResult<Cow<'_, Problem>> {
        let (problem, network) = (&*self.problem, self.network());
        if self.first_number == 1 || problem.format() == Some(Format::Calvin) {
            return Ok(Cow::Borrowed(problem));
        }
        let mut named = Network::default();
        for (position, node) in network.node_ids().enumerate() {
            let name = network.node_name(node).map(Cow::from);
            let name = name.unwrap_or_else(|| position.to_string().into());
            named
                .add_node(&name, network.supply(node))
                .map_err(bad_input)?;
        }
        for (id, &arc) in network.arc_ids().zip(network.arcs()) {
            let name = match network.arc_name(id) {
                None if id.index() < problem.arc_count() => format!("arc {}", id.index()).into(),
                name => Cow::from(name.unwrap_or_default()),
            };
            named.add_arc(&name, arc).map_err(bad_input)?;
        }
        let mut labelled = problem.clone();
        labelled.replace_network(named);
        Ok(Cow::Owned(labelled))
    }

    fn arc_ids(&self) -> impl Iterator<Item = ArcId> {
        (0..self.problem.arc_count()).map(ArcId::from_index)
    }
}

/// The whole drawing, or the part within a radius of a node, as SVG.
pub fn render(drawing: Drawing<'_>, around: Option<(i64, usize)>) -> PyResult<String> {
    let drawing = match around {
        Some((node, radius)) => drawing.around(node_at(node), radius),
        None => drawing,
    };
    let advise = |error| bad_input(format_args!("{error}; choose a part with around=NODE"));
    drawing.to_svg().map_err(advise)
}

/// Whether an integer could stand for this name.
fn is_number(name: &str) -> bool {
    name.bytes()
        .all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte))
}

#[pymethods]
impl Model {
    #[getter]
    fn node_count(&self) -> usize {
        self.problem.node_count()
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.problem.arc_count()
    }

    fn size(&self) -> String {
        Account::new(&self.problem).size()
    }

    fn warnings(&self) -> Vec<String> {
        self.problem.warnings().to_vec()
    }

    /// The table, the heading and the role of each column that was read. One of several tables in
    /// memory is called `nodes[1]`.
    fn columns(&self) -> Vec<(&str, &str, &str)> {
        let columns = self.problem.columns().iter();
        columns
            .map(|it| {
                let is_one_of_several =
                    it.part().starts_with(it.table()) && it.part().ends_with(']');
                let table = if is_one_of_several {
                    it.part()
                } else {
                    it.table()
                };
                (table, it.heading(), it.reading())
            })
            .collect()
    }

    /// The network's cost as the input's objective.
    fn objective(&self, cost: f64) -> f64 {
        self.problem.objective(cost)
    }

    fn ends<'py>(&self, py: Python<'py>) -> (Array<'py, i64>, Array<'py, i64>) {
        let ends = self.arc_ids().map(|id| self.problem.ends(id));
        let (tail, head) = ends
            .map(|it| (position_of(it.0), position_of(it.1)))
            .unzip();
        (PyArray1::from_vec(py, tail), PyArray1::from_vec(py, head))
    }

    /// An arc that a change has closed shows the bounds that it would have if open.
    fn bounds<'py>(&self, py: Python<'py>) -> (Array<'py>, Array<'py>) {
        let bounds = self.arc_ids().map(|id| self.problem.bounds(id));
        let (mut lower, mut upper): (Vec<_>, Vec<_>) = bounds.unzip();
        for (id, bounds) in self.problem.closed_arcs() {
            (lower[id.index()], upper[id.index()]) = bounds;
        }
        (PyArray1::from_vec(py, lower), PyArray1::from_vec(py, upper))
    }

    fn costs<'py>(&self, py: Python<'py>) -> Array<'py> {
        let arcs = self.arc_ids().zip(self.network().arcs());
        let mut costs: Vec<_> = arcs
            .map(|(id, arc)| self.problem.cost(id, arc.cost()))
            .collect();
        for (id, _) in self.problem.closed_arcs() {
            costs[id.index()] = self.problem.objective(f64::INFINITY);
        }
        PyArray1::from_vec(py, costs)
    }

    fn is_maximization(&self) -> bool {
        self.problem.is_maximization()
    }

    /// For each node with a range, the end that an edit of its supply moves; NaN for the others.
    fn supply_limits<'py>(&self, py: Python<'py>, nodes: Positions<'py>) -> PyResult<Array<'py>> {
        let limit = |&node| self.problem.supply_limit(node_at(node)).unwrap_or(f64::NAN);
        Ok(PyArray1::from_iter(py, nodes.as_slice()?.iter().map(limit)))
    }

    /// Returns notes on what the format changes.
    fn write(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<Vec<String>> {
        let format = match format {
            Some(name) => (name.parse()).map_err(|error| bad_input(format!("format: {error}")))?,
            None => Format::from_path(&path).ok_or_else(|| {
                let name = path.display();
                bad_input(format!(
                    "the name {name} does not tell a format; give one, as in format=\"json\""
                ))
            })?,
        };
        py.detach(|| write_file(path, |out| write_problem(&self.problem, format, out)))
            .map_err(of_reader)
    }

    fn gains<'py>(&self, py: Python<'py>) -> Array<'py> {
        let arcs = self.arc_ids().zip(self.network().arcs());
        PyArray1::from_iter(py, arcs.map(|(_, arc)| arc.gain()))
    }

    fn supplies<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_iter(
            py,
            self.problem
                .node_ids()
                .map(|node| self.problem.supply(node)),
        )
    }

    /// The names of all nodes, those that a reader added too; `None` if no node has one.
    fn node_names(&self) -> Option<Vec<Option<&str>>> {
        let network = self.network();
        let names = network.node_ids().map(|node| network.node_name(node));
        network.has_node_names().then(|| names.collect())
    }

    /// `None` if no arc has a name.
    fn arc_names(&self) -> Option<Vec<Option<Cow<'_, str>>>> {
        let (network, are_links) = (self.network(), self.is_link_table());
        let has_name = |id| are_links || network.arc_name(id).is_some();
        let name = |id| has_name(id).then(|| self.problem.arc_label(id));
        (are_links || network.has_arc_names()).then(|| self.arc_ids().map(name).collect())
    }

    fn has_numbers_as_node_names(&self) -> bool {
        let network = self.network();
        (network
            .node_ids()
            .filter_map(|node| network.node_name(node)))
        .any(is_number)
    }

    fn has_numbers_as_arc_names(&self) -> bool {
        (self.arc_ids().filter_map(|id| self.network().arc_name(id))).any(is_number)
    }

    /// Whether a node has a supply and no arc, which is how bounds that cross are stated.
    fn has_stranded_supply(&self) -> bool {
        let network = self.network();
        let mut has_arc = vec![false; network.node_count() + 1];
        for arc in network.arcs() {
            has_arc[arc.tail().number()] = true;
            has_arc[arc.head().number()] = true;
        }
        (network.node_ids()).any(|node| !has_arc[node.number()] && network.supply(node) != 0.0)
    }

    fn is_link_table(&self) -> bool {
        self.problem.format() == Some(Format::Calvin)
    }

    fn svg(&self, py: Python<'_>, around: Option<(i64, usize)>) -> PyResult<String> {
        py.detach(|| Account::new(&*self.labelled()?).draw_data(|whole| render(whole, around)))
    }

    fn encode(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        stored::encode(py, self)
    }

    #[staticmethod]
    fn decode(py: Python<'_>, data: &[u8]) -> PyResult<Model> {
        stored::decode(py, data)
    }
}
