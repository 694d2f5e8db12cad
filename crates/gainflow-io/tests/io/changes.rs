//! Tables of changes.

use gainflow_io::*;
use gainflow_model::ArcId;

use crate::common::*;

fn scenarios(problem: &Problem, rows: &str) -> Vec<Scenario> {
    let text = format!("scenario,arc,node,field,value\n{rows}");
    Scenarios::new(problem, "c", text.as_bytes())
        .unwrap()
        .collect()
}

#[test]
fn values_are_in_the_inputs_units() {
    let rows = "a,SOURCE_a.2001-08-31_0,,upper,7\nb,1,,gain,0.25\n";
    let (found, arc) = (scenarios(&read(LINKS).unwrap(), rows), ArcId::from_index(0));
    assert_eq!(found[0].edits().unwrap(), [Edit::Bounds(arc, 0.0, 14.0)]);
    assert_eq!(
        found[1].edits().unwrap(),
        [
            Edit::Gain(arc, 0.25),
            Edit::Cost(arc, 0.75),
            Edit::Bounds(arc, 0.0, 32.0)
        ]
    );
}

#[test]
fn a_priced_supply_is_replaced_and_a_range_gets_a_new_limit() {
    let nodes = "node,supply,demand,max supply,price\na,5,,,2\nb,,5,,3\nc,,,9,\n";
    let problem = with_nodes("from,to\na,b\nc,b\n", nodes).unwrap();
    let found = scenarios(
        &problem,
        "1,,a,supply,7\n1,,b,supply,-8\n2,,c,supply,1\n3,,b,supply,1\n",
    );
    let fixed = |index, amount| Edit::Bounds(ArcId::from_index(index), amount, amount);
    assert_eq!(found[0].edits().unwrap(), [fixed(2, 7.0), fixed(3, 8.0)]);
    let limit = Edit::Bounds(ArcId::from_index(4), 0.0, 1.0);
    assert_eq!(found[1].edits().unwrap(), [limit]);
    assert!(found[2].edits().unwrap_err().cause().contains("sign"));
}

#[test]
fn a_maximum_of_0_is_still_a_limit() {
    let nodes = "node,max supply,demand,price\na,0,,2\nb,,5,\n";
    let problem = with_nodes("from,to\na,b\n", nodes).unwrap();
    let found = scenarios(&problem, "1,,a,supply,7\n");
    let limit = Edit::Bounds(ArcId::from_index(1), 0.0, 7.0);
    assert_eq!(found[0].edits().unwrap(), [limit]);
}

#[test]
fn an_infinite_cost_closes_an_arc_and_a_finite_one_opens_it() {
    let table = "from,to,cost,upper\n,a,inf,7\n,a,2,8\na,,0,\n";
    let rows = "1,1,,cost,3\n2,2,,cost,inf\n3,1,,upper,5\n4,1,,cost,0\n5,2,,cost,-inf\n";
    let found = scenarios(&read(table).unwrap(), rows);
    let [first, second] = [0, 1].map(ArcId::from_index);
    let opened = [Edit::Cost(first, 3.0), Edit::Bounds(first, 0.0, 7.0)];
    assert_eq!(found[0].edits().unwrap(), opened);
    let closed = [Edit::Cost(second, 0.0), Edit::Bounds(second, 0.0, 0.0)];
    assert_eq!(found[1].edits().unwrap(), closed);
    for (scenario, cause) in found[2..].iter().zip(["a cost", "an upper bound", "-inf"]) {
        assert!(scenario.edits().unwrap_err().cause().contains(cause));
    }
}

