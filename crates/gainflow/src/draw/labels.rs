//! The words and numbers on nodes and arcs.

use std::collections::BTreeSet;

use gainflow_model::{Arc, ArcId, ArcStatus, NodeId, STAND_IN, Tolerance};

use super::Drawing;
use crate::Rounded;

const LONGEST_NAME: usize = 40;

/// A label of at most this many characters takes one line.
const SHORT_LABEL: usize = 20;

/// A row in a box is broken in two beyond this many characters.
const LONGEST_ROW: usize = 52;

/// What is said about arcs that are drawn as one.
pub(super) struct Label {
    /// Such as `to weir`, for an end that is neither in the picture nor the slack node.
    far_end: Option<String>,
    name: Option<String>,
    amounts: Option<String>,
    rates: Option<String>,
}

impl Label {
    /// The label as a block of text beside a line.
    pub fn lines(&self) -> Vec<String> {
        let heading = self.far_end.as_ref().or(self.name.as_ref());
        let line = self.line();
        if heading.is_none() && (1..=SHORT_LABEL).contains(&line.len()) {
            return vec![line];
        }
        let parts = [heading, self.amounts.as_ref(), self.rates.as_ref()];
        parts.into_iter().flatten().cloned().collect()
    }

    /// The label on one line.
    pub fn line(&self) -> String {
        self.headed(self.far_end.as_deref().or(self.name.as_deref()))
    }

    /// The label as rows in a box, beginning with where the arcs lead, such as `out` or `to weir`.
    pub fn rows(&self, direction: &str) -> Vec<String> {
        let (direction, name) = match &self.far_end {
            Some(far_end) => (far_end.as_str(), None),
            None => (direction, self.name.as_deref()),
        };
        let heading = name.map_or(direction.to_owned(), |name| format!("{direction} ({name})"));
        let row = self.headed(Some(&heading));
        if row.chars().count() <= LONGEST_ROW {
            return vec![row];
        }
        let (first, second) = match heading.chars().count() <= LONGEST_ROW {
            true => (heading, self.headed(None)),
            false => (direction.to_owned(), self.headed(name)),
        };
        // Ordinary spaces would not indent it.
        vec![first, format!("\u{a0}\u{a0}\u{a0}{second}")]
    }

    fn headed(&self, heading: Option<&str>) -> String {
        let numbers = [self.amounts.as_deref(), self.rates.as_deref()];
        let numbers = numbers.into_iter().flatten().collect::<Vec<_>>().join(", ");
        match heading {
            Some(heading) if numbers.is_empty() => heading.to_owned(),
            Some(heading) => format!("{heading}: {numbers}"),
            None => numbers,
        }
    }
}

pub(super) fn number(value: f64) -> Rounded {
    Rounded::new(value, 4)
}

/// A user's text on one line of bounded length, without the characters that XML forbids.
fn tidy(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let mut line: String = text
        .replace(is_unfit, " ")
        .chars()
        .take(LONGEST_NAME)
        .collect();
    if text.chars().count() > LONGEST_NAME {
        line.push('…');
    }
    line
}

/// One number if all the values are equal, or else the least and the greatest.
fn span(values: impl Iterator<Item = f64> + Clone) -> String {
    let least = number(values.clone().fold(f64::INFINITY, f64::min)).to_string();
    let most = number(values.fold(f64::NEG_INFINITY, f64::max)).to_string();
    if least == most {
        least
    } else {
        format!("{least} to {most}")
    }
}

