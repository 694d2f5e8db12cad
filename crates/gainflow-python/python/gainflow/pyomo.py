"""Importing this registers Pyomo's `SolverFactory("gainflow")`, which oemof uses too."""

import math
from typing import Any, Self

import numpy as np

from . import _native, _plugin
from ._arrays import Floats
from ._errors import warn
from ._extras import extra
from ._program import Program
from ._result import Result

with extra("pyomo"):
    import pyomo.environ as pyo
    from pyomo.common.collections import Bunch
    from pyomo.core.expr.symbol_map import SymbolMap
    from pyomo.core.kernel.block import IBlock
    from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus
    from pyomo.repn import generate_standard_repn

__all__ = ["Gainflow"]

_ADVICE = "gainflow does not branch, and the option relax=True relaxes integer variables"

# The solver's status and the termination condition for each of our statuses.
_ENDINGS = {
    "optimal": (SolverStatus.ok, pyo.TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, pyo.TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, pyo.TerminationCondition.unbounded),
    "time_limit": (SolverStatus.aborted, pyo.TerminationCondition.maxTimeLimit),
    "iteration_limit": (SolverStatus.aborted, pyo.TerminationCondition.maxIterations),
    "stalled": (SolverStatus.warning, pyo.TerminationCondition.minStepLength),
}

# The kinds of component that say nothing which a linear program would miss.
_HARMLESS = {"Block", "Constraint", "Objective", "Suffix", "IBlock", "IConstraint", "IObjective"}
_HARMLESS |= {"ISuffix", "Var", "IVariable", "Param", "IParameter", "Expression", "IExpression"}
_HARMLESS |= {"Set", "SetOf", "RangeSet", "BuildAction", "BuildCheck", "Port", "ExternalFunction"}


class Gainflow:
    """Solves a Pyomo model that is a network or nearly one, of `pyomo.environ` or `pyomo.kernel`.

    It sets the variables, and the suffixes `dual`, `rc` and `slack` where the model imports them.

    Attributes:
        options: The keywords of `gainflow.solve`, such as `gap` and `time_limit`; and `relax`,
            which treats integer variables as continuous. Otherwise those must come out whole.
        result: The `gainflow.Result` of the last solve.
    """

    name = "gainflow"

    def __init__(self, options: dict[str, Any] | None = None, **_: Any) -> None:
        self.options = Bunch(**(options or {}))
        self.result: Result | None = None

    def available(self, exception_flag: bool = True) -> bool:
        """Always true."""
        return True

    def license_is_valid(self) -> bool:
        """Always true."""
        return True

    def warm_start_capable(self) -> bool:
        """Always false."""
        return False

    def version(self) -> tuple[int, ...]:
        """That of gainflow."""
        return tuple(int(part) for part in _native.VERSION.split(".")[:3])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: dict[str, Any] | None = None,
        **_: Any,
    ) -> Any:
        """Returns `SolverResults`. `tee` prints a summary; keywords about files have no effect.

        Raises:
            NotANetworkError: The model is too far from a network.
            ValueError: It is not linear, or needs branching.
        """
        settings = {"time_limit": timelimit, **self.options, **(options or {})}
        relax = settings.pop("relax", False)
        for name in sorted(settings.keys() - set(_plugin.SETTINGS)):
            warn(f"gainflow has no option {name}={settings.pop(name)!r}; it is ignored")
        form = _LinearForm(model)
        result = self.result = _plugin.solve_named(form.program, form.column, form.row, **settings)
        integers = np.flatnonzero([not (relax or it.is_continuous()) for it in form.variables])
        values = _plugin.plan(result, integers, form.column, _ADVICE)
        if tee:
            print(result._summary(), end="")
        results = _results(result, form)
        if values is None:
            return results
        symbols = SymbolMap()
        results.solution.insert(form.solution(result, values, symbols))
        if isinstance(model, IBlock):
            results.solution(0).symbol_map = symbols
            results.solution(0).default_variable_value = None
            if load_solutions:
                model.load_solution(results.solution(0))
        else:
            results._smap = symbols
            if load_solutions:
                model.solutions.load_from(results)
                results.solution.clear()
        return results


pyo.SolverFactory.register("gainflow", doc="Networks with gains, and models near one")(Gainflow)


