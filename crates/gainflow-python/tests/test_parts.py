"""Models that come in several frames or files."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gainflow
from gainflow import Network, Solver, solve

CASES = Path(__file__).parents[3] / "testdata/faults/third-round"
ARCS = pd.DataFrame({"from": list("AABB"), "to": list("XYXY"), "cost": [2, 3, 4, 1]})
COSTS = pd.DataFrame([[2, 3], [4, 1]], index=["A", "B"], columns=["X", "Y"])
PLANTS = pd.DataFrame({"plant": ["A", "B"], "capacity": [30, 25]})
SHOPS = pd.DataFrame({"customer": ["X", "Y"], "demand": [25, 25]})


@pytest.mark.parametrize("arcs", [ARCS, [ARCS], (ARCS[:1], ARCS[1:]), COSTS, COSTS.T])
def test_supplies_and_demands_come_in_a_frame_each(arcs):
    network = Network.from_frames(arcs, [PLANTS, SHOPS])
    assert solve(network).objective == 75
    assert solve(pickle.loads(pickle.dumps(network))).objective == 75
    solver = Solver(network)
    solver.set_supplies({"B": 20})
    assert solver.solve().objective == 85


def test_a_matrix_takes_its_amounts_from_a_frame_or_from_series():
    nodes = pd.DataFrame({"node": list("ABXY"), "supply": [30, 20, -25, -25]})
    assert solve(Network.from_frames(COSTS, nodes)).objective == 85
    supply = pd.Series({"A": 30, "B": 25}, name="supply")
    demand = pd.Series({"X": 25, "Y": 25}, name="demand")
    assert solve(Network.from_frames(COSTS, [supply, demand])).objective == 75


def test_legs_follow_in_order_and_keep_their_labels():
    first = {"from": [("mill", 1)], "to": [7], "cost": [2]}
    second = {"origin": [7], "destination": ["town"], "cost": [3]}
    plants = {"plant": [("mill", 1)], "capacity": [9]}
    network = Network.from_frames([first, second], [plants, {"shop": ["town"], "demand": [4]}])
    assert network.node_names == [("mill", 1), 7, "town"]
    assert solve(network).arcs["cost"].tolist() == [8, 12]


def test_sources_and_sinks_may_be_numbered_alike():
    arcs = ARCS.replace({"A": 1, "B": 2, "X": 1, "Y": 2})
    nodes = [PLANTS.assign(plant=[1, 2]), SHOPS.assign(customer=[1, 2])]
    result = solve(Network.from_frames(arcs, nodes))
    assert result.objective == 75
    assert result.nodes["node"].tolist() == ["from 1", "to 1", "to 2", "from 2"]


def test_half_a_model_is_refused():
    with pytest.raises(ValueError, match=r"^nodes: .* no node has a demand.*nodes=\.\.\."):
        Network.from_frames(ARCS, PLANTS)
    with pytest.raises(ValueError, match="no table of arcs"):
        Network.from_frames([], PLANTS)


def test_one_refusal_names_each_frame_and_its_keywords_settle_it():
    nodes = [PLANTS.set_axis(["plant", "size"], axis=1), SHOPS.set_axis(["shop", "size"], axis=1)]
    with pytest.raises(ValueError) as refusal:
        Network.from_frames(ARCS, nodes)
    assert "columns={'max-supply': 'nodes[0]:size'}" in str(refusal.value)
    assert "columns={'demand': 'nodes[1]:size'}" in str(refusal.value)
    columns = {"max-supply": "nodes[0]:size", "demand": "nodes[1]:size"}
    assert solve(Network.from_frames(ARCS, nodes, columns=columns)).objective == 75


def test_two_costs_are_added_as_the_refusal_says():
    arcs = ARCS.assign(handling_cost=1)
    with pytest.raises(ValueError, match=r"columns=\{'cost': \['cost', 'handling_cost'\]\}"):
        Network.from_frames(arcs, [PLANTS, SHOPS])
    network = Network.from_frames(
        arcs, [PLANTS, SHOPS], columns={"cost": ["cost", "handling_cost"]}
    )
    assert solve(network).objective == 125


def test_a_missing_cost_in_a_later_leg_is_warned_of():
    legs = [ARCS[:2], ARCS[2:].assign(cost=[4, np.nan])]
    with pytest.warns(gainflow.InputWarning, match=r"arcs\[1\]: row 1: 'cost' is missing"):
        Network.from_frames(legs, [PLANTS, SHOPS])


def test_files_and_sheets_are_read_together(tmp_path):
    nodes = [CASES / "milk-plants.csv", str(CASES / "milk-shops.csv")]
    assert solve(gainflow.read(CASES / "milk.csv", nodes=nodes)).objective == 675
    routes = pd.read_csv(CASES / "milk.csv")
    routes[:5].to_csv(tmp_path / "first.csv", index=False)
    routes[5:].to_csv(tmp_path / "rest.csv", index=False)
    network = gainflow.read(tmp_path / "first.csv", nodes=nodes, arcs=tmp_path / "rest.csv")
    assert solve(network).objective == 675
    assert solve(gainflow.read(CASES / "two-legs.xlsx")).objective == 410
    with pytest.raises(ValueError, match="no node has a demand"):
        gainflow.read(CASES / "three-sheets.xlsx", sheets=["Routes", "Plants"])
