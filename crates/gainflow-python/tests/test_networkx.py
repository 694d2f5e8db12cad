import random
from fractions import Fraction

import networkx as nx
import pytest

import gainflow

pytestmark = pytest.mark.filterwarnings("error")


def random_graph(seed, kind):
    draw = random.Random(seed)
    graph, nodes = kind(), ["s", "t", 0, 1, (2, 3), 4.5]
    graph.add_nodes_from(nodes)
    for _ in range(draw.randint(6, 24)):
        capacity = {"capacity": draw.randint(0, 9)} if draw.random() < 0.8 else {}
        weight = draw.randint(-4 if capacity else 0, 9)
        graph.add_edge(*draw.choices(nodes, k=2), weight=weight, **capacity)
    return graph


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except nx.NetworkXException as error:
        return type(error)


def shape(flows):
    return {key: shape(it) for key, it in flows.items()} if isinstance(flows, dict) else type(flows)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_random_graphs_get_networkxs_costs_types_and_exceptions(kind):
    for seed in range(150):
        graph = random_graph(seed, kind)
        nx.set_node_attributes(graph, {"s": -5, "t": 3, 0: 2}, "demand")
        theirs = outcome(nx.network_simplex, graph)
        ours = outcome(nx.network_simplex, graph, backend="gainflow")
        if isinstance(theirs, type):
            assert ours is theirs, seed
            continue
        assert (ours[0], type(ours[0]), shape(ours[1])) == (theirs[0], int, shape(theirs[1])), seed
        assert nx.min_cost_flow_cost(graph, backend="gainflow") == theirs[0]
        assert nx.min_cost_flow(graph, backend="gainflow") == ours[1]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiDiGraph])
def test_random_maximum_flows_agree(kind):
    for seed in range(100):
        graph = random_graph(seed, kind)
        theirs = outcome(nx.max_flow_min_cost, graph, "s", "t")
        ours = outcome(nx.max_flow_min_cost, graph, "s", "t", backend="gainflow")
        if isinstance(theirs, type):
            assert ours is theirs, seed
            continue
        directed = graph.to_directed()
        assert shape(ours) == shape(theirs)
        assert nx.cost_of_flow(directed, ours) == nx.cost_of_flow(directed, theirs), seed


def pair(amount, **edge):
    graph = nx.DiGraph([("a", "b", edge)])
    nx.set_node_attributes(graph, {"a": -amount, "b": amount}, "demand")
    return graph


@pytest.mark.parametrize(
    ("amount", "weight"),
    [(2**60 + 1, 3), (2**40 + 1, 2**40 + 1), (Fraction(1, 3), 1), (1, 10**400)],
)
def test_exact_numbers_stay_exact(amount, weight):
    cost, flows = nx.network_simplex(pair(amount, weight=weight), backend="gainflow")
    assert (cost, flows["a"]["b"]) == (amount * weight, amount)


def test_one_unit_too_few_among_a_trillion_is_infeasible():
    with pytest.raises(nx.NetworkXUnfeasible):
        nx.network_simplex(pair(10**12, capacity=10**12 - 1), backend="gainflow")


def test_of_equally_cheap_flows_the_least_is_chosen():
    graph = pair(5, weight=2, capacity=4)
    graph.add_edges_from([("a", "c"), ("c", "b")], weight=1)
    graph.add_edges_from([("c", "d"), ("d", "c")], capacity=7)
    expected = {"a": {"b": 4, "c": 1}, "b": {}, "c": {"b": 1, "d": 0}, "d": {"c": 0}}
    assert nx.min_cost_flow(graph, backend="gainflow") == expected


def test_a_change_to_the_graph_is_seen():
    graph = pair(2, weight=1)
    assert nx.min_cost_flow_cost(graph, backend="gainflow") == 2
    graph["a"]["b"]["weight"] = 2.5
    assert nx.min_cost_flow_cost(graph, backend="gainflow") == 5


def test_attributes_may_have_other_names():
    graph = nx.DiGraph([(0, 1, {"toll": 3, "lanes": 4, "capacity": 0})])
    nx.set_node_attributes(graph, {0: -2, 1: 2}, "need")
    assert nx.min_cost_flow_cost(graph, "need", "lanes", weight="toll", backend="gainflow") == 6


def test_our_own_function_heeds_gains():
    graph = pair(6, weight=1, gain=0.75)
    with pytest.raises(nx.NetworkXUnfeasible):
        gainflow.networkx.network_simplex(graph)
    graph.nodes["a"]["demand"] = -10
    graph.add_edge("a", "a", gain=0)
    assert gainflow.networkx.network_simplex(graph) == (8, {"a": {"b": 8, "a": 2}, "b": {}})


def test_an_attribute_that_is_no_number_is_located():
    with pytest.raises(ValueError, match=r"edge \('a', 'b'\) has a weight that is not a number"):
        nx.network_simplex(pair(1, weight="3"), backend="gainflow")


def test_our_own_function_heeds_lower_and_cost_and_warns_of_the_like():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(zip("AABB", "XYXY", [2, 3, 4, 1], strict=True), weight="cost")
    nx.set_node_attributes(graph, {"A": -30, "B": -20, "X": 25, "Y": 25}, "demand")
    assert gainflow.networkx.network_simplex(graph)[0] == 85
    graph["B"]["X"]["lower"] = 5
    assert gainflow.networkx.network_simplex(graph)[0] == 105
    assert nx.min_cost_flow_cost(graph, weight="cost", backend="gainflow") == 85
    for attribute, advice in [("Upper", "give capacity='Upper'"), ("loss", "state it as 'gain'")]:
        with pytest.warns(gainflow.InputWarning, match=advice):
            gainflow.networkx.network_simplex(pair(1, **{attribute: 1}))


def test_preferring_the_backend_takes_over_only_what_it_implements():
    from _gainflow_networkx import get_info
    from gainflow import _networkx_backend

    algorithms = nx.utils.backends._registered_algorithms
    assert algorithms.keys() & set(dir(_networkx_backend)) == get_info()["functions"].keys()
    with nx.config.backend_priority(algos=["gainflow"]):
        assert nx.maximum_flow(nx.DiGraph([("s", "t", {"capacity": 7})]), "s", "t")[0] == 7
    assert "gainflow" in nx.network_simplex.__doc__


@pytest.mark.parametrize("edge", [{"capacity": float("nan")}, {"capacity": 0, "weight": None}])
def test_what_networkx_never_looks_at_stops_nothing(edge):
    graph = pair(2, weight=3)
    graph.add_edge("b", "a", **edge)
    assert nx.network_simplex(graph, backend="gainflow")[0] == nx.network_simplex(graph)[0] == 6


def test_whole_amounts_give_integer_flows_at_any_weights():
    cost, flows = nx.network_simplex(pair(2, weight=0.25), backend="gainflow")
    assert (cost, type(flows["a"]["b"])) == (0.5, int)
