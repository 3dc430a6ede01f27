"""Running a student's code with a time limit, and finding the line where it stopped."""

import linecache
import os
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

MOST_SECONDS = 5
_LIBRARIES = (
    str(Path(__file__).parent.parent) + os.sep,
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("purelib"),
    "<frozen",
)


class TooLong(BaseException):  # so that a student's "except Exception" cannot swallow it
    """The code has run for too long."""


def before_deadline(call: Callable[[], object], deadline: float) -> object:
    """Run a student's code, and stop it at the deadline even in a loop that calls nothing."""

    def tracer(frame: FrameType, event: str, argument: object) -> Any:
        if _is_library(frame.f_code.co_filename):
            return None
        if time.monotonic() > deadline:
            raise TooLong
        if event == "call" and sys.version_info < (3, 12):  # where a loop on one line starts no new line
            frame.f_trace_opcodes = True
        return tracer

    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        return call()
    finally:
        sys.settrace(before)


def _is_library(filename: str) -> bool:
    return filename.startswith(_LIBRARIES)


def where_in_code(error: BaseException) -> str:
    """Name the last line of the student's own code that the error passed through."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not _is_library(frame.filename):
            code = linecache.getline(frame.filename, frame.lineno or 0).strip()
            return f", at line {frame.lineno} of {frame.name}: {code}".rstrip(": ")
    return ""
