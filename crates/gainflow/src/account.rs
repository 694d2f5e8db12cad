//! Results in an input's own names, units and sense: as the text that the command line prints,
//! and as data.
//!
//! ```
//! use gainflow::account::Account;
//! use gainflow::{Settings, io, solve};
//!
//! let table = "name,from,to,lower,upper\ncanal,,farm,,10\ncrop,farm,,12,\n";
//! let problem = io::Reader::new().read("arcs.csv", table.as_bytes())?;
//! let settings = Settings::default();
//! let report = solve(problem.network(), &settings)?;
//!
//! let text = Account::new(&problem).explain(report.outcome(), &settings)?;
//! assert!(text.contains("This node cannot balance, short by 2"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod explanation;
mod maximum;
mod picture;
mod plan;
#[cfg(feature = "decomposition")]
mod program;
mod ranges;
mod relaxation;
mod survey;
#[doc(hidden)]
pub mod wording;

use gainflow_io::{Format, Problem};
use gainflow_model::{ArcId, Network, NodeId, Outcome};

#[cfg(feature = "decomposition")]
pub use program::ProgramAccount;
pub use ranges::{InputRange, Ranges};
use wording::{count, printable};

/// Speaks of one problem. Its texts are whole lines, and those that follow a summary begin with
/// an empty one.
#[derive(Clone, Copy, Debug)]
pub struct Account<'a> {
    problem: &'a Problem,
}

impl<'a> Account<'a> {
    /// The account of this problem. What it is given must be results for the problem's network.
    pub fn new(problem: &'a Problem) -> Account<'a> {
        Account { problem }
    }

    /// Such as `5 nodes, 8 arcs`.
    pub fn size(&self) -> String {
        let (nodes, arcs) = (self.problem.node_count(), self.problem.arc_count());
        format!("{}, {}", count(nodes, "node"), count(arcs, "arc"))
    }

    /// The optimum in the input's sense, under the name that says which sense that is.
    pub fn objective(&self, outcome: &Outcome) -> Option<(&'static str, f64)> {
        let name = if self.problem.is_maximization() {
            "maximum"
        } else {
            "objective"
        };
        Some((name, self.problem.objective(outcome.objective()?)))
    }

    fn network(&self) -> &'a Network {
        self.problem.network()
    }

    fn node(&self, node: NodeId) -> String {
        match node.is_slack() {
            true => "(slack)".to_owned(),
            false => printable(&self.problem.node_label(node)),
        }
    }

    /// Such as `main canal: dam -> town`, or `arc 7: 2 -> 5`.
    fn arc(&self, id: ArcId) -> String {
        let (tail, head) = self.problem.ends(id);
        let label = printable(&self.problem.arc_label(id));
        if id.index() >= self.problem.arc_count() {
            let kind = if tail == head { "capacity" } else { "slack" };
            format!("{kind} of {}", self.node(tail.max(head)))
        } else if self.problem.format() == Some(Format::Calvin) {
            label
        } else if self.network().arc_name(id).is_some() {
            format!("{label}: {} -> {}", self.node(tail), self.node(head))
        } else {
            format!("arc {label}: {} -> {}", self.node(tail), self.node(head))
        }
    }
}
