"""Which arcs or nodes an argument means, and warnings where its labels say otherwise.

A Series beside a selection is an array: its order counts. A mapping or a Series alone goes by its
labels.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Positions, is_matrix
from ._errors import warn
from ._extras import is_instance, is_series
from ._labels import Labels, Selection, is_mask

if TYPE_CHECKING:
    from ._network import Network


class Chooser:
    """What is common to choosing arcs and choosing nodes."""

    argument: str

    def __init__(self, network: Network, labels: Labels, count: int) -> None:
        self._network, self._labels, self._count = network, labels, count

    def positions(self, chosen: Selection, *values: Any) -> Positions:
        """Of a selection, which these values go with."""
        positions = self._of_selection(chosen)
        doubt = self._doubt_selection(chosen, positions, values)
        for series in filter(is_series, values):
            doubt = doubt or self._doubt_values(chosen, positions, series)
        if doubt:
            warn(doubt)
        return positions

    def labelled(self, given: Any) -> tuple[Positions, Any]:
        """The positions and the values in a mapping or a Series."""
        if is_series(given):
            positions, values = self._of_index(given.index), given.to_numpy()
        elif isinstance(given, Mapping):
            positions, values = self._of_keys(list(given)), list(given.values())
        else:
            raise ValueError(
                f"give the {self.argument} and their values, or one mapping or Series from labels "
                f"to values, not a {type(given).__name__} alone"
            )
        order = np.sort(positions)
        for position in order[1:][order[1:] == order[:-1]]:
            raise ValueError(f"{self.argument}: the one at position {position} is given twice")
        return positions, values

    def aligned(self, argument: str, values: Any, positions: Positions) -> Any:
        """The values that go with these positions."""
        return values

    def _of_selection(self, chosen: Selection) -> Positions:
        return self._labels.positions(self.argument, chosen)

    def _of_keys(self, keys: list[Any]) -> Positions:
        raise NotImplementedError

    def _of_index(self, index: Any) -> Positions:
        raise NotImplementedError

    def _meaning(self, index: Any) -> Positions | None:
        """The positions that an index stands for, if it stands for any."""
        with suppress(ValueError):
            return self._of_index(index)
        return None

    def _doubt_selection(self, chosen: Any, positions: Positions, values: Any) -> str | None:
        if not (is_series(chosen) and is_mask(chosen, chosen)):
            return None
        meant = self._meaning(chosen.index)
        if meant is None or not is_reordering(meant, np.arange(self._count)):
            return None
        if np.array_equal(np.sort(meant[positions]), positions):
            return None
        return (
            f"the mask is taken by position, but its index has the {self.argument} in another "
            "order; to go by label, give one Series, as in pd.Series(value, index=mask.index[mask])"
        )

    def _doubt_values(self, chosen: Any, positions: Positions, series: Any) -> str | None:
        index = series.index
        if is_series(chosen) and not is_mask(chosen, chosen):
            # Two columns of one frame go together, whatever their index says.
            if index.equals(chosen.index):
                return None
            if is_reordered_index(index, chosen.index):
                return _BY_POSITION
        if counts_rows(index) and not _is_by_place(chosen):
            return None
        meant = self._meaning(index)
        return _BY_POSITION if meant is not None and is_reordering(meant, positions) else None


_BY_POSITION = (
    "the Series of values is taken by position, but its index has the same labels in another "
    "order; to go by label, give the Series alone, as in set_costs(series), set_supplies(series) "
    "or set_bounds(upper=series), and to go by position, series.to_numpy()"
)


class ArcChooser(Chooser):
    """Arcs go by name, by their ends, by position, and by the index of the arc table."""

    argument = "arcs"

    def __init__(self, network: Network) -> None:
        super().__init__(network, network._arcs, network.arc_count)
        self._index = network._origin.get("index", network._origin.get("series_index"))

    def aligned(self, argument: str, values: Any, positions: Positions) -> Any:
        """Of a matrix like that of the costs, these arcs' cells."""
        routes = self._network._routes() if is_matrix(values) else None
        return values if routes is None else routes.cells(argument, values)[positions]

    def _of_selection(self, chosen: Any) -> Positions:
        is_table = len(getattr(chosen, "shape", ())) == 2
        if is_table and (routes := self._network._routes()) is not None:
            cells = routes.cells("arcs", chosen)
            routes.refuse("arcs", (cells != 0) & (cells != 1), "is not true or false")
            return np.flatnonzero(cells).astype(np.int64)
        index = self._network._origin.get("index")
        # Rows picked from a filtered or sorted frame keep labels that look like positions.
        has_row_labels = index is not None and _holds_integers(index) and not counts_rows(index)
        if has_row_labels and is_instance(chosen, "pandas", "Index") and _holds_integers(chosen):
            raise ValueError(
                "arcs is an index, and the arc table's index does not count its rows from 0; "
                "give a mask, or call reset_index(drop=True) before from_frames"
            )
        try:
            return super()._of_selection(chosen)
        except ValueError:
            if _is_pair(chosen) and self._may_be_ends(chosen):
                return self._network._by_ends.find(chosen[:1], chosen[1:])
            keys = list(chosen) if isinstance(chosen, Iterable) else []
            if isinstance(chosen, Set | Mapping) or not any(map(_is_pair, keys)):
                raise
        return self._of_keys(keys)

    def _may_be_ends(self, pair: tuple[Any, Any]) -> bool:
        return self._between(pair) is not None or self._network._nodes.are_names(pair)

    def _between(self, pair: tuple[Any, Any]) -> int | None:
        with suppress(ValueError):
            return self._network.arc(*pair)
        return None

    def _of_keys(self, keys: list[Any]) -> Positions:
        if not any(issubclass(it, tuple) for it in set(map(type, keys))):
            return self._labels.positions("arcs", keys)
        is_ends = np.array([_is_pair(it) and not self._labels.are_names([it]) for it in keys], bool)
        pairs = [key for key, is_pair in zip(keys, is_ends, strict=True) if is_pair]
        others = [key for key, is_pair in zip(keys, is_ends, strict=True) if not is_pair]
        positions = np.empty(len(keys), dtype=np.int64)
        positions[~is_ends] = self._labels.positions("arcs", others)
        if pairs:
            tails, heads = ([pair[end] for pair in pairs] for end in (0, 1))
            positions[is_ends] = self._network._by_ends.find(tails, heads)
        return positions

    def _of_index(self, index: Any) -> Positions:
        own = self._index
        if own is not None and index.equals(own):
            return np.arange(self._count, dtype=np.int64)
        if own is not None and index.names == own.names:
            rows = own.get_indexer(index) if own.is_unique else np.full(len(index), -1)
            if (rows >= 0).all():
                return np.asarray(rows, dtype=np.int64)
            if _holds_integers(index) and _holds_integers(own):
                label = index[np.argmin(rows)]
                raise ValueError(f"arcs: no one row of the arc table has the index {label}")
        if index.nlevels == 2 and not self._labels.are_names(index[:1]):
            return self._network._by_ends.find_levels(index)
        if not _holds_integers(index):
            return self._of_keys(index.tolist())
        # Numbers in an index without a name count rows, even where the arcs are named by numbers.
        if self._labels.has_names and self._labels.has_numbers_as_labels and index.name is not None:
            return self._labels.of_labels("arcs", index.tolist())
        return self._labels.positions("arcs", index.to_numpy())

    def _doubt_selection(self, chosen: Any, positions: Positions, values: Any) -> str | None:
        if _is_pair(chosen) and len(positions) == 2 and self._between(chosen) is not None:
            return (
                f"{chosen!r} chooses two arcs, but it is also the ends of one; write "
                f"network.arc{chosen!r} for that one, or {list(chosen)!r} for the two"
            )
        return super()._doubt_selection(chosen, positions, values)


