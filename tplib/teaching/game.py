"""A run in which the student makes the moves. It is replayed from the start after each one."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from ..core.errors import InfeasibleError, InputError
from ..core.numbers import counted
from ..models import Problem
from .questions import Mistake, Question
from .story import tell
from .trace import Steps, Trace
from .verdict import Verdict

LEARNED = 2  # unaided moves of a routine kind, after which it may be skipped
MOST_MOVES = 30  # in a problem that is dealt: five to ten minutes
DEALS = 60


@dataclass(frozen=True)
class Move:
    """An answer that was accepted."""

    kind: str
    answer: Any
    is_skipped: bool = False


class _Waiting(Exception):
    """The run has come to a question that is not yet answered."""


class Play:
    """The state of a game.

    Attributes
    ----------
    question : Question or None
        What is asked now; None at the end.
    trace : Trace or None
        The run that the student made, once it is over.
    """

    def __init__(self, model_run: Trace) -> None:
        if not (model_run.story and model_run.story.anew):
            raise InputError(
                "your_move takes one of the course's steps functions; walk shows your own algorithm."
            )
        self.story, self._anew = model_run.story, model_run.story.anew
        self.moves: list[Move] = []
        self.question: Question | None = None
        self.trace: Trace | None = None
        self._helped: set[int] = set()  # the moves that needed a hint or a second try; undo does not forget
        self._skipping: set[str] = set()
        self._hints = 0
        self._replay()

    def answer(self, given: object) -> Verdict:
        """Judge an answer, and go on from it if it is right."""
        if not self.question:
            return Verdict(None, "The game is over.")
        try:
            answer = self.question.form.read(given)
            why = self.question.judge(answer)
        except InputError as nonsense:  # not held against the student
            return Verdict(False, str(nonsense))
        except Mistake as mistake:
            self._helped.add(len(self.moves))
            return Verdict(False, str(mistake))
        self.moves.append(Move(self.question.kind, answer))
        self._replay()
        return Verdict(True, why)

    def hint(self) -> str:
        """Return the next hint for this question."""
        if not self.question:
            return "The game is over."
        self._helped.add(len(self.moves))
        self._hints += 1
        return self.question.hints[min(self._hints, len(self.question.hints)) - 1]

    def show_me(self) -> Verdict:
        """Make the move for the student."""
        if not self.question:
            return self.answer(None)
        self._helped.add(len(self.moves))
        return self.answer(self.question.default)

    def undo(self) -> None:
        """Take back the student's last move, and any that were skipped after it."""
        while self.moves and self.moves.pop().is_skipped:
            pass
        self._skipping.clear()
        self._replay()

    def can_skip(self) -> bool:
        """Tell whether this kind of move is routine, and has been made unaided often enough."""
        return bool(
            self.question and self.question.is_routine and self._tally(False)[self.question.kind] >= LEARNED
        )

    def skip(self) -> None:
        """Have every further move of this kind made automatically."""
        if self.question and self.can_skip():
            self._skipping.add(self.question.kind)
            self._replay()

    def summary(self) -> str:
        """Say how many moves were unaided, and which kind needs practice."""
        unaided, helped = self._tally(False), self._tally(True)
        words = f"You made {unaided.total()} of {counted(unaided.total() + helped.total(), 'move')} unaided."
        if not helped:
            return f"{words} Nothing needs more practice."
        kind = max(helped, key=lambda kind: (helped[kind] / (helped[kind] + unaided[kind]), helped[kind]))
        return f"{words} Practise {kind}: {helped[kind]} of {helped[kind] + unaided[kind]} needed help."

    def _tally(self, was_helped: bool) -> Counter[str]:
        made = [
            (move, number in self._helped) for number, move in enumerate(self.moves) if not move.is_skipped
        ]
        return Counter(move.kind for move, helped in made if helped == was_helped)

    def _replay(self) -> None:
        asked = 0

        def player(question: Question) -> Any:
            nonlocal asked
            if asked == len(self.moves):
                if question.kind not in self._skipping:
                    self.question = question
                    raise _Waiting
                self.moves.append(Move(question.kind, question.default, is_skipped=True))
            asked += 1
            return self.moves[asked - 1].answer

        self.question, self.trace, self._hints = None, None, 0
        try:
            self.trace = tell(self._anew, player)
        except _Waiting:
            return


def deal(last: Trace, steps: Steps, seed: int) -> Problem:
    """Find another small problem that is worth playing, and not too long."""
    assert last.story
    m, n = last.problem.shape
    m, n = min(max(m, 2), 3 if n > 4 else 4), min(max(n, 2), 4)
    ranked = []
    for attempt in range(DEALS):
        problem = last.story.deal(m, n, seed + attempt)
        trace, moves = _played(steps(problem))
        assert trace.story
        try:
            is_dull = not trace.story.is_worth_playing(trace.result)
        except InfeasibleError:
            is_dull = not trace.story.is_worth_playing(None)
        ranked.append((is_dull, moves, attempt, problem))
        if not is_dull and (moves <= MOST_MOVES or attempt >= 12):
            break
    return min(ranked)[-1]


def _played(trace: Trace) -> tuple[Trace, int]:
    """Play a run with its default answers, and count the questions."""
    assert trace.story and trace.story.anew
    asked = []

    def player(question: Question) -> Any:
        asked.append(question)
        return question.default

    return tell(trace.story.anew, player), len(asked)
