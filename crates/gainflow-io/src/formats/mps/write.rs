//! Writes free MPS.

use std::io::Write;

use super::{EXTENSIONS, is_among};
use crate::Problem;
use crate::error::Result;
use crate::export::Equations;
use crate::text::Shortest;

const OBJECTIVE: &str = "OBJECTIVE";
/// Our own names, and words that HiGHS takes for a section wherever they begin a line.
const RESERVED: [&str; 7] = [
    OBJECTIVE, "LAZYCONS", "RHS", "BOUND", "MARKER", "NAME", "OBJSENSE",
];

fn is_usable(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_graphic())
        && !name.starts_with(['$', '*', '\'', '+', '-'])
        && !is_among(&RESERVED, name)
        && !is_among(&EXTENSIONS, name)
}

pub(crate) fn write(problem: &Problem, notes: &mut Vec<String>, out: &mut dyn Write) -> Result<()> {
    let equations = Equations::new(problem, "MPS", is_usable, notes)?;
    writeln!(out, "NAME NETWORK FREE")?;
    if problem.maximization {
        notes.push(
            "MPS states a maximum by OBJSENSE, which CLP ignores and GLPK rejects; for those, write LP text".to_owned(),
        );
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N {OBJECTIVE}")?;
    for node in equations.rows() {
        writeln!(out, " E {}", equations.row_name(node))?;
    }
    writeln!(out, "COLUMNS")?;
    for arc in equations.columns() {
        let name = equations.column_name(arc);
        writeln!(out, " {name} {OBJECTIVE} {}", Shortest(equations.cost(arc)))?;
        for (node, value) in equations.entries(arc) {
            writeln!(
                out,
                " {name} {} {}",
                equations.row_name(node),
                Shortest(value)
            )?;
        }
    }
    writeln!(out, "RHS")?;
    for node in equations.rows() {
        let value = equations.right_hand_side(node);
        if value != 0.0 {
            writeln!(out, " RHS {} {}", equations.row_name(node), Shortest(value))?;
        }
    }
    writeln!(out, "BOUNDS")?;
    for arc in equations.columns() {
        write_bounds(&equations.column_name(arc), equations.bounds(arc), out)?;
    }
    Ok(writeln!(out, "ENDATA")?)
}

fn write_bounds(name: &str, (lower, upper): (f64, f64), out: &mut dyn Write) -> Result<()> {
    if lower == upper {
        return Ok(writeln!(out, " FX BOUND {name} {}", Shortest(lower))?);
    }
    if lower.is_infinite() {
        writeln!(
            out,
            " {} BOUND {name}",
            if upper.is_infinite() { "FR" } else { "MI" }
        )?;
    } else if lower != 0.0 {
        writeln!(out, " LO BOUND {name} {}", Shortest(lower))?;
    }
    if upper.is_finite() {
        writeln!(out, " UP BOUND {name} {}", Shortest(upper))?;
    }
    Ok(())
}
