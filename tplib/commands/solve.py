"""The command ``tplib solve``."""

import argparse
import os
import re
import shlex
import sys

from ..core.errors import InfeasibleError, InputError
from ..core.numbers import counted, listing, show
from ..core.results import Front, Plan, TwoStageFront
from ..models import MODELS, Problem
from ..models.balance import Balanceable, needs_dummy_source
from ..picture_data.table import Table
from ..tables import write
from ..tables.areas import area_named
from ..tables.errors import Setting, TableError, worded
from ..tables.reading import CELL_OPTIONS, LAYOUTS, NAMES, Reading, read_book
from ..tables.sheets import book_of, content_of

_MOST_ROWS, _MOST_PLANS = 60, 10
_FIELDS = {name: kind for model in MODELS.values() for name, kind in model.kinds().items()}
_GIVEN = (*_FIELDS, *NAMES, "layout", "sheet")


def describe(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.description = "Read a table, say how it was read, and solve it."
    parser.add_argument(
        "file", metavar="FILE", help="CSV, TSV, text, xlsx, xls or ods; - reads standard input"
    )
    parser.add_argument(
        "--model", "--kind", help=f"{', '.join(MODELS)} (default: the one that the file names or fits)"
    )
    parser.add_argument("--alpha", type=_values, help="the confidence level α")
    parser.add_argument("--beta", type=_values, help="the belief level β")
    parser.add_argument("--balance", action="store_true", help="add a dummy source or destination")
    parser.add_argument("-o", "--output", metavar="FILE", help="save the result as .csv, .tsv or .xlsx")
    parser.add_argument("--force", action="store_true", help="let --output replace an existing file")

    reading = parser.add_argument_group("where the file leaves something open")
    reading.add_argument("--layout", choices=LAYOUTS)
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    for option in ("separator", "encoding", "sheet"):
        reading.add_argument(f"--{option}")

    pointing = parser.add_argument_group(
        "to point at cells, or give numbers",
        "CELLS is a range such as B3:E5 or Sheet2!B3:E5, numbers such as 30,20,45, or one number for all.",
    )
    for field in [field for field in _FIELDS if field not in ("alpha", "beta")]:
        pointing.add_argument(_option(field), type=_values, metavar="CELLS")
    for side in NAMES:
        pointing.add_argument(_option(side), metavar="RANGE", help="their names")

    # Scripts shorten these three, which argparse would find ambiguous beside --mean, --supply-sd and the like.
    parser.add_argument("--m", dest="model", help=argparse.SUPPRESS)
    for side, shortest in (("supply", "su"), ("demand", "dem")):
        for length in range(len(shortest), len(side)):
            parser.add_argument(f"--{side[:length]}", dest=side, type=_values, help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> int:
    """Solve a table, and print its plan or front."""
    if options.output and os.path.lexists(options.output) and not options.force:
        raise InputError(f"{options.output} exists; add --force to replace it.")
    reading = _read(options)
    print(reading.account(_as_option), flush=True)
    problem = _balanced(reading.problem) if options.balance else reading.problem
    try:
        result = problem.solve(progress=sys.stderr.isatty())
    except InfeasibleError as error:
        if needs_dummy_source(problem):
            raise InfeasibleError(f"{error} --balance adds a dummy source for the shortfall.") from None
        raise
    if options.output:
        write(result, options.output)
    print(_front(result) if isinstance(result, Front) else f"\nOptimal plan: {result}\n{_shipments(result)}")
    if options.output:
        print(f"\nSaved to {options.output}.")
    return 0


def _read(options: argparse.Namespace) -> Reading:
    given = {name: getattr(options, name) for name in _GIVEN if getattr(options, name) is not None}
    try:
        content, name = content_of(sys.stdin.buffer if options.file == "-" else options.file)
        book = book_of(content, name, *(getattr(options, option) for option in CELL_OPTIONS))
        return read_book(book, options.model, given)
    except TableError as error:
        raise InputError(worded(error.reason, error.remedies, _as_option, " ")) from None


def _option(name: str) -> str:
    return "--model" if name == "kind" else f"--{name.replace('_', '-')}"


def _as_option(setting: Setting) -> str:
    if setting.value is None:
        return _option(setting.name)
    return f"{_option(setting.name)} {_quoted(setting.value)}"


def _quoted(value: str) -> str:
    """Use double quotes, since cmd.exe knows no others, unless a POSIX shell would read what is inside them."""
    if re.fullmatch(r"\w[\w:-]*", value):
        return value
    return shlex.quote(value) if os.name == "posix" and re.search(r'[!$`"\\]', value) else f'"{value}"'


def _values(text: str) -> str | float | list[float]:
    if area_named(text):
        return text
    try:
        numbers = [int(word) if word.isdecimal() else float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} must be a range such as B3:E5, or numbers with commas between them"
        ) from None
    return numbers[0] if len(numbers) == 1 else numbers


def _balanced(problem: Problem) -> Problem:
    if not isinstance(problem, Balanceable):
        names = [name for name, model in MODELS.items() if issubclass(model, Balanceable)]
        raise InputError(f"--balance is for {listing(names)}, not {type(problem).__name__}.")
    return problem.balanced()


def _front(front: Front) -> str:
    points = Table(
        ["plan", *front[0].objectives], [(count, *point) for count, point in enumerate(front.points, 1)]
    )
    parts = [f"\nThe front has {counted(len(front), 'point')}:\n{points}"]
    if isinstance(front, TwoStageFront):
        parts.append(f"Least total: {show(sum(front.best.point))}, at {show(front.best.point)}")
    parts += [
        f"Plan {count}: {plan}\n{_shipments(plan)}" for count, plan in enumerate(front[:_MOST_PLANS], 1)
    ]
    if len(front) > _MOST_PLANS:
        parts.append("--output saves every plan.")
    return "\n\n".join(parts)


def _shipments(plan: Plan) -> str:
    problem = plan.problem
    rows = [
        (stage, problem.sources[i], problem.destinations[j], show(amount, 12))
        for stage, part in zip(("I", "II"), plan.parts)
        for i, j, amount in sorted(zip(part.rows, part.columns, part.amounts))
    ]
    start = 0 if len(plan.parts) > 1 else 1
    text = repr(Table(["stage", "from", "to", "amount"][start:], [row[start:] for row in rows[:_MOST_ROWS]]))
    if len(rows) > _MOST_ROWS:
        text += f"\n… and {len(rows) - _MOST_ROWS:,} more; --output saves them all."
    return text
