"""What the flexible-quantities game asks, besides its probes."""

from fractions import Fraction

from ...core.numbers import show
from ...core.results import Plan
from ...models import FlexibleQuantities
from ...pictures.memberships import memberships
from ...pictures.tableau import Tableau, tableau_of
from ...teaching.exact import Exact, written
from ...teaching.questions import Mistake, Numbers, Question, refuse_if, yes_or_no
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
                rule, side = (
                    "Shipping more would fall below the level, so a supply rounds down.",
                    "may ship at most",
                )
            else:
                value, sum_ = low + level * (high - low), f"{low} + {level} × {high - low}"
                rule, side = (
                    "Getting less would fall below the level, so a demand rounds up.",
                    "needs at least",
                )
            fact = f"{name} {side} {sum_} = {written(value)}."
            refuse_if(abs(given - value) < 1, f"{fact} {rule}")
            start = (
                "A source is happiest at its low end"
                if place < m
                else "A destination is happiest at its high end"
            )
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


def joins(plan: Plan, level: Fraction, table: Tableau) -> Question:
    """Ask whether Step 2 adds a plan to the list."""
    own = plan.objectives["satisfaction"]
    why = f"The least of its memberships is {own}, "
    why += (
        "exactly its level, so it is added."
        if own == level
        else f"above its level {level}. A later level will match it."
    )
    return yes_or_no(
        kind="updating the front",
        text=f"This is a quickest plan at level {level}. Does it join the list?",
        is_so=own == level,
        why=why,
        hints=[
            "Look at each total on its ramp.",
            f"Find each membership and take the least, not the average. Is it {level}?",
        ],
        tableau=table,
        charts=lambda: [memberships(plan.problem, plan.flow, level, is_worked=False)],
        line="update",
        is_routine=True,
    )
