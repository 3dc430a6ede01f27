"""What the game asks while the starting plan is built."""

from dataclasses import replace

from ...core.numbers import listing
from ...marking.exact import Exact, operand, written, written_apart
from ...marking.near import is_near
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau
from ...teaching.questions import (
    Mistake,
    Numbers,
    Options,
    Question,
    one_number,
    one_of,
    pick_routes,
    refuse_if,
)
from .algorithm import least_cost, lines_of
from .events import Line, PickCell, PickLine, Shipped
from .sheet import Sheet
from .starts import NAMES

ROW, COLUMN, BOTH = "Its row", "Its column", "Both"
Penalties = dict[Line, Exact] | None  # None for the other rules, and empty once one line is left


def reason(sheet: Sheet, rule: str, penalty: Penalties, cell: Cell) -> str:
    """Say why a rule allows a cell that remains."""
    route = sheet.route(cell)
    if rule == "northwest":
        return f"{route} is the top left cell that remains."
    if penalty is None:
        return f"{route}, at {sheet.value(sheet.cost[cell])}, is the {sheet.best} cell that remains."
    if not penalty:
        return f"Only one line is left, so {route} is forced."
    lines = lines_of(sheet.remaining)
    own: list[Line] = [("row", cell[0]), ("column", cell[1])]
    line = max((line for line in own if cell in least_cost(lines[line])), key=lambda line: penalty[line])
    largest = _difference(sheet, line)
    if tied := [sheet.name(other) for other in penalty if other != line and penalty[other] == penalty[line]]:
        largest += f" (tied with {listing(tied, most=3)})"
    return f"{sheet.name(line)} has the largest penalty, {largest}, and {route} is its {sheet.best} cell."


def _difference(sheet: Sheet, line: Line) -> str:
    least, second, *_ = sorted(lines_of(sheet.remaining)[line].values())
    larger, smaller = (-least, -second) if sheet.is_profit else (second, least)
    return f"{written(larger)} − {operand(smaller)} = {written(second - least)}"


def balance(sheet: Sheet, table: Tableau) -> Question:
    """Ask what an unbalanced table needs."""
    options = "Add a dummy destination", "Start at once", "Stop: supply is short"
    totals = "Supply totals {} and demand {}".format(*written_apart(sheet.held, sheet.needed))
    outcome = (
        "no plan meets every demand"
        if sheet.is_short
        else f"a dummy takes the spare {written(sheet.demand[-1])}"
    )
    return one_of(
        kind="balancing",
        text="What comes first?",
        options=options,
        right=options[2 if sheet.is_short else 0],
        why=f"{totals}, so {outcome}.",
        hints=[
            "Add up each margin.",
            "The method needs equal totals. Spare supply can stay at home; demand cannot.",
        ],
        tableau=table,
        line="prepare",
    )


def penalties(sheet: Sheet, penalty: dict[Line, Exact]) -> Question:
    """Ask for the penalty of each line that remains."""
    order = sorted(penalty, key=lambda line: (line[0] == "column", line[1]))
    names = [sheet.name(line) for line in order]
    if len(set(names)) < len(names):
        names = [f"{side} {index + 1}" for side, index in order]

    worst = "least profitable" if sheet.is_profit else "dearest"

    def judge(answers: list[Exact]) -> str:
        for line, name, given in zip(order, names, answers):
            if is_near(given, penalty[line]):
                continue
            costs = sorted(lines_of(sheet.remaining)[line].values())
            whole = sorted(lines_of(sheet.cost)[line].values())
            cause = ""
            if given == whole[1] - whole[0]:
                cause = " Cells that are filled or crossed out no longer count."
            elif given == costs[-1] - costs[0]:
                cause = f" Compare the {sheet.best} with the next, not with the {worst}."
            left = ", ".join(map(sheet.value, costs))
            raise Mistake(f"Not {written(given)} for {name}: its remaining {sheet.money}s are {left}.{cause}")
        return f"Each penalty is what a line loses per unit if it misses its {sheet.best} cell."

    return Question(
        kind="Vogel's penalties",
        text="Give the penalty of each row and column that remains.",
        form=Numbers(names),
        default=[penalty[line] for line in order],
        judge=judge,
        hints=[
            f"Look at the two {sheet.best} cells that remain in each line.",
            f"For {names[0]}: {_difference(sheet, order[0])}.",
        ],
        tableau=sheet.filling({}),
        line="start",
        is_routine=True,
    )


