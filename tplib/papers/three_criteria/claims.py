"""The examples, and published values beside computed ones."""

from fractions import Fraction

import numpy as np

from ...models import ThreeCriteria
from ...picture_data.table import Table
from ...teaching.claims import claim, claims
from .. import flexible_quantities, route_preference
from .story import steps


def example() -> ThreeCriteria:
    """Return the two papers' examples combined; they share their travel times."""
    return ThreeCriteria(
        preference=route_preference.example().preference, **flexible_quantities.example().data()
    )


def reproduce() -> Table:
    """Check the model against an independent LP's front, and against each paper as a special case."""
    problem, routes = example(), route_preference.example()
    by_lp = [(5.8, 0.5, Fraction(1, 4)), (7.9, 0.5, Fraction(1, 2)), (8.4, 0.7, Fraction(1, 6))]
    equal = problem.replace(preference=np.ones(problem.shape)).solve()
    crisp = problem.replace(
        supply_range=np.column_stack([routes.supply] * 2), demand_range=np.column_stack([routes.demand] * 2)
    ).solve()
    return claims(
        [
            claim("Front by LP, against solve()", by_lp, problem.solve().points),
            claim("Front by LP, against the layers", by_lp, steps(problem).result.points),
            claim(
                "Crisp ranges: Ge, Chen and Ishii", [(7.9, 0.5), (8.4, 0.7)], [p[:2] for p in crisp.points]
            ),
            claim(
                "Equal preferences: Ge and Ishii, corrected",
                "(5.8, 1/4), (7.9, 1/2)",
                [p[::2] for p in equal.points],
            ),
        ]
    )
