//! LP text, and the network in a linear program.

use gainflow_io::*;
use gainflow_model::ArcId;

use crate::common::*;

const INF: f64 = f64::INFINITY;

#[test]
fn each_way_of_writing_a_model_gives_its_optimum() {
    for text in [
        "Maximize\n obj: 3 x + 2 y\nSubject To\n a: x + y <= 4\n b: x <= 3\nEnd\n",
        "\\* note *\\\nMAX\n3x+2y\nST\nx+y<4\nx=<3\nEND",
        "maximise profit:\n3\nx\n+\n2 * y\nsuch  that\na :\nx\n+ y\n<=\n4\n2nd-b: - -1 x <= +3\nend\n",
        "max x + 2 x + 2e0y\ns.t. 4 >= x + y\n b: -9 <= x + 1 <= 4\nend\n",
        "max\n 3 f(a,2030-01-01) + 2 f[b:1]\nst\n a: f(a,2030-01-01) + f[b:1] - 4 <= 0 b: f(a,2030-01-01) <= 3\nend\n",
        "max\n 3 gen + 2 end\nst\n bounds: gen + end <= 4\nbounds\ngen <= 3\ngeneral\ngen\nend\nEnd\n",
        "max\n 3 x + 2 y + 8\nst\n x + y <= 1.5\n none: >= -1\n 0 >= -5\nLazy Constraints\n c: x <= 9\nbin\n x\nsemi\nbounds\n y = 1.5\n x = 0\nend\n",
    ] {
        let problem = read(text).unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!(
            (problem.format(), optimum(&problem)),
            (Some(Format::Lp), 11.0),
            "{text}"
        );
    }
}

#[test]
fn every_form_of_bound_is_read() {
    for (bounds, expected) in [
        ("", (0.0, INF)),
        ("x free", (-INF, INF)),
        ("x <= 4", (0.0, 4.0)),
        ("4 >= x", (0.0, 4.0)),
        ("x = -2", (-2.0, -2.0)),
        ("-Infinity <= x <= -1", (-INF, -1.0)),
        ("5 >= x >= -inf", (-INF, 5.0)),
        ("-1e20 <= x <= 10E20", (-INF, INF)),
        ("x >= 1\n x <= 9.9e19", (1.0, 9.9e19)),
        ("x free\nbinary\n x", (0.0, 1.0)),
    ] {
        let problem = read(format!("min\n x\nst\nbounds\n {bounds}\nend\n")).unwrap();
        assert_eq!(problem.bounds(ArcId::from_number(1)), expected, "{bounds}");
    }
}

#[test]
fn bounds_that_contradict_each_other_are_infeasible_and_say_why() {
    for (rest, why) in [
        (
            "c: x <= 2\n d: 2 x >= 6",
            "row d contradicts row c on column x",
        ),
        (
            "c: x >= 3\nbounds\n x <= 2",
            "row c contradicts the bounds of column x",
        ),
        ("c: 2 x + 2 y <= 1", "row c contradicts row a"),
        ("bounds\n x <= -1", "the bounds of column x cross"),
        ("c: 5 <= z + w <= 4", "the bounds of row c cross"),
    ] {
        let problem = read(format!(
            "min\n x\nst\n a: x + y >= 1\n b: x - y <= 9\n {rest}\nend\n"
        ))
        .unwrap();
        let json = answer(&problem);
        assert_eq!(json["status"], "infeasible", "{rest}");
        let outcome = read_answer(&problem, "answer", json.to_string().as_bytes()).unwrap();
        gainflow_model::check(problem.network(), &outcome, Default::default()).unwrap();
        let mut nodes = problem.network().node_ids();
        assert_eq!(
            nodes
                .find_map(|node| problem.contradiction(node))
                .as_deref(),
            Some(why)
        );
    }
}

#[test]
fn bounds_that_cross_only_in_the_last_digits_are_one_value() {
    let text =
        "min\n x\nst\n a: x + y >= 1\n b: x - y <= 9\n c: 3 x <= 1\n d: x >= 0.333333333334\nend\n";
    assert!((optimum(&read(text).unwrap()) - 1.0 / 3.0).abs() < 1e-11);
}

#[test]
fn a_transport_model_flows_from_its_supplies_to_its_demands() {
    for [first, second] in [
        ["s: a + b <= 9", "d: a >= 4"],
        ["d: a >= 4", "s: a + b <= 9"],
        ["s: a + b = 9", "d: a = 4"],
        ["d: 0.5 a = 4", "s: a + b = 9"],
        ["demand1: a = 4", "supply1: a + b = 9"],
        ["d: a = 4", "s: - a - b >= -9"],
    ] {
        let problem = read(format!("min\n a\nst\n {first}\n {second}\nend\n")).unwrap();
        let (network, arc) = (problem.network(), problem.network().arcs()[0]);
        assert_eq!(
            [arc.tail(), arc.head()].map(|end| network.supply(end)),
            [9.0, -4.0],
            "{first}"
        );
        assert!(arc.gain() > 0.0 && !problem.is_reversed(ArcId::from_number(1)));
    }
}

