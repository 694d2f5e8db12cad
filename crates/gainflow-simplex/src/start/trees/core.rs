//! What is left of a network without its trees, which have become slack arcs.

use std::ops::Range;

use gainflow_basis::forest::BasicArc;
use gainflow_model::ArcStatus;

use super::elimination::STAYS;
use super::marks::NO_MARK;
use super::pieces::Piece;
use super::program::Program;
use crate::start::index_map::IndexMap;
use crate::state::{Snapshot, Table};
use crate::tolerances::DUAL_ZERO;

/// The way back from the nodes that stay. Their own arcs come first, and then one for each piece.
pub(super) struct Core {
    map: IndexMap,
    /// A ray has no end of its own here: a floor's width is −∞, and a ceiling's +∞.
    pieces: Vec<Piece>,
    /// The pieces of each node's curve.
    curves: Vec<Range<usize>>,
}

impl Core {
    /// The core and its table; `None` if every node has been removed.
    pub fn of(program: &mut Program<'_>) -> Option<(Core, Table)> {
        let (whole, parents) = (program.table, &program.elimination.parents);
        let staying = (0..parents.len() as u32).filter(|&node| parents[node as usize] == STAYS);
        let map = IndexMap {
            nodes: staying.collect(),
            arcs: program.arcs.get(0).to_vec(),
        };
        if map.nodes.len() == 1 {
            return None;
        }
        let mut numbers = vec![0; parents.len()];
        (0..)
            .zip(&map.nodes)
            .for_each(|(number, &node)| numbers[node as usize] = number);
        let (mut table, typical_cost) = (map.extract(whole, &numbers), whole.typical_cost());
        let (mut pieces, mut curves) = (Vec::new(), Vec::new());
        for (number, &node) in (0..).zip(&map.nodes) {
            let (curve, first) = (program.take_curve(node), pieces.len());
            table.supplies[number as usize] += curve.least;
            let ray = |price, width, starts, ends| Piece {
                price,
                width,
                starts,
                ends,
            };
            pieces.extend(
                curve
                    .floor
                    .map(|it| ray(it.price, f64::NEG_INFINITY, NO_MARK, it.mark)),
            );
            program.curves.list(&curve, &mut pieces);
            pieces.extend(
                curve
                    .ceiling
                    .map(|it| ray(it.price, f64::INFINITY, it.mark, NO_MARK)),
            );
            // Pieces at one price must still be taken in their order, so pricing has to tell them apart.
            let mut least = f64::NEG_INFINITY;
            for piece in &pieces[first..] {
                let price = piece.price.max(least);
                least = price + 100.0 * DUAL_ZERO * (price.abs() + typical_cost);
                let arc = BasicArc::new(0, 0, number, 1.0).with_cost(price);
                table.push(&arc.with_flow(piece.width.min(0.0), 0.0, piece.width.max(0.0)));
            }
            curves.extend((first < pieces.len()).then_some(first..pieces.len()));
        }
        Some((
            Core {
                map,
                pieces,
                curves,
            },
            table,
        ))
    }

    /// Writes the core's own statuses into `whole`, and takes or drops each piece as the core did.
    pub fn restore(&self, solved: &Snapshot, program: &mut Program<'_>, whole: &mut Snapshot) {
        self.map.restore(solved, whole);
        let (statuses, marks) = (
            &solved.statuses[self.map.arcs.len()..],
            &mut program.curves.marks,
        );
        for curve in &self.curves {
            let pieces = || {
                self.pieces[curve.clone()]
                    .iter()
                    .zip(&statuses[curve.clone()])
            };
            // A piece without width has no status of its own.
            let is_open = |(piece, &status): (&Piece, _)| {
                status == ArcStatus::Basic || (status != ArcStatus::AtUpper && piece.width != 0.0)
            };
            let taken = pieces().position(is_open).unwrap_or(curve.len());
            for (position, (piece, &status)) in pieces().enumerate() {
                match position < taken {
                    true => marks.take(piece.ends),
                    false if position == taken && status == ArcStatus::Basic => {}
                    false => marks.drop(piece.starts),
                }
            }
        }
    }
}
