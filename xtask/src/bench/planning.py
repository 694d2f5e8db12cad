"""Time a peer on a linear program, on one thread and without reading it.

FILE PEER LIMIT prints JSON: null if the peer is not installed, or else [seconds, optimum or null].
The peers are HiGHS's simplex, ipx and hipo, and clarabel. An interior point ends at a gap of 1e-6.
"""

import json
import os
import sys
import threading
import time

import highspy

path, peer, limit = sys.argv[1], sys.argv[2], float(sys.argv[3])
highs = highspy.Highs()
for option, value in {"output_flag": False, "threads": 1, "solve_relaxation": True}.items():
    highs.setOptionValue(option, value)


finishing = threading.Lock()


def finish(answer):
    """The solve and the timer may both get here, and only the first may speak."""
    finishing.acquire()
    print(json.dumps(answer), flush=True)
    os._exit(0)


def by_highs():
    highs.setOptionValue("run_crossover", "choose")
    highs.setOptionValue("ipm_optimality_tolerance", 1e-6)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return highs.getObjectiveValue()


def by_clarabel():
    """It has no presolve, so it is given that of HiGHS."""
    highs.presolve()
    lp = highs.getPresolvedLp()
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    stored, width = lp.a_matrix_, lp.num_col_
    matrix = sparse.csc_matrix((stored.value_, stored.index_, stored.start_), (lp.num_row_, width))
    matrix = sparse.vstack([matrix, sparse.identity(width)], format="csr")
    lower = np.concatenate([lp.row_lower_, lp.col_lower_])
    upper = np.concatenate([lp.row_upper_, lp.col_upper_])
    parts = [
        (1, upper, lower == upper),
        (1, upper, (lower < upper) & (upper < np.inf)),
        (-1, lower, (lower < upper) & (lower > -np.inf)),
    ]
    rows = sparse.vstack([way * matrix[chosen] for way, _, chosen in parts], format="csc")
    sides = np.concatenate([way * side[chosen] for way, side, chosen in parts])
    equations = int(parts[0][2].sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(sides) - equations)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 1000
    settings.tol_gap_rel, settings.time_limit = 1e-6, limit
    costs, no_squares = sign * np.array(lp.col_cost_), sparse.csc_matrix((width, width))
    found = clarabel.DefaultSolver(no_squares, costs, rows, sides, cones, settings).solve()
    if found.status == clarabel.SolverStatus.Solved:
        return sign * found.obj_val + lp.offset_


if peer == "clarabel":
    try:
        import clarabel
        import numpy as np
        from scipy import sparse
    except ImportError:
        finish(None)
elif highs.setOptionValue("solver", peer) != highspy.HighsStatus.kOk:
    finish(None)
highs.readModel(path)
# HiGHS can overrun its own limit by minutes.
threading.Timer(limit, finish, [[limit, None]]).start()
start = time.perf_counter()
optimum = by_clarabel() if peer == "clarabel" else by_highs()
finish([time.perf_counter() - start, optimum])
