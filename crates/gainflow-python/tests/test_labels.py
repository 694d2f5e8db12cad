"""Edits by label and by an arc's ends, and the warnings where a position may be a mistake."""

import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

import gainflow
from conftest import TESTDATA
from gainflow import OUTSIDE, InputWarning, Network, Solver, solve

ARCS = pd.DataFrame({"from": list("AABB"), "to": list("XYXY"), "cost": [2, 3, 4, 1]})
NODES = pd.DataFrame({"node": list("ABXY"), "supply": [30, 20, -25, -25]})
LIMITS = pd.DataFrame(
    {"node": list("ABXY"), "max supply": [30, 25, None, None], "demand": [None, None, 25, 25]}
)


@pytest.fixture
def solver():
    return Solver(Network.from_frames(ARCS, NODES))


def numbered(**changed):
    arrays = {"cost": [2, 3, 4, 1], "supply": [30, 20, -25, -25]}
    return Network([0, 0, 1, 1], [2, 3, 2, 3], **arrays | changed)


def test_the_order_of_the_node_table_draws_a_warning_at_the_callers_line(solver):
    with pytest.warns(InputWarning, match="order of network.node_names") as caught:
        assert solver.solve().potentials is not None
    assert caught[0].filename == __file__
    for chosen, values in [
        (slice(None), NODES["supply"]),
        (slice(None), NODES["supply"].to_numpy()),
        (NODES["supply"] < 0, -25),
        (1, 20),
    ]:
        with pytest.warns(InputWarning, match="go by name"):
            solver.set_supplies(chosen, values)
    assert solver.solve().status == "infeasible"
    solver.set_supplies(NODES.set_index("node")["supply"])
    solver.set_supplies(NODES["node"], NODES["supply"])
    result = solver.solve()
    prices = dict(zip(result.network.node_names, result.potentials, strict=True))
    assert (result.objective, prices["Y"] - prices["B"]) == (85, 1)


def test_a_node_table_in_a_file_draws_that_warning_too(valley_frames):
    solver = Solver(gainflow.read(TESTDATA / "valley.csv", nodes=TESTDATA / "valley-nodes.csv"))
    with pytest.warns(InputWarning, match="go by name"):
        solver.set_supplies(slice(None), valley_frames[1]["supply"].fillna(0))


def test_a_series_beside_a_selection_goes_by_position_and_alone_by_label(solver):
    demands = pd.Series({"Y": -10, "X": -40})
    with pytest.warns(InputWarning, match="give the Series alone"):
        solver.set_supplies(["X", "Y"], demands)
    assert solver.solve().objective == 100
    solver.set_supplies(demands)
    assert solver.solve().objective == 110


def test_a_sorted_mask_or_column_draws_a_warning(solver):
    mask = ARCS.sort_values("cost")["to"] == "X"
    with pytest.warns(InputWarning, match="the mask is taken by position"):
        solver.set_costs(mask, 10)
    assert solver.solve().objective == 300
    with pytest.warns(InputWarning, match="give the Series alone"):
        solver.set_costs(slice(None), ARCS["cost"].sort_values())
    solver.set_costs(ARCS["cost"].sort_values())
    solver.set_costs(pd.Series(10, index=mask.index[mask]))
    assert solver.solve().objective == 285


def test_columns_of_the_frame_that_was_read_draw_none_in_any_order():
    arcs = ARCS.sort_values("cost")
    ends = arcs["from"].map({"A": 0, "B": 1}), arcs["to"].map({"X": 2, "Y": 3})
    arrays = Network(*ends, cost=arcs["cost"], supply=NODES["supply"])
    for network in [Network.from_frames(arcs, NODES), arrays]:
        solver = Solver(network)
        solver.set_costs(slice(None), arcs["cost"] * 2)
        solver.set_costs(arcs["to"] == "X", 10)
        solver.set_costs(ARCS["cost"][ARCS["to"] == "Y"])
        assert solver.solve().objective == 285


