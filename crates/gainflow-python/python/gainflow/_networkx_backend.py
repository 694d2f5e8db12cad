"""What networkx calls for `backend="gainflow"`.

networkx takes any name here that is also one of its algorithms for an implementation of that.

It computes exactly with integers and fractions, and never looks at some attributes. Where floats
cannot match that, its own code gives the answer.
"""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from . import _maximum
from ._errors import UndecidedError
from ._graphs import FlowDict, Graph, InexactError, NotANumberError

_BEYOND_FLOATS = (InexactError, NotANumberError, UndecidedError)


def convert_from_nx(graph: Any, **_: object) -> Any:
    """The graph is read at each call: a cached copy would miss `G[u][v]["weight"] = 2`."""
    return graph


def convert_to_nx(result: Any, **_: object) -> Any:
    """Results already have networkx's form."""
    return result


def _uncache(graph: Any) -> None:
    """Otherwise the next call would warn of a stale copy, where there is no copy."""
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("gainflow", None)


def network_simplex(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> tuple[float, FlowDict]:
    """As `networkx.network_simplex`."""
    _uncache(G)
    try:
        graph = Graph(G, demand, capacity, weight)
        cost, flows = graph.cheapest_flow()
    except _BEYOND_FLOATS as cause:
        own: tuple[float, FlowDict] = _fall_back(
            cause, nx.network_simplex, G, demand, capacity, weight
        )
        return own
    return cost, graph.flow_dict(flows)


def min_cost_flow(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> FlowDict:
    """As `networkx.min_cost_flow`."""
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> float:
    """As `networkx.min_cost_flow_cost`."""
    return network_simplex(G, demand, capacity, weight)[0]


def max_flow_min_cost(
    G: Any, s: Hashable, t: Hashable, capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> FlowDict:
    """As `networkx.max_flow_min_cost`, which also heeds the `demand` of the other nodes."""
    _uncache(G)
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    try:
        directed = G if G.is_directed() else G.to_directed(as_view=True)
        graph = Graph(directed, "demand", capacity, weight)
        source, sink = graph.place(s), graph.place(t)
        if source == sink:
            raise nx.NetworkXError("source and sink are the same node")
        most = _maximum.maximum_flow(graph.network(), source, sink).value
        if most is None:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
        most = round(most) if graph.has_whole_flows else most
        graph.demand[[source, sink]] = -most, most
        return graph.flow_dict(graph.cheapest_flow()[1])
    except _BEYOND_FLOATS as cause:
        own: FlowDict = _fall_back(cause, nx.max_flow_min_cost, G, s, t, capacity, weight)
        return own


class _NotANumberTypeError(NotANumberError, TypeError):
    """What networkx raises for an attribute that is no number, with our account of where it is."""


def _fall_back(cause: Exception, algorithm: Any, *arguments: Any) -> Any:
    try:
        return algorithm.orig_func(*arguments)
    except TypeError as error:
        if isinstance(cause, NotANumberError):
            raise _NotANumberTypeError(cause) from error
        raise
