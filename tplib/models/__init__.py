"""One problem per file: its data, ``solve()`` and ``evaluate()``. Import them from `tplib` itself."""

from typing import Any

from ..core.errors import InputError
from .base import Problem
from .bottleneck import Bottleneck
from .flexible_quantities import FlexibleQuantities
from .min_cost import MinCost
from .random_cost import RandomCost
from .route_preference import RoutePreference
from .three_criteria import ThreeCriteria
from .two_stage import TwoStageInterval, TwoStageSurplus
from .uncertain_cost import UncertainCost

MODELS: dict[str, type[Problem]] = {
    model.__name__: model
    for model in (
        MinCost,
        Bottleneck,
        RoutePreference,
        FlexibleQuantities,
        TwoStageSurplus,
        TwoStageInterval,
        UncertainCost,
        RandomCost,
        ThreeCriteria,
    )
}


def model_named(kind: object) -> Any:
    """Return the model for a class, or for a name such as "MinCost" or "min-cost"."""
    if isinstance(kind, type) and issubclass(kind, Problem):
        return kind
    for name, model in MODELS.items():
        if name.lower() == "".join(filter(str.isalpha, str(kind).lower())):
            return model
    raise InputError(f"There is no model {kind!r}; the models are {', '.join(MODELS)}.")
