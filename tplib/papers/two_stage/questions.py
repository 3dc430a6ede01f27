"""What the two-stage games ask."""

from dataclasses import replace

import numpy as np

from ...core.numbers import Array, counted, show, show_distinct
from ...core.results import Plan
from ...marking.exact import Exact, exact, plain, written
from ...marking.near import is_near
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau, cells_of
from ...teaching.questions import Mistake, Numbers, Question, one_number, one_of, pick_routes, refuse_if
from ...teaching.trace import Charts
from ..shared.least_time import least_time
from .algorithm import Pair
from .expanded import STAGE, ExpandedTable, Subproblem

GO_ON, TURN, STOP_HERE = "Go on", "Turn round", "Stop"


def reading(expanded: ExpandedTable, solved: Subproblem) -> str:
    """Say where in its plan a subproblem's pair is read."""
    assert solved.plan
    parts = []
    for stage, time in enumerate(solved.plan.point):
        cells = expanded.slowest_cells(solved, stage)
        where = f"at {expanded.blank.route(cells[0])}" if cells else "it ships nothing"
        parts.append(f"T{'₁₂'[stage]} = {show(time)} ({where})")
    return f"The plan has {parts[0]} and {parts[1]}"


def lower_bound(bound: float, table: Tableau) -> Question:
    """Ask for the bound on stage II, on the table whose last column is the dummy."""
    quickest, supply, surplus = table.corner[:, -1], np.asarray(table.supply), show(table.demand[-1])

    def why_not(given: Exact) -> str:
        if given > bound:
            return f"The surplus of {surplus} is covered at a lower time than {written(given)}."
        held, spare = show_distinct(supply[quickest <= plain(given)].sum(), table.demand[-1])
        return (
            f"The sources with a route within {written(given)} hold only {held}, and the surplus is {spare}."
        )

    return one_number(
        kind="the lower bound",
        text="What is the bound: the time below which stage II cannot go?",
        label="bound",
        right=bound,
        rivals=quickest.tolist(),
        why=f"{show(bound)} is the least time whose sources can hold the surplus of {surplus}.",
        why_not=why_not,
        hints=[
            "Look at the times in the dummy column, and at the supplies.",
            f"Add up the supplies, from the quickest dummy cell on, until they reach {surplus}.",
        ],
        tableau=table,
        line="prepare",
    )


def closed(
    expanded: ExpandedTable, table: Tableau, title: str, below: Pair, rule: str, charts: Charts, line: str
) -> Question:
    """Ask which of a tableau's open cells the next subproblem closes."""
    right = cells_of(table.is_open & ~expanded.open_cells(below))

    def judge(cells: list[Cell]) -> str:
        for cell in cells:
            if cell in right:
                continue
            route, stages = table.route(cell), [stage for stage in (0, 1) if expanded.times[stage][cell] >= 0]
            refuse_if(not table.is_open[cell], f"{route} is closed already.")
            refuse_if(not stages, f"{route} ships nothing, and takes no time: it stays open.")
            stage = stages[0]
            refuse_if(
                below[stage] == float("inf"),
                f"{route} belongs to {STAGE[stage]}, which this move does not limit.",
            )
            raise Mistake(f"{route} takes {show(table.corner[cell])}, so it stays open. Close {rule}.")
        missing = [cell for cell in right if cell not in cells]
        if missing:
            time = show(table.corner[missing[0]])
            raise Mistake(
                f"{counted(len(missing), 'cell')} more must go, one of them of time {time}. Close {rule}."
            )
        return f"That closes {rule}."

    return Question(
        kind="closing cells",
        text=f"{title} comes next. Click the open cells that it closes, and press Check.",
        form=pick_routes(table, "set"),
        default=right,
        judge=judge,
        hints=["Look at the last pair, and at the lit line below.", f"It closes {rule}."],
        tableau=table,
        charts=charts,
        line=line,
    )


