"""What Pᴿ picks as R varies: the screens of the `sweep` widget."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...core.errors import InputError
from ...core.numbers import counted, just_above, show
from ...flow.frontier import Frontier, Vertex
from ...models import RandomCost
from ...models.base import normal_quantile
from ...picture_data.chart import RED, Chart
from ...picture_data.screen import Screen
from ...teaching.story import check_traceable
from .events import Gap
from .pictures import add_tie_line, add_triangle, budget_of, plane, spot, twice_root
from .story import described

MOST_VERTICES = 300
NEIGHBOURS = 3  # on each side, in the close-up


class Sweep:
    """The whole frontier on a problem's open routes, from the steadiest vertex to the cheapest."""

    def __init__(self, problem: RandomCost) -> None:
        check_traceable(problem, [RandomCost])
        self.problem, self.K = problem, normal_quantile(problem.alpha)
        frontier = problem.frontier(problem.is_open)
        if frontier is None:
            raise problem.infeasible_error()
        if self.K == 0:
            raise InputError("At α = 0.5 the budget is just the mean, and R plays no part. Raise alpha.")
        self.vertices = _all_vertices(frontier)
        self.ties = [Gap(left, right).tie(self.K) for right, left in pairwise(self.vertices)]  # rising
        if not all(1e-150 < tie < 1e150 for tie in self.ties):
            raise InputError(
                "These means and spreads are too far apart in size for one slider. Close a route that has a big M."
            )
        self.least = min(budget_of(vertex, self.K) for vertex in self.vertices)

    def own_R(self, number: int) -> float:
        """Return a round R for which Pᴿ picks a given vertex."""
        ends = [self.ties[0] / 2, *self.ties, 2 * self.ties[-1]] if self.ties else [1, 4]
        low, high = ends[number], ends[number + 1]
        rounded = (float(f"{math.sqrt(low * high):.{digits}g}") for digits in range(2, 18))
        return next((R for R in rounded if low < R < high), high)

    def screen(self, R: float, is_close: bool) -> Screen:
        """Draw the optimum of Pᴿ with its tie line, and the triangles that it leaves on either side.

        Each triangle reaches to the last vertex in view, as if the search had found none between.
        """
        number, last = sum(tie < R for tie in self.ties), len(self.vertices) - 1
        reach = NEIGHBOURS if is_close else last
        low, high = max(number - reach, 0), min(number + reach, last)
        vertex = self._found_at(number, R)

        chart = plane(dict(enumerate(self.vertices)), self.K, self.vertices[low : high + 1], pad=0.07)
        chart.least_width = 600
        add_triangle(chart, Gap(self._known(high), vertex))
        add_triangle(chart, Gap(vertex, self._known(low)))
        self._label_with_budgets(chart)
        add_tie_line(chart, vertex)
        chart.rings([spot(vertex)], RED, key="optimum of Pᴿ")

        return Screen(f"R = {show(R, 5)}", self._about(number), [chart], height=470)

    def _label_with_budgets(self, chart: Chart) -> None:
        """Write budgets in place of coordinates, which would crowd the thin triangles."""
        chart.title += ": each point with its budget"
        for mark in chart.marks:
            if mark.kind == "label":
                mean, variance = mark.points[0]
                mark.words = show(mean + self.K * math.sqrt(variance), 5)

    def _found_at(self, number: int, R: float) -> Vertex:
        return replace(self.vertices[number], weights=(Fraction(R), Fraction(self.K)))

    def _known(self, number: int) -> Vertex:
        """Return a vertex with a line on which the search might have found it."""
        if number in (0, len(self.vertices) - 1):
            return self.vertices[number]
        return self._found_at(number, self.own_R(number))

    def _about(self, number: int) -> str:
        vertex = self.vertices[number]
        low, high = [0, *self.ties, math.inf][number : number + 2]
        root, routes = twice_root(vertex), counted(int((vertex.flow > 0).sum()), "route")
        words = f"For R from {show(low, 4)} to {'∞' if math.isinf(high) else show(high, 4)}, "
        words += f"Pᴿ picks a plan on {routes}: {described(vertex, self.K)} "
        words += f"Its 2√V = {show(root, 4)} is {'inside' if low <= root <= high else 'outside'} that range, "
        if budget_of(vertex, self.K) <= just_above(self.least):
            return words + "and its budget is the least."
        return words + f"and the least budget is {show(self.least, 6)}."


def _all_vertices(frontier: Frontier) -> list[Vertex]:
    """Split every gap until only edges are left."""
    vertices, place = [frontier.vertex((0, 1)), frontier.vertex((1, 0))], 0
    while place + 1 < len(vertices):
        right, left = vertices[place], vertices[place + 1]
        if not Gap(left, right).is_visible:  # one is as good in both
            is_as_cheap = right.mean <= just_above(spot(left)[0])
            del vertices[place + 1 if is_as_cheap else place]
            place = max(0, place - 1)
            continue
        a, b = left.variance - right.variance, right.mean - left.mean
        found = frontier.vertex((a, b), right)
        gain = a * (left.mean - found.mean) + b * (left.variance - found.variance)
        if gain <= a * b / 10**9:  # in line with the ends, as far as any picture can show
            place += 1
        elif len(vertices) < MOST_VERTICES:
            vertices.insert(place + 1, found)
        else:
            raise InputError(
                f"This frontier has more than {MOST_VERTICES} vertices, which is the limit for sweep."
            )
    return vertices
