//! Random linear programs that need folding. Each answer is proved on the program as it is
//! written, by arithmetic that knows nothing of networks.
#![cfg(feature = "io-text")]

use fastrand::Rng;
use gainflow::account::Account;
use gainflow::io::{self, Answer, Change, Format, LinearProgram, Problem, Reader};
use gainflow::{ArcId, NodeId, Outcome, Settings, Solver, Tolerance, apply_edits, check, solve};

const INF: f64 = f64::INFINITY;
const CLOSE: f64 = 1e-7;

#[derive(Clone, Debug)]
struct Model {
    /// 1 to minimise, -1 to maximise.
    sense: f64,
    costs: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    sides: Vec<[f64; 2]>,
    rows: Vec<Vec<(usize, f64)>>,
}

impl Model {
    /// A network, and then one-entry rows, repeated rows and constants, mostly round one point.
    fn random(rng: &mut Rng) -> Model {
        let entry = |rng: &mut Rng| {
            *rng.choice(&[1.0, 1.0, -1.0, -1.0, 0.5, -0.75, 2.0, -3.0])
                .unwrap()
        };
        let (nodes, arcs, constants) = (rng.usize(2..5), rng.usize(3..9), rng.usize(..3));
        let point: Vec<f64> = (0..arcs + constants)
            .map(|_| f64::from(rng.i8(-2..9)))
            .collect();
        let mut rows = vec![Vec::new(); nodes];
        for column in 0..arcs {
            for row in rng
                .choose_multiple(0..nodes, 2)
                .into_iter()
                .take(rng.usize(1..=3))
            {
                rows[row].push((column, entry(rng)));
            }
        }
        for _ in 0..rng.usize(..3) {
            let (factor, row) = (entry(rng), &rows[rng.usize(..nodes)]);
            rows.push(
                row.iter()
                    .map(|&(column, value)| (column, factor * value))
                    .collect(),
            );
        }
        rows.extend((0..rng.usize(..10)).map(|_| vec![(rng.usize(..arcs), entry(rng))]));
        let round = |rng: &mut Rng, value: f64| {
            let value = value + if rng.u8(..25) == 0 { 7.0 } else { 0.0 };
            let [lower, upper] = [
                value - f64::from(rng.u8(1..6)),
                value + f64::from(rng.u8(1..6)),
            ];
            *rng.choice(&[
                [lower, INF],
                [-INF, upper],
                [lower, INF],
                [-INF, upper],
                [lower, upper],
                [value; 2],
            ])
            .unwrap()
        };
        let mut bounds: Vec<_> = point.iter().map(|&value| round(rng, value)).collect();
        for column in arcs..point.len() {
            rows.iter_mut()
                .for_each(|row| row.extend(rng.bool().then(|| (column, entry(rng)))));
            bounds[column] = [point[column]; 2];
        }
        let sum = |row: &[(usize, f64)]| {
            row.iter()
                .map(|&(column, value)| value * point[column])
                .sum::<f64>()
        };
        let mut sides: Vec<_> = rows.iter().map(|row| round(rng, sum(row))).collect();
        // A constant may be fixed by a row, and by way of the one before it.
        for column in (arcs..point.len()).filter(|_| rng.bool()) {
            rows.push((arcs..=column).map(|column| (column, 2.0)).collect());
            sides.push([sum(&rows[rows.len() - 1]); 2]);
            bounds[column] = [-9.0, INF];
        }
        let costs = point
            .iter()
            .map(|_| f64::from(rng.i8(-9..10)) + rng.f64())
            .collect();
        Model {
            sense: if rng.bool() { 1.0 } else { -1.0 },
            costs,
            bounds,
            sides,
            rows,
        }
    }

    fn problem(&self) -> Problem {
        let mut program = LinearProgram::new();
        for (index, (&cost, &[lower, upper])) in self.costs.iter().zip(&self.bounds).enumerate() {
            program
                .add_column(&format!("x{index}"), cost, lower, upper)
                .unwrap();
        }
        for (index, (row, &[lower, upper])) in self.rows.iter().zip(&self.sides).enumerate() {
            program
                .add_row(&format!("r{index}"), lower, upper, row.iter().copied())
                .unwrap();
        }
        if self.sense < 0.0 {
            program.maximize();
        }
        Problem::try_from(program).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The sum of each column's entries times their rows' weights.
    fn priced(&self, weights: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.costs.len()];
        for (row, weight) in self.rows.iter().zip(weights) {
            row.iter()
                .for_each(|&(column, value)| sums[column] += weight * value);
        }
        sums
    }

