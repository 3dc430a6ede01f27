"""Exact solvers for the transportation problem under time limits, chance and fuzziness.

Pictures are in `tplib.views` and controls in `tplib.widgets`; they load when first used.
"""

from importlib import import_module
from typing import Any

from . import models
from .core.errors import InfeasibleError, InputError
from .core.results import Front, Plan
from .models import *  # noqa: F403
from .models.generate import random_problem
from .models.uncertain_cost import crisp_equivalent
from .pictures.table import Table
from .tables import read, write
from .teaching.trace import Step, Trace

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


def __getattr__(name: str) -> Any:
    if name in ("distributions", "exercises", "papers", "views", "widgets"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'tplib' has no attribute {name!r}")
