//! Writes LP text that CPLEX, Gurobi, HiGHS, CLP and GLPK all take.

use std::io::Write;

use gainflow_model::ArcId;

use super::keyword::Keyword;
use crate::Problem;
use crate::error::{Result, refuse};
use crate::export::Equations;
use crate::text::Shortest;

/// With names of under 100 letters, a line stays below the 510 that CPLEX reads.
const TERMS_A_LINE: usize = 4;
const OBJECTIVE: &str = "OBJECTIVE";

fn is_usable(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_.,()#$%&@{}~!?'".contains(&byte);
    let lower = name.to_ascii_lowercase();
    // Some readers take these for the start of a number or of a section.
    let is_reserved = ["inf", "nan"].iter().any(|start| lower.starts_with(start))
        || ["free", "subject", "such", "objective"].contains(&lower.as_str())
        || Keyword::at_start(name).is_some();
    // CPLEX takes these for the exponent of the number before them.
    let is_exponent = matches!(lower.as_bytes(), [b'e'] | [b'e', b'e' | b'0'..=b'9', ..]);
    name.bytes().all(is_allowed)
        && !is_exponent
        && name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.matches('(').count() == name.matches(')').count()
        && !name.contains(")(")
        && !is_reserved
}

pub(crate) fn write(problem: &Problem, notes: &mut Vec<String>, out: &mut dyn Write) -> Result<()> {
    let network = &problem.network;
    if network.arc_count() == 0 {
        refuse!("LP text cannot hold a network without arcs");
    }
    let equations = Equations::new(problem, "LP text", is_usable, notes)?;
    writeln!(
        out,
        "{}",
        if problem.maximization {
            "Maximize"
        } else {
            "Minimize"
        }
    )?;
    // Every column is in the objective, since that fixes their order.
    write!(out, " {OBJECTIVE}:")?;
    write_terms(
        &equations,
        equations.columns().map(|arc| (arc, equations.cost(arc))),
        out,
    )?;
    writeln!(out, "\nSubject To")?;
    let mut entries: Vec<_> = (network.arc_ids())
        .flat_map(|arc| {
            equations
                .entries(arc)
                .map(move |(node, value)| (node, arc, value))
        })
        .collect();
    entries.sort_by_key(|entry| entry.0);
    let mut rest = &entries[..];
    for node in equations.rows() {
        let (own, later) = rest.split_at(rest.partition_point(|entry| entry.0 <= node));
        rest = later;
        write!(out, " {}:", equations.row_name(node))?;
        let filler = own.is_empty().then_some((ArcId::from_index(0), 0.0));
        write_terms(
            &equations,
            own.iter().map(|entry| (entry.1, entry.2)).chain(filler),
            out,
        )?;
        writeln!(out, " = {}", Shortest(equations.right_hand_side(node)))?;
    }
    if equations.rows().next().is_none() {
        // GLPK reads no model without a row.
        writeln!(
            out,
            " NO_ROWS: 0 {} = 0",
            equations.column_name(ArcId::from_index(0))
        )?;
    }
    writeln!(out, "Bounds")?;
    for arc in equations.columns() {
        let (name, (lower, upper)) = (equations.column_name(arc), equations.bounds(arc));
        match (lower, upper) {
            (0.0, f64::INFINITY) => {}
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(out, " {name} free")?,
            (_, f64::INFINITY) => writeln!(out, " {name} >= {}", Shortest(lower))?,
            _ if lower == upper => writeln!(out, " {name} = {}", Shortest(lower))?,
            _ => writeln!(out, " {} <= {name} <= {}", Shortest(lower), Shortest(upper))?,
        }
    }
    Ok(writeln!(out, "End")?)
}

fn write_terms(
    equations: &Equations,
    terms: impl Iterator<Item = (ArcId, f64)>,
    out: &mut dyn Write,
) -> Result<()> {
    for (place, (arc, value)) in terms.enumerate() {
        if place > 0 && place % TERMS_A_LINE == 0 {
            write!(out, "\n ")?;
        }
        write!(out, " {} {}", Signed(value), equations.column_name(arc))?;
    }
    Ok(())
}

struct Signed(f64);

impl std::fmt::Display for Signed {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{} {}",
            if self.0 < 0.0 { '-' } else { '+' },
            Shortest(self.0.abs())
        )
    }
}