def cell(sheet: Sheet, rule: str, penalty: Penalties, choice: PickCell) -> Question:
    """Ask which cell is filled next."""
    table, best = sheet.filling(penalty), choice.default

    def judge(cell: Cell) -> str:
        route = sheet.route(cell)
        own, least = written_apart(*(sheet.money_sign * sheet.cost[each] for each in (cell, best)))
        refuse_if(cell in sheet.basis, f"{route} is filled already.")
        refuse_if(
            cell not in choice.remaining, f"{route} is grey: its row or its column has been crossed out."
        )
        if cell in choice.allowed:
            return reason(sheet, rule, penalty, cell)
        refuse_if(
            rule == "northwest",
            f"{route} is not the top left cell that remains. This rule never looks at a {sheet.money}.",
        )
        if not penalty:
            raise Mistake(
                f"{route} has the {sheet.money} {own}, and a cell of {sheet.money} {least} remains."
            )
        largest, row, column = max(penalty.values()), penalty["row", cell[0]], penalty["column", cell[1]]
        refuse_if(
            largest not in (row, column),
            "{} lies in lines of penalty {} and {}. The largest is {}.".format(
                route, *written_apart(row, column, largest)
            ),
        )
        raise Mistake(
            f"That line has the largest penalty, but it has a {sheet.better} cell than {route}, at {own}."
        )

    hints = {
        "northwest": [
            "Look only at the cells that are not crossed out.",
            "Take the first row that remains, and its first cell that remains.",
        ],
        "least_cost": [
            f"Look at the {sheet.money}s of the cells that are not crossed out.",
            f"The best {sheet.money} left is {sheet.value(sheet.cost[best])}.",
        ],
        "vogel": [
            "Look for the largest penalty, in rows and columns alike.",
            reason(sheet, rule, penalty, best),
        ],
    }
    text = f"Click the cell that {NAMES[rule]} fills next."
    return Question(
        kind="the starting cell",
        text=text,
        form=pick_routes(table),
        default=best,
        judge=judge,
        hints=hints[rule],
        tableau=table,
        line="start",
        is_routine=True,
    )


def amount(sheet: Sheet, penalty: Penalties, event: Shipped) -> Question:
    """Ask how much a starting cell takes."""
    i, j = event.cell
    has, needs = sheet.left[0][i], sheet.left[1][j]
    source = f"{sheet.name(('row', i))} has {sheet.amount(has)} left"
    destination = f"{sheet.name(('column', j))} still needs {sheet.amount(needs)}"

    def why_not(given: Exact) -> str:
        if given > event.amount:
            return f"{written(given)} is too much: {source if given > has else destination}."
        return f"Ship all that the cell can take: {source}, and {destination}."

    return one_number(
        kind="the starting amount",
        text=f"How much does {sheet.route(event.cell)} ship?",
        label="amount",
        right=event.amount,
        rivals=(has, needs),
        why=f"{source} and {destination}, so the cell takes {sheet.amount(event.amount)}.",
        why_not=why_not,
        hints=[
            "Look at what is left in its row and in its column.",
            f"{source} and {destination}. Take the smaller.",
        ],
        tableau=replace(sheet.filling(penalty), marked=[event.cell]),
        line="start",
        is_routine=True,
    )


def line(sheet: Sheet, penalty: Penalties, choice: PickLine) -> Question:
    """Ask what is crossed out when a row and a column run out together."""
    m, n = sheet.blank.corner.shape

    def judge(answer: str) -> str:
        refuse_if(
            answer == BOTH,
            f"Then the plan would end with fewer than m + n − 1 = {m + n - 1} basic cells, too few to fix u and v.",
        )
        return "Either will do. The other line stays, and will take a basic zero, ε."

    return Question(
        kind="crossing out a line",
        text=f"{sheet.route(choice.cell)} has used up its row and its column together. What do you cross out?",
        form=Options((ROW, COLUMN, BOTH)),
        default=ROW,
        judge=judge,
        hints=[
            "Count the basic cells that MODI will need.",
            "Each cell that is filled crosses out exactly one line.",
        ],
        tableau=replace(sheet.filling(penalty), marked=[choice.cell]),
        line="start",
    )
