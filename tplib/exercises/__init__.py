"""Checkers for the lessons' exercises.

Each takes the question's data first and the student's answer last, and returns a `Verdict`. They judge an
answer by its properties, so they work on any instance, such as one from `tplib.random_problem`.
An answer of None means "not yet", and is no error.
"""

from ..teaching.verdict import Verdict
from ._code import (
    expected_value_code,
    filter_code,
    least_feasible_code,
    membership_code,
    one_way_code,
    tie_code,
)
from ._formulas import (
    bounds,
    chance_all_on_time,
    chance_within,
    highest_confidence,
    level_quantities,
    limits,
    marginal_costs,
    missing_supply,
    mu_bar,
    promised_times,
    stage_two_bound,
    swap,
    weights,
)
from ._plans import (
    false_fixed_point,
    front,
    non_dominated,
    optimal_plan,
    prices,
    same_problem,
    score,
    short_set,
    starting_plan,
)

__all__ = [
    "Verdict",
    "bounds",
    "chance_all_on_time",
    "chance_within",
    "expected_value_code",
    "false_fixed_point",
    "filter_code",
    "front",
    "highest_confidence",
    "least_feasible_code",
    "level_quantities",
    "limits",
    "marginal_costs",
    "membership_code",
    "missing_supply",
    "mu_bar",
    "non_dominated",
    "one_way_code",
    "optimal_plan",
    "prices",
    "promised_times",
    "same_problem",
    "score",
    "short_set",
    "stage_two_bound",
    "starting_plan",
    "swap",
    "tie_code",
    "weights",
]
