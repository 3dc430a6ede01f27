"""The form's downloads."""

import base64

from ...core.errors import InputError
from ...core.numbers import listing
from ...core.results import Front, Plan
from ...models import Problem
from ...tables.writing import to_bytes

MOST_ROUTES = 100_000  # a link holds the whole file


def downloads(problem: Problem, result: Plan | Front | None) -> str:
    """Return links to the result and to a template of the model, with words on each."""
    if problem.is_open.size > MOST_ROUTES:
        return f"Over {MOST_ROUTES:,} routes are too many to download here. Use tplib.write in a code cell."
    model = type(problem).__name__
    if result is None:
        first = "There is no plan to save. Explore says why."
    else:
        plans = "each plan of the front" if isinstance(result, Front) else "the plan"
        first = f"{_links(result, 'result')} holds {plans} as a tableau and as a list of shipments, with its problem."
    return (
        f"<p><b>The result.</b> {first}</p>"
        f"<p><b>A template.</b> {_links(problem, model)} is your table as a {model}, with your edits and whatever "
        f"was assumed. It has the blocks {listing([*problem.kinds()], most=9)}. "
        "Type your own numbers over them, and upload it.</p>"
    )


def template_text(problem: Problem) -> str:
    """Return a problem as the text of its saved file."""
    return to_bytes(problem, ".csv").decode("utf-8-sig").replace("\r\n", "\n")


def _links(item: Problem | Plan | Front, name: str) -> str:
    links = []
    for suffix in (".xlsx", ".csv"):
        try:
            content = base64.b64encode(to_bytes(item, suffix)).decode()
        except InputError:  # a name that a workbook cannot hold
            continue
        links.append(
            f'<a download="{name}{suffix}" href="data:application/octet-stream;base64,{content}">{name}{suffix}</a>'
        )
    return " or ".join(links)
