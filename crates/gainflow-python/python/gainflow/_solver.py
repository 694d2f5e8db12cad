"""Solving once, and again after edits."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _stored
from ._arrays import Floats, Positions, is_matrix, numbers, spread
from ._errors import warn
from ._labels import Selection
from ._near_result import NearResult
from ._network import NearNetwork, Network, model_of
from ._result import Basis, Result
from ._selection import ArcChooser, Chooser, NodeChooser
from ._settings import Progress, Settings, amount, keywords

if TYPE_CHECKING:
    import pandas as pd

Labelled: TypeAlias = "Mapping[Any, Any] | pd.Series[Any] | pd.DataFrame"


def solve(
    network: Network,
    threads: int | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    tolerance: float | None = None,
    *,
    gap: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Solves a network. Infeasible and unbounded are statuses, not errors.

    Other Python threads run meanwhile, and Ctrl-C raises `KeyboardInterrupt`.

    Args:
        network: The problem.
        threads: The most threads to use for separate components; by default every core.
        time_limit: Stop after this many seconds.
        iteration_limit: Stop after this many pivots and bound flips.
        tolerance: The error that the proof may have, relative to its terms; by default 1e-9.
        gap: For a `NearNetwork`, how far the objective may be from `Result.bound`, relative to
            it; by default 1e-6.
        progress: Called in this thread when a phase begins and about five times a second.
            An exception from it ends the solve.

    Raises:
        NotANetworkError: A linear program is too far from a network.
        UndecidedError: No answer in 64-bit floating point passes the proof check.
    """
    gap = None if gap is None else amount("gap", gap)
    settings: Settings = {
        "threads": threads,
        "time_limit": time_limit,
        "iteration_limit": iteration_limit,
        "tolerance": tolerance,
        "progress": progress,
    }
    if isinstance(network, NearNetwork):
        return NearResult._of_fields(network._near.solve(gap, keywords(settings)), network)
    model = model_of(network)
    answer = _native.solve(model, keywords(settings, model.objective))
    return Result._of(answer, network, tolerance)


