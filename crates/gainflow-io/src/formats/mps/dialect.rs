//! Which program wrote an MPS file, where that decides what it means.

use crate::error::{Result, refuse};

/// Known by how the file opens.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Dialect {
    #[default]
    Common,
    /// It writes the objective's constant with its own sign, and never the sense.
    Glpk,
    /// The sign with which it writes the constant depends on the sense and the form.
    LpSolve,
    /// It records the sense in a comment, which `maximizes` is about, or in a section before `NAME`.
    Pulp {
        maximizes: bool,
        version: PulpVersion,
    },
}

/// PuLP 4 negates the costs of a maximum and earlier versions do not. Only their numbers differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PulpVersion {
    /// No number has been in PuLP's form.
    Unseen,
    /// Each number could be from either.
    Unclear,
    Earlier,
    Four,
}

impl Dialect {
    /// Learns from a comment line.
    pub(super) fn heed_comment(&mut self, comment: &str, is_opening: bool) {
        let is_sense = |sense: &str| comment.trim_end().eq_ignore_ascii_case(sense);
        let words = || comment.split_ascii_whitespace();
        let maximizes = is_sense("*SENSE:Maximize");
        if maximizes || is_sense("*SENSE:Minimize") {
            let version = PulpVersion::Unseen;
            *self = Dialect::Pulp { maximizes, version };
        } else if is_opening
            && *self == Dialect::Common
            && ["Free", "Fixed"]
                .iter()
                .any(|&it| words().eq(["*", "Format:", it, "MPS"]))
        {
            *self = Dialect::Glpk;
        } else if is_opening && comment.starts_with("*<meta creator='lp_solve") {
            *self = Dialect::LpSolve;
        }
    }

    /// The objective's constant, from its right-hand side.
    pub(super) fn constant(self, side: f64, has_sense_section: bool) -> Result<f64> {
        match self {
            Dialect::Glpk => Ok(side + 0.0),
            Dialect::LpSolve if side != 0.0 && !has_sense_section => refuse!(
                "lp_solve writes the objective's constant with either sign; \
                 take it out of the model, and add it to the optimum"
            ),
            _ => Ok(0.0 - side),
        }
    }

    /// Learns that the sense came before the name.
    pub(super) fn heed_early_sense(&mut self) {
        if *self == Dialect::Common {
            let (maximizes, version) = (false, PulpVersion::Unseen);
            *self = Dialect::Pulp { maximizes, version };
        }
    }

    /// Whether a lower bound of 0 is left out even where the upper bound is negative.
    pub(super) fn omits_zero_lower_bounds(self) -> bool {
        match self {
            Dialect::Common | Dialect::LpSolve => false,
            Dialect::Glpk => true,
            Dialect::Pulp { version, .. } => version != PulpVersion::Unseen,
        }
    }

    /// Learns from the last word of a data line.
    #[inline]
    pub(super) fn heed_number(&mut self, word: &str) {
        use PulpVersion::{Earlier, Four, Unclear, Unseen};
        let Dialect::Pulp {
            version: version @ (Unseen | Unclear),
            ..
        } = self
        else {
            return;
        };
        // Both write twelve decimals. Python's exponent has a sign and two digits or more; Rust's
        // has neither a plus nor a leading zero.
        let Some((mantissa, exponent)) = word.trim_start_matches('-').split_once('e') else {
            return;
        };
        if mantissa.len() == 14 && word.parse::<f64>().is_ok() {
            *version = match exponent.as_bytes() {
                [b'+', ..] | [b'-', b'0', ..] => Earlier,
                [b'-', _, _, ..] => Unclear,
                _ => Four,
            };
        }
    }

    /// Whether the costs are those of the author's objective, negated.
    pub(super) fn negates_costs(self) -> Result<bool> {
        let Dialect::Pulp {
            maximizes: true,
            version,
        } = self
        else {
            return Ok(false);
        };
        if version == PulpVersion::Unclear {
            refuse!(
                "PuLP 4 negates the costs of a maximum and PuLP 3 does not, and either could have \
                 written this file; write it with writeMPS(path, with_objsense=True)"
            );
        }
        Ok(version == PulpVersion::Four)
    }
}
