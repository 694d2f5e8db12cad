"""Optional dependencies."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Says what to install if the import of this package fails."""
    try:
        yield
    except ModuleNotFoundError as error:
        message = f"this part of gainflow needs {name}: pip install {name}"
        raise ModuleNotFoundError(message, name=name) from error


def is_instance(value: object, package: str, name: str) -> bool:
    """Whether the value is of this class of an optional package, without importing that."""
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_series(value: object) -> bool:
    """Whether it is a pandas Series, which has labels."""
    return is_instance(value, "pandas", "Series")
