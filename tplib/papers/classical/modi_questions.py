"""What the game asks in each round of MODI."""

from ...marking.exact import Exact, operand, written
from ...marking.near import is_near, leeway
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau
from ...picture_data.text import subscript
from ...teaching.questions import STOP, Mistake, Numbers, Question, one_number, pick_routes, refuse_if
from .events import Looped, PickEntering, PickLeaving, PickPotentials
from .sheet import Sheet


def potentials(sheet: Sheet, choice: PickPotentials) -> Question:
    """Ask for u and v. Any one of them may be the 0."""
    u, v = choice.default
    m, basis = len(u), sorted(sheet.basis)
    names = [f"u{subscript(i + 1)}" for i in range(m)] + [f"v{subscript(j + 1)}" for j in range(len(v))]

    default = [sheet.money_sign * side[k] for side in (u, v) for k in sorted(side)]
    within = 2 * max(map(leeway, default))  # u and v may both be rounded

    def judge(given: list[Exact]) -> str:
        for i, j in basis:
            total, cost = given[i] + given[m + j], sheet.money_sign * sheet.cost[i, j]
            refuse_if(
                not is_near(total, cost, within=within),
                f"{sheet.route((i, j))} is basic{'' if sheet.basis[i, j] else ' (an ε counts)'}, so "
                f"{names[i]} + {names[m + j]} must be its {sheet.money}, {written(cost)}. Yours give "
                f"{written(given[i])} + {operand(given[m + j])} = {written(total)}.",
            )
        return f"u + v is the {sheet.money} on every basic cell."

    j = basis[0][1]
    return Question(
        kind="the potentials",
        text=f"Give u for each row and v for each column, so that u + v = {sheet.money} on every basic (blue) cell. "
        "One is free: u₁ = 0 will do.",
        form=Numbers(names),
        default=default,
        judge=judge,
        hints=[
            "Look at the blue cells of the first row, and then down their columns.",
            f"With u₁ = 0, {sheet.route((0, j))} gives {names[m + j]} = {sheet.value(v[j])}. "
            f"Go on with any blue cell that has one potential known: the other is its {sheet.money} less that.",
        ],
        tableau=sheet.priced(),
        line="price",
        is_routine=True,
    )


def entering(sheet: Sheet, choice: PickEntering) -> Question:
    """Ask for the entering cell, or for the verdict that there is none."""
    table, best, reduced = sheet.priced(), choice.default, choice.reduced
    name, saves = sheet.reduced_name, "gains" if sheet.is_profit else "saves"

    def judge(cell: Cell | str) -> str:
        if isinstance(cell, str):
            if best:
                raise Mistake(
                    f"It is not optimal: a cell in row {table.sources[best[0]]} has a {sheet.improving} {name}."
                )
            return f"No {name} is {sheet.improving}, so no loop can improve the plan."
        refuse_if(cell in sheet.basis, f"{sheet.route(cell)} is basic already, so its {name} is 0.")
        fact = f"{sheet.route(cell)} has the {name} {sheet.pricing(cell)}"
        refuse_if(
            reduced[cell] > 0,
            f"{fact}, so it would {'lower the profit' if sheet.is_profit else 'raise the cost'}.",
        )
        refuse_if(reduced[cell] == 0, f"{fact}, so it would change nothing.")
        if cell not in choice.allowed:
            refuse_if(choice.is_bland, f"{fact}, but Bland's rule takes the first {sheet.improving} cell.")
            raise Mistake(
                f"{fact}. It would help, but another cell {saves} more per unit, and that one enters."
            )
        return f"{fact}: each unit on it {saves} {written(-reduced[cell])}."

    which = f"the first cell whose {name} is {sheet.improving} (these basic cells have come round again)"
    if not choice.is_bland:
        which = f"the cell whose {name}, {sheet.formula}, is most {sheet.improving}"
    values = ", ".join(sheet.reduced(value) for value in list(reduced.values())[:24])
    return Question(
        kind="the entering cell",
        text=f"Click {which}, or stop if none is {sheet.improving}.",
        form=pick_routes(table, stop="Stop: it is optimal"),
        default=best or STOP,
        judge=judge,
        hints=[
            f"Look at the empty cells: compare each one's {sheet.money} with its row's u plus its column's v.",
            f"In reading order, the empty cells' {name}s are {values or 'none'}.",
        ],
        tableau=table,
        line="price",
    )


