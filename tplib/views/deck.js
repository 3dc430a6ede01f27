import { makeBoard } from "./screen.js";

// Steps through screens that were drawn in advance.

const KEYS = { ArrowLeft: "back", ArrowRight: "next", PageUp: "back", PageDown: "next", Home: "first", End: "last" };

function makeDeck(deck) {
  const { noun, start, lines, rows } = JSON.parse(deck.querySelector("script").textContent);
  const isWholePage = deck.closest(".tplib-whole-page") !== null;
  deck.innerHTML = `<nav aria-label="${noun}s">
    <label><span></span><input class="tplib-row-slider" type="range" min="0" max="${rows.length - 1}"></label>
    <button name="first">First</button><button name="back">Back</button><button name="play">Play</button>
    <button name="next">Next</button><button name="last">Last</button>
    <input class="tplib-step" type="range" min="0" aria-label="${noun}">
  </nav><div></div>`;
  const [rowSlider, slider] = deck.querySelectorAll("input");
  const button = (name) => deck.querySelector(`[name=${name}]`);
  const board = makeBoard(deck.lastChild, (ref) => go(rows[row].places[ref] ?? at));
  let [row, at] = start;
  let timer = null;
  let width = 0;

  function go(to) {
    const { screens, places, label } = rows[row];
    at = Math.max(0, Math.min(to, screens.length - 1));
    width = deck.clientWidth;
    slider.max = screens.length - 1;
    slider.value = at;
    rowSlider.value = row;
    deck.querySelector("label span").textContent = label;
    const drawn = screens[at].at(deck.clientWidth < 600 ? -1 : 0);
    board.draw(drawn.map((number) => lines[number]).join("\n"));
    board.mark([...new Set(Object.keys(places).map((ref) => ref.split(":")[0]))]);
    if (timer && at === screens.length - 1) moves.play();
  }

  const moves = {
    first: () => go(0),
    back: () => go(at - 1),
    next: () => go(at + 1),
    last: () => go(Infinity),
    play() {
      timer = timer ? clearInterval(timer) : setInterval(moves.next, 1800);
      button("play").textContent = timer ? "Pause" : "Play";
    },
  };
  for (const [name, move] of Object.entries(moves)) {
    button(name).onclick = move;
    if (isWholePage) button(name).id = name;
  }
  slider.oninput = () => go(Number(slider.value));
  rowSlider.oninput = () => {
    row = Number(rowSlider.value);
    go(at);
  };
  (isWholePage ? document : deck).addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.altKey || event.metaKey || event.target === rowSlider) return;
    event.preventDefault();
    moves[KEYS[event.key]]();
  });

  new ResizeObserver(() => deck.clientWidth === width || go(at)).observe(deck);
  rowSlider.parentElement.hidden = rows.length === 1;
  const isSingle = rows.every(({ screens }) => screens.length === 1);
  for (const control of [slider, ...["first", "play", "last"].map(button)]) control.hidden = isSingle || noun !== "Step";
  for (const name of ["back", "next"]) button(name).hidden = isSingle;
  go(at);
}

for (const deck of document.querySelectorAll(".tplib-deck")) makeDeck(deck);
