"""A cost matrix as a network, and its flows as a matrix again."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from ._arrays import Arrays, Floats, Positions, is_matrix, numbers, spread
from ._errors import warn
from ._extras import is_instance, is_series
from ._labels import Originals
from ._selection import is_reordered_count


class Layout(TypedDict):
    """The shape, type and labels of a cost matrix."""

    kind: Literal["dense", "sparse", "pandas", "polars"]
    shape: tuple[int, int]
    rows: NotRequired[Any]
    columns: NotRequired[Any]
    shares_labels: NotRequired[bool]
    """Whether the nodes are called `from A` and `to A`."""
    sparse_type: NotRequired[str]
    """The name of a class of `scipy.sparse`."""


def layout_of(argument: str, matrix: Any) -> tuple[Layout, Any]:
    """With the numbers: a sparse matrix in canonical form, or floats with NaN where missing."""
    layout: Layout
    if hasattr(matrix, "tocsr") and is_matrix(matrix):
        layout = {"kind": "sparse", "shape": matrix.shape, "sparse_type": type(matrix).__name__}
        canonical = matrix.tocsr(copy=True)
        canonical.sum_duplicates()
        # These formats fill their blocks and diagonals with zeros that nobody stated.
        if matrix.format in ("bsr", "dia"):
            canonical.eliminate_zeros()
        return layout, canonical
    if is_instance(matrix, "pandas", "DataFrame"):
        layout = {"kind": "pandas", "shape": matrix.shape}
        layout["rows"], layout["columns"] = matrix.index, matrix.columns
        if matrix.size and isinstance(matrix.iloc[0, 0], str):
            first = matrix.columns[0]
            raise ValueError(f"{argument} has text in {first!r}; for labels, set_index({first!r})")
        is_plain = all(isinstance(it, np.dtype) and it.kind in "biuf" for it in matrix.dtypes)
        matrix = matrix.to_numpy() if is_plain else matrix.to_numpy(object, na_value=np.nan)
        return layout, _dense(argument, matrix)
    if is_instance(matrix, "polars", "DataFrame"):
        has_labels = matrix.width > 0 and not matrix.dtypes[0].is_numeric()
        cells = matrix.drop(matrix.columns[0]) if has_labels else matrix
        layout = {"kind": "polars", "shape": cells.shape, "columns": cells.columns}
        if has_labels:
            layout["rows"] = matrix.to_series(0)
        return layout, _dense(argument, cells.to_numpy())
    dense = _dense(argument, matrix)
    return {"kind": "dense", "shape": dense.shape}, dense


def _dense(argument: str, matrix: Any) -> Any:
    try:
        array = np.ma.asarray(matrix)
    except ValueError as error:
        raise ValueError(f"{argument} must be a matrix, with rows of one length") from error
    if array.ndim != 2:
        raise ValueError(f"{argument} must be a matrix, not of shape {array.shape}")
    cells = np.asarray(array.data)
    if cells.dtype.kind not in "biuf":
        cells = np.where(
            np.equal(cells.astype(object), np.array(None)), np.nan, cells.astype(object)
        )
        rows = [numbers(f"{argument}[{row}]", it) for row, it in enumerate(cells)]
        cells = np.array(rows).reshape(array.shape)
    cells = cells.astype(np.float64, copy=False)
    return np.where(array.mask, np.nan, cells) if array.mask.any() else cells


def arrays(
    cost: Any, supply: Any, demand: Any, rates: dict[str, Any], maximize: bool
) -> tuple[Arrays, Layout, Originals | None]:
    """The nodes are the rows and then the columns, and the arcs go row by row."""
    layout, cells = layout_of("cost", cost)
    height, width = layout["shape"]
    if layout["kind"] == "sparse":
        rows = np.repeat(np.arange(height, dtype=np.int64), np.diff(cells.indptr))
        columns, costs = cells.indices.astype(np.int64), numbers("cost", cells.data)
    else:
        rows, columns = np.indices((height, width), dtype=np.int64).reshape(2, -1)
        costs = cells.ravel()
    routes = Routes(layout, rows, columns)
    costs = routes.costs(costs, maximize)
    is_open = np.isfinite(costs)
    lower, upper, gain = (
        routes.values(name, rates[name], is_open, default)
        for name, default in [("lower", 0.0), ("upper", np.inf), ("gain", 1.0)]
    )
    routes.refuse("gain", np.isinf(gain), "is not a finite number")
    routes.refuse("lower", lower > upper, "exceeds the upper bound")
    routes.refuse("lower", (lower > 0) & ~is_open, "is above 0 where there is no route")
    supplies = _amounts("supply", supply, layout.get("rows"), height, "rows")
    demands = _amounts("demand", demand, layout.get("columns"), width, "columns")
    for column in np.flatnonzero(np.isinf(demands)):
        raise ValueError(f"demand[{column}]: inf is not a finite number")
    amounts = np.concatenate([supplies, 0.0 - demands])
    names, originals = _node_names(layout, amounts)
    ends = np.ascontiguousarray(rows), columns + height
    built = Arrays(*ends, costs, lower, upper, gain, amounts, names, height, bool(maximize))
    return built, layout, originals


class Routes:
    """The cells of a matrix that are arcs."""

    def __init__(self, layout: Layout, rows: Positions, columns: Positions) -> None:
        self._layout, self._rows, self._columns = layout, rows, columns

    def costs(self, given: Floats, maximize: bool) -> Floats:
        """With the infinite cost that means no route in place of a missing one."""
        no_route = -np.inf if maximize else np.inf
        self.refuse("cost", given == -no_route, f"is {-no_route}; {no_route} means no route")
        return np.where(np.isnan(given), no_route, given)

    def cells(self, argument: str, given: Any, unstored: float = 0.0) -> Floats:
        """The numbers that another matrix has there. A frame goes by its labels."""
        layout, cells = layout_of(argument, given)
        picks = []
        for axis, (side, places) in enumerate([("rows", self._rows), ("columns", self._columns)]):
            own, other = self._layout.get(side), layout.get(side)
            if own is not None and other is not None:
                picks.append(_order(f"{argument}'s {side}", other, own, side)[places])
            elif layout["shape"][axis] in (1, self._layout["shape"][axis]):
                picks.append(places if layout["shape"][axis] > 1 else np.zeros_like(places))
            else:
                shapes = layout["shape"], self._layout["shape"]
                raise ValueError("{} has the shape {}, and cost has {}".format(argument, *shapes))
        if layout["kind"] != "sparse":
            return np.asarray(cells[picks[0], picks[1]], dtype=np.float64)
        height, width = layout["shape"]
        stored = np.repeat(np.arange(height), np.diff(cells.indptr)) * width + cells.indices
        wanted = picks[0] * width + picks[1]
        found = np.searchsorted(stored, wanted)
        is_stored = np.append(stored, -1)[found] == wanted
        return np.append(numbers(argument, cells.data), unstored)[np.where(is_stored, found, -1)]

    def values(self, argument: str, given: Any, is_open: Any, default: float) -> Floats:
        """One number for all, or a matrix, which may have none where there is no route."""
        if is_matrix(given):
            values = self.cells(argument, given)
        elif (one := numbers(argument, given)).ndim == 0:
            values = np.full(len(self._rows), one)
        else:
            raise ValueError(
                f"{argument} must be one number or a matrix; for one a row give the shape (m, 1), "
                "and for one a column (1, n)"
            )
        is_missing = np.isnan(values)
        self.refuse(argument, is_missing & is_open, "is missing")
        values[is_missing] = default
        return values

    def refuse(self, argument: str, is_faulty: Any, cause: str) -> None:
        """Names the first cell that is faulty."""
        for arc in np.flatnonzero(is_faulty):
            raise ValueError(f"{argument}[{self._rows[arc]}, {self._columns[arc]}] {cause}")

    def plan(self, flows: Floats) -> Any:
        """The flows as a matrix of the layout's type."""
        layout = self._layout
        if layout["kind"] == "sparse":
            import scipy.sparse

            entries = flows, (self._rows, self._columns)
            plan = scipy.sparse.coo_array(entries, shape=layout["shape"], copy=True)
            plan.eliminate_zeros()
            return getattr(scipy.sparse, layout["sparse_type"], scipy.sparse.csr_array)(plan)
        cells = np.zeros(layout["shape"])
        cells[self._rows, self._columns] = flows
        if layout["kind"] == "pandas":
            import pandas as pd

            return pd.DataFrame(cells, index=layout["rows"], columns=layout["columns"])
        if layout["kind"] == "polars":
            import polars as pl

            frame = pl.DataFrame(cells, schema=layout["columns"], orient="row")
            return frame.insert_column(0, layout["rows"]) if "rows" in layout else frame
        return cells


