"""What a solve returns."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from . import _native, _notebook, _stored
from ._arrays import Floats
from ._labels import Selection
from ._network import Network
from ._selection import ArcChooser, NodeChooser
from ._settings import keywords
from ._wording import in_keywords

if TYPE_CHECKING:
    import pandas as pd


class Basis:
    """Where a solve ended, from which a `Solver` for a similar network can start."""

    _basis: _native.Basis

    def __init__(self) -> None:
        raise TypeError("a Basis comes from Result.basis")

    @classmethod
    def _of(cls, native: _native.Basis) -> Self:
        basis = cls.__new__(cls)
        basis._basis = native
        return basis

    @property
    def arc_count(self) -> int:
        """The number of arcs that it is for, those that a reader added included."""
        return self._basis.arc_count

    def __repr__(self) -> str:
        return f"<gainflow.Basis of {self.arc_count} arcs>"

    def __getstate__(self) -> _stored.State:
        return _stored.pack(self._basis.encode())

    def __setstate__(self, state: _stored.State) -> None:
        self._basis = _native.Basis.decode(_stored.unpack(state))


class Ranges(NamedTuple):
    """The values from `low` to `high` for which one number leaves the basis optimal.

    Each frame is indexed by position. Within a range the objective moves by `slope` a unit.
    """

    costs: pd.DataFrame
    """A row an arc."""
    bounds: pd.DataFrame
    """A row for each arc that rests on a bound."""
    supplies: pd.DataFrame
    """A row a node."""


class Result:
    """A verdict with its checked proof, in the input's order, units and sense.

    What does not apply to the status is `None`. Later edits of a `Solver` do not change it.
    """

    _answer: _native.Answer
    _network: Network
    _tolerance: float | None

    def __init__(self) -> None:
        raise TypeError("a Result comes from solving")

    @classmethod
    def _of(cls, answer: _native.Answer, network: Network, tolerance: float | None) -> Self:
        result = cls.__new__(cls)
        result._answer, result._network, result._tolerance = answer, network, tolerance
        return result

    @property
    def network(self) -> Network:
        """The network that was solved."""
        return self._network

    @property
    def status(self) -> str:
        """`optimal`, `infeasible`, `unbounded`, `time_limit` or `iteration_limit`."""
        return self._answer.status

    @property
    def objective(self) -> float | None:
        """The least cost, or in a maximisation the greatest profit."""
        return self._answer.objective

    @property
    def bound(self) -> float | None:
        """The best objective that the potentials leave possible: for a network, the objective."""
        return self.objective

    @property
    def fractional_columns(self) -> int | None:
        """How many of a file's integer columns, which are relaxed, are not whole at the optimum."""
        return self._answer.fractional_columns

    @property
    def iterations(self) -> int:
        """The number of pivots and bound flips."""
        return self._answer.iterations

    @property
    def solve_seconds(self) -> float:
        """The wall time from a network in memory to a verified answer."""
        return self._answer.seconds

    @cached_property
    def flows(self) -> Floats | None:
        """One an arc: optimal, or merely feasible if the status is `unbounded`."""
        return self._answer.flows()

    @cached_property
    def plan(self) -> Any:
        """For `Network.from_matrix`, the flows in the shape, type and labels of its `cost`."""
        routes = self._network._routes()
        return None if routes is None or self.flows is None else routes.plan(self.flows)

    @cached_property
    def potentials(self) -> Floats | None:
        """One a node: what one more unit of demand there, or of a row's right-hand side, costs."""
        return self._by_node(self._answer.potentials())

    @cached_property
    def reduced_costs(self) -> Floats | None:
        """One an arc: what one more unit of flow on it costs, when the others adjust."""
        return self._answer.reduced_costs()

    @cached_property
    def farkas(self) -> Floats | None:
        """If `infeasible`, a weight a node: no flow can meet the weighted sum of the balances."""
        return self._by_node(self._answer.farkas())

    @cached_property
    def ray(self) -> Floats | None:
        """If `unbounded`, a change an arc that conserves flow, meets no bound and always pays."""
        return self._answer.ray()

    @property
    def basis(self) -> Basis | None:
        """The final basis, if there is a verdict."""
        basis = self._answer.basis
        return None if basis is None else Basis._of(basis)

    @cached_property
    def arcs(self) -> pd.DataFrame | None:
        """The optimum as a frame with a row an arc, indexed like the frame that it came from.

        The columns are `arc`, `from`, `to`, `flow`, `sent`, `delivered`, `unit_cost`, `cost`,
        `reduced_cost` and `bound`, which is `lower`, `upper`, `fixed` or missing.
        """
        from . import _result_frames

        return _result_frames.arcs(self._network, self._answer)

    @cached_property
    def nodes(self) -> pd.DataFrame | None:
        """The optimum as a frame with a row a node, and the columns `node` and `potential`."""
        from . import _result_frames

        return _result_frames.nodes(self._network, self._answer)

    def explain(self) -> str:
        """The command line's account of the verdict.

        After a summary come the plan of a small network, the few nodes that cannot balance, or
        the route that earns without limit.
        """
        return self._summary() + in_keywords(self._answer.explain(self._keywords()))

    def ranges(self, arcs: Selection = None, nodes: Selection = None) -> Ranges:
        """How far costs, binding bounds and supplies can move; all of them if none is chosen.

        Raises:
            ValueError: The result is not optimal, or an arc or a node is unknown.
        """
        from . import _result_frames

        network = self._network
        arc_list = [] if arcs is None else ArcChooser(network).positions(arcs).tolist()
        node_list = [] if nodes is None else NodeChooser(network).positions(nodes).tolist()
        if arc_list or node_list or (arcs is None and nodes is None):
            tables = self._answer.ranges(arc_list, node_list, self._keywords())
        else:
            tables = [[], [], []]
        return Ranges(*_result_frames.ranges(network, tables))

    def to_svg(self, around: Hashable | None = None, radius: int = 1) -> str:
        """A picture of the optimum, the conflict or the route, as `Network.to_svg` draws it.

        Raises:
            ValueError: There is no verdict, or the network is too large to draw whole.
        """
        return self._answer.svg(self._network._part(around, radius), self._keywords())

    def _by_node(self, numbers: Floats | None) -> Floats | None:
        if numbers is not None:
            self._network._warn_of_node_order()
        return numbers

    def _keywords(self) -> _native.Keywords:
        return keywords({"tolerance": self._tolerance})

    def _summary(self) -> str:
        return f"{self._network._model.size()}\n{self._answer.summary}"

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective:.11g}"
        return f"<gainflow.{type(self).__name__}: {self.status}{objective}>"

    def _repr_html_(self) -> str:
        size = max(self._network.node_count, self._network.arc_count)
        return _notebook.page(self._summary(), size, self.to_svg)

    def __getstate__(self) -> _stored.State:
        origin = self._network._origin
        return _stored.pack(self._answer.encode(), origin=origin, tolerance=self._tolerance)

    def __setstate__(self, state: _stored.State) -> None:
        self._answer = _native.Answer.decode(_stored.unpack(state))
        self._network = Network._of(self._answer.model, state["origin"])
        self._tolerance = state["tolerance"]