def loop(sheet: Sheet, table: Tableau, right: list[Cell]) -> Question:
    """Ask for the cells of the loop, in either direction."""
    first = right[0]

    def judge(cells: list[Cell]) -> str:
        path = [first, *(cell for cell in cells if cell != first)]
        for cell in path[1:]:
            refuse_if(
                cell not in sheet.basis,
                f"{sheet.route(cell)} is empty. Every cell of the loop but the first is basic.",
            )
        for one, other in zip(path, path[1:]):
            refuse_if(
                one[0] != other[0] and one[1] != other[1],
                f"{sheet.route(one)} and {sheet.route(other)} share no row or column. Go round the loop in order.",
            )
        for before, cell, after in zip(path, path[1:], [*path[2:], first]):
            refuse_if(
                len(path) > 2 and (before[0] == cell[0] == after[0] or before[1] == cell[1] == after[1]),
                f"The loop does not turn at {sheet.route(cell)}. Click only where it turns: it may jump over cells.",
            )
        refuse_if(
            set(path) != set(right),
            f"It does not close: from {sheet.route(path[-1])} it must turn and come back to {sheet.route(first)}.",
        )
        return "Each row and column of the loop has one + and one −, so every total is kept."

    return Question(
        kind="the loop",
        text=f"{sheet.route(first)} enters. Click the other cells of its loop, in order, and press Check.",
        form=pick_routes(table, "path"),
        default=right[1:],
        judge=judge,
        hints=[
            "Look along the entering cell's lines for blue cells. One that is alone in a line is not on the loop.",
            f"The loop has {len(right)} cells, and one way round starts at {sheet.route(right[1])}.",
        ],
        tableau=table,
        line="loop",
    )


def amount(sheet: Sheet, table: Tableau, event: Looped) -> Question:
    """Ask how much goes round the loop."""
    tightest = min(event.loop[1::2], key=lambda cell: sheet.basis[cell])
    losing = ", ".join(sheet.amount(sheet.basis[cell]) for cell in event.loop[1::2])

    def why_not(given: Exact) -> str:
        if given > event.amount:
            ships = f"{sheet.route(tightest)} ships {sheet.amount(event.amount)}"
            return f"{ships}, so taking {written(given)} would make it negative."
        if given in [sheet.basis[cell] for cell in event.loop[2::2]]:
            return f"{written(given)} is on a ⊕ cell, which gains and so sets no limit. Look only at the ⊖ cells."
        return f"More than {written(given)} can move. Go on until a ⊖ cell is empty."

    return one_number(
        kind="the amount to move",
        text="How much goes round the loop?",
        label="amount",
        right=event.amount,
        rivals=[sheet.basis[cell] for cell in event.loop[1:]],
        why=f"The ⊖ cells ship {losing}, and the smallest is the limit.",
        why_not=why_not,
        hints=[
            "Look at the ⊖ cells.",
            f"They ship {losing}, and none may become negative. The answer may be 0.",
        ],
        tableau=table,
        line="pivot",
        is_routine=True,
    )


def leaving(sheet: Sheet, table: Tableau, loop: list[Cell], choice: PickLeaving) -> Question:
    """Ask which cell leaves the basis."""
    moved = sheet.basis[choice.default]

    def judge(cell: Cell) -> str:
        route = sheet.route(cell)
        refuse_if(cell not in loop, f"{route} is not on the loop, so it does not change.")
        refuse_if(cell in loop[0::2], f"{route} is a ⊕ cell: it gains.")
        rest = sheet.basis[cell] - moved
        refuse_if(
            rest,
            f"{route} still ships {sheet.amount(sheet.basis[cell])} − {sheet.amount(moved)} = {written(rest)}.",
        )
        refuse_if(cell not in choice.allowed, "Under Bland's rule the first such cell leaves.")
        if len(choice.allowed) > 1:
            return f"{route} leaves. Any other cell that falls to 0 stays, as a basic zero, ε."
        return f"{route} falls to 0, and leaves."

    return Question(
        kind="the leaving cell",
        text=f"{sheet.amount(moved)} goes round the loop. Click the cell that leaves the basic cells.",
        form=pick_routes(table),
        default=choice.default,
        judge=judge,
        hints=["Look at the ⊖ cells.", f"Take one that ships exactly {sheet.amount(moved)}."],
        tableau=table,
        line="pivot",
        is_routine=True,
    )
