use gainflow::draw::{DrawError, Drawing};
use gainflow::{Arc, Network, NodeId, Settings};

use crate::random_network;

/// The x, y, width and height of each node's box.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let rectangles = svg.lines().filter(|line| line.starts_with("<rect x="));
    let values =
        |line: &str| [1, 3, 5, 7].map(|i| line.split('"').nth(i).unwrap().parse().unwrap());
    rectangles.map(values).collect()
}

fn assert_apart(boxes: &[[f64; 4]], case: &str) {
    for (index, a) in boxes.iter().enumerate() {
        let overlaps =
            |b: &[f64; 4]| (0..2).all(|i| a[i] < b[i] + b[i + 2] && b[i] < a[i] + a[i + 2]);
        assert!(!boxes[..index].iter().any(overlaps), "{case}");
    }
}

/// The picture's width and height.
fn size(svg: &str) -> [f64; 2] {
    [3, 5].map(|i| svg.split('"').nth(i).unwrap().parse().unwrap())
}

/// The arcs that are lines, rows in their tail's box or from the slack node, or counted as left out.
fn arcs_accounted_for(svg: &str) -> usize {
    let shown = ["rotate(", ">out", ">in", ">to "].map(|mark| svg.matches(mark).count());
    let omitted = svg
        .split_once(" arcs without flow")
        .map_or(0, |(before, _)| {
            before.rsplit('>').next().unwrap().parse().unwrap()
        });
    shown.iter().sum::<usize>() + omitted
}

fn solved_picture(network: &Network) -> String {
    let report = gainflow::solve(network, &Settings::default()).unwrap();
    let drawing = Drawing::new(network).with_basis(report.basis().unwrap());
    let solution = report.outcome().solution().unwrap();
    let svg = drawing.with_solution(solution).to_svg().unwrap();
    assert_eq!(arcs_accounted_for(&svg), network.arc_count());
    assert_apart(&boxes(&svg), &svg);
    svg
}

fn transport(plants: usize, shops: usize) -> Network {
    let mut network = Network::default();
    let mut add = |count, supply| -> Vec<NodeId> {
        let nodes = (0..count).map(|_| network.add_node("", supply).unwrap());
        nodes.collect()
    };
    let (tails, heads) = (add(plants, shops as f64), add(shops, -(plants as f64)));
    for (i, &tail) in tails.iter().enumerate() {
        for (j, &head) in heads.iter().enumerate() {
            let arc = Arc::new(tail, head).with_cost(((7 * i + 3 * j * j) % 11) as f64);
            network.add_arc("", arc).unwrap();
        }
    }
    network
}

#[test]
fn a_transport_is_compact_and_its_arcs_have_no_numbers() {
    let small = solved_picture(&transport(3, 4));
    assert_eq!(small.matches("rotate(").count(), 12);
    assert!(size(&small).iter().all(|&side| side < 450.0), "{small}");
    assert!(
        !small
            .lines()
            .any(|line| line.starts_with("<text") && line.contains("arc "))
    );

    let large = solved_picture(&transport(8, 10));
    assert!(large.contains("63 arcs without flow") && size(&large)[1] < 800.0);
}

