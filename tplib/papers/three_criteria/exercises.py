"""Checkers for the lesson on three criteria, and for a student's own way of finding any front."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, compress

import numpy as np

from ...core.errors import InputError
from ...core.numbers import show, show_distinct
from ...core.results import Front, Plan, covers
from ...marking import answers
from ...marking.exact import with_fractions
from ...marking.rehearsal import needs
from ...marking.slips import TWO_DECIMALS, blame, close, meant_by
from ...marking.verdict import Unanswered, Wrong, checker, require
from ...models import Problem, ThreeCriteria
from ...models.generate import random_problem
from ...teaching.student_steps import WAITING, run_steps
from .algorithm import layer

__all__ = ["front_steps", "layer_points", "winning_weight"]

TRIALS = 6


@checker
def layer_points(problem: ThreeCriteria, floor: float, answer: object) -> str:
    """Check the (time, satisfaction) front of the routes whose preference is at least a floor.

    Parameters
    ----------
    answer : collection of pairs
        In any order, and empty if the floor leaves no plan.

    Examples
    --------
    >>> problem = ThreeCriteria([[2], [5]], [[0], [0]], [[0.4], [0.8]], [(4, 4)] * 2, [(3, 3)], 0.9)
    >>> layer_points(problem, 0.8, [(2, 1)])
    ✗ Not yet. No plan of this layer reaches (2, 1). You left open the routes rated below the floor.
    """

    def pairs(floor: float) -> list[tuple[float, float]]:
        return [(plan.point[0], float(plan.point[2])) for plan in layer(problem, floor)]

    right, next_floor = pairs(floor), problem.preference[problem.preference > floor].min(initial=2)
    slips = {
        "floor ignored: You left open the routes rated below the floor.": pairs(0),
        "closed at the floor: A route rated exactly at the floor stays open.": pairs(next_floor),
    }
    needs(right not in slips.values(), "a layer that differs from its neighbours")
    chosen = answers.points(answer, 2, "a list of (time, satisfaction) pairs")
    known = [*right, *chain(*slips.values())]
    meanings = [set(compress(known, meant_by(pair, np.array(known)))) if known else set() for pair in chosen]

    def is_answer(points: list[tuple[float, float]]) -> bool:
        found = [meant.intersection(points) for meant in meanings]
        return all(found) and set(chain(*found)) == set(points)

    if is_answer(right):
        return f"That is the whole layer for the floor {show(floor)}."
    fault = "The layer has more points."
    for (time, level), meant in zip(chosen[::-1], meanings[::-1]):
        if meant.isdisjoint(right):
            within = 0 if meant else TWO_DECIMALS  # another layer's point is exact
            rivals = [(t, s) for t, s in right if t <= time + within and s >= level - TWO_DECIMALS]
            shown, *better = show_distinct(*map(with_fractions, [(time, level), *rivals[:1]]), digits=4)
            fault = (
                f"{shown} is dominated by {better[0]}."
                if rivals
                else f"No plan of this layer reaches {shown}."
            )
    hint = "Close the routes rated below the floor, then find the least time for each level."
    raise blame(fault, [words for words, points in slips.items() if is_answer(points)], "wrong points", hint)


@checker
def winning_weight(points: Iterable[Sequence[float]], target: Sequence[float], answer: object) -> str:
    """Check a weight w ≥ 0 for which a point has the least value of time − w × satisfaction.

    Parameters
    ----------
    points : collection of (time, satisfaction)
    target : (time, satisfaction)
    answer : float or "none"
        Any weight that works, if only by a tie; or "none" if no weight does.

    Examples
    --------
    >>> winning_weight([(5, 0.25), (7, 0.5), (8, 0.75)], (7, 0.5), "none")
    ✓ Correct. Every weight prefers some other point.
    """
    table, (time, level) = np.array(list(points), float), np.array(target, float)
    # To match a less satisfying point w must be large enough, and to match a more satisfying one small enough.
    least = max([0, *((time - t) / (level - s) for t, s in table if s < level)])
    most = min([math.inf, *((time - t) / (level - s) for t, s in table if s > level)])
    is_possible = least <= most + 1e-9 and not any(s == level and t < time for t, s in table)
    if isinstance(answer, str) and answer.strip().lower() == "none":
        require(
            not is_possible,
            "Some weight does work. Each other point gives a bound on w: list them all.",
            "a weight exists",
        )
        return "Every weight prefers some other point."
    w = float(answers.numbers(answer, (), 'one number, or "none"'))
    require(0 <= w < math.inf, "The weight must be a finite number, 0 or more.")
    scores, own = table[:, 0] - w * table[:, 1], time - w * level
    if is_possible and close(w, min(max(w, least), most)):
        return f"The weights that work run from {show(round(least, 2))} to {show(round(most, 2))}."
    rival = table[scores.argmin()]
    own_score, best_score = show_distinct(own, scores.min(), digits=4)
    own_point, best_point = show_distinct((time, level), tuple(rival), digits=3)
    raise Wrong(
        f"With w = {show(w)}, {own_point} scores {own_score}, but {best_point} scores {best_score}, "
        "and lower is better. "
        f"Against that point, w must be {'smaller' if rival[1] > level else 'larger'}.",
        "wrong value",
    )


@checker
def front_steps(problem: Problem, answer: object) -> str:
    """Check a generator for `walk`: the plans that it yields must include the whole front.

    Parameters
    ----------
    problem
        A one-stage problem with several objectives. Random ones of the same model are tried too.
    answer : callable
        ``f(problem)``, which yields ``(flow, why)`` pairs. Dominated plans among them do no harm.

    Examples
    --------
    >>> from tplib.papers.three_criteria import example
    >>> front_steps(example(), lambda problem: ((plan.flow, "found") for plan in problem.solve()))
    ✓ Correct. It found the whole front of this problem, and of 6 others.
    """
    if not callable(answer):
        raise Wrong("The answer should be a function: pass its name, without brackets.")
    trials = {"this problem": problem}
    for seed in range(TRIALS):
        name = f'random_problem("{type(problem).__name__}", 3, 3, seed={seed})'
        trials[name] = random_problem(type(problem), 3, 3, seed)
    for name, trial in trials.items():
        try:
            trace = run_steps(trial, answer)
        except Exception as error:  # code that is not a generator fails in the call itself
            raise Wrong(f"On {name}: {error}", "crash") from None
        if trial is problem and trace[-1].label == WAITING:
            raise Unanswered  # only the empty start, and the remark that nothing was yielded
        require(not trace[-1].is_failure, f"On {name}: {trace[-1].why}", "crash")
        plans = []
        for step in trace:
            with suppress(InputError):  # a step may show a partial flow
                plans.append(trial.evaluate(step.state["tableau"].flow))
        _require_whole(trial, plans, name)
    return f"It found the whole front of this problem, and of {TRIALS} others."


def _require_whole(problem: Problem, plans: list[Plan], name: str) -> None:
    front = problem.solve()
    assert isinstance(front, Front)
    missed = [best for best in front if not any(covers(plan, best) for plan in plans)]
    if not missed:
        return
    if front[0] in missed:
        cause = "That is the quickest point: see where your search starts."
    elif missed == list(front)[-len(missed) :]:
        cause = "You have every quicker point, so see whether your loop stops too soon."
    else:
        cause = "You have points on both sides of it, so see whether your loop skips a value."
    raise Wrong(f"On {name}, none of your plans reaches {show(missed[0].point, 4)}. {cause}", "missing point")
