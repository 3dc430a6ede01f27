"""The pictures of confidence, and of what it costs."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from ...core.errors import InfeasibleError
from ...core.numbers import show
from ...core.results import Plan
from ...distributions import Normal
from ...models import UncertainCost
from ...picture_data.chart import BLUE, GREEN, GREY, INK, ORANGE, SERIES, Chart, span
from ...picture_data.refs import ref
from ...picture_data.text import shortened

LEVELS = (0.5, 0.7, 0.9, 0.97, 0.99, 0.997, 0.999, 0.9999)


def explorer_charts(problem: UncertainCost, plan: Plan | None) -> Sequence[Chart]:
    """Draw how much room the confidences leave."""
    return [totals(problem)]


def quantiles(problem: UncertainCost, side: Literal["supply", "demand"], is_cut: bool = False) -> Chart:
    """Draw the distributions of up to six supplies or demands, and if `is_cut` the quantile taken from each."""
    is_supply = side == "supply"
    if is_supply:
        centres, spreads, names = problem.supply, problem.supply_sd, problem.sources
        title, height, key = "Chance that supply ≥ this", "probability", "the safe supply"
    else:
        centres, spreads, names = problem.demand, problem.demand_sd, problem.destinations
        title, height, key = "Belief that demand ≤ this", "belief degree", "the safe demand"
    limits = problem.margins()[0 if is_supply else 1]
    levels = np.broadcast_to(problem.alpha if is_supply else problem.beta, limits.shape)
    ends = [*(centres - 3 * spreads)[:6], *(centres + 3 * spreads)[:6]]
    chart = Chart(title, span(ends, 0.02), (0, 1.05), "quantity", height, least_width=270)
    z = np.linspace(-4, 4, 41)
    for k, name in enumerate(shortened(names, 9)[:6]):
        curve = list(zip(centres[k] + spreads[k] * z, ndtr(-z) if is_supply else Normal(0, 1).cdf(z)))
        tip = f"{names[k]}: {show(centres[k])} ± {show(spreads[k])}"
        if is_cut:
            tip += f"; {key} is {show(limits[k], 6)}"
            chart.line([(limits[k], 0), (limits[k], levels[k])], GREY, 1, "dashed")
            chart.dots([(limits[k], levels[k])], INK, 8, key=key)
        chart.line(curve, SERIES[k]).standing_for(ref("source" if is_supply else "destination", k), tip)
        chart.label_one_of([curve[place] for place in (20, 18, 22, 16, 24, 14)], name)
    return chart


def totals(problem: UncertainCost, is_labelled: bool = True) -> Chart:
    """Draw total supply against α and total demand against β: a plan needs the first above the second."""
    K = np.linspace(-2.3, 4.6, 30)
    supply = problem.supply.sum() - K * problem.supply_sd.sum()
    demands = problem.demand + np.outer(Normal(0, 1).ppf(ndtr(K)), problem.demand_sd)
    demand = np.maximum(demands, 0).sum(axis=1)
    chart = Chart(
        "Total safe supply and safe demand", (K[0], K[-1]), span([*supply, *demand]), "confidence", "total"
    )
    chart.x_ticks = {ndtri(level): show(level) for level in (0.1, 0.5, 0.9, 0.999)}
    chart.line(zip(K, supply), BLUE, key="supply at α")
    chart.line(zip(K, demand), GREEN, 2, "dashed", "demand at β")
    if is_labelled:
        for level, margin, colour in zip((problem.alpha, problem.beta), problem.margins(), (BLUE, GREEN)):
            at = np.mean(ndtri(level)), margin.sum()
            chart.dots([at], colour, 11)
            chart.label(at, show(at[1], 5))
    return chart


def cost_of_confidence(problem: UncertainCost) -> Chart:
    """Tabulate the least cost over α and β, shaded by size."""
    ticks: dict[float, str] = dict(enumerate(map(show, LEVELS)))
    limits = (-0.5, len(LEVELS) - 0.5)
    chart = Chart(
        "The cost of confidence", limits, limits, "α, for the supplies", "β, for the demands", ticks, ticks
    )
    costs = {}
    for x, y in np.ndindex(len(LEVELS), len(LEVELS)):
        try:
            costs[x, y] = problem.replace(alpha=LEVELS[x], beta=LEVELS[y]).solve().point[0]
        except InfeasibleError:
            chart.box((x - 0.5, x + 0.5), (y - 0.5, y + 0.5), GREY, 0.35)
            chart.text((x, y), "no plan", backing=0)
    low, high = span(costs.values())
    for (x, y), cost in costs.items():
        chart.box((x - 0.5, x + 0.5), (y - 0.5, y + 0.5), BLUE, min(0.75 * (cost - low) / (high - low), 1))
        chart.text((x, y), show(cost, 4), backing=0)
    return chart


def shares(observed: Mapping[str, float], promised: float) -> Chart:
    """Draw how often each promise was kept, against the confidence promised."""
    low = min(span([*observed.values(), promised], 0.4)[0], promised - 0.02)
    x_span, y_span = (max(low, 0), 1.02), (0.4 - len(observed), 0.8)
    chart = Chart("How often the promise is kept", x_span, y_span, "share of simulations", " ")
    chart.y_ticks = {-k: name for k, name in enumerate(observed)}
    chart.line([(promised, y) for y in y_span], INK, 1.5, "dashed", f"promised: {show(promised, 4)}")
    for k, share in enumerate(observed.values()):
        colour = ORANGE if share < promised - 0.005 else BLUE
        chart.line([(promised, -k), (share, -k)], colour, 3)
        chart.dots([(share, -k)], colour, 11)
        chart.text((share, -k), f"{share:.3f}", shift=(0, 13))
    return chart
