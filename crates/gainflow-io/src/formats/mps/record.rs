//! Understands one data line of an MPS file, without changing anything.

use std::collections::HashSet;

use crate::error::{Result, quoted, refuse};
use crate::program::{LinearProgram, Relation};
use crate::text::number;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Section {
    #[default]
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
}

#[derive(Clone, Copy)]
pub(super) enum RowKind {
    Objective,
    /// A further `N` row, which constrains nothing.
    Ignored,
    Constraint(usize),
}

/// One or two pairs of a row and a number.
pub(super) type Pairs = [Option<(RowKind, f64)>; 2];

/// One data line, understood.
pub(super) enum Record<'a> {
    Row(Option<Relation>, &'a str),
    Marker {
        is_integer: bool,
    },
    /// A column's entries, or a set's right-hand sides or ranges.
    Entries(&'a str, Pairs),
    Bound {
        set: &'a str,
        kind: [u8; 2],
        column: usize,
        value: f64,
    },
}

/// The model so far.
#[derive(Default)]
pub(super) struct Model {
    pub(super) program: LinearProgram,
    pub(super) objective: Option<String>,
    pub(super) ignored_rows: HashSet<String>,
}

impl Model {
    #[inline]
    pub(super) fn row(&self, name: &str) -> Option<RowKind> {
        if self.objective.as_deref() == Some(name) {
            return Some(RowKind::Objective);
        }
        let constraint = self.program.row_names.find(name).map(RowKind::Constraint);
        constraint.or_else(|| self.ignored_rows.contains(name).then_some(RowKind::Ignored))
    }

    #[inline]
    pub(super) fn parse<'a>(&self, section: Section, fields: &[&'a str]) -> Result<Record<'a>> {
        match (section, fields) {
            (Section::Rows, &[kind, name]) => Ok(Record::Row(relation(kind)?, name)),
            (Section::Rows, &["N", _, _, _, _, _]) => {
                refuse!("Gurobi's multi-objectives do not fit: a model has one objective")
            }
            (Section::Rows, _) => refuse!("a row has a type and a name"),
            (Section::Bounds, [kind, rest @ ..]) => self.parse_bound(kind, rest),
            (Section::Columns, [.., "'MARKER'" | "MARKER", kind])
                if kind.parse::<f64>().is_err() && kind.len() > 5 =>
            {
                match kind.trim_matches('\'') {
                    "INTORG" => Ok(Record::Marker { is_integer: true }),
                    "INTEND" => Ok(Record::Marker { is_integer: false }),
                    _ => refuse!(
                        "marker {} does not fit: only a linear program can be a network",
                        quoted(kind)
                    ),
                }
            }
            (_, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                Ok(Record::Entries(name, self.parse_pairs(pairs)?))
            }
            (Section::Rhs | Section::Ranges, pairs) if matches!(pairs.len(), 2 | 4) => {
                Ok(Record::Entries("", self.parse_pairs(pairs)?))
            }
            _ => refuse!("expected a name, then one or two pairs of a row and a number"),
        }
    }

    #[inline]
    fn parse_pairs(&self, fields: &[&str]) -> Result<Pairs> {
        let mut pairs = [None; 2];
        for (pair, fields) in pairs.iter_mut().zip(fields.chunks_exact(2)) {
            let Some(row) = self.row(fields[0]) else {
                refuse!("there is no row {}", quoted(fields[0]));
            };
            *pair = Some((row, number(fields[1], "the value")?));
        }
        Ok(pairs)
    }

    fn parse_bound<'a>(&self, kind: &str, fields: &[&'a str]) -> Result<Record<'a>> {
        let Ok(kind) = <[u8; 2]>::try_from(kind.as_bytes()) else {
            refuse!("{} is not a bound type", quoted(kind));
        };
        let (kind, names) = (
            kind.map(|letter| letter.to_ascii_uppercase()),
            &self.program.column_names,
        );
        let needs_value = !matches!(&kind, b"FR" | b"MI" | b"PL" | b"BV");
        let (set, name, value) = match *fields {
            [set, name, value] => (set, name, value),
            [set, name] if !needs_value && names.find(name).is_some() => (set, name, "0"),
            [name, value] => ("", name, value),
            [name] if !needs_value => ("", name, "0"),
            _ => refuse!("a bound has a type, a set, a column and a number"),
        };
        let Some(column) = names.find(name) else {
            refuse!("there is no column {}", quoted(name));
        };
        let value = number(value, "the bound")?;
        Ok(Record::Bound {
            set,
            kind,
            column,
            value,
        })
    }
}

fn relation(kind: &str) -> Result<Option<Relation>> {
    Ok(match kind {
        "N" | "n" => None,
        "E" | "e" => Some(Relation::Equal),
        "L" | "l" => Some(Relation::AT_MOST),
        "G" | "g" => Some(Relation::AT_LEAST),
        _ => refuse!("the row type {} is not N, E, L or G", quoted(kind)),
    })
}
