"""The installed SciPy's own tests of `linprog`, run against ours."""

import pytest
import scipy.optimize
from scipy.optimize.tests import test_linprog as suite

import gainflow

globals().update({name: it for name, it in vars(suite).items() if name.lower().startswith("test")})

pytestmark = pytest.mark.filterwarnings(
    "ignore:SciPy has deprecated", "ignore::scipy.optimize.OptimizeWarning"
)

OLD_METHODS = {"simplex", "revised simplex", "interior-point"}

# What these tests ask is no part of solving a network. Each must fail, or it leaves the table.
NOT_OURS = {
    "test_bug_17380": "branching",
    **{f"test_mip{it}": "branching" for it in (1, 2, 3, 6, "_rel_gap_passdown")},
    "test_marginals": "the same last bit of the objective when a slack row moves",
    "TestLinprogHiGHSIPM.test_crossover": "a crossover",
    "TestLinprogSimplexDefault.test_bug_8174_low_tol": "that SciPy's simplex gives up",
    "TestLinprogSimplexNoPresolve.test_bug_8174_low_tol": "that SciPy's simplex gives up",
    "test_semi_continuous": "branching",
    "test_highs_status_message": "HiGHS's name in the message",
    "TestLinprogSimplexDefault.test_cyclic_bland": "that SciPy's simplex cycles",
    "TestLinprogSimplexNoPresolve.test_cyclic_bland": "that SciPy's simplex cycles",
    "TestLinprogSimplexNoPresolve.test_bounds_infeasible_2": "that SciPy's simplex crashes",
    "TestLinprogSimplexNoPresolve.test_bug_6139_low_tol": "that SciPy's simplex gives up",
    "TestLinprogRSCommon.test_unbounded_below_no_presolve_corrected": "that it gives up",
    "TestLinprogRSBland.test_unbounded_below_no_presolve_corrected": "that it gives up",
}
NOT_OURS_WITH_OLD_METHODS = {
    **{
        f"test_{it}": "a start at x0"
        for it in (
            "nontrivial_problem_with_guess",
            "nontrivial_problem_with_bad_guess",
            "nontrivial_problem_with_bounded_variables",
            "nontrivial_problem_with_unbounded_variables",
            "nontrivial_problem_with_negative_unbounded_variable",
            "redundant_constraints_with_guess",
        )
    },
    "test_callback": "a callback",
    "test_unbounded_no_nontrivial_constraints_1": "their presolve's message",
    "test_unbounded_no_nontrivial_constraints_2": "their presolve's message",
}


@pytest.fixture(autouse=True)
def ours(request, monkeypatch):
    monkeypatch.setattr(suite, "linprog", gainflow.linprog)
    monkeypatch.setattr(scipy.optimize, "linprog", gainflow.linprog)
    name, group = request.node.originalname, request.cls
    wish = NOT_OURS.get(name) or NOT_OURS.get(f"{getattr(group, '__name__', '')}.{name}")
    if getattr(group, "method", None) in OLD_METHODS:
        wish = wish or NOT_OURS_WITH_OLD_METHODS.get(name)
        if name == "test_zero_column_2" and "NoPresolve" not in group.__name__:
            wish = "their presolve's verdict"
        if name == "test_sparse_constraints" and "simplex" in group.method:
            wish = "that sparse matrices are refused"
    if wish:
        request.applymarker(pytest.mark.xfail(reason=f"it asks for {wish}", strict=True))
