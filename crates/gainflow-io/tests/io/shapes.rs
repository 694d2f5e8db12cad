//! What tables can say beyond plain arcs, and the other shapes they come in.

use gainflow_io::*;
use gainflow_model::{ArcId, check};
use serde_json::json;

use crate::common::*;

const HUB: &str = "from,to,cost\na,hub,1\nhub,b,1\na,b,5\n";

#[test]
fn a_capacity_limits_all_that_passes_through_a_node() {
    for (nodes, expected) in [
        ("node,supply,capacity\na,10,\nhub,,4\nb,-10,\n", 38.0),
        ("node,supply,capacity\na,10,\nhub,-1,4\nb,-9,\n", 37.0),
        ("node,supply,capacity\na,9,\nhub,1,4\nb,-10,\n", 37.0),
        ("node,demand,capacity\na,,99\nhub,,4\nb,10,\n", 38.0),
        (
            "node,max supply,demand,throughput\na,99,,\nhub,,,4\nb,,10,10\n",
            38.0,
        ),
    ] {
        let problem = with_nodes(HUB, nodes).unwrap();
        let mut json = answer(&problem);
        assert_eq!(json["objective"], expected, "{nodes}");
        assert_eq!(json["potentials"].as_array().unwrap().len(), 3);
        assert_eq!(
            problem.ends(ArcId::from_number(1)).1,
            problem.ends(ArcId::from_number(2)).0
        );
        json.as_object_mut().unwrap().remove("slack_flows");
        let outcome = read_answer(&problem, "answer", json.to_string().as_bytes()).unwrap();
        check(problem.network(), &outcome, Default::default()).unwrap();
    }
}

#[test]
fn a_limit_that_could_mean_two_things_is_refused() {
    for nodes in [
        "node,supply,capacity\na,10,\nb,,4\n",
        "node,supply,max\na,10,\nhub,,4\n",
        "node,demand,capacity\na,,9\nhub,1,4\n",
        "node,type,supply\na,plant,9\nb,customer,9\n",
    ] {
        assert!(
            with_nodes(HUB, nodes)
                .unwrap_err()
                .cause()
                .contains("--column"),
            "{nodes}"
        );
    }
}

#[test]
fn a_two_way_link_has_an_arc_each_way_and_a_change_holds_for_both() {
    for column in [
        "two_way\nb,a,2,5,yes",
        "oneway\nb,a,2,5,False",
        "Type\nb,a,2,5,Undirected",
        "direction\nb,a,2,5,both",
    ] {
        let mut problem = with_nodes(
            &format!("from,to,cost,upper,{column}\n"),
            "node,supply\na,3\nb,-3\n",
        )
        .unwrap();
        assert_eq!(answer(&problem)["flows"], json!([0.0, 3.0]), "{column}");
        problem
            .change(&[Change::Upper(ArcId::from_number(1), 2.0)])
            .unwrap();
        assert_eq!(answer(&problem)["status"], "infeasible");
    }
    assert_eq!(
        read("from,to,cost,twoway\na,b,1,no\na,b,-1,yes\n")
            .unwrap_err()
            .line(),
        Some(3)
    );
}

#[test]
fn an_arc_is_closed_by_an_infinite_cost_or_a_no() {
    let mut problem =
        read("from,to,cost,lower,active\n,a,inf,,\n,a,1,,no\n,a,7,,yes\na,,0,1,\n").unwrap();
    assert_eq!(optimum(&problem), 7.0);
    let arc = ArcId::from_number(1);
    assert!(problem.change(&[Change::Cost(arc, 0.0)]).is_err());
    problem
        .change(&[Change::Cost(arc, 2.0), Change::Upper(arc, 9.0)])
        .unwrap();
    assert_eq!(optimum(&problem), 2.0);
}

#[test]
fn profits_and_prices_are_maximised_as_they_are_meant() {
    assert_eq!(
        optimum(&read("from,to,cost,revenue,upper\n,a,2,,4\na,,1,9,\n").unwrap()),
        24.0
    );
    let nodes = "node,max supply,max demand,price\na,4,,2\nb,,9,9\n";
    let maximized = |arcs| read_with_nodes(Reader::new().with_maximization(), arcs, nodes);
    assert_eq!(optimum(&maximized("from,to\na,b\n").unwrap()), 28.0);
    assert_eq!(
        optimum(&maximized("from,to,profit\na,b,-1\n").unwrap()),
        24.0
    );
    assert!(
        maximized("from,to,cost\na,b,1\n")
            .unwrap_err()
            .cause()
            .contains("prices")
    );
}