def test_series_in_different_orders_draw_a_warning_as_arrays():
    tail, head = pd.Series([0, 0, 1, 1]), pd.Series([2, 3, 2, 3])
    with pytest.warns(InputWarning, match=r"cost.reindex\(tail.index\)"):
        network = Network(tail, head, cost=ARCS["cost"].sort_values(), supply=NODES["supply"])
    assert solve(network).objective == 115
    with pytest.warns(InputWarning, match=r"supply.sort_index\(\)"):
        numbered(supply=NODES["supply"].sort_values())


def test_the_valley_by_label(valley, valley_frames):
    arcs, solver = valley_frames[0], Solver(valley)
    with pytest.warns(InputWarning):
        solver.set_costs(["canal", "wells"], pd.Series({"wells": 9, "canal": 2}))
    solver.set_costs({"wells": 9, "canal": 2})
    assert solver.solve().objective == pytest.approx(356.53, abs=0.01)
    for mask in [
        arcs.convert_dtypes()["gain"] == 0.8,
        pl.read_csv(TESTDATA / "valley.csv")["gain"] == 0.8,
    ]:
        solver = Solver(valley)
        solver.set_costs(mask, 2)
        assert solver.solve().objective == pytest.approx(356.53, abs=0.01)


def test_a_pair_of_positions_that_is_also_an_arc_draws_a_warning():
    solver = Solver(numbered())
    with pytest.warns(InputWarning, match=r"network.arc\(0, 3\)"):
        solver.set_costs((0, 3), 10)
    assert solver.solve().objective == 205
    solver = Solver(numbered())
    solver.set_costs(solver.network.arc(0, 3), 10)
    assert solver.solve().objective == 120


@pytest.mark.parametrize(
    "arguments",
    [
        (("A", "Y"), 10),
        ([("A", "Y"), ("B", "Y")], [10, 1]),
        ((("A", "Y"), ("B", "Y")), [10, 1]),
        ({("A", "Y"): 10, 3: 1},),
        (ARCS.replace({"cost": {3: 10}}).set_index(["from", "to"])["cost"][::-1],),
        (ARCS.replace({"cost": {3: 10}}).groupby(["to", "from"])["cost"].sum(),),
        (pd.MultiIndex.from_tuples([("A", "Y")]), 10),
    ],
)
def test_an_arc_is_chosen_by_its_ends(solver, arguments):
    solver.set_costs(*arguments)
    assert solver.network.cost.tolist() == [2, 10, 4, 1]


def test_an_end_may_be_the_outside_or_a_number(valley, links):
    assert valley.arc(None, "farms") == valley.arc(OUTSIDE, "farms") == 6
    assert Network.from_frames(links).arc("SOURCE", "INITIAL") == 0
    network = Network.from_frames(
        {"from": [2, 1], "to": [1, 0]}, {"node": [0, 2], "supply": [-1, 1]}
    )
    assert network.arc(1, 0) == 1
    solver = Solver(network)
    solver.set_supplies({2: 5, 0: -5})
    assert solver.network.supply.tolist() == [5, 0, -5]
    assert gainflow.read(TESTDATA / "cases" / "chapter-example.gmin").arc(2, 4) == 3


def test_bounds_go_by_label(solver):
    solver.set_bounds({("A", "X"): (1, 20)})
    solver.set_bounds(upper={("B", "Y"): 19})
    solver.set_bounds(lower={1: 2, 2: 3}, upper=pd.Series({2: 30, 1: 40}))
    assert solver.network.lower.tolist() == [1, 2, 3, 0]
    assert solver.network.upper.tolist() == [20, 40, 30, 19]


