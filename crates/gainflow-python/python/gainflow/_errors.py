"""Exceptions and warnings."""

import sys
import warnings

_OWN_PACKAGES = ("gainflow", "functools")


class NotANetworkError(ValueError):
    """A linear program is too far from a network, or what is asked of it needs a true one."""


class UndecidedError(ArithmeticError):
    """No answer in 64-bit floating point passes the proof check."""


class InputWarning(UserWarning):
    """An input was accepted, but may not say what its author meant."""


def warn(message: str) -> None:
    """Issues an `InputWarning` at the line that called into the package."""
    frame, level = sys._getframe(), 1
    # A cached property is called through functools.
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _OWN_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
