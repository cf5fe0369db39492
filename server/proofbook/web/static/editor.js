// Line numbers beside the procedure's text, and a jump to each mistake.
const text = document.getElementById("source");
const gutter = document.querySelector(".gutter");
const links = [...document.querySelectorAll("[data-line]")];

function number() {
  const faulty = new Set(links.map((link) => Number(link.dataset.line)));
  gutter.replaceChildren(
    ...text.value.split("\n").map((_, n) =>
      Object.assign(document.createElement("div"), {
        textContent: n + 1,
        className: faulty.has(n + 1) ? "bad" : "",
      }),
    ),
  );
  gutter.scrollTop = text.scrollTop;
}

function jumpTo(line) {
  const lines = text.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  text.scrollTop = (line - 5) * gutter.firstChild.offsetHeight;
}

text.addEventListener("input", number);
text.addEventListener("scroll", () => Object.assign(gutter, { scrollTop: text.scrollTop }));
for (const link of links) link.addEventListener("click", () => jumpTo(Number(link.dataset.line)));
number();