def _order(argument: str, given: Any, labels: Any, side: str) -> Positions:
    """Where each of the labels stands among the given ones, which must be the same."""
    places: dict[Hashable, int] = {}
    for place, label in enumerate(given):
        if places.setdefault(label, place) != place:
            raise ValueError(f"{argument}: the label {label!r} is there twice")
    for label in labels:
        if label not in places:
            raise ValueError(f"{argument}: {label!r}, one of the cost's {side}, is missing")
    for label in places.keys() - set(labels):
        raise ValueError(f"{argument}: {label!r} is none of the cost's {side}")
    return np.array([places[label] for label in labels], dtype=np.int64)


def _amounts(argument: str, given: Any, labels: Any, count: int, side: str) -> Floats:
    keys = None
    if isinstance(given, Mapping):
        keys, given = list(given), list(given.values())
        labels = range(count) if labels is None else labels
    elif is_series(given) and labels is not None:
        # An index that only counts the rows is no labels, unless the matrix has just those.
        is_plain = given.index.name is None and list(given.index) == list(range(len(given)))
        keys = None if is_plain and set(labels) != set(given.index) else given.index
    elif is_series(given) and is_reordered_count(given.index):
        warn(
            f"{argument} is taken by position, but its index has the {side} in another order; "
            f"give {argument}.sort_index(), or {argument}.to_numpy() to keep the order"
        )
    amounts = numbers(argument, given)
    for row in np.flatnonzero(~(np.atleast_1d(amounts) >= 0)):
        value = np.atleast_1d(amounts)[row]
        raise ValueError(f"{argument}[{row}]: {value} is not an amount of 0 or more")
    if keys is not None:
        return amounts[_order(argument, keys, labels, side)]
    return spread(argument, amounts, count, side)


def _node_names(layout: Layout, amounts: Floats) -> tuple[list[str], Originals | None]:
    if "columns" not in layout:
        return [], None
    rows, columns = list(layout.get("rows", range(layout["shape"][0]))), list(layout["columns"])
    for side, labels in [("rows", rows), ("columns", columns)]:
        _order(f"cost's {side}", [str(label) for label in labels], [*map(str, labels)], side)
    labels = rows + columns
    names = [str(label) for label in labels]
    if len(set(names)) == len(set(labels)) == len(labels) and all(names):
        others = {name: it for name, it in zip(names, labels, strict=True) if name != it}
        return names, {"has_numbers": False, "others": others} if others else None
    layout["shares_labels"] = True
    idle = amounts == 0
    hubs = {it for it, is_idle in zip(rows, idle, strict=False) if is_idle and isinstance(it, str)}
    hubs &= {it for it, is_idle in zip(columns, idle[len(rows) :], strict=True) if is_idle}
    if hubs and set(rows) != set(columns):
        warn(
            f"{min(hubs)!r} is a row without supply and a column without demand, which are two "
            "nodes, so nothing passes through it; Network.from_frames reads a matrix with hubs"
        )
    return [f"from {label}" for label in rows] + [f"to {label}" for label in columns], None
