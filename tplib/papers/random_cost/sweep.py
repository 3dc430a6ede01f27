"""What Pᴿ picks as R varies: the screens of the `sweep` widget."""

import math

from ...core.errors import InputError
from ...core.numbers import at_most, show
from ...flow.frontier import Frontier, Vertex
from ...models import RandomCost
from ...models.base import normal_quantile
from ...pictures.chart import RED
from ...pictures.screen import Screen
from ...pictures.tableau import tableau_of
from ...teaching.story import check_traceable
from .events import Gap
from .pictures import add_tie_line, add_triangle, plane, spot
from .story import described

MOST_VERTICES = 300
NEIGHBOURS = 2  # on each side, in the close-up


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
        pairs = zip(self.vertices, self.vertices[1:])
        self.ties = [self.K * (b.variance - a.variance) / (a.mean - b.mean) for a, b in pairs]  # rising

    def own_R(self, number: int) -> float:
        """Return a round R for which Pᴿ picks a given vertex."""
        ends = [self.ties[0] / 2, *self.ties, 2 * self.ties[-1]] if self.ties else [1, 4]
        low, high = ends[number], ends[number + 1]
        rounded = (float(f"{math.sqrt(low * high):.{digits}g}") for digits in range(2, 18))
        return next((R for R in rounded if low < R < high), high)

    def screen(self, R: float, is_close: bool) -> Screen:
        """Show the optimum of Pᴿ with its tie line, and the triangle that it leaves towards the steadiest end."""
        number = sum(tie < R for tie in self.ties)
        vertex, K = self.vertices[number], self.K
        near = self.vertices[max(0, number - NEIGHBOURS) : number + NEIGHBOURS + 1]
        chart = plane(dict(enumerate(self.vertices)), K, near if is_close else ())
        chart.least_width = 440
        found, last = Vertex(vertex.flow, *spot(vertex), (R, K)), self.vertices[0]
        add_triangle(chart, Gap(found, Vertex(last.flow, *spot(last), (0, 1))))
        add_tie_line(chart, vertex, (R, K))
        chart.rings([spot(vertex)], RED, key="optimum of Pᴿ")

        low, high = [0, *self.ties, math.inf][number : number + 2]
        root, best = 2 * math.sqrt(vertex.variance), min(other.budget(K) for other in self.vertices)
        words = f"Pᴿ picks {described(vertex, K)} It does so for R from {show(low, 4)} to "
        words += "∞. " if math.isinf(high) else f"{show(high, 4)}. "
        words += f"Its 2√V = {show(root, 4)} is {'inside' if low <= root <= high else 'outside'} that range, "
        words += (
            "and its budget is the least."
            if at_most(vertex.budget(K), best)
            else f"and the least budget is {show(best, 6)}."
        )
        return Screen(f"R = {show(R, 5)}", words, [tableau_of(self.problem, vertex.flow), chart], height=450)


def _all_vertices(frontier: Frontier) -> list[Vertex]:
    """Split every gap until only edges are left."""
    vertices, place = [frontier.vertex((0, 1)), frontier.vertex((1, 0))], 0
    while place + 1 < len(vertices):
        right, left = vertices[place], vertices[place + 1]
        a, b = left.variance - right.variance, right.mean - left.mean
        if at_most(right.mean, left.mean) or at_most(left.variance, right.variance):  # one is as good in both
            del vertices[place + 1 if at_most(right.mean, left.mean) else place]
            place = max(0, place - 1)
            continue
        found = frontier.vertex((a, b), right)
        if at_most(a * left.mean + b * left.variance, a * found.mean + b * found.variance):
            place += 1
        elif len(vertices) < MOST_VERTICES:
            vertices.insert(place + 1, found)
        else:
            raise InputError(
                f"This frontier has more than {MOST_VERTICES} vertices, which is the limit for sweep."
            )
    return vertices
