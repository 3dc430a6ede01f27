"""Exact solvers for the transportation problem under time limits, chance and fuzziness.

The solvers are `tplib.core`, `tplib.flow` and `tplib.models`. All else serves the course, and loads when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import models
from .core.errors import InfeasibleError, InputError
from .core.results import Front, Plan
from .models import *  # noqa: F403
from .models.generate import random_problem
from .models.uncertain_cost import crisp_equivalent

if TYPE_CHECKING:
    from .picture_data.table import Table
    from .tables import read, write
    from .teaching.trace import Step, Trace

__version__ = "0.3.0"
__all__ = [
    "Front",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Step",
    "Table",
    "Trace",
    "crisp_equivalent",
    "random_problem",
    "read",
    "write",
]
__all__ += models.__all__

_LATER_PACKAGES = ("distributions", "exercises", "papers", "tables", "views", "widgets")
_LATER_NAMES = {
    "Step": ".teaching.trace",
    "Table": ".picture_data.table",
    "Trace": ".teaching.trace",
    "read": ".tables",
    "write": ".tables",
}


def __getattr__(name: str) -> Any:
    if name in _LATER_PACKAGES:
        return import_module(f".{name}", __name__)
    if name in _LATER_NAMES:
        return getattr(import_module(_LATER_NAMES[name], __name__), name)
    raise AttributeError(f"module 'tplib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_LATER_PACKAGES, *_LATER_NAMES})