    fn prove(&self, problem: &Problem, outcome: &Outcome) {
        let least = |price: f64, [lower, upper]: [f64; 2]| match price {
            _ if price.abs() < CLOSE => 0.0,
            _ => price * if price > 0.0 { lower } else { upper },
        };
        let bound = |rows: &[f64], columns: &[f64], sense: f64| -> f64 {
            let pairs = rows
                .iter()
                .zip(&self.sides)
                .chain(columns.iter().zip(&self.bounds));
            pairs
                .map(|(&price, &range)| least(sense * price, range))
                .sum()
        };
        if let Outcome::Infeasible(proof) = outcome {
            let weights = problem.farkas(proof);
            let columns: Vec<f64> = self.priced(&weights).iter().map(|sum| -sum).collect();
            assert!(
                bound(&weights, &columns, 1.0) > CLOSE,
                "{weights:?} {self:?}"
            );
        }
        let Some(solution) = outcome.solution() else {
            return;
        };
        let (values, duals) = (
            problem.flows(solution.flows()),
            problem.potentials(solution),
        );
        let sums = self.rows.iter().map(|row| {
            row.iter()
                .map(|&(column, value)| value * values[column])
                .sum()
        });
        let mut ranged = sums
            .zip(&self.sides)
            .chain(values.iter().copied().zip(&self.bounds));
        assert!(
            ranged.all(|(value, [lower, upper])| (lower - CLOSE..upper + CLOSE).contains(&value)),
            "{self:?}"
        );
        let reduced = problem.reduced_costs(solution);
        for ((cost, priced), reduced) in self.costs.iter().zip(self.priced(&duals)).zip(&reduced) {
            assert!((cost - priced - reduced).abs() < CLOSE, "{self:?}");
        }
        let objective: f64 = self
            .costs
            .iter()
            .zip(&values)
            .map(|(cost, value)| cost * value)
            .sum();
        assert!((objective - problem.objective(solution.objective())).abs() < CLOSE);
        assert!(
            (objective - self.sense * bound(&duals, &reduced, self.sense)).abs() < 1e-5,
            "{duals:?} {self:?}"
        );
    }

    /// Moves a row's one right-hand side; false if it has two.
    fn set_rhs(&mut self, row: usize, rhs: f64) -> bool {
        let [lower, upper] = self.sides[row];
        let has_one = lower == upper || lower.is_infinite() || upper.is_infinite();
        if has_one {
            self.sides[row] = [lower, upper].map(|side| if side.is_finite() { rhs } else { side });
        }
        has_one
    }
}

fn outcome(problem: &Problem) -> Outcome {
    solve(problem.network(), &Settings::default())
        .unwrap()
        .into_outcome()
}

fn optimum(problem: &Problem) -> Option<f64> {
    outcome(problem)
        .objective()
        .map(|cost| problem.objective(cost))
}

fn models(count: u64) -> impl Iterator<Item = (Model, Rng)> {
    (0..count)
        .map(Rng::with_seed)
        .map(|mut rng| (Model::random(&mut rng), rng))
}

#[test]
fn values_duals_and_proofs_hold_for_the_rows_as_written() {
    let mut statuses = std::collections::HashSet::new();
    for (model, _) in models(3000) {
        let problem = model.problem();
        let outcome = outcome(&problem);
        model.prove(&problem, &outcome);
        statuses.insert(outcome.status());
    }
    assert_eq!(statuses.len(), 3);
}

#[test]
fn a_stored_answer_holds_until_the_dual_of_any_row_is_changed() {
    let mut refused = 0;
    for (model, mut rng) in models(1000) {
        let problem = model.problem();
        let mut json = serde_json::to_value(Answer::new(&problem, &outcome(&problem))).unwrap();
        let verified = |json: &serde_json::Value| {
            let outcome = io::read_answer(&problem, "answer", json.to_string().as_bytes()).ok()?;
            check(problem.network(), &outcome, Tolerance::default())
                .ok()
                .and(Some(outcome))
        };
        assert!(verified(&json).is_some(), "{json} {model:?}");
        let row = rng.usize(..model.rows.len());
        let Some(dual) = json.pointer_mut(&format!("/potentials/{row}")) else {
            continue;
        };
        // A row that does not bind has no other dual than 0.
        let sum = |values: &[f64]| {
            model.rows[row]
                .iter()
                .map(|&(column, value)| value * values[column])
                .sum::<f64>()
        };
        let sum = sum(&problem.flows(outcome(&problem).solution().unwrap().flows()));
        *dual = (dual.as_f64().unwrap() + 1.0).into();
        if model.sides[row]
            .iter()
            .all(|side| (side - sum).abs() > CLOSE)
        {
            assert!(verified(&json).is_none(), "row {row} of {model:?}");
            refused += 1;
        }
    }
    assert!(refused > 100);
}

