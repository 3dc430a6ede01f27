"""Checkers that try a student's function on many cases. One that returns only None counts as unanswered."""

import itertools
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numbers import show
from ..distributions import Linear, Normal, Zigzag
from ..teaching.verdict import Unanswered, checker, close, numbers, require
from ._plans import non_dominated


def _run(function: Any, cases: Iterable[tuple[str, tuple[Any, ...]]]) -> list[Any]:
    """Call the function on each case, and report a crash as the student's to mend."""
    require(callable(function), "The answer should be a function: pass its name, without brackets.")
    results = []
    for description, arguments in cases:
        try:
            results.append(function(*arguments))
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"For {description} your function raised {type(error).__name__}: {error}"
            ) from None
    if all(result is None for result in results):
        raise Unanswered
    return results


def _compare(function: Any, cases: dict[str, tuple[tuple[Any, ...], Any]]) -> None:
    results = _run(function, ((description, arguments) for description, (arguments, _) in cases.items()))
    for (description, (_, expected)), result in zip(cases.items(), results):
        found = numbers(result, (), f"a function that returns a number; for {description} it gave {result!r}")
        require(
            close(found, expected),
            f"For {description} your function gives {show(result)}, not {show(expected)}.",
        )


def _rationed(oracle: Callable[..., Any], most: int, complaint: str) -> Callable[..., Any]:
    calls = itertools.count(1)

    def ask(*arguments: Any) -> Any:
        require(next(calls) <= most, complaint)
        return oracle(*arguments)

    return ask


@checker
def least_feasible_code(answer: Any) -> str:
    """Check ``f(L, U, feasible)``: the least feasible k from L to U, or None, in few probes."""
    cases = [(L, U, k) for L, U in ((3, 9), (4, 4), (1, 2), (1, 1000)) for k in range(L, U + 2, 1 + U // 40)]

    def call(L: int, U: int, least: int) -> tuple[str, tuple[Any, ...]]:
        most = 4 + math.ceil(math.log2(U - L + 1))
        complaint = f"From {L} to {U} you probed more than {most} times; halve the range with each probe."
        return f"L = {L} and U = {U}", (L, U, _rationed(lambda k: k >= least, most, complaint))

    for (L, U, least), result in zip(cases, _run(answer, itertools.starmap(call, cases))):
        expected = least if least <= U else None
        require(
            np.ndim(result) == 0 and result == expected,
            f"From {L} to {U}, with k ≥ {least} feasible, you return {result}, not {expected}.",
        )
    return f"It passed {len(cases)} cases."


@checker
def membership_code(answer: Any) -> str:
    """Check ``f(low, high, shipped)``: the satisfaction of a source."""
    cases: dict[str, Any] = {}
    for low, high in ((10, 14), (0, 3), (5, 5)):
        for shipped in range(max(low - 2, 0), high + 3):
            value = 1 if shipped <= low else 0 if shipped >= high else Fraction(high - shipped, high - low)
            cases[f"the range ({low}, {high}) and {shipped} shipped"] = (low, high, shipped), value
    _compare(answer, cases)
    return "It also copes with low = high."


@checker
def filter_code(better: str, answer: Any) -> str:
    """Check ``f(points)``: the non-dominated points, each once; `better` has "-" or "+" per objective."""
    rng = np.random.default_rng(0)
    cases = [
        [*map(tuple, rng.integers(1, 5, (size, len(better))).tolist())] for size in (1, 2, 3, 4, 5, 6) * 8
    ]
    for points, result in zip(cases, _run(answer, ((show(points), (list(points),)) for points in cases))):
        kept = list(result) if np.iterable(result) else []
        verdict = non_dominated(points, better, kept)
        require(verdict, f"For {show(points)} you return {show(kept) or 'nothing'}. {verdict.message}")
        require(len({*map(tuple, kept)}) == len(kept), f"For {show(points)} you return a point twice.")
    return f"It passed {len(cases)} cases, ties included."


@checker
def one_way_code(answer: Any) -> str:
    """Check ``f(solve)``: the least total, where ``solve(limit)`` is the pair of CP with T₁ < limit, or None."""

    def oracle(pairs: list[tuple[int, int]]) -> Callable[..., Any]:
        complaint = "You solved more subproblems than there are pairs; lower the limit to each new T₁."
        return _rationed(
            lambda limit: next((pair for pair in pairs if pair[0] < limit), None), len(pairs) + 2, complaint
        )

    fronts = [
        [(40, 19), (38, 20), (26, 38), (23, 40)],
        [(5, 5)],
        [(900, 1), (800, 200), (3, 201)],
        [(9, 1), (8, 7)],
    ]
    _compare(
        answer, {f"the pairs {show(pairs)}": ((oracle(pairs),), min(map(sum, pairs))) for pairs in fronts}
    )
    return "It does not stop when the total first rises."


@checker
def expected_value_code(answer: Any) -> str:
    """Check ``f(inverse)``: an expected value from an inverse uncertainty distribution."""
    shapes: list[Any] = [Linear(2, 6), Zigzag(8, 10, 16), Zigzag(0, 5, 6), Normal(18, 2)]
    cases: dict[str, Any] = {str(shape): ((shape.ppf,), shape.mean()) for shape in shapes}
    _compare(answer, cases | {"the inverse 10r⁴": ((lambda r: 10 * r**4,), 2)})
    return "That integral is the objective's coefficient in Theorem 4."


@checker
def tie_code(answer: Any) -> str:
    """Check ``f(left, right, K)``: the R at which two (mean, variance) points tie in Pᴿ."""
    pairs = [((1, 9), (8, 1), 2), ((72, 873), (90, 300), 1.645), ((0, 5), (2, 4), 1)]
    _compare(
        answer, {f"{a}, {b} and K = {K}": ((a, b, K), K * (a[1] - b[1]) / (b[0] - a[0])) for a, b, K in pairs}
    )
    return "A plan that beats both at this R is a new vertex between them."
