"""What networkx shows of the backend in its help.

It loads this on its own import, which should not wait for gainflow's: hence a separate package.
"""

from typing import Any

_FUNCTIONS = ("network_simplex", "min_cost_flow", "min_cost_flow_cost", "max_flow_min_cost")


def get_info() -> dict[str, Any]:
    """The entry point `networkx.backend_info`."""
    return {
        "backend_name": "gainflow",
        "project": "gainflow",
        "package": "gainflow",
        "short_summary": "A fast network simplex, whose answers are checked.",
        "functions": {name: {} for name in _FUNCTIONS},
    }
