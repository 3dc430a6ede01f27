"""The shipped JupyterHub configuration, on loopback, with real accounts and passwords.

It makes three system accounts and removes them, so it runs only when asked: as root, on a machine for
testing, with TPLIB_HUB naming an environment that was set up as in docs/serving.md.
"""

import contextlib
import os
import secrets
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.skipif("TPLIB_HUB" not in os.environ, reason="opt-in: see docs/serving.md")

CONFIGURATION = Path(__file__).parents[2] / "scripts" / "serving" / "jupyterhub_config.py"
GROUP = "tplib-students"
PASSWORD = secrets.token_hex()
FIRST = "tplib-course/00_start_here.ipynb"
NOTEBOOK = "jupyterapp.shell.currentWidget"


@pytest.fixture(scope="module")
def accounts():
    """Two students, and somebody who is not in the class."""
    names = [f"tplib-{role}-{secrets.token_hex(8)}" for role in ("first", "second", "outsider")]
    with contextlib.ExitStack() as undo:
        if subprocess.run(["getent", "group", GROUP], capture_output=True).returncode:
            subprocess.run(["groupadd", GROUP], check=True)
            undo.callback(subprocess.run, ["groupdel", GROUP])
        for name, groups in zip(names, [GROUP, GROUP, ""]):
            subprocess.run(["useradd", "--create-home", "--groups", groups, name], check=True)
            undo.callback(subprocess.run, ["userdel", "--remove", name], capture_output=True)
            subprocess.run(["chpasswd"], input=f"{name}:{PASSWORD}", text=True, check=True)
        yield names


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture(scope="module")
def hub(accounts, tmp_path_factory):
    folder, address = tmp_path_factory.mktemp("hub"), free_address()
    (folder / "config.py").write_text(
        f"{CONFIGURATION.read_text()}\n"
        f"c.JupyterHub.bind_url = {address!r}\n"
        f"c.JupyterHub.hub_bind_url = {free_address()!r}\n"
        f"c.ConfigurableHTTPProxy.api_url = {free_address()!r}\n"
        "c.Spawner.args += ['--LabApp.expose_app_in_browser=True', '--LabApp.extension_manager=readonly',"
        " '--LabApp.news_url=None', '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate']\n"
    )
    with (folder / "hub.log").open("w") as log:
        command = [Path(os.environ["TPLIB_HUB"], "bin", "jupyterhub"), "-f", "config.py"]
        process = subprocess.Popen(
            command, cwd=folder, env={"PATH": os.environ["PATH"]}, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            assert process.poll() is None, (folder / "hub.log").read_text()
            with contextlib.suppress(OSError), urllib.request.urlopen(f"{address}/hub/health"):
                break
            time.sleep(0.1)
        yield address
    finally:
        process.terminate()
        process.wait(60)


@pytest.fixture
def log_in(browser, hub):
    with contextlib.ExitStack() as pages:

        def log_in(name, password=PASSWORD):
            page = pages.enter_context(browser.new_page(viewport={"width": 1280, "height": 720}))
            page.set_default_timeout(120_000)
            page.goto(hub)
            page.fill("#username_input", name)
            page.fill("#password_input", password)
            page.click("#login_submit")
            return page

        yield log_in


def wait_for_lesson(page):
    page.wait_for_function(
        f"window.{NOTEBOOK.replace('.', '?.')}?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    assert page.evaluate(f"{NOTEBOOK}.context.path") == FIRST
    return page


def run_first_cell(page, code):
    """Type over the open lesson's first code cell, run it, and return its output."""
    cell = page.locator(".jp-CodeCell").first
    cell.locator(".cm-content").fill(code)
    cell.locator(".cm-content").press("Control+Enter")
    page.wait_for_timeout(200)
    cell.locator(".jp-InputPrompt").filter(has_not_text="*").wait_for()
    return cell.locator(".jp-OutputArea")


def test_nobody_gets_in_without_a_password_and_a_place_in_the_class(log_in, accounts):
    student, _, outsider = accounts
    for name, password in [(student, "mistyped"), (outsider, PASSWORD), ("tplib-no-account", PASSWORD)]:
        page = log_in(name, password)
        expect(page.locator(".login_error")).to_be_visible()
        assert "/hub/login" in page.url


def test_two_students_have_their_own_lessons_and_keep_their_work(log_in, accounts, hub):
    names = accounts[:2]
    first, second = (wait_for_lesson(log_in(name)) for name in names)
    lessons = [Path(f"~{name}", FIRST).expanduser() for name in names]

    run_first_cell(first, "my_answer = 190")
    first.evaluate(f"{NOTEBOOK}.context.save()")
    assert ["my_answer" in lesson.read_text() for lesson in lessons] == [True, False]
    expect(run_first_cell(second, "my_answer")).to_contain_text("NameError")
    expect(run_first_cell(second, f"open({str(lessons[0])!r})")).to_contain_text("PermissionError")
    explorer = "import tplib; tplib.widgets.explore(tplib.papers.route_preference.example())"
    expect(run_first_cell(second, explorer).get_by_role("slider").first).to_be_visible()

    game = "import tplib; tplib.widgets.your_move(tplib.papers.classical.example())"
    played = run_first_cell(first, f"my_answer = 190; {game}")
    played.get_by_role("button", name="Show me").click()
    expect(played).to_contain_text("Move 2")
    first.evaluate(f"{NOTEBOOK}.context.save()")
    others = run_first_cell(second, game)
    expect(others).to_contain_text("Move 1")
    expect(others.get_by_role("button", name="Continue")).to_be_hidden()

    assert second.goto(f"{hub}/user/{names[0]}/lab").status in (403, 404)

    first.goto(f"{hub}/hub/home")
    first.click("#stop")
    first.locator("#stop").wait_for(state="hidden")
    again = wait_for_lesson(log_in(names[0]))
    expect(again.locator(".jp-CodeCell").first).to_contain_text("my_answer = 190")
    resumed = run_first_cell(again, game)
    resumed.get_by_role("button", name="Continue").click()
    expect(resumed).to_contain_text("Move 2")