#[test]
fn na_at_an_end_is_a_node_or_an_empty_cell_as_the_rest_shows() {
    let nodes = |arcs: &str, nodes: &str| {
        with_nodes(arcs, nodes)
            .map(|problem| problem.node_count())
            .ok()
    };
    assert_eq!(
        nodes("from,to\nNA,EU\n", "node,supply\nNA,1\nEU,-1\n"),
        Some(2)
    );
    assert_eq!(
        nodes("from,to\n,NA\nNA,EU\n", "node,supply\nEU,-1\n"),
        Some(2)
    );
    assert_eq!(
        nodes("from,to,upper\nNA,EU,NA\n", "node,supply\nEU,-1\n"),
        Some(1)
    );
    assert_eq!(nodes("from,to\nNA,EU\n", "node,supply\nEU,-1\n"), None);
}

#[test]
fn a_whole_number_is_one_name_however_it_is_written() {
    let problem = with_nodes(
        "from,to,cost\n3.0,1,2\n1.0,2,2\n",
        "node,supply\n3,1\n2.0,-1\n",
    )
    .unwrap();
    assert_eq!((problem.node_count(), optimum(&problem)), (3, 4.0));
    assert_eq!(
        ["3", "1.0", "2.0"].map(|name| problem.find_node(name).unwrap().number()),
        [1, 2, 3]
    );
}

#[test]
fn a_name_is_no_position_however_its_number_is_spelt() {
    let problem = read("name,from,to\n3,,7\n02,7,2\n1.0,7,4\n2.00,4,1\n").unwrap();
    for spelling in ["4", "04", "4.00", "4e0", "+4"] {
        assert_eq!(
            problem.find_node(spelling).unwrap().number(),
            3,
            "{spelling}"
        );
    }
    let arcs = ["03", "1e0", "02", "4"].map(|name| problem.find_arc(name).unwrap().number());
    assert_eq!(arcs, [1, 3, 2, 4]);
    assert!(
        problem
            .find_arc("2")
            .unwrap_err()
            .cause()
            .contains("may be")
    );
    let json = r#"{"nodes": [{"name": "2"}, {"name": "1"}], "arcs": [{"tail": 1, "head": 0}]}"#;
    assert!(read(json).unwrap().warnings()[0].contains("is a position"));
}

#[test]
fn a_table_far_down_a_long_file_is_not_read_as_arcs() {
    let long = format!(
        "from,to,cost\n{}\nnode,supply\na,1\n",
        "a,b,1\n".repeat(50_000)
    );
    assert_eq!(read(long).unwrap_err().line(), Some(50_003));
}

#[test]
fn a_cost_matrix_is_read_either_way_round() {
    for (table, expected) in [
        (",x,y,Supply\na,1,4,5\nb,2,M,9\nDemand,6,2,14\n", 17.0),
        (
            "Costs in May\n\n;a;b;Demand\nx;1;2;6\ny;4;;2\nCapacity;5;9;\n",
            17.0,
        ),
        (
            "from/to,1,2,available\n1,1,4,5\n2,2,inf,inf\nrequired,6,2,\n",
            17.0,
        ),
        (
            "profit,x,y,supply\na,1,4,5\nb,2,-,1\nmax demand,6,2,\n",
            13.0,
        ),
    ] {
        assert_eq!(optimum(&read(table).unwrap()), expected, "{table}");
    }
    for table in [
        ",x,y,Supply\na,1,4,5\n",
        ",x,y,Supply\na,1,4,\nDemand,1,1,\n",
        ",x,y,Supply\na,1,4,5\nDemand,1,1,\nSum,1,4,5\n",
    ] {
        assert!(read(table).is_err(), "{table}");
    }
}

