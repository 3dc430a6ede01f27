"""The examples, and published values beside computed ones."""

from collections.abc import Sequence

import numpy as np

from ...core.numbers import Array, show
from ...models import TwoStageInterval, TwoStageSurplus
from ...picture_data.table import Table
from ...teaching.claims import Claim, claim, claims
from ...teaching.story import story_of
from ...teaching.trace import Trace
from .algorithm import Pair, stage_two_bound
from .expanded import ExpandedTable, Subproblem
from .methods import one_way_steps, surplus_steps, two_way_steps
from .story import TwoStageStory


def surplus_example() -> TwoStageSurplus:
    """Return the example of Section 2.4."""
    return TwoStageSurplus(
        time=[[5, 6, 4, 3], [7, 9, 12, 10], [2, 8, 7, 4], [11, 5, 9, 8], [6, 10, 5, 3], [12, 4, 2, 10]],
        supply=[30, 40, 45, 25, 50, 20],
        demand=[50, 40, 30, 40],
    )


def interval_example() -> TwoStageInterval:
    """Return the example of Sections 3.1.5 and 3.2.4."""
    return TwoStageInterval(
        time=[[26, 23, 59, 38, 19, 20], [40, 48, 20, 19, 23, 59], [26, 38, 48, 20, 19, 40]],
        supply_range=[(6, 8), (15, 29), (12, 18)],
        demand=[6, 9, 3, 14, 10, 5],
    )


# The shipments of each printed table, with the dummy last. In Chapter 3, stage I's rows come first.
_FINAL = "0 1 0 0 0 5 0/0 0 3 12 0 0 0/6 6 0 0 0 0 0/0 2 0 0 0 0 0/0 0 0 0 10 0 4/0 0 0 2 0 0 4"
_CP1 = "0 3 0 0 0 3 0/0 0 3 8 4 0 0/6 6 0 0 0 0 0/0 0 0 0 0 2 0/0 0 0 6 0 0 8/0 0 0 0 6 0 0"
_SURPLUS = [
    ("P*", (5, 7), "5 0 25 0 0/0 0 0 0 40/45 0 0 0 0/0 20 0 0 5/0 0 5 40 5/0 20 0 0 0"),
    ("P*(7)", (7, 5), "0 0 30 0 0/40 0 0 0 0/10 0 0 0 35/0 20 0 0 5/0 0 5 40 10/0 20 0 0 0"),
    ("P*(5)", (7, 3), "0 0 25 5 0/40 0 0 0 0/10 0 0 0 35/0 25 0 0 0/0 0 0 35 15/0 15 5 0 0"),
    ("P*(3)", (7, 2), "10 0 20 0 0/40 0 0 0 0/0 0 0 0 45/0 25 0 0 0/0 0 10 40 0/0 15 0 0 5"),
]
_TWO_WAY = [
    ("P", (26, 38), "0 3 0 0 0 3 0/0 0 3 2 10 0 0/6 0 0 6 0 0 0/0 0 0 0 0 2 0/0 0 0 6 0 0 8/0 6 0 0 0 0 0"),
    ("CP_U(26, 38)", (26, 38), ""),
    ("P_U(26)", (23, 40), ""),
    (
        "CP_U(23, 40)",
        (23, 40),
        "0 6 0 0 0 0 0/0 0 3 2 10 0 0/0 0 0 12 0 0 0/0 0 0 0 0 2 0/6 0 0 0 0 0 8/0 3 0 0 0 3 0",
    ),
    ("P_U(23)", None, ""),
    ("P_L(26)", (38, 23), ""),
    ("CP_L(38, 23)", (38, 20), _FINAL),
    ("P_L(20)", (40, 19), ""),
    (
        "CP_L(40, 19)",
        (40, 19),
        "0 1 0 0 0 5 0/2 0 3 8 2 0 0/4 8 0 0 0 0 0/0 0 0 0 2 0 0/0 0 0 6 0 0 8/0 0 0 0 6 0 0",
    ),
]
_ONE_WAY = [
    ("CP", (40, 19), "0 1 0 0 0 5 0/2 0 3 6 4 0 0/4 8 0 0 0 0 0/0 0 0 0 0 0 2/0 0 0 8 0 0 6/0 0 0 0 6 0 0"),
    ("CP1", (38, 20), _CP1),
    ("CP2", (26, 38), "0 3 0 0 0 3 0/0 0 3 2 10 0 0/6 0 0 6 0 0 0/0 0 0 0 0 2 0/0 0 0 6 0 0 8/0 6 0 0 6 0 0"),
    (
        "CP3",
        (23, 40),
        "0 3 0 0 0 3 0/0 0 3 2 10 0 0/0 0 0 12 0 0 0/0 0 0 0 0 2 0/6 0 0 0 0 0 8/0 6 0 0 6 0 0",
    ),
    ("CP4", None, ""),
]


