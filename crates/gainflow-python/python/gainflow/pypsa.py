"""Optimises a PyPSA network: `gainflow.pypsa.optimize(n)`."""

from typing import Any

from . import _plugin, linopy

__all__ = ["optimize"]


class _NoPlanError(Exception):
    """Leaves PyPSA's call with a status, since linopy expects a solution from every handler."""


class _Handler:
    """Stands where linopy takes a remote solver, which is its one public way to another solver."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._settings = settings

    def solve_on_remote(self, model: Any, **_: Any) -> Any:
        status, condition = linopy.solve(model, **self._settings)
        if status != "ok":
            raise _NoPlanError(status, condition)
        return model


def optimize(n: Any, *arguments: Any, **keywords: Any) -> tuple[str, str]:
    """Does what `n.optimize()` does, for a model that is a network or nearly one.

    Capacities, dispatch, prices and the objective are written to the network. Lines that form a
    loop, ramp limits and links with several outputs take a model far from a network.

    Args:
        n: A `pypsa.Network`.
        arguments: Those of `n.optimize`, such as the snapshots.
        keywords: Those of `gainflow.linopy.solve`, such as `gap`, and those of `n.optimize`, such
            as `extra_functionality`.

    Returns:
        The status and the termination condition, such as `("ok", "optimal")`.

    Raises:
        NotANetworkError: The model is too far from a network.
        ValueError: It is not linear, or needs branching.
    """
    own = {name: keywords.pop(name) for name in (*_plugin.SETTINGS, "relax") if name in keywords}
    try:
        status, condition = n.optimize(*arguments, remote=_Handler(own), **keywords)
    except _NoPlanError as error:
        status, condition = error.args
    return status, condition
