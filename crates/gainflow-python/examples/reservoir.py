"""A year of one reservoir, from data frames to a plot: `python reservoir.py plan.png`."""

import sys

import pandas as pd

import gainflow

MONTHS = pd.DataFrame(
    {
        "inflow": [12, 25, 48, 70, 64, 52, 38, 22, 10, 5, 4, 6],
        "town": [14, 13, 12, 12, 12, 13, 15, 17, 20, 22, 22, 18],
        "farms": [10, 0, 0, 0, 0, 6, 18, 32, 44, 50, 42, 24],
        "evaporation": [0.02, 0.01, 0.01, 0.01, 0.01, 0.01, 0.02, 0.03, 0.04, 0.05, 0.05, 0.03],
    },
    index=["Oct", "Nov", "Dec", "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep"],
)
CAPACITY = 220
CARRY_OVER = 60
RIVER_MINIMUM = 3


def build() -> gainflow.Network:
    """A node a month. The last month's storage leaves the model, as every use of water does."""
    month = MONTHS.index.to_series()
    uses: dict[str, dict[str, object]] = {
        "storage": {
            "to": month.shift(-1),
            "cost": 0,
            "lower": [0] * 11 + [CARRY_OVER],
            "upper": CAPACITY,
            "gain": 1 - MONTHS["evaporation"],
        },
        "town": {"cost": -9, "upper": MONTHS["town"]},
        "farms": {"cost": -2, "upper": MONTHS["farms"]},
        "river": {"lower": RIVER_MINIMUM},
    }
    arcs = pd.concat(
        pd.DataFrame({"name": f"{use} " + month, "from": month, **columns})
        for use, columns in uses.items()
    )
    supply = MONTHS["inflow"].where(month != "Oct", MONTHS["inflow"] + CARRY_OVER)
    nodes = pd.DataFrame({"node": month, "supply": supply})
    return gainflow.Network.from_frames(arcs.reset_index(drop=True), nodes.reset_index(drop=True))


def monthly(result: gainflow.Result) -> pd.DataFrame:
    """A column for each use, and one for what more water would be worth."""
    if result.arcs is None or result.nodes is None:
        raise SystemExit(result.explain())
    arcs = result.arcs.assign(use=result.arcs["arc"].str.split().str[0])
    table = arcs.pivot(index="from", columns="use", values="flow").reindex(MONTHS.index)
    return table.assign(value=result.nodes.set_index("node")["potential"])


def plot(table: pd.DataFrame, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 6), layout="constrained")
    storage, releases, value = figure.subplots(3, sharex=True)
    table[["town", "farms", "river"]].plot.bar(ax=releases, stacked=True, ylabel="releases")
    table["storage"].plot(ax=storage, marker="o", ylabel="storage", ylim=(0, 1.1 * CAPACITY))
    table["value"].plot(ax=value, marker="o", ylabel="value of water", xlim=(-0.5, 11.5))
    value.set_xticks(range(len(table)), table.index)
    figure.savefig(path)


if __name__ == "__main__":
    plan = monthly(gainflow.solve(build()))
    print(plan.round(2))
    plot(plan, sys.argv[1] if len(sys.argv) > 1 else "reservoir.png")
