//! False claims made from true answers, with huge or tiny numbers to hide the lie. A check must refuse each.

use fastrand::Rng;
use gainflow_model::{
    Arc, ArcId, FarkasCertificate, Network, NodeId, Outcome, Solution, UnboundedRay,
};

use crate::draft::{SLACK, UNLIMITED, link, pick};

/// A way to make a true answer false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forgery {
    /// A cheaper twin of a used arc is left idle, and up to 1e17 is added to every price.
    ShiftedPrices,
    /// The objective is off by a millionth, beside a circulation of 1e12 that breaks even.
    Circulation,
    /// A small demand goes unmet at a node that a circulation of up to 1e15 passes.
    HiddenShortage,
    /// An arc of the ray is capped and left out, and loops of up to 1e17 pass both its ends.
    InflatedRay,
    /// A feasible network is called infeasible, on weights that nearly agree across its arcs.
    NudgedWeights,
    /// A feasible network is called infeasible, on weights so small that their products underflow.
    TinyWeights,
    /// A bounded network is called unbounded, on a ray whose faulty part is subnormal or is dwarfed
    /// by a free loop of up to 1e300.
    LopsidedRay,
    /// Nothing can reach a small demand, beside a loop that is full to bounds of up to 2^63.
    FullLoop,
    /// The dearer of two arcs is used, at prices of up to 1e30 that idle arcs seem to call for.
    IdleArcPrices,
    /// Costs far below the tolerance are misjudged, on a flow so large that they add up.
    TinyCosts,
}

/// A network and a claim about it, both being changed.
struct Claim {
    network: Network,
    amounts: Vec<f64>,
    potentials: Vec<f64>,
}

impl Forgery {
    /// Every way.
    pub const ALL: [Forgery; 10] = [
        Self::ShiftedPrices,
        Self::Circulation,
        Self::HiddenShortage,
        Self::InflatedRay,
        Self::NudgedWeights,
        Self::TinyWeights,
        Self::LopsidedRay,
        Self::FullLoop,
        Self::IdleArcPrices,
        Self::TinyCosts,
    ];

    /// A network like this one and a false claim about it, if this way suits the true outcome.
    pub fn apply(
        self,
        network: &Network,
        truth: &Outcome,
        rng: &mut Rng,
    ) -> Option<(Network, Outcome)> {
        match (self, truth) {
            (Self::InflatedRay, Outcome::Unbounded(proof)) => inflate_ray(network, proof, rng),
            (Self::NudgedWeights, Outcome::Optimal(_) | Outcome::Unbounded(_)) => {
                let (nudge, size) = (
                    pick(rng, &[1e-15, 1e-13, 1e-10]),
                    pick(rng, &[1.0_f64, -1.0, 1e10]),
                );
                let weights = network
                    .supplies()
                    .iter()
                    .map(|supply| size + size.abs() * nudge * supply.signum());
                Some((
                    network.clone(),
                    Outcome::Infeasible(FarkasCertificate::new(weights.collect())),
                ))
            }
            (Self::TinyWeights, Outcome::Optimal(_) | Outcome::Unbounded(_)) => {
                Some(tiny_weights(network, rng))
            }
            (Self::LopsidedRay, Outcome::Optimal(solution)) => {
                Some(lopsided_ray(network, solution.flows(), rng))
            }
            (Self::FullLoop, Outcome::Unbounded(proof)) => {
                let mut claim = Claim::new(network, proof.flows(), &[]);
                claim.add_full_loop(rng);
                let mut ray = proof.ray().to_vec();
                ray.resize(claim.amounts.len(), 0.0);
                let forged = UnboundedRay::new(claim.amounts, ray);
                Some((claim.network, Outcome::Unbounded(forged)))
            }
            (_, Outcome::Optimal(solution)) => self.forge_optimum(network, solution, rng),
            _ => None,
        }
    }

