//! LP text and MPS as particular programs write them, and as they must be written for those.

use gainflow_io::*;
use gainflow_model::ArcId;

use crate::common::*;

const GUROBI: &str =
    "\\ LP format - for model browsing. Use MPS format to capture full model detail.\nMinimize\n ";
const PULP: &str = "\\* plan *\\\nMinimize\nOBJ:";

fn first_name(problem: &Problem) -> String {
    problem.arc_label(ArcId::from_index(0)).into_owned()
}

fn refusal(text: impl AsRef<str>) -> String {
    read(text.as_ref()).unwrap_err().to_string()
}

fn written(problem: &Problem, format: Format) -> (String, Vec<String>) {
    let mut text = Vec::new();
    let notes = write_problem(problem, format, &mut text).unwrap();
    (String::from_utf8(text).unwrap(), notes)
}

#[test]
fn gurobi_and_pulp_mean_one_name_by_what_stands_between_blanks() {
    let names = "2030_x 3y p*q a<b x^2 a; a\\b t_00:00:00 e1 Zü a-b a-y 2030-01 a+b a->b [k] -z f[a-1,b]c st gen";
    for start in [PULP, GUROBI] {
        for name in names.split(' ') {
            let problem = read(format!(
                "{start} {name} + 3 y\nSubject To\n r_{name}: y\n + 2 {name} >= 10\nBounds\n {name} <= 4\nEnd\n"
            ))
            .unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(
                (first_name(&problem), optimum(&problem)),
                (name.to_string(), 10.0)
            );
            assert!(problem.find_node(&format!("r_{name}")).is_ok(), "{name}");
        }
    }
}

#[test]
fn what_gurobi_indents_is_no_heading() {
    let text = format!("{GUROBI} gen\nSubject To\nBounds\n -3 <= gen <= 9\nGenerals\n gen\nEnd\n");
    assert_eq!(optimum(&read(text).unwrap()), -3.0);
}

#[test]
fn what_was_typed_into_their_files_is_read_as_typed_or_refused() {
    let text = |start, row| format!("{start} x + 3 y\nSubject To\n{row}\nEnd\n");
    for row in [
        "c: x+y>=2",
        "c : x + y >=2",
        "c: - x - y <=-2",
        "c: 2 <= x + y <= 9",
    ] {
        assert_eq!(optimum(&read(text(PULP, row)).unwrap()), 2.0, "{row}");
    }
    for (start, row) in [
        (PULP, "c: 2x + y >= 2"),
        (PULP, "c: 2*x + y >= 2"),
        (PULP, "c:x + y >= 2"),
        (PULP, "c: x+y >= 2\nd: x+y <= 3"),
        (GUROBI, " c: x+y >= 2"),
        (GUROBI, " c: -x + y >= 2"),
    ] {
        assert!(
            refusal(text(start, row)).contains("looks like a sum"),
            "{row}"
        );
    }
    assert!(refusal(text(GUROBI, " c: 7 + y >= 2")).contains("a column's name"));
}

#[test]
fn elsewhere_a_hyphen_subtracts_with_a_warning_and_an_arrow_is_part_of_a_name() {
    let problem = read("min\n a->b + 3 y\nst\n a->b-y >= 2\nend\n").unwrap();
    assert_eq!(
        (first_name(&problem).as_str(), optimum(&problem)),
        ("a->b", 2.0)
    );
    let problem = read("min\n x + 3 y\nst\n c: x-y >= 2\nend\n").unwrap();
    assert!(problem.warnings()[0].starts_with("\"x-y\" is read as a difference"));
    assert!(
        read("min\n x+3y\nst\n c: x-y>=2\nend\n")
            .unwrap()
            .warnings()
            .is_empty()
    );
}

#[test]
fn gurobis_extensions_are_read_or_refused_by_name() {
    let lazy = "ROWS\n N c\nLAZYCONS 2\n G r\nUSERCUTS\nCOLUMNS\n x c 2 r 1\nRHS\n b r 4\n";
    assert_eq!(optimum(&read(format!("{lazy}ENDATA\n")).unwrap()), 8.0);
    assert!(refusal(format!("{lazy}SCENARIOS 1\n NAME 0\nENDATA\n")).contains("SCENARIOS"));
    assert!(refusal("ROWS\n N a 1 1 1e-06 0\nENDATA\n").contains("multi-objectives"));
    assert!(
        refusal("Minimize multi-objectives\n a: Priority=1\n x\nEnd\n")
            .contains("multi-objectives")
    );
    let scenario =
        format!("{GUROBI} x\nSubject To\nGenerals\n x\nScenario 0\nMinimize\n x 3\nEnd\n");
    assert!(refusal(scenario).contains("scenarios"));
}

