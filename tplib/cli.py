"""The commands ``tplib lab`` and ``tplib solve``."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from .commands import lab
from .core.errors import InfeasibleError, InputError
from .core.numbers import counted, show
from .core.results import Front, Plan, TwoStageFront
from .models import MODELS
from .models.balance import needs_dummy_source
from .pictures.table import Table
from .tables import write
from .tables._margins import LAYOUTS
from .tables._read import content_of, read_table

_MOST_ROWS = 60
_GIVEN = ("alpha", "beta", "supply", "demand", "layout", "decimal", "separator", "encoding", "sheet")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 1 if no plan exists, 2 for bad input."""
    arguments, parser = list(sys.argv[1:] if arguments is None else arguments), _parser()
    if hasattr(sys.stdout, "reconfigure"):  # a console that cannot show a name is no reason to stop
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & {*arguments}:
            return lab.run(arguments[1:])
        return _solve(parser.parse_args(arguments))
    except (InputError, InfeasibleError) as error:
        print("tplib:", _as_options(str(error)), file=sys.stderr)
        return 1 if isinstance(error, InfeasibleError) else 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _as_options(message: str) -> str:
    """The library's messages name its arguments; here they are options, if they can be passed at all."""
    message = re.sub(
        rf"\b(kind|{'|'.join(_GIVEN)})=(?=([ .,] |\.?$)?)",
        lambda m: f"--{m[1]}" + " " * (m[2] is None),
        message,
    )
    return re.sub(r", or pass \w+=\.", ".", message).replace("--kind", "--model").replace("  ", " ")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tplib", description="Lessons and solvers for the transportation problem."
    )
    parser.add_argument("--version", action="version", version=f"tplib {version('tplib')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    lab.describe(commands.add_parser("lab", help="open the course"))
    solve = commands.add_parser(
        "solve", help="solve a table", description="Read a table, say how it was read, and solve it."
    )
    solve.add_argument("file", metavar="FILE", help="CSV, TSV, plain text or xlsx; - reads standard input")
    solve.add_argument(
        "--model", "--kind", help=f"{', '.join(MODELS)} (default: the one a saved file names, else MinCost)"
    )
    solve.add_argument("--alpha", type=float, help="the confidence level α")
    solve.add_argument("--beta", type=float, help="the belief level β")
    solve.add_argument("--balance", action="store_true", help="add a dummy source or destination")
    solve.add_argument("-o", "--output", metavar="FILE", help="save the result as .csv, .tsv or .xlsx")
    solve.add_argument("--force", action="store_true", help="let --output replace an existing file")
    reading = solve.add_argument_group("where the file leaves something open")
    for side in ("supply", "demand"):
        reading.add_argument(f"--{side}", type=_numbers, metavar="A,B,…")
    reading.add_argument("--layout", choices=LAYOUTS)
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    for option in ("separator", "encoding", "sheet"):
        reading.add_argument(f"--{option}")
    return parser


def _numbers(text: str) -> list[float]:
    try:
        return [int(word) if word.isdecimal() else float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} must be numbers with commas between them") from None


def _solve(options: argparse.Namespace) -> int:
    if options.output and os.path.lexists(options.output) and not options.force:
        raise InputError(f"{options.output} exists; add --force to replace it.")
    given = {name: value for name in _GIVEN if (value := getattr(options, name)) is not None}
    reading = read_table(
        *content_of(sys.stdin.buffer if options.file == "-" else options.file), options.model, given
    )
    print(reading, flush=True)
    problem = reading.problem
    if options.balance:
        if not hasattr(problem, "balanced"):
            raise InputError(f"--balance is for MinCost and Bottleneck, not {type(problem).__name__}.")
        problem = problem.balanced()
    try:
        result = problem.solve(progress=sys.stderr.isatty())
    except InfeasibleError as error:
        raise InfeasibleError(
            str(error) + " --balance adds a dummy source for the shortfall." * needs_dummy_source(problem)
        ) from None
    if options.output:
        write(result, options.output)
    print(_described(result))
    if options.output:
        print(f"\nSaved to {options.output}.")
    return 0


def _described(result: Any) -> str:
    if not isinstance(result, Front):
        return f"\nOptimal plan: {result}\n{_shipments(result)}"
    points = Table(
        ["plan", *result[0].objectives], [(count, *point) for count, point in enumerate(result.points, 1)]
    )
    parts = [f"\nThe front has {counted(len(result), 'point')}:\n{points}"]
    if isinstance(result, TwoStageFront):
        parts.append(f"Least total: {show(sum(result.best.point))}, at {show(result.best.point)}")
    parts += [f"Plan {count}: {plan}\n{_shipments(plan)}" for count, plan in enumerate(result[:10], 1)]
    return "\n\n".join(parts + ["--output saves every plan."] * (len(result) > 10))


def _shipments(plan: Plan) -> str:
    problem, is_staged = plan.problem, len(plan.parts) > 1
    rows = [
        (*[stage] * is_staged, problem.sources[i], problem.destinations[j], show(amount, 12))
        for stage, part in zip(("I", "II"), plan.parts)
        for i, j, amount in sorted(zip(part.rows, part.columns, part.amounts))
    ]
    more = f"\n… and {len(rows) - _MOST_ROWS:,} more; --output saves them all." * (len(rows) > _MOST_ROWS)
    return repr(Table([*["stage"] * is_staged, "from", "to", "amount"], rows[:_MOST_ROWS])) + more
