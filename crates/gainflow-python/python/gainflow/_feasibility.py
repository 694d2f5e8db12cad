"""SciPy's feasibility tolerance, which is absolute, over ours, which is relative."""

from dataclasses import replace
from typing import Any

import numpy as np

from ._arrays import Floats
from ._elastic import elastic
from ._errors import NotANetworkError
from ._network import NearNetwork, Network
from ._program import Program
from ._result import Result
from ._solver import solve

_SCIPY_DEFAULT = 1e-7

# A relative tolerance that allows for little more than round-off.
_ROUND_OFF = 1e-13


def solve_within(
    program: Program, network: Network, feasibility: float | None = None, **settings: Any
) -> Result | None:
    """Solves a program each of whose rows may be missed by `feasibility`.

    Rows are missed only if they cannot all hold, and then by the least total. `None` stands for
    a program that is infeasible, though no result says so.
    """
    result = _solve(network, settings)
    if feasibility is not None and _is_loose(program, result, feasibility):
        settings = settings | {"tolerance": _ROUND_OFF}
        result = _solve(network, settings)
        if _is_loose(program, result, feasibility):
            return None
    if result is not None and result.status != "infeasible":
        return result

    allowed = _SCIPY_DEFAULT if feasibility is None else feasibility
    if result is not None and _is_out_of_reach(program, result.farkas, allowed):
        return result
    try:
        nearest = _nearest(replace(program, costs=np.zeros_like(program.costs)), settings)
    except NotANetworkError:
        return result
    if nearest.flows is None or nearest.status != "optimal":
        return result if nearest.status == "infeasible" else nearest
    values = nearest.flows[: len(program.costs)]
    misses = _misses(program, np.clip(values, program.lower, program.upper))
    if np.abs(misses).max(initial=0) > allowed:
        return result
    lower, upper = program.row_lower + misses, program.row_upper + misses
    return _solve(replace(program, row_lower=lower, row_upper=upper).network(), settings)


def _solve(network: Network, settings: dict[str, Any]) -> Result | None:
    is_stranded = not isinstance(network, NearNetwork) and network._model.has_stranded_supply()
    return None if is_stranded else solve(network, **settings)


def _nearest(program: Program, settings: dict[str, Any]) -> Result:
    """The plan that misses the rows by the least total. It may have further columns."""
    if not isinstance(network := program.network(), NearNetwork):
        return elastic(network, **{name: it for name, it in settings.items() if name != "gap"})
    count, ends = 2 * len(program.row_sizes), np.repeat(np.cumsum(program.row_sizes), 2)
    with_misses = replace(
        program,
        costs=np.append(program.costs, np.ones(count)),
        lower=np.append(program.lower, np.zeros(count)),
        upper=np.append(program.upper, np.full(count, np.inf)),
        row_sizes=program.row_sizes + 2,
        entry_columns=np.insert(program.entry_columns, ends, len(program.costs) + np.arange(count)),
        entry_values=np.insert(program.entry_values, ends, np.resize([1.0, -1.0], count)),
    )
    return solve(with_misses.network(), **settings)


def _misses(program: Program, values: Floats) -> Floats:
    """How far each row lies above its range, or below it if negative."""
    activities = program.activities(values)
    return activities - np.clip(activities, program.row_lower, program.row_upper)


def _is_loose(program: Program, result: Result | None, allowed: float) -> bool:
    """Whether the result's plan misses a row by more than is allowed, round-off aside."""
    if result is None or result.flows is None:
        return False
    sizes = replace(program, entry_values=np.abs(program.entry_values))
    round_off = _ROUND_OFF * sizes.activities(np.abs(result.flows))
    return bool((np.abs(_misses(program, result.flows)) > allowed + round_off).any())


def _is_out_of_reach(program: Program, weights: Floats | None, allowed: float) -> bool:
    """Whether the proof of infeasibility still holds when every row is `allowed` wider."""
    if weights is None:
        return False
    terms = np.repeat(weights, program.row_sizes) * program.entry_values
    slopes, sizes = (
        np.bincount(program.entry_columns, it, len(program.costs)) for it in (terms, np.abs(terms))
    )
    moves, counts = np.abs(slopes) > _ROUND_OFF * sizes, weights != 0
    most = slopes[moves] @ np.where(slopes > 0, program.upper, program.lower)[moves]
    least = weights[counts] @ np.where(weights > 0, program.row_lower, program.row_upper)[counts]
    return bool(least - most > allowed * np.abs(weights).sum())
