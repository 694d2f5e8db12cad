//! The solver's own tolerances. All are relative, so a node's unit does not matter.

/// The tolerances of one attempt. They are far tighter than the proof check's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// A reduced cost below this share of its largest term is zero.
    pub dual: f64,
    /// A flow within this share of its terms from a bound is on that bound.
    pub primal: f64,
    /// A flow this share of the network's typical flow beyond a bound is on that bound. It lets the
    /// ratio test pass over arcs that barely move, which would be tiny pivots.
    pub negligible: f64,
    /// Whether flows on huge bounds count as rounded. Pivots cannot see a few units beside 2^63, so
    /// they may never find the exact basis. It is safe only after a phase 1 without such flows.
    pub rounds_huge_flows: bool,
}

impl Precision {
    pub const SHARP: Precision = Precision {
        dual: 1e-13,
        primal: 1e-14,
        negligible: 1e-40,
        rounds_huge_flows: false,
    };
}

pub(crate) const UPDATED_FLOW: f64 = 1e-12;
pub(crate) const LARGE_FLOW: f64 = 1e6;
pub(crate) const INFEASIBLE_GAP: f64 = 1e-6;