def _table(text: str) -> Array:
    return np.array([row.split() for row in text.split("/")], int)


def _remark(expanded: ExpandedTable, ours: Subproblem, printed: Array) -> str:
    """Hold a printed table against our optimum of the same subproblem."""
    assert ours.flow is not None
    for row, total, supply in zip(expanded.blank.sources, printed.sum(axis=1), expanded.table.supply):
        if total != supply:
            return f"has {total} in row {row}, not {supply}"
    time = np.max([expanded.times[stage] for stage in ours.weighted], axis=0)
    for level in reversed(expanded.levels):
        theirs, least = printed[time == level].sum(), ours.flow[time == level].sum()
        if theirs != least:
            return f"is not optimal, with {theirs} units at time {show(level)} where {least} will do"
    return "is the same as ours" if np.array_equal(printed, ours.flow) else "is another optimum"


def _subproblem_claims(
    section: str, run: Trace, printed: Sequence[tuple[str, Pair | None, str]]
) -> list[Claim]:
    """Compare the pair of each subproblem. Where its table is printed, say how that stands to ours."""
    story, rows = story_of(run), []
    assert isinstance(story, TwoStageStory)
    for name, pair, table in printed:
        ours, where = story.solved[name], f"{section}, pair of {name}"
        if table:
            where += f" (its table {_remark(story.expanded, ours, _table(table))})"
        rows.append(claim(where, pair, ours.plan and ours.plan.point))
    return rows


def reproduce() -> Table:
    """Return the dissertation's printed values beside computed ones, with a row for each table of shipments."""
    surplus, interval = surplus_example(), interval_example()
    runs = surplus_steps(surplus), two_way_steps(interval), one_way_steps(interval)
    pairs = [[plan.point for plan in run[-1].state["plans"]] for run in runs]
    totals = [sum(run.result.best.point) for run in runs]
    final, cp1 = (interval.evaluate(*np.split(_table(text)[:, :-1], 2)) for text in (_FINAL, _CP1))
    return claims(
        [
            claim("§2.4, bound T₂ᴸ", 2, stage_two_bound(surplus)),
            *_subproblem_claims("§2.4", runs[0], _SURPLUS),
            claim("§2.4, pairs", [(5, 7), (7, 5), (7, 3), (7, 2)], pairs[0]),
            claim("§2.4, least total", 9, totals[0]),
            claim("§2.4, best pair by solve()", (7, 2), surplus.solve().best.point),
            *_subproblem_claims("§3.1.5", runs[1], _TWO_WAY),
            claim("§3.1.5, pairs", [(26, 38), (23, 40), (38, 20), (40, 19)], pairs[1]),
            claim("§3.1.5, least total", 58, totals[1]),
            claim("§3.1.5, final schedule", (38, 20), final.point, "stage II uses routes of time 23"),
            *_subproblem_claims("§3.2.4", runs[2], _ONE_WAY),
            claim("§3.2.4, pairs", [(40, 19), (38, 20), (26, 38), (23, 40)], pairs[2]),
            claim("§3.2.4, least total", 58, totals[2]),
            claim("§3.2.4, schedule for CP1", (38, 20), cp1.point),
            claim("§3.2.4, best pair by solve()", (38, 20), interval.solve().best.point),
        ]
    )
