"""What the game asks in each round of MODI."""

from ...pictures.refs import Cell
from ...pictures.tableau import Tableau
from ...pictures.text import subscript
from ...teaching.exact import Exact, is_near, operand, written
from ...teaching.questions import STOP, Mistake, Numbers, Question, pick_routes, refuse_if
from .events import Looped, PickEntering, PickLeaving, PickPotentials
from .sheet import Sheet


def potentials(sheet: Sheet, choice: PickPotentials) -> Question:
    """Ask for u and v. Any one of them may be the 0."""
    u, v = choice.default
    m, basis = len(u), sorted(sheet.basis)
    names = [f"u{subscript(i + 1)}" for i in range(m)] + [f"v{subscript(j + 1)}" for j in range(len(v))]

    def judge(given: list[Exact]) -> str:
        for i, j in basis:
            total, cost = given[i] + given[m + j], sheet.cost[i, j]
            refuse_if(
                not is_near(total, cost),
                f"{sheet.route((i, j))} is basic{'' if sheet.basis[i, j] else ' (a basic 0 counts)'}, so "
                f"{names[i]} + {names[m + j]} must be its cost, {written(cost)}. Yours give "
                f"{written(given[i])} + {operand(given[m + j])} = {written(total)}.",
            )
        return "u + v is the cost on every basic cell."

    j = basis[0][1]
    return Question(
        "the potentials",
        "Give u for each row and v for each column, so that u + v = cost on every basic (blue) cell. One is free: "
        "u₁ = 0 will do.",
        Numbers(names),
        [u[i] for i in sorted(u)] + [v[j] for j in sorted(v)],
        judge,
        [
            "Look at the blue cells of the first row, and then down their columns.",
            f"With u₁ = 0, {sheet.route((0, j))} gives {names[m + j]} = {written(v[j])}. "
            "Go on with any blue cell that has one potential known: the other is its cost less that.",
        ],
        sheet.priced(),
        line="price",
        is_routine=True,
    )


def entering(sheet: Sheet, choice: PickEntering) -> Question:
    """Ask for the entering cell, or for the verdict that there is none."""
    table, best, reduced = sheet.priced(), choice.default, choice.reduced

    def judge(cell: Cell | str) -> str:
        if isinstance(cell, str):
            if best:
                raise Mistake(
                    f"It is not optimal: a cell in row {table.sources[best[0]]} has a negative reduced cost."
                )
            return "No reduced cost is negative, so no loop can save anything."
        refuse_if(cell in sheet.basis, f"{sheet.route(cell)} is basic already, so its reduced cost is 0.")
        fact = f"{sheet.route(cell)} has the reduced cost {sheet.pricing(cell)}"
        refuse_if(reduced[cell] > 0, f"{fact}, so it would raise the cost.")
        refuse_if(reduced[cell] == 0, f"{fact}, so it would save nothing.")
        if cell not in choice.allowed:
            refuse_if(choice.is_bland, f"{fact}, but Bland's rule takes the first negative cell.")
            raise Mistake(
                f"{fact}. It would save, but another cell saves more per unit, and that one enters."
            )
        return f"{fact}: each unit on it saves {written(-reduced[cell])}."

    which = "the first cell whose reduced cost is negative (this basis has come round again)"
    if not choice.is_bland:
        which = "the cell whose reduced cost c − u − v is most negative"
    values = ", ".join(written(value, signed=True) for value in list(reduced.values())[:24])
    return Question(
        "the entering cell",
        f"Click {which}, or stop if none is negative.",
        pick_routes(table, stop="Stop: it is optimal"),
        best or STOP,
        judge,
        [
            "Look at the empty cells: compare each one's cost with its row's u plus its column's v.",
            f"In reading order, the empty cells' reduced costs are {values or 'none'}.",
        ],
        table,
        line="price",
    )


