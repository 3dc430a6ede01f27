"""Y. Ge, M. Chen and H. Ishii, *Chance constrained bottleneck transportation problem with preference of routes*."""

from collections.abc import Callable

from scipy.special import ndtr

from ...core.numbers import just_below, levels, show
from ...core.results import Front, Plan
from ...core.trace import Trace
from ...models.route_preference import RoutePreference
from ...pictures.table import Table
from .._bisection import TimeSearch, count_at_most, least_feasible, probes
from .._claims import claim, claims
from .._recorder import Recorder

__all__ = ["example", "least_feasible", "reproduce", "search", "steps"]

_OUTLINE = {
    "prepare": ("Set-up", "Sort preferences and times; find p and q. Then for u = 1, …, p:"),
    "ends": (
        "Step 1",
        "Try L (q at first, then the last row's answer). If it fails, try U, the last column.",
    ),
    "halve": ("Step 2", "While U − L > 1, try K = ⌊(L + U)/2⌋: it becomes U if feasible, else L."),
    "found": ("Step 3", "kᵤ is the least feasible k. Put (u, kᵤ) in A."),
    "none": ("Remark 3.1", "If even U fails, so does every later row: stop."),
    "result": ("Set B", "Of pairs in A with equal k, keep the highest u. Their plans are the front."),
}


def example() -> RoutePreference:
    """Return the example of Section 4, with α = Φ(3) because the paper rounds K to 3."""
    return RoutePreference(
        mean=[[3, 7, 4], [6, 5, 1], [7, 4, 8]],
        sd=[[0.5, 0.4, 1.2], [0.8, 0.3, 0.7], [0.3, 0.6, 1.0]],
        preference=[[0.5, 0.8, 0.4], [0.75, 0.6, 0.7], [0.85, 1, 0.6]],
        supply=[50, 85, 30],
        demand=[60, 35, 55],
        alpha=ndtr(3),
    )


def search(p: int, q: int, least_k: Callable[[int, int], int | None]) -> list[tuple[int, int]]:
    """Return the set B. ``least_k(u, L)`` is the least feasible k ≥ L in row u, or None."""
    A, L = [], q
    for u in range(1, p + 1):
        k = least_k(u, L)
        if k is None:  # Remark 3.1
            break
        A.append((u, k))
        L = k  # fewer routes cannot be quicker
    highest_u = {k: u for u, k in A}
    return [(u, k) for k, u in highest_u.items()]


def steps(problem: RoutePreference) -> Trace:
    """Run the algorithm of Section 3, one probe a step.

    Parameters
    ----------
    problem : RoutePreference
        Up to 400 routes.

    Returns
    -------
    Trace
        A probe's state holds ``probe = (u, k, feasible)``; the last holds ``A`` and ``B``.

    Examples
    --------
    >>> steps(example()).result
    Front[(7.9, 0.5), (8.4, 0.7)]
    """
    record = Recorder(problem, RoutePreference, _OUTLINE)
    times, liking = TimeSearch(record), problem.preference[problem.is_open]
    floors, n = levels(liking) or [1.0], int((problem.demand > 0).sum())
    # Each destination needs a route of its own, so fewer than n routes can never do.
    p = max(1, sum(count >= n for count in count_at_most(-liking, [-floor for floor in floors])))
    q = min(len(times.limits), 1 + sum(count < n for count in count_at_most(problem.time, times.limits)))
    record.standing |= {"floors": floors, "floor_name": "preference", "p": p, "q": q, "plans": ()}
    record.note(
        "prepare",
        f"{n} destinations need at least {n} routes. Preferences above level p = {p} ({show(floors[p - 1])}) "
        f"or times below level q = {q} ({show(times.limits[q - 1], 4)}) leave fewer, so they are never tried.",
    )
    A: dict[tuple[int, int], Plan] = {}

    def least_k(u: int, start: int) -> int | None:
        liked = problem.is_open & (problem.preference > just_below(floors[u - 1]))
        if not (found := times.row(u, start, liked, problem.supply, problem.demand)):
            record.note(
                "none",
                f"No time is enough at preference ≥ {show(floors[u - 1])}; a higher floor only closes routes.",
            )
            return None
        k, A[u, found[0]] = found
        least = show(times.limits[k - 1], 4)
        why = f"At preference ≥ {show(floors[u - 1])} the least time is {least}: add ({u}, {k}) to A."
        record.note("found", why, answer=(u, k), plans=tuple(A.values()))
        return k

    B = search(p, q, least_k)
    front = Front(A[pair] for pair in B)
    if front:
        why = f"A = {{{show(list(A))}}} leaves B = {{{show(B)}}}, so the front is {show(front.points, 4)}."
        record.note(
            "result", why, A=list(A), B=B, tableau=record.showing(front[0], "The quickest plan of the front")
        )
    return record.finish(front)


def reproduce() -> Table:
    """Return the paper's printed values beside computed ones: where, printed, computed, verdict."""
    problem = example()
    trace = steps(problem)
    last = trace[-1].state
    printed_probes = ["3− 9+ 6+ 4− 5−", "6+", "6− 9+ 7− 8+", "8+", "8− 9−"]
    first, second = [[50, 0, 0], [0, 15, 55], [10, 20, 0]], [[0, 35, 0], [30, 0, 55], [30, 0, 0]]
    return claims(
        [
            claim("§4, sorted times", [3.1, 4.5, 5.8, 5.9, 7.6, 7.9, 8.2, 8.4, 11], last["time_levels"]),
            claim("§4, (p, q)", (6, 3), (last["p"], last["q"])),
            *(
                claim(f"§4, probes for u = {u}", row, probes(trace, u))
                for u, row in enumerate(printed_probes, 1)
            ),
            claim("§4, set B", [(2, 6), (4, 8)], last["B"]),
            claim("§4, the plan for (2, 6)", (7.9, 0.5), problem.evaluate(first).point),
            claim("§4, the plan for (4, 8)", (8.4, 0.7), problem.evaluate(second).point),
            claim("§4, front by the algorithm", [(7.9, 0.5), (8.4, 0.7)], trace.result.points),
            claim("§4, front by solve()", [(7.9, 0.5), (8.4, 0.7)], problem.solve().points),
        ]
    )
