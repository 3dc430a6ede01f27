"""The controls for a problem's data, made from what its fields declare."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

import ipywidgets as ui
import numpy as np

from ..core.checks import Datum
from ..core.errors import InputError
from ..core.numbers import Array, show
from ..models import JointChance
from ..models.base import Problem, normal_quantile
from ..picture_data.refs import Ref, ref
from ..picture_data.tableau import cells_of
from ..picture_data.text import as_text, shortened
from .board import button, close_all, row
from .dial import Dial, stops_for

KINDS = ("route", "source", "destination")
LABELS = {"alpha": "α", "beta": "β", "sd": "σ", "cost_sd": "σ", "supply_sd": "σ", "demand_sd": "σ"}
ENDS = ("low", "high")
Key = tuple[str, int | None]  # a field, and which end if it holds ranges


class Editor:
    """A dial for each of a problem's single numbers, and one row for whichever cell or margin is selected.

    Parameters
    ----------
    problem
        The problem to start from.
    on_edit, on_refusal : callable
        Given the problem after each edit, or the reason why an entry is not allowed.

    Attributes
    ----------
    scalars : list of widgets
        For α, β and the like.
    row : widget
        For the selected entry.
    dials : dict
        Each dial, under its field's name and the end of the range that it moves, if any.
    """

    def __init__(
        self, problem: Problem, on_edit: Callable[[Problem], None], on_refusal: Callable[[str], None]
    ) -> None:
        self.start = self.problem = problem
        self._on_edit, self._on_refusal = on_edit, on_refusal
        self._before_closing: dict[tuple[str, tuple[int, ...]], float] = {}
        self.first = self.selected = self._first_selection()
        self.invitation = "Click a cell to edit"
        self.dials: dict[Key, Dial] = {}
        self.scalars: list[ui.Widget] = []
        self._K = ui.Label().add_class("tplib-aside-label")
        for name, kind in problem.kinds().items():
            if np.ndim(getattr(problem, name)) == 0:
                self.scalars.append(self._dial((name, None)).add_class("tplib-wide"))
            if kind.role == "alpha" and not isinstance(problem, JointChance):  # whose routes share no one K
                self.scalars.append(self._K)
        self._title = ui.HTML().add_class("tplib-selected")
        self._closer = button("Close route", self._close_or_open).add_class("tplib-close")
        self.row = row(self._title, self._closer)
        self.show(problem)

    def select(self, target: Ref) -> bool:
        """Turn the row to a route, source or destination. Return False for one that the problem lacks: a dummy."""
        m, n = self.problem.shape
        limits = {"route": (m, n), "source": (m,), "destination": (n,)}[target.kind]
        if any(index >= limit for index, limit in zip(target.place, limits)):
            return False
        self.selected = target
        self.show(self.problem)
        return True

    def reset(self) -> None:
        """Go back to the starting problem, selection and scales."""
        self.selected = self.first
        self._before_closing.clear()
        self.show(self.start)

    def show(self, problem: Problem) -> None:
        """Make every control display this problem."""
        self.problem, target = problem, self.selected
        in_row: list[ui.Widget] = []
        for name, kind in problem.kinds().items():
            values = np.asarray(getattr(problem, name))
            if values.ndim == 0:
                self.dials[name, None].show(values.item())
            elif kind.over == target.kind:
                for end in (0, 1) if kind.role == "range" else (None,):
                    dial = self._dial((name, end))
                    dial.show(values[self._index(end)].item())
                    in_row.insert(0 if kind.role == "preference" else len(in_row), dial)
            if kind.role == "alpha":
                self._K.value = f"K = {show(normal_quantile(values.item()), 3)}"
        if target.kind == "route":
            self._closer.description = "Close route" if problem.is_open[target.place] else "Open route"
            in_row.append(self._closer)
        self._title.value = self._heading()
        self.row.children = [self._title, *in_row]

    def close(self) -> None:
        """Close the controls that are not on show; the others go with their box."""
        for control in (*self.dials.values(), self._closer, self._K):
            close_all(control)

    def _first_selection(self) -> Ref:
        """Start on what a newcomer should see can be moved: a preference, or else a supply."""
        if any(kind.role == "preference" for kind in self.start.kinds().values()):
            first_row = cells_of(self.start.is_open[:1])
            return ref("route", *(first_row[0] if first_row else (0, 0)))
        return ref("source", 0)

    def _heading(self) -> str:
        sources, destinations, place = self.problem.sources, self.problem.destinations, self.selected.place
        if self.selected.kind == "route":
            start, end = shortened(sources, 15)[place[0]], shortened(destinations, 13)[place[1]]
            if len(start + end) > 13:  # the names need both lines
                return f"<b>{as_text(start)}</b><b>→ {as_text(end)}</b>"
            name = f"{start} → {end}"
        else:
            name = shortened(sources if self.selected.kind == "source" else destinations, 15)[place[0]]
        return f"<b>{as_text(name)}</b>{self.invitation}"

    def _index(self, end: int | None) -> tuple[int, ...]:
        return self.selected.place if end is None else (*self.selected.place, end)

    def _dial(self, key: Key) -> Dial:
        """Return a field's dial. It is made anew if a typed value has gone beyond its stops, and on Reset."""
        name, end = key
        kind, values = self.problem.kinds()[name], np.asarray(getattr(self.problem, name))
        old = self.dials.get(key)
        if old and values.ndim == 0:
            return old
        stops = stops_for(kind, self._scale_of(name, kind))
        if old:
            is_outgrown = old.stops[-1] < values[self._index(end)] < np.inf and stops[-1] > old.stops[-1]
            if stops == old.stops or not (is_outgrown or self.problem is self.start):
                return old
        label = LABELS.get(name, name.replace("_", " ")) if end is None else ENDS[end]
        dial = self.dials[key] = Dial(label, stops, partial(self._move, key), self._refuse)
        dial.slider.continuous_update = self.problem.is_open.size <= 1000
        dial.add_class(f"tplib-{name}" if end is None else f"tplib-{ENDS[end]}")
        if old:
            self.row.children = [child for child in self.row.children if child is not old]
            close_all(old)
        return dial

    def _scale_of(self, name: str, kind: Datum) -> Array:
        """Return the values that a field's slider must cover. A spread's also follow what it is the spread of."""
        values = np.asarray(getattr(self.problem, name))
        if kind.role != "spread":
            return values
        first = next(other for other, its in self.problem.kinds().items() if its.over == kind.over)
        centres = np.abs(getattr(self.problem, first))
        typical = np.median(centres[centres < np.inf]) if (centres < np.inf).any() else 0
        return np.array([values[values < np.inf].max(initial=0), typical / 4]).max(keepdims=True)

    def _move(self, key: Key, value: float) -> None:
        name, end = key
        if np.ndim(getattr(self.problem, name)) == 0:
            self._edit({name: value}, self.dials[key].box.description)
            return
        table = _changed(getattr(self.problem, name), self._index(end), value)
        if end is not None and table[self._index(0)] > table[self._index(1)]:  # one end pushes the other
            table[self.selected.place] = value
        self._edit({name: table}, self.dials[key].box.description)

    def _close_or_open(self) -> None:
        problem, cell, changes = self.problem, self.selected.place, {}
        tables = {
            name: getattr(problem, name) for name, kind in problem.kinds().items() if kind.over == "route"
        }
        for name, table in tables.items():
            is_shut = (table == 0) if problem.kinds()[name].role == "preference" else (table == np.inf)
            if problem.is_open[cell]:
                self._before_closing[name, cell] = table[cell]
                changes[name] = _changed(table, cell, np.inf)
                break
            if is_shut[cell]:
                typical = np.quantile(table[~is_shut], 0.5, method="lower") if not is_shut.all() else 1
                changes[name] = _changed(table, cell, self._before_closing.get((name, cell), typical))
        self._edit(changes)

    def _edit(self, changes: Mapping[str, float | Array], label: str = "") -> None:
        try:
            problem = self.problem.replace(**changes)
        except InputError as error:
            self._refuse(_in_words_of_the_box(str(error), changes, label))
            return
        self.problem = problem
        self._on_edit(problem)  # first, so that the picture does not wait while the browser redraws a box
        self.show(self.problem)

    def _refuse(self, reason: str) -> None:
        self.show(self.problem)
        self._on_refusal(reason)


def _in_words_of_the_box(complaint: str, fields: Iterable[str], label: str) -> str:
    """Name the box that was typed in, where a model names its field and entry."""
    for field in fields if label else ():
        complaint = re.sub(rf"^{field}\b.*? is (\S+);", rf"{label} cannot be \1:", complaint)
        complaint = re.sub(rf"\b{field}\b", LABELS.get(field, field.replace("_", " ")), complaint)
    return complaint


def _changed(table: Array, index: tuple[int, ...], value: float) -> Array:
    """Copy a table with one entry changed. Whole numbers stay integers, which floats could round."""
    is_whole = table.dtype.kind == "i" and abs(value) < 2**62 and value == int(value)
    copy = table.astype(np.int64 if is_whole else float)
    copy[index] = value
    return copy