def loop(sheet: Sheet, table: Tableau, right: list[Cell]) -> Question:
    """Ask for the corners of the loop, in either direction."""
    first = right[0]

    def judge(cells: list[Cell]) -> str:
        corners = [first, *(cell for cell in cells if cell != first)]
        for cell in corners[1:]:
            refuse_if(
                cell not in sheet.basis, f"{sheet.route(cell)} is empty. Every corner but the first is basic."
            )
        for one, other in zip(corners, corners[1:]):
            refuse_if(
                one[0] != other[0] and one[1] != other[1],
                f"{sheet.route(one)} and {sheet.route(other)} share no row or column. Go round the loop in order.",
            )
        for before, cell, after in zip(corners, corners[1:], [*corners[2:], first]):
            refuse_if(
                len(corners) > 2 and (before[0] == cell[0] == after[0] or before[1] == cell[1] == after[1]),
                f"The loop does not turn at {sheet.route(cell)}. Click only its corners: it may jump over cells.",
            )
        refuse_if(
            set(corners) != set(right),
            f"It does not close: from {sheet.route(corners[-1])} it must turn and come back to {sheet.route(first)}.",
        )
        return "Each row and column of the loop has one + and one −, so every total is kept."

    return Question(
        "the loop",
        f"{sheet.route(first)} enters. Click the other corners of its loop, in order, and press Check.",
        pick_routes(table, "path"),
        right[1:],
        judge,
        [
            "Look along the entering cell's row and column for blue cells. A blue cell alone in a line is no corner.",
            f"The loop has {len(right)} corners, and one way round starts at {sheet.route(right[1])}.",
        ],
        table,
        line="loop",
    )


def amount(sheet: Sheet, table: Tableau, event: Looped) -> Question:
    """Ask how much goes round the loop."""
    tightest = min(event.loop[1::2], key=lambda cell: sheet.basis[cell])
    losing = ", ".join(sheet.amount(sheet.basis[cell]) for cell in event.loop[1::2])

    def judge(answers: list[Exact]) -> str:
        [given] = answers
        if is_near(given, event.amount):
            return f"The ⊖ cells ship {losing}, and the smallest is the limit."
        refuse_if(
            given > event.amount,
            f"{sheet.route(tightest)} ships {sheet.amount(event.amount)}, "
            f"so taking {written(given)} would make it negative.",
        )
        refuse_if(
            given in [sheet.basis[cell] for cell in event.loop[2::2]],
            f"{written(given)} is on a ⊕ cell, which gains and so sets no limit. Look only at the ⊖ cells.",
        )
        raise Mistake(f"More than {written(given)} can move. Go on until a ⊖ cell is empty.")

    return Question(
        "the amount to move",
        "How much goes round the loop?",
        Numbers(["amount"]),
        [event.amount],
        judge,
        ["Look at the ⊖ cells.", f"They ship {losing}, and none may become negative. The answer may be 0."],
        table,
        line="pivot",
        is_routine=True,
    )


def leaving(sheet: Sheet, table: Tableau, loop: list[Cell], choice: PickLeaving) -> Question:
    """Ask which cell leaves the basis."""
    moved = sheet.basis[choice.default]

    def judge(cell: Cell) -> str:
        route = sheet.route(cell)
        refuse_if(cell not in loop, f"{route} is not a corner of the loop, so it does not change.")
        refuse_if(cell in loop[0::2], f"{route} is a ⊕ cell: it gains.")
        rest = sheet.basis[cell] - moved
        refuse_if(
            rest,
            f"{route} still ships {sheet.amount(sheet.basis[cell])} − {sheet.amount(moved)} = {written(rest)}.",
        )
        refuse_if(cell not in choice.allowed, "Under Bland's rule the first such cell leaves.")
        if len(choice.allowed) > 1:
            return f"{route} leaves. Any other cell that falls to 0 stays, as a basic 0."
        return f"{route} falls to 0, and leaves."

    return Question(
        "the leaving cell",
        f"{sheet.amount(moved)} goes round the loop. Click the cell that leaves the basis.",
        pick_routes(table),
        choice.default,
        judge,
        ["Look at the ⊖ cells.", f"Take one that ships exactly {sheet.amount(moved)}."],
        table,
        line="pivot",
        is_routine=True,
    )
