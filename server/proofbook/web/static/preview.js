// Works out a form's result as it is filled in. Nothing is saved.
const PAUSE_MS = 300;
const form = document.querySelector("[data-preview]");
const shown = document.getElementById("preview");
let timer;
let latest;

async function refresh() {
  const body = new FormData(form);
  body.set("preview", "yes");
  const request = fetch(location.href, { method: "POST", body, redirect: "error" }).then((reply) =>
    reply.text(),
  );
  latest = request;
  const page = new DOMParser().parseFromString(await request.catch(() => ""), "text/html");
  // With no answer, nothing is better than a figure from other inputs.
  if (latest === request) shown.replaceChildren(...(page.getElementById("preview")?.childNodes ?? []));
}

form.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
});