class _LinearForm:
    """A model's active constraints and objective, over the variables that they use."""

    def __init__(self, model: Any) -> None:
        for kind in model.collect_ctypes(active=True):
            if kind.__name__ not in _HARMLESS:
                raise ValueError(
                    f"gainflow solves linear programs, and cannot take {kind.__name__}"
                )
        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise ValueError(f"the model has {len(objectives)} active objectives, and may have one")
        self.objective = objectives[0] if objectives else None
        self.rows = list(model.component_data_objects(pyo.Constraint, active=True))
        self.variables: list[Any] = []
        self._places: dict[int, int] = {}
        self.program = self._program()

    def column(self, place: int) -> str:
        return str(self.variables[place].name)

    def row(self, place: int) -> str:
        return str(self.rows[place].name)

    def _terms(self, owner: Any, expression: Any) -> tuple[list[int], Any, float]:
        """The columns, their coefficients and the constant."""
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise ValueError(f"gainflow solves linear programs, and {owner.name} is not linear")
        for variable in form.linear_vars:
            if self._places.setdefault(id(variable), len(self.variables)) == len(self.variables):
                self.variables.append(variable)
        columns = [self._places[id(variable)] for variable in form.linear_vars]
        return columns, form.linear_coefs, float(form.constant)

    def _program(self) -> Program:
        goal = self.objective
        priced, prices, constant = self._terms(goal, 0 if goal is None else goal.expr)
        rows = [self._terms(row, row.body) for row in self.rows]
        constants = _floats([row[2] for row in rows])
        costs = np.zeros(len(self.variables))
        costs[priced] = prices
        return Program(
            costs=costs,
            lower=_floats([it.lb for it in self.variables], -math.inf),
            upper=_floats([it.ub for it in self.variables], math.inf),
            row_lower=_floats([it.lb for it in self.rows], -math.inf) - constants,
            row_upper=_floats([it.ub for it in self.rows], math.inf) - constants,
            row_sizes=np.array([len(row[0]) for row in rows], dtype=np.int64),
            entry_columns=np.array([it for row in rows for it in row[0]], dtype=np.int64),
            entry_values=_floats([it for row in rows for it in row[1]]),
            constant=constant,
            maximize=goal is not None and goal.sense == pyo.maximize,
        )

    def solution(self, result: Result, values: Floats, symbols: Any) -> Any:
        """Pyomo's form of the plan, whose labels are added to `symbols`."""
        solution = Solution()
        is_optimal = result.status == "optimal"
        solution.status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
        sums = self.program.activities(values)
        above, below = self.program.row_upper - sums, self.program.row_lower - sums
        slacks = np.where(np.abs(above) <= np.abs(below), above, below)
        of_columns = {"Value": values, "Rc": result.reduced_costs}
        of_rows = {"Dual": result.potentials, "Slack": slacks}
        for letter, owners, entries, numbers in [
            ("x", self.variables, solution.variable, of_columns),
            ("c", self.rows, solution.constraint, of_rows),
        ]:
            known = {key: it.tolist() for key, it in numbers.items() if it is not None}
            for place, owner in enumerate(owners):
                symbols.addSymbol(owner, f"{letter}{place}")
                entries[f"{letter}{place}"] = {key: it[place] for key, it in known.items()}
        if self.objective is not None:
            symbols.addSymbol(self.objective, "objective")
            solution.objective["objective"] = {"Value": result.objective}
        return solution


def _floats(values: list[Any], missing: float = math.nan) -> Floats:
    return np.array([missing if it is None else it for it in values], dtype=np.float64)


def _results(result: Result, form: _LinearForm) -> Any:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name, solver.wallclock_time = "gainflow", result.solve_seconds
    solver.status, solver.termination_condition = _ENDINGS[result.status]
    problem.number_of_variables, problem.number_of_constraints = len(form.variables), len(form.rows)
    problem.sense = pyo.maximize if form.program.maximize else pyo.minimize
    ends = ["upper_bound", "lower_bound"][:: -1 if form.program.maximize else 1]
    for end, value in zip(ends, [result.objective, result.bound], strict=True):
        if value is not None:
            setattr(problem, end, value)
    return results