impl Drawing<'_> {
    fn data(&self, arc: ArcId) -> &Arc {
        &self.network.arcs()[arc.index()]
    }

    fn unit(&self, arc: ArcId) -> f64 {
        let unit = self.units.get(arc.index()).copied();
        unit.filter(|unit| unit.is_normal()).unwrap_or(1.0)
    }

    pub(super) fn total_flow(&self, arcs: &[ArcId]) -> Option<f64> {
        let flows = self.flows?;
        let flow = |arc: ArcId| {
            flows
                .get(arc.index())
                .copied()
                .filter(|flow| flow.is_finite())
        };
        Some(
            arcs.iter()
                .map(|&arc| flow(arc).unwrap_or(0.0) * self.unit(arc))
                .sum(),
        )
    }

    fn total_bounds(&self, arcs: &[ArcId]) -> (f64, f64) {
        arcs.iter().fold((0.0, 0.0), |(lower, upper), &arc| {
            let [a, b] =
                [self.data(arc).lower(), self.data(arc).upper()].map(|x| x * self.unit(arc));
            (lower + a.min(b), upper + a.max(b))
        })
    }

    pub(super) fn is_full(&self, arcs: &[ArcId]) -> bool {
        let (lower, upper) = self.total_bounds(arcs);
        let is_at_upper = |flow: f64| upper - flow <= Tolerance::default().value() * flow.abs();
        lower < upper && self.total_flow(arcs).is_some_and(is_at_upper)
    }

    pub(super) fn is_basic(&self, arc: ArcId) -> bool {
        self.basis.and_then(|basis| basis.arcs().get(arc.index())) == Some(&ArcStatus::Basic)
    }

    pub(super) fn node_text(&self, node: NodeId) -> String {
        tidy(&self.network.node_label(node))
    }

    pub(super) fn vertex_lines(&self, node: NodeId) -> Vec<String> {
        let mut lines = vec![self.node_text(node)];
        let supply = self.network.supply(node);
        if supply != 0.0 {
            let kind = if supply > 0.0 { "supply" } else { "demand" };
            lines.push(format!("{kind} {}", number(supply.abs())));
        }
        if let Some(potentials) = self.potentials {
            lines.push(format!(
                "price {}",
                number(self.cost_sign * node.value_in(potentials))
            ));
        }
        lines
    }

    /// The label of arcs that are drawn as one, given whether their tail and head are in the picture.
    pub(super) fn label(&self, arcs: &[ArcId], is_shown: [bool; 2]) -> Label {
        let (word, outside): (_, BTreeSet<NodeId>) = match is_shown {
            [false, _] => (
                "from",
                arcs.iter().map(|&arc| self.data(arc).tail()).collect(),
            ),
            [_, false] => (
                "to",
                arcs.iter().map(|&arc| self.data(arc).head()).collect(),
            ),
            _ => ("", BTreeSet::new()),
        };
        let far_end = match outside.first() {
            _ if outside.len() > 1 => Some(format!("{word} {} other nodes", outside.len())),
            Some(&node) if !node.is_slack() => Some(format!("{word} {}", self.node_text(node))),
            _ => None,
        };
        let name = match *arcs {
            [arc] => match self.network.arc_name(arc) {
                Some(name) => Some(tidy(name)),
                None => self.numbers_arcs.then(|| format!("arc {arc}")),
            },
            _ => Some(format!("{} arcs", arcs.len())),
        };
        Label {
            far_end,
            name,
            amounts: self.amounts(arcs),
            rates: (outside.len() <= 1).then(|| self.rates(arcs)).flatten(),
        }
    }

    fn amounts(&self, arcs: &[ArcId]) -> Option<String> {
        let (lower, upper) = self.total_bounds(arcs);
        let (least, most) = (number(lower), number(upper));
        let is_unlimited = upper >= STAND_IN;
        Some(match self.total_flow(arcs) {
            Some(flow) if lower == upper => format!("{}, fixed", number(flow)),
            Some(flow) if self.is_full(arcs) => format!("{}, full", number(flow)),
            Some(flow) if flow == lower && lower != 0.0 => format!("{least}, its minimum"),
            Some(flow) if is_unlimited => number(flow).to_string(),
            Some(flow) => format!("{} of {most}", number(flow)),
            None if lower == upper => format!("exactly {least}"),
            None if lower == 0.0 && is_unlimited => return None,
            None if lower == 0.0 => format!("at most {most}"),
            None if is_unlimited && lower.is_finite() => format!("at least {least}"),
            None => format!("{least} to {most}"),
        })
    }

    fn rates(&self, arcs: &[ArcId]) -> Option<String> {
        let costs = arcs
            .iter()
            .map(|&arc| self.cost_sign * self.data(arc).cost() / self.unit(arc));
        let gains = arcs.iter().map(|&arc| self.data(arc).gain());
        let word = if self.cost_sign < 0.0 {
            "profit"
        } else {
            "cost"
        };
        let cost = costs
            .clone()
            .any(|cost| cost != 0.0)
            .then(|| format!("{word} {}", span(costs)));
        let gain = gains
            .clone()
            .any(|gain| gain != 1.0)
            .then(|| format!("gain {}", span(gains)));
        [cost, gain]
            .into_iter()
            .flatten()
            .reduce(|cost, gain| format!("{cost}, {gain}"))
    }
}
