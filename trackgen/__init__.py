"""Influence tables for railway track on separate sleepers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from trackgen.errors import InputError, OutputError
from trackgen.version import __version__

if TYPE_CHECKING:
    from trackgen.api.check import check
    from trackgen.api.curves import envelope, shape
    from trackgen.api.line import line
    from trackgen.api.plan import plan
    from trackgen.api.rules import rules
    from trackgen.api.stiffness import stiffness
    from trackgen.api.table import table
    from trackgen.tables.bridges.slab_deck import slab_response

__all__ = [
    "InputError",
    "OutputError",
    "__version__",
    "check",
    "envelope",
    "line",
    "plan",
    "rules",
    "shape",
    "slab_response",
    "stiffness",
    "table",
]

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "check": "api.check",
    "envelope": "api.curves",
    "shape": "api.curves",
    "line": "api.line",
    "plan": "api.plan",
    "rules": "api.rules",
    "stiffness": "api.stiffness",
    "slab_response": "tables.bridges.slab_deck",
    "table": "api.table",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'trackgen' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"trackgen.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
