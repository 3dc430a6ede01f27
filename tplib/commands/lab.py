"""``tplib lab``: give the student a copy of the lessons, and open it in JupyterLab."""

import argparse
import contextlib
import os
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from ..core.errors import InputError
from ..core.numbers import counted
from .course import Changes, copy_lessons

_PACKAGE = Path(__file__).parent.parent
_FIRST_LESSON = "00_start_here.ipynb"
_FLAGS = {
    "--update": "bring in newer lessons; each old copy is kept as NAME.old-DATE.ipynb",
    "--copy-only": "prepare the folder, and do not start JupyterLab",
}


def describe(parser: argparse.ArgumentParser) -> None:
    """Fill in the command's help. `run` reads the arguments itself, since most of them are JupyterLab's."""
    parser.description = "Open the course. Other options, after FOLDER, go to JupyterLab."
    parser.add_argument(
        "FOLDER",
        nargs="?",
        help="where your copies of the lessons live; existing files are kept "
        "(default: tplib-course, or notebooks in a checkout)",
    )
    for flag, meaning in _FLAGS.items():
        parser.add_argument(flag, action="store_true", help=meaning)


def run(arguments: Sequence[str]) -> int:
    """Run the command on the words that follow ``tplib lab``, and return its exit status."""
    options = [word for word in arguments if word not in _FLAGS]
    named = options.pop(0) if options and not options[0].startswith("-") else None
    is_update, is_copy_only = "--update" in arguments, "--copy-only" in arguments
    is_checkout = not (_PACKAGE / "notebooks").is_dir()
    lessons = (_PACKAGE.parent if is_checkout else _PACKAGE).resolve() / "notebooks"
    folder = Path(named or _default_folder(lessons, is_checkout)).expanduser().resolve()

    if folder == lessons:
        print(f"The lessons are in {folder}. These are the checkout's own, so git updates them.")
    else:
        try:
            changes = copy_lessons(lessons, folder, is_update)
        except OSError as error:
            raise InputError(f"Cannot put the lessons in {folder}: {error.strerror}.") from error
        again = ["tplib", "lab", "--update"]
        if named:
            again.insert(2, str(folder))
        if is_copy_only:
            again.append("--copy-only")
        _report(folder, changes, shlex.join(again) if os.name == "posix" else subprocess.list2cmdline(again))
    return 0 if is_copy_only else _start(folder, options)


def _default_folder(lessons: Path, is_checkout: bool) -> Path:
    if Path("notebooks", _FIRST_LESSON).exists():
        return Path("notebooks")
    if is_checkout:
        return lessons
    if Path(_FIRST_LESSON).exists() and not Path("tplib-course").exists():  # already inside the course
        return Path()
    return Path("tplib-course")


def _report(folder: Path, changes: Changes, update_command: str) -> None:
    print(f"The lessons are in {folder}. Delete one to get a fresh copy next time.")
    if changes.added:
        print(f"Added {counted(len(changes.added), 'file')}.")
    for name, aside in changes.set_aside.items():
        print(f"Updated {name}. Your old copy is {aside}.")
    if changes.outdated:
        print("These have a newer version:")
        for name in changes.outdated:
            print(f"  {name}")
        print(f"To bring them in, and keep your copies beside them, run: {update_command}")
    elif changes.added or changes.set_aside:
        print("The lessons are up to date.")
    else:
        print("The lessons are already up to date.")


def _start(folder: Path, options: list[str]) -> int:
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{_FIRST_LESSON}"]
    if not any("tornado_settings" in option for option in options):  # the default drops uploads over 10 MB
        command.append("--ServerApp.tornado_settings={'websocket_max_message_size': 200_000_000}")
    if sys.platform != "win32" and os.geteuid() == 0 and "--allow-root" not in options:
        print("JupyterLab will not run as root unless you add --allow-root.")
    sys.stdout.flush()
    os.chdir(folder)
    if os.name == "posix":  # become JupyterLab, so that it gets Ctrl-C and other signals itself
        os.execv(sys.executable, command + options)
    return _outlast(subprocess.Popen(command + options))


def _outlast(server: "subprocess.Popen[bytes]") -> int:
    """Wait for the server. Ctrl-C reaches it too, and it needs time to shut its kernels down."""
    while True:
        with contextlib.suppress(KeyboardInterrupt):
            return server.wait()
