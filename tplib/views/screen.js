// Makes a screen answer to the pointer and the keyboard. Python draws; this only reports what was picked.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function centre(node) {
  const box = node.getBoundingClientRect();
  return [box.left + box.width / 2, box.top + box.height / 2];
}

// The nearest target of the same panel in a direction; straying sideways counts triple.
function neighbour(node, [dx, dy]) {
  const [x, y] = centre(node);
  let best = null;
  let least = Infinity;
  for (const other of node.closest(".tplib-panel").querySelectorAll("[data-ref]")) {
    const [ox, oy] = centre(other);
    const ahead = (ox - x) * dx + (oy - y) * dy;
    const distance = ahead + 3 * Math.abs((ox - x) * dy + (oy - y) * dx);
    if (ahead > 1 && distance < least) [best, least] = [other, distance];
  }
  return best;
}

// What a pointer means. The halos of close points overlap, and then it is the nearest, not the topmost.
function targetOf(event) {
  const hit = event.target.closest("[data-ref]");
  const isPointer = event.type.startsWith("pointer") || event.detail > 0;
  if (!isPointer || !hit?.querySelector("circle")) return hit;
  const distance = (node) => {
    const [x, y] = centre(node.querySelector("circle"));
    return Math.hypot(x - event.clientX, y - event.clientY);
  };
  const dots = [...hit.closest(".tplib-panel").querySelectorAll("[data-ref]:has(> circle)")];
  return dots.reduce((best, dot) => (distance(dot) < distance(best) ? dot : best), hit);
}

// A phone shows no scroll bar, so whatever is cut off says so.
export function signScrolling(node) {
  node.classList.remove("tplib-scrolls"); // the sign itself takes room
  const isTall = node.matches(".tplib .tplib-stack") && node.scrollHeight > node.clientHeight + 2;
  node.classList.toggle("tplib-scrolls", isTall || node.scrollWidth > node.clientWidth + 2);
}

// Scrolls a large tableau to the first route that the words name.
function reveal(stack, words) {
  const mentionOf = (cell) => {
    const name = cell.getAttribute("aria-label").replace(/: [^:]*$/, "");
    const at = words.indexOf(name);
    return at < 0 || /\w/.test(words[at + name.length] ?? "") ? Infinity : at;
  };
  const named = [...stack.querySelectorAll("[data-ref^=route]")].filter((cell) => mentionOf(cell) < Infinity);
  const cell = named.sort((a, b) => mentionOf(a) - mentionOf(b))[0];
  if (!cell) return;
  const [corner, box, frame] = [stack.querySelector("td"), cell, stack].map((node) => node.getBoundingClientRect());
  const zoom = frame.width / stack.offsetWidth;
  const [left, top] = [frame.left + corner.width, frame.top + corner.height]; // the names stay in view
  if (box.left < left || box.right > frame.right - 12) stack.scrollLeft += (box.left - (left + frame.right) / 2) / zoom;
  if (box.top < top || box.bottom > frame.bottom - 12) stack.scrollTop += (box.top - (top + frame.bottom) / 2) / zoom;
}

const kindOf = (node) => `${node.nodeName} ${node.getAttribute?.("class")} ${node.dataset?.ref}`;

// When a crowded picture gains or loses a mark, the others change places, and one swap is quicker than many.
const hasShifted = (old, fresh) => fresh.childElementCount > 120 && fresh.childElementCount !== old.childElementCount;

// Makes `shown`, which was drawn from `last`, look like `next`. Touching only what differs is quicker than
// starting afresh, and a click that began before the redraw still ends on the same cell.
function patch(shown, last, next) {
  const [nodes, olds, news] = [shown, last, next].map((parent) => [...parent.childNodes]);
  for (const extra of nodes.slice(news.length)) extra.remove();
  for (const [place, fresh] of news.entries()) {
    const [node, old] = [nodes[place], olds[place]];
    if (!old) shown.append(fresh.cloneNode(true));
    else if (old.isEqualNode(fresh)) continue;
    else if (!fresh.attributes || kindOf(old) !== kindOf(fresh) || hasShifted(old, fresh)) node.replaceWith(fresh.cloneNode(true));
    else {
      for (const { name } of old.attributes) if (!fresh.hasAttribute(name)) node.removeAttribute(name);
      for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) node.setAttribute(name, value);
      patch(node, old, fresh);
    }
  }
}

