"""Labels as the text by which the library knows them."""

from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from typing import Any

import numpy as np


class Spellings:
    """Gives labels that are equal in Python one text, however each of them prints."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, str] = {}
        self._taken: set[tuple[type, str]] = set()

    def of(self, cell: object) -> str:
        """The cell as a file would have it."""
        if isinstance(cell, str | bool | np.bool_):
            return str(cell)
        if isinstance(cell, Number):
            return _of_number(cell)
        try:
            known = self._texts.get(cell)
        except TypeError:
            return str(cell)
        if known is None:
            known = self._texts[cell] = self._unused(cell)
        return known

    def _unused(self, cell: object) -> str:
        """Labels of one type that differ stay apart, even if they print alike."""
        text = str(cell)
        if (type(cell), text) in self._taken:
            text = f"{text} ({len(self._texts) + 1})"
        self._taken.add((type(cell), text))
        return text


def _of_number(cell: Any) -> str:
    """2 and 2.0 are one name, as they are in a column of numbers."""
    is_exact = isinstance(cell, Fraction) or (isinstance(cell, Decimal) and cell.is_finite())
    if is_exact and abs(cell) < 2**53 and cell == float(cell):
        cell = float(cell)
    is_whole = isinstance(cell, float | np.floating) and float(cell).is_integer()
    return str(cell).removesuffix(".0") if is_whole else str(cell)
