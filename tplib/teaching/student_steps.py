"""Running a student's own algorithm: a generator of (flow, why) pairs."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.checks import Datum, checked
from ..core.errors import InfeasibleError, InputError
from ..core.numbers import Array, show
from ..core.results import Plan, dense
from ..marking.deadline import MOST_SECONDS, TooLong, before_deadline, where_in_code
from ..models import Problem
from ..models.two_stage import TwoStage
from ..picture_data.tableau import stage_tableau, tableau_of
from .story import check_traceable
from .trace import Step, Trace

MOST_STEPS = 1000
WAITING = "Waiting"  # the label of a run that has no step yet


def run_steps(problem: Problem, function: Callable[[Any], object]) -> Trace:
    """Return the trace of any function that `walk` takes: one of the course's, or a student's generator."""
    made = function(problem)
    if isinstance(made, Trace):
        return made
    if isinstance(made, str | np.ndarray) or not isinstance(made, Iterable):
        raise InputError(
            f"The function gave {made!r:.40}. It must return a Trace, or yield a (flow, why) pair for each step."
        )
    check_traceable(problem, [Problem])
    return _watch(problem, iter(made))


def _watch(problem: Problem, pairs: Iterator[object]) -> Trace:
    steps = [_step(problem, "Start", "Nothing is shipped yet.", [np.zeros(problem.shape, int)])]
    outcome: Plan | InfeasibleError = InfeasibleError(
        "There is no step to show yet. Write your function, and run the cell again."
    )
    deadline, label, trouble = time.monotonic() + MOST_SECONDS, "Stopped", ""
    while not trouble:
        try:
            pair = before_deadline(pairs.__next__, deadline)
        except StopIteration:
            break
        except TooLong as error:
            where = where_in_code(error)
            trouble = f"Your code was still running after {MOST_SECONDS} seconds{where}. Does its loop end?"
        except Exception as error:
            label, trouble = "Error in your code", f"{type(error).__name__}: {error}{where_in_code(error)}."
        else:
            try:
                stages, why = _read(problem, pair)
            except InputError as error:
                label, trouble = "Error in your code", f"In step {len(steps)}, {error}"
                continue
            outcome = _judge(problem, stages)
            title = str(outcome) if isinstance(outcome, Plan) else ""
            steps.append(_step(problem, f"Step {len(steps)}", why, stages, title))
            if len(steps) > MOST_STEPS:
                trouble = f"Your code has yielded {MOST_STEPS:,} steps. Does its loop end?"
    if trouble:
        outcome = InfeasibleError(trouble)
    elif isinstance(outcome, InfeasibleError):
        label, trouble = "Not a plan" if steps[1:] else WAITING, str(outcome)
    if trouble:
        steps.append(Step(label, trouble, steps[-1].state, charts=steps[-1].charts, is_failure=True))
    return Trace(problem, (), steps if trouble else steps[1:], outcome)


def _read(problem: Problem, pair: object) -> tuple[list[Array], str]:
    """Copy a step's flow, which the student may go on changing. A two-stage flow is a pair of tables."""
    if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[1], str)):
        raise InputError('yield a table and a text, as in: yield flow, "why".')
    flow, why = pair
    if isinstance(flow, Plan):
        return [dense(part) for part in flow.parts], why
    try:
        is_staged = isinstance(problem, TwoStage) and np.ndim(flow) == 3
    except ValueError:  # rows of unequal length, which `checked` puts into words
        is_staged = False
    stages = flow if is_staged else [flow]
    return [np.array(checked("flow", stage, Datum("route", "flow"), *problem.shape)) for stage in stages], why


def _judge(problem: Problem, stages: list[Array]) -> Plan | InfeasibleError:
    if isinstance(problem, TwoStage) and len(stages) != 2:
        return InfeasibleError("A two-stage plan is a pair of tables: yield (first, second), why.")
    try:
        return problem.evaluate(*stages)
    except InputError as error:
        return InfeasibleError(f"The last flow is not a plan: {error}")


def _step(problem: Problem, label: str, why: str, stages: list[Array], title: str = "") -> Step:
    """Show a flow, and what it leaves. Two stages get a tableau each, with titles of their own."""
    flow, (supply, demand) = np.sum(stages, axis=0), problem.margins()
    left = [show(amount, 6) for amount in np.round(supply - flow.sum(axis=1), 9)]
    needed = [show(amount, 6) for amount in np.round(demand - flow.sum(axis=0), 9)]
    has_ranges = "demand_range" in problem.kinds()  # what is left would depend on the level
    margin = None if has_ranges else ("left", left, "needs", needed)
    if len(stages) != 2:
        return Step(label, why, {"tableau": tableau_of(problem, flow, title=title, extra_margin=margin)})
    second = replace(stage_tableau(problem, 1, stages[1]), extra_margin=margin)
    return Step(label, why, {"tableau": stage_tableau(problem, 0, stages[0])}, charts=lambda: [second])
