//! Presolve, the search for the network, and the proof check, on programs small enough to read.

use gainflow_model::{ArcId, NetworkBuilder, NodeId, Tolerance};
use gainflow_program::{
    Column, Draft, Entry, ErrorKind, Gap, Interval, MOST_SIDES, NearNetwork, Program, Reduction,
    Row, Verdict, check,
};

const OPEN: f64 = f64::INFINITY;

type Entries = Vec<(usize, f64)>;

/// Columns are (cost, lower, upper), and rows (lower, upper, entries).
fn program(columns: &[(f64, f64, f64)], rows: &[(f64, f64, Entries)]) -> Program {
    let mut draft = Draft::default();
    for (index, &(cost, lower, upper)) in columns.iter().enumerate() {
        draft.columns.push(Column {
            cost,
            bounds: Interval::new(lower, upper),
        });
        draft.column_names.push(&format!("x({index})"));
    }
    for (row, (lower, upper, entries)) in (0..).zip(rows) {
        draft.rows.push(Row::between(*lower, *upper).unwrap());
        draft.row_names.push(&format!("limit{row}"));
        let entry = |&(column, value): &(usize, f64)| Entry {
            row,
            column: column as u32,
            value,
        };
        draft.entries.extend(entries.iter().map(entry));
    }
    Program::try_from(draft).unwrap()
}

fn sum(columns: impl IntoIterator<Item = usize>) -> Entries {
    columns.into_iter().map(|column| (column, 1.0)).collect()
}

/// Three plants and three shops, with these rows and columns added.
fn transport(columns: &[(f64, f64, f64)], rows: &[(f64, f64, Entries)]) -> Program {
    let routes: Vec<_> = (0..9)
        .map(|route| (f64::from(1 + route * 7 % 5), 0.0, OPEN))
        .collect();
    let plants = (0..3).map(|plant| (-OPEN, 9.0, sum(3 * plant..3 * plant + 3)));
    let shops = (0..3).map(|shop| (5.0, OPEN, sum([shop, shop + 3, shop + 6])));
    let all: Vec<_> = plants.chain(shops).chain(rows.iter().cloned()).collect();
    program(&[&routes, columns].concat(), &all)
}

fn sides(program: &Program) -> (Vec<usize>, Vec<usize>) {
    let reduction = Reduction::new(program).unwrap();
    let near = reduction.near_network();
    assert_eq!(
        near.columns().len() + near.side_row_count(),
        reduction.side_columns().len() + reduction.side_rows().len()
    );
    (
        reduction.side_columns().to_vec(),
        reduction.side_rows().to_vec(),
    )
}

#[test]
fn rows_that_only_restate_the_network_leave_no_sides() {
    let weighted = |last: (usize, f64)| {
        (0..9)
            .map(|route| (route, 2.0 + (route * route) as f64))
            .chain([last])
            .collect()
    };
    let negated = (0..3).map(|route| (route, -2.0)).collect();
    for (name, program) in [
        (
            "a column that adds up costs",
            transport(&[(1.0, -OPEN, OPEN)], &[(0.0, 0.0, weighted((9, -1.0)))]),
        ),
        (
            "a row that cannot bind",
            transport(&[(1.0, 0.0, 1.0)], &[(0.0, OPEN, weighted((9, 1.0)))]),
        ),
        ("a total", transport(&[], &[(20.0, 20.0, sum(0..9))])),
        (
            "a limit on part of a row",
            transport(&[], &[(-OPEN, 4.0, sum([0, 1]))]),
        ),
        (
            "a range as two rows",
            transport(&[], &[(-OPEN, -2.0, negated)]),
        ),
        (
            "an equation of two columns",
            transport(&[(1.0, 0.0, 3.0)], &[(0.0, 0.0, vec![(0, 0.5), (9, -1.0)])]),
        ),
    ] {
        assert_eq!(sides(&program), (vec![], vec![]), "{name}");
    }
}

