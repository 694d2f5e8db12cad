//! From a basis to an answer that has passed the proof check.

mod answer;
mod attempts;
mod huge_numbers;
mod near_feasible;
mod overload;
mod plainly_infeasible;
mod refinement;

pub(crate) use answer::Proven;
pub(crate) use attempts::{prove_or_relax, retry};
pub(crate) use overload::find_overload;
pub(crate) use plainly_infeasible::prove_plainly_infeasible;
pub(crate) use refinement::prove_updated_optimum;