@pytest.mark.parametrize(
    ("edit", "arguments", "message"),
    [
        ("set_costs", (("X", "A"), 1), "no arc leads from 'X' to 'A'"),
        ("set_costs", ({("A", "Z"): 1},), "no node is named 'Z'"),
        ("set_costs", ({("A", "X"): 1, 0: 2},), "position 0 is given twice"),
        ("set_costs", ([1, 2, 3, 4],), "not a list alone"),
        ("set_supplies", (NODES["supply"],), "set_index"),
        ("set_supplies", ({"A": 1, "Z": 2},), r"nodes\[1\]: no node is named 'Z'"),
        ("set_bounds", ({0: 1},), "a pair"),
        ("set_bounds", (None, {0: 1}, {1: 2}), "different arcs"),
        ("set_capacities", ("A", 1), "has no capacity"),
    ],
)
def test_a_bad_label_changes_nothing(solver, edit, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(solver, edit)(*arguments)
    assert solver.solve().objective == 85


def test_parallel_arcs_need_a_position():
    with pytest.raises(ValueError, match=r"several arcs lead from 0 to 1.*\[0, 2\]"):
        Network([0, 1, 0], [1, 0, 1]).arc(0, 1)


def test_a_plants_capacity_stays_a_limit_through_any_edits():
    solver = Solver(Network.from_frames(ARCS, LIMITS))
    solver.set_supplies("B", 20)
    assert solver.solve().objective == 85
    solver.set_supplies({"B": 0})
    assert solver.solve().status == "infeasible"
    solver = pickle.loads(pickle.dumps(solver))
    solver.set_supplies({"B": 1000})
    assert solver.solve().objective == 75
    solver.set_capacities({"A": np.inf, "B": 0})
    assert solver.solve().objective == 125
    with pytest.raises(ValueError, match="cannot change sign"):
        solver.set_supplies("A", -1)
    with pytest.warns(InputWarning, match="sets the limit of every chosen node"):
        solver.set_supplies(solver.network.node_names, solver.network.supply)


def test_a_hubs_capacity_can_be_edited():
    arcs = {"from": ["A", "hub", "A"], "to": ["hub", "X", "X"], "cost": [1, 1, 5]}
    nodes = {"node": ["A", "hub", "X"], "supply": [9, 0, -9], "throughput": [None, 4, None]}
    solver = Solver(Network.from_frames(arcs, nodes))
    solver.set_capacities("hub", 7)
    assert solver.solve().objective == 2 * 7 + 5 * 2


def test_an_infinite_cost_closes_an_arc_until_it_has_a_finite_one():
    cost = [2, np.inf, 4, 1]
    frame = ARCS.assign(cost=cost, upper=50)
    edited = Solver(numbered(upper=50))
    edited.set_costs(1, np.inf)
    networks = [numbered(cost=cost, upper=50), edited.network, Network.from_frames(frame, NODES)]
    for network in networks:
        solver = Solver(pickle.loads(pickle.dumps(network)))
        solver.set_costs(slice(None), cost)
        solver.set_bounds(slice(None), upper=40)
        assert solver.solve().status == "infeasible"
        solver.set_costs(1, 3)
        assert (solver.solve().objective, solver.network.upper[1]) == (85, 40)
    assert (networks[0].cost.tolist(), networks[0].upper[1]) == (cost, 50)
    with pytest.raises(ValueError, match=r"cost\[1\]: an infinite cost forbids"):
        numbered(cost=cost, lower=1)


def test_a_copy_of_all_costs_does_not_open_a_tables_closed_arc():
    network = Network.from_frames(ARCS.assign(cost=[2, 3, np.inf, 1]), NODES)
    with pytest.raises(ValueError, match="has an infinite cost"):
        Solver(network).set_costs(slice(None), network.cost * 2)


def test_a_missing_cost_draws_a_warning():
    matrix = pd.DataFrame({"from": ["A", "B"], "X": [2, 4], "Y": [3, np.nan]})
    routes = matrix.melt("from", var_name="to", value_name="cost")
    with pytest.warns(InputWarning, match=r"row 3: 'cost' is missing.*dropna\(subset='cost'\)"):
        assert solve(Network.from_frames(routes, NODES)).objective == 65
    assert solve(Network.from_frames(routes.dropna(subset="cost"), NODES)).objective == 165
    wells = {"from": [None, None], "to": ["b", "b"], "cost": [np.nan, 5]}
    with pytest.warns(InputWarning, match="row 0: 'cost' is missing"):
        Network.from_frames(wells, {"node": ["b"], "demand": [5]})


def test_a_missing_demand_or_price_draws_a_warning():
    with pytest.warns(InputWarning, match="row 3: node 'Y' has no amount"):
        Network.from_frames(ARCS, LIMITS.assign(demand=[None, None, 25, None]))
    with pytest.warns(InputWarning, match="row 1: 'price' is missing"):
        Network.from_frames(ARCS, LIMITS.assign(price=[1, None, None, None]))


@pytest.mark.parametrize(
    ("first", "same"),
    [
        (("dam", 1), ("dam", np.int64(1))),
        (("dam", 1), (np.str_("dam"), 1.0)),
        (pd.Timestamp("2030-01-01 12:00Z"), pd.Timestamp("2030-01-01 13:00+01:00")),
        (1, Decimal("1.00")),
    ],
)
def test_equal_labels_are_one_node(first, same):
    arcs = {"from": [None, None, same, same], "to": [first, "b", "b", None], "cost": [1, 9, 0, 0]}
    solver = Solver(Network.from_frames(arcs, {"node": [first, "b"], "demand": [2, 5]}))
    assert (solver.solve().objective, solver.network.node_names) == (7, [first, "b"])
    solver.set_supplies({same: -3})
    assert solver.solve().objective == 8


def test_labels_that_only_print_alike_are_two_nodes():
    class Town:
        def __str__(self):
            return "town"

    towns = [Town(), Town()]
    arcs = {"from": [None, None], "to": towns, "cost": [1, 2]}
    assert solve(Network.from_frames(arcs, {"node": towns, "demand": [3, 4]})).objective == 11


def test_polars_frames_are_read_as_those_of_pandas(valley):
    arcs, nodes = (pl.read_csv(TESTDATA / f"{name}.csv") for name in ["valley", "valley-nodes"])
    result = solve(Network.from_frames(arcs, nodes.lazy()))
    pd.testing.assert_frame_equal(result.arcs, solve(valley).arcs)
    large = [2**60, 2**60 + 1]
    arcs = pl.DataFrame({"from": [None, large[0]], "to": large, "cost": [1, 2]})
    network = Network.from_frames(arcs, pl.DataFrame({"node": large, "demand": [0, 4]}))
    assert (solve(network).objective, network.node_names) == (12, large)


@pytest.mark.parametrize("name", ["a.gmin", "a.json", "a.lp", "a.mps.gz", "a.csv"])
def test_a_written_network_has_the_same_optimum(tmp_path, name):
    solver = Solver(Network.from_frames(ARCS, LIMITS))
    solver.set_costs({("B", "Y"): np.inf})
    solver.network.write(tmp_path / name)
    assert solve(gainflow.read(tmp_path / name)).objective == solver.solve().objective == 165


def test_writing_says_what_a_format_changes_or_cannot_hold(tmp_path, valley):
    assert "names" in valley.write(tmp_path / "valley", format="gmin")[0]
    with pytest.warns(InputWarning, match="negated"):
        Network.from_frames(ARCS, NODES, maximize=True).write(tmp_path / "profit.gmin")
    with pytest.raises(ValueError, match="does not tell a format"):
        valley.write(tmp_path / "valley.txt")
    with pytest.raises(ValueError, match="gain"):
        valley.write(tmp_path / "valley.min")
    with pytest.raises(OSError, match="nowhere"):
        valley.write(tmp_path / "nowhere" / "valley.lp")
    assert sorted(it.name for it in tmp_path.iterdir()) == ["profit.gmin", "valley"]
