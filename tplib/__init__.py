"""Exact solvers for the transportation problem under time limits, chance and fuzziness.

Pictures are in `tplib.views` and controls in `tplib.widgets`; they load when first used.
"""

from importlib import import_module
from typing import Any

from .core.errors import InfeasibleError, InputError
from .core.results import Front, Plan
from .core.trace import Step, Trace
from .models.bottleneck import Bottleneck
from .models.flexible_quantities import FlexibleQuantities
from .models.generate import random_problem
from .models.min_cost import MinCost
from .models.random_cost import RandomCost
from .models.route_preference import RoutePreference
from .models.three_criteria import ThreeCriteria
from .models.two_stage import TwoStageInterval, TwoStageSurplus
from .models.uncertain_cost import UncertainCost, crisp_equivalent
from .pictures.table import Table
from .tables import read, write

__all__ = [
    "Bottleneck",
    "FlexibleQuantities",
    "Front",
    "InfeasibleError",
    "InputError",
    "MinCost",
    "Plan",
    "RandomCost",
    "RoutePreference",
    "Step",
    "Table",
    "ThreeCriteria",
    "Trace",
    "TwoStageInterval",
    "TwoStageSurplus",
    "UncertainCost",
    "crisp_equivalent",
    "random_problem",
    "read",
    "write",
]


def __getattr__(name: str) -> Any:
    if name in ("distributions", "exercises", "papers", "views", "widgets"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'tplib' has no attribute {name!r}")