#[test]
fn a_capacity_is_a_side_column_and_a_budget_a_side_row() {
    let mut rows: Vec<_> = (0..9)
        .map(|route| (-OPEN, 0.0, vec![(route, 1.0), (9, -1.0)]))
        .collect();
    assert_eq!(
        sides(&transport(&[(2.0, 0.0, OPEN)], &rows)),
        (vec![9], vec![])
    );
    rows.push((
        -OPEN,
        300.0,
        (0..9)
            .map(|route| (route, 2.0 + (route * route) as f64))
            .collect(),
    ));
    assert_eq!(
        sides(&transport(&[(2.0, 0.0, OPEN)], &rows)),
        (vec![9], vec![15])
    );
}

/// A capacity, and for each hour a store's level, input and output, which meets a demand of 1.
/// `more` gives an hour's further rows, from the level before and those three columns.
fn store(hours: usize, more: impl Fn([usize; 4]) -> Vec<(f64, f64, Entries)>) -> Program {
    let mut rows = Vec::new();
    for hour in 0..hours {
        let [level, input, output] = [1, 2, 3].map(|at| 3 * hour + at);
        let before = 3 * ((hour + hours - 1) % hours) + 1;
        let change = vec![(before, 1.0), (input, 0.9), (output, -1.25), (level, -1.0)];
        rows.push((0.0, 0.0, change));
        rows.push((-OPEN, 1.0, vec![(output, 1.0), (input, -1.0)]));
        rows.push((-OPEN, 0.0, vec![(level, 1.0), (0, -1.0)]));
        rows.push((0.0, OPEN, vec![(level, 1.0), (0, -0.2)]));
        rows.extend(more([before, level, input, output]));
    }
    let costs = (0..=3 * hours).map(|at| ((at * at % 7) as f64 - 3.5, 0.0, 50.0));
    program(&Vec::from_iter(costs), &rows)
}

#[test]
fn a_store_that_gives_only_what_it_holds_needs_no_side_but_its_capacity() {
    let holds = |[before, _, _, output]: [usize; 4]| {
        vec![(0.0, OPEN, vec![(before, 1.0), (output, -1.25)])]
    };
    let has_room = |[before, _, input, _]: [usize; 4]| {
        vec![(-OPEN, 0.0, vec![(before, 1.0), (input, 0.9), (0, -1.0)])]
    };
    assert_eq!(sides(&store(500, holds)), (vec![0], vec![]));
    assert_eq!(sides(&store(500, has_room)), (vec![0], vec![]));
}

#[test]
fn many_sides_are_all_columns_if_that_is_within_the_limit() {
    // A ramp limit is a side row in every hour, unless every other output is a side column.
    let ramp = |[before, _, _, output]: [usize; 4]| {
        vec![(-1.0, 1.0, vec![(output, 1.0), (before + 2, -1.0)])]
    };
    let shared = |[_, _, input, output]: [usize; 4]| {
        vec![(-OPEN, 0.0, vec![(input, 1.0), (output, 1.0), (0, -0.5)])]
    };
    for program in [store(90, ramp), store(90, shared)] {
        let (columns, rows) = sides(&program);
        assert!(
            columns.len() > 30 && rows.is_empty(),
            "{columns:?} {rows:?}"
        );
    }
}

#[test]
fn a_sum_that_two_rows_limit_is_one_side_row() {
    let weighted = || (0..9).map(|route| (route, 2.0 + (route * route) as f64));
    let rows = [
        (-OPEN, 400.0, weighted().collect()),
        (300.0, OPEN, weighted().collect()),
    ];
    assert_eq!(sides(&transport(&[], &rows)), (vec![], vec![6]));
}

