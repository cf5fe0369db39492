// Moves about the matrix, and gathers the changed cells in the form's field until they are saved.
const grid = document.querySelector(".matrix table");
const form = document.getElementById("matrix-form");
const headings = [...grid.tHead.rows[0].cells];
const rows = [...grid.tBodies[0].rows];
const words = JSON.parse(grid.dataset.words);
const SYMBOLS = { needed: "●", also: "○" };
const NEXT = { "": "needed", needed: "also", also: "" };
const MARK_KEYS = { x: "needed", o: "also", delete: "", backspace: "" };
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -headings.length],
  End: [0, headings.length],
};
// The stored mark of each cell that now shows another.
const stored = new Map();
// The one cell that Tab stops at.
let current = rows[0].cells[1];
let pointed;

function markOf(cell) {
  return Object.keys(SYMBOLS).find((mark) => cell.classList.contains(mark)) ?? "";
}

function setMark(cell, mark) {
  if (!stored.has(cell)) stored.set(cell, markOf(cell));
  if (stored.get(cell) === mark) stored.delete(cell);
  cell.className = mark;
  cell.classList.toggle("unsaved", stored.has(cell));
  cell.textContent = SYMBOLS[mark] ?? "";
  cell.ariaLabel = words[mark] ?? null;
  document.getElementById("unsaved").textContent = stored.size;
}

function point(cell) {
  if (cell === pointed) return;
  pointed = cell;
  const heading = headings[cell.cellIndex];
  grid.querySelector(".pointed")?.classList.remove("pointed");
  heading.classList.add("pointed");
  const cause = cell.parentElement.cells[0];
  document.getElementById("pointed").textContent = `${cause.title}\n→ ${heading.title}`;
}

function moveTo(cell) {
  current.removeAttribute("tabindex");
  current = cell;
  cell.tabIndex = 0;
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  point(cell);
}

function neighbour([down, right]) {
  const within = (place, first, count) => Math.min(Math.max(place, first), count - 1);
  const row = rows[within(current.parentElement.sectionRowIndex + down, 0, rows.length)];
  return row.cells[within(current.cellIndex + right, 1, headings.length)];
}

function changedMarks() {
  const marks = {};
  for (const cell of stored.keys()) {
    const id = cell.parentElement.dataset.function;
    marks[id] = { ...marks[id], [headings[cell.cellIndex].dataset.key]: markOf(cell) || null };
  }
  return marks;
}

// A form that comes back, for a reason or with a new column, still has its marks.
function showSentMarks() {
  const marks = JSON.parse(form.elements.marks.value || "{}");
  for (const row of rows) {
    for (const [key, mark] of Object.entries(marks[row.dataset.function] ?? {})) {
      const cell = row.cells[headings.findIndex((heading) => heading.dataset.key === key)];
      if (cell) setMark(cell, mark ?? "");
    }
  }
}

function warnOfUnsaved(event) {
  if (stored.size) event.preventDefault();
}

if (current) current.tabIndex = 0;
grid.addEventListener("pointermove", ({ target }) => target.matches("td") && point(target));
grid.addEventListener("click", ({ target }) => {
  if (!target.matches("td")) return;
  moveTo(target);
  if (form) setMark(target, NEXT[markOf(target)]);
});
grid.addEventListener("keydown", (event) => {
  if (event.target !== current || event.ctrlKey || event.metaKey || event.altKey) return;
  const mark = [" ", "Enter"].includes(event.key)
    ? NEXT[markOf(current)]
    : MARK_KEYS[event.key.toLowerCase()];
  if (event.key in MOVES) moveTo(neighbour(MOVES[event.key]));
  else if (form && mark !== undefined) setMark(current, mark);
  else return;
  event.preventDefault();
});

if (form) {
  showSentMarks();
  addEventListener("beforeunload", warnOfUnsaved);
  form.addEventListener("submit", () => {
    form.elements.marks.value = JSON.stringify(changedMarks());
    removeEventListener("beforeunload", warnOfUnsaved);
  });
  // Enter in a new effect's field adds the column, and does not save.
  form.querySelector("details").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input[name]")) return;
    event.preventDefault();
    form.requestSubmit(document.getElementById("add"));
  });
  document.getElementById("undo").addEventListener("click", () => {
    for (const [cell, mark] of [...stored]) setMark(cell, mark);
  });
}
