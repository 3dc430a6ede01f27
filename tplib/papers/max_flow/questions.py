"""What the maximum-flow game asks, besides the short set."""

from ...pictures.network import network
from ...pictures.refs import Cell
from ...pictures.tableau import Tableau
from ...teaching.exact import Exact, is_near, written
from ...teaching.questions import STOP, Mistake, Numbers, Question, pick_routes, refuse_if
from .events import Augmented


def path(table: Tableau, now: Augmented, shortest: list[Cell]) -> Question:
    """Ask for any augmenting path."""
    sources, destinations = table.sources, table.destinations

    def judge(cells: list[Cell] | str) -> str:
        if isinstance(cells, str):
            if shortest:
                back = ", by undoing a shipment on the way" if len(shortest) > 1 else ""
                raise Mistake(f"There is one: {destinations[shortest[-1][1]]} can still be reached{back}.")
            return "No destination that needs more can be reached, so the flow is a maximum."
        (first, _), (_, last) = cells[0], cells[-1]
        refuse_if(not now.left[first], f"A path starts at spare supply, and {sources[first]} has none left.")
        for place, cell in enumerate(cells):
            route, (i, j) = table.route(cell), cells[place - 1]
            refuse_if(cell not in now.flow, f"{route} is closed.")
            if place % 2:
                refuse_if(
                    cell[1] != j,
                    f"{destinations[j]} now gets too much, so go back along a route in its column.",
                )
                refuse_if(not now.flow[cell], f"{route} ships nothing, so there is nothing on it to undo.")
            elif place:
                refuse_if(
                    cell[0] != i,
                    f"{sources[i]} now has some to spare, so go forward along a route in its row.",
                )
        refuse_if(
            len(cells) % 2 == 0, f"The path stops at {sources[cells[-1][0]]}. It must go on to a destination."
        )
        refuse_if(
            not now.needed[last],
            f"{destinations[last]} has all it needs. Go on from it, back along a route that is in use.",
        )
        return f"It leads from spare supply at {sources[first]} to unmet demand at {destinations[last]}."

    detail = "Every path from the spare supply ends at a destination that has all it needs."
    if shortest:
        detail = (
            f"One path starts with {table.route(shortest[0])}, and ends at {destinations[shortest[-1][1]]}."
        )
    return Question(
        "the augmenting path",
        "Click the routes of an augmenting path in order (forward, back, forward, …), and press Check.",
        pick_routes(table, "path", "There is no path"),
        shortest or STOP,
        judge,
        ["Look at the rows with something left, and at the open cells in them.", detail],
        table,
        lambda: [network(table)],
        "path",
    )


def limits(table: Tableau, now: Augmented, path: list[Cell]) -> str:
    """Put all that limits a path into words."""
    (i, _), (_, j) = path[0], path[-1]
    facts = [f"{table.sources[i]} has {written(now.left[i])} left"]
    facts += [f"{table.route(cell)} ships {written(now.flow[cell])}" for cell in path[1::2]]
    return "; ".join([*facts, f"{table.destinations[j]} needs {written(now.needed[j])}"])


def amount(table: Tableau, now: Augmented, event: Augmented) -> Question:
    """Ask how much a path can carry."""
    facts = limits(table, now, event.path)

    def judge(answers: list[Exact]) -> str:
        [given] = answers
        if not is_near(given, event.amount):
            refuse_if(given > event.amount, f"{written(given)} is too much: {facts}.")
            raise Mistake(f"It can carry more than {written(given)}. A ⊕ route has no limit of its own.")
        return f"{facts}. The least is {written(event.amount)}."

    return Question(
        "the path's amount",
        "How much can this path carry?",
        Numbers(["amount"]),
        [event.amount],
        judge,
        ["Look at both ends of the path, and at any ⊖ cell.", f"{facts}. Take the least."],
        table,
        lambda: [network(table)],
        "augment",
        is_routine=True,
    )