#[test]
fn an_arc_without_limits_joins_its_nodes() {
    let columns = [1.0, 2.0, 0.5, -4.0, -3.0].map(|cost| match cost {
        0.5 => (cost, -OPEN, OPEN),
        _ => (cost, 0.0, 4.0),
    });
    let rows = [
        (1.0, 1.0, vec![(0, 1.0), (1, 1.0), (2, -1.0)]),
        (0.0, 0.0, vec![(2, 1.0), (3, -1.0), (4, -1.0)]),
    ];
    let line = program(&columns, &rows);
    let reduction = Reduction::new(&line).unwrap();
    let network = reduction.near_network().network();
    assert_eq!((network.node_count(), network.arc_count()), (1, 4));
    assert_eq!(
        reduction.values(&[4.0, 4.0, 4.0, 3.0]),
        [4.0, 4.0, 7.0, 4.0, 3.0]
    );
    let duals = reduction.duals(&[1.0]);
    assert_eq!(line.reduced_costs(&duals)[2], 0.0);
}

#[test]
fn a_row_that_leaves_no_choice_fixes_its_columns_and_gets_their_price() {
    let closed = program(
        &[(-3.0, 0.0, OPEN), (4.0, -OPEN, 1.0), (-1.0, 0.0, 7.0)],
        &[(-OPEN, -2.0, vec![(0, 1.0), (1, -2.0), (2, 4.0)])],
    );
    let reduction = Reduction::new(&closed).unwrap();
    assert_eq!(reduction.near_network().network().arc_count(), 0);
    let (values, duals) = (reduction.values(&[]), reduction.duals(&[]));
    assert_eq!(
        (&values[..], &duals[..]),
        (&[0.0, 1.0, 0.0][..], &[-3.0][..])
    );
    assert!(holds(&closed, &Verdict::Optimal { values, duals }));
}

