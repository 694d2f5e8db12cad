import math

import pulp
import pytest

import gainflow
from gainflow.pulp import GAINFLOW, ModelError

# These tests run with PuLP 3 and with PuLP 4, which needs Python 3.12 and has its own environment.
IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
OPTIMAL, INFEASIBLE, UNBOUNDED = 1, -1, -2

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def variable(problem, *arguments, **keywords):
    return (problem.add_variable if IS_PULP_4 else pulp.LpVariable)(*arguments, **keywords)


def status(problem, solver):
    outcome = problem.solve(solver)
    if IS_PULP_4:
        assert outcome.has_solution == (outcome.status == OPTIMAL)
        return outcome.status
    assert outcome == problem.status
    assert (problem.sol_status == pulp.LpSolutionOptimal) == (outcome == OPTIMAL)
    return outcome


def workshop(sense=pulp.LpMaximize, wood=14, category="Continuous"):
    problem = pulp.LpProblem("workshop", sense)
    x, y, z = (variable(problem, name, 0, cat=category) for name in "xyz")
    problem += -sense * (3 * x + 2 * y + z + 7)
    rows = [2 * x + 4 * y + 9 * z <= 20, -5 * x - y >= -wood, x <= 6]
    for row in rows:
        problem += row
    return problem, (x, y, z), problem.constraints() if IS_PULP_4 else rows


@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
def test_values_duals_and_reduced_costs_are_set(sense):
    problem, variables, rows = workshop(sense)
    assert status(problem, GAINFLOW()) == OPTIMAL
    assert pulp.value(problem.objective) == pytest.approx(-sense * 21)
    assert problem.solverModel.objective == pytest.approx(-sense * 21)
    assert [it.value() for it in variables] == pytest.approx([2, 4, 0])
    assert [-sense * it.dj for it in variables] == pytest.approx([0, 0, -2.5])
    assert [-sense * it.pi for it in rows] == pytest.approx([7 / 18, -4 / 9, 0])
    assert [it.slack for it in rows] == pytest.approx([0, 0, 4])


def test_integer_variables_are_refused_unless_whole_or_relaxed():
    whole, variables, _ = workshop(category="Integer")
    assert status(whole, GAINFLOW()) == OPTIMAL
    assert [it.value() for it in variables] == [2, 4, 0]
    broken, variables, _ = workshop(wood=15, category="Integer")
    with pytest.raises(pulp.PulpSolverError, match=r"integer variable x is 2\.22.*mip=False"):
        broken.solve(GAINFLOW())
    assert variables[0].value() is None
    assert status(broken, GAINFLOW(mip=False)) == OPTIMAL
    assert variables[0].value() == pytest.approx(20 / 9)


def test_no_optimum_clears_the_last_one():
    problem, (x, y, _), rows = workshop()
    problem.solve(GAINFLOW())
    problem += x >= 3, "order"
    assert status(problem, GAINFLOW()) == INFEASIBLE
    assert x.value() is None
    assert all(math.isnan(it) if IS_PULP_4 else it is None for it in [y.dj, rows[0].pi])
    assert "order" in problem.solverModel.explain()


def test_unbounded_stopped_and_aimless_models():
    problem, _, _ = workshop()
    stopped = pulp.LpSolveStatus.IterationLimit if IS_PULP_4 else pulp.LpStatusNotSolved
    assert status(problem, GAINFLOW(iteration_limit=0).copy()) == stopped
    problem.objective += variable(problem, "free")
    assert status(problem, GAINFLOW()) == UNBOUNDED
    aimless = pulp.LpProblem("aimless")
    x, y = (variable(aimless, name, 0) for name in "xy")
    aimless += x + y == 3
    assert status(aimless, GAINFLOW()) == OPTIMAL
    assert x.value() + y.value() == 3


def test_a_model_far_from_a_network_names_its_variables():
    problem = pulp.LpProblem("far", pulp.LpMaximize)
    xs = [variable(problem, f"x{column}", 0) for column in range(210)]
    problem += pulp.lpSum(xs)
    for row in range(210):
        problem += pulp.lpSum((1 + (row + 7) * at**2 % 1009) * x for at, x in enumerate(xs)) <= 1
    with pytest.raises(ModelError, match='like "x0"'):
        problem.solve(gainflow.pulp.GAINFLOW())


def test_the_keywords_of_other_solvers_are_accepted(tmp_path):
    log = tmp_path / "solve.log"
    solver = GAINFLOW(gapRel=0.01, warmStart=True, logPath=str(log), keepFiles=False, options=[])
    assert status(workshop()[0], solver.copy()) == OPTIMAL
    assert "optimal" in log.read_text()


def test_special_ordered_sets_are_refused_unless_relaxed():
    problem, (x, y, _), _ = workshop()
    if IS_PULP_4:
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "either", {x: 1, y: 2})
    else:
        problem.sos1["either"] = {x: 1, y: 2}
    with pytest.raises(ModelError, match="special ordered sets"):
        problem.solve(GAINFLOW())
    assert status(problem, GAINFLOW(mip=False)) == OPTIMAL


@pytest.mark.skipif(not IS_PULP_4, reason="PuLP 3 has no register and no statistics")
def test_pulp_4_finds_the_solver_by_name_and_solves_again_after_edits():
    problem, (x, _, z), rows = workshop()
    solver = pulp.getSolverFromDict(GAINFLOW(timeLimit=9, threads=1).toDict())
    assert problem.solve(solver).objective == pytest.approx(21)
    problem.remove_variables([z])
    rows[0].changeRHS(38)
    statistics = problem.resolve()
    assert (statistics.solver, statistics.objective) == ("GAINFLOW", pytest.approx(28))
    assert x.value() == pytest.approx(1)


def test_a_plant_is_sized():
    problem = pulp.LpProblem("plant")
    size = variable(problem, "size", 0)
    made, bought = ([variable(problem, f"{it}{hour}", 0) for hour in range(4)] for it in "mb")
    problem += 7 * size + 3 * pulp.lpSum(bought)
    for hour, demand in enumerate([2, 9, 4, 6]):
        problem += made[hour] <= size
        problem += made[hour] + bought[hour] == demand
    assert status(problem, GAINFLOW(gap=1e-8)) == OPTIMAL
    assert (size.value(), problem.objective.value()) == pytest.approx((4, 49))
