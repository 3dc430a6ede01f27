"""Memory per student, on Linux: ``python -m tests.benchmarks.memory``.

Each lesson is run whole in a real JupyterLab. Only a process's own memory is counted, since the libraries
that it maps are shared by all students.
"""

import os
import re
import tempfile
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from tests.browser import lab


def own_megabytes(process):
    """Return the process's own memory now, and at its peak."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    own, resident, peak = (
        int(re.search(rf"{field}:\s+(\d+)", status)[1]) * 1024 / 1e6
        for field in ("RssAnon", "VmRSS", "VmHWM")
    )
    return own, own + peak - resident


def newest(processes, word):
    return max((each for each in processes if word in each.cmdline()), key=psutil.Process.create_time)


def main():
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # as on the hub
    kernels = []
    with tempfile.TemporaryDirectory() as folder, lab.server(Path(folder)) as address:
        server = newest(psutil.Process().children(), "jupyterlab")
        with sync_playwright() as playwright:
            browser = lab.launch(playwright)
            print(f"{'MB':28}{'after':>6}{'peak':>6}")
            for path in sorted(Path(folder, "course").glob("*.ipynb")):
                lesson = lab.Lesson(browser, address, path.stem).run_all()
                assert not lesson.errors(), f"{path.stem} did not run"
                now, peak = own_megabytes(newest(server.children(), "ipykernel_launcher"))
                print(f"{path.stem:28}{now:6.0f}{peak:6.0f}", flush=True)
                kernels.append(peak)
                lesson.close()
        now, peak = own_megabytes(server)
    print(f"{'server':28}{now:6.0f}{peak:6.0f}\n")
    for label, need in [("the largest lesson", peak + max(kernels)), ("every lesson", peak + sum(kernels))]:
        print(
            f"With {label} open: {need:.0f} MB a student, "
            f"{need * 30 / 1000:.0f} GB for 30, {need * 300 / 1000:.0f} GB for 300"
        )


if __name__ == "__main__":
    main()
