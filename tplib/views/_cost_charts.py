"""Pictures for the cost papers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..core.errors import InfeasibleError
from ..core.numbers import show
from ..core.results import Plan
from ..core.trace import Step
from ..distributions import Normal
from ..models.base import normal_quantile
from ._chart import BLUE, GREEN, GREY, INK, ORANGE, RED, SERIES, Chart, short, span

LEVELS = (0.5, 0.7, 0.9, 0.97, 0.99, 0.997, 0.999, 0.9999)


def quantiles(problem: Any, side: str, cut: bool) -> Chart:
    """Draw the distribution of each supply or demand, with the quantile that the model takes."""
    is_supply = side == "supply"
    centres, spreads = getattr(problem, side)[:6], getattr(problem, f"{side}_sd")[:6]
    limits = problem.margins()[0 if is_supply else 1]
    levels = np.broadcast_to(problem.alpha if is_supply else problem.beta, limits.shape)
    title = "Chance that supply is at least x" if is_supply else "Belief that demand is at most x"
    x_span = span([*(centres - 3 * spreads), *(centres + 3 * spreads)], 0.02)
    chart = Chart(title, x_span, (0, 1.05), "x", "probability" if is_supply else "belief degree")
    z = np.linspace(-4, 4, 41)
    for k, (centre, sd, name) in enumerate(
        zip(centres, spreads, problem.sources if is_supply else problem.destinations)
    ):
        chart.line(zip(centre + sd * z, ndtr(-z) if is_supply else Normal(0, 1).cdf(z)), SERIES[k])
        chart.text((centre, 0.5 - 0.07 * k), short(name, 9), size=11)
        if cut:
            chart.line([(limits[k], 0), (limits[k], levels[k])], GREY, 1, "dashed")
            chart.dots(
                [(limits[k], levels[k])], INK, 8, key="the limit at α" if is_supply else "the target at β"
            )
    return chart


def totals(problem: Any) -> Chart:
    """Draw total supply against α and total demand against β: a plan needs the first above the second."""
    K = np.linspace(-2.3, 4.6, 30)
    supply = problem.supply.sum() - K * problem.supply_sd.sum()
    demand = np.maximum(problem.demand + np.outer(Normal(0, 1).ppf(ndtr(K)), problem.demand_sd), 0).sum(
        axis=1
    )
    chart = Chart("Room to manoeuvre", (K[0], K[-1]), span([*supply, *demand]), "confidence level", "total")
    chart.x_ticks = {ndtri(level): show(level) for level in (0.1, 0.5, 0.9, 0.999)}
    chart.line(zip(K, supply), BLUE, key="supply at α")
    chart.line(zip(K, demand), GREEN, 2, "dashed", "demand at β")
    ends = [(np.mean(ndtri(x)), y.sum()) for x, y in zip((problem.alpha, problem.beta), problem.margins())]
    for at, other, colour in zip(ends, ends[::-1], (BLUE, GREEN)):
        chart.dots([at], colour, 11)
        chart.text(at, show(at[1], 5), shift=(0, 14 if at[1] > other[1] else -14))
    return chart


def cost_of_confidence(problem: Any) -> Chart:
    """Tabulate the least cost over α and β, shaded by size."""
    ticks: dict[float, str] = dict(enumerate(map(show, LEVELS)))
    limits = (-0.5, len(LEVELS) - 0.5)
    chart = Chart(
        "The cost of confidence", limits, limits, "α, for the supplies", "β, for the demands", ticks, ticks
    )
    costs = np.full((len(LEVELS),) * 2, np.nan)
    for x, y in np.ndindex(costs.shape):
        try:
            costs[x, y] = problem.replace(alpha=LEVELS[x], beta=LEVELS[y]).solve().point[0]
        except InfeasibleError:
            chart.box((x - 0.5, x + 0.5), (y - 0.5, y + 0.5), GREY, 0.35)
            chart.text((x, y), "no plan", size=11)
    low, high = span(costs[~np.isnan(costs)])
    for x, y in np.argwhere(~np.isnan(costs)):
        chart.box((x - 0.5, x + 0.5), (y - 0.5, y + 0.5), BLUE, 0.75 * (costs[x, y] - low) / (high - low))
        chart.text((x, y), show(costs[x, y], 4))
    for mark in chart.marks:
        mark.opacity *= mark.kind != "text"  # no backing behind the numbers
    return chart


def plane(problem: Any, steps: Sequence[Step], frame: Sequence[tuple[float, float]]) -> Chart:
    """Draw this level's vertices in the (mean, variance) plane, against curves of equal budget."""
    state, K = steps[-1].state, normal_quantile(problem.alpha)
    found = sorted(
        {
            step.state["vertex"]
            for step in steps
            if "vertex" in step.state and step.state["k"] == state.get("k")
        }
    )
    chart = Chart(
        "Plans by mean and variance", span(x for x, _ in frame), span(y for _, y in frame), "mean", "variance"
    )
    if found:
        variances = np.linspace(max(chart.y_span[0], 0), chart.y_span[1], 30)
        best = min(mean + K * math.sqrt(variance) for mean, variance in found)
        for offset in np.ptp(chart.x_span) * np.array([-0.4, -0.2, 0.2, 0.4, 0.6]):
            chart.line(
                zip(best + offset - K * np.sqrt(variances), variances), GREY, 0.7, "dashed", "equal budgets"
            )
        chart.line(zip(best - K * np.sqrt(variances), variances), GREEN, 2, key=f"budget {show(best, 5)}")
    chart.line(found, BLUE, 1)
    chart.dots(found, BLUE, 8, key="vertex")
    chart.dots([state["vertex"]] if "vertex" in state else [], RED, 17, "o ", "this step")
    chart.dots([state["rival"]] if "rival" in state else [], ORANGE, 12, "D", "optimum")
    return chart


