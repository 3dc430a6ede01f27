"""What a topic declares about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core.results import Plan
from ..models import Problem
from ..picture_data.chart import Chart
from .trace import Steps


@dataclass(frozen=True)
class Topic:
    """The widgets' defaults and the shared tests follow from this."""

    # The methods that find a model's ``solve()`` answer; the first is the default of `walk` and `your_move`.
    algorithms: Mapping[type[Problem], Sequence[Steps]]
    # What the explorer draws beside a plan (None if the problem has none), in place of its network.
    charts: Mapping[type[Problem], Callable[[Any, Plan | None], Sequence[Chart]]] = field(
        default_factory=dict
    )
