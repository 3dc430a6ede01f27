"""H. Guo, X. Wang and S. Zhou, *A transportation problem with uncertain costs and random supplies*."""

from ...models import UncertainCost
from ...teaching.topic import Topic
from .algorithm import crisp_demand, crisp_supply
from .claims import example, reproduce
from .pictures import explorer_charts
from .story import steps

__all__ = ["crisp_demand", "crisp_supply", "example", "reproduce", "steps"]

TOPIC = Topic({UncertainCost: [steps]}, {UncertainCost: explorer_charts})
