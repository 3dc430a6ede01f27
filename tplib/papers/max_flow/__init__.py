"""Maximum flow by augmenting paths, after L. R. Ford and D. R. Fulkerson: how a probe is answered."""

from ...teaching.topic import Topic
from .claims import example, practice, reproduce
from .story import steps

__all__ = ["example", "practice", "reproduce", "steps"]

TOPIC = Topic({})  # it finds some plan, and not any model's best
