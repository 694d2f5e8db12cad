import doctest
import re
import runpy
import sys

import numpy as np
import pandas as pd
import pytest
from dask.distributed import Client, LocalCluster

import gainflow
import reservoir
import scenarios
import year_by_year
from conftest import PACKAGE, REPOSITORY


def run(monkeypatch, example, *arguments):
    monkeypatch.setattr(sys, "argv", [example, *map(str, arguments)])
    return runpy.run_path(str(PACKAGE / "examples" / example), run_name="__main__")


def test_the_reservoir_balances_and_is_plotted(monkeypatch, tmp_path):
    plan = run(monkeypatch, "reservoir.py", tmp_path / "plan.png")["plan"]
    months = reservoir.MONTHS
    kept = plan["storage"] * (1 - months["evaporation"])
    arrives = kept.shift(fill_value=reservoir.CARRY_OVER) + months["inflow"]
    assert plan.drop(columns="value").sum(axis=1).to_numpy() == pytest.approx(arrives.to_numpy())
    assert plan["town"].tolist() == months["town"].tolist()
    assert plan["farms"].sum() < months["farms"].sum()
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


def test_the_years_together_are_a_feasible_plan_without_foresight(links):
    table = gainflow.Network.from_frames(links)
    years = list(year_by_year.solve_years(table))
    assert [it.year for it in years] == [2001, 2002, 2003]
    flows = np.full(len(links), np.nan)
    for year in years:
        flows[year.links] = year.flows
    fixed = gainflow.Network.from_frames(links.assign(lower_bound=flows, upper_bound=flows))
    total = sum(year.objective for year in years)
    assert gainflow.solve(fixed).objective == pytest.approx(total)
    assert np.all((table.lower - 1e-9 <= flows) & (flows <= table.upper + 1e-9))
    assert total > gainflow.solve(table).objective + 1
    assert years[0].carried >= 20


def test_year_by_year_prints_a_line_a_year(monkeypatch, capsys, links, tmp_path):
    links.to_csv(tmp_path / "links.csv.xz", index=False)
    printed = []
    for path in [PACKAGE / "examples" / "links.csv", tmp_path / "links.csv.xz"]:
        run(monkeypatch, "year_by_year.py", path)
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1]
    assert [line[:4] for line in printed[0].splitlines()] == ["year", "2001", "2002", "2003"]


def test_a_cluster_gives_the_answers_of_cold_solves():
    network = reservoir.build()
    supplies = scenarios.draw_supplies(network, 120)
    local = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with local, Client(local) as client:
        outcomes = scenarios.solve_all(client, network, supplies)
    arcs = network.tail, network.head, network.cost, network.lower, network.upper, network.gain
    rows = supplies[network.node_names].to_numpy()
    cold = [gainflow.solve(gainflow.Network(*arcs, supply)) for supply in rows]
    assert outcomes["status"].tolist() == [it.status for it in cold]
    expected = pd.Series([it.objective for it in cold], name="objective", dtype=float)
    pd.testing.assert_series_equal(outcomes["objective"], expected)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/planning.md"])
def test_the_manual_does_what_it_shows(page, monkeypatch):
    monkeypatch.chdir(REPOSITORY)
    text = (REPOSITORY / page).read_text(encoding="utf-8")
    assert "```python" not in text, "only pycon blocks are run"
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, page, page, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.DocTestRunner(optionflags=flags).run(examples)
    assert (failed, tried > 0) == (0, True)


def test_the_packages_description_does_what_it_shows():
    failed, tried = doctest.testfile(str(PACKAGE / "README.md"), False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_the_packages_docstring_does_what_it_shows():
    failed, tried = doctest.testmod(gainflow)
    assert (failed, tried > 0) == (0, True)


def test_the_island_is_sized_and_plotted(monkeypatch, tmp_path):
    n = run(monkeypatch, "island.py", tmp_path / "plan.png")["island"]
    supply = n.generators_t.p.sum(axis=1) + n.storage_units_t.p["battery"]
    assert supply.to_numpy() == pytest.approx(n.loads_t.p["demand"].to_numpy())
    assert min(*n.generators.p_nom_opt, *n.storage_units.p_nom_opt) > 1
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")