    fn forge_optimum(
        self,
        network: &Network,
        solution: &Solution,
        rng: &mut Rng,
    ) -> Option<(Network, Outcome)> {
        let mut claim = Claim::new(network, solution.flows(), solution.potentials());
        let node = NodeId::from_index(rng.usize(..network.node_count()));
        let worth = |node: NodeId| (solution.potential(node) * network.supply(node)).abs();
        // Well above what the rounding of the data itself could excuse.
        let lie = 1e-6 * (1.0 + solution.objective().abs())
            + 1e-10 * network.node_ids().map(worth).sum::<f64>();
        let mut misstated = 0.0;
        match self {
            Self::ShiftedPrices => {
                let used: Vec<ArcId> = network
                    .arc_ids()
                    .filter(|&id| {
                        solution.flow(id) > network.arcs()[id.index()].lower().max(0.0) + 1.0
                    })
                    .collect();
                let id = rng.choice(used)?;
                let arc = network.arcs()[id.index()];
                let saving =
                    lie + 1e-6 * arc.cost().abs() + 1e-11 * solution.potential(arc.tail()).abs();
                claim.add(
                    arc.with_bounds(0.0, pick(rng, &[1.0, 1e12]))
                        .with_cost(arc.cost() - saving),
                    0.0,
                );
                let shift = pick(rng, &[0.0, 1e10, -1e13, 1e17]);
                claim
                    .potentials
                    .iter_mut()
                    .for_each(|potential| *potential += shift);
            }
            Self::Circulation => {
                claim.add_loop(node, 1e12, 1.0, 17.26);
                misstated = pick(rng, &[lie, -lie]);
            }
            Self::HiddenShortage => {
                let largest = solution
                    .flows()
                    .iter()
                    .fold(0.0, |most: f64, flow| most.max(flow.abs()));
                let size = pick(rng, &[1e9, 1e12, 1e15]);
                let town = claim.add_loop(node, size, pick(rng, &[1.0, 0.8]), 0.0);
                let shortage = 0.005 + 1e-7 * network.supply(node).abs() + 1e-8 * largest;
                claim.network.set_supply(town, -shortage).ok()?;
            }
            Self::FullLoop => claim.add_full_loop(rng),
            Self::IdleArcPrices => claim.add_dearer_route(lie, rng),
            Self::TinyCosts => claim.add_tiny_costs(lie, rng),
            _ => return None,
        }
        let forged = Solution::new(&claim.network, claim.amounts, claim.potentials);
        let objective = if self == Self::Circulation {
            solution.objective() + misstated
        } else {
            forged.objective()
        };
        Some((
            claim.network,
            Outcome::Optimal(forged.with_objective(objective)),
        ))
    }
}

impl Claim {
    fn new(network: &Network, amounts: &[f64], potentials: &[f64]) -> Claim {
        Claim {
            network: network.clone(),
            amounts: amounts.to_vec(),
            potentials: potentials.to_vec(),
        }
    }

    /// Returns the new node's number.
    fn add_node(&mut self, supply: f64, potential: f64) -> usize {
        self.potentials.push(potential);
        let node = self.network.add_node("", supply);
        node.expect("room for a node").number()
    }

    /// The loop earns nothing, a price that is all but 0, or a true profit.
    fn add_full_loop(&mut self, rng: &mut Rng) {
        let size = pick(rng, &[1e12, 1e15, 1e18, 2_f64.powi(63)]);
        let (price, profit) = pick(rng, &[(0.0, 0.0), (1e-40, 0.0), (1e-12, 0.0), (0.5, 1.0)]);
        let (gain, demand) = (pick(rng, &[1.0, 0.5, 0.8]), pick(rng, &[0.001, 1.0, 500.0]));
        let (well, town) = (self.add_node(0.0, 0.0), self.add_node(-demand, price));
        let there = link(well, town).with_gain(gain).with_upper(size);
        let back = link(town, well).with_gain(1.0 / gain).with_cost(-profit);
        self.add(there, size);
        self.add(back.with_upper(size * gain), size * gain);
    }

    /// The flow on the dearer arc wastes at least `lie`.
    fn add_dearer_route(&mut self, lie: f64, rng: &mut Rng) {
        let level = pick(rng, &[1e10, 1e12, 1e14, 1e17, 1e30]);
        let (gain, cost) = (pick(rng, &[1.0, 0.5, 0.9]), pick(rng, &[1e-4, 0.05, 30.0]));
        let amount = larger_power_of_two(pick(rng, &[1.0, 1e3, 1e12]) + lie / cost);
        let source = self.add_node(amount, gain * level - cost * pick(rng, &[0.0, 1.0, 2.0]));
        let sink = self.add_node(-gain * amount, level);
        let upper = pick(rng, &[amount, 2.0 * amount, UNLIMITED]);
        let route = link(source, sink).with_gain(gain).with_upper(upper);
        self.add(route.with_cost(cost), 0.0);
        self.add(route.with_cost(2.0 * cost), amount);
        if rng.bool() {
            self.add(link(SLACK, sink).with_cost(level), 0.0);
        } else {
            // Two rates that are reciprocal to 12 or 14 digits.
            let other = self.add_node(0.0, level / 0.95);
            let back = pick(rng, &[1.052_631_578_947_4, 1.052_631_578_95]);
            self.add(link(sink, other).with_gain(0.95).with_cost(0.1), 0.0);
            self.add(link(other, sink).with_gain(back).with_cost(0.1), 0.0);
        }
    }

    /// A dearer source is used, or a loop that pays is left idle. Either wastes at least `lie`.
    fn add_tiny_costs(&mut self, lie: f64, rng: &mut Rng) {
        let cost = pick(rng, &[1e-10, 1e-12, 1e-16]);
        let amount = larger_power_of_two(lie / cost);
        if rng.bool() {
            let user = self.add_node(-amount, 2.0 * cost);
            self.add(link(SLACK, user).with_cost(cost), 0.0);
            self.add(link(SLACK, user).with_cost(2.0 * cost), amount);
        } else {
            let price = pick(rng, &[0.0, 1.0, 1e6]);
            let (one, other) = (self.add_node(0.0, price), self.add_node(0.0, price));
            self.add(link(one, other).with_cost(-cost).with_upper(amount), 0.0);
            self.add(link(other, one), 0.0);
        }
    }

