"""Checkers for the lessons' exercises.

Each takes the question's data first and the student's answer last, and returns a `Verdict`. They judge an
answer by its properties, so they work on any instance, such as one from `tplib.random_problem`.
An answer of None means "not yet", and is no error. Two decimals are enough, unless a checker says otherwise.
A fault in the question itself is raised, and never marked against the student.

The checkers that several lessons use are defined here. The others are those in the ``__all__`` of each topic's
``tplib/papers/<topic>/exercises.py``.
"""

# ruff: noqa: F403
from ..marking.verdict import Verdict
from ..papers.classical import exercises as _classical
from ..papers.classical import modi_exercises as _modi
from ..papers.classical import working as _working
from ..papers.classical.exercises import *
from ..papers.classical.modi_exercises import *
from ..papers.classical.working import *
from ..papers.flexible_quantities import exercises as _flexible_quantities
from ..papers.flexible_quantities.exercises import *
from ..papers.max_flow import exercises as _max_flow
from ..papers.max_flow.exercises import *
from ..papers.random_cost import exercises as _random_cost
from ..papers.random_cost.exercises import *
from ..papers.route_preference import exercises as _route_preference
from ..papers.route_preference.exercises import *
from ..papers.three_criteria import exercises as _three_criteria
from ..papers.three_criteria.exercises import *
from ..papers.two_stage import exercises as _two_stage
from ..papers.two_stage.exercises import *
from ..papers.uncertain_cost import exercises as _uncertain_cost
from ..papers.uncertain_cost.exercises import *
from .case_study import (
    best_by_deadline,
    best_depot,
    cheapest_by_deadline,
    empirical_promise_code,
    share_kept,
    time_floor,
)
from .deals import deal
from .fronts import filter_code, front, non_dominated
from .modelling import production_table, safe_time
from .plans import optimal_plan, short_set
from .potentials import prices
from .problems import in_words, same_problem
from .scores import score

__all__ = [
    "Verdict",
    "best_by_deadline",
    "best_depot",
    "cheapest_by_deadline",
    "deal",
    "empirical_promise_code",
    "filter_code",
    "front",
    "in_words",
    "non_dominated",
    "optimal_plan",
    "prices",
    "production_table",
    "safe_time",
    "same_problem",
    "score",
    "share_kept",
    "short_set",
    "time_floor",
]
__all__ += _classical.__all__
__all__ += _modi.__all__
__all__ += _working.__all__
__all__ += _max_flow.__all__
__all__ += _route_preference.__all__
__all__ += _flexible_quantities.__all__
__all__ += _two_stage.__all__
__all__ += _uncertain_cost.__all__
__all__ += _random_cost.__all__
__all__ += _three_criteria.__all__
