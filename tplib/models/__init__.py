"""One problem per file: its data, ``solve()`` and ``evaluate()``. Import them from `tplib` itself."""

from ..core.errors import InputError
from .base import Problem
from .bottleneck import Bottleneck
from .flexible_budget import FlexibleBudget
from .flexible_quantities import FlexibleQuantities
from .joint_chance import JointChance
from .max_profit import MaxProfit
from .min_cost import MinCost
from .random_cost import RandomCost
from .route_preference import RoutePreference
from .three_criteria import ThreeCriteria
from .time_cost import TimeCost
from .two_stage import TwoStageInterval, TwoStageSurplus
from .uncertain_cost import UncertainCost

# The one list of models, in the order of menus. `tplib` exports them, and files, commands and tests follow.
__all__ = [
    "MinCost",
    "Bottleneck",
    "RoutePreference",
    "FlexibleQuantities",
    "TwoStageSurplus",
    "TwoStageInterval",
    "UncertainCost",
    "RandomCost",
    "ThreeCriteria",
    "MaxProfit",
    "TimeCost",
    "JointChance",
    "FlexibleBudget",
]
MODELS: dict[str, type[Problem]] = {name: globals()[name] for name in __all__}


def model_named(kind: object) -> type[Problem]:
    """Return the model for a class, or for a name such as "MinCost" or "min-cost"."""
    if isinstance(kind, type) and issubclass(kind, Problem):
        return kind
    letters = "".join(filter(str.isalpha, str(kind).lower()))
    for name, model in MODELS.items():
        if name.lower() == letters:
            return model
    raise InputError(f"There is no model {kind!r}; the models are {', '.join(MODELS)}.")
