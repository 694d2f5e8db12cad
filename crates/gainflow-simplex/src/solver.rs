//! Solving once, and solving again after edits.

use std::sync::atomic::{AtomicU64, Ordering};

use gainflow_model::{Arc, ArcId, BasisStatus, Edit, ModelError, Network, NodeId, Outcome};

use crate::control::{Halt, Monitor, Settings};
use crate::estimate::{Estimate, UncheckedSolution};
use crate::pipeline::{self, Ending, Goal, Memory};
use crate::report::{BasisMismatch, Report, SolveError};
use crate::state::Changes;
use crate::verdict::Proven;

/// Solves a network from nothing.
///
/// # Errors
/// No answer passes the proof check. Infeasibility, unboundedness and limits are outcomes, not errors.
pub fn solve(network: &Network, settings: &Settings) -> Result<Report, SolveError> {
    let (memory, monitor) = (&mut Memory::default(), &mut Monitor::new(settings));
    report(
        pipeline::run(network, memory, Goal::Verdict, monitor),
        memory,
        monitor,
    )
}

fn report(
    (result, attempts): (Ending, usize),
    memory: &Memory,
    monitor: &Monitor<'_>,
) -> Result<Report, SolveError> {
    let (outcome, residuals) = match result {
        Ok(Some(Proven { outcome, residuals })) => (outcome, Some(residuals)),
        Err(Halt::Limit(limit)) => (Outcome::Stopped(limit), None),
        Err(Halt::Breakdown(cause)) => return Err(SolveError::Undecided { cause }),
        Ok(None) | Err(Halt::OverBudget) => {
            let cause = "the solve ended without a verdict".to_owned();
            return Err(SolveError::Undecided { cause });
        }
    };
    let concluded = memory.state().filter(|_| residuals.is_some());
    Ok(Report {
        outcome,
        residuals,
        basis: memory.basis().map(BasisStatus::from),
        cycle_count: concluded.map_or(0, |state| state.forest().cycle_count()),
        iterations: monitor.iterations(),
        attempts,
        uses: Box::new(monitor.uses()),
        solve_time: monitor.elapsed(),
    })
}

/// A network with its latest basis, from which each solve starts.
///
/// Edits keep every id, and one that is refused changes nothing. The first solve is that of [`solve`].
/// A later one repairs the last optimal basis, or starts afresh where that is less work, so it is
/// never much slower than the first. A solve that a limit has stopped goes on in the next.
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
    memory: Memory,
    /// Differs after every change, from that of every other solver.
    version: u64,
    /// The version this was cloned from, and the only arcs whose data can differ from that one's.
    lineage: Option<(u64, Changes)>,
    /// The flows that an estimate lends.
    flows: Vec<f64>,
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
            memory: self.memory.clone(),
            version: new_version(),
            lineage: Some((
                self.version,
                self.memory.changes.clone().unwrap_or_default(),
            )),
            flows: Vec::new(),
        }
    }
}

impl Solver {
    /// A solver that has no basis yet.
    pub fn new(network: Network, settings: Settings) -> Solver {
        Solver {
            network,
            settings,
            memory: Memory::default(),
            flows: Vec::new(),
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
        let (network, memory) = (&self.network, &mut self.memory);
        report(
            pipeline::run(network, memory, Goal::Verdict, monitor),
            memory,
            monitor,
        )
    }

    /// Solves as [`Solver::solve`] does, but lends an optimum's flows and potentials unchecked.
    ///
    /// After an edit that needs few pivots, that saves most of the time. It suits the inner solves of
    /// a search; call [`Solver::solve`] for the answer that counts, which then needs no more pivots.
    /// It keeps to the last basis for longer than `solve` does. That is faster on average in a search,
    /// but an edit that changes everything can take about four times as long as a solve from nothing.
    ///
    /// ```
    /// use gainflow_model::{Arc, Edit, NetworkBuilder, NodeId};
    /// use gainflow_simplex::{Estimate, Settings, Solver};
    ///
    /// let mut builder = NetworkBuilder::new();
    /// let town = builder.add_node(-8.0)?;
    /// let river = builder.add_arc(Arc::new(NodeId::SLACK, town).with_cost(1.0))?;
    /// builder.add_arc(Arc::new(NodeId::SLACK, town).with_cost(5.0))?;
    /// let mut solver = Solver::new(builder.build(), Settings::default());
    ///
    /// let mut prices = Vec::new();
    /// for width in [6.0, 10.0] {
    ///     solver.apply(&[Edit::Bounds(river, 0.0, width)])?;
    ///     if let Estimate::Unchecked(solution) = solver.estimate()? {
    ///         prices.push(solution.potential(town));
    ///     }
    /// }
    /// assert_eq!(prices, [5.0, 1.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve`].
    pub fn estimate(&mut self) -> Result<Estimate<'_>, SolveError> {
        let monitor = &mut Monitor::new(&self.settings);
        self.version = new_version();
        let ending = pipeline::run(&self.network, &mut self.memory, Goal::Estimate, monitor);
        match (&ending.0, self.memory.state()) {
            (Ok(None), Some(state)) => {
                state.write_flows(&mut self.flows);
                Ok(Estimate::Unchecked(UncheckedSolution {
                    network: &self.network,
                    flows: &self.flows,
                    potentials: &state.forest().potentials()[1..],
                    iterations: monitor.iterations(),
                }))
            }
            _ => report(ending, &self.memory, monitor).map(Estimate::Report),
        }
    }

