"""Arguments as the contiguous arrays that the native module takes."""

from dataclasses import dataclass, field
from numbers import Number
from typing import Any, Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Positions = NDArray[np.int64]

OUTSIDE: Final = -1
"""The end of an arc that comes from or goes to the outside world, which has no balance."""

_MOST_NODES = 500_000_000


@dataclass(frozen=True)
class Arrays:
    """A network, as the native module takes it."""

    tail: Positions
    head: Positions
    cost: Floats
    lower: Floats
    upper: Floats
    gain: Floats
    supply: Floats
    node_names: list[str] = field(default_factory=list)
    limited_count: int = 0
    """How many of the first nodes have a supply that is a limit."""
    maximize: bool = False


def is_matrix(value: Any) -> bool:
    """Whether it has two dimensions."""
    is_nested = isinstance(value, list) and bool(value) and np.ndim(value[0]) == 1
    return is_nested or len(getattr(value, "shape", ())) == 2


def numbers(argument: str, values: ArrayLike) -> Floats:
    """One number, or a flat array of them."""
    if np.ma.is_masked(values):
        row = np.flatnonzero(np.ma.asarray(values).mask)[0]
        raise ValueError(f"{argument}[{row}]: the value is masked")
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must be one number or a flat array of them") from error
    if array.ndim > 1:
        raise ValueError(f"{argument} must be one number or a flat array, not {array.shape}")
    if array.dtype.kind in "biuf":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind in "mM":
        raise ValueError(f"{argument} holds times, which have no unit here; convert it to numbers")
    cells = np.asarray(values, dtype=object).flat
    floats = [_number(argument, row, cell) for row, cell in enumerate(cells)]
    return np.array(floats, dtype=np.float64).reshape(array.shape)


def _number(argument: str, row: int, cell: Any) -> float:
    real: Any = getattr(cell, "real", None)
    if not isinstance(cell, Number | np.bool_) or getattr(cell, "imag", 0) != 0:
        raise ValueError(f"{argument}[{row}]: {cell!r} is not a real number")
    try:
        return float(real)
    except (OverflowError, ValueError) as error:
        raise ValueError(f"{argument}[{row}]: {error}") from None


def spread(argument: str, values: Floats, count: int, what: str) -> Floats:
    """`count` numbers, from as many or from one for all."""
    if values.ndim == 0:
        return np.full(count, values)
    if len(values) != count:
        raise ValueError(f"{argument} has {len(values)} entries for {count} {what}")
    return np.require(values, requirements=["C", "A"])


def ends(argument: str, values: Floats, node_count: int | None) -> Positions:
    """The numbers as positions of nodes, of which there may be any number if `None`."""
    count = _MOST_NODES if node_count is None else node_count
    is_node = (values >= OUTSIDE) & (values < count) & (values == np.floor(values))
    if is_node.all():
        return values.astype(np.int64)
    row = int(np.argmin(is_node))
    limit = f"a network holds at most {count}" if node_count is None else f"supply has {count}"
    raise ValueError(
        f"{argument}[{row}]: there is no node {values[row]:.15g}; "
        f"nodes count from 0, {limit}, and OUTSIDE is -1"
    )
