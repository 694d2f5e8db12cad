"""What the solve of a model that is nearly a network returns."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, cast

import numpy as np

from . import _native, _notebook, _stored
from ._extras import extra
from ._labels import Selection
from ._network import NearNetwork, needs_network
from ._result import Result

if TYPE_CHECKING:
    import pandas as pd

_ARRAYS = ("flows", "potentials", "reduced_costs", "farkas", "ray")


class _Answer:
    """Gives `Result` the native fields as it takes them from a `_native.Answer`."""

    basis = None

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getattr__(self, name: str) -> Any:
        value = self._fields[name]
        return (lambda: value) if name in _ARRAYS else value


class NearResult(Result):
    """The `Result` for a `NearNetwork`. Its arcs are the columns, and its nodes the rows.

    The status may also be `stalled`. Without a verdict, `objective` and `flows` are those of the
    best feasible plan, and `bound` and `potentials` the best bound, as far as these are known.
    There is no basis, and so there are no ranges.
    """

    _network: NearNetwork
    _fields: dict[str, Any]

    @classmethod
    def _of_fields(cls, fields: dict[str, Any], network: NearNetwork) -> NearResult:
        result = cls.__new__(cls)
        result._keep(fields, network)
        return result

    def _keep(self, fields: dict[str, Any], network: NearNetwork) -> None:
        self._fields, self._network = fields, network
        self._answer = cast(_native.Answer, _Answer(fields))

    @property
    def bound(self) -> float | None:
        """The best objective that the potentials leave possible."""
        return cast(float | None, self._fields["bound"])

    @property
    def solves(self) -> int:
        """How often the network was solved."""
        return int(self._fields["solves"])

    @property
    def side_columns(self) -> list[int]:
        """The positions of the columns that were side columns, such as capacities."""
        return list(self._fields["side_columns"])

    @property
    def side_rows(self) -> list[int]:
        """The positions of the rows that were side rows, such as budgets."""
        return list(self._fields["side_rows"])

    @cached_property
    def arcs(self) -> pd.DataFrame | None:
        """The plan as a frame with a row for each column of the model.

        Its columns are `arc`, `flow`, `unit_cost`, `cost`, `reduced_cost` and `bound`.
        """
        network, flows = self._network, self.flows
        if flows is None or self.objective is None:
            return None
        lower, upper = (np.isclose(flows, it, 1e-12, 0) for it in (network.lower, network.upper))
        bounds = np.array([None, "lower", "upper", "fixed"])[lower + 2 * upper]
        return _frame(
            arc=network._arcs.all,
            flow=flows,
            unit_cost=network.cost,
            cost=network.cost * flows + 0.0,
            reduced_cost=np.nan if self.reduced_costs is None else self.reduced_costs,
            bound=bounds,
        )

    @cached_property
    def nodes(self) -> pd.DataFrame | None:
        """The duals as a frame with a row for each row of the model: `node` and `potential`."""
        if (duals := self.potentials) is None:
            return None
        return _frame(node=self._network._nodes.all[: len(duals)], potential=duals)

    def explain(self) -> str:
        """A summary, and the side columns' values and side rows' prices, a conflict or a ray."""
        return self._summary() + str(self._fields["explanation"])

    def ranges(self, arcs: Selection = None, nodes: Selection = None) -> NoReturn:
        """Raises `NotANetworkError`."""
        needs_network("ranging")

    def to_svg(self, around: Hashable | None = None, radius: int = 1) -> NoReturn:
        """Raises `NotANetworkError`."""
        needs_network("a picture")

    def _summary(self) -> str:
        return f"{self._network._near.size()}\n{self._fields['summary']}"

    def _repr_html_(self) -> str:
        return _notebook.page(self.explain(), 0, str)

    def __getstate__(self) -> _stored.State:
        return _stored.pack(fields=self._fields, network=self._network)

    def __setstate__(self, state: _stored.State) -> None:
        _stored.unpack(state)
        self._keep(state["fields"], state["network"])


def _frame(**columns: Any) -> pd.DataFrame:
    with extra("pandas"):
        import pandas as pd
    return pd.DataFrame(columns)
