import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.optimize
import scipy.sparse

from gainflow import InputWarning, Network, Solver, solve

COST, PLAN = [[2, 3], [4, 1]], [[25, 5], [0, 20]]
FRAME = pd.DataFrame(COST, index=pd.Index(["A", "B"], name="plant"), columns=["X", "Y"])


@pytest.mark.parametrize("cost", [COST, np.asfortranarray(COST, dtype=np.float32)])
def test_a_dense_matrix_gives_a_dense_plan(cost):
    result = solve(Network.from_matrix(cost, [30, 20], 25))
    assert (result.objective, result.plan.tolist()) == (85, PLAN)
    assert (result.network.arc_count, result.network.arc(1, 2)) == (4, 2)


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_a_sparse_matrix_gives_a_plan_of_its_type(form, kind):
    cost = getattr(scipy.sparse, f"{form}_{kind}")(np.array([[2, 3], [4, 0]]))
    result = pickle.loads(pickle.dumps(solve(Network.from_matrix(cost, [30, 20], [25, 25]))))
    assert type(result.plan) is type(cost)
    assert result.plan.toarray().tolist() == [[5, 25], [20, 0]]


def test_a_stored_zero_is_a_free_route_and_repeated_entries_add_up():
    entries = [1, 1, 3, 4, 0], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1])
    assert solve(Network.from_matrix(scipy.sparse.coo_array(entries), [30, 20], 25)).objective == 65


def test_frames_series_and_mappings_go_by_their_labels():
    upper = pd.DataFrame({"Y": [15, 99], "X": [99, 99]}, index=["B", "A"])
    network = Network.from_matrix(
        FRAME, pd.Series({"B": 20, "A": 30}), {"Y": 20, "X": 25}, 1, upper
    )
    expected = pd.DataFrame([[25, 5], [0, 15.0]], FRAME.index, FRAME.columns, dtype=float)
    pd.testing.assert_frame_equal(solve(network).plan, expected)
    assert network.node_names == list("ABXY")


def test_a_polars_frame_gives_a_polars_plan():
    cost = pl.DataFrame({"plant": ["A", "B"], "X": [2, 4], "Y": [3, None]})
    plan = solve(Network.from_matrix(cost, {"B": 20, "A": 30}, pl.Series([25, 25]))).plan
    assert plan.to_dict(as_series=False) == {"plant": ["A", "B"], "X": [5, 20], "Y": [25, 0]}


@pytest.mark.parametrize(
    "cost",
    [
        [[2, 3], [4, np.inf]],
        [[2, 3], [4, None]],
        np.ma.array(COST, mask=[[0, 0], [0, 1]]),
        FRAME.where(FRAME != 1),
        FRAME.where(FRAME != 1).convert_dtypes(),
    ],
)
def test_a_missing_cell_is_no_route_until_it_gets_a_cost(cost):
    solver = Solver(Network.from_matrix(cost, [30, 20], [25, 25]))
    assert solver.solve().objective == 165
    solver.set_costs(COST)
    assert np.asarray(solver.solve().plan).tolist() == PLAN


def test_edits_go_by_the_labels_of_the_matrix():
    solver = Solver(Network.from_matrix(FRAME, [np.inf, 20], [25, 25]))
    solver.set_supplies({"B": 100, "A": 10})
    assert solver.solve().objective == 10 * 2 + 15 * 4 + 25
    solver.set_costs(FRAME.iloc[::-1, ::-1] * 2)
    solver.set_costs(FRAME.stack().iloc[:1])
    solver.set_bounds(upper=FRAME * 10)
    assert solver.network.cost.tolist() == [2, 6, 8, 2]
    assert solver.network.upper.tolist() == [20, 30, 40, 10]
    assert solver.solve().plan is None


