//! Routes that are in more than one table.

use std::collections::{HashMap, HashSet};

use gainflow_model::ArcId;

use super::{RouteTable, Routes};
use crate::error::{Result, quoted};
use crate::tabular::Findings;

impl RouteTable {
    /// Whether it can be more columns of the other's routes.
    fn completes(&self, other: &RouteTable) -> bool {
        let mut limits = self.has_limits.iter().zip(other.has_limits);
        other.has_costs
            && !self.has_costs
            && self.has_limits.contains(&true)
            && limits.all(|(own, others)| !(*own && others))
    }
}

impl Routes {
    /// Where two tables have the same routes, one may give the other's bounds or gains. Otherwise
    /// they may be parallel routes, or two versions of one table.
    pub(crate) fn join_tables(&mut self, findings: &mut Findings) -> Result<()> {
        if self.tables.len() < 2 {
            return Ok(());
        }
        let mut order: Vec<usize> = (0..self.tables.len()).collect();
        order.sort_by_key(|&at| !self.tables[at].has_costs);
        // The table and the arc of each route, and whether that is its only one.
        let (mut routes, mut joined) = (HashMap::<_, (usize, usize, bool)>::new(), Vec::new());
        for at in order {
            let (table, arcs) = (&self.tables[at], self.network.arcs());
            let ends = |index: usize| (arcs[index].tail(), arcs[index].head());
            let earlier = |index: usize| routes.get(&ends(index)).copied();
            let Some((index, (other, ..))) = table
                .arcs
                .clone()
                .find_map(|index| Some((index, earlier(index)?)))
            else {
                for index in table.arcs.clone() {
                    routes
                        .entry(ends(index))
                        .and_modify(|route| route.2 = false)
                        .or_insert((at, index, true));
                }
                continue;
            };
            let fits = |index: usize| match earlier(index) {
                Some((other, _, is_only)) => is_only && table.completes(&self.tables[other]),
                None => arcs[index].upper() == 0.0,
            };
            let is_listed_once =
                table.arcs.clone().map(ends).collect::<HashSet<_>>().len() == table.arcs.len();
            let has_two_way = self
                .two_way
                .iter()
                .any(|link| table.arcs.contains(&link.0.index()));
            if is_listed_once && !has_two_way && table.arcs.clone().all(fits) {
                let pairs: Vec<_> = table
                    .arcs
                    .clone()
                    .filter_map(|index| Some((index, earlier(index)?)))
                    .collect();
                self.copy_limits(at, &pairs)?;
                joined.push(at);
            } else {
                let repeats = table.arcs.clone().filter_map(earlier).count();
                self.report_repeat((at, other), index, 2 * repeats > table.arcs.len(), findings);
            }
        }
        let mut unjoined = (0..self.tables.len())
            .filter(|at| !joined.contains(at))
            .map(|at| &self.tables[at]);
        if let Some(table) =
            unjoined.find(|table| table.is_matrix && !table.has_costs && findings.doubts.is_empty())
        {
            findings.doubts.push(table.origin.error("by its name the matrix holds bounds or gains, but no table of costs has its routes"));
        }
        if !joined.is_empty() {
            let dropped: Vec<_> = joined
                .iter()
                .map(|&at| self.tables[at].arcs.clone())
                .collect();
            self.rebuild(
                |index| !dropped.iter().any(|arcs| arcs.contains(&index)),
                |name, _| name,
            )?;
        }
        Ok(())
    }

    /// `pairs` has an arc of the table `from`, and the table and the arc that it completes.
    fn copy_limits(&mut self, from: usize, pairs: &[(usize, (usize, usize, bool))]) -> Result<()> {
        let [has_lower, has_upper, has_gain] = self.tables[from].has_limits;
        for &(source, (table, target, _)) in pairs {
            let (source, arc) = (self.network.arcs()[source], self.network.arcs()[target]);
            let lower = if has_lower {
                source.lower()
            } else {
                arc.lower()
            };
            let gain = if has_gain { source.gain() } else { arc.gain() };
            // A closed route stays closed.
            let joined = arc
                .with_bounds(lower, arc.upper().min(source.upper()))
                .with_gain(gain);
            let result = self.network.set_arc(ArcId::from_index(target), joined);
            result.map_err(|error| self.tables[from].origin.error(error))?;
            let had = &mut self.tables[table].has_limits;
            *had = [had[0] | has_lower, had[1] | has_upper, had[2] | has_gain];
        }
        Ok(())
    }

    /// Two arc tables with costs that the user has named one by one are parallel routes.
    fn report_repeat(
        &self,
        (table, other): (usize, usize),
        arc: usize,
        is_mostly_repeated: bool,
        findings: &mut Findings,
    ) {
        let (table, other, arc) = (
            &self.tables[table],
            &self.tables[other],
            self.network.arcs()[arc],
        );
        let [tail, head] = [arc.tail(), arc.head()].map(|end| match end.is_slack() {
            true => "outside".to_owned(),
            false => quoted(&self.network.node_label(end)),
        });
        let repeat = format!(
            "the route from {tail} to {head} is in {} too",
            other.origin.label
        );
        let may_be_parallel = [table, other]
            .iter()
            .all(|it| it.has_costs && !it.is_matrix);
        if may_be_parallel && table.origin.is_named && other.origin.is_named {
            let warning = format!("{repeat}, and each is an arc of its own");
            return findings.warn_of(&table.origin, "", [warning]);
        }
        let adds_limits = table.has_limits != other.has_limits && table.has_limits.contains(&true);
        if is_mostly_repeated && !adds_limits && table.origin.sheet != other.origin.sheet {
            findings.question_sheet(&table.origin);
        }
        let advice = match may_be_parallel {
            true => "if both are routes, put them in one table",
            false => "write each route's cost, bounds and gain on one row of one table",
        };
        findings
            .doubts
            .push(table.origin.error(format_args!("{repeat}; {advice}")));
    }
}
