"""What users call nodes and arcs, and the positions that those are."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import NDArray

from ._arrays import OUTSIDE, Positions

if TYPE_CHECKING:
    import pandas as pd

    from ._matrix import Layout

Selection: TypeAlias = Hashable | Iterable[Hashable] | slice
"""Positions from 0, names or pairs of an arc's ends, one or many; or a mask, or a slice."""

_SEVERAL = -1


class Originals(TypedDict):
    """The way back from names, which the library keeps as text, to what a frame held."""

    has_numbers: bool
    others: dict[str, Hashable]


class Origin(TypedDict, total=False):
    """What frames held that the library does not keep."""

    nodes: Originals | None
    arcs: Originals | None
    index: "pd.Index[Any]"
    """The arc table's, unless it counts the rows."""
    series_index: "pd.Index[Any]"
    """That of the Series that gave the arcs as arrays, unless it counts them."""
    listed_nodes: NDArray[Any]
    """The names in the node table, in its order."""
    matrix: "Layout"


def _as_number(name: str) -> Hashable:
    try:
        number = int(name) if name.lstrip("-").isdigit() else float(name)
    except ValueError:
        return name
    return number if str(number) == name else name


class Labels:
    """The labels of one network's nodes, or of its arcs."""

    def __init__(
        self,
        kind: str,
        count: int,
        first_number: int,
        load_names: Callable[[], Sequence[str | None] | None],
        has_numbers_as_names: Callable[[], bool],
        originals: Originals | None,
    ) -> None:
        self._kind, self._count, self._first_number = kind, count, first_number
        self._load_names, self._find_numbers = load_names, has_numbers_as_names
        self._originals = originals
        # Whoever has asked for the labels needs no warning of their order.
        self.is_order_known = False

    @cached_property
    def _names(self) -> Sequence[str | None] | None:
        return self._load_names()

    @cached_property
    def _has_numbers_as_names(self) -> bool:
        return self._find_numbers()

    @cached_property
    def all(self) -> NDArray[Any]:
        """The name, or else the number, of each. Nodes that a reader added follow the input's."""
        if self._names is None and self._first_number == 0:
            return np.arange(self._count)
        names = self._names or [None] * self._count
        labels: Sequence[Any] = names
        if self._originals is not None or None in names:
            labels = [self._label(position, name) for position, name in enumerate(names)]
            if all(type(label) is int and abs(label) < 2**63 for label in labels):
                return np.array(labels, dtype=np.int64)
        return np.fromiter(labels, dtype=object, count=len(labels))

    def _label(self, position: int, name: str | None) -> Hashable:
        if name is None:
            # A file counts from 1. As text, its numbers cannot be mistaken for positions.
            return str(position + self._first_number) if self._first_number else position
        if self._originals is None:
            return name
        default = _as_number(name) if self._originals["has_numbers"] else name
        return self._originals["others"].get(name, default)

    def of_ends(self, ends: Positions, outside: str | None) -> NDArray[Any]:
        """The labels of arcs' ends, with `outside` for the slack node among names."""
        if self._names is None and self._first_number == 0:
            return ends
        if (ends != OUTSIDE).all():
            return self.all[ends]
        return np.append(self.all, np.array([outside], dtype=object))[ends]

    @cached_property
    def _by_name(self) -> dict[Hashable, int]:
        found: dict[Hashable, int] = {}
        if self._names is not None or self._first_number:
            names = self._names or [None] * self._count
            for position, label in enumerate(self.all[: self._count].tolist()):
                if (name := names[position]) is not None or self._first_number:
                    for key in {name, label} - {None}:
                        found[key] = _SEVERAL if key in found else position
        return found

    def position(self, argument: str, label: Hashable) -> int:
        """The position of the one with this label, where a file's number need not be text."""
        if not _is_whole(label):
            return self._of_name(argument, label)
        number = int(cast(int, label))
        if self.has_numbers_as_labels:
            return self._of_name(argument, label if self.are_names([label]) else str(number))
        if not 0 <= number < self._count:
            raise ValueError(f"{argument}: {self._no_position(number)}")
        return number

    @property
    def has_names(self) -> bool:
        """Whether any has a name."""
        return self._names is not None

    @property
    def has_numbers_as_labels(self) -> bool:
        """Whether `position` takes an integer for a name, or for a number in a file."""
        return self._has_numbers_as_names or (self._names is None and self._first_number != 0)

    def of_labels(self, argument: str, labels: Sequence[Any]) -> Positions:
        """The `position` of each."""
        if self._names is None and not self._first_number:
            return self._of_keys(argument, labels)
        found = list(map(self._named, labels))
        for row, position in enumerate(found):
            if position is None or position == _SEVERAL:
                found[row] = self.position(f"{argument}[{row}]", labels[row])
        return np.array(found, dtype=np.int64)

    def are_names(self, keys: Iterable[object]) -> bool:
        """Whether each of these is a name."""
        return all(self._named(key) is not None for key in keys)

    def positions(self, argument: str, chosen: Selection) -> Positions:
        """The positions of a selection, in its order."""
        if isinstance(chosen, slice):
            return np.arange(self._count, dtype=np.int64)[chosen].copy()
        if isinstance(chosen, Set | Mapping):
            raise ValueError(f"{argument} must be in order, as in a list")
        if isinstance(chosen, np.ma.MaskedArray) and chosen.mask.any():
            raise ValueError(f"{argument}[{np.argmax(chosen.mask)}]: the value is masked")
        if hasattr(chosen, "__array__"):
            array = np.atleast_1d(np.asarray(chosen))
            if array.ndim > 1:
                raise ValueError(f"{argument} must be flat, not of shape {array.shape}")
            if array.dtype.kind in "iu":
                return self._of_integers(argument, array)
            if array.dtype.kind == "b":
                return self._of_mask(argument, array)
            # pandas gives its dates as the labels that a frame held, and NumPy would not.
            keys = np.atleast_1d(np.asarray(chosen, dtype=object)).tolist()
        elif isinstance(chosen, Iterable) and not self._is_one_name(chosen):
            keys = list(chosen)
        else:
            keys = [chosen]
        if is_mask(chosen, keys):
            return self._of_mask(argument, np.array([it is True or it is np.True_ for it in keys]))
        return self._of_keys(argument, keys)

    def _is_one_name(self, chosen: object) -> bool:
        is_tuple_name = isinstance(chosen, tuple) and self._named(chosen) is not None
        return is_tuple_name or isinstance(chosen, str | bytes)

    def _of_mask(self, argument: str, mask: NDArray[np.bool_]) -> Positions:
        if len(mask) != self._count:
            raise ValueError(f"{argument} is a mask of {len(mask)} for {self._count} {self._kind}s")
        return np.flatnonzero(mask).astype(np.int64)

    def _of_keys(self, argument: str, keys: Sequence[Any]) -> Positions:
        types = set(map(type, keys))
        if types == {int}:
            return self._of_integers(argument, np.array(keys, dtype=object))
        if types == {str}:
            found = np.array([self._by_name.get(key, _SEVERAL) for key in keys], dtype=np.int64)
            if (found != _SEVERAL).all():
                return found
        if all(map(_is_whole, keys)):
            return self._of_integers(argument, np.array([int(key) for key in keys], dtype=object))
        positions = np.empty(len(keys), dtype=np.int64)
        for row, key in enumerate(keys):
            if _is_whole(key):
                positions[row] = self._of_integers(argument, np.array([int(key)]), row)[0]
            else:
                positions[row] = self._of_name(f"{argument}[{row}]", key)
        return positions

    def _named(self, key: object) -> int | None:
        try:
            return None if isinstance(key, bool | np.bool_) else self._by_name.get(key)
        except TypeError:
            return None

    def _of_name(self, place: str, name: object) -> int:
        found = self._named(name)
        if found is None:
            raise ValueError(f"{place}: no {self._kind} is named {name!r}")
        if found == _SEVERAL:
            raise ValueError(f"{place}: several {self._kind}s are named {name!r}; give a position")
        return found

    def _of_integers(self, argument: str, given: NDArray[Any], first_row: int = 0) -> Positions:
        """Integers are positions, unless all are names. If they are both, both must agree."""
        is_position = (given >= 0) & (given < self._count)
        if self._has_numbers_as_names:
            named = [self._by_name.get(f"{it}", self._by_name.get(f"{it}.0")) for it in given]
            if None not in named and _SEVERAL not in named:
                positions = np.array(named, dtype=np.int64)
                if is_position.all() and (positions != given).any():
                    row = int(np.argmax(positions != given))
                    name = (self._names or [])[positions[row]]
                    raise ValueError(
                        f"{argument}[{first_row + row}]: {given[row]} is both a position and the "
                        f"name of another {self._kind}; give names as text, such as {name!r}, "
                        "or positions as a mask or a slice"
                    )
                return positions
        if not is_position.all():
            row = int(np.argmin(is_position))
            raise ValueError(f"{argument}[{first_row + row}]: {self._no_position(given[row])}")
        return given.astype(np.int64)

    def _no_position(self, number: int) -> str:
        counting = f"positions count from 0, and there are {self._count}"
        return f"there is no {self._kind} {number}; {counting}"


def _is_whole(key: object) -> bool:
    if isinstance(key, Integral):
        return not isinstance(key, bool)
    return isinstance(key, Real) and float(key).is_integer()


def is_mask(chosen: Any, keys: Iterable[object]) -> bool:
    """Whether a selection holds booleans, among which a missing value is false as in pandas."""
    if str(getattr(chosen, "dtype", "")).lower().startswith("bool"):
        return True
    has_boolean = False
    for key in keys:
        if isinstance(key, bool | np.bool_):
            has_boolean = True
        elif not (key is None or str(key) in ("<NA>", "nan")) or isinstance(key, str):
            return False
    return has_boolean
