//! A program written against what the second release, commit 2b0c665, added. It passes unchanged in
//! a checkout of that commit, and must not be edited to follow a change of the API.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use gainflow::account::{Account, InputRange, Ranges, wording};
use gainflow::basis::forest::BasicArc;
use gainflow::io::{
    self, ArcResult, Carrier, Change, ColumnReading, Format, Leeway, LinearProgram, Problem,
    Reader, Role, Scenarios, Table,
};
use gainflow::model::{STAND_IN, TextTable};
use gainflow::simplex::Regions;
use gainflow::{Edit, FlowArc, NodeId, Settings, Solution, Solver, Tolerance};
use gainflow::{apply_edits, check, elastic, solve};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const INF: f64 = f64::INFINITY;

#[track_caller]
fn assert_close(values: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-9;
    assert!(
        values.len() == expected.len() && values.iter().zip(expected).all(is_close),
        "{values:?} is not {expected:?}"
    );
}

fn stored(name: &str) -> String {
    format!("{}/stored/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn optimum(problem: &Problem) -> Result<Solution> {
    let report = solve(problem.network(), &Settings::default())?;
    Ok(report.outcome().solution().ok_or("no optimum")?.clone())
}

/// Minimise `canal + 4·well + 7` with `0.75·canal + well ≥ 12`, and two rows that bound `canal`.
fn farm_program() -> Result<LinearProgram> {
    let mut program = LinearProgram::new();
    let canal = program.add_column("canal", 1.0, 0.0, INF)?;
    let well = program.add_column("well", 4.0, 0.0, INF)?;
    program.add_row("farm", 12.0, INF, [(canal, 0.75), (well, 1.0)])?;
    program.add_row("permit", -INF, 10.0, [(canal, 1.0)])?;
    program.add_row("bank", -INF, 20.0, [(canal, 1.0)])?;
    program.set_constant(7.0)?;
    Ok(program)
}

/// The same farm from tables, with a dam of 10 units behind the canal and a well of 6.
fn farm_tables(reader: Reader) -> Result<Problem> {
    let arcs = Table::new()
        .with_text("name", ["canal", "well"])
        .with_text("from", ["dam", ""])
        .with_text("to", ["farm", "farm"])
        .with_numbers("levy", vec![1.0, 4.0])
        .with_numbers("upper", &[f64::NAN, 6.0])
        .with_numbers("Efficiency (%)", &[75.0, 100.0])
        .with_numbers("old cost", &[9.0, 9.0]);
    let nodes = Table::new()
        .with_text("node", ["dam", "farm"])
        .with_numbers("max supply", &[10.0, f64::NAN])
        .with_numbers("demand", &[f64::NAN, 12.0]);
    let reader = reader.with_column(Role::Cost, "levy");
    Ok((reader.with_ignored_column("old cost")).read_tables(&arcs, Some(&nodes))?)
}

#[test]
fn a_program_is_answered_in_its_own_terms() -> Result {
    let problem = Problem::try_from(farm_program()?)?;
    let plan = optimum(&problem)?;
    assert!(problem.is_linear_program());
    assert_close(&[problem.objective(plan.objective())], &[35.0]);
    assert_close(&problem.flows(plan.flows()), &[10.0, 4.5]);
    assert_close(&problem.potentials(&plan), &[4.0, -2.0, 0.0]);
    assert_close(&problem.reduced_costs(&plan), &[0.0, 0.0]);

    let (farm, permit) = (problem.find_node("farm")?, problem.find_node("permit")?);
    let canal = problem.find_arc("canal")?;
    assert!(problem.is_folded(permit) && problem.contradiction(permit).is_none());
    assert_eq!(problem.balance_node(farm), Some(farm));
    assert_eq!(problem.bounding_rows(canal), [None, Some(permit)]);

    let leeway: Leeway = problem.supply_leeway(permit, &plan);
    assert_close(&[leeway.value(), problem.supply(permit)], &[10.0, 10.0]);
    assert_eq!(leeway.range(Some((0.0, 16.0))), (0.0, 16.0));
    // With no wildcard, a new variant would not compile.
    match leeway.carrier() {
        Carrier::Bound(arc) => assert_eq!(arc, canal),
        Carrier::Supply(_) | Carrier::Nothing => panic!("the row is the canal's bound"),
    }
    assert!(problem.bound_leeway(canal, &plan).is_none());

    let mut maximum = farm_program()?;
    maximum.maximize();
    let maximum = Problem::try_from(maximum)?;
    let report = solve(maximum.network(), &Settings::default())?;
    assert_eq!(report.outcome().status(), "unbounded");
    Ok(())
}

#[test]
fn lp_text_and_its_stored_answer_and_basis_are_read() -> Result {
    let problem = Reader::new().read_path(stored("mills.lp"))?;
    assert_eq!(problem.format(), Some(Format::Lp));
    let answer = io::read_answer(&problem, "answer", io::open(stored("mills-answer.json"))?)?;
    let residuals = check(problem.network(), &answer, Tolerance::default())?;
    assert!(wording::residuals(residuals).contains("balance"));
    assert_close(answer.objective().as_slice(), &[170.0]);

    let basis = io::read_basis(&problem, "basis", io::open(stored("mills.basis"))?)?;
    let mut solver = Solver::new(problem.network().clone(), Settings::default());
    solver.load_basis(basis.status())?;
    assert_eq!(solver.solve()?.iterations(), 0);

    let mut text = Vec::new();
    io::write_problem(&problem, Format::Lp, &mut text)?;
    let again = Reader::new().read("again.lp", &text[..])?;
    assert_close(&[again.objective(optimum(&again)?.objective())], &[170.0]);
    assert!(io::would_overwrite(
        stored("mills.lp"),
        stored("../stored/mills.lp")
    ));
    Ok(())
}

#[test]
fn tables_in_memory_are_read() -> Result {
    let problem = farm_tables(Reader::new())?;
    let plan = optimum(&problem)?;
    let canal: ArcResult = problem.arc_results(&plan).next().ok_or("no arc")?;
    assert_close(
        &[canal.flow, canal.sent, canal.delivered, canal.cost],
        &[10.0, 10.0, 7.5, 10.0],
    );
    assert_close(&[canal.unit_cost, canal.reduced_cost], &[1.0, 0.0]);
    assert_eq!(canal.bound, None);
    assert_eq!((problem.node_count(), problem.way_back_count()), (2, 0));
    let nodes: Vec<NodeId> = problem.node_ids().collect();
    assert_eq!(
        problem.ends(problem.find_arc("canal")?),
        (nodes[0], nodes[1])
    );
    let levy = |column: &ColumnReading| (column.heading(), column.reading()) == ("levy", "cost");
    assert!(problem.columns().iter().any(levy));

    let dearest = farm_tables(Reader::new().with_maximization())?;
    assert_close(&dearest.flows(optimum(&dearest)?.flows()), &[8.0, 6.0]);
    Ok(())
}

#[test]
fn changes_become_edits() -> Result {
    let mut problem = Problem::try_from(farm_program()?)?;
    let (well, permit) = (problem.find_arc("well")?, problem.find_node("permit")?);
    let mut solver = Solver::new(problem.network().clone(), Settings::default());

    let table = "scenario,arc,field,value,author\ndear,well,cost,5,us\n";
    let mut scenarios = Scenarios::ignoring(&problem, "t.csv", table.as_bytes(), &["author"])?;
    let scenario = scenarios.next().ok_or("no scenario")?;
    assert_eq!(scenario.edits().ok(), Some(&[Edit::Cost(well, 5.0)][..]));
    drop(scenarios);

    let changes = [
        Change::Supply(permit, 12.0),
        Change::Cost(well, 5.0),
        Change::Lower(well, 1.0),
        Change::Upper(well, 8.0),
    ];
    let foreseen = problem.edits(&changes)?;
    assert_eq!(problem.change(&changes)?, foreseen);
    apply_edits(&mut solver, &foreseen)?;
    assert_close(solver.solve()?.outcome().objective().as_slice(), &[27.0]);

    // The edits before one that is refused stay made.
    let edits = [Edit::Cost(well, 6.0), Edit::Cost(well, f64::NAN)];
    assert!(apply_edits(&mut solver, &edits).is_err());
    assert_close(solver.solve()?.outcome().objective().as_slice(), &[30.0]);
    Ok(())
}

#[test]
fn an_account_gives_results_in_the_inputs_terms() -> Result {
    let (mut problem, settings) = (farm_tables(Reader::new())?, Settings::default());
    let (dam, farm) = (problem.find_node("dam")?, problem.find_node("farm")?);
    let (account, well) = (Account::new(&problem), problem.find_arc("well")?);
    let report = solve(problem.network(), &settings)?;
    let (outcome, basis) = (report.outcome(), report.basis().ok_or("no basis")?);
    assert_close(&[account.objective(outcome).ok_or("none")?.1], &[28.0]);
    assert!((account.summary(outcome, None, 2, Duration::ZERO)).contains("28"));
    assert!(account.explain(outcome, &settings)?.contains("canal"));
    let picture = account.draw(outcome, Some(basis), &settings, |it| it.to_dot())??;
    assert!(picture.contains("farm") && account.draw_data(|it| it.to_svg())?.contains("farm"));
    assert!(account.survey().contains("levy") && account.size().contains("2 arcs"));

    let plan = outcome.solution().ok_or("no optimum")?;
    let ranges: Ranges = account.ranges(plan, basis, Tolerance::default(), &[well], &[farm])?;
    let numbers = |range: &InputRange| [range.value, range.low, range.high, range.slope];
    assert_close(&numbers(&ranges.costs[0]), &[4.0, 4.0 / 3.0, INF, 4.5]);
    assert_close(&numbers(&ranges.supplies[0]), &[-12.0, -13.5, -7.5, -4.0]);

    let most = account.maximum_flow(dam, farm, &settings)?;
    assert_eq!(most.value(), None, "the canal has no limit");

    problem.change(&[Change::Supply(farm, -20.0)])?;
    let relaxation = elastic::solve(problem.network(), &settings)?;
    let violations = Account::new(&problem).violations(&relaxation);
    assert_eq!((violations.len(), violations[0].0), (1, farm));
    assert_close(&[violations[0].1], &[6.5]);
    Ok(())
}

#[test]
fn limits_can_be_lifted_and_regions_chosen() -> Result {
    let problem = farm_tables(Reader::new())?;
    let stopped = Settings::default()
        .with_cancel(std::sync::Arc::new(AtomicBool::new(true)))
        .with_iteration_limit(0)
        .with_time_limit(Duration::ZERO);
    let free = (stopped.without_cancel())
        .without_iteration_limit()
        .without_time_limit();
    for regions in [Regions::Auto, Regions::Always, Regions::Never] {
        let settings = free.clone().with_regions(regions);
        let report = solve(problem.network(), &settings)?;
        assert_eq!(settings.regions(), regions);
        assert_close(report.outcome().objective().as_slice(), &[28.0]);
    }
    Ok(())
}

#[test]
fn the_small_helpers_are_there() {
    assert_eq!(STAND_IN, 1e10);
    assert_eq!(BasicArc::anchor(3).tail(), 3);
    assert_eq!(FlowArc::new(NodeId::SLACK, NodeId::SLACK).gain(), 1.0);
    let mut table = TextTable::new(&["arc"], &["flow"]);
    assert!(table.is_empty());
    table.push([wording::printable("canal"), wording::number(7.0)]);
    assert_eq!(table.to_string(), "  arc    flow\n  canal     7\n");
    assert_eq!(wording::count(2, "arc"), "2 arcs");
    assert_eq!(wording::precise(0.5), "0.5");
    assert!(wording::field("time", wording::seconds(Duration::from_secs(2))).contains('2'));
}
