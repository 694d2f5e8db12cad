//! Solving once, and solving again after edits.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{self, OnceLock};

use gainflow_basis::forest::BasicArc;
use gainflow_model::{Arc, ArcId, BasisStatus, ModelError, Network, NodeId, Outcome};

use crate::control::{Halt, Monitor, Phase, Settings};
use crate::report::{BasisMismatch, Report, SolveError};
use crate::start;
use crate::state::{Adjacency, Snapshot, State, Table};
use crate::verdict::{self, Proven};

/// Solves a network from nothing.
///
/// # Errors
/// No answer passes the proof check. Infeasibility, unboundedness and limits are outcomes, not errors.
pub fn solve(network: &Network, settings: &Settings) -> Result<Report, SolveError> {
    let mut monitor = Monitor::new(settings);
    let mut state = None;
    let first = solve_cold(network, &mut state, &mut monitor);
    conclude(network, first, &mut state, &mut monitor)
}

fn solve_cold(
    network: &Network,
    state: &mut Option<State>,
    monitor: &mut Monitor<'_>,
) -> Result<Proven, Halt> {
    monitor.begin(Phase::Presolve);
    let survey = start::Survey::new(network, monitor.settings);
    monitor.check_clock()?;
    let overload = survey.overload();
    if let Some(proven) = overload.and_then(|at| verdict::prove_overload(network, at, monitor)) {
        *state = Some(survey.into_anchored());
        return Ok(proven);
    }
    verdict::attempt(network, state.insert(survey.find_basis(monitor)?), monitor)
}

/// Reports on a solve whose `first` attempt ended at `state`, after retrying if that broke down.
fn conclude(
    network: &Network,
    first: Result<Proven, Halt>,
    state: &mut Option<State>,
    monitor: &mut Monitor<'_>,
) -> Result<Report, SolveError> {
    let (result, attempts) = verdict::retry(network, first, state, monitor);
    let (outcome, residuals) = match result {
        Ok(Proven { outcome, residuals }) => (outcome, Some(residuals)),
        Err(Halt::Limit(limit)) => (Outcome::Stopped(limit), None),
        Err(Halt::Breakdown(cause)) => {
            *state = None;
            return Err(SolveError::Undecided { cause });
        }
    };
    let concluded = state.as_ref().filter(|_| residuals.is_some());
    Ok(Report {
        outcome,
        residuals,
        basis: concluded.map(State::basis),
        cycle_count: concluded.map_or(0, |state| state.forest().cycle_count()),
        iterations: monitor.iterations,
        attempts,
        solve_time: monitor.elapsed(),
    })
}

/// A network with its latest basis, from which each solve starts.
///
/// Edits keep every id, and one that is refused changes nothing. The first solve is that of [`solve`],
/// presolve included; later ones use the dual simplex where edits have made the basis infeasible.
///
/// ```
/// use gainflow_model::{Arc, NetworkBuilder, NodeId};
/// use gainflow_simplex::{Settings, Solver};
///
/// let mut builder = NetworkBuilder::new();
/// let town = builder.add_node(-8.0)?;
/// let river = builder.add_arc(Arc::new(NodeId::SLACK, town).with_upper(10.0).with_cost(1.0))?;
/// builder.add_arc(Arc::new(NodeId::SLACK, town).with_cost(5.0))?;
///
/// let mut solver = Solver::new(builder.build(), Settings::default());
/// assert_eq!(solver.solve()?.outcome().objective(), Some(8.0));
/// solver.set_bounds(river, 0.0, 6.0)?;
/// assert_eq!(solver.solve()?.outcome().objective(), Some(16.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Solver {
    network: Network,
    settings: Settings,
    state: Option<State>,
    /// Whether the state was optimal, with its flows solved, before the edits in `edited`.
    was_optimal: bool,
    /// The arcs whose edits the state has yet to see.
    edited: Vec<usize>,
    /// Built when the dual simplex first needs it, and shared between clones.
    adjacency: sync::Arc<OnceLock<Adjacency>>,
    /// Differs after every change, from that of every other solver.
    version: u64,
    /// The version this was cloned from, and the only arcs whose data can differ from that one's.
    lineage: Option<(u64, Vec<usize>)>,
}

fn new_version() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Clone for Solver {
    fn clone(&self) -> Solver {
        Solver {
            network: self.network.clone(),
            settings: self.settings.clone(),
            state: self.state.clone(),
            was_optimal: self.was_optimal,
            edited: self.edited.clone(),
            adjacency: self.adjacency.clone(),
            version: new_version(),
            lineage: Some((self.version, self.edited.clone())),
        }
    }
}

impl Solver {
    /// A solver that has no basis yet.
    pub fn new(network: Network, settings: Settings) -> Solver {
        Solver {
            network,
            settings,
            state: None,
            was_optimal: false,
            edited: Vec::new(),
            adjacency: sync::Arc::default(),
            version: new_version(),
            lineage: None,
        }
    }

