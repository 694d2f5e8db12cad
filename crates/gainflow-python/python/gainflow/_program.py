"""A linear program, as the native module takes it."""

from dataclasses import dataclass, field

import numpy as np

from . import _native
from ._arrays import Floats, Positions
from ._network import Network, network_of

_WHOLE = 1e-9


@dataclass(frozen=True)
class Program:
    """Columns, and rows whose entries follow each other. All arrays are contiguous."""

    costs: Floats
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    row_sizes: Positions
    entry_columns: Positions
    entry_values: Floats
    column_names: list[str] = field(default_factory=list)
    row_names: list[str] = field(default_factory=list)
    constant: float = 0.0
    maximize: bool = False

    def network(self) -> Network:
        """Its arcs are the columns and its nodes the rows. It may be a `NearNetwork`."""
        return network_of(_native.from_program(self))

    def activities(self, values: Floats) -> Floats:
        """The sum of each row at these values of the columns."""
        rows = np.repeat(np.arange(len(self.row_sizes)), self.row_sizes)
        terms = self.entry_values * values[self.entry_columns]
        return np.bincount(rows, terms, len(self.row_sizes)).astype(np.float64)


def first_fraction(values: Floats, columns: Positions) -> int | None:
    """The first of these columns whose value is not whole, round-off aside."""
    chosen = values[columns]
    allowed = _WHOLE + 4 * np.spacing(np.abs(chosen))
    fractions = columns[np.abs(chosen - np.rint(chosen)) > allowed]
    return int(fractions[0]) if len(fractions) else None