    fn add(&mut self, arc: Arc, amount: f64) {
        self.network.add_arc("", arc).expect("a valid arc");
        self.amounts.push(amount);
    }

    /// Sends `size` from `node` to a new node, which it returns, and back, at no cost in all.
    fn add_loop(&mut self, node: NodeId, size: f64, gain: f64, cost: f64) -> NodeId {
        let other = self.network.add_node("", 0.0).expect("room for a node");
        self.potentials
            .push((node.value_in(&self.potentials) + cost) / gain);
        self.add(
            link(node.number(), other.number())
                .with_gain(gain)
                .with_cost(cost),
            size,
        );
        self.add(
            link(other.number(), node.number())
                .with_gain(1.0 / gain)
                .with_cost(-cost / gain),
            size * gain,
        );
        other
    }
}

fn inflate_ray(
    network: &Network,
    proof: &UnboundedRay,
    rng: &mut Rng,
) -> Option<(Network, Outcome)> {
    let mut claim = Claim::new(network, proof.ray(), &[]);
    let is_used = |id: &ArcId| {
        proof.ray()[id.index()] != 0.0
            && network.arcs()[id.index()].tail() != network.arcs()[id.index()].head()
    };
    let id = rng.choice(network.arc_ids().filter(is_used).collect::<Vec<_>>())?;
    let (arc, flow) = (network.arcs()[id.index()], proof.flows()[id.index()]);
    claim
        .network
        .set_arc(id, arc.with_bounds(flow, flow))
        .ok()?;
    let size =
        std::mem::take(&mut claim.amounts[id.index()]).abs() * pick(rng, &[1e10, 1e13, 1e17]);
    for end in [arc.tail(), arc.head()]
        .into_iter()
        .filter(|end| !end.is_slack())
    {
        claim.add_loop(end, size, pick(rng, &[1.0, 0.8]), 0.0);
    }
    let mut flows = proof.flows().to_vec();
    flows.resize(claim.amounts.len(), 0.0);
    Some((
        claim.network,
        Outcome::Unbounded(UnboundedRay::new(flows, claim.amounts)),
    ))
}

/// Such an amount times a gain is exact.
fn larger_power_of_two(amount: f64) -> f64 {
    amount.log2().ceil().exp2()
}

/// A lossy arc can just meet a demand. Some weights are subnormal, and perhaps another is not.
fn tiny_weights(network: &Network, rng: &mut Rng) -> (Network, Outcome) {
    let mut claim = Claim::new(network, &[], &vec![0.0; network.node_count()]);
    let weight = f64::from_bits(pick(rng, &[1, 3, 1000, 1 << 30]));
    let gain = pick(rng, &[0.875, 1.0 - 2_f64.powi(-12), 1.0 - 2_f64.powi(-33)]);
    let (source, sink) = (
        claim.add_node(128.0, weight),
        claim.add_node(-128.0 * gain, weight),
    );
    let upper = pick(rng, &[200.0, UNLIMITED]);
    claim.add(link(source, sink).with_gain(gain).with_upper(upper), 0.0);
    claim.add_node(0.0, pick(rng, &[0.0, 1.0, 1e300]));
    let forged = FarkasCertificate::new(claim.potentials);
    (claim.network, Outcome::Infeasible(forged))
}

/// The ray sells what comes from nowhere, or goes round a lossy loop that nothing feeds.
fn lopsided_ray(network: &Network, flows: &[f64], rng: &mut Rng) -> (Network, Outcome) {
    let mut claim = Claim::new(network, &vec![0.0; flows.len()], &[]);
    let size = pick(rng, &[5e-324, 1e-320, 1e-300, 1e-20, 1.0]);
    let (one, other) = (claim.add_node(0.0, 0.0), claim.add_node(0.0, 0.0));
    let profit = pick(rng, &[5.0, 1e30]);
    if rng.bool() {
        claim.add(link(one, SLACK).with_cost(-profit), size);
    } else {
        claim.add(link(one, other).with_gain(0.9).with_cost(-profit), size);
        claim.add(link(other, one).with_gain(0.9), 0.9 * size);
    }
    let apart = claim.add_node(0.0, 0.0);
    let start = NodeId::from_number(pick(rng, &[one, apart]));
    claim.add_loop(start, pick(rng, &[0.0, 1.0, 1e300]), 1.0, 0.0);
    let mut flows = flows.to_vec();
    flows.resize(claim.amounts.len(), 0.0);
    let forged = UnboundedRay::new(flows, claim.amounts);
    (claim.network, Outcome::Unbounded(forged))
}
