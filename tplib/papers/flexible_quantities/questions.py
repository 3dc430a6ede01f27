"""What the flexible-quantities game asks, besides its probes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...core.numbers import digits_apart, show
from ...marking.exact import Exact, written
from ...models import FlexibleQuantities
from ...picture_data.memberships import memberships
from ...picture_data.overview import item_list
from ...picture_data.refs import ref
from ...picture_data.tableau import Tableau, tableau_of
from ...teaching.questions import Mistake, Numbers, Pick, Question, refuse_if
from .events import Rounded


def quantities(problem: FlexibleQuantities, event: Rounded, level: Fraction) -> Question:
    """Ask for a level's supplies and demands."""
    names, m = [*problem.sources, *problem.destinations], problem.shape[0]
    ranges = problem.supply_range.tolist() + problem.demand_range.tolist()
    wanted = event.supply.tolist() + event.demand.tolist()

    def judge(answers: list[Exact]) -> str:
        for place, (name, (low, high), given) in enumerate(zip(names, ranges, answers)):
            if given == wanted[place]:
                continue
            if place < m:
                value, sum_ = high - level * (high - low), f"{high} − {level} × {high - low}"
                rule = "Shipping more would fall below the level, so a supply rounds down."
                side, start = "may ship at most", "A source is happiest at its low end"
            else:
                value, sum_ = low + level * (high - low), f"{low} + {level} × {high - low}"
                rule = "Getting less would fall below the level, so a demand rounds up."
                side, start = "needs at least", "A destination is happiest at its high end"
            fact = f"{name} {side} {sum_} = {written(value)}."
            refuse_if(abs(given - value) < 1, f"{fact} {rule}")
            raise Mistake(f"Not {written(given)} for {name}. {start}, so {name} {side} {sum_}, rounded.")
        return f"The supplies {show(event.supply)} are rounded down, and the demands {show(event.demand)} up."

    return Question(
        kind="rounding the quantities",
        text=f"Row {event.u} is the level {level}. In whole units, what is the most that each source may "
        "ship, and the least that each destination must get?",
        form=Numbers(names),
        default=wanted,
        judge=judge,
        hints=[
            "Look where the dashed line crosses each ramp.",
            f"A supply is high − {level} × width, rounded down. A demand is low + {level} × width, rounded up.",
        ],
        tableau=tableau_of(problem, title=f"Row {event.u}: satisfaction ≥ {level}"),
        charts=lambda: [memberships(problem, None, level)],
        line="ends",
        is_routine=True,
    )


def highest_levels(rows: Sequence[tuple[float, Fraction]], table: Tableau, line: str) -> Question:
    """Ask which (time, level) answers make up the front. They come from the lowest level up."""
    digits = digits_apart(list(rows), 4)
    names = {place: show(row, digits) for place, row in enumerate(rows)}
    rivals = {place: place + 1 for place in range(len(rows) - 1) if rows[place][0] == rows[place + 1][0]}
    items = [(name, ref("point", place), f"{name}: time and level") for place, name in names.items()]
    return survivors(
        names,
        rivals,
        kind="the levels to keep",
        text="These are your answers, as (time, level). Click those to keep.",
        hints=["Look for levels that share a time.", "Keep the highest level for each time."],
        tableau=table,
        charts=lambda: [item_list("(time, level)", items)],
        line=line,
        is_routine=True,
    )


def survivors(names: dict[int, str], rivals: dict[int, int], **rest: Any) -> Question:
    """Ask for the points that have no rival to dominate them."""
    right = [place for place in names if place not in rivals]

    def judge(places: list[int]) -> str:
        for place in places:
            if place in rivals:
                raise Mistake(f"{names[place]} is dominated by {names[rivals[place]]}.")
        for place in right:
            refuse_if(
                place not in places,
                f"You left out {names[place]}. Each other point is worse in some objective.",
            )
        return f"That leaves {', '.join(names[place] for place in right)}."

    return Question(form=Pick("point", names, "set"), default=right, judge=judge, **rest)
