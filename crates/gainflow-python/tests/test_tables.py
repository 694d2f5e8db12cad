import gzip

import numpy as np
import pandas as pd
import pytest

import gainflow
from conftest import PACKAGE, TESTDATA
from gainflow import Network, solve

ROADS = pd.DataFrame(
    {"from": [1, 1, 2, 3], "to": [2, 3, 4, 4], "cost": [1, 2, 1, 1], "capacity": [3, 5, 4, 4]}
)
TOWNS = pd.DataFrame({"node": [1, 4], "supply": [5, -5]})


@pytest.mark.filterwarnings("ignore::gainflow.InputWarning")
def test_files_have_the_answers_that_their_first_lines_give():
    paths = sorted((TESTDATA / "cases").glob("*.gmin"))
    assert paths
    for path in paths:
        _, _, status, *objective = path.read_text(encoding="utf-8").splitlines()[0].split()
        result = solve(gainflow.read(path))
        assert result.status == status, path
        if status == "optimal":
            assert result.objective == pytest.approx(float(objective[0]), rel=1e-9, abs=1e-9), path


def test_frames_are_read_as_their_files_are(valley):
    read = solve(gainflow.read(TESTDATA / "valley.csv", nodes=TESTDATA / "valley-nodes.csv"))
    assert read.objective == pytest.approx(298.36666667)
    pd.testing.assert_frame_equal(solve(valley).arcs, read.arcs)
    pd.testing.assert_frame_equal(solve(valley).nodes, read.nodes)


def test_results_have_the_inputs_names_order_and_index(valley_frames):
    arcs, nodes = valley_frames
    arcs = arcs.iloc[::-1]
    result = solve(Network.from_frames(arcs, nodes))
    for ours, theirs in [("arc", "name"), ("from", "from"), ("to", "to")]:
        assert result.arcs[ours].fillna("").equals(arcs[theirs].fillna(""))
    assert arcs.join(result.arcs["flow"]).set_index("name")["flow"]["aqueduct"] == 30
    assert result.nodes.set_index("node")["potential"]["farms"] == pytest.approx(9)


def test_calvin_links_are_measured_at_the_head(links):
    result = solve(Network.from_frames(links))
    flows = links.assign(flow=result.flows, sent=result.flows / links["amplitude"])
    assert result.objective == pytest.approx(flows["flow"] @ flows["cost"])
    assert flows["flow"].between(flows["lower_bound"] - 1e-9, flows["upper_bound"] + 1e-9).all()
    net = flows.groupby("j")["flow"].sum() - flows.groupby("i")["sent"].sum()
    assert net.drop(["SOURCE", "SINK"]).to_numpy() == pytest.approx(0, abs=1e-9)
    assert result.arcs[["from", "to"]].to_numpy().tolist() == links[["i", "j"]].to_numpy().tolist()
    assert result.arcs["arc"][0] == "SOURCE_INITIAL_0"


@pytest.mark.parametrize(
    ("arcs", "nodes"),
    [
        (ROADS.to_dict("list"), TOWNS.to_dict("list")),
        (ROADS.set_index(["from", "to"]), TOWNS.set_index("node")),
        (ROADS, pd.Series({1: 5, 4: -5}, name="supply")),
        (ROADS.astype({"from": "category", "cost": "Int8", "capacity": "Float32"}), TOWNS),
        (ROADS.astype({"from": str, "to": float}), TOWNS),
        (ROADS.astype({"to": float}).astype({"to": object}), TOWNS),
        (ROADS.assign(cost=["1", "2", "1", "1"], lower=[None, pd.NA, np.nan, 0]), TOWNS),
    ],
)
def test_a_frame_may_take_many_forms(arcs, nodes):
    result = solve(Network.from_frames(arcs, nodes))
    assert (result.objective, result.network.node_names) == (12, [1, 2, 3, 4])


@pytest.mark.parametrize(
    "names",
    [
        [7, 3, 9, 0],
        [2**60 + step for step in range(4)],
        [("plant", step) for step in range(4)],
        list(pd.date_range("2030-01-01", periods=4)),
        ["007", "7", "Zürich", "1e3"],
    ],
)
def test_names_come_back_as_they_were_given(names):
    def renamed(column):
        return [names[number - 1] for number in column]

    arcs = ROADS.assign(**{end: renamed(ROADS[end]) for end in ["from", "to"]})
    nodes = TOWNS.assign(node=renamed(TOWNS["node"]))
    solver = gainflow.Solver(Network.from_frames(arcs, nodes))
    result = solver.solve()
    assert result.nodes["node"].tolist() == names
    assert result.arcs["from"].equals(arcs["from"])
    solver.set_supplies(nodes["node"], [1, -1])
    assert solver.solve().objective == 2


