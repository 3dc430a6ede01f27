"""Time against cost by the threshold method: one least-cost problem for each time limit."""

from ...models import TimeCost
from ...teaching.topic import Topic
from .claims import example, reproduce
from .story import steps

__all__ = ["example", "reproduce", "steps"]

TOPIC = Topic({TimeCost: [steps]})
