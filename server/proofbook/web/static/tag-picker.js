// A searching list of tags. Picking one adds its name to a field, and picking it again takes it out.
const picker = document.querySelector(".tag-picker");
const field = document.getElementById(picker.dataset.into);
const search = picker.querySelector("input");
const found = picker.querySelector(".found");
let latest;

function pickedNames() {
  return field.value
    .split(";")
    .map((name) => name.trim())
    .filter(Boolean);
}

function choiceOf({ name, description }) {
  const button = Object.assign(document.createElement("button"), { type: "button" });
  button.append(
    name,
    Object.assign(document.createElement("span"), { className: "detail", textContent: description }),
  );
  button.ariaPressed = pickedNames().includes(name);
  button.addEventListener("click", () => {
    const names = pickedNames();
    const wasPicked = names.includes(name);
    field.value = (wasPicked ? names.filter((each) => each !== name) : [...names, name]).join("; ");
    button.ariaPressed = !wasPicked;
  });
  return button;
}

async function showMatches() {
  const request = fetch(`${picker.dataset.source}?${new URLSearchParams({ q: search.value })}`)
    .then((reply) => reply.json())
    .catch(() => ({ tags: [] }));
  latest = request;
  const { tags } = await request;
  if (latest !== request) return;
  found.replaceChildren(...(tags?.length ? tags.map(choiceOf) : [picker.dataset.none]));
}

search.addEventListener("input", showMatches);
picker.addEventListener("keydown", (event) => {
  const stops = [search, ...found.children];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  // Enter in the search would send the form.
  if (step || (event.key === "Enter" && event.target === search)) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + (step ?? 1)]?.focus();
  }
});
field.parentElement.append(picker);
picker.hidden = false;
