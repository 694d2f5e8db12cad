"""The keywords of a solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypedDict

from . import _native


@dataclass(frozen=True)
class Progress:
    """A glimpse of a running solve."""

    phase: str
    """Such as `presolve` or `phase 2`."""
    iterations: int
    """The pivots and bound flips so far."""
    objective: float | None
    """That of the current flow, if there is one. It need not be feasible yet."""
    seconds: float
    """The time since the solve began."""
    bound: float | None = None
    """In the phase `decomposition`, the best objective that is still possible. There `objective`
    is that of the best feasible plan."""


class Settings(TypedDict, total=False):
    """As `gainflow.solve` describes them."""

    threads: int | None
    time_limit: float | None
    iteration_limit: int | None
    tolerance: float | None
    progress: Callable[[Progress], object] | None


def amount(argument: str, value: Any) -> float:
    """A number that is not negative."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not value >= 0:
        raise ValueError(f"{argument} must be a number, 0 or more, not {value!r}")
    return float(min(value, 2**62))


def whole(argument: str, value: Any) -> int:
    """A whole number that is not negative."""
    if not amount(argument, value).is_integer():
        raise ValueError(f"{argument} must be a whole number, not {value!r}")
    return int(amount(argument, value))


def keywords(
    settings: Mapping[str, Any], objective: Callable[[float], float | None] = float
) -> "_native.Keywords":
    """Checks the settings. `objective` converts the cost that progress reports."""
    for unknown in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {unknown!r}")

    def checked(name: str, check: Callable[[str, Any], Any]) -> Any:
        return None if settings.get(name) is None else check(name, settings[name])

    def reporter(name: str, callback: Any) -> Callable[..., None]:
        if not callable(callback):
            raise ValueError(f"{name} must be a function, not {callback!r}")

        def report(
            phase: str, iterations: int, cost: float | None, seconds: float, bound: float | None
        ) -> None:
            value = None if cost is None else objective(cost)
            callback(Progress(phase, iterations, value, seconds, bound))

        return report

    return {
        "threads": checked("threads", whole),
        "time_limit": checked("time_limit", amount),
        "iteration_limit": checked("iteration_limit", whole),
        "tolerance": checked("tolerance", amount),
        "progress": checked("progress", reporter),
    }
