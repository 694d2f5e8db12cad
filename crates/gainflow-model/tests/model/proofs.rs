//! The proof check accepts right proofs, and rejects a wrong one of each kind.

use gainflow_model::{
    Arc, FarkasCertificate, Limit, Network, NodeId, Outcome, ProofError, Solution, Tolerance,
    UnboundedRay, check,
};

use crate::{INF, arc, node, valley};

fn fault(network: &Network, outcome: Outcome) -> Option<ProofError> {
    check(network, &outcome, Tolerance::default()).err()
}

fn optimum(network: &Network, flows: &[f64], potentials: &[f64]) -> Outcome {
    Outcome::Optimal(Solution::new(network, flows.to_vec(), potentials.to_vec()))
}

fn with_arc(mut network: Network, number: usize, edit: impl Fn(Arc) -> Arc) -> Network {
    let edited = edit(network.arcs()[number - 1]);
    network.set_arc(arc(number), edited).unwrap();
    network
}

#[test]
fn a_right_optimum_holds_within_its_tolerance() {
    let network = valley();
    let exact = optimum(&network, &[8.0, 2.0, 2.0], &[0.0, 5.0]);
    assert_eq!(exact.objective(), Some(18.0));
    assert_eq!(exact.solution().unwrap().reduced_costs(), [-1.5, 0.0, 0.0]);
    assert_eq!(fault(&network, exact), None);

    let close = optimum(&network, &[8.0, 2.0, 2.0 + 7e-7], &[0.0, 5.0]);
    let residuals = check(&network, &close, Tolerance::new(1e-6).unwrap()).unwrap();
    assert!((residuals.balance() - 1e-7).abs() < 1e-12);
    assert!(matches!(
        fault(&network, close),
        Some(ProofError::Balance(..))
    ));
}

#[test]
fn wrong_flows_and_potentials_are_named() {
    let network = valley();
    let cases: [(&[f64], &[f64], &str); 8] = [
        (&[8.0, 2.0], &[0.0, 5.0], "the flows are not 3 finite"),
        (&[8.0, 2.0, INF], &[0.0, 5.0], "the flows are not 3 finite"),
        (
            &[8.0, 2.0, 2.0],
            &[0.0, f64::NAN],
            "the potentials are not 2",
        ),
        (&[8.0, 2.0, 1.0], &[0.0, 5.0], "node farm is out of balance"),
        (
            &[10.0, 0.0, 1.0],
            &[0.0, 5.0],
            "arc canal is outside its bounds",
        ),
        (
            &[6.0, 4.0, 3.0],
            &[0.0, 5.0],
            "arc canal could lower the cost",
        ),
        (
            &[8.0, 2.0, 2.0],
            &[0.0, 4.0],
            "arc tanker could lower the cost",
        ),
        (&[8.0, 2.0, 2.0], &[-1.0, 5.0], "arc 2 could lower the cost"),
    ];
    for (flows, potentials, expected) in cases {
        let message = fault(&network, optimum(&network, flows, potentials)).unwrap();
        assert!(message.to_string().starts_with(expected), "{message}");
    }
}

#[test]
fn derived_figures_are_checked_too() {
    let network = valley();
    let solution = Solution::new(&network, vec![8.0, 2.0, 2.0], vec![0.0, 5.0]);
    let boast = Outcome::Optimal(solution.clone().with_objective(17.0));
    assert_eq!(
        fault(&network, boast),
        Some(ProofError::Objective(17.0, 18.0))
    );
    let dearer = with_arc(valley(), 1, |canal| canal.with_cost(2.0));
    let stale = fault(&dearer, Outcome::Optimal(solution));
    assert_eq!(stale, Some(ProofError::ReducedCost("canal".into())));
}

#[test]
fn tiny_units_are_not_waved_through() {
    let mut network = Network::default();
    let farm = network.add_node("", -1e-12).unwrap();
    for cost in [1e-12, 2e-12] {
        let arc = Arc::new(NodeId::SLACK, farm).with_cost(cost);
        network.add_arc("", arc).unwrap();
    }
    let claim = |flows: [f64; 2], price: f64| fault(&network, optimum(&network, &flows, &[price]));
    assert_eq!(claim([1e-12, 0.0], 1e-12), None);
    assert!(matches!(
        claim([0.0, 0.0], 1e-12),
        Some(ProofError::Balance(..))
    ));
    assert!(matches!(
        claim([0.0, 1e-12], 2e-12),
        Some(ProofError::Slackness(..))
    ));
}

#[test]
fn farkas_weights_must_leave_a_gap() {
    let claim = |tanker: f64, weights: &[f64]| {
        let network = with_arc(valley(), 3, |arc| arc.with_upper(tanker));
        let certificate = FarkasCertificate::new(weights.to_vec());
        fault(&network, Outcome::Infeasible(certificate))
    };
    assert_eq!(claim(1.0, &[0.0, -1.0]), None);
    assert_eq!(claim(2.0 - 1e-8, &[0.0, -1e-20]), None);
    for (tanker, weights) in [
        (2.0, [0.0, -1.0]),
        (INF, [0.0, -1.0]),
        (1.0, [0.0, 1.0]),
        (1.0, [0.0, 0.0]),
        (1.0, [1.0, -1.0]),
        (2.0, [0.0, -f64::MAX]),
    ] {
        assert_eq!(claim(tanker, &weights), Some(ProofError::Farkas));
    }
    assert_eq!(
        claim(1.0, &[-1.0]),
        Some(ProofError::Shape("Farkas weights", 2))
    );
}

