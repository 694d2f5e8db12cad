"""`scipy.optimize.linprog` for programs that are networks or nearly."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _linprog_input
from ._arrays import Floats, Positions
from ._errors import UndecidedError
from ._feasibility import solve_within
from ._near_result import NearResult
from ._plugin import named_on_refusal
from ._program import Program, first_fraction
from ._result import Result
from ._settings import amount, whole

_METHODS = ("highs", "highs-ds", "highs-ipm")
_DEPRECATED_METHODS = ("simplex", "revised simplex", "interior-point")

_STATUSES = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "Iteration limit reached."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "stalled": (4, "Numerical difficulties: the bounds on the optimum stopped closing."),
}


def _flag(argument: str, value: Any) -> None:
    if value not in (False, True):
        raise ValueError(f"{argument} must be True or False, not {value!r}")


def _strategy(argument: str, value: Any) -> None:
    if value not in ("dantzig", "devex", "steepest", "steepest-devex"):
        raise ValueError(f"{argument} cannot be {value!r}")


# Each option's check, and its keyword of `_feasibility.solve_within` if it has a meaning here.
_OPTIONS: dict[str, tuple[Callable[[str, Any], object], str | None]] = {
    "maxiter": (whole, "iteration_limit"),
    "time_limit": (amount, "time_limit"),
    "threads": (whole, "threads"),
    "tolerance": (amount, "tolerance"),
    "gap": (amount, "gap"),
    "disp": (_flag, None),
    "presolve": (_flag, None),
    "dual_feasibility_tolerance": (amount, None),
    "primal_feasibility_tolerance": (amount, "feasibility"),
    "ipm_optimality_tolerance": (amount, None),
    "simplex_dual_edge_weight_strategy": (_strategy, None),
    "mip_rel_gap": (amount, None),
    "mip_max_nodes": (whole, None),
}


class _PlainResult(dict[str, Any]):
    """Stands in for `OptimizeResult` where SciPy is not installed."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


def _scipy_types() -> tuple[Callable[..., Any], type[Warning]]:
    try:
        from scipy.optimize import OptimizeResult, OptimizeWarning
    except ModuleNotFoundError:
        return _PlainResult, UserWarning
    return OptimizeResult, OptimizeWarning


def _warn(message: str, stacklevel: int) -> None:
    warnings.warn(message, _scipy_types()[1], stacklevel=stacklevel + 1)


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Any:
    """Minimises `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the bounds.

    Arguments, dense or sparse, and the result with its statuses and marginals are those of
    `scipy.optimize.linprog` with HiGHS. Every `method` is the same. Of the `options`,
    `maxiter`, `time_limit` and `primal_feasibility_tolerance` count, and `threads`, `tolerance` and
    `gap` are those of `gainflow.solve`.

    Raises:
        NotANetworkError: More than 200 columns and rows keep the program from being a network.
        ValueError: `integrality` is given, and the optimum without it is not whole.
    """
    method = str(method).lower()
    if method in _DEPRECATED_METHODS:
        message = f"SciPy has deprecated method={method!r}, and here all methods are the same"
        warnings.warn(message, DeprecationWarning, stacklevel=2)
    elif method not in _METHODS:
        raise ValueError(f"Unknown solver '{method}'")
    if callback is not None:
        raise NotImplementedError("gainflow.linprog has no callback; gainflow.solve has progress")
    if x0 is not None:
        _warn("x0 is not used", stacklevel=2)
    program, inequalities = _linprog_input.program(c, A_ub, b_ub, A_eq, b_eq, bounds)
    integers = _integers(integrality, len(program.costs), method)
    settings = _settings(options or {})

    if np.isposinf(program.lower).any() or np.isneginf(program.upper).any():
        return _outcome(*_STATUSES["infeasible"], iterations=0)
    try:
        result = _solve(program, inequalities, settings)
    except UndecidedError as error:
        return _outcome(4, f"Numerical difficulties: {error}", iterations=0)
    if result is None:
        return _outcome(*_STATUSES["infeasible"], iterations=0)
    if len(integers) and result.status == "unbounded":
        raise ValueError("integrality: without it the problem is unbounded, so it is undecided")
    # Without rows there is no basis and so no pivot: each column just goes to its better bound.
    iterations = result.iterations if len(program.row_sizes) else 0
    if isinstance(result, NearResult):
        # A step of the decomposition counts too, though the limit is on pivots.
        limit = settings.get("iteration_limit")
        iterations = min(iterations + result.solves, sys.maxsize if limit is None else limit)
    outcome = _outcome(*_STATUSES[result.status], iterations=iterations)
    if result.status == "optimal":
        _add_optimum(outcome, result, program, inequalities, integers)
    return outcome


