"""Y. Ge and H. Ishii, *Stochastic bottleneck transportation problem with flexible supply and demand quantity*.

Kybernetika 47 (2011), 560–571.
"""

from ...models import FlexibleQuantities
from ...teaching.topic import Topic
from .algorithm import satisfaction_levels, update
from .claims import example, reproduce
from .story import explorer_charts, steps

__all__ = ["example", "reproduce", "satisfaction_levels", "steps", "update"]

TOPIC = Topic({FlexibleQuantities: [steps]}, {FlexibleQuantities: explorer_charts})
