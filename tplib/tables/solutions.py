"""How `write` saves a plan or a front, and how it comes back."""

import math
import re
import warnings
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..core.errors import InputError
from ..core.numbers import Array, round_noise, show
from ..core.results import Front, Plan, PricedPlan, Shipments, TwoStageFront
from ..models import MaxProfit, MinCost, Problem, UncertainCost
from ..models.two_stage import TwoStage
from .blocks import values_of
from .cells import Cell, CellRange
from .errors import choice
from .saved import SavedRow, protected, written
from .values import Kind
from .words import wording

MOST_TABLEAU_CELLS = 100_000
_TITLES = ("solution", "objectives", "shipments", "prices")
_TABLEAU = re.compile(r"'?plan (\d+)(?:, stage (\d))?")


def solution_rows(result: Plan | Front, remark: str) -> Iterator[SavedRow]:
    """Yield the objectives, a tableau for each plan while they are not too many, and any prices."""
    plans = _plans(result)
    problem = plans[0].problem
    yield from (
        ["solution", "front" if isinstance(result, Front) else "plan"],
        [remark] if remark else [],
        ["objectives", *plans[0].objectives],
    )
    for count, plan in enumerate(plans, 1):
        yield [f"plan {count}", *(written(float(value)) for value in plan.point)]
    room = MOST_TABLEAU_CELLS // (math.prod(problem.shape) * len(plans[0].parts))
    for count, plan in enumerate(plans[:room], 1):
        for stage, part in enumerate(plan.parts, 1):
            yield []
            yield from _tableau(
                f"plan {count}, stage {stage}" if len(plan.parts) > 1 else f"plan {count}", problem, part
            )
    if isinstance(result, PricedPlan):
        yield from ([], ["prices", "value"])
        prices = [*result.source_prices.tolist(), *result.destination_prices.tolist()]
        for name, price in zip(problem.sources + problem.destinations, prices):
            yield [protected(name), written(price)]


def _tableau(title: str, problem: Problem, part: Shipments) -> Iterator[SavedRow]:
    cells: list[list[str | float]] = [[""] * len(problem.destinations) for _ in problem.sources]
    for i, j, amount in zip(part.rows, part.columns, part.amounts.tolist()):
        cells[i][j] = written(amount)
    sent, received = ([written(_rounded(total)) for total in totals.tolist()] for totals in part.totals())
    yield [title, *map(protected, problem.destinations), "sent"]
    for name, row, total in zip(problem.sources, cells, sent):
        yield [protected(name), *row, total]
    yield ["received", *received]


def _rounded(value: float) -> float:
    return value if isinstance(value, int) else float(round_noise(value))


def shipment_rows(result: Plan | Front) -> Iterator[SavedRow]:
    """Yield one row for each shipment, with its route's entry in the model's first table."""
    plans = _plans(result)
    problem = plans[0].problem
    field, table = next(iter(problem.data().items()))
    sources, destinations = ([*map(protected, names)] for names in (problem.sources, problem.destinations))
    columns = ["plan", "stage", "from", "to", "amount", field, f"amount × {field}"]
    is_left_out = {"plan": isinstance(result, Plan), "stage": len(plans[0].parts) == 1}
    is_left_out[columns[-1]] = problem.kinds()[field].role != "cost"
    kept = [k for k, column in enumerate(columns) if not is_left_out.get(column)]
    yield from (["shipments"], [columns[k] for k in kept])
    for count, plan in enumerate(plans, 1):
        for stage, part in enumerate(plan.parts, 1):
            for i, j, amount in sorted(zip(part.rows.tolist(), part.columns.tolist(), part.amounts.tolist())):
                entry = float(table[i, j])
                row: list[str | float] = [
                    count,
                    stage,
                    sources[i],
                    destinations[j],
                    written(amount),
                    written(entry),
                ]
                row.append(written(_rounded(amount * entry)))
                yield [row[k] for k in kept]


def _plans(result: Plan | Front) -> list[Plan]:
    return list(result) if isinstance(result, Front) else [result]