#[test]
fn a_column_that_is_merely_closed_can_be_opened() {
    let text =
        "min\n 9 gas + sun\nst\n bus: gas + sun = 5\n low: sun >= 0\n night: sun <= 0\nend\n";
    let mut problem = read(text).unwrap();
    assert_eq!(optimum(&problem), 45.0);
    problem
        .change(&[Change::Supply(problem.find_node("night").unwrap(), 2.0)])
        .unwrap();
    assert_eq!(
        answer(&problem)["potentials"],
        serde_json::json!([9.0, 0.0, -8.0])
    );
}

#[test]
fn a_refused_row_leaves_the_program_as_it_was() {
    let mut program = LinearProgram::new();
    let x = program.add_column("x", 1.0, 0.0, INF).unwrap();
    assert!(program.add_column("x", 1.0, 0.0, INF).is_err());
    assert!(program.add_column("y", f64::NAN, 0.0, INF).is_err());
    assert!(
        program
            .add_row("r", 1.0, INF, [(x, 5.0), (7, 1.0)])
            .is_err()
    );
    assert!(program.add_row("r", INF, INF, [(x, 5.0)]).is_err());
    program
        .add_row("r", 6.0, INF, [(x, 1.0), (x, 1.0)])
        .unwrap();
    assert_eq!(optimum(&Problem::try_from(program).unwrap()), 3.0);
}

#[test]
fn messages_name_line_and_cause() {
    insta::assert_snapshot!(messages(
        Format::Lp,
        &[
            "/* plan */\nmax: 3x;\nc1: x <= 4;\n",
            "max: 3x + 2y;\nc1: x + y <= 4;\n",
            "x + y\n",
            "min\n x\nst\n x >= 1\n",
            "min\n x y\nst\nend\n",
            "min\n x\nst\n x >= 2 + y\n - x <= 3\nend\n",
            "min\n x\nst\n x >= y\nend\n",
            "min\n x\nst\n 1,5 x >= 1\nend\n",
            "min\n x\nst\n 1 <= x >= 0\nend\n",
            "min\n [ x ^ 2 ] / 2\nst\nend\n",
            "min\n x * y\nst\nend\n",
            "min\n x\nst\n b = 1 -> x >= 1\nend\n",
            "min\n x\nst\nsemi-continuous\n x\nend\n",
            "min\n x\nst\nSOS\n s: S1:: x:1\nend\n",
            "min\n x\nst\nend\nmin\n",
            "min\n x\nst\n a: x >= 1\n a: x <= 2\ngenerals\n x\nend\n",
            "min\n y + x\nst\n a: x + y + z >= 1\n b: x - y + z >= 1\n c: x + z + w >= 1\n d: x + v >= 1\n e: y <= 1\nend\n",
        ]
    ));
}

#[test]
fn free_after_an_upper_bound_removes_only_the_lower() {
    let problem = read("Minimize\n x\nSubject To\nBounds\nx <= 9\n x Free\nEnd\n").unwrap();
    let bounds = problem.bounds(gainflow_model::ArcId::from_number(1));
    assert_eq!(bounds, (f64::NEG_INFINITY, 9.0));
    assert!(problem.warnings()[0].contains("keeps its earlier upper bound"));
}

#[test]
fn many_names_in_any_order_find_their_columns_and_rows() {
    const COUNT: usize = 70_000;
    let mut order: Vec<usize> = (0..COUNT).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    let costs: String = (0..COUNT).map(|at| format!("+ {at} x{at}\n")).collect();
    let row = |(row, pair): (usize, &[usize])| format!("r{row}: x{} - x{} = 0\n", pair[0], pair[1]);
    let rows: String = order.windows(2).enumerate().map(row).collect();
    let bounds: String = (0..COUNT)
        .step_by(3)
        .map(|at| format!("x{at} <= {at}\n"))
        .collect();
    let problem = read(format!("min\n{costs}st\n{rows}bounds\n{bounds}end\n")).unwrap();
    let mut mps = Vec::new();
    write_problem(&problem, Format::Mps, &mut mps).unwrap();
    for problem in [read(mps).unwrap(), problem] {
        assert_eq!(problem.arc_count(), COUNT);
        for (place, &column) in order.iter().enumerate().take(COUNT - 1).skip(1) {
            let arc = gainflow_model::ArcId::from_index(column);
            let (tail, head) = problem.ends(arc);
            assert_eq!(
                [tail.min(head).number(), tail.max(head).number()],
                [place, place + 1]
            );
            let upper = if column % 3 == 0 {
                column as f64
            } else {
                f64::INFINITY
            };
            assert_eq!(problem.bounds(arc), (0.0, upper));
        }
    }
}
