"""Data frames as the columns of numbers and text that the library reads."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arrays import OUTSIDE, Floats
from ._errors import warn
from ._extras import extra, is_instance
from ._gaps import Column, missing_values
from ._labels import Origin, Originals
from ._selection import counts_rows
from ._spelling import Spellings

with extra("pandas"):
    import pandas as pd

# Beyond this, two integers can be one float, and two nodes would become one.
_LARGEST_EXACT = 2**53


class _Table:
    """A frame's columns, after those levels of its index that can mean something."""

    def __init__(self, argument: str, given: object, spellings: Spellings) -> None:
        self._spellings = spellings
        frame = _frame(argument, given)
        self.index = frame.index
        self.columns: list[tuple[str, Floats | list[str]]] = []
        self._originals: dict[str, Originals] = {}
        for level, name in enumerate(frame.index.names):
            if name is not None and name not in frame.columns:
                self._add(str(name), frame.index.get_level_values(level))
        if frame.index.names == [None] and _is_telling(frame.index, argument):
            self._add("", frame.index)
        for heading, column in frame.items():
            self._add(str(heading), column)

    def _add(self, heading: str, column: "pd.Series[Any] | pd.Index[Any]") -> None:
        cells: Floats | list[str]
        if (numbers := _numbers(column)) is not None:
            cells = numbers
            self._originals[heading.strip()] = {"has_numbers": True, "others": {}}
        else:
            cells, others = _text(np.asarray(column.array, dtype=object), self._spellings)
            if others:
                self._originals[heading.strip()] = {"has_numbers": False, "others": others}
        self.columns.append((heading, cells))

    def row_of(self, number: int, headings: list[str]) -> int | None:
        """The first row in which one of these columns holds this number, not as text."""
        rows = []
        for name, cells in self.columns:
            if (heading := name.strip()) not in headings:
                continue
            if not isinstance(cells, list):
                rows += np.flatnonzero(cells == number)[:1].tolist()
            elif any(str(number) in it["others"] for it in self.originals([heading])):
                rows.append(cells.index(str(number)))
        return min(rows, default=None)

    def by_role(self, model: _native.Model, name: str) -> dict[str, Column]:
        """The columns that the library gave a role, if this is the table of that name."""
        cells = {heading.strip(): it for heading, it in self.columns}
        read = [(heading, role) for owner, heading, role in model.columns() if owner == name]
        return {role: Column(heading, cells[heading]) for heading, role in read if heading in cells}

    def originals(self, headings: Iterable[str]) -> list[Originals]:
        """Of those among these columns that held anything but text."""
        return [self._originals[heading] for heading in headings if heading in self._originals]


class Tables:
    """The frames of one network."""

    def __init__(self, arcs: object, nodes: object) -> None:
        spellings = Spellings()
        self._arcs = _tables("arcs", arcs, spellings)
        self._nodes = _tables("nodes", [] if nodes is None else nodes, spellings)
        self._tables = self._arcs | self._nodes

    def read(self, choices: "_native.Choices") -> _native.Model:
        """Lets the library read them."""
        arcs, nodes = ([it.columns for it in side.values()] for side in (self._arcs, self._nodes))
        model = _native.from_tables(arcs, nodes, choices)
        is_listed = any(
            table.row_of(OUTSIDE, _headings(model, name, "node")) is not None
            for name, table in self._nodes.items()
        )
        for name, table in self._arcs.items():
            row = table.row_of(OUTSIDE, _headings(model, name, "from", "to"))
            if row is not None and not is_listed:
                raise ValueError(
                    f"{name}: row {row}: in a table the outside is an empty cell, not -1; "
                    "if -1 is a node, list it in nodes"
                )
        for name, table in self._tables.items():
            for message in missing_values(model, name, table.by_role(model, name)):
                warn(message)
        return model

    def origin(self, model: _native.Model) -> Origin:
        """The way back to the frames from what was read."""
        origin: Origin = {
            "nodes": self._originals(model, "from", "to", "node"),
            "arcs": self._originals(model, "name"),
        }
        if "arcs" in self._arcs:
            index = self._arcs["arcs"].index
            is_plain = index.names == [None] and counts_rows(index)
            if not is_plain and _headings(model, "arcs", "to") and len(index) == model.arc_count:
                origin["index"] = index
        if self._nodes:
            columns = (
                table.by_role(model, name).get("node") for name, table in self._nodes.items()
            )
            names = [name for column in columns if column is not None for name in column.names()]
            # Sources and sinks that share names are not the nodes of those names.
            is_split = bool(names) and names[0] not in (model.node_names() or [])
            listed = [] if is_split else list(dict.fromkeys(names))
            origin["listed_nodes"] = np.array(listed, dtype=object)
        return origin

    def _originals(self, model: _native.Model, *roles: str) -> Originals | None:
        parts = []
        for name, table in self._tables.items():
            parts += table.originals(_headings(model, name, *roles))
        others = {name: value for part in reversed(parts) for name, value in part["others"].items()}
        has_numbers = any(part["has_numbers"] for part in parts)
        return {"has_numbers": has_numbers, "others": others} if parts else None