    /// The basis that the last solve or estimate ended at, or that was loaded since.
    pub fn basis(&self) -> Option<BasisStatus> {
        self.memory.basis().map(BasisStatus::from)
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
        self.memory.load(basis.into());
        self.version = new_version();
        Ok(())
    }

    /// Takes on the network, basis and settings of `base`, as a clone would.
    ///
    /// If this solver is a clone of `base` as it stands, and no node or arc has been added since,
    /// only the basis and the changes arcs are copied. That makes a sweep of scenarios cheap.
    pub fn restore(&mut self, base: &Solver) {
        if self.try_restore(base).is_none() {
            *self = base.clone();
        }
    }

    fn try_restore(&mut self, base: &Solver) -> Option<()> {
        let lineage = self.lineage.as_mut();
        let (_, touched) = lineage.filter(|(origin, _)| *origin == base.version)?;
        let mut is_restored = true;
        touched.for_each_arc(base.network.arc_count(), |arc| {
            let restored = self
                .network
                .set_arc(ArcId::from_index(arc), base.network.arcs()[arc]);
            is_restored &= restored.is_ok();
        });
        for (node, &supply) in base.network.node_ids().zip(base.network.supplies()) {
            if self.network.supply(node) != supply {
                self.network.set_supply(node, supply).ok()?;
            }
        }
        self.memory.restore(&base.memory, touched);
        *touched = base.memory.changes.clone().unwrap_or_default();
        self.settings.clone_from(&base.settings);
        self.version = new_version();
        is_restored.then_some(())
    }

    /// Makes any number of edits, in order and in time linear in their number.
    ///
    /// # Errors
    /// One of them fails as [`Network::set_arc`] or [`Network::set_supply`] does. Then none is made.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), ModelError> {
        let (changes, arcs) = (
            Changes::apply(edits, &mut self.network)?,
            self.network.arc_count(),
        );
        self.memory
            .changes
            .get_or_insert_default()
            .add(&changes, arcs);
        if let Some((_, touched)) = &mut self.lineage {
            touched.add(&changes, arcs);
        }
        self.version = new_version();
        Ok(())
    }

    /// Sets an arc's cost. Fails as [`Network::set_arc`] does.
    pub fn set_cost(&mut self, arc: ArcId, cost: f64) -> Result<(), ModelError> {
        self.apply(&[Edit::Cost(arc, cost)])
    }

    /// Sets an arc's bounds. Fails as [`Network::set_arc`] does.
    pub fn set_bounds(&mut self, arc: ArcId, lower: f64, upper: f64) -> Result<(), ModelError> {
        self.apply(&[Edit::Bounds(arc, lower, upper)])
    }

    /// Sets an arc's gain, and repairs the basis if that makes it singular. Fails as [`Network::set_arc`] does.
    pub fn set_gain(&mut self, arc: ArcId, gain: f64) -> Result<(), ModelError> {
        self.apply(&[Edit::Gain(arc, gain)])
    }

    /// Removes an arc by fixing it at no flow, so that every id stays. Fails if there is no such arc.
    pub fn remove_arc(&mut self, arc: ArcId) -> Result<(), ModelError> {
        self.set_bounds(arc, 0.0, 0.0)
    }

    /// Sets a node's supply. Fails as [`Network::set_supply`] does.
    pub fn set_supply(&mut self, node: NodeId, supply: f64) -> Result<(), ModelError> {
        self.apply(&[Edit::Supply(node, supply)])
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
        self.memory.changes.get_or_insert_default();
        (self.lineage, self.version) = (None, new_version());
    }
}
