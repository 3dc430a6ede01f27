"""What the random-cost game asks."""

from ...core.numbers import just_above, show
from ...flow.frontier import Vertex
from ...pictures.overview import item_list
from ...pictures.refs import ref
from ...pictures.tableau import Tableau
from ...teaching.exact import Exact, exact, plain, written
from ...teaching.questions import Mistake, Numbers, Options, Pick, Question, only, refuse_if, yes_or_no
from ...teaching.trace import Charts
from .events import Gap, PickBest, Searched
from .pictures import budget_of, corner_spot, plane, spot


def budget_sum(point: tuple[float, float], K: float) -> str:
    """Write out the sum behind the budget at a point of the plane."""
    mean, variance = point
    return f"{show(mean, 5)} + {show(K, 4)} × √{show(variance, 5)} = {show(mean + K * max(variance, 0) ** 0.5, 6)}"


def tie_sum(event: Searched, K: float) -> str:
    """Write out the sum behind the R at which a gap's ends tie."""
    gap = event.gap
    return f"{show(K, 4)} × {show(gap.fall, 5)}/{show(gap.rise, 5)} = {show(gap.tie(K), 4)}"


def why_skipped(gap: Gap, K: float, vertices: dict[int, Vertex]) -> str:
    """Say why a gap cannot hold a better vertex."""
    point, best = corner_spot(gap), min(budget_of(vertex, K) for vertex in vertices.values())
    assert point
    return f"The corner's budget is {budget_sum(point, K)}, so nothing in the triangle beats {show(best, 6)}."


def skip(
    gap: Gap, K: float, vertices: dict[int, Vertex], can_skip: bool, table: Tableau, charts: Charts
) -> Question:
    """Ask whether a gap's triangle could hold a better vertex."""
    point, best = corner_spot(gap), min(budget_of(vertex, K) for vertex in vertices.values())
    assert point
    why = f"The corner's budget is {budget_sum(point, K)}, so a vertex in the triangle may beat {show(best, 6)}."
    if can_skip:
        why = why_skipped(gap, K, vertices)
    return Question(
        "skipping a gap",
        f"The best budget so far is {show(best, 6)}, with K = {show(K, 4)}. This gap's triangle has its corner at "
        f"{show(point, 5)}. Can the gap be skipped?",
        Options(),
        yes_or_no(can_skip),
        only(yes_or_no(can_skip), why),
        [
            "Look at the corner: no point of the triangle can do better.",
            f"Its budget E + K√V is {budget_sum(point, K)}.",
        ],
        table,
        charts,
        "skip",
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

    def is_close(given: float, value: float) -> bool:
        return abs(given - value) <= max(0.004 * abs(value), min(0.0051, 0.05 * abs(value)))

    def judge(answers: list[Exact]) -> str:
        given = plain(answers[0])
        if is_close(given, R):
            outcome = (
                f"finds the new vertex {show(spot(event.vertex), 5)}"
                if event.is_new
                else "finds nothing better"
            )
            return f"R = {tie_sum(event, K)}, and there Pᴿ {outcome}."
        for cause, value in mistakes.items():
            refuse_if(is_close(given, value), cause)
        refuse_if(given in (round(R), round(R, 1)), "That is rounded too much. Give three digits.")
        raise Mistake(f"Not {written(answers[0])}. {rule}")

    return Question(
        "the tying R",
        f"With K = {show(K, 4)}, at what R do {show(spot(left), 6)} and {show(spot(right), 6)} tie in R·E + K·V? "
        "Give three digits.",
        Numbers(["R"]),
        [exact(R)],
        judge,
        ["Look at the line through the two vertices: R is K times its steepness.", rule],
        table,
        charts,
        "vertex",
        is_routine=True,
    )


def best(vertices: dict[int, Vertex], K: float, choice: PickBest, table: Tableau) -> Question:
    """Ask for a vertex of the least budget."""
    known = dict(sorted(vertices.items(), key=lambda item: item[1].mean))
    names = {number: show(spot(vertex), 6) for number, vertex in known.items()}
    least = budget_of(choice.default, K)
    allowed = [number for number, vertex in known.items() if budget_of(vertex, K) <= just_above(least)]
    default = next(number for number in allowed if spot(known[number]) == spot(choice.default))

    def judge(number: int) -> str:
        fact = f"{names[number]} has the budget {budget_sum(spot(known[number]), K)}"
        refuse_if(number not in allowed, f"{fact}. Another vertex needs less.")
        return f"{fact}, and no vertex needs less."

    items = [(name, ref("vertex", number), f"{name}: mean and variance") for number, name in names.items()]
    listed = item_list("(E, V)", items)
    listed.least_width, listed.is_optional = 150, True
    drawn = plane(known, K, has_budgets=False)
    drawn.least_width = 300
    return Question(
        "the best vertex",
        f"No gap is left. Click the vertex of least budget E + K√V, with K = {show(K, 4)}.",
        Pick("vertex", names),
        default,
        judge,
        ["Look near the bend of the frontier.", f"The least budget is {show(least, 6)}."],
        table,
        lambda: [drawn, listed],
        "update",
    )
