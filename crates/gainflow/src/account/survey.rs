//! A network's ranges and warnings in words.

use gainflow_io::ColumnReading;
use gainflow_model::{ArcId, NodeId, TextTable};

use super::Account;
use super::wording::{count, field, number, printable, some_of};
use crate::Rounded;
use crate::info::{Info, Warning};

/// A cost matrix has a column for every sink.
const MOST_HEADINGS: usize = 12;

impl Account<'_> {
    /// The network's [`Info`], whose counts leave out what the reader added and the rows that
    /// it folded away.
    pub fn info(&self) -> Info {
        let (problem, network) = (self.problem, self.network());
        let own = network.arc_ids().take(problem.arc_count());
        let ends = own.map(|arc| problem.ends(arc)).collect();
        let mut info = Info::counting(network, problem.node_count(), ends);
        let is_folded = |node: &NodeId| self.problem.is_folded(*node);
        info.components -= self
            .problem
            .node_ids()
            .filter(is_folded)
            .count()
            .min(info.components);
        info.warnings.retain_mut(|warning| match warning {
            Warning::Isolated(nodes) => {
                nodes.retain(|node| !is_folded(node));
                !nodes.is_empty()
            }
            _ => true,
        });
        info
    }

    /// The network's shape and ranges, how its columns were read, and what looks wrong in it.
    pub fn survey(&self) -> String {
        let (problem, info) = (self.problem, self.info());
        let format = problem.format().map_or("none", |format| format.name());
        let sense = if problem.is_maximization() {
            "maximise"
        } else {
            "minimise"
        };
        let mut text = field("format", format_args!("{format}, to {sense}"));
        let folded = problem
            .node_ids()
            .filter(|&node| problem.is_folded(node))
            .count();
        if folded > 0 {
            text += &field(
                "folded",
                format_args!("{}, into bounds or other rows", count(folded, "row")),
            );
        }
        let largest = count(info.largest_component, "node");
        text += &field(
            "components",
            format_args!("{}, the largest with {largest}", info.components),
        );
        let kinds = [
            (info.arcs_with_gain, "with a gain"),
            (info.slack_arcs, "at the slack node"),
            (info.unlimited_arcs, "unlimited"),
            (info.fixed_arcs, "fixed"),
            (info.parallel_arcs, "parallel"),
            (info.self_loops, "looping"),
            (problem.way_back_count(), "back along a two-way link"),
        ];
        let kinds = kinds.iter().filter(|(arcs, _)| *arcs > 0);
        let kinds: Vec<String> = kinds.map(|(arcs, kind)| format!("{arcs} {kind}")).collect();
        if !kinds.is_empty() {
            text += &field("arcs", kinds.join(", "));
        }
        let added = self
            .network()
            .arc_count()
            .saturating_sub(problem.arc_count());
        if added > 0 {
            let arcs = count(added, "more arc");
            text += &field(
                "added",
                format_args!("{arcs}, for limits and prices at nodes"),
            );
        }
        let (supply, demand) = (number(info.total_supply), number(info.total_demand));
        let scope = if added > 0 {
            ", counting only fixed amounts"
        } else {
            ""
        };
        text += &field(
            "totals",
            format_args!("supply {supply}, demand {demand}{scope}"),
        );
        text += &self.columns();
        text += "\nMagnitudes other than 0 and infinity:\n";
        text.extend(
            self.magnitudes(&info)
                .map(|(name, range)| field(name, range)),
        );
        if !info.warnings.is_empty() {
            text += "\nWorth a look:\n";
        }
        text.extend(
            info.warnings
                .iter()
                .map(|warning| format!("  {}\n", self.warning(warning))),
        );
        text
    }

    /// How each column of the tables was read. Neighbours that were read alike share a line.
    fn columns(&self) -> String {
        let mut table = TextTable::new(&["table", "column", "read as"], &[]);
        let columns = self.problem.columns();
        let name = |column: &ColumnReading| {
            let is_sibling =
                |it: &ColumnReading| it.table() == column.table() && it.part() != column.part();
            printable(if columns.iter().any(is_sibling) {
                column.part()
            } else {
                column.table()
            })
            .to_string()
        };
        for alike in self
            .problem
            .columns()
            .chunk_by(|a, b| (a.part(), a.reading()) == (b.part(), b.reading()))
        {
            let headings = some_of(
                alike.iter().map(|column| printable(column.heading())),
                MOST_HEADINGS,
            );
            table.push([name(&alike[0]), headings, alike[0].reading().to_owned()]);
        }
        if table.is_empty() {
            String::new()
        } else {
            format!("\n{table}")
        }
    }

    /// The name and the range of magnitudes of each kind of number.
    pub fn magnitudes(&self, info: &Info) -> [(&'static str, String); 4] {
        let ranges = [
            ("costs", &info.costs),
            ("bounds", &info.bounds),
            ("gains", &info.gains),
            ("supplies", &info.supplies),
        ];
        ranges.map(|(name, range)| match range {
            Some(range) => (
                name,
                format!(
                    "{} to {}",
                    Rounded::new(*range.start(), 4),
                    Rounded::new(*range.end(), 4)
                ),
            ),
            None => (name, "none".to_owned()),
        })
    }

    /// One of the warnings of an [`Info`], in words.
    pub fn warning(&self, warning: &Warning) -> String {
        let nodes = |nodes: &[NodeId]| some_of(nodes.iter().map(|&node| self.node(node)), 4);
        let arcs = |arcs: &[ArcId]| {
            format!(
                "{}, such as {}",
                count(arcs.len(), "arc"),
                arcs.first().map(|&arc| self.arc(arc)).unwrap_or_default()
            )
        };
        match warning {
            Warning::Isolated(list) => format!("nodes without arcs: {}", nodes(list)),
            Warning::CannotBalance(list) => {
                format!("nodes that their own arcs cannot balance: {}", nodes(list))
            }
            Warning::Unbalanced(list) => {
                format!(
                    "supply and demand differ, with no gain or slack arc to absorb it, around: {}",
                    nodes(list)
                )
            }
            Warning::HugeBounds(list) => format!(
                "a bound of 1e10 or more still counts as finite, on {}",
                arcs(list)
            ),
            Warning::GainsNearOne(list) => {
                format!("the gain is within 1e-6 of 1, but not 1, on {}", arcs(list))
            }
            Warning::WideCosts => "the costs span more than nine powers of ten".to_owned(),
            Warning::WideGains => "the gains span more than nine powers of ten".to_owned(),
        }
    }
}