def stage_time(expanded: ExpandedTable, solved: Subproblem, title: str, line: str) -> Question | None:
    """Ask how quick a subproblem can make its stages, unless they ship nothing."""
    stages = solved.weighted
    is_squeeze = len(stages) == 2 and min(solved.below) < np.inf
    if is_squeeze:  # only the free stage can be the slower
        stages = (int(np.argmax(solved.below)),)
    least = max(solved.plan.point[stage] for stage in stages) if solved.plan else None
    if least == 0 or expanded.table.units.gap < 0:
        return None
    table = replace(expanded.blank, title=title, is_open=solved.is_open)
    times = np.max([expanded.times[stage] for stage in stages], axis=0)
    limited = " and ".join(STAGE[stage] for stage in stages)
    text = f"{title}: on the open cells, what is the least time limit for {limited} that allows a plan?"
    return least_time(table, times, least, "a stage's least time", text, line)


def pair(expanded: ExpandedTable, solved: Subproblem, table: Tableau, charts: Charts, line: str) -> Question:
    """Ask for the two times of a subproblem's plan."""
    assert solved.plan and solved.flow is not None
    point, flow = solved.plan.point, solved.flow
    places = ("the rows marked I", "the rows marked II, without the dummy")
    if not expanded.is_doubled:
        places = ("the real destinations' columns", "the dummy column")

    def cause(given: Exact, times: Array) -> str:
        used = (flow > 0) & (times >= 0)
        if any(is_near(given, float(total)) for total in (times[used].sum(), times[used] @ flow[used])):
            return "The routes run side by side, and a load takes no extra time. "
        if any(is_near(given, float(time)) for time in times[used]):
            return "A slower route than that is in use. "
        return "No route in use in that stage takes that long. "

    def judge(answers: list[Exact]) -> str:
        for stage, given in enumerate(answers):
            if not is_near(given, point[stage], expanded.levels):
                refuse_if(
                    all(map(is_near, answers[::-1], point)),
                    f"The other way round: stage I is in {places[0]}.",
                )
                why = f"T{'₁₂'[stage]} is not {written(given)}. {cause(given, expanded.times[stage])}"
                raise Mistake(f"{why}Take the slowest blue cell in {places[stage]}.")
        return f"{reading(expanded, solved)}."

    return Question(
        kind="reading the pair",
        text=f"{table.title}: this is its plan. How long does each stage take?",
        form=Numbers(["T₁", "T₂"]),
        default=[exact(time) for time in point],
        judge=judge,
        hints=[
            "Look at the times of the blue cells.",
            f"T₁ is the slowest in {places[0]}, and T₂ in {places[1]}.",
        ],
        tableau=replace(table, marked=()),
        charts=charts,
        line=line,
        is_routine=True,
    )


def turning_limit(first: Plan, stage: int, table: Tableau, charts: Charts) -> Question:
    """Ask below which time the two-way method forces `stage` when it turns round."""
    smaller, larger = sorted(first.point)
    why = (
        f"Some stage always takes {show(larger)} or more. If that is {STAGE[1 - stage]}, "
        f"then only a {STAGE[stage]} below {show(smaller)} can beat {show(first.point)}."
    )

    wasteful = (
        f"That would be safe, but wasteful: {STAGE[1 - stage]} will now take {show(larger)} or more. "
        f"How quick must {STAGE[stage]} be, to beat the first pair's total?"
    )
    return one_number(
        kind="turning round",
        text=f"The method turns round. Below what time does it now squeeze {STAGE[stage]}?",
        label="limit",
        right=smaller,
        why=why,
        why_not=lambda _: f"The new direction starts from the first recorded pair, {show(first.point)}.",
        slips={wasteful: larger},
        hints=[f"Look at the first recorded pair, {show(first.point)}.", why],
        tableau=table,
        charts=charts,
        line="turn",
    )


def way_on(
    outcome: str, ways: tuple[str, ...], right: str, why: str, table: Tableau, charts: Charts
) -> Question:
    """Ask whether the method solves another subproblem, after one with this outcome."""
    text = "Does the method go on to another round?"
    if TURN in ways:
        text = "Does the method go on lowering the same stage, turn round to the other stage, or stop?"
    return one_of(
        kind="when to stop",
        text=f"{outcome} {text}",
        options=ways,
        right=right,
        why=why,
        hints=["Look at the last outcome, and at the lines below.", why],
        tableau=table,
        charts=charts,
    )