def _integers(integrality: ArrayLike | None, width: int, method: str) -> Positions:
    kinds = np.asarray(0 if integrality is None else integrality)
    if kinds.shape not in [(), (1,), (width,)]:
        raise ValueError(f"integrality must be one number or {width}, not of shape {kinds.shape}")
    kinds = np.broadcast_to(kinds, width)
    if kinds.any() and method != "highs":
        _warn("as in SciPy, integrality is ignored unless method is 'highs'", stacklevel=3)
        kinds = np.zeros(width)
    for column in np.flatnonzero((kinds != 0) & (kinds != 1)):
        raise ValueError(f"integrality[{column}]: only 0 and 1 can be solved, not {kinds[column]}")
    return np.flatnonzero(kinds).astype(np.int64)


def _settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """As in SciPy, an option that is unknown or unusable is passed over with a warning."""
    settings = {}
    if unknown := {name: value for name, value in options.items() if name not in _OPTIONS}:
        _warn(f"Unrecognized options detected: {unknown}; they are ignored", stacklevel=3)
    for name, (check, keyword) in _OPTIONS.items():
        try:
            checked = None if options.get(name) is None else check(name, options[name])
            if keyword is not None:
                settings[keyword] = checked
        except ValueError as error:
            _warn(f"{error}; it is ignored", stacklevel=3)
    return settings


def _solve(program: Program, inequalities: int, settings: dict[str, Any]) -> Result | None:
    def row(place: int) -> str:
        return f"A_ub[{place}]" if place < inequalities else f"A_eq[{place - inequalities}]"

    def attempt(program: Program) -> Result | None:
        return solve_within(program, program.network(), **settings)

    return named_on_refusal(attempt, program, "x[{}]".format, row)


def _outcome(status: int, message: str, iterations: int) -> Any:
    make = _scipy_types()[0]
    sides = ["lower", "upper", "eqlin", "ineqlin"]
    return make(
        **dict.fromkeys(["x", "fun", "slack", "con"]),
        **{side: make(residual=None, marginals=None) for side in sides},
        success=status == 0,
        status=status,
        message=message,
        nit=iterations,
        crossover_nit=0,
    )


def _add_optimum(
    outcome: Any, result: Result, program: Program, inequalities: int, integers: Positions
) -> None:
    x, duals, reduced = result.flows, result.potentials, result.reduced_costs
    assert x is not None and duals is not None and reduced is not None
    # Scaling a column to its arc and back can carry it a last bit past its bound.
    x = np.clip(x, program.lower, program.upper)
    if (column := first_fraction(x, integers)) is not None:
        raise ValueError(
            f"integrality[{column}]: x[{column}] is {x[column]} at the optimum of the relaxation, "
            "and gainflow does not branch"
        )
    x[integers] = np.rint(x[integers])
    slack, con = np.split(program.row_upper - program.activities(x), [inequalities])
    outcome.update(x=x, fun=result.objective, slack=slack, con=con)
    outcome["ineqlin"].update(residual=slack, marginals=duals[:inequalities])
    outcome["eqlin"].update(residual=con, marginals=duals[inequalities:])
    for side, bound, sign in [("lower", program.lower, 1), ("upper", program.upper, -1)]:
        outcome[side].update(
            residual=sign * (x - bound) + 0.0, marginals=_marginals(reduced, bound, sign)
        )
    dual_bound = result.objective if len(integers) else 0.0
    outcome.update(mip_node_count=0, mip_dual_bound=dual_bound, mip_gap=0.0)


def _marginals(reduced_costs: Floats, bound: Floats, sign: int) -> Floats:
    """The marginals of the lower bounds if `sign` is 1, and of the upper ones if it is -1."""
    return np.where((sign * reduced_costs > 0) & np.isfinite(bound), reduced_costs, 0.0)
