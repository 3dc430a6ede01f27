"""The form's downloads."""

import base64
from collections.abc import Callable
from functools import partial

from ...core.errors import InputError
from ...core.numbers import listing
from ...core.results import Front, Plan
from ...models import Problem
from ...picture_data.text import as_text
from ...tables.writing import to_bytes
from ...teaching.trace import Steps
from ...views.solution import MOST_COLUMNS, MOST_ROWS, solution_html, solution_latex

MOST_ROUTES = 100_000  # a link holds the whole file


def downloads(problem: Problem, result: Plan | Front | None, made_up: str) -> str:
    """Return links to the result and to a template of the model. Each file has the words `made_up` at its top."""
    if problem.is_open.size > MOST_ROUTES:
        return f"Over {MOST_ROUTES:,} routes are too many to download here. Use tplib.write in a code cell."
    model = type(problem).__name__

    def links(item: Problem | Plan | Front, name: str) -> str:
        return _links(
            {name + suffix: partial(to_bytes, item, suffix, made_up) for suffix in (".xlsx", ".csv")}
        )

    if result is None:
        first = "There is no plan to save. Explore says why."
    else:
        plans = "each plan of the front" if isinstance(result, Front) else "the plan"
        first = f"{links(result, 'result')} holds {plans} as a tableau and as a list of shipments, with its problem."
    return (
        f"<p><b>The result.</b> {first} {made_up}</p>"
        f"<p><b>A template.</b> {links(problem, model)} is your table as a {model}, with your edits and whatever "
        f"was assumed. It has the blocks {listing([*problem.kinds()], most=9)}. "
        "Type your own numbers over them, and upload it.</p>"
    )


def worked_solution(problem: Problem, steps: Steps, made_up: str) -> str:
    """Return links to an algorithm's run, written out for paper, or the reason why there are none."""
    if problem.shape[0] > MOST_ROWS or problem.shape[1] > MOST_COLUMNS:
        return f"<p><b>The worked solution</b> is for tables of up to {MOST_ROWS} × {MOST_COLUMNS}.</p>"
    title = f"Worked solution. {made_up}" if made_up else "Worked solution"
    try:
        trace = steps(problem)
        page = solution_html(trace, title)
    except InputError as error:
        return f"<p><b>There is no worked solution.</b> {as_text(str(error))}</p>"
    links = _links(
        {"solution.html": page.encode, "solution.tex": lambda: solution_latex(trace, title).encode()}
    )
    return f"<p><b>The worked solution.</b> {links} has every step of the algorithm, to print on A4.</p>"


def template_text(problem: Problem, made_up: str) -> str:
    """Return a problem as the text of its saved file."""
    return to_bytes(problem, ".csv", made_up).decode("utf-8-sig").replace("\r\n", "\n")


def _links(files: dict[str, Callable[[], bytes]]) -> str:
    links = []
    for name, content in files.items():
        try:
            encoded = base64.b64encode(content()).decode()
        except InputError:  # a name that a workbook, or LaTeX, cannot hold
            continue
        links.append(f'<a download="{name}" href="data:application/octet-stream;base64,{encoded}">{name}</a>')
    return " or ".join(links)