#[test]
fn a_program_past_the_limit_is_refused_with_counts_and_names() {
    let budgets = |count: usize| {
        let row = |row: usize| {
            (
                -OPEN,
                1e3,
                (0..300)
                    .map(|at| (at, 1.0 + ((row * 31 + 7) * (at * at + 3) % 1009) as f64))
                    .collect(),
            )
        };
        program(
            &[(-1.0, 0.0, OPEN); 300],
            &(0..count + 2).map(row).collect::<Vec<_>>(),
        )
    };
    assert_eq!(sides(&budgets(MOST_SIDES)).1.len(), MOST_SIDES);
    let error = Reduction::new(&budgets(MOST_SIDES + 1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotANetwork);
    assert!(
        error
            .to_string()
            .contains("299 side columns (299 like \"x(0)\") and 0 side rows"),
        "{error}"
    );
}

#[test]
fn a_near_network_refuses_bad_rows_and_stays_as_it_was() {
    let mut builder = NetworkBuilder::new();
    let town = builder.add_node(-1.0).unwrap();
    let arc = builder
        .add_arc(gainflow_model::Arc::new(NodeId::SLACK, town))
        .unwrap();
    let mut near = NearNetwork::new(builder.build());
    assert!(
        near.add_row(Interval::ANY, [(arc, 1.0), (ArcId::from_index(1), 1.0)], [])
            .is_err()
    );
    assert!(
        near.add_row(Interval::ANY, [(arc, 1.0)], [(0, 1.0)])
            .is_err()
    );
    assert!(near.add_row(Interval::ANY, [(arc, f64::NAN)], []).is_err());
    assert!(near.add_column(1.0, Interval::new(2.0, 1.0), []).is_err());
    near.add_row(Interval::ANY, [(arc, 1.0), (arc, 2.0)], [])
        .unwrap();
    assert_eq!(
        near.rows().map(|row| row.arcs).collect::<Vec<_>>(),
        [[(arc, 3.0)]]
    );
    (0..MOST_SIDES).for_each(|_| _ = near.add_column(1.0, Interval::ANY, [(town, 1.0)]).unwrap());
    assert_eq!(
        near.add_column(1.0, Interval::ANY, []).unwrap_err().kind(),
        ErrorKind::NotANetwork
    );
}

fn holds(program: &Program, verdict: &Verdict) -> bool {
    check(program, verdict, Tolerance::default(), Gap::default()).is_ok()
}

#[test]
fn only_a_true_optimum_holds() {
    let rows = [
        (12.0, OPEN, vec![(0, 0.75), (1, 1.0), (2, 1.0), (3, -1.0)]),
        (-OPEN, 10.0, sum([0])),
    ];
    let farm = program(
        &[
            (1.0, 0.0, OPEN),
            (4.0, 0.0, OPEN),
            (4.0, 0.0, OPEN),
            (-4.0, 0.0, OPEN),
        ],
        &rows,
    );
    let claim = |values: [f64; 4], duals: [f64; 2]| {
        holds(
            &farm,
            &Verdict::Optimal {
                values: values.into(),
                duals: duals.into(),
            },
        )
    };
    assert!(claim([10.0, 4.5, 0.0, 0.0], [4.0, -2.0]));
    assert!(
        claim([10.0 - 1e-6, 4.5 + 1e-6, 0.0, 0.0], [4.0, -2.0]),
        "within the gap"
    );
    assert!(
        !claim([10.0 - 1e-4, 4.5 + 1e-4, 0.0, 0.0], [4.0, -2.0]),
        "beyond the gap"
    );
    assert!(
        !claim([10.0, 4.4999, 0.0, 0.0], [4.0, -2.0]),
        "a row is broken"
    );
    assert!(
        !claim([10.0, 4.4999, 1e9, 1e9], [4.0, -2.0]),
        "huge values hide the breach"
    );
    assert!(
        !claim([0.0, 12.0, 0.0, 0.0], [4.0, 0.0]),
        "a reduced cost meets no bound"
    );
    assert!(
        !claim([10.0, 4.5, 0.0, 0.0], [4.0, 2.0]),
        "a dual has the wrong sign"
    );
    assert!(!claim([10.0, 4.5, f64::NAN, 0.0], [4.0, -2.0]));
    assert!(!holds(
        &farm,
        &Verdict::Optimal {
            values: vec![],
            duals: vec![]
        }
    ));
    assert_eq!(
        farm.bound(&[0.0, 12.0, 0.0, 0.0], &[4.0, -2.0], Tolerance::default()),
        Ok(28.0)
    );
}

#[test]
fn only_a_true_conflict_or_ray_holds() {
    let pair = |need: f64, upper: f64| {
        program(
            &[(-1.0, 0.0, upper), (0.0, 0.0, 5.0)],
            &[
                (need, OPEN, sum([0, 1])),
                (-OPEN, 3.0, vec![(1, 1.0), (0, -1.0)]),
            ],
        )
    };
    let conflict = |weights: [f64; 2]| Verdict::Infeasible {
        weights: weights.into(),
    };
    assert!(holds(&pair(6.0, 1.0), &conflict([1.0, -1.0])));
    assert!(
        !holds(&pair(5.0, 1.0), &conflict([1.0, -1.0])),
        "it is just feasible"
    );
    assert!(!holds(&pair(6.0, OPEN), &conflict([1.0, -1.0])));
    assert!(!holds(&pair(6.0, 1.0), &conflict([0.0, 0.0])));
    assert!(
        !holds(&pair(1.0, 1.0), &conflict([-1.0, 1.0])),
        "the rows have no such sides"
    );

    let ray = |values: [f64; 2], ray: [f64; 2]| Verdict::Unbounded {
        values: values.into(),
        ray: ray.into(),
    };
    assert!(holds(&pair(6.0, OPEN), &ray([6.0, 0.0], [1.0, 0.0])));
    assert!(
        !holds(&pair(6.0, OPEN), &ray([5.0, 0.0], [1.0, 0.0])),
        "the plan is not feasible"
    );
    assert!(
        !holds(&pair(6.0, OPEN), &ray([6.0, 0.0], [1.0, 1e-12])),
        "the ray meets a bound"
    );
    assert!(
        !holds(&pair(6.0, 1e12), &ray([6.0, 0.0], [1.0, 0.0])),
        "a huge bound is a bound"
    );
    assert!(!holds(&pair(6.0, OPEN), &ray([6.0, 0.0], [0.0, 0.0])));
}