def test_rows_and_columns_may_share_labels():
    cost = pd.DataFrame(COST, index=["a", "b"], columns=["b", "a"])
    network = Network.from_matrix(cost, 1, 1)
    assert network.node_names == ["from a", "from b", "to b", "to a"]
    assert (network.arc("b", "a"), solve(network).plan.loc["a", "b"]) == (3, 1)
    assert solve(Network.from_matrix(pd.DataFrame(COST), 1, 1)).objective == 3
    with pytest.warns(InputWarning, match="'hub' is a row without supply"):
        Network.from_matrix(pd.DataFrame(COST, ["a", "hub"], ["hub", "x"]), [1, 0], [0, 1])


def test_an_assignment_agrees_with_scipy_in_both_senses():
    cost = np.random.default_rng(1).random((40, 30))
    for maximize in (False, True):
        cost[0, 0] = -np.inf if maximize else np.inf
        expected = cost[scipy.optimize.linear_sum_assignment(cost, maximize)].sum()
        result = solve(Network.from_matrix(cost, 1, 1, maximize=maximize))
        assert result.objective == pytest.approx(expected)
        assert cost[result.plan == 1].sum() == pytest.approx(expected)
        assert result.network.cost[0] == cost[0, 0]


def test_the_plan_is_what_is_sent_and_gains_say_what_arrives():
    gain = np.array([[0.5], [0.8]])
    plan = solve(Network.from_matrix(COST, 100, [25, 20], gain)).plan
    assert plan == pytest.approx(np.array([[50, 0], [0, 25]]))
    sparse = scipy.sparse.csc_array([[0.5, 0.5], [0, 0.8]])
    assert solve(Network.from_matrix(COST, 100, [25, 20], sparse)).plan == pytest.approx(plan)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], 1, 1), "cost must be a matrix"),
        (([[1, 2], [3]], 1, 1), "cost must be a matrix"),
        (([[1, "x"]], 1, 1), r"cost\[0\]\[.\]: .* is not a real number"),
        (([[1, -np.inf]], 1, 1), r"cost\[0, 1\] is -inf"),
        ((COST, [1, 2, 3], 1), "supply has 3 entries for 2 rows"),
        ((COST, 1, [-25, -25]), r"demand\[0\]: -25.0 is not an amount of 0 or more"),
        ((COST, [1, np.nan], 1), r"supply\[1\]: nan"),
        ((COST, 1, 1, [1, 1]), "gain must be one number or a matrix"),
        ((COST, 1, 1, np.ones((3, 2))), r"gain has the shape \(3, 2\)"),
        ((COST, 1, 1, 1, [[1, np.nan], [1, 1]]), r"upper\[0, 1\] is missing"),
        ((FRAME, pd.Series({"A": 1}), 1), "'B', one of the cost's rows, is missing"),
        ((FRAME, 1, {"X": 1, "Y": 1, "Z": 1}), "'Z' is none of the cost's columns"),
        ((FRAME.reset_index(), 1, 1), r"set_index\('plant'\)"),
        ((FRAME.rename(index={"B": "A"}), 1, 1), "'A' is there twice"),
    ],
)
def test_a_bad_argument_is_located(arguments, message):
    with pytest.raises(ValueError, match=message):
        Network.from_matrix(*arguments)


def test_a_mask_and_its_values_may_be_matrices():
    solver = Solver(Network.from_matrix(FRAME, [30, 20], 25))
    solver.set_costs(FRAME.iloc[::-1] > 2, FRAME * 10)
    solver.set_bounds(np.eye(2, dtype=bool), upper=[[7, 8], [9, 10]])
    solver.set_gains(FRAME.unstack() / 4)
    solver.set_capacities({"B": 99})
    network = solver.network
    assert network.cost.tolist() == [2, 30, 40, 1]
    assert network.upper.tolist() == [7, np.inf, np.inf, 10]
    assert network.gain.tolist() == [0.5, 0.75, 1, 0.25]
    assert network.supply.tolist() == [30, 99, -25, -25]
