"""Real JupyterLab in real Chromium, started as a student starts it: with ``tplib lab``."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path

import nbformat

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
if tuple(map(int, version("jupyterlab").split(".")[:2])) < (4, 5):  # these take far cells out of the page
    SETTINGS["@jupyterlab/notebook-extension/tracker"] = {"windowingMode": "none"}


# Takes a stepper or a game from its first screen to its last, or else moves a slider to both ends.
# Returns what it measured on each screen.
WORK = """async root => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel, screens = [];
    const pause = time => new Promise(resolve => setTimeout(resolve, time));
    const shown = selector => [...root.querySelectorAll(selector)].filter(node => node.checkVisibility());
    const named = words => shown('button').find(button => button.textContent == words);
    const words = () => shown('.tplib-words')[0].textContent;
    const text = () => shown('.tplib-screen')[0].textContent;
    const frame = () => new Promise(requestAnimationFrame);
    async function measure(move, patience = 5000) {
        const before = text();
        move();
        await kernel.requestKernelInfo();
        for (let waited = 0; waited < patience && text() == before; waited += 10) await pause(10);
        while (root.matches('.tplib-busy, :has(.tplib-busy)')) await pause(50);
        if (root.closest('.jp-mod-presentationMode')) for (const _ of [1, 2, 3]) await frame();  // to be fitted
        const written = [...root.querySelectorAll('*')].filter(
            node => [...node.childNodes].some(child => child.nodeType == 3 && child.data.trim()));
        screens.push({
            words: words().slice(0, 50),
            text: text(),
            height: Math.round(root.getBoundingClientRect().height),
            overflow: Math.max(...[root.parentElement, ...shown('.tplib-stack')].map(
                box => box.matches('.tplib-scrolls') ? 99 : box.scrollWidth - box.clientWidth)),
            font: Math.min(...written.map(node => parseFloat(getComputedStyle(node).fontSize))),
        });
    }
    const isPastFirst = named('First') && !words().startsWith('1 of ');
    await measure(() => named('First')?.click(), isPastFirst ? 5000 : 100);
    if (named('Show me')) {
        while (!words().startsWith('Finished') && screens.length < 400) await measure(() => named('Show me').click());
    } else if (named('Next') && !words().startsWith('1 of 1 ')) {
        while (!/^(\\d+) of \\1 /.test(words()) && screens.length < 400) await measure(() => named('Next').click());
    } else {
        for (const {noUiSlider: slider} of shown('.tplib-dial .noUi-target').slice(0, 2)) {
            for (const end of ['min', 'max']) {  // a move may change nothing, but one of them must
                const hasAnswered = screens.some(screen => screen.text != screens[0].text);
                await measure(() => slider.set(slider.options.range[end]), hasAnswered ? 100 : 2000);
            }
        }
    }
    return screens;
}"""


# JupyterLab adds the cells to the page in its idle time. Run All scrolls to the last one whenever that arrives,
# which on a busy machine can be in the middle of a click.
ON_THE_PAGE = """() => jupyterapp.shell.currentWidget.content.widgets.every(
    cell => cell.node.isConnected && !cell.isPlaceholder())"""

# Widgets appear one by one after their cells have run, and each one pushes the later ones down the page.
# A part of a widget that is still to come is a bare lm-Widget.
SETTLED = """() => {
    const {content: notebook} = jupyterapp.shell.currentWidget;
    const outputs = notebook.widgets.flatMap(cell => cell.model.outputs?.toJSON() ?? []);
    const made = outputs.filter(output => output.data?.['application/vnd.jupyter.widget-view+json']);
    const shown = notebook.node.querySelectorAll('.jp-OutputArea-output > .jupyter-widgets');
    return !/Loading widget|\\[\\*\\]/.test(notebook.node.textContent) && shown.length >= made.length
        && !notebook.node.querySelector('.tplib [class=lm-Widget], .tplib-board > :first-child:empty');
}"""


def screens_of(widget):
    screens = widget.evaluate(WORK)
    assert len(screens) < 400, "it does not come to an end"
    return screens


def faults(screens, pane=600):
    """Return the screens that are too tall for the notebook's pane, scroll sideways or have small print."""
    measured = [tuple(screen[key] for key in ("words", "height", "overflow", "font")) for screen in screens]
    return [
        (words, tall, over, font)
        for words, tall, over, font in measured
        if tall > pane or over > 1 or font < 13
    ]