def _tables(argument: str, given: object, spellings: Spellings) -> dict[str, _Table]:
    """One frame or a list of them, by the names that the library's messages have for them."""
    frames = given if isinstance(given, list | tuple) else [given]
    names = [argument] if len(frames) == 1 else [f"{argument}[{at}]" for at in range(len(frames))]
    return {name: _Table(name, it, spellings) for name, it in zip(names, frames, strict=True)}


def _headings(model: _native.Model, table: str, *roles: str) -> list[str]:
    return [heading for owner, heading, role in model.columns() if owner == table and role in roles]


def _frame(argument: str, given: Any) -> pd.DataFrame:
    if isinstance(given, pd.Series):
        return given.to_frame()
    if isinstance(given, pd.DataFrame):
        return given
    if is_instance(given, "polars", "LazyFrame"):
        given = given.collect()
    if is_instance(given, "polars", "DataFrame"):
        return pd.DataFrame({it.name: _of_polars(it) for it in given.iter_columns()})
    if not isinstance(given, Mapping):
        raise ValueError(
            f"{argument} must be a pandas DataFrame or a dict of columns, "
            f"not {type(given).__name__}"
        )
    try:
        return pd.DataFrame(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument}: {error}") from None


def _of_polars(column: Any) -> Any:
    """Without pyarrow, and without turning integers into floats for the sake of a null."""
    if column.dtype.is_float() or (column.dtype.is_integer() and not column.has_nulls()):
        return column.to_numpy()
    return pd.Series(column.to_list(), dtype=object)


def _is_telling(index: "pd.Index[Any]", table: str) -> bool:
    """Whether an index without a name is more than a count of the rows."""
    if index.dtype.kind not in "iuf":
        return True
    return table.startswith("nodes") and not counts_rows(index)


def _numbers(column: "pd.Series[Any] | pd.Index[Any]") -> Floats | None:
    if column.dtype.kind not in "iuf":
        return None
    numbers = column.to_numpy(dtype=np.float64, na_value=np.nan)
    if column.dtype.kind != "f" and (np.abs(numbers) >= _LARGEST_EXACT).any():
        return None
    return np.require(numbers, requirements=["C", "A"])


def _text(
    cells: np.ndarray[Any, Any], spellings: Spellings
) -> tuple[list[str], dict[str, Hashable]]:
    """Each cell as a file would have it, and those that were not text by their text."""
    if pd.api.types.infer_dtype(cells, skipna=False) == "string":
        return cells.tolist(), {}
    texts: list[str] = []
    others: dict[str, Hashable] = {}
    for cell, is_missing in zip(cells, pd.isna(cells), strict=True):
        texts.append("" if is_missing else spellings.of(cell))
        if not is_missing and not isinstance(cell, str) and isinstance(cell, Hashable):
            others.setdefault(texts[-1], cell)
    return texts, others