    /// The network with every edit so far.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Gives the network back.
    pub fn into_network(self) -> Network {
        self.network
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Replaces the settings. The basis stays.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Solves from the latest basis, or from nothing if there is none. Fails as [`solve`] does.
    pub fn solve(&mut self) -> Result<Report, SolveError> {
        let monitor = &mut Monitor::new(&self.settings);
        self.version = new_version();
        self.edited.sort_unstable();
        self.edited.dedup();
        let first = match &mut self.state {
            None => solve_cold(&self.network, &mut self.state, monitor),
            Some(state) if self.was_optimal => {
                verdict::resolve(&self.network, state, &self.edited, &self.adjacency, monitor)
            }
            Some(state) => verdict::restart(&self.network, state, &self.adjacency, monitor),
        };
        self.edited.clear();
        let report = conclude(&self.network, first, &mut self.state, monitor);
        self.was_optimal = report
            .as_ref()
            .is_ok_and(|report| report.outcome().solution().is_some());
        report
    }

    /// Makes the next solve start from this basis, repaired where it is singular or incomplete.
    ///
    /// # Errors
    /// It has another number of arcs than the network, or anchors an unknown node.
    pub fn load_basis(&mut self, basis: &BasisStatus) -> Result<(), BasisMismatch> {
        if basis.arcs().len() != self.network.arc_count() {
            return Err(BasisMismatch::ArcCount {
                basis: basis.arcs().len(),
                network: self.network.arc_count(),
            });
        }
        let nodes = 1..=self.network.node_count();
        if let Some(&node) = basis
            .anchors()
            .iter()
            .find(|node| !nodes.contains(&node.number()))
        {
            return Err(BasisMismatch::UnknownAnchor(node));
        }
        let anchors = basis
            .anchors()
            .iter()
            .map(|node| node.number() as u32)
            .collect();
        self.state = None;
        self.state = Some(State::new(
            Table::new(&self.network),
            Snapshot {
                statuses: basis.arcs().to_vec(),
                anchors,
            },
        ));
        (self.was_optimal, self.version) = (false, new_version());
        Ok(())
    }

    /// Takes on the network, basis and settings of `base`, as a clone would.
    ///
    /// If this solver is a clone of `base` as it stands, and no node or arc has been added since,
    /// only the basis and the edited arcs are copied. That makes a sweep of scenarios cheap.
    pub fn restore(&mut self, base: &Solver) {
        if self.try_restore(base).is_none() {
            *self = base.clone();
        }
    }

    fn try_restore(&mut self, base: &Solver) -> Option<()> {
        let (_, touched) = self
            .lineage
            .as_mut()
            .filter(|(origin, _)| *origin == base.version)?;
        let (state, base_state) = self.state.as_mut().zip(base.state.as_ref())?;
        let size = |table: &Table| (table.node_count(), table.arc_count());
        (size(state.table()) == size(base_state.table())).then_some(())?;
        for &arc in touched.iter() {
            self.network
                .set_arc(ArcId::from_index(arc), base.network.arcs()[arc])
                .ok()?;
        }
        for (node, &supply) in base.network.node_ids().zip(base.network.supplies()) {
            if self.network.supply(node) != supply {
                self.network.set_supply(node, supply).ok()?;
            }
        }
        state.restore(base_state, touched);
        touched.clone_from(&base.edited);
        self.edited.clone_from(&base.edited);
        self.settings.clone_from(&base.settings);
        self.adjacency.clone_from(&base.adjacency);
        (self.was_optimal, self.version) = (base.was_optimal, new_version());
        Some(())
    }

    /// Sets an arc's cost. Fails as [`Network::set_arc`] does.
    pub fn set_cost(&mut self, arc: ArcId, cost: f64) -> Result<(), ModelError> {
        self.edit(arc, |data| data.with_cost(cost))
    }

    /// Sets an arc's bounds. Fails as [`Network::set_arc`] does.
    pub fn set_bounds(&mut self, arc: ArcId, lower: f64, upper: f64) -> Result<(), ModelError> {
        self.edit(arc, |data| data.with_bounds(lower, upper))
    }

    /// Sets an arc's gain, and repairs the basis if that makes it singular. Fails as [`Network::set_arc`] does.
    pub fn set_gain(&mut self, arc: ArcId, gain: f64) -> Result<(), ModelError> {
        self.edit(arc, |data| data.with_gain(gain))
    }

    /// Removes an arc by fixing it at no flow, so that every id stays. Fails if there is no such arc.
    pub fn remove_arc(&mut self, arc: ArcId) -> Result<(), ModelError> {
        self.set_bounds(arc, 0.0, 0.0)
    }

    /// Sets a node's supply. Fails as [`Network::set_supply`] does.
    pub fn set_supply(&mut self, node: NodeId, supply: f64) -> Result<(), ModelError> {
        self.version = new_version();
        self.network.set_supply(node, supply)
    }

    /// Adds a node; an empty name is no name. Fails as [`Network::add_node`] does.
    pub fn add_node(&mut self, name: &str, supply: f64) -> Result<NodeId, ModelError> {
        self.reshape();
        self.network.add_node(name, supply)
    }

    /// Adds an arc; an empty name is no name. Fails as [`Network::add_arc`] does.
    pub fn add_arc(&mut self, name: &str, arc: Arc) -> Result<ArcId, ModelError> {
        self.reshape();
        self.network.add_arc(name, arc)
    }

    fn reshape(&mut self) {
        (self.adjacency, self.lineage, self.version) = (sync::Arc::default(), None, new_version());
    }

    fn edit(&mut self, id: ArcId, change: impl FnOnce(Arc) -> Arc) -> Result<(), ModelError> {
        let old = *self.network.arc(id).ok_or(ModelError::UnknownArc(id))?;
        let new = change(old);
        self.network.set_arc(id, new)?;
        // A gain of 0, or of 1 on a self-loop, takes an end out of the column.
        let (old, new) = (BasicArc::from_arc(0, &old), BasicArc::from_arc(0, &new));
        if (old.tail(), old.head()) != (new.tail(), new.head()) {
            self.adjacency = sync::Arc::default();
        }
        self.edited.push(id.index());
        if let Some((_, touched)) = &mut self.lineage {
            touched.push(id.index());
        }
        // Past this many edits a whole copy is no dearer, and the list must not grow for ever.
        self.lineage
            .take_if(|(_, touched)| touched.len() > self.network.arc_count());
        self.version = new_version();
        Ok(())
    }
}
