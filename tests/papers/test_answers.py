"""Each question of each game accepts just the answers that a naive calculation gives, from what is on screen."""

import itertools
import math
import random
import re
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from scipy.stats import norm

import tplib
from tests import naive
from tests.papers.test_games import GAMES, allowed, candidates
from tplib.papers import classical, max_flow, random_cost, two_stage
from tplib.teaching.game import deal
from tplib.teaching.questions import STOP, Numbers
from tplib.teaching.story import tell

RULES = {}  # for each kind of question: (problem, question, earlier questions with their answers, answer) -> bool
points = cache(naive.points)


def rule(*kinds):
    return lambda function: RULES.update(dict.fromkeys(kinds, function))


def numbers(text):
    return [float(Fraction(word)) for word in re.findall(r"(?<![\w.])-?\d+(?:[./]\d+)?(?:e[+-]\d+)?", text)]


def same(answer, *values):
    return np.allclose(np.array(answer, float), np.array(values, float), atol=0.006)


def cells(table):
    return list(np.ndindex(table.corner.shape))


def basic(table):
    return [cell for cell in cells(table) if table.shipped(cell) or cell in table.zeros]


def remaining(problem, table):
    """The cells of a start that are not crossed out, with what is to be minimised in them."""
    sign = -1 if isinstance(problem, tplib.MaxProfit) else 1
    return {
        cell: sign * table.corner[cell]
        for cell in cells(table)
        if table.is_open[cell] and cell not in basic(table)
    }


def lines(cost):
    keys = [(side, k) for side in (0, 1) for k in sorted({cell[side] for cell in cost})]
    return [sorted((cost[cell], cell) for cell in cost if cell[side] == k) for side, k in keys]


@rule("balancing")
def _(p, q, past, answer):
    return answer.startswith("Add" if p.supply.sum() > p.demand.sum() else "Stop")


@rule("Vogel's penalties")
def _(p, q, past, answer):
    return same(answer, *(line[1][0] - line[0][0] for line in lines(remaining(p, q.tableau))))


@rule("the starting cell")
def _(p, q, past, answer):
    cost = remaining(p, q.tableau)
    if "north" in q.text:
        return answer == min(cost)
    groups = [sorted((value, cell) for cell, value in cost.items())]
    if "Vogel" in q.text and min(map(len, lines(cost))) == 1:
        return answer in cost  # every shipment is forced
    if "Vogel" in q.text:
        largest = max(line[1][0] - line[0][0] for line in lines(cost))
        groups = [line for line in lines(cost) if line[1][0] - line[0][0] == largest]
    return any((group[0][0], answer) in group for group in groups)


@rule("the starting amount")
def _(p, q, past, answer):
    [(i, j)], flow, full = q.tableau.marked, q.tableau.flow, p.balanced()
    return same(answer, min(full.supply[i] - flow[i].sum(), full.demand[j] - flow[:, j].sum()))


@rule("crossing out a line")
def _(p, q, past, answer):
    return answer != "Both"


@rule("the potentials")
def _(p, q, past, answer):
    return all(
        answer[i] + answer[len(q.tableau.sources) + j] == q.tableau.corner[i, j] for i, j in basic(q.tableau)
    )


@rule("the entering cell")
def _(p, q, past, answer):
    u, v = (np.array(q.tableau.extra_margin[place], float) for place in (1, 3))
    loss = (q.tableau.corner - u[:, None] - v) * (-1 if isinstance(p, tplib.MaxProfit) else 1)
    return loss.min() == 0 if answer == STOP else loss[answer] == loss.min() < 0


