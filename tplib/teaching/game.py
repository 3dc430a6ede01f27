"""A run in which the student makes the moves. It is replayed from the start after each one."""

import zlib
from collections import Counter
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ..core.errors import InfeasibleError, InputError
from ..core.numbers import counted
from ..marking.verdict import Verdict
from ..models import Problem
from .questions import Mistake, Question
from .story import ToldTrace, tell
from .trace import Steps, Trace

LEARNED = 2  # unaided moves of a routine kind, after which it may be skipped
FEWEST_MOVES, MOST_MOVES = 4, 30  # in a problem that is dealt: up to ten minutes
DEALS = 60


@dataclass(frozen=True)
class Move:
    """An answer that was accepted."""

    kind: str
    answer: Any
    is_skipped: bool = False  # made for the student, who has skipped moves of this kind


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
        if not isinstance(model_run, ToldTrace):
            raise InputError(
                "your_move takes one of the course's steps functions; walk shows your own algorithm."
            )
        self.story, self._new_story = model_run.story, model_run.new_story
        # The moves and `helped` are the whole state: all else follows by replaying.
        self.moves: list[Move] = []
        self.helped: set[tuple[int, str]] = set()  # the number and kind of each move that needed help
        self.question: Question | None = None
        self.trace: Trace | None = None
        self._hints = 0
        self.replay([])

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
            self.helped.add((len(self.moves), self.question.kind))
            return Verdict(False, str(mistake), self.question.kind)
        self.replay([*self.moves, Move(self.question.kind, answer)])
        return Verdict(True, why)

    def hint(self) -> str:
        """Return the next hint for this question."""
        if not self.question:
            return "The game is over."
        self.helped.add((len(self.moves), self.question.kind))
        self._hints += 1
        return self.question.hints[min(self._hints, len(self.question.hints)) - 1]

    def show_me(self) -> Verdict:
        """Make the move for the student."""
        if not self.question:
            return self.answer(None)
        self.helped.add((len(self.moves), self.question.kind))
        return self.answer(self.question.default)

    def undo(self) -> None:
        """Take back the student's last move or last Skip, with all that was made for them after it."""
        moves = list(self.moves)
        while moves:
            last = moves.pop()
            if not last.is_skipped or last.kind not in _skipped_kinds(moves):
                break
        self.replay(moves)

    def can_skip(self) -> bool:
        """Tell whether this kind of move is routine, and has been made unaided often enough."""
        return bool(
            self.question and self.question.is_routine and self._unaided()[self.question.kind] >= LEARNED
        )

    def skip(self) -> None:
        """Have this move, and every further one of its kind, made automatically."""
        if self.question and self.can_skip():
            self.replay([*self.moves, Move(self.question.kind, self.question.default, is_skipped=True)])

    def summary(self) -> str:
        """Say how many moves were unaided, and which kind needs practice. Neither Undo nor Skip hides help."""
        unaided, helped = self._unaided(), Counter(kind for _, kind in sorted(self.helped))
        words = f"You made {unaided.total()} of {counted(unaided.total() + helped.total(), 'move')} unaided."
        if not helped:
            return f"{words} Nothing needs more practice."
        kind = max(helped, key=lambda kind: (helped[kind] / (helped[kind] + unaided[kind]), helped[kind]))
        return f"{words} Practise {kind}: {helped[kind]} of {helped[kind] + unaided[kind]} needed help."

    def replay(self, moves: list[Move]) -> None:
        """Make these moves from the start. If that is interrupted, the game stays where it was."""
        moves, skipping, asked = list(moves), _skipped_kinds(moves), 0

        def player(question: Question) -> Any:
            nonlocal asked
            if asked == len(moves):
                if question.kind not in skipping:
                    raise _Waiting(question)
                moves.append(Move(question.kind, question.default, is_skipped=True))
            asked += 1
            return moves[asked - 1].answer

        question, trace = None, None
        try:
            trace = tell(self._new_story, player)
        except _Waiting as waiting:
            [question] = waiting.args
        self.moves, self.question, self.trace, self._hints = moves, question, trace, 0

    def _unaided(self) -> Counter[str]:
        return Counter(
            move.kind
            for number, move in enumerate(self.moves)
            if not move.is_skipped and (number, move.kind) not in self.helped
        )


def _skipped_kinds(moves: list[Move]) -> set[str]:
    return {move.kind for move in moves if move.is_skipped}


def deal(last: Trace, steps: Steps, seed: int | str) -> Problem:
    """Find another small problem that is worth playing, and not too long."""
    assert isinstance(last, ToldTrace)
    first = int(seed) if isinstance(seed, Integral) and int(seed) >= 0 else zlib.crc32(str(seed).encode())
    m, n = last.problem.shape
    # With two sources, Vogel's start is nearly always optimal, and a two-stage search ends at once.
    m, n = min(max(m, 3), 3 if n > 4 else 4), min(max(n, 2), 4)
    ranked = []
    for attempt in range(DEALS):
        problem = last.story.deal(m, n, first + attempt)
        trace, moves = _played(steps(problem))
        try:
            result = trace.result
        except InfeasibleError:
            result = None
        is_dull = moves < FEWEST_MOVES or not trace.story.is_worth_playing(result)
        ranked.append((is_dull, moves, attempt, problem))
        if not is_dull and (moves <= MOST_MOVES or attempt >= 12):
            break
    return min(ranked)[-1]


def _played(trace: Trace) -> tuple[ToldTrace, int]:
    """Play a run with its default answers, and count the questions."""
    assert isinstance(trace, ToldTrace)
    asked = []

    def player(question: Question) -> Any:
        asked.append(question)
        return question.default

    return tell(trace.new_story, player), len(asked)
