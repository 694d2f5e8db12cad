"""linopy, PyPSA, Pyomo and oemof, each beside HiGHS through the tool's own interface."""

import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pyomo.kernel as kernel
import pytest
from oemof import solph

import gainflow.linopy
import gainflow.pyomo
import gainflow.pypsa
import island

DEMANDS = [2.0, 9.0, 4.0, 6.5]
QUIET = {"include_objective_constant": False}


def linopy_plant(most_bought=np.inf, sense="min", **size):
    model, hours = linopy.Model(), pd.RangeIndex(4, name="hour")
    built = model.add_variables(0, size.pop("upper", np.inf), name="size", **size)
    made = model.add_variables(0, coords=[hours], name="made")
    is_open = pd.Series([False, True, True, True], hours)
    bought = model.add_variables(0, most_bought, coords=[hours], name="bought", mask=is_open)
    model.add_constraints(made <= 0.8 * built, name="capacity")
    supply = made.to_linexpr() + bought.to_linexpr().fillna(0)
    model.add_constraints(supply == pd.Series(DEMANDS, hours), name="demand")
    cost = 4 * built + 3 * bought.sum()
    model.add_objective(cost if sense == "min" else -cost, sense=sense)
    return model


@pytest.mark.parametrize("sense", ["min", "max"])
def test_linopy_gets_the_values_and_duals_of_highs(sense):
    ours, theirs = linopy_plant(sense=sense), linopy_plant(sense=sense)
    assert gainflow.linopy.solve(ours) == theirs.solve("highs") == ("ok", "optimal")
    assert ours.objective.value == pytest.approx(theirs.objective.value)
    for found, expected in [(ours.solution, theirs.solution), (ours.dual, theirs.dual)]:
        for name in expected:
            np.testing.assert_allclose(found[name], expected[name], atol=1e-8)


def test_linopy_hears_of_an_infeasible_model_and_of_fractions():
    ours, theirs = linopy_plant(1, upper=5), linopy_plant(1, upper=5)
    assert gainflow.linopy.solve(ours) == theirs.solve("highs") == ("warning", "infeasible")
    with pytest.raises(ValueError, match=r"size is 8\.12"):
        gainflow.linopy.solve(linopy_plant(integer=True))
    assert gainflow.linopy.solve(linopy_plant(integer=True), relax=True) == ("ok", "optimal")


def test_pypsa_gets_the_capacities_and_prices_of_highs():
    ours, theirs = island.build(), island.build()
    assert gainflow.pypsa.optimize(ours, gap=1e-9, **QUIET) == theirs.optimize(**QUIET)
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-8)
    for part in [
        lambda n: n.generators.p_nom_opt,
        lambda n: n.storage_units.p_nom_opt,
        lambda n: n.global_constraints.mu,
        lambda n: n.buses_t.marginal_price["island"] @ n.loads_t.p["demand"],
    ]:
        np.testing.assert_allclose(part(ours), part(theirs), rtol=1e-4)


def test_pypsa_hears_of_an_infeasible_model_and_of_ramp_limits():
    n = island.build()
    n.generators.loc[["wind", "sun"], "p_nom_max"] = 1.0
    assert gainflow.pypsa.optimize(n, n.snapshots[:48], **QUIET)[0] == "warning"
    assert n.model.termination_condition == "infeasible"
    n = island.build()
    n.generators["ramp_limit_up"] = 0.1
    with pytest.raises(gainflow.NotANetworkError, match="Generator-p"):
        gainflow.pypsa.optimize(n, **QUIET)


