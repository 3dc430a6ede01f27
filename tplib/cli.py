"""The commands ``tplib lab`` and ``tplib solve``."""

import argparse
import os
import sys
from collections.abc import Sequence

from . import __version__
from .commands import lab, solve
from .core.errors import InfeasibleError, InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 1 if no plan exists, 2 for bad input."""
    arguments, parser = list(sys.argv[1:] if arguments is None else arguments), _parser()
    if hasattr(sys.stdout, "reconfigure"):  # a console that cannot show a name is no reason to stop
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & {*arguments}:
            return lab.run(arguments[1:])
        return solve.run(parser.parse_args(arguments))
    except (InputError, InfeasibleError) as error:
        print("tplib:", error, file=sys.stderr)
        return 1 if isinstance(error, InfeasibleError) else 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tplib", description="Lessons and solvers for the transportation problem."
    )
    parser.add_argument("--version", action="version", version=f"tplib {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    lab.describe(commands.add_parser("lab", help="open the course"))
    solve.describe(commands.add_parser("solve", help="solve a table"))
    return parser
