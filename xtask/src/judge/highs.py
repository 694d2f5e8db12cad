"""Read text in the format gmin or mps on standard input; print HiGHS's status and objective."""

import math
import sys
import tempfile

import highspy

highs = highspy.Highs()
for option, value in {"output_flag": False, "threads": 1, "time_limit": 60.0}.items():
    highs.setOptionValue(option, value)


def read_gmin():
    rows = [line.split() for line in sys.stdin]
    nodes = int(rows[0][2])
    supplies = [0.0] * nodes
    for _, node, supply in (row for row in rows if row[0] == "n"):
        supplies[int(node) - 1] = float(supply)
    highs.addRows(nodes, supplies, supplies, 0, [], [], [])
    for _, tail, head, *numbers in (row for row in rows if row[0] == "a"):
        lower, upper, cost, gain = map(float, numbers)
        column = {int(tail) - 1: 1.0}
        column[int(head) - 1] = column.get(int(head) - 1, 0.0) - gain
        column.pop(-1, None)
        highs.addCol(cost, lower, upper, len(column), list(column), list(column.values()))


def read_mps():
    with tempfile.NamedTemporaryFile("w", suffix=".mps") as file:
        file.write(sys.stdin.read())
        file.flush()
        highs.readModel(file.name)
    # Its tolerances are absolute, and these programs come in any units.
    highs.setOptionValue("primal_feasibility_tolerance", 1e-9)
    highs.setOptionValue("dual_feasibility_tolerance", 1e-10)
    largest = max(map(abs, highs.getLp().col_cost_), default=0.0)
    highs.setOptionValue("user_objective_scale", max(0, -math.frexp(largest)[1]))


{"gmin": read_gmin, "mps": read_mps}[sys.argv[1]]()
highs.run()
print(highs.getModelStatus().name, repr(highs.getObjectiveValue()))
