"""Runs inside a lesson's kernel, and makes each widget show as what a static page can do of it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from IPython import get_ipython
from matplotlib_inline.config import InlineBackend

from tplib import InfeasibleError
from tplib.core.numbers import show
from tplib.exercises import Verdict
from tplib.papers.random_cost.sweep import Sweep
from tplib.picture_data.refs import ref
from tplib.views.export import Deck, deck_of
from tplib.views.scenes import Exploration
from tplib.widgets import Explorer, Game, Stepper, Sweeper, YourTable
from tplib.widgets.dial import CONFIDENCES

WIDTHS = (836, 350)  # a laptop and a phone
FEW_CONFIDENCES = (0.5, 0.9, 0.99, 0.999)  # for a large problem, whose screens are large too


def needs_kernel(what: str) -> str:
    return f'<p class="needs-kernel">{what} needs a kernel: <a href="index.html#install">install the course</a>.</p>'


def stepper(widget: Stepper) -> str:
    return deck_of(widget.trace, WIDTHS).html()


def explorer(widget: Explorer) -> str:
    start, deck, exploration = widget.problem, Deck("Plan", WIDTHS), Exploration(widget.places)
    problems = {"": start}
    if "alpha" in start.kinds() and np.ndim(start.alpha) == 0:
        stops = CONFIDENCES if start.is_open.size <= 100 else FEW_CONFIDENCES
        problems = {
            f"α = {show(alpha, 5)}": start.replace(alpha=alpha) for alpha in sorted({*stops, start.alpha})
        }
    outcomes = []
    for problem in problems.values():
        try:
            outcomes.append(problem.solve())
        except InfeasibleError as error:
            outcomes.append(error)
    first = list(problems.values()).index(start)
    states = list(zip(problems.values(), outcomes))
    for state in [
        *states[first:],
        *states[:first],
        states[first],
    ]:  # widen the axes, with the start as the ghost
        exploration.take(*state)
    deck.start = first, exploration.first_choice()
    for label, state in zip(problems, states):
        exploration.take(*state)
        places = range(max(1, len(exploration.plans)))
        deck.add_row(map(exploration.screen, places), {ref("point", place): place for place in places}, label)
    return deck.html() + needs_kernel("Editing the table")


def sweeper(widget: Sweeper) -> str:
    sweep, deck = Sweep(widget.problem), Deck("Step", WIDTHS)
    places = range(len(sweep.vertices))
    screens = (sweep.screen(sweep.own_R(place), True) for place in places)
    deck.add_row(screens, {ref("vertex", place): place for place in places})
    deck.start = 0, len(places) // 2
    return deck.html()


def still(what: str) -> Callable[[Game | YourTable], str]:
    def draw(widget: Game | YourTable) -> str:
        deck = Deck("Step", WIDTHS)
        deck.add_row([replace(widget.still(), reply=None, remark=None)], {})
        return deck.html() + needs_kernel(what)

    return draw


def verdict(verdict: Verdict) -> str:
    return needs_kernel("Checking your answer") if verdict.correct is None else verdict._repr_html_()


def install() -> None:
    """Take over how the widgets and the checkers' verdicts are displayed."""
    InlineBackend.instance().figure_formats = {"retina"}  # slides enlarge the figures
    formatter = get_ipython().display_formatter.mimebundle_formatter
    drawers = {
        Stepper: stepper,
        Explorer: explorer,
        Sweeper: sweeper,
        Game: still("Playing"),
        YourTable: still("Reading your own table"),
        Verdict: verdict,
    }
    for kind, draw in drawers.items():
        formatter.for_type(kind, lambda thing, draw=draw: {"text/html": draw(thing)})
