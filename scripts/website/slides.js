
// Shows a lecture one slide at a time, each as large as fits a stage of 1280 × 720.

const SLIDE_KEYS = { ArrowRight: "later", PageDown: "later", " ": "later", ArrowLeft: "earlier", PageUp: "earlier" };
const OTHER_KEYS = { Home: "first", End: "last", ArrowDown: "next", ArrowUp: "back", n: "notes", s: "speaker", f: "full" };

function fit(slide) {
  const content = slide.firstElementChild;
  const parts = [content, ...content.querySelectorAll(".formula, pre, table, .prose, .output")];
  const isCut = (part) => !part.closest(".tplib-deck") && part.scrollWidth > part.clientWidth + 1;
  for (let zoom = 1.7; zoom > 0.2; zoom *= 0.97) {
    slide.style.setProperty("--zoom", zoom);
    if (slide.scrollHeight <= slide.clientHeight && !parts.some(isCut)) return;
  }
}

function makeLecture(lecture) {
  const [stage, notes, bar] = lecture.children;
  const slides = [...stage.children];
  let at = 0;
  let speaker = null;

  function place() {
    const height = window.innerHeight - notes.offsetHeight;
    const scale = Math.min(window.innerWidth / stage.offsetWidth, height / stage.offsetHeight);
    stage.style.transform = `translate(-50%, -50%) scale(${scale})`;
    stage.style.top = `${height / 2}px`;
  }

  function go(to) {
    at = Math.max(0, Math.min(to, slides.length - 1));
    for (const slide of slides) slide.hidden = slide !== slides[at];
    fit(slides[at]);
    history.replaceState(null, "", `#${at + 1}`);
    bar.querySelector("output").textContent = `${at + 1} / ${slides.length}`;
    notes.innerHTML = slides[at].lastElementChild.innerHTML || "<p>This slide has no notes.</p>";
    const next = document.createElement("p");
    next.textContent = `Next: ${slides[at + 1]?.querySelector("h1, h2, h3")?.textContent.replace("¶", "") ?? "…"}`;
    if (at + 1 < slides.length) notes.append(next);
    if (speaker && !speaker.closed) speaker.document.body.innerHTML = notes.innerHTML;
  }

  const step = (name) => slides[at].querySelector(`.tplib-deck [name=${name}]`)?.click();
  const actions = {
    earlier: () => go(at - 1),
    later: () => go(at + 1),
    first: () => go(0),
    last: () => go(Infinity),
    back: () => step("back"),
    next: () => step("next"),
    full: () => (document.fullscreenElement ? document.exitFullscreen() : lecture.requestFullscreen()),
    notes() {
      notes.hidden = !notes.hidden;
      place();
    },
    speaker() {
      speaker = window.open("", "notes", "width=700,height=600");
      if (!speaker) return actions.notes();
      speaker.document.head.innerHTML = `<title>Notes</title><link rel="stylesheet" href="${new URL("site.css", location)}">`;
      speaker.onkeydown = key;
      go(at);
    },
  };

  // A slider keeps its arrow keys and a button its space bar. The rest are the lecture's, wherever the focus is.
  function key(event) {
    const action = SLIDE_KEYS[event.key] ?? OTHER_KEYS[event.key];
    const owners = event.key === " " ? "button, summary" : event.key.startsWith("Arrow") && "input";
    if (!action || event.altKey || event.ctrlKey || event.metaKey || (owners && event.target.closest(owners))) return;
    event.preventDefault();
    event.stopPropagation();
    actions[action]();
  }

  for (const button of bar.querySelectorAll("button")) button.onclick = actions[button.name];
  const sizer = new ResizeObserver(() => requestAnimationFrame(() => fit(slides[at])));
  for (const slide of slides) sizer.observe(slide.firstElementChild);
  const follow = () => go((Number.parseInt(location.hash.slice(1), 10) || 1) - 1);
  window.addEventListener("keydown", key, { capture: true });
  window.addEventListener("resize", place);
  window.addEventListener("hashchange", follow);
  place();
  follow();
}

for (const lecture of document.querySelectorAll(".lecture")) makeLecture(lecture);
