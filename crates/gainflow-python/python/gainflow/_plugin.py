"""What the solvers for modelling tools share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ._arrays import Floats, Positions
from ._errors import NotANetworkError
from ._program import Program, first_fraction
from ._result import Result
from ._solver import solve

SETTINGS = ("threads", "time_limit", "iteration_limit", "tolerance", "gap", "progress")

Namer = Callable[[int], str]
Answer = TypeVar("Answer")


def solve_named(program: Program, column: Namer, row: Namer, **settings: Any) -> Result:
    """Solves a program without names, unless a refusal needs them."""
    return named_on_refusal(lambda it: solve(it.network(), **settings), program, column, row)


def named_on_refusal(
    attempt: Callable[[Program], Answer], program: Program, column: Namer, row: Namer
) -> Answer:
    """Makes the names only for a refusal, since making them is slow."""
    try:
        return attempt(program)
    except NotANetworkError:
        columns = list(map(column, range(len(program.costs))))
        rows = list(map(row, range(len(program.row_sizes))))
    return attempt(replace(program, column_names=columns, row_names=rows))


def plan(result: Result, integers: Positions, column: Namer, advice: str) -> Floats | None:
    """The values, if there are any and the relaxation's verdict holds for the integer model.

    Raises:
        ValueError: It does not hold. The message ends with the advice.
    """
    if len(integers) and result.status == "unbounded":
        raise ValueError(f"the relaxation is unbounded; {advice}")
    if result.objective is None or result.flows is None:
        return None
    values = result.flows.copy()
    if (place := first_fraction(values, integers)) is not None:
        if result.status != "optimal":
            return None
        name = column(place)
        raise ValueError(f"the integer variable {name} is {values[place]} when relaxed; {advice}")
    values[integers] = np.rint(values[integers])
    return values
