"""A solver for PuLP: `problem.solve(gainflow.pulp.GAINFLOW())`."""

import math
import os
from collections.abc import Callable, Iterable
from itertools import product
from operator import attrgetter
from pathlib import Path
from typing import Any, Self

import numpy as np

from . import _plugin
from ._arrays import Floats
from ._errors import UndecidedError
from ._extras import extra
from ._program import Program
from ._result import Result
from ._settings import keywords
from ._solver import solve

with extra("pulp"):
    import pulp

__all__ = ["GAINFLOW", "ModelError"]

_IS_PULP_4 = hasattr(pulp, "LpSolveStatus")

_SETTINGS = ("threads", "iteration_limit", "tolerance", "gap")

# The codes of PuLP's statuses. Before version 4 it has none for a limit.
_NOT_SOLVED = 0
_STATUSES = {"optimal": 1, "infeasible": -1, "unbounded": -2}
if _IS_PULP_4:
    _STATUSES["time_limit"] = pulp.LpSolveStatus.TimeLimit
    _STATUSES["iteration_limit"] = pulp.LpSolveStatus.IterationLimit


class ModelError(pulp.PulpSolverError, ValueError):  # type: ignore[misc]
    """The model is malformed, is too far from a network, or needs branching."""


class GAINFLOW(pulp.LpSolver):  # type: ignore[misc]
    """Solves a PuLP model that is a network or nearly one, and sets values, slacks and duals.

    Afterwards `problem.solverModel` is the `gainflow.Result`, which can explain a verdict.

    Args:
        mip: If true, a model with integer variables raises `ModelError` unless they come out
            whole. If false, they are relaxed.
        msg: Accepted as by other solvers. Nothing is printed.
        timeLimit: Stop after this many seconds. PuLP 3 calls that "Not Solved".
        threads: As for `gainflow.solve`, like `iteration_limit`, `tolerance` and `gap`.
        logPath: A file for the summary of each solve.
        others: Those of other solvers, such as `warmStart`, are accepted and have no effect.
    """

    name = "GAINFLOW"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        threads: int | None = None,
        iteration_limit: int | None = None,
        tolerance: float | None = None,
        *,
        gap: float | None = None,
        logPath: str | os.PathLike[str] | None = None,
        **others: Any,
    ) -> None:
        options = {"threads": threads, "iteration_limit": iteration_limit, "tolerance": tolerance}
        keywords(options | {"time_limit": timeLimit})
        super().__init__(
            mip=mip, msg=msg, timeLimit=timeLimit, logPath=logPath, gap=gap, **options, **others
        )

    def available(self) -> bool:
        """Always true."""
        return True

    def copy(self) -> Self:
        """A solver with the same settings."""
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        """Solves the model for `LpProblem.solve`. PuLP 3 gets a status, and PuLP 4 statistics."""
        if not _IS_PULP_4:
            lp.assignStatus(_NOT_SOLVED)
            status, _has_solution = self._solve(lp)
            lp.assignStatus(status)
            return status
        start = pulp.apis.core.clocks()
        return self.buildStats(lp, *self._solve(lp), start=start)

    def _solve(self, lp: Any) -> tuple[int, bool]:
        """PuLP's status, and whether the variables have values."""
        variables = lp.variables()
        rows = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        _clear(variables, rows)
        if self.mip and (lp.has_sos() if _IS_PULP_4 else lp.sos1 or lp.sos2):
            raise ModelError("gainflow cannot branch on special ordered sets; mip=False drops them")
        settings = {name: it for name, it in self.optionsDict.items() if name in _SETTINGS}
        try:
            program = _program(lp, variables, rows)
            result = solve(program.network(), time_limit=self.timeLimit, **settings)
        except ValueError as error:
            raise ModelError(str(error)) from error
        except UndecidedError as error:
            raise pulp.PulpSolverError(str(error)) from error
        lp.solverModel = result
        if log := self.optionsDict.get("logPath"):
            Path(log).write_text(result._summary(), encoding="utf-8")
        values = _values(result, variables, keeps_integers=self.mip)
        if values is not None:
            sides = _floats(-row.constant for row in rows)
            _assign(variables, "varValue", values)
            _assign(variables, "dj", result.reduced_costs)
            _assign(rows, "pi", result.potentials)
            _assign(rows, "slack", sides - program.activities(values))
        return _STATUSES.get(result.status, _NOT_SOLVED), values is not None


if _IS_PULP_4:
    pulp.apis.addSolver(GAINFLOW)


def _floats(values: Iterable[Any]) -> Floats:
    return np.fromiter(values, dtype=np.float64)


def _program(lp: Any, variables: list[Any], rows: list[Any]) -> Program:
    # == on PuLP's variables makes a constraint, and PuLP 4 wraps a variable anew at each access.
    key: Callable[[Any], int] = attrgetter("id") if _IS_PULP_4 else id
    places = {key(variable): place for place, variable in enumerate(variables)}
    costs = np.zeros(len(variables))
    for variable, cost in lp.objective.items():
        costs[places[key(variable)]] += cost
    terms = [row.items() for row in rows]
    entries = [entry for row in terms for entry in row]
    return Program(
        costs=costs,
        lower=_floats(-math.inf if it.lowBound is None else it.lowBound for it in variables),
        upper=_floats(math.inf if it.upBound is None else it.upBound for it in variables),
        row_lower=_floats(-math.inf if it.getLb() is None else it.getLb() for it in rows),
        row_upper=_floats(math.inf if it.getUb() is None else it.getUb() for it in rows),
        row_sizes=np.fromiter(map(len, terms), dtype=np.int64),
        entry_columns=np.fromiter((places[key(entry[0])] for entry in entries), dtype=np.int64),
        entry_values=_floats(entry[1] for entry in entries),
        column_names=[variable.name for variable in variables],
        row_names=[row.name or "" for row in rows],
        constant=float(lp.objective.constant),
        maximize=lp.sense == pulp.LpMaximize,
    )


def _values(result: Result, variables: list[Any], keeps_integers: bool) -> Floats | None:
    """The values, if the relaxation's verdict holds for the model."""
    integers = np.flatnonzero([keeps_integers and it.cat != pulp.LpContinuous for it in variables])
    advice = "gainflow does not branch, and GAINFLOW(mip=False) relaxes integer variables"
    try:
        return _plugin.plan(result, integers, lambda place: variables[place].name, advice)
    except ValueError as error:
        raise ModelError(str(error)) from None


def _assign(owners: list[Any], attribute: str, numbers: Floats | None) -> None:
    if numbers is not None:
        for owner, number in zip(owners, numbers.tolist(), strict=True):
            setattr(owner, attribute, number)


def _clear(variables: list[Any], rows: list[Any]) -> None:
    """Removes the numbers of an earlier solve, which would pass for this one's."""
    for owners, attributes in [(variables, ["varValue", "dj"]), (rows, ["pi", "slack"])]:
        for owner, attribute in product(owners, attributes):
            setattr(owner, attribute, None)
            # PuLP 4 cannot unset a dual, a reduced cost or a slack.
            if getattr(owner, attribute) is not None:
                setattr(owner, attribute, math.nan)
