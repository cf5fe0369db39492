// Shows the parameters that the chosen kind of device uses. The others are only hidden, and are sent as they are.
const showAll = document.getElementById("all-fields");
const byType = JSON.parse(showAll.dataset.byType);
const type = document.getElementById("type_id");
const inputs = JSON.parse(showAll.dataset.parameters).map((name) => type.form.elements[name]);

function hasShownField(heading) {
  for (let next = heading.nextElementSibling; next?.matches(".field"); next = next.nextElementSibling) {
    if (!next.hidden) return true;
  }
  return false;
}

function showFields() {
  const used = byType[type.value] ?? [];
  for (const input of inputs) {
    const needsLook = input.value !== "" || input.ariaInvalid === "true";
    input.closest(".field").hidden = !(showAll.checked || needsLook || used.includes(input.name));
  }
  for (const heading of type.form.querySelectorAll("h2")) heading.hidden = !hasShownField(heading);
}

type.addEventListener("change", showFields);
showAll.addEventListener("change", showFields);
showFields();
