// Selecting a range on the preview, as in a spreadsheet: by dragging, by two taps, or with Shift and the arrows.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function render({ model, el }) {
  const ended = new AbortController();
  const listen = (target, name, action) => target.addEventListener(name, action, { signal: ended.signal });
  const cellOf = (target) => target?.closest?.("td[data-row]");
  const placeOf = (cell) => [Number(cell.dataset.row), Number(cell.dataset.column)];
  let anchor = null; // the corner where a selection began
  let corner = null;
  let pressed = null; // the cell on which the mouse went down

  function range() {
    const [[row, column], [otherRow, otherColumn]] = [placeOf(anchor), placeOf(corner)];
    const [rows, columns] = [[row, otherRow], [column, otherColumn]];
    return [Math.min(...rows), Math.min(...columns), Math.max(...rows), Math.max(...columns)];
  }

  function select(from, to) {
    [anchor, corner] = [from, to];
    const [top, left, bottom, right] = anchor ? range() : [0, 0, 0, 0];
    for (const cell of el.querySelectorAll("td[data-row]")) {
      const [row, column] = placeOf(cell);
      cell.setAttribute("aria-selected", top <= row && row <= bottom && left <= column && column <= right);
      cell.tabIndex = cell === corner ? 0 : -1;
    }
  }

  function finish() {
    if (model.comm_live !== false) model.send({ cells: range() });
    select(null, corner);
  }

  // One click only marks a corner, and a second one ends the range. So a finger can still scroll.
  function click(event) {
    const [cell, tab] = [cellOf(event.target), event.target.closest("button")];
    if (tab) model.send({ sheet: Number(tab.value) });
    if (!cell) return;
    const isSecond = anchor !== null;
    select(anchor ?? cell, cell);
    if (isSecond) finish();
  }

  function drag(event) {
    const cell = cellOf(event.target);
    if (!pressed || !cell || (cell === pressed && !anchor)) return;
    select(pressed, cell);
  }

  function drop() {
    if (pressed && anchor === pressed && corner !== anchor) finish();
    pressed = null;
  }

  function key(event) {
    const cell = cellOf(event.target);
    if (!cell) return;
    if (event.key in MOVES) {
      const [down, right] = MOVES[event.key];
      const next = cellOf(cell.closest("table").rows[cell.parentElement.rowIndex + down]?.cells[cell.cellIndex + right]);
      if (next) select(event.shiftKey ? (anchor ?? cell) : null, next);
      next?.focus();
    } else if (event.key === "Enter" || event.key === " ") {
      select(anchor ?? cell, cell);
      finish();
    } else if (event.key === "Escape") {
      select(null, cell);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  function draw() {
    const [focused, pane] = [el.contains(document.activeElement) && document.activeElement, el.firstElementChild];
    const scrolled = [pane?.scrollLeft ?? 0, pane?.scrollTop ?? 0];
    const [row, column] = corner ? placeOf(corner) : [];
    el.innerHTML = model.get("html");
    el.firstElementChild?.scrollTo(...scrolled);
    const same = el.querySelector(`[data-row="${row}"][data-column="${column}"]`);
    select(null, same ?? el.querySelector("td[data-row]"));
    if (focused) (focused.matches("button") ? el.querySelector("[aria-pressed=true]") : corner)?.focus({ preventScroll: true });
    const blamed = el.querySelector(".tplib-blamed");
    if (blamed) el.firstElementChild.scrollTo(blamed.offsetLeft - 300, blamed.offsetTop - 100);
  }

  el.classList.add("tplib-preview", "mathjax_ignore");
  el.setAttribute("data-lm-suppress-shortcuts", ""); // or JupyterLab takes the keys for its own commands
  listen(el, "mousedown", (event) => (pressed = event.button === 0 ? cellOf(event.target) : null));
  listen(el, "mouseover", drag);
  listen(window, "mouseup", drop);
  listen(el, "click", click);
  listen(el, "keydown", key);
  model.on("change:html", draw);
  draw();
  return () => ended.abort();
}

export default { render };
