"""Minimum-cost flow with gains on a networkx graph.

Without gains, networkx's own functions will do: give them `backend="gainflow"`.
"""

from collections.abc import Hashable
from typing import Any

from ._errors import warn
from ._graphs import FlowDict, Graph

__all__ = ["network_simplex"]

# What tables and other programs call each attribute, and what says the same by another number.
_SYNONYMS = {
    "demand": ("demand",),
    "capacity": ("capacity", "upper", "upper_bound", "max", "max_flow", "ub", "cap", "p_nom"),
    "weight": ("weight", "cost", "unit_cost", "unit cost"),
    "gain": ("gain", "multiplier", "efficiency"),
    "lower": ("lower", "lower_bound", "min", "min_flow", "lb"),
}
_OPPOSITES = {"demand": ("supply",), "weight": ("profit", "revenue"), "gain": ("loss", "leakage")}


def network_simplex(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    gain: Hashable = "gain",
    lower: Hashable = "lower",
) -> tuple[float, FlowDict]:
    """As `networkx.network_simplex`, but an edge delivers `gain` times what it is sent.

    Capacities, weights and the flows are measured where an edge starts, and a missing gain is 1.
    Each demand is met exactly, so a supply that may be left unused needs a self-loop with gain 0.
    `lower` is the least that an edge is sent. Where no edge has a `weight`, `cost` stands for it.
    An attribute such as `efficiency` or `supply`, which is not read, draws an `InputWarning`.

    Returns:
        The least cost, and the flows by tail, by head and, in a multigraph, by key.

    Raises:
        networkx.NetworkXUnfeasible: No flow meets the demands.
        networkx.NetworkXUnbounded: The cost has no lower limit.
        ValueError: An attribute is no number, or is an exact one that floats cannot hold.
    """
    on_edges = {key for *_, attributes in G.edges(data=True) for key in attributes}
    on_nodes = {key for _, attributes in G.nodes(data=True) for key in attributes}
    if weight == "weight" and weight not in on_edges and "cost" not in (capacity, gain, lower):
        weight = "cost"
    chosen = {
        "demand": demand,
        "capacity": capacity,
        "weight": weight,
        "gain": gain,
        "lower": lower,
    }
    graph = Graph(G, **chosen)
    for parameter, key in chosen.items():
        present = on_nodes if parameter == "demand" else on_edges
        for other in sorted(present - set(chosen.values()), key=str):
            name = str(other).lower()
            if name in _SYNONYMS[parameter] and key not in present:
                warn(f"the attribute {other!r} is not read; give {parameter}={other!r} to use it")
            elif name in _OPPOSITES.get(parameter, ()):
                warn(f"the attribute {other!r} is not read; state it as {key!r} instead")
    cost, flows = graph.cheapest_flow()
    return cost, graph.flow_dict(flows)
