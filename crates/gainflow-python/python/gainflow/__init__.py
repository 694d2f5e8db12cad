"""Generalized minimum-cost flow: networks whose arcs gain or lose flow.

>>> import gainflow
>>> network = gainflow.Network(
...     tail=gainflow.OUTSIDE, head=[0, 0], cost=[1, 4], upper=[10, 99], gain=[0.75, 1], supply=-12
... )
>>> result = gainflow.solve(network)
>>> result.objective, result.flows.tolist()
(28.0, [10.0, 4.5])
"""

import importlib
from typing import TYPE_CHECKING

from ._arrays import OUTSIDE
from ._elastic import ElasticResult, elastic
from ._errors import InputWarning, NotANetworkError, UndecidedError
from ._linprog import linprog
from ._maximum import MaximumFlow, maximum_flow
from ._native import VERSION as _VERSION
from ._near_result import NearResult
from ._network import NearNetwork, Network, read
from ._result import Basis, Ranges, Result
from ._settings import Progress
from ._solver import Solver, solve

__version__ = _VERSION

__all__ = [
    "OUTSIDE",
    "Basis",
    "ElasticResult",
    "InputWarning",
    "MaximumFlow",
    "NearNetwork",
    "NearResult",
    "Network",
    "NotANetworkError",
    "Progress",
    "Ranges",
    "Result",
    "Solver",
    "UndecidedError",
    "elastic",
    "linprog",
    "maximum_flow",
    "read",
    "solve",
]

# Pickles and tracebacks then use the public names, which outlast the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__

if TYPE_CHECKING:
    from . import linopy as linopy
    from . import networkx as networkx
    from . import pulp as pulp
    from . import pyomo as pyomo
    from . import pypsa as pypsa
else:

    def __getattr__(name: str) -> object:
        if name in ("linopy", "networkx", "pulp", "pyomo", "pypsa"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
