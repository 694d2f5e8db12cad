"""A script written against the first Python package, commit 2b0c665.

It passes unchanged with that package, and must not be edited to follow a change of the API.
`release.json` holds what `public_api()` returned there.
"""

import inspect
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pulp
import pytest
from pytest import approx

import gainflow
from gainflow import OUTSIDE, Network, Solver, solve

RELEASED = json.loads((Path(__file__).parent / "release.json").read_text())


def parameters(item):
    """Each parameter as `kind name` or `kind name=default`; none for what is not called."""
    if not inspect.isfunction(item) and not inspect.ismethod(item):
        return []
    return [
        f"{it.kind.name} {it.name}" + ("" if it.default is it.empty else f"={it.default!r}")
        for it in inspect.signature(item).parameters.values()
    ]


def public_api():
    items = {name: getattr(gainflow, name) for name in gainflow.__all__}
    items["networkx.network_simplex"] = gainflow.networkx.network_simplex
    api = {name: parameters(item) for name, item in items.items()}
    for name, item in items.items():
        if inspect.isclass(item) and not issubclass(item, Exception):
            members = [*dir(item), *inspect.get_annotations(item)]
            for member in members:
                if not member.startswith("_"):
                    api[f"{name}.{member}"] = parameters(getattr(item, member, None))
    for made in [Network, Solver, gainflow.pulp.GAINFLOW]:
        api[made.__name__] = parameters(made.__init__)
    return api


def test_every_released_name_takes_its_released_arguments():
    today = public_api()
    assert RELEASED.keys() - today.keys() == set()
    for name, old in RELEASED.items():
        # A parameter may gain a default, and keeps one that it had.
        bare = [it if it in old else it.split("=")[0] for it in today[name]]
        positional = [it for it in old if it.startswith("POSITIONAL")]
        assert bare[: len(positional)] == positional, name
        assert set(old) <= set(bare), name
        added = [it for it, cut in zip(today[name], bare, strict=True) if cut not in old]
        assert all("=" in it or it.startswith("VAR") for it in added), name


def farm():
    arcs = pd.DataFrame({"name": ["canal", "well"], "from": None, "to": "farm", "levy": [1, 4]})
    arcs = arcs.assign(upper=[10, 6], gain=[0.75, 1], old_cost=9)
    nodes = pd.DataFrame({"node": ["farm"], "demand": [12]})
    return Network.from_frames(arcs, nodes, columns={"cost": "levy"}, ignore=["old_cost"])


def test_arrays_are_solved():
    network = Network(OUTSIDE, [0, 0], [1, 4], 0, [10, 99], [0.75, 1], -12)
    result = solve(network, threads=1, time_limit=60, tolerance=1e-10, progress=lambda _: None)
    assert (result.status, result.objective, result.farkas) == ("optimal", approx(28), None)
    assert [*result.flows, *result.potentials] == approx([10, 4.5, 4])
    assert result.reduced_costs == approx([-2, 0])
    assert (network.tail.tolist(), network.supply.tolist()) == ([-1, -1], [-12])
    assert solve(Network([0, 1], [1, 0], cost=-1)).ray.min() > 0
    with pytest.raises(ValueError, match="lower"):
        Network(0, 1, lower=2, upper=1)


def test_frames_give_frames():
    result = solve(farm())
    assert result.arcs.set_index("arc")["delivered"].to_dict() == {"canal": 7.5, "well": 4.5}
    assert result.nodes.set_index("node")["potential"].to_dict() == {"farm": 4}
    costs, _, supplies = result.ranges(arcs="well", nodes="farm")
    assert costs[["low", "high", "slope"]].to_numpy()[0] == approx([4 / 3, np.inf, 4.5])
    assert supplies[["low", "high"]].to_numpy()[0] == approx([-13.5, -7.5])
    assert "canal" in result.explain() and "farm" in result.to_svg(around="farm")


def test_a_solver_is_edited_by_name_position_mask_and_slice():
    solver = Solver(farm(), basis=solve(farm()).basis)
    assert solver.solve().iterations == 0
    solver.set_gains("canal", 0.5)
    solver.set_costs([False, True], 5)
    solver.set_bounds([0], upper=20)
    solver.set_supplies(slice(None), -13)
    assert solver.solve().objective == approx(35)
    solver.set_supplies(nodes="farm", values=-20)
    assert solver.solve().status == "infeasible"
    assert gainflow.elastic(solver.network).violations == approx({"farm": 4})


def test_a_file_is_read_and_its_maximum_flow_found(tmp_path):
    (tmp_path / "arcs.csv").write_text("from,to,cost,upper,gain\na,b,1,8,0.5\nb,c,1,3,\n")
    (tmp_path / "nodes.csv").write_text("node,supply\na,4\nc,-2\n")
    network = gainflow.read(tmp_path / "arcs.csv", format="csv", nodes=tmp_path / "nodes.csv")
    assert (network.node_names, solve(network).objective) == (["a", "b", "c"], approx(6))
    most = gainflow.maximum_flow(network, "a", "c", min_cost=True)
    assert (most.value, most.cost, most.bottlenecks) == (approx(3), approx(9), [1])


def test_linprog_answers_as_scipy_does():
    answer = gainflow.linprog([-1, -2], A_ub=[[1, 1], [1, 3]], b_ub=[4, 6])
    assert (answer.status, answer.fun) == (0, approx(-5))
    assert [*answer.x, *answer.ineqlin.marginals] == approx([3, 1, -0.5, -0.5])


def test_networkx_has_a_backend():
    graph = nx.DiGraph([("dam", "town", {"weight": 3, "gain": 0.75})])
    nx.set_node_attributes(graph, {"dam": -8, "town": 8}, "demand")
    assert nx.min_cost_flow(graph, backend="gainflow") == {"dam": {"town": 8}, "town": {}}
    graph.nodes["town"]["demand"] = 6
    assert gainflow.networkx.network_simplex(graph)[0] == approx(24)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_pulp_has_a_solver():
    problem = pulp.LpProblem("farm")
    canal, well = pulp.LpVariable("canal", 0, 10), pulp.LpVariable("well", 0)
    need = 0.75 * canal + well >= 12
    problem += canal + 4 * well
    problem += need
    assert problem.solve(gainflow.pulp.GAINFLOW(msg=False)) == pulp.LpStatusOptimal
    assert [well.value(), need.pi, canal.dj] == approx([4.5, 4, -2])
