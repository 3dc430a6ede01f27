"""The hand method for least cost: a starting rule, then MODI (potentials and stepping stones).

Tie rules. Of equal cells the first in reading order is taken, both to enter and to leave. Of lines with
equal Vogel penalties, the one with the cheapest cell wins. When a shipment uses up a row and a column
together, only the row is crossed out (unless it is the last), so a basic 0 follows. Spare supply goes to
a dummy column of cost 0, which the rules treat like any other. A closed route costs the symbol M.
The most negative reduced cost enters; should a basis ever recur, Bland's rule takes over, so the method
cannot cycle. In a game the student breaks the ties.
"""

from functools import partial

from ...models import Bottleneck, MaxProfit, MinCost
from ...teaching.topic import Topic
from ...teaching.trace import Steps
from .bottleneck import bottleneck_steps
from .claims import example, practice, reproduce
from .story import starting_cost, starting_plan, steps

__all__ = ["bottleneck_steps", "example", "practice", "reproduce", "starting_cost", "starting_plan", "steps"]

_BY_HAND: list[Steps] = [steps, partial(steps, start="least_cost"), partial(steps, start="vogel")]
TOPIC = Topic({MinCost: _BY_HAND, MaxProfit: _BY_HAND, Bottleneck: [bottleneck_steps]})
