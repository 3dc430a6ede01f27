import { makeBoard } from "../views/screen.js";

// Joins a screen to its Python widget, and looks after the box around it: full screen, keys and names.

const STRIDES = { PageUp: -1, PageDown: 1, ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };
const LEAST_WIDTH = 870;

// ipywidgets leaves slider handles and the play buttons without names.
function nameControls(box) {
  for (const dial of box.querySelectorAll(".tplib-dial")) {
    const [handle, typed] = [dial.querySelector(".noUi-handle"), dial.querySelector("input")];
    handle?.setAttribute("aria-label", dial.querySelector("label")?.textContent ?? "value");
    if (typed) handle?.setAttribute("aria-valuetext", typed.value);
  }
  box.querySelector(".tplib-step .noUi-handle")?.setAttribute("aria-label", "Step");
  for (const [place, button] of box.querySelectorAll(".widget-play button").entries()) {
    button.setAttribute("aria-label", ["Play or pause", "Stop", "Repeat"][place]);
  }
}

function tend(box, send, signal) {
  const isFull = () => document.fullscreenElement === box;
  let height = 0;
  let isTabbing = false;

  function enlarge() {
    const zoom = Math.min(window.innerWidth / LEAST_WIDTH, (window.innerHeight - 16) / height);
    if (isFull()) box.style.setProperty("--tplib-zoom", Math.max(1, zoom).toFixed(2));
    else box.style.removeProperty("--tplib-zoom");
  }

  function click(event) {
    isTabbing = event.detail === 0;
    if (!event.target.closest(".tplib-full")) return;
    if (isFull()) {
      document.exitFullscreen();
      return;
    }
    height = box.offsetHeight / Number(getComputedStyle(box).getPropertyValue("--tplib-zoom") || 1);
    box.requestFullscreen().then(() => box.focus());
  }

  // The arrow keys belong to a box, a slider or a picture that has the focus; otherwise they step.
  function key(event) {
    if (event.key === "Tab") isTabbing = true;
    if (event.key === "Enter" && box.contains(event.target) && event.target.matches("button")) {
      event.preventDefault(); // JupyterLab would swallow it
      event.target.click();
    }
    if (!(event.key in STRIDES) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (!isFull() && !box.contains(event.target)) return;
    const owners = isFull() && !isTabbing ? "input, .noUi-handle" : "input, .noUi-handle, [data-ref]";
    if (event.key.startsWith("Arrow") && event.target.closest(owners)) return;
    event.preventDefault();
    event.stopPropagation();
    send({ stride: STRIDES[event.key] });
  }

  box.tabIndex = -1;
  box.setAttribute("data-lm-suppress-shortcuts", ""); // or JupyterLab takes the keys for its own commands
  // Notebook 7 sees a key before we do, and leaves it alone only if the focused element itself says so.
  box.addEventListener("focusin", ({ target }) => target.setAttribute("data-lm-suppress-shortcuts", ""), { signal });
  box.addEventListener("click", click, { signal });
  window.addEventListener("keydown", key, { capture: true, signal });
  window.addEventListener("resize", enlarge, { signal });
  box.addEventListener("fullscreenchange", enlarge, { signal });
  const watcher = new MutationObserver(() => nameControls(box));
  watcher.observe(box, { childList: true, subtree: true });
  signal.addEventListener("abort", () => watcher.disconnect());
  nameControls(box);
}

function render({ model, el }) {
  const ended = new AbortController();
  const send = (message) => model.comm_live !== false && model.send(message);
  const board = makeBoard(
    el,
    (pick) => send({ pick }),
    (...reply) => send({ reply }),
  );
  let drawn = null;
  let box = null;
  let reported = 836;

  function draw() {
    const { html, kinds, chosen, isPath } = model.get("view");
    if (html === undefined) return;
    if (html !== drawn) board.draw(html);
    drawn = html;
    board.mark(kinds, chosen, isPath);
  }

  // This also tells when the board has been put on the page.
  const sizer = new ResizeObserver(() => {
    if (!box && el.closest(".tplib")) {
      box = el.closest(".tplib");
      tend(box, send, ended.signal);
    }
    const width = el.clientWidth - 2;
    const isClose = width >= reported && width < reported + 24;
    if (width < 200 || isClose || box?.classList.contains("jupyter-widgets-disconnected")) return;
    reported = width;
    send({ width });
  });
  sizer.observe(el);
  model.on("change:view", draw);
  draw();
  return () => {
    ended.abort();
    sizer.disconnect();
  };
}

export default { render };
