"""Solves a linopy model: `gainflow.linopy.solve(model)`."""

from typing import Any

import numpy as np

from . import _plugin
from ._arrays import Floats
from ._extras import extra
from ._program import Program

with extra("linopy"):
    import scipy.sparse
    from linopy.constants import Result, Solution, Status

__all__ = ["solve"]

_ADVICE = "gainflow does not branch, and relax=True relaxes integer variables"


def solve(model: Any, *, relax: bool = False, **settings: Any) -> tuple[str, str]:
    """Does what `model.solve()` does, for a model that is a network or nearly one.

    It sets the variables' solutions, the constraints' duals, the objective's value and the
    model's status. After a limit or a stall these are the best feasible plan's, if there is one.

    Args:
        model: A `linopy.Model` with a linear objective.
        relax: Treat integer variables as continuous. Otherwise they must come out whole.
        settings: The keywords of `gainflow.solve`, such as `gap` and `time_limit`.

    Returns:
        The status and the termination condition, such as `("ok", "optimal")`.

    Raises:
        NotANetworkError: The model is too far from a network.
        ValueError: It is not linear, or needs branching.
    """
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    matrices = model.matrices
    _require_linear(model, matrices)

    def column(place: int) -> str:
        return _name(*model.variables.get_label_position(int(matrices.vlabels[place])))

    def row(place: int) -> str:
        return _name(*model.constraints.get_label_position(int(matrices.clabels[place])))

    result = _plugin.solve_named(_program(model, matrices), column, row, **settings)
    integers = np.flatnonzero((matrices.vtypes != "C") & (not relax))
    values = _plugin.plan(result, integers, column, _ADVICE)
    condition = "suboptimal" if result.status == "stalled" else result.status
    status = Status.process("warning" if values is None else "ok", condition)
    solution = Solution()
    if values is not None:
        primal = _by_label(values, matrices.vlabels, model.variables)
        dual = _by_label(result.potentials, matrices.clabels, model.constraints)
        solution = Solution(primal, dual, result.objective)
    model.solver = None
    first, second = model.assign_result(Result(status, solution))
    return str(first), str(second)


def _require_linear(model: Any, matrices: Any) -> None:
    others = {
        "a quadratic objective": model.is_quadratic,
        "semi-continuous variables": (matrices.vtypes == "S").any(),
        "indicator constraints": getattr(matrices, "indicator_A", None) is not None,
        "special ordered sets": len(model.variables.sos),
    }
    for what, is_present in others.items():
        if is_present:
            raise ValueError(f"gainflow solves linear programs, and the model has {what}")


def _program(model: Any, matrices: Any) -> Program:
    def floats(values: Any) -> Floats:
        return np.ascontiguousarray(values, dtype=np.float64)

    shape = (0, len(matrices.vlabels))
    rows = scipy.sparse.csr_array(shape if matrices.A is None else matrices.A)
    return Program(
        costs=floats(matrices.c),
        lower=floats(matrices.lb),
        upper=floats(matrices.ub),
        row_lower=floats(np.where(matrices.sense == "<", -np.inf, matrices.b)),
        row_upper=floats(np.where(matrices.sense == ">", np.inf, matrices.b)),
        row_sizes=np.diff(rows.indptr).astype(np.int64),
        entry_columns=rows.indices.astype(np.int64),
        entry_values=floats(rows.data),
        maximize=model.sense == "max",
    )


def _name(name: str, coordinates: dict[str, Any]) -> str:
    return f"{name}[{', '.join(map(str, coordinates.values()))}]" if coordinates else name


def _by_label(numbers: Floats | None, labels: Any, container: Any) -> Floats:
    """As linopy takes a solution: NaN for the labels that are masked or removed."""
    if numbers is None:
        return np.empty(0)
    spread = np.full(max((container[name].range[1] for name in container), default=0), np.nan)
    spread[labels] = numbers
    return spread
