"""How much wind, sun and battery an island should build, in PyPSA. Plots the plan.

usage: island.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pypsa

import gainflow.pypsa

DAYS = 14


def weather() -> pd.DataFrame:
    """Made-up hours: the demand in MW, and what a MW of wind or of sun yields."""
    hours, random = np.arange(24 * DAYS), np.random.default_rng(4)
    gusts = np.convolve(random.normal(size=len(hours) + 35), np.hanning(36), "valid")
    clear = np.repeat(random.uniform(0.35, 0.9, DAYS), 24)
    columns = {
        "demand": 10 - 3 * np.cos(2 * np.pi * (hours - 3) / 24),
        "wind": np.clip(0.35 + 0.08 * gusts, 0, 1),
        "sun": clear * np.maximum(0, -np.cos(2 * np.pi * hours / 24)),
    }
    return pd.DataFrame(columns, index=pd.date_range("2030-04-01", periods=len(hours), freq="h"))


def build() -> pypsa.Network:
    """The island, with a diesel plant that may meet a twentieth of its demand."""
    hours, n = weather(), pypsa.Network()
    n.set_snapshots(hours.index)
    n.add("Carrier", ["AC", "wind", "sun", "battery"])
    n.add("Carrier", "diesel", co2_emissions=0.7)
    n.add("Bus", "island", carrier="AC")
    n.add("Load", "demand", bus="island", p_set=hours["demand"])
    n.add("Generator", "diesel", bus="island", carrier="diesel", p_nom=8, marginal_cost=220)
    # Capital costs are for one MW and the fortnight.
    chosen = {"bus": "island", "p_nom_extendable": True}
    for name, cost in [("wind", 5200), ("sun", 2100)]:
        n.add("Generator", name, carrier=name, p_max_pu=hours[name], capital_cost=cost, **chosen)
    battery = {"max_hours": 4, "efficiency_store": 0.92, "cyclic_state_of_charge": True}
    n.add("StorageUnit", "battery", carrier="battery", capital_cost=3400, **battery, **chosen)
    n.add("GlobalConstraint", "CO2", sense="<=", constant=0.7 * 0.05 * hours["demand"].sum())
    return n


def plot(n: pypsa.Network, path: str) -> None:
    """The hourly supply by source, and the battery's level."""
    battery = n.storage_units_t.p["battery"]
    supply = n.generators_t.p[["wind", "sun", "diesel"]].assign(battery=battery.clip(lower=0))
    sizes = pd.concat([n.generators.p_nom_opt, n.storage_units.p_nom_opt])
    labels = [f"{name}, {sizes[name]:.1f} MW" for name in supply]
    figure, (above, below) = plt.subplots(2, sharex=True, figsize=(10, 5), height_ratios=[3, 1])
    colours = ["steelblue", "gold", "dimgrey", "seagreen"]
    above.stackplot(n.snapshots, supply.to_numpy().T, labels=labels, colors=colours)
    above.plot(n.snapshots, n.loads_t.p["demand"], color="black", label="demand")
    above.set_ylabel("MW")
    above.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    below.fill_between(n.snapshots, n.storage_units_t.state_of_charge["battery"], color="seagreen")
    below.set_ylabel("stored MWh")
    figure.autofmt_xdate()
    figure.savefig(path, bbox_inches="tight")


if __name__ == "__main__":
    island = build()
    print(*gainflow.pypsa.optimize(island, include_objective_constant=False))
    print(pd.concat([island.generators.p_nom_opt, island.storage_units.p_nom_opt]).round(2))
    print(f"a tonne of CO2 is worth {-island.global_constraints.mu['CO2']:.0f}")
    plot(island, sys.argv[1] if len(sys.argv) > 1 else "island.png")
