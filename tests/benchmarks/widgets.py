"""Key press to painted picture in real JupyterLab, for every explorer and stepper, beside ``interact``."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from tests.browser import lab

PEER = """
import matplotlib.pyplot as plt
from ipywidgets import interact
from tplib.papers.route_preference import example

@interact(alpha=(0.5, 0.99, 0.01))
def show(alpha=0.9):
    front = example().replace(alpha=alpha).solve()
    _, (left, right) = plt.subplots(1, 2, figsize=(8.4, 3))
    left.imshow(front[0].flow)
    right.step(*zip(*front.points), "o-", where="post")
    plt.show()
"""

# Resolves, in the frame after the picture has changed, with the milliseconds since the key went down.
WATCH = """(root, selector) => {
    const look = () => root.querySelector(selector)?.outerHTML, before = look();
    let began;
    document.addEventListener('keydown', () => began = performance.now(), {capture: true, once: true});
    window.timing = new Promise(resolve => {
        const observer = new MutationObserver(async () => {
            if (!look() || look() == before) return;
            observer.disconnect();
            await root.querySelector(selector).decode?.();
            requestAnimationFrame(() => resolve(performance.now() - began));
        });
        observer.observe(root, {subtree: true, childList: true});
    });
}"""


def latency(page, widget, slider, picture=".tplib-screen"):
    """Return the median of 12 presses, after two to warm up."""
    handle, times = slider.locator(".noUi-handle").last, []
    widget.evaluate("root => root.scrollIntoView()")
    for key in ["ArrowRight", "ArrowLeft"] * 7:
        widget.evaluate(WATCH, picture)
        handle.press(key)
        times.append(page.evaluate("window.timing"))
        page.wait_for_timeout(120)
    return statistics.median(times[2:])


def rows():
    """Yield the name, our time and the peer's time, in seconds."""
    from playwright.sync_api import sync_playwright

    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        lab.server(Path(folder)) as address,
    ):
        browser, course = lab.launch(playwright), Path(folder, "course")
        names = sorted(path.stem for path in course.glob("*.ipynb"))
        for name in names:
            notebook = nbformat.read(course / f"{name}.ipynb", 4)
            notebook.cells.insert(1, nbformat.v4.new_code_cell(PEER))  # the peer gets the same page
            nbformat.write(notebook, course / f"{name}.ipynb")
            lesson = lab.Lesson(browser, address, name).run_all()
            widget = lesson.page.locator(".widget-interact")
            widget.scroll_into_view_if_needed()
            peer = latency(lesson.page, widget, widget, "img")
            for count, widget in enumerate(lesson.widgets.all(), 1):
                step, alpha = (widget.locator(f".tplib-{control}:visible") for control in ("step", "alpha"))
                data = (
                    alpha if alpha.count() else widget.locator(".widget-gridbox .widget-slider:visible").first
                )
                kind = "stepper" if step.count() else "explorer"
                for control, slider in [("step", step)] * step.count() + [("data", data)]:
                    if control == "data" and step.count():
                        lab.click(widget, "Last")
                        lesson.page.wait_for_timeout(300)
                    yield (
                        f"{name[:2]} {kind} {count}, {control}",
                        latency(lesson.page, widget, slider) / 1000,
                        peer / 1000,
                    )
            lesson.close()
