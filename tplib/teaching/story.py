"""Telling a run: a story hears an algorithm's events, and turns them into steps and questions."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from ..core.errors import InfeasibleError, InputError
from ..core.progress import pulse
from ..core.results import Front, Plan
from ..models import Problem
from ..models.generate import random_problem
from ..picture_data.chart import Chart
from ..picture_data.front import Frame, frame_for, front
from ..picture_data.refs import Ref, ref
from ..picture_data.tableau import Tableau, tableau_of
from .questions import Question
from .run import Run
from .trace import Charts, Step, Trace

MAX_TRACE_ROUTES = 400

P = TypeVar("P", bound=Problem)
Player: TypeAlias = Callable[[Question], Any]  # returns an answer that the question's judge accepts


def check_traceable(problem: object, models: Sequence[type[Problem]]) -> None:
    """Refuse a problem of another model, or one too large to step through."""
    if not (isinstance(problem, Problem) and isinstance(problem, tuple(models))):
        wanted = " or a ".join(model.__name__ for model in models)
        raise InputError(f"This algorithm takes a {wanted}, not a {type(problem).__name__}.")
    m, n = problem.shape
    if m * n > MAX_TRACE_ROUTES:
        raise InputError(
            f"{m} × {n} is {m * n:,} routes; the limit for a step-by-step trace is {MAX_TRACE_ROUTES}. "
            "solve() takes larger problems."
        )


class Story(Run, Generic[P]):
    """One telling of one run. Without a player nothing is asked, and every default is taken."""

    models: ClassVar[Sequence[type[Problem]]]
    outline: dict[str, tuple[str, str]]  # for each key, a line's heading and its text
    labels: ClassVar[dict[str, str]] = {}  # the paper's names for those lines, where they differ

    def __init__(self, problem: P) -> None:
        check_traceable(problem, self.models)
        self.problem = problem
        self.player: Player | None = None
        self.steps: list[Step] = []
        self.table = tableau_of(problem)  # the one last shown
        self.shared_state: dict[str, object] = {}  # goes into the state of every step from now on
        self.candidates: list[Plan] = []  # every plan that the front's picture will have to hold

    def play(self, player: Player | None) -> Plan | Front | InfeasibleError:
        """Carry the run out, with a player to ask if there is one. A run with no plan ends in a step that says why."""
        self.player = player
        if result := self.carry_out():
            return result
        error, state = self.no_plan(), {"tableau": self.table, **self.shared_state}
        charts = self.steps[-1].charts if self.steps else None
        self.steps.append(
            Step("No plan", str(error), state, len(self.outline) - 1, charts=charts, is_failure=True)
        )
        return error

    def carry_out(self) -> Plan | Front | None:
        """Run the algorithm with this story as its `Run`. Return its answer, or None if there is no plan."""
        raise NotImplementedError

    def no_plan(self) -> InfeasibleError:
        """Say why the run found nothing."""
        return self.problem.infeasible_error()

    def side_step(self, target: Ref) -> Step | None:
        """Return what to show for a click on something that the run passed over."""
        return None

    def on_paper(self) -> Sequence[Step]:
        """Return the steps that a printed solution shows, each with its tableau. A line break parts paragraphs."""
        return self.steps

    def deal(self, m: int, n: int, seed: int) -> Problem:
        """Make another problem for a game."""
        return random_problem(type(self.problem), m, n, seed)

    def is_worth_playing(self, result: Plan | Front | None) -> bool:
        """Tell whether the run, now told, made the algorithm do its work."""
        return len(result) > 1 if isinstance(result, Front) else result is not None

    def say(
        self,
        line: str,
        why: str,
        table: Tableau | None = None,
        charts: Charts | None = None,
        refs: Sequence[Ref] = (),
        label: str = "",
        heading: str = "",
        **state: object,
    ) -> None:
        """Add a step, for a line of the outline."""
        pulse()  # lets a widget stop a long run
        self.table = table or self.table
        state = {"tableau": self.table, **self.shared_state, **state}
        usual, number = label or self.outline[line][0], list(self.outline).index(line)
        label, heading = label or self.labels.get(line, usual), heading or usual
        self.steps.append(Step(label, why, state, number, charts=charts, refs=refs, heading=heading))

    def ask(self, question: Question) -> Any:
        """Return the player's answer."""
        assert self.player
        return self.player(question)

    def point_ref(self, plan: Plan) -> Ref:
        """Return what stands for a plan in the front's picture, and make room for it there."""
        if plan not in self.candidates:
            self.candidates.append(plan)
        return ref("point", self.candidates.index(plan))

    def front_chart(self, plans: Sequence[Plan], chosen: Plan | None = None, is_judged: bool = True) -> Chart:
        """Draw some of the candidates, on axes that suit the whole run."""
        places = [self.candidates.index(plan) for plan in plans]
        return front(plans, self._frame, chosen.point if chosen else None, is_judged=is_judged, places=places)

    @cached_property
    def _frame(self) -> Frame:  # first needed when the run is over, or is waiting for an answer
        return frame_for(None, self.candidates)


class ToldTrace(Trace):
    """The trace of one of the course's algorithms. It keeps its story, and can make another for a game."""

    def __init__(self, new_story: Callable[[], Story[Any]], player: Player | None) -> None:
        self.new_story, self.story = new_story, new_story()
        outcome = self.story.play(player)
        super().__init__(self.story.problem, list(self.story.outline.values()), self.story.steps, outcome)

    def __reduce__(self) -> tuple[type[Trace], tuple[object, ...]]:
        return Trace, (self.problem, self.outline, self._steps, self._outcome)  # a story cannot be pickled


def tell(new_story: Callable[[], Story[Any]], player: Player | None = None) -> ToldTrace:
    """Tell a story from start to end."""
    return ToldTrace(new_story, player)


def story_of(trace: Trace) -> Story[Any] | None:
    """Return the story behind a trace; None for a student's own algorithm."""
    return trace.story if isinstance(trace, ToldTrace) else None
