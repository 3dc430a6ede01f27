"""One paper per module: its example, its algorithm as printed, and its printed claims.

`classical` (the hand method) and `three_criteria` (our extension) follow the same pattern.
"""

from . import (
    classical,
    flexible_quantities,
    random_cost,
    route_preference,
    three_criteria,
    two_stage,
    uncertain_cost,
)

__all__ = [
    "classical",
    "flexible_quantities",
    "random_cost",
    "route_preference",
    "three_criteria",
    "two_stage",
    "uncertain_cost",
]
