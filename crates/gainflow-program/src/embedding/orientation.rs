//! Chooses each row's sign.
//!
//! A node's equation counts what leaves as positive, but a model may count a demand's deliveries
//! so too. The signs change no optimum; they make gains positive, and sources of the supplies.

use gainflow_model::support::Groups;

use super::column::Ends;
use super::folding::Role;
use crate::program::Program;
use crate::row::Relation;

/// 1 or -1 for each row, to multiply it by.
pub(super) fn signs(program: &Program, roles: &[Role], ends: &[Ends]) -> Vec<f64> {
    let pairs = ends.iter().filter_map(|&[first, second]| first.zip(second));
    let both_ways = pairs.flat_map(|(a, b)| [(a.0, Link::new(a.1, b)), (b.0, Link::new(b.1, a))]);
    let neighbours = Groups::new(roles.len(), both_ways);
    let (mut signs, mut component) = (vec![0.0_f64; roles.len()], Vec::new());
    for first in 0..roles.len() {
        if signs[first] != 0.0 {
            continue;
        }
        signs[first] = 1.0;
        component.clear();
        component.push(first);
        let (mut votes, mut done) = (Votes::default(), 0);
        while let Some(&row) = component.get(done) {
            done += 1;
            for link in neighbours.get(row) {
                let other = link.other as usize;
                if signs[other] == 0.0 {
                    signs[other] = if link.is_alike {
                        -signs[row]
                    } else {
                        signs[row]
                    };
                    component.push(other);
                }
                if link.is_lossy {
                    votes.losses[usize::from((signs[row] < 0.0) != link.is_negative)] += 1;
                }
            }
            if roles[row].is_node() {
                votes.hear(program, row, roles[row], signs[row]);
            }
        }
        if votes.turn_round() {
            component.iter().for_each(|&row| signs[row] = -signs[row]);
        }
    }
    signs
}

/// A column with two entries, as one of its rows sees it. It is small, since rows are visited in
/// no order.
#[derive(Clone, Copy)]
struct Link {
    other: u32,
    /// Of the row's own entry.
    is_negative: bool,
    /// Whether the entries have the same sign.
    is_alike: bool,
    /// Whether the row's own entry is of size 1, and the other smaller.
    is_lossy: bool,
}

impl Link {
    fn new(own: f64, (other, theirs): (usize, f64)) -> Link {
        Link {
            other: other as u32,
            is_negative: own < 0.0,
            is_alike: (own < 0.0) == (theirs < 0.0),
            is_lossy: own.abs() == 1.0 && theirs.abs() < 1.0,
        }
    }
}

/// Counts for keeping and for turning round all the signs of a component, the weightiest first.
#[derive(Default)]
struct Votes {
    /// A row that is called a supply or a demand is one.
    names: [usize; 2],
    /// A node usually may send less than it has, and receive more than it needs.
    inequalities: [usize; 2],
    /// An entry of 1 beside a smaller one is the tail of an arc that loses flow.
    losses: [usize; 2],
}

impl Votes {
    fn hear(&mut self, program: &Program, index: usize, role: Role, sign: f64) {
        let (row, name) = (program.rows[index], program.row_names.get(index).as_bytes());
        let is_called = |word: &[u8]| name.windows(6).any(|part| part.eq_ignore_ascii_case(word));
        let supply = sign * row.base();
        if supply != 0.0 && is_called(b"supply") != is_called(b"demand") {
            self.names[usize::from(is_called(b"supply") != (supply > 0.0))] += 1;
        }
        match row.relation {
            _ if role == Role::Lead || row.is_free() => {}
            Relation::AT_MOST => self.inequalities[usize::from(sign < 0.0)] += 1,
            Relation::AT_LEAST => self.inequalities[usize::from(sign > 0.0)] += 1,
            _ => {}
        }
    }

    /// With no evidence, the component's first row keeps its sign.
    fn turn_round(&self) -> bool {
        let unanimous = |votes: [usize; 2]| votes.map(|count| count.min(1));
        let tallies = [
            unanimous(self.names),
            unanimous(self.inequalities),
            self.losses,
        ];
        let decisive = tallies.into_iter().find(|[keep, turn]| keep != turn);
        decisive.is_some_and(|[keep, turn]| turn > keep)
    }
}
