
// Whatever a narrow page cuts off says that it scrolls.
const cutOff = new ResizeObserver((entries) => {
  for (const { target } of entries) requestAnimationFrame(() => signScrolling(target));
});
for (const part of document.querySelectorAll("main:not(.lecture) :is(.formula, pre, .prose, .prose table, .output)")) {
  cutOff.observe(part);
}
