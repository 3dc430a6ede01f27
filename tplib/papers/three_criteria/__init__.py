"""The open problem of the route-preference and flexible-quantities papers. The method here is ours."""

from ...models import ThreeCriteria
from ...teaching.topic import Topic
from ..flexible_quantities.story import explorer_charts
from .algorithm import layer
from .claims import example, reproduce
from .story import steps

__all__ = ["example", "layer", "reproduce", "steps"]

TOPIC = Topic({ThreeCriteria: [steps]}, {ThreeCriteria: explorer_charts})