#[test]
fn a_bad_row_spoils_only_its_scenario() {
    let rows = "good,1,,cost,1\na,9,,cost,1\nb,,lake,supply,1\nc,1,,price,1\nd,1,,cost,\n\
        e,1,,lower,30\nf,1,dam,cost,1\n,1,,cost,1\ngood,2,,cost,1\nlast,1,,upper,inf\n";
    let lines: Vec<_> = scenarios(&read(TABLE).unwrap(), rows)
        .iter()
        .map(|scenario| match scenario.edits() {
            Ok(edits) => format!("{}: {} edit", scenario.name(), edits.len()),
            Err(error) => format!("{}: {error}", scenario.name()),
        })
        .collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn an_odd_table_is_warned_of() {
    let problem = read(TABLE).unwrap();
    let found = Scenarios::new(&problem, "c", &b"scenario,field,value,ann\xe9e\n"[..]).unwrap();
    insta::assert_snapshot!(found.warnings().join("\n"));
}

#[test]
fn a_scenarios_rows_may_lie_apart() {
    let found = scenarios(
        &read(TABLE).unwrap(),
        "a,1,,lower,30\nb,2,NA,cost,5\na,1.0,,upper,40\n",
    );
    let edits: Vec<_> = found
        .iter()
        .map(|scenario| scenario.edits().unwrap())
        .collect();
    let arc = ArcId::from_number;
    assert_eq!(
        edits,
        [
            [Edit::Bounds(arc(1), 30.0, 40.0)],
            [Edit::Cost(arc(2), 5.0)]
        ]
    );
}

#[test]
fn another_column_only_describes_or_is_refused() {
    let problem = read(TABLE).unwrap();
    let edits = |heading: &str, cells: [&str; 2], ignored: &[&str]| {
        let [first, second] = cells;
        let text = format!(
            "scenario,arc,field,value,{heading}\na,1,cost,2,{first}\na,2,cost,3,{second}\n"
        );
        let mut found = Scenarios::ignoring(&problem, "c", text.as_bytes(), ignored)?;
        assert_eq!(found.warnings(), [""; 0]);
        Ok::<_, Error>(found.next().unwrap().edits().unwrap().to_vec())
    };
    let expected =
        [(1, 2.0), (2, 3.0)].map(|(arc, cost)| Edit::Cost(ArcId::from_number(arc), cost));
    for (heading, cells) in [
        ("notes", ["closed for repairs", "up by 10%"]),
        ("analyst", ["Ann", "Bo"]),
        ("probability", ["0.2", "0.2"]),
        ("id", ["1", "2"]),
        ("year", ["2030", "2030"]),
        ("operation", ["set", ""]),
        ("enabled", ["yes", "TRUE"]),
        ("factor", ["", "NA"]),
    ] {
        assert_eq!(edits(heading, cells, &[]).unwrap(), expected, "{heading}");
    }
    for (heading, cells) in [
        ("operation", ["set", "multiply"]),
        ("change type", ["", "pct_change"]),
        ("unit", ["", "%"]),
        ("factor", ["", "1.1"]),
        ("enabled", ["1", "0"]),
        ("year", ["2030", "2040"]),
        ("upper", ["", "7"]),
        ("to", ["", "town"]),
        ("nodes", ["", "town"]),
        ("notes", ["", "relative"]),
        ("Art", ["", "+"]),
    ] {
        let (error, column) = (
            edits(heading, cells, &[]).unwrap_err(),
            format!("changes:{heading}"),
        );
        assert_eq!(error.line(), Some(3), "{heading}");
        assert!(error.cause().contains(&column), "{error}");
        assert_eq!(edits(heading, cells, &[&column]).unwrap(), expected);
    }
    assert!(edits("notes", ["", ""], &["changes:unit"]).is_err());
}

#[test]
fn values_that_are_headed_as_adjustments_are_refused() {
    let problem = read(TABLE).unwrap();
    for (heading, is_read) in [
        ("value (%)", false),
        ("Value (delta)", false),
        ("value (ML)", true),
    ] {
        let text = format!("scenario,arc,field,{heading}\na,1,upper,10\n");
        let found = Scenarios::new(&problem, "c", text.as_bytes());
        assert_eq!(found.is_ok(), is_read, "{heading}");
    }
}