#[test]
fn a_ray_must_be_open_balanced_and_profitable_from_a_feasible_flow() {
    let claim = |price: f64, limit: f64, flows: [f64; 4], ray: &[f64]| {
        let mut network = valley();
        let sale = Arc::new(node(2), NodeId::SLACK).with_cost(-price);
        network.add_arc("sale", sale.with_upper(limit)).unwrap();
        let proof = UnboundedRay::new(flows.to_vec(), ray.to_vec());
        fault(&network, Outcome::Unbounded(proof))
    };
    let (flows, resale) = ([8.0, 2.0, 2.0, 0.0], [0.0, 0.0, 1.0, 1.0]);
    assert_eq!(claim(6.0, INF, flows, &resale), None);
    let blocked = |arc: &str| Some(ProofError::RayBlocked(arc.into()));
    assert_eq!(claim(6.0, 1e12, flows, &resale), blocked("sale"));
    assert_eq!(
        claim(4.0, INF, flows, &resale.map(|x| -x)),
        blocked("tanker")
    );
    let leak = Some(ProofError::RayBalance("farm".into()));
    assert_eq!(claim(6.0, INF, flows, &[0.0, 0.0, 0.0, 1e-30]), leak);
    assert_eq!(claim(5.0, INF, flows, &resale), Some(ProofError::RayCost));
    assert_eq!(claim(6.0, INF, flows, &[0.0; 4]), Some(ProofError::RayCost));
    assert!(matches!(
        claim(6.0, INF, [0.0; 4], &resale),
        Some(ProofError::Balance(..))
    ));
    assert!(matches!(
        claim(6.0, INF, flows, &[1.0]),
        Some(ProofError::Shape(..))
    ));
}

/// Supplies by node, and arcs as tail, head, upper bound, cost and gain.
fn network_of(supplies: &[f64], arcs: &[(usize, usize, f64, f64, f64)]) -> Network {
    let mut network = Network::default();
    for &supply in supplies {
        network.add_node("", supply).unwrap();
    }
    for &(tail, head, upper, cost, gain) in arcs {
        let arc = Arc::new(node(tail), node(head)).with_upper(upper);
        network
            .add_arc("", arc.with_cost(cost).with_gain(gain))
            .unwrap();
    }
    network
}

#[test]
fn prices_too_large_for_the_costs_prove_the_true_optimum_and_no_other() {
    for level in [1e9, 1e12, 1e15, 1e18, 1e30] {
        // The cheaper way is through nodes 3 and 4, and every node can be short at a penalty.
        let mut arcs = vec![(1, 2, INF, 0.2, 1.0)];
        arcs.extend([(1, 3), (3, 4), (4, 2)].map(|(tail, head)| (tail, head, INF, 0.05, 1.0)));
        arcs.extend((1..=4).map(|head| (0, head, INF, level, 1.0)));
        let network = network_of(&[1000.0, -1000.0, 0.0, 0.0], &arcs);
        let claim = |direct: f64| {
            let round = 1000.0 - direct;
            let flows = [direct, round, round, round, 0.0, 0.0, 0.0, 0.0];
            fault(&network, optimum(&network, &flows, &[level; 4]))
        };
        assert_eq!(claim(0.0), None, "{level}");
        for direct in [1.0, 1000.0] {
            let fault = claim(direct);
            assert!(matches!(fault, Some(ProofError::Slackness(..))), "{level}");
        }
    }
}

#[test]
fn true_weights_and_rays_hold_at_any_scale() {
    let short = network_of(&[100.0, -60.0], &[(1, 2, INF, 1.0, 0.5)]);
    let resale = network_of(&[0.0], &[(0, 1, INF, 1.0, 0.5), (1, 0, INF, -3.0, 1.0)]);
    for scale in [5e-324, 1e-300, 1.0, 1e300] {
        let weights = FarkasCertificate::new(vec![-scale, -2.0 * scale]);
        assert_eq!(fault(&short, Outcome::Infeasible(weights)), None);
        let ray = UnboundedRay::new(vec![0.0; 2], vec![2.0 * scale, scale]);
        assert_eq!(fault(&resale, Outcome::Unbounded(ray)), None);
    }
}

#[test]
fn a_ray_may_underflow_along_a_lossy_chain() {
    let mut arcs = vec![(0, 1, INF, -1.0, 1.0)];
    arcs.extend((1..=400).map(|tail| (tail, (tail + 1) % 401, INF, 0.0, 0.1)));
    let network = network_of(&[0.0; 400], &arcs);
    let chain = std::iter::successors(Some(1.0), |change| Some(change * 0.1));
    let ray: Vec<f64> = std::iter::once(1.0).chain(chain.take(400)).collect();
    assert_eq!(ray[400], 0.0);
    let proof = UnboundedRay::new(vec![0.0; 401], ray);
    assert_eq!(fault(&network, Outcome::Unbounded(proof)), None);
}

#[test]
fn a_route_that_breaks_even_must_not_blur_the_objective() {
    let route = [(0, 1, 41_234.56), (1, 2, 78.91), (2, 0, -41_313.47)];
    let mut arcs = vec![(0, 3, 20.0, 1.25, 1.0)];
    arcs.extend(route.map(|(tail, head, cost)| (tail, head, 999_999_999.0, cost, 1.0)));
    let network = network_of(&[0.0, 0.0, -10.0], &arcs);
    let claim = |flow: f64| {
        let prices = [41_234.56, 41_313.47, 1.25];
        fault(
            &network,
            optimum(&network, &[10.0, flow, flow, flow], &prices),
        )
    };
    assert_eq!(claim(0.0), None);
    assert!(matches!(claim(999_999_999.0), Some(ProofError::Gap(..))));
}

#[test]
fn a_stop_proves_nothing() {
    let stopped = Outcome::Stopped(Limit::Time);
    assert_eq!(fault(&valley(), stopped), Some(ProofError::NoVerdict));
}
