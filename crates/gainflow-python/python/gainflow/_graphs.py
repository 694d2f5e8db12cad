"""A networkx graph as arrays, and its flows in networkx's form."""

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._extras import extra
from ._network import Network
from ._result import Result
from ._solver import solve

with extra("networkx"):
    import networkx as nx

FlowDict = dict[Any, dict[Any, Any]]

# Sums of whole numbers below this are exact as floats, with room for a reduced cost's three terms.
_LARGEST_EXACT = 2.0**51


class InexactError(ValueError):
    """The graph's numbers are exact, and floats cannot give the exact answer."""


class NotANumberError(ValueError):
    """An attribute is no number."""


class Graph:
    """The attributes of a directed graph, in the order of its nodes and edges."""

    def __init__(
        self,
        graph: Any,
        demand: Hashable,
        capacity: Hashable,
        weight: Hashable,
        gain: Hashable = None,
        lower: Hashable = None,
    ) -> None:
        if not graph.is_directed():
            raise nx.NetworkXNotImplemented("not implemented for undirected type")
        if len(graph) == 0:
            raise nx.NetworkXError("graph has no nodes")
        self._graph, self._nodes = graph, list(graph)
        self._places = {node: place for place, node in enumerate(self._nodes)}
        rows = [row for _, row in graph.adjacency()]
        heads = [self._places[head] for row in rows for head in row]
        self.head = np.array(heads, dtype=np.int64)
        self.tail = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
        edges = [edge for row in rows for edge in row.values()]
        if graph.is_multigraph():
            counts = [len(parallels) for parallels in edges]
            self.tail, self.head = np.repeat(self.tail, counts), np.repeat(self.head, counts)
            edges = [edge for parallels in edges for edge in parallels.values()]

        self.is_whole = True
        nodes = [attributes for _, attributes in graph.nodes(data=True)]
        self.demand = self._read("node", nodes, demand, 0)
        self.capacity = self._read("edge", edges, capacity, np.inf)
        self.gain = np.ones(len(edges)) if gain is None else self._read("edge", edges, gain, 1)
        self.lower = np.zeros(len(edges)) if lower is None else self._read("edge", edges, lower, 0)
        self.is_whole &= bool((self.gain == 1).all())
        self.has_whole_flows = self.is_whole
        self.weight = self._read("edge", edges, weight, 0)

        # networkx does not look at the weight of a closed edge.
        self.weight[(self.capacity == 0) & (self.tail != self.head) & np.isinf(self.weight)] = 0
        self._refuse(nx.NetworkXError, "node", np.isinf(self.demand), "has infinite demand")
        self._refuse(nx.NetworkXError, "edge", np.isinf(self.weight), "has infinite weight")
        self._refuse(nx.NetworkXError, "edge", np.isinf(self.gain), "has infinite gain")
        self._refuse(
            nx.NetworkXUnfeasible,
            "edge",
            self.capacity < np.minimum(self.lower, 0),
            "has negative capacity",
        )
        is_crossed = self.capacity < self.lower
        self._refuse(
            nx.NetworkXUnfeasible, "edge", is_crossed, "has a capacity below its lower bound"
        )

    def place(self, node: Hashable) -> int:
        """The node's position."""
        if node not in self._places:
            raise nx.NetworkXError(f"node {node} not in graph")
        return self._places[node]

    def _read(self, kind: str, owners: list[Any], key: Hashable, default: float) -> Floats:
        values = [attributes.get(key, default) for attributes in owners]
        types = set(map(type, values))
        if not all(issubclass(it, Integral | float | np.floating | np.bool_) for it in types):
            is_odd = [not isinstance(it, Real | Decimal | np.bool_) for it in values]
            self._refuse(NotANumberError, kind, is_odd, f"has a {key} that is not a number")
            raise InexactError(f"the {key} of some {kind} is a fraction or a decimal")
        try:
            numbers = np.array(values, dtype=np.float64)
        except OverflowError:
            raise InexactError(f"the {key} of some {kind} is too large for a float") from None
        self._refuse(NotANumberError, kind, np.isnan(numbers), f"has a {key} that is not a number")
        if self.is_whole and any(issubclass(it, float | np.floating) for it in types):
            self.is_whole = not any(
                isinstance(it, float | np.floating) and it != np.inf for it in values
            )
        return numbers

    def _refuse(self, error: type[Exception], kind: str, is_faulty: Any, cause: str) -> None:
        for place in np.flatnonzero(is_faulty):
            owners = self._nodes if kind == "node" else list(self._graph.edges)
            raise error(f"{kind} {owners[place]!r} {cause}")

    def network(self) -> Network:
        """The problem with the demands as they are now."""
        bounds = self.lower, self.capacity
        return Network(self.tail, self.head, self.weight, *bounds, self.gain, -self.demand)

    def cheapest_flow(self) -> tuple[float, Sequence[float]]:
        """The least cost and its flows, which are integers if the amounts are."""
        if (
            self.is_whole
            and max(np.abs(self.demand).sum(), np.abs(self.weight).sum()) > _LARGEST_EXACT
        ):
            raise InexactError("the demands or the weights are too large to add up exactly")
        is_unbalanced = (self.gain == 1).all() and self.demand.sum() != 0
        result = None if self.has_whole_flows and is_unbalanced else solve(self.network())
        if result is None or result.status == "infeasible":
            cause = "total node demand is not zero" if is_unbalanced else None
            raise nx.NetworkXUnfeasible(cause or "no flow satisfies all node demands")
        if result.objective is None or result.flows is None:
            raise nx.NetworkXUnbounded("negative cycle with infinite capacity found")
        if not self.is_whole:
            is_whole = (
                self.has_whole_flows and np.abs(result.flows).max(initial=0) <= _LARGEST_EXACT
            )
            flows = np.rint(result.flows).astype(np.int64) if is_whole else result.flows
            return result.objective, flows.tolist()
        flows = self._exact_flows(result)
        used = np.flatnonzero(flows)
        terms = zip(self.weight[used].tolist(), flows[used].tolist(), strict=True)
        return sum(int(weight) * int(flow) for weight, flow in terms), flows.astype(
            np.int64
        ).tolist()

    def _exact_flows(self, result: Result) -> Floats:
        """The solver's proof allows for round-off. Rounded, it must hold without any."""
        assert result.flows is not None and result.potentials is not None
        potentials = np.rint(result.potentials)
        reduced = self.weight + potentials[self.tail] - potentials[self.head]
        flows = self._shortest(np.rint(result.flows), is_free=reduced == 0)
        arrives, leaves = (
            np.bincount(it, flows, len(self._nodes)) for it in (self.head, self.tail)
        )
        holds = (
            max(arrives.max(), leaves.max(), np.abs(potentials).max()) <= _LARGEST_EXACT
            and (arrives - leaves == self.demand).all()
            and ((flows >= self.lower) & (flows <= self.capacity)).all()
            and ((reduced <= 0) | (flows == self.lower)).all()
            and ((reduced >= 0) | (flows == self.capacity)).all()
        )
        if not holds:
            raise InexactError("the integers are too large for an exact answer")
        return flows

    def _shortest(self, flows: Floats, is_free: NDArray[np.bool_]) -> Floats:
        """Of the flows that differ from these on free edges alone, the one with the least sum.

        It sends nothing round a cycle, or along a detour, just because that costs nothing.
        """
        tail, head, free = self.tail[is_free], self.head[is_free], flows[is_free]
        leaves, arrives = (np.bincount(it, free, len(self._nodes)) for it in (tail, head))
        bounds = self.lower[is_free], self.capacity[is_free]
        shortest = solve(Network(tail, head, 1, *bounds, 1, leaves - arrives))
        if shortest.flows is not None:
            flows[is_free] = np.rint(shortest.flows)
        return flows

    def flow_dict(self, flows: Iterable[float]) -> FlowDict:
        """By tail, by head and, in a multigraph, by key."""
        flow = iter(flows)
        if not self._graph.is_multigraph():
            return {
                tail: dict(zip(row, flow, strict=False)) for tail, row in self._graph.adjacency()
            }
        return {
            tail: {head: dict(zip(keys, flow, strict=False)) for head, keys in row.items()}
            for tail, row in self._graph.adjacency()
        }