@rule("the loop")
def _(p, q, past, answer):
    loop = [past[-1][1], *(cell for cell in answer if cell != past[-1][1])]
    shared = [(a[0] == b[0]) + 2 * (a[1] == b[1]) for a, b in zip(loop, [*loop[1:], loop[0]])]
    return set(loop[1:]) <= set(basic(q.tableau)) and shared in (
        [1, 2] * (len(loop) // 2),
        [2, 1] * (len(loop) // 2),
    )


@rule("the amount to move")
def _(p, q, past, answer):
    return same(answer, min(map(q.tableau.shipped, q.tableau.loop[1::2])))


@rule("the leaving cell")
def _(p, q, past, answer):
    return answer in q.tableau.loop[1::2] and q.tableau.shipped(answer) == past[-1][1][0]


def probes(past):
    """The outcome of each probe so far."""
    made = [(a, b) for (one, a), (_, b) in itertools.pairwise(past) if one.kind == "the next probe"]
    return {cell: outcome == "Yes" for cell, outcome in made}


@rule("the next probe")
def _(p, q, past, answer):
    made, last = probes(past), max(k for _, k in q.form.names)
    if not made:
        needed = p.shape[1] if isinstance(p, tplib.RoutePreference) else 1
        times = np.unique(p.time.round(9))
        return answer == (1, 1 + sum((p.time.round(9) <= time).sum() < needed for time in times))
    u = max(made)[0]
    works, fails = (
        [k for (row, k), outcome in made.items() if row == u and outcome == kind] for kind in (1, 0)
    )
    if not works:
        return answer == (u, last)
    if not fails or min(works) - max(fails) == 1:
        return answer == (u + 1, min(works))
    return answer == (u, (max(fails) + min(works)) // 2)


@rule("judging a probe")
def _(p, q, past, answer):
    return (answer == "Yes") == naive.can_ship(q.tableau.is_open, q.tableau.supply, q.tableau.demand)


@rule("the short set")
def _(p, q, past, answer):
    supply, demand = (np.array(margin, float) for margin in (q.tableau.supply, q.tableau.demand))
    return demand[answer].sum() > supply[q.tableau.is_open[:, answer].any(axis=1)].sum()


@rule("the pairs that survive")
def _(p, q, past, answer):
    return sorted(answer) == naive.undominated(
        [cell for cell, works in probes(past).items() if works], (-1, 1)
    )


def quantities(p, level):
    supply = [max(x for x in range(b + 1) if b - x >= level * (b - a) - 1e-9) for a, b in p.supply_range]
    return supply, [
        min(x for x in range(e + 1) if x - d >= level * (e - d) - 1e-9) for d, e in p.demand_range
    ]


@rule("rounding the quantities")
def _(p, q, past, answer):
    return same(answer, *itertools.chain(*quantities(p, numbers(q.text)[1])))


@rule("closing routes")
def _(p, q, past, answer):
    return sorted(answer) == [
        c for c in cells(q.tableau) if q.tableau.is_open[c] and p.preference[c] < numbers(q.text)[0]
    ]


@cache
def least_time(p, floor, level):
    return naive.least_time(p.time, p.preference >= floor, *quantities(p, level))


@rule("a level's least time")
def _(p, q, past, answer):
    floor, level = numbers(q.text)
    time = least_time(p, floor, level)
    return time is None if answer == STOP else p.preference[answer] >= floor and p.time[answer] == time


@rule("the levels to keep", "the plans that survive")
def _(p, q, past, answer):
    chosen = sorted(numbers(q.form.names[place]) for place in answer)
    if len(chosen[0]) == 2 and isinstance(p, tplib.ThreeCriteria):
        p = p.replace(preference=(p.preference >= numbers(q.tableau.title)[0]) * 1.0)
    front = [point if len(chosen[0]) == len(point) else point[::2] for point in points(p)]
    return len(chosen) == len(front) and np.allclose(chosen, front)


@rule("the first limit", "the next limit")
def _(p, q, past, answer):
    tried = [limit[0] for question, limit in past if "limit" in question.kind]
    return same(answer, p.time[p.time > tried[-1]].min() if tried else points(p)[0][0])


@rule("judging dominance")
def _(p, q, past, answer):
    return (answer == "No") == (numbers(q.text)[0] in [time for time, _ in points(p)])


@rule("the augmenting path")
def _(p, q, past, answer):
    flow, is_open = q.tableau.flow, q.tableau.is_open
    if answer == STOP:
        sets = map(list, itertools.product([False, True], repeat=p.shape[1]))
        return flow.sum() == min(
            p.supply[is_open[:, J].any(axis=1)].sum() + p.demand.sum() - p.demand[J].sum() for J in sets
        )
    is_joined = all(a[1 - k % 2] == b[1 - k % 2] for k, (a, b) in enumerate(itertools.pairwise(answer)))
    return (
        len(answer) % 2 == 1
        and is_joined
        and all(is_open[cell] for cell in answer)
        and room(p, flow, answer) > 0
    )


def room(p, flow, path):
    (i, _), (_, j) = path[0], path[-1]
    return min(
        p.supply[i] - flow[i].sum(), p.demand[j] - flow[:, j].sum(), *(flow[cell] for cell in path[1::2])
    )


@rule("the path's amount")
def _(p, q, past, answer):
    return same(answer, room(p, q.tableau.flow, past[-1][1]))


def stage_of(p, cell):
    """The stage whose time a cell of the expanded table counts towards; None for what is never shipped."""
    (m, n), (i, j) = p.shape, cell
    return int(j == n) if isinstance(p, tplib.TwoStageSurplus) else None if j == n else i // m


def bound(p):
    quickest = p.time.min(axis=1)
    return min(t for t in quickest if p.supply[quickest <= t].sum() >= p.supply.sum() - p.demand.sum())


def pairs(past):
    return [answer for question, answer in past if question.kind == "reading the pair"]


@rule("the lower bound")
def _(p, q, past, answer):
    return same(answer, bound(p))


@rule("a stage's least time")
def _(p, q, past, answer):
    table, named = q.tableau, re.findall(r"stage (I+)", q.text.partition("limit for")[2])
    limited = [c for c in cells(table) if table.is_open[c] and stage_of(p, c) in [len(n) - 1 for n in named]]

    def works(limit):
        is_open = table.is_open.copy()
        for cell in limited:
            is_open[cell] = table.corner[cell] <= limit
        return naive.can_ship(is_open, np.array(table.supply), np.array(table.demand))

    least = min(filter(works, {table.corner[cell] for cell in limited}), default=None)
    return least is None if answer == STOP else answer in limited and table.corner[answer] == least


@rule("reading the pair")
def _(p, q, past, answer):
    used = basic(q.tableau)
    return same(
        answer, *(max([0, *(q.tableau.corner[c] for c in used if stage_of(p, c) == s)]) for s in (0, 1))
    )


@rule("closing cells")
def _(p, q, past, answer):
    last = pairs(past)[-1]
    if isinstance(p, tplib.TwoStageSurplus):
        below = {0: min(map(sum, pairs(past))) - bound(p), 1: last[1]}
    elif "Squeeze" in q.text:
        stage = int("stage II" in q.text)
        below = {stage: past[-1][1][0] if past[-1][0].kind == "turning round" else last[stage]}
    else:
        below = {0: last[0]}
    table = q.tableau
    return sorted(answer) == [
        c for c in cells(table) if table.is_open[c] and table.corner[c] >= below.get(stage_of(p, c), np.inf)
    ]


@rule("turning round")
def _(p, q, past, answer):
    return same(answer, min(pairs(past)[1]))


@rule("when to stop")
def _(p, q, past, answer):
    has_plan, last = q.tableau.flow is not None, pairs(past)[-1]
    assert has_plan != ("leaves no plan" in q.text)
    if "Turn round" not in q.form.labels:
        is_done = last[1] == bound(p) if isinstance(p, tplib.TwoStageSurplus) else last[0] == 0
        return answer == ("Go on" if has_plan and not is_done else "Stop")
    first, has_turned = pairs(past)[0], any(said == "Turn round" for _, said in past)
    stage = int(first[0] >= first[1]) ^ has_turned
    if has_plan and last[stage] > p.time.min() and last[1 - stage] < p.time.max():
        return answer == "Go on"
    return answer == ("Stop" if has_turned or min(pairs(past)[1]) <= p.time.min() else "Turn round")


def safe_quantities(p):
    margin = p.demand_sd * 3**0.5 / np.pi * np.log(p.beta / (1 - p.beta))
    return [*norm.ppf(1 - p.alpha, p.supply, p.supply_sd), *(p.demand + margin)]


@rule("a crisp supply", "a crisp demand")
def _(p, q, past, answer):
    return same(answer, safe_quantities(p)[len(past)])


@rule("judging feasibility")
def _(p, q, past, answer):
    return (answer == "Yes") == bool(points(p))


@rule("skipping a gap")
def _(p, q, past, answer):
    best, K = numbers(q.text.partition("best budget")[2])[:2]
    found = re.findall(r"(?:(\S*)E)?(?: \+ )?(?:(\S*)V)? = (\S*\d)", q.text.partition("tie lines")[2])
    upright, level = " lines E =" in q.text, " and V =" in q.text
    rows = [[float(word or 0) for word in line] for line in found]
    rows[0][0] += upright
    rows[1][1] += level
    E, V = np.linalg.solve([row[:2] for row in rows], [row[2] for row in rows])
    budget = E + K * max(V, 0) ** 0.5
    return (answer == "Yes") == (budget >= best) if abs(budget - best) > 0.01 else answer == q.default


@rule("the tying R")
def _(p, q, past, answer):
    K, E1, V1, E2, V2 = numbers(q.text)
    return math.isclose(answer[0] * E1 + K * V1, answer[0] * E2 + K * V2)


@rule("the best vertex")
def _(p, q, past, answer):
    E, V = numbers(q.form.names[answer])
    return math.isclose(E + 2 * V**0.5, points(p.replace(preference=q.tableau.is_open * 1.0))[0][0])


@rule("halving")
def _(p, q, past, answer):
    R, root = numbers(q.text)[0], 2 * np.linalg.norm(p.sd * q.tableau.flow)
    return answer.endswith("right" if math.isclose(R, root, rel_tol=1e-3) else "low" if root > R else "high")


PLAYED = GAMES | {
    "flow": (tplib.Bottleneck, max_flow.steps),
    "halving": (tplib.RandomCost, random_cost.bisection_steps),
    "other sign": (tplib.MinCost, partial(classical.steps, sign="u+v-c")),
    "surplus times": (tplib.TwoStageSurplus, partial(two_stage.surplus_steps, ask_times=True)),
    "one-way times": (tplib.TwoStageInterval, partial(two_stage.one_way_steps, ask_times=True)),
    "two-way times": (tplib.TwoStageInterval, partial(two_stage.two_way_steps, ask_times=True)),
}


def problems(model, steps):
    """Dealt tables, which make the method work; tables with spare supply; and one with too little."""
    shape = {tplib.RandomCost: (3, 2), tplib.ThreeCriteria: (2, 2)}.get(model, (3, 3))
    drawn = [tplib.random_problem(model, *shape, seed) for seed in range(3)]
    yield from (deal(steps(drawn[0]), steps, seed) for seed in (0, 100, 200))
    yield from drawn
    if model in (tplib.MinCost, tplib.UncertainCost):
        yield drawn[0].replace(demand=3 * drawn[0].demand)


@pytest.mark.parametrize(("model", "steps"), PLAYED.values(), ids=PLAYED)
def test_a_question_accepts_just_the_naive_answers(model, steps):
    rng = random.Random(0)
    for problem in problems(model, steps):
        past = []

        def player(question, problem=problem, past=past):
            answers = [question.form.read(answer) for answer in candidates(question, rng)]
            right = [answer for answer in answers if RULES[question.kind](problem, question, past, answer)]
            assert right and allowed(question, answers) == right, question
            if isinstance(question.form, Numbers) and question.kind != "the potentials":
                absurd = [[text] * len(right[0]) for text in ("M", "-M", "1e300", "1e999", "-7")]
                assert not allowed(question, absurd)
            past.append((question, rng.choice(right)))
            return past[-1][1]

        tell(steps(problem).new_story, player)
