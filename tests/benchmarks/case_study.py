"""α to painted map in the case study, beside ``interact``: ``python -m tests.benchmarks.case_study``.

The peer solves the same problem with the same solver, and draws a plainer map with matplotlib.
"""

import itertools
import tempfile
from pathlib import Path

import nbformat

from tests.benchmarks.widgets import latency
from tests.browser import lab

MODELS = {
    "RoutePreference": "problem",
    "FlexibleQuantities": "rationed.problem",
    "ThreeCriteria": "balanced.problem",
    "RandomCost": "budgeting",
}
PEER = """
from ipywidgets import SelectionSlider, interact
from matplotlib.collections import LineCollection

def peer(model):
    @interact(alpha=SelectionSlider(options=[0.925, 0.95, 0.975], value=0.95))
    def show(alpha):
        front = model.replace(alpha=alpha).solve()
        _, (left, right) = plt.subplots(1, 2, figsize=(8.4, 4), width_ratios=[2, 1])
        left.fill(*coast.T, color="0.9")
        left.add_collection(LineCollection([(starts[i], ends[j]) for i, j in np.argwhere(front[0].flow)]))
        left.plot(*starts.T, "s", *ends.T, ".")
        right.plot([point[0] for point in front.points], [point[-1] for point in front.points], "o")
        plt.show()
"""


def rows():
    """Yield the name, our time and the peer's time, in seconds."""
    from playwright.sync_api import sync_playwright

    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        lab.server(Path(folder)) as address,
    ):
        path = Path(folder, "course", "08_case_study.ipynb")
        notebook = nbformat.read(path, 4)
        part_one = itertools.takewhile(lambda cell: not cell.source.startswith("## Part 2"), notebook.cells)
        notebook.cells = [cell for cell in part_one if not cell.source.startswith("explore(")]
        sources = [PEER]
        for model in MODELS.values():
            sources += [f"explore({model}, places=places)", f"peer({model})"]
        notebook.cells += map(nbformat.v4.new_code_cell, sources)
        nbformat.write(notebook, path)

        lesson = lab.Lesson(lab.launch(playwright), address, path.stem).run_all()
        for place, name in enumerate(MODELS):
            ours, peer = lesson.widgets.nth(place), lesson.page.locator(".widget-interact").nth(place)
            ours.scroll_into_view_if_needed()
            our_time = latency(lesson.page, ours, ours.locator(".tplib-alpha"))
            peer.scroll_into_view_if_needed()
            yield f"08 map, {name}, α", our_time / 1000, latency(lesson.page, peer, peer, "img") / 1000
        lesson.close()


if __name__ == "__main__":
    for name, ours, theirs in rows():
        print(f"{name}: tplib {1000 * ours:.0f} ms, interact {1000 * theirs:.0f} ms")
