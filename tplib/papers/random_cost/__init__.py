"""H. Ishii and Y. Ge, *Fuzzy transportation problem with random transportation costs*.

Scientiae Mathematicae Japonicae 70 (2009), 151–157. The paper has no numerical example; those here are ours.
"""

from ...models import FlexibleBudget, RandomCost
from ...teaching.topic import Topic
from ..flexible_quantities.story import explorer_charts as membership_charts
from .algorithm import bisect
from .bisection import bisection_steps
from .claims import all_plans, counterexample, example, reproduce
from .pictures import explorer_charts
from .story import steps

__all__ = ["all_plans", "bisect", "bisection_steps", "counterexample", "example", "reproduce", "steps"]

TOPIC = Topic({RandomCost: [steps]}, {RandomCost: explorer_charts, FlexibleBudget: membership_charts})
