"""What the maximum-flow game asks, besides the short set."""

from itertools import groupby

from ...core.numbers import listing
from ...marking.exact import Exact, written
from ...picture_data.network import network
from ...picture_data.refs import Cell
from ...picture_data.tableau import Tableau
from ...teaching.questions import STOP, Mistake, Question, one_number, pick_routes, refuse_if
from .algorithm import paths_to
from .events import Augmented


def ticks(table: Tableau, now: Augmented, last: int | None = None) -> str:
    """List what the search ticks, in order, until it reaches the destination `last`."""
    ticked = {i for i, left in enumerate(now.left) if left}
    words, reached = [listing(table.sources, sorted(ticked)) or "none"], paths_to(now.flow, now.left)
    for i, columns in groupby(reached, key=lambda j: reached[j][-1][0]):
        group = list(columns)
        words.append(f"{listing(table.destinations, group)} from {table.sources[i]}")
        if last in group:
            break
        for (row, j), amount in now.flow.items():
            if j in group and amount and row not in ticked:
                ticked.add(row)
                words.append(f"{table.sources[row]} from {table.destinations[j]}")
    return f"Ticks: {'; '.join(words[:12])}{'; …' if words[12:] else '.'}"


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
                if cell[1] != j and now.needed[j]:
                    raise Mistake(
                        f"{destinations[j]} still needs {written(now.needed[j])}, so the path can end there."
                    )
                refuse_if(
                    cell[1] != j,
                    f"{destinations[j]} would get too much, so go back along a route in its column.",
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

    detail = f"{ticks(table, now)} No ticked destination needs more."
    if shortest:
        detail = (
            f"{ticks(table, now, shortest[-1][1])} Follow them back from {destinations[shortest[-1][1]]}."
        )
    return Question(
        kind="the augmenting path",
        text="Click the routes of an augmenting path in order (forward, back, forward, …), and press Check.",
        form=pick_routes(table, "path", "There is no path"),
        default=shortest or STOP,
        judge=judge,
        hints=["Look at the rows with something left, and at the open cells in them.", detail],
        tableau=table,
        charts=lambda: [network(table)],
        line="path",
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

    def why_not(given: Exact) -> str:
        if given > event.amount:
            return f"{written(given)} is too much: {facts}."
        return f"It can carry more than {written(given)}. A ⊕ route has no limit of its own."

    (i, _), (_, j) = event.path[0], event.path[-1]
    return one_number(
        kind="the path's amount",
        text="How much can this path carry?",
        label="amount",
        right=event.amount,
        rivals=[now.left[i], now.needed[j], *(now.flow[cell] for cell in event.path)],
        why=f"{facts}. The least is {written(event.amount)}.",
        why_not=why_not,
        hints=["Look at both ends of the path, and at any ⊖ cell.", f"{facts}. Take the least."],
        tableau=table,
        charts=lambda: [network(table)],
        line="augment",
        is_routine=True,
    )
