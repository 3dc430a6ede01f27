"""One game on one table, with a record from which it can be played again on another day."""

import contextlib
import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np
from jupyter_core.paths import jupyter_data_dir

from ..core.files import write_whole
from ..models import Problem
from ..picture_data.refs import Ref, ref
from ..teaching.game import Play, deal
from ..teaching.trace import Steps
from ..views.scenes import Walkthrough

ACTIONS = ("answer", "hint", "show_me", "undo", "skip")  # the methods of `Play` that change it


class Sitting:
    """A game on a problem, or on the one that `seed` deals in its place.

    Attributes
    ----------
    actions : list
        All that the student has done, wrong answers and hints included, as it is written in a record.
    """

    def __init__(self, problem: Problem, steps: Steps, seed: int | str | None = None) -> None:
        self.seed, self.problem = seed, problem if seed is None else deal(steps(problem), steps, seed)
        run = steps(self.problem)
        self.play, self.walkthrough = Play(run), Walkthrough(run)
        self.actions: list[list[Any]] = []

    def do(self, action: str, *arguments: object) -> Any:
        """Call a method of the play, and note it."""
        outcome = getattr(self.play, action)(*arguments)
        self.actions.append([action, *map(_written, arguments)])
        return outcome

    def position(self) -> str:
        """Name the table, the algorithm (by all that its run says) and where the game stands."""
        data = {name: np.asarray(values).tolist() for name, values in self.problem.data().items()}
        words, question = [step.why for step in self.walkthrough.trace], self.play.question
        facts = data, words, len(self.play.moves), question and question.text
        return hashlib.sha256(ascii(facts).encode()).hexdigest()[:32]


class Record:
    """The file that holds a user's unfinished game on one table.

    It lies in Jupyter's data folder: each account has its own, and no notebook or course folder holds it.
    """

    def __init__(self, fresh: Sitting, steps: Steps) -> None:
        self._problem, self._steps = fresh.problem, steps
        self._path = Path(jupyter_data_dir(), "tplib", "games", f"{fresh.position()}.json")

    def keep(self, sitting: Sitting) -> None:
        """Write a game down, or forget one that is finished or not begun."""
        with contextlib.suppress(OSError, TypeError, ValueError):  # a full disk must not stop the game
            if not sitting.play.question or (sitting.seed is None and not sitting.actions):
                self._path.unlink(missing_ok=True)
                return
            record = {"seed": sitting.seed, "actions": sitting.actions, "position": sitting.position()}
            self._path.parent.mkdir(0o700, parents=True, exist_ok=True)
            write_whole(self._path, json.dumps(record).encode())

    def replayed(self) -> Sitting | None:
        """Return the game as it was left; None if there is no record, or it no longer leads there."""
        try:
            record = json.loads(self._path.read_bytes())
            sitting = Sitting(self._problem, self._steps, record["seed"])
            for action, *arguments in record["actions"]:
                if action not in ACTIONS:
                    return None
                sitting.do(action, *map(_read, arguments))
            return sitting if sitting.position() == record["position"] else None
        except Exception:  # damage can take any form
            return None


def _written(answer: object) -> object:
    if isinstance(answer, Ref):
        return {answer.kind: answer.place}
    return [_written(part) for part in answer] if isinstance(answer, list) else answer


def _read(answer: object) -> object:
    if isinstance(answer, dict):
        [(kind, place)] = answer.items()
        return ref(kind, *place)
    return [_read(part) for part in answer] if isinstance(answer, list) else answer