def test_a_transport_table_is_a_matrix_with_margins():
    table = pd.DataFrame(
        {"x": [4, 5, 3], "y": [6, 3, 4], "supply": [5, 5, None]}, index=["a", "b", "demand"]
    )
    assert solve(Network.from_frames(table)).objective == 3 * 4 + 4 * 3


def test_keywords_say_what_columns_mean():
    arcs = ROADS.rename(columns={"cost": "toll"}).assign(bumps=[1, 2, 3, 4])
    keywords = {"columns": {"cost": "toll"}, "ignore": "bumps"}
    assert solve(Network.from_frames(arcs, TOWNS, **keywords)).objective == 12
    assert solve(Network.from_frames(arcs, TOWNS, maximize=True, **keywords)).objective == 14


@pytest.mark.parametrize(
    ("arcs", "message"),
    [
        (ROADS.assign(cost=[1, "x", 2, 3]), 'arcs: row 1: cost "x" is not a number'),
        (ROADS.assign(lower=[0, 0, 9, 0]), "arcs: row 2: lower bound 9 exceeds upper bound 4"),
        (ROADS.assign(odd=[1, 2, 3, 4]), r"columns={'ROLE': 'odd'} or ignore=\['odd'\]"),
        (ROADS.assign(**{"it's": [1, 2, 3, 4]}), r"""ignore=\["it's"\]"""),
        (ROADS[["cost"]], "columns={'from': 'HEADING', 'to': 'HEADING'}"),
        (ROADS.assign(to=[2, 3, 4, gainflow.OUTSIDE]), "row 3: .* an empty cell, not -1"),
        (ROADS.assign(to=["2", 3, gainflow.OUTSIDE, 4]), "row 2: .* an empty cell, not -1"),
        (ROADS.assign(to=pd.Series([2, 3, 4, "\ud800"], dtype=object)), "surrogates"),
        ([[1, 2]], "arcs must be a pandas DataFrame or a dict of columns, not list"),
    ],
)
def test_a_bad_frame_names_table_row_and_cause(arcs, message):
    with pytest.raises(ValueError, match=message):
        Network.from_frames(arcs, TOWNS)


def test_minus_one_is_a_node_if_the_node_table_lists_it():
    network = Network.from_frames(ROADS.replace({"to": {4: -1}}), TOWNS.replace({"node": {4: -1}}))
    assert solve(network).objective == 12


def test_a_likely_mistake_is_a_warning_at_the_callers_line():
    with pytest.warns(gainflow.InputWarning, match=r"node table \(nodes=...\)") as caught:
        Network.from_frames(ROADS)
    assert caught[0].filename == __file__


def test_a_file_may_be_gzipped_and_its_format_named(tmp_path):
    plain, packed = PACKAGE / "examples" / "links.csv", tmp_path / "links"
    packed.write_bytes(gzip.compress(plain.read_bytes()))
    expected = solve(gainflow.read(str(plain))).objective
    assert solve(gainflow.read(packed, format="calvin")).objective == expected


def test_a_bad_file_is_located(tmp_path):
    path = tmp_path / "bad.gmin"
    with pytest.raises(FileNotFoundError, match=r"bad\.gmin"):
        gainflow.read(path)
    path.write_text("p gmin 2 1\na 1 2 5 3 0 1\n")
    with pytest.raises(ValueError, match=r"bad\.gmin:2: .*lower bound 5 exceeds"):
        gainflow.read(path)
    with pytest.raises(ValueError, match='format: "odd" is not a format'):
        gainflow.read(path, format="odd")


def test_a_result_counts_the_integer_columns_that_are_not_whole(valley):
    with pytest.warns(gainflow.InputWarning, match="relaxed"):
        solver = gainflow.Solver(gainflow.read(TESTDATA / "crates.lp"))
    assert (solver.solve().fractional_columns, solve(valley).fractional_columns) == (1, None)
    solver.set_supplies({"timber": 16})
    assert solver.solve().fractional_columns == 0
    assert "0 fractional, so the plan holds with integers too" in solver.solve().explain()
