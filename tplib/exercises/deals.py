"""Numbers of one's own for each lesson, drawn until every exercise keeps its point.

Each topic has a draw and a rehearsal. The rehearsal puts the lesson's questions to their checkers, which object
if a usual mistake would give the right answer, and states what else the exercises need.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise, product
from random import Random
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..core.errors import InfeasibleError, InputError
from ..core.numbers import Array, listing
from ..marking.rehearsal import Pointless, needs, rehearsal
from ..models import (
    Bottleneck,
    FlexibleBudget,
    FlexibleQuantities,
    JointChance,
    MinCost,
    Problem,
    RandomCost,
    RoutePreference,
    ThreeCriteria,
    TimeCost,
    TwoStageInterval,
    TwoStageSurplus,
    UncertainCost,
)
from ..models.generate import draw_problem, random_problem
from ..papers import classical, max_flow, two_stage
from ..papers.classical.exercises import starting_plan
from ..papers.classical.modi_exercises import cost_range, one_more_unit, reduced_costs
from ..papers.flexible_quantities.exercises import level_quantities, levels_to_solve, mu_bar
from ..papers.max_flow.exercises import cut_capacity
from ..papers.random_cost.exercises import (
    chance_within,
    gap_corner,
    grid_size,
    marginal_costs,
    subproblem_plan,
)
from ..papers.route_preference.exercises import bounds, chance_all_on_time, promised_times, swap
from ..papers.three_criteria.exercises import layer_points
from ..papers.two_stage.exercises import stage_rows, stage_two_bound
from ..papers.uncertain_cost.exercises import highest_confidence, limits, price_of_belief
from .case_study import best_by_deadline, best_depot, cheapest_by_deadline, share_kept, time_floor
from .fronts import non_dominated
from .plans import short_set
from .scores import score

Draw = Callable[[Random], Any]

MOST_DRAWS = 20_000
ANY = 0  # an answer for a rehearsal, in which only the question matters


def _time_cost(task: TimeCost) -> None:
    front = task.solve()
    score(task, front[-1], ANY)
    short_set(task, ANY, time=front[0].point[0] - 1)


def _classical(task: MinCost) -> None:
    one_more_unit(task, (3, 3), ANY)
    cost_range(task, (2, 3), (ANY, ANY))
    reduced_costs(task, classical.starting_plan(task), task.cost)
    pivots = sum(step.label == "Pivot" for step in classical.steps(task))
    needs(np.count_nonzero(classical.starting_plan(task)) == 5 and pivots in (2, 3), "a plain corner plan")
    for start in ("northwest", "vogel"):
        starting_plan(task, start, classical.starting_plan(task, start))


def _max_flow(task: Bottleneck) -> None:
    cut_capacity(task.replace(time=np.where(task.time <= 10, task.time, np.inf)), ["D1", "D2"], ANY)


def _route_preference(task: RoutePreference) -> None:
    swap(task, (1, 2), (2, 2), ANY)
    bounds(task, ANY)
    promised_times(task, task.time)
    front = task.solve()
    needs(len(front) > 1, "a choice between time and preference")
    time, preference = front[-1].point
    short_set(task, ANY, time=time - 0.01, preference=preference)
    chance_all_on_time(task, front[0], ANY)


def _flexible_quantities(task: FlexibleQuantities) -> None:
    level_quantities(task, Fraction(1, 3), ANY)
    mu_bar(task, ANY)
    levels_to_solve(task, ANY)
    front = task.solve()
    needs(len(front) > 1 and front[-1].point[1] < 1, "a choice of plans, none of which satisfies in full")
    score(task, front[0], ANY)


def _surplus(task: TwoStageSurplus) -> None:
    stage_two_bound(task, ANY)
    front = task.solve()
    needs(sum(front.best.point) < sum(front[0].point), "a first pair that is not the best")


def _interval(task: TwoStageInterval) -> None:
    stage_rows(task, ANY)
    totals = [sum(point) for point in reversed(task.solve().points)]  # as the one-way method meets them
    first_rise = next((total for total, following in pairwise(totals) if following > total), totals[-1])
    needs(min(totals) < first_rise, "a total that rises before it falls to the least")
    solved = two_stage.subproblems(two_stage.two_way_steps(task))
    needs(
        sum(name.startswith("CP") for _, name, _ in solved) > 1, "more than the two-way method's first pair"
    )


def _uncertain_cost(task: UncertainCost) -> None:
    limits(task, "supply", ANY)
    limits(task, "demand", ANY)
    plan = task.solve()
    needs(np.count_nonzero(plan.flow) == 3 and plan.source_prices.any(), "a source that runs out")
    needs(task.cost.trace() != np.fliplr(task.cost).trace(), "a loop that changes the cost")
    price_of_belief(task, 0.99, ANY)
    growth = (task.supply.sum() - task.demand.sum() - 6) / 2
    highest_confidence(task.replace(demand=task.demand + growth), ANY)


def _wild_prices(dice: Random) -> Problem:
    task = _table(RandomCost, 3, 1, supply=[4, 4, 4], demand=[5])(dice)
    return task.replace(mean=1 + task.mean // 2, sd=2 * task.sd)


def _random_cost(task: RandomCost) -> None:
    flow = [[2], [3], [0]]
    marginal_costs(task, (1, 1), 10, ANY)
    score(task, flow, ANY)
    chance_within(task, flow, round(task.evaluate(flow).point[0]) - 3, ANY)
    gap_corner(task, 10, ANY)
    subproblem_plan(task, 10, ANY)
    frontier, best = task.frontier(task.is_open), task.solve()[0]
    assert frontier
    ends = [task.evaluate(frontier.vertex(weights).flow) for weights in ((1, 0), (0, 1))]
    needs(all(best.point[0] < end.point[0] for end in ends), "a best plan that only the search finds")


def _three_criteria(task: ThreeCriteria) -> None:
    front = task.solve()
    needs(len({(time, level) for time, _, level in front.points}) > 2, "three points")
    highest = max(preference for _, preference, _ in front.points)
    short_set(task, ANY, preference=highest + 0.01)
    score(task, front[0], ANY)
    layer_points(task, highest, ANY)


def _close_times(dice: Random) -> Problem:
    task = _table(JointChance, 2, 3, alpha=0.9)(dice)
    return task.replace(mean=5 + task.mean // 5)


def _joint_chance(task: JointChance) -> None:
    route_wise = RoutePreference(**task.data())
    usual = route_wise.solve()[0]
    score(task, usual.flow, ANY)
    best = task.solve()[0]
    needs(route_wise.evaluate(best.flow).point[0] > usual.point[0] + 0.01, "a plan that lesson 1 passes over")
    needs(best.point[0] < task.evaluate(usual.flow).point[0] - 0.03, "a gain that shows in two decimals")


def _flexible_budget(task: FlexibleBudget) -> None:
    front = task.solve()
    needs(len(front) in (3, 4) and len({point[1] for point in front.points}) > 1, "a short front, two floors")


def _case_study(task: RoutePreference) -> None:
    time_floor(task, ANY)
    quickest = task.solve()[0]
    best_by_deadline(task, round(quickest.point[0] + 0.5, 1), ANY)
    cheapest_by_deadline(task, task.mean, quickest.point[0], quickest)
    best_depot(task, 150, task.sources[0])


def _flights(times: tuple[Array, Array]) -> None:
    share_kept(*times, 0.99, ANY)


def _table(model: type[Problem], m: int, n: int, **fixed: Any) -> Draw:
    return lambda dice: draw_problem(model, m, n, np.random.default_rng(dice.getrandbits(32))).replace(
        **fixed
    )


def _points(*values: Any) -> Draw:
    return lambda dice: dice.sample(list(product(*values)), 6)


_TOPICS: dict[str, tuple[Draw | None, Callable[[Any], object]]] = {
    "time_cost": (lambda dice: random_problem(TimeCost, 3, 3, dice.getrandbits(32)), _time_cost),
    "pairs": (_points(range(5, 10), range(300, 400, 20)), lambda points: non_dominated(points, "--", ANY)),
    "classical": (lambda dice: classical.practice(dice.getrandbits(32), start="vogel"), _classical),
    "max_flow": (lambda dice: max_flow.practice(dice.getrandbits(32)), _max_flow),
    "route_preference": (_table(RoutePreference, 2, 3), _route_preference),
    "flexible_quantities": (_table(FlexibleQuantities, 2, 2), _flexible_quantities),
    "surplus": (_table(TwoStageSurplus, 4, 2), _surplus),
    "interval": (_table(TwoStageInterval, 2, 3), _interval),
    "uncertain_cost": (_table(UncertainCost, 2, 2, alpha=ndtr(2)), _uncertain_cost),
    "random_cost": (_wild_prices, _random_cost),
    "loops": (
        _table(RandomCost, 2, 2, supply=[5, 5], demand=[6, 4]),
        lambda task: subproblem_plan(task, 4, ANY),
    ),
    "three_criteria": (_table(ThreeCriteria, 3, 2), _three_criteria),
    "triples": (
        _points([4, 7, 9], [0.4, 0.6, 0.8], [0.25, 0.5, 0.75]),
        lambda points: non_dominated(points, "-++", ANY),
    ),
    "joint_chance": (_close_times, _joint_chance),
    "flexible_budget": (_table(FlexibleBudget, 2, 1), _flexible_budget),
    "grid": (
        lambda dice: (dice.randint(2, 9), 1000 * dice.randint(2, 90), dice.choice([0.001, 0.002, 0.005])),
        lambda numbers: grid_size(numbers[0], numbers[1], numbers[2], ANY),
    ),
    "case_study": (None, _case_study),
    "flights": (None, _flights),
}


def deal(topic: str, seed: int | str, draw: Draw | None = None) -> Any:
    """Deal numbers for a lesson's exercises, on which no usual mistake gives the right answer.

    Parameters
    ----------
    topic : str
        As in the lesson's seed cell, such as ``"route_preference"``.
    seed : int or str
        A student's number or name. The same seed gives the same numbers.
    draw : callable, optional
        Makes one candidate from a `random.Random`. The case study needs it, since its data is in the lesson.

    Examples
    --------
    >>> deal("route_preference", "Ada").shape
    (2, 3)
    """
    if topic not in _TOPICS:
        raise InputError(f"topic is {topic!r}; the topics are {listing(list(_TOPICS), most=len(_TOPICS))}.")
    usual_draw, rehearse = _TOPICS[topic]
    draw, dice = draw or usual_draw, Random(str(seed))
    if draw is None:
        raise InputError(f"The topic {topic!r} needs a draw, which makes one candidate.")
    for _ in range(MOST_DRAWS):
        task = draw(dice)
        try:
            with rehearsal():
                rehearse(task)
        except (Pointless, InfeasibleError):
            continue
        return task
    raise InputError(f"None of {MOST_DRAWS:,} draws suits the exercises on {topic}.")
