"""N. Garg, *A study of two stage transportation problems*, MSc dissertation, Thapar University, 2013.

It presents three algorithms, and credits them to Sonia and Malhotra (2002), Sonia et al. (2004) and
Sharma et al. (2008). They seek the least total time. Where that leaves a non-dominated pair unseen, a
last step adds it, so that a trace's result is the same front that ``solve()`` gives.
"""

from ...models import TwoStageInterval, TwoStageSurplus
from ...teaching.topic import Topic
from .algorithm import one_way_search, stage_two_bound, surplus_search, two_way_search
from .claims import interval_example, reproduce, surplus_example
from .methods import one_way_steps, subproblems, surplus_steps, two_way_steps

__all__ = [
    "interval_example",
    "one_way_search",
    "one_way_steps",
    "reproduce",
    "stage_two_bound",
    "subproblems",
    "surplus_example",
    "surplus_search",
    "surplus_steps",
    "two_way_search",
    "two_way_steps",
]

TOPIC = Topic({TwoStageSurplus: [surplus_steps], TwoStageInterval: [one_way_steps, two_way_steps]})
