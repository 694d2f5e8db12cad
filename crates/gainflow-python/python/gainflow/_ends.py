"""Arcs by their ends."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import OUTSIDE, Positions

if TYPE_CHECKING:
    from ._network import Network


class Ends:
    """One network's arcs, sorted by tail and head."""

    def __init__(self, network: Network) -> None:
        self._nodes, self._width = network._nodes, network.node_count + 1
        self._is_link_table = network._model.is_link_table()
        self._layout = network._origin.get("matrix")
        read = {role: heading for _, heading, role in network._model.columns()}
        # What a tail and its head may be called.
        self._headings: list[Any] = [
            ("from", "to"),
            ("tail", "head"),
            (read.get("from"), read.get("to")),
        ]
        if self._layout is not None and self._layout["kind"] == "pandas":
            self._headings.append((self._layout["rows"].name, self._layout["columns"].name))
        keys = self._keys(network.tail, network.head)
        self._order = np.argsort(keys, kind="stable")
        self._sorted_keys = keys[self._order]

    def find(self, tails: Sequence[Any], heads: Sequence[Any]) -> Positions:
        """The position of the one arc from each tail to its head."""
        keys = self._keys(self._places("tail", tails), self._places("head", heads))
        return self._find(keys, lambda row: (tails[row], heads[row]))

    def find_levels(self, index: Any) -> Positions:
        """The same for a pandas index of tails and heads, in the order that its names tell."""
        index = index.remove_unused_levels()
        if tuple(index.names[::-1]) in self._headings and index.names[0] != index.names[1]:
            index = index.swaplevel()
        # The code of a missing label is -1.
        places = [
            np.append(self._places(end, level.tolist()), OUTSIDE)[codes]
            for end, level, codes in zip(["tail", "head"], index.levels, index.codes, strict=True)
        ]
        return self._find(self._keys(*places), lambda row: index[row])

    def _find(self, keys: Positions, labels: Callable[[int], tuple[Any, Any]]) -> Positions:
        first = np.searchsorted(self._sorted_keys, keys, side="left")
        counts = np.searchsorted(self._sorted_keys, keys, side="right") - first
        for row in np.flatnonzero(counts != 1).tolist():
            between = "from {!r} to {!r}".format(*labels(row))
            if counts[row] > 1:
                arcs = self._order[first[row] : first[row] + counts[row]][:10].tolist()
                raise ValueError(f"several arcs lead {between}; give a position, among {arcs}")
            is_numbered = self._layout is not None and not self._nodes.has_names
            hint = "; the nodes of a matrix count its rows and then its columns" * is_numbered
            raise ValueError(f"no arc leads {between}{hint}")
        return self._order[first].astype(np.int64)

    def _keys(self, tails: Positions, heads: Positions) -> Positions:
        return (tails + 1) * self._width + heads + 1

    def _places(self, end: str, labels: Sequence[Any]) -> Positions:
        places = np.full(len(labels), OUTSIDE, dtype=np.int64)
        inside = [row for row, label in enumerate(labels) if not self._is_outside(label)]
        names = [labels[row] for row in inside]
        if self._layout is not None and self._layout.get("shares_labels"):
            prefix = "from" if end == "tail" else "to"
            longer = [f"{prefix} {name}" for name in names]
            names = longer if self._nodes.are_names(longer) else names
        places[inside] = self._nodes.of_labels(end, names)
        return places

    def _is_outside(self, label: object) -> bool:
        if isinstance(label, str):
            return self._is_link_table and label in ("SOURCE", "SINK")
        if isinstance(label, int | np.integer):
            return label == OUTSIDE and not self._nodes.are_names([label])
        return label is None or str(label) in ("<NA>", "nan", "NaT")
