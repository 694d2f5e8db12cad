//! Judges that share no floating-point code with the solvers.

pub mod exact;
pub mod highs;
pub mod proof;

use dashu_ratio::RBig;
use gainflow_model::{Arc, Outcome};

/// A verdict without its proof.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

impl Verdict {
    pub fn planted(planted: &gainflow_testkit::Planted) -> Verdict {
        match (planted.status, planted.objective) {
            (_, Some(objective)) => Verdict::Optimal(objective),
            ("infeasible", _) => Verdict::Infeasible,
            _ => Verdict::Unbounded,
        }
    }

    pub fn of(outcome: &Outcome) -> Option<Verdict> {
        match outcome {
            Outcome::Optimal(solution) => Some(Verdict::Optimal(solution.objective())),
            Outcome::Infeasible(_) => Some(Verdict::Infeasible),
            Outcome::Unbounded(_) => Some(Verdict::Unbounded),
            _ => None,
        }
    }

    pub fn agrees_with(self, other: Verdict, tolerance: f64) -> bool {
        match (self, other) {
            (Verdict::Optimal(found), Verdict::Optimal(expected)) => {
                is_close(found, expected, tolerance)
            }
            _ => self == other,
        }
    }
}

/// Relative to the expected value, or to 1 if that is smaller.
pub fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance * expected.abs().max(1.0)
}

/// The exact value of a bound; `None` if it is infinite.
fn bound(value: f64) -> Option<RBig> {
    RBig::try_from(value).ok()
}

fn rational(value: f64) -> RBig {
    bound(value).expect("a finite number")
}

fn magnitude(value: &RBig) -> RBig {
    if *value < RBig::ZERO {
        -value
    } else {
        value.clone()
    }
}

/// An arc's non-zeros by row, without the rounding of a self-loop's `1 − gain`.
fn entries(arc: &Arc) -> Vec<(usize, RBig)> {
    let gain = rational(arc.gain());
    let ends = if arc.tail() == arc.head() {
        vec![(arc.tail(), RBig::ONE - gain)]
    } else {
        vec![(arc.tail(), RBig::ONE), (arc.head(), -gain)]
    };
    ends.into_iter()
        .filter_map(|(node, value)| Some((node.index()?, value)))
        .collect()
}

#[cfg(test)]
mod tests {
    use gainflow_model::ArcStatus::{AtLower, AtUpper, Basic};
    use gainflow_model::{
        BasisStatus, FarkasCertificate, Network, Outcome, Solution, UnboundedRay,
    };
    use gainflow_testkit::gmin::parse;

    use super::{Verdict, exact, proof};

    fn two_sources() -> Network {
        parse("p gmin 1 2\nn 1 -12\na 0 1 0 10 1 0.75\na 0 1 0 inf 4 1").unwrap()
    }

    #[test]
    fn the_exact_judge_tells_an_optimal_basis_from_another() {
        let judge = |arcs| exact::solve(&two_sources(), Some(&BasisStatus::new(arcs, vec![])));
        assert_eq!(judge(vec![AtUpper, Basic]), (Verdict::Optimal(28.0), 0));
        assert_eq!(judge(vec![AtLower, Basic]), (Verdict::Optimal(28.0), 1));
        assert_eq!(judge(vec![Basic, AtLower]), (Verdict::Optimal(28.0), 1));
    }

    #[test]
    fn the_exact_judge_sees_the_last_bit() {
        let short = parse("p gmin 1 1\nn 1 -1.0000000000000002\na 0 1 0 1 0 1").unwrap();
        assert_eq!(exact::solve(&short, None).0, Verdict::Infeasible);
        let cycle =
            parse("p gmin 2 2\na 1 2 0 inf 0.3 1\na 2 1 0 inf -0.30000000000000004 1").unwrap();
        assert_eq!(exact::solve(&cycle, None).0, Verdict::Unbounded);
    }

    #[test]
    fn false_proofs_do_not_hold() {
        let network = two_sources();
        let optimal =
            |flows: [f64; 2]| Outcome::Optimal(Solution::new(&network, flows.into(), vec![4.0]));
        assert!(proof::holds(&network, &optimal([10.0, 4.5]), 0.0));
        for claim in [
            optimal([10.0, 4.500001]),
            optimal([16.0, 0.0]),
            optimal([0.0, 12.0]),
            Outcome::Infeasible(FarkasCertificate::new(vec![-1.0])),
            Outcome::Unbounded(UnboundedRay::new(vec![10.0, 4.5], vec![4.0, -3.0])),
        ] {
            assert!(!proof::holds(&network, &claim, 1e-9), "{claim:?}");
        }
    }
}