class Solver:
    """A copy of a network that can be edited, and that each solve starts from the last basis of.

    An edit takes a selection and values in the input's units, one each or one for all. A selection
    is names, positions from 0, pairs of an arc's ends, a mask or a slice. An edit also takes just
    one mapping or Series, which goes by its labels, or after `Network.from_matrix` one matrix.
    If it raises `ValueError`, nothing has changed.

    Args:
        network: The problem, which stays as it is.
        basis: That of a result for a network with as many arcs, for the first solve.
        settings: The keywords of `gainflow.solve`, for every solve.
    """

    def __init__(
        self, network: Network, *, basis: Basis | None = None, **settings: Unpack[Settings]
    ) -> None:
        if not isinstance(basis, Basis | None):
            raise TypeError(f"basis must be a gainflow.Basis, not {type(basis).__name__}")
        keywords(settings)
        self._solver = _native.Solver(model_of(network), None if basis is None else basis._basis)
        self._first, self._basis, self._settings = network, basis, settings

    @property
    def network(self) -> Network:
        """The network with every edit so far."""
        return self._edited(self._solver.model())

    def set_costs(self, arcs: Selection | Labelled, values: ArrayLike | None = None) -> None:
        """Sets the costs of these arcs. `inf` closes an arc until it is given a finite cost."""
        given = arcs if values is None else values
        if is_matrix(given) and (routes := self._first._routes()) is not None:
            # A cell without a cost is no route.
            costs = routes.cells("cost", given, unstored=math.nan)
            positions = ArcChooser(self._first).positions(slice(None) if values is None else arcs)
            costs = routes.costs(costs, self._first._model.is_maximization())[positions]
        else:
            positions, costs = self._edit(ArcChooser(self._first), arcs, values)
        self._solver.set_costs(positions, costs)

    def set_bounds(
        self,
        arcs: Selection | Labelled = None,
        lower: ArrayLike | Labelled | None = None,
        upper: ArrayLike | Labelled | None = None,
    ) -> None:
        """Sets the bounds of these arcs. A side that is `None` stays.

        By label it is `set_bounds(upper={"canal": 9})` or `set_bounds({"canal": (2, 9)})`.
        """
        chooser, sides = ArcChooser(self._first), {"lower": lower, "upper": upper}
        given: dict[str, Any] = {name: it for name, it in sides.items() if it is not None}
        if arcs is None and given:
            edits = {name: self._edit(chooser, it, None, name) for name, it in given.items()}
            positions = np.sort(next(iter(edits.values()))[0])
            if not all(np.array_equal(np.sort(it[0]), positions) for it in edits.values()):
                raise ValueError("lower and upper are for different arcs; set each by itself")
            given = {name: values[np.argsort(places)] for name, (places, values) in edits.items()}
        elif isinstance(arcs, Mapping) and not given:
            positions, pairs = chooser.labelled(arcs)
            if not all(np.shape(pair) == (2,) for pair in pairs):
                raise ValueError("give each arc a pair (lower, upper), or write upper=mapping")
            given = {name: [pair[side] for pair in pairs] for side, name in enumerate(sides)}
        elif not given:
            raise ValueError("give lower, upper or both; by label, as in set_bounds(upper=series)")
        else:
            positions = chooser.positions(arcs, *given.values())
            given = {name: chooser.aligned(name, it, positions) for name, it in given.items()}
        bounds = {name: _each(name, it, positions, "arcs") for name, it in given.items()}
        self._solver.set_bounds(positions, bounds.get("lower"), bounds.get("upper"))

    def set_gains(self, arcs: Selection | Labelled, values: ArrayLike | None = None) -> None:
        """Sets the gains of these arcs. A CALVIN link keeps its cost and bounds at the head."""
        self._solver.set_gains(*self._edit(ArcChooser(self._first), arcs, values))

    def set_supplies(self, nodes: Selection | Labelled, values: ArrayLike | None = None) -> None:
        """Sets the supplies of these nodes, negative for demands, or rows' right-hand sides.

        At a node with a range it sets the maximum, or the minimum if there is only that.
        """
        positions, supplies = self._edit(NodeChooser(self._first), nodes, values)
        limits = self._first._model.supply_limits(positions)
        is_limit = ~np.isnan(limits)
        if limits[is_limit].any() and not supplies[is_limit].any() and not is_limit.all():
            warn(
                "this sets the limit of every chosen node that has a range to 0, which is what "
                "network.supply shows there; leave those nodes out to keep their limits"
            )
        self._solver.set_supplies(positions, supplies)

    def set_capacities(self, nodes: Selection | Labelled, values: ArrayLike | None = None) -> None:
        """Sets these nodes' limits: on throughput, or else on a range or a matrix's supply."""
        positions, capacities = self._edit(NodeChooser(self._first), nodes, values)
        layout = self._first._origin.get("matrix")
        if (
            layout is not None
            and (positions < layout["shape"][0]).all()
            and (capacities >= 0).all()
        ):
            self._solver.set_supplies(positions, capacities)
        else:
            self._solver.set_capacities(positions, capacities)

    def _edit(
        self, chooser: Chooser, chosen: Any, values: Any, argument: str = "values"
    ) -> tuple[Positions, Floats]:
        if values is None and is_matrix(chosen) and "matrix" in self._first._origin:
            chosen, values = slice(None), chosen
        if values is None:
            positions, values = chooser.labelled(chosen)
        else:
            positions = chooser.positions(chosen, values)
            values = chooser.aligned(argument, values, positions)
        return positions, _each(argument, values, positions, chooser.argument)

    def solve(self, **settings: Unpack[Settings]) -> Result:
        """Solves as `gainflow.solve` does. The keywords replace the solver's own for this solve."""
        chosen = self._settings | settings
        answer = self._solver.solve(keywords(chosen, self._first._model.objective))
        result = Result._of(answer, self._edited(answer.model), chosen.get("tolerance"))
        self._basis = result.basis or self._basis
        return result

    def _edited(self, model: _native.Model) -> Network:
        network = Network._of(model, self._first._origin)
        network._nodes, network._arcs = self._first._nodes, self._first._arcs
        return network

    def __repr__(self) -> str:
        return f"<gainflow.Solver: {self._first._model.size()}>"

    def __getstate__(self) -> _stored.State:
        return _stored.pack(network=self.network, basis=self._basis, settings=self._settings)

    def __setstate__(self, state: _stored.State) -> None:
        _stored.unpack(state)
        Solver.__init__(self, state["network"], basis=state["basis"], **state["settings"])


def _each(argument: str, values: ArrayLike, positions: Positions, what: str) -> Floats:
    return spread(argument, numbers(argument, values), len(positions), what)
