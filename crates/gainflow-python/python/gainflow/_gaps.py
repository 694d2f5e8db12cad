"""Warnings for missing values in frames, where the default would make something free or nothing.

pandas leaves NaN where a `merge` finds no partner, so there it seldom means what an empty cell
does in a file.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import OUTSIDE, Floats

_AMOUNTS = [
    *("supply", "demand", "min-supply", "max-supply", "min-demand", "max-demand"),
    "node-capacity",
]


class Column(NamedTuple):
    """A frame's column, with NaN or empty text where a value is missing."""

    heading: str
    cells: Floats | list[str]

    def gaps(self) -> NDArray[np.bool_]:
        """Whether each cell is missing."""
        if isinstance(self.cells, list):
            return np.fromiter((not cell for cell in self.cells), np.bool_, len(self.cells))
        return np.isnan(self.cells)

    def names(self) -> list[str]:
        """The cells as the names of nodes."""
        if isinstance(self.cells, list):
            return [cell.strip() for cell in self.cells]
        return [str(cell).removesuffix(".0") for cell in self.cells.tolist()]


def missing_values(model: _native.Model, table: str, columns: dict[str, Column]) -> Iterator[str]:
    """The warnings for a table such as `arcs` or `nodes[1]`, whose columns are given by role."""
    find = _missing_costs if table.startswith("arcs") else _missing_amounts
    return (f"{table}: {warning}" for warning in find(model, table, columns))


def _missing_costs(model: _native.Model, table: str, columns: dict[str, Column]) -> Iterator[str]:
    money = [columns[role] for role in ("cost", "profit") if role in columns]
    if not money or not ("to" in columns or model.is_link_table()):
        return
    is_free = np.logical_and.reduce([it.gaps() for it in money])
    if not is_free.any():
        return
    # An outlet and a fixed inflow seldom have a cost.
    if table == "arcs":
        tail, head, lower, upper = (it[: len(is_free)] for it in (*model.ends(), *model.bounds()))
        is_route = (head != OUTSIDE) & ((tail != OUTSIDE) | (lower != upper))
    else:
        is_route = ~columns["to"].gaps() & (~columns["from"].gaps() | ("lower" not in columns))
    rows = np.flatnonzero(is_free & is_route)
    if len(rows):
        heading = repr(money[0].heading)
        yield (
            f"{_rows(rows)}: {heading} is missing and counts as 0; write "
            f"dropna(subset={heading}) for no route, or fillna({{{heading}: 0}}) for a free one"
        )


def _missing_amounts(model: _native.Model, table: str, columns: dict[str, Column]) -> Iterator[str]:
    amounts = [columns[role] for role in _AMOUNTS if role in columns]
    prices = [columns[role] for role in ("price", "node-cost") if role in columns]
    if not amounts or "node" not in columns:
        return
    has_none = np.logical_and.reduce([it.gaps() for it in amounts])
    # Another table may have the amount.
    if has_none.any() and table == "nodes":
        # A node that flow can both enter and leave needs no amount.
        node_names, names = model.node_names() or [], columns["node"].names()
        tails, heads = (np.bincount(it + 1, minlength=len(node_names) + 1) for it in model.ends())
        dead_ends = {node_names[it] for it in np.flatnonzero((tails[1:] > 0) != (heads[1:] > 0))}
        rows = np.array([it for it in np.flatnonzero(has_none) if names[it] in dead_ends])
        if len(rows):
            yield (
                f"{_rows(rows)}: node {names[rows[0]]!r} has no amount, which counts as 0, "
                "so its arcs carry nothing; give the amount, or write fillna(0) if that is meant"
            )
    supplies = [columns[role].cells for role in ("supply", "max-supply") if role in columns]
    offers = [cells > 0 for cells in supplies if not isinstance(cells, list)]
    if prices and offers:
        is_supplier = np.logical_or.reduce(offers)
        is_free = np.logical_and.reduce([it.gaps() for it in prices])
        if (is_supplier & is_free).any() and (is_supplier & ~is_free).any():
            heading = prices[0].heading
            yield (
                f"{_rows(np.flatnonzero(is_supplier & is_free))}: {heading!r} is missing, "
                f"so the supply is free; give it, or write fillna({{{heading!r}: 0}})"
            )


def _rows(rows: NDArray[np.intp]) -> str:
    return f"row {rows[0]}" + (f" and {len(rows) - 1} more" if len(rows) > 1 else "")
