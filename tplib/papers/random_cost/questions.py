"""What the random-cost game asks."""

from ...core.numbers import digits_apart, just_above, nearest_float, round_noise, show, show_distinct
from ...flow.frontier import Vertex
from ...marking.exact import Exact, plain, written
from ...picture_data.overview import item_list
from ...picture_data.refs import ref
from ...picture_data.tableau import Tableau
from ...teaching.questions import Pick, Question, one_number, refuse_if, yes_or_no
from ...teaching.trace import Charts
from .events import Gap, PickBest, Searched
from .pictures import budget_of, corner_spot, plane, spot


def money(*budgets: float) -> tuple[str, ...]:
    """Write budgets to two decimals, or to more if that is what tells them apart."""
    whole_digits = len(f"{abs(budgets[0]):.0f}")
    return show_distinct(*map(round_noise, budgets), digits=min(whole_digits + 2, 16))


def budget_sum(point: tuple[float, float], K: float, rival: float) -> str:
    """Write out the sum behind the budget at a point of the plane, which is to be compared with a rival's."""
    mean, variance = point
    budget = money(mean + K * max(variance, 0) ** 0.5, rival)[0]
    digits = max(5, sum(map(str.isdigit, budget)))
    return f"{show(mean, digits)} + {show(K, 6)} × √{show(variance, digits)} = {budget}"


def _corner_sum(gap: Gap, K: float, best: float) -> str:
    point = corner_spot(gap)
    assert point
    return f"The corner is {show(point, gap.digits)}, and its budget is {budget_sum(point, K, best)}"


def ends_of(gap: Gap) -> str:
    """Write a gap's ends as two points."""
    return " and ".join(show(spot(end), gap.digits) for end in gap)


def tie_sum(event: Searched, K: float) -> str:
    """Write out the sum behind the R at which a gap's ends tie."""
    gap = event.gap
    return f"{show(K, 4)} × {show(gap.fall, 5)}/{show(gap.rise, 5)} = {show(gap.tie(K), 4)}"


def tie_line(vertex: Vertex, K: float, digits: int) -> str:
    """Write the equation of the line on which a vertex was found."""
    (a, b), (mean, variance) = vertex.weights, spot(vertex)
    if not (a and b):
        return f"E = {show(mean, digits)}" if a else f"V = {show(variance, digits)}"
    R = K * nearest_float(a / b)
    return f"{show(R, digits)}E + {show(K, digits)}V = {show(R * mean + K * variance, digits)}"


def why_skipped(gap: Gap, K: float, vertices: dict[int, Vertex]) -> str:
    """Say why a gap cannot hold a better vertex."""
    best = min(budget_of(vertex, K) for vertex in vertices.values())
    return f"{_corner_sum(gap, K, best)}, so nothing in the triangle beats the best so far."


def skip(
    gap: Gap, K: float, vertices: dict[int, Vertex], can_skip: bool, table: Tableau, charts: Charts
) -> Question:
    """Ask whether a gap's triangle could hold a better vertex."""
    point, best = corner_spot(gap), min(budget_of(vertex, K) for vertex in vertices.values())
    assert point
    corner = point[0] + K * max(point[1], 0) ** 0.5
    lines = " and ".join(tie_line(end, K, max(6, gap.digits)) for end in gap)
    why = f"{_corner_sum(gap, K, best)}, so a vertex in the triangle may beat the best so far."
    if can_skip:
        why = why_skipped(gap, K, vertices)
    return yes_or_no(
        kind="skipping a gap",
        text=f"The best budget so far is {money(best, corner)[0]}, with K = {show(K, 6)}. "
        f"This gap's ends were found on the tie lines {lines}. Work out their corner. Can the gap be skipped?",
        is_so=can_skip,
        why=why,
        hints=[
            "Solve the two equations for E and V. No point of the triangle beats that corner and both ends.",
            f"{_corner_sum(gap, K, best)}.",
        ],
        tableau=table,
        charts=charts,
        line="skip",
        is_routine=True,
    )


def tie(event: Searched, K: float, table: Tableau, charts: Charts) -> Question:
    """Ask for the R at which a gap's ends score the same in Pᴿ."""
    (left, right), R = event.gap, event.gap.tie(K)
    root_fall = spot(left)[1] ** 0.5 - spot(right)[1] ** 0.5
    rule = "Set R·E + K·V equal at both ends: R = K × (fall in V)/(rise in E)."
    mistakes = {
        f"That is the slope alone. Pᴿ weighs the variance by K = {show(K, 4)}.": R / K,
        "R is positive: take the fall in V over the rise in E.": -R,
        "That is upside down: the variances go on top.": K * K / R,
        "That uses √V. Pᴿ has the variance itself.": K * root_fall / event.gap.rise,
    }

    found = show(spot(event.vertex), event.gap.digits)
    outcome = f"finds the new vertex {found}" if event.is_new else "finds nothing better"

    def why_not(given: Exact) -> str:
        if plain(given) in (round(R), round(R, 1)):
            return "That is rounded too much. Give three significant digits."
        return f"Not {written(given)}. {rule}"

    return one_number(
        kind="the tying R",
        text=f"With K = {show(K, 4)}, at what R do {ends_of(event.gap)} tie in R·E + K·V? "
        "Give three significant digits.",
        label="R",
        right=R,
        within=max(0.005 * R, min(0.0051, 0.05 * R)),
        why=f"R = {tie_sum(event, K)}, and there Pᴿ {outcome}.",
        why_not=why_not,
        slips=mistakes,
        hints=["Look at the line through the two vertices: R is K times its steepness.", rule],
        tableau=table,
        charts=charts,
        line="vertex",
        is_routine=True,
    )


def best(vertices: dict[int, Vertex], K: float, choice: PickBest, table: Tableau) -> Question:
    """Ask for a vertex of the least budget."""
    known = dict(sorted(vertices.items(), key=lambda item: item[1].mean))
    digits = digits_apart([spot(vertex) for vertex in known.values()], 6)
    names = {number: show(spot(vertex), digits) for number, vertex in known.items()}
    least = budget_of(choice.default, K)
    allowed = [number for number, vertex in known.items() if budget_of(vertex, K) <= just_above(least)]
    default = next(number for number in allowed if spot(known[number]) == spot(choice.default))

    def judge(number: int) -> str:
        fact = f"{names[number]} has the budget {budget_sum(spot(known[number]), K, least)}"
        refuse_if(number not in allowed, f"{fact}. Another vertex needs less.")
        return f"{fact}, and no vertex needs less."

    items = [(name, ref("vertex", number), f"{name}: mean and variance") for number, name in names.items()]
    listed = item_list("(E, V)", items)
    listed.least_width, listed.is_optional = 150, True
    drawn = plane(known, K, has_budgets=False)
    drawn.least_width = 300
    return Question(
        kind="the best vertex",
        text=f"No gap is left. Click the vertex of least budget E + K√V, with K = {show(K, 6)}.",
        form=Pick("vertex", names),
        default=default,
        judge=judge,
        hints=["Look near the bend of the frontier.", f"The least budget is {money(least)[0]}."],
        tableau=table,
        charts=lambda: [drawn, listed],
        line="update",
    )
