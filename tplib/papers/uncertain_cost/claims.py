"""The examples, and published values beside computed ones."""

import numpy as np
from scipy.special import ndtr

from ...models import UncertainCost
from ...picture_data.table import Table
from ...teaching.claims import claim, claims


def example() -> UncertainCost:
    """Return the coal example of Section V, with α = Φ(1.28): the printed plan rounds K to 1.28."""
    return UncertainCost(
        cost=[
            [18, 17, 16, 17, 18, 8],
            [8, 9, 5, 18, 8, 18],
            [8, 16, 6, 10, 18, 20],
            [19, 12, 18, 10, 12, 20],
        ],
        cost_sd=[[2, 1.5, 2, 1.5, 2, 1.5], [1, 1.5, 2, 2, 1.5, 1.5], [1.5] * 6, [1.5] * 5 + [2]],
        supply=[32, 38, 30, 29],
        supply_sd=[1.5, 1.5, 2, 2],
        demand=[10, 15, 20, 12, 14, 10],
        demand_sd=[1.5, 1, 1, 1, 2, 1],
        alpha=ndtr(1.28),
        beta=0.9,
    )


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones."""
    printed = {
        (1, 6): 11.2114, (2, 2): 14.0687, (2, 3): 5.5885, (2, 5): 16.4228,
        (3, 1): 11.8171, (3, 3): 15.6229, (4, 2): 2.1427, (4, 4): 13.2114,
    }  # fmt: skip
    flow = example().solve().flow.round(4)
    exact = example().replace(alpha=0.9).solve().flow.round(4)
    return claims(
        [
            *(
                claim(f"§V, x{i}{j} with K = 1.28", x, float(flow[i - 1, j - 1]))
                for (i, j), x in printed.items()
            ),
            claim("§V, routes in use", len(printed), int(np.count_nonzero(flow))),
            claim("§V, x22 with α = 0.9 exactly", printed[2, 2], float(exact[1, 1]), "the paper rounds K"),
        ]
    )