def launch(playwright):
    """Start the system's Chromium, or else Playwright's own."""
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return playwright.chromium.launch(executable_path=path, args=QUIET)


@contextlib.contextmanager
def server(folder: Path, python=sys.executable):
    """Serve copies of the lessons from a folder; yield the address and the token."""
    for name, values in SETTINGS.items():
        (path := folder / "settings" / f"{name}.jupyterlab-settings").parent.mkdir(
            parents=True, exist_ok=True
        )
        path.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port, token = probe.getsockname()[1], secrets.token_hex()
    places = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_CONFIG_DIR": "config",
    }
    environment = (
        os.environ | {name: str(folder / place) for name, place in places.items()} | {"JUPYTER_TOKEN": token}
    )
    options = [
        "--no-browser",
        "--allow-root",
        "--expose-app-in-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--LabApp.extension_manager=readonly",
    ]
    with (folder / "server.log").open("w") as log:
        command = [python, "-m", "tplib", "lab", folder / "course", *options]
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, cwd=folder)
    try:
        for _ in range(600):
            assert process.poll() is None, (folder / "server.log").read_text()
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", token
    finally:
        process.terminate()
        process.wait(30)


class Lesson:
    """One notebook, open at 1280 × 720. With no name, the one that ``tplib lab`` opens."""

    def __init__(self, browser, address, name=None, script="", **options):
        """Open the notebook. The `script` runs before JupyterLab's own."""
        self.page = browser.new_page(viewport={"width": 1280, "height": 720}, **options)
        if script:
            self.page.add_init_script(script)
        self.page.set_default_timeout(90_000)
        if slowdown := os.environ.get("TPLIB_SLOWDOWN"):  # brings out the races of a slower machine
            session = self.page.context.new_cdp_session(self.page)
            session.send("Emulation.setCPUThrottlingRate", {"rate": float(slowdown)})
        path = f"/lab/workspaces/{secrets.token_hex(4)}/tree/{name}.ipynb" if name else "/"
        self.page.goto(f"{address[0]}{path}?token={address[1]}")
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
        )
        self.widgets = self.page.locator(".jp-OutputArea-output > .tplib")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }", [name, arguments]
        )

    def run_all(self):
        self.page.wait_for_function(ON_THE_PAGE, polling=100)
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(SETTLED, polling=100)
        return self

    def errors(self):
        """Return tracebacks and warnings in the outputs, and whatever callbacks have logged."""
        shown = self.page.locator(
            "[data-mime-type='application/vnd.jupyter.stderr'], .jupyter-widgets-error-widget"
        ).all_text_contents()
        return shown + [
            text
            for text in self.page.locator(".jp-LogConsoleStatusItem").all_text_contents()
            if text.strip() not in ("", "0")
        ]

    def close(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        self.page.close()


def write_notebook(path, cells):
    """Write a notebook of code cells, after one that imports the widgets and the papers."""
    imports = "import tplib\nfrom tplib.papers import *\nfrom tplib.widgets import *"
    kernel = {"name": "python3", "display_name": "Python", "language": "python"}
    code = [nbformat.v4.new_code_cell(source) for source in (imports, *cells)]
    nbformat.write(nbformat.v4.new_notebook(cells=code, metadata={"kernelspec": kernel}), path)


def press(widget, control, key, times=1):
    """Press a key on a slider, found by its field, as in "supply", or by "low", "high" or "step"."""
    grip = widget.locator(f".tplib-{control} .noUi-handle")
    grip.scroll_into_view_if_needed()
    for _ in range(times):
        grip.press(key)


def click(widget, text):
    widget.locator("button:visible, .lm-TabBar-tab, .jupyter-widget-Collapse-header").filter(
        has_text=text
    ).first.click()


def mark(widget, target):
    """Find what stands for, say, "route:0,1" or "point:2", in the first panel that has it."""
    return widget.locator(f'[data-ref="{target}"]').first


def type_in(widget, label, text):
    box = widget.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press("Enter")
    return box


def comes_true(node, condition):
    """Wait for a condition on the layout, which follows the words by a frame or by a word with the kernel."""
    node.page.wait_for_function(condition, arg=node.element_handle(), timeout=30_000)


def says(widget, text):
    from playwright.sync_api import expect

    expect(widget.locator(".tplib-said:visible")).to_contain_text(text)