def pyomo_plant(sign=1, most=None):
    model = pyo.ConcreteModel()
    model.size, model.fee = pyo.Var(bounds=(0, most)), pyo.Var(initialize=2)
    model.fee.fix()
    model.made, model.bought = pyo.Var(range(4), bounds=(0, None)), pyo.Var(range(4), bounds=(0, 6))
    model.capacity = pyo.Constraint(range(4), rule=lambda m, t: m.made[t] <= 0.8 * m.size)
    model.demand = pyo.Constraint(
        range(4), rule=lambda m, t: (DEMANDS[t] + 2, m.made[t] + m.bought[t] + m.fee, 20)
    )
    cost = (
        4 * model.size + 3 * sum(model.bought.values()) + sum(model.made.values()) / 8 + model.fee
    )
    model.cost = pyo.Objective(expr=sign * cost, sense=sign)
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


@pytest.mark.parametrize("sign", [1, -1])
def test_pyomo_gets_the_values_and_duals_of_highs(sign):
    ours, theirs = pyomo_plant(sign), pyomo_plant(sign)
    results = pyo.SolverFactory("gainflow").solve(ours, options={"gap": 1e-8})
    pyo.assert_optimal_termination(results)
    pyo.SolverFactory("appsi_highs").solve(theirs)
    assert results.problem.lower_bound == pytest.approx(theirs.cost())
    for kind, read in [
        (pyo.Var, lambda model, it: (it.value, model.rc.get(it, 0))),
        (pyo.Constraint, lambda model, it: model.dual[it]),
    ]:
        found, expected = (
            [read(model, it) for it in model.component_data_objects(kind)]
            for model in (ours, theirs)
        )
        np.testing.assert_allclose(found, expected, atol=1e-8)


def test_pyomo_loads_later_and_hears_of_every_verdict():
    solver, model = pyo.SolverFactory("gainflow"), pyomo_plant()
    results = solver.solve(model, load_solutions=False)
    assert model.size.value is None
    model.solutions.load_from(results)
    assert model.size.value == pytest.approx(8.125)
    assert solver.solve(pyomo_plant(most=1)).solver.termination_condition == "infeasible"
    model.cost.expr = -model.size
    assert solver.solve(model).solver.termination_condition == "unbounded"
    model.cost.expr = model.size**2
    with pytest.raises(ValueError, match="cost is not linear"):
        solver.solve(model)
    model.choice = pyo.SOSConstraint(var=model.made, sos=1)
    with pytest.raises(ValueError, match="SOSConstraint"):
        solver.solve(model)


def test_a_kernel_model_is_solved():
    block = kernel.block()
    block.x, block.y = kernel.variable(lb=0, ub=10), kernel.variable(lb=0)
    block.farm = kernel.constraint(0.75 * block.x + block.y >= 12)
    block.cost = kernel.objective(block.x + 4 * block.y)
    block.dual = kernel.suffix(direction=kernel.suffix.IMPORT)
    pyo.SolverFactory("gainflow").solve(block)
    assert (block.cost(), block.dual[block.farm]) == (28, 4)


def oemof_island():
    hours = island.weather()[:72]
    system = solph.EnergySystem(timeindex=hours.index, infer_last_interval=True)
    bus, parts = solph.Bus("power"), solph.components
    wind = solph.Flow(fix=hours["wind"], nominal_capacity=solph.Investment(ep_costs=1100))
    system.add(
        bus,
        parts.Sink("demand", inputs={bus: solph.Flow(fix=hours["demand"], nominal_capacity=1)}),
        parts.Sink("excess", inputs={bus: solph.Flow()}),
        parts.Source("wind", outputs={bus: wind}),
        parts.Source("diesel", outputs={bus: solph.Flow(variable_costs=220)}),
        parts.GenericStorage(
            "battery",
            inputs={bus: solph.Flow()},
            outputs={bus: solph.Flow()},
            loss_rate=0.002,
            inflow_conversion_factor=0.9,
            nominal_capacity=solph.Investment(ep_costs=60),
        ),
    )
    return solph.Model(system)


def test_oemof_gets_the_optimum_of_highs():
    ours, theirs = oemof_island(), oemof_island()
    results = ours.solve(solver="gainflow")
    assert results["objective"] == pytest.approx(theirs.solve("highs")["objective"], rel=1e-6)
    assert len(results["flow"]) == 72