#[test]
fn a_changed_program_is_the_program_written_so() {
    let mut made = 0;
    for (mut model, mut rng) in models(1000) {
        let mut problem = model.problem();
        let mut solver = Solver::new(problem.network().clone(), Settings::default());
        for _ in 0..4 {
            let (row, column) = (
                rng.usize(..model.rows.len()),
                rng.usize(..model.costs.len()),
            );
            let (mut next, value, arc) = (
                model.clone(),
                f64::from(rng.i8(-5..12)),
                ArcId::from_index(column),
            );
            let (change, is_valid) = match rng.u8(..4) {
                0 => (
                    Change::Cost(arc, value),
                    std::mem::replace(&mut next.costs[column], value).is_finite(),
                ),
                1 => {
                    next.bounds[column][1] = value;
                    (Change::Upper(arc, value), value >= next.bounds[column][0])
                }
                _ => (
                    Change::Supply(NodeId::from_index(row), value),
                    next.set_rhs(row, value),
                ),
            };
            match problem.change(&[change]) {
                Err(error) => assert!(
                    !is_valid || error.cause().contains("must stay fixed"),
                    "{error}"
                ),
                Ok(edits) => {
                    assert!(is_valid);
                    (model, made) = (next, made + 1);
                    apply_edits(&mut solver, &edits).unwrap();
                    let found = solver.solve().unwrap().into_outcome();
                    assert_eq!(
                        found.status(),
                        outcome(&model.problem()).status(),
                        "{change:?} {model:?}"
                    );
                    model.prove(&problem, &found);
                }
            }
        }
    }
    assert!(made > 2000);
}

#[test]
fn the_objective_follows_its_slope_to_each_end_of_a_range() {
    let mut of_folded_rows = 0;
    for (model, _) in models(500) {
        let problem = model.problem();
        let report = solve(problem.network(), &Settings::default()).unwrap();
        let Some((solution, basis)) = report.outcome().solution().zip(report.basis()) else {
            continue;
        };
        let ranges = Account::new(&problem)
            .ranges(solution, basis, Tolerance::default(), &[], &[])
            .unwrap();
        let bounds = ranges
            .bounds
            .iter()
            .filter(|range| range.position <= problem.arc_count());
        for range in ranges.supplies.iter().chain(bounds) {
            for end in [
                range.low.max(range.value - 50.0),
                range.high.min(range.value + 50.0),
            ] {
                let (mut moved, index) = (model.clone(), range.position - 1);
                let step = 0.999 * (end - range.value);
                match range.bound {
                    Some("lower") => moved.bounds[index][0] = range.value + step,
                    Some("upper") => moved.bounds[index][1] = range.value + step,
                    Some(_) => moved.bounds[index] = model.bounds[index].map(|bound| bound + step),
                    None if moved.set_rhs(index, range.value + step) => {}
                    None => moved.sides[index] = model.sides[index].map(|side| side + step),
                }
                let expected = problem.objective(solution.objective()) + range.slope * step;
                let found = optimum(&moved.problem());
                assert!(
                    found.is_some_and(|found| (found - expected).abs() < 1e-5),
                    "{range:?} {found:?} {model:?}"
                );
                let is_folded =
                    range.bound.is_none() && problem.is_folded(NodeId::from_index(index));
                of_folded_rows += usize::from(is_folded && step * range.slope != 0.0);
            }
        }
    }
    assert!(of_folded_rows > 100, "{of_folded_rows}");
}

#[test]
fn both_syntaxes_write_what_they_read_back() {
    for (model, _) in models(300) {
        let problem = model.problem();
        for format in [Format::Lp, Format::Mps] {
            let mut text = Vec::new();
            io::write_problem(&problem, format, &mut text).unwrap();
            let again = Reader::new().read("again", &text[..]).unwrap();
            assert_eq!(
                (again.format(), outcome(&again).status()),
                (Some(format), outcome(&problem).status())
            );
            assert!(
                (optimum(&again).unwrap_or(0.0) - optimum(&problem).unwrap_or(0.0)).abs() < CLOSE
            );
        }
    }
}
