"""The checker for a plan's objective values, and the usual mistakes in each objective."""

from collections.abc import Callable

import numpy as np

from ..core.numbers import Array, levels, listing
from ..core.results import Plan, TwoStagePlan
from ..marking.answers import in_order, numbers
from ..marking.plans import given_plan
from ..marking.slips import TWO_DECIMALS, Mistakes, close, match, rehearse
from ..marking.verdict import checker, require
from ..models import Bottleneck, FlexibleBudget, JointChance, Problem, RandomCost, RoutePreference, TimeCost
from ..models.base import normal_quantile
from ..models.flexible_quantities import Flexible
from ..models.random_times import RandomTimes


@checker
def score(problem: Problem, flow: object, answer: object) -> str:
    """Check the objective values of a given plan, worked out by hand.

    Parameters
    ----------
    flow : array_like or Plan
        The plan to score; for two stages, a pair of tables.
    answer : number, sequence or dict
        One value per objective, in the model's order or by name.

    Examples
    --------
    >>> from tplib import Bottleneck
    >>> score(Bottleneck([[4, 6], [5, 3]], [30, 20], [25, 25]), [[25, 5], [0, 20]], 190)
    ✗ Not yet. For the time, 190 is too high. You weighted the times by their loads; only the slowest route counts.
    """
    plan = given_plan(problem, flow)
    names = list(plan.objectives)
    mistakes = {name: _OBJECTIVES[name][1](plan) if plan.flow.any() else {} for name in names}
    for name in names:
        rehearse(plan.objectives[name], mistakes[name])
    what = f"the {listing(names)}" + (", in that order" if len(names) > 1 else ", as one number")
    values = numbers(in_order(answer, names), (len(names),), what)
    if not close(values, plan.point).all():
        require(not close(values[::-1], plan.point).all(), f"The numbers are right. Give {what}.", "order")
    for name, value in zip(names, values):
        hint = _JOINT if name == "time" and isinstance(problem, JointChance) else _OBJECTIVES[name][0]
        right = float(plan.objectives[name])
        within = min(TWO_DECIMALS, abs(right) / 8) or TWO_DECIMALS  # two decimals would lose a small value
        match(value, right, f"the {name}", hint, within, mistakes[name])
    return f"The plan has {plan}."


def _slowest(time: Array, flow: Array) -> dict[str, float]:
    times, loads = time[flow > 0], flow[flow > 0]
    return {
        "weighted times: You weighted the times by their loads; only the slowest route counts.": (
            times @ loads
        ),
        "time × load: You multiplied a time by its load; a trip takes as long whatever it carries.": (
            max(times * loads, default=0)
        ),
        "added times: You added the times up, but the routes run side by side.": times.sum(),
        "unused route: You took the slowest route in the table, but it carries nothing.": (
            time[time < np.inf].max()
        ),
    }


def _time(plan: Plan) -> Mistakes:
    problem, used = plan.problem, plan.flow > 0
    if isinstance(problem, JointChance):
        return _joint_time(problem.mean[used], problem.sd[used], problem.alpha)
    assert isinstance(problem, Bottleneck | TimeCost | RandomTimes)
    mistakes = _slowest(np.where(problem.is_open, problem.time, np.inf), plan.flow)
    if isinstance(problem, RoutePreference | Flexible):
        mean, sd, K = problem.mean[used], problem.sd[used], normal_quantile(problem.alpha)
        mistakes["no margin: You used the mean times, without the margin Kσ."] = mean.max()
        mistakes["variances: You added K variances; add K standard deviations."] = (mean + K * sd**2).max()
    times = levels(problem.time[used])
    if len(times) > 1:  # the next quicker time may lie within rounding of the right one
        mistakes["quicker route: A slower route than that is in use."] = times[-2]
    return mistakes


def _joint_time(mean: Array, sd: Array, alpha: float) -> Mistakes:
    alone, shared = normal_quantile(alpha), normal_quantile(alpha ** (1 / len(mean)))
    return {
        "route by route: Each route alone keeps that time with probability α, but not all together.": (
            max(mean + alone * sd)
        ),
        "equal shares: That shares the risk equally among the routes, which is safe but late.": (
            max(mean + shared * sd)
        ),
        "no margin: You used the mean times, with no margin.": mean.max(),
    }