class NodeChooser(Chooser):
    """Nodes go by name, and by position in the order in which the arcs first name them."""

    argument = "nodes"

    def __init__(self, network: Network) -> None:
        super().__init__(network, network._nodes, network.node_count)

    def _of_keys(self, keys: list[Any]) -> Positions:
        return self._labels.of_labels("nodes", keys)

    def _of_index(self, index: Any) -> Positions:
        labels = self._labels
        if _holds_integers(index) and not labels.has_numbers_as_labels:
            if not labels.has_names:
                return labels.positions("nodes", index.to_numpy())
            raise ValueError(
                "nodes: the index holds numbers, and the nodes have names; make the names the "
                "index, as in frame.set_index('node')['supply']"
            )
        return self._of_keys(index.tolist())

    def _doubt_selection(self, chosen: Any, positions: Positions, values: Any) -> str | None:
        if doubt := super()._doubt_selection(chosen, positions, values):
            return doubt
        is_numbered = not self._labels.has_numbers_as_labels and _is_integers(chosen)
        if not (_is_by_place(chosen) or is_numbered):
            return None
        series = list(filter(is_series, [chosen, *values]))
        if series and not any(_holds_integers(it.index) for it in series):
            return None
        if any(it.index.name is not None and self._meaning(it.index) is not None for it in series):
            return None
        listed = self._network._listed_nodes
        if listed is None:
            has_table = any(it[0].startswith("nodes") for it in self._network._model.columns())
            is_unknown = has_table and "listed_nodes" not in self._network._origin
            return NODE_ORDER if series and is_unknown else None
        if positions.max(initial=0) >= len(listed):
            return None
        meant = listed[positions]
        if all(np.ndim(it) == 0 for it in values):
            meant, positions = np.sort(meant), np.sort(positions)
        return None if np.array_equal(meant, positions) else NODE_ORDER


NODE_ORDER = (
    "nodes are in the order of network.node_names, as the arcs first name them, and not in that of "
    "the node table; go by name, as in set_supplies(nodes.set_index('node')['supply']) and "
    "result.nodes.set_index('node')"
)


def counts_rows(index: Any) -> bool:
    """Whether an index holds 0, 1, 2 and so on."""
    return _holds_integers(index) and np.array_equal(index, np.arange(len(index)))


def is_reordering(first: Positions, second: Positions) -> bool:
    """Whether both hold the same positions, in different orders."""
    return not np.array_equal(first, second) and np.array_equal(np.sort(first), np.sort(second))


def is_reordered_index(first: Any, second: Any) -> bool:
    """Whether both hold the same labels, in different orders."""
    if len(first) != len(second) or first.nlevels != second.nlevels or first.equals(second):
        return False
    return bool(first.isin(second).all() and second.isin(first).all())


def is_reordered_count(index: Any) -> bool:
    """Whether an index holds 0, 1, 2 and so on, in another order."""
    return _holds_integers(index) and is_reordering(index.to_numpy(), np.arange(len(index)))


def _holds_integers(index: Any) -> bool:
    return bool(index.dtype.kind in "iu")


def _is_pair(key: object) -> bool:
    return isinstance(key, tuple) and len(key) == 2


def _is_by_place(chosen: Any) -> bool:
    """Whether a selection is a slice or a mask, which names nothing."""
    return isinstance(chosen, slice) or is_mask(chosen, _items(chosen))


def _is_integers(chosen: Any) -> bool:
    return all(isinstance(it, int | np.integer) for it in _items(chosen)[:1])


def _items(chosen: Any) -> Any:
    if isinstance(chosen, Sequence) and not isinstance(chosen, str):
        return chosen
    return np.atleast_1d(chosen) if hasattr(chosen, "__array__") else [chosen]
