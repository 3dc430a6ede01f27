"""Writing down an algorithm's run as a `Trace`."""

from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array
from ..core.results import Plan, Shipments, dense
from ..core.trace import Step, Trace
from ..flow.network import max_flow
from ..models.base import Problem, explain

MAX_TRACE_ROUTES = 400


class Recorder:
    """Collects steps. The tableau and the plans found stay in the state until they are replaced.

    `outline` maps a key of the caller's choice to the label and the text of one line of the algorithm.
    """

    def __init__(self, problem: Any, model: type[Problem], outline: dict[str, tuple[str, str]]) -> None:
        if not isinstance(problem, model):
            raise InputError(f"This algorithm takes a {model.__name__}, not a {type(problem).__name__}.")
        m, n = problem.shape
        if m * n > MAX_TRACE_ROUTES:
            raise InputError(
                f"{m} × {n} is {m * n:,} routes; the limit for a step-by-step trace is {MAX_TRACE_ROUTES}. "
                "solve() takes larger problems."
            )
        self.problem: Any = problem
        self.outline = outline
        self.steps: list[Step] = []
        self.standing: dict[str, Any] = {"tableau": problem._tableau()}

    def note(self, line: str, why: str, **state: Any) -> None:
        """Record that a line of the outline was carried out."""
        self.standing |= {key: state[key] for key in ("tableau", "plans") if key in state}
        self.steps.append(
            Step(self.outline[line][0], why, self.standing | state, list(self.outline).index(line))
        )

    def attempt(self, title: str, is_open: Array, supply: Array, demand: Array) -> Shipments | str:
        """Try to meet all demand on some routes. Lay out the outcome; return the flow or why there is none."""
        problem = self.problem
        flow, cut = max_flow(is_open, supply, demand)
        layout = {"title": title, "is_open": is_open, "supply": supply, "demand": demand}
        if cut:
            layout |= {"short": cut, "marked": (), "key": problem._tableau().key}
        self.standing["tableau"] = problem._tableau(dense(flow), **layout)
        return explain(cut, problem.sources, problem.destinations, supply, demand) if cut else flow

    def showing(self, plan: Plan, title: str) -> Any:
        """Return the tableau of a plan."""
        return self.problem._tableau(np.array(plan.flow), title=title)

    def finish(self, result: Any) -> Trace:
        """End the run. An empty result adds the step that says why there is no plan."""
        if not result:
            result = self.problem.infeasible_error()
            self.steps.append(Step("No plan", str(result), dict(self.standing), len(self.outline) - 1))
        return Trace(self.problem, list(self.outline.values()), self.steps, result)