export function makeBoard(board, onPick, onReply) {
  board.classList.add("tplib-board");
  board.innerHTML = '<div></div><div class="tplib-tip" hidden></div><div class="tplib-spoken" role="status"></div>';
  const [holder, tip, spoken] = board.children;
  const all = (selector) => [...holder.querySelectorAll(selector)];
  let pointed = null;
  let drawn = new DocumentFragment();
  new ResizeObserver(() => all(".tplib-stack").forEach(signScrolling)).observe(holder);

  function point(node) {
    for (const lit of all(".tplib-pointed")) lit.classList.remove("tplib-pointed");
    pointed = node;
    tip.hidden = !node;
    if (!node) return;
    for (const same of all(`[data-ref="${node.dataset.ref}"]`)) same.classList.add("tplib-pointed");
    tip.textContent = node.getAttribute("aria-label");
    const [frame, box] = [board.getBoundingClientRect(), node.getBoundingClientRect()];
    const zoom = frame.width / board.offsetWidth;
    const middle = (box.left + box.width / 2 - frame.left) / zoom;
    const below = ((node.querySelector("polyline") ? box.top + box.height / 2 + 10 : box.bottom) - frame.top) / zoom;
    const left = Math.min(middle - tip.offsetWidth / 2, board.offsetWidth - tip.offsetWidth);
    tip.style.left = `${Math.max(0, left)}px`;
    tip.style.top = `${Math.min(below + 6, board.offsetHeight - tip.offsetHeight)}px`;
  }

  function pick(node) {
    if (node?.getAttribute("role") === "button") onPick(node.dataset.ref);
  }

  // Tab stops once in each panel, and the arrow keys move within it.
  function focus(node) {
    for (const stop of node.closest(".tplib-panel").querySelectorAll('[tabindex="0"]')) stop.tabIndex = -1;
    node.tabIndex = 0;
    node.focus({ preventScroll: !node.closest(".tplib-scrolls") });
  }

  holder.addEventListener("pointermove", (event) => targetOf(event) === pointed || point(targetOf(event)));
  holder.addEventListener("pointerdown", (event) => point(targetOf(event)));
  holder.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
  holder.addEventListener("focusin", (event) => event.target.matches(":focus-visible") && point(targetOf(event)));
  holder.addEventListener("focusout", () => point(null));
  holder.addEventListener("click", (event) => {
    // In a game, the second half of a double click would answer a question that nobody has read.
    if (event.detail > 1 && replyKey() && !event.target.matches("input")) event.preventDefault();
    else pick(targetOf(event));
  });
  holder.addEventListener("keydown", (event) => {
    const node = targetOf(event);
    if (!node || event.defaultPrevented || event.shiftKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") pick(node);
    else if (event.key === "Escape") point(null);
    else if (event.key in ARROWS) focus(neighbour(node, ARROWS[event.key]) ?? node);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  const boxes = () => all(".tplib-reply input");
  const replyKey = () => holder.querySelector(".tplib-reply")?.dataset.key;

  holder.addEventListener("submit", (event) => {
    event.preventDefault();
    onReply(replyKey(), Number(event.submitter?.value ?? 0), boxes().map((box) => box.value));
  });

  // Enter goes on to the next empty box, and sends the answer once there is none.
  holder.addEventListener("keydown", (event) => {
    const empty = boxes().find((box) => box !== event.target && !box.value.trim());
    if (event.key !== "Enter" || !boxes().includes(event.target)) return;
    event.preventDefault();
    if (empty) empty.focus();
    else event.target.form.requestSubmit();
  });

  function draw(html) {
    const [key, typed, at] = [replyKey(), boxes().map((box) => box.value), boxes().indexOf(document.activeElement)];
    const active = holder.contains(document.activeElement) ? document.activeElement : null;
    const panel = all(".tplib-panel").indexOf(active?.closest(".tplib-panel"));
    const template = document.createElement("template");
    template.innerHTML = html;
    patch(holder, drawn, template.content);
    drawn = template.content;
    point(null);
    spoken.textContent = holder.querySelector(".tplib-said")?.textContent ?? "";
    for (const stack of all(".tplib-stack")) {
      signScrolling(stack);
      if (stack.matches(".tplib-scrolls")) reveal(stack, spoken.textContent);
    }
    for (const node of all('[data-ref]:not([tabindex="-1"])')) node.tabIndex = -1;
    for (const each of all(".tplib-panel")) each.querySelector("[data-ref]")?.setAttribute("tabindex", "0");
    const isSame = key === replyKey();
    for (const [place, box] of boxes().entries()) box.value = isSame ? typed[place] : "";
    if (!active) return;
    const same = all(".tplib-panel")[panel]?.querySelector(`[data-ref="${active.dataset.ref}"]`);
    const next = same ?? holder.querySelector("[data-ref]");
    if (boxes().length) boxes()[isSame ? Math.max(at, 0) : 0].focus({ preventScroll: true });
    else if (panel < 0 && replyKey()) holder.querySelector(".tplib-reply").focus({ preventScroll: true });
    else if (next) focus(next);
  }

  // Say which kinds of target can be picked, and which are picked now.
  function mark(kinds, chosen = [], isNumbered = false) {
    for (const node of all("[data-ref]")) {
      const order = chosen.indexOf(node.dataset.ref);
      const isButton = kinds.includes(node.dataset.ref.split(":")[0]);
      const role = isButton ? "button" : "img";
      if (node.getAttribute("role") !== role) node.setAttribute("role", role);
      node.classList.toggle("tplib-chosen", order >= 0);
      if (isButton && order >= 0) node.setAttribute("aria-pressed", "true");
      else node.removeAttribute("aria-pressed");
      if (isNumbered && order >= 0) node.dataset.order = order + 1;
      else delete node.dataset.order;
    }
  }

  return { draw, mark };
}
