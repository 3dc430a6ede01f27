"""What the game asks while the starting plan is built."""

from dataclasses import replace

from ...pictures.refs import Cell
from ...pictures.tableau import Tableau
from ...teaching.exact import Exact, is_near, operand, written
from ...teaching.questions import Mistake, Numbers, Options, Question, only, pick_routes, refuse_if
from .algorithm import least_cost, lines_of
from .events import Line, PickCell, PickLine, Shipped
from .sheet import Sheet

ROW, COLUMN, BOTH = "Its row", "Its column", "Both"
NAMES = {
    "northwest": "the north-west corner rule",
    "least_cost": "the least-cost rule",
    "vogel": "Vogel's rule",
}
Penalties = dict[Line, Exact] | None  # None for the other rules, and empty once one line is left


def reason(sheet: Sheet, rule: str, penalty: Penalties, cell: Cell) -> str:
    """Say why a rule allows a cell that remains."""
    route = sheet.route(cell)
    if rule == "northwest":
        return f"{route} is the top left cell that remains."
    if penalty is None:
        return f"{route}, at {written(sheet.cost[cell])}, is the cheapest cell that remains."
    if not penalty:
        return f"Only one line is left, so {route} is forced."
    lines = lines_of(sheet.remaining)
    own: list[Line] = [("row", cell[0]), ("column", cell[1])]
    line = max((line for line in own if cell in least_cost(lines[line])), key=lambda line: penalty[line])
    return f"{sheet.name(line)} has the largest penalty, {_difference(sheet, line)}, and {route} is its cheapest cell."


def _difference(sheet: Sheet, line: Line) -> str:
    least, second, *_ = sorted(lines_of(sheet.remaining)[line].values())
    return f"{written(second)} − {operand(least)} = {written(second - least)}"


def balance(sheet: Sheet, table: Tableau) -> Question:
    """Ask what an unbalanced table needs."""
    options = Options(("Add a dummy destination", "Start at once", "Stop: supply is short"))
    right = options.labels[2 if sheet.is_short else 0]
    supply = sum(sheet.supply)
    why = f"Supply totals {written(supply)} and demand {written(supply - sheet.spare)}, so "
    why += (
        "no plan meets every demand."
        if sheet.is_short
        else f"a dummy takes the spare {written(sheet.spare)}."
    )
    hints = [
        "Add up each margin.",
        "The method needs equal totals. Spare supply can stay at home; demand cannot.",
    ]
    return Question(
        "balancing", "What comes first?", options, right, only(right, why), hints, table, line="prepare"
    )


def penalties(sheet: Sheet, penalty: dict[Line, Exact]) -> Question:
    """Ask for the penalty of each line that remains."""
    order = sorted(penalty, key=lambda line: (line[0] == "column", line[1]))
    names = [sheet.name(line) for line in order]
    if len(set(names)) < len(names):
        names = [f"{side} {index + 1}" for side, index in order]

    def judge(answers: list[Exact]) -> str:
        for line, name, given in zip(order, names, answers):
            if is_near(given, penalty[line]):
                continue
            costs, whole = (
                sorted(lines_of(sheet.remaining)[line].values()),
                sorted(lines_of(sheet.cost)[line].values()),
            )
            cause = ""
            if given == whole[1] - whole[0]:
                cause = " Cells that are filled or crossed out no longer count."
            elif given == costs[-1] - costs[0]:
                cause = " Compare the cheapest with the second cheapest, not with the dearest."
            left = ", ".join(map(written, costs))
            raise Mistake(f"Not {written(given)} for {name}: its remaining costs are {left}.{cause}")
        return "Each penalty is what a line loses per unit if it misses its cheapest cell."

    return Question(
        "Vogel's penalties",
        "Give the penalty of each row and column that remains.",
        Numbers(names),
        [penalty[line] for line in order],
        judge,
        [
            "Look at the two cheapest white cells of each line.",
            f"For {names[0]}: {_difference(sheet, order[0])}.",
        ],
        sheet.filling({}),
        line="start",
        is_routine=True,
    )


def cell(sheet: Sheet, rule: str, penalty: Penalties, choice: PickCell) -> Question:
    """Ask which cell is filled next."""
    table, best = sheet.filling(penalty), choice.default

    def judge(cell: Cell) -> str:
        route, cost = sheet.route(cell), written(sheet.cost[cell])
        refuse_if(cell in sheet.basis, f"{route} is filled already.")
        refuse_if(
            cell not in choice.remaining, f"{route} is grey: its row or its column has been crossed out."
        )
        if cell in choice.allowed:
            return reason(sheet, rule, penalty, cell)
        refuse_if(
            rule == "northwest", f"{route} is not the top left white cell. This rule never looks at a cost."
        )
        if not penalty:
            raise Mistake(f"{route} costs {cost}, and a cell of cost {written(sheet.cost[best])} remains.")
        largest, row, column = max(penalty.values()), penalty["row", cell[0]], penalty["column", cell[1]]
        refuse_if(
            largest not in (row, column),
            f"{route} lies in lines of penalty {written(row)} and {written(column)}. "
            f"The largest is {written(largest)}.",
        )
        raise Mistake(
            f"That line has the largest penalty, but it has a cheaper cell than {route}, at {cost}."
        )

    hints = {
        "northwest": [
            "Look at the white cells only.",
            "Take the first row that remains, and its first white cell.",
        ],
        "least_cost": [
            "Look at the corners of the white cells.",
            f"The least cost left is {written(sheet.cost[best])}.",
        ],
        "vogel": [
            "Look for the largest penalty, in rows and columns alike.",
            reason(sheet, rule, penalty, best),
        ],
    }
    text = f"Click the cell that {NAMES[rule]} fills next."
    return Question(
        "the starting cell",
        text,
        pick_routes(table),
        best,
        judge,
        hints[rule],
        table,
        line="start",
        is_routine=True,
    )


def amount(sheet: Sheet, penalty: Penalties, event: Shipped) -> Question:
    """Ask how much a starting cell takes."""
    i, j = event.cell
    has, needs = sheet.left[0][i], sheet.left[1][j]
    source = f"{sheet.name(('row', i))} has {sheet.amount(has)} left"
    destination = f"{sheet.name(('column', j))} still needs {sheet.amount(needs)}"

    def judge(answers: list[Exact]) -> str:
        [given] = answers
        if not is_near(given, event.amount):
            refuse_if(given > has, f"{written(given)} is too much: {source}.")
            refuse_if(given > needs, f"{written(given)} is too much: {destination}.")
            raise Mistake(f"Ship all that the cell can take: {source}, and {destination}.")
        return f"{source} and {destination}, so the cell takes {sheet.amount(event.amount)}."

    return Question(
        "the starting amount",
        f"How much does {sheet.route(event.cell)} ship?",
        Numbers(["amount"]),
        [event.amount],
        judge,
        [
            "Look at what is left in its row and in its column.",
            f"{source} and {destination}. Take the smaller.",
        ],
        replace(sheet.filling(penalty), marked=[event.cell]),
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
        return "Either will do. The other line stays, and will take a basic 0."

    return Question(
        "crossing out a line",
        f"{sheet.route(choice.cell)} has used up its row and its column together. What do you cross out?",
        Options((ROW, COLUMN, BOTH)),
        ROW,
        judge,
        [
            "Count the basic cells that MODI will need.",
            "Each cell that is filled crosses out exactly one line.",
        ],
        replace(sheet.filling(penalty), marked=[choice.cell]),
        line="start",
    )
