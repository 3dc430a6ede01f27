"""Plans in the (mean, variance) plane, and a plan's cost in simulations."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...core.numbers import nearest_float, show
from ...core.results import Plan
from ...flow.frontier import Vertex, root
from ...models import RandomCost
from ...picture_data.chart import BLUE, GREEN, GREY, ORANGE, RED, Chart, span
from ...picture_data.network import network
from ...picture_data.refs import ref
from ...picture_data.tableau import tableau_of
from .algorithm import corner
from .events import Gap


def spot(vertex: Vertex) -> tuple[float, float]:
    """Return a vertex's place in the plane."""
    return nearest_float(vertex.mean), nearest_float(vertex.variance)


@lru_cache(maxsize=128)
def budget_of(vertex: Vertex, K: float) -> float:
    """Return a vertex's budget, to be shown."""
    return nearest_float(vertex.budget(K))


def twice_root(vertex: Vertex) -> float:
    """Return a vertex's 2√V."""
    return nearest_float(2 * root(vertex.variance))


@lru_cache(maxsize=16)
def corner_spot(gap: Gap) -> tuple[float, float] | None:
    """Return the place of a triangle's far corner, or None if the gap has no room for a vertex."""
    point = corner(gap)
    if point is None or any(point == (end.mean, end.variance) for end in gap):
        return None
    return nearest_float(point[0]), nearest_float(point[1])


def plane(
    vertices: dict[int, Vertex],
    K: float,
    around: Sequence[Vertex] = (),
    has_budgets: bool = True,
    pad: float = 0.3,
) -> Chart:
    """Draw numbered vertices, zoomed in `around` some if any are given.

    If it `has_budgets`, it also has the curve on which plans are as good as the best vertex.
    """
    pad = pad if around else 0.12
    means, variances = zip(*map(spot, around or list(vertices.values())))
    title = "Close-up" if around and len(around) < len(vertices) else "Plans by mean and variance"
    chart = Chart(title, span(means, pad), span(variances, pad), "mean E", "variance V", least_width=360)
    if has_budgets:
        best = min(budget_of(vertex, K) for vertex in vertices.values())
        low, high = np.sqrt(np.maximum(chart.y_span, 0))
        roots = np.linspace(low, high, 30)
        chart.line(zip(best - K * roots, roots**2), GREEN, 2, key=f"budget {show(best, 6)}")
    chart.line(sorted(map(spot, vertices.values())), GREY, 1)
    for number, vertex in vertices.items():
        mean, variance = spot(vertex)
        if chart.x_span[0] < mean < chart.x_span[1] and chart.y_span[0] < variance < chart.y_span[1]:
            tip = f"{show(spot(vertex), 6)}: mean and variance"
            if has_budgets:
                tip += f"; budget {show(mean, 6)} + {show(K, 4)} × √{show(variance, 6)}"
                tip += f" = {show(budget_of(vertex, K), 6)}"
            chart.dots([spot(vertex)], BLUE, 10, key="vertex").standing_for(ref("vertex", number), tip)
    for vertex in [*around, *(vertex for vertex in vertices.values() if vertex not in around)]:
        chart.label(spot(vertex), show(spot(vertex), 5))
    return chart


def add_triangle(chart: Chart, gap: Gap, is_labelled: bool = True) -> None:
    """Shade where a vertex could still hide."""
    if point := corner_spot(gap):
        chart.area([spot(gap.left), point, spot(gap.right)], ORANGE, 0.3, "triangle")
        chart.marks.insert(0, chart.marks.pop())  # beneath the rest
        chart.dots([point], ORANGE, 9, "^", "corner")
        if is_labelled:
            chart.label(point, show(point, 5))


def add_tie_line(chart: Chart, vertex: Vertex) -> None:
    """Draw the plans that score the same as a vertex, in the Pᴿ that found it."""
    (a, b), (mean, variance) = vertex.weights, spot(vertex)
    steepness = nearest_float(a / b) if b else np.inf
    if steepness < np.inf:
        ends = [(x, variance - steepness * (x - mean)) for x in chart.x_span]
    else:
        ends = [(mean, y) for y in chart.y_span]
    chart.line(ends, RED, 1.5, "dashed", "tie line")


def explorer_charts(problem: RandomCost, plan: Plan | None) -> Sequence[Chart]:
    """Draw how often a plan keeps to its budget."""
    if plan is None:
        return [network(tableau_of(problem, short=problem.cut() or ((), ())))]
    return [histogram(plan)]


def histogram(plan: Plan, draws: int = 4000) -> Chart:
    """Simulate a plan's total cost from a fixed seed, and mark its budget."""
    data, flow, budget = plan.problem.data(), plan.parts[0], plan.point[0]
    rng = np.random.default_rng(0)
    costs = rng.normal(flow.on(data["mean"]), flow.on(data["sd"]), (draws, len(flow.rows))) @ flow.amounts
    counts, edges = np.histogram(costs, 30, span([costs.min(), costs.max(), budget], 0.01))
    kept = np.mean(costs <= budget + 1e-9 * abs(budget))
    chart = Chart(f"Within budget: {kept:.1%}", span(edges, 0.02), (0, 1.15 * counts.max()), least_width=200)
    chart.x_label, chart.is_optional = f"cost in {draws:,} trials", True
    for count, left, right in zip(counts, edges, edges[1:]):
        for ends, colour in (((left, min(right, budget)), BLUE), ((max(left, budget), right), ORANGE)):
            if count and ends[0] < ends[1]:
                chart.box(ends, (0, count), colour, 0.75)
    chart.line([(budget, y) for y in chart.y_span], RED, 2, "dashed", f"budget {show(budget, 5)}")
    return chart
