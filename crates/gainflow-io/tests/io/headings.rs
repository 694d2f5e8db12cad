//! What a table's columns are taken for.

use gainflow_io::*;

use crate::common::*;

/// How the last column was read, or `refused`.
fn reading(problem: Result<Problem, Error>) -> String {
    match problem {
        Ok(problem) => problem.columns().last().unwrap().reading().to_owned(),
        Err(error) if error.cause().contains("column ") => "refused".to_owned(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn an_arcs_heading_is_known_by_its_words() {
    for (expected, headings) in [
        (
            "cost",
            "Costs|unitCost|COST_PER_UNIT|unitcost|Cost ($/t)|marginal_cost|shipping cost|Weight",
        ),
        (
            "lower",
            "lb|LowerBound|min_flow|Flow (min)|minimum capacity|mincap|Capacity [min]",
        ),
        (
            "upper",
            "ub|Capacities|Max Capacity|capacity_max|maxflow|Capacity (L/min)|capacity_MW|p_nom|limit|\
            Daily Capacity|Qmax|Flow (≤)|capacity_m3s",
        ),
        ("gain", "Efficiency|eff|gain factor|exchange rate|_mult_"),
        (
            "gain-percent",
            "Efficiency (%)|efficiency_pct|yield %|Efficiency, per cent",
        ),
        (
            "loss",
            "losses|Loss rate|lossFraction|seepage|Loss (per unit)|loss (0-1)",
        ),
        (
            "loss-percent",
            "Loss (%)|percent loss|percent lost|Loss (% of flow)",
        ),
        ("profit", "Profit|unit margin|revenue"),
        (
            "description",
            "id|key|edge_id|year opened|lanes|speed limit|max_speed|from_lat|Notes|diameter (mm)",
        ),
        (
            "refused",
            "fixed cost|total cost|Cost (fixed)|capacity factor|loss factor|loss per km|p_max_pu|s_nom|capacity 2030|\
            reverse capacity|Capacity (%)|distance|demand|toll|price|Kosten|flow|bus2|amplitude|\
            loss (MW)|loss_kg|loss (‰)|gain (dB)|Gain (loss)|annual cost|number of trucks",
        ),
    ] {
        for heading in headings.split('|') {
            let found = reading(read(format!("from;to;{heading}\na;b;0.5\n")));
            assert_eq!(found, expected, "{heading}");
        }
    }
}

#[test]
fn a_nodes_heading_is_known_by_its_words() {
    for (expected, headings) in [
        ("supply", "Supplies|net_supply|_supdem_"),
        (
            "max-supply",
            "Supply (max)|maxSupply|supply capacity|available supply|Supply (<=)|Supply (available)",
        ),
        ("min-demand", "Demand (min)|minimum_demand"),
        ("throughput", "throughput|max throughput"),
        ("description", "lat|x|population|zip code"),
        ("refused", "balance|supply/demand|fixed cost|Supply (%)"),
    ] {
        for heading in headings.split('|') {
            let nodes = format!("node,max demand,{heading}\na,,2\n");
            assert_eq!(
                reading(with_nodes("from,to\n,b\na,b\nb,\n", &nodes)),
                expected,
                "{heading}"
            );
        }
    }
}

#[test]
fn the_usual_pairs_are_an_arcs_ends_in_either_order() {
    for pair in [
        "src,dst",
        "FromNode,ToNode",
        "from_id,to_id",
        "Start Node,End Node",
        "u,v",
        "i,j",
        "node1,node2",
        "Node A,Node B",
        "init_node,term_node",
        "upstream,downstream",
        "source,sink",
        "Origin City,Destination City",
        "plant,market",
        "Factory,Destination",
        "Supplier,Plant",
        "Source,Warehouse",
        "us_node,ds_node",
    ] {
        let (from, to) = pair.split_once(',').unwrap();
        let problem = read(format!("{to},{from},cost\nb,a,1\n")).unwrap();
        assert_eq!(
            problem.node_label(problem.network().arcs()[0].tail()),
            "a",
            "{pair}"
        );
    }
}

#[test]
fn a_column_is_judged_by_its_cells_and_its_neighbours() {
    for (table, expected) in [
        ("cost,distance\na,b,1,2", "description"),
        ("cost per km,distance\na,b,1,2", "length"),
        ("cost,source\na,b,1,survey", "description"),
        ("cost,vendor\na,b,1,Acme", "description"),
        ("cost,fixed cost\na,b,1,", "description"),
        ("cost,status\na,b,1,built\nb,a,1,closed", "refused"),
        ("cost,status\na,b,1,1\nb,a,1,0", "refused"),
        ("cost,status\na,b,1,planned", "refused"),
        ("cost,class\na,b,1,0", "description"),
        ("cost,allowed\na,b,1,N\nb,a,1,Y", "refused"),
        ("cost,paved\na,b,1,yes", "description"),
        ("cost,kind\na,b,1,two-way street", "refused"),
        ("cost,kind\na,b,1,two-way", "two-way"),
        ("cost,both directions\na,b,1,Y", "two-way"),
        ("cost,direction\na,b,1,north", "refused"),
        ("cost,month\na,b,1,May\nb,a,1,June", "description"),
        ("cost,month\na,b,1,May\na,b,1,June", "refused"),
        ("cost,profit\na,b,1,2", "refused"),
        ("gain,loss\na,b,1,0", "refused"),
        ("efficiency\na,b,95", "refused"),
        ("efficiency (%)\na,b,95\nb,a,0.9", "refused"),
        ("loss\na,b,4", "refused"),
        ("cost,closed\na,b,1,x", "refused"),
        ("cost,closed\na,b,1,winter", "refused"),
        ("cost,available\na,b,1,N", "refused"),
        ("cost,usable by trucks\na,b,1,No", "refused"),
        ("cost,status\na,b,1,Maintenance", "refused"),
        ("cost,currency\na,b,1,USD\nb,c,1,JPY", "refused"),
        ("cost,unit\na,b,1,GW\nb,c,1,MW", "refused"),
        ("cost,unit\na,b,1,m3\nb,c,1,MW\nc,d,1,MW", "description"),
    ] {
        assert_eq!(
            reading(read(format!("from,to,{table}\n"))),
            expected,
            "{table}"
        );
    }
    let links = "i,j,k,cost,amplitude,lower_bound,upper_bound,loss\na,b,0,1,1,0,5,0.1\n";
    assert_eq!(reading(read(links)), "refused");
}

#[test]
fn a_table_whose_ends_are_unknown_is_told_the_flags() {
    for table in [
        "von,nach,capacity\n1,2,5\n",
        "von,nach,cost,min,max,gain,km\n1,2,3,0,9,1,7\n",
    ] {
        let error = read(table).unwrap_err();
        assert!(error.cause().contains("--column to=HEADING"), "{error}");
    }
}

#[test]
fn a_node_table_may_name_a_plant_and_a_market() {
    let problem = with_nodes("from,to\na,b\nb,\n", "node,plant,market,supply\na,x,y,3\n").unwrap();
    assert_eq!(problem.network().supplies(), [3.0, 0.0]);
}

#[test]
fn choices_settle_every_doubt() {
    let table = &b"a,b,cost,km,size\n,x,9,2,1\nx,,9,-3,1\n"[..];
    let ends = || {
        Reader::new()
            .with_column(Role::From, "A")
            .with_column(Role::To, "#2")
    };
    let chosen = ends()
        .with_column("cost".parse().unwrap(), "km")
        .with_column(Role::Upper, "size");
    let problem = chosen.read("in", table).unwrap();
    let readings: Vec<_> = problem
        .columns()
        .iter()
        .map(ColumnReading::reading)
        .collect();
    assert_eq!(
        (optimum(&problem), &readings[..]),
        (-1.0, &["from", "to", "not used", "cost", "upper"][..])
    );
    assert_eq!(
        reading(ends().with_ignored_column("size").read("in", table)),
        "ignored"
    );
    for reader in [
        chosen.clone().with_ignored_column("colour"),
        chosen.with_column(Role::Supply, "cost"),
    ] {
        assert!(
            reader
                .read("in", table)
                .unwrap_err()
                .cause()
                .starts_with("there is no column")
        );
    }
    let lengths = &b"from,to,length,toll\na,b,1,2\n"[..];
    assert_eq!(
        reading(Reader::new().with_costs_ignored().read("in", lengths)),
        "description"
    );
}

#[test]
fn a_heading_of_both_tables_is_ignored_only_where_that_is_said() {
    let (arcs, nodes) = ("from,to,capacity\na,,5\n", "node,supply,capacity\na,1,2\n");
    let ignoring =
        |column: &str| read_with_nodes(Reader::new().with_ignored_column(column), arcs, nodes);
    assert!(
        ignoring("capacity")
            .unwrap_err()
            .cause()
            .contains("nodes:capacity")
    );
    assert_eq!(
        ignoring("nodes:capacity").unwrap().network().arcs()[0].upper(),
        5.0
    );
}

#[test]
fn a_harmless_heading_does_not_hide_a_plain_statement() {
    for (expected, heading, cells) in [
        (
            "refused",
            "notes",
            "both ways|Two-way|<->|closed|OFF|do not use",
        ),
        (
            "description",
            "notes",
            "closed in winter|a two-way road|not two-way|planned|Mutual|both|12|no",
        ),
        (
            "refused",
            "misc",
            "runs in both directions|Closed for repairs|road closed until May|\
            old pipe, out of service since 2019|switched off",
        ),
        (
            "description",
            "misc",
            "closed conduit|closed-loop cooling|past the closed mine|not closed|off-peak only|\
            off ramp|planned for widening|one way|open",
        ),
        ("refused", "state", "off|closed|0|down|false"),
        ("description", "state", "on|ON|OR|OK|IN|ND|Ohio|New York|06"),
        ("refused", "label", "disabled|bidirectional"),
        ("refused", "season", "closed"),
        ("refused", "type", "closed for winter"),
        ("refused", "misc", "temporarily closed|flows either way"),
        ("description", "lit", "off"),
    ] {
        for cell in cells.split('|') {
            let table = format!("from;to;cost;{heading}\na;b;1;\nb;c;1;{cell}\n");
            assert_eq!(reading(read(table)), expected, "{heading}: {cell}");
        }
    }
    for (cell, expected) in [
        ("off", "refused"),
        ("closed", "refused"),
        ("Oregon", "description"),
    ] {
        let nodes = format!("node,supply,state\na,1,{cell}\n");
        assert_eq!(reading(with_nodes("from,to\na,\n", &nodes)), expected);
    }
}

#[test]
fn a_state_can_be_given_the_role_that_its_refusal_offers() {
    let table = &b"from,to,cost,lower,state\n,a,1,0,off\n,a,5,0,on\na,,0,2,on\n"[..];
    let error = read(table).unwrap_err();
    assert!(
        error
            .cause()
            .ends_with("--column open=state or --ignore-column state")
    );
    let reader = Reader::new().with_column(Role::Open, "state");
    assert_eq!(optimum(&reader.read("in", table).unwrap()), 10.0);
}