#[test]
fn a_maximum_of_pulp_3_or_4_is_told_by_its_numbers() {
    let text = |cost: &str, limit: &str| {
        format!(
            "*SENSE:Maximize\nNAME a\nROWS\n N OBJ\nCOLUMNS\n x OBJ {cost}\nBOUNDS\n UP BND x {limit}\nENDATA\n"
        )
    };
    for (cost, limit) in [
        ("2", "3"),
        ("2.000000000000e+00", "3.000000000000e+00"),
        ("2.000000000000e-10", "3.000000000000e+10"),
        ("-2.000000000000e-1", "3.000000000000e1"),
        ("-2.000000000000e-10", "3.000000000000e10"),
    ] {
        assert!(
            (optimum(&read(text(cost, limit)).unwrap()) - 6.0).abs() < 1e-12,
            "{cost}"
        );
    }
    assert!(refusal(text("2.000000000000e-10", "3.000000000000e-10")).contains("PuLP 4"));
    let crossed = read(text("2.000000000000e+00", "-3.000000000000e+00")).unwrap();
    assert_eq!(answer(&crossed)["status"], "infeasible");
    let stated =
        |limit| text("2.000000000000e0", limit).replace("*SENSE:Maximize", "OBJSENSE\n MAX");
    assert_eq!(optimum(&read(stated("3.000000000000e0")).unwrap()), 6.0);
    assert_eq!(
        answer(&read(stated("-3.000000000000e0")).unwrap())["status"],
        "infeasible"
    );
}

#[test]
fn glpks_constant_counts_once_and_its_lost_sense_is_warned_of() {
    for objective in ["+ x", "+ x - 2.5"] {
        let text = format!(
            "Minimize\n c: {objective}\n\\* constant term = -2.5 *\\\nSubject To\n x >= 4\nEnd\n"
        );
        assert_eq!(optimum(&read(text).unwrap()), 1.5);
    }
    let problem =
        read("* Format:     Fixed MPS\nROWS\n N c\nCOLUMNS\n x c 1\nRHS\n b c 7\nENDATA\n")
            .unwrap();
    assert_eq!(optimum(&problem), 7.0);
    assert!(problem.warnings()[0].starts_with("GLPK writes MPS without the objective's sense"));
}

#[test]
fn lp_solves_constant_is_refused_where_its_sign_is_unclear() {
    let text = |sense| {
        format!(
            "*<meta creator='lp_solve v5.5'>\nNAME\n{sense}ROWS\n N R0\nCOLUMNS\n x R0 0\nRHS\n RHS R0 -5\nENDATA\n"
        )
    };
    assert!(refusal(text("")).contains("lp_solve writes the objective's constant"));
    assert_eq!(optimum(&read(text("OBJSENSE\n MAX\n")).unwrap()), 5.0);
}

#[test]
fn a_constant_is_written_as_a_fixed_column_with_a_name_of_its_own() {
    let problem = read("max\n 2 CONSTANT - 100\nst\n c: CONSTANT + y <= 4\nend\n").unwrap();
    for (format, lines) in [
        (Format::Lp, ["- 100 CONSTANT_\n", " CONSTANT_ = 1\n"]),
        (
            Format::Mps,
            [" CONSTANT_ OBJECTIVE -100\n", " FX BOUND CONSTANT_ 1\n"],
        ),
    ] {
        let text = written(&problem, format).0;
        assert!(lines.iter().all(|line| text.contains(line)), "{text}");
        assert_eq!(optimum(&read(text).unwrap()), -92.0);
    }
}

#[test]
fn lp_text_keeps_to_the_names_that_cplex_allows() {
    for name in ["e", "E", "e1", "E8cats", "ee", "a|b", "east"] {
        let problem = read(format!("name,from,to\n{name},a,\n")).unwrap();
        assert_eq!(
            written(&problem, Format::Lp).1.is_empty(),
            name == "east",
            "{name}"
        );
    }
}

#[test]
fn the_answer_counts_the_integer_columns_that_came_out_fractional() {
    for (limit, fractional) in [(6, 0), (7, 1)] {
        let text = format!(
            "max\n x + y + z\nst\n 2 x <= {limit}\n y <= 2\n 2 z <= 1\ngeneral\n x y\nend\n"
        );
        let json = answer(&read(text).unwrap());
        assert_eq!(
            [&json["integer_columns"], &json["fractional_columns"]],
            [2, fractional]
        );
    }
    assert!(
        answer(&read("min\n x\nst\nend\n").unwrap())
            .get("integer_columns")
            .is_none()
    );
}
