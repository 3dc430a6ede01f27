"""What a plain table lacks for the richer models, made by rules that the user can see and change."""

from collections.abc import Callable

import ipywidgets as ui
import numpy as np

from ...core.numbers import Array
from ...models import Problem
from ...tables.reading import Reading

# The reader fills a missing field with these. The rules below then replace all but α and β.
NEUTRAL = dict.fromkeys(["sd", "cost_sd", "supply_sd", "demand_sd"], 0.0)
NEUTRAL |= {"time": 1, "cost": 1, "preference": 1, "alpha": 0.9, "beta": 0.9}
RULES = {
    "sd": "spread",
    "cost_sd": "spread",
    "supply_sd": "amounts",
    "demand_sd": "amounts",
    "supply_range": "range",
    "demand_range": "range",
    "preference": "preference",
    "time": "time",
    "cost": "cost",
}
_TRIED = {"range": (20, 30, 40, 50, 60, 70, 80, 90, 100), "amounts": (5, 2, 1, 0)}  # until a plan exists
_MADE_UP, _EQUAL = "made up", "all 1"
_IN_WORDS = {
    _MADE_UP: "{} (drawn at random)",
    _EQUAL: "{} (all 1)",
    "spread": "{} ({:g}% of the mean)",
    "amounts": "{} ({:g}% of the amount)",
    "range": "{} ({:g}% either side of the amount)",
}


def show_if(condition: object, widget: ui.Widget) -> None:
    """Show a widget, or hide it."""
    widget.layout.display = None if condition else "none"


class Assumptions:
    """The rules, and a control for each.

    Attributes
    ----------
    controls : list of widgets
        Only those that the model needs are on show.
    fields : list of str
        The fields that the rules make.
    """

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.fields: list[str] = []
        self._on_change, self._is_trying, self._chosen = on_change, False, set[str]()
        self._inputs = {
            "spread": ui.BoundedFloatText(20, max=1000, step=5, description="spread ="),
            "amounts": ui.BoundedFloatText(5, max=100, step=1, description="spread of amounts ="),
            "range": ui.BoundedFloatText(20, max=100, step=5, description="range = ±"),
            "preference": ui.Dropdown(options=[_MADE_UP, _EQUAL], description="preferences"),
            "time": ui.Dropdown(options=[_MADE_UP, _EQUAL], description="times"),
            "cost": ui.Dropdown(options=[_MADE_UP, _EQUAL], description="costs"),
        }
        units = {"spread": "% of the mean", "amounts": "%", "range": "%"}
        self._boxes = {
            rule: ui.HBox([control, ui.Label(units.get(rule, ""))]).add_class("tplib-rule")
            for rule, control in self._inputs.items()
        }
        self._lead = ui.HTML("<b>Assumed:</b>")
        self.controls = [self._lead, *self._boxes.values()]
        for rule, control in self._inputs.items():
            control.observe(lambda _, rule=rule: self._changed(rule), "value")

    def fit(self, reading: Reading | None, is_chosen: bool) -> None:
        """Find the fields that a file lacks. Single amounts become ranges only if the user chose the model."""
        self.fields = []
        if reading:
            for field, values in reading.problem.data().items():
                is_narrow = RULES.get(field) == "range" and is_chosen and not np.ptp(values, axis=1).any()
                if field in RULES and (is_narrow or field not in reading.areas):
                    self.fields.append(field)
        rules = {RULES[field] for field in self.fields}
        show_if(rules, self._lead)
        for rule, box in self._boxes.items():
            show_if(rule in rules, box)
        for rule in rules & _TRIED.keys() - self._chosen:
            assert reading
            self._start_feasible(rule, reading.problem)

    def applied(self, problem: Problem) -> Problem:
        """Return the problem with every assumed field made by its rule."""
        changes = {field: self._made(field, problem) for field in self.fields}
        return problem.replace(**changes) if changes else problem

    def words(self, reading: Reading) -> str:
        """Say which numbers are no part of the user's table, and how they were made; "" if all are."""
        made = {field: self._inputs[RULES[field]].value for field in self.fields}
        rules = [
            _IN_WORDS.get(value, _IN_WORDS.get(RULES[field], "")).format(field, value)
            for field, value in made.items()
        ]
        rules += [
            field for field in ("alpha", "beta") if field in reading.problem.kinds().keys() - reading.areas
        ]
        return f"Made up, and not data, except where edited: {'; '.join(rules)}." if rules else ""

    def _changed(self, rule: str) -> None:
        if not self._is_trying:
            self._chosen.add(rule)
            self._on_change()

    def _start_feasible(self, rule: str, problem: Problem) -> None:
        self._is_trying = True
        for percent in (*_TRIED[rule], _TRIED[rule][0]):
            self._inputs[rule].value = percent
            if self.applied(problem).why_infeasible() is None:
                break
        self._is_trying = False

    def _made(self, field: str, problem: Problem) -> Array:
        rule, data = RULES[field], problem.data()
        value = self._inputs[rule].value
        if value == _EQUAL:
            return np.ones(problem.shape)
        if value == _MADE_UP:
            drawn = np.random.default_rng(0).integers(3, 11, problem.shape)
            return drawn / 10 if rule == "preference" else drawn
        if rule == "range":
            amounts = data[field][:, 0]
            half = np.round(amounts * (value / 100), 9)
            if amounts.dtype.kind == "i":
                half = np.minimum(np.ceil(half).astype(np.int64), amounts)
            return np.column_stack([amounts - half, amounts + half])
        centres = np.abs(data["mean" if field == "sd" else field.removesuffix("_sd")])
        return np.where(centres < np.inf, centres, 0) * value / 100