def restored(problem: Problem, grids: list[CellRange]) -> Plan | Front:
    """Rebuild a saved plan or front by scoring its shipments afresh."""
    parts = {title: part for grid in grids for title, part in _sections(grid)}
    start = grids[0][0].filled()[0]
    if "objectives" not in parts or len(parts["objectives"]) < 2 or "shipments" not in parts:
        raise start.error("starts a solution that has no plans.")
    stages = 2 if isinstance(problem, TwoStage) else 1
    objectives = parts["objectives"][1:]
    shipments = _shipments(problem, parts["shipments"], [_count(cell) for cell in objectives[:, 0]], stages)
    plans = []
    for index, (count, listed) in enumerate(shipments.items()):
        flows = np.zeros((stages, *problem.shape), np.result_type(0, *{type(amount) for _, amount in listed}))
        for where, amount in listed:
            flows[where] += amount
        try:
            plans.append(problem.evaluate(*flows))
            values = values_of(objectives[index, 1:].trimmed(), "an objective").tolist()
            if not all(math.isclose(*pair, rel_tol=1e-6) for pair in zip(values, plans[-1].point)):
                raise InputError(f"a plan saved as {show(tuple(values))} now has {plans[-1]}.")
        except InputError as error:
            raise start.error(
                f"starts a solution that no longer fits its problem: {error} Delete it.",
                choice("Or read only the problem, with", "kind", [type(problem).__name__]),
            ) from None
        for stage, flow in enumerate(flows, 1):
            _compare(parts.get(f"plan {count}, stage {stage}" if stages > 1 else f"plan {count}"), flow)
    if wording(grids[0][0].filled()[-1]).casefold() == "front":
        return (TwoStageFront if stages == 2 else Front)(plans)
    if "prices" not in parts or len(parts["prices"]) != sum(problem.shape) + 1:
        return plans[0]
    prices = values_of(parts["prices"][1:, 1:2], "a price").astype(float).ravel()
    u, v = np.split(prices, [problem.shape[0]])
    if not _prove(plans[0], u, v):
        warnings.warn(
            "The saved prices no longer prove that this plan is optimal, so they are left out. "
            "plan.problem.solve() finds the best plan for the table as it is now.",
            stacklevel=3,
        )
        return plans[0]
    return PricedPlan(problem, plans[0].objectives, plans[0].parts, u, v)


def _sections(grid: CellRange) -> Iterator[tuple[str, CellRange]]:
    """Yield each part under its title, without remarks. A name that looks like a title has an apostrophe."""
    grid = grid.compact()
    texts = [wording(cell).casefold() for cell in grid[:, 0]]
    has_sums = [
        wording(cell) == "sent"
        for cell in grid[np.arange(len(grid)), -1 - grid.is_filled[:, ::-1].argmax(axis=1)]
    ]
    starts = [
        k for k, text in enumerate(texts) if text in _TITLES or (has_sums[k] and _TABLEAU.fullmatch(text))
    ]
    for start, end in pairwise([*starts, len(grid)]):
        part = grid[start:end]
        yield texts[start], part[part.is_filled.sum(axis=1) > 1]


def _count(cell: Cell) -> object:
    match = _TABLEAU.fullmatch(cell.text.casefold())
    return int(match[1]) if match else cell.value


def _shipments(
    problem: Problem, part: CellRange, counts: list[object], stages: int
) -> dict[object, list[tuple[tuple[int, int, int], float]]]:
    """Return each plan's (stage, source, destination) and amounts. Format 1 has its title over the plans."""
    found: dict[object, list[tuple[tuple[int, int, int], float]]] = {count: [] for count in counts}
    headings = [cell.text.casefold().replace("shipments", "plan") for cell in part[:1]]
    sources, destinations = (
        {name: k for k, name in enumerate(names)} for names in (problem.sources, problem.destinations)
    )
    for index in range(1, len(part)):
        row = dict(zip(headings, part[index]))
        try:
            stage = range(1, stages + 1).index(row["stage"].value) if "stage" in row else 0  # type: ignore[arg-type]
            where = stage, sources[row["from"].text], destinations[row["to"].text]
            amount = row["amount"].value
            if not isinstance(amount, int | float) or row["amount"].kind == Kind.CLOSED:
                raise ValueError
            found[row["plan"].value if "plan" in row else counts[0]].append((where, amount))
        except (LookupError, ValueError):
            raise part.at(index, 0).error("starts a shipment that does not fit the saved problem.") from None
    return found


def _compare(tableau: CellRange | None, flow: Array) -> None:
    """The list is what is read, so an edit of the tableau alone would be lost."""
    m, n = flow.shape
    if tableau is not None and tableau.trimmed().shape == (m + 2, n + 2):
        cells = tableau[1 : m + 1, 1 : n + 1]
        differing = cells[~np.isclose(cells.numbers, flow.astype(float), rtol=1e-6, atol=0)]
        if len(differing):
            raise differing.at(0).error(
                "differs from the list of shipments. Change both, or delete the tableau."
            )


def _prove(plan: Plan, u: Array, v: Array) -> bool:
    """Tell whether prices satisfy the dual constraints and complementary slackness, up to rounding."""
    problem = plan.problem
    if isinstance(problem, MaxProfit):
        problem, u, v = problem.min_cost(), -u, -v
    elif isinstance(problem, UncertainCost):
        problem = problem.crisp()
    if not isinstance(problem, MinCost):
        return False
    cost, is_used = np.where(problem.is_open, problem.cost, 0), plan.flow > 0
    usual = np.median(np.abs(cost[is_used])) if is_used.any() else 0
    noise = 1e-12 * np.abs(cost) + 1e-12 * np.abs(u)[:, None] + 1e-12 * np.abs(v) + 1e-12 * usual
    reduced = cost - u[:, None] - v
    has_spare = plan.flow.sum(axis=1) < problem.supply * (1 - (0 if plan.flow.dtype.kind == "i" else 1e-9))
    are_sources_right = (u <= 1e-12 * usual).all() and (u[has_spare] >= -1e-12 * usual).all()
    return bool(
        are_sources_right and (reduced >= -noise)[problem.is_open].all() and (reduced <= noise)[is_used].all()
    )
