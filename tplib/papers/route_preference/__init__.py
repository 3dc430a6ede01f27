"""Y. Ge, M. Chen and H. Ishii, *Chance constrained bottleneck transportation problem with preference of routes*."""

from ...models import RoutePreference
from ...teaching.topic import Topic
from .algorithm import least_feasible, search
from .claims import example, reproduce
from .story import steps

__all__ = ["example", "least_feasible", "reproduce", "search", "steps"]

TOPIC = Topic({RoutePreference: [steps]})
