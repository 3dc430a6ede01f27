"""Key press or click to painted picture in real JupyterLab, for every kind of control, beside ``interact``."""

import statistics
import tempfile
from functools import partial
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

# Resolves, in the frame after the picture has changed, with the milliseconds since the key or the click.
WATCH = """(root, selector) => {
    const look = () => {
        const picture = root.querySelector(selector);
        return picture && (picture.src ?? picture.textContent + picture.querySelector('.tplib-chosen')?.dataset.ref);
    };
    const before = look();
    let began;
    for (const kind of ['keydown', 'click']) {
        document.addEventListener(kind, () => began ??= performance.now(), {capture: true, once: true});
    }
    window.timing = new Promise(resolve => {
        const observer = new MutationObserver(async () => {
            if (!began || !look() || look() == before) return;
            observer.disconnect();
            await root.querySelector(selector).decode?.();
            requestAnimationFrame(() => resolve(performance.now() - began));
        });
        observer.observe(root, {subtree: true, childList: true, attributeFilter: ['aria-pressed', 'src']});
        setTimeout(() => resolve(null), 3000);  // this move changes nothing in the picture
    });
}"""


def median_time(page, widget, moves, picture=".tplib-screen"):
    """Return the median of eight moves, made there and back after two to warm up; None if they change nothing."""
    times = []
    widget.evaluate("root => root.scrollIntoView()")
    for move in moves * 5:
        widget.evaluate(WATCH, picture)
        move()
        times.append(page.evaluate("window.timing"))
        if times[1:] and times[-1] is None:
            return None
        page.wait_for_timeout(80)
    return statistics.median(times[2:])


def latency(page, widget, slider, picture=".tplib-screen"):
    handle = slider.locator(".noUi-handle").first
    return median_time(
        page, widget, [partial(handle.press, key) for key in ("ArrowLeft", "ArrowRight")], picture
    )


def controls_of(page, widget):
    """Yield the name and the time of each kind of control that a widget has."""

    def pressing(*words):
        return median_time(page, widget, [partial(lab.click, widget, word) for word in words])

    def clicking(kind):
        targets = widget.locator(f'[role=button][data-ref^="{kind}"]')
        if targets.count() > 1:
            return median_time(
                page,
                widget,
                [partial(mark.dispatch_event, "click") for mark in (targets.first, targets.last)],
            )

    if widget.get_by_role("button", name="Show me").count():
        yield "a move", pressing("Show me", "Undo")
        return
    if widget.locator(".tplib-step").count():
        yield "a step", pressing("Next", "Back")
        lab.click(widget, "Last")
        page.wait_for_timeout(300)
    else:
        yield "a point", clicking("point")
    yield "a cell", clicking("route")
    dials = widget.locator(".tplib-dial")
    for dial in dials.all()[:2]:
        yield dial.locator("label").first.text_content(), latency(page, widget, dial)


def rows():
    """Yield the name, our time and the peer's time, in seconds. The case study has a benchmark of its own."""
    from playwright.sync_api import sync_playwright

    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        lab.server(Path(folder)) as address,
    ):
        browser, course = lab.launch(playwright), Path(folder, "course")
        for name in sorted(path.stem for path in course.glob("*.ipynb") if "case_study" not in path.stem):
            notebook = nbformat.read(course / f"{name}.ipynb", 4)
            notebook.cells.insert(1, nbformat.v4.new_code_cell(PEER))  # the peer gets the same page
            nbformat.write(notebook, course / f"{name}.ipynb")
            lesson = lab.Lesson(browser, address, name).run_all()
            rival = lesson.page.locator(".widget-interact")
            for count, widget in enumerate(
                lesson.page.locator(".tplib:has(> .tplib-board):visible").all(), 1
            ):
                rival.scroll_into_view_if_needed()  # timed anew each time, since the machine's speed drifts
                peer = latency(lesson.page, rival, rival, "img")
                widget.scroll_into_view_if_needed()
                for control, ours in controls_of(lesson.page, widget):
                    if ours is not None:
                        yield f"{name.split('_')[0]} widget {count}, {control}", ours / 1000, peer / 1000
            lesson.close()
