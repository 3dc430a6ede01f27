"""Make an algorithm's moves, and be told why each is right or wrong."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..core.errors import InputError
from ..core.results import Front, Plan
from ..marking.verdict import Verdict
from ..models import Problem
from ..picture_data.network import network
from ..picture_data.refs import Ref
from ..picture_data.screen import Reply, Screen
from ..teaching.game import Play
from ..teaching.questions import STOP, Numbers, Options, Pick, Question
from ..teaching.student_steps import run_steps
from ..teaching.trace import Trace
from .board import Board, Pictured, button, closing_buttons, row
from .sitting import Record, Sitting
from .stepper import Algorithm, algorithm_for

CHECK, CLEAR = "Check", "Clear"
WHERE_TO_CLICK = {
    "route": "Click in the tableau.",
    "destination": "Click the names above the columns.",
    "probe": "Click in the grid of probes.",
    "point": "Click in the list.",
    "vertex": "Click in the plot.",
}


class Game(Pictured):
    """The widget that `your_move` returns."""

    def __init__(self, problem: Problem, steps: Algorithm) -> None:
        self._start, self._run = problem, partial(run_steps, function=steps)
        self._sitting = Sitting(problem, self._run)  # what the algorithm refuses is refused here, in the cell
        self._earlier: list[Sitting] = []  # what New problem, Reset and Continue have put aside for Undo
        self._record = Record(self._sitting, self._run)
        self._unfinished: Sitting | None = None
        super().__init__()
        self._board = Board(rows=1)
        self._board.on_pick = self._recorded(self._picked)
        self._board.on_reply = self._recorded(self._replied)
        self._board.on_seen = self._offer_to_continue
        actions = {
            "Continue": (self._continue, "Go on with the game that you left unfinished"),
            "Hint": (self.hint, "Where to look; press again for more"),
            "Show me": (self.show_me, "Make this move for me"),
            "Undo": (self.undo, "Take the last move back, or go back to the last problem"),
            "Skip these": (
                self.skip,
                "After two unaided moves of a routine kind, have the rest made for you",
            ),
            "New problem": (self.new_problem, "Another table for the same algorithm"),
        }
        self._buttons = {
            words: button(words, self._recorded(act), tip) for words, (act, tip) in actions.items()
        }
        self._buttons["Continue"].add_class("tplib-hidden").button_style = "primary"
        start_again = self._recorded(lambda: self._sit(Sitting(self._start, self._run)))
        self.children = [row(*self._buttons.values(), *closing_buttons(start_again)), self._board]
        self._turn = 0
        self._moved_on(None, "")

    @property
    def problem(self) -> Problem:
        """The problem being played."""
        return self._sitting.problem

    @property
    def question(self) -> Question | None:
        """What is asked now; None at the end."""
        return self._play.question

    @property
    def trace(self) -> Trace | None:
        """The run that was played; None until the end."""
        return self._play.trace

    @property
    def result(self) -> Plan | Front | None:
        """What the run found; None until the end. Raises `InfeasibleError` if there is no plan."""
        return self._play.trace.result if self._play.trace else None

    def answer(self, x: object) -> Verdict:
        """Make a move. The game goes on only if it is right.

        Parameters
        ----------
        x
            A number or a list of numbers; an option's words, or True or False; a cell as ``(row, column)``
            counted from 0 or as ``"S1 → D2"``; a probe as ``(u, k)``; a list of such; or ``"stop"``.

        Returns
        -------
        Verdict
            True for a right move, with the reason.
        """
        return self._judged(self._sitting.do("answer", x))

    def hint(self) -> str:
        """Show and return a hint: first where to look, and then more."""
        words = self._sitting.do("hint")
        self._redraw(None, f"Hint: {words}")
        return words

    def show_me(self) -> Verdict:
        """Make the move, and say why it is right."""
        verdict = self._sitting.do("show_me")
        self._moved_on(None, verdict.message)
        return verdict

    def undo(self) -> None:
        """Take the last move back. Before the first move of a new problem, go back to the last one."""
        if self._earlier and not self._play.moves:
            self._sitting = self._earlier.pop()
        else:
            self._sitting.do("undo")
        self._moved_on(None, "")

    def skip(self) -> None:
        """Have all further moves of this kind made automatically, if it is routine and has been learned."""
        if self.question and self._play.can_skip():
            kind = self.question.kind
            self._sitting.do("skip")
            self._moved_on(None, f"From here on, this move is done for you: {kind}.")

    def new_problem(self, seed: int | str | None = None) -> None:
        """Deal another problem that is worth playing; the same one for the same seed."""
        seed = random.randrange(10**9) if seed is None else seed
        self._sit(Sitting(self._start, self._run, seed))

    def reset(self) -> None:
        """Go back to the first move of the starting problem."""
        self._sitting, self._earlier = Sitting(self._start, self._run), []
        self._moved_on(None, "")

    def still(self) -> Screen:
        """Return what to show where widgets cannot run."""
        return self._board.screen

    def __repr__(self) -> str:
        return f"your_move({self._start!r}): run this cell for the controls"

    @property
    def _play(self) -> Play:
        return self._sitting.play

    def _sit(self, sitting: Sitting, remark: str = "Undo takes you back to the game before.") -> None:
        self._earlier.append(self._sitting)
        self._sitting = sitting
        self._moved_on(None, remark)

    def _recorded(self, action: Callable[..., object]) -> Callable[..., None]:
        """Make a control that also writes the game down. Only what is done in a browser is written."""

        def control(*arguments: object) -> None:
            action(*arguments)
            if self._board.is_seen:
                self._record.keep(self._sitting)

        return control

    def _offer_to_continue(self) -> None:
        is_untouched = self._turn == 1 and not self._sitting.actions
        self._unfinished = self._record.replayed() if is_untouched else None
        if self._unfinished:
            self._buttons["Continue"].remove_class("tplib-hidden")
            move = len(self._unfinished.play.moves) + 1
            self._redraw(None, f"You left this game at move {move}. Press Continue to go on from there.")

    def _continue(self) -> None:
        if self._unfinished:
            self._buttons["Continue"].add_class("tplib-hidden")
            self._sit(self._unfinished, "Here is the game as you left it.")
            self._unfinished = None

    def _judged(self, verdict: Verdict) -> Verdict:
        if verdict:
            self._moved_on(True, verdict.message)
        else:
            self._redraw(verdict.correct, verdict.message)
        return verdict

    def _moved_on(self, is_right: bool | None, remark: str) -> None:
        self._picks: list[Ref] = []
        self._turn += 1
        self._redraw(is_right, remark)

    def _picked(self, target: Ref) -> None:
        form = self.question and self.question.form
        if not isinstance(form, Pick) or target.kind != form.kind:
            return
        if not form.several:
            self._picks = [target]
            self.answer(target)
            return
        if target not in self._picks:
            self._picks.append(target)
        elif form.several == "path" and target == self._picks[0] and len(self._picks) > 3:
            self.answer(self._picks)  # the loop has been closed
            return
        else:
            self._picks.remove(target)
        self._redraw(*(self._board.screen.remark or (None, "")))

    def _replied(self, key: str, place: int, boxes: list[str]) -> None:
        reply = self._board.screen.reply
        if not reply or key != reply.key:  # a second press, meant for the question before
            return
        words, form = reply.buttons[place], self.question and self.question.form
        if form is None:
            self.new_problem()
        elif isinstance(form, Numbers):
            self.answer(boxes)
        elif isinstance(form, Options):
            self.answer(words)
        elif words == CLEAR:
            self._picks = []
            self._redraw(None, "")
        else:
            self.answer(self._picks if words == CHECK else STOP)

    def _redraw(self, is_right: bool | None, remark: str) -> None:
        play, question, key = self._play, self.question, str(self._turn)
        kinds, is_path = [], False
        if question:
            charts = question.charts() or [network(question.tableau, is_optional=True)]
            outline = play.story.outline
            line = list(outline).index(question.line) if question.line else -1
            screen = Screen(
                f"Move {len(play.moves) + 1}", question.text, [question.tableau, *charts], line=line
            )
            screen.outline, screen.sizing = list(outline.values()), self._sitting.walkthrough.sizing
            screen.reply = self._reply(question, key)
            if isinstance(question.form, Pick):
                kinds, is_path = [question.form.kind], question.form.several == "path"
        else:
            assert play.trace
            screen = self._sitting.walkthrough.screen_of(play.trace[-1])
            screen = replace(
                screen, label="Finished", reply=Reply(key, buttons=["Another problem"], note=play.summary())
            )
        screen.remark = is_right, remark
        self._board.show(screen, kinds, self._picks, is_path)
        self._buttons["Hint"].disabled = self._buttons["Show me"].disabled = question is None
        self._buttons["Undo"].disabled = not (play.moves or self._earlier)
        self._buttons["Skip these"].disabled = not play.can_skip()

    def _reply(self, question: Question, key: str) -> Reply:
        form = question.form
        if isinstance(form, Numbers):
            return Reply(key, form.labels, [CHECK])
        if isinstance(form, Options):
            return Reply(key, buttons=form.labels)
        buttons = [CHECK, CLEAR] if form.several else []
        if form.stop:
            buttons.append(form.stop)
        note = WHERE_TO_CLICK.get(form.kind, "Click in the picture.")
        if form.several and self._picks:
            try:
                note = " · ".join(form.names[form.place(target)] for target in self._picks[-6:])
            except InputError:  # a click that is older than the picture
                self._picks = []
        return Reply(key, buttons=buttons, note=f"… {note}" if len(self._picks) > 6 else note)


def your_move(problem: Problem, steps: Algorithm | None = None) -> Game:
    """Carry out an algorithm yourself. Any move that its rule allows is right, and the run goes on from it.

    Parameters
    ----------
    problem
        An instance of any model, with up to 400 routes.
    steps : callable, optional
        One of the course's ``steps`` functions; by default, its algorithm for the model.

    Returns
    -------
    Game
        A widget. It can also be played from code, through ``question``, ``answer``, ``hint``, ``show_me``,
        ``undo`` and ``reset``.

    Examples
    --------
    >>> from tplib import MinCost
    >>> game = your_move(MinCost([[4, 6], [5, 3]], [30, 20], [25, 25]))
    >>> game.answer("S2 → D2")
    ✗ Not yet. S2 → D2 is not the top left cell that remains. This rule never looks at a cost.
    >>> game.answer("S1 → D1")
    ✓ Correct. S1 → D1 is the top left cell that remains.
    >>> game.question
    Question('How much does S1 → D1 ship?')
    """
    return Game(problem, algorithm_for(problem, steps, "your_move"))
