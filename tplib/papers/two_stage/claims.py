"""The examples, and published values beside computed ones."""

from ...models import TwoStageInterval, TwoStageSurplus
from ...pictures.table import Table
from ...teaching.claims import claim, claims
from .algorithm import stage_two_bound
from .methods import one_way_steps, surplus_steps, two_way_steps


def surplus_example() -> TwoStageSurplus:
    """Return the example of Section 2.4.

    Returns
    -------
    TwoStageSurplus
    """
    return TwoStageSurplus(
        time=[[5, 6, 4, 3], [7, 9, 12, 10], [2, 8, 7, 4], [11, 5, 9, 8], [6, 10, 5, 3], [12, 4, 2, 10]],
        supply=[30, 40, 45, 25, 50, 20],
        demand=[50, 40, 30, 40],
    )


def interval_example() -> TwoStageInterval:
    """Return the example of Sections 3.1.5 and 3.2.4.

    Returns
    -------
    TwoStageInterval
    """
    return TwoStageInterval(
        time=[[26, 23, 59, 38, 19, 20], [40, 48, 20, 19, 23, 59], [26, 38, 48, 20, 19, 40]],
        supply_range=[(6, 8), (15, 29), (12, 18)],
        demand=[6, 9, 3, 14, 10, 5],
    )


def reproduce() -> Table:
    """Return the dissertation's printed values beside computed ones.

    Returns
    -------
    Table
        One row for each claim, with ``where``, ``printed``, ``computed`` and ``verdict``.
    """
    surplus, interval = surplus_example(), interval_example()
    runs = surplus_steps(surplus), two_way_steps(interval), one_way_steps(interval)
    pairs = [[plan.point for plan in run[-1].state["plans"]] for run in runs]
    totals = [sum(run.result.best.point) for run in runs]
    final = interval.evaluate(
        [[0, 1, 0, 0, 0, 5], [0, 0, 3, 12, 0, 0], [6, 6, 0, 0, 0, 0]],
        [[0, 2, 0, 0, 0, 0], [0, 0, 0, 0, 10, 0], [0, 0, 0, 2, 0, 0]],
    )
    cp1 = interval.evaluate(
        [[0, 3, 0, 0, 0, 3], [0, 0, 3, 8, 4, 0], [6, 6, 0, 0, 0, 0]],
        [[0, 0, 0, 0, 0, 2], [0, 0, 0, 6, 0, 0], [0, 0, 0, 0, 6, 0]],
    )
    return claims(
        [
            claim("§2.4, bound T₂ᴸ", 2, stage_two_bound(surplus)),
            claim("§2.4, pairs", [(5, 7), (7, 5), (7, 3), (7, 2)], pairs[0]),
            claim("§2.4, least total", 9, totals[0]),
            claim("§2.4, best pair by solve()", (7, 2), surplus.solve().best.point),
            claim("§3.1.5, pairs", [(26, 38), (23, 40), (38, 20), (40, 19)], pairs[1]),
            claim("§3.1.5, least total", 58, totals[1]),
            claim("§3.1.5, final schedule", (38, 20), final.point, "stage II uses routes of time 23"),
            claim("§3.2.4, pairs", [(40, 19), (38, 20), (26, 38), (23, 40)], pairs[2]),
            claim("§3.2.4, least total", 58, totals[2]),
            claim("§3.2.4, schedule for CP1", (38, 20), cp1.point),
            claim("§3.2.4, best pair by solve()", (38, 20), interval.solve().best.point),
        ]
    )
