"""A walkthrough as one HTML file that needs neither a kernel nor a network."""

import os
from html import escape

from ..core.errors import InputError
from ..core.files import write_whole
from ..core.trace import Trace
from ._scenes import Walkthrough

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
  :root {{ color-scheme: light dark; --jp-layout-color0: Canvas; }}
  body {{ font-family: system-ui, sans-serif; max-width: 860px; margin: 16px auto; padding: 0 12px; }}
  h1 {{ font-size: 20px; }}
  nav {{ display: flex; gap: 6px; align-items: center; margin-bottom: 8px; }}
  button {{ font: inherit; padding: 3px 12px; }}
  input {{ flex: 1; }}
  @media (min-width: 1200px) and (min-height: 700px) {{ body {{ zoom: 1.25; }} }}
</style>
<h1>{title}</h1>
<nav>
  <button id="first">First</button><button id="back">Back</button><button id="play">Play</button>
  <button id="next">Next</button><button id="last">Last</button>
  <input id="slider" type="range" min="0" max="{last}" value="0" aria-label="Step"><span id="count"></span>
</nav>
<main id="screen"></main>
{steps}
<script>
  const steps = document.querySelectorAll("template"), part = id => document.getElementById(id);
  let at = 0, timer = null;
  function go(to) {{
    part("slider").value = at = Math.max(0, Math.min(to, steps.length - 1));
    part("screen").replaceChildren(steps[at].content.cloneNode(true));
    part("count").textContent = `${{at + 1}} of ${{steps.length}}`;
    if (timer && at === steps.length - 1) moves.play();
  }}
  const moves = {{
    first: () => go(0), back: () => go(at - 1), next: () => go(at + 1), last: () => go(steps.length),
    play() {{
      timer = timer ? clearInterval(timer) : setInterval(moves.next, 1500);
      part("play").textContent = timer ? "Pause" : "Play";
    }},
  }};
  for (const name in moves) part(name).onclick = moves[name];
  part("slider").oninput = event => go(+event.target.value);
  document.onkeydown = event => {{
    const move = {{ArrowLeft: "back", ArrowUp: "back", ArrowRight: "next", ArrowDown: "next",
                  PageUp: "back", PageDown: "next", Home: "first", End: "last"}}[event.key];
    if (move && !event.altKey && !event.metaKey) {{ event.preventDefault(); moves[move](); }}
  }};
  go(0);
</script>
</html>
"""


def export_html(trace: Trace, path: str | os.PathLike[str], title: str = "Step by step") -> None:
    """Save a walkthrough as one page that steps with buttons and arrow keys.

    Parameters
    ----------
    trace : Trace
        The result of any ``steps`` function.
    path : path-like
        The file to write, ending in ``.html``. One that exists is replaced.
    title : str
        The page's heading.
    """
    if not isinstance(trace, Trace):
        raise InputError(f"export_html takes a Trace, such as steps(problem), not a {type(trace).__name__}.")
    if not os.fspath(path).lower().endswith((".html", ".htm")):
        raise InputError(f"The name {os.fspath(path)!r} must end in .html.")
    walkthrough = Walkthrough(trace)
    steps = "\n".join(
        f"<template>{walkthrough.screen(index).html()}</template>" for index in range(len(trace))
    )
    write_whole(path, PAGE.format(title=escape(title), last=len(trace) - 1, steps=steps).encode())
