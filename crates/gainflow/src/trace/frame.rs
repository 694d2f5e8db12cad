//! One basis of a trace and the pivot taken from it, as data and as text.

use std::fmt;

use gainflow_basis::{Basis, Direction, Link, Member, Step};
use gainflow_model::{ArcId, ArcStatus, NodeId, TextTable};

use super::entering::{Pivot, Rule};
use crate::Rounded;
use crate::draw::{DrawError, Drawing};

/// What a trace is minimising.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The flow on artificial arcs, to find a feasible basis.
    One,
    /// The network's own cost.
    Two,
}

/// A basis that a trace passes through, and the pivot that it takes from there.
///
/// `Display` prints the forest, the nonbasic arcs, the marginal change and the ratio test.
/// The alternate form, `{:#}`, adds the basis inverse.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    iterations: u64,
    phase: Phase,
    basis: &'a Basis<'a>,
    pivot: Option<&'a Pivot>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        iterations: u64,
        phase: Phase,
        basis: &'a Basis<'a>,
        pivot: Option<&'a Pivot>,
    ) -> Frame<'a> {
        Frame {
            iterations,
            phase,
            basis,
            pivot,
        }
    }

    /// The number of pivots and bound flips so far.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The phase.
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// The basis. In phase 1 its network has that phase's costs, and the artificial arcs after the
    /// others, named by their number and a star.
    pub fn basis(&self) -> &'a Basis<'a> {
        self.basis
    }

    /// The entering arc and what stops it; `None` at the end of a phase.
    pub fn pivot(&self) -> Option<(ArcId, Step)> {
        self.pivot.map(|pivot| (pivot.entering, pivot.step))
    }

    /// A picture of the basis, with the entering and the leaving arc marked.
    ///
    /// # Errors
    /// The network is too large for one picture.
    pub fn to_svg(&self) -> Result<String, DrawError> {
        let (title, solution, status) = (self.title(), self.basis.solution(), self.basis.status());
        let mut drawing = Drawing::new(self.basis.network())
            .with_title(&title)
            .with_arc_numbers()
            .with_solution(&solution)
            .with_basis(&status);
        if let Some((entering, step)) = self.pivot() {
            drawing = drawing.with_entering(entering);
            if let Step::Exchange {
                leaving: Member::Arc(arc),
                ..
            } = step
            {
                drawing = drawing.with_leaving(arc);
            }
        }
        drawing.to_svg()
    }
}

impl fmt::Display for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "== {} ==", self.title())?;
        write!(f, "{}", self.basis)?;
        if f.alternate() {
            self.write_inverse(f)?;
        }
        self.write_nonbasic(f)?;
        self.pivot
            .map_or(Ok(()), |pivot| self.write_pivot(f, pivot))
    }
}