#[test]
fn reservoirs_get_a_column_each_and_months_a_row() {
    const LAKES: [&str; 3] = ["upper", "middle", "lower"];
    let names: [fn(usize, usize) -> String; 4] = [
        |_, _| String::new(),
        |lake, month| format!("{}.2030-{:02}-28", LAKES[lake], month + 1),
        |lake, month| format!("t{month}_{}", LAKES[lake]),
        |lake, month| format!("bus({month},{lake})#{}", 3 * month + lake),
    ];
    for (name, is_by_month, is_cyclic) in
        (names.into_iter()).flat_map(|name| [(name, true, false), (name, false, true)])
    {
        let mut slots: Vec<(usize, usize)> = (0..36).map(|n| (n / 12, n % 12)).collect();
        slots.sort_by_key(|&(_, month)| is_by_month.then_some(month));
        let mut network = Network::default();
        for &(lake, month) in &slots {
            network.add_node(&name(lake, month), 10.0).unwrap();
        }
        let sea = network.add_node("", 0.0).unwrap();
        network.add_arc("", Arc::new(sea, NodeId::SLACK)).unwrap();
        let at = |slot| slots.iter().position(|&other| other == slot);
        let node = |slot| at(slot).map(|index| NodeId::from_number(index + 1));
        for &(lake, month) in &slots {
            let next = (month + 1) % if is_cyclic { 12 } else { 13 };
            let store = node((lake, next)).unwrap_or(NodeId::SLACK);
            for (head, cost) in [(store, 0), (node((lake + 1, month)).unwrap_or(sea), month)] {
                let arc = Arc::new(node((lake, month)).unwrap(), head).with_gain(0.98);
                let arc = arc.with_upper(80.0).with_cost(-(cost as f64));
                network.add_arc("", arc).unwrap();
            }
        }
        let svg = solved_picture(&network);
        let ([width, height], boxes) = (size(&svg), boxes(&svg));
        assert!(width < 1250.0 && height < 1500.0, "{width} by {height}");
        let corner = |slot| boxes[at(slot).unwrap()];
        for &(lake, month) in &slots {
            let [x, y, ..] = corner((lake, month));
            assert!(month == 0 || corner((lake, month - 1))[0] == x);
            assert!(month == 0 || (0..3).all(|other| corner((other, month - 1))[1] < y));
            assert!(lake == 0 || corner((lake - 1, month))[0] < x);
        }
    }
}

#[test]
fn a_long_river_is_wrapped() {
    let mut network = Network::default();
    let mut last = network.add_node("", 1.0).unwrap();
    for reach in 0..30 {
        let node = network.add_node("", 0.0).unwrap();
        network.add_arc("", Arc::new(last, node)).unwrap();
        if reach * reach % 7 == 1 {
            let brook = network.add_node("", 1.0).unwrap();
            network.add_arc("", Arc::new(brook, node)).unwrap();
        }
        last = node;
    }
    network.add_arc("", Arc::new(last, NodeId::SLACK)).unwrap();
    assert!(size(&solved_picture(&network))[0] < 1100.0);
}

#[test]
fn every_node_and_arc_is_drawn_and_no_boxes_overlap() {
    for seed in 0..60 {
        let network = random_network(seed);
        let report = gainflow::solve(&network, &Settings::default()).unwrap();
        let mut drawing = Drawing::new(&network).with_basis(report.basis().unwrap());
        if let Some(solution) = report.outcome().solution() {
            drawing = drawing.with_solution(solution);
        }
        let svg = drawing.to_svg().unwrap();
        let arcs = network
            .arcs()
            .iter()
            .filter(|arc| !arc.tail().max(arc.head()).is_slack());
        assert_eq!(arcs_accounted_for(&svg), arcs.count(), "seed {seed}");
        assert!(!svg.contains("NaN"), "seed {seed}");
        let boxes = boxes(&svg);
        assert_eq!(boxes.len(), network.node_count());
        assert_apart(&boxes, &format!("seed {seed}"));
    }
}

#[test]
fn names_stay_text() {
    let mut network = Network::default();
    network.add_node("<b>\"\\N&lt;\u{1}", 0.0).unwrap();
    let drawing = Drawing::new(&network);
    assert!(
        drawing
            .to_svg()
            .unwrap()
            .contains(r#">&lt;b&gt;"\N&amp;lt; </text>"#)
    );
    assert!(
        drawing
            .to_dot()
            .unwrap()
            .contains(r#"label="<b>\"\\N&amp;lt; ""#)
    );
}

#[test]
fn a_neighbourhood_stays_clear_of_hubs() {
    let mut network = Network::default();
    let hub = network.add_node("hub", 0.0).unwrap();
    let mut last = hub;
    for _ in 0..500 {
        let node = network.add_node("", 0.0).unwrap();
        network.add_arc("", Arc::new(last, node)).unwrap();
        network.add_arc("", Arc::new(hub, node)).unwrap();
        last = node;
    }
    assert_eq!(Drawing::new(&network).to_svg(), Err(DrawError::TooLarge));
    let part = Drawing::new(&network).around(NodeId::from_number(250), 2);
    assert_eq!(boxes(&part.to_svg().unwrap()).len(), 5);
    let beyond = NodeId::from_number(502);
    assert_eq!(
        Drawing::new(&network).around(beyond, 1).to_dot(),
        Err(DrawError::UnknownNode(beyond))
    );
}