def _first_stage(plan: Plan) -> Mistakes:
    assert isinstance(plan, TwoStagePlan)
    return _slowest(plan.problem.data()["time"], plan.stages[0])


def _second_stage(plan: Plan) -> Mistakes:
    assert isinstance(plan, TwoStagePlan)
    total = {"both stages: That is both stages together; time stage II from its own start.": sum(plan.point)}
    return _slowest(plan.problem.data()["time"], plan.stages[1]) | total


def _preference(plan: Plan) -> Mistakes:
    preference = plan.problem.data()["preference"]
    used = preference[plan.flow > 0]
    return {
        "best route: You took the best-liked route in use; a plan is as good as its worst.": used.max(),
        "average: You averaged the preferences; a plan is as good as its worst route.": used.mean(),
        "product: You multiplied the preferences, but they are not probabilities.": used.prod(),
        "unused route: That belongs to a route that carries nothing.": preference[plan.problem.is_open].min(),
    }


def _satisfaction(plan: Plan) -> Mistakes:
    assert isinstance(plan.problem, Flexible | FlexibleBudget)
    (a, b), (d, e) = plan.problem.supply_range.T, plan.problem.demand_range.T
    room = np.concatenate([b - plan.flow.sum(axis=1), plan.flow.sum(axis=0) - d])
    width = np.concatenate([b - a, e - d])
    each = np.where(width > 0, np.clip(room / np.maximum(width, 1), 0, 1), room >= 0)
    return {
        "average: You averaged the satisfactions; the least satisfied party decides.": each.mean(),
        "product: You multiplied the satisfactions, but they are not probabilities.": each.prod(),
        "one side: You looked at one side only; sources and destinations both count.": (
            max(each[: len(a)].min(), each[len(a) :].min())
        ),
    }


def _cost(plan: Plan) -> Mistakes:
    costs = plan.problem.data()["cost"][plan.flow > 0]
    return {"no shipments: You added the unit costs without their shipments.": costs.sum()}


def _profit(plan: Plan) -> Mistakes:
    profits = plan.problem.data()["profit"][plan.flow > 0]
    return {
        "no shipments: You added the unit profits without their shipments.": profits.sum(),
        "sign: A profit is not negated.": -plan.objectives["profit"],
    }


def _budget(plan: Plan) -> Mistakes:
    problem, used = plan.problem, plan.flow > 0
    assert isinstance(problem, RandomCost | FlexibleBudget)
    x, sd, K = plan.flow[used], problem.sd[used], normal_quantile(problem.alpha)
    mean, variance = problem.mean[used] @ x, sd**2 @ x**2
    return {
        "no margin: That is the mean alone, without the margin K√V.": mean,
        "no root: You left out the square root: the margin is K√V, not KV.": mean + K * variance,
        "added spreads: You added standard deviations. Add the variances, and then take the root.": (
            mean + K * (sd @ x)
        ),
        "σ²x: You used σ²x for a route's variance; x units at one price have σ²x².": (
            mean + K * np.sqrt(sd**2 @ x)
        ),
        "no K: You left out K: the margin is K√V.": mean + np.sqrt(variance),
    }


_JOINT = "Find the T at which the used routes' chances Φ((T − mean)/σ) multiply to α."
# For each objective: how it is worked out, and what goes wrong.
_OBJECTIVES: dict[str, tuple[str, Callable[[Plan], Mistakes]]] = {
    "time": ("Take the slowest of the routes that carry something.", _time),
    "stage1": ("Take the slowest of the routes that carry something in stage I.", _first_stage),
    "stage2": ("Take the slowest of the routes that carry something in stage II.", _second_stage),
    "preference": ("Take the least liked of the routes that carry something.", _preference),
    "satisfaction": ("Total each row and column, read each off its ramp, and take the least.", _satisfaction),
    "cost": ("Multiply each shipment by its unit cost, and add up.", _cost),
    "profit": ("Multiply each shipment by its unit profit, and add up.", _profit),
    "budget": ("It is E + K√V, with E = Σ mean × x and V = Σσ²x².", _budget),
}
