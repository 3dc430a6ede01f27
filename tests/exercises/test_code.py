"""Checkers that try a student's function, and the gathering of all checkers."""

import functools
import importlib.util
import math

import pytest

from tplib import exercises as check
from tplib import papers

CHECKERS = [
    check.least_feasible_code,
    check.membership_code,
    check.one_way_code,
    check.expected_value_code,
    check.tie_code,
    check.search_code,
    functools.partial(check.filter_code, ("min", "max")),
]


def function(body):
    names = {}
    exec(f"def f(*arguments):\n    {body}", names)
    return names["f"]


@pytest.mark.parametrize("checker", CHECKERS)
def test_a_stub_is_no_answer_but_a_forgotten_return_is_a_mistake(checker):
    for body in (
        "pass",
        "...",
        "return None",
        "return",
        "return ...",
        "'To do.'",
        "raise NotImplementedError",
    ):
        assert checker(function(body)).correct is None
    for body in ("result = len(arguments)", "print(end='')", "result = 1"):
        assert "`return`" in checker(function(body)).message
    assert "ZeroDivisionError" in checker(function("return 1 / 0")).message
    for wrong in (function("return 'text'"), function("return [[1], []]"), function("return 1"), 3):
        assert checker(wrong).correct is False


def totals(solve):
    limit = math.inf
    while pair := solve(limit):
        yield sum(pair)
        limit = pair[0]


def until_a_rise(solve):
    best = math.inf
    for total in totals(solve):
        if total > best:
            break
        best = total
    return best


def bisect(L, U, feasible):
    beyond = U + 1
    while beyond > L:
        K = (L + beyond) // 2
        L, beyond = (L, K) if feasible(K) else (K + 1, beyond)
    return L if L <= U else None


@pytest.mark.parametrize(
    "checker, answer, words",
    [
        (check.one_way_code, lambda solve: min(totals(solve)), "✓"),
        (check.one_way_code, until_a_rise, "first rises, but"),
        (check.one_way_code, lambda solve: next(totals(solve)), "first pair"),
        (check.least_feasible_code, bisect, "✓"),
        (check.least_feasible_code, lambda L, U, f: next(filter(f, range(L, U + 1)), None), "halve"),
        (check.least_feasible_code, lambda L, U, f: bisect(L, U, f) or U, "Even U"),
        (check.membership_code, lambda a, b, x: 1 if x <= a else max(0, b - x) / max(b - a, 1), "✓"),
        (check.membership_code, lambda a, b, x: 0 if x <= a else 1 if x >= b else (x - a) / (b - a), "rises"),
        (check.expected_value_code, lambda f: f(0.5), "median"),
        (check.tie_code, lambda a, b, K: (a[1] - b[1]) / (b[0] - a[0]), "left out K"),
    ],
)
def test_functions_are_told_their_mistake(checker, answer, words):
    assert words in repr(checker(answer))


def test_every_topics_checkers_are_gathered_under_names_of_their_own():
    assert len(set(check.__all__)) == len(check.__all__)
    for topic in papers.__all__:
        if not importlib.util.find_spec(f"tplib.papers.{topic}.exercises"):
            continue
        module = importlib.import_module(f"tplib.papers.{topic}.exercises")
        for name in module.__all__:
            assert name in check.__all__ and getattr(check, name) is getattr(module, name)