#[test]
fn a_networkx_graph_is_read_with_its_attributes() {
    let graph = |directed: bool, key: &str, edge: &str| {
        let nodes = r#"[{"id": [0, "NaN"], "demand": 2}, {"id": 7, "demand": -2, "pos": [1, 2]}]"#;
        read(format!(
            "{{\"directed\": {directed}, \"graph\": {{}}, \"nodes\": {nodes},\n\"{key}\": [\n{{{edge}}}]}}"
        ))
    };
    let edge = r#""source": [0,"NaN"], "target": 7, "weight": 3, "capacity": Infinity, "key": 0"#;
    assert_eq!(
        answer(&graph(true, "edges", edge).unwrap())["status"],
        "infeasible"
    );
    assert_eq!(
        answer(&graph(false, "links", edge).unwrap())["objective"],
        6.0
    );
    let refusal = graph(true, "edges", &format!("{edge}, \"fee\": 1")).unwrap_err();
    assert!(
        refusal.line() == Some(3) && refusal.cause().contains("fee"),
        "{refusal}"
    );
    assert!(graph(true, "edges", r#""source": 0, "target": 7"#).is_err());
}

#[test]
fn an_assignment_file_of_several_problems_gives_the_one_asked_for() {
    let text = &b"2\n1 1\n4\n1\n1\n1 1\n6\n1\n1\n"[..];
    let chosen = |number| {
        Reader::new()
            .with_problem(number)
            .read("in", text)
            .ok()
            .as_ref()
            .map(optimum)
    };
    assert_eq!([1, 2, 3].map(chosen), [Some(4.0), Some(6.0), None]);
}

#[test]
fn a_lossy_arc_that_may_run_backwards_is_warned_of() {
    let problem = read("from,to,lower,gain\n,a,,\na,b,-5,0.9\nb,,,\n").unwrap();
    assert!(problem.warnings()[0].contains("makes flow from nothing"));
}

#[test]
fn a_cost_matrix_is_read_as_it_is_laid_out_and_refused_where_it_says_more() {
    let body = "P,1,3,4\nQ,3,1,20\nDemand,6,5,\n";
    for table in [
        format!("Source,Port Arthur,West End,Supply\n{body}"),
        format!("From,To A,To B,Supply\n{body}"),
        ",,A,B,Supply\n,P,$1,$3,4\n,Q,$3,$1,20\n,Demand,6,5,\n".to_owned(),
    ] {
        assert_eq!(optimum(&read(&table).unwrap()), 15.0, "{table}");
    }
    let titled = format!("Profit per unit\n,A,B,Supply\n{body}");
    let maximized = Reader::new()
        .with_maximization()
        .read("in", titled.as_bytes());
    assert_eq!(optimum(&maximized.unwrap()), 31.0);
    for (table, advice) in [
        (titled, "--maximize"),
        (
            format!(",Capacity,B,Supply\n{body}"),
            "--ignore-column Capacity",
        ),
        (format!(",A,Total,Supply\n{body}"), "--ignore-column Total"),
        (
            format!(",A,Making cost,Supply\n{body}"),
            "--ignore-column 'Making cost'",
        ),
        (
            format!(",A,B,Supply\nTotal,1,1,1\n{body}"),
            "delete the row",
        ),
    ] {
        assert!(
            read(&table).unwrap_err().cause().contains(advice),
            "{table}"
        );
    }
}

#[test]
fn money_may_have_the_sign_of_one_currency() {
    let table = |second: &str| {
        read(format!(
            "from;to;cost;lower;upper\n;a;$1,250.50;1;1\na;;{second};;\n"
        ))
    };
    assert_eq!(optimum(&table("-$ 250").unwrap()), 1000.5);
    for doubtful in ["4 €", "$", "4$4", "$1,250"] {
        assert_eq!(table(doubtful).unwrap_err().line(), Some(3), "{doubtful}");
    }
}

#[test]
fn a_cost_that_is_marked_as_missing_is_no_free_route() {
    for (table, line, advice) in [
        ("cost\n,a,1\na,,NA\n", 3, "or inf if there is no route"),
        ("cost\n,a,NaN\na,,1\n", 2, "0 if the route is free"),
        ("profit\n,a,1\na,,null\n", 3, "or -inf"),
    ] {
        let error = read(format!("from,to,{table}")).unwrap_err();
        assert_eq!(error.line(), Some(line), "{table}");
        assert!(error.cause().contains(advice), "{error}");
    }
    for (table, expected) in [
        ("cost,lower\n,a,3,2\na,,,NA\n", 6.0),
        ("cost,lower\n,a,NA,2\na,,NA,NA\n", 0.0),
        ("cost,revenue,upper\n,a,1,NA,2\na,,0,5,NA\n", 8.0),
    ] {
        let problem = read(format!("from,to,{table}")).unwrap();
        assert_eq!(optimum(&problem), expected, "{table}");
    }
    let reader = Reader::new().with_costs_ignored();
    let problem = reader.read("in", &b"from,to,cost\na,b,1\nb,c,NA\n"[..]);
    assert_eq!(problem.unwrap().arc_count(), 2);
}

#[test]
fn a_price_that_is_marked_as_missing_is_no_free_supply() {
    let priced = |price: &str| {
        let nodes = format!("node,max supply,demand,price\na,5,NA,2\nb,5,NA,{price}\nc,NA,6,NA\n");
        with_nodes("from,to\na,c\nb,c\n", &nodes)
    };
    assert_eq!(optimum(&priced("3").unwrap()), 13.0);
    let error = priced("NA").unwrap_err();
    assert_eq!(error.line(), Some(3));
    assert!(error.cause().contains("0 if it is free"), "{error}");
}

#[test]
fn every_place_across_a_cost_matrix_may_be_named_like_an_amount() {
    for table in [
        ",demand,supply\nA,3,10\nB,4,10\ndemand,15,\n",
        "plant,Load,capacity\nA,3,10\nB,4,10\nDemand,15,20\n",
        ",demand,Load,supply\nA,3,3,10\nB,4,4,10\ndemand,14,1,\n",
        ",supply,demand\nA,3,10\nB,4,5\nsupply,20,\n",
    ] {
        assert_eq!(optimum(&read(table).unwrap()), 50.0, "{table}");
    }
    let nodes = "node,demand,supply\nA,0,20\ndemand,15,0\n";
    assert!(read(nodes).is_err());
    let both = "from,to,cost\nA,demand,2\n\nnode,demand,supply\nA,5,20\ndemand,15,0\n";
    assert_eq!(optimum(&read(both).unwrap()), 30.0);
}

#[test]
fn a_cost_matrix_may_have_its_amounts_before_its_costs() {
    for table in [
        ",Supply,x,y\na,5,1,4\nb,9,2,M\nDemand,,6,2\n",
        "Plant,Capacity,x,y\nDemand,14,6,2\na,5,1,4\nb,9,2,M\n",
        ",x,y,Supply\nDemand,6,2,\na,1,4,5\nb,2,M,9\n",
        "Market,Demand,a,b\nSupply,,5,9\nx,6,1,2\ny,2,4,-\n",
        ",,Supply,x,y\n,Demand,,6,2\n,a,5,1,4\n,b,9,2,M\n",
        "From,Supply,To X,To Y\na,5,1,4\nb,9,2,M\nDemand,,6,2\n",
        "Plant,Supply,7,2,9,4,1\nDemand,,6,2,0,0,0\na,5,1,4,1,1,1\nb,9,2,M,1,1,1\n",
        ",Supply,1,2,3,4,5\nDemand,,6,2,0,0,0\na,5,1,4,1,1,1\nb,9,2,M,1,1,1\n",
    ] {
        assert_eq!(optimum(&read(table).unwrap()), 17.0, "{table}");
    }
    let links = "SOURCE,supply,0,2,1,0,9\nsupply,demand,0,1,1,0,9\ndemand,SINK,0,0,1,4,4\n";
    assert_eq!(optimum(&read(links).unwrap()), 12.0);
}

#[test]
fn a_title_that_makes_links_two_way_needs_rows_that_agree() {
    let titled = |table: &str| read(format!("All links are two-way\n{table}"));
    assert_eq!(titled("from,to\na,b\n").unwrap_err().line(), Some(1));
    for table in ["from,to\na,b\nb,a\n", "from,to,two-way\na,b,yes\n"] {
        assert_eq!(titled(table).unwrap().arc_count(), 2, "{table}");
    }
}
