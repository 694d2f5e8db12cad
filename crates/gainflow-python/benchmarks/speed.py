"""Times the package beside its own solver, SciPy and networkx. See docs/performance.md."""

import argparse
import math
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.optimize
import scipy.sparse

import gainflow

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
import year_by_year


class Run(NamedTuple):
    wall: float
    cpu: float
    value: Any
    """What the run with the least wall time returned."""


def best(repeats: int, *works: Callable[[], Any]) -> list[Run]:
    """The least times of each piece of work. They take turns, so a busy spell hits all alike."""
    runs = [Run(math.inf, math.inf, None)] * len(works)
    for _ in range(repeats):
        for place, work in enumerate(works):
            wall, cpu = time.perf_counter(), time.process_time()
            value = work()
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            fastest = min(Run(wall, cpu, value), runs[place], key=lambda run: run.wall)
            runs[place] = fastest._replace(cpu=min(cpu, runs[place].cpu))
    return runs


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} | By CPU time |\n|---|--:|--:|--:|--:|")


def report(case: str, run: Run, base: Run) -> None:
    times = f"{run.wall * 1000:,.1f} | {base.wall * 1000:,.1f}"
    print(f"| {case} | {times} | {run.wall / base.wall:.2f} | {run.cpu / base.cpu:.2f} |")


def agree(ours: float | None, theirs: float | None) -> None:
    if ours is None or theirs is None or not math.isclose(ours, theirs, rel_tol=1e-7):
        raise SystemExit(f"the optima differ: {ours} and {theirs}")


def at_tails(network: gainflow.Network, are_links: bool) -> dict[str, Any]:
    """The arguments of `Network` for what was read."""
    unit = network.gain if are_links else 1
    same = {name: getattr(network, name) for name in ["tail", "head", "gain", "supply"]}
    bounds = {"lower": network.lower / unit, "upper": network.upper / unit}
    return same | bounds | {"cost": network.cost * unit}


def as_program(arrays: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `linprog`."""
    arcs, supply = np.arange(len(arrays["tail"])), arrays["supply"]
    rows = np.concatenate([arrays["tail"], arrays["head"]]) + 1
    entries = np.concatenate([np.ones(len(arcs)), -arrays["gain"]]), (rows, np.tile(arcs, 2))
    matrix = scipy.sparse.csr_array(entries, shape=(len(supply) + 1, len(arcs)))[1:]
    bounds = np.column_stack([arrays["lower"], arrays["upper"]])
    return {"c": arrays["cost"], "A_eq": matrix, "b_eq": supply, "bounds": bounds}


def as_graph(network: gainflow.Network) -> nx.MultiDiGraph:
    """For a network of whole numbers, without gains. Lower bounds move into the demands."""
    demand = -network.supply
    np.add.at(demand, network.tail, network.lower)
    np.subtract.at(demand, network.head, network.lower)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": int(it)}) for node, it in enumerate(demand))
    room = network.upper - network.lower
    for arc, ends in enumerate(zip(network.tail.tolist(), network.head.tolist(), strict=True)):
        capacity = {} if math.isinf(room[arc]) else {"capacity": int(room[arc])}
        graph.add_edges_from([ends], weight=int(network.cost[arc]), **capacity)
    return graph


def overheads(year: Path, horizon: Path | None, repeats: int) -> None:
    frame = pd.read_csv(year)
    network = gainflow.Network.from_frames(frame)
    arrays, from_frame = at_tails(network, are_links=True), gainflow.Network.from_frames

    def solved(network: gainflow.Network, *fields: str) -> float:
        result = gainflow.solve(network)
        for field in fields:
            getattr(result, field)
        return result.solve_seconds

    cases = {
        "frame to result": lambda: solved(from_frame(frame), "flows", "potentials"),
        "arrays to result": lambda: solved(gainflow.Network(**arrays), "flows", "potentials"),
        "frame to both result frames": lambda: solved(from_frame(frame), "arcs", "nodes"),
    }
    cold, *runs = best(10 * repeats, lambda: solved(network), *cases.values())
    heading("Work", "ms", "`solve_seconds`, ms", "Ratio")
    for case, run in zip(cases, runs, strict=True):
        report(case, run, Run(run.value, cold.cpu, None))
    if horizon is not None:
        # A network keeps the arrays that it has handed out, so each run reads its own.
        tables = (year_by_year.read(str(horizon)) for _ in range(repeats))
        runs = [best(1, partial(count_years, table))[0] for table in tables]
        least = Run(min(it.wall for it in runs), min(it.cpu for it in runs), None)
        report(f"{runs[0].value} years, one at a time", least, Run(cold.value, cold.cpu, None))


def count_years(table: gainflow.Network) -> int:
    return sum(1 for _ in year_by_year.solve_years(table))


def leads(paths: list[Path], repeats: int) -> None:
    heading("Peer, network", "Peer, ms", "gainflow, ms", "Lead")
    for path in paths:
        network = gainflow.read(path)
        program = as_program(at_tails(network, are_links=path.suffix == ".csv"))
        # Without a limit, HiGHS can spend minutes on what it solves in a second with one.
        program["options"] = {"time_limit": 40}
        functions = scipy.optimize.linprog, gainflow.linprog
        theirs, ours = best(repeats, *(partial(it, **program) for it in functions))
        agree(ours.value.fun, theirs.value.fun)
        report(f"SciPy, {path.stem}", theirs, ours)
        if path.suffix == ".min":
            simplex = partial(nx.network_simplex, as_graph(network))
            theirs, ours = best(repeats, simplex, partial(simplex, backend="gainflow"))
            agree(ours.value[0], theirs.value[0])
            report(f"networkx, {path.stem}", theirs, ours)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--year", type=Path, help="a CALVIN link table of one year")
    parser.add_argument("--horizon", type=Path, help="one of many years, to go with --year")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("files", type=Path, nargs="*", help="CALVIN .csv, DIMACS .min or .gmin")
    arguments = parser.parse_args()
    if arguments.year is not None:
        overheads(arguments.year, arguments.horizon, arguments.repeats)
    if arguments.files:
        leads(arguments.files, arguments.repeats)
