"""The format that `write` uses: titled blocks under a line that names the model and the version."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.numbers import show
from ..core.results import Front, Plan, PricedPlan, TwoStageFront
from ..models import Problem
from ..models.two_stage import TwoStage
from ._cells import CLOSED, Cell, Row, filled, interval_of, number, value_of, words
from ._lists import is_heading

VERSION = 1
_RESERVED = {"tplib", "solution", "objectives", "shipments", "prices"}


def reads_as_name(name: str) -> bool:
    """Tell whether our reader is sure to take this text for a name, unchanged."""
    cell = Cell(name, name, "", 0, 0)
    is_text = all(value_of(name, mark) == name for mark in ".,") or (
        name.isalpha() and name.lower() in CLOSED
    )
    means_more = (
        name.startswith("'") or is_heading(cell) or interval_of(cell) or "".join(words(cell)) in _RESERVED
    )
    return is_text and not means_more


def protected(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet, or our reader, could take for anything else."""
    return name if reads_as_name(name) and name[0] not in "=+-@" else f"'{name}"


def problem_rows(problem: Problem) -> Iterator[list[Any]]:
    """Yield the rows of a saved problem."""
    yield ["tplib", type(problem).__name__, "format", VERSION]
    names = {
        "source": [*map(protected, problem.sources)],
        "destination": [*map(protected, problem.destinations)],
    }
    for field, kind in problem.kinds().items():
        values = np.asarray(getattr(problem, field))
        yield []
        if values.ndim == 0:
            yield [field, values.item()]
            continue
        headings = ["low", "high"] if kind.role == "range" else ["value"]
        yield [field, *(names["destination"] if kind.over == "route" else headings)]
        for name, row in zip(names.get(kind.over, names["source"]), values.reshape(len(values), -1).tolist()):
            yield [
                name,
                *(
                    "M"
                    if value == math.inf
                    else int(value)
                    if value % 1 == 0 and abs(value) < 1e15
                    else value
                    for value in row
                ),
            ]


def solution_rows(result: Plan | Front) -> Iterator[list[Any]]:
    """Yield the rows of a plan or front: its objectives, one row per shipment, and any prices."""
    plans = list(result) if isinstance(result, Front) else [result]
    sources, destinations = (
        [*map(protected, names)] for names in (plans[0].problem.sources, plans[0].problem.destinations)
    )
    yield from (
        ["solution", "front" if isinstance(result, Front) else "plan"],
        [],
        ["objectives", *plans[0].objectives],
    )
    for count, plan in enumerate(plans, 1):
        yield [count, *map(float, plan.point)]
    yield from ([], ["shipments", "stage", "from", "to", "amount"])
    for count, plan in enumerate(plans, 1):
        for stage, part in enumerate(plan.parts, 1):
            for i, j, amount in sorted(zip(part.rows.tolist(), part.columns.tolist(), part.amounts.tolist())):
                yield [count, stage, sources[i], destinations[j], amount]
    if isinstance(result, PricedPlan):
        yield from ([], ["prices", "value"])
        yield from map(
            list,
            zip(
                sources + destinations, [*result.source_prices.tolist(), *result.destination_prices.tolist()]
            ),
        )


def split_saved(sheets: dict[str, list[Row]]) -> tuple[str | None, dict[str, list[Row]], list[Row]]:
    """Return the model that a file names (None if it is not ours), its problem's sheets, and its solution's rows."""
    model, solution, rest = None, list[Row](), {}
    for title, rows in sheets.items():
        for place, head in enumerate(map(filled, rows[:5])):
            if len(head) >= 4 and words(head[0]) == ["tplib"]:
                if (version := number(head[3], "the format version")) != VERSION:
                    raise InputError(
                        f"{head[3].place} gives format {version}, not {VERSION}. Upgrade tplib to read it."
                    )
                model, rows = head[1].text, rows[place + 1 :]
                break
        end = next(
            (k for k, row in enumerate(rows) if model and words(filled(row)[0]) == ["solution"]), len(rows)
        )
        solution += rows[end:]
        if end:
            rest[title] = rows[:end]
    return model, rest, solution


def restored(problem: Any, rows: list[Row]) -> Plan | Front:
    """Rebuild a saved plan or front by scoring its shipments afresh."""
    parts: dict[str, list[Row]] = {"objectives": [], "shipments": [], "prices": []}
    current: list[Row] = []
    for row in map(filled, rows):
        if (title := "".join(words(row[0]))) in parts:
            current = parts[title]
        elif len(row) > 1:
            current.append(row)
    places = [{name: k for k, name in enumerate(names)} for names in (problem.sources, problem.destinations)]
    stages = 2 if isinstance(problem, TwoStage) else 1
    shipments: dict[Any, list[Any]] = {row[0].value: [] for row in parts["objectives"]}
    for row in parts["shipments"]:
        try:
            count, stage, source, destination, amount = row
            where = range(stages).index(stage.value - 1), places[0][source.text], places[1][destination.text]
            shipments[count.value].append((where, number(amount, "an amount")))
        except (LookupError, ValueError, TypeError):
            raise InputError(
                f"{row[0].place} starts a shipment that does not fit the saved problem."
            ) from None
    if not shipments:
        raise InputError(f"{rows[0][0].place} starts a solution that has no plans.")
    plans = []
    for (_, *saved), listed in zip(parts["objectives"], shipments.values()):
        flows = np.zeros((stages, *problem.shape), np.result_type(0, *{type(amount) for _, amount in listed}))
        for where, amount in listed:
            flows[where] += amount
        try:
            plans.append(problem.evaluate(*flows))
            values = [number(cell, "an objective") for cell in saved]
            if not all(math.isclose(*pair, rel_tol=1e-6) for pair in zip(values, plans[-1].point)):
                raise InputError(f"a plan saved as {show(tuple(values))} now has {plans[-1]}.")
        except InputError as error:
            raise InputError(
                f"{rows[0][0].place} starts a solution that no longer fits its problem: {error} "
                f"Delete it, or pass kind={type(problem).__name__!r} to read only the problem."
            ) from None
    if words(filled(rows[0])[-1]) == ["front"]:
        return (TwoStageFront if stages == 2 else Front)(plans)
    if len(parts["prices"]) != sum(problem.shape):
        return plans[0]
    prices = np.array([number(row[1], "a price") for row in parts["prices"]], float)
    return PricedPlan(problem, plans[0].objectives, plans[0].parts, *np.split(prices, [problem.shape[0]]))