impl Frame<'_> {
    fn title(&self) -> String {
        let (phase, goal) = match self.phase {
            Phase::One => (1, "artificial flow"),
            Phase::Two => (2, "cost"),
        };
        let objective = number(self.basis.solution().objective());
        format!(
            "step {}, phase {phase}: {goal} {objective}",
            self.iterations
        )
    }

    fn write_inverse(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let links = self.links();
        let nodes: Vec<_> = links
            .iter()
            .map(|link| self.node_label(link.node()))
            .collect();
        let mut header = vec!["arc \\ node"];
        header.extend(nodes.iter().map(String::as_str));
        let mut rows = TextTable::new(&[], &header);
        for link in &links {
            let mut entries = vec![0.0; links.len() + 1];
            for (node, flow) in self.basis.inverse_row(link.member()).unwrap_or_default() {
                entries[node.number()] = flow / link.arc_flow_per_unit();
            }
            let mut row = vec![self.link_label(link)];
            row.extend(links.iter().map(|to| number(entries[to.node().number()])));
            rows.push(row);
        }
        write!(f, "basis inverse\n{rows}")
    }

    fn write_nonbasic(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (network, solution) = (self.basis.network(), self.basis.solution());
        let mut rows = TextTable::new(&[], &["arc", "from", "to", "at", "flow", "reduced cost"]);
        for (id, arc) in network.arc_ids().zip(network.arcs()) {
            let Some(rests) = self.basis.arc_status(id).filter(|&s| s != ArcStatus::Basic) else {
                continue;
            };
            let is_fixed = arc.lower() == arc.upper();
            rows.push([
                network.arc_label(id).into_owned(),
                self.node_label(arc.tail()),
                self.node_label(arc.head()),
                if is_fixed { "fixed" } else { place(rests) }.to_owned(),
                number(solution.flow(id)),
                number(solution.reduced_cost(id)),
            ]);
        }
        match rows.is_empty() {
            true => Ok(()),
            false => write!(f, "nonbasic arcs\n{rows}"),
        }
    }

    fn write_pivot(&self, f: &mut fmt::Formatter<'_>, pivot: &Pivot) -> fmt::Result {
        let entering = self.basis.network().arc_label(pivot.entering);
        let way = match pivot.direction {
            Direction::Increase => "rising",
            Direction::Decrease => "falling",
        };
        let why = match pivot.rule {
            Rule::Forced => "forced",
            Rule::MostViolated => "the most violated",
            Rule::Bland => "Bland's rule, since a basis came back",
        };
        writeln!(f, "arc {entering} enters, {way} ({why})")?;
        write!(f, "{}", self.ratio_rows(pivot))?;
        match pivot.step {
            Step::Exchange {
                length,
                leaving,
                rests,
            } => {
                let network = self.basis.network();
                let leaves = match leaving {
                    Member::Anchor(node) => {
                        format!("the anchor of {} leaves", self.node_label(node))
                    }
                    Member::Arc(arc) => {
                        let (arc, bound) = (network.arc_label(arc), place(rests));
                        format!("arc {arc} leaves at its {bound} bound")
                    }
                };
                writeln!(f, "least ratio {}: {leaves}", number(length))
            }
            Step::Flip { length, rests } => {
                let (length, bound) = (number(length), place(rests));
                writeln!(
                    f,
                    "least ratio {length}: arc {entering} flips to its {bound} bound"
                )
            }
            Step::Unblocked => writeln!(f, "no bound stops it"),
        }
    }

    /// `y` is the fall of the flow along each link; `change` is the rise of the arc's own flow.
    fn ratio_rows(&self, pivot: &Pivot) -> TextTable {
        let network = self.basis.network();
        let row = |label: String, y: String, member: Member, flow: f64, change: f64| {
            let arc = match member {
                Member::Arc(arc) => network.arc(arc),
                Member::Anchor(_) => None,
            };
            let bound = arc.map_or(0.0, |a| if change > 0.0 { a.upper() } else { a.lower() });
            let ratio = ((bound - flow) / change).max(0.0);
            let [change, flow, bound, ratio] = [change, flow, bound, ratio].map(number);
            [label, y, change, flow, bound, ratio]
        };
        let mut rows = TextTable::new(&[], &["arc", "y", "change", "flow", "bound", "ratio"]);
        for link in self.links() {
            if let Some(change) = pivot
                .changes
                .iter()
                .find(|c| c.link().node() == link.node())
            {
                let (label, y) = (self.link_label(&link), number(-change.along_link()));
                rows.push(row(label, y, link.member(), link.flow(), change.amount()));
            }
        }
        rows.push(row(
            network.arc_label(pivot.entering).into_owned(),
            String::new(),
            Member::Arc(pivot.entering),
            self.basis.flows()[pivot.entering.index()],
            pivot.direction.sign(),
        ));
        rows
    }

    /// Every link, in descendant order.
    fn links(&self) -> Vec<Link> {
        let roots = self.basis.roots().into_iter();
        let nodes = roots.flat_map(|root| self.basis.descendants(root));
        nodes.filter_map(|n| self.basis.predecessor(n)).collect()
    }

    fn node_label(&self, node: NodeId) -> String {
        match node {
            NodeId::SLACK => "slack".to_owned(),
            _ => self.basis.network().node_label(node).into_owned(),
        }
    }

    fn link_label(&self, link: &Link) -> String {
        let sign = if link.is_mirror() { "-" } else { "" };
        match link.member() {
            Member::Anchor(_) => "anchor".to_owned(),
            Member::Arc(arc) => format!("{sign}{}", self.basis.network().arc_label(arc)),
        }
    }
}

fn place(status: ArcStatus) -> &'static str {
    match status {
        ArcStatus::Basic => "basic",
        ArcStatus::AtLower => "lower",
        ArcStatus::AtUpper => "upper",
        ArcStatus::AtZero => "zero",
    }
}

fn number(value: f64) -> String {
    Rounded::new(value, 6).to_string()
}