def route_costs(problem: Any, flow: Any, R: float) -> Chart:
    """Draw the piecewise-linear cost Cᴿ of the riskiest routes in use, marked at their shipments."""
    a, b = (1, 0) if math.inf == R else (R, normal_quantile(problem.alpha))
    routes = [(i, j) for i, j in np.argwhere(flow > 0).tolist()]
    routes = sorted(sorted(routes, key=lambda route: -flow[route] * problem.sd[route])[:3])
    units = np.unique(np.linspace(0, flow.max() + 2, 30).round())
    curves = [a * problem.mean[route] * units + b * (problem.sd[route] * units) ** 2 for route in routes]
    title = "Cᴿ/R as R → ∞" if math.inf == R else f"Cᴿ at R = {show(R, 4)}"
    chart = Chart(
        title, span(units, 0.03), span(np.ravel(curves), 0.03), "units on the route", "cost of the route"
    )
    for k, ((i, j), curve) in enumerate(zip(routes, curves)):
        chart.line(zip(units, curve), SERIES[k], 1.5)
        chart.dots(zip(units, curve), SERIES[k], 4)
        name = f"{short(problem.sources[i], 7)}→{short(problem.destinations[j], 7)}"
        chart.dots([(flow[i, j], np.interp(flow[i, j], units, curve))], SERIES[k], 11, "osD"[k], name)
    return chart


def histogram(plan: Plan, limits: tuple[float, float] | None = None, draws: int = 4000) -> Chart:
    """Simulate a plan's total cost from a fixed seed, and mark its budget."""
    problem, flow, budget = plan.problem, plan.parts[0], plan.point[0]
    unit_costs = np.random.default_rng(0).normal(
        flow.on(problem.mean), flow.on(problem.sd), (draws, len(flow.rows))
    )
    costs = unit_costs @ flow.amounts
    counts, edges = np.histogram(costs, 30, span([*costs, budget], 0.01))
    kept = np.mean(costs <= budget + 1e-9 * abs(budget))
    chart = Chart(
        f"Within budget: {kept:.1%}",
        limits or span(edges, 0.02),
        (0, 1.15 * counts.max()),
        f"cost in {draws:,} simulations",
    )
    for count, left, right in zip(counts, edges, edges[1:]):
        for ends, colour in (((left, min(right, budget)), BLUE), ((max(left, budget), right), ORANGE)):
            if count and ends[0] < ends[1]:
                chart.box(ends, (0, count), colour, 0.75)
    chart.line([(budget, y) for y in chart.y_span], RED, 2, "dashed", f"budget {show(budget, 5)}")
    return chart


def shares(observed: Mapping[str, float], promised: float) -> Chart:
    """Draw how often each promise was kept, against the level promised."""
    low = min(span([*observed.values(), promised], 0.4)[0], promised - 0.02)
    chart = Chart(
        "How often the promise is kept",
        (max(low, 0), 1.02),
        (-len(observed) + 0.4, 0.6),
        "share of simulations",
        " ",
    )
    chart.y_ticks = {-k: name for k, name in enumerate(observed)}
    chart.line([(promised, y) for y in chart.y_span], INK, 1.5, "dashed", f"promised: {show(promised, 4)}")
    for k, share in enumerate(observed.values()):
        colour = ORANGE if share < promised - 0.005 else BLUE
        chart.line([(promised, -k), (share, -k)], colour, 3)
        chart.dots([(share, -k)], colour, 11)
        chart.text((share, -k), f"{share:.3f}", shift=(0, 13))
    return chart
