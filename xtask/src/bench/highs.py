"""Time HiGHS on an MPS file, and print JSON.

FILE METHOD LIMIT    prints [solve seconds, optimum or null, read seconds].
FILE warm SCENARIOS  prints [seconds, optimum or null] for each scenario in that JSON file.
"""

import json
import os
import sys
import threading
import time

import highspy

path, mode, argument = sys.argv[1:]
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def optimum():
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return highs.getObjectiveValue()


def solve_after(edits):
    for method, *arguments in edits:
        getattr(highs, method)(*arguments)
    highs.run()


def scenario(edits, undo):
    result = [timed(lambda: solve_after(edits)), optimum()]
    # Going back is not timed, and leaves HiGHS a factored optimal basis to start the next from.
    solve_after(undo)
    return result


def give_up(seconds):
    print(json.dumps([seconds, None, read_seconds]), flush=True)
    os._exit(0)


read_seconds = timed(lambda: highs.readModel(path))
if mode == "warm":
    highs.setOptionValue("solver", "simplex")
    highs.run()
    with open(argument) as scenarios:
        print(json.dumps([scenario(*pair) for pair in json.load(scenarios)]))
else:
    highs.setOptionValue("solver", mode)
    highs.setOptionValue("time_limit", float(argument))
    # HiGHS can overrun its own limit by minutes.
    patience = float(argument) + 1
    watchdog = threading.Timer(patience, give_up, [patience])
    watchdog.start()
    seconds = timed(highs.run)
    watchdog.cancel()
    print(json.dumps([seconds, optimum(), read_seconds]))
