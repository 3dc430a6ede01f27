"""Long work beside the kernel's own thread, so that it can show its progress and be stopped."""

import threading
import time
from collections.abc import Callable

import ipywidgets as ui
from IPython import get_ipython

from ..core.progress import Report
from .board import button, row

PATIENCE = 0.3  # seconds before the bar appears
FIRST_PATIENCE = 1.5  # seconds that a cell waits for a new widget's answer


class Stopped(BaseException):  # so that a student's "except Exception" cannot swallow it
    """The work is no longer wanted."""


def has_kernel() -> bool:
    """Tell whether anyone could press Stop. Tools that run a notebook unattended allow no input."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and kernel.get_parent().get("content", {}).get("allow_stdin", True)


class Background:
    """Runs one job at a time. A job is handed the function through which it reports, and is stopped.

    Attributes
    ----------
    row : widget
        The bar and the Stop button; hidden while no job has outlasted `PATIENCE`.
    """

    def __init__(self, box: ui.Box, on_stop: Callable[[], None]) -> None:
        self._box, self._thread, self._is_wanted = box, threading.Thread(), False
        self._bar = ui.FloatProgress(0, max=1).add_class("tplib-progress")
        self.row = row(self._bar, button("Stop", on_stop, style="primary")).add_class("tplib-hidden")
        self.row.add_class("tplib-waiting")

    def start(self, job: Callable[[Report], None], wait: float = PATIENCE) -> None:
        """Run a job in place of any other, and wait so many seconds for it."""
        self.stop()
        self._is_wanted, self._next_report = True, time.monotonic() + PATIENCE
        self._thread = threading.Thread(target=self._run, args=[job], daemon=True)
        self._thread.start()
        self._thread.join(wait)

    def stop(self) -> None:
        """End the job, if there is one."""
        self._is_wanted = False
        self.finish()

    def finish(self) -> None:
        """Wait for the job, if there is one."""
        if self._thread.is_alive() and self._thread is not threading.current_thread():
            self._thread.join()

    def _run(self, job: Callable[[Report], None]) -> None:
        try:
            job(self._report)
        except Stopped:
            pass
        finally:
            self.row.add_class("tplib-hidden")
            self._box.remove_class("tplib-busy")

    def _report(self, done: int, total: int | None) -> None:
        if not self._is_wanted:
            raise Stopped
        if time.monotonic() > self._next_report:
            self._next_report = time.monotonic() + 0.1
            self._bar.description = f"Working: {done:,} of {total:,}" if total else f"Working: {done or ''}…"
            self._bar.value = done / total if total else done / (done + 10)
            self.row.remove_class("tplib-hidden")
            self._box.add_class("tplib-busy")
