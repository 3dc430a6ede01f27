import { makeBoard } from "../views/screen.js";

// Joins a screen to its Python widget, and looks after the box around it: full screen, keys and names.

const STRIDES = { PageUp: -1, PageDown: 1, ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };
const LEAST_WIDTH = 700; // what enlarging leaves to lay a screen out in
const PRESENTING = 1.2; // as much as JupyterLab enlarges its own text
const REFUSED = "Full screen is not allowed here. Zoom the window instead, or open the notebook in a browser.";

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

// Enlarges the box in full screen and in Presentation Mode, as far as there is room. Within one mode and one
// window it only ever shrinks, so that it does not breathe in and out from step to step.
function enlarger(box, signal) {
  const outer = box.parentElement.closest(".tplib");
  let [setting, zoom] = ["", 1];

  function enlarge() {
    const isFull = document.fullscreenElement === box;
    const pane = box.closest(".jp-mod-presentationMode .jp-WindowedPanel-outer");
    const room = isFull ? window.innerHeight - 16 : pane?.clientHeight - 8;
    const now = `${isFull} ${room} ${box.offsetWidth}`;
    const parts = [...box.children].map((part) => part.getBoundingClientRect().height);
    const height = parts.reduce((sum, part) => sum + part, 0) / zoom;
    if (now !== setting) zoom = isFull ? box.offsetWidth / 870 : Math.min(PRESENTING, box.offsetWidth / LEAST_WIDTH);
    setting = now;
    zoom = isFull || (pane && !outer) ? Math.max(1, Math.floor(100 * Math.min(zoom, room / height)) / 100) : 1;
    box.style.setProperty("--tplib-zoom", zoom);
  }

  const sizer = new ResizeObserver(() => requestAnimationFrame(enlarge));
  const modes = new MutationObserver(enlarge);
  for (const part of [box, ...box.children]) sizer.observe(part);
  modes.observe(box.closest(".jp-LabShell") ?? box, { attributeFilter: ["class"] });
  signal.addEventListener("abort", () => [sizer, modes].map((observer) => observer.disconnect()));
}

// ipywidgets notices a restart, but not a kernel that was shut down or has died.
function watchKernel(box, kernel, signal) {
  const timer = setInterval(() => {
    if (!kernel?.isDisposed && kernel?.status !== "dead") return;
    for (let each = box; each; each = each.parentElement?.closest(".tplib")) each.classList.add("jupyter-widgets-disconnected");
    clearInterval(timer);
  }, 500);
  signal.addEventListener("abort", () => clearInterval(timer));
}

function tend(box, send, signal) {
  const isFull = () => document.fullscreenElement === box;
  let isTabbing = false;
  let pressed = null;

  async function click(event) {
    isTabbing = event.detail === 0;
    pressed = event.target.closest(".jupyter-button");
    delete box.dataset.notice;
    if (!event.target.closest(".tplib-full")) return;
    try {
      await (isFull() ? document.exitFullscreen() : box.requestFullscreen());
      box.focus({ preventScroll: true });
    } catch {
      box.dataset.notice = REFUSED;
    }
  }

  // A button that disables or hides itself would leave the keyboard nowhere.
  function keepFocus() {
    if (!pressed?.matches(":disabled, .tplib-hidden, .tplib-hidden *")) return;
    const next = box.querySelector(".tplib-reply input") ?? box.querySelector(".tplib-reply") ?? box;
    const active = document.activeElement;
    if (active === pressed || active.contains(box)) next.focus({ preventScroll: true });
    pressed = null;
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
  const watcher = new MutationObserver(() => {
    nameControls(box);
    keepFocus();
  });
  watcher.observe(box, { childList: true, subtree: true, attributeFilter: ["disabled", "class"] });
  signal.addEventListener("abort", () => watcher.disconnect());
  nameControls(box);
}

function render({ model, el }) {
  const ended = new AbortController();
  const send = (message) => box?.matches(".jupyter-widgets-disconnected") || model.send(message);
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
      enlarger(box, ended.signal);
      watchKernel(box, model.widget_manager?.kernel, ended.signal);
      send({ seen: true });
    }
    const width = el.clientWidth - 2;
    const isClose = width >= reported && width < reported + 24;
    if (width < 200 || isClose) return;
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
