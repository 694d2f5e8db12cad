import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from conftest import random_arrays
from gainflow import Network, Solver, solve


@pytest.fixture(scope="module")
def medium():
    return Network(**random_arrays(1, nodes=300, arcs=1500))


def test_limits_are_statuses(medium):
    stopped = solve(medium, iteration_limit=5)
    assert (stopped.status, stopped.objective, stopped.flows) == ("iteration_limit", None, None)
    assert solve(medium, time_limit=0).status == "time_limit"
    assert solve(medium, time_limit=float("inf"), iteration_limit=10**30).status == "optimal"
    solver = Solver(medium, iteration_limit=5)
    assert solver.solve().status == "iteration_limit"
    assert solver.solve(iteration_limit=None).status == "optimal"


@pytest.mark.parametrize(
    "setting",
    [
        {"threads": -1},
        {"threads": 1.5},
        {"time_limit": float("nan")},
        {"iteration_limit": "9"},
        {"tolerance": 0.5},
        {"progress": True},
    ],
)
def test_a_bad_setting_is_named(medium, setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        solve(medium, **setting)


def test_an_unknown_keyword_or_no_network_is_a_type_error(medium):
    with pytest.raises(TypeError, match="timelimit"):
        Solver(medium, timelimit=1)
    with pytest.raises(TypeError, match=r"must be a gainflow\.Network, not str"):
        solve("links.csv")


def test_progress_comes_in_the_calling_thread(medium):
    heard = []
    result = solve(medium, progress=lambda now: heard.append((threading.current_thread(), now)))
    assert {thread for thread, _ in heard} == {threading.current_thread()}
    iterations = [now.iterations for _, now in heard]
    assert iterations == sorted(iterations)
    assert 0 < iterations[-1] <= result.iterations


def test_an_exception_from_progress_ends_the_solve_and_leaves_the_solver_usable(medium):
    solver = Solver(medium)
    with pytest.raises(ZeroDivisionError):
        solver.solve(progress=lambda _: 1 / 0)
    assert solver.solve().objective == pytest.approx(solve(medium).objective)


def test_another_thread_runs_during_a_solve_and_its_ctrl_c_stops_it():
    solver = Solver(Network(**random_arrays(1, nodes=50_000, arcs=300_000)))
    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    # A job in a shell's background inherits a disposition that ignores the signal.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            solver.solve()
            timer.join()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert solver.solve(iteration_limit=0).status == "iteration_limit", "it ran to its end"


def test_threads_can_share_a_network_and_a_solver(medium):
    solver, expected = Solver(medium), solve(medium).objective
    with ThreadPoolExecutor(4) as pool:
        tasks = [pool.submit(solver.solve) for _ in range(4)]
        tasks += [pool.submit(solve, medium) for _ in range(4)]
    assert [task.result().objective for task in tasks] == pytest.approx([expected] * 8)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_solves_after_its_parent_used_every_core():
    block, row, column = np.indices((4, 100, 100)).reshape(3, -1)
    cost = np.random.default_rng(1).random(len(block))
    supply = np.tile(np.repeat([1, -1], 100), 4)
    network = Network(200 * block + row, 200 * block + 100 + column, cost, supply=supply)
    expected = solve(network).objective
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve, [network]).get(timeout=120).objective == expected


def test_only_numpy_is_required():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "scipy", "networkx", "pulp"]))
import gainflow
result = gainflow.solve(gainflow.Network(-1, 0, cost=2, supply=-3))
print(result.objective, gainflow.linprog([1], bounds=(4, 5)).fun, "<svg" in result._repr_html_())
for part in [lambda: result.arcs, lambda: gainflow.pulp, lambda: gainflow.networkx]:
    try:
        part()
    except ModuleNotFoundError as error:
        print(str(error).partition(": ")[2])
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    installs = [f"pip install {name}" for name in ["pandas", "pulp", "networkx"]]
    assert printed.splitlines() == ["6.0 4.0 True", *installs]
