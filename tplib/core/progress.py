"""Telling a bar or a caller's function how far a solve has come.

A model's ``solve`` runs inside `watched`. The engines then report through the functions here, which do
nothing when nobody is watching, so no engine needs an argument for it.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
from tqdm import tqdm

from .numbers import Array, counted, just_above

Report: TypeAlias = Callable[[int, int | None], object]  # called with (done, total)
Progress: TypeAlias = bool | Report


@dataclass
class _Meter:
    report: Report
    total: int | None
    done: int = 0
    plans: int = 0
    levels: Array | None = None  # what `done` counts, if not plans


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)  # each thread has its own


@contextmanager
def watched(progress: Progress, total: int | None = None) -> Iterator[None]:
    """Send the progress of the work inside to a function, to a bar (True) or nowhere (False).

    `total` is the number of plans to find, where that is known. A single plan gets no bar.
    """
    with ExitStack() as stack:
        meter = bar = None
        if callable(progress):
            meter = _Meter(progress, total)
        elif progress and total != 1:
            bar = stack.enter_context(tqdm(desc="Front", unit=" plans", miniters=0))
            meter = _Meter(partial(_draw, bar), total)
        stack.callback(_meter.reset, _meter.set(meter))
        pulse()
        yield
        if meter and meter.total is not None:
            meter.done = meter.total
            pulse()
            if bar is not None:
                bar.set_postfix_str(counted(meter.plans, "plan"))


def pulse() -> None:
    """Repeat the last report. Every long loop calls this, so that a watcher can stop it by raising."""
    if meter := _meter.get():
        meter.report(meter.done, meter.total)


def count_plan() -> None:
    """Report one more plan."""
    if meter := _meter.get():
        meter.plans += 1
        if meter.levels is None:
            meter.done = meter.plans
        pulse()


def count_levels(values: Array) -> None:
    """Measure progress in the distinct values of an array, which a search is about to pass in rising order."""
    if meter := _meter.get():
        meter.levels = np.unique(values)
        meter.total = len(meter.levels)
        pulse()


def pass_level(value: float) -> None:
    """Report that the levels up to `value` are settled."""
    meter = _meter.get()
    if meter and meter.levels is not None:
        meter.done = int(np.searchsorted(meter.levels, just_above(value), side="right"))
        pulse()


def _draw(bar: tqdm, done: int, total: int | None) -> None:
    if total != bar.total:
        bar.total, bar.unit = total, " levels"
    bar.update(done - bar.n)
