"""What the layer game asks: which routes close, each level's least time, and which points stay."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from ...core.numbers import Array, counted, digits_apart, levels, show, show_distinct
from ...core.results import Plan, covers
from ...models import ThreeCriteria
from ...picture_data.chart import Chart
from ...picture_data.overview import item_list
from ...picture_data.refs import Cell, ref
from ...picture_data.tableau import Tableau, cells_of, tableau_of
from ...teaching.questions import Question, pick_routes, refuse_if
from ..flexible_quantities.algorithm import rounded
from ..flexible_quantities.questions import survivors
from ..shared.least_time import least_time


def closing(problem: ThreeCriteria, floor: float, was_open: Array, is_open: Array) -> Question:
    """Ask which of the routes that were open a higher floor closes."""
    table = tableau_of(problem, title=f"Next: floor {show(floor)}", is_open=was_open)
    right = cells_of(was_open & ~is_open)

    def judge(cells: list[Cell]) -> str:
        for cell in cells:
            refuse_if(not was_open[cell], f"{table.route(cell)} is closed already.")
            rating, least = show_distinct(problem.preference[cell], floor)
            refuse_if(
                is_open[cell], f"{table.route(cell)} is rated {rating}, not below {least}, so it stays open."
            )
        refuse_if(len(cells) < len(right), f"{counted(len(right) - len(cells), 'more route')} must close.")
        return f"Every route that is left is rated {show(floor)} or more."

    return Question(
        kind="closing routes",
        text=f"The floor rises to {show(floor)}. Click the open routes that close, and press Check.",
        form=pick_routes(table, "set"),
        default=right,
        judge=judge,
        hints=["Look at each open route's preference.", f"Close those rated below {show(floor)}."],
        tableau=table,
        line="layer",
        is_routine=True,
    )


def level_time(
    problem: ThreeCriteria, floor: float, is_open: Array, level: Fraction, time: float | None
) -> Question:
    """Ask for a route that takes a level's least time, which is None if the level has no plan."""
    supply, demand = rounded(problem, level)
    title = f"Floor {show(floor)}, level {level}"
    digits = digits_apart(levels(problem.time), 4) + 2  # a corner is given two fewer
    table = tableau_of(problem, title=title, is_open=is_open, supply=supply, demand=demand, digits=digits)
    text = f"{title}: the supplies and demands are rounded for you. What is the least time limit that allows a plan?"
    return least_time(table, problem.time, time, "a level's least time", text, "layer")


def front_points(candidates: Sequence[Plan], table: Tableau, draw: Callable[[list[Plan]], Chart]) -> Question:
    """Ask which of all the layers' points no other dominates."""
    firsts = {plan.point: place for place, plan in reversed(list(enumerate(candidates)))}
    plans = {place: candidates[place] for place in sorted(firsts.values())}
    digits = digits_apart(list(firsts), 4)
    names = {place: show(plan.point, digits) for place, plan in plans.items()}
    rivals = {
        place: k
        for place, plan in plans.items()
        for k, other in plans.items()
        if covers(other, plan) and (k < place or not covers(plan, other))
    }
    items = [(names[place], ref("point", place), str(plan)) for place, plan in plans.items()]
    return survivors(
        names,
        rivals,
        kind="the plans that survive",
        text="Here are the layers' plans, as (time, preference, satisfaction). "
        "Click those that stay: where layers share a time and a satisfaction, keep the highest floor.",
        hints=[
            "Compare two candidates at a time, in the list.",
            "One goes only if another is no slower, no less liked and no less satisfying.",
        ],
        tableau=table,
        charts=lambda: [item_list("Candidates", items), draw(list(plans.values()))],
        line="result",
    )
